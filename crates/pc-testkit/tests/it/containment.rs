use std::f64::consts::{FRAC_PI_4, SQRT_2};

use pc_testkit::convex::{ellipse, rectangle};
use pc_testkit::exact::{contains, contains_point, keeps_margin, orientation};
use pc_testkit::sampling::{Pose, largest_scale, mean};
use pc_testkit::transform::{moved, placed};
use pc_testkit::{Polygon, Rng, nonconvex};

/// A room 20 by 20, with a pillar from (9, 9) to (11, 11).
fn room() -> Polygon {
    Polygon { outer: rectangle(20.0, 20.0), holes: vec![moved(&rectangle(2.0, 2.0), [9.0, 9.0])] }
}

#[test]
fn orientation_is_exact_at_any_size() {
    for size in [1e-300, 1e-160, 1.0, 1e300] {
        let (a, b) = ([-size, -size], [size * 3.0, size * 3.0]);
        assert!(orientation(a, b, [size, size]).is_eq());
        assert!(orientation(a, b, [size, f64::next_up(size)]).is_gt());
        assert!(orientation(a, b, [size, f64::next_down(size)]).is_lt());
    }
}

#[test]
fn touching_is_inside_and_one_ulp_more_is_not() {
    assert!(contains(&room(), &rectangle(9.0, 20.0)));
    assert!(!contains(&room(), &rectangle(9f64.next_up(), 20.0)));
    assert!(!contains(&room(), &rectangle(9.0, 20f64.next_up())));
    assert!(contains_point(&room(), [9.0, 10.0]) && !contains_point(&room(), [9f64.next_up(), 10.0]));
}

#[test]
fn vertices_inside_are_not_enough() {
    assert!(!contains(&room(), &room().holes[0]));
    assert!(!contains(&room(), &room().outer));
    assert!(!contains(&room(), &moved(&rectangle(18.0, 1.0), [1.0, 9.5])));
    assert!(!contains(&room(), &moved(&rectangle(1.0, 1.0), [30.0, 0.0])));
}

#[test]
fn a_margin_is_round_at_a_corner() {
    let hall = Polygon { outer: moved(&rectangle(99.0, 99.0), [-40.0, -40.0]), holes: room().holes };
    let copy = rectangle(6.0, 5.0);
    assert!(keeps_margin(&hall, &copy, 5.0) && !keeps_margin(&hall, &copy, 5f64.next_up()));
    let slope = [[8.0, 3.5], [0.0, 9.5], [0.0, 0.0]];
    assert!(keeps_margin(&hall, &slope, 5.0) && !keeps_margin(&hall, &slope, 5f64.next_up()));
}

#[test]
fn sampled_scales_match_closed_forms() {
    let scale = |position, radians, margin| {
        largest_scale(&rectangle(2.0, 2.0), Pose { centre: [1.0, 1.0], position, radians }, &room(), margin)
    };
    assert!((scale([6.0, 6.0], 0.0, 0.0) - 3.0).abs() < 1e-12);
    assert!((scale([6.0, 6.0], 0.0, SQRT_2) - 2.0).abs() < 1e-12);
    assert!((scale([3.0, 6.0], FRAC_PI_4, 1.0) - SQRT_2).abs() < 1e-12);
    assert_eq!(scale([10.0, 10.0], 0.0, 0.0), 0.0);
    assert_eq!(scale([1.0, 1.0], 0.0, 2.0), 0.0);
}

#[test]
fn sampled_scales_are_where_the_exact_test_changes() {
    let rng = &mut Rng::new(5);
    let mut inside = 0;
    for (name, container) in nonconvex::assorted(5).take(900) {
        let shape = ellipse(rng, 5);
        let [low, high] = container.bounds();
        let position = [rng.uniform(low[0], high[0]), rng.uniform(low[1], high[1])];
        let pose = Pose { centre: mean(&shape), position, radians: rng.angle() };
        let margin = if rng.chance(0.5) { 0.0 } else { (high[0] - low[0]) / 100.0 };
        let scale = largest_scale(&shape, pose, &container, margin);
        let fits = |scale: f64| {
            let z = [scale * pose.radians.cos(), scale * pose.radians.sin()];
            keeps_margin(&container, &placed(&moved(&shape, pose.centre.map(|x| -x)), z, position), margin)
        };
        assert!(!fits(scale + 1e-7), "{name}");
        if scale > 1e-6 {
            inside += 1;
            assert!(fits(scale - 1e-7), "{name}");
        }
    }
    assert!(inside > 300);
}
