//! Room for bytes that must wait.

use std::io::{Read, Seek, Write};

/// Bytes that are written, and read back later.
pub trait Spool: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Spool for T {}

/// An empty spool. With the feature `fs`, one that grows beyond a few megabytes moves to a temporary file with no name.
pub fn spool() -> Box<dyn Spool> {
    #[cfg(feature = "fs")]
    return Box::new(tempfile::SpooledTempFile::new(2 << 20));
    #[cfg(not(feature = "fs"))]
    Box::new(std::io::Cursor::new(Vec::new()))
}
