//! What stays the same throughout a search.

use pc_geom::Point;

use super::shape_tree::ShapeTree;
use crate::model::{BoundaryTree, ContainerPart, EPS, Error, long_axis};

/// For `largest`, the overhang in local units, of which the container is one or two across.
const OVERHANG: f64 = 1e-12;

/// The scales that a search looks at, in local units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scales {
    /// All scales up to this one, for the greatest.
    UpTo(f64),
    /// Just this one, for any copy. It may overhang by this share of its radius.
    Exactly { scale: f64, tolerance: f64 },
}

/// The boundary search for one shape in one part. All lengths are in the part's local units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundarySearch<'a> {
    pub(super) tree: &'a BoundaryTree,
    pub(super) outline: &'a ShapeTree,
    pub(super) scales: Scales,
    /// The direction of the long side of the least rectangle round the container. Cells are boxes in these axes, so
    /// that one can hold a slide along a corridor.
    pub(super) axis: Point,
    /// That rectangle's range along the axis, and to its left.
    pub(super) extent: [[f64; 2]; 2],
    /// A copy with this much to spare is sure to pass the certifier.
    pub(super) clearance: f64,
    /// A copy that is nowhere more than this out of place touches. Every bound allows for half of it, which is twice
    /// the clearance or more, and so covers the bound's own rounding.
    pub(crate) overhang: f64,
    /// What is added to every margin.
    pub(super) extra_margin: f64,
}

impl<'a> BoundarySearch<'a> {
    pub(crate) fn new(
        part: &ContainerPart<'a>,
        outline: &'a ShapeTree,
        scales: Scales,
    ) -> Result<Self, Error> {
        let (tree, hull) = (part.tree()?, part.hull()?);
        let axis = long_axis(hull).direction();
        let reach = |direction: Point| {
            direction.dot(part.frame.to_local(hull.vertices()[hull.extreme_vertex(direction)]))
        };
        let extent = [axis, axis.perp()].map(|direction| [-reach(-direction), reach(direction)]);
        let clearance = 3.5 * part.rounding() / part.frame.unit() + 48.0 * EPS + 4.0 * tree.resolution;
        let overhang = match scales {
            Scales::UpTo(_) => OVERHANG,
            Scales::Exactly { scale, tolerance } => tolerance * scale * outline.radius,
        };
        let overhang = overhang.max(4.0 * clearance);
        Ok(Self { tree, outline, scales, axis, extent, clearance, overhang, extra_margin: 0.0 })
    }

    /// A smaller copy is too narrow to be placed.
    pub(super) fn least_scale(&self) -> f64 {
        self.overhang / self.outline.inradius
    }
}
