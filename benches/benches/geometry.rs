//! Hulls and validation, by the number of vertices.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use pc_geom::{ConvexPolygon, Region};
use pc_testkit::transform::turned;
use pc_testkit::{Polygon, Ring, Rng, convex, nonconvex};

const SIZES: [usize; 4] = [100, 1_000, 10_000, 100_000];

/// Makes an input of about so many vertices.
type Family<T> = (&'static str, fn(&mut Rng, usize) -> T);

/// Times `run` on each family at each size.
fn by_size<T, R>(criterion: &mut Criterion, name: &str, families: &[Family<T>], run: impl Fn(&T) -> R) {
    let mut group = criterion.benchmark_group(name);
    for (family, make) in families {
        for n in SIZES {
            let input = make(&mut Rng::new(1), n);
            group.throughput(Throughput::Elements(n as u64));
            group.bench_function(BenchmarkId::new(*family, n), |bencher| {
                bencher.iter(|| run(black_box(&input)));
            });
        }
    }
}

fn hull(criterion: &mut Criterion) {
    let families: [Family<Ring>; 2] =
        [("cloud", |rng, n| (0..n).map(|_| [rng.unit(), rng.unit()]).collect()), ("oval", convex::oval)];
    by_size(criterion, "hull", &families, |points| ConvexPolygon::hull(points).expect("there is an area"));
}

fn convex_validation(criterion: &mut Criterion) {
    by_size(criterion, "convex", &[("oval", convex::oval)], |ring| {
        ConvexPolygon::new(ring).expect("it is convex")
    });
}

fn region(polygon: &Polygon) -> Region {
    Region::new(&polygon.outer, &polygon.holes).expect("it is valid")
}

fn region_validation(criterion: &mut Criterion) {
    let families: [Family<Polygon>; 4] = [
        ("coastline", nonconvex::coastline),
        ("star", |rng, n| nonconvex::star(rng, n / 2)),
        // On its side, so that the sweep line meets every tooth at once.
        ("comb", |rng, n| nonconvex::comb(rng, n / 4).map(|ring| turned(ring, std::f64::consts::FRAC_PI_2))),
        ("plate", |rng, n| nonconvex::plate(rng, 2 * n / 9)),
    ];
    by_size(criterion, "region", &families, region);
}

/// Many different parcels, or the processor would learn the branches of one.
fn parcel_validation(criterion: &mut Criterion) {
    let rng = &mut Rng::new(1);
    let parcels: Vec<Polygon> = (0..4096).map(|_| nonconvex::parcel(rng)).collect();
    let mut parcels = parcels.iter().cycle();
    criterion.bench_function("parcel", |bencher| bencher.iter(|| parcels.next().map(region)));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for bench in [hull, convex_validation, region_validation, parcel_validation] {
        bench(&mut criterion);
    }
    criterion.final_summary();
}
