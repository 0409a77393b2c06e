//! An endless supply of convex shapes and containers.

use std::ops::RangeInclusive;

use crate::convex::{ellipse, far, grid, oval, parallel, regular, sliver};
use crate::transform::{quarter_turned, renumbered, turned};
use crate::{Ring, Rng};

/// A shape and a container, both strictly convex and counter-clockwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    /// The family, and what is needed to make this pair again.
    pub name: String,
    /// The polygon to place.
    pub shape: Ring,
    /// The polygon to place it in.
    pub container: Ring,
    /// Whether the family is built to break general position.
    pub tied: bool,
}

/// Makes a shape of `k` vertices and a container of `n`.
type Family = fn(rng: &mut Rng, k: usize, n: usize) -> (Ring, Ring);

const GENERAL: [(&str, Family); 5] = [
    ("ellipse", |rng, k, n| (ellipse(rng, k), ellipse(rng, n))),
    ("oval", |rng, k, n| (oval(rng, k), oval(rng, n))),
    ("thin shape", |rng, k, n| (thin(rng, k), ellipse(rng, n))),
    ("slivers", |rng, k, n| (thin(rng, k), thin(rng, n))),
    ("far", |rng, k, n| (ellipse(rng, k), far(rng, n, 1e6))),
];

const TIED: [(&str, Family); 5] = [
    ("regular", regular_in_regular),
    ("itself", in_itself),
    ("subset", subset_of_vertices),
    ("grid", |rng, k, n| (grid(rng, k), grid(rng, n))),
    ("parallel", |rng, k, n| (parallel(rng, k), parallel(rng, n))),
];

/// Pairs without end, from ten families in turn; every other one is tied.
///
/// The shape has a number of vertices within `shape_sizes`, and the container within `container_sizes`,
/// except that one made from the shape is as large as that needs. A name starts with its family: `ellipse`, `oval`,
/// `thin shape`, `slivers` (up to 1,000 to 1), `far` (1e6 from the origin), `regular`, `itself`, `subset`
/// (of the container's vertices), `grid` or `parallel`.
///
/// ```
/// let pairs: Vec<_> = pc_testkit::pairs(7, 3..=5, 3..=8).take(100).collect();
/// assert_eq!(pairs.iter().filter(|pair| pair.tied).count(), 50);
/// ```
pub fn pairs(
    seed: u64,
    shape_sizes: RangeInclusive<usize>,
    container_sizes: RangeInclusive<usize>,
) -> impl Iterator<Item = Pair> {
    let mut rng = Rng::new(seed);
    (0..).map(move |index: usize| {
        let tied = index % 2 == 1;
        let families = if tied { &TIED } else { &GENERAL };
        let (family, make) = families[index / 2 % families.len()];
        let (k, n) = (rng.size(shape_sizes.clone()), rng.size(container_sizes.clone()));
        let (shape, container) = make(&mut rng, k, n);
        let name = format!("{family}: {} in {}, pair {index} of seed {seed}", shape.len(), container.len());
        Pair { name, shape, container, tied }
    })
}

fn thin(rng: &mut Rng, n: usize) -> Ring {
    let aspect = 10f64.powf(rng.uniform(1.0, 3.0));
    sliver(rng, n, aspect)
}

fn regular_in_regular(rng: &mut Rng, k: usize, n: usize) -> (Ring, Ring) {
    let slant = if rng.chance(0.5) { rng.angle() } else { 0.0 };
    (regular(k), turned(&regular(n), slant))
}

fn in_itself(rng: &mut Rng, k: usize, _: usize) -> (Ring, Ring) {
    let shape = grid_or_ellipse(rng, k);
    let container = renumbered(&quarter_turned(&shape, rng.below(4)), rng.below(k));
    (shape, container)
}

fn subset_of_vertices(rng: &mut Rng, k: usize, n: usize) -> (Ring, Ring) {
    let container = grid_or_ellipse(rng, n.max(k));
    (rng.subset(&container, k), container)
}

fn grid_or_ellipse(rng: &mut Rng, n: usize) -> Ring {
    if rng.chance(0.5) { grid(rng, n) } else { ellipse(rng, n) }
}
