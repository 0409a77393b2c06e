//! Bytes that can be read from the start again and again, even if they come through a pipe.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError};

use crate::spool::{Spool, spool};

pub(crate) type Stream = Box<dyn Read + Send>;

pub(crate) trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

/// How much is looked at to tell the format and a table's header.
pub(crate) const HEAD: usize = 64 << 10;

pub(crate) enum Bytes {
    #[cfg(feature = "fs")]
    File {
        path: std::path::PathBuf,
        length: u64,
    },
    Held(Arc<[u8]>),
    Pipe(Arc<Mutex<Pipe>>),
}

impl Bytes {
    #[cfg(feature = "fs")]
    pub(crate) fn path(path: &std::path::Path) -> io::Result<Self> {
        let metadata = path.metadata()?;
        if metadata.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if metadata.is_file() {
            return Ok(Self::File { path: path.to_owned(), length: metadata.len() });
        }
        Ok(Self::pipe(Box::new(std::fs::File::open(path)?)))
    }

    pub(crate) fn pipe(rest: Stream) -> Self {
        Self::Pipe(Arc::new(Mutex::new(Pipe { rest, kept: spool(), length: 0, ended: false })))
    }

    /// All that is left of `stream`, kept as a pipe's bytes are.
    pub(crate) fn spooled(mut stream: impl Read) -> io::Result<Self> {
        let mut kept = spool();
        let length = io::copy(&mut stream, &mut kept)?;
        Ok(Self::Pipe(Arc::new(Mutex::new(Pipe { rest: Box::new(io::empty()), kept, length, ended: true }))))
    }

    /// A pipe is first read to its end.
    pub(crate) fn seekable(&self) -> io::Result<Box<dyn Seekable>> {
        Ok(match self {
            #[cfg(feature = "fs")]
            Self::File { path, .. } => Box::new(std::fs::File::open(path)?),
            Self::Held(bytes) => Box::new(io::Cursor::new(Arc::clone(bytes))),
            Self::Pipe(pipe) => {
                let mut replay = Replay { pipe: Arc::clone(pipe), position: 0 };
                replay.seek(SeekFrom::End(0))?;
                io::copy(&mut replay, &mut io::sink())?;
                replay.rewind()?;
                Box::new(replay)
            }
        })
    }

    pub(crate) fn length(&self) -> Option<u64> {
        match self {
            #[cfg(feature = "fs")]
            Self::File { length, .. } => Some(*length),
            Self::Held(bytes) => Some(bytes.len() as u64),
            Self::Pipe(_) => None,
        }
    }

    pub(crate) fn open(&self) -> io::Result<Stream> {
        Ok(match self {
            #[cfg(feature = "fs")]
            Self::File { path, .. } => Box::new(std::fs::File::open(path)?),
            Self::Held(bytes) => Box::new(io::Cursor::new(Arc::clone(bytes))),
            Self::Pipe(pipe) => Box::new(Replay { pipe: Arc::clone(pipe), position: 0 }),
        })
    }
}

/// A pipe, and a copy of what has come through it.
pub(crate) struct Pipe {
    rest: Stream,
    kept: Box<dyn Spool>,
    length: u64,
    /// A terminal would wait for more if it were asked again.
    ended: bool,
}

struct Replay {
    pipe: Arc<Mutex<Pipe>>,
    position: u64,
}

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // With the source gone nobody can start over, so an endless pipe need not fill the disk.
        let is_last_reader = Arc::strong_count(&self.pipe) == 1;
        let mut pipe = self.pipe.lock().unwrap_or_else(PoisonError::into_inner);
        let mut count = 0;
        if self.position < pipe.length {
            pipe.kept.seek(SeekFrom::Start(self.position))?;
            count = pipe.kept.read(buffer)?;
        } else if !pipe.ended && !buffer.is_empty() {
            count = pipe.rest.read(buffer)?;
            pipe.ended = count == 0;
            if !is_last_reader {
                pipe.kept.seek(SeekFrom::End(0))?;
                pipe.kept.write_all(&buffer[..count])?;
                pipe.length += count as u64;
            }
        }
        self.position += count as u64;
        Ok(count)
    }
}

/// The end is that of what has come through so far.
impl Seek for Replay {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
            SeekFrom::End(offset) => {
                self.pipe.lock().unwrap_or_else(PoisonError::into_inner).length.checked_add_signed(offset)
            }
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

pub(crate) fn head(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    stream.take(HEAD as u64).read_to_end(&mut head)?;
    Ok(head)
}
