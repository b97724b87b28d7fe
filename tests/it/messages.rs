//! `--messages` and `--coverage`: nothing is lost unseen.

use crate::fixture::{Folder, assert_has, iso2709};

#[test]
fn every_message_is_written_with_its_record_field_and_value() {
    let records: String = (1..=7)
        .map(|n| format!("001 r{n}\n020 ## $a12345{n}\n245 00 $aLea\n\n"))
        .collect();
    let folder = Folder::new();
    folder.write("a.mrc", iso2709(&records));
    let run = folder
        .run(&["convert", "a.mrc", "--messages", "all.csv"])
        .ends(0, &["7 times"]);
    assert_eq!(run.err.matches("-->").count(), 3);
    let csv = folder.read("all.csv");
    assert_eq!(csv.lines().count(), 8);
    assert_has(
        csv,
        &[
            "level,file,line,record,id,field,value",
            "warning,a.mrc,,7,r7,020 $a,123457,ISBN has",
        ],
    );

    folder
        .run(&[
            "build",
            "a.mrc",
            "--out",
            "public",
            "--messages",
            "all.jsonl",
        ])
        .ends(0, &[]);
    let last: serde_json::Value =
        serde_json::from_str(folder.read("all.jsonl").lines().nth(6).unwrap()).unwrap();
    assert_eq!(
        (&last["id"], &last["value"]),
        (&"r7".into(), &"123457".into())
    );
    folder
        .run(&["convert", "a.mrc", "--messages", "a.mrc"])
        .ends(2, &["would be overwritten"]);
}

#[test]
fn coverage_counts_only_what_reaches_the_graph() {
    let folder = Folder::new();
    let record = "001 1\n041 1# $aswe$hq9\n043 ## $ae-fi---$aEurope\n044 ## $aFinland\n\
        245 00 $aLea\n337 ## $awhatever\n651 #0 $aFinland\n700 1# $aEk, Bo$ewizard";
    let run = folder
        .write("a.mrc", iso2709(record))
        .run(&["convert", "a.mrc", "--coverage"])
        .ends(0, &["50.0% mapped"]);
    let rows: Vec<String> = run
        .err
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_has(
        rows.join("\n"),
        &[
            "043 $a 1 - - 1",
            "044 $a - - - 1",
            "337 $a - - - 1",
            "044 $a: Finland",
        ],
    );

    folder.write("a.csv", "title,year\nLea,45123\n");
    folder
        .run(&["convert", "a.csv", "--coverage"])
        .ends(0, &["50.0% mapped"]);
}
