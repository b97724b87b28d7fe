//! What a harvest or a push remembers between runs, in a folder that one run at a time may use.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Error, ErrorKind, Result};

const FILE: &str = "state.json";
const VERSION: u64 = 1;

pub(super) struct Folder {
    pub path: PathBuf,
    _lock: File,
}

impl Folder {
    pub fn open(path: PathBuf) -> Result<Self> {
        let lock = fs::create_dir_all(&path).and_then(|()| File::create(path.join("lock")));
        let lock = lock.map_err(Error::io("write to", &path))?;
        lock.try_lock().map_err(|_| {
            let message = format!("another run is using {}", path.display());
            Error::new(ErrorKind::Io(io::ErrorKind::WouldBlock), message)
                .with_help("wait for it to end")
        })?;
        Ok(Self { path, _lock: lock })
    }

    pub fn load<T: Default + DeserializeOwned>(&self) -> Result<T> {
        let path = self.path.join(FILE);
        let text = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(T::default()),
            text => text.map_err(Error::io("read", &path))?,
        };
        let damaged = |error| {
            Error::usage(format_args!("{} is damaged: {error}", path.display()))
                .with_help("remove it to start afresh")
        };
        let value: serde_json::Value = serde_json::from_slice(&text).map_err(damaged)?;
        if value["format_version"].as_u64() > Some(VERSION) {
            return Err(
                Error::usage(format_args!("{} is from a newer wemi", path.display()))
                    .with_help("upgrade wemi"),
            );
        }
        serde_json::from_value(value).map_err(damaged)
    }

    pub fn save(&self, state: &impl Serialize) -> Result<()> {
        let mut value = serde_json::json!(state);
        value["format_version"] = VERSION.into();
        self.replace(&self.path.join(FILE), |file| writeln!(file, "{value:#}"))
    }

    /// Writes a file so that it is either whole or as it was.
    pub fn replace(
        &self,
        path: &Path,
        content: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<()> {
        let draft = self.path.join("draft");
        let write = || {
            let mut file = File::create(&draft)?;
            content(&mut file)?;
            file.sync_all()?;
            fs::rename(&draft, path)
        };
        write().map_err(Error::io("write", path))
    }
}
