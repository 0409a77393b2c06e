//! What can keep a geometry from being projected.

use pc_geom::Point;

use crate::reprojection::WORST_ACCURACY;

/// Why a geometry has no image in another system.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Its rings are bad, or would have too many vertices.
    #[error(transparent)]
    Outline(#[from] pc_outline::Error),
    /// This position is out of the range of lon/lat.
    #[error("{0} is not a longitude and a latitude")]
    NotLonLat(Point),
    /// This position on a map is no place on earth.
    #[error("{0} is off the globe")]
    OffGlobe(Point),
    /// This position has no place on the other map.
    #[error("{0} has no place in the other system")]
    OffMap(Point),
    /// No shift between the two datums is good enough at this position.
    #[error("no shift between the datums is good to {WORST_ACCURACY} m at {0}")]
    NoShift(Point),
    /// A part reaches so many degrees from its centre, and a plane holds only so many.
    #[error("it reaches {0:.1} degrees from its centre, and a local plane holds {1} at most")]
    TooWide(f64, f64),
}
