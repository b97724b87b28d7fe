//! `[site]` in `wemi.toml`.

use crate::fixture::{Folder, assert_has, iso2709};
use crate::http::Server;

const SETTINGS: &str = r##"
[site]
logo = "logo.svg"
stylesheet = "ours.css"
colours.accent = "#7a1f2b"
footer = "Open <daily>"
links = [{ text = "Ask us", url = "mailto:desk@example.org" }]
catalogue = "https://opac.example.org/record/{id}"
covers = "https://covers.example.org/{isbn}.jpg"
language = "fi"
languages = ["fi.tsv", "sv.tsv"]
"##;

fn library() -> Folder {
    let folder = Folder::new();
    folder
        .write(
            "a.mrc",
            iso2709("001 1\n020 ## $a0306406152\n245 10 $aLea\n\n001 b&2\n245 10 $aYö"),
        )
        .write("wemi.toml", SETTINGS)
        .write("logo.svg", "<svg/>")
        .write("ours.css", "h1 { color: red }")
        .write("fi.tsv", "own name\tSuomi\nbrowse\tSelaa\n")
        .write("sv.tsv", "browse\tUtforska\n");
    folder
}

#[test]
fn a_library_has_its_own_look_links_and_language() {
    let folder = library();
    let server = Server::start(&folder, &["a.mrc"]);
    let own = [
        "lang=\"fi\"",
        "Selaa",
        "Downloads",
        "../assets/logo.svg",
        "../assets/own.css",
        "Open &lt;daily&gt;",
        "mailto:desk@example.org",
        "https://opac.example.org/record/1",
        "https://covers.example.org/9780306406157.jpg",
    ];
    let page = server.get("manifestation/1.html", &[]).is(200, &own);
    assert_has(page.header("content-security-policy"), &["img-src"]);
    let other = server.get("search.json?q=b%262", &[]).json()["works"][0]["edition"]["iri"].take();
    let other = other
        .as_str()
        .unwrap()
        .replace("http://localhost:7878/", "")
        + ".html";
    let other = server.get(&other, &[]).is(200, &["record/b%262"]);
    assert!(!other.text.contains("covers.example"));
    server
        .get("assets/own.css", &[])
        .is(200, &["color: red", "--accent: #7a1f2b"]);
    server
        .get("?lang=sv", &[])
        .is(200, &["Utforska", "Nedladdningar", "Suomi"]);
    server
        .get("browse/work/1.html", &[])
        .is(200, &["Lea", "Yö"]);
    server
        .get("assets/words.tsv?lang=en", &[])
        .is(200, &["browse\tBrowse\n", "language.eu\tBasque\n"]);

    folder.run(&["site", "a.mrc", "--out", "www"]).ends(0, &[]);
    assert_has(folder.read("www/manifestation/1.html"), &own);
    assert_eq!(folder.read("www/assets/logo.svg"), "<svg/>");
}

#[test]
fn a_slip_in_the_settings_is_named() {
    for (file, content, message) in [
        (
            "wemi.toml",
            "[site]\ncolours.acent = '#fff'",
            "did you mean \"accent\"",
        ),
        (
            "wemi.toml",
            "[site]\ncolours.accent = 'red; }'",
            "is not a colour",
        ),
        (
            "wemi.toml",
            "[site]\ncovers = 'https://example.org/{ean}'",
            "{id} or {isbn}",
        ),
        ("wemi.toml", "[site]\nlogo = 'none.png'", "none.png"),
        (
            "wemi.toml",
            "[site]\nlanguage = 'de'",
            "give one of en, sv, cs",
        ),
        ("fi.tsv", "\nbrowze\tSelaa", "line 2"),
    ] {
        let folder = library();
        folder.write(file, content);
        folder
            .run(&["site", "a.mrc", "--out", "www"])
            .ends(2, &[message]);
    }
}
