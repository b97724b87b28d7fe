//! The graph as a file, which is mapped and not read.
//!
//! Each block is checked when it is first used, so opening costs the same at any size.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use bytemuck::Pod;
use hashbrown::HashMap;
use memmap2::Mmap;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::arrays::Predicate;
use super::{Graph, Id};

const MAGIC: [u8; 8] = *b"wemigr02";
const BLOCK: usize = 1 << 16;
/// How much of a mapped file is copied or checked at a time.
const STRETCH: usize = 1 << 23;
const ALIGNMENT: usize = size_of::<u64>();

/// The last bytes of the file. Before it stands a checksum for each block of the sections.
#[derive(Clone, Copy, Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Footer {
    terms: u64,
    triples: u64,
    predicates: u64,
    text_bytes: u64,
    magic: [u8; 8],
}

/// Where each section starts, in bytes, after the terms' text.
struct Layout {
    /// Where the text of each term starts, and where the last ends.
    offsets: usize,
    spo: usize,
    pos: usize,
    /// The same for the triples of each subject in `spo`.
    starts: usize,
    predicates: usize,
    checksums: usize,
}

impl Footer {
    fn layout(&self) -> Layout {
        let rows = size_of::<[Id; 3]>() * self.triples as usize;
        let offsets = (self.text_bytes as usize).next_multiple_of(ALIGNMENT);
        let spo = offsets + size_of::<u64>() * (self.terms as usize + 1);
        let starts = spo + 2 * rows;
        let predicates = starts + size_of::<u32>() * (self.terms as usize + 1);
        let end = predicates + size_of::<Predicate>() * self.predicates as usize;
        Layout {
            offsets,
            spo,
            pos: spo + rows,
            starts,
            predicates,
            checksums: end.next_multiple_of(ALIGNMENT),
        }
    }
}

/// What a manifest keeps, to know that a file is the one that was written with it.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Seal {
    bytes: u64,
    /// Of the checksums and the footer.
    xxh3: String,
}

impl Seal {
    fn new(bytes: usize, tail: &[u8]) -> Self {
        Self {
            bytes: bytes as u64,
            xxh3: format!("{:016x}", xxh3_64(tail)),
        }
    }
}

/// Writes in blocks, and keeps their checksums.
struct Blocks<W> {
    out: W,
    block: Vec<u8>,
    checksums: Vec<u64>,
}

impl<W: Write> Blocks<W> {
    #[inline]
    fn push<T: Pod>(&mut self, values: &[T]) -> io::Result<()> {
        let mut bytes: &[u8] = bytemuck::cast_slice(values);
        while self.block.len() + bytes.len() >= BLOCK {
            let (start, rest) = bytes.split_at(BLOCK - self.block.len());
            self.block.extend_from_slice(start);
            self.end_block()?;
            bytes = rest;
        }
        self.block.extend_from_slice(bytes);
        Ok(())
    }

    fn align(&mut self) -> io::Result<()> {
        let padding = self.block.len().next_multiple_of(ALIGNMENT) - self.block.len();
        self.push(&[0u8; ALIGNMENT][..padding])
    }

    fn end_block(&mut self) -> io::Result<()> {
        self.checksums.push(xxh3_64(&self.block));
        self.out.write_all(&self.block)?;
        self.block.clear();
        Ok(())
    }
}

/// Is given all terms, then all triples by subject, then all by predicate, each in order.
pub(super) struct FileWriter<W> {
    blocks: Blocks<W>,
    footer: Footer,
    offsets: Vec<u64>,
    starts: Vec<u32>,
    /// How many subjects each predicate has.
    subjects: HashMap<Id, u32>,
    predicates: Vec<Predicate>,
    /// The first two ids of the last row by subject, and of the last by predicate.
    last_spo: Option<[Id; 2]>,
    last_pos: Option<[Id; 2]>,
}

impl<W: Write> FileWriter<W> {
    pub fn new(out: W) -> Self {
        Self {
            blocks: Blocks {
                out,
                block: Vec::with_capacity(BLOCK),
                checksums: Vec::new(),
            },
            footer: Footer {
                magic: MAGIC,
                ..bytemuck::Zeroable::zeroed()
            },
            offsets: vec![0],
            starts: Vec::new(),
            subjects: HashMap::new(),
            predicates: Vec::new(),
            last_spo: None,
            last_pos: None,
        }
    }

    pub fn term(&mut self, text: &[u8]) -> io::Result<Id> {
        let id = Id::new(self.footer.terms as usize);
        self.footer.terms += 1;
        self.footer.text_bytes += text.len() as u64;
        self.offsets.push(self.footer.text_bytes);
        self.blocks.push(text).map(|()| id)
    }

    pub fn end_terms(&mut self) -> io::Result<()> {
        self.starts.reserve_exact(self.offsets.len());
        self.blocks.align()?;
        self.blocks.push(&std::mem::take(&mut self.offsets))
    }

    pub fn spo(&mut self, row: [Id; 3]) -> io::Result<()> {
        let [subject, predicate, _] = row;
        if self.last_spo.replace([subject, predicate]) != Some([subject, predicate]) {
            self.starts
                .resize(subject.index() + 1, self.footer.triples as u32);
            *self.subjects.entry(predicate).or_default() += 1;
        }
        self.footer.triples += 1;
        self.blocks.push(&row)
    }

    pub fn pos(&mut self, row: [Id; 3]) -> io::Result<()> {
        let [id, object, _] = row;
        let last = self.predicates.last();
        if last.is_none_or(|last| last.id != id) {
            self.predicates.push(Predicate {
                id,
                start: last.map_or(0, |last| last.start + last.triples),
                triples: 0,
                subjects: self.subjects.get(&id).copied().unwrap_or(0),
                objects: 0,
            });
        }
        if let Some(predicate) = self.predicates.last_mut() {
            predicate.triples += 1;
            predicate.objects +=
                u32::from(self.last_pos.replace([id, object]) != Some([id, object]));
        }
        self.blocks.push(&row)
    }

    pub fn finish(self) -> io::Result<Seal> {
        let Self {
            mut blocks,
            mut footer,
            mut starts,
            predicates,
            ..
        } = self;
        footer.predicates = predicates.len() as u64;
        starts.resize(footer.terms as usize + 1, footer.triples as u32);
        blocks.push(&starts)?;
        blocks.push(&predicates)?;
        blocks.align()?;
        if !blocks.block.is_empty() {
            blocks.end_block()?;
        }
        let tail = [
            bytemuck::cast_slice(&blocks.checksums),
            bytemuck::bytes_of(&footer),
        ]
        .concat();
        blocks.out.write_all(&tail)?;
        Ok(Seal::new(footer.layout().checksums + tail.len(), &tail))
    }
}

impl Graph {
    /// The graph must have no unused terms, so that its ids are those that its dump would give.
    pub(crate) fn write_file(&self, mut out: impl Write) -> io::Result<Seal> {
        if let Some(file) = self.storage.file().filter(|file| file.is_whole()) {
            for stretch in file.stretches() {
                out.write_all(&file.bytes[stretch.clone()])?;
                super::mapping::release(&file.bytes, stretch);
            }
            return Ok(Seal::new(
                file.bytes.len(),
                &file.bytes[file.layout.checksums..],
            ));
        }
        let mut writer = FileWriter::new(out);
        for index in 0..self.term_count() {
            writer.term(self.bytes(Id::new(index)))?;
        }
        writer.end_terms()?;
        self.spo().iter().try_for_each(|&row| writer.spo(row))?;
        self.pos().iter().try_for_each(|&row| writer.pos(row))?;
        writer.finish()
    }
}

/// Its methods give `None` for what lies in a damaged block.
pub(crate) struct GraphFile {
    bytes: Mmap,
    footer: Footer,
    layout: Layout,
    is_checked: Box<[AtomicBool]>,
}

impl GraphFile {
    pub fn open(file: &File, seal: &Seal) -> io::Result<Self> {
        let damaged = || io::Error::other("it is not the file that was built");
        if file.metadata()?.len() != seal.bytes {
            return Err(damaged());
        }
        let bytes = super::mapping::map(file)?;
        let start = bytes
            .len()
            .checked_sub(size_of::<Footer>())
            .ok_or_else(damaged)?;
        let footer: Footer = bytemuck::pod_read_unaligned(&bytes[start..]);
        // On a machine with another byte order, the counts are far too large.
        let counts = [
            footer.terms,
            footer.triples,
            footer.predicates,
            footer.text_bytes,
        ];
        if footer.magic != MAGIC || counts.iter().any(|&count| count > seal.bytes) {
            return Err(damaged());
        }
        let layout = footer.layout();
        let blocks = layout.checksums.div_ceil(BLOCK);
        if layout.checksums + blocks * size_of::<u64>() != start
            || Seal::new(bytes.len(), &bytes[layout.checksums..]) != *seal
        {
            return Err(damaged());
        }
        let is_checked = (0..blocks).map(|_| AtomicBool::new(false)).collect();
        Ok(Self {
            bytes,
            footer,
            layout,
            is_checked,
        })
    }

    /// For a file that this process has just written, so that no block is read only to check it.
    pub(super) fn trusted(self) -> Self {
        for is_checked in &self.is_checked {
            is_checked.store(true, Ordering::Relaxed);
        }
        self
    }

    /// Says that the triples by predicate will not be read again soon.
    pub(super) fn release_pos(&self) {
        super::mapping::release(&self.bytes, self.layout.pos..self.layout.starts);
    }

    /// Checks every block that is not checked yet, and keeps none of them in memory.
    pub fn is_whole(&self) -> bool {
        let is_whole =
            |block: usize| self.is_checked[block].load(Ordering::Relaxed) || self.check(block);
        self.stretches().into_par_iter().all(|stretch| {
            let blocks =
                stretch.start / BLOCK..stretch.end.div_ceil(BLOCK).min(self.is_checked.len());
            let are_whole = blocks.into_iter().all(is_whole);
            super::mapping::release(&self.bytes, stretch);
            are_whole
        })
    }

    fn stretches(&self) -> Vec<Range<usize>> {
        super::ranges(self.bytes.len(), STRETCH)
    }

    pub(super) fn term_count(&self) -> usize {
        self.footer.terms as usize
    }

    pub(super) fn len(&self) -> usize {
        self.footer.triples as usize
    }

    #[inline]
    pub(super) fn text(&self, index: usize) -> Option<&[u8]> {
        let offsets: &[u64] = self.section(self.layout.offsets, index..index + 2)?;
        self.section(0, offsets[0] as usize..offsets[1] as usize)
    }

    #[inline]
    pub(super) fn about(&self, index: usize) -> Option<&[[Id; 3]]> {
        let starts: &[u32] = self.section(self.layout.starts, index..index + 2)?;
        self.spo(starts[0] as usize..starts[1] as usize)
    }

    #[inline]
    pub(super) fn spo(&self, rows: Range<usize>) -> Option<&[[Id; 3]]> {
        self.section(self.layout.spo, rows)
    }

    #[inline]
    pub(super) fn pos(&self, rows: Range<usize>) -> Option<&[[Id; 3]]> {
        self.section(self.layout.pos, rows)
    }

    pub(super) fn predicates(&self) -> Option<&[Predicate]> {
        self.section(self.layout.predicates, 0..self.footer.predicates as usize)
    }

    #[inline]
    fn section<T: Pod>(&self, offset: usize, items: Range<usize>) -> Option<&[T]> {
        let start = offset + items.start * size_of::<T>();
        let end = offset + items.end * size_of::<T>();
        for block in start / BLOCK..end.div_ceil(BLOCK) {
            if !self.is_checked.get(block)?.load(Ordering::Relaxed) && !self.check(block) {
                return None;
            }
        }
        bytemuck::try_cast_slice(self.bytes.get(start..end)?).ok()
    }

    #[cold]
    fn check(&self, block: usize) -> bool {
        let end = self.layout.checksums.min((block + 1) * BLOCK);
        let checksum = xxh3_64(&self.bytes[block * BLOCK..end]).to_ne_bytes();
        let is_whole =
            self.bytes[self.layout.checksums + block * checksum.len()..].starts_with(&checksum);
        self.is_checked[block].store(is_whole, Ordering::Relaxed);
        is_whole
    }
}
