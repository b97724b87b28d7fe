//! Fills in the templates. They escape all that they are given.

use std::sync::LazyLock;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, Value, context};

use super::{Address, Links, Locale, Site};
use crate::model::value::is_web_address;
use crate::{Error, Kind, Result};

macro_rules! included {
    ($folder:literal, $suffix:literal: $($name:literal),*) => {
        &[$(($name, include_str!(concat!($folder, $name, $suffix)))),*]
    };
}

pub(super) const TEMPLATES: &[(&str, &str)] = included!("templates/", ".html":
    "layout", "parts", "home", "entity", "list", "search", "query", "dumps", "vocabulary", "notice", "preview");

pub(crate) const EXAMPLES: &[(&str, &str)] = included!("../../examples/queries/", ".rq":
    "find-by-title", "find-by-creator", "find-by-responsibility", "find-by-subject", "find-by-series",
    "find-by-identifier", "find-expressions-of-work", "translators", "adaptations", "pseudonyms");

static ENVIRONMENT: LazyLock<Result<Environment<'static>, minijinja::Error>> =
    LazyLock::new(|| {
        let mut environment = Environment::new();
        environment.set_syntax(
            SyntaxConfig::builder()
                .trim_blocks(true)
                .lstrip_blocks(true)
                .build()?,
        );
        environment.set_auto_escape_callback(|_| AutoEscape::Html);
        environment.add_filter("shortened", |text: &str, length: usize| {
            crate::text::prose::shortened(text, length).into_owned()
        });
        environment.add_filter("sentence", |text: &str| {
            let mut chars = text.chars();
            chars
                .next()
                .into_iter()
                .flat_map(char::to_uppercase)
                .chain(chars)
                .collect::<String>()
        });
        TEMPLATES
            .iter()
            .try_for_each(|(name, text)| environment.add_template(name, text))?;
        Ok(environment)
    });

/// How, and from where, a page is seen.
pub(crate) struct View<'a> {
    pub site: &'a Site,
    pub locale: Locale,
    /// The way from the page up to the base, such as `../`.
    pub root: String,
    /// The page's query string less its language, ready for one more parameter.
    pub query: String,
    /// A static site has no search and no endpoint.
    pub is_static: bool,
}

impl<'a> View<'a> {
    pub fn new(site: &'a Site, locale: Locale, path: &str) -> Self {
        let root = format!("./{}", "../".repeat(path.matches('/').count()));
        let root = root
            .strip_prefix("./")
            .filter(|up| !up.is_empty())
            .unwrap_or(&root)
            .into();
        Self {
            site,
            locale,
            root,
            query: String::new(),
            is_static: false,
        }
    }

    pub fn links(&self) -> Links {
        self.site.links(&self.root)
    }

    pub fn render(&self, template: &str, own: Value) -> Result<Vec<u8>> {
        let (locale, about) = (self.locale, &self.site.about);
        let links = self.links();
        let href = move |iri: &str| links.href(iri).map(safe);
        let links = self.links();
        let list_href = move |iri: &str, key: &str| {
            let (kind, id) = links.base.split(iri)?;
            Some(safe(links.to(&Address::List(kind, id, key.into(), 1))))
        };
        let links = self.links();
        let browse_href =
            move |kind: &str| Some(safe(links.to(&Address::Browse(Kind::from_key(kind)?, 1))));
        let context = context! {
            root => safe(self.root.clone()),
            lang => locale.tag(),
            locales => Serde(Locale::ALL.map(|it| (it.tag(), it.word("own name")))),
            own_query => &*self.query,
            is_static => self.is_static,
            site => about.title.as_deref().unwrap_or(locale.word("catalogue")),
            about => Serde(about),
            is_licence_linked => about.licence.as_deref().is_some_and(is_web_address),
            t => Value::from_function(move |key: &str| locale.word(key).to_owned()),
            n => Value::from_function(move |number: usize| locale.number(number)),
            href => Value::from_function(href),
            list_href => Value::from_function(list_href),
            browse_href => Value::from_function(browse_href),
            ..own
        };
        let failed =
            |error: &minijinja::Error| Error::usage(format_args!("a page cannot be made: {error}"));
        let template = ENVIRONMENT.as_ref().map_err(failed)?.get_template(template);
        template
            .and_then(|it| it.render(context))
            .map(String::into_bytes)
            .map_err(|it| failed(&it))
    }

    /// A page that says one thing, by the key of its words.
    pub fn notice(&self, key: &str, label: &str, target: Option<String>) -> Result<Vec<u8>> {
        self.render("notice", context! { key, label, target })
    }
}

/// An address for a quoted attribute. The template's own escaping would also hide each slash.
fn safe(address: String) -> Value {
    Value::from_safe_string(quick_xml::escape::escape(address).into_owned())
}
