//! File names that mean the same on Linux, macOS and Windows.

use hashbrown::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

use crate::Kind;
use crate::text::{Digest, opaque_id};

/// Most file systems allow 255 bytes, and a suffix is still to come.
const MAX_LENGTH: usize = 200;

/// What stands for each id that cannot be a file's name as it is.
#[derive(Default)]
pub(crate) struct FileNames(HashMap<(Kind, String), String>);

impl FileNames {
    /// Of ids that differ only in case, the last in order keeps its name: the one in lower case.
    pub fn new(entities: &[(Kind, String)]) -> Self {
        let mut sorted: Vec<&(Kind, String)> = entities.iter().collect();
        sorted.sort_unstable();
        let mut taken = HashSet::new();
        let mut names = HashMap::new();
        for entity @ (kind, id) in sorted.into_iter().rev() {
            let folded: String = id.to_uppercase().to_lowercase().nfd().collect();
            if !is_portable(id) || !taken.insert((kind, folded)) {
                let start: String = id
                    .chars()
                    .filter(char::is_ascii_alphanumeric)
                    .take(40)
                    .collect();
                names.insert(
                    entity.clone(),
                    format!("{start}~{}", opaque_id(Digest::of([id]))),
                );
            }
        }
        Self(names)
    }

    pub fn of(&self, kind: Kind, id: &str) -> String {
        self.0
            .get(&(kind, id.to_owned()))
            .map_or(id, String::as_str)
            .to_owned()
    }

    /// The ids that have other names, in order.
    pub fn changed(&self) -> Vec<&str> {
        let mut ids: Vec<&str> = self.0.keys().map(|(_, id)| &**id).collect();
        ids.sort_unstable();
        ids
    }
}

fn is_portable(id: &str) -> bool {
    let stem = id.split('.').next().unwrap_or(id).trim_end().to_lowercase();
    let is_port = |name| {
        stem.strip_prefix(name).is_some_and(|rest: &str| {
            rest.chars().count() == 1 && rest.chars().all(char::is_numeric)
        })
    };
    let is_device = ["con", "prn", "aux", "nul", "conin$", "conout$"].contains(&&*stem)
        || is_port("com")
        || is_port("lpt");
    !is_device
        && id.len() <= MAX_LENGTH
        && !id.contains(|c: char| c.is_control() || r#"<>:"/\|?*"#.contains(c))
        && !id.starts_with('.')
        && !id.ends_with(['.', ' '])
}
