//! A layer of obstacles in the containers' coordinates, and the index that finds those near a container.

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use itertools::Itertools;
use pc_geom::{Bounds, Point};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::outline::Blocked;
use crate::coordinates::interpretation::Interpretation;
use crate::coordinates::transfer::Transfer;
use crate::curves::geometry::CurvedGeometry;
use crate::curves::obstacle::CurvedObstacle;
use crate::curves::path::Path;
use crate::model::fault::Fault;
use crate::model::notice::Notice;
use crate::model::polygons::{Part, Polygons};
use crate::model::record::Record;
use crate::outlines::antimeridian::{nearest_turn, unwrap};

/// A line is cut into pieces of so many edges, so that a long road is not near everything. A polygon with more is
/// validated once and kept; a smaller one is validated for each container, which saves its memory.
const FEW_EDGES: usize = 64;

/// Polygons, lines and points, all to be kept at one distance. It can be shared between threads.
///
/// It **takes** 16 bytes a vertex and some 150 an obstacle, and a container finds the k near it in about O(log n + k) time.
///
/// ```
/// use pc_rows::{Convention, InputSettings, LayerBuilder, Operand, Polygons, Record, Role, RowSolver, Survey, Task};
/// use pc_solver::{Point, Solver};
///
/// let interpret = |role, record: &Record| {
///     let mut survey = Survey::new(InputSettings { role, ..InputSettings::default() });
///     survey.note(record);
///     survey.conclude(None, Convention::None)
/// };
/// let lot = Record::new(None, Polygons::rectangle(100.0, 40.0));
/// let street = Record::of_lines(vec![vec![Point::new(-50.0, 0.0), Point::new(150.0, 0.0)].into()]);
///
/// let (lots, mut streets) = (interpret(Role::Containers, &lot)?, interpret(Role::Obstacles, &street)?);
/// let mut layer = LayerBuilder::new(&mut streets, &lots)?;
/// layer.add(&streets.apply(street, 0))?;
///
/// let solver = RowSolver::new(Task::Largest, Solver::new()).margin(1.5).avoid(layer.finish(Some(6.0)));
/// let square = Operand::new(Record::new(None, Polygons::rectangle(1.0, 1.0)));
/// assert_eq!(solver.solve(&square, &Operand::new(lots.apply(lot, 0))).rows[0].scale, Some(32.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Layer {
    /// Absent if it is each container's margin.
    distance: Option<f64>,
    /// About what a step of 1 in its coordinates is in the containers' unit, at most.
    pub(super) stretch: f64,
    pub(super) period: Option<f64>,
    store: Store,
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

/// The rings of all pieces lie end to end, since a vector for each would take more room than their points.
#[derive(Default)]
struct Store {
    points: Vec<Point>,
    rings: Vec<Range<usize>>,
    pieces: Vec<Piece>,
    /// The outlines of the large pieces, and of the curved ones for containers that are larger still.
    kept: HashMap<usize, OnceLock<Result<Blocked, Fault>>>,
}

/// One part of a polygon, a stretch of a line, or a point.
struct Piece {
    /// That of its record.
    index: usize,
    rings: Range<usize>,
    is_filled: bool,
    /// If it has curves, it has no rings.
    curved: Option<Box<CurvedObstacle>>,
}

impl Layer {
    /// The distance to keep in a container with this margin.
    pub(crate) fn distance(&self, margin: f64) -> f64 {
        self.distance.unwrap_or(margin)
    }

    /// What blocks `window`, round a container with these bounds. It comes in input order, after its record's index.
    pub(super) fn within(
        &self,
        container: Bounds,
        window: Bounds,
    ) -> impl Iterator<Item = (usize, Result<Blocked, Fault>)> {
        let found = self
            .index
            .locate_in_envelope_intersecting(AABB::from_corners(window.min.into(), window.max.into()));
        found.map(|entry| entry.data).sorted_unstable().map(move |number| {
            let piece = &self.store.pieces[number];
            let whole = || match &piece.curved {
                Some(curved) => Blocked::of_curves(curved.whole()?, piece.is_filled),
                None => {
                    Blocked::of(self.store.rings(piece).map(<[Point]>::to_vec).collect(), piece.is_filled)
                }
            };
            let blocked = match &piece.curved {
                Some(curved) if !curved.is_small_beside(container) => {
                    curved.near(container, window).and_then(|near| Blocked::of_curves(near, piece.is_filled))
                }
                _ => self.store.kept.get(&number).map_or_else(whole, |kept| kept.get_or_init(whole).clone()),
            };
            (piece.index, blocked)
        })
    }
}

impl Store {
    fn rings(&self, piece: &Piece) -> impl Iterator<Item = &[Point]> {
        self.rings[piece.rings.clone()].iter().map(|ring| &self.points[ring.clone()])
    }

    fn push<'a>(&mut self, index: usize, rings: impl IntoIterator<Item = &'a [Point]>, is_filled: bool) {
        let (first_ring, first_point) = (self.rings.len(), self.points.len());
        for ring in rings {
            self.rings.push(self.points.len()..self.points.len() + ring.len());
            self.points.extend(ring);
        }
        if is_filled && self.points.len() - first_point > FEW_EDGES {
            self.kept.insert(self.pieces.len(), OnceLock::new());
        }
        self.pieces.push(Piece { index, rings: first_ring..self.rings.len(), is_filled, curved: None });
    }

    fn push_curved(&mut self, index: usize, curved: CurvedObstacle) {
        self.kept.insert(self.pieces.len(), OnceLock::new());
        self.pieces.push(Piece {
            index,
            rings: 0..0,
            is_filled: curved.is_filled,
            curved: Some(Box::new(curved)),
        });
    }
}

/// Takes the records of a [`Layer`] one at a time, so that they are never all in memory.
pub struct LayerBuilder {
    transfer: Transfer,
    store: Store,
}

impl LayerBuilder {
    /// An empty layer for records of the interpretation `own`, which is changed to suit it. The `containers` must have
    /// [their unit](Interpretation::agree_with) already. Obstacles that declare no system are taken to be in theirs.
    ///
    /// # Errors
    /// If the obstacles cannot be brought into the containers' system, or it is in doubt whether they are in it.
    pub fn new(own: &mut Interpretation, containers: &Interpretation) -> Result<Self, Notice> {
        let transfer = Transfer::between(own, containers)?;
        own.settle_unit_on(containers)?;
        Ok(Self { transfer, store: Store::default() })
    }

    /// What the user should know of the change of system, once the records have been added.
    pub fn notice(&self) -> Option<Notice> {
        self.transfer.notice()
    }

    /// Adds a record to which its interpretation has been [applied](Interpretation::apply).
    ///
    /// # Errors
    /// If it is bad or has no geometry. Then nobody knows what it blocks, and the layer must not be used.
    pub fn add(&mut self, record: &Record) -> Result<(), Fault> {
        self.add_geometry(record).map_err(|fault| match record.place {
            Some(place) => fault.with_context(format_args!("obstacle at {place}")),
            None => fault.with_context(format_args!("obstacle {}", record.index)),
        })
    }

    fn add_geometry(&mut self, record: &Record) -> Result<(), Fault> {
        let lines = record
            .lines
            .as_ref()
            .map_err(Fault::clone)?
            .iter()
            .filter(|line| !line.points.is_empty())
            .collect_vec();
        match (&record.geometry, &record.curves) {
            (Err(fault), _) if fault.code() != "not-a-polygon" || lines.is_empty() => {
                return Err(fault.clone());
            }
            (_, Some((curves, tolerance))) => return self.add_curves(record.index, curves, *tolerance),
            (Ok(polygons), None) => {
                polygons.to_parts().iter().try_for_each(|part| self.add_part(record.index, part))?;
            }
            (Err(_), None) => {}
        }
        lines.into_iter().try_for_each(|line| self.add_line(record.index, &line.points))
    }

    fn add_curves(&mut self, index: usize, curves: &CurvedGeometry, tolerance: f64) -> Result<(), Fault> {
        let surfaces = curves.surfaces.iter().map(|rings| (rings.as_slice(), true));
        for (paths, is_filled) in surfaces.chain(curves.lines.chunks(1).map(|line| (line, false))) {
            let paths = paths.iter().filter(|path| !path.is_empty()).collect_vec();
            if !paths.iter().all(|path| path.is_straight()) {
                let mut paths: Vec<Path> =
                    paths.into_iter().map(|path| self.transfer.curve(path)).try_collect()?;
                let first = paths[0].start().x;
                for path in &mut paths {
                    *path = path.clone().moved_to(self.unwrapped(path.points().collect(), first));
                    if is_filled {
                        path.close();
                    }
                }
                self.store.push_curved(index, CurvedObstacle { paths, is_filled, tolerance });
            } else if let Some(line) = paths.first().filter(|_| !is_filled) {
                self.add_line(index, &line.points().collect_vec())?;
            } else if let Ok(polygons) =
                Polygons::new(vec![paths.iter().map(|path| path.points().collect()).collect()])
            {
                self.add_part(index, &polygons.to_parts()[0])?;
            }
        }
        Ok(())
    }

    fn add_part(&mut self, index: usize, part: &Part) -> Result<(), Fault> {
        let mut part: Part = part.iter().map(|ring| self.transfer.path(ring, true)).try_collect()?;
        self.transfer.system.period().into_iter().for_each(|period| unwrap(&mut part, period));
        self.store.push(index, part.iter().map(Vec::as_slice), true);
        Ok(())
    }

    fn add_line(&mut self, index: usize, line: &[Point]) -> Result<(), Fault> {
        let path = self.transfer.path(line, false)?;
        let first = path[0].x;
        let path = self.unwrapped(path, first);
        for start in (0..(path.len() - 1).max(1)).step_by(FEW_EDGES) {
            self.store.push(index, [&path[start..path.len().min(start + FEW_EDGES + 1)]], false);
        }
        Ok(())
    }

    /// The path with each edge taking the short way round the globe, from the meridian `x` on.
    fn unwrapped(&self, mut path: Vec<Point>, mut x: f64) -> Vec<Point> {
        if let Some(period) = self.transfer.system.period() {
            for point in &mut path {
                x = nearest_turn(point.x, x, period);
                point.x = x;
            }
        }
        path
    }

    /// The layer, to be kept at `distance` in the containers' unit, or else at each container's margin.
    pub fn finish(self, distance: Option<f64>) -> Layer {
        let Self { transfer, store } = self;
        let entry = |(number, piece): (usize, &Piece)| {
            let of_rings = || Bounds::of(store.rings(piece).flatten().copied());
            let Bounds { min, max } = piece.curved.as_ref().map_or_else(of_rings, |curved| curved.bounds());
            GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), number)
        };
        let index = RTree::bulk_load(store.pieces.iter().enumerate().map(entry).collect());
        Layer { distance, stretch: transfer.stretch, period: transfer.system.period(), store, index }
    }
}

impl fmt::Debug for Layer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Layer").field("distance", &self.distance).finish_non_exhaustive()
    }
}

impl fmt::Debug for LayerBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LayerBuilder").finish_non_exhaustive()
    }
}
