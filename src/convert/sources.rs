//! Finds the files in folders and archives, and opens each for its reader.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::{Converter, folder};
use crate::diagnostic::{Diagnostic, Location};
use crate::progress::Progress;
use crate::read::charset::Charset;
use crate::read::{self, Contexts, Input, InputFormat, NOT_READ, OTHER_XML, Unpacked, stray};
use crate::{Error, ErrorKind, Result};

/// How many archives a file may lie within.
const MAX_DEPTH: usize = 2;

const NO_DATA: &str = "the file is not data";

/// How a file came to be read.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Named,
    /// In a folder or an archive, where there are other files too.
    Found,
}

impl Converter {
    /// Reads a file, or every data file in a folder or an archive. A file is read only once.
    ///
    /// # Errors
    /// If a file cannot be opened, is empty, or is in no known format.
    pub fn add_path(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if !path.is_dir() {
            return self.add_file(path, Origin::Named);
        }
        self.add_folder(path, &folder::files(path)?)
    }

    /// Reads these files of a folder, one of which must be data.
    pub(crate) fn add_folder(&mut self, folder: &Path, files: &[PathBuf]) -> Result<()> {
        let before = self.inputs;
        for file in files {
            self.add_found(file)?;
        }
        if self.inputs == before && !files.iter().any(|file| self.has_read(file)) {
            return Err(self.nothing_in(&folder.display().to_string()));
        }
        Ok(())
    }

    /// Reads a file that a folder has brought along, unless it is no data.
    pub(crate) fn add_found(&mut self, path: &Path) -> Result<()> {
        let outcome = self.add_file(path, Origin::Found);
        self.skip_if_stray(&path.display().to_string(), outcome)
    }

    pub(crate) fn contexts(&mut self) -> &mut Contexts {
        &mut self.contexts
    }

    /// Keeps all that could not be read, for a validation report.
    pub(crate) fn keep_faults(&mut self) {
        self.diagnostics.keeps_faults = true;
    }

    /// Reads a stream. The name stands for it in messages.
    ///
    /// # Errors
    /// If it is empty, or is in no known format.
    pub fn add_reader(&mut self, name: &str, reader: impl Read) -> Result<()> {
        let unpacked = Input::unpack(name, Box::new(reader))?;
        self.add_unpacked(name, None, unpacked, Origin::Named, 0)
    }

    pub(crate) fn has_read(&self, path: &Path) -> bool {
        path.canonicalize()
            .is_ok_and(|path| self.files.contains(&path))
    }

    fn add_file(&mut self, path: &Path, origin: Origin) -> Result<()> {
        let real = path.canonicalize().ok();
        if real.as_ref().is_some_and(|real| self.files.contains(real)) {
            return Ok(());
        }
        let file = File::open(path).map_err(Error::io("read", path))?;
        let name = path.display().to_string();
        let size = file.metadata().ok().map(|metadata| metadata.len());
        let progress = Progress::new("Reading", "bytes", size.filter(|&size| size > 0));
        let unpacked = Input::unpack(&name, Box::new(progress.watch(file)))?;
        self.add_unpacked(&name, Some(path), unpacked, origin, 0)?;
        self.files.extend(real);
        Ok(())
    }

    /// `depth` is how many archives it lies within.
    fn add_unpacked(
        &mut self,
        name: &str,
        path: Option<&Path>,
        unpacked: Unpacked<'_>,
        origin: Origin,
        depth: usize,
    ) -> Result<()> {
        let may_be_stray = origin == Origin::Found && self.format.is_none();
        if may_be_stray && stray::is_code_or_prose(name) {
            return Err(Error::new(ErrorKind::Format, NO_DATA));
        }
        let before = self.inputs;
        let plain = unpacked.each_file(name, &mut |member, content| {
            self.add_member(name, member, content, depth + 1)
        })?;
        match plain {
            Some(unpacked) => {
                let encoding = self.charset.and_then(Charset::encoding);
                let mut input = Input::new(name, unpacked, self.format, encoding)?;
                input.path = path.map(Path::to_owned);
                let is_tree = matches!(
                    input.format,
                    InputFormat::Entities | InputFormat::EntitiesJson
                );
                if may_be_stray
                    && is_tree
                    && input.reader.fill_buf().is_ok_and(stray::is_other_tree)
                {
                    return Err(Error::new(ErrorKind::Format, NO_DATA));
                }
                self.add(input)
            }
            None if self.inputs == before => Err(self.nothing_in(name)),
            None => Ok(()),
        }
    }

    fn add_member(
        &mut self,
        archive: &str,
        member: &str,
        content: Unpacked<'_>,
        depth: usize,
    ) -> Result<()> {
        let name = format!("{archive}/{member}");
        if depth > MAX_DEPTH {
            return Err(Error::data(format_args!(
                "{archive}: archives lie too deep within each other"
            ))
            .with_help("unpack the outer one first"));
        }
        // It may withhold fields, so it must not be passed over.
        if member.rsplit('/').next() == Some(folder::SETTINGS) {
            return Err(Error::usage(format_args!(
                "{name}: settings in an archive take no effect"
            ))
            .with_help("unpack the archive, or take the file out of it"));
        }
        if member.split('/').any(folder::is_hidden) {
            return Ok(());
        }
        let outcome = self.add_unpacked(&name, None, content, Origin::Found, depth);
        self.skip_if_stray(&name, outcome)
    }

    fn add(&mut self, input: Input<'_>) -> Result<()> {
        match (input.format, input.format.rdf()) {
            (_, Some(format)) => read::rdf::read(
                input,
                format,
                self.inputs,
                &mut self.contexts,
                &mut self.builder,
                &mut self.diagnostics,
            )?,
            (InputFormat::Entities | InputFormat::EntitiesJson, _) => self.add_entities(input),
            (InputFormat::Csv | InputFormat::Xlsx, _) => self.add_table(input)?,
            (InputFormat::Isbd, _) => self.add_isbd(input)?,
            _ => self.add_marc(input)?,
        }
        self.inputs += 1;
        Ok(())
    }

    fn add_entities(
        &mut self,
        Input {
            name,
            format,
            reader,
            ..
        }: Input<'_>,
    ) {
        let each = |node| self.declarations.add(&node, &name, &mut self.diagnostics);
        let read = read::tree::read_text(reader).and_then(|text| match format {
            InputFormat::Entities => read::yaml::read(&text, each),
            _ => read::json::read(&text, each),
        });
        if let Err(error) = read {
            self.diagnostics
                .push(&Location::at_line(&name, error.line), *error.diagnostic);
        }
    }

    /// A README beside the data is no fault, but an empty export is.
    fn skip_if_stray(&mut self, name: &str, outcome: Result<()>) -> Result<()> {
        let is_stray = |error: &Error| {
            let message = error.to_string();
            let is_other = message == NO_DATA
                || message.contains(OTHER_XML) && name.to_lowercase().ends_with(".xml");
            error.kind() == ErrorKind::Format
                && (is_other || InputFormat::from_name(name).is_none())
        };
        let error = match outcome {
            Err(error) if is_stray(&error) => error.to_string(),
            outcome => return outcome,
        };
        let diagnostic = if error.ends_with(NOT_READ) {
            let cause = error
                .strip_prefix(name)
                .unwrap_or(&error)
                .trim_start_matches([':', ' ']);
            self.foreign.get_or_insert_with(|| error.clone());
            Diagnostic::omission("skipped a file of records that cannot be read").detail(cause)
        } else {
            Diagnostic::note("skipped a file that is in no known format")
        };
        self.diagnostics
            .push(&Location::in_file(&name.into()), diagnostic);
        Ok(())
    }

    fn nothing_in(&self, name: &str) -> Error {
        let cause = self
            .foreign
            .as_ref()
            .map_or(String::new(), |cause| format!("; {cause}"));
        Error::new(
            ErrorKind::Format,
            format_args!("{name} has no files that can be read{cause}"),
        )
        .with_help(
            "give MARC, tables, ISBD text, entity files, RDF, or a release that `wemi build` made",
        )
    }
}
