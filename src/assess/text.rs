//! The assessment for a terminal.

use std::fmt;

use super::{Assessment, Example, Gap};
use crate::text::prose::{count, printable, shortened, thousands};

/// How many gaps of each standard are listed.
const LISTED: usize = 6;

impl fmt::Display for Assessment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Support for the user tasks, in {}",
            count(self.manifestations, "manifestation")
        )?;
        for standard in &self.standards {
            writeln!(f, "\n{}", standard.name)?;
            for task in &standard.tasks {
                let filled = (task.score / 4.0).round() as usize;
                writeln!(
                    f,
                    "  {:<14}{:>5.1}%  {:░<25}",
                    task.name,
                    task.score,
                    "█".repeat(filled)
                )?;
            }
            for gap in standard.gaps.iter().take(LISTED) {
                writeln!(f, "\n  {}: {} ({})", gap.entity, gap.element, gap.key)?;
                writeln!(
                    f,
                    "    {}; costs {:.1} points of {}",
                    gap.share(),
                    gap.points,
                    gap.tasks.join(", ")
                )?;
                for example in &gap.examples {
                    writeln!(f, "    --> {example}")?;
                }
            }
        }
        if !self.links.is_empty() {
            writeln!(
                f,
                "\nHeadings with an outside link, and the commonest without one"
            )?;
        }
        for links in &self.links {
            writeln!(
                f,
                "  {:<14}{:>5.1}%  {} of {}",
                links.headings,
                links.share,
                thousands(links.linked),
                thousands(links.total)
            )?;
            for unlinked in &links.unlinked {
                let label = shortened(&unlinked.heading.label, 60);
                writeln!(
                    f,
                    "    {} ({})",
                    printable(&label),
                    count(unlinked.uses, "use")
                )?;
            }
        }
        Ok(())
    }
}

impl Gap {
    pub(super) fn share(&self) -> String {
        format!(
            "missing in {} of {}",
            thousands(self.missing),
            thousands(self.applicable)
        )
    }
}

impl fmt::Display for Example {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: {}",
            self.location.as_ref().unwrap_or(&self.iri),
            printable(&shortened(&self.label, 60))
        )
    }
}
