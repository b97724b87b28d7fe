//! The tantivy index, which says which entries have a word or a phrase in a field.

use std::path::Path;

use rayon::prelude::*;
use tantivy::directory::OwnedBytes;
use tantivy::merge_policy::NoMergePolicy;
use tantivy::query::{EnableScoring, PhraseQuery, Query};
use tantivy::schema::{self, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::{DocSet, Index, IndexWriter, SegmentReader, TERMINATED, TantivyDocument, Term};

use super::document::{Document, Field};
use super::failed;
use super::folder::{self, Folder};
use super::lexicon::Lexicon;
use super::reader::Reader;
use super::register::Register;
use super::tokens::{self, Spaces};
use crate::Result;
use crate::progress::Progress;

/// The names of the fields, in the order of [`Field`].
const FIELDS: [&str; 7] = [
    "title",
    "other_title",
    "author",
    "body",
    "contributor",
    "subject",
    "text",
];
const KEY: schema::Field = schema::Field::from_field_id(FIELDS.len() as u32);
const NUMBER: schema::Field = schema::Field::from_field_id(FIELDS.len() as u32 + 1);
const TOKENIZER: &str = "spaces";
const LEXICON: &str = "lexicon";

/// What the writer may hold before it starts another segment.
const WRITER_BYTES: usize = 100 << 20;

/// How many entries are gathered at a time.
const BATCH: u32 = 2048;

pub(crate) struct Text {
    /// In order. Each has a run of the entries, since one thread wrote them.
    segments: Vec<Segment>,
    pub(super) lexicon: Lexicon,
}

struct Segment {
    reader: SegmentReader,
    /// The number of its first entry.
    start: u32,
}

/// The entries of one segment that have something, in order.
pub(super) struct Postings {
    documents: Box<dyn DocSet>,
    start: u32,
}

impl Postings {
    /// The first entry whose number is at least this one.
    pub fn seek(&mut self, number: u32) -> Option<u32> {
        let target = number.saturating_sub(self.start);
        let mut found = self.documents.doc();
        if found < target {
            found = self.documents.seek(target);
        }
        (found != TERMINATED).then(|| found + self.start)
    }
}

impl Text {
    pub fn in_memory(reader: &Reader<'_>, register: &Register) -> Result<Self> {
        let segments = fill(&Index::create_in_ram(schema()), reader, register).map_err(failed)?;
        let lexicon = Lexicon::open(OwnedBytes::new(lexicon(&segments).map_err(failed)?))?;
        Ok(Self { segments, lexicon })
    }

    pub(super) fn write(reader: &Reader<'_>, register: &Register, path: &Path) -> Result<()> {
        let index = Index::create_in_dir(path, schema()).map_err(failed)?;
        let segments = fill(&index, reader, register).map_err(failed)?;
        folder::write(path, LEXICON, &lexicon(&segments).map_err(failed)?)
    }

    pub(super) fn open(folder: &Folder) -> Result<Self> {
        let index = Index::open(folder.directory.clone()).map_err(failed)?;
        Ok(Self {
            segments: segments(&index).map_err(failed)?,
            lexicon: Lexicon::open(folder.bytes(LEXICON)?)?,
        })
    }

    /// Several words, with spaces between them, are a phrase.
    pub(super) fn having(&self, words: &str, field: Field) -> Result<Vec<Postings>> {
        let term = |word| Term::from_field_text(field_of(field), word);
        let terms: Vec<Term> = words.split(' ').map(term).collect();
        self.postings(terms).map_err(failed)
    }

    /// The numbers of the entries that have a whole title, name or identifier.
    pub(super) fn having_key(&self, key: u64) -> Result<Vec<u32>> {
        let terms = vec![Term::from_field_u64(KEY, key)];
        let mut numbers = Vec::new();
        for mut postings in self.postings(terms).map_err(failed)? {
            while let Some(number) = postings.seek(numbers.last().map_or(0, |last| last + 1)) {
                numbers.push(number);
            }
        }
        Ok(numbers)
    }

    fn postings(&self, terms: Vec<Term>) -> tantivy::Result<Vec<Postings>> {
        let mut found = Vec::new();
        for Segment { reader, start } in &self.segments {
            let documents: Box<dyn DocSet> = match &terms[..] {
                [] => continue,
                [term] => {
                    let index = reader.inverted_index(term.field())?;
                    match index.read_postings(term, IndexRecordOption::Basic)? {
                        Some(postings) => Box::new(postings),
                        None => continue,
                    }
                }
                _ => PhraseQuery::new(terms.clone())
                    .weight(EnableScoring::disabled_from_schema(reader.schema()))?
                    .scorer(reader, 1.0)?,
            };
            found.push(Postings {
                documents,
                start: *start,
            });
        }
        Ok(found)
    }
}

/// It stores no texts and no lengths, since the graph and the register have them.
fn schema() -> Schema {
    let indexing = TextFieldIndexing::default()
        .set_tokenizer(TOKENIZER)
        .set_fieldnorms(false)
        .set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let options = TextOptions::default().set_indexing_options(indexing);
    let mut schema = Schema::builder();
    for name in FIELDS {
        schema.add_text_field(name, options.clone());
    }
    schema.add_u64_field("key", schema::NumericOptions::default().set_indexed());
    schema.add_u64_field("number", schema::FAST);
    schema.build()
}

fn field_of(field: Field) -> schema::Field {
    schema::Field::from_field_id(field as u32)
}

fn fill(index: &Index, reader: &Reader<'_>, register: &Register) -> tantivy::Result<Vec<Segment>> {
    index.tokenizers().register(TOKENIZER, Spaces::default());
    let mut writer: IndexWriter = index.writer_with_num_threads(1, WRITER_BYTES)?;
    writer.set_merge_policy(Box::new(NoMergePolicy));
    let progress = Progress::new("Indexing", "entities", Some(register.len().into()));
    for start in (0..register.len()).step_by(BATCH as usize) {
        let batch: Vec<_> = (start..register.len().min(start + BATCH))
            .into_par_iter()
            .map(|number| document(reader, register, number))
            .collect();
        progress.add(batch.len() as u64);
        for document in batch {
            writer.add_document(document)?;
        }
    }
    writer.commit()?;
    writer.wait_merging_threads()?;
    segments(index)
}

fn document(reader: &Reader<'_>, register: &Register, number: u32) -> TantivyDocument {
    let mut indexed = TantivyDocument::new();
    indexed.add_u64(NUMBER, number.into());
    if let Some(entry) = register.entry(number) {
        let document = Document::of(reader, register, &entry);
        for (field, text) in &document.texts {
            indexed.add_text(field_of(*field), tokens::indexed(text));
        }
        for key in document.keys {
            indexed.add_u64(KEY, key);
        }
    }
    indexed
}

/// tantivy's own reader would write a lock, and a release may be read-only.
fn segments(index: &Index) -> tantivy::Result<Vec<Segment>> {
    let mut segments = Vec::new();
    for segment in index.searchable_segments()? {
        let reader = SegmentReader::open(&segment)?;
        let start = reader.fast_fields().u64("number")?.min_value() as u32;
        segments.push(Segment { reader, start });
    }
    segments.sort_by_key(|segment| segment.start);
    Ok(segments)
}

fn lexicon(segments: &[Segment]) -> tantivy::Result<Vec<u8>> {
    let mut indexes = Vec::new();
    for segment in segments {
        for field in Field::ALL {
            indexes.push(segment.reader.inverted_index(field_of(field))?);
        }
    }
    Ok(Lexicon::merge(indexes.iter().map(|index| index.terms()))?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::discover::index::{Uses, answer};
    use crate::discover::{Link, Matching, Search};
    use crate::{Attribute, Catalogue, Entity, Kind, Mapping};

    #[test]
    fn an_index_of_many_segments_finds_entries_in_each() {
        let mut catalogue = Catalogue::new();
        for number in 10..17 {
            let parity = if number % 2 == 0 { "even" } else { "odd" };
            let work = Entity::new(Kind::Work, format!("w{number}"));
            catalogue
                .add(work.with(Attribute::Title, format!("Volume {number} {parity} side")))
                .unwrap();
        }
        let graph = catalogue.to_graph(&Mapping::default());
        let uses = Uses::new(&graph);
        let reader = Reader::new(&graph, &uses);
        let register = Register::new(&reader);
        let index = Index::create_in_ram(schema());
        index.tokenizers().register(TOKENIZER, Spaces::default());
        let mut writer: IndexWriter = index.writer_with_num_threads(1, WRITER_BYTES).unwrap();
        writer.set_merge_policy(Box::new(NoMergePolicy));
        for number in 0..register.len() {
            writer
                .add_document(document(&reader, &register, number))
                .unwrap();
            if number % 3 == 0 {
                writer.commit().unwrap();
            }
        }
        let segments = segments(&index).unwrap();
        assert_eq!(segments.len(), 3);
        let lexicon = Lexicon::open(OwnedBytes::new(lexicon(&segments).unwrap())).unwrap();
        let text = Text { segments, lexicon };

        for (words, expected) in [
            ("volume even", "10 12 14 16"),
            ("\"odd side\"", "11 13 15"),
            ("volme 15 odd side", "15"),
        ] {
            let search = Search {
                words: words.into(),
                range: 0..9,
                matching: Matching::Forgiving,
                ..Search::default()
            };
            let link = |id| Link {
                iri: reader.text(id).into(),
                label: String::new(),
                kind: None,
            };
            let hits = answer(&reader, &register, &text, &search, link)
                .unwrap()
                .hits;
            let ids: Vec<_> = hits
                .iter()
                .filter_map(|it| it.link.iri.rsplit('w').next())
                .collect();
            assert_eq!(ids.join(" "), expected);
        }
    }
}
