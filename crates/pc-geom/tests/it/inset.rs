use approx::assert_relative_eq;
use itertools::Itertools;
use pc_geom::{ConvexPolygon, Location, Point};
use pc_testkit::transform::rescaled;
use pc_testkit::{Polygon, Ring, Rng, convex, exact};

use crate::{convex_rings, plain, ring};

#[test]
fn an_inset_triangle_shrinks_about_its_incentre() {
    for size in [1e-150, 1.0, 1e150] {
        let triangle = ConvexPolygon::new(rescaled(&ring("0,0 4,0 0,3"), size)).unwrap();
        assert_relative_eq!(
            triangle.inset(0.5 * size).unwrap().area(),
            1.5 * size * size,
            epsilon = 0.0,
            max_relative = 1e-14
        );
        assert_eq!(triangle.inset(1.000001 * size), None);
    }
}

#[test]
fn a_regular_polygon_stays_regular() {
    for n in [3, 4, 7, 100, 10_001] {
        let polygon = ConvexPolygon::new(convex::regular(n)).unwrap();
        let apothem = (std::f64::consts::PI / n as f64).cos();
        let room = polygon.inset(apothem * 0.75).unwrap();
        assert_relative_eq!(room.area(), polygon.area() / 16.0, epsilon = 0.0, max_relative = 1e-12);
        assert_eq!(polygon.inset(apothem * 1.000001), None);
    }
}

#[test]
fn margins_that_leave_all_or_nothing() {
    let plot = ConvexPolygon::new(convex::rectangle(10.0, 6.0)).unwrap();
    for margin in [0.0, -1.0, f64::NAN] {
        assert_eq!(plot.inset(margin).as_ref(), Some(&plot));
    }
    for margin in [3.0, 1e300, f64::MAX, f64::INFINITY] {
        assert_eq!(plot.inset(margin), None);
    }
    assert_eq!(plot.inset(1e-300).unwrap().area(), 60.0);
}

fn is_deep(ring: &Ring, point: [f64; 2], depth: f64) -> bool {
    let polygon = Polygon::from(ring.clone());
    let clears = |(a, b)| exact::compare_distance(point, a, b, depth).is_ge();
    exact::contains_point(&polygon, point) && polygon.edges().all(clears)
}

/// Points near where the moved lines of two sides meet. The corners of the true inset are among those meetings.
fn meetings(polygon: &ConvexPolygon, margin: f64) -> Vec<Point> {
    let lines = polygon.ring().sides().map(|side| (side.start, side.vector() / side.vector().length()));
    let meet = |[(a, u), (b, v)]: [(Point, Point); 2]| {
        let along = (margin * (1.0 - u.dot(v)) - v.cross(a - b)) / v.cross(u);
        a + (u * along + Point::new(-u.y, u.x) * margin)
    };
    lines.array_combinations().map(meet).filter(|point| point.is_finite()).collect()
}

#[test]
fn an_inset_is_right_within_its_stated_error() {
    let rng = &mut Rng::new(1);
    let (mut empty, mut held) = (0, 0);
    for ring in convex_rings(6).take(1500) {
        let polygon = ConvexPolygon::new(&ring).unwrap();
        let perimeter: f64 = polygon.ring().sides().map(|side| side.vector().length()).sum();
        let fraction =
            if rng.chance(0.8) { rng.uniform(0.0, 2.2) } else { 10f64.powf(rng.uniform(-17.0, 0.0)) };
        let (margin, error) = (fraction * polygon.area() / perimeter, polygon.inset_error());
        let room = polygon.inset(margin);
        empty += usize::from(room.is_none());
        for corner in room.iter().flat_map(|room| plain(room.vertices())).filter(|_| margin > 2.0 * error) {
            assert!(is_deep(&ring, corner, margin - 2.0 * error), "{corner:?} at {margin} in {ring:?}");
        }
        for point in meetings(&polygon, margin + 1.5 * error) {
            if is_deep(&ring, point.into(), margin + error) {
                held += 1;
                let is_held = room.as_ref().is_some_and(|room| room.locate(point) != Location::Outside);
                assert!(is_held, "{point} at {margin} in {ring:?}");
            }
        }
    }
    assert!(empty > 50 && held > 5000, "{empty} {held}");
}
