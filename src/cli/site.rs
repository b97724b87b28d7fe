//! `wemi site`.

use std::path::PathBuf;

use clap::Args;

use super::source::Sources;
use super::{Status, say};
use crate::pages;
use crate::text::prose::count;
use crate::{Error, Result};

/// Write the pages, RDF files and browse lists as a static site
#[derive(Args)]
#[command(after_help = "\
Example:
  wemi site public --out www --language sv")]
pub(super) struct Site {
    /// The folder to write: a new one, or an earlier site to replace
    #[arg(short, long, value_name = "DIR", default_value = "site")]
    out: PathBuf,

    /// The language of the interface: en, sv, cs, or one that wemi.toml adds [default: en]
    #[arg(long, value_name = "TAG")]
    language: Option<String>,

    #[command(flatten)]
    sources: Sources,
}

impl Site {
    pub fn run(mut self) -> Result<Status> {
        let settings = self.sources.settings_of_release(true)?;
        let look = settings.look()?;
        let locale = match &self.language {
            Some(tag) => look.locale(tag)?.clone(),
            None => look.default_locale().clone(),
        };
        let (about, dumps) = match self.sources.release()? {
            Some(release) => (
                settings.about().or(release.about().clone()),
                Some(release.dumps()?),
            ),
            None => (settings.about(), None),
        };
        let (source, errors) = super::show::open(&self.sources, &settings)?;
        if errors > 0 {
            let errors = count(errors, "error");
            return Err(Error::data(format_args!(
                "no site was written: reading the sources gave {errors}"
            ))
            .with_help("mend what is named above; --lenient goes on without unreadable records"));
        }
        let site = pages::Site::new(Box::new(source), about, dumps)?.with_look(look);
        let files = pages::export(site, &self.out, &locale)?;
        say(format_args!(
            "Wrote {}. Open {}\n",
            count(files, "file"),
            self.out.join("index.html").display()
        ));
        Ok(Status::Done)
    }
}
