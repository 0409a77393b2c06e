//! Arcs and ranges of angles, against scans.

use std::f64::consts::{PI, TAU};

use pc_geom::{AngleRange, Arc, ConvexPolygon, Perimeter, Point, Segment};
use pc_testkit::{Rng, pairs};

fn for_each_perimeter(mut test: impl FnMut(&Perimeter, &str, &mut Rng)) {
    let mut rng = Rng::new(1);
    for pair in pairs(1, 3..=3, 3..=40).take(300) {
        test(&Perimeter::new(&ConvexPolygon::new(pair.container).unwrap()), &pair.name, &mut rng);
    }
}

#[test]
fn ranges_meet_if_they_share_a_multiple_of_an_eighth_turn() {
    let range = |start: i32, width: i32| {
        AngleRange::new(f64::from(start) * PI / 4.0, f64::from(start + width) * PI / 4.0)
    };
    for (a, a_width, b, b_width) in itertools::iproduct!(-9..9, 0..9, -9..9, 0..9) {
        let share = |period| {
            itertools::iproduct!(a..=a + a_width, b..=b + b_width).any(|(x, y)| (x - y) % period == 0)
        };
        let (ours, theirs) = (range(a, a_width).widened(1e-9), range(b, b_width));
        assert_eq!(
            (ours.meets(theirs), ours.meets_modulo_half_turn(theirs)),
            (share(8), share(4)),
            "{ours:?} {theirs:?}"
        );
    }
}

#[test]
fn the_facing_side_is_the_one_that_the_ray_meets() {
    for_each_perimeter(|perimeter, name, rng| {
        for side in perimeter.whole().sides() {
            let point = perimeter.side(side).at(perimeter.side(side).length * rng.uniform(0.01, 0.99));
            assert_eq!(perimeter.facing(point * rng.uniform(0.01, 9.0)), side, "{name}");
        }
        for point in [Point::ORIGIN, Point::new(f64::NAN, 1.0), Point::new(f64::INFINITY, 0.0)] {
            assert!(perimeter.facing(point) < perimeter.side_count(), "{name}");
        }
    });
}

#[test]
fn an_arc_has_just_the_sides_that_head_within_its_range() {
    for_each_perimeter(|perimeter, name, rng| {
        let (start, width, count) = (rng.uniform(-20.0, 20.0), rng.uniform(0.0, TAU), perimeter.side_count());
        let arc = perimeter.arc_heading(AngleRange::new(start, start + width));
        for side in perimeter.whole().sides() {
            let Point { x, y } = perimeter.side(side).direction;
            let is_listed = arc.sides().any(|listed| listed % count == side);
            assert_eq!(
                is_listed,
                (y.atan2(x) - start).rem_euclid(TAU) < width,
                "{name}: side {side} of {arc:?}"
            );
        }
        assert!(
            (0..2 * count).all(|side| perimeter.side(side).heading <= perimeter.side(side + 1).heading),
            "{name}"
        );
    });
}

#[test]
fn an_arc_stays_within_its_sag_of_its_chord() {
    for_each_perimeter(|perimeter, name, rng| {
        let start = rng.below(perimeter.side_count());
        let arc = Arc::new(start..start + rng.size(1..=perimeter.side_count().min(6)));
        let chord = Segment::new(perimeter.vertex(arc.start), perimeter.vertex(arc.end));
        assert!(
            arc.sides().all(|vertex| chord.distance(perimeter.vertex(vertex)) <= perimeter.sag(arc) + 1e-14),
            "{name}"
        );
    });
}
