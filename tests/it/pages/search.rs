//! What a reader's search finds, and in which order.

use serde_json::{Value, json};

use super::{HTML, published};
use crate::fixture::{Folder, assert_has};
use crate::http::Server;

/// A record with its year and language in 008.
pub fn book(number: u32, year: u16, language: &str, fields: &str) -> String {
    let fixed = format!("900101s{year}####xx############000#0#{language}#d");
    format!("001 r{number}\n008 {fixed}\n{fields}\n260 ## $aOslo :$bPress {number},$c{year}\n\n")
}

fn served(records: &[String]) -> (Folder, Server) {
    let folder = published(&records.concat(), &[]);
    let server = Server::start(&folder, &["public"]);
    (folder, server)
}

fn search(server: &Server, words: &str, more: &str) -> Value {
    let words: String = form_urlencoded::byte_serialize(words.as_bytes()).collect();
    server
        .get(&format!("search.json?q={words}{more}"), &[])
        .is(200, &[])
        .json()
}

fn labels(list: &Value) -> Vec<&str> {
    let members = list.as_array().unwrap().iter();
    members.map(|it| it["label"].as_str().unwrap()).collect()
}

fn shelf() -> Vec<String> {
    let cela = "100 1# $aCela, Camilo José\n245 13 $aLa colmena";
    let books = [
        ("spa", cela),
        ("spa", cela),
        (
            "spa",
            "100 1# $aRuiz, Ana\n245 10 $aClaves de La colmena, de Cela\n520 ## $aA book by a critic.",
        ),
        (
            "eng",
            "100 1# $aBradbury, Ray\n245 14 $aThe Martian chronicles\n655 #7 $aDystopias$2lcgft",
        ),
        (
            "eng",
            "100 1# $aSmith, Jane\n245 10 $aChronicle of a village\n650 #0 $aMartians\n082 04 $a942.1",
        ),
        (
            "eng",
            "100 1# $aChristie, Agatha\n245 10 $aWhy didn't they ask Evans?\n520 ## $aA golfer finds a body.",
        ),
        (
            "eng",
            "100 1# $aO'Brien, Flann\n245 10 $aGhost stories\n505 0# $aThe lighthouse -- The attic",
        ),
        ("eng", "245 04 $aThe history of art"),
        ("eng", "245 04 $aThe art of history"),
        ("eng", "245 00 $aSpiderman returns"),
        (
            "eng",
            "100 1# $aTolkien, John Ronald Reuel\n245 14 $aThe ABC of Apollo 11 in the U. S. today",
        ),
        ("fre", "245 02 $aL'étranger"),
        ("swe", "245 00 $aHästarna på ön"),
        ("cze", "245 00 $aVálka s mloky"),
        ("jpn", "245 00 $a吾輩は猫である"),
        ("rus", "245 00 $aПреступление и наказание"),
    ];
    (1..)
        .zip(books)
        .map(|(number, (language, fields))| book(number, 1950 + number as u16, language, fields))
        .collect()
}

#[test]
fn words_find_their_work_in_any_form_and_field() {
    let (_folder, server) = served(&shelf());
    for (words, expected) in [
        (
            "cela colmena",
            &["La colmena", "Claves de La colmena, de Cela"][..],
        ),
        ("author:cela", &["La colmena"]),
        ("title:cela", &["Claves de La colmena, de Cela"]),
        ("författare:\"ray bradbury\"", &["The Martian chronicles"]),
        ("subject:martians", &["Chronicle of a village"]),
        (
            "chronicle",
            &["Chronicle of a village", "The Martian chronicles"],
        ),
        (
            "chronicles",
            &["The Martian chronicles", "Chronicle of a village"],
        ),
        ("ghost story", &["Ghost stories"]),
        ("häst", &["Hästarna på ön"]),
        ("mlokem", &["Válka s mloky"]),
        ("преступления", &["Преступление и наказание"]),
        ("why didnt they", &["Why didn't they ask Evans?"]),
        ("\"didn’t they\"", &["Why didn't they ask Evans?"]),
        ("obrien", &["Ghost stories"]),
        ("ETRANGER", &["L'étranger"]),
        ("Christie, A.", &["Why didn't they ask Evans?"]),
        ("\"art of history\"", &["The art of history"]),
        (
            "history of art",
            &["The history of art", "The art of history"],
        ),
        (
            "J.R.R. Tolkien a.b.c. u.s.",
            &["The ABC of Apollo 11 in the U. S. today"],
        ),
        ("jrr tolkien", &["The ABC of Apollo 11 in the U. S. today"]),
        ("dystopias", &["The Martian chronicles"]),
        ("golfer", &["Why didn't they ask Evans?"]),
        ("lighthouse", &["Ghost stories"]),
        ("942.1", &["Chronicle of a village"]),
        ("猫", &["吾輩は猫である"]),
        ("は猫で", &["吾輩は猫である"]),
        ("猫は", &[]),
        ("\"martian chronicle\"", &[]),
        ("zzzzzz", &[]),
        ("\" author: * ( \\", &[]),
    ] {
        let found = search(&server, words, "");
        assert_eq!(labels(&found["works"]), expected, "{words}");
        assert_eq!(found["changed"], Value::Null, "{words}");
    }
    assert_eq!(
        labels(&search(&server, "Christie, A.", "")["names"]),
        ["Christie, Agatha"]
    );
    assert_eq!(search(&server, "942", "")["names"], json!([]));
}

#[test]
fn a_search_that_fails_is_changed_and_says_so() {
    let (folder, server) = served(&shelf());
    for (words, meant, left_out, first) in [
        ("bradbry", "bradbury", "", "The Martian chronicles"),
        ("cela colemna", "cela colmena", "", "La colmena"),
        (
            "martain cronicls",
            "martian chronicles",
            "",
            "The Martian chronicles",
        ),
        (
            "author:bradbry",
            "author:bradbury",
            "",
            "The Martian chronicles",
        ),
        ("etrnager", "étranger", "", "L'étranger"),
        (
            "christie eva",
            "christie evans",
            "",
            "Why didn't they ask Evans?",
        ),
        ("spider man", "spiderman", "", "Spiderman returns"),
        (
            "apollo11",
            "apollo 11",
            "",
            "The ABC of Apollo 11 in the U. S. today",
        ),
        ("ghoststories", "ghost stories", "", "Ghost stories"),
        (
            "bradbury martian village",
            "bradbury martian",
            "village",
            "The Martian chronicles",
        ),
        (
            "bradbury paperback",
            "bradbury",
            "paperback",
            "The Martian chronicles",
        ),
        (
            "la colmena book by cela",
            "la colmena cela",
            "book by",
            "La colmena",
        ),
    ] {
        let found = search(&server, words, "");
        let left_out: Vec<&str> = left_out.split_whitespace().collect();
        assert_eq!(
            found["changed"],
            json!({ "query": meant, "left_out": left_out }),
            "{words}"
        );
        assert_eq!(found["works"][0]["label"], first, "{words}");
    }
    assert_eq!(search(&server, "bradbry", "&exact=yes")["total"], 0);
    server
        .get("search?q=bradbry", HTML)
        .is(200, &["You searched for “bradbry”", "exact=yes"]);
    folder
        .run(&["find", "public", "bradbry"])
        .ends(0, &["1 work for \"bradbury\""]);
}

#[test]
fn a_novel_is_not_ranked_by_the_other_titles_of_its_omnibus() {
    let cela = "100 1# $aCela, Camilo";
    let omnibus = format!(
        "{cela}\n245 10 $aLa colmena y Mazurca\n700 12 $aCela, Camilo.$tLa colmena\n700 12 $aCela, Camilo.$tMazurca"
    );
    let mut records = vec![
        book(1, 1990, "spa", &omnibus),
        book(
            2,
            1991,
            "spa",
            "100 1# $aRuiz, Ana\n245 10 $aCela y La colmena",
        ),
    ];
    records.extend((3..6).map(|n| book(n, 1983, "spa", &format!("{cela}\n245 10 $aMazurca"))));
    let found = search(&served(&records).1, "cela colmena", "");
    let works = labels(&found["works"]);
    assert_eq!(
        [works[0], works[works.len() - 1]],
        ["La colmena", "Mazurca"]
    );
}

#[test]
fn a_rare_spelling_is_found_and_the_common_one_offered() {
    let mut records = vec![book(99, 1990, "eng", "245 00 $aFlooods in Ohio")];
    records
        .extend((0..12).map(|n| book(n, 1990, "eng", &format!("245 00 $aFloods of {}", 1900 + n))));
    let found = search(&served(&records).1, "flooods", "");
    assert_eq!(labels(&found["works"]), ["Flooods in Ohio"]);
    assert_eq!(found["suggestion"], "floods");
}

#[test]
fn filters_hold_for_one_edition_and_a_number_names_its_edition() {
    let novel = "100 1# $aBradbury, Ray\n245 10 $aFahrenheit 451";
    let basque = "020 ## $a0306406152\n100 1# $aBradbury, Ray\n240 10 $aFahrenheit 451.$lBasque\n\
        245 10 $aFahrenheit 451\n856 40 $uhttps://example.org/451";
    let study = "100 1# $aEller, Jon\n245 10 $aAfter Fahrenheit\n650 #0 $aCensorship\n655 #7 $aEssays$2lcgft";
    let (_folder, server) = served(&[
        book(1, 1953, "eng", novel),
        book(2, 2010, "baq", basque),
        book(3, 2011, "eng", study),
    ]);
    let (novel, study) = ("Fahrenheit 451", "After Fahrenheit");
    for (more, expected) in [
        ("&language=eu&date=2010", &[novel][..]),
        ("&language=eu&date=1950", &[]),
        ("&language=Basque&online=yes", &[novel]),
        ("&language=en&online=yes", &[]),
        ("&author=Eller,+Jon", &[study]),
        ("&subject=censorship&genre=Essays", &[study]),
        ("&subject=None", &[]),
        ("&sort=date", &[study, novel]),
        ("&sort=oldest", &[novel, study]),
        ("&sort=title", &[study, novel]),
    ] {
        assert_eq!(
            labels(&search(&server, "fahrenheit", more)["works"]),
            expected,
            "{more}"
        );
    }
    assert_eq!(labels(&search(&server, "", "&date=1950")["works"]), [novel]);
    let dates = &search(&server, "fahrenheit", "&language=eu")["facets"][2];
    assert_eq!(labels(&dates["values"]), ["2010–2019"]);
    for (number, record) in [("ISBN 978-0-306-40615-7", "r2"), ("r1", "r1")] {
        assert_eq!(
            search(&server, number, "")["works"][0]["edition"]["record_id"],
            record
        );
    }
    let suggested = server.get("suggest?q=bradbury+fah", &[]).json();
    assert_eq!(labels(&suggested["suggestions"]), [novel]);
}

#[test]
fn a_damaged_or_missing_index_gives_a_warning_and_the_same_answer() {
    let folder = published(&shelf().concat(), &[]);
    let find = || folder.run(&["find", "public", "cela", "colmena"]);
    let whole = find().ends(0, &["2 works"]);
    assert!(!whole.err.contains("warning"), "{}", whole.err);
    let manifest: Value = serde_json::from_str(&folder.read("public/manifest.json")).unwrap();
    let index = folder
        .path("public")
        .join(manifest["index"].as_str().unwrap());
    let seal = std::fs::read_to_string(index.join("index.json")).unwrap();
    assert_has(&seal, &["lexicon", ".term", ".idx"]);
    let seal: Value = serde_json::from_str(&seal).unwrap();
    let names = seal["files"]
        .as_object()
        .unwrap()
        .keys()
        .map(String::as_str);
    for name in names.chain(["index.json"]) {
        let content = std::fs::read(index.join(name)).unwrap();
        std::fs::write(index.join(name), [b"x", &content[..]].concat()).unwrap();
        assert_eq!(find().ends(0, &["made in memory", name]).out, whole.out);
        std::fs::write(index.join(name), content).unwrap();
    }
    std::fs::remove_dir_all(index).unwrap();
    assert_eq!(find().ends(0, &["made in memory"]).out, whole.out);
}
