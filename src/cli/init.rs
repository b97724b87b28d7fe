//! `wemi init`.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::settings::FILE;
use super::{Status, formats, say};
use crate::convert::folder;
use crate::read::Input;
use crate::{Base, Error, InputFormat, Result};

/// Look at a folder's files and write a wemi.toml, after which commands need no arguments
#[derive(Args)]
#[command(after_help = "\
Example:
  wemi init --base https://data.example.org/ --title 'Example Library'")]
pub(super) struct Init {
    /// The folder with the exports
    #[arg(default_value = ".")]
    folder: PathBuf,

    /// The start of every entity's IRI
    #[arg(long, value_name = "IRI")]
    base: Option<String>,

    /// The name of the catalogue [default: that of the folder]
    #[arg(long)]
    title: Option<String>,

    /// Who publishes it
    #[arg(long)]
    publisher: Option<String>,

    /// The address of its licence
    #[arg(long, value_name = "IRI", alias = "license")]
    licence: Option<String>,
}

impl Init {
    pub fn run(self) -> Result<Status> {
        let path = self.folder.join(FILE);
        if path.exists() {
            return Err(
                Error::usage(format_args!("{} is there already", path.display()))
                    .with_help("edit it, or remove it first"),
            );
        }
        let base = self.base.as_deref().map(Base::new).transpose()?;
        let (sources, has_shapes) = (self.sources()?, self.folder.join("shapes.ttl").is_file());
        let name = self
            .folder
            .canonicalize()
            .ok()
            .and_then(|it| Some(it.file_name()?.to_string_lossy().into_owned()));
        let setting = |key: &str, value: Option<String>, example: &str| match value {
            Some(value) => format!("{key} = {}", quoted(&value)),
            None => format!("# {key} = {}", quoted(example)),
        };
        let text = format!(
            include_str!("init.toml"),
            base = setting(
                "base",
                base.as_ref().map(Base::to_string),
                "https://data.example.org/"
            ),
            title = setting("title", self.title.or(name), "Library catalogue"),
            publisher = setting("publisher", self.publisher, "Example Library"),
            licence = setting(
                "licence",
                self.licence,
                "https://creativecommons.org/publicdomain/zero/1.0/"
            ),
            sources = sources.concat(),
            shapes = if has_shapes { ", \"shapes.ttl\"" } else { "" },
        );
        File::create_new(&path)
            .and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(Error::io("write", &path))?;
        say(format_args!(
            "Wrote {} with {}\n{}",
            path.display(),
            crate::text::prose::count(sources.len(), "source"),
            sources.concat()
        ));
        say(match (sources.is_empty(), base) {
            (true, _) => "Add your export to `sources`, or fill in [[harvest]].\n",
            (_, None) => {
                "Set `base` before you publish. Then, in that folder: wemi build && wemi serve\n"
            }
            _ => "Next, in that folder: wemi build && wemi serve\n",
        });
        Ok(Status::Done)
    }

    /// A line for each file in the folder, and for each subfolder, that holds records.
    fn sources(&self) -> Result<Vec<String>> {
        let mut found: Vec<(PathBuf, BTreeSet<&str>)> = Vec::new();
        for file in folder::files(&self.folder)?
            .iter()
            .filter(|it| !it.ends_with("shapes.ttl"))
        {
            let Some(format) = format_of(file) else {
                continue;
            };
            let top: PathBuf = file
                .strip_prefix(&self.folder)
                .unwrap_or(file)
                .components()
                .take(1)
                .collect();
            match found.last_mut().filter(|last| last.0 == top) {
                Some(last) => drop(last.1.insert(format)),
                None => found.push((top, [format].into())),
            }
        }
        let line = |(path, formats): (PathBuf, BTreeSet<_>)| {
            format!(
                "    {},  # {}\n",
                quoted(&path.to_string_lossy()),
                Vec::from_iter(formats).join(", ")
            )
        };
        Ok(found.into_iter().map(line).collect())
    }
}

fn format_of(path: &Path) -> Option<&'static str> {
    let Ok(Input { format, .. }) = Input::open(path, None, None) else {
        let name = path.to_string_lossy().to_lowercase();
        let is_archive = [".zip", ".tar", ".tgz"]
            .iter()
            .any(|part| name.contains(part));
        return (is_archive && crate::Converter::default().add_path(path).is_ok())
            .then_some("archive");
    };
    // Any text or settings file can look like one of these, so it has to be read.
    if matches!(
        format,
        InputFormat::Csv
            | InputFormat::Xlsx
            | InputFormat::Isbd
            | InputFormat::Entities
            | InputFormat::EntitiesJson
    ) {
        let mut converter = crate::Converter::default();
        converter.add_path(path).ok()?;
        (!converter.finish().graph.is_empty()).then_some(())?;
    }
    formats::INPUT
        .iter()
        .find(|(_, known)| *known == format)
        .map(|(names, _)| names[0])
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}
