//! Writes the documents as a static site.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::Path;

use rayon::prelude::*;

use super::listing::PER_PAGE;
use super::portable::FileNames;
use super::{Address, FILES, Outcome, SUFFIXES, Site, View, dataset};
use crate::convert::folder::SITE_MARK;
use crate::discover::Locale;
use crate::discover::page::Page;
use crate::progress::Progress;
use crate::text::prose::{count, printable, say};
use crate::{Error, Format, Kind, Result};

/// Returns the number of files. The earlier site stays until the new one is whole.
pub(crate) fn export(mut site: Site, folder: &Path, locale: &Locale) -> Result<usize> {
    let is_hidden = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".");
    let visible = |folder: &Path| {
        let names = fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|it| it.file_name());
        names.filter(|name| !is_hidden(name)).collect::<Vec<_>>()
    };
    if !visible(folder).is_empty() && !folder.join(SITE_MARK).exists() {
        return Err(Error::usage(format_args!(
            "{} has other files in it, and is not a site",
            folder.display()
        ))
        .with_help("give a new or empty folder"));
    }
    let (new, old) = (folder.join(".wemi-new"), folder.join(".wemi-old"));
    let _ = [&new, &old].map(fs::remove_dir_all);
    fs::create_dir_all(&old)
        .and_then(|()| File::create(folder.join(SITE_MARK)))
        .map_err(Error::io("write to", folder))?;

    let entities = entities(&site);
    site.file_names = FileNames::new(&entities).into();
    if let changed @ [first, ..] = &site.file_names.changed()[..] {
        say(format_args!(
            "warning: {} cannot be a file's name on every system, such as \"{}\"\n  \
         help: their pages have other names, so links lead to them but their IRIs do not\n",
            count(changed.len(), "id"),
            printable(first)
        ));
    }
    let written = Writer {
        site: &site,
        folder: &new,
        locale,
    }
    .all(&entities);
    let switch = |count| {
        // Only what a site consists of is replaced, so a file such as CNAME stays.
        let sitemaps = visible(folder)
            .into_iter()
            .filter(|name| name.as_encoded_bytes().starts_with(b"sitemap-"));
        let kinds = Kind::ALL
            .iter()
            .map(|&kind| crate::Base::path(kind, "").replace('/', "").into());
        for name in BTreeSet::from_iter(
            visible(&new)
                .into_iter()
                .chain(kinds)
                .chain(["list".into(), "sitemap".into()])
                .chain(sitemaps),
        ) {
            let _ = fs::rename(folder.join(&name), old.join(&name));
            if new.join(&name).exists() {
                fs::rename(new.join(&name), folder.join(&name))?;
            }
        }
        // Without it, GitHub Pages leaves out each name that starts with a full stop or an underscore.
        File::create(folder.join(".nojekyll"))?;
        fs::create_dir_all(folder.join(".well-known"))?;
        fs::copy(folder.join("void.ttl"), folder.join(".well-known/void")).map(|_| count)
    };
    let count = written.and_then(|count| switch(count).map_err(Error::io("write to", folder)));
    let _ = [&new, &old].map(fs::remove_dir_all);
    count
}

fn entities(site: &Site) -> Vec<(Kind, String)> {
    let Some(graph) = site.source.graph() else {
        return Vec::new();
    };
    let subjects = graph.spo().chunk_by(|a, b| a[0] == b[0]);
    subjects
        .filter_map(|triples| graph.base().split(graph.term(triples[0][0]).iri()?))
        .collect()
}

struct Writer<'a> {
    site: &'a Site,
    folder: &'a Path,
    locale: &'a Locale,
}

impl Writer<'_> {
    fn all(&self, entities: &[(Kind, String)]) -> Result<usize> {
        let site = self.site;
        // Written now, since a thread that waits for them could be given a page that needs them.
        let dumps = site.dumps();
        let mut addresses = vec![
            Address::Home,
            Address::Dumps,
            Address::Vocabulary,
            Address::Sitemap(None),
        ];
        addresses.extend([Format::Turtle, Format::JsonLd].map(Address::Dataset));
        let files = FILES
            .iter()
            .map(|file| file.0)
            .filter(|name| !name.ends_with(".js"));
        addresses.extend(
            files
                .chain(site.look.files.iter().map(|file| &*file.name))
                .chain(["robots.txt"])
                .map(|name| Address::File(name.into())),
        );
        addresses.extend(dataset::sitemaps(site));
        for &(kind, count) in &site.statistics.kinds {
            addresses
                .extend((1..=count.div_ceil(PER_PAGE)).map(|page| Address::Browse(kind, page)));
        }
        let mut count = addresses
            .par_iter()
            .map(|address| self.write(address))
            .sum::<Result<usize>>()?;

        let progress = Progress::new("Writing", "entities", Some(entities.len() as u64));
        let written = entities
            .par_iter()
            .map(|(kind, id)| self.entity(*kind, id))
            .inspect(|_| progress.add(1));
        count += written.sum::<Result<usize>>()?;

        for dump in dumps {
            let path = self.folder.join("dumps").join(&dump.name);
            File::create(&path)
                .and_then(|mut file| dump.copy_to(&mut file))
                .map_err(Error::io("write", &path))?;
        }
        Ok(count + dumps.len())
    }

    fn entity(&self, kind: Kind, id: &str) -> Result<usize> {
        let source = &*self.site.source;
        let page = Page::of(
            source,
            &source.resource(&source.base().iri(kind, id))?,
            self.locale,
        )?;
        let long = page
            .lists
            .iter()
            .filter(|list| list.total > list.links.len());
        let lists = long.flat_map(|list| {
            (1..=list.total.div_ceil(PER_PAGE))
                .map(|page| Address::List(kind, id.into(), list.key.clone(), page))
        });
        let forms = SUFFIXES
            .iter()
            .map(|(_, format)| Address::Entity(kind, id.into(), *format));
        forms.chain(lists).map(|address| self.write(&address)).sum()
    }

    fn write(&self, address: &Address) -> Result<usize> {
        let name = self.site.links("").to(address);
        let view = View {
            is_static: true,
            ..View::new(self.site, self.locale, &name)
        };
        let is_page = name.ends_with(".html");
        let content = match self.site.get(address, &view)? {
            Outcome::Document(_, content) => content,
            Outcome::Moved(to) if is_page => {
                view.notice("moved", "", Some(view.links().to(&to)))?
            }
            Outcome::Withdrawn(label) if is_page => view.notice("withdrawn", &label, None)?,
            // A file can have no status, so its triples must say what became of the entity.
            Outcome::Moved(_) | Outcome::Withdrawn(_)
                if let Address::Entity(kind, id, form) = address
                    && let Outcome::Document(_, rdf) =
                        self.site.tombstone(*kind, id, *form, &view)? =>
            {
                rdf
            }
            _ => return Ok(0),
        };
        // A web server decodes the path that it is asked for.
        let path = self
            .folder
            .join(&*percent_encoding::percent_decode_str(&name).decode_utf8_lossy());
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        folder
            .and_then(|()| fs::write(&path, content))
            .map_err(Error::io("write", &path))?;
        Ok(1)
    }
}
