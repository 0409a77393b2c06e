//! What the two numbers of a position are, and how to get from them to longitude and latitude and back.
//!
//! No datum is shifted here: a shift of some hundred metres changes no length.

use std::sync::Arc;

use pc_geom::Point;

use crate::azimuthal::EQUATORIAL_RADIUS;
use crate::crs::{Crs, WGS_84};
use crate::epsg;
use crate::projection::Projection;

/// The codes under which Web Mercator has been published.
pub(crate) const WEB_MERCATOR: [u32; 5] = [3857, 3785, 102_100, 102_113, 900_913];

/// What the two numbers of a position are.
#[derive(Clone, Debug, Default)]
pub enum System {
    /// Lengths in a plane that is on no map.
    #[default]
    Planar,
    /// Degrees of longitude and latitude.
    LonLat,
    /// The coordinates of a map.
    Projected(Arc<Projection>),
}

impl System {
    /// What `crs` means; `None` if it is not known, or cannot be inverted.
    pub fn of(crs: &Crs) -> Option<Self> {
        match crs.code() {
            // The commonest need no dataset, which takes some milliseconds to load.
            Some(WGS_84) => Some(Self::LonLat),
            Some(code) if WEB_MERCATOR.contains(&code) => {
                Some(Self::Projected(Arc::new(Projection::web_mercator())))
            }
            _ => epsg::system(crs),
        }
    }

    /// How its map is made, if it has one.
    pub fn projection(&self) -> Option<&Projection> {
        if let Self::Projected(projection) = self { Some(projection) } else { None }
    }

    /// About how many metres a step of 1 in a coordinate is at most, if the system is on the earth.
    pub fn metres(&self) -> Option<f64> {
        match self {
            Self::LonLat => Some(EQUATORIAL_RADIUS.to_radians()),
            _ => Some(self.projection()?.unit().metres()),
        }
    }

    /// What going once round the globe adds to x, if the system is cut at the antimeridian.
    pub fn period(&self) -> Option<f64> {
        if let Self::LonLat = self { Some(360.0) } else { self.projection()?.period }
    }

    /// The longitude and latitude of a position; `None` if it is off the globe.
    pub fn to_lonlat(&self, position: Point) -> Option<Point> {
        self.projection().map_or(Some(position), |projection| projection.to_lonlat(position))
    }

    /// The position of a longitude and latitude. It is NaN if the map has no place for it.
    pub fn position(&self, lonlat: Point) -> Point {
        self.projection().map_or(lonlat, |projection| projection.position(lonlat))
    }
}
