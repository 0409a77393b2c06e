//! What can be wrong with one record.

use std::fmt;

use crate::Remedy;

/// Why one record has no answer. It becomes an error row, and the run goes on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct RecordError {
    code: &'static str,
    message: String,
    remedy: Option<Remedy>,
}

impl RecordError {
    /// An error with the `error` and `message` of its row.
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), remedy: None }
    }

    /// The kind of error, such as `not-a-polygon`, `bad-coordinate`, `too-large` or `malformed`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// What the user could say to have the record read.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }

    /// The same error, which `remedy` would lift.
    pub fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// The record has no geometry, or one of another type.
    pub fn not_a_polygon(message: impl Into<String>) -> Self {
        Self::new("not-a-polygon", message)
    }

    /// A number is missing, not finite, or out of range.
    pub fn bad_coordinate(message: impl Into<String>) -> Self {
        Self::new("bad-coordinate", message)
    }

    /// A coordinate is infinite or NaN.
    pub fn not_finite() -> Self {
        Self::bad_coordinate("a coordinate is not a finite number")
    }

    /// The record is sound, and holds something that cannot be used.
    pub fn unsupported(message: impl Into<String>) -> Self {
        Self::new("unsupported", message)
    }

    /// The record does not parse.
    pub fn malformed(message: impl Into<String>) -> Self {
        Self::new("malformed", message)
    }

    /// The record has more than `limit` of `what`.
    pub fn past_limit(limit: usize, what: &str) -> Self {
        Self::new("too-large", format!("more than {limit} {what}, which is the limit"))
    }

    /// The same error, with its location behind.
    pub fn at(self, location: impl fmt::Display) -> Self {
        Self { message: format!("{} ({location})", self.message), ..self }
    }

    /// The same error, with `context` in front, as in "container at line 7: ...".
    pub fn with_context(self, context: impl fmt::Display) -> Self {
        Self { message: format!("{context}: {}", self.message), ..self }
    }
}

impl From<pc_outline::Error> for RecordError {
    fn from(error: pc_outline::Error) -> Self {
        let remedy = match error {
            pc_outline::Error::Ambiguous(_) => Some(Remedy::Repair),
            pc_outline::Error::Gap(..) => Some(Remedy::CurveTolerance),
            _ => None,
        };
        Self { remedy, ..Self::new(error.code(), error.to_string()) }
    }
}

impl From<pc_geom::PolygonError> for RecordError {
    fn from(error: pc_geom::PolygonError) -> Self {
        pc_outline::Error::from(error).into()
    }
}

impl From<pc_crs::Error> for RecordError {
    fn from(error: pc_crs::Error) -> Self {
        match error {
            pc_crs::Error::Outline(error) => error.into(),
            pc_crs::Error::TooWide(..) => Self::new("too-large", error.to_string()),
            pc_crs::Error::NoShift(_) => Self::unsupported(error.to_string()),
            _ => Self::bad_coordinate(error.to_string()),
        }
    }
}

/// A place in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The line, counted from 1.
    pub line: u64,
    /// The column, counted in bytes from 1.
    pub column: u64,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.column {
            1 => write!(f, "line {}", self.line),
            column => write!(f, "line {}, column {column}", self.line),
        }
    }
}
