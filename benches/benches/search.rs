//! The best pair by each search, and by the scan that they replace.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use pc_benches::stabbing::{Prepared, half_planes};
use pc_search::{Batch, Counts, Method, Regions, Search, Shortcuts};
use pc_testkit::Rng;
use pc_testkit::ellipses::{Family, Stabbing};

/// A scan of 100,000 by 100,000 takes seconds. Its time goes with the square of the size.
const LARGEST_SCAN: usize = 10_000;

fn compare(criterion: &mut Criterion, name: &str, problem: impl Fn(usize, &mut Rng) -> Stabbing) {
    let mut group = criterion.benchmark_group(format!("best pair, {name}"));
    group.sampling_mode(SamplingMode::Flat);
    let mut unfiltered = Shortcuts::default();
    unfiltered.filter = false;
    let searches = [
        ("sampling", Method::Sampling, Shortcuts::default()),
        ("sampling, no filter", Method::Sampling, unfiltered),
        ("Chan", Method::Randomized, Shortcuts::default()),
        ("Megiddo", Method::Parametric, Shortcuts::default()),
    ];
    for size in [1000, 10_000, 100_000] {
        let prepared = Prepared::new(problem(size, &mut Rng::new(1)));
        for (name, method, shortcuts) in searches {
            // A new seed each time, so that the mean is the expected cost.
            let (batch, mut seeds) = (prepared.batch().with_shortcuts(shortcuts), 0..);
            group.bench_function(BenchmarkId::new(name, size), |bencher| {
                bencher.iter(|| Search::new().method(method).seed(seeds.next().unwrap()).best_pair(&batch));
            });
        }
        if size <= LARGEST_SCAN {
            let batch = prepared.batch();
            group.bench_function(BenchmarkId::new("scan", size), |bencher| {
                bencher.iter(|| batch.scan(0.0, &mut Counts::default()));
            });
        }
    }
}

fn large(criterion: &mut Criterion) {
    compare(criterion, "random", |size, rng| Stabbing::complete(Family::Random, size, rng));
    compare(criterion, "tied", |size, rng| Stabbing::complete(Family::Regular, size, rng));
    compare(criterion, "clipped", |size, rng| Stabbing::clipped(Family::Random, size, rng));
}

/// All that the solver does for each of its many small problems: list the regions, make a batch, search it.
fn small(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("best pair, from half-planes");
    for size in [2, 8, 32, 128] {
        let prepared = Prepared::new(Stabbing::clipped(Family::Random, size, &mut Rng::new(2)));
        let polygons: Vec<_> = prepared.problem.polygons.iter().map(|sides| half_planes(sides)).collect();
        let mut regions = Regions::new();
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
            bencher.iter(|| {
                regions.clear();
                for (&ellipse, polygon) in prepared.regions.ellipses().iter().zip(&polygons) {
                    regions.push_within(ellipse, &prepared.chain, polygon).unwrap();
                }
                Search::new().best_pair(&Batch::new(&regions, prepared.chain.points()).unwrap())
            });
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    targets = small, large
}
criterion_main!(benches);
