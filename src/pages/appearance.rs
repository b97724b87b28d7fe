//! What makes a site the library's own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Deserialize, Serialize};

use crate::discover::Locale;
use crate::model::value::is_web_address;
use crate::text::prose::nearest;
use crate::{Error, Result};

/// The stylesheet's variables.
const COLOURS: [&str; 7] = [
    "accent",
    "on-accent",
    "paper",
    "panel",
    "ink",
    "soft",
    "line",
];

const IMAGES: [(&str, &str); 6] = [
    ("svg", "image/svg+xml"),
    ("png", "image/png"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("gif", "image/gif"),
    ("webp", "image/webp"),
];

/// All but what RFC 3986 calls unreserved.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// `[site]` in `wemi.toml`.
#[derive(Clone, Default, Deserialize, PartialEq)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Appearance {
    logo: Option<PathBuf>,
    stylesheet: Option<PathBuf>,
    #[serde(alias = "colors")]
    colours: BTreeMap<String, String>,
    #[serde(alias = "dark-colors")]
    dark_colours: BTreeMap<String, String>,
    footer: Option<String>,
    links: Vec<FooterLink>,
    /// Leads from an edition to its record in the library's catalogue.
    catalogue: Option<Pattern>,
    covers: Option<Pattern>,
    /// That of a reader whose browser asks for none that there is.
    language: Option<String>,
    /// Files of the interface's words, each named by its language's tag.
    languages: Vec<PathBuf>,
}

#[derive(Clone, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FooterLink {
    text: String,
    url: String,
}

/// A web address with `{id}` for a record's number or `{isbn}` for an ISBN-13.
#[derive(Clone, Deserialize, PartialEq)]
#[serde(try_from = "String")]
pub(super) struct Pattern(String);

/// An [`Appearance`] whose files have been read.
#[derive(Clone)]
pub(crate) struct Look {
    /// The first is the default.
    pub locales: Vec<Locale>,
    pub(super) files: Vec<File>,
    pub(super) footer: Option<String>,
    pub(super) links: Vec<FooterLink>,
    pub(super) catalogue: Option<Pattern>,
    pub(super) covers: Option<Pattern>,
}

#[derive(Clone)]
pub(super) struct File {
    /// Below the base.
    pub name: String,
    pub media_type: &'static str,
    pub content: Vec<u8>,
}

impl Appearance {
    /// Checks the settings, whose paths are relative to this folder.
    pub fn resolve(&mut self, folder: &Path) -> Result<()> {
        let files = self.logo.iter_mut().chain(&mut self.stylesheet);
        for path in files.chain(&mut self.languages) {
            *path = folder.join(&path);
        }
        for (name, colour) in self.colours.iter().chain(&self.dark_colours) {
            if !COLOURS.contains(&&**name) {
                let meant = nearest(name, COLOURS).map(|it| format!("did you mean \"{it}\"?"));
                return Err(
                    Error::usage(format_args!("the site has no colour \"{name}\""))
                        .with_help(meant.unwrap_or(format!("it has {}", COLOURS.join(", ")))),
                );
            }
            let digits = colour.strip_prefix('#').unwrap_or_default();
            if ![3, 6].contains(&digits.len()) || !digits.bytes().all(|it| it.is_ascii_hexdigit()) {
                return Err(Error::usage(format_args!("\"{colour}\" is not a colour"))
                    .with_help("write it in hexadecimal, such as \"#7a1f2b\""));
            }
        }
        let is_safe = |url: &str| {
            is_web_address(url) || url.starts_with("mailto:") || url.starts_with("tel:")
        };
        match self.links.iter().find(|link| !is_safe(&link.url)) {
            Some(link) => Err(
                Error::usage(format_args!("\"{}\" is not an address", link.url))
                    .with_help("start it with https://, mailto: or tel:"),
            ),
            None => Ok(()),
        }
    }

    /// Only a command that makes pages needs the files.
    pub fn load(self) -> Result<Look> {
        let mut files = Vec::from_iter(self.style()?);
        if let Some(path) = &self.logo {
            let suffix = path.extension().unwrap_or_default().to_ascii_lowercase();
            let Some((suffix, media_type)) = IMAGES.into_iter().find(|it| suffix == it.0) else {
                return Err(
                    Error::usage(format_args!("{} cannot be a logo", path.display()))
                        .with_help("use an SVG, PNG, JPEG, GIF or WebP file"),
                );
            };
            files.push(File {
                name: format!("assets/logo.{suffix}"),
                media_type,
                content: fs::read(path).map_err(Error::io("read", path))?,
            });
        }
        let mut look = Look {
            locales: self.locales()?,
            files,
            footer: self.footer,
            links: self.links,
            catalogue: self.catalogue,
            covers: self.covers,
        };
        if let Some(tag) = &self.language {
            let first = look.locale(tag)?.clone();
            look.locales.sort_by_key(|it| it.tag() != first.tag());
        }
        Ok(look)
    }

    fn locales(&self) -> Result<Vec<Locale>> {
        let mut locales = Locale::built_in().to_vec();
        for path in &self.languages {
            let tag = path.file_stem().unwrap_or_default().to_string_lossy();
            let mut parts = tag.split('-');
            let is_tag = parts.next().is_some_and(|it| (2..=3).contains(&it.len()))
                && tag
                    .bytes()
                    .all(|it| it.is_ascii_alphanumeric() || it == b'-');
            if !is_tag {
                return Err(Error::usage(format_args!(
                    "{} does not name its language",
                    path.display()
                ))
                .with_help("name it by the language's tag, such as fi.tsv or pt-BR.tsv"));
            }
            let text = fs::read_to_string(path).map_err(Error::io("read", path))?;
            let locale = Locale::parse(&tag, &text).map_err(|it| it.about(path.display()))?;
            match locales.iter_mut().find(|it| it.tag() == tag) {
                Some(known) => *known = locale,
                None => locales.push(locale),
            }
        }
        Ok(locales)
    }

    fn style(&self) -> Result<Option<File>> {
        let mut content = Vec::new();
        if let Some(path) = &self.stylesheet {
            content = fs::read(path).map_err(Error::io("read", path))?;
        }
        // They come last, since a stylesheet's `@import` must come first.
        for (scheme, colours) in [("light", &self.colours), ("dark", &self.dark_colours)] {
            for (name, colour) in colours {
                let rule = format!(":root {{ --{name}: {colour}; }}");
                content.extend(
                    format!("\n@media (prefers-color-scheme: {scheme}) {{ {rule} }}").bytes(),
                );
            }
        }
        Ok((!content.is_empty()).then(|| File {
            name: "assets/own.css".into(),
            media_type: "text/css",
            content,
        }))
    }
}

impl Default for Look {
    fn default() -> Self {
        Self {
            locales: Locale::built_in().to_vec(),
            files: Vec::new(),
            footer: None,
            links: Vec::new(),
            catalogue: None,
            covers: None,
        }
    }
}

impl Look {
    pub fn default_locale(&self) -> &Locale {
        self.locales.first().unwrap_or(Locale::english())
    }

    pub fn locale(&self, tag: &str) -> Result<&Locale> {
        Locale::find(&self.locales, tag).ok_or_else(|| {
            let tags: Vec<&str> = self.locales.iter().map(Locale::tag).collect();
            Error::usage(format_args!("the interface is not there in \"{tag}\"")).with_help(
                format_args!(
                    "give one of {}, or add a file to `languages` under [site] in wemi.toml",
                    tags.join(", ")
                ),
            )
        })
    }

    /// Whether pages show images from elsewhere.
    pub fn has_covers(&self) -> bool {
        self.covers.is_some()
    }

    /// The name of the file that starts so.
    pub(super) fn file(&self, start: &str) -> Option<&str> {
        let mut names = self.files.iter().map(|file| &*file.name);
        names.find(|name| name.starts_with(start))
    }
}

impl Pattern {
    /// `None` if it needs a value that is empty.
    pub fn fill(&self, id: &str, isbn: &str) -> Option<String> {
        let mut address = self.0.clone();
        for (name, value) in [("{id}", id), ("{isbn}", isbn)] {
            if value.is_empty() && address.contains(name) {
                return None;
            }
            address = address.replace(name, &utf8_percent_encode(value, RESERVED).to_string());
        }
        Some(address)
    }
}

impl TryFrom<String> for Pattern {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let filled = text.replace("{id}", "1").replace("{isbn}", "1");
        if filled == text || filled.contains(['{', '}']) || !is_web_address(&filled) {
            return Err("expected a web address with {id} or {isbn} in it");
        }
        Ok(Self(text))
    }
}
