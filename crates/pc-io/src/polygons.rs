//! The geometry of one record, as it was written.

use pc_geom::Point;

use crate::{Fault, limits};

/// Vertices in input order, without the one that closes the ring.
pub(crate) type Ring = Vec<Point>;

/// An outer ring, then holes.
pub(crate) type Part = Vec<Ring>;

/// The parts of a record: finite, but not yet validated.
///
/// Empty parts and holes mean nothing, but they keep their places, because results name parts and rings
/// by their index in the input. At least one part is not empty.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polygons(Vec<Part>);

impl Polygons {
    pub(crate) fn new(mut parts: Vec<Part>) -> Result<Self, Fault> {
        for (index, part) in parts.iter_mut().enumerate() {
            if part.first().is_some_and(Vec::is_empty) && !part.iter().all(Vec::is_empty) {
                return Err(Fault::degenerate(format!("part {index} has holes but no outer ring")));
            }
            for ring in part {
                if ring.len() > 1 && ring.first() == ring.last() {
                    ring.pop();
                }
            }
        }
        let polygons = Self(parts);
        if polygons.filled_parts().next().is_none() {
            return Err(Fault::degenerate("the polygon is empty"));
        }
        Ok(polygons)
    }

    pub(crate) fn from_ring(ring: Ring) -> Result<Self, Fault> {
        Self::new(vec![vec![ring]])
    }

    /// Counter-clockwise from a corner at the origin.
    pub(crate) fn rectangle(width: f64, height: f64) -> Result<Self, Fault> {
        if let Some(side) = [width, height].into_iter().find(|side| !side.is_finite() || *side < 0.0) {
            return Err(Fault::bad_coordinate(format!("a side cannot be {side} long")));
        }
        if width == 0.0 || height == 0.0 {
            return Err(Fault::degenerate("a side of length 0 leaves no area"));
        }
        Self::from_ring([[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]].map(Point::from).into())
    }

    fn filled_parts(&self) -> impl Iterator<Item = (usize, &Part)> {
        self.0.iter().enumerate().filter(|(_, part)| part.first().is_some_and(|outer| !outer.is_empty()))
    }

    /// The outer ring and the holes of each part, leaving out whatever is empty.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (&[Point], impl Iterator<Item = &[Point]>)> {
        self.filled_parts().map(|(_, part)| {
            (part[0].as_slice(), part[1..].iter().map(Vec::as_slice).filter(|hole| !hole.is_empty()))
        })
    }

    /// The input's indices of a part and a ring that are numbered as in [`Self::parts`].
    pub(crate) fn input_indices(&self, part: usize, ring: usize) -> Option<(usize, usize)> {
        let (part, rings) = self.filled_parts().nth(part)?;
        let (ring, _) = rings.iter().enumerate().filter(|(_, ring)| !ring.is_empty()).nth(ring)?;
        Some((part, ring))
    }

    pub(crate) fn rings(&self) -> impl Iterator<Item = &[Point]> {
        self.0.iter().flatten().map(Vec::as_slice).filter(|ring| !ring.is_empty())
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = Point> {
        self.rings().flatten().copied()
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.rings().map(<[Point]>::len).sum()
    }

    pub(crate) fn map(&self, mut image: impl FnMut(Point) -> Point) -> Self {
        let mut mapped = self.clone();
        for point in mapped.0.iter_mut().flatten().flatten() {
            *point = image(*point);
        }
        mapped
    }
}

/// Counts what a reader stores for one record, against the limits.
#[derive(Debug, Default)]
pub(crate) struct Allowance {
    vertices: usize,
    rings: usize,
}

impl Allowance {
    #[inline]
    pub(crate) fn take_vertex(&mut self) -> Result<(), Fault> {
        self.vertices += 1;
        // A file repeats one vertex of each ring to close it.
        if self.vertices > limits::VERTICES + self.rings + 1 {
            return Err(Fault::past_limit(limits::VERTICES, "vertices"));
        }
        Ok(())
    }

    pub(crate) fn take_ring(&mut self) -> Result<(), Fault> {
        self.rings += 1;
        if self.rings > limits::RINGS {
            return Err(Fault::past_limit(limits::RINGS, "rings and parts"));
        }
        Ok(())
    }
}
