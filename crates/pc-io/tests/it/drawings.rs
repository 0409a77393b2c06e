use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::*;

#[test]
fn a_drawing_with_any_numbers_is_refused_or_finite() {
    const NUMBERS: [&str; 9] = ["0", "-1", "1", "2", "4", "1e300", "1e-300", "1e20", ""];
    let dxf = "0 SECTION 2 ENTITIES 0 ARC 10 @ 40 5 50 0 51 180 230 1 0 LINE 10 -5 11 5 0 ELLIPSE 10 20 11 3 40 0.5 \
        0 LWPOLYLINE 70 1 10 30 42 1 10 34 20 1 0 SPLINE 70 1 11 40 21 0 11 44 21 0 11 42 21 3 0 SPLINE 70 1 71 2 \
        40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 2 41 1 10 50 10 52 20 4 10 54 0 ENDSEC 0 EOF";
    let svg = "<svg viewBox='0 0 20 @ '><g transform='scale( 1 2 )'><rect width=' 9 ' height=' 8 ' rx=' 2 '/>\
        <path d='M 20 0 a 5 5 0 0 1 10 0 z m 20 0 c 0 4 5 4 5 0 z M 0 20 l 5 0 M 5 20 l 0 5 L 0 20 '/></g></svg>";
    let (mut rng, mut answered) = (ChaCha8Rng::seed_from_u64(2), 0);
    for (text, separator) in [(dxf, "\n"), (svg, " ")].repeat(150) {
        let vary = |word: &'static str| match word {
            "@" => "0.0000001",
            _ if word.parse::<f64>().is_ok() && rng.next_u32() % 40 == 0 => {
                NUMBERS[rng.next_u32() as usize % 9]
            }
            _ => word,
        };
        let text = text.split_whitespace().map(vary).collect::<Vec<_>>().join(separator);
        let records = read_with("", &text, &ReadOptions { gap_tolerance: Some(1e-2), ..planar() });
        let surfaces = records.into_iter().flatten().flat_map(|record| record.geometry.surfaces);
        for polygons in surfaces.flat_map(|surfaces| surfaces.flattened_in_one_piece(1e-2)) {
            assert!(polygons.outer.points().all(|point| point.is_finite()), "{text}");
            answered += 1;
        }
    }
    assert!(answered > 300, "{answered}");
}
