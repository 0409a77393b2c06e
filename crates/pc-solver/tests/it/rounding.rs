//! Inputs on which plain floating point goes wrong.

use pc_solver::{Error, Solver};
use pc_testkit::convex::{ellipse, grid, rectangle, sliver};
use pc_testkit::transform::{moved, rescaled, stretched, turned};
use pc_testkit::{Ring, Rng, exact, oracle};

use crate::support::{cases, convex, proved_in, ring};

const TRIANGLE: &str = "0,0 1,0 0,1";
const BRICK: &str = "0,0 2,0 2,1 0,1";

/// Checks the bracket against the exact optimum, and its width against `eps (16 M + 96 L) / W`.
fn assert_promise(shape: &Ring, container: &Ring) {
    let name = format!("{shape:?} in {container:?}");
    let best = proved_in(&Solver::new(), shape, container, &name);
    assert!(
        oracle::optimum(shape, container).is_within(best.scale(), best.upper_bound()),
        "{name}: {best:?}"
    );
    let gap = 1e-12 + resolution(container);
    assert!(
        best.upper_bound() - best.scale() <= gap * best.upper_bound(),
        "{name}: wider than {gap}: {best:?}"
    );
    assert!(best.tolerance() <= 4.0 * gap, "{name}: {best:?}");
}

fn resolution(container: &Ring) -> f64 {
    let greatest = |values: &mut dyn Iterator<Item = f64>| values.fold(0.0, f64::max);
    let magnitude = greatest(&mut container.iter().flatten().map(|value| value.abs()));
    let pairs = || itertools::iproduct!(container, container);
    let diameter = greatest(&mut pairs().map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1])));
    let depth = |(a, b): (&[f64; 2], &[f64; 2])| {
        let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
        greatest(
            &mut container
                .iter()
                .map(|p| dx / dx.hypot(dy) * (p[1] - a[1]) - dy / dx.hypot(dy) * (p[0] - a[0])),
        )
    };
    let width =
        container.iter().zip(container.iter().cycle().skip(1)).map(depth).fold(f64::INFINITY, f64::min);
    f64::EPSILON * (16.0 * magnitude + 96.0 * diameter) / width
}

#[test]
fn short_edges_and_nearly_parallel_ones() {
    for (shape, container) in [
        (BRICK, "0,0 2,2 1,2 0,1e-16"),
        (TRIANGLE, "-3,0 -1,-1 1e-16,-1e-16 2e-16,0"),
        (BRICK, "0,-1 1,-1 1e-16,0 0,1e-16"),
        (BRICK, "-1,-1 2,2 0.9,1 0.7,0.8 0.1,0.2"),
        (TRIANGLE, "0.3,0.4 0.9,0.7 1.3,0.9 2,2 0,1"),
        (TRIANGLE, "0,0 1000,3000 0,1"),
        (BRICK, "5e-324,0 8,0 8,8 0,5e-324"),
        ("0,0 1,1 0.1,0.10000000000000002", "0,0 9,1 7,6 1,4"),
    ] {
        assert_promise(&exact::hull(&ring(shape)), &exact::hull(&ring(container)));
    }
}

#[test]
fn sizes_near_the_ends_of_the_range() {
    let plot = ring("0,0 9,1 7,6 1,4");
    for (shape_size, container_size) in
        [(1.0, 1e110), (1.0, 1e-110), (1e-300, 1e-300), (1e300, 1e300), (1e150, 1e-150)]
    {
        assert_promise(&rescaled(&ring(BRICK), shape_size), &rescaled(&plot, container_size));
    }
}

#[test]
fn slivers_far_coordinates_and_ulp_edges() {
    let mut rng = Rng::new(11);
    for index in 0..cases(240) {
        let (k, n, aspect) = (rng.size(3..=5), rng.size(3..=7), 10_f64.powf(rng.uniform(2.0, 11.0)));
        let shape = if rng.chance(0.5) { sliver(&mut rng, k, aspect) } else { ellipse(&mut rng, k) };
        let container = match index % 4 {
            0 => sliver(&mut rng, n, aspect),
            1 => stretched(&ellipse(&mut rng, n), [1.0, aspect.recip()]),
            2 => moved(&ellipse(&mut rng, n), [aspect, -0.3 * aspect]),
            _ => with_points_on_sides(&turned(&grid(&mut rng, n.min(4)), rng.angle()), &mut rng),
        };
        assert_promise(&shape, &exact::hull(&container));
    }
}

/// The ring, and a rounded point on each side: some in the middle, and some within ulps of an end.
fn with_points_on_sides(ring: &Ring, rng: &mut Rng) -> Ring {
    let between = |(a, b): (&[f64; 2], &[f64; 2])| {
        let along = if rng.chance(0.5) { rng.unit() } else { 3e-16 };
        [0, 1].map(|axis| a[axis] + along * (b[axis] - a[axis]))
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).map(between).chain(ring.iter().copied()).collect()
}

#[test]
fn what_doubles_cannot_hold_is_an_error() {
    let largest = |shape: &Ring, container: &Ring| Solver::new().largest(&convex(shape), &convex(container));
    let hair = ring("0,0 1,1 0.1,0.10000000000000002");
    assert_eq!(largest(&ring(BRICK), &hair), Err(Error::ContainerTooThin));
    assert_eq!(largest(&ring(BRICK), &rectangle(1.0, 1e-200)), Err(Error::ContainerTooThin));
    assert_eq!(largest(&rectangle(1e-200, 1e-200), &rectangle(1e200, 1e200)), Err(Error::OutOfRange));
    assert_eq!(largest(&rectangle(1e200, 1e200), &rectangle(1e-200, 1e-200)), Err(Error::OutOfRange));
}
