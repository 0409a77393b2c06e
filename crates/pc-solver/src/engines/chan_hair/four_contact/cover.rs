//! Lemmas 7 and 8 and Theorem 9: every copy of a triangle on the boundary, covered by O(n log n) items.
//!
//! There can be n² triples of sides that hold a copy. But where the pairing is decreasing, the lone vertex passes each
//! of its sides O(1) times, so those triples can be listed. Where it is increasing, the chord between the paired
//! vertices turns one way, so a pair of sides and a range of angles, a *piece*, stands for all its triples.

use pc_geom::scalar::partition_point;
use pc_geom::{AngleRange, Arc, Point, Side};

use crate::engines::chan_hair::pairing::keys::{SeparatedArcs, Triangle};
use crate::engines::chan_hair::pairing::staircase::Pairing;
use crate::engines::chan_hair::problem::{Base, Problem, times};
use crate::engines::chan_hair::shortcuts::pruning::Pruner;
use crate::engines::chan_hair::subproblem::Subproblem;
use crate::model::Count;

/// With shortcuts, a piece that stands for no more triples than this gives those instead. Nearly all do.
const SHORT: usize = 4;

const CELL_STEPS: usize = 15;

/// A piece is stored, sorted and swept. This also keeps the pieces of a whole work limit within a gigabyte or so.
const PIECE_STEPS: usize = 400;

/// A vertex of the shape on a side of the container, in the first lap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SideContact {
    pub(crate) vertex: usize,
    pub(crate) side: usize,
}

impl SideContact {
    #[inline]
    fn new(vertex: usize, side: usize, count: usize) -> Self {
        Self { vertex, side: if side < count { side } else { side - count } }
    }
}

/// Two contacts of a triangle whose third vertex is somewhere on the boundary, and the rotations at which that can be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) contacts: [SideContact; 2],
    pub(crate) rotations: AngleRange,
    /// The third vertex, and the sides that it passes.
    pub(crate) lone: (usize, Arc),
}

impl Piece {
    /// The triples that it stands for, in a container of `count` sides.
    pub(crate) fn triples(&self, count: usize) -> impl Iterator<Item = [SideContact; 3]> {
        triples(self.contacts, self.lone, count)
    }
}

#[inline]
fn triples(
    [first, second]: [SideContact; 2],
    (vertex, arc): (usize, Arc),
    count: usize,
) -> impl Iterator<Item = [SideContact; 3]> {
    let lones = arc.sides().map(move |side| SideContact::new(vertex, side, count));
    // Three vertices on one side would be in a line.
    lones
        .filter(move |lone| lone.side != first.side || lone.side != second.side)
        .map(move |lone| [lone, first, second])
}

/// What a cover is made of.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CoverItem {
    Triple([SideContact; 3]),
    Piece(Piece),
}

/// Gives `take` items that cover every copy of `triangle` with each vertex within `tolerance` of its arc.
pub(crate) fn cover(
    sub: &mut Subproblem,
    triangle: &Triangle,
    pruner: &Pruner,
    tolerance: f64,
    mut take: impl FnMut(&mut Subproblem, CoverItem),
) {
    triangle.root().descend(sub, pruner, &mut |sub, separated| {
        let stairs = Staircase::new(sub.problem, separated, tolerance);
        stairs.pairing.for_each(sub, tolerance, |sub, sides| stairs.cover_cell(sub, sides, &mut take));
    });
}

/// The pairing of three separated arcs.
struct Staircase {
    pairing: Pairing,
    lone: Arc,
    /// The lone vertex, then the other two.
    vertices: [usize; 3],
    /// The base from the first of those two to the second.
    base: Base,
    tolerance: f64,
}

/// Where a point is between two parallel lines. The lone arc crosses them once, with its level rising.
#[derive(Clone, Copy)]
struct Slab {
    origin: Point,
    gradient: Point,
    /// The level at the far line. It is 0 at the near one.
    far: f64,
    error: f64,
}

impl Slab {
    #[inline]
    fn level(&self, point: Point) -> f64 {
        self.gradient.dot(point - self.origin)
    }

    #[inline]
    fn low(&self) -> f64 {
        self.far.min(0.0) - self.error
    }

    #[inline]
    fn high(&self) -> f64 {
        self.far.max(0.0) + self.error
    }

    /// The least and the greatest share of the way from the near line to the far one at which two points lie.
    fn shares(&self, points: [Point; 2]) -> [f64; 2] {
        let ([a, b], pad) = (points.map(|point| self.level(point) / self.far), self.error / self.far.abs());
        if pad < 1.0 {
            [a.min(b) - pad, a.max(b) + pad].map(|share| share.clamp(0.0, 1.0))
        } else {
            [0.0, 1.0]
        }
    }
}

impl Staircase {
    fn new(problem: &Problem, separated: &SeparatedArcs, tolerance: f64) -> Self {
        let vertices = [separated.lone, separated.pair()[0], separated.pair()[1]]
            .map(|role| separated.triangle.vertices[role]);
        Self {
            pairing: Pairing::of(separated),
            lone: separated.arcs[separated.lone],
            vertices,
            base: problem.base(vertices[1], vertices[2]),
            tolerance,
        }
    }

    fn cover_cell(
        &self,
        sub: &mut Subproblem,
        sides: [usize; 2],
        take: &mut impl FnMut(&mut Subproblem, CoverItem),
    ) {
        let (problem, perimeter) = (sub.problem, &sub.problem.perimeter);
        let pair = sides.map(|side| perimeter.side(side));
        sub.work.add(Count::Steps, CELL_STEPS);
        let slabs = self.slabs(pair);
        let met = slabs.iter().fold(self.lone, |arc, slab| {
            let level = |vertex| slab.level(perimeter.vertex(vertex));
            let start = partition_point(arc.sides(), |side| level(side + 1) < slab.low());
            Arc::new(start..partition_point(start..arc.end, |side| level(side) <= slab.high()))
        });
        let count = perimeter.side_count();
        let contacts = [0, 1].map(|role| SideContact::new(self.vertices[role + 1], sides[role], count));
        let lone = (self.vertices[0], met);
        if self.pairing.is_increasing() && met.len() > if problem.shortcuts { SHORT } else { 0 } {
            sub.work.charge(Count::Pieces, PIECE_STEPS);
            let rotations = self.rotations(problem, contacts, slabs, met);
            return take(sub, CoverItem::Piece(Piece { contacts, rotations, lone }));
        }
        for triple in triples(contacts, lone, count) {
            sub.work.add(Count::Triples, 1);
            take(sub, CoverItem::Triple(triple));
        }
    }

    /// The parallelogram in which the lone vertex lies, as one slab for the place on each of the two sides.
    #[inline]
    fn slabs(&self, pair: [&Side; 2]) -> [Slab; 2] {
        let Pairing { factors, leads_inward, amplification, .. } = self.pairing;
        let origin = times(factors[0], pair[0].start) + times(factors[1], pair[1].start);
        let moves = [0, 1].map(|role| times(factors[role], pair[role].direction));
        [0, 1].map(|role| {
            let other = if leads_inward[1 - role] { moves[1 - role] } else { -moves[1 - role] };
            let gradient = -other.perp();
            let error = self.tolerance * amplification * (other.x.abs() + other.y.abs());
            Slab { origin, gradient, far: gradient.dot(moves[role]) * pair[role].length, error }
        })
    }

    /// The rotations of the copies between the lone arc's entering the parallelogram and its leaving it.
    fn rotations(
        &self,
        problem: &Problem,
        contacts: [SideContact; 2],
        slabs: [Slab; 2],
        met: Arc,
    ) -> AngleRange {
        let (perimeter, count) = (&problem.perimeter, problem.perimeter.side_count());
        let [first, second] = contacts.map(|contact| perimeter.side(contact.side));
        let follows = |a: usize, b: usize| (contacts[a].side + 1) % count == contacts[b].side;
        // Where the two sides meet the chord can vanish, and then has no direction of its own.
        let chords = if contacts[0].side == contacts[1].side {
            [first.direction; 2]
        } else if follows(0, 1) {
            [first.direction, second.direction]
        } else if follows(1, 0) {
            [-second.direction, -first.direction]
        } else {
            let passage = passage(perimeter.side(met.start), perimeter.side(met.end - 1), slabs);
            let [on_first, on_second] = slabs.map(|slab| slab.shares(passage));
            [0, 1]
                .map(|end| second.at(on_second[end] * second.length) - first.at(on_first[end] * first.length))
        };
        let (z, errors) = (self.base.z(chords[0]), chords.map(|chord| self.tolerance / chord.length()));
        let (start, sweep) =
            (z.y.atan2(z.x), chords[0].cross(chords[1]).abs().atan2(chords[0].dot(chords[1])));
        AngleRange::new(start, start + sweep).widened(errors[0].max(errors[1]).min(4.0))
    }
}

/// Where an arc that starts on the side `first` has entered both slabs, and where it leaves one on the side `last`.
fn passage(first: &Side, last: &Side, slabs: [Slab; 2]) -> [Point; 2] {
    let reaches = |side: &Side, slab: &Slab, level: f64| {
        (level - slab.level(side.start)) / slab.gradient.dot(side.direction)
    };
    let entered = slabs
        .iter()
        .filter(|slab| slab.level(first.start) < slab.low())
        .map(|slab| reaches(first, slab, slab.low()));
    let left = slabs
        .iter()
        .filter(|slab| slab.level(last.at(last.length)) > slab.high())
        .map(|slab| reaches(last, slab, slab.high()));
    [
        first.at(entered.fold(0.0, f64::max).min(first.length)),
        last.at(left.fold(last.length, f64::min).max(0.0)),
    ]
}
