//! How much one record may hold. Past a limit it is refused, so that no input can exhaust memory or the stack.

/// Vertices in one record, over all its rings. They take 160 MB.
pub(crate) const VERTICES: usize = 10_000_000;

/// Rings and parts in one record.
pub(crate) const RINGS: usize = 1_000_000;

/// Brackets open at once. A multipolygon in a feature collection needs eight.
pub(crate) const DEPTH: usize = 128;

/// Bytes in one number or keyword. Every double can be written out exactly in fewer.
pub(crate) const TOKEN: usize = 1_100;

/// Bytes of text in one record: room for six million vertices at full precision. Unlike the other limits it
/// ends the input, since the end of such a record may never come.
pub(crate) const RECORD: usize = 250_000_000;

/// Bytes in one JSON string, and in the properties of one feature.
pub(crate) const TEXT: usize = 16 << 20;

/// Columns in a table, and properties of a feature: as many as a spreadsheet opens.
pub(crate) const COLUMNS: usize = 16_384;
