use std::fmt::Debug;

use pc_geom::{Angle, ConvexPolygon, Placement, Point, Region, Shape};
use serde::de::value::{Error, F64Deserializer};
use serde::de::{Deserialize, DeserializeOwned};

use crate::ring;

fn assert_written_as<T: serde::Serialize + DeserializeOwned + PartialEq + Debug>(value: T, json: &str) {
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), value);
}

fn refusal<T: DeserializeOwned + Debug>(json: &str) -> String {
    serde_json::from_str::<T>(json).unwrap_err().to_string()
}

#[test]
fn points_angles_and_placements_read_back_equal() {
    assert_written_as(Point::new(0.1, -2.0), "[0.1,-2.0]");
    assert_written_as(Angle::from_degrees(30.1), "30.1");
    assert_written_as(Angle::of(Point::new(0.0, -7.0)), "-90.0");
    assert_written_as(
        Placement::new(2.0, Angle::quarter_turns(2), Point::new(1.0, 5.0)).mirrored(true),
        r#"{"scale":2.0,"angle":180.0,"mirrored":true,"translation":[1.0,5.0]}"#,
    );
}

#[test]
fn polygons_keep_the_points_given() {
    assert_written_as(
        ConvexPolygon::new(ring("0,0 0,3 4,0 2,0")).unwrap(),
        "[[0.0,0.0],[0.0,3.0],[4.0,0.0],[2.0,0.0]]",
    );
    assert_written_as(
        Shape::new(ring("0,0 2,1 4,0 2,5")).unwrap(),
        "[[0.0,0.0],[2.0,1.0],[4.0,0.0],[2.0,5.0]]",
    );
    assert_written_as(
        Region::new(ring("0,0 9,0 0,9"), [ring("1,1 2,1 1,2")]).unwrap(),
        "[[[[0.0,0.0],[9.0,0.0],[0.0,9.0]],[[1.0,1.0],[2.0,1.0],[1.0,2.0]]]]",
    );
}

#[test]
fn what_is_read_is_validated() {
    assert!(refusal::<ConvexPolygon>("[[0,0],[2,1],[4,0],[2,5]]").contains("not convex at vertex 1"));
    assert!(refusal::<Shape>("[[0,0],[2,2],[2,0],[0,2]]").contains("edges 0 and 2 cross"));
    assert!(refusal::<Region>("[[[[0,0],[1,0],[0,1]],[[5,5],[6,5],[5,6]]]]").contains("outside its part"));
    assert!(refusal::<Region>("[[]]").contains("at least 3 points"));
    assert!(refusal::<Placement>(r#"{"scale":1,"angle":0,"translation":[0,0]}"#).contains("mirrored"));
    let error = Angle::deserialize(F64Deserializer::<Error>::new(f64::NAN)).unwrap_err();
    assert_eq!(error.to_string(), "the angle is NaN, not a finite number");
}
