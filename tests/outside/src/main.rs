//! Does the whole job with the public API alone.

use std::error::Error;
use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};

use wemi::{Build, Converter, Kind, MarcReader, MarcRecord, Release, SearchIndex};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let export = std::env::args().nth(1).ok_or("name a MARC file")?;
    let records: Vec<MarcRecord> = MarcReader::open(export)?.collect::<wemi::Result<_>>()?;

    let first = build(&records, "Havets hemligheter")?;
    let iri = find(&first, "havets hemligheter")?;
    // Without the registry, a work with another title would get another IRI.
    let second = build(&records, "Sjöarnas gåtor")?;
    assert_eq!(find(&second, "sjöarnas gåtor")?, iri);

    let triples: String = second.graph()?.triples().map(|it| it.to_string()).collect();
    assert!(triples.contains("A public note") && !triples.contains("A private note"));

    let runtime = tokio::runtime::Builder::new_multi_thread()
        .enable_all()
        .build()?;
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0"))?;
    let address = listener.local_addr()?;
    let app = axum::Router::new().nest_service("/data/", second.router()?);
    runtime.spawn(axum::serve(listener, app).into_future());
    let path = iri
        .strip_prefix(second.base().as_str())
        .ok_or("the IRI has another base")?;
    assert!(get(address, &format!("/data/{path}.html"))?.contains("Sjöarnas gåtor"));
    assert!(get(address, "/data/sparql?query=ASK%7B%3Fs%3Fp%3Fo%7D")?.contains("true"));
    println!("Read, withheld, built twice, searched and served");
    Ok(())
}

fn build(records: &[MarcRecord], title: &str) -> Result<Release> {
    let own = MarcRecord::new("00000nam a2200000 i 4500")
        .with_control("001", "own-1")
        .with_data("245", ['0', '0'], &[('a', title)])
        .with_data("500", [' ', ' '], &[('a', "A public note")])
        .with_data("520", [' ', ' '], &[('a', "A private note")]);
    let mut converter = Converter::default().withholding("520")?;
    converter.add_records("export", records.iter().cloned().chain([own]))?;
    Ok(Build::new("public").run(converter)?.release)
}

fn find(release: &Release, words: &str) -> Result<String> {
    let mut hits = SearchIndex::open(release)?.search(words, &[Kind::Work], 1)?;
    Ok(hits.pop().ok_or("nothing was found")?.iri)
}

fn get(address: SocketAddr, path: &str) -> Result<String> {
    let mut connection = TcpStream::connect(address)?;
    write!(connection, "GET {path} HTTP/1.0\r\n\r\n")?;
    let mut reply = String::new();
    connection.read_to_string(&mut reply)?;
    Ok(reply)
}
