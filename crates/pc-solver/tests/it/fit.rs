//! Whether a shape fits at its own size.

use pc_solver::{Fit, Reason, Solver, Verdict};
use pc_testkit::convex::{ellipse, rectangle, regular};
use pc_testkit::transform::{moved, rescaled, stretched, turned};
use pc_testkit::{Polygon, Rng, exact, nonconvex, pairs};

use crate::support::{assert_is_placed, cases, convex, plain, proved, region, ring};

fn verdict(solver: &Solver, shape: &[[f64; 2]], container: &Polygon) -> Verdict {
    solver.fit(&convex(shape), &region(container)).unwrap()
}

fn fitting(solver: &Solver, shape: &[[f64; 2]], container: &Polygon, name: &str) -> Fit {
    let fit = match verdict(solver, shape, container) {
        Verdict::Fits(fit) => fit,
        other => panic!("{name}: {other:?}"),
    };
    assert_eq!(fit.placement().scale(), 1.0, "{name}");
    assert_is_placed(fit.polygon(), shape, fit.placement(), container, name);
    fit
}

/// Makes the shape a little smaller and a little larger than its largest copy.
fn assert_agrees_with_largest(shape: &[[f64; 2]], container: &Polygon, margin: f64, name: &str) {
    let best = proved(&Solver::new(), shape, container, margin, name);
    let (solver, step) = (Solver::new().margin(margin), 1e-8 + 20.0 * best.tolerance());
    if best.scale() == 0.0 {
        return assert_eq!(verdict(&solver, shape, container).fits(), Some(false), "{name}");
    }
    for smaller in [0.5, 1.0 - step] {
        let fit = fitting(&solver, &exact::hull(&rescaled(shape, best.scale() * smaller)), container, name);
        assert!(!fit.is_tight() && fit.clearance() >= margin, "{name}: {fit:?}");
        assert!(exact::keeps_margin(container, &plain(fit.polygon()), margin), "{name}: {fit:?}");
    }
    for larger in [1.0 + step, 3.0] {
        let refusal =
            verdict(&solver, &exact::hull(&rescaled(shape, best.upper_bound() * larger)), container);
        assert_eq!(refusal.fits(), Some(false), "{name}: {refusal:?}");
        let at_least = best.scale() / best.upper_bound() / larger * (1.0 - 1e-11);
        assert!((at_least..1.0).contains(&refusal.upper_bound().unwrap()), "{name}: {refusal:?}");
    }
}

#[test]
fn fit_agrees_with_largest_in_convex_containers() {
    for pair in pairs(31, 3..=8, 3..=30).take(cases(200)) {
        assert_agrees_with_largest(&pair.shape, &pair.container.into(), 0.0, &pair.name);
    }
}

#[test]
fn fit_agrees_with_largest_among_dents_and_holes() {
    let mut rng = Rng::new(32);
    for (index, (name, container)) in nonconvex::assorted(32).take(cases(54)).enumerate() {
        let margin = if index % 2 == 0 { 0.0 } else { 0.03 * region(&container).area().sqrt() };
        assert_agrees_with_largest(&ellipse(&mut rng, 3 + index % 4), &container, margin, &name);
    }
}

#[test]
fn the_threshold_is_a_billionth() {
    let ell = ring("0,0 2,0 2,1 1,1 1,2 0,2");
    for (side, expected) in [
        (1.0 + 1e-8, Some(false)),
        (1.0 + 5e-10, Some(true)),
        (1.0, Some(true)),
        (1.0 - 5e-10, Some(true)),
        (1.0 - 1e-8, None),
    ] {
        for container in [rectangle(side, 2.0), rectangle(1e12, side), rescaled(&ell, side)] {
            let tight = match verdict(&Solver::new(), &rectangle(1.0, 1.5), &container.clone().into()) {
                Verdict::Fits(fit) => Some(fit.is_tight()),
                Verdict::DoesNotFit(_) => None,
                Verdict::Undecided(doubt) => panic!("{container:?}: {doubt:?}"),
            };
            assert_eq!(tight, expected, "{container:?}");
        }
    }
}

#[test]
fn exact_ties_fit() {
    let corridor = ring("2,0 2,9 9,9 9,1 3,1 3,0 10,0 10,10 1,10 1,0");
    let on_the_map = |ring: &[[f64; 2]]| moved(&turned(ring, 0.7), [6.5e5, 6.8e6]);
    for (shape, container) in [
        (rectangle(10.0, 1.0), corridor.clone()),
        (rectangle(4.0, 1.0), turned(&corridor, 0.3)),
        (rectangle(4.0, 1.0), on_the_map(&corridor)),
        (rectangle(96.0, 48.0), rectangle(48.0, 96.0)),
        (rectangle(0.7, 0.1), on_the_map(&rectangle(0.7, 0.1))),
    ] {
        let name = format!("{shape:?} in {container:?}");
        let fit = fitting(&Solver::new(), &shape, &container.into(), &name);
        assert!(fit.is_tight() && fit.clearance() < 1e-8 && fit.contacts().len() >= 2, "{name}: {fit:?}");
    }
}

#[test]
fn a_tight_copy_at_the_end_of_a_strip_overhangs_no_more_than_anywhere() {
    let strip = turned(&rectangle(1e4, 1.0 - 5e-10), 0.5);
    let fit = fitting(&Solver::new(), &rectangle(1.0, 1.0), &strip.into(), "strip");
    for [x, y] in turned(&plain(fit.polygon()), -0.5) {
        assert!((-1e-9..1e4 + 1e-9).contains(&x) && (-1e-9..1.0 + 1e-9).contains(&y), "{x}, {y}");
    }
}

#[test]
fn the_clearance_is_to_the_real_boundary() {
    let pillar = Polygon { outer: rectangle(9.0, 4.0), holes: vec![ring("4,2 8,1 8,3")] };
    let level = Solver::new().rotation(pc_solver::Rotation::NONE).margin(0.25);
    let fit = fitting(&level, &rectangle(3.0, 1.0), &pillar, "pillar");
    let [low, high] = Polygon::from(plain(fit.polygon())).bounds();
    assert!(
        exact::keeps_margin(&pillar, &plain(fit.polygon()), fit.clearance() * (1.0 - 1e-12)),
        "{low:?} {high:?}"
    );
    assert!(
        !exact::keeps_margin(&pillar, &plain(fit.polygon()), fit.clearance() * (1.0 + 1e-12)),
        "{low:?} {high:?}"
    );
}

#[test]
fn at_the_work_limit_it_is_undecided_and_never_wrong() {
    let star = nonconvex::star(&mut Rng::new(33), 7);
    let best = proved(&Solver::new(), &rectangle(2.0, 1.0), &star, 0.0, "star");
    for factor in [0.9999, 1.0001] {
        let shape = rescaled(&rectangle(2.0, 1.0), best.scale() * factor);
        let answer = verdict(&Solver::new().work_limit(1), &shape, &star);
        assert!(
            matches!(&answer, Verdict::Undecided(doubt) if doubt.reason() == Reason::WorkLimit),
            "{answer:?}"
        );
        assert!(answer.upper_bound().unwrap() >= factor.recip());
    }
}

#[test]
fn a_search_cut_short_in_a_long_strip_says_no_false_yes() {
    let (shape, strip) = (stretched(&regular(7), [0.6, 0.606]), rectangle(1e15, 1.0).into());
    assert_ne!(verdict(&Solver::new().work_limit(0), &shape, &strip).fits(), Some(true));
}

#[test]
fn a_shape_too_large_for_any_scale_does_not_fit() {
    let verdict = verdict(&Solver::new(), &rectangle(1e300, 1e300), &rectangle(1e-300, 1e-300).into());
    assert_eq!(verdict.fits(), Some(false));
}
