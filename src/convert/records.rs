//! Takes MARC records, rows and ISBD descriptions from their readers to their mappers.

use std::sync::Arc;

use rayon::prelude::*;

use super::Converter;
use crate::collocate::{Intake, Packed};
use crate::diagnostic::{Diagnostic, Location};
use crate::map::coverage::Coverage;
use crate::map::local::LocalRules;
use crate::map::published::Published;
use crate::map::table::Header;
use crate::map::{self, Mapped, isbd};
use crate::read::marc::{self, Raw};
use crate::read::table::{self, Row};
use crate::read::{Input, InputFormat};
use crate::{Error, ErrorKind, Result};

/// How many records, or bytes of them, are mapped in parallel at a time.
const BATCH: usize = 2000;
const BATCH_BYTES: usize = 32 << 20;

impl Converter {
    pub(super) fn add_marc(
        &mut self,
        Input {
            name,
            format,
            reader,
            ..
        }: Input<'_>,
    ) -> Result<()> {
        let (mut batch, mut bytes, mut number) = (Vec::new(), 0, 0);
        marc::split(format, reader, &mut |raw| {
            (number, bytes) = (number + 1, bytes + raw.bytes.len());
            batch.push((
                Location {
                    line: raw.line,
                    record: Some(number),
                    ..Location::in_file(&name)
                },
                raw,
            ));
            if batch.len() == BATCH || bytes > BATCH_BYTES {
                self.map_batch(format, std::mem::take(&mut batch));
                bytes = 0;
            }
        });
        self.map_batch(format, batch);
        if number == 0 {
            return Err(Error::new(
                ErrorKind::Format,
                format_args!("{name}: the file has no MARC records"),
            ));
        }
        Ok(())
    }

    fn map_batch(&mut self, format: InputFormat, mut batch: Vec<(Location, Raw)>) {
        let (charset, local, is_counted) = (self.charset, &self.local, self.coverage.is_some());
        let intake = &self.intake;
        let map_chunk = |chunk: &mut [(Location, Raw)]| {
            let mut coverage = Coverage::default();
            let mut all = Vec::with_capacity(chunk.len());
            for (location, raw) in chunk {
                let record = raw.parse(format, charset);
                location.record_id = match &record {
                    Ok(record) => record.control("001").map(Box::from),
                    Err(unreadable) => unreadable.id.as_deref().map(Box::from),
                };
                let origin = Arc::new(location.clone());
                let coverage = is_counted.then_some(&mut coverage);
                let mapped = match record {
                    Ok(record) => map_record(record, origin.clone(), local, coverage),
                    Err(unreadable) => Err(unreadable.diagnostic),
                };
                all.push((origin, pack(intake, mapped)));
            }
            (all, coverage)
        };
        let (mapped, counts): (Vec<_>, Vec<_>) = batch.par_chunks_mut(64).map(map_chunk).unzip();
        if let Some(coverage) = &mut self.coverage {
            for count in counts {
                coverage.merge(count);
            }
        }
        for ((origin, mapped), (_, raw)) in mapped.into_iter().flatten().zip(batch) {
            self.take(&origin, mapped, &raw.bytes);
        }
    }

    pub(super) fn add_table(&mut self, mut input: Input<'_>) -> Result<()> {
        let name = input.name.clone();
        let mut warnings = Default::default();
        let (sheets, text) = if input.format == InputFormat::Xlsx {
            let damaged = |cause| {
                Error::new(
                    ErrorKind::Format,
                    format_args!("{name}: the workbook cannot be read: {cause}"),
                )
            };
            (
                table::sheets(&input.bytes()?).map_err(damaged)?,
                String::new(),
            )
        } else {
            let text = input.text(&mut warnings)?;
            let (rows, unclosed) = table::rows(&text, table::delimiter(&text).unwrap_or(b'\t'));
            if let Some(line) = unclosed {
                let error = Diagnostic::error(
                    "a quotation mark is never closed, so the rest of the file is not read",
                );
                warnings.push(
                    &Location::at_line(&name, line),
                    error.help("close it, or double it if it is part of the text"),
                );
            }
            (vec![(String::new(), rows)], text)
        };
        let headers: Vec<_> = sheets
            .iter()
            .map(|(_, rows)| Header::find(rows, &self.local))
            .collect();
        if headers.iter().all(Option::is_none) {
            let cause = "this is text in no known format, or a table with no column of titles";
            return Err(Error::new(ErrorKind::Format, format_args!("{name}: {cause}"))
                .with_help("for a table, name that column under [columns] in wemi.toml, as in \"Heading\" = \"title\""));
        }
        self.diagnostics.extend(warnings);
        if !self.local.withhold.is_empty() || !self.local.suppress.is_empty() {
            let warning = Diagnostic::warning(
                "`withhold` and `suppress` name MARC fields, and hide nothing in a table",
            );
            let help = "to keep a column private, set it to \"withhold\" under [columns]";
            self.diagnostics
                .push(&Location::in_file(&name), warning.help(help));
        }
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        for ((sheet, rows), header) in sheets.iter().zip(headers) {
            let name = if sheets.len() > 1 {
                format!("{name}, sheet {sheet}").into()
            } else {
                name.clone()
            };
            match header {
                Some(header) => self.add_rows(&name, &header, rows, &lines),
                None if rows.is_empty() => {}
                None => self.diagnostics.push(
                    &Location::in_file(&name),
                    Diagnostic::note("skipped a sheet that has no column of titles"),
                ),
            }
        }
        Ok(())
    }

    fn add_rows(&mut self, name: &Arc<str>, header: &Header, rows: &[Row], lines: &[&str]) {
        for diagnostic in &header.diagnostics {
            self.diagnostics.push(
                &Location::at_line(name, rows[header.at].line),
                diagnostic.clone(),
            );
        }
        for places in header.publications(rows) {
            let Some((&at, others)) = places.split_first() else {
                continue;
            };
            let row = &rows[at];
            let copies: Vec<&Row> = others.iter().map(|&other| &rows[other]).collect();
            let origin = Arc::new(Location::at_line(name, row.line));
            let mapped = header
                .recast(row, &copies, at + 1 == rows.len())
                .and_then(|recast| recast.map(origin.clone()));
            self.records += copies.len();
            if let Some(coverage) = &mut self.coverage {
                header.count(places.iter().map(|&at| &rows[at]), &mapped, coverage);
            }
            let end = rows
                .get(at + 1)
                .map_or(lines.len(), |next| next.line as usize - 1);
            let as_it_came = match lines.get(row.line as usize - 1..end) {
                _ if mapped.is_ok() => String::new(),
                Some(lines @ [_, ..]) => lines.concat(),
                _ => row.cells.join("\t") + "\n",
            };
            self.take(&origin, pack(&self.intake, mapped), as_it_came.as_bytes());
        }
    }

    pub(super) fn add_isbd(&mut self, mut input: Input<'_>) -> Result<()> {
        let entries = isbd::split(&input.text(&mut self.diagnostics)?);
        for entry in &entries {
            let origin = Arc::new(Location::at_line(&input.name, entry.line));
            let mapped = isbd::map(
                entry,
                entry.whole.map(|whole| &entries[whole]),
                origin.clone(),
            );
            self.take(
                &origin,
                pack(&self.intake, mapped),
                entry.areas.join(" – ").as_bytes(),
            );
        }
        Ok(())
    }

    fn take(&mut self, origin: &Location, mapped: Mapped<Packed>, as_it_came: &[u8]) {
        self.records += 1;
        match mapped {
            Ok((packed, diagnostics)) => {
                self.intake.push(packed);
                for diagnostic in diagnostics {
                    self.diagnostics.push(origin, diagnostic);
                }
            }
            Err(diagnostic) => {
                self.diagnostics
                    .push(origin, diagnostic.unless(self.is_lenient));
                if let Some(rejects) = &mut self.rejects {
                    rejects.extend(as_it_came);
                }
            }
        }
    }
}

fn map_record(
    mut record: marc::Record,
    origin: Arc<Location>,
    local: &LocalRules,
    coverage: Option<&mut Coverage>,
) -> Mapped {
    let (description, diagnostics) = map::record(&mut record, origin, local)?;
    if let Some(coverage) = coverage.filter(|_| description.status == map::Status::Current) {
        coverage.add_record(&record, &Published::new(&description, &diagnostics));
    }
    Ok((description, [record.warnings, diagnostics].concat()))
}

fn pack(intake: &Intake, mapped: Mapped) -> Mapped<Packed> {
    mapped.map(|(description, diagnostics)| (intake.pack(description), diagnostics))
}
