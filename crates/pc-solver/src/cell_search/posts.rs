//! What a single point of the boundary says about a cell: it must stay out of the copy, by the margin.
//!
//! For a vector a that turns with the shape by δ, and a point u seen from a centre that moves by d,
//!
//! ```text
//! (turned a) · (u - d)  =  cos δ  a · (u - d)  +  sin δ  a × (u - d)
//! ```

use pc_geom::Point;

use super::PAD;
use super::bound::Question;
use super::gauge::{Facet, greater};
use super::lp::{Programme, Row};
use super::walls::Wall;

impl Question<'_> {
    /// Adds the rows of a corner of the boundary, and returns its first-order bound.
    #[inline]
    pub(super) fn add_post(&self, post: Point, programme: &mut Programme) -> f64 {
        if self.search.margin == 0.0 {
            return self.add_obstacle(post, PAD, programme);
        }
        let (touching, vertex) = self.nearest_in_margin(post);
        self.add_disc(post, vertex, programme);
        self.add_obstacle(touching, PAD, programme)
    }

    /// The same for the point of a wall that the growing copy is likely to meet first.
    #[inline]
    pub(super) fn add_point_of(&self, wall: &Wall, programme: &mut Programme) -> f64 {
        let (margin, away) = (self.search.margin, wall.away());
        let vertex = self.search.gauge.extreme(away);
        let hit = vertex * (greater(wall.distance.abs() - margin, 0.0) / away.dot(vertex));
        let along = Point::new(-wall.normal.y, wall.normal.x);
        let point = wall.start
            + along * greater(along.dot(hit - wall.start), 0.0).min(along.dot(wall.end - wall.start));
        let point = if margin == 0.0 { point } else { self.nearest_in_margin(point).0 };
        // Each point of a chord has a point of its path within the thickness.
        self.add_obstacle(point, wall.stretch.thickness + PAD, programme)
    }

    /// A point within the margin of `point` that is about the nearest to the floor's copy, and the nearest vertex.
    fn nearest_in_margin(&self, point: Point) -> (Point, Point) {
        let (facets, margin) = (&self.search.gauge.facets, self.search.margin);
        let height = |facet: &Facet| facet.normal.dot(point) - self.floor * facet.distance;
        let facet = facets[1..].iter().fold(&facets[0], |a, b| if height(b) > height(a) { b } else { a });
        let along = Point::new(-facet.normal.y, facet.normal.x);
        let [past_start, past_end] =
            [facet.side.start, facet.side.end].map(|end| along.dot(point - end * self.floor));
        let vertex = if past_start + past_end < 0.0 { facet.side.start } else { facet.side.end };
        let from_vertex = point - vertex * self.floor;
        let nearest = match point.length() {
            distance if distance <= margin => Point::ORIGIN,
            _ if past_start < 0.0 || past_end > 0.0 => point - from_vertex * (margin / from_vertex.length()),
            _ => point - facet.normal * margin,
        };
        (nearest, vertex)
    }

    /// No less than `(turned vector) · (point - d)` at any pose.
    #[inline]
    fn most(&self, vector: Point, point: Point) -> f64 {
        let view = self.view;
        view.swing
            .most(vector.dot(point) + view.drift(vector), vector.cross(point).abs() + view.side_drift(vector))
    }

    /// Adds the row of a point that no copy may cover, known to within `doubt`. Returns its greatest gauge in the cell.
    ///
    /// The scale is at most the point's gauge, which is the greatest of one linear form for each facet. The row takes
    /// one facet's, plus the most by which a rival's can exceed it. That is nothing once the cell is small.
    #[inline]
    fn add_obstacle(&self, point: Point, doubt: f64, programme: &mut Programme) -> f64 {
        let (facets, view) = (&self.search.gauge.facets, self.view);
        let most = |facet: &Facet| self.most(facet.polar, point) + doubt * facet.steepness;
        let (mut main, mut bound, mut contenders) = (&facets[0], 0.0, 0);
        for facet in facets {
            let most = most(facet);
            contenders += usize::from(most >= self.floor);
            (main, bound) = if most > bound { (facet, most) } else { (main, bound) };
        }
        let (polar, swing) = (main.polar, view.swing);
        let (value, drift, torque) = (polar.dot(point), view.drift(polar), polar.cross(point));
        if contenders == 0 || value - drift - swing.sin * torque.abs() >= self.ceiling {
            return bound;
        }
        let rivals = facets.iter().filter(|facet| contenders > 1 && most(facet) >= self.floor);
        let excess = |rival: &Facet| self.most(rival.polar - polar, point) + doubt * rival.steepness;
        let angle_error =
            (1.0 - swing.cos) * greater(drift - value, 0.0) + swing.sin * view.side_drift(polar);
        let limit =
            value + angle_error + rivals.map(excess).fold(doubt * main.steepness, greater) - self.floor;
        programme.push(Row { moving: polar, turning: -torque, growing: 1.0, limit, angle_error });
        bound
    }

    /// Adds the row that keeps `vertex` out of the margin's disc round `post`: a chord of that disc.
    fn add_disc(&self, post: Point, vertex: Point, programme: &mut Programme) {
        let (view, margin) = (self.view, self.search.margin - PAD);
        let distance = (post - vertex * self.floor).length();
        let normal = (post - vertex * self.floor) / distance;
        let (along, across, swing) = (normal.dot(vertex), normal.cross(vertex).abs(), view.swing);
        // How far to either side of the normal the vertex can be, at the floor and at the ceiling.
        let low = view.side_drift(normal)
            + self.floor * (swing.sin * along.abs() + (1.0 - swing.cos) * across)
            + PAD;
        let high = low + (self.ceiling - self.floor) * (across + swing.sin * along.abs());
        let [at_floor, at_ceiling] = [low, high].map(|side| (margin * margin - side * side).sqrt());
        let nearest = distance - view.drift(normal) - self.floor * (swing.most(along, across) - along);
        // The vertex must then pass through the disc to get behind it, which it cannot do as the copy grows.
        if high < margin && nearest > PAD - at_floor {
            let mut row = self.vertex_row(normal, vertex, swing, normal.dot(post) - at_floor + PAD);
            row.growing += (at_ceiling - at_floor) / (self.ceiling - self.floor);
            programme.push(row);
        }
    }
}
