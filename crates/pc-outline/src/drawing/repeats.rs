//! Loops that are drawn more than once. A hatch repeats the outline that it fills, and would be taken for a hole in it.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;
use pc_geom::Bounds;

use super::polygonize::index_of;
use crate::curves::flatten::COARSE_TOLERANCE;
use crate::polygons::Ring;
use crate::rings::measures::{centroid, perimeter, signed_area};

/// For each of the `rings` that counts, the ring whose place and properties it takes: itself, or the line that it was
/// first drawn as. `hatches` says which hatch each belongs to.
///
/// A line gives way to a hatch along it, and a hatch to an earlier one with all the same rings. So a hatch that fills
/// the hole of another counts.
pub(super) fn without_repeats(rings: &[Ring], hatches: &[Option<usize>]) -> Vec<Option<usize>> {
    let originals = originals(rings);
    let hatched = || hatches.iter().zip(&originals).filter_map(|(&hatch, &original)| hatch.zip(original));
    let rings_of: HashMap<usize, Vec<usize>> = hatched().sorted().into_group_map();
    let new_hatches: HashSet<usize> =
        rings_of.keys().copied().sorted().unique_by(|hatch| &rings_of[hatch]).collect();
    let mut taken: HashSet<_> = hatched().map(|(_, original)| (None, original)).collect();
    let place = |(index, (&hatch, &original)): (usize, (&Option<usize>, &Option<usize>))| {
        let original = original?;
        let counts =
            hatch.is_none_or(|hatch| new_hatches.contains(&hatch)) && taken.insert((hatch, original));
        counts.then_some(if hatches[original].is_none() { original } else { index })
    };
    hatches.iter().zip(&originals).enumerate().map(place).collect()
}

/// For each ring, the first that is the same; `None` if it encloses nothing.
fn originals(rings: &[Ring]) -> Vec<Option<usize>> {
    let centroids = rings.iter().map(|ring| centroid(ring)).collect_vec();
    let measures =
        rings.iter().map(|ring| (signed_area(ring).abs(), Bounds::of(ring.iter().copied()))).collect_vec();
    let tree = index_of(centroids.iter().copied().enumerate());
    let mut originals = vec![None; rings.len()];
    for (index, &(area, bounds)) in measures.iter().enumerate() {
        let (slack, length) = (COARSE_TOLERANCE / 2.0 * bounds.size().length(), perimeter(&rings[index]));
        // The two lobes of a bow tie cancel, but it is not flat.
        let fan = rings[index].iter().map(|&point| point - rings[index][0]).tuple_windows();
        let is_flat = fan.map(|(a, b)| a.cross(b).abs()).sum::<f64>() <= 1e-12 * length * length;
        if is_flat || originals[index].is_some() {
            continue;
        }
        for near in tree.locate_within_distance(centroids[index].into(), slack * slack) {
            let (other_area, other) = measures[near.data];
            if (other_area - area).abs() <= (slack * length).min(0.01 * area)
                && (other.min - bounds.min).length().max((other.max - bounds.max).length()) <= slack
            {
                originals[near.data].get_or_insert(index);
            }
        }
    }
    originals
}
