//! The outlines in a drawing, which has only strokes.

use itertools::Itertools;
use pc_geom::Point;

use super::polygonize::{Loop, SnapTolerance, polygonize};
use super::repeats::without_repeats;
use super::stroke::{Fill, Stroke};
use crate::curves::path::Path;
use crate::error::Error;
use crate::polygons::Ring;
use crate::rings::nesting::{Crossing, Group, check_ring_count, nest};
use crate::rings::overlay::validate;

/// The loops that some strokes make when they are joined end to end, in the order in which they were drawn.
#[derive(Debug)]
pub struct Drawing {
    loops: Vec<Loop>,
    /// A coarse ring for each loop, and the number of its hatch.
    rings: Vec<Ring>,
    hatches: Vec<Option<usize>>,
    /// What is left over, each with the index of its first stroke: open curves, points, and loops that enclose
    /// nothing or repeat another.
    pub lines: Vec<(Path, usize)>,
    /// An end of each chain of curves that stays open.
    pub open_ends: Vec<Point>,
}

/// A loop of a [`Drawing`] with its holes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outline {
    /// The outline and then its holes, or what is wrong with one of them.
    pub rings: Result<Vec<Path>, Error>,
    /// The index of its first stroke.
    pub stroke: usize,
}

impl Drawing {
    /// Joins the `strokes`.
    ///
    /// **Takes** O(n log n) time for n strokes.
    ///
    /// # Errors
    /// If a coordinate is out of range, or there are more than 50,000 loops.
    pub fn polygonize(strokes: &[Stroke], snap: SnapTolerance) -> Result<Self, Error> {
        // Beyond this the square of a distance overflows.
        let is_in_range =
            |path: &Path| path.is_finite() && path.points().all(|p| p.x.abs().max(p.y.abs()) < 1e150);
        if !strokes.iter().all(|stroke| is_in_range(&stroke.path)) {
            return Err(Error::BadCoordinate("a coordinate is not a finite number below 1e150".into()));
        }
        let numbered =
            |(index, stroke)| split_at_returns(stroke).into_iter().map(move |piece| (index, piece));
        let (sources, pieces): (Vec<usize>, Vec<Stroke>) =
            strokes.iter().enumerate().flat_map(numbered).unzip();
        let found = polygonize(&pieces, snap)?;
        check_ring_count(found.loops.len())?;

        let rings: Vec<Ring> = found.loops.iter().map(|own| own.path.coarse()).try_collect()?;
        let firsts = found.loops.iter().map(|own| own.first).collect_vec();
        let hatches = firsts.iter().map(|&first| pieces[first].hatch()).collect_vec();
        let places = without_repeats(&rings, &hatches);
        let mut lines =
            found.loose.iter().map(|&index| (pieces[index].path.clone(), sources[index])).collect_vec();
        let mut kept = Vec::new();
        for (own, ring, hatch, place) in itertools::izip!(found.loops, rings, hatches, places) {
            match place.map(|place| firsts[place]) {
                Some(first) => kept.push((first, (Loop { first: sources[first], ..own }, ring, hatch))),
                None => lines.push((own.path, sources[own.first])),
            }
        }
        let (loops, rings, hatches) =
            kept.into_iter().sorted_by_key(|own| own.0).map(|own| own.1).multiunzip();
        Ok(Self { loops, rings, hatches, lines, open_ends: found.open_chains })
    }

    /// A loop inside an even number of others is an outline, and those directly inside it are its holes, as is a small
    /// one across its edge. A hatch is no hole in another, but may mark a flaw in a sheet that lines enclose.
    ///
    /// An outline is bad if it overlaps another, or if it or one of its holes has a small gap or branches.
    ///
    /// # Errors
    /// As for [`nest_rings`](crate::nest_rings).
    pub fn outlines(&self) -> Result<Vec<Outline>, Error> {
        let are_related =
            |a: usize, b: usize| self.hatches[a].zip(self.hatches[b]).is_none_or(|(a, b)| a == b);
        Ok(nest(&self.rings, are_related, Crossing::is_defect)?
            .iter()
            .map(|group| self.outline(group))
            .collect())
    }

    /// The same where outlines may overlap. A hatch has only its own holes, and a loop that crosses another is no hole.
    ///
    /// # Errors
    /// As for [`nest_rings`](crate::nest_rings).
    pub fn overlapping_outlines(&self) -> Result<Vec<Outline>, Error> {
        let apart = |Group { rings, .. }| {
            let part = rings.iter().map(|&ring| self.rings[ring].clone()).collect();
            if validate(&[part]).is_ok() { vec![rings] } else { rings.chunks(1).map(Vec::from).collect() }
        };
        let groups = nest(&self.rings, |a, b| self.hatches[a] == self.hatches[b], |_| false)?;
        Ok(groups
            .into_iter()
            .flat_map(apart)
            .map(|rings| self.outline(&Group { rings, overlap: None }))
            .collect())
    }

    fn outline(&self, group: &Group) -> Outline {
        let loops = group.rings.iter().map(|&ring| &self.loops[ring]);
        let rings = loops.map(|own| own.error.clone().map_or_else(|| Ok(own.path.clone()), Err));
        let rings = rings.try_collect().and_then(|rings| match group.overlap {
            None => Ok(rings),
            Some(Point { x, y }) => Err(Error::Invalid(format!(
                "it overlaps another outline at ({x:.3}, {y:.3}), so they could be two, or one with a piece cut \
                 out; move them apart, or keep them on layers of their own"
            ))),
        });
        Outline { rings, stroke: self.loops[group.rings[0]].first }
    }
}

/// What is painted has all of its path for an edge, and stays in one piece.
fn split_at_returns(stroke: &Stroke) -> Vec<Stroke> {
    if stroke.fill != Fill::None {
        return vec![stroke.clone()];
    }
    stroke.path.split_at_returns().into_iter().map(|path| Stroke { path, fill: Fill::None }).collect()
}
