//! A cell must never lose a pose that is inside. A missing allowance shows here at once.

use pc_geom::{Angle, Point, Region, Shape};
use pc_testkit::{Rng, nonconvex, planted};

use super::branching::BoundaryBranching;
use super::cell::Cell;
use super::{BoundarySearch, Scales, ShapeTree};
use crate::engines::contract::{Goal, Incumbent};
use crate::model::{AngleInterval, ContainerPart, ContainerRef, LocalShape, PartCache, Work, in_axes};

/// A range of about this width that holds `value`, often at an end.
fn around(value: f64, width: f64, rng: &mut Rng) -> [f64; 2] {
    let (width, share) = (width * rng.unit(), if rng.chance(0.3) { rng.integer(0..=1) } else { rng.unit() });
    [value - share * width, value + (1.0 - share) * width]
}

#[test]
fn a_cell_round_a_good_pose_keeps_it() {
    let depth: usize = std::env::var("POLYCONTAIN_TEST_DEPTH").map_or(1, |depth| depth.parse().unwrap());
    let (mut rng, mut cells, mut trimmed) = (Rng::new(71), 0, 0);
    for (index, (name, polygon)) in nonconvex::assorted(71).take(90 * depth).enumerate() {
        let case = planted::tightly(&mut rng, &polygon, index % 2 == 1);
        let region = Region::new(&case.container.outer, &case.container.holes).unwrap();
        let (shape, cache) =
            (Shape::with_holes(&polygon.outer, &polygon.holes).unwrap(), PartCache::default());
        let part = ContainerPart::new(ContainerRef::Region(&region, &[]), 0, case.margin, 0.0, &cache);
        let local = LocalShape::new(shape.hull(), false);
        let outline = ShapeTree::new(&local, shape.rings()).unwrap();
        let search = BoundarySearch::new(&part, &outline, Scales::UpTo(f64::MAX)).unwrap();
        let (angle, scale) = (Angle::from_radians(case.radians), case.scale * local.unit / part.frame.unit());
        let centre =
            angle.rotate(local.origin + outline.centre * local.unit) * case.scale + case.translation.into();
        let at = in_axes(search.axis, part.frame.to_local(centre));
        for size in [0.7, 0.2, 0.05, 1e-2, 1e-3, 1e-5, 1e-8].repeat(4) {
            let cell = Cell {
                position: [at.x, at.y].map(|value| around(value, size, &mut rng)),
                rotations: around(case.radians, size, &mut rng)
                    .map(|end| Angle::from_radians(end).direction()),
                scales: around(1.0, size, &mut rng).map(|end| end * scale),
                priority: f64::MAX,
                interval: 0,
                pairs: search.all_pairs().collect(),
                has_shrunk: false,
                disc_is_inside: false,
                is_at_neck: false,
            };
            let (mut incumbent, mut work) = (Incumbent::new(Goal::largest(0.0), 0.0), Work::unlimited());
            let rest = BoundaryBranching::new(&search, &AngleInterval::QUADRANTS, &mut incumbent, &mut work)
                .assess(cell.clone());
            let holds = |[low, high]: [f64; 2], value: f64| low - 1e-14 <= value && value <= high + 1e-14;
            let follows = |a: Point, b: Point| a.cross(b) >= -1e-14;
            let is_kept = rest.as_ref().is_some_and(
                |Cell { position: [xs, ys], rotations: [from, to], scales, .. }| {
                    holds(*xs, at.x)
                        && holds(*ys, at.y)
                        && holds(*scales, scale)
                        && follows(*from, angle.direction())
                        && follows(angle.direction(), *to)
                },
            );
            assert!(is_kept, "{name}: {cell:?} lost {at} at {angle:?} and scale {scale}: {rest:?}");
            cells += 1;
            trimmed += usize::from(rest.is_some_and(|rest| rest.has_shrunk));
        }
    }
    assert!(4 * trimmed > cells, "only {trimmed} of {cells} cells were trimmed much");
}
