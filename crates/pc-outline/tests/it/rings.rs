use approx::assert_relative_eq;
use pc_geom::{Bounds, Shape};
use pc_outline::{Error, Part, clipped_part, eroded, intersection, nest_rings, repair, union, validate};
use pc_testkit::Rng;

use crate::*;

fn area(parts: &[Part]) -> f64 {
    validate(parts).unwrap().area()
}

fn repaired(part: Part, is_forced: bool) -> Result<f64, Error> {
    let parts = vec![part];
    let error = validate(&parts).unwrap_err();
    repair(parts, &error, is_forced).map(|parts| area(&parts))
}

#[test]
fn rings_in_any_order_and_winding_are_nested_by_their_depth() {
    let mut rng = Rng::new(3);
    for _ in 0..50 {
        let mut rings: Vec<Ring> =
            (0..5).map(|depth| square(depth.into(), f64::from(20 - 2 * depth))).collect();
        rings.push(square(30.0, 1.0));
        rings.iter_mut().filter(|_| rng.chance(0.5)).for_each(|ring| ring.reverse());
        rng.shuffle(&mut rings);
        let parts = nest_rings(rings).unwrap();
        assert_eq!((parts.len(), area(&parts)), (4, 400.0 - 324.0 + 256.0 - 196.0 + 144.0 + 1.0));
    }
}

#[test]
fn a_repair_chooses_among_readings_only_if_it_is_forced() {
    assert_eq!(repaired(vec![ring("0 0, 10 0, 10 5, 13 5, 10 5, 10 10, 0 10")], false), Ok(100.0));
    assert_eq!(repaired(vec![square(0.0, 10.0), square(8.0, 4.0)], false), Ok(96.0));
    for (part, area) in
        [(vec![ring("0 0, 4 4, 4 0, 0 4")], 8.0), (vec![square(0.0, 10.0), square(20.0, 1.0)], 100.0)]
    {
        assert!(matches!(repaired(part.clone(), false), Err(Error::Ambiguous(_))));
        assert_eq!(repaired(part, true), Ok(area));
    }
}

#[test]
fn parts_are_merged_and_cut_whichever_way_their_rings_run() {
    let frame = vec![square(0.0, 10.0), square(2.0, 6.0)];
    let clockwise = vec![square(5.0, 10.0).into_iter().rev().collect()];
    assert_eq!(area(&union([frame.clone(), clockwise.clone()])), 64.0 + 100.0 - 16.0);
    assert_eq!(area(&intersection(frame.clone(), clockwise)), 16.0);
    let pieces = clipped_part(frame, Bounds::of([Point::new(-1.0, 4.0), Point::new(11.0, 5.0)]));
    assert_eq!((pieces.len(), area(&pieces)), (2, 4.0));
}

#[test]
fn an_eroded_shape_has_lost_its_rim_and_no_more() {
    for (corners, expected) in [("0 0, 10 0, 10 6, 0 6", 32.0), ("0 0, 10 0, 10 4, 4 4, 4 10, 0 10", 28.0)] {
        let core = eroded(&Shape::new(ring(corners)).unwrap(), 1.0).unwrap();
        assert!(core.area() <= expected);
        assert_relative_eq!(core.area(), expected, max_relative = 1e-6);
    }
    assert!(eroded(&Shape::new(square(0.0, 1.0)).unwrap(), 0.6).is_none());
}
