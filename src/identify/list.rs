//! A list in the registry, which remembers the members that it started with.

use compact_str::CompactString;
use hashbrown::HashSet;

/// Members with spaces between them. Those that came later stand after a `|`.
#[derive(Clone, Default)]
pub(super) struct List(CompactString);

impl List {
    pub fn new<'a>(
        first: impl IntoIterator<Item = &'a str>,
        later: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let mut later = later.into_iter().peekable();
        let bar = later.peek().map(|_| "|");
        let mut text = CompactString::default();
        for member in first.into_iter().chain(bar).chain(later) {
            if !text.is_empty() {
                text.push(' ');
            }
            text.push_str(member);
        }
        Self(text)
    }

    /// The list with these members, and those of the first that are only away. If none of the first
    /// is left, it `may_restart` from these.
    pub fn renewed(
        &self,
        now: &[CompactString],
        may_restart: bool,
        is_away: impl Fn(&str) -> bool,
    ) -> Self {
        let now = || now.iter().map(|member| &**member);
        if self.0.is_empty() {
            return Self::new(now(), []);
        }
        let current: HashSet<&str> = now().collect();
        let is_kept = |member: &&str| current.contains(member) || is_away(member);
        let first: HashSet<&str> = self.first().filter(is_kept).collect();
        if first.is_empty() && may_restart {
            return Self::new(now(), []);
        }
        Self::new(
            self.first().filter(is_kept),
            now().filter(|member| !first.contains(member)),
        )
    }

    /// With further members among the later ones.
    pub fn and(&self, more: &[CompactString]) -> Self {
        Self::new(
            self.first(),
            self.later().chain(more.iter().map(|member| &**member)),
        )
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn first(&self) -> impl Iterator<Item = &str> {
        self.0
            .split_terminator(' ')
            .take_while(|member| *member != "|")
    }

    pub fn later(&self) -> impl Iterator<Item = &str> {
        self.0
            .split_terminator(' ')
            .skip_while(|member| *member != "|")
            .skip(1)
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.0.split_terminator(' ').filter(|member| *member != "|")
    }
}

impl From<&str> for List {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}
