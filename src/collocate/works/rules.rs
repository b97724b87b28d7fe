//! The rules that join two mentions of a work.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

use super::filing::Filing;
use super::overrides::Decisions;
use super::{Node, Place};
use crate::collocate::headings::{extends, source};
use crate::collocate::sets::Sets;
use crate::map::{Form, Reference, Standing};
use crate::model::title;
use crate::text::Digest;

/// More records than this that call one record their other form are the parts of a set.
const OTHER_FORMS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reason {
    Override,
    Identifier,
    Title,
    Subtitle,
    Spelling,
    Anonymous,
    Makers,
    Link(&'static str),
    Issn,
}

pub(super) struct Joiner<'a> {
    nodes: &'a [Node<'a>],
    /// The nodes that a split takes out of their work. They come last, so the others stay together.
    leaving: HashSet<usize>,
    pub sets: Sets,
    pub joins: Vec<(usize, usize, Reason)>,
}

impl<'a> Joiner<'a> {
    pub fn new(nodes: &'a [Node<'a>], decisions: &Decisions) -> Self {
        let leaving = decisions.splits.iter().map(|split| split.1).collect();
        let mut joiner = Self {
            nodes,
            leaving,
            sets: Sets::new(nodes.len()),
            joins: Vec::new(),
        };
        decisions
            .splits
            .iter()
            .for_each(|&(a, b)| joiner.sets.keep_apart(a, b));
        for &(a, b) in &decisions.merges {
            joiner.join(a, b, Reason::Override);
        }
        joiner
    }

    pub fn by_identifier(&mut self) {
        let nodes = self.nodes;
        let claims = nodes
            .iter()
            .enumerate()
            .flat_map(|(at, node)| node.numbers.iter().map(move |number| (*number, at)));
        let mut claims: Vec<_> = claims.collect();
        claims.par_sort_unstable();
        for claims in claims.chunk_by(|a, b| a.0 == b.0) {
            let (number, first) = claims[0];
            // A number that many titles share is more likely their author's than a work's.
            let titles: HashSet<&str> = claims
                .iter()
                .map(|(_, at)| &*nodes[*at].filing.title)
                .collect();
            if titles.len() > 3 && nodes[first].filing.is_personal {
                continue;
            }
            for &(_, at) in &claims[1..] {
                let (a, b) = (&nodes[first].filing, &nodes[at].filing);
                // A number that names no file may be another catalogue's, for something else.
                let is_anchored = !source(number).is_empty()
                    || a.title.split(' ').next() == b.title.split(' ').next()
                    || a.creator.is_some() && a.creator == b.creator;
                let is_part = a.standing == Standing::Referred
                    && b.standing == Standing::Referred
                    && extends(&a.title, &b.title);
                if is_anchored && !is_part {
                    self.join(first, at, Reason::Identifier);
                }
            }
        }
    }

    pub fn by_title(&mut self) {
        for run in self.runs(|node| node.is_distinctive.then(|| node.filing.key())) {
            self.join_all(&run, Reason::Title);
        }
        self.despite_subtitles();
        self.despite_spelling();
        self.anonymous();
        let film = |node: &Node<'_>, maker: &Digest| Digest::of([&node.filing.proper]).and(*maker);
        for run in self.runs(|node| {
            node.makers
                .iter()
                .map(|maker| film(node, maker))
                .collect::<Vec<_>>()
        }) {
            // Episodes of one programme have its title and makers.
            if run
                .iter()
                .all(|&at| self.nodes[at].filing.qualifier.is_empty())
            {
                self.join_all(&run, Reason::Makers);
            }
        }
    }

    /// A title with a subtitle joins the title without, if it is the only such one, or if a uniform
    /// or original title shows that the title alone names a work.
    fn despite_subtitles(&mut self) {
        let applies = |Filing {
                           is_personal, form, ..
                       }: &Filing| {
            *is_personal && !matches!(form, Form::Music | Form::Map) || *form == Form::Serial
        };
        let shelved = |node: &Node<'_>| {
            (node.is_distinctive && (applies(&node.filing) || !node.filing.is_own_title()))
                .then(|| node.filing.with_title(&node.filing.title))
        };
        for run in self.runs(shelved) {
            let filing = |at: &usize| &self.nodes[*at].filing;
            let (bare, qualified): (Vec<usize>, Vec<usize>) =
                run.iter().partition(|at| filing(at).qualifier.is_empty());
            let is_established = bare.iter().map(filing).any(|it| {
                !it.is_own_title() && it.standing != Standing::Referred && it.is_personal
            });
            let is_single = qualified
                .iter()
                .all(|at| filing(at).qualifier == filing(&qualified[0]).qualifier);
            // A number there is most likely that of a volume or a year.
            let is_numbered =
                |at: &usize| filing(at).form != Form::Serial && has_number(&filing(at).qualifier);
            let joining: Vec<usize> = qualified
                .iter()
                .copied()
                .filter(|at| (is_established || is_single) && !is_numbered(at))
                .collect();
            for (&to, at) in bare.first().into_iter().cycle().zip(joining) {
                self.join(to, at, Reason::Subtitle);
            }
        }
    }

    /// One letter's difference in one long word of a person's title.
    fn despite_spelling(&mut self) {
        let nodes = self.nodes;
        let mut seen = HashSet::new();
        let mut patterns = Vec::new();
        for (at, node) in nodes
            .iter()
            .enumerate()
            .filter(|(_, node)| node.filing.is_personal && node.is_distinctive)
        {
            let (filing, words) = (&node.filing, node.filing.title.split(' '));
            if filing.title.len() < 10 || !filing.title.contains(' ') || !seen.insert(filing.key())
            {
                continue;
            }
            let shelf = filing.shelf().and(Digest::of([&filing.qualifier]));
            for (place, word) in words
                .clone()
                .enumerate()
                .filter(|(_, word)| word.chars().count() >= 5 && !has_number(word))
            {
                let initial = &word[..word.ceil_char_boundary(1)];
                let pattern = words
                    .clone()
                    .enumerate()
                    .map(|(other, word)| if other == place { initial } else { word });
                patterns.push((shelf.and(Digest::of(pattern)), at, word));
            }
        }
        patterns.par_sort_unstable();
        // Many titles of one pattern are a series of like reports, not misspellings.
        for run in patterns
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|run| run.len() <= 4)
        {
            for (place, (_, a, word)) in run.iter().enumerate() {
                for (_, b, _) in run[..place]
                    .iter()
                    .filter(|other| strsim::osa_distance(word, other.2) == 1)
                {
                    self.join(*b, *a, Reason::Spelling);
                }
            }
        }
    }

    /// A record with no creator joins a uniform or original title that is its own title.
    fn anonymous(&mut self) {
        let bare = |node: &Node<'_>| {
            let filing = &node.filing;
            let is_serial = filing.form == Form::Serial;
            let applies = match filing.is_own_title() {
                true => {
                    node.is_anonymous
                        && filing.standing != Standing::Referred
                        && !title::is_collective(&filing.title)
                        && (filing.qualifier.is_empty()
                            || is_serial && filing.title.matches(' ').count() > 1)
                }
                false => node.is_anonymous,
            };
            (applies && filing.form != Form::Film).then(|| {
                Filing {
                    creator: None,
                    ..filing.clone()
                }
                .with_title(&filing.title)
            })
        };
        for run in self.runs(bare) {
            let filing = |at: &usize| &self.nodes[*at].filing;
            let (own, given): (Vec<usize>, Vec<usize>) =
                run.iter().partition(|at| filing(at).is_own_title());
            let is_published = given
                .iter()
                .any(|at| filing(at).standing != Standing::Referred);
            let is_single = own
                .iter()
                .all(|at| filing(at).qualifier == filing(&own[0]).qualifier);
            let joining: Vec<usize> = own
                .iter()
                .copied()
                .filter(|at| is_single && (is_published || filing(at).form == Form::Serial))
                .collect();
            for (&to, at) in given.first().into_iter().cycle().zip(joining) {
                self.join(to, at, Reason::Anonymous);
            }
        }
    }

    pub fn by_link<'r>(&mut self, links: impl Iterator<Item = (usize, usize, &'r Reference)>) {
        let links: Vec<_> = links
            .filter(|(.., reference)| reference.is_same_work)
            .collect();
        let mut pointing: HashMap<usize, usize> = HashMap::new();
        links
            .iter()
            .filter(|link| link.2.field == "776")
            .for_each(|link| *pointing.entry(link.1).or_default() += 1);
        for (from, to, reference) in links {
            let (a, b) = (&self.nodes[from].filing, &self.nodes[to].filing);
            let is_translation = a.language != b.language && reference.field != "776";
            let is_set = reference.field == "776" && pointing[&to] > OTHER_FORMS;
            let is_alike = (a.form == Form::Serial) == (b.form == Form::Serial)
                && (a.form == Form::Film) == (b.form == Form::Film);
            if is_alike
                && !is_set
                && (is_translation
                    || a.proper == b.proper && overlap(a, b) >= 0.5
                    || overlap(a, b) >= 0.8)
            {
                self.join(to, from, Reason::Link(reference.field));
            }
        }
    }

    pub fn by_issn<'n>(&mut self, numbers: impl Iterator<Item = (usize, &'n [CompactString])>) {
        let mut first = HashMap::new();
        for (at, numbers) in numbers
            .filter(|(at, _)| self.nodes[*at].filing.form == Form::Serial)
            .collect::<Vec<_>>()
        {
            for issn in numbers
                .iter()
                .filter(|number| number.len() == 13 && number.starts_with("issn:"))
            {
                let known = *first.entry(issn).or_insert(at);
                // A new title is a new work, even where it has kept the ISSN.
                if self.nodes[known].filing.proper == self.nodes[at].filing.proper {
                    self.join(known, at, Reason::Issn);
                }
            }
        }
    }

    /// The nodes that share a key, for each key that several have.
    fn runs<K: IntoIterator<Item = Digest>>(
        &self,
        keys: impl Fn(&Node<'_>) -> K + Sync,
    ) -> Vec<Vec<usize>> {
        let keyed = self
            .nodes
            .par_iter()
            .enumerate()
            .flat_map_iter(|(at, node)| {
                // Records come first, since they explain a join best.
                let rank = (
                    self.leaving.contains(&at),
                    node.filing.standing,
                    matches!(node.place, Place::Declared(_)),
                );
                keys(node).into_iter().map(move |key| (key, rank, at))
            });
        let mut keyed: Vec<_> = keyed.collect();
        keyed.par_sort_unstable();
        let runs = keyed
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|run| run.len() > 1);
        runs.map(|run| run.iter().map(|(.., at)| *at).collect())
            .collect()
    }

    fn join_all(&mut self, run: &[usize], reason: Reason) {
        let mut heads = Vec::new();
        for &at in run {
            if !heads.iter().any(|&head| self.join(head, at, reason)) {
                heads.push(at);
            }
        }
    }

    /// Whether they are now in one set.
    pub fn join(&mut self, a: usize, b: usize, reason: Reason) -> bool {
        let outcome = self.sets.join(a, b);
        self.joins
            .extend((outcome == Some(true)).then_some((a, b, reason)));
        outcome.is_some()
    }
}

fn has_number(words: &str) -> bool {
    let is_roman = |word: &str| word.len() > 1 && word.bytes().all(|byte| b"ivx".contains(&byte));
    let is_part = |word| {
        [
            "vol", "volume", "part", "book", "band", "teil", "tome", "tomo", "del", "osa",
        ]
        .contains(&word)
    };
    words.contains(|c: char| c.is_ascii_digit())
        || words.split(' ').any(is_roman)
        || words.split(' ').next().is_some_and(is_part)
}

/// The share of the shorter full title's words that the other has too.
fn overlap(a: &Filing, b: &Filing) -> f64 {
    let [a, b] = [a, b].map(|it| {
        it.proper
            .split(' ')
            .chain(it.qualifier.split_terminator(' '))
            .collect::<HashSet<_>>()
    });
    a.intersection(&b).count() as f64 / a.len().min(b.len()).max(1) as f64
}
