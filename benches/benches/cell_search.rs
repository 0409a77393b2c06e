//! The cell search: many small containers, and a few large ones with and without their index.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use pc_solver::{ConvexPolygon, Region, Solver};
use pc_testkit::convex::rectangle;
use pc_testkit::nonconvex::{annulus, coastline, comb, parcel, plate};
use pc_testkit::{Polygon, Rng};

const PARCELS: u64 = 200;

fn house() -> ConvexPolygon {
    ConvexPolygon::new(rectangle(15.0, 8.0)).unwrap()
}

fn region(polygon: Polygon) -> Region {
    Region::new(polygon.outer, polygon.holes).unwrap()
}

fn parcels(criterion: &mut Criterion) {
    let (mut group, rng, house) = (criterion.benchmark_group("parcels"), &mut Rng::new(1), house());
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(PARCELS));
    let parcels: Vec<Region> = (0..PARCELS).map(|_| region(parcel(rng))).collect();
    for margin in [0.0, 3.0] {
        let (solver, id) = (Solver::new().margin(margin), |name| BenchmarkId::new(name, margin));
        group.bench_function(id("largest, margin"), |bencher| {
            bencher.iter(|| {
                parcels.iter().map(|land| solver.largest(&house, land).unwrap().scale()).sum::<f64>()
            });
        });
        group.bench_function(id("fit, margin"), |bencher| {
            bencher
                .iter(|| parcels.iter().filter_map(|land| solver.fit(&house, land).unwrap().fits()).count());
        });
    }
}

fn large(criterion: &mut Criterion) {
    let (mut group, rng, house) = (criterion.benchmark_group("large regions"), &mut Rng::new(2), house());
    group.sampling_mode(SamplingMode::Flat);
    let containers = [
        ("coastline of 100000", coastline(rng, 100_000)),
        ("100 holes", plate(rng, 100)),
        ("30 teeth", comb(rng, 30)),
        ("annulus of 100", annulus(100, 0.5)),
    ];
    for (name, polygon) in containers {
        let container = region(polygon);
        let prepare = || Solver::new().prepare(&container).unwrap();
        group.bench_function(BenchmarkId::new("index", name), |bencher| bencher.iter(prepare));
        let prepared = prepare();
        group.bench_function(BenchmarkId::new("search", name), |bencher| {
            bencher.iter(|| prepared.largest(&house).unwrap());
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2));
    targets = parcels, large
}
criterion_main!(benches);
