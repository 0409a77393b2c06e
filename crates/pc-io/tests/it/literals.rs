use std::f64::consts::PI;

use approx::assert_relative_eq;
use pc_geom::{Orientation, orientation};

use crate::*;

fn literal(word: &str) -> Record {
    records(&Input::open(word, &planar()).unwrap()).unwrap().remove(0)
}

#[test]
fn rectangles_may_be_typed_in_several_ways() {
    for word in ["15x8.5", "15X8.5", "15×8,5", " 15 x 8.5 ", "1.5e1x8.500"] {
        assert_eq!(sketch(&literal(word)), "0 0,15 0,15 8.5,0 8.5", "{word}");
    }
}

#[test]
fn bad_literals_are_faults_or_refusals() {
    for (word, code) in
        [("0x1", "degenerate"), ("nanx1", "bad-coordinate"), ("regular:5:-1", "bad-coordinate")]
    {
        assert_eq!(sketch(&literal(word)), code, "{word}");
    }
    for word in
        ["regular:2", "regular:10000001", "regular:5:wide", "random:", "random:5:-1", "15x", "1,250x8"]
    {
        assert!(Input::open(word, &planar()).is_err(), "{word}");
    }
}

#[test]
fn regular_polygons_have_their_size_and_exact_symmetry() {
    assert_eq!(sketch(&literal("regular:4:3")), "-1.5 -1.5,1.5 -1.5,1.5 1.5,-1.5 1.5");
    assert_eq!(outer(&literal("regular:6"))[2], Point::new(1.0, 0.0));
    for n in (3..50).chain([1000, 1001]) {
        let ring = outer(&literal(&format!("Regular:{n}:2.5")));
        assert_eq!((ring.len(), ring[0].x, ring[1].x), (n, -1.25, 1.25));
        for (i, &p) in ring.iter().enumerate() {
            assert_relative_eq!(p.length(), 1.25 / (PI / n as f64).sin(), max_relative = 1e-14);
            assert_relative_eq!((ring[(i + 1) % n] - p).length(), 2.5, max_relative = 1e-12);
            assert_eq!(ring[(n + 1 - i) % n], Point::new(-p.x, p.y));
            assert!(n % 2 != 0 || ring[(i + n / 2) % n] == -p);
            assert!(n % 4 != 0 || ring[(i + n / 4) % n] == Point::new(-p.y, p.x));
        }
    }
}

#[test]
fn random_polygons_are_strictly_convex() {
    let small = (3..12).cartesian_product(0..200);
    for (n, seed) in small.chain([(1000, 1), (1_000_000, 2)]) {
        let ring = outer(&literal(&format!("random:{n}:{seed}")));
        let corners = || ring.iter().copied().circular_tuple_windows();
        assert_eq!(ring.len(), n);
        assert!(
            corners().all(|(a, b, c)| orientation(a, b, c) == Orientation::CounterClockwise),
            "{n}:{seed}"
        );
        let lowest_points = corners().filter(|(a, b, c)| a.y > b.y && b.y <= c.y).count();
        assert_eq!(lowest_points, 1, "random:{n}:{seed} winds more than once");
    }
}

/// Scripts rely on these points, so they may never change.
#[test]
fn random_polygons_are_the_same_in_every_release() {
    let expected = [
        [0.5018794303305683, 0.42697891136953103],
        [-0.6534631359499375, 0.18802373783117873],
        [-0.19464574473751806, -0.4754686823319145],
        [0.6191977785182312, -0.40513080686792763],
    ];
    assert_eq!(outer(&literal("random:4")), expected.map(Point::from));
    assert_eq!(
        outer(&literal("random:100000:18446744073709551615"))[54_321].to_string(),
        "(-0.5215777610092606, 0.28699654395335866)"
    );
}

#[test]
fn the_worst_case_is_convex_and_has_about_as_many_vertices_as_asked() {
    for (n, vertices) in [(3, 8), (10, 11), (302, 302), (3000, 3002)] {
        let record = literal(&format!("worst-case:{n}"));
        let mut corners = outer(&record).iter().copied().collect_vec().into_iter().circular_tuple_windows();
        assert_eq!(outer(&record).len(), vertices);
        assert!(corners.all(|(a, b, c)| orientation(a, b, c) == Orientation::CounterClockwise), "{n}");
    }
    for word in ["worst-case:2", "worst-case:many", "worst-case:30:1"] {
        let error = Input::open(word, &planar()).err().unwrap().to_string();
        assert!(error.contains("worst-case:N"), "{error}");
    }
}
