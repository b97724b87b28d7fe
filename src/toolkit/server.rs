//! The web server, as a part of another program's.

use crate::discover::Local;
use crate::pages::Site;
use crate::serve::{Limits, Server};
use crate::{Release, Result};

impl Release {
    /// All that `wemi serve` answers, with its default limits. It can be nested at any path.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let mut converter = wemi::Converter::default();
    /// # converter.add_reader("works.yaml", "- {type: work, title: Emma}".as_bytes())?;
    /// # wemi::Build::new(folder.path()).run(converter)?;
    /// let catalogue = wemi::Release::open(folder.path())?.router()?;
    /// let app: axum::Router = axum::Router::new().nest_service("/data/", catalogue);
    /// # Ok::<(), wemi::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the release is damaged.
    pub fn router(&self) -> Result<axum::Router> {
        let source = Local::new(self.graph()?)
            .with_index(self.index())
            .prepared()?;
        let site = Site::new(Box::new(source), self.about().clone(), Some(self.dumps()?))?;
        Ok(Server::new(site.into(), Limits::default()).router())
    }
}
