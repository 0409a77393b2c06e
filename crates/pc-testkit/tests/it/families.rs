use std::cmp::Ordering;

use itertools::Itertools;
use pc_testkit::exact::{contains_point, is_strictly_convex, on_segment, orientation};
use pc_testkit::{Point, Polygon, Rng, convex, nonconvex, pairs, transform, worst_case};

#[test]
fn convex_families_are_strictly_convex_with_the_size_asked_for() {
    let rng = &mut Rng::new(1);
    for n in (3..40).chain([300]) {
        let rings = [
            convex::regular(n),
            convex::ellipse(rng, n),
            convex::oval(rng, n),
            convex::grid(rng, n),
            convex::parallel(rng, n),
            convex::sliver(rng, n, 1e6),
            convex::far(rng, n, 1e7),
        ];
        for ring in rings {
            assert!(ring.len() == n && is_strictly_convex(&ring), "{ring:?}");
        }
    }
}

#[test]
fn smooth_families_reach_a_million_vertices() {
    for family in [convex::ellipse, convex::oval] {
        assert!(is_strictly_convex(&family(&mut Rng::new(2), 1_000_000)));
    }
}

#[test]
fn convexity_is_strict_and_counter_clockwise() {
    let pentagon = convex::regular(5);
    assert!(is_strictly_convex(&transform::mirrored(&pentagon)));
    assert!(!is_strictly_convex(&transform::reversed(&pentagon)));
    assert!(!is_strictly_convex(&[0, 2, 4, 1, 3].map(|i| pentagon[i])));
    assert!(!is_strictly_convex(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [0.0, 1.0]]));
}

#[test]
fn pairs_repeat_and_keep_their_limits() {
    assert!(pairs(3, 4..=6, 6..=12).take(50).eq(pairs(3, 4..=6, 6..=12).take(50)));
    for pair in pairs(3, 4..=6, 4..=12).take(2000) {
        assert!((4..=6).contains(&pair.shape.len()) && (4..=12).contains(&pair.container.len()), "{pair:?}");
        assert!(is_strictly_convex(&pair.shape) && is_strictly_convex(&pair.container), "{pair:?}");
    }
}

#[test]
fn worst_cases_keep_every_vertex() {
    for m in [6, 7, 100, 100_000] {
        assert_eq!(worst_case::quadratic(m).container.len(), 3 * m + 2);
        let sector = worst_case::sector(m);
        assert_eq!(sector.container.len(), 2 * m + 2);
        assert!(is_strictly_convex(&sector.shape));
    }
}

fn signed_area(ring: &[Point]) -> f64 {
    ring.iter().circular_tuple_windows().map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>() / 2.0
}

fn clash((a, b): (Point, Point), (c, d): (Point, Point)) -> bool {
    let straddles = |a, b, c, d| orientation(a, b, c) == orientation(a, b, d).reverse();
    let within = |p, a, b| p != a && p != b && on_segment(p, a, b);
    (straddles(a, b, c, d) && straddles(c, d, a, b) && orientation(a, b, c) != Ordering::Equal)
        || [(a, c, d), (b, c, d), (c, a, b), (d, a, b)].into_iter().any(|(p, a, b)| within(p, a, b))
}

#[test]
fn nonconvex_families_are_simple_and_wound_as_stated() {
    for (name, polygon) in nonconvex::assorted(4).take(1800) {
        assert!(polygon.edges().array_combinations().all(|[a, b]| !clash(a, b)), "{name}");
        assert!(signed_area(&polygon.outer) > 0.0, "{name}");
        let shell = Polygon::from(polygon.outer);
        for hole in &polygon.holes {
            assert!(signed_area(hole) < 0.0 && contains_point(&shell, hole[0]), "{name}");
        }
    }
}
