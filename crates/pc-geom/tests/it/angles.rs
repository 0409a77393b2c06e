use approx::assert_abs_diff_eq;
use pc_geom::{Angle, Placement, Point};
use pc_testkit::Rng;

#[test]
fn quarter_turns_are_exact_however_they_are_made() {
    let point = Point::new(0.1, 0.7);
    let images = [(0.1, 0.7), (-0.7, 0.1), (-0.1, -0.7), (0.7, -0.1)].map(Point::from);
    for count in -9_i32..=9 {
        let angle = Angle::quarter_turns(count);
        for same in [angle, Angle::from_degrees(90.0 * f64::from(count)), Angle::of(angle.direction() * 0.3)]
        {
            assert!(same.is_quarter_turn() && same == angle);
            assert_eq!(same.rotate(point), images[count.rem_euclid(4) as usize]);
            assert_eq!(same.degrees(), [0.0, 90.0, 180.0, -90.0][count.rem_euclid(4) as usize]);
        }
    }
    assert!(!Angle::from_degrees(90f64.next_up()).is_quarter_turn());
}

#[test]
fn degrees_come_back_in_a_half_open_range() {
    for (given, read) in [(-180.0, 180.0), (540.0, 180.0), (181.0, -179.0), (0.1, 0.1), (1e20, -80.0)] {
        assert_eq!(Angle::from_degrees(given).degrees(), read);
    }
    assert_eq!(Angle::of(Point::new(-1.0, -0.0)).degrees(), 180.0);
    assert!(Angle::from_degrees(-360.0).degrees().is_sign_positive());
}

#[test]
fn degrees_radians_and_vectors_agree() {
    let rng = &mut Rng::new(1);
    for _ in 0..10_000 {
        let degrees = rng.uniform(-179.0, 179.0);
        let (sin, cos) = degrees.to_radians().sin_cos();
        let vector = Point::new(cos, sin) * 10f64.powf(rng.uniform(-290.0, 300.0));
        for angle in
            [Angle::from_degrees(degrees), Angle::from_radians(degrees.to_radians()), Angle::of(vector)]
        {
            assert_abs_diff_eq!((angle.direction() - Point::new(cos, sin)).length(), 0.0, epsilon = 1e-15);
            assert_abs_diff_eq!(angle.degrees(), degrees, epsilon = 1e-13);
            assert_abs_diff_eq!(angle.radians(), degrees.to_radians(), epsilon = 2e-15);
        }
    }
}

#[test]
fn an_angle_of_nothing_is_not_a_number() {
    for angle in [Angle::from_degrees(f64::NAN), Angle::from_degrees(f64::INFINITY), Angle::of(Point::ORIGIN)]
    {
        assert!(angle.degrees().is_nan() && !angle.direction().is_finite() && !angle.is_quarter_turn());
    }
}

#[test]
fn a_placement_mirrors_then_turns_and_scales_then_moves() {
    let placement = Placement::new(5.0, Angle::of(Point::new(3.0, 4.0)), Point::new(100.0, 200.0));
    let point = Point::new(2.0, 1.0);
    assert!((placement.apply(point) - Point::new(102.0, 211.0)).length() < 1e-13);
    assert!((placement.mirrored(true).apply(point) - Point::new(90.0, 195.0)).length() < 1e-13);
}
