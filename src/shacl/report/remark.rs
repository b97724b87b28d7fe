//! What a report says besides its results: what could not be read, and what was not run.

use crate::{Location, Message, Severity};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Remark {
    pub text: String,
    pub location: Option<Location>,
    /// A violation is something that could not be read or done, and anything less is a doubt.
    pub severity: Severity,
}

impl Remark {
    pub fn warning(text: impl Into<String>, location: Option<&Location>) -> Self {
        Self {
            text: text.into(),
            location: location.cloned(),
            severity: Severity::Warning,
        }
    }

    pub fn error(text: impl Into<String>, location: Option<&Location>) -> Self {
        Self {
            severity: Severity::Violation,
            ..Self::warning(text, location)
        }
    }

    /// What stands for the rule, in a format that wants one for each entry.
    pub(super) fn kind(&self) -> &'static str {
        match self.severity {
            Severity::Violation => "unreadable",
            _ => "not-checked",
        }
    }

    /// The text with its place, since a service can show a line but not a record.
    pub(super) fn located(&self) -> String {
        match &self.location {
            Some(location) => format!("{}\nat {location}", self.text),
            None => self.text.clone(),
        }
    }
}

impl From<Message<'_>> for Remark {
    fn from(message: Message<'_>) -> Self {
        let mut text = message.summary.to_owned();
        for (separator, part) in [
            (", ", message.field),
            (": ", message.value),
            ("; ", message.help),
        ] {
            if !part.is_empty() {
                text.extend([separator, part]);
            }
        }
        Self {
            text,
            location: Some(message.location.clone()),
            severity: message.severity,
        }
    }
}
