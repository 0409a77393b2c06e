use itertools::Itertools;
use pc_outline::{Drawing, Error, Fill, Path, SnapTolerance, Stroke};
use pc_testkit::Rng;

use crate::*;

fn sides(ring: Ring) -> Vec<Path> {
    ring.into_iter().circular_tuple_windows().map(|(a, b)| Path::through([a, b])).collect()
}

fn drawing(paths: Vec<Path>, relative: f64) -> Drawing {
    let strokes = paths.into_iter().map(|path| Stroke { path, fill: Fill::None }).collect_vec();
    Drawing::polygonize(&strokes, SnapTolerance { relative, resolution: 0.0 }).unwrap()
}

/// How many rings each outline has, or what is wrong with it.
fn ring_counts(drawing: &Drawing) -> Vec<Result<usize, Error>> {
    drawing.outlines().unwrap().into_iter().map(|outline| outline.rings.map(|rings| rings.len())).collect()
}

#[test]
fn strokes_in_any_order_and_direction_make_the_same_outlines() {
    let mut rng = Rng::new(4);
    for _ in 0..50 {
        let mut paths =
            [square(0.0, 10.0), square(2.0, 2.0), square(5.0, 2.0), square(20.0, 3.0)].map(sides).concat();
        // One side is drawn twice, and one line is left over.
        paths.extend([paths[0].clone(), Path::through(ring("40 0, 45 5"))]);
        paths = paths.into_iter().map(|path| if rng.chance(0.5) { path.reversed() } else { path }).collect();
        rng.shuffle(&mut paths);
        let drawing = drawing(paths, 1e-4);
        assert_eq!(ring_counts(&drawing).into_iter().map(Result::unwrap).sorted().collect_vec(), [1, 3]);
        assert_eq!((drawing.lines.len(), drawing.open_ends.len()), (1, 1));
    }
}

#[test]
fn a_gap_is_closed_only_within_the_tolerance() {
    let open =
        || vec![Path::through(ring("0 0, 100 0, 100 100")), Path::through(ring("100 100, 0 100, 0 0.5"))];
    assert!(matches!(ring_counts(&drawing(open(), 1e-3))[..], [Err(Error::Gap(0.5, _))]));
    assert_eq!(ring_counts(&drawing(open(), 1e-2)), [Ok(1)]);
}

#[test]
fn outlines_that_branch_or_overlap_are_bad_unless_overlaps_are_allowed() {
    let divided = [sides(square(0.0, 10.0)), vec![Path::through(ring("0 0, 10 10"))]].concat();
    assert!(matches!(ring_counts(&drawing(divided, 1e-4))[..], [Err(Error::Invalid(_))]));
    let overlapping = drawing([square(0.0, 10.0), square(5.0, 10.0)].map(sides).concat(), 1e-4);
    assert!(matches!(ring_counts(&overlapping)[..], [Err(Error::Invalid(_)), Err(Error::Invalid(_))]));
    assert_eq!(overlapping.overlapping_outlines().unwrap().iter().filter(|own| own.rings.is_ok()).count(), 2);
}
