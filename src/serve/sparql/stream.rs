//! Takes an answer from the thread that writes it to the response.
//!
//! The start is held back, so that most failures get their own status. After that, a failure ends
//! the body with a line that no parser accepts, and breaks the connection.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use axum::body::Body;
use axum::http::{HeaderValue, StatusCode};
use axum::response::Response;
use tokio::sync::mpsc;

use super::{Refusal, Waiting};
use crate::serve::reply;

const HELD_BACK: usize = 1 << 20;
const CHUNK: usize = 1 << 16;

#[derive(Clone, Default)]
pub(super) struct Head {
    pub media_type: &'static str,
    pub warnings: Vec<String>,
}

impl Head {
    fn response(&self, body: Body) -> Response {
        let mut response = reply::typed(StatusCode::OK, self.media_type, body);
        for warning in &self.warnings {
            // A header is ASCII, and a proxy has little room for it.
            let warning = warning.replace(['“', '”'], "\"");
            let ascii: String = warning
                .chars()
                .take(400)
                .map(|c| {
                    if c.is_ascii_graphic() || c == ' ' {
                        c
                    } else {
                        '?'
                    }
                })
                .collect();
            if let Ok(value) = HeaderValue::try_from(ascii) {
                response.headers_mut().append("wemi-warning", value);
            }
        }
        response
    }
}

enum Message {
    Whole(Response),
    Start(Head),
    Chunk(Vec<u8>),
    End,
}

pub(super) struct Sink {
    pub head: Head,
    buffer: Vec<u8>,
    has_started: bool,
    sender: mpsc::Sender<Message>,
    deadline: Instant,
}

pub(super) struct Source(mpsc::Receiver<Message>);

pub(super) fn channel(deadline: Instant) -> (Sink, Source) {
    let (sender, receiver) = mpsc::channel(4);
    (
        Sink {
            head: Head::default(),
            buffer: Vec::new(),
            has_started: false,
            sender,
            deadline,
        },
        Source(receiver),
    )
}

impl Sink {
    pub fn respond(self, response: Response) {
        let _ = self.send(Message::Whole(response));
    }

    pub fn finish(mut self) {
        let rest = std::mem::take(&mut self.buffer);
        let _ = match self.has_started {
            true => self
                .send(Message::Chunk(rest))
                .and_then(|()| self.send(Message::End)),
            false => self.send(Message::Whole(self.head.response(rest.into()))),
        };
    }

    pub fn fail(self, Refusal(status, message): Refusal) {
        let _ = self.send(match self.has_started {
            true => Message::Chunk(
                format!("\n\"<<< INCOMPLETE: {}\n", message.replace('"', "'")).into(),
            ),
            false => Message::Whole(reply::plain(status, message)),
        });
    }

    /// A client that does not read must not keep its query's place.
    fn send(&self, message: Message) -> io::Result<()> {
        let patience =
            self.deadline.saturating_duration_since(Instant::now()) + Duration::from_millis(100);
        let sent =
            tokio::runtime::Handle::current().block_on(self.sender.send_timeout(message, patience));
        sent.map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= if self.has_started { CHUNK } else { HELD_BACK } {
            if !std::mem::replace(&mut self.has_started, true) {
                self.send(Message::Start(self.head.clone()))?;
            }
            let chunk = std::mem::replace(&mut self.buffer, Vec::with_capacity(CHUNK + 1024));
            self.send(Message::Chunk(chunk))?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Source {
    pub async fn response(mut self, waiting: Waiting) -> Response {
        let head = match self.0.recv().await {
            Some(Message::Whole(response)) => return response,
            Some(Message::Start(head)) => head,
            _ => return reply::empty(StatusCode::INTERNAL_SERVER_ERROR),
        };
        let chunks = futures_util::stream::unfold(Some((self.0, waiting)), async |state| {
            let (mut receiver, waiting) = state?;
            match receiver.recv().await {
                Some(Message::Chunk(chunk)) => Some((Ok(chunk), Some((receiver, waiting)))),
                Some(Message::End) => None,
                _ => {
                    // The connection sends what it has while the body has nothing more for it.
                    tokio::time::sleep(Duration::from_millis(50)).await;
                    Some((Err(io::Error::other("the answer is incomplete")), None))
                }
            }
        });
        head.response(Body::from_stream(futures_util::StreamExt::fuse(chunks)))
    }
}
