//! Polygons on the ground, each part in a plane of its own.

use std::f64::consts::TAU;

use itertools::Itertools;
use pc_geom::{Bounds, Point};
use pc_outline::{Part, Polygons, Ring};

use crate::antimeridian::{is_cap, is_pole, join_halves, nearest_turn, unwrap};
use crate::azimuthal::{Azimuthal, GREATEST_REACH, OVERSHOOT, degrees_of_arc, distortion_at};
use crate::error::Error;
use crate::system::System;
use crate::unit::Unit;

/// An edge is divided until the chords are this near to it: in metres, or as a share of its part's reach.
const NEAR_IN_METRES: f64 = 0.005;
const NEAR_IN_REACHES: f64 = 1e-6;

/// An edge is halved at most so many times over.
const MOST_HALVINGS: u32 = 12;

/// Takes each part of some polygons to a [`LocalPlane`] of its own, and points of those planes back.
///
/// The planes are laid side by side on a grid, so that their parts make one region. The first has its origin at (0, 0).
/// Distances between parts of different planes mean nothing.
#[derive(Clone, Debug)]
pub struct LocalProjection {
    system: System,
    planes: Vec<LocalPlane>,
    /// The planes in a row of the grid.
    columns: usize,
    /// Metres from the origin of one plane to that of the next.
    pitch: f64,
    unit: Unit,
    /// Whether the input keeps its longitudes within ±180, as the output then must.
    wraps: bool,
    is_joined: bool,
}

/// Azimuthal equidistant on WGS 84 about the middle of a part's bounding box, with x east and y north.
#[derive(Clone, Debug)]
pub struct LocalPlane {
    azimuthal: Azimuthal,
    /// The farthest vertex's distance from the origin, in metres.
    reach: f64,
    /// The x of one of its vertices in the input's coordinates.
    own_x: f64,
    offset: Point,
}

/// A point in the input's own coordinates, and in metres on its plane.
#[derive(Clone, Copy)]
struct Node {
    own: Point,
    flat: Point,
}

/// Where an edge is straight.
#[derive(Clone, Copy)]
enum Straight {
    /// It is straight in the input's coordinates, as the edges of the polygons are.
    OnMap,
    /// It is straight in its local plane, where it was drawn.
    InPlane,
}

impl LocalProjection {
    /// The projection for `polygons` of a `system` that is on the earth, and their image in it, in `unit`. The planes
    /// are far enough apart for whatever lies within `surround` of a part.
    ///
    /// Edges are straight in the polygons' own coordinates, so it is there that they are valid or not. `mend` may repair
    /// them once no edge goes the long way round the globe. Halves that meet at the antimeridian are then joined.
    ///
    /// # Errors
    /// If `mend` fails, a vertex is off the globe, or a part reaches more than 45 degrees from its centre.
    pub fn new(
        polygons: &Polygons,
        system: &System,
        unit: Unit,
        surround: f64,
        mend: impl FnOnce(Vec<Part>) -> Result<Vec<Part>, pc_outline::Error>,
    ) -> Result<(Self, Polygons), Error> {
        let is_off_globe = |point: &Point| point.x.abs() > 360.0 || point.y.abs() > 90.0 + OVERSHOOT;
        if let (System::LonLat, Some(point)) = (system, polygons.points().find(is_off_globe)) {
            return Err(Error::NotLonLat(point));
        }
        let (mut parts, period) = (polygons.to_parts(), system.period());
        period.into_iter().for_each(|period| parts.iter_mut().for_each(|part| unwrap(part, period)));
        let mut parts = mend(parts)?;
        let is_joined = period.is_some_and(|period| join_halves(&mut parts, period));
        let wraps = period.is_none_or(|period| polygons.bounds().magnitude().x <= period * (0.5 + 1e-8));

        let (system, columns) = (system.clone(), parts.len().isqrt() + 1);
        let mut local = Self { system, planes: Vec::new(), columns, pitch: 0.0, unit, wraps, is_joined };
        let mut images: Vec<Part> = parts.iter().map(|part| local.add_plane(part)).try_collect()?;
        let reach = local.planes.iter().map(|plane| plane.reach).fold(0.0, f64::max);
        local.pitch = 4.0 * (reach + surround * unit.metres());
        for (index, (plane, image)) in local.planes.iter_mut().zip(&mut images).enumerate() {
            let cell = Point::new((index % columns) as f64, (index / columns) as f64);
            plane.offset = cell * local.pitch / unit.metres();
            image.iter_mut().flatten().for_each(|point| *point = *point / unit.metres() + plane.offset);
        }
        Ok((local, Polygons::new(images)?))
    }

    /// Gives the part's image on its new plane.
    fn add_plane(&mut self, part: &Part) -> Result<Part, Error> {
        let lonlat = |&own: &Point| self.system.to_lonlat(own).ok_or(Error::OffGlobe(own));
        let lonlats: Vec<Ring> =
            part.iter().map(|ring| ring.iter().map(lonlat).try_collect()).try_collect()?;
        let azimuthal = Azimuthal::about_centre_of(&lonlats[0]);
        // The bridge to the pole that closes a cap on a map is no edge on the ground.
        let has_bridge = matches!(self.system, System::LonLat) && is_cap(&part[0], 360.0);
        let nodes = |(ring, lonlats): (&Ring, &Ring)| {
            let kept = ring.iter().zip(lonlats).filter(|&(&own, _)| !(has_bridge && is_pole(own)));
            kept.map(|(&own, &lonlat)| Node { own, flat: azimuthal.image(lonlat) }).collect_vec()
        };
        let rings = part.iter().zip(&lonlats).map(nodes).collect_vec();
        let reach = rings.iter().flatten().map(|node| node.flat.dot(node.flat)).fold(0.0, f64::max).sqrt();
        if degrees_of_arc(reach) > GREATEST_REACH {
            return Err(Error::TooWide(degrees_of_arc(reach), GREATEST_REACH));
        }
        let mut plane = LocalPlane { azimuthal, reach, own_x: part[0][0].x, offset: Point::ORIGIN };
        let image =
            |ring: &Vec<Node>| self.divided(&plane, ring, Straight::OnMap).map(|node| node.flat).collect();
        let image: Part = rings.iter().map(image).collect();
        plane.reach = image.iter().flatten().map(|flat| flat.dot(*flat)).fold(0.0, f64::max).sqrt();
        self.planes.push(plane);
        Ok(image)
    }

    /// The ring with vertices added, so that it is the same whether its edges are straight on the map or the plane.
    fn divided(
        &self,
        plane: &LocalPlane,
        ring: &[Node],
        straight: Straight,
    ) -> impl Iterator<Item = Node> + use<> {
        self.divided_edges(plane, ring.iter().copied().circular_tuple_windows(), straight).into_iter()
    }

    /// The start of each edge, and the vertices that are added along it.
    fn divided_edges(
        &self,
        plane: &LocalPlane,
        edges: impl Iterator<Item = (Node, Node)>,
        straight: Straight,
    ) -> Vec<Node> {
        let mut nodes = Vec::with_capacity(edges.size_hint().0);
        edges.for_each(|(start, end)| self.divide(plane, [start, end], straight, MOST_HALVINGS, &mut nodes));
        nodes
    }

    fn divide(
        &self,
        plane: &LocalPlane,
        [a, b]: [Node; 2],
        straight: Straight,
        halvings: u32,
        nodes: &mut Vec<Node>,
    ) {
        let (chord, near) = (b.flat - a.flat, NEAR_IN_METRES.max(NEAR_IN_REACHES * plane.reach));
        let length = chord.dot(chord).sqrt();
        let end = Point::new(self.nearest_turn(b.own.x, a.own.x), b.own.y);
        let on_map = |share: f64| {
            let own = a.own + (end - a.own) * share;
            Some(Node { own, flat: plane.azimuthal.image(self.system.to_lonlat(own)?) })
        };
        let strays = |node: &Node| chord.cross(node.flat - a.flat).abs() > near * length;
        // An edge of under 20 m bends by less than a millimetre outside the polar caps. One across the equator
        // bends like an S, and so passes through the middle of its chord.
        let is_bent = halvings > 0 && length > 20.0 && {
            on_map(0.5).is_some_and(|node| strays(&node))
                || (length > 1e4 && on_map(0.25).is_some_and(|node| strays(&node)))
        };
        let middle = is_bent.then(|| match straight {
            Straight::OnMap => on_map(0.5),
            Straight::InPlane => {
                let flat = a.flat + chord / 2.0;
                Some(Node { own: self.own(plane, flat), flat })
            }
        });
        match middle.flatten() {
            Some(middle) => {
                self.divide(plane, [a, middle], straight, halvings - 1, nodes);
                self.divide(plane, [middle, b], straight, halvings - 1, nodes);
            }
            None => nodes.push(a),
        }
    }

    /// The same meridian as `x`, as near to `other` as it can be.
    pub fn nearest_turn(&self, x: f64, other: f64) -> f64 {
        self.system.period().map_or(x, |period| nearest_turn(x, other, period))
    }

    fn own(&self, plane: &LocalPlane, flat: Point) -> Point {
        let own = self.system.position(plane.azimuthal.lonlat(flat));
        if self.wraps { own } else { Point::new(self.nearest_turn(own.x, plane.own_x), own.y) }
    }

    /// The plane that holds `point`; with none given, the widest.
    pub fn plane_at(&self, point: Option<Point>) -> &LocalPlane {
        let index = point.map(|point| {
            let cell = point * self.unit.metres() / self.pitch;
            cell.y.round() as usize * self.columns + cell.x.round() as usize
        });
        let widest = || self.planes.iter().position_max_by(|a, b| a.reach.total_cmp(&b.reach));
        &self.planes[index.filter(|&index| index < self.planes.len()).or_else(widest).unwrap_or(0)]
    }

    fn on_plane(&self, point: Point) -> (&LocalPlane, Point) {
        let plane = self.plane_at(Some(point));
        (plane, (point - plane.offset) * self.unit.metres())
    }

    /// A point of the grid in the input's coordinates.
    pub fn unproject(&self, point: Point) -> Point {
        let (plane, flat) = self.on_plane(point);
        self.own(plane, flat)
    }

    /// A ring of the grid as a map must draw it. `own` has its vertices in the input's coordinates.
    pub fn trace(&self, ring: &[Point], own: &[Point]) -> Ring {
        let nodes = ring.iter().zip(own).map(|(&point, &own)| Node { own, flat: self.on_plane(point).1 });
        let plane = self.plane_at(ring.first().copied());
        self.divided(plane, &nodes.collect_vec(), Straight::InPlane).map(|node| node.own).collect()
    }

    /// Whether halves were joined at the antimeridian.
    pub fn is_joined(&self) -> bool {
        self.is_joined
    }

    /// How far the part on `plane` reaches from its origin.
    pub fn reach(&self, plane: &LocalPlane) -> f64 {
        plane.reach / self.unit.metres()
    }

    /// One plane for each part.
    pub fn planes(&self) -> &[LocalPlane] {
        &self.planes
    }

    /// A box in the input's coordinates that holds all within `distance` of the plane's part, with some to spare.
    pub fn window(&self, plane: &LocalPlane, distance: f64) -> Bounds {
        const STEPS: u32 = 32;
        let radius = 1.1 * (plane.reach + distance * self.unit.metres());
        let centre = self.own(plane, Point::ORIGIN);
        let rim = (0..STEPS).map(|step| {
            let own =
                self.own(plane, Point::from((TAU * f64::from(step) / f64::from(STEPS)).sin_cos()) * radius);
            Point::new(self.nearest_turn(own.x, centre.x), own.y)
        });
        // Round a pole, every meridian is near.
        let poles = [-90.0, 90.0].into_iter().filter(|&latitude| {
            matches!(self.system, System::LonLat)
                && plane.azimuthal.image(Point::new(0.0, latitude)).length() < radius
        });
        let caps = poles.flat_map(|y| [-180.0, 180.0].map(|x| Point::new(centre.x + x, y)));
        Bounds::of(rim.chain(caps))
    }

    /// A path that is in the plane's [window](Self::window), as points of the grid. `None` if it leaves the globe.
    pub fn image(&self, plane: &LocalPlane, path: &[Point], is_closed: bool) -> Option<Ring> {
        let node =
            |&own: &Point| Some(Node { own, flat: plane.azimuthal.image(self.system.to_lonlat(own)?) });
        let mut nodes: Vec<Node> = path.iter().map(node).collect::<Option<_>>()?;
        // An open path ends with an edge of no length, which gives its last point.
        nodes.push(*if is_closed { nodes.first() } else { nodes.last() }?);
        let flats = self.divided_edges(plane, nodes.into_iter().tuple_windows(), Straight::OnMap);
        Some(flats.into_iter().map(|node| node.flat / self.unit.metres() + plane.offset).collect())
    }

    /// The same point on the first plane, where it keeps its true place among the other parts.
    pub fn on_first_plane(&self, point: Point) -> Point {
        let (plane, flat) = self.on_plane(point);
        self.planes[0].azimuthal.image(plane.azimuthal.lonlat(flat))
    }

    /// A point in the input's coordinates, on the first plane.
    pub fn first_image(&self, own: Point) -> Point {
        self.planes[0].azimuthal.image(self.system.to_lonlat(own).unwrap_or(self.planes[0].origin()))
    }

    /// The greatest relative error of a length among `points`.
    pub fn distortion(&self, points: impl Iterator<Item = Point>) -> f64 {
        distortion_at(points.map(|point| self.on_plane(point).1.length()).fold(0.0, f64::max))
    }
}

impl LocalPlane {
    /// Where its origin is on the grid.
    pub fn offset(&self) -> Point {
        self.offset
    }

    /// The longitude and latitude of its origin.
    pub fn origin(&self) -> Point {
        self.azimuthal.origin()
    }
}
