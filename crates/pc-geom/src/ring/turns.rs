//! Which way a ring turns and winds.

use itertools::Itertools;

use super::scan;
use crate::predicates::precedes;
use crate::predicates::{Dyadic, ExactVector};
use crate::{Orientation, Point, orientation};

/// How many corners are scanned between looks at whether the ring can still be convex.
const BLOCK: usize = 1024;

/// How a ring turns, by one example of each kind of corner.
#[derive(Default)]
pub(super) struct Turns {
    left: Option<usize>,
    right: Option<usize>,
    /// A second corner that lies before both its neighbours. A ring that winds twice has one.
    second_leftmost: Option<usize>,
}

impl Turns {
    /// The turns of the ring; `None` if it fails to turn at some point.
    pub(super) fn of(ring: &[Point]) -> Option<Self> {
        Self::of_plainly_convex(ring).or_else(|| Self::of_any(ring))
    }

    /// The turns, if plain doubles show that the ring turns one way throughout, and goes round once.
    fn of_plainly_convex(ring: &[Point]) -> Option<Self> {
        let count = ring.len();
        let seam = [ring[count - 2], ring[count - 1], ring[0], ring[1]];
        let sense = (ring[1] - ring[0]).cross(ring[2] - ring[1]).signum();
        let blocks = (0..count - 2).step_by(BLOCK).map(|start| &ring[start..count.min(start + BLOCK + 2)]);
        let reversals = blocks.chain([&seam[..]]).map(|path| scan::reversals_if_turning(path, sense));
        (reversals.sum::<Option<u64>>()? == 2).then(|| Self {
            left: (sense > 0.0).then_some(0),
            right: (sense < 0.0).then_some(0),
            second_leftmost: None,
        })
    }

    fn of_any(ring: &[Point]) -> Option<Self> {
        let (mut turns, mut seen_leftmost) = (Self::default(), false);
        with_neighbours(ring).try_for_each(|(index, [before, point, after])| {
            match orientation(point, after, before) {
                Orientation::CounterClockwise => turns.left = Some(index),
                Orientation::Clockwise => turns.right = Some(index),
                Orientation::Collinear => return None,
            }
            if precedes(point, before)
                && precedes(point, after)
                && std::mem::replace(&mut seen_leftmost, true)
            {
                turns.second_leftmost = Some(index);
            }
            Some(())
        })?;
        Some(turns)
    }

    pub(super) fn unanimous(&self) -> Option<Orientation> {
        match (self.left, self.right) {
            (_, None) => Some(Orientation::CounterClockwise),
            (None, _) => Some(Orientation::Clockwise),
            _ => None,
        }
    }

    pub(super) fn reflex_vertex(&self, winding: Orientation) -> Option<usize> {
        if winding == Orientation::Clockwise { self.left } else { self.right }.or(self.second_leftmost)
    }
}

/// The winding of a ring that turns at every corner. It means nothing if the ring crosses itself.
pub(super) fn exact_winding(corners: &[Point]) -> Orientation {
    let windows = with_neighbours(corners).map(|(_, window)| window);
    let leftmost = windows.reduce(|least, other| if precedes(other[1], least[1]) { other } else { least });
    match leftmost {
        // Where a ring touches itself, the inner path turns the other way.
        Some([before, point, after]) if corners.iter().filter(|&&corner| corner == point).count() == 1 => {
            orientation(before, point, after)
        }
        _ => {
            let spokes = corners[1..].iter().map(|&corner| ExactVector::between(corners[0], corner));
            spokes.tuple_windows().fold(Dyadic::from(0.0), |sum, (a, b)| sum + a.cross(&b)).sign().into()
        }
    }
}

/// Each point of a ring with its index and its two neighbours.
pub(super) fn with_neighbours(ring: &[Point]) -> impl Iterator<Item = (usize, [Point; 3])> + '_ {
    let mut window = [ring[ring.len() - 1], ring[ring.len() - 1], ring[0]];
    ring[1..].iter().chain(&ring[..1]).enumerate().map(move |(index, &next)| {
        window = [window[1], window[2], next];
        (index, window)
    })
}
