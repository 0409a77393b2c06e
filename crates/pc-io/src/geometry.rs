//! The geometry of one record, with its curves intact.

use std::sync::Arc;

use pc_outline::{Path, Polygons, Surfaces};

use crate::RecordError;

/// The surfaces, lines and points of a record, as they were written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Geometry {
    /// Its outlines with their holes, or why it has none.
    pub surfaces: Result<Surfaces, RecordError>,
    /// Its lines, and its points as paths with no segment; or why they cannot be read.
    pub lines: Result<Vec<Path>, RecordError>,
}

impl Geometry {
    /// Each of the `surfaces` is an outline and then its holes.
    pub fn new(surfaces: Vec<Vec<Path>>, lines: Vec<Path>) -> Self {
        if !surfaces.iter().flatten().chain(&lines).all(Path::is_finite) {
            return RecordError::not_finite().into();
        }
        let surfaces = match lines.iter().map(Path::len).max() {
            _ if !surfaces.is_empty() => Surfaces::new(surfaces).map_err(RecordError::from),
            None | Some(0) => Err(RecordError::not_a_polygon("it holds no polygon")),
            Some(1) => Err(RecordError::not_a_polygon("a point is not a polygon")),
            Some(_) => Err(RecordError::not_a_polygon("a line is not a polygon")),
        };
        Self { surfaces, lines: Ok(lines) }
    }

    /// Its surfaces as polygons, with [coarse](Surfaces::coarse) chords in place of any curves.
    ///
    /// # Errors
    /// If it has none, or is bad.
    pub fn polygons(&self) -> Result<Arc<Polygons>, RecordError> {
        Ok(self.surfaces.as_ref().map_err(RecordError::clone)?.coarse()?)
    }

    /// Roughly the bytes that it occupies, once its curves are flattened.
    pub(crate) fn weight(&self) -> usize {
        // A node of a curve becomes some sixty vertices, on its two sides.
        let of_path = |path: &Path| path.len() * if path.is_straight() { 32 } else { 1000 };
        let of_surfaces = self.surfaces.as_ref().map_or(0, |surfaces| match surfaces {
            Surfaces::Straight(polygons) => polygons.rings().map(size_of_val).sum(),
            Surfaces::Curved(parts) => parts.iter().flatten().map(of_path).sum(),
        });
        of_surfaces + self.lines.iter().flatten().map(of_path).sum::<usize>()
    }
}

impl From<RecordError> for Geometry {
    fn from(error: RecordError) -> Self {
        Self { surfaces: Err(error), lines: Ok(Vec::new()) }
    }
}

impl From<Polygons> for Geometry {
    fn from(polygons: Polygons) -> Self {
        Self { surfaces: Ok(polygons.into()), lines: Ok(Vec::new()) }
    }
}

impl<T: Into<Self>, E: Into<RecordError>> From<Result<T, E>> for Geometry {
    fn from(result: Result<T, E>) -> Self {
        result.map_or_else(|error| error.into().into(), T::into)
    }
}
