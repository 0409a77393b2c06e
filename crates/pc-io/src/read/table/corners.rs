//! The rows of a table of points that make one outline.

use pc_crs::Unit;
use pc_geom::{Bounds, Point};
use pc_outline::Ring;

use super::cells::Cells;
use super::layout::Layout;
use crate::limits::Allowance;
use crate::{Length, RecordError};

/// The corners of one outline so far.
pub(super) struct Corners {
    /// The corners, in the unit of the first.
    pub read: Result<(Ring, Option<Unit>), RecordError>,
    allowance: Allowance,
}

impl Corners {
    pub(super) fn new() -> Self {
        Self { read: Ok((Ring::new(), None)), allowance: Allowance::default() }
    }

    pub(super) fn add(&mut self, layout: &Layout, row: &Cells, columns: [usize; 2]) {
        let Ok((ring, unit)) = &mut self.read else { return };
        match self.allowance.take_vertex().and_then(|()| layout.lengths(row, columns)) {
            Ok((xy, own)) if own.is_none() || unit.is_some() || ring.is_empty() => {
                *unit = unit.or(own);
                ring.push(Point::from(xy.map(|value| Length { value, unit: own }.value_in(*unit))));
            }
            Ok(_) => {
                self.read =
                    Err(RecordError::malformed("a corner has a unit, and the first has none")
                        .at(row.location));
            }
            Err(error) => self.read = Err(error.at(row.location)),
        }
    }

    /// Whether they are back at their start, and a blank line parts the `last` of them from the `next` row.
    /// If that is among them it could start a hole as well as an outline, and they become an error.
    pub(super) fn end_before(
        &mut self,
        layout: &Layout,
        next: &Cells,
        last: &Cells,
        columns: [usize; 2],
    ) -> bool {
        let Ok((ring, _)) = &self.read else { return false };
        if next.follows(last) || !matches!(ring[..], [first, _, _, .., last] if first == last) {
            return false;
        }
        let Bounds { min, max } = Bounds::of(ring.iter().copied());
        let is_among = |([x, y], _): ([f64; 2], _)| min.x < x && x < max.x && min.y < y && y < max.y;
        if layout.lengths(next, columns).is_ok_and(is_among) {
            let message = "a second ring could be a hole or an outline; give each outline a name, or use WKT";
            self.read = Err(RecordError::malformed(message).at(next.location));
        }
        self.read.is_ok()
    }
}

/// Gives the `first` row of an outline the value of a later `row`. If they differ it has both, which is no number.
pub(super) fn gather(first: &mut Cells, row: &Cells, column: usize) {
    const OR: &str = " or ";
    let text = match (first.text(column), row.text(column)) {
        (own, other) if other.is_empty() || own == other || own.contains(OR) => return,
        ("", other) => other.to_owned(),
        (own, other) => [own, other].join(OR),
    };
    first.texts.resize(first.texts.len().max(column + 1), String::new());
    first.texts[column] = text;
}
