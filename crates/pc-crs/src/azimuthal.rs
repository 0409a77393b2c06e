//! The azimuthal equidistant projection of WGS 84, in metres.

use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use pc_geom::{Bounds, Point};

use crate::antimeridian::nearest_turn;

static WGS_84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

pub(crate) const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const MEAN_RADIUS: f64 = EQUATORIAL_RADIUS * (1.0 - FLATTENING / 3.0);

/// The farthest, in degrees of arc, that a polygon may reach from its centre.
pub(crate) const GREATEST_REACH: f64 = 45.0;

/// Within this many metres of the origin the tangent plane is within 10 nm of the true projection,
/// and twenty times quicker to compute.
const NEAR: f64 = 500.0;

/// Degrees by which published data overshoot the poles and the antimeridian through rounding.
pub const OVERSHOOT: f64 = 1e-6;

/// A distance on the ground as an angle at the centre of the earth.
pub(crate) fn degrees_of_arc(metres: f64) -> f64 {
    (metres / MEAN_RADIUS).to_degrees()
}

/// The greatest relative error of a length at so many metres from the origin. It is across the line to the origin.
pub(crate) fn distortion_at(metres: f64) -> f64 {
    let arc = metres / MEAN_RADIUS;
    if arc == 0.0 { 0.0 } else { arc / arc.sin() - 1.0 }
}

/// A longitude and latitude in metres from the centre of the earth.
pub(crate) fn geocentric(lonlat: Point) -> [f64; 3] {
    let (parallel, (sin, cos)) = (Parallel::at(lonlat.y), lonlat.x.to_radians().sin_cos());
    [parallel.radius * cos, parallel.radius * sin, parallel.z]
}

#[derive(Clone, Debug)]
pub(crate) struct Azimuthal {
    /// Longitude and latitude.
    origin: Point,
    parallel: Parallel,
}

impl Azimuthal {
    fn about(origin: Point) -> Self {
        Self { origin, parallel: Parallel::at(origin.y) }
    }

    /// The projection about the middle of the ring's bounding box, which may lie across the antimeridian, or the
    /// pole that it goes round.
    pub(crate) fn about_centre_of(ring: &[Point]) -> Self {
        let bounds = Bounds::of(ring.iter().map(|p| Point::new(nearest_turn(p.x, ring[0].x, 360.0), p.y)));
        let centre = bounds.centre();
        if bounds.size().x > 180.0 {
            return Self::about(Point::new(0.0, 90_f64.copysign(centre.y)));
        }
        Self::about(Point::new(nearest_turn(centre.x, 0.0, 360.0), centre.y.clamp(-90.0, 90.0)))
    }

    pub(crate) fn origin(&self) -> Point {
        self.origin
    }

    /// The longitude, within ±180, and the latitude of a point of the plane.
    pub(crate) fn lonlat(&self, p: Point) -> Point {
        let azimuth = p.x.atan2(p.y).to_degrees();
        let (latitude, longitude) = WGS_84.direct(self.origin.y, self.origin.x, azimuth, p.length());
        Point::new(longitude, latitude)
    }

    /// The point of the plane for a longitude and latitude.
    pub(crate) fn image(&self, p: Point) -> Point {
        let p = Point::new(p.x, p.y.clamp(-90.0, 90.0));
        self.nearby(p).unwrap_or_else(|| self.by_geodesic(p))
    }

    fn by_geodesic(&self, p: Point) -> Point {
        let (distance, azimuth, _, _): (f64, f64, f64, f64) =
            WGS_84.inverse(self.origin.y, self.origin.x, p.y, p.x);
        Point::from(azimuth.to_radians().sin_cos()) * distance
    }

    /// The image of a point within [`NEAR`] of the origin, from the chord between them.
    fn nearby(&self, p: Point) -> Option<Point> {
        let (here, there) = (&self.parallel, Parallel::at(p.y));
        let (sin, cos) = (nearest_turn(p.x, self.origin.x, 360.0) - self.origin.x).to_radians().sin_cos();
        let (east, outward, up) = (there.radius * sin, there.radius * cos - here.radius, there.z - here.z);
        let chord_squared = east * east + outward * outward + up * up;
        // An arc is longer than its shadow on the tangent plane by this factor, to third order.
        let arc_over_shadow = 1.0 + chord_squared / (6.0 * MEAN_RADIUS * MEAN_RADIUS);
        let shadow = Point::new(east, here.cos * up - here.sin * outward);
        (chord_squared < NEAR * NEAR).then_some(shadow * arc_over_shadow)
    }
}

/// A circle of latitude on the ellipsoid.
#[derive(Clone, Debug)]
struct Parallel {
    sin: f64,
    cos: f64,
    radius: f64,
    /// Its height above the plane of the equator.
    z: f64,
}

impl Parallel {
    fn at(latitude: f64) -> Self {
        let eccentricity_squared = FLATTENING * (2.0 - FLATTENING);
        let (sin, cos) = latitude.to_radians().sin_cos();
        let normal = EQUATORIAL_RADIUS / (1.0 - eccentricity_squared * sin * sin).sqrt();
        Self { sin, cos, radius: normal * cos, z: normal * (1.0 - eccentricity_squared) * sin }
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn the_tangent_plane_agrees_with_geodesics_wherever_it_is_used() {
        let latitudes = [-90.0, -89.999, -45.0, 0.0, 20.0, 48.7, 70.0, 89.999];
        for (latitude, longitude, step) in iproduct!(latitudes, [-179.999, 2.3, 180.0], 0..24) {
            let plane = Azimuthal::about(Point::new(longitude, latitude));
            let (y, x) = WGS_84.direct(latitude, longitude, 15.0 * f64::from(step), 0.999 * NEAR);
            let p = Point::new(x, y);
            let error = (plane.nearby(p).unwrap() - plane.by_geodesic(p)).length();
            assert!(error < 1e-8, "{error} m at {p}");
        }
    }
}
