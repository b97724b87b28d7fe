//! What is suppressed or withheld.

use crate::fixture::{Folder, Run, assert_has, iso2709};

const BOOK: &str = "001 1\n245 00 $aOpen\n";

fn convert(settings: &str, records: &str) -> Run {
    let folder = Folder::new();
    folder
        .write("wemi.toml", settings)
        .write("a.mrc", iso2709(records));
    folder.run(&["convert", "a.mrc"])
}

#[track_caller]
fn assert_hidden(settings: &str, fields: &str) {
    let run = convert(settings, &format!("{BOOK}{fields}")).ends(0, &[]);
    assert!(
        run.out.contains("Open") && !run.out.contains("secret"),
        "{fields}\n{}",
        run.out
    );
}

#[test]
fn each_systems_marks_are_honoured() {
    for mark in [
        "999 ff $t1",
        "942 ## $n1",
        "STA ## $aSUPPRESS FROM OPAC",
        "DEL ## $aY",
    ] {
        assert_hidden("", &format!("\n001 2\n245 00 $asecret\n{mark}"));
    }
    for field in [
        "952 ff $aMain$esecret$pLoan$t1",
        "856 40 $uhttp://a/secret$zsecret$t1",
        "852 4# $aMain$jsecret$xhidden",
    ] {
        assert_hidden("", field);
    }
    let open = convert(
        "",
        &format!("{BOOK}999 ## $t1\n952 ff $aMain$eQA1$m77$t0\n952 ## $aEast$p88$t1"),
    );
    assert_has(open.out, &["Open", "\"QA1\"", "\"77\"", "\"88\""]);
}

#[test]
fn a_librarys_own_rules_are_honoured() {
    assert_hidden(
        "suppress = ['998$e=n']",
        "998 ## $e-\n\n001 2\n245 00 $asecret\n998 ## $eN",
    );
    assert_hidden("withhold = ['942']", "\n001 2\n245 00 $asecret\n942 ## $n1");
    assert_hidden("withhold = ['952$c=staff*']", "952 ## $cSTAFF ROOM$psecret");
    assert_hidden(
        "withhold = ['5XX']",
        "520 ## $asecret\n880 ## $6500-00$asecret",
    );
    let coded = format!("{BOOK}008 200101s2020####fi############000#0#fin#d");
    assert!(convert("", &coded).out.contains("2020"));
    assert!(!convert("withhold = ['008']", &coded).out.contains("2020"));
}

#[test]
fn a_rule_that_cannot_take_effect_is_an_error() {
    for (settings, cause) in [
        ("withhold = ['001']", "001 cannot be withheld"),
        ("withhold = ['0XX']", "001 cannot be withheld"),
        ("withhold = ['003']", "003 cannot be withheld"),
        ("withhold = ['008$a']", "no subfields"),
        ("withhold = ['LDR']", "leader"),
        ("suppress = ['998=n']", "is no field"),
        ("fields = { '008' = 'note' }", "no subfields"),
        ("items.94 = { barcode = 'i' }", "not the tag"),
        ("items.949 = {}", "names no subfields"),
    ] {
        convert(settings, BOOK).ends(2, &["wemi.toml", cause]);
    }
}

#[test]
fn what_is_hidden_after_it_was_published_leaves_no_label() {
    let folder = Folder::new();
    let records = format!("{BOOK}700 1# $asecret, Ann\n\n001 2\n245 00 $asecret\n");
    let build = ["build", "a.mrc", "--out", "public"];
    folder
        .write("a.mrc", iso2709(&records))
        .run(&build)
        .ends(0, &[]);
    folder.write("wemi.toml", "withhold = ['700']");
    folder
        .write("a.mrc", iso2709(&format!("{records}942 ## $n1")))
        .run(&build)
        .ends(0, &["4 withdrawn"]);
    let dump = folder.run(&["dump", "public"]).out;
    assert!(
        dump.contains("owl:deprecated") && !dump.contains("secret"),
        "{dump}"
    );
}
