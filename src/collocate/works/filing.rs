//! A work's titles in the form in which they are compared.

use compact_str::CompactString;
use smallvec::SmallVec;

use crate::map::{Form, Source, Standing, Titles};
use crate::model::title::{self, Class, words};
use crate::model::{Attribute, Entity, Kind};
use crate::text::Digest;

#[derive(Debug, Default)]
pub(super) struct Filing {
    /// The creator's key. With none, a title of the record's own goes by all its agents.
    pub creator: Option<Digest>,
    pub is_personal: bool,
    pub form: Form,
    pub standing: Standing,
    /// The title that the work is filed under.
    pub title: CompactString,
    pub basis: Basis,
    /// The subtitle, and what else tells works of one title apart.
    pub qualifier: CompactString,
    /// Only once the title or the qualifier has changed, since most never do.
    own: Option<Box<OwnTitle>>,
    pub language: CompactString,
    pub genre: Option<Genre>,
    /// Whether its subtitle shows that, and not just a code.
    pub is_called_novel: bool,
    /// Whether only its number tells it from others with its title.
    pub is_of_run: bool,
    /// Whether it is a collection that has the title of one of its works.
    pub is_aggregate: bool,
    /// Whether its whole title is its creator's name, as that of many a catalogue or album is.
    pub is_eponymous: bool,
    /// As [`Titles::volume_by_isbn`], until it turns out to have no fellow.
    pub volume: Option<u8>,
}

/// A record's title proper, and what qualifies it.
#[derive(Debug)]
struct OwnTitle {
    proper: CompactString,
    qualifier: CompactString,
}

/// Where the title comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Basis {
    #[default]
    Proper,
    /// The title proper, less the author's name.
    Unsigned,
    Given(Source),
    /// This node gives it for the same title proper.
    Taught(u32),
    /// The authority record of this node has the title proper as a variant.
    Variant(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Genre {
    Fiction,
    Drama,
}

impl Filing {
    pub fn new(
        titles: &Titles,
        work: &Entity,
        creator: Option<(&Entity, Digest)>,
        language: &str,
    ) -> Self {
        let person = creator
            .map(|(entity, _)| entity)
            .filter(|entity| entity.kind == Kind::Person);
        let (proper, within) = divided(&titles.proper, person);
        let unsigned = person.and_then(|person| without_name(&proper, person));
        let subtitle = words(if titles.subtitle.is_empty() {
            within
        } else {
            &titles.subtitle
        });
        let has_form = |forms: &[&str]| {
            work.values(Attribute::Form)
                .any(|form| forms.contains(&form))
        };
        let is_drama = subtitle
            .split(' ')
            .take(4)
            .any(|word| Class::Drama.has(word));
        let is_called_novel = Class::Novel.has(subtitle.trim_start_matches("a "));
        let genre = match () {
            () if is_drama || has_form(&["drama"]) => Some(Genre::Drama),
            () if is_called_novel => Some(Genre::Fiction),
            () => has_form(&["fiction", "novel", "short stories"]).then_some(Genre::Fiction),
        };
        let subtitle = match () {
            () if person.is_none() || titles.form == Form::Music => subtitle,
            () if is_generic(&subtitle)
                || is_drama && subtitle.split(' ').count() < 7
                || is_alternative(&subtitle) =>
            {
                String::new()
            }
            () => subtitle,
        };
        let basis = if unsigned.is_some() {
            Basis::Unsigned
        } else {
            Basis::Proper
        };
        let proper: CompactString = unsigned.unwrap_or(proper).into();
        let qualifier: CompactString = [subtitle, words(&titles.distinction)]
            .join(" ")
            .trim()
            .into();
        let mut filing = Self {
            creator: creator.map(|(_, key)| key),
            is_personal: person.is_some(),
            form: titles.form,
            standing: titles.standing,
            title: proper,
            basis,
            qualifier,
            own: None,
            language: language.into(),
            genre,
            is_called_novel,
            is_of_run: false,
            is_aggregate: false,
            is_eponymous: false,
            volume: titles.volume_by_isbn,
        };
        if let Some(given) = &titles.given {
            let whole = || (title::key(&given.title), "");
            let (title, subtitle) = if person.is_some() {
                divided(&given.title, person)
            } else {
                whole()
            };
            if title::film_qualifier(&given.title).is_some() {
                filing.form = Form::Film;
            }
            filing.file_under(title.into(), Basis::Given(given.source));
            filing.qualifier = Some(words(subtitle))
                .filter(|it| !is_generic(it))
                .unwrap_or_default()
                .into();
        }
        filing.is_eponymous = titles.given.is_none()
            && titles.subtitle.is_empty()
            && titles.standing == Standing::Own
            && person.is_some_and(|person| is_name_of(&filing.title, person));
        if let Some(number) = titles.part_of_given {
            filing.qualify(&format!("part {number}"));
        }
        if titles.is_aggregate {
            filing.mark_as_aggregate();
        }
        filing
    }

    pub fn mark_as_aggregate(&mut self) {
        if !std::mem::replace(&mut self.is_aggregate, true) {
            self.qualify("collection");
        }
    }

    pub fn proper(&self) -> &str {
        match &self.own {
            Some(own) => &own.proper,
            None if self.is_own_title() => &self.title,
            None => "",
        }
    }

    /// That of the title proper.
    pub fn own_qualifier(&self) -> &str {
        match &self.own {
            Some(own) => &own.qualifier,
            None if self.is_own_title() => &self.qualifier,
            None => "",
        }
    }

    fn keep_own_title(&mut self) {
        if self.own.is_none() && self.is_own_title() {
            self.own = Some(Box::new(OwnTitle {
                proper: self.title.clone(),
                qualifier: self.qualifier.clone(),
            }));
        }
    }

    pub fn qualify(&mut self, addition: &str) {
        self.keep_own_title();
        self.qualifier.extend([" ", addition]);
    }

    pub fn restore_first_word(&mut self, word: &str) {
        self.keep_own_title();
        self.title.insert_str(0, &format!("{word} "));
    }

    pub fn file_under(&mut self, title: CompactString, basis: Basis) {
        // A heading has no title proper.
        if !self.title.is_empty() || !self.qualifier.is_empty() {
            self.keep_own_title();
        }
        (self.title, self.basis) = (title, basis);
        self.qualifier.clear();
    }

    pub fn is_own_title(&self) -> bool {
        matches!(self.basis, Basis::Proper | Basis::Unsigned)
    }

    /// What a work must share with this one besides its title: its creator and its kind.
    fn shelf(&self, form: Form) -> Digest {
        let kind = match form {
            Form::Film => "film",
            Form::Comic => "comic",
            Form::Adaptation => "adaptation",
            _ => "",
        };
        Digest::of([kind]).and(Digest::of_set(self.creator))
    }

    pub fn with_title(&self, title: &str) -> Digest {
        self.with_form_and_title(self.form, title)
    }

    /// Spaces are left out, since "Moby-Dick" and "Mobydick" are one.
    pub fn with_form_and_title(&self, form: Form, title: &str) -> Digest {
        let mut joined = SmallVec::<[u8; 256]>::new();
        for word in title.as_bytes().split(|&byte| byte == b' ') {
            joined.extend_from_slice(word);
            if word.last().is_some_and(u8::is_ascii_digit) {
                joined.push(b' ');
            }
        }
        self.shelf(form)
            .and(Digest::of([str::from_utf8(&joined).unwrap_or(title)]))
    }

    pub fn key(&self) -> Digest {
        match &*self.qualifier {
            "" => self.with_title(&self.title),
            qualifier => self.with_title(&self.title).and(Digest::of([qualifier])),
        }
    }
}

/// The title's key, and any subtitle that stands inside it. Less any alternative title.
fn divided<'a>(title: &'a str, person: Option<&Entity>) -> (String, &'a str) {
    let mut title = title.split(" = ").next().unwrap_or(title);
    // What follows a slash may be the author, or the next novel of an omnibus.
    if let Some((start, rest)) = title.split_once(" / ") {
        let name = person.and_then(|person| person.first(Attribute::Name));
        let surname = name.map(|name| words(name.split(',').next().unwrap_or(name)));
        if rest.starts_with(char::is_lowercase)
            || surname.is_none_or(|it| words(rest).contains(&it))
        {
            title = start;
        }
    }
    if person.is_none() {
        return (title::key(title), "");
    }
    let (title, subtitle) = title
        .split_once(": ")
        .filter(|(_, rest)| !rest.contains(". ") && !rest.ends_with(')'))
        .unwrap_or((title, ""));
    let mut marks = title.match_indices([',', ';']).map(|(at, _)| at);
    let end = marks.find(|&at| is_alternative(&words(&title[at..])) && !title[at..].contains(". "));
    let mut key = title::key(&title[..end.unwrap_or(title.len())]);
    // "The garden party and other stories" is also published as "The garden party : stories".
    let rest = Class::AndOthers
        .terms()
        .find_map(|words| {
            key.contains(words)
                .then(|| key.rsplit_once(&format!(" {words} ")))?
        })
        .filter(|(_, rest)| is_generic(rest));
    key.truncate(rest.map_or(key.len(), |(start, _)| start.len()));
    (key, subtitle)
}

fn is_alternative(words: &str) -> bool {
    words
        .split_once(' ')
        .is_some_and(|(first, _)| Class::Alternative.has(first))
}

fn is_generic(subtitle: &str) -> bool {
    subtitle.split(' ').all(|word| Class::Genre.has(word))
}

fn is_name_of(title: &str, person: &Entity) -> bool {
    let name = person
        .first(Attribute::Name)
        .and_then(|it| it.split_once(", "));
    name.is_some_and(|(surname, forenames)| {
        title.len() <= surname.len() + forenames.len() + 1
            && title == words(&format!("{forenames} {surname}"))
    })
}

/// "jane austen s emma" and "emma by jane austen" are "emma".
fn without_name(title: &str, person: &Entity) -> Option<String> {
    let (surname, forenames) = person.first(Attribute::Name)?.split_once(',')?;
    let surname = words(surname);
    title.contains(&surname).then_some(())?;
    let whole = format!("{} {surname}", words(forenames));
    let names = [&whole, &surname];
    let after = names.iter().find_map(|name| {
        let rest = title.strip_prefix(name.as_str())?;
        rest.strip_prefix(" s ")
            .or(rest.strip_prefix("s ").filter(|_| **name == whole))
    });
    let before = || {
        Class::By
            .terms()
            .find_map(|by| title.strip_suffix(&format!(" {by} {whole}")))
    };
    after
        .or_else(before)
        .map(title::key)
        .filter(|rest| !rest.is_empty() && !title::is_collective(rest))
}
