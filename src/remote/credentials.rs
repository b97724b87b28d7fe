//! A user and password, or a token. Nothing here can be printed.

use std::path::Path;

use serde::Deserialize;

use crate::{Error, Result};

#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Credentials {
    pub(super) user: Option<String>,
    pub(super) password: Option<String>,
    pub(super) token: Option<String>,
}

impl Credentials {
    pub fn open(path: &Path) -> Result<Self> {
        let text = std::fs::read_to_string(path).map_err(Error::io("read", path))?;
        // The parser's own message would quote the line.
        toml::from_str(&text).map_err(|_| {
            Error::usage(format_args!(
                "{} is not a file of credentials",
                path.display()
            ))
            .with_help("write user = \"…\" and password = \"…\", or token = \"…\", each on a line")
        })
    }

    /// Those for a store: from the file, or else from the environment.
    pub fn for_store(path: Option<&Path>) -> Result<Self> {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        path.map_or_else(
            || {
                Ok(Self {
                    user: variable("WEMI_USER"),
                    password: variable("WEMI_PASSWORD"),
                    token: variable("WEMI_TOKEN"),
                })
            },
            Self::open,
        )
    }

    /// A server's message, less any secret that it repeats.
    pub(super) fn scrub(&self, text: &str) -> String {
        let secrets = self
            .password
            .iter()
            .chain(&self.token)
            .filter(|secret| !secret.is_empty());
        let lines = text.lines().filter(|line| {
            !["Basic ", "Digest ", "Bearer "]
                .iter()
                .any(|it| line.contains(it))
        });
        secrets.fold(lines.collect::<Vec<_>>().join(" "), |text, secret| {
            text.replace(secret, "…")
        })
    }
}
