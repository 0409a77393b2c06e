//! What a single point of the boundary says about a cell: it must stay out of the copy, by the margin.
//!
//! For a vector a that turns with the shape by δ, and a point u seen from a centre that moves by d,
//!
//! ```text
//! (rotated a) · (u - d)  =  cos δ  a · (u - d)  +  sin δ  a × (u - d)
//! ```

use pc_geom::Point;
use pc_geom::scalar::greater;

use super::PAD;
use super::context::BoundContext;
use super::fat_segments::FatSegment;
use super::gauge::Facet;
use super::lp::{Inequality, Programme};

/// Where a copy comes nearest to some point.
#[derive(Clone, Copy)]
struct Approach {
    /// The nearest point, in the shape at scale 1.
    nearest: Point,
    /// The copy's outward unit normal there.
    normal: Point,
}

impl BoundContext<'_> {
    /// Adds the constraints of a corner of the boundary, and returns its first-order bound.
    #[inline]
    pub(super) fn add_corner(&self, corner: Point, margin: f64, programme: &mut Programme) -> f64 {
        if margin == 0.0 {
            return self.add_point(corner, PAD, programme);
        }
        let approach = self.approach(corner);
        self.add_disc(corner, margin, approach, programme);
        self.add_point(self.within_margin(corner, margin, approach), PAD, programme)
    }

    /// The same for the point of a segment that the growing copy is likely to meet first.
    #[inline]
    pub(super) fn add_point_of(&self, segment: &FatSegment, programme: &mut Programme) -> f64 {
        let (margin, away) = (segment.node.margin, segment.away());
        let vertex = self.search.gauge.extreme(away);
        let hit = vertex * (greater(segment.distance.abs() - margin, 0.0) / away.dot(vertex));
        let along = segment.normal.perp();
        let point = segment.start
            + along
                * greater(along.dot(hit - segment.start), 0.0).min(along.dot(segment.end - segment.start));
        let point =
            if margin == 0.0 { point } else { self.within_margin(point, margin, self.approach(point)) };
        // Each point of a chord has a point of its path within the thickness.
        self.add_point(point, segment.node.thickness + PAD, programme)
    }

    /// The bound that follows from the distance alone, on whichever side of `segment` the cell lies:
    /// the shape's inner circle must keep the margin from it.
    pub(super) fn bound_by_distance(&self, segment: &FatSegment) -> f64 {
        let farthest = if segment.is_path() {
            let along = segment.normal.perp();
            let beside =
                self.frame.max_dot(along) + greater(along.dot(segment.start), -along.dot(segment.end));
            let across = self.frame.max_dot(segment.normal) + segment.distance.abs();
            Point::new(greater(beside, 0.0), across).length() + segment.node.thickness
        } else {
            segment.start.length() + self.frame.half.length()
        };
        (farthest + PAD - segment.node.margin) / self.search.gauge.inradius()
    }

    /// About where the cutoff's copy is nearest to `point`.
    fn approach(&self, point: Point) -> Approach {
        let facets = &self.search.gauge.facets;
        let height = |facet: &Facet| facet.normal.dot(point) - self.cutoff * facet.distance;
        let facet = facets[1..].iter().fold(&facets[0], |a, b| if height(b) > height(a) { b } else { a });
        let (along, unscaled) = (facet.normal.perp(), point / self.cutoff);
        let at_vertex =
            |vertex| Approach { nearest: vertex, normal: (unscaled - vertex) / (unscaled - vertex).length() };
        match along.dot(unscaled) {
            _ if height(facet) <= PAD => Approach { nearest: unscaled, normal: facet.normal },
            foot if foot < along.dot(facet.side.start) => at_vertex(facet.side.start),
            foot if foot > along.dot(facet.side.end) => at_vertex(facet.side.end),
            foot => Approach { nearest: facet.normal * facet.distance + along * foot, normal: facet.normal },
        }
    }

    /// The point within the margin of `point` that has about the least gauge.
    fn within_margin(&self, point: Point, margin: f64, Approach { nearest, normal }: Approach) -> Point {
        let (gauge, on_copy) = (self.search.gauge, nearest * self.cutoff);
        let (straight, spare) = (point - normal * margin, margin - (on_copy - point).length());
        if spare <= 0.0 {
            return straight;
        }
        // Straight on may lead out through the far side of a thin copy. The way to its centre cannot.
        let inward = on_copy * greater(1.0 - spare / on_copy.length(), 0.0);
        if gauge.at(inward) < gauge.at(straight) { inward } else { straight }
    }

    /// No less than `(rotated vector) · (point - d)` at any pose.
    #[inline]
    fn most(&self, vector: Point, point: Point) -> f64 {
        let frame = self.frame;
        frame.spread.most(
            vector.dot(point) + frame.max_dot(vector),
            vector.cross(point).abs() + frame.max_cross(vector),
        )
    }

    /// Adds the constraint of a point that no copy may cover, known to within `error_bound`. Returns its greatest gauge
    /// in the cell.
    ///
    /// The scale is at most the point's gauge, which is the greatest of one linear form for each facet. The constraint
    /// takes one facet's, plus the most by which a other's can exceed it. That is nothing once the cell is small.
    #[inline]
    fn add_point(&self, point: Point, error_bound: f64, programme: &mut Programme) -> f64 {
        let (frame, gauge) = (self.frame, self.search.gauge);
        let facets = gauge.facets_towards(point, || {
            frame.spread.sin + (frame.half.length() + error_bound) / point.length()
        });
        let most = |facet: &Facet| self.most(facet.polar, point) + error_bound * facet.steepness;
        let (mut main, mut bound, mut contenders) = (&facets[0], 0.0, 0);
        for facet in facets {
            let most = most(facet);
            contenders += usize::from(most >= self.cutoff);
            (main, bound) = if most > bound { (facet, most) } else { (main, bound) };
        }
        let (polar, spread) = (main.polar, frame.spread);
        let (value, drift, torque) = (polar.dot(point), frame.max_dot(polar), polar.cross(point));
        if contenders == 0 || value - drift - spread.sin * torque.abs() >= self.ceiling {
            return bound;
        }
        let others = facets.iter().filter(|facet| contenders > 1 && most(facet) >= self.cutoff);
        let excess = |other: &Facet| self.most(other.polar - polar, point) + error_bound * other.steepness;
        let behind = (1.0 - spread.cos) * greater(drift - value, 0.0);
        let limit =
            value + behind + others.map(excess).fold(error_bound * main.steepness, greater) - self.cutoff;
        // Taking cos δ as 1 loosens the constraint by this much. Where the copy is wedged between two reflex
        // vertices, that is the only error left, and so must count in the choice of the axis to halve.
        let angle_error = behind + (1.0 - spread.cos) * value.abs();
        programme.push(Inequality {
            translation: polar,
            rotation: -torque,
            growth: 1.0,
            limit,
            angle_error,
            bilinear: polar,
        });
        bound
    }

    /// Adds the constraint that keeps the nearest point of the shape out of the margin's disc round `corner`: a chord
    /// of that disc.
    fn add_disc(
        &self,
        corner: Point,
        margin: f64,
        Approach { nearest: point, normal }: Approach,
        programme: &mut Programme,
    ) {
        let (frame, margin, spread) = (self.frame, margin - PAD, self.frame.spread);
        let to_corner = corner - point * self.cutoff;
        let (along, across) = (normal.dot(point), normal.cross(point).abs());
        // How far to either side of the normal the point can be at the cutoff, and how fast that grows with the scale.
        let sway = self.cutoff * (spread.sin * along.abs() + (1.0 - spread.cos) * across);
        let aside = normal.cross(to_corner).abs() + frame.max_cross(normal) + sway + PAD;
        let rate = across + spread.sin * along.abs();
        let depth_at = |aside: f64| (margin * margin - aside * aside).sqrt();
        let least_gap = normal.dot(to_corner)
            - frame.max_dot(normal)
            - self.cutoff * (spread.most(along, across) - along);
        // If it cannot be behind the disc at the cutoff, it cannot get there by growth.
        if aside < margin && least_gap > PAD - depth_at(aside) {
            // The padding is in the disc's radius. To add more would keep cells above the cutoff at any size.
            let constraint =
                self.vertex_constraint(normal, point, spread, normal.dot(corner) - depth_at(aside));
            // As the scale rises the point moves aside, where the disc is shallower. Take the secant of that depth over
            // the scales that bring the point half way to the rim. A larger copy obeys what the largest of those does,
            // so the same total may be spread over the whole range of scales.
            let span = (self.ceiling - self.cutoff).min(0.5 * (margin - aside) / rate);
            let gain = constraint.growth * span + depth_at(aside + rate * span) - depth_at(aside);
            programme.push(Inequality { growth: gain / (self.ceiling - self.cutoff), ..constraint });
        }
    }
}
