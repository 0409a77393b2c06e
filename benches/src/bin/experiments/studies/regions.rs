//! Containers with dents and holes.

use anyhow::{Result, ensure};
use itertools::Itertools;
use pc_solver::{ConvexPolygon, Largest, Point, Region, Solver};
use pc_testkit::convex::rectangle;
use pc_testkit::nonconvex::{coastline, comb, parcel, plate};
use pc_testkit::{Polygon, Rng};

use crate::baselines::grid::Grid;
use crate::chart::Chart;
use crate::solvers::bracket;
use crate::sweep::{Effort, Method, Reading, ladder, sweep};

const HOUSE: Point = Point::new(15.0, 8.0);

const GRIDS: [Grid; 2] = [Grid { centres: 64, angles: 90 }, Grid { centres: 16, angles: 18 }];

pub(super) fn growth(effort: Effort) -> Result<Vec<Chart>> {
    let chart = |name: &str, variable, make: fn(&mut Rng, usize) -> Polygon| {
        let check = |polygon: &Polygon| {
            let region = validate(polygon)?;
            Ok(Reading::counting(
                region.parts()[0].rings().iter().map(|ring| ring.points().len() as u64).sum(),
            ))
        };
        let methods = [
            Method::new("validation", "vertices", check),
            Method::new("validation and search", "steps", validate_and_solve),
        ];
        let series = sweep(
            effort.times(4.0),
            ladder(100..=100_000),
            |size| Ok(make(&mut Rng::new(1), size)),
            methods,
        )?;
        let title = format!("The largest 15x8 in a {name}");
        Ok(Chart::new(format!("regions-{name}"), title, series).against(variable))
    };
    [chart("coastline", "vertices", coastline), chart("plate", "holes", plate), chart("comb", "teeth", comb)]
        .into_iter()
        .collect()
}

pub(super) fn parcels(effort: Effort) -> Result<Vec<Chart>> {
    let house = house()?;
    let solve_all = |parcels: &[Region]| -> Result<Vec<Largest>> {
        Ok(parcels.iter().map(|parcel| Solver::new().largest(&house, parcel)).try_collect()?)
    };
    // The two questions must agree on how many parcels take the house.
    let largest = |parcels: &Vec<Region>| {
        let copies = solve_all(parcels)?;
        ensure!(copies.iter().all(Largest::is_optimal), "a parcel is not proved");
        let steps = copies.iter().map(|copy| copy.stats().count("steps")).sum();
        let reaching =
            |scale: fn(&Largest) -> f64| copies.iter().filter(|copy| scale(copy) >= 1.0).count() as f64;
        Ok(Reading::counting(steps).between(reaching(Largest::scale), reaching(Largest::upper_bound)))
    };
    let fit = |parcels: &Vec<Region>| {
        let verdicts: Vec<_> =
            parcels.iter().map(|parcel| Solver::new().fit(&house, parcel)).try_collect()?;
        let steps = verdicts.iter().map(|verdict| verdict.stats().count("steps")).sum();
        let fitting = verdicts.iter().filter(|verdict| verdict.fits() == Some(true)).count();
        Ok(Reading::counting(steps).answering(fitting as f64, 0.0))
    };
    let by_grid = |grid: Grid| {
        Method::new(grid_name(grid), "poses", move |parcels: &Vec<Region>| {
            Ok(Reading::counting(
                grid.poses() * std::hint::black_box(grid_scales(grid, parcels)).len() as u64,
            ))
        })
    };
    let own = [Method::new("largest", "steps", largest), Method::new("fit", "steps", fit)];
    let count = effort.greatest_size / 1000;
    let methods = GRIDS.map(by_grid).into_iter().chain(own);
    let series = sweep(effort.times(4.0), ladder(count / 10..=count), parcel_regions, methods)?;

    let parcels = parcel_regions(count)?;
    let copies = solve_all(&parcels)?;
    let findings: Vec<_> = GRIDS.into_iter().map(|grid| shortfall(grid, &parcels, &copies)).try_collect()?;
    let chart = Chart::new("parcels", "A 15x8 house in generated parcels", series).against("parcels");
    Ok(vec![chart.with_speedups().noting(findings)])
}

/// Says how far the grid falls short, and fails if it beats a bound.
fn shortfall(grid: Grid, parcels: &[Region], copies: &[Largest]) -> Result<String> {
    let scales = grid_scales(grid, parcels);
    let both = || scales.iter().copied().zip(copies);
    ensure!(both().all(|(scale, copy)| scale <= copy.upper_bound() * (1.0 + 1e-9)), "the grid beats a bound");
    let losses = both()
        .map(|(scale, copy)| 100.0 * (1.0 - scale / copy.scale()))
        .sorted_by(f64::total_cmp)
        .collect_vec();
    let (name, median, worst) = (grid_name(grid), losses[losses.len() / 2], losses[losses.len() - 1]);
    let fitting = both().filter(|(_, copy)| copy.scale() >= 1.0).count();
    let missed = both().filter(|&(scale, copy)| scale < 1.0 && copy.scale() >= 1.0).count();
    Ok(format!(
        "The {name} falls short by {median:.1}% in the median and {worst:.1}% at worst, \
         and says no to {missed} of the {fitting} parcels that fit."
    ))
}

fn grid_scales(grid: Grid, parcels: &[Region]) -> Vec<f64> {
    parcels.iter().map(|parcel| grid.largest_scale(HOUSE, parcel.parts()[0].outer().points())).collect()
}

fn grid_name(Grid { centres, angles }: Grid) -> String {
    format!("{centres} x {centres} x {angles} grid")
}

pub(super) fn house() -> Result<ConvexPolygon> {
    Ok(ConvexPolygon::new(rectangle(HOUSE.x, HOUSE.y))?)
}

pub(super) fn parcel_regions(count: usize) -> Result<Vec<Region>> {
    let mut rng = Rng::new(1);
    (0..count).map(|_| validate(&parcel(&mut rng))).collect()
}

pub(super) fn validate_and_solve(polygon: &Polygon) -> Result<Reading> {
    bracket(&Solver::new().largest(&house()?, &validate(polygon)?)?)
}

fn validate(polygon: &Polygon) -> Result<Region> {
    Ok(Region::new(&polygon.outer, &polygon.holes)?)
}
