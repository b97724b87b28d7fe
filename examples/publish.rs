//! Converts files, publishes them as a release, and asks it which works have the most editions.
//!
//! Run it with `cargo run --example publish -- examples/catalogue public`.

use wemi::{Answer, Build, Converter, Mapping};

const MOST_EDITIONS: &str = "
    SELECT ?title (COUNT(DISTINCT ?manifestation) AS ?editions) {
        ?work wemi:realized_through/wemi:embodied_in ?manifestation ; rdfs:label ?title
    }
    GROUP BY ?work ?title ORDER BY DESC(?editions) ?title LIMIT 5";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [source, folder] = &arguments[..] else {
        return Err("usage: publish SOURCE DIR".into());
    };

    let mut converter = Converter::new(Mapping::default());
    converter.add_path(source)?;
    // Run again, it keeps every IRI, and refuses an export that looks cut short.
    let built = Build::new(folder).run(converter)?;
    eprint!("{}{}", built.conversion.diagnostics, built.report);

    if let Answer::Solutions(rows) = built.release.graph()?.query(MOST_EDITIONS)? {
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
