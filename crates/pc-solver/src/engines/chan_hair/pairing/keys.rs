//! The divide and conquer on directions that Theorems 4 and 9 share.
//!
//! Each vertex of a triangle is a *role*. With `c_0 = p_2 - p_1` and so on round, the places of its copies solve
//! `c_0 x_0 + c_1 x_1 + c_2 x_2 = 0`. The *key* of a side e in role r is the angle of `c_r e`, modulo π. Sides with
//! different keys cross, in the sense of Lemmas 1 and 2. So splitting three arcs at one key leaves two subproblems
//! of half the size, and six in which one role is alone on its side of the key.

use std::f64::consts::PI;

use num_complex::Complex;
use pc_geom::scalar::partition_point;
use pc_geom::{AngleRange, Arc};

use crate::engines::chan_hair::problem::{Problem, complex};
use crate::engines::chan_hair::shortcuts::narrowing::narrow;
use crate::engines::chan_hair::shortcuts::pruning::Pruner;
use crate::engines::chan_hair::subproblem::Subproblem;

/// Three vertices of the shape, and for each the half of the container in which its keys rise from 0 to π.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangle {
    /// The three vertices, counter-clockwise.
    pub(crate) vertices: [usize; 3],
    /// The c of each role.
    pub(crate) weights: [Complex<f64>; 3],
    /// For each role, whether `c e` points into the upper half plane or the lower.
    is_upper: [bool; 3],
    /// The heading whose key is 0, in each role.
    zeros: [f64; 3],
    arcs: [Arc; 3],
}

/// Three arcs, in which every key of the `lone` role is on one side of every key of the other two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SeparatedArcs<'a> {
    pub(crate) triangle: &'a Triangle,
    pub(crate) arcs: [Arc; 3],
    pub(crate) lone: usize,
    lone_is_lower: bool,
}

impl SeparatedArcs<'_> {
    /// The other two roles, counter-clockwise after the lone one.
    pub(crate) fn pair(&self) -> [usize; 2] {
        [(self.lone + 1) % 3, (self.lone + 2) % 3]
    }

    /// Whether `c e` for the sides of `role` lies counter-clockwise of `c f` for the lone role's, by less than π.
    pub(crate) fn is_left_of_lone(&self, role: usize) -> bool {
        (self.triangle.is_upper[role] == self.triangle.is_upper[self.lone]) == self.lone_is_lower
    }
}

impl Triangle {
    /// The eight choices of halves for these vertices. Together they cover every triple of sides.
    pub(crate) fn all(problem: &Problem, vertices: [usize; 3]) -> impl Iterator<Item = Self> + use<> {
        let vertex = |role: usize| problem.shape[vertices[role % 3]];
        let weights = [0, 1, 2].map(|role| complex(vertex(role + 2) - vertex(role + 1)));
        let halves = weights.map(|weight| halves(problem, -weight.arg()));
        (0..8).map(move |choice: usize| {
            let is_upper = [0, 1, 2].map(|role| choice >> role & 1 == 0);
            let chosen = [0, 1, 2].map(|role| halves[role][usize::from(!is_upper[role])]);
            let (arcs, zeros) = (chosen.map(|half| half.0), chosen.map(|half| half.1));
            Self { vertices, weights, is_upper, zeros, arcs }
        })
    }

    /// The root of the recursion.
    pub(crate) fn root(&self) -> Node<'_> {
        Node::Mixed(self, self.arcs)
    }

    /// Splits each arc at the middle key of the longest. Equal keys are ordered by role, so ties need no base case.
    fn split(&self, problem: &Problem, arcs: [Arc; 3]) -> [[Arc; 2]; 3] {
        let key = |role: usize, side| (problem.perimeter.side(side).heading - self.zeros[role], role);
        let middle = |role: usize| arcs[role].halves()[1].start;
        // Among single sides the greatest key is the pivot, so that something lies below it.
        let rank = |role: usize| (arcs[role].len(), key(role, middle(role)));
        let longest =
            [1, 2].into_iter().fold(0, |best, role| if rank(role) > rank(best) { role } else { best });
        let pivot = key(longest, middle(longest));
        [0, 1, 2].map(|role| {
            let Arc { start, end } = arcs[role];
            let below = || partition_point(start..end, |side| key(role, side) < pivot);
            arcs[role].split_at(if role == longest { middle(role) } else { below() })
        })
    }
}

/// A node of the recursion: the triples of sides with one from each of three arcs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Node<'a> {
    Separated(SeparatedArcs<'a>),
    /// The keys of all three arcs are in one range.
    Mixed(&'a Triangle, [Arc; 3]),
}

impl<'a> Node<'a> {
    /// Nodes that between them hold this one's triples: itself if it is separated or empty.
    pub(crate) fn parts(self, problem: &Problem) -> Vec<Self> {
        match self {
            Self::Mixed(triangle, arcs) if !arcs.iter().any(|arc| arc.is_empty()) => {
                Self::children(triangle, arcs, problem).collect()
            }
            _ => vec![self],
        }
    }

    /// The six separated children, and then the two mixed ones.
    #[inline]
    fn children(
        triangle: &'a Triangle,
        arcs: [Arc; 3],
        problem: &Problem,
    ) -> impl Iterator<Item = Self> + use<'a> {
        let parts = triangle.split(problem, arcs);
        let separated = itertools::iproduct!(0..3, [true, false]).map(move |(lone, lone_is_lower)| {
            let part = |role: usize| parts[role][usize::from((role == lone) != lone_is_lower)];
            Self::Separated(SeparatedArcs {
                triangle,
                arcs: [part(0), part(1), part(2)],
                lone,
                lone_is_lower,
            })
        });
        separated.chain([0, 1].map(|half| Self::Mixed(triangle, parts.map(|part| part[half]))))
    }

    /// Calls `solve` with separated arcs that between them hold every triple that `pruner` cannot rule out.
    pub(crate) fn descend(
        self,
        sub: &mut Subproblem,
        pruner: &Pruner,
        solve: &mut impl FnMut(&mut Subproblem, &SeparatedArcs),
    ) {
        let (Self::Separated(SeparatedArcs { arcs, .. }) | Self::Mixed(_, arcs)) = self;
        if arcs.iter().any(|arc| arc.is_empty()) || pruner.closes(arcs, sub) {
            return;
        }
        match self {
            Self::Mixed(triangle, _) => {
                Self::children(triangle, arcs, sub.problem)
                    .for_each(|child| child.descend(sub, pruner, solve));
            }
            // Parts of separated arcs are separated too.
            Self::Separated(separated) if sub.problem.shortcuts => {
                narrow(arcs, sub, pruner)
                    .into_iter()
                    .for_each(|arcs| solve(sub, &SeparatedArcs { arcs, ..separated }));
            }
            Self::Separated(separated) => solve(sub, &separated),
        }
    }
}

/// The sides that head within π after `heading`, and the rest; each with its own first heading, in the arc's lap.
fn halves(problem: &Problem, heading: f64) -> [(Arc, f64); 2] {
    let (perimeter, count) = (&problem.perimeter, problem.perimeter.side_count());
    let upper = perimeter.arc_heading(AngleRange::new(heading, heading + PI));
    let lower = Arc::new(upper.end % count..upper.end % count + count - upper.len());
    [(upper, heading), (lower, heading + PI)].map(|(arc, zero)| {
        let laps = ((perimeter.side(arc.start).heading - zero - 0.5 * PI) / (2.0 * PI)).round();
        (arc, zero + laps * 2.0 * PI)
    })
}
