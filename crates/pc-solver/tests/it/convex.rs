//! The largest copy in a convex container.

use std::f64::consts::PI;

use pc_solver::{Algorithm, Rotation, Solver};
use pc_testkit::convex::{ellipse, oval, rectangle, regular};
use pc_testkit::transform::{mirrored, moved, quarter_turned, renumbered, rescaled, reversed, turned};
use pc_testkit::{Pair, Rng, exact, oracle, pairs};

use crate::support::{assert_agree, assert_brackets, cases, convex, plain, proved_in, ring};

#[test]
fn the_bracket_holds_the_exact_optimum() {
    for Pair { name, shape, container, .. } in pairs(1, 3..=5, 3..=8).take(cases(400)) {
        let best = proved_in(&Solver::new(), &shape, &container, &name);
        assert!(
            oracle::optimum(&shape, &container).is_within(best.scale(), best.upper_bound()),
            "{name}: {best:?}"
        );
        assert!(best.tolerance() < 1e-7, "{name}: {best:?}");
    }
}

#[test]
fn relabelling_either_polygon_changes_nothing() {
    for Pair { name, shape, container, .. } in pairs(2, 3..=12, 3..=40).take(cases(200)) {
        let best = proved_in(&Solver::new(), &shape, &container, &name);
        let changes = [
            |ring: &[[f64; 2]]| reversed(ring),
            |ring: &_| renumbered(ring, 2),
            |ring: &_| quarter_turned(ring, 1),
        ];
        for change in changes {
            assert_agree(
                &best,
                &proved_in(&Solver::new(), &change(&shape), &container, &name),
                1.0,
                0.0,
                &name,
            );
            assert_agree(
                &best,
                &proved_in(&Solver::new(), &shape, &change(&container), &name),
                1.0,
                0.0,
                &name,
            );
        }
        assert_agree(
            &best,
            &proved_in(&Solver::new(), &mirrored(&shape), &mirrored(&container), &name),
            1.0,
            0.0,
            &name,
        );
    }
}

#[test]
fn moving_turning_and_rescaling_change_only_the_rounding() {
    let mut rng = Rng::new(3);
    for Pair { name, shape, container, .. } in pairs(3, 3..=12, 3..=40).take(cases(200)) {
        let best = proved_in(&Solver::new(), &shape, &container, &name);
        let (factor, radians, offset) =
            (10_f64.powf(rng.uniform(-90.0, 90.0)), rng.angle(), [rng.unit(), -rng.unit()]);
        let change =
            |ring: &[[f64; 2]]| exact::hull(&rescaled(&moved(&turned(ring, radians), offset), factor));
        let slack = 1e3 * best.tolerance();
        assert_agree(
            &best,
            &proved_in(&Solver::new(), &change(&shape), &container, &name),
            factor.recip(),
            slack,
            &name,
        );
        assert_agree(
            &best,
            &proved_in(&Solver::new(), &shape, &change(&container), &name),
            factor,
            slack,
            &name,
        );
    }
}

#[test]
fn regular_polygons_meet_their_closed_forms() {
    // A regular k-gon's vertices go on those of a regular mk-gon; a regular mk-gon's sides go on those of a k-gon.
    for (k, m) in [(3, 2), (3, 1000), (4, 250), (5, 7), (200, 3)] {
        let (few, many, name) = (regular(k), regular(k * m), format!("{k} and {m}"));
        let ratio = (PI / k as f64).cos() / (PI / (k * m) as f64).cos();
        approx::assert_relative_eq!(
            proved_in(&Solver::new(), &few, &many, &name).scale(),
            1.0,
            max_relative = 1e-12
        );
        approx::assert_relative_eq!(
            proved_in(&Solver::new(), &many, &few, &name).scale(),
            ratio,
            max_relative = 1e-12
        );
    }
}

#[test]
fn a_thin_bar_goes_across_a_square() {
    let best = proved_in(&Solver::new(), &rectangle(3.0, 1.0), &rectangle(1.0, 1.0), "3x1");
    assert_brackets(&best, 2_f64.sqrt() / 4.0, "3x1");
    approx::assert_relative_eq!(
        best.placement().unwrap().angle().degrees().abs(),
        45.0,
        max_relative = 1e-12
    );
}

#[test]
fn quarter_turns_are_exact_and_the_plainest_equal_copy_wins() {
    let heptagon = regular(7);
    for (shape, container, scale, degrees) in [
        (rectangle(3.0, 4.0), rectangle(4.0, 3.0), 1.0, 90.0),
        (rectangle(0.3, 0.4), rectangle(0.4, 0.3), 1.0, 90.0),
        (rectangle(1.0, 1.0), rectangle(3.0, 3.0), 3.0, 0.0),
        (rectangle(2.0, 1.0), rectangle(5.0, 3.0), 2.5, 0.0),
        (rectangle(3.0, 4.0), moved(&rectangle(4.0, 3.0), [5e6, 4e6]), 1.0, 90.0),
        (rectangle(1.0, 1.0), rectangle(1e12, 1.0), 1.0, 0.0),
        (rectangle(1e12, 1.0), rectangle(1.0, 1e12), 1.0, 90.0),
        (heptagon.clone(), heptagon.clone(), 1.0, 0.0),
        (heptagon.clone(), quarter_turned(&heptagon, 3), 1.0, -90.0),
        (ring("0,0 4,0 0,3"), ring("0,0 -4,0 0,-3"), 1.0, 180.0),
    ] {
        let name = format!("{shape:?} in {container:?}");
        let at = proved_in(&Solver::new().mirror(true), &shape, &container, &name).placement().unwrap();
        assert_eq!((at.scale(), at.angle().degrees(), at.is_mirrored()), (scale, degrees, false), "{name}");
    }
}

#[test]
fn the_polygon_follows_the_outline_as_it_was_given() {
    let outline = ring("0,0 0,1 0,1 1,1 2,1 2,0 0,0");
    let best = Solver::new().largest(&convex(&outline), &convex(&rectangle(4.0, 2.0))).unwrap();
    assert_eq!(plain(best.polygon()), ring("0,0 0,2 0,2 2,2 4,2 4,0"));
}

#[test]
fn a_lopsided_container_takes_few_probes_at_any_size() {
    for n in [10, 1_000, 100_000] {
        let container = oval(&mut Rng::new(4), n);
        let best = Solver::new().largest(&convex(&rectangle(2.0, 1.0)), &convex(&container)).unwrap();
        assert_eq!(best.algorithm(), Algorithm::AngleSearch);
        assert!(best.is_optimal() && best.stats().count("pivots") < 250, "{n}: {:?}", best.stats());
    }
}

#[test]
fn translation_alone_takes_linear_work() {
    let mut rng = Rng::new(5);
    for size in [100, 1_000, 10_000] {
        let (shape, container) = (convex(&ellipse(&mut rng, size)), convex(&oval(&mut rng, size)));
        let best = Solver::new().rotation(Rotation::NONE).largest(&shape, &container).unwrap();
        assert_eq!(best.stats().count("probes"), 1);
        assert!(
            best.is_optimal() && best.stats().count("steps") < 50 * size as u64,
            "{size}: {:?}",
            best.stats()
        );
    }
}

#[test]
fn a_search_that_is_cut_short_keeps_a_true_bracket() {
    for Pair { name, shape, container, .. } in pairs(6, 5..=9, 20..=60).take(cases(60)) {
        let whole = proved_in(&Solver::new(), &shape, &container, &name);
        for limit in [0, 1, 300, 1_000] {
            let cut = Solver::new().work_limit(limit).largest(&convex(&shape), &convex(&container)).unwrap();
            assert_agree(&whole, &cut, 1.0, 0.0, &name);
            assert!(cut.scale() > 0.0 && cut.upper_bound().is_finite(), "{name}: {cut:?}");
            assert!(
                cut.reason().is_none_or(|reason| reason == pc_solver::Reason::WorkLimit),
                "{name}: {cut:?}"
            );
        }
    }
}
