use pc_geom::limits::{MAX_COORDINATE, MIN_EXTENT};
use pc_geom::{ConvexPolygon, Fault, Location, Point, PolygonError, Region, RingId, Shape};
use pc_testkit::{Ring, Rng};

use crate::ring;

fn errors_of_every_constructor(points: &Ring) -> [Option<PolygonError>; 4] {
    let (convex, hull) = (ConvexPolygon::new(points), ConvexPolygon::hull(points));
    [convex.err(), hull.err(), Shape::new(points).err(), Region::without_holes(points).err()]
}

#[test]
fn every_constructor_names_the_fault() {
    let cases = [
        ("0,0 1,NaN 0,1", Fault::NotFinite(1), "bad-coordinate"),
        ("0,0 1,0 -inf,1", Fault::NotFinite(2), "bad-coordinate"),
        ("1e306,0 1,0 0,1", Fault::TooLarge(0), "too-large"),
        ("0,0 1e-310,0 0,1e-310", Fault::TooSmall, "too-thin"),
        ("", Fault::TooFewPoints(0), "degenerate"),
        ("0,0 1,1", Fault::TooFewPoints(2), "degenerate"),
        ("0,0 1,1 3,3 2,2", Fault::NoArea, "degenerate"),
        ("0,0 1,1 1,1", Fault::NoArea, "degenerate"),
        ("0,5 1,5 2,5", Fault::NoArea, "degenerate"),
    ];
    for (text, fault, code) in cases {
        for error in errors_of_every_constructor(&ring(text)) {
            assert_eq!(error.map(|error| (error.fault(), error.code())), Some((fault, code)), "{text}");
        }
    }
}

#[test]
fn the_limits_themselves_are_allowed() {
    for size in [MIN_EXTENT, MAX_COORDINATE] {
        assert_eq!(
            errors_of_every_constructor(&vec![[0.0, 0.0], [size, 0.0], [0.0, size]]),
            [const { None }; 4]
        );
    }
}

#[test]
fn a_region_says_which_ring_is_bad() {
    let parts = [
        (ring("0,0 1,0 0,1"), vec![]),
        (ring("2,0 9,0 2,9"), vec![ring("3,1 4,1 3,2"), ring("5,1 NaN,1 5,2")]),
    ];
    let error = Region::from_parts(parts).unwrap_err();
    assert_eq!(error.ring(), Some(RingId { part: 1, ring: 2 }));
    assert_eq!(error.to_string(), "ring 2 of part 1: vertex 1 has a coordinate that is not a finite number");
    assert_eq!(Region::from_parts(Vec::<(Ring, Vec<Ring>)>::new()).unwrap_err().code(), "degenerate");
}

#[test]
fn wild_coordinates_give_a_polygon_or_a_finite_place_and_never_a_panic() {
    let magnitudes = [0.0, 5e-324, 1e-305, 1e-160, 1.0, 1f64.next_up(), 3.0, 1e160, 1e305];
    let rng = &mut Rng::new(1);
    let mut wild = |extra: &[f64]| {
        let choices = [&magnitudes, extra].concat();
        [0; 2].map(|_| choices[rng.below(choices.len())] * if rng.chance(0.5) { 1.0 } else { -1.0 })
    };
    for round in 0..20_000 {
        let points: Ring = (0..3 + round % 4).map(|_| wild(&[])).collect();
        for error in errors_of_every_constructor(&points).into_iter().flatten() {
            assert!(error.location().is_none_or(Point::is_finite), "{points:?}");
        }
        let Ok(hull) = ConvexPolygon::hull(&points) else { continue };
        let probe = Point::from(wild(&[f64::NAN, f64::INFINITY, f64::MAX]));
        assert!(probe.is_finite() || hull.locate(probe) == Location::Outside);
        assert!(hull.extreme_vertex(probe) < hull.vertices().len());
        assert!(hull.area() >= 0.0 && hull.bounds().contains(hull.centroid()), "{points:?}");
        assert!(hull.inset(probe.x).is_none_or(|room| room.area() >= 0.0), "{points:?}");
    }
}
