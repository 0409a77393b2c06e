//! Checks that rings bound a polygon.
//!
//! Each [`Ring`] already has an area and no spike, and runs with the polygon on its left. What remains is how the
//! sides lie to one another, and one plane sweep (Shamos and Hoey, 1976) settles that in O(n log n) expected time
//! with exact predicates. Rings may touch at isolated points, so at each such point the sweep also checks that no
//! path goes through another.

mod boundary;
mod sequence;
mod sweep;

use crate::{Orientation, Point, PolygonError, Ring, RingId};
use boundary::Boundary;

/// Checks that no sides cross or overlap, that each hole lies in its own part, and that no part lies in another.
/// The rings come in the order of their ids.
pub(crate) fn check_rings<'a>(rings: impl Iterator<Item = (RingId, &'a Ring)>) -> Result<(), PolygonError> {
    let boundary = Boundary::new(rings);
    sweep::first_conflict(&boundary).map_or(Ok(()), |conflict| {
        let (ring, error) = boundary.explain(conflict);
        Err(error.in_ring(ring))
    })
}

/// Checks that a ring on its own neither crosses nor overlaps itself.
pub(crate) fn check_ring(ring: &Ring) -> Result<(), PolygonError> {
    let boundary = Boundary::new(std::iter::once((RingId::default(), ring)));
    sweep::first_conflict(&boundary).map_or(Ok(()), |conflict| Err(boundary.explain(conflict).1))
}

/// For each of the `rings`, the least of the others that encloses it. They may run either way, and touch at points.
///
/// `None` if one has no area, or if any two sides cross or overlap. **Exact. Takes** O(n log n) expected time.
///
/// ```
/// use pc_geom::{Point, enclosing_rings};
///
/// let diamond = |radius: f64| [[radius, 0.0], [0.0, radius], [-radius, 0.0], [0.0, -radius]].map(Point::from);
/// assert_eq!(enclosing_rings(&[diamond(2.0), diamond(1.0), diamond(3.0)]), Some(vec![Some(2), Some(0), None]));
/// assert_eq!(enclosing_rings(&[diamond(1.0), diamond(1.0)]), None);
/// ```
pub fn enclosing_rings(rings: &[impl AsRef<[Point]>]) -> Option<Vec<Option<usize>>> {
    let ring = |points: &[Point]| Ring::new(points, Orientation::CounterClockwise).ok();
    let rings: Vec<Ring> = rings.iter().map(|points| ring(points.as_ref())).collect::<Option<_>>()?;
    let boundary =
        Boundary::new(rings.iter().enumerate().map(|(part, ring)| (RingId { part, ring: 0 }, ring)));
    let (mut enclosing, mut is_met) = (vec![None; rings.len()], vec![false; rings.len()]);
    // Below a ring's first side is the ring that holds it, or else one that is held by the same.
    let swept = sweep::sweep(&boundary, |side, below, _| {
        let ring = boundary.part_of(side);
        if !std::mem::replace(&mut is_met[ring], true) {
            enclosing[ring] =
                below.and_then(|below| boundary.part_above(below).or(enclosing[boundary.part_of(below)]));
        }
    });
    swept.ok().map(|()| enclosing)
}
