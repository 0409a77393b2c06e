//! The paper's combinatorial claims.

use anyhow::{Result, ensure};
use pc_benches::families::{Family, Pair};
use pc_solver::chan_hair::{self, Case};
use pc_solver::{PolygonError, Solver};
use pc_testkit::Rng;
use pc_testkit::convex::{ellipse, oval, rectangle, regular};

use crate::baselines::quadratic;
use crate::chart::{Chart, Series};
use crate::solvers::paper;
use crate::sweep::{Effort, Method, Reading, ladder, sweep};

/// The container of the curves against k has so many vertices. It is prime, so no regular shape shares a symmetry.
const SIDES: usize = 101;

/// A pair of each size.
type Maker = fn(usize) -> Result<Pair, PolygonError>;

pub(super) fn three_contacts(effort: Effort) -> Result<Vec<Chart>> {
    let placements = |pair: &Pair| {
        let found = quadratic::survey(pair.shape.vertices(), pair.container.vertices()).three_contacts;
        let m = (pair.container.vertices().len() as u64 - 2) / 3;
        ensure!(found >= m * (2 * m - 1), "{found} placements are fewer than the family is made to have");
        Ok(Reading::counting(found))
    };
    let regions = |pair: &Pair| {
        let best = chan_hair::best(&paper(false), Case::ThreeContacts, &pair.shape, &pair.container)?;
        Ok(Reading::counting(best.stats().count("regions") + best.stats().count("cuts")))
    };
    let cover = |pair: &Pair| {
        let list = paper(false).four_contacts(&pair.shape, &pair.container)?;
        Ok(Reading::counting(
            ["triples", "pieces", "joins"].map(|name| list.stats().count(name)).iter().sum(),
        ))
    };
    let of_triangle = [
        Method::new("triangle: 3-contact placements", "placements", placements),
        Method::new("triangle: Theorem 4's regions and cuts", "items", regions),
    ];
    let of_kite = [Method::new("kite: Theorem 9's cover, and its join", "items", cover)];
    let (effort, sizes) = (effort.times(2.5), || ladder(30..=10_000));
    let mut series = sweep(effort, sizes(), |n| Ok(Family::WorstCase.pair(3, n)?), of_triangle)?;
    series.extend(sweep(effort, sizes(), |n| Ok(Pair::sector(n)?), of_kite)?);
    Ok(vec![
        Chart::new("three-contacts", "What there is, and what is listed, in the worst case", series)
            .of_counts(),
    ])
}

pub(super) fn four_contacts(effort: Effort) -> Result<Vec<Chart>> {
    Ok(vec![against_n(effort)?, against_k(effort)?])
}

fn against_n(effort: Effort) -> Result<Chart> {
    let families: [(&str, Maker); 5] = [
        ("square in regular", |n| Family::Regular.pair(4, n)),
        ("square in circle", |n| Pair::new(regular(4), circle(n, 2))),
        ("2x1 in circle", |n| Pair::new(rectangle(2.0, 1.0), circle(n, 2))),
        ("2x1 in ellipse", |n| Pair::new(rectangle(2.0, 1.0), ellipse(&mut Rng::new(2), n))),
        ("kite in sector", Pair::sector),
    ];
    let series = count_each(effort, &families, &ladder(30..=30_000).collect::<Vec<_>>())?;
    let finding =
        format!("No count is above {:.3} n log₂² n.", greatest_share(&series, |n| n * n.log2().powi(2)));
    Ok(Chart::new("four-contacts-by-n", "4-contact placements: k = 4", series).of_counts().noting([finding]))
}

fn against_k(effort: Effort) -> Result<Chart> {
    let families: [(&str, Maker); 5] = [
        ("regular in regular", |k| Pair::new(regular(k), regular(SIDES))),
        ("circle in regular", |k| Pair::new(circle(k, 1), regular(SIDES))),
        ("circle in circle", |k| Pair::new(circle(k, 1), circle(SIDES, 2))),
        ("part of regular in regular", |k| Pair::new(regular(4 * k)[..k].to_vec(), regular(SIDES))),
        ("oval in oval", |k| Pair::new(oval(&mut Rng::new(1), k), oval(&mut Rng::new(2), SIDES))),
    ];
    let series = count_each(effort.times(2.0), &families, &[6, 8, 12, 16, 24, 32, 48])?;
    let most = greatest_share(&series, |k| SIDES as f64 * k * k.log2());
    let chart = Chart::new("four-contacts-by-k", format!("4-contact placements: n = {SIDES}"), series);
    Ok(chart.against("k").of_counts().noting([format!("No count is above {most:.2} n k log₂ k.")]))
}

/// The greatest ratio of a count to the `yardstick` of its size.
fn greatest_share(series: &[Series], yardstick: impl Fn(f64) -> f64) -> f64 {
    let samples = series.iter().flat_map(|series| &series.samples);
    samples.map(|sample| sample.count as f64 / yardstick(sample.size as f64)).fold(0.0, f64::max)
}

fn count_each(effort: Effort, families: &[(&str, Maker)], sizes: &[usize]) -> Result<Vec<Series>> {
    let mut series = Vec::new();
    for &(name, make) in families {
        let input = |size| {
            let pair = make(size)?;
            Ok((Solver::new().largest(&pair.shape, &pair.container)?.upper_bound(), pair))
        };
        series.extend(sweep(effort, sizes.iter().copied(), input, [Method::new(name, "placements", count)])?);
    }
    Ok(series)
}

fn count((bound, pair): &(f64, Pair)) -> Result<Reading> {
    let list = paper(true).four_contacts(&pair.shape, &pair.container)?;
    let greatest = list.placements().iter().map(|copy| copy.placement().scale()).fold(0.0, f64::max);
    ensure!(list.is_complete(), "the list was cut short");
    ensure!(greatest <= bound * (1.0 + 1e-7), "the scale {greatest} beats the bound {bound}");
    Ok(Reading::counting(list.placements().len() as u64))
}

/// Points of the unit circle, each somewhere in its own one of n equal arcs.
fn circle(n: usize, seed: u64) -> Vec<[f64; 2]> {
    let mut rng = Rng::new(seed);
    let angles =
        (0..n).map(|index| std::f64::consts::TAU * (index as f64 + rng.uniform(0.1, 0.9)) / n as f64);
    angles.map(|angle| [angle.cos(), angle.sin()]).collect()
}
