//! Converts files, publishes them as a release, and asks it which works have the most editions.
//!
//! Run it with `cargo run --example publish -- examples/catalogue public`.

use wemi::{Answer, Converter, Mapping, Release, Shapes};

const MOST_EDITIONS: &str = "
    SELECT ?title (COUNT(DISTINCT ?manifestation) AS ?editions) {
        ?work frbrer:P2001/frbrer:P2003 ?manifestation ; rdfs:label ?title
    }
    GROUP BY ?work ?title ORDER BY DESC(?editions) ?title LIMIT 5";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [source, folder] = &arguments[..] else {
        return Err("usage: publish SOURCE DIR".into());
    };

    let mut converter = Converter::new(Mapping::default());
    converter.add_path(source)?;
    let conversion = converter.finish();
    eprint!("{}", conversion.diagnostics);
    if conversion.diagnostics.errors() > 0 {
        return Err("part of the source could not be read".into());
    }

    let report = Shapes::profile("model")?.validate(&conversion.graph)?;
    eprint!("{report}");
    let release = Release::publish(folder, &conversion.graph, &report)?;

    if let Answer::Solutions(rows) = release.store()?.query(MOST_EDITIONS)? {
        for row in rows {
            let row = row?;
            println!(
                "{:>3}  {}",
                row.text("editions").unwrap_or("0"),
                row.text("title").unwrap_or("")
            );
        }
    }
    Ok(())
}
