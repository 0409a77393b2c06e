//! Rotation sets, the mirror, the margin, the tolerance and the profile.

use pc_solver::{Algorithm, Prepared, Rotation, Solver};
use pc_testkit::convex::{oval, rectangle, regular};
use pc_testkit::transform::{mirrored, moved};
use pc_testkit::{Pair, Polygon, Rng, nonconvex, oracle, pairs};

use crate::support::{assert_agree, assert_brackets, cases, convex, proved, proved_in, region, ring};

const ENGINES: [Algorithm; 2] = [Algorithm::AngleSearch, Algorithm::CellSearch];

fn turning(set: &str) -> Solver {
    Solver::new().rotation(set.parse().unwrap())
}

#[test]
fn sets_of_turns_wrap_and_merge() {
    let set: Rotation = "350..370, 90, 170..190".parse().unwrap();
    for (degrees, allowed) in [
        (0.0, true),
        (-10.0, true),
        (10.001, false),
        (90.0, true),
        (91.0, false),
        (180.0, true),
        (-170.0, true),
    ] {
        assert_eq!(set.allows(degrees), allowed, "{degrees}");
    }
    assert_eq!("0..200,100..360".parse(), Ok(Rotation::ANY));
    assert_eq!(" None ".parse(), Rotation::angles([720.0]));
    assert!("180..190".parse::<Rotation>().unwrap().allows(180.0));
}

#[test]
fn a_wedge_gives_the_exact_optimum_within_it() {
    let mut rng = Rng::new(21);
    for Pair { name, shape, container, .. } in pairs(21, 3..=4, 3..=7).take(cases(120)) {
        let low = rng.integer(-12..=12) * 15.0;
        let high = low + rng.integer(0..=16) * 15.0;
        let [from, to] =
            [low, high].map(|degrees| pc_solver::Angle::from_degrees(degrees).direction().into());
        let truth = oracle::optimum_between(&shape, &container, from, to);
        for engine in ENGINES {
            let (name, set) =
                (format!("{name}, {engine}, {low}..{high}"), Rotation::ranges([low..=high]).unwrap());
            let best = proved_in(&Solver::new().algorithm(engine).rotation(set), &shape, &container, &name);
            assert!(truth.is_within(best.scale(), best.upper_bound()), "{name}: {best:?}");
            let turn = best.placement().unwrap().angle().degrees();
            assert!((turn - low + 1e-9).rem_euclid(360.0) <= high - low + 2e-9, "{name}: turned by {turn}");
        }
    }
}

#[test]
fn the_end_of_a_range_is_reported_as_it_was_given() {
    for engine in ENGINES {
        let best = proved_in(
            &turning("-5..5,175..215").algorithm(engine),
            &rectangle(4.0, 1.0),
            &rectangle(2.0, 8.0),
            "4x1",
        );
        let (sin, cos) = 35_f64.to_radians().sin_cos();
        assert_brackets(&best, 2.0 / (4.0 * cos + sin), engine.name());
        assert_eq!(best.placement().unwrap().angle().degrees(), -145.0, "{engine}");
    }
}

#[test]
fn the_mirror_gives_the_better_of_two_shapes_and_comes_before_the_turn() {
    for Pair { name, shape, container, .. } in pairs(22, 3..=8, 3..=20).take(cases(100)) {
        let [plain, flipped] =
            [&shape, &mirrored(&shape)].map(|shape| proved_in(&Solver::new(), shape, &container, &name));
        let both = proved_in(&Solver::new().mirror(true), &shape, &container, &name);
        assert_agree(
            if flipped.scale() > plain.scale() { &flipped } else { &plain },
            &both,
            1.0,
            1e-15,
            &name,
        );
    }
    let best =
        proved_in(&turning("90").mirror(true), &ring("0,0 4,0 0,3"), &ring("0,0 0,-4 -3,0"), "flipped");
    assert_eq!((best.scale(), best.placement().unwrap().is_mirrored()), (1.0, true));
}

#[test]
fn a_margin_is_a_smaller_container() {
    // The inradius of this triangle is 1, so a margin shrinks it about its incentre.
    let (triangle, shape) = (ring("0,0 4,0 0,3"), oval(&mut Rng::new(23), 5));
    let whole = proved_in(&Solver::new(), &shape, &triangle, "no margin");
    for (engine, margin) in itertools::iproduct!(ENGINES, [1e-300, 1e-15, 0.25, 0.5, 1.0 - 2_f64.powi(-20)]) {
        let name = format!("{engine}, {margin}");
        let best = proved(&Solver::new().algorithm(engine), &shape, &triangle.clone().into(), margin, &name);
        assert_agree(&whole, &best, 1.0 - margin, 1e-15, &name);
    }
    assert_eq!(
        proved(&Solver::new(), &rectangle(2.0, 1.0), &rectangle(10.0, 6.0).into(), 1.0, "exact").scale(),
        4.0
    );
}

#[test]
fn the_engines_agree_under_a_margin() {
    let mut rng = Rng::new(24);
    for Pair { name, shape, container, .. } in pairs(24, 3..=6, 3..=30).take(cases(100)) {
        let polygon = convex(&container);
        let margin = rng.unit()
            * polygon.ring().sides().map(|side| side.distance(polygon.centroid())).fold(f64::MAX, f64::min);
        let [a, b] = ENGINES.map(|engine| {
            proved(&Solver::new().algorithm(engine), &shape, &container.clone().into(), margin, &name)
        });
        assert!(a.scale() > 0.0, "{name}");
        assert_agree(&a, &b, 1.0, 0.0, &name);
    }
}

#[test]
fn a_margin_that_leaves_no_room_gives_zero() {
    let far = moved(&rectangle(10.0, 6.0), [6e5, 7e6]);
    for (engine, margin) in itertools::iproduct!(ENGINES, [3.0, 3.5, 1e308]) {
        for container in [rectangle(10.0, 6.0), far.clone()] {
            let best = proved(
                &Solver::new().algorithm(engine),
                &rectangle(2.0, 1.0),
                &container.into(),
                margin,
                engine.name(),
            );
            assert_eq!(
                (best.scale(), best.upper_bound(), best.placement()),
                (0.0, 0.0, None),
                "{engine}, {margin}"
            );
        }
    }
}

#[test]
fn a_looser_tolerance_takes_less_work() {
    let solve = |tolerance| {
        proved_in(&Solver::new().tolerance(tolerance), &rectangle(2.0, 1.0), &regular(1001), "tolerance")
    };
    let (loose, strict) = (solve(1e-3), solve(0.0));
    assert_eq!(loose.tolerance(), 1e-3);
    assert!(strict.tolerance() < 1e-13);
    assert!(10 * loose.stats().count("probes") < strict.stats().count("probes"));
    assert_agree(&loose, &strict, 1.0, 0.0, "tolerance");
}

#[test]
fn the_profile_is_the_closed_form_at_each_allowed_multiple() {
    let (shape, container) = (convex(&rectangle(2.0, 1.0)), convex(&rectangle(4.0, 3.0)));
    let angles = |set, step| -> Vec<f64> {
        turning(set)
            .profile(&shape, &container, step)
            .unwrap()
            .iter()
            .map(|at| at.angle().degrees())
            .collect()
    };
    assert_eq!(angles("-40..90", 30.0), [-30.0, 0.0, 30.0, 60.0, 90.0]);
    assert_eq!(angles("0..0.3", 0.1), [0.0, 0.1, 0.2, 0.3]);
    let profile = Solver::new().mirror(true).profile(&shape, &container, 1.0).unwrap();
    assert_eq!(profile.iter().position(|at| at.is_mirrored()), Some(360));
    for at in profile {
        let (sin, cos) = at.angle().radians().sin_cos();
        let truth = (4.0 / (2.0 * cos.abs() + sin.abs())).min(3.0 / (2.0 * sin.abs() + cos.abs()));
        approx::assert_relative_eq!(at.scale(), truth, max_relative = 1e-13);
    }
}

#[test]
fn a_prepared_container_gives_the_same_answers() {
    fn shared(prepared: Prepared) -> impl Send + Sync + 'static + std::ops::Deref<Target = Prepared> {
        Box::new(prepared)
    }
    let mut rng = Rng::new(25);
    let solver = Solver::new().margin(0.05).mirror(true);
    for container in
        [Polygon::from(oval(&mut rng, 30)), nonconvex::parcel(&mut rng), nonconvex::plate(&mut rng, 5)]
    {
        let prepared = shared(solver.prepare(&region(&container)).unwrap());
        for shape in [convex(&rectangle(0.5, 0.2)), convex(&oval(&mut rng, 5))] {
            assert_eq!(prepared.largest(&shape), solver.largest(&shape, &region(&container)));
            assert_eq!(prepared.fit(&shape), solver.fit(&shape, &region(&container)));
        }
    }
}
