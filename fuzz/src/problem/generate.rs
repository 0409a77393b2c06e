//! Random problems, rich in ties, slivers and awkward coordinates.

use pc_testkit::convex::{ellipse, grid, oval, rectangle, regular, sliver};
use pc_testkit::transform::{moved, rescaled, stretched, turned};
use pc_testkit::{Point, Polygon, Ring, Rng, nonconvex, pairs};

use super::Problem;
use super::rectangles::Sides;

const ROTATIONS: [&str; 7] = [
    "none",
    "0,90",
    "-30..30",
    "-5..5,175..185",
    "45",
    "0,15,30,45,60,75,90,105,120",
    "100..100.000001,-170..-1",
];

pub(super) fn problem(rng: &mut Rng) -> Problem {
    let (shape, container) = if rng.chance(0.35) { convex_pair(rng) } else { (shape(rng), dented(rng)) };
    let [low, high] = container.bounds();
    let size = (high[0] - low[0]).max(high[1] - low[1]);
    let margin = match rng.below(10) {
        0 | 1 => size * rng.uniform(0.0, 0.2),
        // Just what a corridor on the integers can take, or all but.
        2 => rng.pick(&[0.25, 0.5, 1.0]) - rng.pick(&[0.0, 0.0, 1e-4, 1e-9, 1e-14]),
        3 => size * rng.power_of_ten(-18.0, -1.0),
        _ => 0.0,
    };
    let mut parts = vec![container];
    while rng.chance(0.1) {
        parts.push(beside(&parts[parts.len() - 1], rng));
    }
    // A small copy of the shape about the origin, where that is inside it.
    let mut holes = if rng.chance(0.15) { vec![rescaled(&shape, rng.uniform(0.1, 0.8))] } else { Vec::new() };
    holes.retain(|hole| pc_solver::Shape::with_holes(&shape, [hole]).is_ok());
    let obstacles =
        (0..rng.pick(&[0, 0, 0, 0, 0, 1, 1, 3])).map(|_| obstacle([low, high], size, rng)).collect();
    let problem = Problem {
        shape,
        holes,
        obstacles,
        parts: parts.iter().map(|part| part.rings().cloned().collect()).collect(),
        margin,
        rotate: if rng.chance(0.3) { rng.pick(&ROTATIONS) } else { "any" }.to_owned(),
        mirror: rng.chance(0.15),
        tolerance: rng.chance(0.2).then(|| rng.pick(&[0.0, 1e-12, 1e-9, 1e-3, 0.5, 10.0])),
        rectangle: Some(Sides::random(rng)),
        work_limit: rng.chance(0.1).then(|| rng.power_of_ten(-1.0, 6.0) as u64),
    };
    displaced(problem, size, rng)
}

/// A point or a path about the box, and its distance. Its ends may be drawn out by up to twelve orders of magnitude.
fn obstacle([low, high]: [Point; 2], size: f64, rng: &mut Rng) -> (Ring, f64) {
    let count = rng.size(1..=3);
    let mut point = |_| [0, 1].map(|axis| low[axis] + (high[axis] - low[axis]) * rng.integer(-2..=10) / 8.0);
    let mut path: Ring = (0..count).map(&mut point).collect();
    for [end, next] in [[0, 1], [count - 1, count.saturating_sub(2)]].into_iter().filter(|_| count > 1) {
        let stretch = if rng.chance(0.4) {
            rng.power_of_ten(0.0, 12.0) / (1.0 + size.recip() * distance(path[end], path[next]))
        } else {
            0.0
        };
        path[end] = [0, 1].map(|axis| path[end][axis] + stretch * (path[end][axis] - path[next][axis]));
    }
    let any = rng.power_of_ten(-12.0, 0.0);
    (path, size * rng.pick(&[0.0, 0.0, 0.01, 0.125, any, any]))
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The problem as it is, or turned, squeezed, far from the origin or near an end of the range of doubles.
fn displaced(mut problem: Problem, size: f64, rng: &mut Rng) -> Problem {
    if rng.chance(0.08) {
        // Where corridors lie side by side, the cell search takes time in proportion to their aspect.
        let is_convex = problem.trial().is_some_and(|trial| trial.region.as_convex().is_some());
        let factor = rng.power_of_ten(if is_convex { -7.0 } else { -3.0 }, 0.0);
        problem = problem.with_container(|ring| stretched(ring, [1.0, factor]));
        problem.scale_distances(factor);
    }
    if rng.chance(0.3) {
        let radians = if rng.chance(0.2) { rng.power_of_ten(-16.0, -3.0) } else { rng.angle() };
        problem = problem.with_container(|ring| turned(ring, radians));
    }
    if rng.chance(0.25) {
        let offset = [(); 2].map(|()| (size * rng.uniform(-1.0, 1.0) * rng.power_of_ten(1.0, 8.0)).round());
        problem = problem.with_container(|ring| moved(ring, offset));
    }
    if rng.chance(0.08) {
        let factor = rng.power_of_ten(-290.0, 290.0);
        problem = problem.with_container(|ring| rescaled(ring, factor));
        let shape_factor = factor * rng.power_of_ten(-5.0, 5.0);
        problem = problem.with_shape(|ring| rescaled(ring, shape_factor));
        problem.scale_distances(factor);
    }
    problem
}

fn convex_pair(rng: &mut Rng) -> (Ring, Polygon) {
    let mut pairs = pairs(rng.bits(), 3..=6, 3..=rng.pick(&[5, 8, 8, 40]));
    let pair = pairs.nth(rng.below(10)).expect("the pairs never end");
    (if rng.chance(0.2) { shape(rng) } else { pair.shape }, pair.container.into())
}

fn shape(rng: &mut Rng) -> Ring {
    let count = rng.size(3..=7);
    match rng.below(11) {
        10 => nonconvex::comb(rng, 2).outer,
        0..=2 => rectangle(rng.integer(1..=10), rng.integer(1..=3)),
        3 => regular(rng.pick(&[3, 4, 5, 6, 8, 24])),
        4 => grid(rng, count),
        5 => oval(rng, 3 * count),
        6 => {
            let aspect = rng.power_of_ten(1.0, 4.0);
            if rng.chance(0.5) { sliver(rng, count, aspect) } else { rectangle(aspect, 1.0) }
        }
        7 => nonconvex::star(rng, count).outer,
        _ => ellipse(rng, count),
    }
}

fn dented(rng: &mut Rng) -> Polygon {
    if rng.chance(0.3) {
        return tiles(rng);
    }
    let mut polygons = nonconvex::assorted(rng.bits());
    polygons.nth(rng.below(18)).expect("the polygons never end").1
}

/// A rectangle on the integers with square and triangular holes, which often touch it and each other.
fn tiles(rng: &mut Rng) -> Polygon {
    let (width, height) = (rng.integer(3..=8), rng.integer(3..=6));
    let mut polygon = Polygon::from(rectangle(width, height));
    for _ in 0..6 {
        let tile =
            if rng.chance(0.5) { rectangle(1.0, 1.0) } else { vec![[0.0, 0.0], [2.0, 1.0], [1.0, 2.0]] };
        polygon.holes.push(moved(&tile, [rng.integer(0..=6), rng.integer(0..=4)]));
        if pc_solver::Region::new(&polygon.outer, &polygon.holes).is_err() {
            polygon.holes.pop();
        }
    }
    polygon
}

/// A further part, to the right of `last`: its twin, or one of any size.
fn beside(last: &Polygon, rng: &mut Rng) -> Polygon {
    let factor = rng.power_of_ten(-3.0, 1.0);
    let part =
        if rng.chance(0.3) { last.clone() } else { convex_pair(rng).1.map(|ring| rescaled(ring, factor)) };
    let shift = (last.bounds()[1][0] - part.bounds()[0][0]).ceil() + 1.0;
    part.map(|ring| moved(ring, [shift, 0.0]))
}
