//! The table of weights, `ontology/grouping-weights.tsv`.

use std::fmt::{self, Write};

use super::{Feature, Features, Material};

const BUILT_IN: &str = include_str!("../../../ontology/grouping-weights.tsv");

#[derive(Clone, Debug)]
pub(crate) struct Weights {
    /// By feature.
    pub(super) rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    key: String,
    /// The weight by judgement alone. It holds for a material with no labelled example.
    pub prior: f32,
    pub fitted: [Option<f32>; Material::ALL.len()],
    meaning: String,
}

impl Default for Weights {
    fn default() -> Self {
        // A test shows that the table is whole.
        Self::parse(BUILT_IN).unwrap_or_else(|_| Self {
            rows: vec![Row::default(); Feature::ALL.len()],
        })
    }
}

impl Weights {
    /// The error names the first feature whose row is missing or faulty.
    pub fn parse(table: &str) -> Result<Self, Feature> {
        let parsed: Vec<Row> = table.lines().filter_map(Row::parse).collect();
        let mut rows = Vec::new();
        for &feature in Feature::ALL {
            let name = format!("{feature:?}").to_lowercase();
            let row = parsed.iter().find(|row| row.key.replace('_', "") == name);
            rows.push(row.ok_or(feature)?.clone());
        }
        Ok(Self { rows })
    }

    fn weight(&self, feature: Feature, material: Material) -> f32 {
        let row = &self.rows[feature as usize];
        row.fitted[material as usize].unwrap_or(row.prior)
    }

    pub fn sum(&self, features: Features) -> f32 {
        let mut sum = 0.0;
        for feature in features.iter() {
            sum += self.weight(feature, features.material);
        }
        sum
    }

    /// By how much the sum is over the threshold. It is negative for two that stay apart.
    pub fn margin(&self, features: Features) -> f32 {
        self.sum(features) - self.weight(Feature::Threshold, features.material)
    }

    /// The sum by judgement alone, for what must not depend on a fitting.
    pub fn prior_sum(&self, features: Features) -> f32 {
        features
            .iter()
            .map(|feature| self.rows[feature as usize].prior)
            .sum()
    }

    /// A line for each feature, and one for the sum.
    pub fn account(&self, features: Features) -> String {
        let material = features.material;
        let mut text = String::new();
        for feature in features.iter() {
            let meaning = &self.rows[feature as usize].meaning;
            let _ = writeln!(
                text,
                "    {:+5.1}  {meaning}",
                self.weight(feature, material)
            );
        }
        let _ = writeln!(
            text,
            "    {:+5.1}  in all, where {:+.1} joins {}",
            self.sum(features),
            self.weight(Feature::Threshold, material),
            material.name()
        );
        text
    }

    /// The same on one line, less the features that weigh little.
    pub fn summary(&self, features: Features) -> String {
        let mut parts = Vec::new();
        for feature in features.iter().filter(|feature| *feature != Feature::Start) {
            let weight = self.weight(feature, features.material);
            if weight.abs() >= 1.0 {
                parts.push(format!(
                    "{} ({weight:+.1})",
                    self.rows[feature as usize].meaning
                ));
            }
        }
        parts.join(", ")
    }
}

impl Row {
    fn parse(line: &str) -> Option<Self> {
        let number = |cell: &str| cell.parse().ok().filter(|it: &f32| it.is_finite());
        let mut cells = line.split('\t');
        let mut row = Self {
            key: cells.next()?.into(),
            prior: number(cells.next()?)?,
            ..Self::default()
        };
        for fitted in &mut row.fitted {
            *fitted = match cells.next()? {
                "" => None,
                cell => Some(number(cell)?),
            };
        }
        row.meaning = cells.next()?.into();
        Some(row)
    }
}

impl fmt::Display for Weights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", BUILT_IN.lines().next().unwrap_or_default())?;
        for row in &self.rows {
            write!(f, "{}\t{}", row.key, row.prior)?;
            for fitted in row.fitted {
                match fitted {
                    Some(weight) => write!(f, "\t{weight:.1}")?,
                    None => f.write_char('\t')?,
                }
            }
            writeln!(f, "\t{}", row.meaning)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_has_a_row_for_each_feature_and_no_other() {
        assert_eq!(Weights::parse(BUILT_IN).unwrap().to_string(), BUILT_IN);
    }
}
