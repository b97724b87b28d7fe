//! `wemi fit`, for those who work on wemi's grouping.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::{Status, output};
use crate::collocate::Grouping;
use crate::collocate::weighing::{Example, Weights, fit};
use crate::model::title::words;
use crate::text::opaque_id;
use crate::text::prose::say;
use crate::{Converter, Error, Result};

const LABELS: &str = ".gold.tsv";
/// What a pair counts for in a set with one record for each work. A real catalogue has editions
/// too, so such a set overstates how often like titles are different works.
const ONLY_MISSES: f32 = 0.3;

/// Fit the weights of grouping to labelled records, and score each set
#[derive(Args)]
pub(super) struct Fit {
    /// A folder of sets. NAME.gold.tsv has the columns record and work, or record, surname and
    /// person. The records are in the file or folder whose name is NAME up to its first full stop
    #[arg(required = true, value_name = "FOLDER")]
    folders: Vec<PathBuf>,

    /// The table with the priors and thresholds [default: the one that is built in]
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,

    /// The file to write the table to [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Instead of scoring the sets, write each labelled pair with its features to this file
    #[arg(long, value_name = "FILE")]
    pairs: Option<PathBuf>,
}

struct Set {
    name: String,
    records: PathBuf,
    /// By a record's 001 and a surname, which is empty for a work.
    labels: BTreeMap<[String; 2], String>,
}

impl Fit {
    pub fn run(self) -> Result<Status> {
        let start = match &self.weights {
            Some(path) => Weights::parse(&read(path)?).map_err(|feature| {
                Error::usage(format_args!(
                    "{} has no valid row for {feature:?}",
                    path.display()
                ))
            })?,
            None => Weights::default(),
        };
        let mut sets = Vec::new();
        for folder in &self.folders {
            sets.extend(Set::all_in(folder)?);
        }
        // Priors alone make the first grouping, so that no set has a say in its own left-out score.
        let priors = fit(&start, [].iter());
        let examples = sets
            .par_iter()
            .map(|set| Ok(set.examples(&set.group(&priors)?)));
        let examples: Vec<Vec<Example>> = examples.collect::<Result<_>>()?;
        let weights = fit(&start, examples.iter().flatten());
        output::write(self.output.as_deref(), |out| Ok(write!(out, "{weights}")?))?;

        if let Some(path) = &self.pairs {
            output::write(Some(path), |out| {
                for (set, examples) in sets.iter().zip(&examples) {
                    for example in examples {
                        writeln!(out, "{}\t{}", set.name, example.describe(&weights))?;
                    }
                }
                Ok(())
            })?;
            return Ok(Status::Done);
        }
        let row = |(at, set): (usize, &Set)| {
            let others = examples[..at].iter().chain(&examples[at + 1..]).flatten();
            let left_out = set.score(&set.group(&fit(&start, others))?);
            let fitted = set.score(&set.group(&weights)?);
            Ok(format!(
                "| {} | {} | {fitted} | {left_out} |\n",
                set.name,
                set.labels.len()
            ))
        };
        let rows: Vec<String> = sets
            .par_iter()
            .enumerate()
            .map(row)
            .collect::<Result<_>>()?;
        say("| set | labels | fitted to all | left out |\n|---|---|---|---|\n");
        say(rows.concat());
        Ok(Status::Done)
    }
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path)
        .map_err(|error| Error::usage(format_args!("{}: {error}", path.display())))
}

impl Set {
    fn all_in(folder: &Path) -> Result<Vec<Self>> {
        let unreadable = |error| Error::usage(format_args!("{}: {error}", folder.display()));
        let mut files = Vec::new();
        for entry in folder.read_dir().map_err(unreadable)? {
            files.push(
                entry
                    .map_err(unreadable)?
                    .file_name()
                    .to_string_lossy()
                    .into_owned(),
            );
        }
        files.sort();
        let mut sets = Vec::new();
        for name in files.iter().filter_map(|file| file.strip_suffix(LABELS)) {
            let has_records =
                |file: &&String| file.split('.').next() == Some(name) && !file.ends_with(LABELS);
            let records = files.iter().find(has_records).ok_or_else(|| {
                Error::usage(format_args!("{name}{LABELS} has no records beside it"))
            })?;
            let mut labels = BTreeMap::new();
            for line in read(&folder.join(format!("{name}{LABELS}")))?
                .lines()
                .skip(1)
            {
                match line.split('\t').collect::<Vec<_>>()[..] {
                    [record, work] => labels.insert([record.into(), String::new()], work.into()),
                    [record, surname, person] => {
                        labels.insert([record.into(), words(surname)], person.into())
                    }
                    _ => {
                        return Err(Error::usage(format_args!(
                            "{name}{LABELS}: \"{line}\" has neither two columns nor three"
                        )));
                    }
                };
            }
            sets.push(Self {
                name: name.into(),
                records: folder.join(records),
                labels,
            });
        }
        if sets.is_empty() {
            return Err(Error::usage(format_args!(
                "{} has no file NAME{LABELS}",
                folder.display()
            )));
        }
        Ok(sets)
    }

    fn group(&self, weights: &Weights) -> Result<Grouping> {
        let mut converter = Converter::default();
        converter.options.weights = weights.clone();
        converter.options.grouping = Some(Grouping::default());
        converter.add_path(&self.records)?;
        Ok(converter
            .finish_with_options()?
            .1
            .grouping
            .unwrap_or_default())
    }

    fn label(&self, record: &str, surname: &str) -> Option<&str> {
        self.labels
            .get(&[record.into(), surname.into()])
            .map(String::as_str)
    }

    fn examples(&self, grouping: &Grouping) -> Vec<Example> {
        let mut examples = Vec::new();
        let mut pairs: HashMap<[&str; 2], Vec<_>> = HashMap::new();
        for (records, features) in grouping.comparisons() {
            if let [Some(a), Some(b)] = records.map(|record| self.label(record, "")) {
                pairs
                    .entry([a.min(b), a.max(b)])
                    .or_default()
                    .push((records, features));
            }
        }
        let has_matches = pairs.keys().any(|[a, b]| a == b);
        let of_set = if has_matches { 1.0 } else { ONLY_MISSES };
        for ([a, b], pairs) in pairs.into_iter().collect::<BTreeMap<_, _>>() {
            // The pairs of a work grow as the square of its records, and would drown the others.
            let share = of_set / (pairs.len() as f32).sqrt();
            for (records, features) in pairs {
                examples.push(Example {
                    records: records.join(" "),
                    features,
                    is_same: a == b,
                    share,
                });
            }
        }

        let numbers = grouping.numbers();
        let person = |record: &str, name: &str| self.label(numbers.get(record)?, &surname(name));
        let mut dated = HashMap::new();
        for mention in grouping.persons.iter().filter(|mention| mention.is_dated) {
            dated.extend(person(&mention.record, &mention.name).map(|label| (mention.key, label)));
        }
        for verdict in &grouping.verdicts {
            if let Some((own, other)) =
                person(&verdict.record, &verdict.name).zip(dated.get(&verdict.person_key))
            {
                examples.push(Example {
                    records: verdict.record.to_string(),
                    features: verdict.features,
                    is_same: own == *other,
                    share: 1.0,
                });
            }
        }
        examples
    }

    /// B-cubed precision and recall.
    fn score(&self, grouping: &Grouping) -> String {
        let mut found: HashMap<[String; 2], String> = HashMap::new();
        for (record, work) in grouping.works() {
            found.insert([record.into(), String::new()], work.into());
        }
        let numbers = grouping.numbers();
        for mention in grouping.persons.iter().rev() {
            if let Some(&record) = numbers.get(&*mention.record) {
                found.insert(
                    [record.into(), surname(&mention.name)],
                    opaque_id(mention.key).into(),
                );
            }
        }
        let entity = |item: &[String; 2]| found.get(item).cloned().unwrap_or_else(|| item.concat());
        let (mut grouped, mut labelled, mut both) =
            (HashMap::new(), HashMap::new(), HashMap::new());
        for (item, label) in &self.labels {
            *grouped.entry(entity(item)).or_insert(0.0) += 1.0;
            *labelled.entry(label).or_insert(0.0) += 1.0;
            *both.entry((entity(item), label)).or_insert(0.0) += 1.0;
        }
        let (mut precision, mut recall) = (0.0, 0.0);
        for (item, label) in &self.labels {
            let right: f64 = both[&(entity(item), label)];
            precision += right / grouped[&entity(item)];
            recall += right / labelled[label];
        }
        let all = self.labels.len().max(1) as f64;
        format!("{:.3} / {:.3}", precision / all, recall / all)
    }
}

fn surname(name: &str) -> String {
    words(name.split(',').next().unwrap_or(name))
}
