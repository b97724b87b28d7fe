//! Finds the weights from labelled pairs, by logistic regression.
//!
//! Features that go together, such as one year and one number of pages, would count twice if each
//! were weighed by itself, so all are fitted at once. A weight is drawn toward its feature's mean
//! over all materials, and that toward the prior. It never takes the sign opposite to the prior's.
//! Labelled sets have few of a catalogue's near misses, so a weight against a match keeps at least
//! half of its prior.

use std::collections::BTreeMap;
use std::f32::consts::LN_2;

use super::{Feature, Features, Material, Weights};

/// How far, in bits, a material's weight is expected to lie from the mean, and that from the prior.
const SPREAD: f32 = 1.2;
const SPREAD_OF_MEAN: f32 = 0.8;
const ROUNDS: usize = 40;

pub(crate) struct Example {
    pub records: String,
    pub features: Features,
    pub is_same: bool,
    /// How much it counts.
    pub share: f32,
}

impl Example {
    /// The records, label, share, margin, material and features, with tabs between them.
    pub fn describe(&self, weights: &Weights) -> String {
        let label = if self.is_same { "same" } else { "different" };
        let features: Vec<Feature> = self.features.iter().collect();
        let (margin, material) = (weights.margin(self.features), self.features.material);
        format!(
            "{}\t{label}\t{:.2}\t{margin:.1}\t{material:?}\t{features:?}",
            self.records, self.share
        )
    }
}

/// All the examples with the same features.
#[derive(Default)]
struct Pattern {
    same: f32,
    all: f32,
    /// Of the weights so far.
    sum: f32,
}

/// One weight while it is fitted.
struct Cell {
    material: Material,
    weight: f32,
    patterns: Vec<usize>,
}

pub(crate) fn fit<'a>(start: &Weights, examples: impl Iterator<Item = &'a Example>) -> Weights {
    let mut by_features: BTreeMap<Features, Pattern> = BTreeMap::new();
    for example in examples {
        let pattern = by_features.entry(example.features).or_default();
        pattern.all += example.share;
        pattern.same += if example.is_same { example.share } else { 0.0 };
        pattern.sum = start.prior_sum(example.features);
    }
    let (found, mut patterns): (Vec<Features>, Vec<Pattern>) = by_features.into_iter().unzip();
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    for (&feature, row) in Feature::ALL.iter().zip(&start.rows) {
        rows.push(cells(feature, row.prior, &found));
    }
    for _ in 0..ROUNDS {
        for (cells, row) in rows.iter_mut().zip(&start.rows) {
            let mean = mean(cells, row.prior);
            for cell in cells {
                cell.step(mean, row.prior, &mut patterns);
            }
        }
    }

    let mut weights = start.clone();
    for ((cells, row), &feature) in rows.iter().zip(&mut weights.rows).zip(Feature::ALL) {
        if feature != Feature::Threshold {
            row.fitted = Default::default();
        }
        for cell in cells {
            // Adding zero turns a negative zero into zero.
            row.fitted[cell.material as usize] = Some((cell.weight * 10.0).round() / 10.0 + 0.0);
        }
    }
    weights
}

/// One for each material that has examples of the feature.
fn cells(feature: Feature, prior: f32, found: &[Features]) -> Vec<Cell> {
    let mut cells = Vec::new();
    for material in Material::ALL {
        let has_it = |at: &usize| found[*at].material == material && found[*at].has(feature);
        let patterns: Vec<usize> = (0..found.len()).filter(has_it).collect();
        if !patterns.is_empty() {
            cells.push(Cell {
                material,
                weight: prior,
                patterns,
            });
        }
    }
    cells
}

fn mean(cells: &[Cell], prior: f32) -> f32 {
    let pull = (SPREAD / SPREAD_OF_MEAN).powi(2);
    let sum: f32 = cells.iter().map(|cell| cell.weight).sum();
    (sum + pull * prior) / (cells.len() as f32 + pull)
}

impl Cell {
    /// A step of Newton's method.
    fn step(&mut self, mean: f32, prior: f32, patterns: &mut [Pattern]) {
        let mut slope = (mean - self.weight) / SPREAD.powi(2);
        let mut curvature = 1.0 / SPREAD.powi(2);
        for &at in &self.patterns {
            let pattern = &patterns[at];
            let chance = 1.0 / (1.0 + (-pattern.sum).exp2());
            slope += LN_2 * (pattern.same - pattern.all * chance);
            curvature += LN_2 * LN_2 * pattern.all * chance * (1.0 - chance);
        }
        let mut weight = self.weight + (slope / curvature).clamp(-1.0, 1.0);
        if prior < 0.0 {
            weight = weight.min(prior / 2.0);
        } else if prior > 0.0 {
            weight = weight.max(0.0);
        }
        for &at in &self.patterns {
            patterns[at].sum += weight - self.weight;
        }
        self.weight = weight;
    }
}
