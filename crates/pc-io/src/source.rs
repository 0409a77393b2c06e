//! What every format is to the rest of the crate: records that can be read again and again, and a CRS.

use pc_crs::Crs;

use crate::column::Column;
use crate::{CoordinateHint, Notice, ReadError, Record};

/// One pass over a source. A bad record is an `Ok` that carries its error; after an `Err` nothing more is asked for.
pub(crate) type Pass = Box<dyn Iterator<Item = Result<Record, ReadError>> + Send>;

/// An input whose format is known.
pub(crate) trait Source: Send {
    /// A new pass, from the first record.
    fn pass(&self) -> Result<Pass, ReadError>;

    /// What the source as a whole declares. It is asked only if the first records declare nothing.
    fn crs(&self) -> Result<Option<Crs>, ReadError> {
        Ok(None)
    }

    /// What the format suggests about coordinates that are not declared.
    fn hint(&self) -> CoordinateHint {
        CoordinateHint::None
    }

    /// The properties that every record has, if the format declares them with their types.
    fn columns(&self) -> Option<Vec<Column>> {
        None
    }

    /// What was passed over or assumed in opening it.
    fn notices(&self) -> Vec<Notice> {
        Vec::new()
    }
}

/// A literal such as `15x8`.
impl Source for Record {
    fn pass(&self) -> Result<Pass, ReadError> {
        Ok(Box::new(std::iter::once(Ok(self.clone()))))
    }

    fn hint(&self) -> CoordinateHint {
        CoordinateHint::Sizes
    }
}
