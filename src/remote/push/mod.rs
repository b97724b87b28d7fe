//! Makes a graph in a remote store equal to a release.
//!
//! The store holds a mark that names the dump it has, and a copy of that dump is kept here. If the
//! two agree, only the difference is sent. Otherwise all is loaded into a staging graph, which then
//! takes the graph's place. Every request can be repeated without harm, so a push resumes by
//! skipping the batches that it knows have arrived.

mod lines;
mod target;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use self::lines::{Change, Lines};
pub(crate) use self::target::Target;
use super::state::Folder;
use crate::progress::Progress;
use crate::text::prose::{count, say, thousands};
use crate::text::{Digest, opaque_id};
use crate::{Error, Release, Result};

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct State {
    /// The checksum of the dump that the kept copy is of.
    pushed: String,
    /// What is under way, and how many of its triples have arrived.
    task: String,
    done: usize,
}

pub(crate) struct Push<'a> {
    pub target: &'a Target,
    /// Where to keep the state of each target.
    pub state: PathBuf,
    /// How many triples a request has.
    pub batch: usize,
    /// Whether to replace a graph that no push wrote.
    pub replace: bool,
}

pub(crate) enum Outcome {
    Unchanged,
    Loaded,
    Updated { added: usize, removed: usize },
}

struct Run<'a> {
    push: &'a Push<'a>,
    folder: Folder,
    state: State,
    /// A copy of the release's dump, which a build may remove at any time.
    new: Lines,
    checksum: &'a str,
    triples: usize,
}

impl Push<'_> {
    pub fn run(&self, release: &Release) -> Result<Outcome> {
        let dump = release.checked_n_triples()?;
        let folder = Folder::open(
            self.state
                .join(&*opaque_id(Digest::of([self.target.to_string()]))),
        )?;
        let copy = |name: &str| Lines {
            path: folder.path.join(name),
            base: release.base().clone(),
        };
        let (old, new) = (copy("pushed.nt.gz"), copy("new.nt.gz"));
        folder.replace(&new.path, |file| dump.copy_to(file))?;
        let (state, checksum, triples) =
            (folder.load()?, &*dump.checksum.sha256, release.triples());
        let mut run = Run {
            push: self,
            folder,
            state,
            new,
            checksum,
            triples,
        };

        let outcome = if self.target.has_update() {
            run.by_update(&old)?
        } else {
            run.by_one_put()?
        };
        // Until the state is saved, neither dump may be taken for the one that it names.
        run.folder.save(&State::default())?;
        std::fs::rename(&run.new.path, &old.path).map_err(Error::io("write", &old.path))?;
        run.folder.save(&State {
            pushed: checksum.into(),
            ..State::default()
        })?;
        Ok(outcome)
    }

    fn check_replacing(&self, is_ours: bool, triples: usize) -> Result<()> {
        if is_ours || triples == 0 || self.replace {
            return Ok(());
        }
        Err(Error::usage(format_args!(
            "{} has {} that no push put there",
            self.target,
            count(triples, "triple")
        ))
        .with_help("name another graph with --graph, or give --replace"))
    }
}

impl Run<'_> {
    fn by_update(&mut self, old: &Lines) -> Result<Outcome> {
        let target = self.push.target;
        let (mark, there) = (target.mark()?, target.count(false)?);
        self.push.check_replacing(mark.is_some(), there)?;
        let (mark, step) = (
            mark.unwrap_or_default(),
            format!("{} to {}", self.state.pushed, self.checksum),
        );
        if mark == self.checksum && there == self.triples {
            return Ok(Outcome::Unchanged);
        }
        let is_known = !self.state.pushed.is_empty()
            && mark != self.checksum
            && (mark == self.state.pushed || mark == step);
        if is_known && old.path.exists() {
            if mark != step {
                self.state.task.clear();
            }
            let outcome = self.update(old, &step)?;
            if target.count(false)? == self.triples {
                return target.set_mark(self.checksum).map(|()| outcome);
            }
            say("warning: something else has changed the graph, so all of it is sent again\n");
        }
        self.load().map(|()| Outcome::Loaded)
    }

    fn update(&mut self, old: &Lines, step: &str) -> Result<Outcome> {
        let target = self.push.target;
        self.begin(step)?;
        target.set_mark(step)?;
        // What is new goes first, so that a reader never finds less than there was.
        let added = self.send(
            0,
            None,
            lines::changes(old, &self.new, Change::Added)?,
            |batch| target.insert(batch, false),
        )?;
        let removed = self.send(
            added,
            None,
            lines::changes(old, &self.new, Change::Removed)?,
            |batch| target.delete(batch),
        )?;
        Ok(Outcome::Updated { added, removed })
    }

    fn load(&mut self) -> Result<()> {
        let target = self.push.target;
        if target.sees_every_graph()? {
            return Err(Error::usage(format_args!(
                "{target} is the union of all its graphs, so it cannot hold the catalogue alone"
            ))
            .with_help("name a graph for the catalogue with --graph"));
        }
        if self.state.done > 0 && target.count(true)? < self.state.done {
            self.state.task.clear();
        }
        if self.begin(self.checksum)? {
            target.clear_staging()?;
        }
        self.send(0, Some(self.triples), self.new.open()?, |batch| {
            target.insert(batch, true)
        })?;
        let staged = target.count(true);
        self.state.task.clear();
        self.check_count(staged?)
            .inspect_err(|_| drop(self.folder.save(&self.state)))?;
        target.set_mark("loading")?;
        target.put_staging_in_service()?;
        self.check_count(target.count(false)?)?;
        target.set_mark(self.checksum)
    }

    /// The Graph Store protocol alone cannot move a graph, but one PUT replaces it in one step.
    fn by_one_put(&self) -> Result<Outcome> {
        let target = self.push.target;
        self.push
            .check_replacing(!self.state.pushed.is_empty(), target.count_by_download()?)?;
        target.put(&self.new)?;
        self.check_count(target.count_by_download()?)
            .map(|()| Outcome::Loaded)
    }

    /// Whether the task starts afresh.
    fn begin(&mut self, task: &str) -> Result<bool> {
        if self.state.task == task && self.state.done > 0 {
            say(format_args!(
                "Going on after {}\n",
                count(self.state.done, "triple")
            ));
            return Ok(false);
        }
        (self.state.task, self.state.done) = (task.into(), 0);
        self.folder.save(&self.state).map(|()| true)
    }

    /// Returns the number of lines. `before` is how many the task had before these.
    fn send(
        &mut self,
        before: usize,
        total: Option<usize>,
        lines: impl Iterator<Item = std::io::Result<String>>,
        request: impl Fn(&str) -> Result<()>,
    ) -> Result<usize> {
        let progress = Progress::new(
            "Sending",
            "triples",
            total.map(|total| total.saturating_sub(self.state.done) as u64),
        );
        let (mut lines, mut batch, mut seen) = (lines.peekable(), String::new(), before);
        while let Some(line) = lines.next() {
            let line = line.map_err(Error::io("read", &self.folder.path))?;
            seen += 1;
            if seen > self.state.done {
                batch.extend([&*line, "\n"]);
                if seen - self.state.done >= self.push.batch || lines.peek().is_none() {
                    request(&batch).map_err(|it| {
                        it.or_help(
                            "run it again, and it goes on from here; a smaller --batch may help",
                        )
                    })?;
                    progress.add((seen - self.state.done) as u64);
                    (self.state.done, batch) = (seen, String::new());
                    self.folder.save(&self.state)?;
                }
            }
        }
        Ok(seen - before)
    }

    fn check_count(&self, found: usize) -> Result<()> {
        if found == self.triples {
            return Ok(());
        }
        let message = format!(
            "the store counts {} of the {} sent",
            thousands(found),
            count(self.triples, "triple")
        );
        Err(Error::new(
            crate::ErrorKind::Io(std::io::ErrorKind::InvalidData),
            message,
        )
        .with_help("see the store's log"))
    }
}
