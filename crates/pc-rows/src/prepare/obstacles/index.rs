//! A layer of obstacles in the containers' coordinates, and the index that finds those near a container.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use itertools::Itertools;
use pc_geom::{Bounds, Point};
use pc_io::RecordError;
use pc_outline::Curves;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::blocked::Blocked;
use crate::resolve::Transform;

/// A line is cut into pieces of so many edges, so that a long road is not near everything. A polygon with more is
/// validated once and kept; a smaller one is validated for each container, which saves its memory.
const FEW_EDGES: usize = 64;

/// Polygons, lines and points, all to be kept at one distance.
///
/// It **takes** 16 bytes a vertex and some 150 an obstacle, and a container finds the k near it in about O(log n + k) time.
#[derive(Debug)]
pub(crate) struct ObstacleIndex {
    /// The distance in the containers' unit, unless it is each container's margin.
    distance: Option<f64>,
    /// About what a step of 1 in its coordinates is in the containers' unit, at most.
    pub(super) stretch: f64,
    pub(super) period: Option<f64>,
    store: Store,
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

/// The rings of all pieces lie end to end, since a vector for each would take more room than their points.
#[derive(Debug, Default)]
pub(crate) struct Store {
    points: Vec<Point>,
    rings: Vec<Range<usize>>,
    pieces: Vec<Piece>,
    /// What the large pieces block, and the curved ones in containers that are larger still.
    kept: HashMap<usize, OnceLock<Result<Blocked, RecordError>>>,
}

/// One part of a polygon, a stretch of a line, or a point.
#[derive(Debug)]
struct Piece {
    /// The index of its record.
    index: usize,
    rings: Range<usize>,
    is_filled: bool,
    /// If it has curves, it has no rings.
    curves: Option<Box<Curves>>,
}

impl ObstacleIndex {
    /// Indexes the pieces in `store`, which are in the coordinates of these `containers`.
    pub(crate) fn new(store: Store, containers: &Transform, distance: Option<f64>) -> Self {
        let entry = |(number, piece): (usize, &Piece)| {
            let of_rings = || Bounds::of(store.rings(piece).flatten().copied());
            let Bounds { min, max } = piece.curves.as_ref().map_or_else(of_rings, |curves| curves.bounds());
            GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), number)
        };
        let tree = RTree::bulk_load(store.pieces.iter().enumerate().map(entry).collect());
        let stretch = containers
            .system
            .metres()
            .zip(containers.unit)
            .map_or(1.0, |(metres, unit)| metres / unit.metres());
        Self { distance, stretch, period: containers.system.period(), store, tree }
    }

    /// The distance to keep in a container with this margin.
    pub(crate) fn distance(&self, margin: f64) -> f64 {
        self.distance.unwrap_or(margin)
    }

    /// What blocks `window`, round a container with the bounds `focus`. It comes in input order, after its record's index.
    pub(super) fn within(
        &self,
        focus: Bounds,
        window: Bounds,
    ) -> impl Iterator<Item = (usize, Result<Blocked, RecordError>)> {
        let found = self
            .tree
            .locate_in_envelope_intersecting(AABB::from_corners(window.min.into(), window.max.into()));
        found.map(|entry| entry.data).sorted_unstable().map(move |number| {
            let piece = &self.store.pieces[number];
            let whole = || match &piece.curves {
                Some(curves) => Blocked::of_curves(curves.whole()?, piece.is_filled),
                None => {
                    Blocked::of(self.store.rings(piece).map(<[Point]>::to_vec).collect(), piece.is_filled)
                }
            };
            let blocked = || match &piece.curves {
                Some(curves) if !curves.is_small_beside(focus) => {
                    Blocked::of_curves(curves.near(focus, window)?, piece.is_filled)
                }
                _ => self.store.kept.get(&number).map_or_else(whole, |kept| kept.get_or_init(whole).clone()),
            };
            (piece.index, blocked())
        })
    }
}

impl Store {
    fn rings(&self, piece: &Piece) -> impl Iterator<Item = &[Point]> {
        self.rings[piece.rings.clone()].iter().map(|ring| &self.points[ring.clone()])
    }

    /// Adds a polygon or a short line, of the record at `index`.
    pub(super) fn push<'a>(
        &mut self,
        index: usize,
        rings: impl IntoIterator<Item = &'a [Point]>,
        is_filled: bool,
    ) {
        let (first_ring, first_point) = (self.rings.len(), self.points.len());
        for ring in rings {
            self.rings.push(self.points.len()..self.points.len() + ring.len());
            self.points.extend(ring);
        }
        if is_filled && self.points.len() - first_point > FEW_EDGES {
            self.kept.insert(self.pieces.len(), OnceLock::new());
        }
        self.pieces.push(Piece { index, rings: first_ring..self.rings.len(), is_filled, curves: None });
    }

    pub(super) fn push_line(&mut self, index: usize, path: &[Point]) {
        for start in (0..(path.len() - 1).max(1)).step_by(FEW_EDGES) {
            self.push(index, [&path[start..path.len().min(start + FEW_EDGES + 1)]], false);
        }
    }

    pub(super) fn push_curves(&mut self, index: usize, curves: Curves) {
        self.kept.insert(self.pieces.len(), OnceLock::new());
        self.pieces.push(Piece {
            index,
            rings: 0..0,
            is_filled: curves.is_filled,
            curves: Some(Box::new(curves)),
        });
    }
}
