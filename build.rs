//! Turns `ontology/elements.tsv` into the enums and the table of `src/model/element.rs`.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TABLE: &str = "ontology/elements.tsv";

struct Row<'a> {
    term: &'a str,
    category: &'a str,
    key: &'a str,
    name: &'a str,
    domain: &'a str,
    range: &'a str,
    inverse: &'a str,
    written: &'a str,
    parent: &'a str,
    section: &'a str,
    labels: [&'a str; 3],
}

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed={TABLE}");
    let text = fs::read_to_string(TABLE)?;
    let rows = text.lines().skip(1).map(row).collect::<Result<Vec<_>>>()?;

    let mut code = String::new();
    key_enum(&mut code, &rows, "class", "Kind")?;
    key_enum(&mut code, &rows, "attribute", "Attribute")?;
    key_enum(&mut code, &rows, "relationship", "Relationship")?;
    table(&mut code, &rows)?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("elements.rs"), code)?;
    Ok(())
}

fn row(line: &str) -> Result<Row<'_>> {
    let mut cells = line.split('\t');
    let mut cell = || {
        cells
            .next()
            .ok_or_else(|| format!("{TABLE}: too few cells in `{line}`"))
    };
    Ok(Row {
        term: cell()?,
        category: cell()?,
        key: cell()?,
        name: cell()?,
        domain: cell()?,
        range: cell()?,
        inverse: cell()?,
        written: cell()?,
        parent: cell()?,
        section: cell()?,
        labels: [cell()?, cell()?, cell()?],
    })
}

/// Writes an enum with one variant for each distinct key of a category.
fn key_enum(code: &mut String, rows: &[Row], category: &str, name: &str) -> Result<()> {
    let mut keys: Vec<(&str, Vec<usize>)> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        if row.category != category || row.key.is_empty() {
            continue;
        }
        match keys.iter_mut().find(|(key, _)| *key == row.key) {
            Some((_, indexes)) => indexes.push(index),
            None => keys.push((row.key, vec![index])),
        }
    }

    let summary = match category {
        "class" => "One of the 16 entities of FRBR and FRAD.",
        "attribute" => "A characteristic of an entity. Its IRI depends on the entity's [`Kind`].",
        _ => "A link between two entities. Its IRI depends on the [`Kind`] at each end.",
    };
    writeln!(code, "keys! {{\n/// {summary}\n{name}:")?;
    for (key, indexes) in &keys {
        for row in indexes.iter().map(|&index| &rows[index]) {
            let source = format!("{} {}", row.term, row.section);
            writeln!(code, "/// - {} (`{}`)", row.labels[0], source.trim())?;
        }
        writeln!(code, "{} = {key:?} {indexes:?},", camel_case(key))?;
    }
    Ok(writeln!(code, "}}")?)
}

fn table(code: &mut String, rows: &[Row]) -> Result<()> {
    let classes = |names: &str| -> Result<u32> {
        names.split_whitespace().try_fold(0, |set, name| {
            let index = rows
                .iter()
                .position(|row| row.category == "class" && row.name == name);
            let bit = index.and_then(|index| 1u32.checked_shl(index.try_into().ok()?));
            Ok(
                set | bit
                    .ok_or_else(|| format!("{TABLE}: `{name}` is not among the first rows"))?,
            )
        })
    };
    writeln!(code, "pub(crate) static ELEMENTS: &[Element] = &[")?;
    for (index, row) in rows.iter().enumerate() {
        let key = camel_case(row.key);
        let category = match row.category {
            "class" => format!("Class {{ parent: Classes({}) }}", classes(row.parent)?),
            "attribute" => {
                let value = camel_case(row.range);
                format!("Attribute {{ attribute: Attribute::{key}, value: ValueType::{value} }}")
            }
            "relationship" => {
                let inverse = rows.iter().position(|other| other.term == row.inverse);
                format!(
                    "Relationship {{ relationship: Relationship::{key}, range: Classes({}), \
                     inverse: {inverse:?}, written: {} }}",
                    classes(row.range)?,
                    row.written == "yes",
                )
            }
            other => return Err(format!("{TABLE}: unknown category `{other}`").into()),
        };
        writeln!(
            code,
            "Element {{ index: {index}, term: {:?}, key: {:?}, name: {:?}, section: {:?}, \
             labels: {:?}, domain: Classes({}), category: Category::{category} }},",
            row.term,
            row.key,
            row.name,
            row.section,
            row.labels,
            classes(row.domain)?,
        )?;
    }
    Ok(writeln!(code, "];")?)
}

fn camel_case(key: &str) -> String {
    key.split('_')
        .flat_map(|word| {
            let mut letters = word.chars();
            letters
                .next()
                .map(|first| first.to_ascii_uppercase())
                .into_iter()
                .chain(letters)
        })
        .collect()
}
