//! `wemi harvest`, addresses as sources, and the HTTP client behind them.

use std::process::Command;

use crate::fixture::{Folder, Run, assert_has, graph, real, values};
use crate::http::{Mock, Process, free_port, response};

fn oai(content: &str) -> Vec<u8> {
    response(
        "200 OK",
        &format!("<OAI-PMH><responseDate>2025-03-04T05:06:07Z</responseDate>{content}</OAI-PMH>"),
    )
}

fn marc(number: u32, title: &str) -> String {
    format!(
        "<m:record xmlns:m='http://www.loc.gov/MARC21/slim'><m:leader>00000nam a2200000 a 4500</m:leader>\n\
        <m:controlfield tag='001'>{number}</m:controlfield><m:datafield tag='245' ind1='0' ind2='0'>\n\
        <m:subfield code='a'>{title}</m:subfield></m:datafield></m:record>"
    )
}

/// A record with no title is a deletion.
fn list(records: &[(u32, &str)], token: &str) -> Vec<u8> {
    let record = |&(number, title): &(u32, &str)| {
        let header = format!(
            "<identifier>oai:x:r{number}x</identifier><datestamp>2025-03-01</datestamp></header>"
        );
        match title {
            "" => format!("<record><header status='deleted'>{header}</record>"),
            _ => format!(
                "<record><header>{header}<metadata>{}</metadata></record>",
                marc(number, title)
            ),
        }
    };
    oai(&format!(
        "<ListRecords>{}<resumptionToken>{token}</resumptionToken></ListRecords>",
        records.iter().map(record).collect::<String>()
    ))
}

/// Gives these replies to ListRecords in turn.
fn repository(granularity: &'static str, replies: Vec<Vec<u8>>) -> Mock {
    let mut replies = replies.into_iter();
    Mock::start(move |request, _| {
        match () {
        () if request.contains("verb=Identify") => oai(&format!("<Identify><granularity>{granularity}</granularity></Identify>")),
        () if request.contains("verb=ListMetadataFormats") => oai("<ListMetadataFormats>
            <metadataFormat><metadataPrefix>oai_dc</metadataPrefix></metadataFormat>
            <metadataFormat><metadataPrefix>marcxml</metadataPrefix></metadataFormat></ListMetadataFormats>"),
        () => replies.next().unwrap_or_else(|| response("404 Not Found", "")),
    }
    })
}

fn harvest(folder: &Folder, home: &str, flags: &[&str]) -> Run {
    folder.run(&[&["harvest", home, "--delay", "0"], flags].concat())
}

#[track_caller]
fn titles(folder: &Folder) -> Vec<String> {
    let run = folder
        .run(&["convert", "harvest", "--to", "ntriples"])
        .ends(0, &[]);
    assert!(
        !run.err.contains("duplicate") && !run.err.contains("replaced"),
        "{}",
        run.err
    );
    values(&graph("a.nt", run.out), "frbrer:P3020")
}

#[test]
fn a_later_harvest_takes_changes_and_deletions_from_the_servers_own_time() {
    for (granularity, from) in [
        ("YYYY-MM-DD", "from=2025-03-04 "),
        ("YYYY-MM-DDThh:mm:ssZ", "from=2025-03-04T05:06:07Z "),
    ] {
        let replies = vec![
            list(&[(1, "A &amp; B"), (2, "C")], "a&amp;b"),
            list(&[(3, "D")], ""),
            list(&[(1, "A &amp; B"), (2, ""), (3, "E"), (4, "F")], ""),
            oai("<error code='noRecordsMatch'/>"),
            list(&[(4, "F")], ""),
        ];
        let (folder, server, set) = (
            Folder::new(),
            repository(granularity, replies),
            ["--set", "a:b"],
        );
        harvest(&folder, &server.home, &set).ends(0, &["3 records: 3 added"]);
        let asked = server.requests().concat();
        assert_has(
            &asked,
            &[
                "metadataPrefix=marcxml&set=a:b ",
                "?verb=ListRecords&resumptionToken=a&b ",
                "user-agent: wemi/",
            ],
        );
        harvest(&folder, &server.home, &set).ends(0, &["3 records: 1 added, 1 changed, 1 deleted"]);
        assert_has(server.requests().concat(), &[from]);
        harvest(&folder, &server.home, &set).ends(0, &["0 added, 0 changed, 0 deleted"]);
        assert_eq!(titles(&folder), ["A & B", "E", "F"]);
        harvest(&folder, &server.home, &[]).ends(2, &["is a harvest of"]);
        harvest(&folder, &server.home, &["--full"])
            .ends(0, &["1 record: 0 added, 0 changed, 2 deleted"]);
    }
}

/// Two pages, with every fault between them.
fn survives_faults(first: Vec<u8>, second: Vec<u8>) -> Folder {
    let cut = second[..second.len() - 40].to_vec();
    let replies = vec![
        response("503 Busy\nretry-after: 0", ""),
        first.clone(),
        response("500 Oops", ""),
        oai("<error code='badResumptionToken'/>"),
        first,
        cut,
        response("200 OK", "<OAI-PMH><ListRecords>"),
        second,
    ];
    let (folder, server) = (Folder::new(), repository("YYYY-MM-DD", replies));
    harvest(&folder, &server.home, &["--retries", "1"]).ends(
        2,
        &[
            "503",
            "trying again in 0.0 s",
            "has expired",
            "goes on from here",
        ],
    );
    assert!(!folder.path("harvest/records.xml.gz").exists());
    server.requests();
    harvest(&folder, &server.home, &[]).ends(0, &[]);
    assert!(matches!(&server.requests()[..], [only] if only.contains("resumptionToken=")));
    folder
}

#[test]
fn a_harvest_resumes_with_nothing_lost_or_doubled() {
    let folder = survives_faults(
        list(&[(1, "A"), (2, "B")], "t"),
        list(&[(2, "B"), (3, "C")], ""),
    );
    assert_eq!(titles(&folder), ["A", "B", "C"]);
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn real_replies_give_the_same_graph_harvested_as_read() {
    for first in ["oai-ListRecords1.xml", "oai-ListRecordsNLKdeleted1.xml"] {
        let files = [first, "oai-ListRecords2.xml"].map(|name| {
            real(&format!("records/formats/{name}"))
                .display()
                .to_string()
        });
        let [first, second] = files
            .each_ref()
            .map(|file| response("200 OK", &std::fs::read_to_string(file).unwrap()));
        let folder = survives_faults(first, second);
        let direct = folder.run(&["convert", &files[0], &files[1]]).out;
        assert!(direct.contains("frbrer:C1003"));
        assert_eq!(folder.run(&["convert", "harvest"]).out, direct);
    }
}

#[test]
fn a_server_that_is_no_repository_or_never_ends_is_named() {
    let page = Mock::start(|_, _| response("200 OK", "<html><br></html>"));
    harvest(&Folder::new(), &page.home, &[]).ends(2, &["not OAI-PMH"]);
    let server = repository("YYYY-MM-DD", vec![list(&[(1, "A")], "t"); 3]);
    harvest(&Folder::new(), &server.home, &[]).ends(2, &["same page again"]);
    let server = repository(
        "YYYY-MM-DD",
        vec![oai("<error code='noSetHierarchy'>No sets</error>")],
    );
    harvest(&Folder::new(), &server.home, &["--set", "a"]).ends(2, &["noSetHierarchy: No sets"]);
}

#[test]
fn sru_takes_packed_records_and_names_those_that_it_cannot_get() {
    let server = Mock::start(|request, _| {
        let data = match request.contains("startRecord=1&") {
            true => format!("<![CDATA[{}]]>", marc(1, "A")),
            false => "<diagnostic><message>Not in this schema</message></diagnostic>".into(),
        };
        response(
            "200 OK",
            &format!(
                "<searchRetrieveResponse><numberOfRecords>2</numberOfRecords><records>
            <record><recordData>{data}</recordData></record></records></searchRetrieveResponse>"
            ),
        )
    });
    let folder = Folder::new();
    harvest(&folder, &server.home, &["--query", "a"])
        .ends(1, &["record 2 was not delivered: Not in this schema"]);
    assert_eq!(titles(&folder), ["A"]);
}

#[test]
#[ignore = "needs yaz-ztest"]
fn sru_pages_through_a_real_server_and_gives_its_diagnostics() {
    let port = free_port();
    let _server = Process::listening(
        Command::new("yaz-ztest").args(["-S", &format!("tcp:127.0.0.1:{port}")]),
        port,
    );
    let home = format!("http://127.0.0.1:{port}/Default");
    for version in ["1.2", "2.0"] {
        // It finds 15 of its records for this query.
        let folder = Folder::new();
        harvest(
            &folder,
            &home,
            &[
                "--query",
                "30",
                "--page-size",
                "4",
                "--sru-version",
                version,
            ],
        )
        .ends(0, &["15 records"]);
        assert_eq!(titles(&folder).len(), 15);
        let flags = [
            "--query",
            "30",
            "--sru-version",
            version,
            "--record-schema",
            "none",
        ];
        harvest(&Folder::new(), &home, &flags).ends(1, &["record 15 was not delivered"]);
        harvest(&Folder::new(), &format!("{home}?odd=1"), &flags)
            .ends(2, &["Unsupported parameter; odd"]);
    }
}

#[test]
fn an_address_is_a_source() {
    let server = Mock::start(|request, _| match request.split(' ').nth(1) {
        Some("/old") => response("301 Moved\nlocation: /a.xml", ""),
        Some("/a.xml") => response("200 OK", &marc(1, "Lea")),
        _ => response("404 Not Found", ""),
    });
    let convert = |path: &str| Folder::new().run(&["convert", &format!("{}{path}", server.home)]);
    assert_has(convert("old").ends(0, &[]).out, &["\"Lea\""]);
    assert!(
        !convert("none?key=s3cret")
            .ends(2, &["404"])
            .err
            .contains("s3cret")
    );
}

#[test]
fn credentials_go_to_one_origin_and_into_no_message() {
    for (file, header) in [
        ("token = 's3cret'", "Bearer s3cret"),
        ("user = 'a'\npassword = 's3cret'", "Basic YTpzM2NyZXQ="),
    ] {
        let other = Mock::start(|_, _| {
            response("401 No\nwww-authenticate: Basic realm=a", "s3cret is wrong")
        });
        let moved = format!("302 Found\nlocation: {}", other.home);
        let own = Mock::start(move |request, _| {
            response(
                if request.contains("authorization") {
                    &moved
                } else {
                    "401 No\nwww-authenticate: Basic realm=a"
                },
                "",
            )
        });
        let folder = Folder::new();
        let run = harvest(
            folder.write("secret.toml", file),
            &own.home,
            &["--credentials", "secret.toml"],
        )
        .ends(2, &["401"]);
        assert_has(own.requests().concat(), &[header]);
        assert!(matches!(&other.requests()[..], [only] if !only.contains("authorization")));
        assert!(!run.err.contains("s3cret"));

        let broken = harvest(
            folder.write("secret.toml", "password = s3cret"),
            &own.home,
            &["--credentials", "secret.toml"],
        );
        let inline = harvest(&folder, &own.home.replace("//", "//a:s3cret@"), &[]);
        assert!(
            [broken, inline]
                .into_iter()
                .all(|run| !run.ends(2, &["credentials"]).err.contains("s3cret"))
        );
    }
}

#[test]
fn a_list_that_may_be_incomplete_deletes_nothing() {
    let sized = String::from_utf8(list(&[(1, "A")], "")).unwrap();
    let sized = sized
        .split_once("</responseDate>")
        .unwrap()
        .1
        .trim_end_matches("</OAI-PMH>");
    let first = || list(&[(1, "A")], "next");
    for (replies, code) in [
        (
            vec![oai(&sized.replace(
                "<resumptionToken>",
                "<resumptionToken completeListSize='2'>",
            ))],
            1,
        ),
        (vec![first(), oai("<error code='noRecordsMatch'/>")], 1),
        (vec![first(), oai("<error>Busy</error>")], 2),
        (vec![first(), oai("<GetRecord/>")], 2),
        (vec![first(), list(&[(3, "C")], "other"), first()], 2),
    ] {
        let server = repository(
            "YYYY-MM-DD",
            [vec![list(&[(1, "A"), (2, "B")], "")], replies].concat(),
        );
        let folder = Folder::new();
        harvest(&folder, &server.home, &[]).ends(0, &[]);
        harvest(&folder, &server.home, &["--full"]).ends(code, &[]);
        assert_eq!(titles(&folder), ["A", "B"]);
    }
}

#[test]
fn an_error_is_read_whatever_its_status_and_any_server_error_is_tried_again() {
    let error = |status, code| {
        response(
            status,
            &format!("<OAI-PMH><error code='{code}'/></OAI-PMH>"),
        )
    };
    let replies = vec![
        response("507 Full\nretry-after: 0", ""),
        list(&[(1, "A")], "next"),
        error("500 Oops", "badResumptionToken"),
        list(&[(1, "A")], ""),
        error("422 No", "noRecordsMatch"),
        error("422 No", "cannotDisseminateFormat"),
    ];
    let (folder, server) = (Folder::new(), repository("YYYY-MM-DD", replies));
    harvest(&folder, &server.home, &[]).ends(0, &["started again", "1 added"]);
    harvest(&folder, &server.home, &[]).ends(0, &["0 added"]);
    harvest(&folder, &server.home, &[]).ends(2, &["says cannotDisseminateFormat"]);
}

#[test]
fn no_text_of_a_record_is_dropped() {
    let server = repository(
        "YYYY-MM-DD",
        vec![list(&[(1, "On <i>Lea</i> again"), (2, "A&nbsp;B")], "")],
    );
    let folder = Folder::new();
    harvest(&folder, &server.home, &[]).ends(0, &["r2x is saved, but cannot be read", "&nbsp;"]);
    assert_has(
        folder
            .run(&["convert", "harvest"])
            .ends(1, &["001 = 2", "&nbsp;"])
            .out,
        &["On Lea again"],
    );
}

#[test]
fn a_search_keeps_each_record_that_shares_a_number() {
    let record = |title| {
        format!(
            "<record><recordData>{}</recordData></record>",
            marc(1, title)
        )
    };
    let records = ["A", "B", "C"].map(record).concat();
    let reply = format!(
        "<searchRetrieveResponse><numberOfRecords>3</numberOfRecords><records>{records}</records></searchRetrieveResponse>"
    );
    let (folder, server) = (
        Folder::new(),
        Mock::start(move |_, _| response("200 OK", &reply)),
    );
    harvest(&folder, &server.home, &["--query", "a"])
        .ends(0, &["share 1 control number", "3 added"]);
    harvest(&folder, &server.home, &["--query", "a"])
        .ends(0, &["3 records: 0 added, 0 changed, 0 deleted"]);
    folder
        .run(&["convert", "harvest"])
        .ends(0, &["same control number and date (2 times)"]);
}

#[test]
fn a_reply_of_countless_elements_is_refused_at_once() {
    for (content, cause) in [
        ("<a/>".repeat(20_000), "10,000 elements"),
        ("<a>".repeat(1000), "nested"),
    ] {
        let server = repository("YYYY-MM-DD", vec![oai(&content)]);
        harvest(&Folder::new(), &server.home, &[]).ends(2, &[cause]);
    }
}

#[test]
fn only_silence_times_a_reply_out() {
    use std::io::{Read, Write};

    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let home = format!("http://{}/", listener.local_addr().unwrap());
    let server = std::thread::spawn(move || {
        let body = format!(
            "<searchRetrieveResponse><records><record><recordData>{}</recordData></record></records></searchRetrieveResponse>",
            marc(1, "A")
        );
        let reply = response("200 OK", &body);
        let mut stream = listener.accept().unwrap().0;
        assert!(stream.read(&mut [0; 4096]).unwrap() > 0);
        for part in reply.chunks(reply.len() / 40) {
            stream.write_all(part).unwrap();
            std::thread::sleep(std::time::Duration::from_millis(100));
        }
    });
    let no_certificates = [("SSL_CERT_FILE", "none.pem"), ("SSL_CERT_DIR", "none")];
    let arguments = [
        "harvest",
        &home,
        "--query",
        "a",
        "--timeout",
        "3",
        "--retries",
        "0",
    ];
    Folder::new()
        .run_with(&no_certificates, &arguments)
        .ends(0, &["1 added"]);
    server.join().unwrap();
}
