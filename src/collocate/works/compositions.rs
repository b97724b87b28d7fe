//! Headings such as "Concertos, trumpet, D major" that stand without their composer.
//!
//! Many composers wrote a work of that name, so it joins no other record's. Some catalogues give the
//! uniform title of the record's own work so.

use super::clauses;
use super::conflicts::between_pieces;
use super::joiner::{Joiner, Reason};
use super::music::{OPUS, Piece};
use super::nodes::{Place, find};
use crate::collocate::records::Record;
use crate::map::{Form, Slot, Standing, WORK};

#[derive(Clone, Copy)]
pub(super) struct Composition {
    /// Such a number is one composer's.
    pub has_catalogue_number: bool,
    pub fits_own_work: bool,
}

impl Composition {
    /// `None` if the work in this slot has a composer or a name, or the record is not of music.
    pub fn of(record: &Record<'_>, slot: Slot) -> Option<Self> {
        let titles = record.drafts[slot.index()].titles()?;
        let own = record.drafts[WORK.index()].titles()?;
        if slot == WORK || titles.creator.is_some() || own.form != Form::Music {
            return None;
        }
        let heading = piece(&titles.given.as_ref()?.title);
        if heading.is_named {
            return None;
        }
        let own_piece = piece(&own.proper);
        Some(Self {
            has_catalogue_number: heading.numbers.iter().any(|it| it.catalogue != OPUS),
            fits_own_work: titles.standing == Standing::Referred
                && own.creator.is_some()
                && own.given.is_none()
                && heading.form.is_some()
                && heading.form == own_piece.form
                && between_pieces(&heading, &own_piece).is_none(),
        })
    }
}

fn piece(title: &str) -> Piece {
    let mut piece = Piece::default();
    piece.read(&clauses::of(title, "", None, false));
    piece
}

/// With two headings that fit, the record does not say which is its own.
pub(super) fn join_own_works(joiner: &mut Joiner<'_>) {
    let nodes = joiner.nodes;
    let mut fitting = Vec::new();
    for (at, node) in nodes.iter().enumerate() {
        if let Place::Record(record, _) = node.place
            && node.composition.is_some_and(|it| it.fits_own_work)
            && let Some(own) = find(nodes, record, WORK)
        {
            fitting.push([own, at]);
        }
    }
    for of_record in fitting.chunk_by(|a, b| a[0] == b[0]) {
        if let [[own, heading]] = *of_record {
            joiner.join(own, heading, Reason::OwnHeading);
        }
    }
}
