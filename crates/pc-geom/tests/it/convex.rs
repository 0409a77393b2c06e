use std::cell::Cell;
use std::cmp::Ordering;

use itertools::Itertools;
use pc_geom::{Bounds, ConvexPolygon, Fault, Location, Point, Segment};
use pc_testkit::transform::{placed, rescaled, reversed, turned};
use pc_testkit::{Polygon, Ring, Rng, convex, exact};

use crate::{convex_rings, nudged, plain};

fn sides(ring: &Ring) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
    ring.iter().copied().circular_tuple_windows()
}

/// A point on or within an ulp of a vertex, an edge, a chord, or a line through a vertex along an axis.
fn awkward_point(rng: &mut Rng, ring: &Ring) -> [f64; 2] {
    let at = rng.below(ring.len());
    let (a, b) =
        (ring[at], ring[if rng.chance(0.6) { (at + 1) % ring.len() } else { rng.below(ring.len()) }]);
    let t = rng.integer(-1..=5) / 4.0;
    let point =
        if rng.chance(0.2) { [a[0], b[1]] } else { [0, 1].map(|axis| a[axis] + t * (b[axis] - a[axis])) };
    if rng.chance(0.5) { point } else { nudged(rng, point) }
}

fn locate_by_scan(ring: &Ring, point: [f64; 2]) -> Location {
    match sides(ring).map(|(a, b)| exact::orientation(a, b, point)).min().unwrap() {
        Ordering::Less => Location::Outside,
        Ordering::Equal => Location::Boundary,
        Ordering::Greater => Location::Inside,
    }
}

#[test]
fn a_hull_is_strictly_convex_and_leaves_no_point_outside() {
    let rng = &mut Rng::new(1);
    for ring in convex_rings(1).take(1500) {
        let size = [1.0, 1.0, 1e-200, 1e200][rng.below(4)];
        let mut points =
            rescaled(&(0..40).map(|_| awkward_point(rng, &ring)).chain(ring.clone()).collect_vec(), size);
        rng.shuffle(&mut points);
        let hull = plain(ConvexPolygon::hull(&points).unwrap().vertices());
        assert!(hull.iter().all(|corner| points.contains(corner) && *corner >= hull[0]), "{points:?}");
        let turns_left = |(&a, &b, &c)| exact::orientation(a, b, c).is_gt();
        assert!(hull.iter().circular_tuple_windows().all(turns_left), "{points:?}");
        assert!(points.iter().all(|&point| locate_by_scan(&hull, point) != Location::Outside), "{points:?}");
    }
}

#[test]
fn a_ring_is_convex_just_if_no_point_is_inside_its_hull() {
    let rng = &mut Rng::new(2);
    let mut refused = 0;
    for mut ring in convex_rings(2).take(5000) {
        let (a, b) = (ring[0], ring[1]);
        ring.insert(1, nudged(rng, [a[0].midpoint(b[0]), a[1].midpoint(b[1])]));
        let is_dented = exact::orientation(a, b, ring[1]).is_gt();
        for (ring, dent) in [(reversed(&ring), ring.len() - 2), (ring, 1)] {
            let fault = ConvexPolygon::new(&ring).err().map(|error| error.fault());
            assert_eq!(fault, is_dented.then_some(Fault::NotConvex(dent)), "{ring:?}");
        }
        refused += usize::from(is_dented);
    }
    assert!((1000..4000).contains(&refused));
}

#[test]
fn a_flaw_is_found_wherever_it_lies_in_a_long_ring() {
    let ring = convex::regular(2053);
    for at in 0..ring.len() {
        let fault_with = |point: [f64; 2]| {
            let points = [&ring[..at], &[point], &ring[at + 1..]].concat();
            ConvexPolygon::new(points).unwrap_err().fault()
        };
        assert_eq!(fault_with(ring[at].map(|x| x * 0.9999)), Fault::NotConvex(at));
        assert_eq!(fault_with([ring[at][0], f64::NAN]), Fault::NotFinite(at));
        assert_eq!(fault_with([-1e306, ring[at][1]]), Fault::TooLarge(at));
    }
}

#[test]
fn a_regular_polygon_has_its_area_and_centre() {
    for n in 3..200 {
        let polygon = ConvexPolygon::new(placed(&convex::regular(n), [0.0, 1.0], [3.0, 4.0])).unwrap();
        let area = n as f64 / 2.0 * (std::f64::consts::TAU / n as f64).sin();
        assert!((polygon.area() - area).abs() < 1e-14, "{n}");
        assert!((polygon.centroid() - Point::new(3.0, 4.0)).length() < 1e-14, "{n}");
    }
}

#[test]
fn a_ring_that_turns_one_way_but_winds_twice_is_not_convex() {
    let pentagon = convex::regular(5);
    let error = ConvexPolygon::new([0, 2, 4, 1, 3].map(|at| pentagon[at])).unwrap_err();
    assert!(matches!(error.fault(), Fault::NotConvex(_)));
}

#[test]
fn points_and_boxes_are_located_as_by_a_scan() {
    let rng = &mut Rng::new(3);
    for ring in convex_rings(3).take(2000) {
        let polygon = ConvexPolygon::new(&ring).unwrap();
        for _ in 0..30 {
            let point = awkward_point(rng, &ring);
            assert_eq!(polygon.locate(point.into()), locate_by_scan(&ring, point), "{point:?} in {ring:?}");
            let other = if rng.chance(0.5) { nudged(rng, point) } else { awkward_point(rng, &ring) };
            let bounds = Bounds::of([point.into(), other.into()]);
            let expected =
                bounds.corners().iter().all(|&at| locate_by_scan(&ring, at.into()) != Location::Outside);
            assert_eq!(polygon.covers(bounds), expected, "{bounds:?} in {ring:?}");
        }
    }
}

#[test]
fn an_extreme_vertex_is_farthest_and_starts_its_side() {
    let rng = &mut Rng::new(4);
    for ring in convex_rings(4).take(2000) {
        let polygon = ConvexPolygon::new(&ring).unwrap();
        let normals = sides(&ring).map(|(a, b)| [b[1] - a[1], a[0] - b[0]]);
        for normal in normals.chain([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]) {
            let direction = nudged(rng, normal);
            let best = polygon.extreme_vertex(direction.into());
            let gain = |step| exact::compare_along(direction, ring[(best + step) % ring.len()], ring[best]);
            assert!(gain(1).is_le() && gain(ring.len() - 1).is_lt(), "{direction:?} in {ring:?}");
        }
    }
}

#[test]
fn a_segment_enters_just_if_it_spoils_containment() {
    let rng = &mut Rng::new(5);
    for ring in convex_rings(5).take(1000) {
        let polygon = ConvexPolygon::new(&ring).unwrap();
        for _ in 0..20 {
            let (a, b) = (awkward_point(rng, &ring), awkward_point(rng, &ring));
            let slit = Polygon { outer: rescaled(&convex::regular(4), 1e9), holes: vec![vec![a, b]] };
            let enters = polygon.is_entered_by(Segment::new(a.into(), b.into()));
            assert_eq!(enters, !exact::contains(&slit, &ring), "{a:?} to {b:?} in {ring:?}");
        }
    }
}

#[test]
fn a_search_visits_the_wanted_sides_and_few_boxes() {
    let polygon = ConvexPolygon::new(turned(&convex::regular(4096), 0.3)).unwrap();
    for side in polygon.ring().sides().step_by(17) {
        let (boxes, mut visited) = (Cell::new(0), Vec::new());
        let is_near = |bounds: Bounds| {
            boxes.set(boxes.get() + 1);
            bounds.gap_to(side.start).length() < 0.003
        };
        polygon.search_sides(is_near, |index| visited.push(index));
        assert!(boxes.get() < 64);
        let expected = polygon.ring().sides().positions(|side| is_near(Bounds::of([side.start, side.end])));
        assert_eq!(visited.into_iter().sorted().collect_vec(), expected.collect_vec());
    }
}

#[test]
fn area_and_centroid_lose_nothing_to_a_far_position() {
    let trapezium = placed(&crate::ring("0,0 9,0 3,3 0,3"), [0.0, 1.0], [1e12, -1e12]);
    let polygon = ConvexPolygon::new(trapezium).unwrap();
    assert_eq!((polygon.area(), polygon.centroid()), (18.0, Point::new(1e12 - 1.25, 3.25 - 1e12)));
}
