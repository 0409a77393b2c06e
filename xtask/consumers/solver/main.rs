//! Someone else's project, which depends on `pc-solver` and brings its container in the types of each feature.

use pc_solver::{ConvexPolygon, Region, Solver};

const SHEET: [[f64; 2]; 4] = [[0.0, 0.0], [8.0, 0.0], [8.0, 6.0], [0.0, 6.0]];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sheets = [
        Region::without_holes(SHEET)?,
        #[cfg(feature = "geo-types-0_7")]
        Region::try_from(&geo_types::Polygon::new(SHEET.to_vec().into(), Vec::new()))?,
        #[cfg(feature = "nalgebra-0_35")]
        Region::without_holes(SHEET.map(nalgebra::Point2::from))?,
        #[cfg(feature = "serde")]
        serde_json::from_str(&serde_json::to_string(&Region::without_holes(SHEET)?)?)?,
    ];
    let door = ConvexPolygon::new([[0.0, 0.0], [3.0, 0.0], [3.0, 4.0], [0.0, 4.0]])?;
    for sheet in sheets {
        assert_eq!(Solver::new().largest(&door, &sheet)?.scale(), 2.0);
    }
    Ok(())
}
