//! The bound of a single cell against dense sampling by an independent method.

use pc_geom::{Angle, Bounds, ConvexPolygon, Point, Region};
use pc_testkit::convex::{ellipse, rectangle, regular, sliver};
use pc_testkit::transform::{moved, rescaled};
use pc_testkit::{Polygon, Ring, Rng, nonconvex, sampling};

use super::bound::Bounder;
use super::branching::CellBranching;
use super::cell::{Cell, CellFrame};
use super::{CellSearch, Gauge};
use crate::branch_bound::Queue;
use crate::engines::contract::{Engine, Goal, Incumbent, Pose};
use crate::model::{AngleInterval, ContainerPart, ContainerRef, LocalShape, PartCache, Work};

/// One problem, with the same numbers in the engine's terms and in the sampler's.
struct Bench<'a> {
    name: String,
    search: CellSearch<'a>,
    /// The container in local coordinates.
    container: Polygon,
    shape: Ring,
}

fn for_each_problem(seed: u64, count: usize, mut test: impl FnMut(&Bench, &mut Rng)) {
    let mut rng = Rng::new(seed);
    for (index, (name, polygon)) in nonconvex::assorted(seed).take(count).enumerate() {
        let outline = match index % 5 {
            0 => rectangle(2.0, 1.0),
            1 => ellipse(&mut rng, 3),
            2 => sliver(&mut rng, 4, 20.0),
            3 => regular(4),
            _ => ellipse(&mut rng, 6),
        };
        let (region, cache) = (Region::new(&polygon.outer, &polygon.holes).unwrap(), PartCache::default());
        let margin = if index % 2 == 0 { 0.0 } else { rng.uniform(0.0, 0.06) * region.area().sqrt() };
        let part = ContainerPart::new(ContainerRef::Region(&region, &[]), 0, margin, 0.0, &cache);
        let shape = LocalShape::new(&ConvexPolygon::new(outline).unwrap(), false);
        let gauge = Gauge::new(&shape).unwrap();
        let origin = part.frame.to_world(Point::ORIGIN);
        let container =
            polygon.map(|ring| rescaled(&moved(ring, (-origin).into()), part.frame.unit().recip()));
        let outline = shape.vertices.iter().map(|&vertex| vertex.into()).collect();
        let search = CellSearch::new(&part, &gauge).unwrap();
        test(&Bench { name, search, container, shape: outline }, &mut rng);
    }
}

impl Bench<'_> {
    fn sampled_scale(&self, centre: Point, rotation: Point) -> f64 {
        let pose = sampling::Pose {
            centre: self.search.gauge.centre.into(),
            position: centre.into(),
            radians: rotation.y.atan2(rotation.x),
        };
        sampling::largest_scale(&self.shape, pose, &self.container, self.search.tree.node(0).margin)
    }

    fn random_pose(&self, rng: &mut Rng) -> (Point, Angle) {
        let Bounds { min, max } = self.search.bounds;
        (Point::new(rng.uniform(min.x, max.x), rng.uniform(min.y, max.y)), Angle::from_radians(rng.angle()))
    }

    /// The best pose within a random interval: there many obstacles bind at once, and a bound has no slack.
    fn local_optimum(&self, rng: &mut Rng) -> Option<Pose> {
        let start = rng.uniform(0.0, 60.0) + 90.0 * rng.integer(-2..=1);
        let intervals: Vec<AngleInterval> = AngleInterval::covering(start, start + 30.0).collect();
        let mut incumbent = Incumbent::new(Goal::largest(1e-4), 0.0);
        self.search.search(&intervals, &mut incumbent, &mut Work::new(10_000_000, None));
        incumbent.best()
    }

    /// Checks that a cell's bound and its trimming lose no sampled pose. Returns whether they said anything.
    fn check_cell(&self, centre: Point, angle: Angle, size: f64, rng: &mut Rng) -> bool {
        let reach = Point::new(rng.unit(), rng.unit()) * size;
        let spread = if rng.chance(0.2) { 0.0 } else { rng.uniform(0.0, 0.78) * size.min(1.0) };
        let rotations = [-spread, spread].map(|by| angle.rotate(Angle::from_radians(by).direction()));
        let mut cell = Cell::around(
            Bounds { min: centre - reach, max: centre + reach },
            rotations,
            self.search.gauge,
            0,
            0.0,
        );
        let frame = CellFrame::of(&cell, self.search.gauge);
        let coordinate = |rng: &mut Rng| {
            if rng.chance(0.4) { rng.integer(0..=1) * 2.0 - 1.0 } else { rng.uniform(-1.0, 1.0) }
        };
        let sample = |at| (at, self.sampled_scale(frame.pose_at(at).0, frame.pose_at(at).1));
        let mut samples: Vec<([f64; 3], f64)> =
            (0..40).map(|_| sample([(); 3].map(|()| coordinate(rng)))).collect();
        let greatest = samples.iter().map(|sample| sample.1).fold(0.0, f64::max);

        let cutoff = (greatest * (1.0 - size.min(1.0) * rng.unit().powi(3))).max(1e-12);
        let ceiling = greatest + size * rng.uniform(0.1, 5.0);
        cell.bound = ceiling;
        let open = Bounder::new(&self.search).bound(&mut cell, &frame, cutoff, &mut Work::unlimited());
        samples.extend(open.as_ref().map(|open| sample(open.likeliest)));
        for (at, scale) in samples.into_iter().filter(|sample| sample.1 > cutoff + 1e-13) {
            let context = || format!("{}: {scale} at {at:?} in {cell:?} above {cutoff}: {open:?}", self.name);
            let ranges = open.as_ref().unwrap_or_else(|| panic!("{}", context())).ranges;
            assert!(scale.min(ceiling) <= cell.bound + 1e-13, "{}", context());
            assert!(
                at.iter().zip(ranges).all(|(at, [low, high])| (low - 1e-6..=high + 1e-6).contains(at)),
                "{}",
                context()
            );
        }
        open.is_none() || cell.bound < ceiling
    }
}

fn depth() -> usize {
    std::env::var("POLYCONTAIN_TEST_DEPTH").map_or(1, |depth| depth.parse().expect("a whole number"))
}

#[test]
fn no_sampled_pose_beats_the_bound_of_its_cell() {
    let (mut cells, mut telling) = (0, 0);
    for_each_problem(61, 90 * depth(), |bench, rng| {
        let optimum = bench.local_optimum(rng).map(|pose| (pose.pivot, pose.angle));
        for size in [1.0, 0.3, 0.1, 0.03, 1e-2, 1e-3, 1e-5] {
            for (centre, angle) in optimum.into_iter().chain([bench.random_pose(rng)]) {
                let centre = centre + Point::new(rng.uniform(-0.5, 0.5), rng.uniform(-0.5, 0.5)) * size;
                telling += usize::from(bench.check_cell(centre, angle, size, rng));
                cells += 1;
            }
        }
    });
    assert!(2 * telling > cells, "only {telling} of {cells} bounds said anything");
}

#[test]
fn the_scale_at_a_pose_is_the_sampled_one() {
    for_each_problem(62, 90 * depth(), |bench, rng| {
        for _ in 0..30 {
            let (centre, angle) = bench.random_pose(rng);
            let pose = bench.search.pose_at(centre, angle, 0.0..f64::MAX, &mut Work::unlimited());
            let scale = pose.filter(|_| bench.search.tree.is_free(centre)).map_or(0.0, |pose| pose.scale);
            approx::assert_abs_diff_eq!(
                scale,
                bench.sampled_scale(centre, angle.direction()),
                epsilon = 1e-11
            );
        }
    });
}

#[test]
fn no_copy_is_centred_on_a_wall() {
    for_each_problem(64, 30, |bench, rng| {
        for (start, end) in bench.container.edges() {
            let centre = Point::from(start) + (Point::from(end) - Point::from(start)) * rng.unit();
            let angle = Angle::from_radians(rng.angle());
            let pose = bench.search.pose_at(centre, angle, 0.0..f64::MAX, &mut Work::unlimited());
            assert_eq!(pose, None, "{}", bench.name);
        }
    });
}

#[test]
fn a_full_queue_changes_only_the_order() {
    for_each_problem(63, 18, |bench, _| {
        let [roomy, cramped] = [Queue::default(), Queue::with_room(20 * size_of::<Cell>())].map(|queue| {
            let (mut incumbent, mut work) = (Incumbent::new(Goal::largest(1e-6), 0.0), Work::unlimited());
            let bound =
                CellBranching::new(&bench.search, &AngleInterval::QUADRANTS, &mut incumbent, &mut work)
                    .branch_and_bound(queue);
            (incumbent.best_scale(), bound)
        });
        assert!(
            roomy.0 <= cramped.1 && cramped.0 <= roomy.1,
            "{}: {roomy:?} against {cramped:?}",
            bench.name
        );
        assert!(cramped.1 <= cramped.0 * (1.0 + 2e-6), "{}: {cramped:?}", bench.name);
    });
}
