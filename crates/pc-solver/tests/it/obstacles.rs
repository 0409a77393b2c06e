//! Obstacles, in each of the three engines that take them, and where a fitting copy goes.

use std::f64::consts::SQRT_2;

use pc_solver::{
    Algorithm, Container, Error, Feature, Obstacle, Reason, RectangleLimits, Rotation, Solver, Verdict,
};
use pc_testkit::convex::{rectangle, regular};
use pc_testkit::transform::{moved, turned};
use pc_testkit::{Polygon, Rng, exact, nonconvex, planted};

use crate::support::{assert_agree, cases, convex, plain, polygon, region, ring, shape};

const ENGINES: [Algorithm; 3] =
    [Algorithm::CellSearch, Algorithm::BoundarySearch, Algorithm::RectangleSearch];

fn line(text: &str, distance: f64) -> Obstacle {
    Obstacle::line(ring(text), distance).unwrap()
}

fn solid(rings: &[&str], distance: f64) -> Obstacle {
    Obstacle::polygon(region(&polygon(rings)), distance).unwrap()
}

fn lot(obstacles: &[Obstacle]) -> Container {
    Container::new(convex(&rectangle(100.0, 40.0)), obstacles.to_vec())
}

#[test]
fn closed_forms_hold_in_every_engine() {
    let everywhere = "-9,-9 109,-9 109,50 -9,50";
    for (obstacles, margin, side) in [
        (vec![line("30,20", 5.0), line("70,20", 5.0)], 0.0, 30.0),
        (vec![line("30,20", 0.0), line("65,20", 0.0)], 0.0, 35.0),
        (vec![line("-50,0 150,0", 6.0)], 1.5, 32.5),
        (vec![line("-1e6,10 1e6,10", 0.0)], 0.0, 30.0),
        (vec![line("0,0 100,0 100,40 0,40 0,0", 4.0)], 0.0, 32.0),
        (vec![solid(&["-9,42 109,42 109,50 -9,50"], 5.0)], 0.0, 37.0),
        // Where these two overlap, a count of crossings would find room.
        (vec![solid(&["-9,-9 70,-9 70,50 -9,50"], 0.0), solid(&["10,-9 80,-9 80,50 10,50"], 1.0)], 0.0, 19.0),
        (vec![solid(&[everywhere, "10,10 30,10 30,30 10,30"], 2.0)], 0.0, 16.0),
        // The distance is round at a corner.
        (
            vec![
                solid(&["30,-9 109,-9 109,50 30,50"], 0.0),
                solid(&["20,20 50,20 50,50 20,50"], 0.0),
                line("0,35 20,35", 20.0),
                line("25,-5 25,45", 0.0),
            ],
            0.0,
            15.0,
        ),
        (vec![solid(&["40,-9 109,-9 109,50 40,50"], 0.0), line("40,40", 10.0)], 0.0, 40.0 - 5.0 * SQRT_2),
        (vec![solid(&[everywhere], 0.0)], 0.0, 0.0),
        (vec![solid(&["0,0 100,0 100,40 0,40"], 0.0)], 0.0, 0.0),
        (vec![line("50,500", 600.0)], 0.0, 0.0),
    ] {
        for algorithm in ENGINES {
            let solver = Solver::new()
                .rotation(Rotation::NONE)
                .margin(margin)
                .algorithm(algorithm)
                .work_limit(20_000_000);
            let best = solver.largest(&convex(&rectangle(1.0, 1.0)), &lot(&obstacles)).unwrap();
            let is_right = best.is_optimal()
                && best.scale() <= side * (1.0 + 1e-15)
                && side <= best.upper_bound() * (1.0 + 1e-15);
            assert!(is_right && best.upper_bound() <= side * 1.00001, "{algorithm}, {obstacles:?}: {best:?}");
            let fits =
                |side: f64| solver.fit(&convex(&rectangle(side, side)), &lot(&obstacles)).unwrap().fits();
            assert_eq!(
                (fits(side * 0.99 + 1e-3), fits(side * 1.01 + 1e-3)),
                (Some(side > 0.0), Some(false)),
                "{algorithm}, {obstacles:?}"
            );
        }
    }
}

#[test]
fn a_rotated_lot_that_is_used_up_exactly_takes_little_work() {
    let outline = turned(&ring("0,0 30,0 30,9 12,11 0,20"), 0.4);
    let strip = turned(&rectangle(100.0, 7.5), 0.4);
    let building = Container::new(
        region(&outline.clone().into()),
        [Obstacle::polygon(region(&outline.into()), 0.0).unwrap()],
    );
    let street =
        Container::new(convex(&strip), [Obstacle::line(turned(&ring("-20,0 120,0"), 0.4), 6.0).unwrap()]);
    for (container, margin) in [(building, 0.0), (street, 1.5)] {
        let best = Solver::new()
            .margin(margin)
            .work_limit(10_000_000)
            .largest(&convex(&regular(3)), &container)
            .unwrap();
        assert_eq!((best.upper_bound(), best.reason()), (0.0, None));
    }
}

#[test]
fn a_side_that_runs_through_blocked_ground_does_not_hide_that_there_is_no_room() {
    let cover = solid(&["-5,-5 25,-6 26,25 -6,26"], 0.0);
    let fence = line("-3,1 24,17", 0.0);
    for (obstacles, margin) in
        [(vec![cover.clone()], 0.0), (vec![cover, fence.clone()], 0.0), (vec![fence], 9.0)]
    {
        let plot = Container::new(region(&polygon(&["0,0 20,3 17,19 1,14"])), obstacles);
        let solver = Solver::new().margin(margin).work_limit(1_000_000);
        let best = solver.largest(&convex(&regular(3)), &plot).unwrap();
        assert!(best.is_optimal() && best.upper_bound() == 0.0, "{best:?}");
    }
}

#[test]
fn a_setback_that_is_cut_off_the_hull_loses_no_rectangle() {
    let mut rng = Rng::new(93);
    for index in 0..cases(60) {
        // A street that bends a little, may end within the lot's width, and may run through the lot.
        let (radians, level) = (6.0 * rng.unit(), 12.0 * rng.unit() - 6.0);
        let xs = [-30.0 + 50.0 * rng.unit(), 30.0 + 40.0 * rng.unit(), 80.0 + 50.0 * rng.unit()];
        let street = turned(&xs.map(|x| [x, level + rng.integer(-1..=1)]), radians);
        let obstacles = [Obstacle::line(street, [0.0, 1.5, 6.0, 9.0][index % 4]).unwrap()];
        let plot = Container::new(convex(&turned(&rectangle(100.0, 40.0), radians)), obstacles);
        let [by_rectangles, by_cells] =
            [Algorithm::RectangleSearch, Algorithm::CellSearch].map(|algorithm| {
                let solver = Solver::new().margin([0.0, 1.5, 3.0][index % 3]).algorithm(algorithm);
                solver.largest(&convex(&rectangle(5.0, 2.0)), &plot).unwrap()
            });
        assert!(by_rectangles.is_optimal(), "{index}: {by_rectangles:?}");
        assert_agree(&by_rectangles, &by_cells, 1.0, 0.0, &format!("{index}"));
    }
}

#[test]
fn an_obstacle_at_the_margins_distance_is_a_hole() {
    let mut rng = Rng::new(91);
    for index in 0..cases(24) {
        let (plate, margin) = (nonconvex::plate(&mut rng, 2 + index % 6), [0.0, 0.07][index % 2]);
        let obstacles =
            plate.holes.iter().map(|hole| Obstacle::polygon(region(&hole.clone().into()), margin).unwrap());
        let container = Container::new(convex(&plate.outer), obstacles);
        let outline =
            shape(&polygon(&[["0,0 3,0 3,1 0,1", "0,0 4,0 4,1 1,1 1,3 0,3"][usize::from(index % 3 == 1)]]));
        let solver = Solver::new().margin(margin).algorithm(ENGINES[index % 3]);
        let (holed, obstructed) = (
            solver.largest(&outline, &region(&plate)).unwrap(),
            solver.largest(&outline, &container).unwrap(),
        );
        assert!(obstructed.is_optimal(), "{index}: {obstructed:?}");
        assert_agree(&holed, &obstructed, 1.0, 0.0, &format!("{index}"));
    }
}

#[test]
fn adding_an_obstacle_never_raises_the_optimum_and_its_distance_is_kept() {
    let mut rng = Rng::new(92);
    for index in 0..cases(18) {
        let (parcel, solver) =
            (nonconvex::parcel(&mut rng), Solver::new().algorithm(ENGINES[index % 3]).margin(0.5));
        let (mut paths, mut bound) = (Vec::new(), f64::INFINITY);
        for count in [1, 2, 4, 3] {
            let path: Vec<[f64; 2]> =
                (0..count).map(|_| [rng.integer(-30..=30), rng.integer(-30..=30)]).collect();
            paths.push((path, rng.integer(0..=2)));
            let obstacles = paths.iter().map(|(path, distance)| Obstacle::line(path, *distance).unwrap());
            let best = solver
                .largest(&convex(&rectangle(2.0, 1.0)), &Container::new(region(&parcel), obstacles))
                .unwrap();
            assert!(best.is_optimal() && best.scale() <= bound, "{index}, {paths:?}: {best:?}");
            bound = best.upper_bound();
            for (path, distance) in paths.iter().filter(|_| best.copy().is_some()) {
                // A line is a hole that runs out and back.
                let slit = path.iter().chain(path.iter().rev()).copied().collect();
                let around =
                    Polygon { outer: moved(&rectangle(400.0, 400.0), [-200.0, -200.0]), holes: vec![slit] };
                assert!(
                    exact::keeps_margin(&around, &plain(best.polygon()), *distance),
                    "{index}, {path:?}: {best:?}"
                );
            }
        }
    }
}

#[test]
fn a_planted_copy_is_found_among_obstacles() {
    let mut rng = Rng::new(93);
    for (index, (name, dented)) in nonconvex::assorted(93).take(cases(27)).enumerate() {
        let algorithm = ENGINES[index / 9 % 3];
        let outline = if algorithm == Algorithm::BoundarySearch {
            dented
        } else {
            rectangle(rng.uniform(1.0, 4.0), 1.0).into()
        };
        let case = planted::tightly(&mut rng, &outline, index % 2 == 1);
        // Each hole has its nearest corner last.
        let obstacle = |(index, hole): (usize, &Vec<[f64; 2]>)| match index % 3 {
            0 => Obstacle::polygon(region(&hole.clone().into()), case.margin),
            1 => Obstacle::line(hole, case.margin),
            _ => Obstacle::point(hole[2], case.margin),
        };
        let obstacles = case.container.holes.iter().enumerate().map(obstacle).map(Result::unwrap);
        let container = Container::new(region(&case.container.outer.clone().into()), obstacles);
        let solver = Solver::new().margin(0.5 * case.margin).algorithm(algorithm);
        let best = solver.largest(&shape(&outline), &container).unwrap();
        assert!(best.is_optimal() && best.upper_bound() >= case.scale, "{algorithm}, {name}: {best:?}");
        if algorithm == Algorithm::RectangleSearch {
            let best = solver.rectangle(&container, &RectangleLimits::new()).unwrap();
            assert!(
                best.is_optimal() && best.upper_bound() >= shape(&outline).area() * case.scale.powi(2),
                "{best:?}"
            );
        }
    }
}

#[test]
fn a_contact_names_its_obstacle() {
    let container = lot(&[line("500,500", 1.0), line("-50,-9 -50,0 150,0", 6.0), line("20,44", 5.0)]);
    let best = Solver::new().largest(&convex(&rectangle(50.0, 20.0)), &container).unwrap();
    let touched: Vec<_> =
        best.contacts().iter().filter_map(|contact| Some((contact.obstacle?, contact.container))).collect();
    assert!(
        touched.contains(&(1, Feature::Edge(1))) && touched.iter().all(|&(obstacle, _)| obstacle > 0),
        "{best:?}"
    );
}

#[test]
fn an_obstacle_out_of_reach_leaves_a_container_convex() {
    let (square, solver) = (convex(&regular(4)), Solver::new());
    assert_eq!(
        solver.largest(&square, &lot(&[line("-50,-7 150,-7", 6.0)])).unwrap().algorithm(),
        Algorithm::AngleSearch
    );
    assert_eq!(
        solver.profile(&square, &lot(&[line("-50,-5 150,-5", 6.0)]), 90.0),
        Err(Error::ContainerNotConvex)
    );
    assert!(
        (solver.largest(&square, &lot(&[line("-1e300,1 1e300,1", 0.0)])).unwrap().scale() - 39.0 / SQRT_2)
            .abs()
            < 1e-4
    );
    assert_eq!(solver.largest(&square, &lot(&[line("1e300,1", 1e300)])), Err(Error::ObstacleTooLarge(0)));
    for bad in [
        Obstacle::point([0.0, f64::NAN], 1.0),
        Obstacle::point([0.0, 0.0], -1.0),
        Obstacle::line([[0.0; 2]; 0], 1.0),
    ] {
        assert!(bad.is_err());
    }
}

#[test]
fn the_roomiest_copy_has_the_most_to_spare() {
    let (house, solver) = (convex(&rectangle(15.0, 8.0)), Solver::new().margin(1.0).roomiest(true));
    // Across the lot there is 40 - 8 - 1 to share, less what the street takes.
    for (obstacles, spare, clearance) in [(vec![], 15.0, 16.0), (vec![line("-50,0 150,0", 7.0)], 12.0, 13.0)]
    {
        let Verdict::Fits(fit) = solver.fit(&house, &lot(&obstacles)).unwrap() else { panic!() };
        assert!(
            (spare - 0.015..=spare + 1e-9).contains(&fit.spare())
                && (fit.clearance() - clearance).abs() < 0.03,
            "{fit:?}"
        );
    }
}

#[test]
fn aligned_rotations_count_from_the_long_side() {
    for degrees in [-80.0_f64, -30.0, 0.0, 36.0, 89.0] {
        let lot = region(&turned(&ring("0,0 50,0 50,10 25,9 0,10"), degrees.to_radians()).into());
        let across = Solver::new().rotation(Rotation::angles([90.0]).unwrap().aligned_with(&lot));
        let best = across.largest(&convex(&rectangle(2.0, 1.0)), &lot).unwrap();
        assert!(
            (best.placement().unwrap().angle().degrees() - 90.0 - degrees).abs() < 1e-9,
            "{degrees}: {best:?}"
        );
    }
}

#[test]
fn an_exact_copy_may_touch_a_point_or_a_line_and_not_cover_it() {
    let u = polygon(&["0,0 3,0 3,3 2,3 2,1 1,1 1,3 0,3"]);
    for (path, is_clear) in [
        ("1,0", true),
        ("2,1", true),
        ("0,0", true),
        ("-5,0 9,0", true),
        ("0.5,0 1.5,0", true),
        ("1,1 2,1 2,3", true),
        ("1.5,-1 1.5,0", true),
        ("1,2 2,2", true),
        ("-1,1 1,-1", true),
        ("0.5,0.5", false),
        ("0,0 1,1", false),
        ("1.5,0 1.5,1", false),
        ("-1,-1 0,0 0.25,0.25", false),
    ] {
        let container = Container::new(region(&u), [line(path, 0.0)]);
        let best = Solver::new().largest(&shape(&u), &container).unwrap();
        assert_eq!(best.scale() == 1.0 && best.is_optimal(), is_clear, "{path}: {best:?}");
        assert_eq!(Solver::new().fit(&shape(&u), &container).unwrap().fits(), Some(is_clear), "{path}");
    }
}

#[test]
fn a_roomiest_copy_that_was_cut_short_says_so() {
    let trees = (0..40).map(|index| [5.0 + 10.0 * f64::from(index % 10), 5.0 + 10.3 * f64::from(index / 10)]);
    let orchard = lot(&trees.map(|at| Obstacle::point(at, 0.5).unwrap()).collect::<Vec<_>>());
    let fit = |limit| match Solver::new().roomiest(true).work_limit(limit).fit(&convex(&regular(5)), &orchard)
    {
        Ok(Verdict::Fits(fit)) => Some(fit),
        _ => None,
    };
    let whole = fit(u64::MAX).unwrap();
    assert_eq!(whole.reason(), None);
    let steps = Verdict::Fits(whole).stats().count("steps");
    let limits = (8..24).map(|power| 1 << power).filter(|&limit| limit < steps / 2);
    let reasons: Vec<_> = limits.filter_map(fit).map(|fit| fit.reason()).collect();
    assert!(
        reasons.len() > 3 && reasons.iter().all(|&reason| reason == Some(Reason::WorkLimit)),
        "{reasons:?}"
    );
}
