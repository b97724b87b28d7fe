//! Streams MARC records from a reader to the mapper, in batches that are mapped in parallel.

use std::sync::Arc;

use rayon::prelude::*;

use super::Converter;
use crate::diagnostic::Location;
use crate::map::marc21;
use crate::read::marc::{Record, Unreadable};
use crate::read::{Input, InputFormat, iso2709, marcxml};
use crate::{Error, ErrorKind, Result};

const BATCH: usize = 2000;

/// A record that is parsed, or is cheap to hand to another thread for parsing.
enum Pending {
    Bytes(Vec<u8>),
    Parsed(Record),
}

type Batch = Vec<(Location, Result<Pending, Unreadable>)>;

impl Converter {
    pub(super) fn add_marc(&mut self, Input { name, format, reader, .. }: Input<'_>) -> Result<()> {
        let (mut batch, mut number) = (Batch::new(), 0);
        let mut each = |line, record| {
            number += 1;
            batch.push((
                Location { line, record: Some(number), ..Location::in_file(&name) },
                record,
            ));
            if batch.len() == BATCH {
                self.map_batch(std::mem::take(&mut batch));
            }
        };
        match format {
            InputFormat::Marc => {
                iso2709::split(reader).for_each(|bytes| each(None, bytes.map(Pending::Bytes)))
            }
            _ => marcxml::read(reader, |(line, record)| {
                each(Some(line), record.map(Pending::Parsed))
            }),
        }
        self.map_batch(batch);
        if number == 0 {
            return Err(Error::new(
                ErrorKind::Format,
                format_args!("{name}: the file has no MARC records"),
            ));
        }
        Ok(())
    }

    fn map_batch(&mut self, batch: Batch) {
        self.records += batch.len();
        let (encoding, is_lenient) = (self.encoding, self.is_lenient);
        let map = |(mut location, pending): (Location, Result<Pending, Unreadable>)| {
            let record = pending.and_then(|pending| match pending {
                Pending::Bytes(bytes) => iso2709::parse(&bytes, encoding),
                Pending::Parsed(record) => Ok(record),
            });
            location.record_id = match &record {
                Ok(record) => record.control("001").map(Box::from),
                Err(unreadable) => unreadable.id.as_deref().map(Box::from),
            };
            let origin = Arc::new(location);
            let mapped = record.map_err(|unreadable| unreadable.diagnostic).and_then(|record| {
                let (description, diagnostics) = marc21::map(&record, origin.clone())?;
                Ok((description, [record.warnings, diagnostics].concat()))
            });
            match mapped {
                Ok((description, diagnostics)) => (origin, Some(description), diagnostics),
                Err(diagnostic) => (origin, None, vec![diagnostic.unless(is_lenient)]),
            }
        };
        for (origin, description, diagnostics) in batch.into_par_iter().map(map).collect::<Vec<_>>()
        {
            self.descriptions.extend(description);
            for diagnostic in diagnostics {
                self.diagnostics.push(&origin, diagnostic);
            }
        }
    }
}
