//! Lines and curves, end to end. Every curve is kept as a rational Bézier curve, which holds arcs, ellipses and the
//! spans of a spline exactly, and stays one under any affine map.

use std::f64::consts::{FRAC_PI_2, TAU};

use itertools::Itertools;
use pc_geom::{Bounds, Point};

use crate::error::Error;

/// The bulge of a quarter circle, tan(π/8), with room for rounding.
const QUARTER_BULGE: f64 = 0.414_213_562_4;

/// A point of a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Node {
    pub point: Point,
    /// The positive weight of a control point. The ends of a segment have none, which counts as 1.
    pub weight: Option<f64>,
}

/// A sequence of straight and curved segments. One with no segment is a point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    pub(super) nodes: Vec<Node>,
}

impl Path {
    /// Straight segments through `points`.
    pub fn through(points: impl IntoIterator<Item = Point>) -> Self {
        Self { nodes: points.into_iter().map(|point| Node { point, weight: None }).collect() }
    }

    /// A circle, counter-clockwise from its rightmost point.
    pub fn circle(centre: Point, radius: f64) -> Self {
        Self::elliptical_arc(centre, [Point::new(radius, 0.0), Point::new(0.0, radius)], 0.0, TAU)
    }

    /// The points `centre + u cos t + v sin t`, as t goes from `start` through `sweep`, which is at most a turn.
    pub fn elliptical_arc(centre: Point, [u, v]: [Point; 2], start: f64, sweep: f64) -> Self {
        let sweep = sweep.clamp(-TAU, TAU);
        let count = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
        let step = sweep / count;
        // The cosine of a right angle comes out as 6e-17, which would tilt a side that should be level.
        let clean = |value: f64| if value.abs() < 1e-15 { 0.0 } else { value };
        let radius = |t: f64| u * clean(t.cos()) + v * clean(t.sin());
        let mut path = Self::through([centre + radius(start)]);
        for index in 0..count as u8 {
            let (from, to) = (start + step * f64::from(index), start + step * f64::from(index + 1));
            let control = centre + (radius(from) + radius(to)) / (1.0 + step.cos());
            path.rational_to([(control, (step / 2.0).cos())], centre + radius(to));
        }
        if sweep.abs() > TAU - 1e-9 {
            path.move_end(centre + radius(start));
        }
        path
    }

    /// Arcs that each pass through three of the `points`, the last of which starts the next, as in WKT.
    ///
    /// # Errors
    /// If a point is left over.
    pub fn circular_string(points: &[Point]) -> Result<Self, Error> {
        if !points.is_empty() && (points.len() < 3 || points.len().is_multiple_of(2)) {
            return Err(Error::Malformed(format!("a circular string cannot have {} points", points.len())));
        }
        let mut path = Self::through(points.first().copied());
        points.iter().skip(1).tuples().for_each(|(&via, &end)| path.arc_through(via, end));
        Ok(path)
    }

    /// The `curves`, one after another.
    ///
    /// # Errors
    /// If one does not start where the one before it ends.
    pub fn compound(curves: Vec<Self>) -> Result<Self, Error> {
        let mut path = Self::default();
        for curve in curves.iter().filter(|curve| !curve.is_empty()) {
            if !path.is_empty() && (curve.start() - path.end()).length() > 1e-6 * curve.size() {
                return Err(Error::Malformed(format!("a compound curve has a gap at {}", path.end())));
            }
            path.append(curve);
        }
        Ok(path)
    }

    /// Where it starts; the origin if it is empty.
    pub fn start(&self) -> Point {
        self.nodes.first().map_or(Point::ORIGIN, |node| node.point)
    }

    /// Where it ends; the origin if it is empty.
    pub fn end(&self) -> Point {
        self.nodes.last().map_or(Point::ORIGIN, |node| node.point)
    }

    /// The number of its vertices and control points.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether it has not even a start.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Adds a straight segment, or starts an empty path.
    pub fn line_to(&mut self, end: Point) {
        self.nodes.push(Node { point: end, weight: None });
    }

    /// Adds a Bézier curve. The path must have a start.
    pub fn bezier_to(&mut self, controls: &[Point], end: Point) {
        self.rational_to(controls.iter().map(|&control| (control, 1.0)), end);
    }

    pub(super) fn rational_to(&mut self, controls: impl IntoIterator<Item = (Point, f64)>, end: Point) {
        self.nodes.extend(controls.into_iter().map(|(point, weight)| Node { point, weight: Some(weight) }));
        self.line_to(end);
    }

    /// Adds a circular arc whose `bulge` is the tangent of a quarter of its angle, positive if it runs
    /// counter-clockwise. No centre is computed, since that of a flat arc is far away.
    pub fn bulge_to(&mut self, end: Point, bulge: f64) {
        let half = (end - self.end()) / 2.0;
        let middle = self.end() + half;
        if bulge == 0.0 || half == Point::ORIGIN || self.is_empty() {
            self.line_to(end);
        } else if bulge.abs() > QUARTER_BULGE {
            let half_bulge = bulge / (1.0 + bulge.hypot(1.0));
            self.bulge_to(middle - half.perp() * bulge, half_bulge);
            self.bulge_to(end, half_bulge);
        } else {
            let square = bulge * bulge;
            let control = middle - half.perp() * (2.0 * bulge / (1.0 - square));
            self.rational_to([(control, (1.0 - square) / (1.0 + square))], end);
        }
    }

    /// Adds the circular arc through `via`. If it ends where it starts, it is a circle with `via` opposite.
    fn arc_through(&mut self, via: Point, end: Point) {
        let start = self.end();
        // An arc's angle is twice that which it subtends at the third point.
        let bulge = |a: Point, b: Point| match a.cross(b) {
            _ if start == end => 1.0,
            0.0 => 0.0,
            cross => (cross.atan2(a.dot(b)) / 2.0).tan(),
        };
        self.bulge_to(via, bulge(start - end, via - end));
        self.bulge_to(end, bulge(via - start, end - start));
    }

    /// Adds the segments of `other`, whose start is taken to be this path's end.
    pub fn append(&mut self, other: &Self) {
        self.nodes.extend(other.nodes.iter().skip(usize::from(!self.is_empty())));
    }

    /// Adds a straight segment back to the start, unless it ends there. An end that only rounding keeps from the
    /// start is moved there, since a segment so short could point any way.
    pub fn close(&mut self) {
        self.close_within(1e-9);
    }

    /// [Closes](Self::close) it, where rounding may have left a gap of this `share` of its size.
    pub fn close_within(&mut self, share: f64) {
        if self.is_empty() || (self.end() - self.start()).length() <= share * self.size() {
            self.move_end(self.start());
        } else {
            self.line_to(self.start());
        }
    }

    /// Makes it end at `end`, in place of where it does.
    pub fn move_end(&mut self, end: Point) {
        if let Some(node) = self.nodes.last_mut() {
            node.point = end;
        }
    }

    /// The same path, from its end to its start.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        self.nodes.reverse();
        self
    }

    /// Its image under `map`, which must be affine.
    #[must_use]
    pub fn mapped(mut self, map: impl Fn(Point) -> Point) -> Self {
        self.nodes.iter_mut().for_each(|node| node.point = map(node.point));
        self
    }

    /// The same segments through other vertices and control points, of which there must be as many.
    #[must_use]
    pub fn moved_to(mut self, points: Vec<Point>) -> Self {
        self.nodes.iter_mut().zip(points).for_each(|(node, point)| node.point = point);
        self
    }

    /// The box around its vertices and control points.
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.points())
    }

    /// An open path in pieces, cut at each vertex that it comes back to, as where a lead-in meets its outline.
    pub(crate) fn split_at_returns(&self) -> Vec<Self> {
        if self.len() < 4 || self.is_closed() {
            return vec![self.clone()];
        }
        let grid = 1e-9 * self.size();
        let cell =
            |node: &Node| <[f64; 2]>::from((node.point - self.start()) / grid).map(|c| c.round() as i64);
        let visits = self.nodes.iter().filter(|node| node.weight.is_none()).map(cell).dedup().counts();
        let (mut pieces, mut start) = (Vec::new(), 0);
        for (index, node) in self.nodes.iter().enumerate().skip(1) {
            if index + 1 == self.len() || (node.weight.is_none() && visits[&cell(node)] > 1) {
                pieces.push(Self { nodes: self.nodes[start..=index].to_vec() });
                start = index;
            }
        }
        pieces
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.len() > 2 && self.start() == self.end()
    }

    /// Whether it has no curve.
    pub fn is_straight(&self) -> bool {
        self.nodes.iter().all(|node| node.weight.is_none())
    }

    /// Whether all its numbers are finite.
    pub fn is_finite(&self) -> bool {
        self.nodes.iter().all(|node| node.point.is_finite() && node.weight.is_none_or(f64::is_normal))
    }

    /// Its vertices and control points, whose convex hull holds it.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.nodes.iter().map(|node| node.point)
    }

    /// The diagonal of a box that holds it.
    pub(crate) fn size(&self) -> f64 {
        self.bounds().size().length()
    }
}
