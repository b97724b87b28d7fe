//! Which files are read: `--exclude`, and for a check, `.gitignore`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::convert::folder;
use crate::text::prose::{say, thousands};
use crate::{Error, Result};

pub(super) struct Selection {
    excluded: Gitignore,
    heeds_gitignore: bool,
    /// The `.gitignore` of each folder that has been looked in.
    gitignores: HashMap<PathBuf, Gitignore>,
    /// The files and folders that those have left out.
    ignored: Vec<PathBuf>,
}

impl Selection {
    pub fn new(patterns: &[String], heeds_gitignore: bool) -> Result<Self> {
        let invalid = |error| Error::usage(error).about("--exclude");
        let mut builder = GitignoreBuilder::new(".");
        for pattern in patterns {
            let anchored = pattern.strip_prefix("./").map(|rest| format!("/{rest}"));
            builder
                .add_line(None, anchored.as_ref().unwrap_or(pattern))
                .map_err(invalid)?;
        }
        Ok(Self {
            excluded: builder.build().map_err(invalid)?,
            heeds_gitignore,
            gitignores: HashMap::new(),
            ignored: Vec::new(),
        })
    }

    /// Whether `--exclude` matches a file that is named by itself, or a folder on the way to it.
    pub fn excludes(&self, file: &Path) -> bool {
        let mut ways = file.ancestors().filter(|way| way.file_name().is_some());
        ways.any(|way| self.excluded.matched(way, way != file).is_ignore())
    }

    pub fn files(&mut self, root: &Path) -> Result<Vec<PathBuf>> {
        let real = root.canonicalize().map_err(Error::io("read", root))?;
        let top = top_of(&real);
        folder::files_without(root, &mut |path| {
            let inside = path.strip_prefix(root).unwrap_or(path);
            // A pattern may start from the working folder or from the source.
            let mut ways = [path, inside].into_iter();
            if ways.any(|way| self.excluded.matched(way, path.is_dir()).is_ignore()) {
                return true;
            }
            let is_ignored = self.heeds_gitignore && self.is_ignored(&real.join(inside), &top);
            if is_ignored {
                self.ignored.push(path.to_owned());
            }
            is_ignored
        })
    }

    /// As in git, the nearest `.gitignore` that has a say decides.
    fn is_ignored(&mut self, path: &Path, top: &Path) -> bool {
        for folder in path
            .ancestors()
            .skip(1)
            .take_while(|it| it.starts_with(top))
        {
            let rules = self.gitignores.entry(folder.to_owned());
            let rules = rules.or_insert_with(|| Gitignore::new(folder.join(".gitignore")).0);
            let verdict = rules.matched(path, path.is_dir());
            if !verdict.is_none() {
                return verdict.is_ignore();
            }
        }
        false
    }

    pub fn say_ignored(&mut self) {
        const SHOWN: usize = 3;
        if self.ignored.is_empty() {
            return;
        }
        self.ignored.sort();
        say("note: skipped what .gitignore names\n");
        for path in self.ignored.iter().take(SHOWN) {
            say(format_args!("  --> {}\n", path.display()));
        }
        if self.ignored.len() > SHOWN {
            say(format_args!(
                "  ... and {} more\n",
                thousands(self.ignored.len() - SHOWN)
            ));
        }
        say("  help: --no-ignore reads it too\n\n");
    }
}

/// The highest folder whose `.gitignore` counts: the top of the repository, or where there is none,
/// as in an unpacked archive, the working folder or the source itself.
fn top_of(source: &Path) -> PathBuf {
    let repository = source.ancestors().find(|it| it.join(".git").exists());
    let working = Path::new(".").canonicalize().ok();
    let working = working.as_deref().filter(|it| source.starts_with(it));
    repository.or(working).unwrap_or(source).to_owned()
}
