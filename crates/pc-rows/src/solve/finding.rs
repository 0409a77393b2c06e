//! The solver's answers in the terms of a row: what each claims, and where its copy is.

use itertools::Itertools;
use pc_geom::{Placement, Point, Shape};
use pc_outline::Ring;
use pc_solver::chan_hair::Best;
use pc_solver::{
    Algorithm, Feature, FourContacts, Largest, LargestRectangle, PlacedCopy, ProfilePoint, Reason, Verdict,
};

use super::problem::Problem;
use crate::row::{Contact, Row, Schema, ShapeFeature, Touched};

/// A copy in the plane in which it was found.
#[derive(Clone, Debug, Default)]
pub(crate) struct LocalCopy {
    /// Its outer ring, and then its holes.
    pub rings: Vec<Ring>,
    /// The vertex, of the copy or of what it touches, at each contact.
    pub contacts: Vec<Point>,
    /// Where one contact case was searched, the vertices of the copy that are in corners of the container.
    pub anchors: Vec<Point>,
    /// Which part of the container holds it, as the solver counts them.
    pub part: usize,
}

/// One answer of the solver.
pub(super) struct Finding {
    /// The fields that say what was proved. Nothing in them depends on coordinates or indices.
    pub claims: Box<Row>,
    pub pose: Option<Pose>,
    /// For the reason `tie`, the scale at which the shape touches.
    pub touching_scale: Option<f64>,
}

/// Where a copy is.
pub(super) struct Pose {
    placement: Placement,
    /// The centroid of what is placed.
    centroid: Point,
    /// The copy, if its rings are wanted, and what it touches.
    copy: Option<(LocalCopy, Vec<pc_solver::Contact>)>,
}

impl Pose {
    fn certified(copy: &PlacedCopy, centroid: Point) -> Self {
        let rings = [copy.polygon().to_vec()].into_iter().chain(copy.holes().iter().cloned()).collect();
        let local = LocalCopy { rings, part: copy.part(), ..LocalCopy::default() };
        Self { placement: copy.placement(), centroid, copy: Some((local, copy.contacts().to_vec())) }
    }

    /// The rings of `shape` as `placement` moves them, but for an `outline` that the solver has given.
    fn moved(
        shape: &Shape,
        placement: Placement,
        outline: Option<&[Point]>,
        contacts: &[pc_solver::Contact],
    ) -> Self {
        let moved =
            |ring: &pc_geom::Ring| ring.points().iter().map(|&vertex| placement.apply(vertex)).collect();
        let others = shape.rings().iter().skip(usize::from(outline.is_some())).map(moved);
        let local = LocalCopy {
            rings: outline.map(Ring::from).into_iter().chain(others).collect(),
            ..LocalCopy::default()
        };
        Self { placement, centroid: shape.centroid(), copy: Some((local, contacts.to_vec())) }
    }

    fn with(mut self, change: impl FnOnce(&mut LocalCopy)) -> Self {
        if let Some((local, _)) = &mut self.copy {
            change(local);
        }
        self
    }
}

impl Finding {
    fn new(claims: Row, pose: Option<Pose>) -> Self {
        Self { claims: Box::new(claims), pose, touching_scale: None }
    }

    pub(super) fn of_largest(schema: Schema, shape: &Shape, largest: &Largest) -> Self {
        let claims = Row {
            scale: Some(largest.scale()),
            upper_bound: Some(largest.upper_bound()).filter(|bound| bound.is_finite()),
            optimal: Some(largest.is_optimal()),
            tolerance: Some(largest.tolerance()),
            reason: largest.reason(),
            hulled: Some(largest.is_hulled()),
            algorithm: Some(largest.algorithm()),
            ..Row::new(schema)
        };
        let pose = largest.copy().map(|copy| Pose::certified(copy, shape.centroid()));
        Self { touching_scale: largest.touching_scale(), ..Self::new(claims, pose) }
    }

    /// If the verdict `is_of_core`, its copy is of the shape less a rim, and the contacts are not the shape's.
    pub(super) fn of_fit(schema: Schema, shape: &Shape, verdict: &Verdict, is_of_core: bool) -> Self {
        let mut claims = Row {
            fits: verdict.fits(),
            upper_bound: verdict.upper_bound(),
            tolerance: Some(verdict.tolerance()),
            hulled: Some(verdict.is_hulled()),
            algorithm: Some(verdict.algorithm()),
            ..Row::new(schema)
        };
        match verdict {
            Verdict::Fits(fit) => {
                (claims.tight, claims.reason) = (Some(fit.is_tight()), fit.reason());
                (claims.clearance, claims.spare) = (Some(fit.clearance()), Some(fit.spare()));
            }
            Verdict::DoesNotFit(_) => {}
            Verdict::Undecided(doubt) => claims.reason = Some(doubt.reason()),
        }
        let pose = verdict.copy().map(|copy| match is_of_core {
            true => Pose::moved(shape, copy.placement(), None, &[]).with(|local| local.part = copy.part()),
            false => Pose::certified(copy, shape.centroid()),
        });
        Self::new(claims, pose)
    }

    /// The rectangles that were searched had their sides multiplied by `shrinkage`.
    pub(super) fn of_rectangle(schema: Schema, rectangle: &LargestRectangle, shrinkage: f64) -> Self {
        let copy = rectangle.copy().filter(|_| !schema.is_decision || rectangle.fits() == Some(true));
        let sides = Point::new(rectangle.length(), rectangle.width());
        let claims = Row {
            fits: rectangle.fits(),
            tight: copy.map(|_| rectangle.is_tight()),
            length: copy.map(|_| sides.x),
            width: copy.map(|_| sides.y),
            area: (copy.is_some() || !schema.is_decision).then(|| rectangle.area()),
            upper_bound: Some(rectangle.upper_bound() / shrinkage.powi(2)).filter(|bound| bound.is_finite()),
            optimal: (!schema.is_decision).then(|| rectangle.is_optimal()),
            tolerance: Some(rectangle.tolerance()),
            reason: rectangle.reason(),
            algorithm: Some(rectangle.algorithm()),
            ..Row::new(schema)
        };
        Self::new(claims, copy.map(|copy| Pose::certified(copy, sides / 2.0)))
    }

    pub(super) fn of_case(schema: Schema, shape: &Shape, best: &Best) -> Self {
        let pose = best.copy().map(|copy| {
            let pose = Pose::moved(shape, copy.placement(), Some(copy.polygon()), copy.contacts());
            pose.with(|local| local.anchors = copy.anchors().collect())
        });
        let (scale, optimal) = (pose.is_none().then_some(0.0), (!best.is_complete()).then_some(false));
        Self::new(Row { scale, optimal, ..by_chan_hair(schema, best.is_complete()) }, pose)
    }

    pub(super) fn of_four_contacts(
        schema: Schema,
        shape: &Shape,
        list: &FourContacts,
    ) -> impl Iterator<Item = Self> {
        list.placements().iter().map(move |copy| {
            let claims =
                Row { degenerate: Some(copy.is_degenerate()), ..by_chan_hair(schema, list.is_complete()) };
            Self::new(
                claims,
                Some(Pose::moved(shape, copy.placement(), Some(copy.polygon()), copy.contacts())),
            )
        })
    }

    pub(super) fn of_profile(schema: Schema, shape: &Shape, point: &ProfilePoint) -> Self {
        let pose = point.placement().map(|placement| match schema.has_copies {
            true => Pose::moved(shape, placement, None, &[]),
            false => Pose { placement, centroid: shape.centroid(), copy: None },
        });
        let (angle, mirrored) = (Some(point.angle().degrees()), Some(point.is_mirrored()));
        Self::new(Row { scale: pose.is_none().then_some(0.0), angle, mirrored, ..Row::new(schema) }, pose)
    }

    /// Adds its pose to its claims, in the coordinates and indices of the input that `problem` was made from, and returns the copy.
    pub(super) fn locate(&mut self, problem: &Problem) -> Option<LocalCopy> {
        let (row, pose, local) = (&mut self.claims, self.pose.take(), problem.local);
        let centre = pose.as_ref().map(|pose| pose.placement.apply(pose.centroid));
        let plane = local.projection.as_ref().map(|projection| projection.plane_at(centre));
        (row.origin, row.centre) =
            (plane.map(|plane| plane.origin()), centre.map(|centre| local.unproject(centre)));
        let Pose { placement, copy, .. } = pose?;
        row.scale = row.scale.or(problem.shape.map(|_| placement.scale()));
        (row.angle, row.mirrored) = (Some(placement.angle().degrees()), Some(placement.is_mirrored()));
        row.translation = Some(placement.translation() - plane.map_or(Point::ORIGIN, |plane| plane.offset()));

        let (mut copy, contacts) = copy?;
        let mut rings =
            copy.rings.iter().map(|ring| ring.iter().map(|&point| local.unproject(point)).collect());
        (row.polygon, row.holes) = (rings.next(), Some(rings.collect()));
        row.distortion = local.projection.as_ref().map(|own| own.distortion(copy.rings[0].iter().copied()));
        row.contacts = Some(contacts.iter().map(|contact| renumbered(contact, problem)).dedup().collect());
        row.part = Some(local.in_input(copy.part, 0, Feature::Edge(0)).map_or(copy.part, |(part, ..)| part));
        copy.contacts =
            contacts.iter().filter_map(|contact| touching_vertex(contact, &copy, problem)).collect();
        Some(copy)
    }
}

fn by_chan_hair(schema: Schema, is_complete: bool) -> Row {
    let reason = (!is_complete).then_some(Reason::WorkLimit);
    Row { reason, hulled: Some(false), algorithm: Some(Algorithm::ChanHair), ..Row::new(schema) }
}

fn renumbered(contact: &pc_solver::Contact, problem: &Problem) -> Contact {
    let touched = match contact.obstacle.map(|index| &problem.space.obstacles[index]) {
        Some(obstacle) => Touched::Obstacle { input: obstacle.input, index: obstacle.index },
        None => {
            let own = (contact.part, contact.ring, contact.container);
            let (part, ring, feature) = problem.local.in_input(own.0, own.1, own.2).unwrap_or(own);
            Touched::Container { part, ring, feature }
        }
    };
    Contact { shape: ShapeFeature { ring: contact.shape_ring, feature: contact.shape }, touched }
}

fn touching_vertex(contact: &pc_solver::Contact, copy: &LocalCopy, problem: &Problem) -> Option<Point> {
    match (contact.shape, contact.obstacle, contact.container) {
        (Feature::Vertex(vertex), ..) => copy.rings.get(contact.shape_ring)?.get(vertex).copied(),
        (_, Some(index), Feature::Vertex(vertex) | Feature::Edge(vertex)) => {
            problem.space.obstacles[index].rings.get(contact.ring)?.get(vertex).copied()
        }
        (_, None, feature) => Some(problem.local.ends(contact.part, contact.ring, feature)?[0]),
    }
}
