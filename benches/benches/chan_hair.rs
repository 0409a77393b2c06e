//! Chan and Hair's algorithm: each contact case, the whole, and the list of 4-contact placements.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use itertools::iproduct;
use pc_benches::families::{Family, Pair};
use pc_solver::chan_hair::{self, Case, Strategy};
use pc_solver::{Algorithm, Solver};

fn paper() -> Solver {
    Solver::new().algorithm(Algorithm::ChanHair)
}

fn cases(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("contact case, k = 4, n = 1000");
    group.sampling_mode(SamplingMode::Flat);
    for family in Family::ALL {
        let (solver, Pair { shape, container }) = (paper(), family.pair(4, 1000).unwrap());
        for case in [Case::TwoContacts, Case::ThreeContacts, Case::FourContacts] {
            group.bench_function(BenchmarkId::new(format!("{case:?}"), family.name()), |bencher| {
                bencher.iter(|| chan_hair::best(&solver, case, &shape, &container).unwrap());
            });
        }
        group.bench_function(BenchmarkId::new("list", family.name()), |bencher| {
            bencher.iter(|| solver.four_contacts(&shape, &container).unwrap());
        });
    }
}

fn whole(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("Chan-Hair, n = 10000");
    group.sampling_mode(SamplingMode::Flat);
    for (family, k) in iproduct!(Family::ALL, 3..=5) {
        let (solver, Pair { shape, container }) = (paper(), family.pair(k, 10_000).unwrap());
        group.bench_function(BenchmarkId::new(family.name(), k), |bencher| {
            bencher.iter(|| solver.largest(&shape, &container).unwrap());
        });
    }
}

/// With shortcuts, few inputs would reach the search at all.
fn strategies(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("no shortcuts, k = 3, n = 300");
    group.sampling_mode(SamplingMode::Flat);
    let Pair { shape, container } = Family::WorstCase.pair(3, 300).unwrap();
    for strategy in [Strategy::Sampling, Strategy::Randomized, Strategy::Parametric] {
        let solver = paper().shortcuts(false).strategy(strategy);
        group.bench_function(format!("{strategy:?}"), |bencher| {
            bencher.iter(|| solver.largest(&shape, &container).unwrap());
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2));
    targets = cases, whole, strategies
}
criterion_main!(benches);
