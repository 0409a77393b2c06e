use std::collections::HashMap;
use std::mem::discriminant;

use pc_geom::{Fault, Point, PolygonError, Region, RingId, Segment, Shape};
use pc_testkit::transform::{moved, renumbered, rescaled, reversed, stretched};
use pc_testkit::{Polygon, Ring, Rng, nonconvex};

use crate::ring;
use crate::validity_oracle::{Edge, Node, Parts, has_touch, is_inside, is_valid, overlap};

const SQUARE: &str = "0,0 8,0 8,8 0,8";

fn region_of(parts: impl IntoIterator<Item = Vec<Ring>>) -> Result<Region, PolygonError> {
    Region::from_parts(parts.into_iter().map(|mut rings| (rings.remove(0), rings)))
}

fn parse(parts: &[&[&str]]) -> Result<Region, PolygonError> {
    region_of(parts.iter().map(|rings| rings.iter().map(|text| ring(text)).collect()))
}

fn message(parts: &[&[&str]]) -> String {
    let error = parse(parts).unwrap_err();
    assert_eq!(error.code(), "invalid");
    error.to_string()
}

fn area(parts: &[&[&str]]) -> f64 {
    parse(parts).unwrap().area()
}

#[test]
fn rings_may_touch_at_points() {
    assert_eq!(area(&[&[SQUARE, "0,0 4,2 2,4"]]), 58.0);
    assert_eq!(area(&[&[SQUARE, "4,0 8,4 4,8 0,4"]]), 32.0);
    assert_eq!(area(&[&[SQUARE, "4,4 2,2 6,2", "4,4 6,6 2,6"]]), 56.0);
    assert_eq!(area(&[&[SQUARE], &["8,8 9,8 9,9 8,9"]]), 65.0);
    // One ring that is pinched, and one that curls round to enclose a hole.
    assert_eq!(area(&[&["0,0 2,2 4,0 4,4 2,2 0,4"]]), 8.0);
    assert_eq!(area(&[&["0,0 4,0 2,2 6,2 4,0 8,0 8,8 0,8"]]), 60.0);
}

#[test]
fn an_island_may_lie_in_a_hole() {
    assert_eq!(area(&[&["3,3 5,3 5,5 3,5"], &[SQUARE, "1,1 7,1 7,7 1,7"]]), 32.0);
    assert_eq!(area(&[&[SQUARE, "1,1 7,1 7,7 1,7"], &["4,1 7,4 4,7 1,4", "3,3 5,3 4,5"]]), 44.0);
}

#[test]
fn a_crossing_is_named_in_the_callers_numbering() {
    assert_eq!(message(&[&["0,0 8,6 8,0 0,2"]]), "ring 0 of part 0: edges 0 and 2 cross, at (2.0, 1.5)");
    assert_eq!(
        message(&[&["0,0 0,0 1,1 3,3 4,4 4,0 3,1 0,4"]]),
        "ring 0 of part 0: edges 2 and 6 cross, at (2.0, 2.0)"
    );
    assert_eq!(
        message(&[&["0,0 2,1 4,4 4,0 2,1 0,4"]]),
        "ring 0 of part 0: edges 1 and 4 cross, at (2.0, 1.0)"
    );
    assert_eq!(
        message(&[&[SQUARE], &["9,9 7,9 7,7 9,7"]]),
        "ring 0 of part 1: edge 1 crosses edge 2 of ring 0 of part 0, at (7.0, 8.0)"
    );
}

#[test]
fn three_paths_may_not_cross_even_where_they_leave_a_proper_area() {
    let propeller = parse(&[&["-4,0 4,0 2,4 -2,-4 2,-4 -2,4"]]).unwrap_err();
    assert!(matches!(propeller.fault(), Fault::SelfCrossing(..)));
    assert_eq!(propeller.location(), Some(Point::ORIGIN));
}

#[test]
fn edges_may_not_run_along_each_other() {
    assert_eq!(
        message(&[&[SQUARE, "2,0 6,0 4,2"]]),
        "ring 1 of part 0: edge 0 runs along edge 0 of ring 0 of part 0, at (2.0, 0.0)"
    );
    assert_eq!(
        message(&[&["0,0 4,0 4,2 3,4 5,4 4,2 4,0 8,0 8,8 0,8"]]),
        "ring 0 of part 0: edges 1 and 5 run along each other, at (4.0, 0.0)"
    );
    assert_eq!(
        message(&[&["0,0 8,0 9,0 8,0 8,8"]]),
        "ring 0 of part 0: the boundary turns straight back at vertex 2, at (9.0, 0.0)"
    );
    assert!(matches!(parse(&[&[SQUARE], &[SQUARE]]).unwrap_err().fault(), Fault::Overlap { .. }));
    assert!(matches!(parse(&[&["0,0 4,0 0,4 0,0 4,0 0,4"]]).unwrap_err().fault(), Fault::SelfOverlap(..)));
}

#[test]
fn rings_must_be_in_their_places() {
    let small = "3,3 5,3 4,5";
    let stray = "ring 1 of part 0: the hole lies outside its part, at (3.0, 3.0)";
    assert_eq!(message(&[&["9,0 12,0 12,3", small]]), stray);
    assert_eq!(message(&[&["9,0 12,0 12,3", small], &[SQUARE]]), stray);
    assert_eq!(
        message(&[&[SQUARE, small, "1,1 7,1 7,7 1,7"]]),
        "ring 1 of part 0: the hole lies inside another, ring 2, at (3.0, 3.0)"
    );
    assert_eq!(
        message(&[&[small], &[SQUARE]]),
        "ring 0 of part 0: the part lies inside part 1, at (3.0, 3.0)"
    );
}

#[test]
fn one_ulp_tells_touching_from_crossing_at_any_size() {
    for size in [-1000, -500, 0, 500, 1000].map(|power| 2f64.powi(power)) {
        let with_tip = |y: f64| {
            let hole = [[1.0, 1.0], [2.0, 1.0], [2.0, y]];
            Region::new(rescaled(&ring("0,0 4,0 0,6"), size), [rescaled(&hole, size)])
        };
        assert!(with_tip(3.0).is_ok() && with_tip(3f64.next_down()).is_ok());
        let place = with_tip(3f64.next_up()).unwrap_err().location().unwrap();
        assert!((place / size - Point::new(2.0, 3.0)).length() < 1e-14, "{place}");
    }
}

#[test]
fn a_ring_too_thin_for_its_rounded_area_is_still_wound_rightly() {
    // The second touches itself at its leftmost point.
    for text in ["0,0 8,0 4,2 8,4 0,4", "0,4 8,0 8,8 0,4 4,5 4,3"] {
        let thin = stretched(&ring(text), [1.0, 1e-30]);
        for first in 0..thin.len() {
            for points in [renumbered(&thin, first), reversed(&renumbered(&thin, first))] {
                assert_eq!(Region::without_holes(points).err(), None, "{text}");
            }
        }
    }
}

#[test]
fn negative_zero_is_zero() {
    assert_eq!(area(&[&["-2,-2 0,0 2,-2 2,2 -0,-0 -2,2"]]), 8.0);
    assert!(parse(&[&["-2,-2 0,0 2,3 2,-2 -0,-0 -2,3"]]).is_err());
}

#[test]
fn every_family_is_valid_in_both_windings_and_far_from_the_origin() {
    for (name, polygon) in nonconvex::assorted(1).take(1800) {
        for Polygon { outer, holes } in [polygon.map(reversed), polygon.map(|ring| moved(ring, [6e5, 7e6]))] {
            assert_eq!(Shape::new(&outer).err(), None, "{name}");
            assert_eq!(Region::new(outer, holes).err(), None, "{name}");
        }
    }
}

#[test]
fn one_fault_is_found_among_many_vertices() {
    let rng = &mut Rng::new(2);
    let mut star = nonconvex::star(rng, 50_000).outer;
    assert!(Region::without_holes(&star).is_ok());
    star.swap(70_000, 70_002);
    let fault = Region::without_holes(&star).unwrap_err().fault();
    assert!(matches!(fault, Fault::SelfCrossing(69_999..=70_002, 69_999..=70_002)), "{fault}");

    let Polygon { outer, mut holes } = nonconvex::plate(rng, 30_000);
    assert!(Region::new(&outer, &holes).is_ok());
    let centre = pc_testkit::sampling::mean(&holes[12_345]);
    holes.push(moved(&rescaled(&ring("0,0 1,0 0,1"), 1e-3), centre));
    let error = Region::new(&outer, &holes).unwrap_err();
    assert_eq!(
        (error.fault(), error.ring()),
        (Fault::NestedHole(12_346), Some(RingId { part: 0, ring: 30_001 }))
    );
}

#[test]
fn any_number_of_parts_may_meet_at_a_point() {
    let blade = |i: i32| vec![vec![[0.0, 0.0], [1.0, f64::from(2 * i)], [1.0, f64::from(2 * i + 1)]]];
    assert_eq!(region_of((0..20_000).map(blade)).unwrap().area(), 10_000.0);
}

fn grid_region(parts: &Parts) -> Result<Region, PolygonError> {
    let in_doubles = |ring: &Vec<Node>| ring.iter().map(|point| point.map(|x| x as f64)).collect();
    region_of(parts.iter().map(|rings| rings.iter().map(in_doubles).collect()))
}

/// Whether what `error` says of `parts` is so.
fn is_truthful(error: &PolygonError, parts: &Parts) -> bool {
    let id = error.ring().unwrap();
    let points = |id: RingId| &parts[id.part][id.ring];
    let edge = |id, index: usize| -> Edge { [index, index + 1].map(|at| points(id)[at % points(id).len()]) };
    let passes_place = |edge: Edge| {
        let [start, end] = edge.map(|[x, y]| Point::new(x as f64, y as f64));
        start != end && Segment::new(start, end).distance(error.location().unwrap()) < 1e-14
    };
    let meet = |a: Edge, b: Edge| passes_place(a) && passes_place(b);
    match error.fault() {
        Fault::SelfCrossing(a, b) => a < b && meet(edge(id, a), edge(id, b)),
        Fault::SelfOverlap(a, b) => {
            a < b && meet(edge(id, a), edge(id, b)) && overlap(edge(id, a), edge(id, b))
        }
        Fault::Crossing { edge: a, other, other_edge: b } => meet(edge(id, a), edge(other, b)),
        Fault::Overlap { edge: a, other, other_edge: b } => {
            meet(edge(id, a), edge(other, b)) && overlap(edge(id, a), edge(other, b))
        }
        Fault::NestedHole(ring) => id.ring > 0 && is_inside(points(id), &parts[id.part][ring]),
        Fault::NestedPart(part) => id.ring == 0 && is_inside(points(id), &parts[part][0]),
        Fault::StrayHole => {
            let holders = parts[id.part].iter().enumerate().filter(|&(ring, _)| ring != id.ring);
            id.ring > 0 && holders.filter(|(_, ring)| is_inside(points(id), ring)).count() != 1
        }
        _ => !is_valid(&vec![vec![points(id).clone()]]),
    }
}

/// Checks the library against the oracle, and returns the fault.
fn compare(parts: &Parts) -> Option<Fault> {
    let error = grid_region(parts).err();
    assert_eq!(error.is_none(), is_valid(parts), "{error:?} for {parts:?}");
    assert!(error.iter().all(|error| is_truthful(error, parts)), "{error:?} for {parts:?}");
    error.map(|error| error.fault())
}

#[test]
fn every_ring_of_up_to_six_points_on_a_small_grid_agrees_with_brute_force() {
    for length in 3..=6 {
        for code in 0..9_i64.pow(length) {
            let ring: Vec<Node> =
                (0..length).map(|at| code / 9_i64.pow(at)).map(|n| [n % 3, n / 3 % 3]).collect();
            let shape = Shape::new(ring.iter().map(|point| point.map(|x| x as f64)));
            assert_eq!(compare(&vec![vec![ring]]), shape.err().map(|error| error.fault()));
        }
    }
}

fn near(rng: &mut Rng, point: Node, reach: i32) -> Node {
    point.map(|x| (x + rng.integer(-reach..=reach) as i64).clamp(-5, 5))
}

/// Adds, moves or drops a point, or adds a ring.
fn mutate(rng: &mut Rng, parts: &mut Parts) {
    let (part, reach) = (rng.below(parts.len()), rng.size(1..=4) as i32);
    let ring = rng.below(parts[part].len());
    let points = &mut parts[part][ring];
    let at = rng.below(points.len());
    let point = near(rng, points[at], reach);
    match rng.below(8) {
        0 | 1 => points.insert(at, point),
        2 => points[at] = point,
        3 => drop(points.remove(at)),
        4 => drop(points.splice(at..at, [points[at], point, near(rng, point, 1)])),
        kind => {
            let triangle = vec![point, near(rng, point, reach), near(rng, point, reach)];
            if kind == 5 { parts.push(vec![triangle]) } else { parts[part].push(triangle) }
        }
    }
}

/// Random rings nearly always cross. Keeping only the changes that leave a region valid grows intricate ones,
/// and tests each a single step from valid.
#[test]
fn regions_grown_on_a_grid_agree_with_brute_force() {
    let rng = &mut Rng::new(3);
    let (mut faults, mut touching) = (HashMap::new(), 0);
    for round in 0..2000 {
        let square = |half: i64| vec![[-half, -half], [half, -half], [half, half], [-half, half]];
        let mut parts = vec![[square(5 - round % 3), square(2)][..1 + rng.below(2)].to_vec()];
        for _ in 0..150 {
            let mut changed = parts.clone();
            mutate(rng, &mut changed);
            match compare(&changed) {
                Some(fault) => *faults.entry(discriminant(&fault)).or_insert(0) += 1,
                None => {
                    touching += usize::from(has_touch(&changed));
                    parts = changed;
                }
            }
        }
    }
    assert!(touching > 20_000, "{touching}");
    assert!(faults.len() == 10 && faults.values().all(|&count| count > 100), "{faults:?}");
}

#[test]
fn each_ring_is_enclosed_by_the_least_that_holds_it() {
    let mut rng = Rng::new(31);
    for _ in 0..300 {
        // Diamonds on a coarse grid often touch at a corner, and often cross.
        let mut diamonds: Vec<[f64; 3]> = Vec::new();
        let outline = |&[x, y, r]: &[f64; 3]| {
            [[x + r, y], [x, y + r], [x - r, y], [x, y - r]].map(pc_geom::Point::from)
        };
        let apart = |a: &[f64; 3], b: &[f64; 3]| (a[0] - b[0]).abs() + (a[1] - b[1]).abs();
        for _ in 0..30 {
            let new = [rng.integer(-9..=9), rng.integer(-9..=9), rng.integer(1..=4).powi(2)];
            let is_clear = |old: &[f64; 3]| {
                let touches_at_corner =
                    apart(old, &new) == old[2] + new[2] && (old[0] == new[0] || old[1] == new[1]);
                touches_at_corner || !((old[2] - new[2]).abs()..=old[2] + new[2]).contains(&apart(old, &new))
            };
            let is_clear = diamonds.iter().all(is_clear);
            diamonds.push(new);
            let found = pc_geom::enclosing_rings(&diamonds.iter().map(outline).collect::<Vec<_>>());
            let least = |inner: &[f64; 3]| {
                let holders = (0..diamonds.len())
                    .filter(|&index| apart(&diamonds[index], inner) < diamonds[index][2] - inner[2]);
                holders.min_by(|&a, &b| diamonds[a][2].total_cmp(&diamonds[b][2]))
            };
            assert_eq!(found, is_clear.then(|| diamonds.iter().map(least).collect()), "{diamonds:?}");
            diamonds.truncate(diamonds.len() - usize::from(!is_clear));
        }
    }
}
