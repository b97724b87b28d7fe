//! The text of a graph's terms, in a few large blocks, and the sort that gives them their ids.

use rayon::prelude::*;

use super::SMALL;

/// A block is never moved once it has this many bytes.
const BLOCK: usize = 1 << 22;

#[derive(Clone, Debug, Default)]
pub(super) struct Terms {
    blocks: Vec<String>,
    spans: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
struct Span {
    block: u32,
    start: u32,
    length: usize,
}

#[derive(Clone, Copy)]
struct Sorted {
    /// Seven bytes of the term, and how many it has from there on, up to eight.
    key: u64,
    index: u32,
    is_repeat: bool,
}

impl Terms {
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// About how much memory they take.
    pub fn size(&self) -> usize {
        size_of_val(&*self.spans) + self.blocks.iter().map(String::len).sum::<usize>()
    }

    pub fn push(&mut self, term: &str) {
        if self
            .blocks
            .last()
            .is_none_or(|block| block.len() + term.len() > BLOCK)
        {
            self.blocks
                .push(String::with_capacity(if self.blocks.is_empty() {
                    0
                } else {
                    BLOCK
                }));
        }
        let last = self.blocks.len() - 1;
        let block = &mut self.blocks[last];
        self.spans.push(Span {
            block: last as u32,
            start: block.len() as u32,
            length: term.len(),
        });
        block.push_str(term);
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let Span {
            block,
            start,
            length,
        } = self.spans[index];
        &self.blocks[block as usize][start as usize..start as usize + length]
    }

    /// Unlike [`Self::get`], this does not have to read the text.
    #[inline]
    pub fn bytes(&self, index: usize) -> &[u8] {
        let Span {
            block,
            start,
            length,
        } = self.spans[index];
        &self.blocks[block as usize].as_bytes()[start as usize..start as usize + length]
    }

    /// Gives back the room that no more terms will need.
    pub fn compact(&mut self) {
        self.blocks
            .last_mut()
            .into_iter()
            .for_each(|block| *block = block.as_str().into());
        self.spans = self.spans.as_slice().into();
    }

    pub fn reserve(&mut self, terms: usize) {
        self.spans.reserve_exact(terms);
    }

    pub fn append(&mut self, other: Self) {
        let shift = self.blocks.len() as u32;
        self.spans.extend(other.spans.iter().map(|span| Span {
            block: span.block + shift,
            ..*span
        }));
        self.blocks.extend(other.blocks);
    }

    /// Leaves each text once, in order, and returns the new index of each term.
    pub fn sort(&mut self) -> Vec<u32> {
        let unsorted = (0..self.len() as u32).map(|index| Sorted {
            key: 0,
            index,
            is_repeat: false,
        });
        let mut order: Vec<Sorted> = unsorted.collect();
        self.sort_from(0, &mut order);
        let (mut places, mut count) = (vec![0; order.len()], 0);
        // The spans are collected in the room of the order, which is as large.
        let spans = order.into_iter().filter_map(|term| {
            count += u32::from(!term.is_repeat);
            places[term.index as usize] = count - 1;
            (!term.is_repeat).then(|| self.spans[term.index as usize])
        });
        self.spans = spans.collect();
        places
    }

    /// Sorts terms whose first `depth` bytes are the same. Comparing a few bytes at a time, as
    /// numbers, spares most of the reads from all over the blocks.
    fn sort_from(&self, depth: usize, terms: &mut [Sorted]) {
        let rest = |term: &Sorted| &self.bytes(term.index as usize)[depth..];
        if terms.len() < 6 || depth > 400 {
            terms.sort_unstable_by(|a, b| rest(a).cmp(rest(b)));
            (1..terms.len())
                .for_each(|at| terms[at].is_repeat = rest(&terms[at - 1]) == rest(&terms[at]));
            return;
        }
        let set_key = |term: &mut Sorted| {
            term.key = match rest(term).first_chunk() {
                Some(bytes) => u64::from_be_bytes(*bytes) & !0xFF | 8,
                None => (0..)
                    .zip(rest(term))
                    .fold(rest(term).len() as u64, |key, (at, &byte)| {
                        key | u64::from(byte) << (56 - 8 * at)
                    }),
            };
        };
        let sort_run = |run: &mut [Sorted]| match run {
            [first, _, ..] if first.key & 0xFF == 8 => self.sort_from(depth + 7, run),
            _ => run[1..].iter_mut().for_each(|term| term.is_repeat = true),
        };
        if terms.len() < SMALL {
            terms.iter_mut().for_each(set_key);
            terms.sort_unstable_by_key(|term| term.key);
            terms.chunk_by_mut(|a, b| a.key == b.key).for_each(sort_run);
        } else {
            terms.par_iter_mut().for_each(set_key);
            terms.par_sort_unstable_by_key(|term| term.key);
            terms
                .par_chunk_by_mut(|a, b| a.key == b.key)
                .for_each(sort_run);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn terms_sort_as_their_text_does(mut texts in prop::collection::vec("(a{7}|a{14}|a{500})?[\\x00aä]{0,3}", 0..200)) {
            let mut terms = Terms::default();
            texts.iter().for_each(|text| terms.push(text));
            let places = terms.sort();
            prop_assert!(texts.iter().zip(places).all(|(text, place)| terms.get(place as usize) == text));
            texts.sort();
            texts.dedup();
            prop_assert!((0..terms.len()).map(|index| terms.get(index)).eq(texts.iter().map(String::as_str)));
        }
    }
}
