use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::*;

fn damaged(text: &str, generator: &mut ChaCha8Rng) -> Vec<u8> {
    const PIECES: [&[u8]; 20] = [
        b"{", b"}", b"[", b"]", b"(", b")", b",", b";", b"\"", b"\\", b"\n", b"\r", b"\t", b" ", b"#", b"-",
        b"1e308", b"\xff", b"\\ud800", b"EMPTY",
    ];
    let mut below = |bound: usize| generator.next_u32() as usize % bound;
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..=below(4) {
        let start = below(bytes.len());
        let end = (start + below(4) * below(4)).min(bytes.len());
        bytes.splice(start..end, PIECES[below(PIECES.len())].iter().copied());
    }
    bytes
}

#[test]
fn whatever_is_read_from_damaged_text_is_finite_and_can_be_written() {
    let halves = [1, 2].map(|seed| std::thread::spawn(move || read_damaged(seed)));
    let read_count: usize = halves.into_iter().map(|half| half.join().unwrap()).sum();
    assert!(read_count > 5_000, "only {read_count} texts were read");
}

/// Checks 6,000 damaged texts, and returns how many were not refused.
fn read_damaged(seed: u64) -> usize {
    let properties = r#""id":"a","crs":"EPSG:4326","properties":{"n":-1.5e3,"pc_x":[true,{"é":"\u00e9"}]},"#;
    let texts = [
        collection(&[feature(properties), feature("")]),
        [feature(properties), feature("")].join("\n"),
        format!("SRID=3857;{WKT}\nGEOMETRYCOLLECTION (POINT (1 2), MULTI{WKT})\n"),
        format!("name,WKT\n\"a\",\"{WKT}\"\nb,{WKT}\n"),
        "Parts\nname;width;height\na;1,5;2\nb;1.234,5;4\n".to_owned(),
        "0 0 1\n4.5 0 1\n0 3 1\n".to_owned(),
    ];
    let (mut generator, mut read_count) = (ChaCha8Rng::seed_from_u64(seed), 0);
    for text in texts.iter().cycle().take(6_000) {
        let bytes = damaged(text, &mut generator);
        let run = |format: &str| {
            Run::new(&format!("largest --geometry=container --format={format}"), "1x1", &bytes)
        };
        let (Ok(map), shown) = (run("geojson"), String::from_utf8_lossy(&bytes)) else { continue };
        let records = map.containers.records().unwrap().map(Result::unwrap).collect_vec();
        let mut polygons = records.iter().flat_map(|record| record.geometry.polygons());
        assert!(polygons.all(|polygons| polygons.points().all(|point| point.is_finite())), "{shown}");
        serde_json::from_str::<serde::de::IgnoredAny>(&map.written()).expect(&shown);
        roxmltree::Document::parse(&run("svg").unwrap().written()).expect(&shown);
        let table = run("csv").unwrap().written();
        let lines: Result<Vec<_>, _> = csv::Reader::from_reader(table.as_bytes()).records().collect();
        assert_eq!(lines.expect(&shown).len(), records.len(), "{shown}");
        read_count += 1;
    }
    read_count
}
