//! Every word of the catalogue with how often it occurs, and the words that are like a given one.

use std::cmp::Reverse;
use std::io;
use std::sync::Arc;

use tantivy::Term;
use tantivy::directory::{FileSlice, OwnedBytes};
use tantivy::postings::TermInfo;
use tantivy::query::FuzzyTermQuery;
use tantivy::schema::Field;
use tantivy::termdict::{TermDictionary, TermDictionaryBuilder, TermMerger};

use super::failed;
use super::languages::Languages;
use crate::Result;

/// How many of the words that are alike are tried, the commonest first.
const TRIED: usize = 32;

/// More completions are, since only the other words of a query can tell which is meant.
const COMPLETIONS: usize = 120;

/// How many words with the same start are looked at.
const SCANNED: usize = 4000;

/// No shorter word or stem has inflections, since they would be other words.
const SHORTEST_STEM: usize = 3;

pub(super) struct Lexicon(TermDictionary);

pub(super) struct Word {
    pub text: String,
    /// The number of fields of entries that have it.
    pub count: u32,
}

impl Lexicon {
    pub fn merge<'a>(
        dictionaries: impl Iterator<Item = &'a TermDictionary>,
    ) -> io::Result<Vec<u8>> {
        let streams = dictionaries.map(TermDictionary::stream);
        let mut merger = TermMerger::new(streams.collect::<io::Result<_>>()?);
        let mut builder = TermDictionaryBuilder::create(Vec::new())?;
        while merger.advance() {
            let sources = merger.current_segment_ords_and_term_infos();
            let info = TermInfo {
                doc_freq: sources.map(|(_, info)| info.doc_freq).sum(),
                ..TermInfo::default()
            };
            builder.insert(merger.key(), &info)?;
        }
        builder.finish()
    }

    pub fn open(bytes: OwnedBytes) -> Result<Self> {
        Ok(Self(TermDictionary::open(FileSlice::new(Arc::new(bytes)))?))
    }

    pub fn count(&self, word: &str) -> u32 {
        let info = self.0.get(word).ok().flatten();
        info.map_or(0, |info| info.doc_freq)
    }

    /// The longer words that start with this one.
    pub fn completions(&self, start: &str) -> Result<Vec<Word>> {
        Ok(commonest(self.starting(start)?, start, COMPLETIONS))
    }

    /// Those that this many letters added, left out, changed or swapped would give.
    pub fn neighbours(&self, word: &str, slips: u8) -> Result<Vec<Word>> {
        let term = Term::from_field_text(Field::from_field_id(0), word);
        let automaton = FuzzyTermQuery::new(term, slips, true).automaton();
        let mut stream = self.0.search(automaton.map_err(failed)?).into_stream()?;
        let mut found = Vec::new();
        while let Some((text, info)) = stream.next() {
            found.push(Word::new(text, info));
        }
        Ok(commonest(found, word, TRIED))
    }

    /// The other words that have its stem, each with the languages in which they do.
    pub fn inflections(&self, word: &str, languages: Languages) -> Result<Vec<(Word, Languages)>> {
        let mut found: Vec<(Word, Languages)> = Vec::new();
        let mut scanned: Vec<(String, Vec<Word>)> = Vec::new();
        for mut stems in languages.stemmers() {
            let language = stems.language;
            let stem = stems.of(word);
            let length = stem.chars().count();
            if length < SHORTEST_STEM {
                continue;
            }
            // A stem's last vowel may not be in every form: "story" has "stori", and "hoping" "hope".
            let is_whole = word.starts_with(&stem) && !stem.ends_with(['e', 'i']);
            let kept = SHORTEST_STEM.max(length - usize::from(!is_whole));
            let start: String = stem.chars().take(kept).collect();

            if !scanned.iter().any(|it| it.0 == start) {
                scanned.push((start.clone(), self.starting(&start)?));
            }
            let others = scanned
                .iter()
                .filter(|it| it.0 == start)
                .flat_map(|it| &it.1);
            for other in others.filter(|it| it.text != word && stems.of(&it.text) == stem) {
                match found.iter_mut().find(|it| it.0.text == other.text) {
                    Some((_, languages)) => languages.add(language),
                    None => {
                        let text = other.text.clone();
                        found.push((Word { text, ..*other }, language));
                    }
                }
            }
        }
        found.sort_by_key(|(word, _)| Reverse(word.count));
        found.truncate(TRIED);
        Ok(found)
    }

    fn starting(&self, start: &str) -> Result<Vec<Word>> {
        let mut stream = self.0.range().ge(start).into_stream()?;
        let mut found = Vec::new();
        while let Some((text, info)) = stream.next()
            && text.starts_with(start.as_bytes())
            && found.len() < SCANNED
        {
            found.push(Word::new(text, info));
        }
        Ok(found)
    }
}

impl Word {
    fn new(text: &[u8], info: &TermInfo) -> Self {
        Self {
            text: String::from_utf8_lossy(text).into(),
            count: info.doc_freq,
        }
    }
}

fn commonest(mut words: Vec<Word>, except: &str, most: usize) -> Vec<Word> {
    words.retain(|word| word.text != except);
    words.sort_by_key(|word| Reverse(word.count));
    words.truncate(most);
    words
}
