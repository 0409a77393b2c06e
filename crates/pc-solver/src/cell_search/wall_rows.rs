//! What a wall says about a cell: the copy's vertices must stay on its inner side.
//!
//! That is not true of every vertex and wall, as a copy can reach round a wall's end. It is true if the ray from the
//! centre through the vertex meets the wall or its neighbours at every pose of the cell, since the copy cannot
//! cross the boundary. A margin moves the ray by that much along the wall's normal. And whatever the ray meets,
//! no vertex is beyond the whole container, which bounds large cells well where a container is nearly convex.

use pc_geom::Point;

use super::PAD;
use super::bound::Question;
use super::cell::Swing;
use super::gauge::greater;
use super::lp::{Programme, Row};
use super::walls::{Wall, Walls};

/// How many neighbours to follow each way. A ray that could pass them all is in too large a cell for a good row.
const MAX_NEIGHBOURS: usize = 8;

/// A convex shape holds its own reflection in its centroid at half the size. This is that, less some rounding.
const BACKWARD_REACH: f64 = 0.49;

/// The rays from the centres of a cell, moved by the margin along `normal`, through one point of the shape.
#[derive(Clone, Copy)]
struct Rays {
    normal: Point,
    spoke: Point,
    swing: Swing,
}

impl Question<'_> {
    /// Adds the rows of the wall at `position`. Returns whether they say all that the wall does.
    #[inline]
    pub(super) fn add_wall(&self, walls: &Walls, position: usize, programme: &mut Programme) -> bool {
        let (gauge, view, wall) = (self.search.gauge, self.view, &walls.walls[position]);
        let (normal, stretch, swing) = (wall.normal, wall.stretch, view.swing);
        let room = wall.distance - self.search.margin + PAD;
        // The least reach of a point of the shape that could break a row with this much more room.
        let least_reach = |beyond: f64| (room + beyond - view.drift(normal)) / self.ceiling;
        let (near, far) = (least_reach(stretch.thickness), least_reach(stretch.overhang));
        let is_outermost = stretch.overhang <= stretch.thickness + PAD;
        let extreme = gauge.extreme(normal);
        let mut is_whole = true;
        for &vertex in &gauge.vertices {
            let reach = swing.most(normal.dot(vertex), normal.cross(vertex).abs());
            if reach <= near.min(far) {
                continue;
            }
            let rays = Rays { normal, spoke: vertex, swing };
            let local = if is_outermost { None } else { self.overhang_met(walls, position, rays) };
            let can_lead =
                || swing.most(normal.dot(vertex - extreme), normal.cross(vertex - extreme).abs()) >= 0.0;
            is_whole &= is_outermost || local.is_some() || vertex != extreme;
            match local {
                Some(overhang) => programme.push(self.vertex_row(
                    normal,
                    vertex,
                    swing,
                    room + overhang.min(stretch.overhang),
                )),
                None if reach > far && can_lead() => {
                    programme.push(self.vertex_row(normal, vertex, swing, room + stretch.overhang));
                }
                None => {}
            }
        }
        is_whole
    }

    /// The row that keeps a point of the shape within `room` of the cell's centre along the unit `normal`.
    ///
    /// The product of the scale and the turn is made linear about the floor, where the row is at its sharpest.
    #[inline]
    pub(super) fn vertex_row(&self, normal: Point, vertex: Point, swing: Swing, room: f64) -> Row {
        let (along, torque) = (normal.dot(vertex), vertex.cross(normal));
        let (least, sway) = (along.min(swing.cos * along), swing.sin * torque.abs());
        let angle_error = self.floor * (1.0 - swing.cos) * along.abs() + (self.ceiling - self.floor) * sway;
        let turning = if swing.sin > 0.0 { self.floor * torque } else { 0.0 };
        Row { moving: normal, turning, growing: least - sway, limit: room - self.floor * least, angle_error }
    }

    /// How far beyond the line of the wall at `position` the rays can meet the boundary, if they all meet it nearby.
    #[inline]
    fn overhang_met(&self, walls: &Walls, position: usize, rays: Rays) -> Option<f64> {
        let wall = &walls.walls[position];
        // Seen from inside, a wall runs from right to left.
        let ([start_right, start_left], [end_right, end_left]) =
            (self.sides_of(wall.start, rays), self.sides_of(wall.end, rays));
        if start_left || end_right || !self.is_ahead(wall, rays) {
            return None;
        }
        let mut overhang = wall.stretch.thickness;
        let mut include = |other: &Wall| {
            let farthest = greater(wall.normal.dot(other.start), wall.normal.dot(other.end));
            overhang = greater(overhang, farthest + other.stretch.thickness - wall.distance);
            self.is_ahead(other, rays).then_some(())
        };
        for (is_closed, is_backward) in [(start_right, true), (end_left, false)] {
            let (mut is_closed, mut at) = (is_closed, position);
            for _ in 0..MAX_NEIGHBOURS {
                if is_closed {
                    break;
                }
                at = if is_backward { walls.before(at) } else { walls.after(at) }?;
                let other = &walls.walls[at];
                include(other)?;
                is_closed = if is_backward {
                    self.sides_of(other.start, rays)[0]
                } else {
                    self.sides_of(other.end, rays)[1]
                };
            }
            is_closed.then_some(())?;
        }
        Some(overhang)
    }

    /// Whether `point` is to the right of the line of every ray, and whether it is to the left of every one.
    #[inline]
    fn sides_of(&self, point: Point, Rays { normal, spoke, swing }: Rays) -> [bool; 2] {
        let offset = point - normal * self.search.margin;
        let doubt = self.view.side_drift(spoke) + PAD * (spoke.x.abs() + spoke.y.abs());
        let (left, along) = (spoke.cross(offset), spoke.dot(offset).abs() + self.view.drift(spoke));
        [swing.most(doubt + left, along) < 0.0, swing.most(doubt - left, along) < 0.0]
    }

    /// Whether the line of a ray that crosses `wall` from inside does so ahead of the centre, in any copy that fits.
    ///
    /// A crossing just behind the centre would lie within the copy or its margin, so the cell may straddle the wall.
    #[inline]
    fn is_ahead(&self, wall: &Wall, Rays { normal, spoke, swing }: Rays) -> bool {
        let margin = self.search.margin;
        let depth =
            self.view.drift(wall.normal) + margin * wall.normal.dot(normal) + wall.stretch.thickness + PAD
                - wall.distance;
        let least = |normal: Point| greater(-swing.most(-normal.dot(spoke), normal.cross(spoke).abs()), 0.0);
        depth < 0.0
            || depth
                < BACKWARD_REACH
                    * (self.floor + 4.0 * margin * least(normal) / spoke.dot(spoke))
                    * least(wall.normal)
    }
}
