//! Formats a dump in parts on all cores, while the earlier parts are written in order.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::progress::Progress;

/// A part is fetched and formatted in so many runs, each of which fits in the processor's cache.
const RUNS: usize = 16;

/// `format` is given each item with its place, after `fetch` has been given a run of them. `part` is
/// how many items, of that `unit`, make some 300 kB.
pub(super) fn write<T: Sync>(
    items: &[T],
    (part, unit): (usize, &str),
    out: &mut impl Write,
    fetch: impl Fn(&[T]) + Sync,
    format: impl Fn(usize, &T, &mut Vec<u8>) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let fill = |start: usize, buffer: &mut Vec<u8>| {
        buffer.clear();
        let run = part / RUNS;
        for first in (start..items.len().min(start + part)).step_by(run) {
            let items = &items[first..items.len().min(first + run)];
            fetch(items);
            for (at, item) in (first..).zip(items) {
                format(at, item, buffer)?;
            }
        }
        io::Result::Ok(())
    };
    if items.len() <= part {
        let mut buffer = Vec::new();
        return fill(0, &mut buffer).and_then(|()| out.write_all(&buffer));
    }
    let (progress, parts) = (
        Progress::new("Writing", unit, Some(items.len() as u64)),
        4 * rayon::current_num_threads(),
    );
    let (mut ready, mut next) = (vec![Vec::new(); parts], vec![Vec::new(); parts]);
    for start in (0..items.len() + part * parts).step_by(part * parts) {
        let mut filled = Ok(());
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                filled = next
                    .par_iter_mut()
                    .enumerate()
                    .try_for_each(|(at, it)| fill(start + at * part, it))
            });
            ready
                .iter()
                .try_for_each(|buffer: &Vec<u8>| out.write_all(buffer))
        })?;
        filled?;
        std::mem::swap(&mut ready, &mut next);
        progress.add((part * parts) as u64);
    }
    Ok(())
}
