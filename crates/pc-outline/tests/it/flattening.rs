//! Flattening, against points of the true curves that are worked out here from their own formulas.

use pc_geom::Point;
use pc_outline::{Path, Surfaces};
use pc_testkit::Rng;

/// The distance from `point` to the ring, negative inside it.
fn signed_distance(ring: &[Point], point: Point) -> f64 {
    let (mut least, mut is_inside) = (f64::INFINITY, false);
    for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let share = ((point - a).dot(b - a) / (b - a).length_squared()).clamp(0.0, 1.0);
        least = least.min((a + (b - a) * share - point).length());
        is_inside ^=
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    if is_inside { -least } else { least }
}

/// A wavy outline of lines, arcs and cubics with inflections, and points on it.
fn outline(rng: &mut Rng) -> (Path, Vec<Point>) {
    let mut step = || rng.integer(0..=8) / 4.0 - 1.0;
    let corners = [[0.0, 0.0], [8.0, 0.0], [8.0, 8.0], [0.0, 8.0], [0.0, 0.0]].map(Point::from);
    let (mut path, mut points) = (Path::through([corners[0]]), Vec::new());
    for (&a, &d) in corners.iter().zip(&corners[1..]) {
        let (along, shares) = (d - a, (0..50).map(|i| f64::from(i) / 50.0));
        let [b, c] = [0.3, 0.7].map(|share| a + along * share + along.perp() * (step() / 4.0));
        match (step() > 0.0, step() / 3.0) {
            (true, bulge) if bulge != 0.0 => {
                let angle = 4.0 * bulge.atan();
                let centre = a + along / 2.0 + along.perp() / (2.0 * (angle / 2.0).tan());
                points.extend(shares.map(|t| {
                    centre + (a - centre) * (angle * t).cos() + (a - centre).perp() * (angle * t).sin()
                }));
                path.bulge_to(d, bulge);
            }
            _ => {
                let at = |t: f64, s: f64| {
                    a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
                };
                points.extend(shares.map(|t| at(t, 1.0 - t)));
                path.bezier_to(&[b, c], d);
            }
        }
    }
    (path, points)
}

#[test]
fn the_curve_is_inside_the_outer_polygon_and_outside_the_inner_by_no_more_than_the_tolerance() {
    let mut rng = Rng::new(1);
    for case in 0..60 {
        let ((path, points), tolerance) = (outline(&mut rng), [1e-2, 1e-3, 1e-4][case % 3]);
        let path = if case % 2 == 0 { path } else { path.reversed() };
        let size = pc_geom::Bounds::of(points.iter().copied()).size();
        let surfaces = Surfaces::new(vec![vec![path]]).unwrap();
        let both =
            [surfaces.flattened(tolerance).unwrap(), surfaces.flattened_in_one_piece(tolerance).unwrap()];
        for (polygons, sign) in both.iter().flat_map(|own| [(&own.outer, -1.0), (&own.inner, 1.0)]) {
            let ring = polygons.rings().next().unwrap();
            for distance in points.iter().map(|&point| sign * signed_distance(ring, point)) {
                assert!(
                    (-1e-12..=tolerance * size.x.max(size.y)).contains(&distance),
                    "case {case}, side {sign}: {distance}"
                );
            }
        }
    }
}

#[test]
fn a_wall_that_thins_to_nothing_leaves_an_inner_piece_that_is_not_faithful() {
    let washer = |offset: f64| {
        let rings = vec![Path::circle(Point::ORIGIN, 5.0), Path::circle(Point::new(0.6, 0.8) * offset, 3.0)];
        Surfaces::new(vec![rings]).unwrap().flattened_in_one_piece(1e-3).unwrap()
    };
    // The second has a wall of a tenth of the tolerance.
    assert_eq!([1.0, 1.999, 2.0].map(|offset| washer(offset).is_faithful), [true, true, false]);
    assert_eq!(washer(2.0).filled.unwrap().rings().count(), 1);
}

#[test]
fn a_long_arc_is_followed_only_near_its_focus_and_to_a_share_of_that() {
    let (radius, focus) = (1e6, pc_geom::Bounds::of([Point::ORIGIN, Point::new(10.0, 10.0)]));
    let centre = Point::new(5.0, 5.0 - radius);
    let curves =
        pc_outline::Curves { paths: vec![Path::circle(centre, radius)], is_filled: true, tolerance: 1e-6 };
    for (parts, sign) in curves.near(focus, focus).unwrap().sides.iter().zip([-1.0, 1.0]) {
        assert!(parts[0][0].len() < 30);
        for x in 0..=10 {
            let height = 5.0 - (f64::from(x) - 5.0).powi(2) / (2.0 * radius);
            let distance = sign * signed_distance(&parts[0][0], Point::new(x.into(), height));
            assert!((-1e-9..=1e-5).contains(&distance), "{x}: {distance}");
        }
    }
}
