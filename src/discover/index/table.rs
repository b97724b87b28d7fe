//! Rows of numbers, in memory or mapped from a file.

use std::ops::Range;

use tantivy::directory::OwnedBytes;

/// Rows of `N` numbers, which are little-endian so that a release opens on any machine.
#[derive(Clone)]
pub(super) struct Table<const N: usize>(pub OwnedBytes);

type Row<const N: usize> = [[u8; 4]; N];

impl<const N: usize> Table<N> {
    pub fn len(&self) -> usize {
        self.all().len()
    }

    pub fn get(&self, at: usize) -> Option<[u32; N]> {
        self.all().get(at).map(decode)
    }

    /// Those of the range that there are.
    pub fn rows(&self, range: Range<usize>) -> impl Iterator<Item = [u32; N]> + Clone {
        let end = range.end.min(self.len());
        self.all()[range.start.min(end)..end].iter().map(decode)
    }

    pub fn partition_point(&self, is_before: impl Fn([u32; N]) -> bool) -> usize {
        self.all().partition_point(|row| is_before(decode(row)))
    }

    fn all(&self) -> &[Row<N>] {
        self.0.as_chunks().0.as_chunks().0
    }
}

impl<const N: usize> FromIterator<[u32; N]> for Table<N> {
    fn from_iter<I: IntoIterator<Item = [u32; N]>>(rows: I) -> Self {
        let rows = rows.into_iter();
        let mut bytes = Vec::with_capacity(rows.size_hint().0 * size_of::<Row<N>>());
        for row in rows {
            bytes.extend_from_slice(row.map(u32::to_le_bytes).as_flattened());
        }
        Self(OwnedBytes::new(bytes))
    }
}

fn decode<const N: usize>(row: &Row<N>) -> [u32; N] {
    row.map(u32::from_le_bytes)
}
