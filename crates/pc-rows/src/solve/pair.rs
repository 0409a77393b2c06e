//! The solver's answers about one pair, in the terms of a row.

use itertools::Itertools;
use pc_geom::{Placement, Point, Shape};
use pc_solver::chan_hair::{Best, Case};
use pc_solver::{
    Algorithm, Feature, FourContacts, Largest, LargestRectangle, PlacedCopy, ProfilePoint, Reason, Verdict,
};

use super::operand::{Container, Operand};
use super::site::Site;
use crate::model::crs::Crs;
use crate::model::fault::Fault;
use crate::model::polygons::Ring;
use crate::rows::contact::{Contact, ShapeFeature, Touched};
use crate::rows::row::{LocalCopy, Row, Schema};

/// What the rows of one shape in one container have in common. A rectangle has no shape.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub schema: Schema,
    pub shape: Option<&'a Operand<Shape>>,
    pub container: &'a Operand<Container>,
    /// Absent if the container is bad.
    pub site: Option<&'a Site>,
}

impl Pair<'_> {
    /// A row that names the pair, and has no answer yet.
    fn row(&self) -> Row {
        let (figure, shape) = (self.container.figure(), self.shape.map(Operand::figure));
        let container = figure.record();
        Row {
            shape: shape.map(|shape| shape.record().id.clone()),
            container: Some(container.id.clone()),
            shape_index: shape.map(|shape| shape.record().index),
            container_index: Some(container.index),
            origin: figure.origin(None).map(|(lonlat, _)| lonlat),
            shape_polygons: shape.and_then(|shape| shape.polygons()),
            margin: self.site.map_or(0.0, |site| site.margin),
            obstacles: self.site.map(|site| site.obstacles.clone()).unwrap_or_default(),
            shape_area: self.shape.and_then(Operand::area),
            container_area: self.container.area(),
            coordinates: Some(figure.coordinates()),
            crs: container.crs.as_ref().map(Crs::name),
            unit: container.unit,
            repaired: Some(figure.is_repaired() || shape.is_some_and(|shape| shape.is_repaired())),
            ..Row::new(self.schema)
        }
    }

    pub(super) fn error_row(&self, fault: &Fault) -> Row {
        self.row().with_fault(fault)
    }

    /// The row of a placement whose rings are not needed. `centroid` is that of what is placed.
    fn posed(&self, placement: Placement, centroid: Point) -> Row {
        let (figure, centre) = (self.container.figure(), placement.apply(centroid));
        let origin = figure.origin(Some(centre));
        Row {
            scale: self.shape.map(|_| placement.scale()),
            angle: Some(placement.angle().degrees()),
            mirrored: Some(placement.is_mirrored()),
            origin: origin.map(|(lonlat, _)| lonlat),
            translation: Some(
                origin.map_or(placement.translation(), |(_, offset)| placement.translation() - offset),
            ),
            centre: Some(figure.unproject(centre)),
            ..self.row()
        }
    }

    /// The `posed` row with its rings and contacts. `copy` has none of the latter yet.
    fn placed(&self, posed: Row, mut copy: LocalCopy, contacts: &[pc_solver::Contact]) -> Row {
        let figure = self.container.figure();
        let unprojected = |ring: &Ring| ring.iter().map(|&point| figure.unproject(point)).collect();
        copy.contacts = contacts.iter().filter_map(|contact| self.touching_vertex(contact, &copy)).collect();
        Row {
            distortion: figure.distortion_at(copy.polygon.iter().copied()),
            polygon: Some(unprojected(&copy.polygon)),
            holes: Some(copy.holes.iter().map(unprojected).collect()),
            contacts: Some(contacts.iter().map(|contact| self.renumbered(contact)).dedup().collect()),
            part: Some(figure.input_part(copy.part)),
            local: Some(copy),
            ..posed
        }
    }

    fn certified(&self, copy: Option<&PlacedCopy>, centroid: Point) -> Row {
        let Some(copy) = copy else { return self.row() };
        let (polygon, holes) = (copy.polygon().to_vec(), copy.holes().to_vec());
        let local =
            LocalCopy { polygon, holes, contacts: Vec::new(), anchors: Vec::new(), part: copy.part() };
        self.placed(self.posed(copy.placement(), centroid), local, copy.contacts())
    }

    /// For a convex container, where the holes go wherever the outline does.
    fn uncertified(
        &self,
        shape: &Shape,
        placement: Placement,
        polygon: Ring,
        contacts: &[pc_solver::Contact],
    ) -> Row {
        let holes = shape.holes().iter().map(|hole| applied(placement, hole.points())).collect();
        let local = LocalCopy { polygon, holes, contacts: Vec::new(), anchors: Vec::new(), part: 0 };
        self.placed(self.posed(placement, shape.centroid()), local, contacts)
    }

    fn renumbered(&self, contact: &pc_solver::Contact) -> Contact {
        let touched = match contact.obstacle.zip(self.site).map(|(index, site)| &site.obstacles[index]) {
            Some(obstacle) => Touched::Obstacle { input: obstacle.input, index: obstacle.index },
            None => self.container.figure().touched(contact.part, contact.ring, contact.container),
        };
        Contact { shape: ShapeFeature { ring: contact.shape_ring, feature: contact.shape }, touched }
    }

    fn touching_vertex(&self, contact: &pc_solver::Contact, copy: &LocalCopy) -> Option<Point> {
        match (contact.shape, contact.obstacle, contact.container) {
            (Feature::Vertex(vertex), ..) => copy.rings().nth(contact.shape_ring)?.get(vertex).copied(),
            (_, Some(index), Feature::Vertex(vertex) | Feature::Edge(vertex)) => {
                self.site?.obstacles[index].rings.get(contact.ring)?.get(vertex).copied()
            }
            (_, None, feature) => Some(self.container.figure().ends(contact.part, contact.ring, feature)?[0]),
        }
    }

    pub(super) fn largest_row(&self, shape: &Shape, largest: &Largest) -> Row {
        Row {
            scale: Some(largest.scale()),
            upper_bound: Some(largest.upper_bound()).filter(|bound| bound.is_finite()),
            optimal: Some(largest.is_optimal()),
            tolerance: Some(largest.tolerance()),
            reason: largest.reason(),
            touching_scale: largest.touching_scale(),
            hulled: Some(largest.is_hulled()),
            algorithm: Some(largest.algorithm()),
            ..self.certified(largest.copy(), shape.centroid())
        }
    }

    pub(super) fn case_row(&self, shape: &Shape, case: Case, best: &Best) -> Row {
        let mut row = Row { scale: Some(0.0), ..self.row() };
        if let Some(copy) = best.copy() {
            row = self.uncertified(shape, copy.placement(), copy.polygon().to_vec(), copy.contacts());
            row.local.iter_mut().for_each(|local| local.anchors = copy.anchors().collect());
        }
        Row {
            case: Some(case),
            optimal: (!best.is_complete()).then_some(false),
            reason: (!best.is_complete()).then_some(Reason::WorkLimit),
            hulled: Some(false),
            algorithm: Some(Algorithm::ChanHair),
            ..row
        }
    }

    pub(super) fn fit_row(&self, shape: &Shape, verdict: &Verdict, is_eroded: bool) -> Row {
        let placed = match verdict.copy().filter(|_| is_eroded) {
            Some(copy) => {
                let (placement, part) = (copy.placement(), copy.part());
                let mut rings = shape.rings().iter().map(|ring| applied(placement, ring.points()));
                let (polygon, holes) = (rings.next().unwrap_or_default(), rings.collect());
                let local = LocalCopy { polygon, holes, contacts: Vec::new(), anchors: Vec::new(), part };
                self.placed(self.posed(placement, shape.centroid()), local, &[])
            }
            None => self.certified(verdict.copy(), shape.centroid()),
        };
        let row = Row {
            fits: verdict.fits(),
            upper_bound: verdict.upper_bound(),
            tolerance: Some(verdict.tolerance()),
            hulled: Some(verdict.is_hulled()),
            algorithm: Some(verdict.algorithm()),
            ..placed
        };
        match verdict {
            Verdict::Fits(fit) => Row {
                tight: Some(fit.is_tight()),
                clearance: Some(fit.clearance()),
                spare: Some(fit.spare()),
                reason: fit.reason(),
                ..row
            },
            Verdict::DoesNotFit(_) => row,
            Verdict::Undecided(doubt) => Row { reason: Some(doubt.reason()), ..row },
        }
    }

    pub(super) fn rectangle_row(&self, rectangle: &LargestRectangle) -> Row {
        let is_decision = self.schema.question.is_decision();
        let copy = rectangle.copy().filter(|_| !is_decision || rectangle.fits() == Some(true));
        let sides = Point::new(rectangle.length(), rectangle.width());
        Row {
            fits: rectangle.fits(),
            tight: copy.map(|_| rectangle.is_tight()),
            length: copy.map(|_| sides.x),
            width: copy.map(|_| sides.y),
            area: (copy.is_some() || !is_decision).then(|| rectangle.area()),
            upper_bound: Some(rectangle.upper_bound()).filter(|bound| bound.is_finite()),
            optimal: (!is_decision).then(|| rectangle.is_optimal()),
            tolerance: Some(rectangle.tolerance()),
            reason: rectangle.reason(),
            algorithm: Some(rectangle.algorithm()),
            ..self.certified(copy, sides / 2.0)
        }
    }

    pub(super) fn profile_row(&self, shape: &Shape, point: &ProfilePoint, has_rings: bool) -> Row {
        match point.placement() {
            Some(placement) if has_rings => {
                self.uncertified(shape, placement, applied(placement, shape.outline().points()), &[])
            }
            Some(placement) => self.posed(placement, shape.centroid()),
            None => {
                let (angle, mirrored) = (Some(point.angle().degrees()), Some(point.is_mirrored()));
                Row { scale: Some(0.0), angle, mirrored, ..self.row() }
            }
        }
    }

    pub(super) fn four_contact_rows(&self, shape: &Shape, list: &FourContacts) -> Vec<Row> {
        let rows = list.placements().iter().map(|copy| Row {
            degenerate: Some(copy.is_degenerate()),
            reason: (!list.is_complete()).then_some(Reason::WorkLimit),
            hulled: Some(false),
            algorithm: Some(Algorithm::ChanHair),
            ..self.uncertified(shape, copy.placement(), copy.polygon().to_vec(), copy.contacts())
        });
        rows.collect()
    }
}

fn applied(placement: Placement, ring: &[Point]) -> Ring {
    ring.iter().map(|&vertex| placement.apply(vertex)).collect()
}
