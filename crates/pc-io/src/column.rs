//! The name and the type of a column, in an input or in the results.

use crate::Value;

/// A column of a table, or a property that features have.
#[derive(Clone, Debug)]
pub struct Column {
    /// Its heading.
    pub name: String,
    /// The type that holds all its values.
    pub kind: ColumnKind,
}

/// The types of a GeoPackage. In a record, a date is text in ISO 8601 and a blob is text in hexadecimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is named as in SQL")]
pub enum ColumnKind {
    Boolean,
    Integer,
    Real,
    Text,
    Date,
    DateTime,
    Blob,
}

impl ColumnKind {
    /// The narrowest type that holds `value` with no loss; `None` for null, which any does.
    pub(crate) fn of(value: &Value) -> Option<Self> {
        Some(match value {
            Value::Null => return None,
            Value::Json(json) if json == "true" || json == "false" => Self::Boolean,
            Value::Json(json) if json.parse::<i64>().is_ok() => Self::Integer,
            Value::Json(json) if json.contains(['.', 'e', 'E']) && json.parse().is_ok_and(f64::is_finite) => {
                Self::Real
            }
            Value::Json(_) | Value::Text(_) => Self::Text,
        })
    }

    /// A type that holds the values of both.
    pub(crate) fn widened(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer, Self::Real) | (Self::Real, Self::Integer) => Self::Real,
            _ => Self::Text,
        }
    }
}
