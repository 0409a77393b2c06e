//! Turns an engine's pose into a copy that is exactly inside, on the caller's own doubles.

mod enclosure;
mod exact_copy;

use pc_geom::{Bounds, Placement, Point};

use crate::Error;
use crate::engine::{Pose, Record};
use crate::numeric::{EPS, magnitudes};
use crate::piece::Piece;
use crate::precision::Precision;
use crate::site::Site;
use crate::stats::{Count, Work};

/// A copy of the caller's shape in the world.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placed {
    pub(crate) placement: Placement,
    pub(crate) polygon: Vec<Point>,
    /// How far the certifier drew any vertex back from where the engine had it.
    pub(crate) retreat: f64,
}

/// The certifier for one piece in one site.
#[derive(Debug)]
pub(crate) struct Certifier<'a> {
    pub(crate) site: &'a Site<'a>,
    pub(crate) piece: &'a Piece,
    /// Every point of the shape is placed and tested, not only the hull's: rounding could push any of them out.
    pub(crate) outline: &'a [Point],
    pub(crate) precision: Precision,
    /// How far the best pose may be from a local optimum, relatively, beyond rounding.
    pub(crate) coarseness: f64,
}

impl Certifier<'_> {
    /// The world's scale of a pose whose own scale is 1. It is a power of two.
    fn scale_ratio(&self) -> f64 {
        self.site.frame.unit() / self.piece.unit
    }

    /// A certified copy that is all but as large as the best pose, or `None` if rounding leaves room for none.
    pub(crate) fn largest(&self, record: &Record, work: &mut Work) -> Result<Option<Placed>, Error> {
        let Some(best) = record.best() else { return Ok(None) };
        let exact = record.quarter_turns().find_map(|pose| {
            let error = self.precision.pose_error(pose.scale, pose.angle);
            let least = best.scale.max(pose.scale) * (1.0 - error) * self.scale_ratio();
            let most = pose.scale * (1.0 + error + self.coarseness) * self.scale_ratio();
            self.exact_copy(&pose, least..=most, work)
        });
        exact.or_else(|| self.shrunk(&best, work)).map(in_range).transpose()
    }

    /// A copy at the shape's own size, and whether it is certified. If it is not, it overhangs by what the best pose lacks.
    pub(crate) fn own_size(
        &self,
        record: &Record,
        best: &Pose,
        work: &mut Work,
    ) -> Result<(Placed, bool), Error> {
        let scale = self.scale_ratio().recip();
        if record.is_satisfied()
            && let Some(placed) = self.certified(&Pose { scale, ..*best }, work)
        {
            return Ok((in_range(placed)?, true));
        }
        // A sliding copy may be far from its pivot, and growing about that would push it well out.
        let in_place = |pose: &Pose| Pose { scale, ..pose.pivoted_on(self.piece.centre()) };
        let mut ties = record.quarter_turns().filter(|pose| pose.scale >= record.goal().least);
        match ties.find_map(|pose| self.exact_copy(&in_place(&pose), 1.0..=1.0, work)) {
            Some(exact) => Ok((in_range(exact)?, true)),
            None => Ok((in_range(self.place(&in_place(best)).0)?, false)),
        }
    }

    /// The pose, shrunk about its pivot in doubling steps until it passes.
    fn shrunk(&self, pose: &Pose, work: &mut Work) -> Option<Placed> {
        let first = 4.0 * EPS + self.precision.placing_error();
        let mut steps = std::iter::successors(Some(first.min(0.5)), |step| Some(2.0 * step))
            .take_while(|&step| step < 1.0);
        steps.find_map(|step| {
            let placed = self.certified(&Pose { scale: pose.scale * (1.0 - step), ..*pose }, work)?;
            // The angle's vector is a unit only to within an eps or so, and the copy's true scale goes with it.
            let scale = placed.placement.scale() * (1.0 - 3.0 * EPS);
            let placement = Placement::new(scale, pose.angle, placed.placement.translation());
            let arm = pose.scale * (pose.offset.length() + self.piece.extent.length());
            let retreat = step * arm * self.site.frame.unit();
            Some(Placed { placement: placement.mirrored(self.piece.mirrored), retreat, ..placed })
        })
    }

    /// The copy at `pose`, if both its rounded vertices and its true ones are inside.
    ///
    /// Rounded vertices alone would not prove that the scale can be reached.
    fn certified(&self, pose: &Pose, work: &mut Work) -> Option<Placed> {
        work.add(Count::CertifierRounds, 1);
        let (placed, boxes) = self.place(pose);
        enclosure::holds(self.site, &boxes).then_some(placed)
    }

    /// The copy at `pose`, and for each vertex a box that holds both it and the point that it was rounded from.
    fn place(&self, pose: &Pose) -> (Placed, Vec<Bounds>) {
        let (frame, origin) = (self.site.frame, pose.origin());
        let factor = pose.angle.direction() * pose.scale;
        let vertices = self.outline.iter().map(|&point| {
            let point = self.piece.to_local(point);
            let (from_x, from_y) = (factor * point.x, Point::new(-factor.y, factor.x) * point.y);
            let local = from_x + from_y + origin;
            let error = ((magnitudes(from_x) + magnitudes(from_y)) * 2.0 + magnitudes(local) * 0.5) * EPS;
            let (min, max) = (frame.to_world(local - error), frame.to_world(local + error));
            let min = Point::new(min.x.next_down(), min.y.next_down());
            (frame.to_world(local), Bounds { min, max: Point::new(max.x.next_up(), max.y.next_up()) })
        });
        let (polygon, boxes) = vertices.unzip();
        let scale = pose.scale * self.scale_ratio();
        let translation = frame.to_world(origin) - pose.angle.rotate(self.piece.origin) * scale;
        let placement = Placement::new(scale, pose.angle, translation).mirrored(self.piece.mirrored);
        (Placed { placement, polygon, retreat: 0.0 }, boxes)
    }
}

fn in_range(placed: Placed) -> Result<Placed, Error> {
    let is_in_range = placed.placement.scale().is_normal() && placed.placement.translation().is_finite();
    if is_in_range { Ok(placed) } else { Err(Error::OutOfRange) }
}
