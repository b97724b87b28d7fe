//! `wemi manual`.

use std::fs;
use std::path::PathBuf;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Cli, Status};
use crate::{Error, Result};

/// Write the man pages and the shell completions
#[derive(Args)]
#[command(after_help = "\
Example:
  wemi manual ~/.local/share")]
pub(super) struct Manual {
    /// The folder that has man/, bash-completion/, zsh/ and fish/
    #[arg(value_name = "DIR")]
    share: PathBuf,
}

impl Manual {
    pub fn run(self) -> Result<Status> {
        let folder = |name| {
            let path = self.share.join(name);
            fs::create_dir_all(&path).map(|()| path)
        };
        let write = || {
            clap_mangen::generate_to(Cli::command(), folder("man/man1")?)?;
            let shells = [
                (Shell::Bash, "bash-completion/completions"),
                (Shell::Zsh, "zsh/site-functions"),
                (Shell::Fish, "fish/vendor_completions.d"),
            ];
            shells.into_iter().try_for_each(|(shell, name)| {
                clap_complete::generate_to(shell, &mut Cli::command(), "wemi", folder(name)?)
                    .map(drop)
            })
        };
        write().map_err(Error::io("write to", &self.share))?;
        Ok(Status::Done)
    }
}
