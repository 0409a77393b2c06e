//! From the longitudes and latitudes of one datum to those of another, by the operation that is best at a place.
//!
//! The choice is not left to `proj-core`, which takes withdrawn operations and those of other countries. Its first for
//! CH1903 has a misprinted scale, and is 120 km off.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::{Itertools, iproduct};
use pc_geom::Point;
use proj_core::{AreaOfUse, Coord, CoordinateOperation, CrsDef, GeographicCrsDef, HelmertParams};
use proj_core::{OperationMethod, SelectionOptions, Transform};

use super::{NTF_PARIS, definition_of};
use crate::crs::Crs;
use crate::reprojection::WORST_ACCURACY;

/// An operation still serves so many degrees outside its area, as a layer does not stop at a border.
const BORDERLAND: f64 = 0.25;

const WGS_84: u32 = 6326;

#[derive(Debug, PartialEq)]
enum Datum {
    Epsg(u32),
    /// A datum that the dataset lacks, by the name that its WKT gives it.
    Named(String),
}

impl Datum {
    fn of(crs: &Crs) -> Option<Self> {
        let name = name_in(crs.fullest_definition());
        let of_code = crs.code().and_then(proj_core::lookup_datum_code_for_crs);
        let of_name = || match name? {
            // The dataset's index drops the sign that tells CH1903+ from it.
            "CH1903" | "D_CH1903" => Some(6149),
            name => proj_core::lookup_datum_code_for_name(name),
        };
        let of_definition = || match definition_of(crs)?.datum() {
            datum if datum.same_datum(&proj_core::datum::WGS84) => Some(WGS_84),
            datum => Some(datum.epsg()).filter(|&code| code != 0),
        };
        match of_code.or_else(of_name).or_else(of_definition) {
            // Its systems are counted from Greenwich here, which makes it NTF.
            Some(NTF_PARIS) => Some(Self::Epsg(6275)),
            // The others with a meridian of their own, from which one reader of systems counts and the other does not.
            Some(1055 | 6801..=6821 | 6901..=6904) => None,
            // CGCS2000 has no operation in the dataset. It is ITRF97, and so within a metre or so of WGS 84.
            Some(1043) => Some(Self::Epsg(WGS_84)),
            Some(code) => Some(Self::Epsg(code)),
            None => name.map(|name| Self::Named(name.to_owned())),
        }
    }
}

/// The name of the first datum in WKT.
fn name_in(wkt: &str) -> Option<&str> {
    let start = ["DATUM[", "ENSEMBLE["].into_iter().filter_map(|keyword| wkt.find(keyword)).min()?;
    wkt[start..].split('"').nth(1)
}

/// One operation of the EPSG dataset, in the direction in which it is needed.
struct Step {
    transform: Transform,
    code: u32,
    accuracy: f64,
    is_superseded: bool,
    areas: Vec<AreaOfUse>,
    /// Whether it moves nothing, as between the datums of today, and so is no worse far from its areas.
    is_null: bool,
}

impl Step {
    /// The operations that are in force, have a known accuracy, and need no grid.
    fn between(from: u32, to: u32) -> Vec<Arc<Self>> {
        let globe = |code| {
            Some(CrsDef::Geographic(GeographicCrsDef::new(0, proj_core::lookup_datum_epsg(code)?, "")))
        };
        let Some((from, to)) = globe(from).zip(globe(to)) else { return Vec::new() };
        let step = |operation: CoordinateOperation| {
            let (code, accuracy) = (operation.id?.0, operation.accuracy?.meters);
            let choice = SelectionOptions::default().with_operation(operation.id?);
            let transform = Transform::from_crs_defs_with_selection_options(&from, &to, choice).ok()?;
            let is_null = operation.method == OperationMethod::Helmert { params: HelmertParams::identity() };
            Some(Arc::new(Self {
                transform,
                code,
                accuracy,
                is_superseded: operation.superseded,
                areas: operation.areas_of_use.to_vec(),
                is_null,
            }))
        };
        [proj_core::operations_between(&from, &to), proj_core::operations_between(&to, &from)]
            .into_iter()
            .flatten()
            .filter(|operation| !operation.deprecated && !operation.uses_grids())
            .filter_map(step)
            .collect()
    }

    fn is_within(&self, degrees: f64, lonlat: Point) -> bool {
        let near = iproduct!([0.0, -degrees, degrees], [0.0, -degrees, degrees]);
        near.map(|(east, north)| Coord::new(lonlat.x + east, lonlat.y + north))
            .any(|place| self.areas.iter().any(|area| area.contains_point(place)))
    }
}

/// All the ways that are known from one datum to another, the best first.
pub(crate) struct Shifts(Vec<Shift>);

impl Shifts {
    /// The shifts between two datums; `None` unless one of them is good enough somewhere.
    pub(crate) fn between(from: &Crs, to: &Crs) -> Option<Self> {
        let shifts: Vec<Shift> = match (Datum::of(from)?, Datum::of(to)?) {
            (from, to) if from == to => vec![Shift(Vec::new())],
            (Datum::Epsg(from), Datum::Epsg(to)) => {
                let direct = Step::between(from, to).into_iter().map(|step| vec![step]);
                let indirect = iproduct!(Step::between(from, WGS_84), Step::between(WGS_84, to));
                direct
                    .chain(indirect.map(|(there, on)| vec![there, on]))
                    .map(Shift)
                    .sorted_by_key(Shift::rank)
                    .collect()
            }
            _ => return None,
        };
        shifts.iter().any(Shift::is_good).then_some(Self(shifts))
    }

    /// The first shift that is meant for this place, or else for one close by, if it is good enough. It comes with
    /// its accuracy in metres, which is 0 if it moves nothing.
    pub(crate) fn best_at(&self, lonlat: Point) -> Option<(impl Fn(Point) -> Option<Point>, f64)> {
        let first =
            |serves: &dyn Fn(&Step) -> bool| self.0.iter().find(|own| own.0.iter().all(|step| serves(step)));
        let shift = first(&|step| step.is_within(0.0, lonlat))
            .or_else(|| first(&|step| step.is_null || step.is_within(BORDERLAND, lonlat)))
            .filter(|shift| shift.is_good())?;
        Some((|lonlat| shift.apply(lonlat), if shift.is_null() { 0.0 } else { shift.accuracy() }))
    }
}

/// One way from a datum to another: directly, by way of WGS 84, or with no step if they are the same.
struct Shift(Vec<Arc<Step>>);

impl Shift {
    /// How far off it may be, in metres. The errors of its steps are taken to be independent.
    fn accuracy(&self) -> f64 {
        self.0.iter().map(|step| step.accuracy).fold(0.0, f64::hypot)
    }

    fn is_good(&self) -> bool {
        self.accuracy() <= WORST_ACCURACY
    }

    /// Whether it takes the two datums for one, as maps do with WGS 84 and NAD83, ETRS89 or GDA94.
    fn is_null(&self) -> bool {
        self.0.iter().all(|step| step.is_null)
    }

    /// Among those that claim the same accuracy, an island's comes before that of the country round it, then one that
    /// moves nothing, and then a later one before an earlier.
    fn rank(&self) -> impl Ord + use<> {
        let size = |area: &AreaOfUse| {
            let turn = if area.east < area.west { 360.0 } else { 0.0 };
            (area.east + turn - area.west) * (area.north - area.south)
        };
        let square_degrees: f64 = self.0.iter().flat_map(|step| &step.areas).map(size).sum();
        let is_superseded = self.0.iter().any(|step| step.is_superseded);
        let latest = self.0.iter().map(|step| step.code).max();
        // The bits of numbers that are not negative are in their order.
        let [accuracy, square_degrees] = [self.accuracy(), square_degrees].map(f64::to_bits);
        (!self.is_good(), is_superseded, accuracy, square_degrees, !self.is_null(), Reverse(latest))
    }

    fn apply(&self, lonlat: Point) -> Option<Point> {
        let mut moving = self.0.iter().filter(|step| !step.is_null);
        moving
            .try_fold(lonlat, |point, step| step.transform.convert((point.x, point.y)).ok().map(Point::from))
    }
}
