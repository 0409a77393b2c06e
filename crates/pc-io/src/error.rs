//! What can be wrong with one record, and with a whole input.

use std::{fmt, io};

/// Why one record has no answer. It becomes an error row, and the run goes on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Fault {
    code: &'static str,
    message: String,
}

impl Fault {
    /// A fault with the `error` and `message` of its row.
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// The kind of fault, such as `not-a-polygon`, `bad-coordinate`, `too-large` or `malformed`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// What is wrong, and where.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn not_a_polygon(message: impl Into<String>) -> Self {
        Self::new("not-a-polygon", message)
    }

    pub(crate) fn bad_coordinate(message: impl Into<String>) -> Self {
        Self::new("bad-coordinate", message)
    }

    pub(crate) fn degenerate(message: impl Into<String>) -> Self {
        Self::new("degenerate", message)
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::new("malformed", message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new("unsupported", message)
    }

    pub(crate) fn past_limit(limit: usize, what: &str) -> Self {
        Self::new("too-large", format!("more than {limit} {what}, which is the limit"))
    }

    pub(crate) fn at(self, place: Place) -> Self {
        Self { message: format!("{} ({place})", self.message), ..self }
    }
}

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
    /// It can be read in two ways. The message names the option that settles it.
    #[error("{0}")]
    Ambiguous(String),
}

/// A place in a text. Both numbers count from 1, columns in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub line: u64,
    pub column: u64,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.column {
            1 => write!(f, "line {}", self.line),
            column => write!(f, "line {}, column {column}", self.line),
        }
    }
}
