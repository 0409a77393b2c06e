//! What stays the same throughout a search.

use std::rc::Rc;

use pc_geom::{Point, Segment};

use super::constraint::{INTRUSION, area};
use super::sizes::{LEAST_HALF, Sizes};
use super::window::Window;
use crate::model::{BoundaryTree, ContainerPart, Error, Rotation};

/// To cut setbacks off the hull takes quadratic time, which pays up to so many corners.
const MAX_SETBACK_CORNERS: usize = 1000;

/// The rectangle search in one part. All lengths and areas are in the part's local units.
#[derive(Clone, Debug)]
pub(crate) struct RectangleSearch<'a> {
    pub(super) tree: &'a BoundaryTree,
    pub(super) sizes: Sizes,
    pub(super) hull: Rc<Window>,
    /// The middle of the part's bounding box.
    pub(super) middle: Point,
    /// The directions that the long side may have, from -90 to 90 degrees, or `None` for all.
    pub(super) rotation: Option<Rotation>,
    /// The direction of the part's longest side, along which the answer often lies.
    pub(super) longest: Point,
    /// A rectangle with this much to spare is nearly sure to pass the certifier.
    pub(crate) clearance: f64,
}

impl<'a> RectangleSearch<'a> {
    /// `limits` are the ranges of the length, the width and their ratio, in the world's units.
    pub(crate) fn new(
        part: &ContainerPart<'a>,
        limits: [[f64; 2]; 3],
        rotation: &Rotation,
    ) -> Result<Self, Error> {
        let (tree, frame) = (part.tree()?, part.frame);
        let to_local = |Segment { start, end }| Segment::new(frame.to_local(start), frame.to_local(end));
        let mut boundary: Vec<Segment> = Vec::new();
        part.rings.iter().for_each(|ring| boundary.extend(ring.sides().map(to_local)));
        let longest = boundary
            .iter()
            .map(|side| side.vector())
            .max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let hull: Vec<Point> = part.hull()?.vertices().iter().map(|&vertex| frame.to_local(vertex)).collect();
        let hull = Window::new(&hull, boundary, tree.node(tree.root_of(BoundaryTree::CONTAINER)).margin);
        let set_back = (part.has_obstacles() && part.corner_count() <= MAX_SETBACK_CORNERS)
            .then(|| hull.set_back(tree))
            .flatten();
        let [length, width] = [limits[0], limits[1]].map(|range| range.map(|end| end / frame.unit()));
        let sizes = Sizes::new([length, width, limits[2]], rotation.is_any());
        if 2.0 * sizes.extent.max.y < part.rounding() / frame.unit() {
            return Err(Error::RectangleTooThin);
        }
        Ok(Self {
            tree,
            sizes,
            hull: Rc::new(set_back.unwrap_or(hull)),
            middle: frame.to_local(part.bounds().centre()),
            rotation: (!rotation.is_any()).then(|| rotation.modulo_half_turn()),
            longest: longest.map_or(Point::new(1.0, 0.0), Point::normalize),
            clearance: 2.0 * part.rounding() / frame.unit() + 2.0 * tree.resolution + 5.0 * INTRUSION,
        })
    }

    /// How far a rectangle that the search finds may be out of place.
    pub(crate) fn overhang(&self) -> f64 {
        INTRUSION + self.tree.resolution
    }

    /// A bound that is no greater proves that no rectangle fits, unless it is [under the floor](Self::floor).
    pub(crate) fn least_area(&self) -> f64 {
        self.sizes.least_area()
    }

    /// If the limits let a rectangle shrink to a line: the half width under which none is looked for, and the most area
    /// that such a one can have.
    pub(crate) fn floor(&self) -> Option<(f64, f64)> {
        let is_floored = self.sizes.has_floor && !self.sizes.polygon.is_empty();
        is_floored.then(|| (LEAST_HALF, area(Point::new(self.sizes.extent.max.x, LEAST_HALF))))
    }
}
