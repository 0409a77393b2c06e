//! What a drawing is made of.

use crate::curves::path::Path;

/// One line or curve of a drawing.
#[derive(Clone, Debug)]
pub struct Stroke {
    /// Where it runs.
    pub path: Path,
    /// What it says of the area beside it.
    pub fill: Fill,
}

/// Whether a stroke is the edge of something painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    /// It is only a line.
    None,
    /// It is painted as if a line closed it, as in SVG. It is read so unless other strokes close it.
    Painted,
    /// It bounds the hatch of this number, which says for itself which of its loops are holes.
    Hatch(usize),
}

impl Stroke {
    pub(super) fn hatch(&self) -> Option<usize> {
        if let Fill::Hatch(number) = self.fill { Some(number) } else { None }
    }
}
