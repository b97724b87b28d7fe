//! Temporary storage for what need not stay in memory. Its files have no name, so they go when the
//! process does, even if it is killed.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

/// How much is written or read at a time.
const BLOCK: usize = 1 << 16;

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
    /// The bytes after those.
    held: Vec<u8>,
}

impl Tape {
    pub fn new(budget: Budget) -> Self {
        Self {
            budget,
            ..Self::default()
        }
    }

    pub fn len(&self) -> u64 {
        self.in_file + self.held.len() as u64
    }

    /// What the disk will not take stays in memory.
    pub fn push(&mut self, bytes: &[u8]) {
        self.held.extend_from_slice(bytes);
        if self.held.len() > self.budget.bytes.max(BLOCK) {
            self.budget.bytes = match self.move_to_file() {
                Ok(()) => BLOCK,
                Err(_) => usize::MAX,
            };
        }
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
        file.write_all(&self.held)?;
        self.in_file += self.held.len() as u64;
        self.held.clear();
        self.held.shrink_to(4 * BLOCK);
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
                let held = (start - in_file) as usize..(end - in_file) as usize;
                self.tape.held.get(held).unwrap_or_default().read(buffer)?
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
        let bytes: Vec<u8> = (0..300_000u32).map(|at| (at % 251) as u8).collect();
        let folder = tempfile::tempdir()?;
        for (limit, name, is_on_disk) in [
            (0, "", true),
            (200_000, "", true),
            (400_000, "", false),
            (0, "missing", false),
        ] {
            let mut tape = Tape::new(Budget {
                bytes: limit,
                folder: folder.path().join(name),
            });
            bytes.chunks(7_001).for_each(|chunk| tape.push(chunk));
            assert_eq!(tape.in_file > 0, is_on_disk);
            for range in [0..300_000, 5..6, 9..9, 70_000..290_000, 299_000..300_000] {
                let mut read = Vec::new();
                let mut reader = tape.reader(range.start as u64..range.end as u64);
                reader.read_to_end(&mut read)?;
                assert!(read == bytes[range]);
            }
            assert_eq!(folder.path().read_dir()?.count(), 0);
        }
        Ok(())
    }
}
