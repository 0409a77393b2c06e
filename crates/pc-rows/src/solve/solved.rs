//! The rows of one pair, and the scene that each is drawn from.

use std::sync::Arc;

use pc_io::{Record, RecordError, Remedy};
use pc_outline::{Part, Polygons};
use pc_solver::{ProfilePoint, Stats};

use super::finding::{Finding, LocalCopy};
use super::problem::Problem;
use crate::prepare::container::PreparedContainer;
use crate::prepare::local::LocalPolygons;
use crate::prepare::obstacles::nearby::LocalObstacle;
use crate::prepare::shape::PreparedShape;
use crate::row::{Cost, Row};

/// The rows of one shape in one container: one row, or a list for a profile and for four contacts.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Solved {
    /// If either record is bad, one error row. A long profile has [more](Self::rest).
    pub rows: Vec<Row>,
    /// What the user could say to get an answer in place of the error row.
    pub remedy: Option<Remedy>,
    /// Whether the rows are a list that was cut off at the work limit.
    pub is_incomplete: bool,
    /// Placements that were counted and not listed.
    pub counted: usize,
    /// The operations that all of it took.
    pub stats: Stats,
    /// The copy of each row.
    pub(crate) copies: Vec<Option<LocalCopy>>,
    pub(crate) backdrop: Backdrop,
    /// The angles of a profile that have no rows yet.
    pub(super) rest: Vec<ProfilePoint>,
}

/// What words and pictures say of a pair beyond the fields of its rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Backdrop {
    pub shape: Option<Arc<PreparedShape>>,
    pub container: Option<Arc<PreparedContainer>>,
    /// The shape in its own plane.
    pub shape_polygons: Option<Arc<Polygons>>,
    pub margin: f64,
    pub obstacles: Arc<[LocalObstacle]>,
    /// For the reason `tie`, the scale at which the shape touches.
    pub touching_scale: Option<f64>,
    /// Whether a piece is left over only because the containers that it fits went to others.
    pub is_crowded_out: bool,
    /// For the first piece of a shape, the number of containers for which its fit is undecided.
    pub undecided_pairs: usize,
}

/// One row, with its copy and all that is around it.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub row: &'a Row,
    pub copy: Option<&'a LocalCopy>,
    pub backdrop: &'a Backdrop,
}

impl<'a> Scene<'a> {
    pub(crate) fn container(self) -> Option<&'a LocalPolygons> {
        self.backdrop.container.as_ref().map(|container| &container.inner.local)
    }

    /// The container's record.
    pub(crate) fn record(self) -> Option<&'a Record> {
        self.backdrop.container.as_ref().map(|container| &container.record)
    }

    /// The rings of the copy, in the plane in which it was found.
    pub(crate) fn copy_rings(self) -> impl Iterator<Item = &'a [pc_geom::Point]> {
        self.copy.into_iter().flat_map(|copy| &copy.rings).map(Vec::as_slice)
    }

    /// The copy as a map must draw it: with more vertices along edges that are bent there.
    pub(crate) fn trace(self) -> Option<Part> {
        let (container, own) =
            (self.container()?, self.row.polygon.iter().chain(self.row.holes.iter().flatten()));
        Some(self.copy?.rings.iter().zip(own).map(|(ring, own)| container.trace(ring, own)).collect())
    }
}

impl Solved {
    /// One row that has no copy.
    pub(crate) fn of_row(row: Row, backdrop: Backdrop) -> Self {
        Self { rows: vec![row], copies: vec![None], backdrop, ..Self::default() }
    }

    /// Makes an error row of its one row.
    pub(crate) fn fail(mut self, error: &RecordError) -> Self {
        let row = &mut self.rows[0];
        (row.error, row.message, row.repaired) = (Some(error.code()), Some(error.to_string()), None);
        Self { remedy: error.remedy(), ..self }
    }

    /// Gives the rows their `stats`, if they have that field. `seconds` is how long they took by the caller's clock.
    pub fn set_seconds(&mut self, seconds: f64) {
        for row in self.rows.iter_mut().filter(|row| row.schema.has_stats) {
            row.stats = Some(Box::new(Cost { seconds, counts: self.stats.clone() }));
        }
    }

    /// The greatest relative error in a length of the local planes on which the answer rests.
    pub fn distortion(&self) -> f64 {
        let Backdrop { shape, container, .. } = &self.backdrop;
        let of_container = || container.as_ref().map(|container| container.inner.local.distortion());
        let of_copy = self.rows.first().and_then(|row| row.distortion).or_else(of_container);
        shape.iter().map(|shape| shape.outer.local.distortion()).chain(of_copy).fold(0.0, f64::max)
    }

    /// The copy of the row at `index` in the input's coordinates, with more vertices along edges that are bent there.
    pub fn trace(&self, index: usize) -> Option<Part> {
        self.scenes().nth(index)?.trace()
    }

    /// The further rows of a profile that is too long to hold, one at a time.
    pub fn rest(&self) -> impl Iterator<Item = Self> {
        let Backdrop { shape, container, .. } = &self.backdrop;
        self.rest.iter().filter_map(move |point| {
            let (problem, first) =
                (Problem::for_copy(shape.as_deref(), container.as_ref()?).ok()?, &self.rows[0]);
            let mut finding = Finding::of_profile(first.schema, problem.shape?.1, point);
            finding.claims.stats.clone_from(&first.stats);
            finding.claims.name_like(first.clone());
            Some(Self {
                copies: vec![finding.locate(&problem)],
                ..Self::of_row(*finding.claims, self.backdrop.clone())
            })
        })
    }

    /// Roughly the bytes that it keeps alive.
    pub fn weight(&self) -> usize {
        // A validated and prepared polygon takes many times the room of its record.
        const GROWTH: usize = 14;
        let rings = self.scenes().flat_map(Scene::copy_rings).map(size_of_val).sum::<usize>();
        let container = self.backdrop.container.as_ref().map_or(0, |container| container.record.weight());
        size_of_val(&*self.rest) + size_of_val(&*self.rows) + 2 * rings + GROWTH * container
    }

    pub(crate) fn has_rest(&self) -> bool {
        !self.rest.is_empty()
    }

    pub(crate) fn scenes(&self) -> impl Iterator<Item = Scene<'_>> {
        let backdrop = &self.backdrop;
        self.rows.iter().zip(&self.copies).map(move |(row, copy)| Scene {
            row,
            copy: copy.as_ref(),
            backdrop,
        })
    }
}
