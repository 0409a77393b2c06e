//! Contacts, named by the input's own indices.

use pc_geom::Segment;
use pc_solver::Feature::{Edge, Vertex};
use pc_solver::{Feature, Largest, Rotation, Solver};
use pc_testkit::convex::{ellipse, rectangle};
use pc_testkit::transform::reversed;
use pc_testkit::{Polygon, Rng, nonconvex, pairs};

use crate::support::{cases, plain, proved, region, ring};

fn listed(best: &Largest) -> Vec<(Feature, usize, Feature)> {
    best.contacts().iter().map(|contact| (contact.shape, contact.ring, contact.container)).collect()
}

fn segment(ring: &[[f64; 2]], feature: Feature) -> Segment {
    let (start, end) = match feature {
        Vertex(index) => (index, index),
        Edge(index) => (index, (index + 1) % ring.len()),
    };
    Segment::new(ring[start].into(), ring[end].into())
}

#[test]
fn indices_count_repeated_and_collinear_points_of_a_clockwise_ring() {
    let container = ring("0,0 0,0 0,4 1,4 4,4 4,3 4,0");
    let best = proved(
        &Solver::new().rotation(Rotation::NONE),
        &ring("1,0 0,1 1,2 2,1"),
        &container.into(),
        0.0,
        "diamond",
    );
    assert_eq!(
        listed(&best),
        [(Vertex(0), 0, Edge(6)), (Vertex(1), 0, Edge(1)), (Vertex(2), 0, Edge(3)), (Vertex(3), 0, Edge(5))]
    );
}

#[test]
fn a_corner_in_a_corner_is_one_contact() {
    let best = proved(&Solver::new(), &rectangle(1.0, 1.0), &rectangle(3.0, 3.0).into(), 0.0, "square");
    assert_eq!(listed(&best), [0, 1, 2, 3].map(|corner| (Vertex(corner), 0, Vertex(corner))));
}

#[test]
fn a_hole_can_touch_an_edge_of_the_copy() {
    let container = Polygon { outer: rectangle(9.0, 4.0), holes: vec![ring("8,1 8,3 4,2")] };
    let best =
        proved(&Solver::new().rotation(Rotation::NONE), &rectangle(1.0, 0.75), &container, 0.0, "pillar");
    assert!(listed(&best).contains(&(Edge(1), 1, Vertex(2))), "{best:?}");
}

#[test]
fn every_contact_touches_and_a_largest_copy_has_enough() {
    let mut rng = Rng::new(41);
    let convex = pairs(41, 3..=6, 3..=30)
        .take(cases(100))
        .map(|pair| (pair.name, pair.shape, Polygon::from(pair.container)));
    let dented =
        nonconvex::assorted(41).take(cases(36)).map(|(name, polygon)| (name, ellipse(&mut rng, 4), polygon));
    for (index, (name, shape, container)) in convex.chain(dented).enumerate() {
        let (shape, container) = (reversed(&shape), container.map(reversed));
        let size = region(&container).area().sqrt();
        let margin = if index % 3 == 0 { 0.005 * size } else { 0.0 };
        let best = proved(&Solver::new(), &shape, &container, margin, &name);
        assert!(best.contacts().len() >= 2, "{name}: {best:?}");
        for (ours, ring, theirs) in listed(&best) {
            let (ours, theirs) = (
                segment(&plain(best.polygon()), ours),
                segment(container.rings().nth(ring).unwrap(), theirs),
            );
            let distance = ours.distance(theirs.start).min(theirs.distance(ours.start));
            assert!(
                (distance - margin).abs() < 1e-5 * size,
                "{name}: {ours:?} is {distance} from {theirs:?}"
            );
        }
    }
}
