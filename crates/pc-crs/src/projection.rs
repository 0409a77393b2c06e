//! A map projection, and whether it is true enough at some place to be measured on.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use pc_geom::{Bounds, Point};

use crate::azimuthal::{EQUATORIAL_RADIUS, geocentric};
use crate::unit::Unit;

/// The relative error in a length that a map may make, and still be solved in as it is.
const TOLERABLE_ERROR: f64 = 0.005;

/// Metres across which a map's scale changes too little to be measured twice.
const SMALL: f64 = 10_000.0;

/// Within so many metres of (0, 0), an error beyond [`ABSURD_ERROR`] shows that a polygon is not on the map at all.
/// A national grid has its origin far outside its country, so what lies there is a drawing that bears its label.
const NEAR_ORIGIN: f64 = 100_000.0;
const ABSURD_ERROR: f64 = 0.05;

pub(crate) type Conversion = Box<dyn Fn(Point) -> Option<Point> + Send + Sync>;

/// A map projection that can be inverted.
pub struct Projection {
    unit: Unit,
    pub(crate) period: Option<f64>,
    inverse: Conversion,
    forward: Conversion,
    is_web_mercator: bool,
    /// The last tile of the map that was found to keep lengths, so that other polygons in it need no test.
    true_tile: AtomicU64,
}

impl Projection {
    pub(crate) fn new(unit: Unit, period: Option<f64>, inverse: Conversion, forward: Conversion) -> Self {
        Self { unit, period, inverse, forward, is_web_mercator: false, true_tile: AtomicU64::new(u64::MAX) }
    }

    pub(crate) fn web_mercator() -> Self {
        let inverse = |p: Point| {
            let Point { x, y } = p / EQUATORIAL_RADIUS;
            Some(Point::new(x.to_degrees(), y.sinh().atan().to_degrees()))
        };
        let forward =
            |p: Point| Some(Point::new(p.x.to_radians(), p.y.to_radians().tan().asinh()) * EQUATORIAL_RADIUS);
        let period = Some(TAU * EQUATORIAL_RADIUS);
        Self { is_web_mercator: true, ..Self::new(Unit::METRE, period, Box::new(inverse), Box::new(forward)) }
    }

    /// The unit of the map's coordinates.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// Whether it is Web Mercator, which is made for display and keeps lengths nowhere.
    pub fn is_web_mercator(&self) -> bool {
        self.is_web_mercator
    }

    pub(crate) fn to_lonlat(&self, position: Point) -> Option<Point> {
        (self.inverse)(position).filter(|lonlat| lonlat.is_finite())
    }

    pub(crate) fn position(&self, lonlat: Point) -> Point {
        let first = (self.forward)(lonlat).unwrap_or(Point::new(f64::NAN, f64::NAN));
        // Where the two directions are series, they undo each other only to a fraction of a millimetre. The
        // difference is nearly constant, and is taken off so that a point comes back to where it was.
        let again = self.to_lonlat(first).and_then(&self.forward);
        first + again.map(|again| first - again).filter(|error| error.length() < 1.0).unwrap_or_default()
    }

    /// Whether lengths within `bounds` can be taken as the map has them: they are true to 0.5%, and not mirrored.
    pub fn keeps_lengths(&self, bounds: Bounds) -> bool {
        let metres = |length: Point| length.length() * self.unit.metres();
        let error = |point| self.length_error(point).unwrap_or(f64::INFINITY);
        if metres(bounds.size()) < SMALL && self.is_in_true_tile(bounds.centre()) {
            return true;
        }
        let at_centre = error(bounds.centre());
        let is_true_throughout = || {
            metres(bounds.size()) < SMALL
                || bounds.corners().into_iter().all(|corner| error(corner) <= TOLERABLE_ERROR)
        };
        (at_centre <= TOLERABLE_ERROR && is_true_throughout())
            || (at_centre > ABSURD_ERROR && metres(bounds.magnitude()) < NEAR_ORIGIN)
    }

    /// Whether the map is well within the tolerance at the middle of the square, [`SMALL`] across, that holds `point`.
    /// The answer depends on the square alone, so remembering one changes no result.
    fn is_in_true_tile(&self, point: Point) -> bool {
        let side = SMALL / self.unit.metres();
        let [column, row] = [point.x, point.y].map(|value| (value / side).floor());
        let tile = u64::from(column as i16 as u16) << 16 | u64::from(row as i16 as u16);
        if self.true_tile.load(Relaxed) == tile {
            return true;
        }
        let error = self.length_error(Point::new(column + 0.5, row + 0.5) * side);
        let is_true =
            column.abs().max(row.abs()) < 1e4 && error.is_some_and(|error| error <= TOLERABLE_ERROR / 2.0);
        if is_true {
            self.true_tile.store(tile, Relaxed);
        }
        is_true
    }

    /// The greatest relative error of a length at `point`, in any direction. `None` off the globe, and where the map
    /// is a mirror image.
    fn length_error(&self, point: Point) -> Option<f64> {
        const STEP_IN_METRES: f64 = 10.0;
        let step = STEP_IN_METRES / self.unit.metres();
        let ground = |dx, dy| self.to_lonlat(point + Point::new(dx, dy)).map(geocentric);
        let here = ground(0.0, 0.0)?;
        // What a metre of the map's x, and of its y, is on the ground.
        let [a, b] = [ground(step, 0.0)?, ground(0.0, step)?]
            .map(|there| [0, 1, 2].map(|axis| (there[axis] - here[axis]) / STEP_IN_METRES));
        let dot = |u: [f64; 3], v: [f64; 3]| u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
        let normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
        // The eigenvalues of their Gram matrix are the squares of the axes of Tissot's ellipse, inverted.
        let (mean, spread) =
            ((dot(a, a) + dot(b, b)) / 2.0, ((dot(a, a) - dot(b, b)) / 2.0).hypot(dot(a, b)));
        let [least, most] = [mean - spread, mean + spread].map(|square| (1.0 / square.sqrt() - 1.0).abs());
        (dot(normal, here) > 0.0).then_some(least.max(most))
    }
}

impl fmt::Debug for Projection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Projection").field("unit", &self.unit).finish_non_exhaustive()
    }
}
