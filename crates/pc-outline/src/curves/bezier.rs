//! One rational Bézier curve. It lies in the convex hull of its control points, on which all flattening rests.

use itertools::Itertools;
use pc_geom::{Bounds, Point};

/// A point times its weight, and the weight. In these coordinates a rational curve is a polynomial one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Homogeneous(Point, f64);

impl Homogeneous {
    pub(super) fn new(point: Point, weight: f64) -> Self {
        Self(point * weight, weight)
    }

    pub(super) fn lerp(self, other: Self, t: f64) -> Self {
        Self(self.0 * (1.0 - t) + other.0 * t, self.1 * (1.0 - t) + other.1 * t)
    }
}

/// Two or more points with their weights, of which the first and the last are 1.
#[derive(Clone, Debug)]
pub(super) struct Bezier(pub Vec<(Point, f64)>);

impl Bezier {
    /// Weights that are multiplied by a geometric series give the same curve. With 1 at both ends, halving an arc
    /// halves its angle, so a circle becomes a regular polygon.
    pub(super) fn new(points: Vec<Homogeneous>) -> Self {
        let (degree, first) = (points.len() - 1, points[0].1);
        let ratio = (first / points[degree].1).powf(1.0 / degree as f64);
        let normal =
            |(Homogeneous(point, weight), power)| (point / weight, weight / first * ratio.powi(power));
        Self(points.into_iter().zip(0..).map(normal).collect())
    }

    pub(super) fn start(&self) -> Point {
        self.0[0].0
    }

    pub(super) fn end(&self) -> Point {
        self.0[self.0.len() - 1].0
    }

    pub(super) fn is_straight(&self) -> bool {
        self.0.len() == 2
    }

    /// A box that holds it.
    pub(super) fn bounds(&self) -> Bounds {
        Bounds::of(self.0.iter().map(|&(point, _)| point))
    }

    /// The points between its ends.
    pub(super) fn controls(&self) -> impl Iterator<Item = (Point, f64)> {
        self.0[1..self.0.len() - 1].iter().copied()
    }

    /// Its two halves, by de Casteljau's algorithm.
    pub(super) fn halves(&self) -> [Self; 2] {
        let mut second = self.0.iter().map(|&(point, weight)| Homogeneous::new(point, weight)).collect_vec();
        let mut first = Vec::with_capacity(second.len());
        for count in (0..second.len()).rev() {
            first.push(second[0]);
            (0..count).for_each(|i| second[i] = second[i].lerp(second[i + 1], 0.5));
        }
        [first, second].map(Self::new)
    }

    /// Whether its control points lie beside its chord, in a strip no wider than `tolerance`.
    pub(super) fn is_flat(&self, tolerance: f64) -> bool {
        let (chord, slack) = (self.end() - self.start(), tolerance * 1e-6);
        let offsets = || self.controls().map(|(point, _)| point - self.start());
        if chord.length() <= slack {
            return offsets().all(|offset| offset.length() <= slack);
        }
        let along = chord.normalize();
        let heights = offsets().map(|offset| along.cross(offset));
        let (low, high) = heights.fold((0.0_f64, 0.0_f64), |(low, high), h| (low.min(h), high.max(h)));
        high - low <= tolerance
            && offsets().all(|offset| (-slack..=chord.length() + slack).contains(&along.dot(offset)))
    }

    /// The corners of the hull of a flat curve on one side of its chord, in order: on the left if `side` is 1, and
    /// on the right if it is -1. Those within `rounding` of the chord are left out.
    pub(super) fn hull_corners(&self, side: f64, rounding: f64) -> Vec<Point> {
        let (start, chord) = (self.start(), self.end() - self.start());
        let beyond = self
            .controls()
            .map(|(p, _)| p)
            .filter(|&p| side * chord.cross(p - start) > rounding * chord.length());
        let mut chain = vec![start];
        for point in beyond.sorted_by(|&p, &q| chord.dot(p - q).total_cmp(&0.0)).chain([self.end()]) {
            while matches!(chain[..], [.., a, b] if side * (b - a).cross(point - b) >= 0.0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain[1..chain.len() - 1].to_vec()
    }
}
