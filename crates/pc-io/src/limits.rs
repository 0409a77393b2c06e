//! How much one record may hold. Past a limit it is refused, so that no input can exhaust memory or the stack.

use pc_outline::{MAX_RINGS, MAX_VERTICES};

use crate::RecordError;

/// Brackets open at once. A multipolygon in a feature collection needs eight.
pub(crate) const DEPTH: usize = 128;

/// Bytes of text in one record: room for six million vertices at full precision. Unlike the other limits it
/// ends the input, since the end of such a record may never come.
pub(crate) const RECORD: usize = 250_000_000;

/// Bytes in the properties of one feature.
pub(crate) const TEXT: usize = 16 << 20;

/// Columns in a table, and properties of a feature: as many as a spreadsheet opens.
pub(crate) const COLUMNS: usize = 16_384;

/// Bytes in a drawing, or in the unpacked text of a workbook. Both are held in memory.
pub(crate) const UNPACKED: usize = 256 << 20;

/// Elements and points in a drawing, with each block counted as often as it is placed.
pub(crate) const DRAWING: usize = 2_000_000;

/// Cells in a sheet of a workbook.
pub(crate) const CELLS: usize = 4_000_000;

/// Bytes in an unpacked member of a zip: all that a file of a shapefile may have.
pub(crate) const ZIP_MEMBER: u64 = 1 << 31;

/// How many times smaller a large member may be packed. Padded tables come to a few hundred, and zeros to a thousand.
pub(crate) const PACKING: usize = 600;

/// Counts what a reader stores for one record, against the limits.
#[derive(Debug, Default)]
pub(crate) struct Allowance {
    vertices: usize,
    rings: usize,
}

impl Allowance {
    #[inline]
    pub(crate) fn take_vertex(&mut self) -> Result<(), RecordError> {
        self.vertices += 1;
        // A file repeats one vertex of each ring to close it.
        if self.vertices > MAX_VERTICES + self.rings + 1 {
            return Err(RecordError::past_limit(MAX_VERTICES, "vertices"));
        }
        Ok(())
    }

    pub(crate) fn take_ring(&mut self) -> Result<(), RecordError> {
        self.rings += 1;
        if self.rings > MAX_RINGS {
            return Err(RecordError::past_limit(MAX_RINGS, "rings and parts"));
        }
        Ok(())
    }
}
