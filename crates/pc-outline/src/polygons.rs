//! Polygons as they were written.

use pc_geom::{Bounds, Point};

use crate::error::Error;

/// The most vertices that one geometry may have, over all its rings. They take 160 MB.
pub const MAX_VERTICES: usize = 10_000_000;

/// The most rings and parts that one geometry may have.
pub const MAX_RINGS: usize = 1_000_000;

/// Vertices in input order, without the one that closes the ring.
pub type Ring = Vec<Point>;

/// An outer ring, then holes.
pub type Part = Vec<Ring>;

/// The parts of a geometry: finite, but not yet validated.
///
/// Empty parts and holes mean nothing, but they keep their places, because results name parts and rings
/// by their index in the input. At least one part is not empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygons(Vec<Part>);

impl Polygons {
    /// Takes rings that may or may not be closed.
    ///
    /// # Errors
    /// If there is no outer ring, or a part has holes and none.
    pub fn new(mut parts: Vec<Part>) -> Result<Self, Error> {
        for (index, part) in parts.iter_mut().enumerate() {
            if part.first().is_some_and(Vec::is_empty) && !part.iter().all(Vec::is_empty) {
                return Err(Error::Degenerate(format!("part {index} has holes but no outer ring")));
            }
            for ring in part {
                if ring.len() > 1 && ring.first() == ring.last() {
                    ring.pop();
                }
            }
        }
        let polygons = Self(parts);
        if polygons.filled_parts().next().is_none() {
            return Err(Error::Degenerate("the polygon is empty".into()));
        }
        Ok(polygons)
    }

    /// One part with no holes.
    ///
    /// # Errors
    /// If the ring is empty.
    pub fn from_ring(ring: Ring) -> Result<Self, Error> {
        Self::new(vec![vec![ring]])
    }

    /// A rectangle, counter-clockwise from a corner at the origin.
    ///
    /// # Errors
    /// If a side is not positive and finite.
    pub fn rectangle(width: f64, height: f64) -> Result<Self, Error> {
        if let Some(side) = [width, height].into_iter().find(|side| !side.is_finite() || *side < 0.0) {
            return Err(Error::BadCoordinate(format!("a side cannot be {side} long")));
        }
        if width == 0.0 || height == 0.0 {
            return Err(Error::Degenerate("a side of length 0 leaves no area".into()));
        }
        Self::from_ring([[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]].map(Point::from).into())
    }

    fn filled_parts(&self) -> impl Iterator<Item = (usize, &Part)> {
        self.0.iter().enumerate().filter(|(_, part)| part.first().is_some_and(|outer| !outer.is_empty()))
    }

    /// The outer ring and the holes of each part, leaving out whatever is empty.
    pub fn parts(&self) -> impl Iterator<Item = (&[Point], impl Iterator<Item = &[Point]>)> {
        self.filled_parts().map(|(_, part)| {
            (part[0].as_slice(), part[1..].iter().map(Vec::as_slice).filter(|hole| !hole.is_empty()))
        })
    }

    /// The input's indices of a part and a ring that are numbered as in [`Self::parts`].
    pub fn input_indices(&self, part: usize, ring: usize) -> Option<(usize, usize)> {
        let (part, rings) = self.filled_parts().nth(part)?;
        let (ring, _) = rings.iter().enumerate().filter(|(_, ring)| !ring.is_empty()).nth(ring)?;
        Some((part, ring))
    }

    /// The box around all of its rings.
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.points())
    }

    /// A copy of [`Self::parts`].
    pub fn to_parts(&self) -> Vec<Part> {
        self.parts()
            .map(|(outer, holes)| std::iter::once(outer).chain(holes).map(Ring::from).collect())
            .collect()
    }

    /// Every ring, after the input's indices of its part and of itself.
    pub fn indexed_rings(&self) -> impl Iterator<Item = (usize, usize, &Ring)> {
        let parts = self.0.iter().enumerate();
        parts.flat_map(|(part, rings)| rings.iter().enumerate().map(move |(index, ring)| (part, index, ring)))
    }

    /// The rings that are not empty.
    pub fn rings(&self) -> impl Iterator<Item = &[Point]> {
        self.0.iter().flatten().map(Vec::as_slice).filter(|ring| !ring.is_empty())
    }

    /// The vertices of all rings.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.rings().flatten().copied()
    }

    /// The same rings with each vertex moved by `map`.
    #[must_use]
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        let mut mapped = self.clone();
        mapped.0.iter_mut().flatten().flatten().for_each(|point| *point = map(*point));
        mapped
    }
}
