//! Polygons as little-endian WKB.

use pc_outline::{Part, Ring};

/// One polygon, from its outer ring and its holes.
pub fn polygon(rings: &[Ring]) -> Vec<u8> {
    let mut bytes = header(3, rings.len());
    for ring in rings {
        bytes.extend((ring.len() as u32 + 1).to_le_bytes());
        bytes.extend(ring.iter().chain(ring.first()).flat_map(|p| [p.x, p.y]).flat_map(f64::to_le_bytes));
    }
    bytes
}

/// Any number of parts as a multipolygon.
pub fn multipolygon(parts: &[Part]) -> Vec<u8> {
    let mut bytes = header(6, parts.len());
    parts.iter().for_each(|part| bytes.extend(polygon(part)));
    bytes
}

fn header(kind: u32, count: usize) -> Vec<u8> {
    [&[1][..], &kind.to_le_bytes(), &(count as u32).to_le_bytes()].concat()
}
