//! The pages of works, authors, subjects and series, and an entity's nested JSON-LD.

use serde_json::Value;

use super::published;
use super::search::book;
use crate::fixture::{assert_has, graph, values};
use crate::http::Server;

/// The path of the page of the first work or name that a search finds.
fn page_of(server: &Server, list: &str, words: &str) -> String {
    let found = server.get(&format!("search.json?q={words}"), &[]).json();
    let iri = found[list][0]["iri"].as_str().unwrap();
    iri.replace("http://localhost:7878/", "") + ".html"
}

/// What a page shows above its diagram.
fn body(server: &Server, path: &str) -> String {
    let page = server.get(path, &[]).is(200, &[]).text;
    let main = page.split("<main").nth(1).unwrap();
    main.split("class=\"diagram\"").next().unwrap().into()
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        rest = rest
            .split_once(part)
            .unwrap_or_else(|| panic!("{part:?} is out of order in:\n{text}"))
            .1;
    }
}

fn bradbury() -> String {
    let author = "100 1# $aBradbury, Ray";
    let translation = |number, code: &str, name: &str| {
        let fields = format!(
            "041 1# $a{code}$heng\n{author}\n240 10 $aFahrenheit 451.$l{name}\n245 10 $aFahrenheit 451"
        );
        book(number, 1940 + number as u16, code, &fields)
    };
    let original = format!(
        "082 04 $a813.54\n{author},$eauthor\n245 10 $aFahrenheit 451\n520 ## $aA fireman defies censorship.\n520 ## $aThe pages of this printing turn white when warmed.\n\
         650 #0 $aCensorship\n650 #7 $aCensorship$2fast\n655 #7 $aDystopias$2lcgft\n856 40 $uhttps://archive.org/details/f451"
    );
    let mut records = vec![
        book(1, 1983, "eng", &original),
        translation(2, "swe", "Swedish"),
        book(
            3,
            1957,
            "eng",
            &format!("{author}\n245 10 $aDandelion wine"),
        ),
        book(
            4,
            1999,
            "eng",
            "245 00 $aOn Ray\n600 10 $aBradbury, Ray\n650 #0 $aCensorship$zOhio",
        ),
        book(
            5,
            1998,
            "eng",
            "245 00 $aTales\n700 1# $aBradbury, Ray,$eeditor",
        ),
    ];
    records.extend((10..19).map(|number| translation(number, "baq", "Basque")));
    records.concat()
}

#[test]
fn a_work_opens_with_what_it_is_and_then_the_original_and_the_readers_language() {
    let server = Server::start(&published(&bradbury(), &[]), &["public"]);
    let path = page_of(&server, "works", "fahrenheit");
    let page = body(&server, &path);
    let opening = [
        "Bradbury, Ray",
        "1942",
        "11 editions",
        "A fireman defies censorship.",
        "Online at Internet Archive",
    ];
    assert_in_order(&page, &opening);
    assert_in_order(
        &page,
        &[
            "Dystopias",
            "Censorship",
            "<b>English",
            "<b>Basque",
            "<b>Swedish",
            "Class numbers",
            "813.54",
        ],
    );
    assert_eq!(page.matches(">Censorship<").count(), 1);
    assert_eq!(page.matches("<details class=\"shelf\" open").count(), 1);

    let swedish = body(&server, &format!("{path}?lang=sv"));
    assert_in_order(
        &swedish,
        &[
            "<b>Engelska",
            "Originalspråk",
            "<b>Svenska",
            "<b>Baskiska",
            "9 utgåvor",
        ],
    );
    let filtered = body(&server, &format!("{path}?language=sv"));
    assert!(filtered.contains("<b>Swedish") && !filtered.contains("<b>Basque"));
    assert_has(
        body(&server, &format!("{path}?language=sv&online=yes")),
        &["No edition fits"],
    );
}

#[test]
fn an_author_has_each_work_once_with_the_most_published_first() {
    for flags in [&[][..], &["--inverses"]] {
        let server = Server::start(&published(&bradbury(), flags), &["public"]);
        let page = body(&server, &page_of(&server, "names", "bradbury"));
        let (lists, timeline) = page.split_once("Timeline").unwrap();
        assert_in_order(
            lists,
            &[
                "Fahrenheit 451",
                "11 editions",
                "Dandelion wine",
                "As editor",
                "Tales",
                "Works about",
                "On Ray",
            ],
        );
        for title in ["Fahrenheit 451", "Dandelion wine", "Tales", "On Ray"] {
            assert_eq!(lists.matches(title).count(), 1, "{title} in {lists}");
        }
        assert_in_order(
            timeline,
            &["1940", "Fahrenheit 451", "1955", "Dandelion wine"],
        );

        let subject = body(&server, &page_of(&server, "names", "censorship+ohio"));
        assert_in_order(
            &subject,
            &[
                "Broader terms",
                "Censorship",
                "Works on this subject",
                "On Ray",
            ],
        );
        server.get("", &[]).is(
            200,
            &["Fahrenheit 451", "12 editions", "search?language=eu"],
        );
    }
}

#[test]
fn a_series_has_its_parts_in_the_order_of_their_numbers() {
    let parts = [("Alpha", "no. 10"), ("Beta", "v. 9"), ("Gamma", "2")];
    let part = |(number, (title, place))| {
        book(
            number,
            1990,
            "eng",
            &format!("245 00 $a{title}\n830 #0 $aCircular ;$v{place}"),
        )
    };
    let records: String = (1..).zip(parts).map(part).collect();
    let server = Server::start(&published(&records, &[]), &["public"]);
    let page = body(&server, &page_of(&server, "works", "circular"));
    assert_in_order(
        &page,
        &[
            "Series", "Parts", "Gamma", "v. 9", "Beta", "no. 10", "Alpha",
        ],
    );
}

#[test]
fn a_browse_list_is_in_the_order_of_the_readers_alphabet() {
    let titles = [
        "Ärlig", "Chata", "The dog", "Hrad", "Zebra", "Part 10", "Part 9",
    ];
    let record = |(number, title)| book(number, 1990, "eng", &format!("245 00 $a{title}"));
    let records: String = (1..).zip(titles).map(record).collect();
    let server = Server::start(&published(&records, &[]), &["public"]);
    let list = |language| body(&server, &format!("browse/work/1.html?lang={language}"));
    assert_in_order(
        &list("en"),
        &[
            "#n1\">A<", "<span>B<", "#n3\">D<", "Ärlig", "Chata", "The dog", "Part 9", "Part 10",
        ],
    );
    assert_in_order(
        &list("sv"),
        &["<span>A<", "#n7\">Ä<", "Chata", "Zebra", "Ärlig"],
    );
    assert_in_order(
        &list("cs"),
        &["<span>C<", "#n4\">Ch<", "The dog", "Hrad", "Chata"],
    );
}

#[test]
fn nested_json_ld_has_the_entity_at_its_root_and_every_triple_of_the_flat_form() {
    let server = Server::start(&published(&bradbury(), &[]), &["public"]);
    let edition = server.get("manifestation/r1.json", &[]).json();
    assert_eq!(edition["id"], "http://localhost:7878/manifestation/r1");
    let work = &edition["embodiment_of"][0]["realization_of"][0];
    assert_eq!(work["created_by_person"][0]["label"], "Bradbury, Ray");
    assert_has(
        server.get("manifestation/r1.jsonld", &[]).text,
        &["@graph", "Bradbury, Ray"],
    );

    let author = page_of(&server, "names", "bradbury").replace(".html", "");
    let framed = "application/ld+json;profile=\"http://www.w3.org/ns/json-ld#framed\"";
    let location = server
        .get(&author, &[("accept", framed)])
        .header("location");
    assert_eq!(location, format!("../{author}.json"));
    let person: Value = server.get(&format!("{author}.json"), &[]).json();
    assert_eq!(
        person["@reverse"]["created_by_person"][0]["label"],
        "Dandelion wine"
    );

    let work = page_of(&server, "works", "fahrenheit").replace(".html", "");
    for path in [&author, &work, "manifestation/r1"] {
        let nested = graph("a.jsonld", server.get(&format!("{path}.json"), &[]).text);
        let flat = graph("a.nt", server.get(&format!("{path}.nt"), &[]).text);
        for triple in flat.triples() {
            assert!(nested.triples().any(|it| it == triple), "{triple}");
        }
        if path == work {
            assert_eq!(values(&nested, "dcterms:issued").len(), 11);
        }
    }
}
