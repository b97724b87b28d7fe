//! The assessment as one page, with no script and nothing to fetch.

use std::io::{self, Write};

use quick_xml::escape::escape;

use super::{Assessment, Standard};
use crate::text::prose::count;

const HEAD: &str = include_str!("head.html");

/// How many gaps of each standard are listed.
const LISTED: usize = 15;

impl Assessment {
    pub fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(
            out,
            "{HEAD}<h1>Support for the user tasks</h1>\n<p>{}. A score is the value of the elements that are \
             present, as a share of the value of those that apply.</p>\n<main>\n",
            count(self.manifestations, "manifestation")
        )?;
        self.standards
            .iter()
            .try_for_each(|standard| section(standard, out))?;
        writeln!(out, "<section>\n<h2>Headings with an outside link</h2>")?;
        for links in &self.links {
            writeln!(
                out,
                "<details><summary class=\"row\"><span>{}</span>{}<b>{:.1}%</b></summary>\n\
                 <p>{} of {} have one. These are the commonest without:</p>\n<ul>",
                links.headings,
                bar("score", links.share),
                links.share,
                links.linked,
                links.total
            )?;
            for unlinked in &links.unlinked {
                let label = escape(&unlinked.heading.label);
                writeln!(
                    out,
                    "<li dir=\"auto\">{label} ({})</li>",
                    count(unlinked.uses, "use")
                )?;
            }
            writeln!(out, "</ul></details>")?;
        }
        writeln!(out, "</section>\n</main>\n</html>")
    }
}

fn section(standard: &Standard, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<section>\n<h2>{}</h2>", standard.name)?;
    for task in &standard.tasks {
        let bar = bar("score", task.score);
        writeln!(
            out,
            "<div class=\"row\"><span>{}</span>{bar}<b>{:.1}%</b></div>",
            task.name, task.score
        )?;
    }
    let Some(costliest) = standard.gaps.first() else {
        return writeln!(out, "<p>Nothing is missing.</p>\n</section>");
    };
    writeln!(
        out,
        "<h3>The missing elements that cost most, in points</h3>"
    )?;
    for gap in standard.gaps.iter().take(LISTED) {
        let bar = bar("cost", 100.0 * gap.points / costliest.points.max(0.1));
        writeln!(
            out,
            "<details><summary class=\"row\"><span>{}: {}</span>{bar}<b>{:.1}</b></summary>\n\
             <p><code>{}</code> is {}. It serves {}.</p>\n<ul>",
            gap.entity,
            gap.element,
            gap.points,
            gap.key,
            gap.share(),
            gap.tasks.join(", ")
        )?;
        for example in &gap.examples {
            writeln!(out, "<li dir=\"auto\">{}</li>", escape(example.to_string()))?;
        }
        writeln!(out, "</ul></details>")?;
    }
    writeln!(out, "</section>")
}

fn bar(class: &str, percent: f64) -> String {
    format!(
        "<svg class=\"{class}\" aria-hidden=\"true\"><rect width=\"100%\" height=\"100%\" class=\"track\"/>\
         <rect width=\"{percent:.1}%\" height=\"100%\"/></svg>"
    )
}
