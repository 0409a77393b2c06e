//! Validity by its definition: every pair of edges, paths and rings, in small integers.

use itertools::{Itertools, iproduct};

pub(crate) type Node = [i64; 2];
pub(crate) type Edge = [Node; 2];

/// Parts, of rings, of points; a part's outer ring is its first.
pub(crate) type Parts = Vec<Vec<Vec<Node>>>;

pub(crate) fn is_valid(parts: &Parts) -> bool {
    let rings = parts.iter().flatten().map(|ring| edges(ring)).collect_vec();
    let has_area = |ring: &Vec<Edge>| ring.iter().any(|edge| turn(ring[0], edge[1]) != 0);
    rings.iter().all(has_area)
        && rings.iter().flatten().array_combinations().all(|[&a, &b]| !cross(a, b) && !overlap(a, b))
        && rings.iter().flatten().all(|&[point, _]| !paths_cross_at(&rings, point))
        && is_well_nested(parts)
}

/// Whether two paths of the boundary meet anywhere.
pub(crate) fn has_touch(parts: &Parts) -> bool {
    let rings = parts.iter().flatten().map(|ring| edges(ring)).collect_vec();
    rings.iter().flatten().any(|&[point, _]| paths_through(&rings, point).len() > 1)
}

/// The edges that have a length.
pub(crate) fn edges(ring: &[Node]) -> Vec<Edge> {
    ring.iter().circular_tuple_windows().filter(|(a, b)| a != b).map(|(&a, &b)| [a, b]).collect()
}

fn turn([a, b]: Edge, c: Node) -> i64 {
    ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
}

fn cross(a: Edge, b: Edge) -> bool {
    turn(a, b[0]) * turn(a, b[1]) < 0 && turn(b, a[0]) * turn(b, a[1]) < 0
}

pub(crate) fn overlap(a: Edge, b: Edge) -> bool {
    let (start, end) = (a[0].min(a[1]).max(b[0].min(b[1])), a[0].max(a[1]).min(b[0].max(b[1])));
    turn(a, b[0]) == 0 && turn(a, b[1]) == 0 && start < end
}

/// For each path through `point`, where it comes from and where it goes.
fn paths_through(rings: &[Vec<Edge>], point: Node) -> Vec<[Node; 2]> {
    let path = |(&[a, b], &[_, c]): (&Edge, &Edge)| match point {
        _ if point == b => Some([a, c]),
        _ => (turn([a, b], point) == 0 && a.min(b) < point && point < a.max(b)).then_some([a, b]),
    };
    rings.iter().flat_map(|ring| ring.iter().circular_tuple_windows().filter_map(path)).collect()
}

fn paths_cross_at(rings: &[Vec<Edge>], point: Node) -> bool {
    let bearing = |[x, y]: Node| ((y - point[1]) as f64).atan2((x - point[0]) as f64);
    let paths = paths_through(rings, point).into_iter().map(|ends| ends.map(bearing));
    paths.array_combinations().any(|[[a, b], [c, d]]| ((a < c) != (b < c)) != ((a < d) != (b < d)))
}

/// Whether `inner` lies inside `outer`. The two must neither cross nor overlap.
pub(crate) fn is_inside(inner: &[Node], outer: &[Node]) -> bool {
    // Rings touch only at whole points, and a 101st of the way along an edge is not one.
    let [a, b] = edges(inner)[0];
    let probe = [0, 1].map(|axis| 100 * a[axis] + b[axis]);
    let magnified = edges(outer).into_iter().map(|edge| edge.map(|end| end.map(|x| 101 * x)));
    let crosses_ray = |&[a, b]: &Edge| {
        (a[1] > probe[1]) != (b[1] > probe[1]) && (turn([a, b], probe) > 0) == (b[1] > probe[1])
    };
    magnified.filter(crosses_ray).count() % 2 == 1
}

/// Whether the ring directly round each hole is its outer ring, and that round each outer ring a hole or none.
fn is_well_nested(parts: &Parts) -> bool {
    let ids = (0..parts.len()).flat_map(|part| iproduct!([part], 0..parts[part].len())).collect_vec();
    let around = |id: (usize, usize)| {
        let holds = move |&other: &(usize, usize)| {
            other != id && is_inside(&parts[id.0][id.1], &parts[other.0][other.1])
        };
        ids.iter().copied().filter(holds)
    };
    ids.iter().all(|&(part, ring)| {
        let nearest = around((part, ring)).max_by_key(|&other| around(other).count());
        if ring == 0 { nearest.is_none_or(|(_, ring)| ring > 0) } else { nearest == Some((part, 0)) }
    })
}
