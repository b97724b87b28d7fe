//! Contained works that have no analytical entry: further titles in 245 $c, 740, and 505 $t.

use hashbrown::HashSet;

use super::responsibility::{Material, Name, Statement};
use super::titles::{TitleStatement, without_article};
use super::works::is_collective;
use super::{Mapper, WORK};
use crate::map::punctuation::{element, owns_full_stop, parts};
use crate::map::{Evidence, Slot, Standing, Titles, words};
use crate::model::{Attribute, Kind, Relationship, title};
use crate::read::marc::Field;

/// A contents note of another format, whose text has been stated already.
pub(in crate::map) const RECAST_CONTENTS: &str = "50X";
/// A title page has room for no more.
const MOST_FURTHER: usize = 20;

/// How many titles of a contents note are compared with an entry.
const MOST_LISTED: usize = 100;

/// A title by another author, as in "Candide / Voltaire. Le neveu de Rameau / Diderot".
pub(super) struct FurtherTitle {
    title: String,
    statement: Statement,
    creators: Vec<Slot>,
}

/// The statement of responsibility for the first title, and the titles that follow it. A further
/// title counts only if an added entry bears it out.
pub(super) fn further_titles(record: &crate::read::marc::Record) -> (&str, Vec<FurtherTitle>) {
    let whole = record
        .first("245")
        .and_then(|field| field.peek('c'))
        .unwrap_or("");
    let mut further = Vec::new();
    if !whole.contains(" / ") || whole.contains('=') {
        return (whole, further);
    }
    let pieces: Vec<&str> = whole.split(" / ").take(MOST_FURTHER).collect();
    for (at, pair) in pieces.windows(2).enumerate() {
        let Some((_, title)) = split_sentence(pair[0]) else {
            continue;
        };
        let is_last = at + 2 == pieces.len();
        let statement = split_sentence(pair[1])
            .filter(|_| !is_last)
            .map_or(pair[1], |(names, _)| names);
        let statement = Statement::new([statement].into_iter(), Material::of(record.leader_at(6)));
        let is_borne_out = record
            .all(["700", "710", "740"])
            .any(|entry| match entry.tag {
                "740" => entry
                    .peek('a')
                    .is_some_and(|it| title::key(it) == title::key(title)),
                _ => statement
                    .find(&Name::of(entry))
                    .is_some_and(|it| it.is_listed),
            });
        if is_borne_out && names_work(title) {
            further.push(FurtherTitle {
                title: element([title]),
                statement,
                creators: Vec::new(),
            });
        }
    }
    let own = split_sentence(pieces[0]).filter(|_| !further.is_empty());
    (own.map_or(whole, |(names, _)| names), further)
}

pub(super) fn sentences(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let split = split_sentence(text);
        rest = split.map(|(_, after)| after);
        Some(split.map_or(text, |(sentence, _)| sentence))
    })
}

fn split_sentence(text: &str) -> Option<(&str, &str)> {
    let (at, _) = text
        .match_indices(". ")
        .find(|(at, _)| !owns_full_stop(&text[..*at], true))?;
    Some((&text[..at], text[at + 2..].trim_start()))
}

/// Whether a title is more than a chapter's number, a movement or a preface.
fn names_work(title: &str) -> bool {
    let folded = title::words(title);
    let first = folded.split(' ').next().unwrap_or("");
    folded.contains(char::is_alphabetic)
        && !title.starts_with(char::is_lowercase)
        && !words::has("apparatus", &folded)
        && !words::has("division", first)
}

/// "Eclipse (4:03)" or "Eclipse (4 min., 3 sec.)"
fn without_duration(entry: &str) -> &str {
    let is_time = |text: &str| {
        text.starts_with(|c: char| c.is_ascii_digit())
            && (text.contains(':') || words::occurs("minutes", text))
    };
    match entry.rsplit_once(" (") {
        Some((title, time)) if is_time(time) => title,
        _ => entry,
    }
}

impl Mapper<'_> {
    /// Returns whether the agent is the author of a further title, and of nothing else.
    pub(super) fn credit_further_title(&mut self, heading: Field<'_>, agent: Slot) -> bool {
        let mut is_credited = false;
        for further in &mut self.further {
            let mention = further.statement.find(&Name::of(heading));
            if mention.is_some_and(|it| it.is_listed && it.clause == 0) {
                further.creators.push(agent);
                is_credited = true;
            }
        }
        is_credited
    }

    pub(super) fn contents(&mut self, creator: Option<Slot>, statement: &TitleStatement) {
        if self.has_analytics() {
            for agent in std::mem::take(&mut self.further)
                .into_iter()
                .flat_map(|it| it.creators)
            {
                self.link(super::MANIFESTATION, Relationship::AssociatedWith, agent);
            }
            return;
        }
        if self.further.is_empty() && self.record.all(["505", "740"]).next().is_none() {
            return;
        }
        let mut known: HashSet<String> = statement
            .individual_titles()
            .into_iter()
            .map(title::key)
            .collect();
        let has_collective_title = known.is_empty() && self.further.is_empty();
        for further in std::mem::take(&mut self.further) {
            for title in further.title.split(" ; ") {
                known.insert(title::key(title));
                let work = self.part(title, title, further.creators.first().copied());
                for &other in further.creators.iter().skip(1) {
                    self.link(work, Relationship::CreatedBy, other);
                }
                let expression = self.embody(work, false);
                self.set(expression, Attribute::Title, title);
            }
        }
        // Other works that the record makes of its original titles would be these again.
        if !has_collective_title
            || self
                .links
                .iter()
                .any(|link| link.0 == WORK && link.1 == Relationship::HasPart.into())
        {
            return;
        }
        known.insert(title::key(statement.filed()));
        // A recording's main entry may be its performer, and another entry may be another author.
        let is_sole_author = !"ijg".contains(self.record.leader_at(6))
            && self.record.has("100")
            && self.links.iter().all(|link| {
                link.0 != WORK
                    || Some(link.2) == creator
                    || !self.kind(link.2).is_agent()
                    || link.1 == Relationship::Subject.into()
            });
        let creator = creator.filter(|_| is_sole_author);
        let letters = |title: &str| title::key(title).replace(' ', "");
        for field in self.record.all(["740"]) {
            let title = parts(field.values("anp"));
            let is_analytic = field.indicator(2) == '2' || self.is_in_contents(&title);
            // "Downbeat" is another spelling of "Down beat", whatever the indicator says.
            let main = title.split(':').next().unwrap_or(&title);
            let is_variant = letters(main) == letters(statement.filed());
            if is_analytic && !is_variant && names_work(&title) && known.insert(title::key(&title))
            {
                let work = self.part(&title, without_article(&title, field.indicator(1)), creator);
                self.link(WORK, Relationship::HasPart, work);
            }
        }
        if self.lists_works() {
            for field in self.record.all(["505"]) {
                self.listed_works(field, creator, &mut known);
            }
        }
    }

    /// Whether a title is one of several that a contents note lists. Older records have no other
    /// way to tell such an entry in 740 from a variant title.
    pub(super) fn is_in_contents(&self, title: &str) -> bool {
        let listed = self.listed.get_or_init(|| self.listed_titles());
        listed.len() > 1 && listed.contains(&title::key(title))
    }

    fn listed_titles(&self) -> Vec<String> {
        let notes = self
            .record
            .all(["505", RECAST_CONTENTS])
            .flat_map(|field| field.subfields());
        let mut listed = Vec::new();
        for (_, note) in notes
            .filter(|(code, _)| matches!(code, 'a' | 't'))
            .take(MOST_LISTED)
        {
            let introduced = note
                .split_once(": ")
                .filter(|(word, _)| !word.contains(' '));
            let list = introduced.map_or(note, |(_, list)| list);
            listed.extend(
                list.split("--")
                    .flat_map(|part| part.split(" - "))
                    .take(MOST_LISTED),
            );
        }
        listed.truncate(MOST_LISTED);
        let key = |entry: &&str| {
            let title = entry.split(" / ").next().unwrap_or(entry);
            title::key(without_duration(title))
        };
        listed.iter().map(key).collect()
    }

    /// Whether the contents are works, and not the chapters or movements of one.
    fn lists_works(&self) -> bool {
        let uniform = self.record.all(["130", "240", "243"]).next();
        let work = &self.drafts[WORK.index()].entity;
        match (uniform, self.record.leader_at(6)) {
            (Some(uniform), _) => is_collective(uniform),
            (None, 'c' | 'd' | 'j') => !work.values(Attribute::Form).any(|form| {
                [
                    "opera", "oratorio", "symphony", "mass", "musical", "ballet", "requiem",
                ]
                .contains(&form)
            }),
            (None, _) => {
                work.values(Attribute::Form)
                    .any(|form| form != "novel" && words::occurs("literary_genre", form))
                    && !work.values(Attribute::Form).any(|form| form == "novel")
            }
        }
    }

    fn listed_works(
        &mut self,
        field: Field<'_>,
        creator: Option<Slot>,
        known: &mut HashSet<String>,
    ) {
        let mut subfields = field.take("tr").peekable();
        while let Some((code, value)) = subfields.next() {
            let has_author =
                subfields.peek().is_some_and(|(code, _)| *code == 'r') || value.contains(" / ");
            let title = element(value.trim_end_matches(['-', ' ']).split(" / ").next());
            if code == 't' && names_work(&title) && known.insert(title::key(&title)) {
                let work = self.part(&title, &title, creator.filter(|_| !has_author));
                self.link(WORK, Relationship::HasPart, work);
            }
        }
    }

    /// A title alone is no evidence, so a part with no known creator stays this record's own.
    fn part(&mut self, title: &str, filed: &str, creator: Option<Slot>) -> Slot {
        let evidence = match creator {
            None => Evidence::Local(title::key(filed).into()),
            Some(_) => Evidence::Titles(Box::new(Titles {
                creator,
                proper: filed.into(),
                standing: Standing::Contained,
                ..Titles::default()
            })),
        };
        let work = self.add(Kind::Work, evidence);
        self.set(work, Attribute::Title, title);
        if let Some(creator) = creator {
            self.link(work, Relationship::CreatedBy, creator);
        }
        work
    }
}
