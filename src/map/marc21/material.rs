//! The codes of 007 and 008 that describe special material.

use super::{EXPRESSION, MANIFESTATION, Mapper};
use crate::model::Attribute;

const REDUCTIONS: &[(&str, &str)] = &[
    ("a", "low reduction"),
    ("b", "normal reduction"),
    ("c", "high reduction"),
    ("d", "very high reduction"),
    ("e", "ultra high reduction"),
    ("v", "reduction varies"),
];
const PRESENTATIONS: &[(&str, &str)] = &[
    ("a", "standard sound aperture"),
    ("b", "nonanamorphic wide-screen"),
    ("c", "3D"),
    ("d", "anamorphic wide-screen"),
    ("e", "other wide-screen format"),
    ("f", "standard silent aperture"),
];
const SCORES: &[(&str, &str)] = &[
    ("a", "full score"),
    ("b", "study score"),
    ("c", "keyboard reduction"),
    ("d", "voice score"),
    ("e", "condensed score"),
    ("g", "close score"),
    ("h", "chorus score"),
    ("i", "condensed score"),
    ("j", "performer-conductor part"),
    ("k", "vocal score"),
    ("l", "score"),
    ("p", "piano score"),
];
const FREQUENCIES: &[(&str, &str)] = &[
    ("a", "Annual"),
    ("b", "Bimonthly"),
    ("c", "Semiweekly"),
    ("d", "Daily"),
    ("e", "Biweekly"),
    ("f", "Semiannual"),
    ("g", "Biennial"),
    ("h", "Triennial"),
    ("i", "Three times a week"),
    ("j", "Three times a month"),
    ("k", "Continuously updated"),
    ("m", "Monthly"),
    ("q", "Quarterly"),
    ("s", "Semimonthly"),
    ("t", "Three times a year"),
    ("w", "Weekly"),
];
const REGULARITIES: &[(&str, &str)] =
    &[("r", "regular"), ("n", "normalized irregular"), ("x", "completely irregular")];

impl Mapper<'_> {
    /// What FRBR's basic record asks of special material, where only a code gives it.
    pub(super) fn special_material(&mut self) {
        let term = |terms: &[(&str, &'static str)], code| {
            terms.iter().find(|(known, _)| Some(*known) == code).map_or("", |(_, term)| *term)
        };
        let record = self.record;
        let mut supply = |slot, attribute, value: &str| {
            if self.first(slot, attribute).is_none() {
                self.set(slot, attribute, value);
            }
        };
        for field in record.all(["007"]) {
            match field.positions(0..1) {
                Some("h") => {
                    let ratio = field
                        .positions(6..9)
                        .and_then(|ratio| ratio.parse::<u16>().ok())
                        .filter(|&ratio| ratio > 0);
                    let range = term(REDUCTIONS, field.positions(5..6));
                    supply(
                        MANIFESTATION,
                        Attribute::ReductionRatio,
                        &ratio.map_or(range.into(), |ratio| format!("{ratio}x")),
                    );
                }
                Some("m") => supply(
                    MANIFESTATION,
                    Attribute::PresentationFormat,
                    term(PRESENTATIONS, field.positions(4..5)),
                ),
                _ => {}
            }
        }
        let fixed = |positions| record.first("008").and_then(|field| field.positions(positions));
        match (record.leader_at(6), record.leader_at(7)) {
            ('c' | 'd', _) => {
                supply(EXPRESSION, Attribute::TypeOfScore, term(SCORES, fixed(20..21)))
            }
            ('a', 's' | 'i') => {
                supply(EXPRESSION, Attribute::Frequency, term(FREQUENCIES, fixed(18..19)));
                supply(EXPRESSION, Attribute::Regularity, term(REGULARITIES, fixed(19..20)));
            }
            _ => {}
        }
    }
}
