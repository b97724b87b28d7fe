//! A request that has been read whole, and what its headers ask for.

use axum::body::Bytes;
use axum::http::header::{self, AsHeaderName};
use axum::http::request::Parts;
use axum::http::{HeaderMap, Method};

use crate::discover::{Filters, Locale};
use crate::pages::{Site, View};
use crate::text::prose::shortened;

pub(super) const FORM: &str = "application/x-www-form-urlencoded";

pub(super) struct Request {
    pub method: Method,
    /// Below the base, with no slash at its start.
    pub path: String,
    /// The part of the base's path that the request had before that.
    pub mount: String,
    /// From the query string, and then from a form.
    pub parameters: Vec<(String, String)>,
    pub body: Bytes,
    headers: HeaderMap,
}

impl Request {
    /// A proxy may or may not have taken `base_path` from the start of the path.
    pub fn new(parts: Parts, body: Bytes, base_path: &str) -> Self {
        let whole = parts.uri.path();
        let mount = if whole.starts_with(base_path) {
            base_path
        } else {
            "/"
        };
        let mut request = Self {
            method: parts.method,
            path: whole.get(mount.len()..).unwrap_or("").into(),
            mount: mount.into(),
            parameters: form_urlencoded::parse(parts.uri.query().unwrap_or("").as_bytes())
                .into_owned()
                .collect(),
            body,
            headers: parts.headers,
        };
        if request.content_type() == FORM {
            request
                .parameters
                .extend(form_urlencoded::parse(&request.body).into_owned());
        }
        request
    }

    pub fn header(&self, name: impl AsHeaderName) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    pub fn content_type(&self) -> String {
        let whole = self.header(header::CONTENT_TYPE).unwrap_or("");
        whole
            .split(';')
            .next()
            .unwrap_or("")
            .trim()
            .to_ascii_lowercase()
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.parameters
            .iter()
            .filter(move |(own, _)| own == name)
            .map(|(_, value)| &**value)
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    /// The parameters less those named, each with `&` after it.
    pub fn query_without(&self, names: &[&str]) -> String {
        let kept = self
            .parameters
            .iter()
            .filter(|(name, _)| !names.contains(&&**name));
        let query = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(kept)
            .finish();
        if query.is_empty() { query } else { query + "&" }
    }

    /// The offer that `Accept` gives most weight, and of equals the first.
    pub fn negotiate<T: Copy>(&self, offers: &[(&str, T)]) -> Option<T> {
        let values = self
            .headers
            .get_all(header::ACCEPT)
            .iter()
            .filter_map(|it| it.to_str().ok());
        let mut ranges: Vec<(&str, u16)> = values.flat_map(weighted).collect();
        if ranges.is_empty() {
            ranges.push(("*/*", 1000));
        }
        // The most specific range that matches has the say.
        let weight = |offer: &str| {
            let family = format!("{}/*", offer.split('/').next()?);
            let find = |name: &str| {
                ranges
                    .iter()
                    .find(|range| range.0.eq_ignore_ascii_case(name))
            };
            let matches = [(offer, 2), (&family, 1), ("*/*", 0)].into_iter();
            let (weight, precision) = matches
                .filter_map(|(name, rank)| Some((find(name)?.1, rank)))
                .next()?;
            (weight > 0).then_some((weight, precision))
        };
        let weighed = offers
            .iter()
            .rev()
            .filter_map(|(name, value)| Some((weight(name)?, *value)));
        weighed
            .max_by_key(|(weight, _)| *weight)
            .map(|(_, value)| value)
    }

    /// Whether `Accept` names this profile of a media type.
    pub fn asks_for_profile(&self, profile: &str) -> bool {
        let mut values = self.headers.get_all(header::ACCEPT).iter();
        values.any(|value| value.to_str().is_ok_and(|it| it.contains(profile)))
    }

    pub fn filters(&self) -> Filters {
        Filters::new(|facet| {
            shortened(self.parameter(facet.name()).unwrap_or("").trim(), 2000).into()
        })
    }

    pub fn chosen_locale<'a>(&self, site: &'a Site) -> Option<&'a Locale> {
        Locale::find(&site.look.locales, self.parameter("lang")?)
    }

    /// The one that is chosen now, or was before, or that the browser asks for.
    pub fn locale<'a>(&self, site: &'a Site) -> &'a Locale {
        let find = |tag| Locale::find(&site.look.locales, tag);
        let remembered = || {
            let mut cookies = self.header(header::COOKIE)?.split(';');
            find(cookies.find_map(|cookie| cookie.trim().strip_prefix("lang="))?)
        };
        let accepted = || {
            let tags = weighted(self.header(header::ACCEPT_LANGUAGE)?).filter(|it| it.1 > 0);
            let known = tags.filter_map(|(tag, weight)| Some((find(tag)?, weight)));
            Some(
                known
                    .min_by_key(|(_, weight)| std::cmp::Reverse(*weight))?
                    .0,
            )
        };
        self.chosen_locale(site)
            .or_else(remembered)
            .or_else(accepted)
            .unwrap_or(site.look.default_locale())
    }

    pub fn view<'a>(&self, site: &'a Site) -> View<'a> {
        View {
            query: self.query_without(&["lang"]),
            filters: self.filters(),
            ..View::new(site, self.locale(site), &self.path)
        }
    }

    /// The address at which this client reaches the base.
    pub fn home(&self, site: &Site) -> String {
        let is_plain = |host: &&str| {
            host.bytes()
                .all(|b| b.is_ascii_alphanumeric() || b".-:[]".contains(&b))
        };
        let base = site.source.base().as_str();
        let is_proxied = ["forwarded", "x-forwarded-for", "x-forwarded-host"]
            .iter()
            .any(|name| self.headers.contains_key(*name));
        match self.header(header::HOST).filter(is_plain) {
            Some(host) if !is_proxied && !base.contains(&format!("//{host}/")) => {
                format!("http://{host}{}", self.mount)
            }
            _ => base.into(),
        }
    }
}

/// The members of a header such as `Accept`, each with its weight in thousandths.
fn weighted(header: &str) -> impl Iterator<Item = (&str, u16)> {
    header.split(',').filter_map(|member| {
        let mut parts = member.split(';').map(str::trim);
        let name = parts.next().filter(|name| !name.is_empty())?;
        let weight = parts.find_map(|part| {
            part.strip_prefix("q=")
                .or(part.strip_prefix("Q="))?
                .parse::<f32>()
                .ok()
        });
        Some((
            name,
            (weight.unwrap_or(1.0).clamp(0.0, 1.0) * 1000.0) as u16,
        ))
    })
}
