//! Coded places: the country of publication, the area that a work covers, and a map's bounds.

use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::diagnostic::Diagnostic;
use crate::model::Attribute;
use crate::read::marc::Field;
use crate::text::prose::thousands;

impl Mapper<'_> {
    pub(super) fn geography(&mut self) {
        if let Some(code) = self.fixed(15..18) {
            self.country(code.trim());
        }
        for field in self.record.all(["044"]) {
            for code in field.values("a") {
                if !self.country(code) {
                    self.refuse_code(field, 'a', code, "the MARC countries");
                }
            }
        }
        for field in self.record.all(["043"]) {
            for value in field.values("a") {
                self.geographic_area(field, value);
            }
        }
        for field in self.record.all(["034"]) {
            self.scale_and_bounds(field);
        }
    }

    /// Returns whether it is a code.
    fn country(&mut self, code: &str) -> bool {
        let is_code = (2..=3).contains(&code.len()) && code.bytes().all(|b| b.is_ascii_lowercase());
        // These stand for an unknown place and for various places.
        if is_code && !["xx", "vp"].contains(&code) {
            let iri = format!("http://id.loc.gov/vocabulary/countries/{code}");
            self.set(MANIFESTATION, Attribute::Country, &iri);
        }
        is_code
    }

    fn geographic_area(&mut self, field: Field<'_>, value: &str) {
        let code = value.trim_end_matches('-');
        let is_part = |part: &str| part.len() <= 3 && part.bytes().all(|b| b.is_ascii_lowercase());
        if (1..=7).contains(&code.len()) && code.split('-').all(is_part) {
            let iri = format!("http://id.loc.gov/vocabulary/geographicAreas/{code}");
            self.set(WORK, Attribute::GeographicArea, &iri);
        } else {
            self.refuse_code(field, 'a', value, "the MARC geographic areas");
        }
    }

    fn scale_and_bounds(&mut self, field: Field<'_>) {
        for value in field.values("b") {
            match value.parse() {
                Ok(scale) if self.first(EXPRESSION, Attribute::Scale).is_none() => {
                    self.set(
                        EXPRESSION,
                        Attribute::Scale,
                        &format!("1:{}", thousands(scale)),
                    );
                }
                Ok(_) => {}
                Err(_) => {
                    let warning =
                        Diagnostic::warning("a coded scale is not a number, so it is left out");
                    self.diagnostics
                        .push(warning.field(field.name('b')).lost(value));
                }
            }
        }
        self.set(
            WORK,
            Attribute::BoundingBox,
            &bounding_box(field).unwrap_or_default(),
        );
    }
}

/// In DCMI's Box encoding.
fn bounding_box(field: Field<'_>) -> Option<String> {
    let [west, east, north, south] = ['d', 'e', 'f', 'g'].map(|code| degrees(field.peek(code)?));
    let (west, east, north, south) = (west?, east?, north?, south?);
    field.take("defg").next()?;
    Some(format!(
        "westlimit={west}; eastlimit={east}; northlimit={north}; southlimit={south}"
    ))
}

/// `W0770730`, `W077.125` or `-77.125`.
fn degrees(text: &str) -> Option<f64> {
    let sign = if text.starts_with(['W', 'S', 'w', 's', '-']) {
        -1.0
    } else {
        1.0
    };
    let digits = text.trim_start_matches(|c: char| "WESNwesn+-".contains(c));
    let number = |range: std::ops::Range<usize>| digits.get(range)?.parse::<f64>().ok();
    let degrees = match digits.find('.').unwrap_or(digits.len()) {
        1..=3 => number(0..digits.len())?,
        5 => number(0..3)? + number(3..digits.len())? / 60.0,
        7 => number(0..3)? + number(3..5)? / 60.0 + number(5..digits.len())? / 3600.0,
        _ => return None,
    };
    (degrees <= 180.0).then(|| (sign * degrees * 1e5).round() / 1e5 + 0.0)
}
