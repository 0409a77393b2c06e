use approx::assert_relative_eq;
use pc_geom::{Bounds, Frame, Orientation, Point, Segment, orientation};
use pc_testkit::{Rng, exact, nonconvex};

use crate::nudged;

/// Sizes on both sides of every change of method, down to subnormal numbers.
const SIZES: [f64; 11] = [1e-320, 1e-300, 1e-162, 1e-150, 1e-119, 1.0, 1e7, 1e119, 1e154, 1e200, 1e304];

fn random_point(rng: &mut Rng, size: f64) -> [f64; 2] {
    let on_grid = rng.chance(0.5);
    [0; 2].map(|_| size * if on_grid { rng.integer(-4..=4) } else { rng.uniform(-4.0, 4.0) })
}

#[test]
fn orientation_is_exact_on_nearly_collinear_points() {
    let rng = &mut Rng::new(1);
    for round in 0..100_000 {
        let size = SIZES[round % SIZES.len()];
        let other_size = if rng.chance(0.2) { SIZES[rng.below(SIZES.len())] } else { size };
        let (a, b, t) = (random_point(rng, size), random_point(rng, other_size), rng.integer(-4..=8) / 4.0);
        let c = nudged(rng, [0, 1].map(|axis| a[axis] + t * (b[axis] - a[axis])));
        let expected = Orientation::from(exact::orientation(a, b, c));
        assert_eq!(orientation(a.into(), b.into(), c.into()), expected, "{a:?} {b:?} {c:?}");
    }
}

#[test]
fn a_distance_is_right_to_rounding_and_a_clearance_is_exact() {
    let rng = &mut Rng::new(2);
    for round in 0..30_000 {
        let size = SIZES[round % SIZES.len()];
        let [point, a, b] = [0; 3].map(|_| random_point(rng, size));
        let segment = Segment::new(a.into(), b.into());
        let distance = segment.distance(point.into());
        let error = 64.0 * (f64::EPSILON * size).max(5e-324);
        assert!(exact::compare_distance(point, a, b, distance + error).is_le(), "{point:?} {segment:?}");
        assert!(
            exact::compare_distance(point, a, b, (distance - error).max(0.0)).is_ge(),
            "{point:?} {segment:?}"
        );
        for clearance in [distance.next_down().max(0.0), distance, distance.next_up(), size] {
            let expected = exact::compare_distance(point, a, b, clearance).is_ge();
            assert_eq!(
                segment.keeps_away(point.into(), clearance),
                expected,
                "{point:?} {segment:?} {clearance}"
            );
        }
    }
}

#[test]
fn crossings_of_a_ray_tell_inside_from_outside() {
    let rng = &mut Rng::new(3);
    for (name, polygon) in nonconvex::assorted(3).take(300) {
        for &[_, y] in &polygon.outer {
            let [low, high] = polygon.bounds();
            let point = [rng.uniform(low[0], high[0]), y];
            if !polygon.edges().any(|(a, b)| exact::on_segment(point, a, b)) {
                let edges = polygon.edges().map(|(a, b)| Segment::new(a.into(), b.into()));
                let crossings = edges.filter(|edge| edge.crosses_ray_from(point.into())).count();
                assert_eq!(crossings % 2 == 1, exact::contains_point(&polygon, point), "{name}");
            }
        }
    }
}

#[test]
fn a_frame_brings_a_box_to_unit_size_without_rounding() {
    let rng = &mut Rng::new(4);
    for _ in 0..10_000 {
        let size = SIZES[rng.size(2..=9)];
        let distance = size * 10f64.powf(rng.uniform(-1.0, 9.0));
        let centre = Point::from(random_point(rng, distance));
        let points = [0; 4].map(|_| centre + Point::new(rng.unit(), rng.unit()) * size);
        let frame = Frame::around(Bounds::of(points));
        assert_eq!(points.map(|point| frame.to_world(frame.to_local(point))), points);
        let local = Bounds::of(points.map(|point| frame.to_local(point)));
        assert!((1.0..=2.0).contains(&local.size().x.max(local.size().y)), "{points:?}");
        assert!(local.magnitude().x.max(local.magnitude().y) <= 4.0, "{points:?}");
    }
}

#[test]
fn a_box_measures_itself() {
    let bounds = Bounds::of([Point::new(1.0, -6.0), Point::new(-3.0, 2.0)]);
    assert_eq!(bounds.union(Bounds::EMPTY), bounds);
    assert_eq!(
        [bounds.size(), bounds.centre(), bounds.magnitude()].map(<[f64; 2]>::from),
        [[4.0, 8.0], [-1.0, -2.0], [3.0, 6.0]]
    );
    assert_eq!(crate::plain(&bounds.corners()), crate::ring("-3,-6 1,-6 1,2 -3,2"));
    assert!(bounds.contains(bounds.max) && !bounds.contains(Point::new(1f64.next_up(), 0.0)));
    assert_eq!(bounds.gap_to(Point::new(-7.0, 0.0)), Point::new(4.0, 0.0));
}

#[test]
fn points_are_vectors() {
    let (a, b) = (Point::new(3.0, 4.0), Point::from((1.0, -2.0)));
    assert_eq!((a.dot(b), a.cross(b), a.length()), (-5.0, -10.0, 5.0));
    assert_eq!(-(a + b * 2.0 - a / 2.0), Point::new(-3.5, 2.0));
    assert_relative_eq!((a * 1e300).length(), 5e300, epsilon = 0.0);
    assert_relative_eq!((a * 1e-300).length(), 5e-300, epsilon = 0.0);
    assert_eq!(Point::new(1e-300, 2.0).to_string(), "(1e-300, 2.0)");
}
