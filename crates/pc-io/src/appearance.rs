//! Whether coordinates that declare nothing look like longitude and latitude, or like a drawing.

use pc_crs::OVERSHOOT;
use pc_geom::{Bounds, Point};
use pc_outline::Polygons;

/// Degrees from (0, 0) within which there is no land.
const OPEN_SEA: f64 = 4.0;

/// Polygons under this many degrees, some 10 km, are plots of land rather than regions.
const PLOT_SPAN: f64 = 0.1;

/// How the coordinates of some records look. It counts the records that have each trait.
#[derive(Clone, Debug, Default)]
pub struct Appearance {
    count: usize,
    /// The records in the range of lon/lat, with no part whose bounding box holds (0, 0).
    in_range: usize,
    whole: usize,
    like_drawing: usize,
    like_land: usize,
    large: usize,
}

impl Appearance {
    pub(crate) fn note(&mut self, polygons: &Polygons) {
        let boxes = || polygons.parts().map(|(outer, _)| Bounds::of(outer.iter().copied()));
        let bounds = boxes().fold(Bounds::EMPTY, Bounds::union);
        let numbers = || polygons.points().flat_map(|point| [point.x, point.y]);
        let is_whole = numbers().all(|number| number.fract() == 0.0);
        // Drawings are in thousandths or in sixty-fourths, unless they were turned.
        let is_fine =
            || 2 * numbers().filter(|&number| !is_in_steps(number, [1000, 64])).count() >= numbers().count();
        let is_coarse = || numbers().all(|number| is_in_steps(number, [10, 16]));
        // A plot across the antimeridian has longitudes near both ends of the range.
        let span = |b: Bounds| b.size().x.min((360.0 - b.size().x).abs()).max(b.size().y);
        let distance = boxes().map(|b| b.gap_to(Point::ORIGIN).length()).fold(f64::INFINITY, f64::min);
        let nearest_vertex =
            polygons.points().map(|point| point.dot(point)).fold(f64::INFINITY, f64::min).sqrt();
        let size = boxes().map(span).fold(0.0, f64::max);
        let is_far =
            distance >= OPEN_SEA && (10.0 * size < nearest_vertex || (size < 4.0 * distance && is_fine()));
        // Some data count longitudes up to 360.
        let could_be_land = is_in_range(bounds, if size < PLOT_SPAN { 360.0 } else { 180.0 });
        // The box round a country has round numbers too, but is mostly far out for its size.
        let is_drawn = || (3.0 * size > distance && is_coarse()) || (distance < OPEN_SEA && !is_fine());
        self.count += 1;
        self.like_drawing += usize::from(is_whole || (size >= PLOT_SPAN && !is_far && is_drawn()));
        self.in_range += usize::from(is_in_range(bounds, 180.0) && distance > 0.0);
        self.whole += usize::from(is_whole);
        self.like_land += usize::from(could_be_land && !is_whole && is_far);
        self.large += usize::from(size >= PLOT_SPAN);
    }

    /// Whether nothing so far could be lon/lat.
    pub(crate) fn is_plainly_planar(&self) -> bool {
        self.count > 0 && self.in_range + self.like_land == 0
    }

    /// Whether most records are in the range of lon/lat, and clear of (0, 0).
    pub fn is_mostly_in_range(&self) -> bool {
        2 * self.in_range > self.count
    }

    /// Whether most records have only whole numbers.
    pub fn is_mostly_whole(&self) -> bool {
        2 * self.whole > self.count
    }

    /// Whether most records are in whole numbers, or are in round ones and large for their distance from (0, 0).
    pub fn is_like_drawing(&self) -> bool {
        2 * self.like_drawing > self.count
    }

    /// Whether half of the records are where land could be, and are tiny for that distance or finely drawn.
    pub fn is_like_land(&self) -> bool {
        self.like_land > 0 && 2 * self.like_land >= self.count
    }

    /// Whether some record would be over 10 km across as lon/lat.
    pub fn has_large_polygon(&self) -> bool {
        self.large > 0
    }
}

/// Whether `number` is a whole multiple of 1/n, for one of the `divisions` n.
fn is_in_steps(number: f64, divisions: [u16; 2]) -> bool {
    divisions.map(|n| number * f64::from(n)).iter().any(|steps| (steps.round() - steps).abs() < 1e-6)
}

fn is_in_range(bounds: Bounds, longitude: f64) -> bool {
    bounds.magnitude().x <= longitude + OVERSHOOT && bounds.magnitude().y <= 90.0 + OVERSHOOT
}
