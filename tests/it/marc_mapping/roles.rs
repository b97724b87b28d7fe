//! Who gets which role, and at which level.

use wemi::Kind;

use super::NONE;
use crate::fixture::{marc, select, values};

/// Each precise role as "surname:code", for a statement and its added entries.
#[track_caller]
fn check(kind: &str, field: &str, names: &[&str], expected: &[&str]) {
    let entries: String = names
        .iter()
        .map(|name| format!("\n700 1# $a{name}"))
        .collect();
    let graph = marc(&format!(
        "LDR {kind}\n100 1# $aRoth, Joseph\n{field}{entries}"
    ));
    let found = select(
        &graph,
        r#"?s ?p ?a . ?a frbrer:P3039 ?n FILTER(STRSTARTS(STR(?p), STR(relators:)))
           BIND(CONCAT(?n, ":", STRAFTER(STR(?p), "relators/")) AS ?v)"#,
    );
    assert_eq!(found, expected, "{field}");
}

#[test]
fn a_translator_is_known_in_the_common_languages() {
    for words in [
        "translated from the Old Norse by",
        "aus dem Schwedischen von",
        "ins Deutsche übertragen von",
        "traduit de l'allemand par",
        "versión española de",
        "traduzione di",
        "vertaald door",
        "till svenska av",
        "på dansk ved",
        "suomentanut",
        "z němčiny přeložila",
        "przełożyła",
    ] {
        check(
            "nam",
            &format!("245 10 $aHiob /$cJoseph Roth ; {words} Eva Lind."),
            &["Lind, Eva"],
            &["Lind, Eva:trl"],
        );
    }
    check(
        "nam",
        "245 10 $aИов /$cЙ. Рот ; перевод Н. Любимова.",
        &["Любимов, Николай"],
        &["Любимов, Николай:trl"],
    );
}

#[test]
fn a_function_reaches_only_the_names_that_it_governs() {
    let both = ["Ek, Bo", "Lind, Eva"];
    for (statement, expected) in [
        (
            "translated by Eva Lind and Bo Ek",
            &["Ek, Bo:trl", "Lind, Eva:trl"][..],
        ),
        (
            "translated by Eva Lind, with a life of the author by Bo Ek",
            &["Lind, Eva:trl"],
        ),
        (
            "übersetzt von Eva Lind. Mit einem Nachwort von Bo Ek",
            &["Ek, Bo:aft", "Lind, Eva:trl"],
        ),
        (
            "edited and translated by Eva Lind",
            &["Lind, Eva:edt", "Lind, Eva:trl"],
        ),
        (
            "Eva Lind and Bo Ek, editors",
            &["Ek, Bo:edt", "Lind, Eva:edt"],
        ),
        (
            "Eva Lind, editor, Bo Ek, illustrator",
            &["Ek, Bo:ill", "Lind, Eva:edt"],
        ),
        ("Eva Lind. Illustré par Bo Ek", &["Ek, Bo:ill"]),
        ("Eva Lind, with illustrations", &[]),
    ] {
        check(
            "nam",
            &format!("245 10 $aHiob /$c{statement}."),
            &both,
            expected,
        );
    }
    let statement = "245 10 $aHiob /$cby Bo Lind ; translated by Eva Lind.";
    check(
        "nam",
        statement,
        &["Lind, Bo", "Lind, Eva"],
        &["Lind, Eva:trl"],
    );
}

#[test]
fn performers_and_readers_come_from_notes() {
    let names = ["Ek, Bo", "Lind, Eva"];
    check(
        "njm",
        "245 10 $aLieder\n511 0# $aEva Lind, Sopran ; Bo Ek, Dirigent.",
        &names,
        &["Ek, Bo:cnd", "Lind, Eva:prf"],
    );
    check(
        "njm",
        "245 10 $aBlues\n500 ## $aEva Lind, piano.\n500 ## $aNotes by Bo Ek.",
        &names,
        &["Lind, Eva:prf"],
    );
    check(
        "nim",
        "245 10 $aHiob\n511 0# $aGelesen von Eva Lind.",
        &names,
        &["Lind, Eva:nrt"],
    );
    check(
        "ngm",
        "245 10 $aHiob\n511 1# $aBo Ek, Lind Smith.",
        &names,
        &["Ek, Bo:prf"],
    );
}

#[test]
fn unimarc_performances_are_expressions_of_their_own() {
    let record = |id, name| {
        format!(
            "LDR njm\n001 {id}\n100 ## $a19970701d1960    m  y0frey50      ba
             200 1# $aBoléro$fMaurice Ravel$gCharles {name}, dir.
             700 #1 $aRavel$bMaurice$4230\n702 #1 $a{name}$bCharles\n\n"
        )
    };
    let graph = marc(&(record(1, "Munch") + &record(2, "Dutoit")));
    assert_eq!(
        values(&graph, "relators:cnd/rdfs:label"),
        ["Dutoit, Charles", "Munch, Charles"]
    );
    assert_eq!(
        (graph.count(Kind::Work), graph.count(Kind::Expression)),
        (1, 2)
    );
}

#[test]
fn the_level_of_a_role_depends_on_the_material() {
    for (kind, entry, class) in [
        ("nkm", "100 1# $aEk, Bo,$elithographer.", "C1001"),
        (
            "nkm",
            "100 1# $aLind, Eva\n700 1# $aEk, Bo,$eengraver.",
            "C1003",
        ),
        ("nem", "700 1# $aEk, Bo,$eengraver.", "C1003"),
        ("nim", "700 1# $aEk, Bo,$edirector.", "C1002"),
        ("ngm", "700 1# $aEk, Bo,$eproducer.", "C1001"),
        ("njm", "700 1# $aEk, Bo,$ephotographer.", "C1003"),
        ("njm", "700 1# $aEk, Bo,$esponsor.", "C1003"),
        (
            "nkm",
            "100 1# $aLind, Eva\n700 1# $aEk, Bo,$etekenaar.",
            "C1001",
        ),
        ("nam", "700 1# $aEk, Bo,$ebookseller.", "C1003"),
        ("nam", "700 1# $aEk, Bo,$ebookseller.$5XxU", "C1004"),
    ] {
        let graph = marc(&format!("LDR {kind}\n245 00 $aHarbour\n{entry}"));
        let pattern = r#"?s a ?c ; ?p ?a . ?a rdfs:label "Ek, Bo" FILTER(STRSTARTS(STR(?p), STR(relators:)))
                         BIND(STRAFTER(STR(?c), "frbrer/") AS ?v)"#;
        assert_eq!(select(&graph, pattern), [class], "{entry}");
        assert_eq!(graph.count(Kind::Item), usize::from(class == "C1004"));
    }
}

#[test]
fn a_composer_with_no_role_does_not_perform() {
    let graph = marc("LDR njm\n245 00 $aFour concertos\n700 1# $aAlbinoni, Tomaso,$d1671-1750");
    assert_eq!(values(&graph, "frbrer:P2013"), NONE);
}

#[test]
fn a_circle_is_not_its_artist_and_a_placeholder_is_nobody() {
    let graph = marc(
        "LDR nkm\n100 1# $aCranach, Lucas,$d1472-1553,$jWerkstatt\n245 10 $aVenus
         700 1# $aCranach, Lucas,$d1472-1553\n700 0# $aAnonyme",
    );
    assert_eq!(
        values(&graph, "frbrer:P2009/rdfs:label"),
        ["Cranach, Lucas, 1472-1553 (Werkstatt)"]
    );
    assert_eq!(graph.count(Kind::Person), 2);
}

#[test]
fn a_further_title_has_its_own_author() {
    let graph = marc(
        "100 1# $aConrad, Joseph\n245 10 $aYouth /$cby J. Conrad. The fox / by D. H. Lawrence.
         700 1# $aLawrence, D. H.",
    );
    let pattern =
        r#"?w frbrer:P3001 ?t ; frbrer:P2009/rdfs:label ?n BIND(CONCAT(?t, " / ", ?n) AS ?v)"#;
    assert_eq!(
        select(&graph, pattern),
        ["The fox / Lawrence, D. H.", "Youth / Conrad, Joseph"]
    );
    assert_eq!(values(&graph, "frbrer:P2004").len(), 2);
}

#[test]
fn a_word_for_a_role_means_what_the_material_allows() {
    check(
        "ngm",
        "245 10 $aHiob\n700 1# $aEk, Bo$ecompositor",
        &[],
        &["Ek, Bo:cmp"],
    );
    check(
        "nam",
        "245 10 $aHiob\n700 1# $aEk, Bo$ecompositor",
        &[],
        &["Ek, Bo:cmt"],
    );
    check("ntm", "245 10 $aHiob\n700 1# $aEk, Bo$ereader", &[], &[]);
    check(
        "ngm",
        "245 10 $aHiob /$cdirector of lighting, Bo Ek.",
        &["Ek, Bo"],
        &[],
    );
}

#[test]
fn the_author_of_a_source_is_its_antecedent() {
    for (kind, fields) in [
        (
            "nam",
            "245 10 $aKajen /$c[based on the novel by] Eva Lind ; drawn by Joseph Roth",
        ),
        (
            "ngm",
            "245 10 $aKajen\n500 ## $aBaseret på romanen af Eva Lind.",
        ),
        ("nam", "245 10 $aKajen :$bd'après le roman d'Eva Lind"),
        (
            "ngm",
            "245 10 $aKajen\n500 ## $aBasada en la obra de teatro de Eva Lind",
        ),
        (
            "ngm",
            "245 10 $aKajen\n500 ## $aNach dem Roman von Eva Lind.",
        ),
    ] {
        check(kind, fields, &["Lind, Eva"], &["Lind, Eva:ant"]);
    }
    for fields in [
        "245 10 $aKajen\n500 ## $aBased on a true story. Dedicated to Eva Lind.",
        "245 10 $aKajen :$bpubl. d'après trois manuscrits, par Eva Lind",
    ] {
        check("nam", fields, &["Lind, Eva"], &NONE);
    }
    let finnish = "245 10 $aLaituri\n500 ## $aPerustuu Eva Lindgrenin romaaniin.";
    check("ngm", finnish, &["Lindgren, Eva"], &["Lindgren, Eva:ant"]);
    let unimarc =
        marc("200 1# $aLe quai\n300 ## $aD'après le roman de Eva Lind\n702 #1 $aLind$bEva");
    assert_eq!(values(&unimarc, "relators:ant/frbrer:P3039"), ["Lind, Eva"]);
}

#[test]
fn a_role_is_not_given_to_a_relative() {
    let names = ["Roth, Maksim", "Roth, Eva"];
    check(
        "njm",
        "245 10 $aConcertos\n511 0# $aMaxim Roth, conductor.",
        &names,
        &["Roth, Maksim:cnd"],
    );
    check(
        "nam",
        "245 10 $aHiob /$ctranslated by Maxim Roth",
        &names,
        &["Roth, Maksim:trl"],
    );
    check(
        "nam",
        "245 10 $aHiob /$ctranslated by Eva and Maxim Roth",
        &names,
        &["Roth, Eva:trl", "Roth, Maksim:trl"],
    );
}

#[test]
fn a_score_credits_its_words_and_its_music() {
    for (statement, expected) in [
        ("lyrics by Eva Lind", "Lind, Eva:lyr"),
        ("livret de Eva Lind", "Lind, Eva:lbt"),
        ("Musik von Eva Lind", "Lind, Eva:cmp"),
    ] {
        let field = format!("245 10 $aKajen /$cJoseph Roth ; {statement}");
        check("ncm", &field, &["Lind, Eva"], &[expected]);
    }
}

#[test]
fn a_publisher_under_its_government_is_no_performer() {
    let graph = marc(
        "LDR njm\n245 00 $aCarols\n260 ## $bHarbour Radio Service
         710 1# $aSweden.$bHarbour Radio Service.",
    );
    assert_eq!(values(&graph, "wemi:realized_by"), NONE);
    let pattern = "?m a frbrer:C1003 ; wemi:associated_with/wemi:name ?v";
    assert_eq!(select(&graph, pattern), ["Sweden. Harbour Radio Service"]);
}

#[test]
fn an_orchestra_before_its_conductor_performs() {
    let graph = marc(
        "LDR njm\n245 00 $aOration\n511 0# $aHarbour Philharmonic, Eva Lind, conductor.
         700 1# $aLind, Eva\n710 2# $aHarbour Philharmonic",
    );
    assert_eq!(values(&graph, "relators:cnd/wemi:name"), ["Lind, Eva"]);
    assert_eq!(
        values(&graph, "relators:prf/wemi:name"),
        ["Harbour Philharmonic"]
    );
}

#[test]
fn a_main_entry_that_only_edited_the_book_did_not_create_it() {
    for (statement, is_creator) in [
        ("edited by Joseph Roth and Eva Lind", false),
        ("hrsg. von J. Roth", false),
        ("written and edited by Joseph Roth", true),
        ("edited and compiled by Joseph Roth", true),
        ("edited by Eva Roth", true),
        ("Joseph Roth ; edited by Eva Lind", true),
    ] {
        let graph = marc(&format!(
            "100 1# $aRoth, Joseph\n245 10 $aPorts /$c{statement}."
        ));
        assert_eq!(
            values(&graph, "frbrer:P2009").len(),
            usize::from(is_creator),
            "{statement}"
        );
        assert_eq!(
            values(&graph, "relators:edt").len(),
            usize::from(!is_creator),
            "{statement}"
        );
    }
}

#[test]
fn a_function_may_follow_its_names_or_be_in_another_script() {
    for (statement, name) in [
        ("ロート著 ; 福田恆存訳", "福田, 恆存"),
        ("罗特著 朱生豪、方平译", "朱生豪"),
        ("로트 지음 ; 최종철 옮김", "최종철"),
        ("Luote zhu, Bian Zhilin yi", "Bian, Zhilin"),
        ("Joseph Roth ; Esa Adrianin suomennos", "Adrian, Esa"),
        ("روث ؛ ترجمة سمير جريس", "جريس، سمير"),
        ("רות ; תרגם אברהם שלונסקי", "שלונסקי, אברהם"),
        ("Joseph Roth ; prevedel Oton Župančič", "Župančič, Oton"),
    ] {
        let field = format!("245 10 $aHiob /$c{statement}");
        check("nam", &field, &[name], &[&format!("{name}:trl")]);
    }
    let field = "245 10 $aHiob /$cJoseph Roth, Min Jung Yi, Eva Lind";
    check("nam", field, &["Yi, Min Jung", "Lind, Eva"], &[]);
}

#[test]
fn the_creator_depends_on_the_material() {
    for (record, creator) in [
        ("LDR nem\n100 1# $aBlaeu, Joan,$eengraver.", "Blaeu, Joan"),
        (
            "LDR nim\n100 1# $aRoth, Joseph\n700 1# $aEk, Bo,$ecomposer.",
            "Roth, Joseph",
        ),
        (
            "LDR nam\n100 1# $aRoth, Joseph\n700 1# $aEk, Bo,$edubious author.",
            "Roth, Joseph",
        ),
    ] {
        let graph = marc(&format!("{record}\n245 10 $aHiob"));
        assert_eq!(values(&graph, "frbrer:P2009/rdfs:label"), [creator]);
    }
}

#[test]
fn a_school_among_the_additions_is_not_its_master() {
    for addition in ["$c(School of)", "$gWerkstatt"] {
        let graph = marc(&format!(
            "LDR nkm\n100 1# $aDürer, Albrecht,$d1471-1528{addition}\n245 10 $aHare
             600 10 $aDürer, Albrecht,$d1471-1528"
        ));
        assert_eq!(graph.count(Kind::Person), 2, "{addition}");
    }
}

#[test]
fn a_form_subheading_is_no_part_of_a_body() {
    let graph = marc(
        "245 00 $aPeace
         710 1# $aFrance.$kTreaties, etc.$gSpain,$d1659
         710 2# $aKansalliskirjasto.$kKäsikirjoitus.$nA 148",
    );
    assert_eq!(
        select(&graph, "?s a frbrer:C1006 ; rdfs:label ?v"),
        ["France"]
    );
}

#[test]
fn a_name_that_a_function_only_passes_does_not_get_it() {
    for (statement, expected) in [
        (
            "translated from the French of Eva Lind by Bo Ek",
            &["Ek, Bo:trl"][..],
        ),
        (
            "Übers. von Bo Ek. Für den Druck von Eva Lind",
            &["Ek, Bo:trl"],
        ),
        ("with a portrait of the translator by Bo Ek", &[]),
    ] {
        let field = format!("245 10 $aHiob /$cJoseph Roth ; {statement}");
        check("nam", &field, &["Lind, Eva", "Ek, Bo"], expected);
    }
}

#[test]
fn an_author_on_the_title_page_creates_a_work_that_is_entered_otherwise() {
    for (kind, statement, is_creator) in [
        ("nam", "by Eva Lind ... [et al.]", true),
        ("nam", "Eva Lind [and others]", true),
        ("nem", "Harbour Board ; von Bo Ek und Eva Lind", true),
        ("nam", "Eva Lind, general coordinator", false),
        ("nam", "Koordination: Eva Lind", false),
        ("nam", "compiled by Eva Lind", false),
        ("nas", "by Eva Lind", false),
    ] {
        let graph = marc(&format!(
            "LDR {kind}\n245 00 $aTides /$c{statement}\n700 1# $aLind, Eva"
        ));
        assert_eq!(
            values(&graph, "frbrer:P2009").len(),
            usize::from(is_creator),
            "{statement}"
        );
    }
}

#[test]
fn a_studio_is_no_illustrator() {
    check(
        "ngm",
        "245 10 $aHiob /$ca Fox Pictures production with Bo Ek",
        &["Ek, Bo"],
        &[],
    );
}

#[test]
fn the_words_of_a_print_or_a_radio_play_have_their_own_meaning() {
    let names = ["Lind, Eva", "Ek, Bo"];
    for (kind, statement, expected) in [
        (
            "nkm",
            "painted by Eva Lind ; engraved by Bo Ek",
            ["Ek, Bo:egr", "Lind, Eva:art"],
        ),
        (
            "nkm",
            "Eva Lind pinx. ; Bo Ek sculp.",
            ["Ek, Bo:egr", "Lind, Eva:art"],
        ),
        (
            "nim",
            "read by Eva Lind ; directed by Bo Ek",
            ["Ek, Bo:drt", "Lind, Eva:nrt"],
        ),
        (
            "njm",
            "sung by Eva Lind ; directed by Bo Ek",
            ["Ek, Bo:cnd", "Lind, Eva:prf"],
        ),
    ] {
        check(
            kind,
            &format!("245 10 $aHiob /$c{statement}"),
            &names,
            &expected,
        );
    }
}

#[test]
fn the_cast_and_crew_of_a_french_film_get_their_roles() {
    check(
        "ngm",
        "245 10 $aJob /$cavec Eva Lind ; image, Bo Ek ; avec le soutien de Luc Roy",
        &["Lind, Eva", "Ek, Bo", "Roy, Luc"],
        &["Ek, Bo:cng", "Lind, Eva:act"],
    );
}

#[test]
fn a_closing_word_names_the_authors_of_a_book_with_no_main_entry() {
    let graph = marc(
        "245 00 $a红楼梦 /$c曹雪芹, 高鹗著 ; 戴敦邦绘\n700 1# $a曹雪芹\n700 1# $a高鹗\n700 1# $a戴敦邦",
    );
    let authors = select(
        &graph,
        r#"?w frbrer:P3001 "红楼梦" ; frbrer:P2009/rdfs:label ?v"#,
    );
    assert_eq!(authors, ["曹雪芹", "高鹗"]);
}

#[test]
fn a_relative_with_the_same_initial_lends_no_role() {
    let credits =
        "245 10 $aJob /$cproduced by Eva Lind\n508 ## $aEditor, Elsa Lind ; photography, E. Lind";
    check(
        "ngm",
        credits,
        &["Lind, Eva"],
        &["Lind, Eva:cng", "Lind, Eva:pro"],
    );
}

#[test]
fn a_cover_or_a_label_realizes_nothing() {
    for words in ["cover illustration by", "couverture illustrée par"] {
        check(
            "nam",
            &format!("245 10 $aHiob /$cJoseph Roth ; {words} Eva Lind"),
            &["Lind, Eva"],
            &[],
        );
    }
    let disc = marc("LDR njm\n245 00 $aBlue\n710 2# $aHarbour,$erecord label");
    assert_eq!(values(&disc, "relators:pbl/rdfs:label"), ["Harbour"]);
}
