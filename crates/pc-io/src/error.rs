//! What can be wrong with a whole input.

use std::io;

use crate::{Notice, RecordError};

/// Why an input cannot be read, or read any further.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The operating system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// There is not one record.
    #[error("it holds no records")]
    Empty,
    /// The text ends in the middle of something.
    #[error("it is cut short: {0}")]
    CutShort(String),
    /// It is in no format that can be read, or broken so that the next record cannot be found.
    #[error("{0}")]
    Unreadable(String),
    /// It can be read in two ways, or not as the options say.
    #[error(transparent)]
    Ambiguous(#[from] Notice),
}

impl ReadError {
    /// The input has more than `limit` of `what`.
    pub(crate) fn past_limit(limit: usize, what: &str) -> Self {
        Self::Unreadable(RecordError::past_limit(limit, what).to_string())
    }
}
