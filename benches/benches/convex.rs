//! The angle search, certifying included: on polygons that are ready, and from raw points.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use pc_solver::{ConvexPolygon, Rotation, Solver};
use pc_testkit::convex::{ellipse, oval, rectangle, regular};
use pc_testkit::{Ring, Rng};

fn cases() -> Vec<(String, Ring, Ring)> {
    let smooth = |seed, n| oval(&mut Rng::new(seed), n);
    let lopsided = [10, 100, 1_000, 100_000]
        .map(|n| (format!("2x1 in a smooth {n}-gon"), rectangle(2.0, 1.0), smooth(1, n)));
    let others = [
        ("2x1 in a regular 1001-gon", rectangle(2.0, 1.0), regular(1_001)),
        ("triangle in a regular 100001-gon", ellipse(&mut Rng::new(3), 3), regular(100_001)),
        ("16-gon in a 1000-gon", smooth(2, 16), smooth(1, 1_000)),
        ("300-gon in a 300-gon", smooth(2, 300), smooth(1, 300)),
    ];
    lopsided
        .into_iter()
        .chain(others.map(|(name, shape, container)| (name.to_owned(), shape, container)))
        .collect()
}

fn convex(criterion: &mut Criterion) {
    let validated = |ring: &Ring| ConvexPolygon::new(black_box(ring)).expect("the families are convex");
    for (name, shape_points, container_points) in cases() {
        let (shape, container) = (validated(&shape_points), validated(&container_points));
        let mut group = criterion.benchmark_group(name);
        group.sample_size(20);
        group.bench_function("largest", |bencher| bencher.iter(|| Solver::new().largest(&shape, &container)));
        group.bench_function("largest, from raw points", |bencher| {
            bencher.iter(|| Solver::new().largest(&validated(&shape_points), &validated(&container_points)));
        });
        group.bench_function("translation only", |bencher| {
            bencher.iter(|| Solver::new().rotation(Rotation::NONE).largest(&shape, &container));
        });
    }
}

criterion_group!(benches, convex);
criterion_main!(benches);
