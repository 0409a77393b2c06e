use std::f64::consts::{PI, SQRT_2};

use num_rational::BigRational;
use pc_testkit::convex::{rectangle, regular};
use pc_testkit::oracle::{Contact, Placement, Polytope, optimum, optimum_at, optimum_between};
use pc_testkit::transform::{mirrored, moved, placed, quarter_turned, renumbered, rescaled};
use pc_testkit::{Pair, Point, Polygon, exact, pairs, sampling, worst_case};

const OCTAGON: [Point; 8] =
    [[1.0, 0.0], [2.0, 0.0], [3.0, 1.0], [3.0, 2.0], [2.0, 3.0], [1.0, 3.0], [0.0, 2.0], [0.0, 1.0]];

fn square() -> Vec<Point> {
    rectangle(1.0, 1.0)
}

fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-14, "{found} is not {expected}");
}

/// The numbers of single and of sliding rows.
fn four_contact_rows(shape: &[Point], container: &[Point]) -> (usize, usize) {
    let rows = Polytope::new(shape, container).four_contacts();
    let sliding = rows.iter().filter(|row| row.sliding).count();
    (rows.len() - sliding, sliding)
}

#[test]
fn optima_match_closed_forms() {
    assert_eq!(optimum(&rectangle(3.0, 4.0), &rectangle(4.0, 3.0)), 1.0);
    let in_right_triangle = optimum(&square(), &[[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]);
    assert_eq!(in_right_triangle.squared(), BigRational::new(144.into(), 49.into()));
    // A bar along the diagonal of a square takes up (length + width) / sqrt 2 of its side.
    let bar = optimum(&rectangle(9.0, 1.0), &rectangle(10.0, 10.0));
    assert_eq!(bar.squared(), BigRational::from_integer(2.into()));
    assert_close(optimum(&regular(3), &square()).to_f64() * 3f64.sqrt(), 1.0 / (PI / 12.0).cos());
    assert_close(optimum(&square(), &regular(6)).to_f64(), 3.0 - 3f64.sqrt());
}

#[test]
fn a_scale_compares_exactly_with_doubles() {
    let root_two = optimum(&rectangle(9.0, 1.0), &rectangle(10.0, 10.0));
    assert_eq!(root_two.to_f64(), SQRT_2);
    assert!(root_two.is_within(SQRT_2.next_down(), SQRT_2));
    assert!(!root_two.is_within(SQRT_2, 2.0));
    assert!(!root_two.is_within(1.0, SQRT_2.next_down()));
    assert!(root_two.is_within(-2.0, f64::INFINITY));
    assert!(!root_two.is_within(f64::NAN, 2.0) && !root_two.is_within(1.0, f64::NAN));
}

#[test]
fn sizes_at_the_ends_of_the_range_of_doubles_are_exact() {
    let (small, large) = (rectangle(1e-150, 1e-150), rectangle(1e150, 1e150));
    assert_eq!(optimum(&small, &large).to_f64(), 1e150 / 1e-150);
    assert_eq!(optimum(&large, &small).to_f64(), 1e-150 / 1e150);
    assert_eq!(optimum(&square(), &moved(&rectangle(3.0, 2.0), [1e15, -1e15])), 2.0);
}

#[test]
fn rotations_can_be_restricted() {
    let (bar, room) = (rectangle(4.0, 1.0), rectangle(2.0, 12.0));
    assert_eq!(optimum_at(&bar, &room, [1.0, 0.0]), 0.5);
    assert_eq!(optimum_at(&bar, &room, [0.0, -7.0]), 2.0);
    assert_eq!(optimum_at(&bar, &room, [3.0, 4.0]), 0.625);
    assert_eq!(optimum_between(&bar, &room, [1.0, 0.0], [3.0, 4.0]), 0.625);
    assert_eq!(optimum_between(&bar, &room, [3.0, 4.0], [1.0, 0.0]), 2.0);
    let wedge = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]];
    assert_eq!(optimum_at(&wedge, &wedge, [-1.0, 0.0]), 0.5);
    assert!(optimum_between(&wedge, &wedge, [0.0, 1.0], [0.0, -1.0]) < 1.0);
    assert_eq!(optimum_between(&wedge, &wedge, [0.0, -1.0], [0.0, 1.0]), 1.0);
}

#[test]
fn the_optimum_survives_exact_changes_of_frame() {
    for pair in pairs(1, 3..=5, 3..=8).take(40) {
        let best = optimum(&pair.shape, &pair.container);
        let shape = mirrored(&rescaled(&renumbered(&pair.shape, 2), 8.0));
        let container = mirrored(&rescaled(&quarter_turned(&pair.container, 1), 8.0));
        assert_eq!(optimum(&shape, &container), best, "{}", pair.name);
        let upper = optimum_between(&pair.shape, &pair.container, [2.0, 1.0], [-1.0, 1.0]);
        let lower = optimum_between(&pair.shape, &pair.container, [-1.0, 1.0], [2.0, 1.0]);
        assert_eq!(upper.max(lower), best, "{}", pair.name);
    }
}

#[test]
fn placements_are_inside_and_the_best_is_of_some_class() {
    for pair in pairs(2, 3..=5, 3..=8).take(40) {
        let polytope = Polytope::new(&pair.shape, &pair.container);
        let best = (2..=4).filter_map(|class| polytope.best_of_class(class)).map(|copy| copy.scale).max();
        assert_eq!(best, Some(polytope.optimum()), "{}", pair.name);
        let container = Polygon::from(pair.container);
        for row in [polytope.placements(), polytope.four_contacts()].concat() {
            let copy = placed(&pair.shape, row.z, row.w);
            let shrunk = placed(&copy, [0.999, 0.0], sampling::mean(&container.outer).map(|x| x * 0.001));
            assert!(shrunk.iter().all(|&point| exact::contains_point(&container, point)), "{}", pair.name);
            for contact in row.contacts {
                let (a, b) = container.edges().nth(contact.edge).unwrap();
                assert!(exact::compare_distance(copy[contact.vertex], a, b, 1e-8).is_lt(), "{}", pair.name);
            }
        }
    }
}

#[test]
fn each_class_can_hold_the_optimum_alone() {
    let winners = |shape: &[Point], container: &[Point]| {
        let polytope = Polytope::new(shape, container);
        let wins =
            |&class: &usize| polytope.best_of_class(class).is_some_and(|c| c.scale == polytope.optimum());
        (2..=4).filter(wins).collect::<Vec<_>>()
    };
    let diamond = |width: f64| [[-9.0, 0.0], [0.0, -width], [9.0, 0.0], [0.0, width]];
    assert_eq!(winners(&diamond(1.0), &diamond(5.0)), [2]);
    assert_eq!(winners(&regular(3), &square()), [3]);
    assert_eq!(winners(&rectangle(9.0, 1.0), &square()), [4]);
}

#[test]
fn a_square_has_the_known_four_contact_rows() {
    assert_eq!(four_contact_rows(&square(), &[[0.0, 0.0], [4.0, 0.0], [1.0, 3.0]]), (12, 0));
    assert_eq!(four_contact_rows(&square(), &[[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]), (8, 0));
    assert_eq!(four_contact_rows(&square(), &[[0.0, 0.0], [9.0, 0.0], [3.0, 1.0]]), (4, 0));
    assert_eq!(four_contact_rows(&square(), &square()), (0, 4));
    assert_eq!(four_contact_rows(&square(), &OCTAGON), (0, 8));
    for n in [5, 7, 9, 21] {
        assert_eq!(four_contact_rows(&square(), &regular(n)), (4 * n, 0));
    }
}

#[test]
fn a_sliding_family_is_given_by_its_midpoint() {
    let rows = Polytope::new(&square(), &rectangle(2.0, 1.0)).four_contacts();
    assert!(rows.len() == 4 && rows.iter().all(|row| row.sliding && row.scale == 1.0));
    assert!(rows.iter().any(|row| (row.z, row.w) == ([1.0, 0.0], [0.5, 0.0])));
}

#[test]
fn the_quadratic_family_has_quadratically_many_three_contacts() {
    for m in [2, 3, 6] {
        let Pair { shape, container, .. } = worst_case::quadratic(m);
        let first = container.iter().position(|&point| point == [1.0, 0.0]).unwrap();
        let container = renumbered(&container, first);
        let on_arc = |contact: &Contact| contact.edge != m && contact.edge <= 2 * m;
        let swings_about_tip = |row: &&Placement| {
            let (anchor, others) = row.contacts.split_at(2);
            anchor.iter().all(|contact| contact.vertex == 0 && contact.edge > 2 * m)
                && others.iter().all(on_arc)
        };
        let rows = Polytope::new(&shape, &container).three_contacts();
        assert_eq!(rows.iter().filter(swings_about_tip).count(), m * (2 * m - 1));
    }
}
