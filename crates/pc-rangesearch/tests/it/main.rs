//! Every structure against a scan, through the public API.

mod bad_input;
mod chain;
mod counts;
mod envelope;
mod range_tree;
mod stabbing;

use pc_rangesearch::{ConvexChain, Ellipse, HalfPlane, Regions};
use pc_testkit::ellipses::{Form, Stabbing};

fn ellipses(forms: &[Form]) -> Vec<Ellipse> {
    forms.iter().map(|form| Ellipse::new(form.matrix, form.offset)).collect()
}

fn chain_and_regions(problem: &Stabbing) -> (ConvexChain, Regions) {
    let (chain, mut regions) = (ConvexChain::new(&problem.points).unwrap(), Regions::new());
    for (ellipse, polygon) in ellipses(&problem.forms).into_iter().zip(&problem.polygons) {
        let sides: Vec<_> = polygon.iter().map(|&(normal, limit)| HalfPlane::new(normal, limit)).collect();
        regions.push_within(ellipse, &chain, &sides).unwrap();
    }
    (chain, regions)
}
