//! File names as a CI service wants them: from the top of the checkout, with forward slashes.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::Location;

#[derive(Debug, Default)]
pub(crate) struct Checkout {
    /// Its top folder, and the folder that file names start from. Both are absolute.
    pub top: PathBuf,
    pub working: PathBuf,
    /// The file to point at for what has no place of its own.
    pub fallback: Option<String>,
}

impl Checkout {
    pub(super) fn file(&self, location: Option<&Location>) -> String {
        let named = location.map(Location::file).or(self.fallback.as_deref());
        let named = named.unwrap_or(".");
        let mut whole = PathBuf::new();
        for part in self.working.join(named).components() {
            if part.as_os_str() != ".." || !whole.pop() {
                whole.push(part);
            }
        }
        let is_placed = self.top.is_absolute() && !named.contains("://");
        let inside = whole.strip_prefix(&self.top).ok().filter(|_| is_placed);
        let path = inside
            .unwrap_or(Path::new(named))
            .to_string_lossy()
            .replace('\\', "/");
        let path = path.trim_start_matches("//?/").trim_start_matches("./");
        if path.is_empty() { "." } else { path }.to_owned()
    }
}

/// A path with forward slashes as a URI reference.
pub(super) fn uri(path: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_');
    let escaped = |path| utf8_percent_encode(path, ESCAPED);
    match path.as_bytes() {
        [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => {
            format!("file:///{}{}", &path[..2], escaped(&path[2..]))
        }
        [b'/', b'/', ..] => format!("file:{}", escaped(path)),
        [b'/', ..] => format!("file://{}", escaped(path)),
        _ => escaped(path).to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_path_becomes_a_uri_that_a_service_can_follow() {
        let checkout = Checkout {
            top: "/repo".into(),
            working: "/repo/data".into(),
            fallback: None,
        };
        let of = |checkout: &Checkout, file: &str| {
            uri(&checkout.file(Some(&Location::in_file(&file.into()))))
        };
        assert_eq!(of(&checkout, "./a b.ttl"), "data/a%20b.ttl");
        assert_eq!(of(&checkout, "../shapes/s.ttl"), "shapes/s.ttl");
        assert_eq!(of(&checkout, "/repo/a.ttl"), "a.ttl");
        assert_eq!(of(&checkout, "/other/a.ttl"), "file:///other/a.ttl");
        for (windows, expected) in [
            (r".\data\a.ttl", "data/a.ttl"),
            (r"C:\my data\a.ttl", "file:///C:/my%20data/a.ttl"),
            (r"\\?\D:\a.ttl", "file:///D:/a.ttl"),
            (r"\\server\share\a.ttl", "file://server/share/a.ttl"),
        ] {
            assert_eq!(of(&Checkout::default(), windows), expected);
        }
    }
}
