//! `wemi site`.

use std::path::PathBuf;

use clap::Args;

use super::source::Sources;
use super::{Status, say};
use crate::discover::Local;
use crate::pages::{self, Locale};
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

    /// The language of the interface
    #[arg(long, default_value = "en")]
    language: Locale,

    #[command(flatten)]
    sources: Sources,
}

impl Site {
    pub fn run(mut self) -> Result<Status> {
        let settings = self.sources.settings_of_release(true)?;
        let (graph, about, dumps) = match self.sources.release()? {
            Some(release) => (
                release.graph()?,
                settings.about().or(release.about().clone()),
                Some(release.dumps()?),
            ),
            None => {
                match self.sources.load(&settings, None)? {
                    loaded if loaded.errors == 0 => (loaded.graph, settings.about(), None),
                    loaded => {
                        return Err(Error::data(format_args!("no site was written: reading the sources gave {}", count(loaded.errors, "error")))
                        .with_help("mend what is named above; --lenient goes on without unreadable records"));
                    }
                }
            }
        };
        let site = pages::Site::new(Box::new(Local::new(graph).prepared()), about, dumps)?;
        let files = pages::export(site, &self.out, self.language)?;
        say(format_args!(
            "Wrote {}. Open {}\n",
            count(files, "file"),
            self.out.join("index.html").display()
        ));
        Ok(Status::Done)
    }
}
