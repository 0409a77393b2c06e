use itertools::Itertools;
use pc_geom::{ConvexPolygon, Point, Region, Shape};
use pc_testkit::transform::{renumbered, reversed};
use pc_testkit::{Ring, Rng, convex, exact};

use crate::{plain, ring};

/// The same boundary with repeated and collinear points, from any start and in either winding.
fn untidy(rng: &mut Rng, corners: &Ring) -> Ring {
    let mut points = Ring::new();
    for (a, b) in corners.iter().circular_tuple_windows() {
        for t in [0.0, 0.25, 0.5] {
            let copies = rng.size(usize::from(t == 0.0)..=2);
            points.extend(vec![[0, 1].map(|axis| a[axis] + t * (b[axis] - a[axis])); copies]);
        }
    }
    let points = renumbered(&points, rng.below(points.len()));
    if rng.chance(0.5) { points } else { reversed(&points) }
}

#[test]
fn corners_are_tidy_and_lead_back_to_the_points_given() {
    let rng = &mut Rng::new(1);
    for round in 0..2000 {
        let corners = convex::grid(rng, 3 + round % 8);
        let points = untidy(rng, &corners);
        let polygon = ConvexPolygon::new(&points).unwrap();
        let (ring, found) = (polygon.ring(), plain(polygon.vertices()));
        assert!(exact::is_strictly_convex(&found) && exact::hull(&found) == exact::hull(&corners));
        assert!(points.starts_with(&plain(ring.points())));
        let mut edges = Vec::new();
        for (corner, side) in ring.sides().enumerate() {
            assert_eq!(Point::from(points[ring.source(corner)]), side.start);
            for edge in ring.edges_along(corner) {
                let ends = plain(&[ring.edge(edge).start, ring.edge(edge).end]);
                assert!(ends.iter().all(|&end| exact::on_segment(end, side.start.into(), side.end.into())));
                edges.push(edge);
            }
        }
        assert!(edges.into_iter().sorted().eq(0..ring.points().len()), "{points:?}");
    }
}

#[test]
fn a_region_keeps_its_polygon_on_the_left_of_every_ring() {
    let (outer, hole) = (ring("0,0 0,8 8,8 8,0 0,0"), ring("1,1 3,1 1,3"));
    let region = Region::from_parts([(outer, vec![hole]), (ring("9,0 11,0 9,9"), vec![])]).unwrap();
    let [plate, wedge] = region.parts() else { panic!("not two parts") };
    assert!(exact::is_strictly_convex(&plain(plate.outer().corners())));
    assert!(exact::is_strictly_convex(&reversed(&plain(plate.rings()[1].corners()))));
    assert_eq!((plate.area(), wedge.area(), region.area()), (62.0, 9.0, 71.0));
    assert_eq!(region.bounds().max, Point::new(11.0, 9.0));
    assert!(plate.as_convex().is_none() && wedge.as_convex().is_some() && region.as_convex().is_none());
}

#[test]
fn a_convex_ring_is_known_as_one_in_every_type() {
    let points = ring("0,0 2,0 4,0 0,3");
    let polygon = ConvexPolygon::new(&points).unwrap();
    assert_eq!(Region::without_holes(&points).unwrap(), Region::from(polygon.clone()));
    assert_eq!(Region::from(polygon.clone()).as_convex(), Some(&polygon));
    assert_eq!(Shape::new(&points).unwrap(), Shape::from(polygon));
    assert!(Shape::new(&points).unwrap().is_convex());
}

#[test]
fn a_dented_shape_has_both_its_outline_and_its_hull() {
    let points = ring("0,0 2,1 4,0 2,5");
    let dart = Shape::new(&points).unwrap();
    assert!(!dart.is_convex());
    assert_eq!(
        (plain(dart.outline().points()), plain(dart.hull().vertices())),
        (points, ring("0,0 4,0 2,5"))
    );
    assert_eq!((dart.area(), dart.hull().area()), (8.0, 10.0));
}
