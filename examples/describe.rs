//! Describes a novel and its translation in code, checks it, and prints it as Turtle.
//!
//! Run it with `cargo run --example describe`.

use wemi::Attribute::{Date, Dates, Language, Name, Place, Title};
use wemi::Relationship::{CreatedBy, EmbodiedIn, RealizedThrough, TranslationOf};
use wemi::{Base, Catalogue, Entity, Format, Kind, Mapping, Role, Shapes};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut catalogue = Catalogue::new();
    let kivi = Entity::new(Kind::Person, "kivi")
        .with(Name, "Kivi, Aleksis")
        .with(Dates, "1834-1872");
    let kivi = catalogue.add(kivi)?;
    let lauren =
        catalogue.add(Entity::new(Kind::Person, "lauren").with(Name, "Laurén, Per Åke"))?;

    let novel = Entity::new(Kind::Work, "seitseman-veljesta").with(Title, "Seitsemän veljestä");
    let novel = catalogue.add(novel)?;
    catalogue.relate(novel, CreatedBy, kivi)?;

    let finnish = catalogue.add(Entity::new(Kind::Expression, "original").with(Language, "fi"))?;
    let swedish =
        catalogue.add(Entity::new(Kind::Expression, "sju-broder").with(Language, "sv"))?;
    catalogue.relate(novel, RealizedThrough, finnish)?;
    catalogue.relate(novel, RealizedThrough, swedish)?;
    catalogue.relate(swedish, TranslationOf, finnish)?;
    catalogue.credit(
        swedish,
        Role::find("translator").ok_or("no such role")?,
        lauren,
    )?;

    let edition = Entity::new(Kind::Manifestation, "sju-broder-1919")
        .with(Title, "Sju bröder")
        .with(Place, "Helsingfors")
        .with(Date, "1919");
    let edition = catalogue.add(edition)?;
    catalogue.relate(swedish, EmbodiedIn, edition)?;

    let graph = catalogue.to_graph(&Mapping::new(Base::new("https://data.example.org/")?));
    eprint!("{}", Shapes::profile("model")?.validate(&graph)?);
    Ok(graph.write(Format::Turtle, std::io::stdout())?)
}
