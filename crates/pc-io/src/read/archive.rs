//! The members of a zip archive, within limits. None is ever written under the name that the archive gives it.

use std::io::Read;

use zip::ZipArchive;
use zip::result::ZipError;

use super::bytes::{self, Bytes, Seekable};
use crate::ReadError;
use crate::limits;
use crate::text::quoted;

/// A member up to this size may be packed as tightly as it likes.
const SMALL: u64 = 64 << 20;

pub(super) struct Archive(ZipArchive<Box<dyn Seekable>>);

impl Archive {
    pub(super) fn open(bytes: &Bytes) -> Result<Self, ReadError> {
        // Its directory is at its end.
        let cut_short = |error| {
            ReadError::Unreadable(format!("it is a zip archive that is cut short or damaged: {error}"))
        };
        ZipArchive::new(bytes.seekable()?).map(Self).map_err(cut_short)
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.0.file_names().flatten().map(String::from).collect()
    }

    /// The member, which ends at the size that the directory gives it, if that is within `limit`.
    pub(super) fn member(&mut self, name: &str, limit: u64) -> Result<impl Read, ReadError> {
        let unreadable = |error: ZipError| {
            ReadError::Unreadable(format!("its {} cannot be unpacked: {error}", quoted(name)))
        };
        let member = self.0.by_name(name).map_err(unreadable)?;
        let size = member.size();
        if size > limit {
            return Err(ReadError::past_limit(limit as usize, "bytes when it is unpacked"));
        }
        if size > SMALL && size / limits::PACKING as u64 > member.compressed_size() {
            return Err(ReadError::past_limit(limits::PACKING, "times its size when it is unpacked"));
        }
        // One byte more lets the checksum be tested, at the end.
        Ok(member.take(size + 1))
    }

    pub(super) fn head(&mut self, name: &str) -> Result<Vec<u8>, ReadError> {
        Ok(bytes::head(self.member(name, limits::ZIP_MEMBER)?)?)
    }

    /// A large member waits in a temporary file that has no name.
    pub(super) fn unpack(&mut self, name: &str) -> Result<Bytes, ReadError> {
        Ok(Bytes::spooled(self.member(name, limits::ZIP_MEMBER)?)?)
    }
}
