//! CSV, TSV and XLSX.

use wemi::{Format, Kind};

use crate::fixture::{Folder, assert_has, convert, graph, select, values, written};

const BOOKS: &str = "Title,Author,Year,ISBN\nSju bröder,\"Kivi, Aleksis\",1919,0306406152\nLea,Aleksis Kivi,1869,\n";

#[test]
fn a_table_is_the_same_however_it_was_saved() {
    let semicolons = BOOKS
        .replace(',', ";")
        .replace("\"Kivi; Aleksis\"", "Kivi, Aleksis");
    let utf16: Vec<u8> = format!("\u{FEFF}{}", semicolons.replace(';', "\t"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let variants = [
        semicolons.clone().into_bytes(),
        format!("sep=;\n{semicolons}").into(),
        format!("Our books, 2020\n\n{BOOKS}\n,,,\nTitle,Author,Year,ISBN\n").into(),
        BOOKS.replace('\n', "\r").into(),
        BOOKS
            .replace("0306406152", "306406152")
            .replace("1919", "\"1,919\"")
            .replace("1869", "1869.0")
            .into(),
        BOOKS
            .replace("Title,Author,Year", "Název,Autor,Rok vydání")
            .into(),
        BOOKS.chars().map(|c| c as u8).collect(),
        utf16,
        BOOKS
            .replace('ö', "o\u{308}")
            .replace("Sju ", "Sju\u{A0}")
            .into(),
        BOOKS
            .replace("1919", "1.919E+03")
            .replace("1869", "１８６９")
            .into(),
        format!("```csv\n{BOOKS}```\n").into(),
        format!("{BOOKS}Total,,3788,\n").into(),
    ];
    let expected = graph("a.csv", BOOKS);
    assert_eq!(
        (
            expected.count(Kind::Manifestation),
            expected.count(Kind::Person)
        ),
        (2, 1)
    );
    for bytes in variants {
        assert_eq!(
            written(&graph("export", &bytes), Format::NTriples),
            written(&expected, Format::NTriples),
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn a_workbook_keeps_its_numbers_and_dates() {
    let conversion = convert("books", include_bytes!("../data/books.xlsx"));
    assert_eq!(
        values(&conversion.graph, "frbrer:P3020"),
        ["1984", "Seitsemän veljestä"]
    );
    assert_eq!(
        values(&conversion.graph, "schema:isbn"),
        ["0306406152", "9780306406157"]
    );
    assert_eq!(
        values(&conversion.graph, "dcterms:issued"),
        ["1870", "1949"]
    );
    assert_has(
        conversion.diagnostics,
        &["not used: Hankittu", "sheet Muistiinpanot"],
    );
}

#[test]
fn a_rounded_isbn_is_not_published() {
    for cell in ["9.78951E+12", "\"9,78951E+12\"", "9789510000000"] {
        let conversion = convert("a.csv", format!("Title,ISBN\nLea,{cell}"));
        assert_has(&conversion.diagnostics, &["rounded", "a.csv:2, ISBN"]);
        assert!(values(&conversion.graph, "frbrer:P3028").is_empty());
    }
}

#[test]
fn a_count_of_days_and_a_stray_byte_are_named() {
    let conversion = convert(
        "a.csv",
        ["Title,Year\nÅäö,18057\n".as_bytes(), b"L\xFFa,1869"].concat(),
    );
    assert_has(
        &conversion.diagnostics,
        &["count of days", "some bytes are not UTF-8", "a.csv:3"],
    );
    assert_eq!(
        values(&conversion.graph, "frbrer:P3020|frbrer:P3055"),
        ["1869", "L\u{FFFD}a", "Åäö"]
    );
}

#[test]
fn exports_are_recognized_and_their_private_columns_withheld() {
    let graph = graph(
        "a.csv",
        "Book Id,Title,Author,Author l-f,ISBN,Private Notes,Privata anteckningar\n\
         9,\"The Dispossessed (Hainish Cycle, #6)\",Ursula K. Le Guin,\"Le Guin, Ursula K.\",\"=\"\"0306406152\"\"\",lent,lent",
    );
    assert_eq!(
        select(
            &graph,
            "manifestation:goodreads_9 frbrer:P3020|frbrer:P3022|schema:isbn ?v"
        ),
        ["0306406152", "Hainish Cycle ; 6", "The Dispossessed"]
    );
    assert_eq!(values(&graph, "frbrer:P3039"), ["Le Guin, Ursula K."]);
    assert!(!written(&graph, Format::NTriples).contains("lent"));
}

#[test]
fn a_misaligned_row_or_open_quotation_is_an_error_and_no_guess() {
    let conversion = convert(
        "a.csv",
        "Title,Year\nLea,1869\nGuns, germs,1997\n\"Open,1900\nLast,1901\n",
    );
    assert_eq!(values(&conversion.graph, "frbrer:P3020"), ["Lea"]);
    assert_has(
        &conversion.diagnostics,
        &[
            "more cells than the header",
            "a.csv:3",
            "never closed",
            "a.csv:4",
        ],
    );
}

#[test]
fn other_headers_are_named_in_the_settings() {
    let folder = Folder::new();
    folder
        .write("a.csv", "Bok,Skick\nLea,Sliten\n")
        .run(&["convert", "a.csv"])
        .ends(2, &["no column of titles", "[columns]"]);
    let run = folder
        .write(
            "wemi.toml",
            "[columns]\nBok = 'title'\nSkick = 'item.condition'",
        )
        .run(&["convert", "a.csv"]);
    assert_eq!(
        values(&graph("a.ttl", run.out), "frbrer:P3020|frbrer:P3035"),
        ["Lea", "Sliten"]
    );
}

#[test]
fn names_stay_whole_and_keep_their_roles() {
    for (cell, expected) in [
        (
            "García Márquez, Gabriel José",
            &["García Márquez, Gabriel José"][..],
        ),
        ("Gabriel García Márquez", &["García Márquez, Gabriel"]),
        (
            "Neil Gaiman, Terry Pratchett",
            &["Gaiman, Neil", "Pratchett, Terry"],
        ),
        (
            "Vaughan Williams, Ralph Ole; Ek, Bo",
            &["Ek, Bo", "Vaughan Williams, Ralph Ole"],
        ),
        (
            "Food and Agriculture Organization",
            &["Food and Agriculture Organization"],
        ),
        ("Statistisches Bundesamt", &["Statistisches Bundesamt"]),
        ("Service, Robert", &["Service, Robert"]),
        ("Bo Ek, Eva Lind (Übersetzer)", &["Ek, Bo"]),
        ("Lind, Eva, editor", &[]),
        ("Various Artists", &[]),
        ("VV.AA.", &[]),
        ("?", &[]),
        ("HUGO Victor", &["HUGO, Victor"]),
        ("Lind, E., Ek, B. A.", &["Ek, B. A.", "Lind, E."]),
        ("Lind E, van Ek BA", &["Lind, E.", "van Ek, B.A."]),
        ("Lind E., Ek B.-A.", &["Ek, B.-A.", "Lind, E."]),
        ("Malcolm X", &["X, Malcolm"]),
        ("Eva Lind und Bo Ek", &["Ek, Bo", "Lind, Eva"]),
        ("Eva Lind / Bo Ek", &["Ek, Bo", "Lind, Eva"]),
        ("Martin Luther King, Jr.", &["King, Martin Luther, Jr."]),
        ("King, Martin Luther, Jr.", &["King, Martin Luther, Jr."]),
        ("Eva Lind, PhD", &["Lind, Eva"]),
        ("Homer, translated by Eva Lind", &["Homer"]),
        ("ed. by Eva Lind and Bo Ek", &[]),
        ("Lind, E.; Ek, B. (Hrsg.)", &[]),
        ("Statistics Canada", &["Statistics Canada"]),
        ("Marsh & Holt", &["Marsh & Holt"]),
        ("Anna and Bo Ek", &["Ek, Anna", "Ek, Bo"]),
        ("Anna und Bo Ek", &["Ek, Anna", "Ek, Bo"]),
        ("Marie et Pierre Roy", &["Roy, Marie", "Roy, Pierre"]),
        ("Ana Ruiz y Pedro Gil", &["Gil, Pedro", "Ruiz, Ana"]),
        ("José Ortega y Gasset", &["Ortega y Gasset, José"]),
        ("by Eva Lind with Bo Ek", &["Ek, Bo", "Lind, Eva"]),
        ("Lind, Eva u.a.", &["Lind, Eva"]),
        ("Prof. Eva Lind", &["Lind, Eva"]),
        (
            "Roy, Luc (1900-1944). Auteur du texte",
            &["Roy, Luc, 1900-1944"],
        ),
        ("The Harbour Singers", &["The Harbour Singers"]),
        ("Hrsg.: Eva Lind", &[]),
        ("Eva Lind - Translator", &[]),
        ("Lind, Eva (Foreword by)", &[]),
        ("Ek, Bo & Anna", &["Ek, Anna", "Ek, Bo"]),
        ("Homer and Bo Ek", &["Ek, Bo", "Homer"]),
        ("von Eva Lind", &["Lind, Eva"]),
        ("Pope Clement", &["Pope Clement"]),
        ("Liu Xiang", &["Liu, Xiang"]),
        ("Farmer's Weekly", &["Farmer's Weekly"]),
        ("Die Zeitgenossen", &["Die Zeitgenossen"]),
        ("Ek, Bo [Regie]", &[]),
    ] {
        let graph = crate::fixture::graph(
            "a.csv",
            format!("Title,Author,Year\nTides,\"{cell}\",1990\n"),
        );
        assert_eq!(
            crate::fixture::values(&graph, "relators:aut/rdfs:label"),
            expected,
            "{cell}"
        );
    }
}

#[test]
fn a_cell_may_name_several_places() {
    let graph = graph("a.csv", "Title,Author,Place\nTides,Bo Ek,Lund ; Turku\n");
    assert_eq!(values(&graph, "frbrer:P3057"), ["Lund", "Turku"]);
}

#[test]
fn rows_that_differ_only_by_copy_are_items_in_any_order() {
    let rows = [
        "Tides,1990,2,East",
        "Tides,1990,1,Main",
        "Tides,1991,3,Main",
    ];
    let convert = |rows: &[&str]| {
        crate::fixture::graph(
            "a.csv",
            format!("Title,Year,Barcode,Location\n{}\n", rows.join("\n")),
        )
    };
    let graph = convert(&rows);
    assert_eq!(graph.count(wemi::Kind::Manifestation), 2);
    let copies = r#"?i frbrer:P3031 ?b ; frad:P3047 ?l BIND(CONCAT(?b, ?l) AS ?v)"#;
    assert_eq!(
        crate::fixture::select(&graph, copies),
        ["1Main", "2East", "3Main"]
    );
    assert!(
        graph
            .triples()
            .eq(convert(&[rows[2], rows[1], rows[0]]).triples())
    );
}

#[test]
fn a_table_that_was_converted_to_utf8_twice_is_mended() {
    let conversion = convert("books.csv", BOOKS.replace('ö', "Ã¶"));
    assert_eq!(
        values(&conversion.graph, "frbrer:P3020"),
        ["Lea", "Sju bröder"]
    );
    assert_has(
        &conversion.diagnostics,
        &["file was converted to UTF-8 twice"],
    );
}

#[test]
fn columns_tell_volumes_readings_and_copies_apart() {
    for (table, kind, expected) in [
        (
            "Title,Author,Volume\nTides,Eva Lind,1\nTides,Eva Lind,2\n",
            wemi::Kind::Work,
            2,
        ),
        (
            "Titel,Verfasser,Band\nEbbe,Eva Lind,1\nEbbe,Eva Lind,2\n",
            wemi::Kind::Work,
            2,
        ),
        (
            "Title,Author,Narrator\nTides,Eva Lind,Bo Ek\nTides,Eva Lind,Jan Alm\n",
            wemi::Kind::Expression,
            2,
        ),
        (
            "Title,Author,Binding\nTides,Eva Lind,Audio CD\nTides,Eva Lind,Paperback\n",
            wemi::Kind::Expression,
            2,
        ),
        (
            "Title,Author,Copy number\nTides,Eva Lind,1\nTides,Eva Lind,2\n",
            wemi::Kind::Item,
            2,
        ),
        (
            "Title,Author,Accession no.\nTides,Eva Lind,A7\nTides,Eva Lind,A8\n",
            wemi::Kind::Item,
            2,
        ),
    ] {
        let graph = crate::fixture::graph("a.csv", table);
        assert_eq!(graph.count(kind), expected, "{table}");
    }
}

#[test]
fn headers_are_known_in_the_common_cataloguing_languages() {
    for headers in [
        "Título,Traductor,Editorial",
        "Titolo,Traduttore,Editore",
        "Titel,Vertaler,Uitgever",
        "Tytuł,Tłumacz,Wydawca",
    ] {
        let graph = graph("a.csv", format!("{headers}\nTides,Bo Ek,Faber\n"));
        assert_eq!(values(&graph, "relators:trl/rdfs:label"), ["Ek, Bo"]);
        assert_eq!(values(&graph, "frbrer:P3056"), ["Faber"]);
    }
}

#[test]
fn an_author_that_is_also_the_publisher_is_a_body_unless_it_has_a_forename() {
    let graph = graph(
        "a.csv",
        "Title,Author,Publisher\nOslo,Rough Trails,Rough Trails Ltd\nLea,Eva Lind,Eva Lind",
    );
    assert_eq!(
        values(&graph, "relators:aut/rdfs:label"),
        ["Lind, Eva", "Rough Trails"]
    );
}

#[test]
fn a_format_says_what_a_row_describes() {
    for (format, form, works) in [
        ("Paperback", "text", 1),
        ("Book with DVD", "text", 1),
        ("Hörbuch", "spoken word", 1),
        ("Blu-ray", "two-dimensional moving image", 2),
        ("Vinyl", "performed music", 1),
        ("Noten", "notated music", 1),
    ] {
        let rows = format!("Title,Author,Medium\nLea,Bo Ek,{format}\n");
        assert_eq!(values(&graph("a.csv", &rows), "frbrer:P3009"), [form]);
        let both = graph("a.csv", rows + "Lea,Bo Ek,Hardcover");
        assert_eq!(both.count(wemi::Kind::Work), works, "{format}");
    }
    let film = graph(
        "a.csv",
        "Title,Director,Performer,Format\nLea,Bo Ek,Eva Lind,DVD",
    );
    assert_eq!(values(&film, "relators:drt/rdfs:label"), ["Ek, Bo"]);
    assert_eq!(values(&film, "relators:prf/rdfs:label"), ["Lind, Eva"]);
}

#[test]
fn a_volume_beside_a_series_is_its_number_there() {
    let graph = graph(
        "a.csv",
        "Titel,Autor,Reihe,Band\nLea,Bo Ek,Insel-Bücherei,12\nLea,Bo Ek,,",
    );
    assert_eq!(values(&graph, "frbrer:P3022"), ["Insel-Bücherei ; 12"]);
    assert_eq!(values(&graph, "frbrer:P3001"), ["Insel-Bücherei", "Lea"]);
}
