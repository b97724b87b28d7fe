//! Coded places: the country of publication, the area that a work covers, and a map's bounds.

use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::model::Attribute;
use crate::read::marc::Field;
use crate::text::prose::thousands;

impl Mapper<'_> {
    pub(super) fn geography(&mut self) {
        let is_code = |code: &str| code.len() > 1 && code.bytes().all(|b| b.is_ascii_lowercase());
        let further = self.record.all(["044"]).flat_map(|field| field.values("a"));
        for code in self.fixed(15..18).map(str::trim).into_iter().chain(further) {
            // These stand for an unknown place and for various places.
            if is_code(code) && !["xx", "vp"].contains(&code) {
                let iri = format!("http://id.loc.gov/vocabulary/countries/{code}");
                self.set(MANIFESTATION, Attribute::Country, &iri);
            }
        }
        for code in self.record.all(["043"]).flat_map(|field| field.values("a")) {
            let code = code.trim_end_matches('-');
            if !code.is_empty() && code.bytes().all(|b| b.is_ascii_lowercase() || b == b'-') {
                let iri = format!("http://id.loc.gov/vocabulary/geographicAreas/{code}");
                self.set(WORK, Attribute::GeographicArea, &iri);
            }
        }
        for field in self.record.all(["034"]) {
            let scale = field.first('b').and_then(|scale| scale.parse().ok());
            if let Some(scale) =
                scale.filter(|_| self.first(EXPRESSION, Attribute::Scale).is_none())
            {
                self.set(
                    EXPRESSION,
                    Attribute::Scale,
                    &format!("1:{}", thousands(scale)),
                );
            }
            self.set(
                WORK,
                Attribute::BoundingBox,
                &bounding_box(field).unwrap_or_default(),
            );
        }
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
