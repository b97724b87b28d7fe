//! The harvested records: one XML file in the form of an OAI-PMH list, with each record once, on a
//! line of its own.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use hashbrown::{HashMap, HashSet};

use super::reply::Record;
use crate::remote::state::Folder;
use crate::text::{Digest, opaque_id};
use crate::{Error, Result};

pub(super) const FILE: &str = "records.xml.gz";
const START: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<OAI-PMH xmlns=\"http://www.openarchives.org/OAI/2.0/\"><ListRecords>";
const END: &str = "</ListRecords></OAI-PMH>";
const DELETED: &str = "<record><header status=\"deleted\">";

#[derive(Default)]
pub(crate) struct Counts {
    pub added: usize,
    pub changed: usize,
    pub deleted: usize,
    /// Earlier ones that the list lacks, and that are kept.
    pub unlisted: usize,
    /// Those that are there now.
    pub total: usize,
}

pub(super) fn escaped(text: &str) -> String {
    quick_xml::escape::partial_escape(text)
        .replace('\n', "&#10;")
        .replace('\r', "&#13;")
}

pub(super) fn line(record: &Record) -> String {
    // SRU has no identifiers, so a record goes by its control number, or else by its content.
    let control = |tag| between(&record.marc, &format!("<controlfield tag=\"{tag}\">"), "<");
    let identifier = match (&*record.identifier, control("001")) {
        ("", "") => opaque_id(Digest::of([&record.marc])).into(),
        ("", number) => format!("{}:{number}", control("003")),
        (own, _) => escaped(own),
    };
    let start = if record.is_deleted {
        DELETED
    } else {
        "<record><header>"
    };
    let metadata = if record.marc.is_empty() {
        String::new()
    } else {
        format!("<metadata>{}</metadata>", record.marc)
    };
    format!(
        "{start}<identifier>{identifier}</identifier><datestamp>{}</datestamp></header>{metadata}</record>",
        escaped(&record.datestamp)
    )
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start)
        .and_then(|(_, rest)| rest.split_once(end))
        .map_or("", |it| it.0)
}

fn page(folder: &Folder, number: usize) -> PathBuf {
    folder.path.join(format!("page-{number}.gz"))
}

pub(super) fn save_page(folder: &Folder, number: usize, lines: &[String]) -> Result<()> {
    folder.replace(&page(folder, number), |file| {
        let mut out = GzEncoder::new(file, Compression::fast());
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        out.finish().map(drop)
    })
}

pub(super) fn remove_pages(folder: &Folder) {
    (0..)
        .map(|number| fs::remove_file(page(folder, number)))
        .take_while(Result::is_ok)
        .for_each(drop);
}

fn each_line(path: &Path, each: &mut dyn FnMut(String) -> io::Result<()>) -> io::Result<()> {
    let about =
        |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
    for line in BufReader::new(MultiGzDecoder::new(File::open(path).map_err(about)?)).lines() {
        let line = line.map_err(about)?;
        if line.starts_with("<record>") {
            each(line)?;
        }
    }
    Ok(())
}

fn identifier(line: &str) -> Digest {
    Digest::of([between(line, "<identifier>", "<")])
}

/// The last version of a record in a run.
struct Latest {
    content: Digest,
    /// The header, if it says that the record is deleted.
    deletion: Option<String>,
}

/// The saved pages of a run.
pub(super) struct List<'a> {
    folder: &'a Folder,
    pages: usize,
    latest: HashMap<Digest, Latest>,
    /// The control numbers that several different records of a search result have.
    pub shared: HashSet<Digest>,
    /// How many records a search result has twice.
    pub repeats: usize,
}

impl<'a> List<'a> {
    /// In OAI-PMH, a record that comes again is a later version. In a search result it is not.
    pub fn read(folder: &'a Folder, pages: usize, is_search: bool) -> Result<Self> {
        let mut list = Self {
            folder,
            pages,
            latest: HashMap::new(),
            shared: HashSet::new(),
            repeats: 0,
        };
        for number in 0..pages {
            each_line(&page(folder, number), &mut |line| {
                list.add(&line, is_search);
                Ok(())
            })?;
        }
        Ok(list)
    }

    fn add(&mut self, line: &str, is_search: bool) {
        let key = self.key(line);
        let content = Digest::of([line]);
        let deletion = line
            .starts_with(DELETED)
            .then(|| between(line, "", "</header>").to_owned());
        match self.latest.insert(key, Latest { content, deletion }) {
            Some(earlier) if is_search && earlier.content == content => self.repeats += 1,
            Some(earlier) if is_search => {
                self.shared.insert(key);
                for latest in self.latest.remove(&key).into_iter().chain([earlier]) {
                    self.latest.insert(latest.content, latest);
                }
            }
            _ => {}
        }
    }

    fn key(&self, line: &str) -> Digest {
        let identifier = identifier(line);
        if self.shared.contains(&identifier) {
            Digest::of([line])
        } else {
            identifier
        }
    }

    /// Puts the records in place of their earlier versions. Unless it `keeps_unlisted`, an earlier
    /// record that the list lacks is gone.
    pub fn merge(mut self, out: &Path, keeps_unlisted: bool) -> Result<Counts> {
        let path = out.join(FILE);
        let mut counts = Counts::default();
        if self.latest.is_empty() && !path.exists() {
            return Ok(counts);
        }
        if self.latest.is_empty() && !keeps_unlisted {
            return Err(
                Error::data("the server has no records, so the earlier ones are kept")
                    .with_help("if that is right, remove the folder"),
            );
        }
        let folder = self.folder;
        folder.replace(&path, |file| {
            let mut out = BufWriter::new(GzEncoder::new(file, Compression::new(3)));
            writeln!(out, "{START}")?;
            if path.exists() {
                each_line(&path, &mut |line| {
                    let kept = self.revise(line, keeps_unlisted, &mut counts);
                    kept.map_or(Ok(()), |line| write(&line, &mut counts, &mut out))
                })?;
            }
            for number in 0..self.pages {
                each_line(&page(folder, number), &mut |line| {
                    if !self.take(&line) {
                        return Ok(());
                    }
                    counts.added += usize::from(!line.starts_with(DELETED));
                    write(&line, &mut counts, &mut out)
                })?;
            }
            counts.added = counts.added.saturating_sub(counts.changed);
            writeln!(out, "{END}")?;
            out.into_inner()?.finish().map(drop)
        })?;
        Ok(counts)
    }

    /// What stays of an earlier line.
    fn revise(
        &mut self,
        line: String,
        keeps_unlisted: bool,
        counts: &mut Counts,
    ) -> Option<String> {
        let key = self.key(&line);
        let was_live = usize::from(!line.starts_with(DELETED));
        if self.take(&line) {
            return Some(line);
        }
        match self.latest.get(&key).map(|latest| latest.deletion.clone()) {
            None if keeps_unlisted => {
                counts.unlisted += was_live;
                return Some(line);
            }
            None => counts.deleted += was_live,
            Some(None) => counts.changed += was_live,
            // It keeps its fields, by which a build knows what is deleted on purpose.
            Some(Some(header)) => {
                self.latest.remove(&key);
                counts.deleted += was_live;
                let fields = line
                    .split_once("</header>")
                    .map_or("", |(_, fields)| fields);
                return Some(format!("{header}</header>{fields}"));
            }
        }
        None
    }

    /// Whether the line is a last version that has not been written yet.
    fn take(&mut self, line: &str) -> bool {
        let key = self.key(line);
        let is_latest = self
            .latest
            .get(&key)
            .is_some_and(|it| it.content == Digest::of([line]));
        is_latest && self.latest.remove(&key).is_some()
    }
}

fn write(line: &str, counts: &mut Counts, out: &mut impl Write) -> io::Result<()> {
    counts.total += usize::from(!line.starts_with(DELETED));
    writeln!(out, "{line}")
}
