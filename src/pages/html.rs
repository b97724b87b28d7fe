//! Fills in the templates. They escape all that they are given.

use std::sync::{Arc, LazyLock};

use compact_str::CompactString;
use hashbrown::HashMap;
use minijinja::syntax::SyntaxConfig;
use minijinja::value::{Object, Serde};
use minijinja::{AutoEscape, Environment, HtmlEscape, Value, context};
use quick_xml::escape::escape;

use super::appearance::Pattern;
use super::{Address, Links, Site};
use crate::discover::{Filters, Locale};
use crate::model::value::is_web_address;
use crate::{Error, Kind, Result};

macro_rules! included {
    ($folder:literal, $suffix:literal: $($name:literal),*) => {
        &[$(($name, include_str!(concat!($folder, $name, $suffix)))),*]
    };
}

pub(super) const TEMPLATES: &[(&str, &str)] = included!("templates/", ".html":
    "layout", "parts", "home", "entity", "editions", "sections", "list", "search", "query", "dumps", "vocabulary", "notice", "preview");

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
        // Two hyphens are how a record divides a heading, or writes a dash.
        environment.add_filter("dashed", |text: &str| {
            text.replace(" -- ", "--").replace("--", "\u{A0}– ")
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
        for (name, text) in TEMPLATES {
            environment.add_template(name, text)?;
        }
        Ok(environment)
    });

/// How, and from where, a page is seen.
pub(crate) struct View<'a> {
    pub site: &'a Site,
    pub locale: &'a Locale,
    /// Which of a work's editions are shown.
    pub filters: Filters,
    /// The way from the page up to the base, such as `../`.
    pub root: String,
    /// The page's query string less its language, ready for one more parameter.
    pub query: String,
    /// A static site has no search and no endpoint.
    pub is_static: bool,
}

impl<'a> View<'a> {
    pub fn new(site: &'a Site, locale: &'a Locale, path: &str) -> Self {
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
            filters: Filters::default(),
            query: String::new(),
            is_static: false,
        }
    }

    pub fn links(&self) -> Links {
        self.site.links(&self.root)
    }

    pub fn render(&self, template: &str, own: Value) -> Result<Vec<u8>> {
        let Site {
            about,
            look,
            source,
            ..
        } = self.site;
        let locales = look
            .locales
            .iter()
            .map(|it| (it.tag(), it.word("own name")));
        let context = context! {
            root => safe(self.root.clone()),
            lang => self.locale.tag(),
            locales => Serde(locales.collect::<Vec<_>>()),
            own_query => &*self.query,
            is_static => self.is_static,
            // A store has no facets, and could not keep up with the typing.
            is_indexed => !self.is_static && source.graph().is_some(),
            site => about.title.as_deref().unwrap_or(self.locale.word("catalogue")),
            about => Serde(about),
            is_licence_linked => about.licence.as_deref().is_some_and(is_web_address),
            logo => look.file("assets/logo").map(|name| safe(name.into())),
            own_style => look.file("assets/own").map(|name| safe(name.into())),
            footer => look.footer.as_deref(),
            footer_links => Serde(&look.links),
            record_href => filling(look.catalogue.clone()),
            cover_href => filling(look.covers.clone()),
        };
        let context = Names::of([self.words(), self.addresses(), own, context]);
        let failed =
            |error: &minijinja::Error| Error::usage(format_args!("a page cannot be made: {error}"));
        let template = ENVIRONMENT.as_ref().map_err(failed)?.get_template(template);
        template
            .and_then(|it| it.render(context))
            .map(String::into_bytes)
            .map_err(|it| failed(&it))
    }

    /// The functions by which a template says things in the reader's language.
    fn words(&self) -> Value {
        let [words, terms, numbers, counts] = std::array::from_fn(|_| self.locale.clone());
        context! {
            t => Value::from_function(move |key: &str| words.word(key).to_owned()),
            term => Value::from_function(move |term: &str| terms.term(term).to_owned()),
            n => Value::from_function(move |number: usize| numbers.number(number)),
            count => Value::from_function(move |key: &str, number: usize| counts.count(key, number)),
        }
    }

    /// The functions by which it links.
    fn addresses(&self) -> Value {
        let links = self.links();
        let href = move |iri: &str| links.href(iri).map(safe);
        let links = self.links();
        let link = move |iri: &Value, label: &Value| link(&links, iri, label);
        let links = self.links();
        let list_href = move |iri: &str, key: &str| {
            let (kind, id) = links.base.split(iri)?;
            Some(safe(links.to(&Address::List(kind, id, key.into(), 1))))
        };
        let links = self.links();
        let browse_href =
            move |kind: &str| Some(safe(links.to(&Address::Browse(Kind::from_key(kind)?, 1))));
        let search = (!self.is_static).then(|| format!("{}search", self.root));
        let search_href = move |name: &str, value: &str| {
            let value: String = form_urlencoded::byte_serialize(value.as_bytes()).collect();
            Some(safe(format!("{}?{name}={value}", search.as_ref()?)))
        };
        context! {
            href => Value::from_function(href),
            link => Value::from_function(link),
            list_href => Value::from_function(list_href),
            browse_href => Value::from_function(browse_href),
            search_href => Value::from_function(search_href),
        }
    }

    /// A page that says one thing, by the key of its words.
    pub fn notice(&self, key: &str, label: &str, target: Option<String>) -> Result<Vec<u8>> {
        self.render("notice", context! { key, label, target })
    }
}

/// What a template can name. Each import of a macro looks up all that it names, so minijinja's own
/// maps, which are searched through, would take a tenth of a page's time.
#[derive(Debug)]
struct Names(HashMap<CompactString, Value>);

impl Names {
    /// Of two maps with one name, the later stands.
    fn of(maps: [Value; 4]) -> Value {
        let mut names = HashMap::with_capacity(64);
        for map in maps.iter().filter_map(Value::as_object) {
            for (name, value) in map.try_iter_pairs().into_iter().flatten() {
                names.insert(name.as_str().unwrap_or_default().into(), value);
            }
        }
        Value::from_object(Self(names))
    }
}

impl Object for Names {
    fn get_value(self: &Arc<Self>, name: &Value) -> Option<Value> {
        self.get_value_by_str(name.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Value> {
        self.0.get(name).cloned()
    }
}

/// A label that leads to its IRI, if that has a page.
fn link(links: &Links, iri: &Value, label: &Value) -> Value {
    let label = label.to_string();
    let label = HtmlEscape(&label);
    Value::from_safe_string(match iri.as_str().and_then(|iri| links.href(iri)) {
        Some(to) => format!(r#"<a href="{}" dir="auto">{label}</a>"#, escape(to)),
        None => format!("<bdi>{label}</bdi>"),
    })
}

/// A function from a record's number and an ISBN to an address, or to nothing.
fn filling(pattern: Option<Pattern>) -> Value {
    Value::from_function(move |id: &str, isbn: &str| pattern.as_ref()?.fill(id, isbn).map(safe))
}

/// An address for a quoted attribute. The template's own escaping would also hide each slash.
fn safe(address: String) -> Value {
    Value::from_safe_string(escape(address).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_that_a_page_uses_is_in_the_table() {
        let call = regex::Regex::new(r#"\b(?:t|count)\("([^"]+)"[,)]"#).unwrap();
        let calls = TEMPLATES
            .iter()
            .flat_map(|(_, text)| call.captures_iter(text));
        let mut keys: Vec<String> = calls.map(|found| found[1].into()).collect();
        assert!(keys.len() > 30);
        for kind in Kind::ALL {
            keys.extend([kind.key().into(), format!("{kind}.plural")]);
        }
        keys.retain(|key| Locale::english().get(key).is_none());
        assert_eq!(keys, [""; 0]);
    }
}
