//! What the manual tells a user to type.

use crate::fixture::{Folder, assert_has, in_repository, iso2709};
use crate::http::Server;

/// Runs each `wemi` line in a page's shell blocks, with the sample as the user's export.
#[cfg(unix)]
fn follow(page: &str) -> usize {
    let (folder, text) = (
        Folder::new(),
        std::fs::read_to_string(in_repository(page)).unwrap(),
    );
    std::fs::copy(
        in_repository("examples/catalogue/books.xml"),
        folder.path("export.xml"),
    )
    .unwrap();
    let blocks = text
        .split("```sh\n")
        .skip(1)
        .filter_map(|rest| rest.split("```").next());
    let lines: Vec<&str> = blocks
        .flat_map(str::lines)
        .filter_map(|line| line.strip_prefix("wemi "))
        .collect();
    for line in &lines {
        if let Some(rest) = line.strip_prefix("serve") {
            let arguments: Vec<&str> = rest
                .split_whitespace()
                .take_while(|it| *it != "#")
                .collect();
            Server::start(&folder, &arguments)
                .get("search?q=kivi", &[])
                .is(200, &["Kivi, Aleksis"]);
            continue;
        }
        let mut shell = std::process::Command::new("sh");
        shell
            .args(["-c", &format!("\"$0\" {line}"), env!("CARGO_BIN_EXE_wemi")])
            .current_dir(folder.path(""));
        let run = crate::fixture::Run::of(shell.output().unwrap());
        assert_eq!(run.code, 0, "wemi {line}\n{}{}", run.out, run.err);
    }
    lines.len()
}

#[test]
#[cfg(unix)]
fn the_commands_of_the_readme_and_the_tutorial_run() {
    assert!(follow("README.md") >= 4);
    assert!(follow("docs/tutorial.md") >= 8);
}

#[test]
fn each_command_has_an_example_a_man_page_and_a_line_in_the_manual() {
    let folder = Folder::new();
    folder.run(&["manual", "share"]).ends(0, &[]);
    let (help, manual) = (
        folder.run(&["--help"]).out,
        std::fs::read_to_string(in_repository("docs/commands.md")).unwrap(),
    );
    let listed = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|it| !["", "help"].contains(it))
        .collect();
    assert!(commands.len() > 12);
    for command in commands {
        assert_has(
            folder.run(&[command, "--help"]).out,
            &["Example", &format!("  wemi {command} ")],
        );
        assert_has(
            folder.read(&format!("share/man/man1/wemi-{command}.1")),
            &["SYNOPSIS"],
        );
        assert_has(&manual, &[&format!("| `{command}")]);
    }
    assert_has(
        folder.read("share/zsh/site-functions/_wemi"),
        &["--vocabulary"],
    );
}

#[test]
fn after_init_the_commands_need_no_arguments() {
    let folder = Folder::new();
    folder
        .write("old/a \"1\".mrc", iso2709("001 1\n245 10 $aLea"))
        .write("b.csv", "title,author\nYö,\"Kivi, Aleksis\"\n");
    folder
        .write("README.txt", "Our exports, from May.\n")
        .write("notes.json", r#"{"todo": 1}"#);
    folder.run(&["build"]).ends(2, &["wemi init"]);
    folder
        .run(&["init", "--base", "https://example.org"])
        .ends(0, &["2 sources", "\"b.csv\",  # csv", "\"old\",  # marc"]);
    folder.run(&["init"]).ends(2, &["is there already"]);
    folder.run(&["build"]).ends(0, &["2 records read"]);
    folder.run(&["validate"]).ends(0, &[]);
    assert_has(folder.run(&["find", "kivi", "yo"]).out, &["Yö"]);
    assert_has(
        folder.run(&["show", "1"]).out,
        &["https://example.org/manifestation/1"],
    );
    assert_has(folder.run(&["explain", "1"]).out, &["Lea"]);
    Server::start(&folder, &[])
        .get("manifestation/1.html", &[])
        .is(200, &["Lea"]);
}
