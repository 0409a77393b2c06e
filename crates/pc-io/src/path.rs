//! Inputs that are named as on a command line: a literal, WKT, a path, or standard input.

use std::ffi::OsStr;
use std::io;
use std::path::Path;

use pc_crs::Crs;

use crate::read::{self, Bytes};
use crate::{Input, ReadError, ReadOptions};

impl Input {
    /// Tries `argument` as `-` (standard input), as a literal or WKT, and then as a path. A file's format is told by its
    /// extension, else by its content, and a `.prj` beside it declares its system. `FILE#NAME` picks a layer or a sheet.
    ///
    /// # Errors
    /// If it cannot be read, is empty, or is ambiguous. A bad record is no error here.
    pub fn open(argument: impl AsRef<OsStr>, options: &ReadOptions) -> Result<Self, ReadError> {
        let path = Path::new(argument.as_ref());
        let word = path.to_str().unwrap_or_default();
        if word == "-" {
            return Self::from_reader(io::stdin(), options);
        }
        match Self::from_word(word, options) {
            // `polygon (1).wkt` starts like WKT, and `regular:old` like a literal.
            Some(Ok(input)) if !input.is_malformed() || !path.exists() => Ok(input),
            Some(Err(error)) if !path.exists() => Err(error),
            _ => {
                let (path, layer) = Self::split_layer(path.as_os_str());
                let bytes = if path == "-" { Bytes::pipe(Box::new(io::stdin())) } else { Bytes::path(path)? };
                Self::new(read::open(bytes, Some(path), layer, options)?, || crs_beside(path), options)
            }
        }
    }

    /// The file that `argument` names, and the layer after its `#`. A file whose own name has a `#` comes first.
    pub fn split_layer(argument: &OsStr) -> (&Path, Option<&str>) {
        let (whole, word) = (Path::new(argument), argument.to_str().unwrap_or_default());
        let mut splits =
            word.rmatch_indices('#').map(|(at, _)| (Path::new(&word[..at]), Some(&word[at + 1..])));
        let is_file = |&(path, _): &(&Path, _)| path == "-" || (path.exists() && !path.is_dir());
        splits.find(is_file).filter(|_| !whole.exists()).unwrap_or((whole, None))
    }
}

/// What a `.prj` of the same name declares.
fn crs_beside(path: &Path) -> io::Result<Option<Crs>> {
    let found = ["prj", "PRJ"]
        .map(|extension| path.with_extension(extension))
        .into_iter()
        .find(|path| path.is_file());
    let text = found.map(std::fs::read).transpose()?.filter(|bytes| !bytes.trim_ascii().is_empty());
    Ok(text.map(|bytes| Crs::named(&String::from_utf8_lossy(&bytes))))
}
