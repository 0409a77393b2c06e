//! A right triangle with legs of 4 and 3, as the text of a file.

/// The triangle as WKT.
pub const WKT: &str = "POLYGON ((0 0, 4 0, 0 3, 0 0))";

/// The triangle as a GeoJSON geometry.
pub const GEOMETRY: &str = r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3],[0,0]]]}"#;

/// The triangle as a feature. Each of its other `members` must end in a comma.
pub fn feature(members: &str) -> String {
    format!(r#"{{"type":"Feature",{members}"geometry":{GEOMETRY}}}"#)
}

/// A collection with each of the `features` on a line of its own.
pub fn collection(features: &[String]) -> String {
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}", features.join(",\n"))
}
