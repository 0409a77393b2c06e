//! Theorem 11: the triples of contacts that lie in the pieces of two triangles at once.
//!
//! Take a copy with four contacts. If none of their four triangles gave a triple for it, each gave a piece. A pair of
//! vertices is in only two of those triangles, so two of the pieces name different pairs, and both hold the copy's
//! turn. One sweep over the rotations thus does both cases of the theorem. A rotation lies in O(log n) pieces of a triangle,
//! so two triangles have O(n log² n) overlaps.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use itertools::Itertools;

use super::cover::{Piece, SideContact};
use crate::engines::chan_hair::subproblem::Subproblem;
use crate::model::Count;

/// The pieces of every triangle that has any.
#[derive(Debug, Default)]
pub(crate) struct Pieces(BTreeMap<[usize; 3], Vec<Piece>>);

impl Pieces {
    /// Gathers pieces under their triangles' vertices, which must be in rising order.
    pub(crate) fn new(lists: impl IntoIterator<Item = ([usize; 3], Vec<Piece>)>) -> Self {
        let mut all = Self::default();
        for (triangle, pieces) in lists.into_iter().filter(|(_, pieces)| !pieces.is_empty()) {
            all.0.entry(triangle).or_default().extend(pieces.into_iter().flat_map(within_one_turn));
        }
        all.0
            .values_mut()
            .for_each(|pieces| pieces.sort_by(|a, b| a.rotations.start().total_cmp(&b.rotations.start())));
        all
    }

    /// Each two triangles with pieces that share two vertices, and the four vertices of both.
    pub(crate) fn neighbours(
        &self,
        vertex_count: usize,
    ) -> impl Iterator<Item = ([&[Piece]; 2], [usize; 4])> {
        self.0.iter().flat_map(move |(triangle, pieces)| {
            let swaps =
                itertools::iproduct!(0..3, (0..vertex_count).filter(|vertex| !triangle.contains(vertex)));
            swaps.filter_map(move |(dropped, added)| {
                let mut other = *triangle;
                other[dropped] = added;
                other.sort_unstable();
                let others = self.0.get(&other).filter(|_| other > *triangle)?;
                Some(([pieces.as_slice(), others], [triangle[0], triangle[1], triangle[2], added]))
            })
        })
    }
}

/// The piece with its turns starting between 0 and 2π, and again a turn earlier if they pass 2π.
fn within_one_turn(piece: Piece) -> impl Iterator<Item = Piece> {
    let rotations = piece.rotations.turned(piece.rotations.start().rem_euclid(TAU) - piece.rotations.start());
    [Some(rotations), (rotations.end() >= TAU).then(|| rotations.turned(-TAU))]
        .into_iter()
        .flatten()
        .map(move |rotations| Piece { rotations, ..piece })
}

/// Gives `take` three contacts of each two pieces, one from each sorted list, that can belong to one copy;
/// and one of the two pieces.
pub(crate) fn join(
    sub: &mut Subproblem,
    lists: [&[Piece]; 2],
    mut take: impl FnMut(&mut Subproblem, [SideContact; 3], &Piece),
) {
    let [first, second] = [0, 1].map(|list| lists[list].iter().map(move |piece| (list, piece)));
    let mut open: [Vec<&Piece>; 2] = Default::default();
    for (list, piece) in first.merge_by(second, |a, b| a.1.rotations.start() <= b.1.rotations.start()) {
        open[1 - list].retain(|other| other.rotations.end() >= piece.rotations.start());
        sub.work.add(Count::Steps, 2 + open[1 - list].len());
        if sub.is_over() {
            return;
        }
        for triple in open[1 - list].iter().filter_map(|other| triple_of(piece, other)) {
            sub.work.add(Count::Joins, 1);
            take(sub, triple, piece);
        }
        open[list].push(piece);
    }
}

/// The three contacts of two pieces; `None` if they put one vertex on different sides, or name the same two vertices.
fn triple_of(piece: &Piece, other: &Piece) -> Option<[SideContact; 3]> {
    let [first, second] = piece.contacts;
    let conflicts = |contact: &SideContact| {
        piece.contacts.iter().any(|ours| ours.vertex == contact.vertex && ours.side != contact.side)
    };
    let third = other.contacts.into_iter().find(|contact| !piece.contacts.contains(contact))?;
    (!other.contacts.iter().any(conflicts)).then_some([first, second, third])
}
