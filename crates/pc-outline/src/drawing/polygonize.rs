//! Loops from the loose curves of a drawing, joined end to end.

use std::collections::HashMap;

use itertools::Itertools;
use pc_geom::{Bounds, ConvexPolygon, Point, Segment};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::cycles::{Step, cycles, leader};
use super::stroke::{Fill, Stroke};
use crate::curves::flatten::COARSE_TOLERANCE;
use crate::curves::path::Path;
use crate::error::Error;
use crate::rings::measures::{centroid, perimeter, signed_area};

/// Ends meet if they are within this share of the drawing's diagonal.
const REACH: f64 = 1e-6;

/// But not beyond this share of a curve's size, lest one stray mark far away weld everything together.
const LOCAL_REACH: f64 = 1e-3;

/// Ends nearly meet if their gap is within this share of the size of the loop that it would close.
const NEAR_MISS: f64 = 0.02;

/// How wide a gap may be that is closed without a word.
#[derive(Clone, Copy, Debug)]
pub struct SnapTolerance {
    /// A gap is closed if it is within this share of the size of its loop.
    pub relative: f64,
    /// The last decimal place of the drawing's numbers, or 0. The ends of arcs may be off by that much.
    pub resolution: f64,
}

/// A closed path.
#[derive(Debug)]
pub(super) struct Loop {
    pub path: Path,
    /// The index of the first curve that is part of it.
    pub first: usize,
    /// Why it is no outline. Its path then only marks the place.
    pub error: Option<Error>,
}

/// What the curves of a drawing make.
#[derive(Debug)]
pub(super) struct Polygonized {
    pub loops: Vec<Loop>,
    /// A point of each chain that stays open.
    pub open_chains: Vec<Point>,
    /// The indices of the curves that are in no loop, and of the points.
    pub loose: Vec<usize>,
}

/// Joins finite `strokes`. One that is closed is a loop by itself, and one that is drawn twice counts once.
///
/// **Takes** O(n log n) time for n strokes.
pub(super) fn polygonize(strokes: &[Stroke], snap: SnapTolerance) -> Result<Polygonized, Error> {
    let curves = strokes.iter().map(|stroke| &stroke.path).collect_vec();
    let (closed, loose): (Vec<usize>, Vec<usize>) = (0..curves.len())
        .filter(|&index| curves[index].size() > 0.0)
        .partition(|&index| curves[index].is_closed());
    let reach = REACH * Bounds::of(curves.iter().flat_map(|curve| curve.points())).size().length();
    let graph = Graph::new(&curves, &loose, reach)?;
    let found = cycles(&graph.edges, graph.nodes.len());

    let mut loops = closed
        .into_iter()
        .map(|first| Loop { path: curves[first].clone(), first, error: None })
        .collect_vec();
    loops.extend(found.simple.iter().map(|steps| graph.follow(steps)));
    loops.extend(found.branching.iter().filter_map(|(edges, fork)| graph.branching(edges, *fork)));
    let is_painted = |index: usize| strokes[index].fill == Fill::Painted && curves[index].len() > 2;
    let mut is_open = vec![false; graph.edges.len()];
    found.open.iter().for_each(|&edge| is_open[edge] = true);
    for (steps, gap) in graph.near_loops(&found.open) {
        let is_alone_and_painted = matches!(steps[..], [(edge, _)] if is_painted(graph.curves[edge].1));
        if !is_alone_and_painted && let Some(found) = graph.close(&steps, gap, snap)? {
            loops.push(found);
            steps.iter().for_each(|&(edge, _)| is_open[edge] = false);
        }
    }
    let (painted, open): (Vec<usize>, Vec<usize>) =
        found.open.iter().filter(|&&edge| is_open[edge]).partition(|&&edge| is_painted(graph.curves[edge].1));
    for (curve, first) in painted.into_iter().map(|edge| graph.curves[edge]) {
        let mut path = curve.clone();
        path.close_within(REACH);
        loops.push(Loop { path, first, error: None });
    }
    loops.sort_by_key(|found| found.first);
    let points = (0..curves.len()).filter(|&index| curves[index].size() == 0.0);
    let loose = open.iter().map(|&edge| graph.curves[edge].1).chain(points).sorted().collect();
    Ok(Polygonized { loops, open_chains: graph.chain_ends(&open), loose })
}

pub(super) fn index_of(
    points: impl IntoIterator<Item = (usize, Point)>,
) -> RTree<GeomWithData<[f64; 2], usize>> {
    RTree::bulk_load(
        points.into_iter().map(|(index, point)| GeomWithData::new(point.into(), index)).collect(),
    )
}

/// Loose curves as edges between the places where their ends meet.
struct Graph<'a> {
    nodes: Vec<Point>,
    edges: Vec<[usize; 2]>,
    /// For each edge, its curve and that curve's index in the drawing.
    curves: Vec<(&'a Path, usize)>,
}

impl<'a> Graph<'a> {
    fn new(curves: &[&'a Path], loose: &[usize], reach: f64) -> Result<Self, Error> {
        let ends = loose.iter().flat_map(|&index| [curves[index].start(), curves[index].end()]).collect_vec();
        let reaches = loose.iter().map(|&index| reach.min(LOCAL_REACH * curves[index].size())).collect_vec();
        let tree = index_of(ends.iter().copied().enumerate());
        let (mut nodes, mut node_of) = (Vec::new(), vec![usize::MAX; ends.len()]);
        for end in (0..ends.len()).sorted_by(|a, b| reaches[b / 2].total_cmp(&reaches[a / 2])) {
            if node_of[end] == usize::MAX {
                for near in tree.locate_within_distance(ends[end].into(), reaches[end / 2].powi(2)) {
                    node_of[near.data] = node_of[near.data].min(nodes.len());
                }
                nodes.push(ends[end]);
            }
        }
        let mut graph = Self { nodes, edges: Vec::new(), curves: Vec::new() };
        // Curves between the same nodes are the same if their centroids are.
        let mut seen: HashMap<[usize; 2], Vec<Point>> = HashMap::new();
        for (&index, (&a, &b)) in loose.iter().zip(node_of.iter().tuples()) {
            let (curve, rivals) = (curves[index], seen.entry([a.min(b), a.max(b)]).or_default());
            let (middle, slack) = (centroid(&curve.coarse()?), 2.0 * COARSE_TOLERANCE * curve.size());
            let is_speck = a == b && curve.size() <= 3.0 * reach;
            if !is_speck && rivals.iter().all(|&other| (other - middle).length() > slack) {
                rivals.push(middle);
                graph.edges.push([a, b]);
                graph.curves.push((curve, index));
            }
        }
        Ok(graph)
    }

    fn follow(&self, steps: &[Step]) -> Loop {
        let (mut path, mut first) = (Path::default(), usize::MAX);
        for &(edge, is_forward) in steps {
            let (curve, index) = self.curves[edge];
            path.append(&if is_forward { curve.clone() } else { curve.clone().reversed() });
            first = first.min(index);
        }
        path.move_end(path.start());
        Loop { path, first, error: None }
    }

    /// Cycles that share an edge could be several parts side by side, or one with a line across it.
    fn branching(&self, edges: &[usize], fork: usize) -> Option<Loop> {
        let hull = ConvexPolygon::hull(edges.iter().flat_map(|&edge| self.curves[edge].0.points())).ok()?;
        let mut path = Path::through(hull.vertices().iter().copied());
        path.close();
        let message = format!(
            "three or more curves meet at {}, so it could be one outline or several; \
             close each by itself, or keep them on a layer of their own",
            self.nodes[fork]
        );
        let first = edges.iter().map(|&edge| self.curves[edge].1).min()?;
        Some(Loop { path, first, error: Some(Error::Invalid(message)) })
    }

    /// The nodes at which only one of the `edges` ends.
    fn tips(&self, edges: &[usize]) -> Vec<usize> {
        let degrees = edges.iter().flat_map(|&edge| self.edges[edge]).counts();
        degrees.into_iter().filter(|&(_, degree)| degree == 1).map(|(node, _)| node).sorted().collect()
    }

    /// The cycles that the `open` edges would make if tips that are each other's nearest met, each with its widest gap.
    fn near_loops(&self, open: &[usize]) -> Vec<(Vec<Step>, Segment)> {
        let tips = self.tips(open);
        let tree = index_of(tips.iter().map(|&tip| (tip, self.nodes[tip])));
        let nearest = |tip: usize| {
            tree.nearest_neighbor_iter(self.nodes[tip].into())
                .map(|near| near.data)
                .find(|&other| other != tip)
        };
        let gaps = tips
            .iter()
            .filter_map(|&a| nearest(a).filter(|&b| a < b && nearest(b) == Some(a)).map(|b| [a, b]));
        let edges = open.iter().map(|&edge| self.edges[edge]).chain(gaps).collect_vec();
        let near_loop = |steps: Vec<Step>| {
            let gaps = steps.iter().filter(|&&(edge, _)| edge >= open.len());
            let gaps =
                gaps.map(|&(edge, _)| Segment::new(self.nodes[edges[edge][0]], self.nodes[edges[edge][1]]));
            let widest = gaps.max_by(|a, b| a.vector().length().total_cmp(&b.vector().length()))?;
            Some((steps.iter().filter_map(|&(edge, way)| Some((*open.get(edge)?, way))).collect(), widest))
        };
        cycles(&edges, self.nodes.len()).simple.into_iter().filter_map(near_loop).collect()
    }

    /// The loop of `steps` if its widest `gap` is slight, a bad one if its ends nearly meet, and else `None`.
    fn close(&self, steps: &[Step], gap: Segment, snap: SnapTolerance) -> Result<Option<Loop>, Error> {
        let (found, width) = (self.follow(steps), gap.vector().length());
        let ring = found.path.coarse()?;
        // Two lines side by side are no outline with its short sides missing.
        let thickness = 2.0 * signed_area(&ring).abs() / perimeter(&ring);
        if !(0.0..=(NEAR_MISS * found.path.size()).min(thickness / 2.0)).contains(&width) {
            return Ok(None);
        }
        // Ends that are written out round alike, but that of an arc is worked out from a rounded centre and radius.
        let rounding = if found.path.is_straight() { 0.0 } else { 2.0 * snap.resolution };
        let is_wide = width > found.path.absolute(snap.relative)?.max(rounding);
        Ok(Some(Loop { error: is_wide.then_some(Error::Gap(width, gap.start)), ..found }))
    }

    /// A tip of each chain of the `open` edges.
    fn chain_ends(&self, open: &[usize]) -> Vec<Point> {
        let mut leaders = (0..self.nodes.len()).collect_vec();
        for [a, b] in open.iter().map(|&edge| self.edges[edge]) {
            let root = leader(&mut leaders, a);
            leaders[root] = leader(&mut leaders, b);
        }
        let tips = self.tips(open).into_iter().unique_by(|&tip| leader(&mut leaders, tip));
        tips.map(|tip| self.nodes[tip]).collect()
    }
}
