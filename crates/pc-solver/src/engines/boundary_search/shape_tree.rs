//! The shape with its dents and holes, as the boundary search sees it.

use pc_geom::{Bounds, Point, Ring};

use crate::model::{BoundaryTree, Error, LocalShape, TreeBuilder};

/// From how many places on the boundary a disc is grown.
const DISC_TRIALS: usize = 12;

/// In a shape that is narrower than this, for a length of about 1, rounding hides the inside.
const LEAST_INRADIUS: f64 = 1e-13;

/// A shape about its centre. Its tree has the shape on the blocked side, so normals point into it.
#[derive(Clone, Debug)]
pub(crate) struct ShapeTree {
    pub(super) tree: BoundaryTree,
    /// A point of the hull, in the shape's local coordinates.
    pub(super) centre: Point,
    /// The greatest distance of a vertex from the centre.
    pub(crate) radius: f64,
    pub(super) hull: Vec<Point>,
    /// The centre of a large disc in the shape.
    pub(super) incentre: Point,
    /// The radius of that disc.
    pub(crate) inradius: f64,
    /// The nodes that are the two halves of each ring.
    pub(super) paths: Vec<u32>,
}

impl ShapeTree {
    pub(crate) fn new(shape: &LocalShape, rings: &[Ring]) -> Result<Self, Error> {
        let radius_about =
            |centre: Point| shape.vertices.iter().map(|&at| (at - centre).length()).fold(0.0, f64::max);
        let (middle, mean) = (Bounds::of(shape.vertices.iter().copied()).centre(), shape.centre());
        let centre = if radius_about(middle) <= radius_about(mean) { middle } else { mean };
        let centred = |ring: &Ring| {
            let mut corners: Vec<Point> =
                ring.corners().iter().map(|&at| shape.to_local(at) - centre).collect();
            // A mirror has reversed them already.
            if !shape.mirrored {
                corners.reverse();
            }
            corners
        };
        let mut builder = TreeBuilder::new(None);
        builder.add_body(0.0);
        rings.iter().for_each(|ring| builder.add_ring(centred(ring).into_iter()));
        let (tree, radius) = (builder.build(), radius_about(centre));
        let (incentre, inradius) = large_disc(&tree, radius);
        let hull = shape.vertices.iter().map(|&vertex| vertex - centre).collect();
        let outline =
            Self { paths: paths(&tree, BoundaryTree::ROOT), tree, centre, radius, hull, incentre, inradius };
        Some(outline).filter(|_| inradius > LEAST_INRADIUS).ok_or(Error::ShapeTooThin)
    }
}

fn paths(tree: &BoundaryTree, index: u32) -> Vec<u32> {
    let node = tree.node(index);
    match node.halves().filter(|_| !node.is_path()) {
        Some(halves) => halves.into_iter().flat_map(|half| paths(tree, half)).collect(),
        None => vec![index],
    }
}

/// The centre and radius of the largest of some discs that touch the boundary at evenly spaced places.
///
/// Each starts too large, and shrinks to pass through the nearest point of the boundary until there is none inside it.
fn large_disc(tree: &BoundaryTree, radius: f64) -> (Point, f64) {
    let mut sides = Vec::new();
    tree.search(BoundaryTree::ROOT, &|_| true, &mut |side| sides.push((tree.chord(side), side.normal)));
    let spacing = sides.iter().map(|(side, _)| side.vector().length()).sum::<f64>() / DISC_TRIALS as f64;
    let (mut best, mut along) = ((Point::ORIGIN, 0.0), 0.5 * spacing);
    for (side, inward) in sides {
        let length = side.vector().length();
        while along < length {
            let (foot, mut reach) = (side.start + side.vector() * (along / length), radius);
            while reach > f64::max(best.1, LEAST_INRADIUS) {
                let centre = foot + inward * reach;
                let (distance, vector) = tree.nearest(BoundaryTree::ROOT, centre);
                if distance >= 0.95 * reach && !tree.is_free(centre) {
                    best = if distance > best.1 { (centre, distance) } else { best };
                    break;
                }
                let chord = centre + vector - foot;
                reach = (0.5 * chord.length_squared() / chord.dot(inward)).min(0.95 * reach);
            }
            along += spacing;
        }
        along -= length;
    }
    best
}
