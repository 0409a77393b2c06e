//! A record on the ground: each part in a plane of its own, called its chart.
//!
//! The charts are laid side by side on a grid, so that the solver sees one region, and compares its parts and
//! counts its work as for any other. Distances between parts of different charts mean nothing.

use std::f64::consts::TAU;

use itertools::Itertools;
use pc_geom::{Bounds, Point};

use super::plane::{GREATEST_REACH, Plane, degrees_of_arc, distortion_at};
use crate::model::fault::Fault;
use crate::model::polygons::{Part, Ring};
use crate::model::system::System;
use crate::model::units::Unit;
use crate::outlines::antimeridian::{is_cap, is_pole, nearest_turn};

/// An edge is divided until the chords are this near to it: in metres, or as a share of its part's reach.
const NEAR_IN_METRES: f64 = 0.005;
const NEAR_IN_REACHES: f64 = 1e-6;

/// An edge is halved at most so many times over.
const MOST_HALVINGS: u32 = 12;

#[derive(Clone, Debug)]
pub(crate) struct Atlas {
    system: System,
    charts: Vec<Chart>,
    /// The charts in a row of the grid.
    columns: usize,
    /// Metres from the origin of one chart to that of the next.
    pitch: f64,
    unit: Unit,
    /// Whether the input keeps its longitudes within ±180, as the output then must.
    wraps: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    plane: Plane,
    /// The farthest vertex's distance from the origin, in metres.
    reach: f64,
    /// The x of one of its vertices in the input's coordinates.
    own_x: f64,
    /// Where its origin is on the grid, in the atlas's unit.
    pub offset: Point,
}

/// A point in the input's own coordinates, and in metres on its chart.
#[derive(Clone, Copy)]
struct Node {
    own: Point,
    flat: Point,
}

/// Where an edge is straight.
#[derive(Clone, Copy)]
enum Straight {
    /// In the input's coordinates, as a container's is.
    OnMap,
    /// On its chart, as a copy's is.
    OnChart,
}

impl Atlas {
    /// The atlas of unwrapped `parts`, and their images in it, in `unit`. Each chart has room for obstacles that are
    /// to be kept at up to `surround`.
    pub(crate) fn of(
        parts: &[Part],
        system: &System,
        unit: Unit,
        wraps: bool,
        surround: f64,
    ) -> Result<(Self, Vec<Part>), Fault> {
        let columns = parts.len().isqrt() + 1;
        let mut atlas = Self { system: system.clone(), charts: Vec::new(), columns, pitch: 0.0, unit, wraps };
        let mut images: Vec<Part> = parts.iter().map(|part| atlas.add_chart(part)).try_collect()?;
        let reach = atlas.charts.iter().map(|chart| chart.reach).fold(0.0, f64::max);
        atlas.pitch = 4.0 * (reach + surround * unit.metres());
        for (index, (chart, image)) in atlas.charts.iter_mut().zip(&mut images).enumerate() {
            let cell = Point::new((index % columns) as f64, (index / columns) as f64);
            chart.offset = cell * atlas.pitch / unit.metres();
            image.iter_mut().flatten().for_each(|point| *point = *point / unit.metres() + chart.offset);
        }
        Ok((atlas, images))
    }

    /// Gives the part's image on its new chart.
    fn add_chart(&mut self, part: &Part) -> Result<Part, Fault> {
        let lonlat = |&own: &Point| {
            self.system.to_lonlat(own).ok_or_else(|| Fault::bad_coordinate(format!("{own} is off the globe")))
        };
        let lonlats: Vec<Ring> =
            part.iter().map(|ring| ring.iter().map(lonlat).try_collect()).try_collect()?;
        let plane = Plane::about_centre_of(&lonlats[0]);
        // The bridge to the pole that closes a cap on a map is no edge on the ground.
        let has_bridge = matches!(self.system, System::LonLat) && is_cap(&part[0], 360.0);
        let nodes = |(ring, lonlats): (&Ring, &Ring)| {
            let kept = ring.iter().zip(lonlats).filter(|&(&own, _)| !(has_bridge && is_pole(own)));
            kept.map(|(&own, &lonlat)| Node { own, flat: plane.image(lonlat) }).collect_vec()
        };
        let rings = part.iter().zip(&lonlats).map(nodes).collect_vec();
        let reach = rings.iter().flatten().map(|node| node.flat.dot(node.flat)).fold(0.0, f64::max).sqrt();
        if degrees_of_arc(reach) > GREATEST_REACH {
            let reach = degrees_of_arc(reach);
            let message = format!(
                "it reaches {reach:.1} degrees from its centre, and a local plane holds {GREATEST_REACH} at most"
            );
            return Err(Fault::new("too-large", message));
        }
        let mut chart = Chart { plane, reach, own_x: part[0][0].x, offset: Point::ORIGIN };
        let image =
            |ring: &Vec<Node>| self.divided(&chart, ring, Straight::OnMap).map(|node| node.flat).collect();
        let image: Part = rings.iter().map(image).collect();
        chart.reach = image.iter().flatten().map(|flat| flat.dot(*flat)).fold(0.0, f64::max).sqrt();
        self.charts.push(chart);
        Ok(image)
    }

    /// The ring with vertices added, so that it is the same whether its edges are straight on the map or the chart.
    fn divided(
        &self,
        chart: &Chart,
        ring: &[Node],
        straight: Straight,
    ) -> impl Iterator<Item = Node> + use<> {
        self.divided_edges(chart, ring.iter().copied().circular_tuple_windows(), straight).into_iter()
    }

    /// The start of each edge, and the vertices that are added along it.
    fn divided_edges(
        &self,
        chart: &Chart,
        edges: impl Iterator<Item = (Node, Node)>,
        straight: Straight,
    ) -> Vec<Node> {
        let mut nodes = Vec::with_capacity(edges.size_hint().0);
        edges.for_each(|(start, end)| self.divide(chart, [start, end], straight, MOST_HALVINGS, &mut nodes));
        nodes
    }

    fn divide(
        &self,
        chart: &Chart,
        [a, b]: [Node; 2],
        straight: Straight,
        halvings: u32,
        nodes: &mut Vec<Node>,
    ) {
        let (chord, near) = (b.flat - a.flat, NEAR_IN_METRES.max(NEAR_IN_REACHES * chart.reach));
        let length = chord.dot(chord).sqrt();
        let end = Point::new(self.nearest_turn(b.own.x, a.own.x), b.own.y);
        let on_map = |share: f64| {
            let own = a.own + (end - a.own) * share;
            Some(Node { own, flat: chart.plane.image(self.system.to_lonlat(own)?) })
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
            Straight::OnChart => {
                let flat = a.flat + chord / 2.0;
                Some(Node { own: self.own(chart, flat), flat })
            }
        });
        match middle.flatten() {
            Some(middle) => {
                self.divide(chart, [a, middle], straight, halvings - 1, nodes);
                self.divide(chart, [middle, b], straight, halvings - 1, nodes);
            }
            None => nodes.push(a),
        }
    }

    /// The same meridian as `x`, as near to `other` as it can be.
    pub(crate) fn nearest_turn(&self, x: f64, other: f64) -> f64 {
        self.system.period().map_or(x, |period| nearest_turn(x, other, period))
    }

    fn own(&self, chart: &Chart, flat: Point) -> Point {
        let own = self.system.position(chart.plane.lonlat(flat));
        if self.wraps { own } else { Point::new(self.nearest_turn(own.x, chart.own_x), own.y) }
    }

    /// The chart that holds `point`; with none given, the widest.
    pub(crate) fn chart(&self, point: Option<Point>) -> &Chart {
        let index = point.map(|point| {
            let cell = point * self.unit.metres() / self.pitch;
            cell.y.round() as usize * self.columns + cell.x.round() as usize
        });
        let widest = || self.charts.iter().position_max_by(|a, b| a.reach.total_cmp(&b.reach));
        &self.charts[index.filter(|&index| index < self.charts.len()).or_else(widest).unwrap_or(0)]
    }

    fn on_chart(&self, point: Point) -> (&Chart, Point) {
        let chart = self.chart(Some(point));
        (chart, (point - chart.offset) * self.unit.metres())
    }

    /// A point of the atlas in the input's coordinates.
    pub(crate) fn unproject(&self, point: Point) -> Point {
        let (chart, flat) = self.on_chart(point);
        self.own(chart, flat)
    }

    /// A ring of the atlas as a map must draw it. `own` has its vertices in the input's coordinates.
    pub(crate) fn trace(&self, ring: &[Point], own: &[Point]) -> Ring {
        let nodes = ring.iter().zip(own).map(|(&point, &own)| Node { own, flat: self.on_chart(point).1 });
        let chart = self.chart(ring.first().copied());
        self.divided(chart, &nodes.collect_vec(), Straight::OnChart).map(|node| node.own).collect()
    }

    /// Whether obstacles that are to be kept at up to `surround` stay clear of the parts on other charts.
    pub(crate) fn has_room(&self, surround: f64) -> bool {
        let is_clear = |chart: &Chart| 4.0 * (chart.reach + surround * self.unit.metres()) <= self.pitch;
        self.charts.len() == 1 || self.charts.iter().all(is_clear)
    }

    pub(crate) fn charts(&self) -> &[Chart] {
        &self.charts
    }

    /// A box in the input's coordinates that holds all within `distance` of the chart's part, with some to spare.
    pub(crate) fn window(&self, chart: &Chart, distance: f64) -> Bounds {
        const STEPS: u32 = 32;
        let radius = 1.1 * (chart.reach + distance * self.unit.metres());
        let centre = self.own(chart, Point::ORIGIN);
        let rim = (0..STEPS).map(|step| {
            let own =
                self.own(chart, Point::from((TAU * f64::from(step) / f64::from(STEPS)).sin_cos()) * radius);
            Point::new(self.nearest_turn(own.x, centre.x), own.y)
        });
        // Round a pole, every meridian is near.
        let poles = [-90.0, 90.0].into_iter().filter(|&latitude| {
            matches!(self.system, System::LonLat)
                && chart.plane.image(Point::new(0.0, latitude)).length() < radius
        });
        let caps = poles.flat_map(|y| [-180.0, 180.0].map(|x| Point::new(centre.x + x, y)));
        Bounds::of(rim.chain(caps))
    }

    /// A path that is in the chart's [window](Self::window), as points of the atlas. `None` if it leaves the globe.
    pub(crate) fn image(&self, chart: &Chart, path: &[Point], is_closed: bool) -> Option<Ring> {
        let node = |&own: &Point| Some(Node { own, flat: chart.plane.image(self.system.to_lonlat(own)?) });
        let mut nodes: Vec<Node> = path.iter().map(node).collect::<Option<_>>()?;
        // An open path ends with an edge of no length, which gives its last point.
        nodes.push(*if is_closed { nodes.first() } else { nodes.last() }?);
        let flats = self.divided_edges(chart, nodes.into_iter().tuple_windows(), Straight::OnMap);
        Some(flats.into_iter().map(|node| node.flat / self.unit.metres() + chart.offset).collect())
    }

    /// The same point on the first chart, where it keeps its true place among the other parts.
    pub(crate) fn on_first_chart(&self, point: Point) -> Point {
        let (chart, flat) = self.on_chart(point);
        self.charts[0].plane.image(chart.plane.lonlat(flat))
    }

    /// A point in the input's coordinates, on the first chart.
    pub(crate) fn first_image(&self, own: Point) -> Point {
        self.charts[0].plane.image(self.system.to_lonlat(own).unwrap_or(self.charts[0].origin()))
    }

    /// The greatest relative error of a length among `points`.
    pub(crate) fn distortion(&self, points: impl Iterator<Item = Point>) -> f64 {
        distortion_at(points.map(|point| self.on_chart(point).1.length()).fold(0.0, f64::max))
    }
}

impl Chart {
    /// How far its part reaches from its origin, in the unit of the atlas.
    pub(crate) fn reach_in(&self, atlas: &Atlas) -> f64 {
        self.reach / atlas.unit.metres()
    }

    /// Its longitude and latitude.
    pub(crate) fn origin(&self) -> Point {
        self.plane.origin()
    }
}

/// Whether every x of `points` is within half a `period` of 0, allowing for rounding.
pub(crate) fn is_wrapped(points: impl Iterator<Item = Point>, period: Option<f64>) -> bool {
    period.is_none_or(|period| Bounds::of(points).magnitude().x <= period * (0.5 + 1e-8))
}
