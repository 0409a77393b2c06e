//! Outlines with holes that may be curved, and the polygons on either side of them.

use std::sync::Arc;

use itertools::Itertools;
use pc_geom::Point;

use super::flatten::{Flat, budget, outward_and_inward};
use super::path::Path;
use crate::error::Error;
use crate::polygons::{Part, Polygons};
use crate::rings::measures::signed_area;
use crate::rings::overlay::{union, validate};

/// Shares of the tolerance at which a wall that is thinner than that is flattened again.
const REFINEMENTS: [f64; 3] = [1.0 / 4.0, 1.0 / 16.0, 1.0 / 64.0];

/// One or more outlines, each with its holes. It is cheap to clone.
#[derive(Clone, Debug)]
pub enum Surfaces {
    /// Every edge is straight.
    Straight(Arc<Polygons>),
    /// Each part is a closed outline and then its holes, and some edge is curved.
    Curved(Arc<[Vec<Path>]>),
}

/// Polygons on both sides of some [`Surfaces`]. With no curves, the two are the same.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Approximation {
    /// Polygons that the surfaces hold.
    pub inner: Arc<Polygons>,
    /// Polygons that hold the surfaces.
    pub outer: Arc<Polygons>,
    /// Where `inner` is only the largest piece of a surface, the polygon inside its outline with no holes.
    pub filled: Option<Arc<Polygons>>,
    /// Whether both follow all of the curves. They do not if pieces were dropped or merged.
    pub is_faithful: bool,
}

impl Surfaces {
    /// Takes an outline and then its holes for each part. They need not be closed.
    ///
    /// # Errors
    /// As for [`Polygons::new`].
    pub fn new(mut parts: Vec<Vec<Path>>) -> Result<Self, Error> {
        if parts.iter().flatten().all(Path::is_straight) {
            let part = |rings: &Vec<Path>| rings.iter().map(|ring| ring.points().collect()).collect();
            return Polygons::new(parts.iter().map(part).collect()).map(Self::from);
        }
        parts.iter_mut().flatten().for_each(Path::close);
        Ok(Self::Curved(parts.into()))
    }

    /// Their image under `map`, which must be affine.
    #[must_use]
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        let part = |rings: &Vec<Path>| rings.iter().map(|ring| ring.clone().mapped(&map)).collect();
        match self {
            Self::Straight(polygons) => polygons.mapped(&map).into(),
            Self::Curved(parts) => Self::Curved(parts.iter().map(part).collect()),
        }
    }

    /// Polygons along them, which are enough to tell where they lie.
    ///
    /// # Errors
    /// As for [`Self::flattened`].
    pub fn coarse(&self) -> Result<Arc<Polygons>, Error> {
        let part = |rings: &Vec<Path>| rings.iter().map(Path::coarse).try_collect();
        match self {
            Self::Straight(polygons) => Ok(polygons.clone()),
            Self::Curved(parts) => Polygons::new(parts.iter().map(part).try_collect()?).map(Arc::new),
        }
    }

    /// Polygons within `tolerance` of the curves, as a share of the size of each part. Parts that touch overlap once
    /// they have grown, and are merged in the outer polygons.
    ///
    /// # Errors
    /// If there is no outline, or the curves take more than a million pieces.
    pub fn flattened(&self, tolerance: f64) -> Result<Approximation, Error> {
        let parts = match self {
            Self::Straight(polygons) => return Ok(Approximation::exact(polygons)),
            Self::Curved(parts) => parts,
        };
        let (mut inner, mut outer, mut budget) = (Vec::new(), Vec::new(), budget());
        for rings in parts.iter() {
            let [outward, inward] = outward_and_inward(rings, tolerance, &mut budget)?;
            outer.extend(outward.parts);
            inner.extend(inward.parts);
        }
        let own = Approximation::new(inner, outer)?;
        let grown = own.outer.to_parts();
        if parts.len() > 1 && validate(&grown).is_err() && validate(&own.inner.to_parts()).is_ok() {
            return Ok(Approximation {
                outer: Arc::new(Polygons::new(union(grown))?),
                is_faithful: false,
                ..own
            });
        }
        Ok(own)
    }

    /// The same, but the inner polygon of each part stays in one piece. Where a wall is thinner than the tolerance it
    /// is flattened more finely, and where curves touch only the largest piece is kept.
    ///
    /// # Errors
    /// As for [`Self::flattened`].
    pub fn flattened_in_one_piece(&self, tolerance: f64) -> Result<Approximation, Error> {
        let Self::Curved(parts) = self else { return self.flattened(tolerance) };
        let (mut inner, mut outer, mut budget) = (Vec::new(), Vec::new(), budget());
        let (mut is_faithful, mut filled) = (true, None);
        for rings in parts.iter() {
            let [outward, mut inward] = outward_and_inward(rings, tolerance, &mut budget)?;
            let is_pinched = inward.has_crossed && !outward.has_crossed;
            if is_pinched && let Some(whole) = refined(rings, tolerance, budget) {
                inward = whole;
            } else if is_pinched || inward.parts.len() > 1 {
                (is_faithful, inward.parts) = (false, vec![largest(inward.parts)]);
                if is_pinched {
                    let [_, outline] = outward_and_inward(&rings[..1], tolerance, &mut budget)?;
                    filled = Some(Arc::new(Polygons::new(vec![largest(outline.parts)])?));
                }
            }
            outer.extend(outward.parts);
            inner.extend(inward.parts);
        }
        Ok(Approximation { filled, is_faithful, ..Approximation::new(inner, outer)? })
    }
}

impl From<Polygons> for Surfaces {
    fn from(polygons: Polygons) -> Self {
        Self::Straight(Arc::new(polygons))
    }
}

impl Approximation {
    fn exact(polygons: &Arc<Polygons>) -> Self {
        Self { inner: polygons.clone(), outer: polygons.clone(), filled: None, is_faithful: true }
    }

    fn new(inner: Vec<Part>, outer: Vec<Part>) -> Result<Self, Error> {
        let inner = Arc::new(Polygons::new(inner)?);
        Ok(Self { outer: Arc::new(Polygons::new(outer)?), ..Self::exact(&inner) })
    }

    /// Whether the inner polygons are the outer ones.
    pub fn is_exact(&self) -> bool {
        Arc::ptr_eq(&self.inner, &self.outer) || self.inner == self.outer
    }

    /// Its image under `map`.
    #[must_use]
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        let image = |polygons: &Arc<Polygons>| Arc::new(polygons.mapped(&map));
        let inner = image(&self.inner);
        let outer = if self.is_exact() { inner.clone() } else { image(&self.outer) };
        Self { inner, outer, filled: self.filled.as_ref().map(image), ..*self }
    }
}

/// The polygon inside the `rings` at a finer tolerance, if one leaves it whole. None does where curves touch.
fn refined(rings: &[Path], tolerance: f64, mut budget: usize) -> Option<Flat> {
    let finer = |share| outward_and_inward(rings, tolerance * share, &mut budget).ok();
    REFINEMENTS.into_iter().map_while(finer).map(|[_, inward]| inward).find(|inward| !inward.has_crossed)
}

fn largest(parts: Vec<Part>) -> Part {
    let area = |part: &Part| part.first().map_or(0.0, |ring| signed_area(ring).abs());
    parts.into_iter().max_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or_default()
}
