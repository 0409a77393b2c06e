use nalgebra::{Affine2, Point2, Vector2};
use pc_geom::{Angle, ConvexPolygon, Placement, Point};

#[test]
fn points_and_vectors_convert_both_ways() {
    let point = Point::new(3.0, 4.0);
    assert_eq!((Point2::from(point), Vector2::from(point)), (Point2::new(3.0, 4.0), Vector2::new(3.0, 4.0)));
    assert_eq!([Point::from(Point2::new(3.0, 4.0)), Point::from(Vector2::new(3.0, 4.0))], [point; 2]);
    let corners = vec![Point2::origin(), Point2::new(4.0, 0.0), Point2::new(0.0, 3.0)];
    assert_eq!(ConvexPolygon::new(&corners).unwrap().area(), 6.0);
}

#[test]
fn an_affine_map_does_what_its_placement_does() {
    let point = Point::new(1.0, 3.0);
    for (degrees, error) in [(90.0, 0.0), (180.0, 0.0), (37.0, 1e-14)] {
        for mirrored in [false, true] {
            let placement =
                Placement::new(2.0, Angle::from_degrees(degrees), Point::new(10.0, 5.0)).mirrored(mirrored);
            let image = Affine2::from(placement) * Point2::from(point);
            assert!((Point::from(image) - placement.apply(point)).length() <= error);
        }
    }
}
