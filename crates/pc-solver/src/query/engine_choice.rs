//! The one place that chooses an engine, and runs it on one part.

use super::part_result::{Aim, PartResult, PartSearch};
use super::question::{ContainerQuery, Query};
use crate::model::{Algorithm, ContainerPart, Error, LocalShape, Options, ShapeRef, Work};

/// The rectangle search branches on each corner that it meets, so it wins only where there are few.
const FEW_CORNERS: usize = 400;

/// The engine that starts on a part. It is never `Auto`.
fn choose(options: &Options, part: &ContainerPart, shape: ShapeRef) -> Algorithm {
    match options.algorithm {
        Algorithm::Auto if part.convex.is_some() => Algorithm::AngleSearch,
        Algorithm::Auto if shape.is_rectangle() && part.corner_count() <= FEW_CORNERS => {
            Algorithm::RectangleSearch
        }
        Algorithm::Auto if shape.is_convex => Algorithm::CellSearch,
        Algorithm::Auto => Algorithm::BoundarySearch,
        named => named,
    }
}

/// Whether an engine takes only a convex container.
pub(super) fn needs_convex(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::AngleSearch | Algorithm::ChanHair)
}

impl ContainerQuery<'_> {
    /// Refuses options that mean nothing, and a named engine that cannot take the container.
    pub(crate) fn validate(self) -> Result<(), Error> {
        self.options.validate()?;
        if needs_convex(self.options.algorithm) && self.convex_part().is_err() {
            return Err(Error::AlgorithmNeedsConvex(self.options.algorithm));
        }
        Ok(())
    }

    /// Builds what the engine will need of each part. One that is too thin is met again by the first question about it.
    pub(crate) fn warm_caches(self) {
        let algorithm = self.options.algorithm;
        for part in self.parts() {
            let stays_convex =
                part.convex.is_some() && (algorithm == Algorithm::Auto || needs_convex(algorithm));
            let _ = if stays_convex { part.polar_polygon().map(drop) } else { part.tree().map(drop) };
        }
    }
}

impl<'a> Query<'a> {
    pub(super) fn engine_for(&self, part: &ContainerPart) -> Algorithm {
        choose(self.space.options, part, self.shape)
    }

    /// Searches one part for a copy that beats the world's scale `known`. `None` means that there is no room.
    pub(super) fn search_part(
        &self,
        part: ContainerPart<'a>,
        local: LocalShape,
        aim: Aim,
        known: f64,
        work: &mut Work,
    ) -> Result<Option<PartResult<'a>>, Error> {
        let to_local = local.unit / part.frame.unit();
        if !to_local.is_normal() || !to_local.recip().is_normal() {
            return Err(Error::OutOfRange);
        }
        let search = PartSearch {
            options: self.space.options,
            shape: self.shape,
            part,
            local: &local,
            aim,
            known,
            to_local,
        };
        let outcome = match self.engine_for(&part) {
            Algorithm::BoundarySearch => search.by_outline(work),
            Algorithm::RectangleSearch if search.options.algorithm == Algorithm::Auto => {
                search.as_rectangle_or_by_hull(work)
            }
            Algorithm::RectangleSearch => search.as_rectangle(work),
            Algorithm::CellSearch => search.by_hull(work),
            _ => search.in_convex(work),
        };
        Ok(outcome?.map(|outcome| PartResult { part, shape: local, outcome }))
    }
}
