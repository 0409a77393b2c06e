//! The geometry of one record as a format with curves gives it, and the record that it becomes.

use std::sync::Arc;

use itertools::Itertools;

use super::flatten::{Flat, budget, outward_and_inward};
use super::path::Path;
use crate::model::fault::Fault;
use crate::model::polygons::{Part, Polygons};
use crate::model::record::{Line, Record, Relaxed};
use crate::model::settings::{InputSettings, Role};
use crate::outlines::measures::signed_area;
use crate::outlines::overlay::{union, validate};

/// Shares of the tolerance at which a wall that is thinner than that is flattened again.
const REFINEMENTS: [f64; 3] = [1.0 / 4.0, 1.0 / 16.0, 1.0 / 64.0];

/// To which side curves are flattened, and how closely.
#[derive(Clone, Copy, Debug)]
pub struct Flattening {
    pub(super) role: Role,
    pub(super) tolerance: f64,
}

impl InputSettings {
    /// How the curves of this input are flattened.
    pub fn flattening(&self) -> Flattening {
        Flattening { role: self.role, tolerance: self.curve_tolerance.unwrap_or(1e-4) }
    }
}

/// Surfaces, lines and points, any of which may be curved.
#[derive(Clone, Debug, Default)]
pub struct CurvedGeometry {
    /// Each is an outline and then its holes.
    pub surfaces: Vec<Vec<Path>>,
    /// Lines, and points as paths with no segment.
    pub lines: Vec<Path>,
}

impl CurvedGeometry {
    /// A record whose polygons lie inside the curves if it is a container, and outside them otherwise. So a copy
    /// that fits the polygons fits the curves. Those on the other side are [kept too](Record::relaxed).
    ///
    /// ```
    /// use pc_geom::Point;
    /// use pc_rows::{CurvedGeometry, Figure, InputSettings, Path};
    ///
    /// let disc = CurvedGeometry { surfaces: vec![vec![Path::circle(Point::ORIGIN, 5.0)]], lines: Vec::new() };
    /// let container = Figure::new(disc.into_record(InputSettings::default().flattening()));
    /// let (outline, _holes) = container.parts()?.next().unwrap();
    /// assert!(outline.iter().all(|vertex| (vertex.length() - 5.0).abs() < 1e-12));
    /// # Ok::<(), pc_rows::Fault>(())
    /// ```
    pub fn into_record(self, flattening: Flattening) -> Record {
        let is_curved = !self.surfaces.iter().flatten().chain(&self.lines).all(Path::is_straight);
        let curves = is_curved.then(|| (Arc::new(self.clone()), flattening.tolerance));
        self.flattened(flattening)
            .map_or_else(|fault| Record::new(None, Err(fault)), |flat| Record { curves, ..flat })
    }

    fn flattened(mut self, Flattening { role, tolerance }: Flattening) -> Result<Record, Fault> {
        if !self.surfaces.iter().flatten().chain(&self.lines).all(Path::is_finite) {
            return Err(Fault::not_finite());
        }
        let mut budget = budget();
        let lines: Result<Vec<Line>, Fault> =
            Ok(self.lines.iter().map(|path| path.points().collect_vec().into()).collect());
        if self.surfaces.is_empty() {
            return lines.map(Record::of_lines);
        }
        if self.surfaces.iter().flatten().all(Path::is_straight) {
            let part = |rings: &Vec<Path>| rings.iter().map(|ring| ring.points().collect()).collect();
            return Ok(Record {
                lines,
                ..Record::new(None, Polygons::new(self.surfaces.iter().map(part).collect()))
            });
        }
        let (mut outer, mut inner) = (Vec::new(), Vec::new());
        let (mut is_faithful, mut filled) = (true, None);
        for rings in &mut self.surfaces {
            rings.iter_mut().for_each(Path::close);
            let [outward, mut inward] = outward_and_inward(rings, tolerance, &mut budget)?;
            let is_pinched = inward.is_tangled && !outward.is_tangled && role != Role::Containers;
            if is_pinched && let Some(whole) = refined(rings, tolerance, budget) {
                inward = whole;
            } else if role == Role::Shapes && (is_pinched || inward.parts.len() > 1) {
                // A shape has one part, and a bound for any piece of it holds for the whole.
                (is_faithful, inward.parts) = (false, vec![largest(inward.parts)]);
                if is_pinched {
                    let [_, outline] = outward_and_inward(&rings[..1], tolerance, &mut budget)?;
                    filled = Some(Arc::new(Polygons::new(vec![largest(outline.parts)])?));
                }
            }
            outer.extend(outward.parts);
            inner.extend(inward.parts);
        }
        let (strict, mut relaxed) = if role == Role::Containers { (inner, outer) } else { (outer, inner) };
        let strict = Polygons::new(strict)?;
        // Parts that touch overlap once they have grown. A copy in their union may lie in neither.
        if role == Role::Containers && self.surfaces.len() > 1 {
            let grown = Polygons::new(relaxed.clone())?.to_parts();
            if validate(&grown).is_err() && validate(&strict.to_parts()).is_ok() {
                (is_faithful, relaxed) = (false, union(grown));
            }
        }
        let relaxed = Some(Polygons::new(relaxed)?).filter(|relaxed| *relaxed != strict);
        let relaxed =
            relaxed.map(|polygons| Relaxed { polygons: Arc::new(polygons), filled, is_faithful, tolerance });
        Ok(Record { relaxed, lines, ..Record::new(None, Ok(strict)) })
    }
}

/// The polygon inside the `rings` at a finer tolerance, if one leaves it whole. None does where curves touch.
fn refined(rings: &[Path], tolerance: f64, mut budget: usize) -> Option<Flat> {
    let finer = |share| outward_and_inward(rings, tolerance * share, &mut budget).ok();
    REFINEMENTS.into_iter().map_while(finer).map(|[_, inward]| inward).find(|inward| !inward.is_tangled)
}

fn largest(parts: Vec<Part>) -> Part {
    let area = |part: &Part| part.first().map_or(0.0, |ring| signed_area(ring).abs());
    parts.into_iter().max_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or_default()
}
