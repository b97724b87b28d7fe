//! Servers on loopback for the tests, and a client for them.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::{Duration, Instant};

use reqwest::blocking::{Client, RequestBuilder};
use reqwest::header::HeaderMap;

use crate::fixture::{Folder, assert_has, in_repository};

pub static CLIENT: LazyLock<Client> = LazyLock::new(|| {
    #[allow(deprecated)]
    let _ = rustls::crypto::ring::default_provider().install_default();
    Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .no_proxy()
        .no_gzip()
        .build()
        .unwrap()
});

/// Waits for something that must happen. The limit only keeps a failing test from hanging.
#[track_caller]
pub fn eventually(mut has_happened: impl FnMut() -> bool) {
    let start = Instant::now();
    while !has_happened() {
        assert!(
            start.elapsed() < Duration::from_secs(120),
            "it never happened"
        );
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// A process that ends with the test.
pub struct Process(pub Child);

impl Process {
    /// Starts a server, and waits until its port is open.
    pub fn listening(command: &mut Command, port: u16) -> Self {
        let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        let process = Self(child.unwrap_or_else(|error| panic!("{command:?}: {error}")));
        eventually(|| TcpStream::connect(("127.0.0.1", port)).is_ok());
        process
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap()
        .port()
}

/// `wemi serve`.
pub struct Server {
    pub home: String,
    pub process: Process,
}

impl Server {
    pub fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let mut command = folder.command(&["serve", "--bind", "127.0.0.1:0"]);
        let mut process = Process(
            command
                .args(arguments)
                .stderr(Stdio::piped())
                .spawn()
                .unwrap(),
        );
        let (mut messages, mut said) = (
            BufReader::new(process.0.stderr.take().unwrap()),
            String::new(),
        );
        while !said.contains("Listening on ") {
            assert!(messages.read_line(&mut said).unwrap() > 0, "{said}");
        }
        std::thread::spawn(move || std::io::copy(&mut messages, &mut std::io::sink()));
        Self {
            home: said.split_whitespace().last().unwrap().into(),
            process,
        }
    }

    pub fn sample(flags: &[&str]) -> Self {
        Self::start(
            &Folder::new(),
            &[&[&*in_repository("examples/catalogue")], flags].concat(),
        )
    }

    pub fn get(&self, path: &str, headers: &[(&str, &str)]) -> Reply {
        let request = CLIENT.get(format!("{}{path}", self.home));
        Reply::to(headers.iter().fold(request, |request, (name, value)| {
            request.header(*name, *value)
        }))
    }

    pub fn post(&self, path: &str, form: &[(&str, &str)]) -> RequestBuilder {
        let body = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(form)
            .finish();
        CLIENT
            .post(format!("{}{path}", self.home))
            .header("content-type", "application/x-www-form-urlencoded")
            .body(body)
    }

    pub fn query(&self, query: &str, accept: &str) -> Reply {
        Reply::to(
            self.post("sparql", &[("query", query)])
                .header("accept", accept),
        )
    }
}

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub bytes: Vec<u8>,
    pub text: String,
}

impl Reply {
    pub fn to(request: RequestBuilder) -> Self {
        let response = request.send().unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        let bytes = response.bytes().unwrap().to_vec();
        Self {
            status,
            headers,
            text: String::from_utf8_lossy(&bytes).into(),
            bytes,
        }
    }

    pub fn header(&self, name: &str) -> String {
        self.headers
            .get_all(name)
            .iter()
            .map(|it| it.to_str().unwrap())
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.text).unwrap_or_else(|_| panic!("{}", self.text))
    }

    /// Checks the status, and that the body has these parts.
    #[track_caller]
    pub fn is(self, status: u16, parts: &[&str]) -> Self {
        assert_eq!(self.status, status, "{}", self.text);
        assert_has(&self.text, parts);
        self
    }
}

/// A server that answers as the test says, and keeps each request.
pub struct Mock {
    pub home: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Mock {
    /// `answer` is given the request as text, with its escapes decoded, and gives the response.
    pub fn start(mut answer: impl FnMut(&str, &[u8]) -> Vec<u8> + Send + 'static) -> Self {
        let (listener, requests) = (
            TcpListener::bind("127.0.0.1:0").unwrap(),
            Arc::<Mutex<Vec<_>>>::default(),
        );
        let (home, log) = (
            format!("http://{}/", listener.local_addr().unwrap()),
            requests.clone(),
        );
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let (mut reader, mut head) = (BufReader::new(&stream), String::new());
                while !head.ends_with("\r\n\r\n") && reader.read_line(&mut head).unwrap_or(0) > 0 {}
                let length = head
                    .lines()
                    .find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
                let mut raw = head.into_bytes();
                reader
                    .take(length.unwrap_or(0))
                    .read_to_end(&mut raw)
                    .unwrap();
                let text = percent_encoding::percent_decode(&raw)
                    .decode_utf8_lossy()
                    .into_owned();
                log.lock().unwrap().push(text.clone());
                let _ = stream.write_all(&answer(&text, &raw));
            }
        });
        Self { home, requests }
    }

    /// Those since the last call.
    pub fn requests(&self) -> Vec<String> {
        std::mem::take(&mut self.requests.lock().unwrap())
    }
}

/// `head` is a status, and any headers on lines after it.
pub fn response(head: &str, body: &str) -> Vec<u8> {
    let head = head.replace('\n', "\r\n");
    format!(
        "HTTP/1.1 {head}\r\nconnection: close\r\ncontent-length: {}\r\n\r\n{body}",
        body.len()
    )
    .into()
}
