use std::f64::consts::TAU;
use std::ops::Range;

use pc_rangesearch::{ConvexChain, Error, HalfPlane, Point};
use pc_testkit::Rng;
use pc_testkit::ellipses::interval;

/// The boundary of a polygon with whole coordinates, with all the lattice points on it.
fn lattice_ring(rng: &mut Rng) -> Vec<Point> {
    let half = [[1, 0], [2, 1], [1, 1], [1, 2], [0, 1], [-1, 2], [-1, 1], [-2, 1]];
    let repeats = half.map(|_| rng.below(2) * rng.size(0..=6));
    let (mut ring, mut at) = (Vec::new(), Point::ORIGIN);
    for sign in [1.0, -1.0] {
        for ([x, y], count) in half.into_iter().zip(repeats) {
            for _ in 0..count {
                at = at + Point::new(x.into(), y.into()) * sign;
                ring.extend([at].repeat(1 + rng.below(4) / 3));
            }
        }
    }
    ring
}

/// Some consecutive points of `ring` or all, from any start, in either direction.
fn any_run(mut ring: Vec<Point>, rng: &mut Rng) -> Vec<Point> {
    let start = rng.size(0..=ring.len());
    ring.rotate_left(start);
    if rng.chance(0.5) {
        ring.reverse();
    }
    if rng.chance(0.5) {
        ring.truncate(rng.size(0..=ring.len()));
    }
    ring
}

fn ranges_within(chain: &ConvexChain, slice: Range<usize>, half_planes: &[HalfPlane]) -> Vec<Range<usize>> {
    let mut ranges = vec![7..9, 11..12];
    chain.slice(slice).unwrap().within(half_planes, &mut ranges).unwrap();
    assert!(ranges.iter().all(|range| !range.is_empty()));
    assert!(ranges.windows(2).all(|two| two[0].end < two[1].start));
    ranges
}

#[test]
fn ranges_are_exact_on_lattice_chains_with_lines_through_their_points() {
    let rng = &mut Rng::new(1);
    for _ in 0..20_000 {
        let points = any_run(lattice_ring(rng), rng);
        let chain = ConvexChain::new(&points).unwrap_or_else(|error| panic!("{error}: {points:?}"));
        chain.check_invariants().unwrap();
        let through_a_point = |rng: &mut Rng| {
            let normal = Point::new(rng.integer(-2..=2), rng.integer(-2..=2));
            HalfPlane::new(normal, points.get(rng.below(points.len() + 1)).map_or(-1.0, |&p| normal.dot(p)))
        };
        let half_planes: Vec<_> = (0..rng.size(0..=4)).map(|_| through_a_point(rng)).collect();
        let slice = if rng.chance(0.5) { 0..points.len() } else { interval(points.len(), rng) };
        let ranges = ranges_within(&chain, slice.clone(), &half_planes);
        assert!(ranges.len() <= half_planes.len() + 1);
        let inside =
            |&index: &usize| half_planes.iter().all(|side| side.contains(points[slice.start + index]));
        let expected: Vec<_> = (0..slice.len()).filter(inside).collect();
        assert_eq!(ranges.into_iter().flatten().collect::<Vec<_>>(), expected, "{points:?} {half_planes:?}");
    }
}

/// Points of an ellipse, some only ulps apart, or of a lattice polygon; then turned, moved and shaken.
fn rounded_ring(rng: &mut Rng) -> Vec<Point> {
    let mut ring = lattice_ring(rng).into_iter().map(|point| point / 32.0).collect::<Vec<_>>();
    if rng.chance(0.6) {
        let (mut radians, thickness) = (0.0, [1.0, 1e-3, 1e-12, 1e-17][rng.below(4)]);
        ring.clear();
        while radians < TAU {
            ring.push(Point::new(radians.cos(), thickness * radians.sin()));
            radians += if rng.chance(0.5) { 0.3 * rng.unit() } else { 1e-17f64.powf(rng.unit().sqrt()) };
        }
    }
    let ((sin, cos), shift) = (rng.angle().sin_cos(), [0.0, 1.0, 1e6][rng.below(3)]);
    let ulp = f64::EPSILON * (shift + ring.iter().map(|point| point.length()).fold(0.0, f64::max));
    let place = |p: &Point| {
        let shake = Point::new(rng.uniform(-2.0, 2.0), rng.uniform(-2.0, 2.0)) * ulp;
        Point::new(cos * p.x - sin * p.y + shift, sin * p.x + cos * p.y) + shake
    };
    ring.iter().map(place).collect()
}

#[test]
fn rounded_chains_are_accepted_and_misplace_only_points_on_a_line() {
    let rng = &mut Rng::new(2);
    for _ in 0..20_000 {
        let ring = rounded_ring(rng);
        let size = ring.iter().map(|point| point.length()).fold(0.0, f64::max);
        // The slack is relative to the chain's own coordinates, so keep a part that is as large as its ring.
        let points = any_run(ring, rng);
        if points.iter().all(|point| point.length() < size / 2.0) {
            continue;
        }
        let chain = ConvexChain::new(&points).unwrap_or_else(|error| panic!("{error}: {points:?}"));
        chain.check_invariants().unwrap();
        let Some(&through) = points.get(rng.below(points.len() + 1)) else { continue };
        let normal = <Point>::from(rng.angle().sin_cos());
        let ranges = ranges_within(&chain, 0..points.len(), &[HalfPlane::new(normal, normal.dot(through))]);
        for (index, &point) in points.iter().enumerate() {
            let beyond = normal.dot(point - through);
            let listed = ranges.iter().any(|range| range.contains(&index));
            assert!(
                listed == (beyond <= 0.0) || beyond.abs() < 2e-14 * size,
                "{index} of {points:?}, {normal}"
            );
        }
    }
}

#[test]
fn chains_that_are_not_convex_are_refused() {
    let star =
        |step: f64, count| (0..count).map(|i| <[f64; 2]>::from((step * f64::from(i)).sin_cos())).collect();
    let shallow_dent = (0..=1000).map(|i| [f64::from(i), 1e-13 * f64::from(i * (1000 - i))]);
    let chains: [(&str, Vec<[f64; 2]>); 8] = [
        ("zigzag", vec![[0.0, 0.0], [1.0, 1.0], [2.0, 0.0], [3.0, 1.0]]),
        ("spiral", vec![[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [1.0, 4.0], [1.0, 2.0], [2.0, 2.0]]),
        ("crossing its start", vec![[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [1.0, -1.0]]),
        ("stepping back", vec![[0.0, 0.0], [2.0, 0.0], [1.0, 0.0], [3.0, 0.0], [3.0, 3.0]]),
        ("to and fro twice", vec![[0.0, 0.0], [2.0, 0.0], [0.0, 0.0], [2.0, 0.0], [0.0, 0.0]]),
        ("pentagram", star(0.4 * TAU, 5)),
        ("two laps", star(0.1 * TAU, 20)),
        ("shallow dent", shallow_dent.chain([[500.0, 500.0]]).collect()),
    ];
    for (name, mut points) in chains {
        for _ in 0..2 {
            assert!(matches!(ConvexChain::new(&points), Err(Error::NotConvex { .. })), "{name}");
            points.reverse();
        }
    }
}

#[test]
fn a_lattice_chain_is_accepted_exactly_if_its_ring_is_convex() {
    let rng = &mut Rng::new(3);
    let mut accepted = 0;
    for _ in 0..100_000 {
        let mut points: Vec<_> =
            (0..rng.size(4..=6)).map(|_| Point::new(rng.integer(0..=3), rng.integer(0..=3))).collect();
        let result = ConvexChain::new(&points);
        points.dedup();
        // A ring is convex, and passed once, if in every direction it goes across once and back once.
        let edges: Vec<_> = (0..points.len()).map(|i| points[(i + 1) % points.len()] - points[i]).collect();
        let convex =
            (-3..=3).flat_map(|x| (0..=3).map(move |y| Point::new(x.into(), y.into()))).all(|normal| {
                let along = || points.iter().map(|&point| normal.dot(point));
                let width = along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min);
                edges.iter().map(|&edge| normal.dot(edge).abs()).sum::<f64>() == 2.0 * width
            });
        assert_eq!(result.is_ok(), convex, "{points:?}");
        accepted += u32::from(convex);
    }
    assert!(accepted > 5000);
}

#[test]
fn the_error_names_the_dent() {
    let error = ConvexChain::new([[0.0, 0.0], [4.0, 0.0], [3.0, 2.0], [4.0, 4.0], [0.0, 4.0]]).unwrap_err();
    assert_eq!(error.to_string(), "the chain is not convex at point 2");
}
