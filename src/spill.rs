//! Temporary storage for what need not stay in memory. Its files have no name, so they go when the
//! process does, even if it is killed.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

/// How much is written or read at a time.
const BLOCK: usize = 1 << 16;
const PIECE: usize = 1 << 20;
/// To read past fewer bytes than this is quicker than to start another read.
const GAP: u64 = 1 << 12;

/// How much may be held in memory, and where the rest goes. By default there is no limit.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    pub bytes: usize,
    pub folder: PathBuf,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            bytes: usize::MAX,
            folder: PathBuf::new(),
        }
    }
}

impl Budget {
    pub fn is_limited(&self) -> bool {
        self.bytes != usize::MAX
    }

    /// One of so many equal shares.
    pub fn share(&self, shares: usize) -> Self {
        self.at_most(match self.is_limited() {
            true => self.bytes / shares,
            false => self.bytes,
        })
    }

    pub fn at_most(&self, bytes: usize) -> Self {
        Self {
            bytes: self.bytes.min(bytes),
            folder: self.folder.clone(),
        }
    }

    pub fn file(&self) -> io::Result<File> {
        tempfile::tempfile_in(&self.folder)
    }
}

/// Bytes that are appended and read back. They move to a file when they outgrow their budget.
#[derive(Default)]
pub(crate) struct Tape {
    budget: Budget,
    file: Option<Mutex<File>>,
    in_file: u64,
    /// The bytes after those, in pieces of one size, so that growing never moves them.
    held: Vec<Vec<u8>>,
    length: u64,
}

impl Tape {
    pub fn new(budget: Budget) -> Self {
        Self {
            budget,
            ..Self::default()
        }
    }

    pub fn len(&self) -> u64 {
        self.length
    }

    pub fn is_on_disk(&self) -> bool {
        self.in_file > 0
    }

    /// An empty one that keeps as much in memory as this one now does.
    pub fn blank(&self) -> Self {
        Self::new(self.budget.clone())
    }

    /// What is on disk already stays there, and so does all that follows it.
    pub fn limit(&mut self, budget: Budget) {
        if !self.is_on_disk() {
            self.budget = budget;
            self.push(&[]);
        }
    }

    /// Returns where they are. What the disk will not take stays in memory.
    pub fn push(&mut self, mut bytes: &[u8]) -> Range<u64> {
        let start = self.length;
        self.length += bytes.len() as u64;
        while !bytes.is_empty() {
            match self.held.last_mut() {
                Some(piece) if piece.len() < PIECE => {
                    let (now, later) = bytes.split_at(bytes.len().min(PIECE - piece.len()));
                    // A power of two, which never outgrows a piece.
                    piece
                        .reserve_exact((piece.len() + now.len()).next_power_of_two() - piece.len());
                    piece.extend_from_slice(now);
                    bytes = later;
                }
                Some(_) => self.held.push(Vec::with_capacity(PIECE)),
                None => self.held.push(Vec::new()),
            }
        }
        if self.length - self.in_file > self.budget.bytes.max(BLOCK) as u64 {
            self.budget.bytes = match self.move_to_file() {
                Ok(()) => BLOCK,
                Err(_) => usize::MAX,
            };
        }
        start..self.len()
    }

    /// Fills the buffer anew.
    pub fn read(&self, range: Range<u64>, buffer: &mut Vec<u8>) -> io::Result<()> {
        buffer.resize((range.end - range.start) as usize, 0);
        Reader { tape: self, range }.read_exact(buffer)
    }

    /// Gives `each` the place of every range with its bytes. Those that follow closely on each other
    /// are read at once.
    pub fn read_each(
        &self,
        ranges: &[Range<u64>],
        mut each: impl FnMut(usize, &[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let (mut bytes, mut at) = (Vec::new(), 0);
        for run in ranges.chunk_by(|a, b| (a.end..a.end + GAP).contains(&b.start)) {
            let (start, end) = (run[0].start, run[run.len() - 1].end);
            self.read(start..end, &mut bytes)?;
            for range in run {
                each(
                    at,
                    &bytes[(range.start - start) as usize..(range.end - start) as usize],
                )?;
                at += 1;
            }
        }
        Ok(())
    }

    pub fn reader(&self, range: Range<u64>) -> BufReader<impl Read + '_> {
        let capacity = (range.end - range.start).min(BLOCK as u64);
        BufReader::with_capacity(capacity as usize, Reader { tape: self, range })
    }

    fn move_to_file(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(self.budget.file()?.into()),
        };
        let file = file.get_mut().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.in_file))?;
        self.held.iter().try_for_each(|it| file.write_all(it))?;
        self.in_file = self.length;
        self.held.truncate(1);
        self.held.iter_mut().for_each(Vec::clear);
        Ok(())
    }
}

impl Write for Tape {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Reader<'a> {
    tape: &'a Tape,
    range: Range<u64>,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Range { start, end } = self.range;
        let Tape { file, in_file, .. } = self.tape;
        let length = match file {
            Some(file) if start < *in_file => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(start))?;
                (&*file).take(end.min(*in_file) - start).read(buffer)?
            }
            _ => {
                let at = (start - in_file) as usize;
                let piece = self.tape.held.get(at / PIECE);
                let held = piece
                    .and_then(|it| it.get(at % PIECE..))
                    .unwrap_or_default();
                held.take(end - start).read(buffer)?
            }
        };
        self.range.start += length as u64;
        Ok(length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_range_comes_back_from_memory_or_disk() -> io::Result<()> {
        let bytes: Vec<u8> = (0..3_000_000u32).map(|at| (at % 251) as u8).collect();
        let folder = tempfile::tempdir()?;
        for (limit, name, is_on_disk) in [
            (0, "", true),
            (2_000_000, "", true),
            (4_000_000, "", false),
            (0, "missing", false),
        ] {
            let mut tape = Tape::new(Budget {
                bytes: limit,
                folder: folder.path().join(name),
            });
            for chunk in bytes.chunks(7_001) {
                tape.push(chunk);
            }
            assert_eq!(tape.is_on_disk(), is_on_disk);
            for range in [
                0..3_000_000,
                5..6,
                9..9,
                70_000..2_900_000,
                2_999_000..3_000_000,
            ] {
                let mut read = Vec::new();
                let mut reader = tape.reader(range.start as u64..range.end as u64);
                reader.read_to_end(&mut read)?;
                assert!(read == bytes[range]);
            }
            let ranges = [
                3..9,
                9..20,
                40..50,
                7..8,
                1_000_000..2_999_990,
                2_999_995..3_000_000,
            ];
            let mut read = Vec::new();
            tape.read_each(&ranges, |at, found| {
                assert!(*found == bytes[ranges[at].start as usize..ranges[at].end as usize]);
                read.push(at);
                Ok(())
            })?;
            assert_eq!(read, [0, 1, 2, 3, 4, 5]);
            assert_eq!(folder.path().read_dir()?.count(), 0);
        }
        Ok(())
    }
}
