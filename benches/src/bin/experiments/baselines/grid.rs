//! The usual method in a container with dents: try a grid of centres and angles, and keep the best.

use itertools::iproduct;
use pc_geom::{Angle, Bounds, Point};

/// How finely to look.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// Centres along each side of the bounding box.
    pub centres: u32,
    /// Angles in half a turn.
    pub angles: u32,
}

impl Grid {
    pub(crate) fn poses(self) -> u64 {
        u64::from(self.centres * self.centres * self.angles)
    }

    /// The largest scale of a rectangle of this `size` in `ring`. It is exact at each pose, and leaves one
    /// as soon as an edge shows that it cannot win.
    pub(crate) fn largest_scale(self, size: Point, ring: &[Point]) -> f64 {
        let bounds = Bounds::of(ring.iter().copied());
        let share = |index: u32| (f64::from(index) + 0.5) / f64::from(self.centres);
        let centre = |(i, j)| bounds.min + Point::new(bounds.size().x * share(i), bounds.size().y * share(j));
        let centres = iproduct!(0..self.centres, 0..self.centres).map(centre);
        let centres: Vec<Point> = centres.filter(|&centre| is_inside(centre, ring)).collect();
        let mut best = 0.0;
        for step in 0..self.angles {
            let turn = Angle::from_degrees(180.0 * f64::from(step) / f64::from(self.angles));
            // In these coordinates the rectangle is the level square of radius 1.
            let squared = |point| {
                let Point { x, y } = turn.rotate(point);
                Point::new(2.0 * x / size.x, 2.0 * y / size.y)
            };
            let ring: Vec<Point> = ring.iter().copied().map(squared).collect();
            for centre in centres.iter().copied().map(squared) {
                let mut reaches = edges(&ring).map(|(from, to)| reach(from - centre, to - centre));
                let least =
                    reaches.try_fold(f64::INFINITY, |least, reach| (reach > best).then(|| least.min(reach)));
                best = least.unwrap_or(best);
            }
        }
        best
    }
}

fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    ring.iter().copied().zip(ring[1..].iter().chain(ring).copied())
}

fn is_inside(point: Point, ring: &[Point]) -> bool {
    let passes_right = |&(from, to): &(Point, Point)| {
        (from.y > point.y) != (to.y > point.y) && ((to - from).cross(point - from) > 0.0) == (to.y > from.y)
    };
    edges(ring).filter(passes_right).count() % 2 == 1
}

/// The radius at which a level square about the origin meets a segment: the last of three axes to part them.
fn reach(from: Point, to: Point) -> f64 {
    let gap = |a: f64, b: f64| a.min(b).max(-a.max(b));
    let across = from.cross(to).abs() / ((to.x - from.x).abs() + (to.y - from.y).abs());
    across.max(gap(from.x, to.x)).max(gap(from.y, to.y))
}
