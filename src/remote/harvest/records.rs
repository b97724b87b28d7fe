//! The harvested records: one XML file in the form of an OAI-PMH list, with each record once, on a
//! line of its own.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use hashbrown::HashMap;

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

/// Calls back with each record's key and line.
fn read(path: &Path, each: &mut dyn FnMut(Digest, String) -> io::Result<()>) -> io::Result<()> {
    let about =
        |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
    for line in BufReader::new(MultiGzDecoder::new(File::open(path).map_err(about)?)).lines() {
        let line = line.map_err(about)?;
        if line.starts_with("<record>") {
            each(Digest::of([between(&line, "<identifier>", "<")]), line)?;
        }
    }
    Ok(())
}

/// Puts the pages' records in place of their earlier versions. Unless the run `is_incremental`,
/// an earlier record that it lacks is gone.
pub(super) fn merge(
    folder: &Folder,
    pages: usize,
    out: &Path,
    is_incremental: bool,
) -> Result<Counts> {
    let path = out.join(FILE);
    let pages = |each: &mut dyn FnMut(Digest, String) -> io::Result<()>| {
        (0..pages).try_for_each(|number| read(&page(folder, number), each))
    };
    // The last version of each record in this run: its digest, and the header of a deletion.
    let mut latest: HashMap<Digest, (Digest, Option<String>)> = HashMap::new();
    pages(&mut |key, line| {
        let deletion = line
            .starts_with(DELETED)
            .then(|| between(&line, "", "</header>").to_owned());
        latest.insert(key, (Digest::of([&line]), deletion));
        Ok(())
    })?;
    if latest.is_empty() && !is_incremental && path.exists() {
        return Err(
            Error::data("the server has no records, so the earlier ones are kept")
                .with_help("if that is right, remove the folder"),
        );
    }
    let mut counts = Counts::default();
    if latest.is_empty() && !path.exists() {
        return Ok(counts);
    }
    folder.replace(&path, |file| {
        let mut out = BufWriter::new(GzEncoder::new(file, Compression::new(3)));
        writeln!(out, "{START}")?;
        let mut total = 0;
        let mut write = |line: &str| {
            total += usize::from(!line.starts_with(DELETED));
            writeln!(out, "{line}")
        };
        if path.exists() {
            read(&path, &mut |key, line| {
                let was_live = usize::from(!line.starts_with(DELETED));
                match latest.get(&key) {
                    None if is_incremental => return write(&line),
                    None => counts.deleted += was_live,
                    // It keeps its fields, by which a build knows what is deleted on purpose.
                    Some((_, Some(header))) => {
                        write(&format!(
                            "{header}</header>{}",
                            line.split_once("</header>").map_or("", |it| it.1)
                        ))?;
                        latest.remove(&key);
                        counts.deleted += was_live;
                    }
                    Some((digest, None)) if *digest == Digest::of([&line]) => {
                        latest.remove(&key);
                        return write(&line);
                    }
                    Some(_) => counts.changed += was_live,
                }
                Ok(())
            })?;
        }
        pages(&mut |key, line| {
            if latest
                .get(&key)
                .is_none_or(|it| it.0 != Digest::of([&line]))
            {
                return Ok(());
            }
            latest.remove(&key);
            counts.added += usize::from(!line.starts_with(DELETED));
            write(&line)
        })?;
        (counts.added, counts.total) = (counts.added - counts.changed, total);
        writeln!(out, "{END}")?;
        out.into_inner()?.finish().map(drop)
    })?;
    Ok(counts)
}
