//! Lengths that differ by up to twelve orders of magnitude. An answer may be coarse there, and must still be true.

use std::f64::consts::SQRT_2;

use pc_solver::{
    Algorithm, Container, LargestRectangle, Obstacle, RectangleLimits, Rotation, Solver, Verdict,
};
use pc_testkit::convex::{rectangle, regular};
use pc_testkit::transform::{moved, rescaled};
use pc_testkit::{Polygon, Rng, exact, planted};

use crate::support::{assert_agree, cases, convex, plain, polygon, region, shape};

const ANY: RectangleLimits = RectangleLimits::new();
const ELL: &str = "0,0 20,0 20,9 9,9 9,20 0,20";
const U: &str = "0,0 3,0 3,3 2,3 2,1 1,1 1,3 0,3";

fn assert_holds(low: f64, truth: f64, high: f64, answer: impl std::fmt::Debug) {
    assert!(low <= truth * (1.0 + 1e-14) && truth * (1.0 - 1e-14) <= high, "{truth} is not in {answer:?}");
}

#[test]
fn a_bar_of_any_thinness_fits_an_arm_that_is_longer() {
    let (mut rng, ell) = (Rng::new(211), region(&polygon(&[ELL])));
    for _ in 0..cases(300) {
        let length = rng.uniform(1.0, 19.9);
        let bar = convex(&rectangle(length, length.min(8.0) * rng.power_of_ten(-12.0, 0.0)));
        let algorithm = rng.pick(&[Algorithm::Auto, Algorithm::RectangleSearch]);
        let verdict = Solver::new().algorithm(algorithm).fit(&bar, &ell).unwrap();
        assert_eq!(verdict.fits(), Some(true), "{algorithm}, {bar:?}: {verdict:?}");
    }
}

/// In a square, the best rectangle of one ratio or of one width lies along a side or along the diagonal.
#[test]
fn exact_limits_of_any_size_meet_their_closed_forms_in_a_square() {
    let mut rng = Rng::new(212);
    for index in 0..cases(400) {
        let (side, ratio) = (rng.power_of_ten(-3.0, 6.0), rng.power_of_ten(0.0, 12.0));
        let (part, exactly) = (side / ratio, |value: f64| value..=value);
        let at_ratio = (side * part).max(2.0 * side * side * ratio / (ratio + 1.0).powi(2));
        let (limits, area) = match index % 8 {
            0 => (ANY.ratio(exactly(ratio)), at_ratio),
            1 => (ANY.ratio(ratio..), at_ratio),
            2 => (ANY.width(exactly(part)), part * side.max(side * SQRT_2 - part)),
            3 => (ANY.length(..=part), part * part),
            4 => (ANY.length(exactly(part)).ratio(exactly(10.0)), part * part / 10.0),
            5 => (ANY.length(exactly(0.7 * side)).ratio(exactly(ratio)), 0.49 * side * part),
            6 => (ANY.width(exactly(part / 3.0)).ratio(..=3.0), part * part / 3.0),
            _ => (ANY.width(exactly(part)).length(exactly(side)).ratio(exactly(side / part)), side * part),
        };
        let square = convex(&rectangle(side, side));
        let best = Solver::new().rectangle(&square, &limits).unwrap();
        assert_holds(best.area(), area, best.upper_bound(), (side, limits, &best));
        assert!(
            best.is_optimal() && best.area() > area * (1.0 - 1e-5),
            "{area}, {side}, {limits:?}: {best:?}"
        );
        let room = Solver::new().rectangle(&square, &limits.area(0.99 * area)).unwrap();
        assert_eq!(room.fits(), Some(true), "{area}, {side}, {limits:?}: {room:?}");
    }
}

#[test]
fn a_planted_rectangle_of_any_ratio_is_never_ruled_out() {
    let (mut rng, solver) = (Rng::new(213), Solver::new().work_limit(3_000_000));
    for index in 0..cases(100) {
        let ratio = rng.power_of_ten(0.0, 12.0);
        let case = planted::tightly(&mut rng, &rectangle(1.0, ratio.recip()).into(), index % 2 == 1);
        let (length, width) = (case.scale, case.scale / ratio);
        let mut round = |value: f64| {
            let [down, up] =
                [(); 2].map(|()| if rng.chance(0.5) { 1.0 } else { rng.power_of_ten(0.0, 12.0) });
            if rng.chance(0.3) { 0.0..=f64::INFINITY } else { value / down..=value * up }
        };
        let (ratios, limits) = (round(ratio), ANY.length(round(length)).width(round(width)));
        let limits = limits.ratio(ratios.start().max(1.0)..=*ratios.end());
        let (solver, container) = (solver.clone().margin(case.margin), region(&case.container));
        let best = solver.rectangle(&container, &limits).unwrap();
        assert_holds(0.0, length * width, best.upper_bound(), (index, limits, &best));
        let is_inside = |copy| exact::keeps_margin(&case.container, &plain(copy), case.margin);
        assert!(
            best.is_tight() || best.copy().is_none_or(|copy| is_inside(copy.polygon())),
            "{index}: {best:?}"
        );
        let verdict = solver.fit(&convex(&rectangle(length, width)), &container).unwrap();
        assert_ne!(verdict.fits(), Some(false), "{index}: {verdict:?}");
    }
}

#[test]
fn what_cannot_be_resolved_is_refused_or_left_open_and_never_denied() {
    let strip = convex(&rectangle(1e15, 1.0));
    let is_denied = |best: LargestRectangle| best.upper_bound() == 0.0 || best.fits() == Some(false);
    for limits in [ANY, ANY.length(9.0..), ANY.width(0.5..), ANY.area(1.0)] {
        for margin in [0.0, 0.1] {
            let best = Solver::new().margin(margin).rectangle(&strip, &limits);
            assert!(!best.clone().is_ok_and(is_denied), "{limits:?}: {best:?}");
        }
    }
    let (square, solver) = (convex(&rectangle(0.1, 0.1)), Solver::new().margin(0.1));
    assert_ne!(solver.fit(&square, &strip).unwrap().fits(), Some(false));
    assert!(solver.largest(&square, &strip).unwrap().upper_bound() >= 8.0);
    for limits in [ANY.ratio(1e300..), ANY.width(..=1e-20)] {
        assert_eq!(Solver::new().rectangle(&square, &limits).unwrap_err().code(), "too-thin");
    }
}

#[test]
fn room_of_any_narrowness_has_a_true_bound() {
    let (mut rng, plot) = (Rng::new(214), convex(&rectangle(8.0, 8.0)));
    for index in 0..cases(120) {
        let margin = 4.0 - 4.0 * rng.power_of_ten(-12.0, 0.0);
        let (room, solver) = (8.0 - 2.0 * margin, Solver::new().margin(margin).rotation(Rotation::NONE));
        let (outline, side, algorithm) = match index % 4 {
            0 => (polygon(&[U]), 3.0, Algorithm::BoundarySearch),
            1 => (rectangle(1.0, 1.0).into(), 1.0, Algorithm::CellSearch),
            2 => (rectangle(1.0, 1.0).into(), 1.0, Algorithm::RectangleSearch),
            _ => (rectangle(1.0, 1.0).into(), 1.0, Algorithm::Auto),
        };
        let best = solver.clone().algorithm(algorithm).largest(&shape(&outline), &plot).unwrap();
        assert_holds(best.scale(), room / side, best.upper_bound(), (algorithm, &best));
        let half = shape(&outline.map(|ring| rescaled(ring, 0.5 * room / side)));
        assert_ne!(
            solver.clone().algorithm(algorithm).fit(&half, &plot).unwrap().fits(),
            Some(false),
            "{room}"
        );
        if let Ok(best) = solver.rectangle(&plot, &ANY) {
            assert_holds(best.area(), room * room, best.upper_bound(), &best);
        }
    }
}

#[test]
fn an_obstacle_of_any_length_blocks_as_its_near_part_does() {
    let mut rng = Rng::new(215);
    for index in 0..cases(90) {
        // Whole numbers, so that the long line is the short one exactly.
        let origin = rng.pick(&[[0.0, 0.0], [650_000.0, 6_840_000.0]]);
        let (through, along) =
            ([(); 2].map(|()| rng.integer(1..=9)), [rng.integer(1..=9), rng.integer(-9..=9)]);
        let distance = if rng.chance(0.4) { 0.0 } else { rng.power_of_ten(-12.0, 0.0) };
        let plot = |[back, ahead]: [f64; 2]| {
            let at = |steps: f64, aside: f64| {
                [
                    through[0] + steps * along[0] - aside * along[1],
                    through[1] + steps * along[1] + aside * along[0],
                ]
            };
            let corners = moved(&[at(-back, 0.0), at(ahead, 0.0), at(0.0, back.max(ahead))], origin);
            let obstacle = match index % 2 {
                0 => Obstacle::line(&corners[..2], distance),
                _ => Obstacle::polygon(convex(&corners), distance),
            };
            Container::new(convex(&moved(&rectangle(10.0, 10.0), origin)), [obstacle.unwrap()])
        };
        let outline: Polygon =
            [polygon(&[U]), regular(3).into(), rectangle(2.0, 1.0).into()][index / 2 % 3].clone();
        let plots = [[50.0; 2], [(); 2].map(|()| rng.power_of_ten(2.0, 14.0).round())].map(plot);
        let [short, long] =
            plots.each_ref().map(|plot| Solver::new().largest(&shape(&outline), plot).unwrap());
        assert!(long.is_optimal() && long.tolerance() < 2e-6 && long.scale() > 0.0, "{index}: {long:?}");
        assert_agree(&short, &long, 1.0, 0.0, &format!("{index}"));
        let [short, long] = plots.each_ref().map(|plot| Solver::new().rectangle(plot, &ANY).unwrap());
        assert!(long.is_optimal() && (long.area() / short.area() - 1.0).abs() < 2e-6, "{index}: {long:?}");
    }
}

#[test]
fn a_far_line_keeps_its_contacts_and_its_spare_to_the_last_digits() {
    let diagonal = Obstacle::line([[-3e12, -4e12], [3e12, 4e12]], 1.0).unwrap();
    let (plot, solver) =
        (Container::new(convex(&rectangle(10.0, 10.0)), [diagonal]), Solver::new().rotation(Rotation::NONE));
    // The corner (10 - s, s) is 1 from the line 4x = 3y where s = 5.
    let best = solver.largest(&convex(&rectangle(1.0, 1.0)), &plot).unwrap();
    assert!(
        (best.scale() - 5.0).abs() < 1e-5 && best.contacts().iter().any(|contact| contact.obstacle.is_some())
    );
    let Verdict::Fits(fit) = solver.roomiest(true).fit(&convex(&rectangle(4.0, 4.0)), &plot).unwrap() else {
        panic!()
    };
    let corner = fit.polygon()[3];
    let spare = fit.clearance().min((4.0 * corner.x - 3.0 * corner.y) / 5.0 - 1.0);
    assert!((fit.spare() - spare).abs() < 1e-13, "{spare}: {fit:?}");
}

#[test]
fn a_setback_of_any_depth_has_a_true_bracket() {
    let mut rng = Rng::new(216);
    for index in 0..cases(60) {
        let (depth, room) = (rng.power_of_ten(0.0, 12.0).round(), rng.integer(1..=4));
        let level = 10.0 + depth - (10.0 - room);
        let street = Obstacle::line([[-1e13, level], [1e13, level]], depth).unwrap();
        let plot = Container::new(convex(&rectangle(10.0, 10.0)), [street]);
        let algorithm =
            [Algorithm::CellSearch, Algorithm::BoundarySearch, Algorithm::RectangleSearch][index % 3];
        let solver = Solver::new().rotation(Rotation::NONE).algorithm(algorithm).work_limit(20_000_000);
        let side = if level < 10.0 { room.max(10.0 - level - depth) } else { room };
        let best = solver.largest(&convex(&rectangle(1.0, 1.0)), &plot).unwrap();
        assert_holds(best.scale(), side, best.upper_bound(), (depth, algorithm, &best));
    }
}
