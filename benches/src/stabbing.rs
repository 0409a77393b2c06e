//! The test kit's stabbing problems in the library's types.

use pc_rangesearch::{Batch, ConvexChain, Ellipse, HalfPlane, Regions};
use pc_testkit::ellipses::{Side, Stabbing};

/// A problem with its chain and regions built.
#[derive(Debug)]
pub struct Prepared {
    /// The problem.
    pub problem: Stabbing,
    /// Its points.
    pub chain: ConvexChain,
    /// Its regions.
    pub regions: Regions,
}

impl Prepared {
    /// Builds the chain and the regions.
    pub fn new(problem: Stabbing) -> Self {
        let (chain, mut regions) = (ConvexChain::new(&problem.points).unwrap(), Regions::new());
        for (form, sides) in problem.forms.iter().zip(&problem.polygons) {
            regions.push_within(Ellipse::new(form.matrix, form.offset), &chain, &half_planes(sides)).unwrap();
        }
        Self { problem, chain, regions }
    }

    /// The whole problem, keys included.
    pub fn batch(&self) -> Batch<'_> {
        Batch::new(&self.regions, self.chain.points()).unwrap().with_keys(&self.problem.keys).unwrap()
    }
}

/// A polygon's sides as half-planes.
pub fn half_planes(sides: &[Side]) -> Vec<HalfPlane> {
    sides.iter().map(|&(normal, limit)| HalfPlane::new(normal, limit)).collect()
}
