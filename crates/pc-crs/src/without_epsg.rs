//! What stands for the EPSG dataset in a build without it. The systems that are left are both on WGS 84.

use pc_geom::Point;

use crate::crs::Crs;
use crate::system::System;

pub(crate) fn system(_: &Crs) -> Option<System> {
    None
}

pub(crate) fn wkt(_: &Crs) -> Option<String> {
    None
}

/// Whether programs disagree on what the system means. None that this build knows is disputed.
pub fn is_disputed(_: &Crs) -> bool {
    false
}

pub(crate) struct Shifts;

impl Shifts {
    pub(crate) fn between(_: &Crs, _: &Crs) -> Option<Self> {
        Some(Self)
    }

    pub(crate) fn best_at(&self, _: Point) -> Option<(impl Fn(Point) -> Option<Point>, f64)> {
        Some((Some, 0.0))
    }
}
