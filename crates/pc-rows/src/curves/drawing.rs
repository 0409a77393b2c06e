//! The outlines in a drawing, which has only curves and no records of its own.

use std::sync::Arc;

use itertools::Itertools;
use pc_geom::Point;

use super::geometry::{CurvedGeometry, Flattening};
use super::join::{Leeway, Loop, join};
use super::path::Path;
use super::repeats::without_repeats;
use super::stroke::{Fill, Stroke};
use crate::model::fault::Fault;
use crate::model::notice::Notice;
use crate::model::polygons::Ring;
use crate::model::record::{Property, Record};
use crate::model::settings::Role;
use crate::outlines::nesting::{Crossing, Group, check_ring_count, nest};
use crate::outlines::overlay::validate;

type Outline = (Result<CurvedGeometry, Fault>, Arc<[Property]>);

/// The records of a drawing, in the order in which they were drawn, with their curves not yet flattened.
///
/// Curves are joined end to end. A loop inside an even number of others is an outline, and those directly inside it
/// are its holes, as is a small one across its edge. An outline is a bad record if it overlaps another, or if it or one
/// of its holes has a small gap or branches.
#[derive(Debug)]
pub struct Drawing {
    outlines: Vec<Outline>,
    flattening: Flattening,
    /// A point of each chain that stays open.
    open_chains: Vec<Point>,
}

impl Drawing {
    /// Joins the strokes. In a drawing of obstacles, each line or point that is left over is a record too.
    /// `resolution` is the last decimal place to which the drawing's numbers were rounded, or 0.
    ///
    /// # Errors
    /// If a coordinate is out of range, or there are more than 50,000 loops.
    pub fn new(strokes: Vec<Stroke>, flattening: Flattening, resolution: f64) -> Result<Self, Fault> {
        // Beyond this the square of a distance overflows.
        let is_in_range =
            |path: &Path| path.is_finite() && path.points().all(|p| p.x.abs().max(p.y.abs()) < 1e150);
        if !strokes.iter().all(|stroke| is_in_range(&stroke.path)) {
            return Err(Fault::bad_coordinate("a coordinate is not a finite number below 1e150"));
        }
        let strokes = strokes.into_iter().flat_map(split_at_returns).collect_vec();
        let joined = join(&strokes, Leeway { tolerance: flattening.tolerance, resolution })?;
        check_ring_count(joined.loops.len())?;
        let (loops, spare) = Loops::new(joined.loops, &strokes)?;
        let with_properties = |(geometry, first): (_, usize)| (geometry, strokes[first].properties.clone());
        if flattening.role != Role::Obstacles {
            let outlines = loops.parts()?.map(|group| loops.outline(&group)).map(with_properties).collect();
            return Ok(Self { outlines, flattening, open_chains: joined.open_chains });
        }
        let loose = joined.loose.into_iter().map(|index| (strokes[index].path.clone(), index));
        let lines = loose.chain(spare.into_iter().map(|found| (found.path, found.first)));
        let lines = lines
            .map(|(path, first)| (Ok(CurvedGeometry { surfaces: Vec::new(), lines: vec![path] }), first));
        let outlines = loops.obstacles()?.map(|group| loops.outline(&group)).chain(lines);
        Ok(Self { outlines: outlines.map(with_properties).collect(), flattening, open_chains: Vec::new() })
    }

    /// How many records it has.
    pub fn len(&self) -> usize {
        self.outlines.len()
    }

    /// Whether it has no record.
    pub fn is_empty(&self) -> bool {
        self.outlines.is_empty()
    }

    /// The record at `index`.
    pub fn record(&self, index: usize) -> Option<Record> {
        let (geometry, properties) = self.outlines.get(index)?;
        let record = match geometry {
            Ok(geometry) => geometry.clone().into_record(self.flattening),
            Err(fault) => Record { lines: Err(fault.clone()), ..Record::new(None, Err(fault.clone())) },
        };
        Some(Record { properties: properties.to_vec(), ..record })
    }

    /// Says where the chains are that stay open and are ignored.
    pub fn notice(&self) -> Option<Notice> {
        let places = self.open_chains.iter().take(3).map(|p| format!("({:.3}, {:.3})", p.x, p.y)).join(", ");
        let cause = match self.open_chains.len() {
            0 => return None,
            1 => format!("a curve that closes no outline is ignored; it ends at {places}"),
            count => format!(
                "{count} curves that close no outline are ignored, such as those that end at {places}"
            ),
        };
        Some(Notice::new(cause, &[]))
    }
}

/// What is painted has all of its path for an edge, and stays in one piece.
fn split_at_returns(stroke: Stroke) -> Vec<Stroke> {
    if stroke.fill != Fill::None {
        return vec![stroke];
    }
    stroke.path.split_at_returns().into_iter().map(|path| Stroke { path, ..stroke.clone() }).collect()
}

/// The loops that count, in the order in which they were drawn.
struct Loops {
    loops: Vec<Loop>,
    sketches: Vec<Ring>,
    hatches: Vec<Option<usize>>,
}

impl Loops {
    /// Also returns those that are left out, since they enclose nothing or repeat another.
    fn new(found: Vec<Loop>, strokes: &[Stroke]) -> Result<(Self, Vec<Loop>), Fault> {
        let sketches: Vec<Ring> = found.iter().map(|found| found.path.sketch()).try_collect()?;
        let firsts = found.iter().map(|found| found.first).collect_vec();
        let hatches = firsts.iter().map(|&first| strokes[first].hatch()).collect_vec();
        let places = without_repeats(&sketches, &hatches);
        let (mut kept, mut spare) = (Vec::new(), Vec::new());
        for (found, sketch, hatch, place) in itertools::izip!(found, sketches, hatches, places) {
            match place {
                Some(place) => kept.push((Loop { first: firsts[place], ..found }, sketch, hatch)),
                None => spare.push(found),
            }
        }
        let (loops, sketches, hatches) =
            kept.into_iter().sorted_by_key(|(found, ..)| found.first).multiunzip();
        Ok((Self { loops, sketches, hatches }, spare))
    }

    /// As shapes or containers. A hatch is no hole in another, but may mark a flaw in a sheet that lines enclose.
    fn parts(&self) -> Result<impl Iterator<Item = Group>, Fault> {
        let are_related =
            |a: usize, b: usize| self.hatches[a].zip(self.hatches[b]).is_none_or(|(a, b)| a == b);
        nest(&self.sketches, are_related, Crossing::is_defect).map(Vec::into_iter)
    }

    /// As obstacles, which may overlap. A hatch blocks all that it fills, and a loop that crosses another is no hole.
    fn obstacles(&self) -> Result<impl Iterator<Item = Group>, Fault> {
        let apart = |Group { rings, .. }| {
            let part = rings.iter().map(|&ring| self.sketches[ring].clone()).collect();
            if validate(&[part]).is_ok() { vec![rings] } else { rings.chunks(1).map(Vec::from).collect() }
        };
        let groups = nest(&self.sketches, |a, b| self.hatches[a] == self.hatches[b], |_| false)?;
        Ok(groups.into_iter().flat_map(apart).map(|rings| Group { rings, overlap: None }))
    }

    /// The curves of a group, and the index of its first stroke.
    fn outline(&self, group: &Group) -> (Result<CurvedGeometry, Fault>, usize) {
        let loops = group.rings.iter().map(|&ring| &self.loops[ring]);
        let rings = loops.map(|found| found.fault.clone().map_or_else(|| Ok(found.path.clone()), Err));
        let geometry = rings.try_collect().and_then(|rings| match group.overlap {
            None => Ok(CurvedGeometry { surfaces: vec![rings], lines: Vec::new() }),
            Some(Point { x, y }) => {
                let message = format!(
                    "it overlaps another outline at ({x:.3}, {y:.3}), so they could be two, or one with a piece cut \
                     out; move them apart, or keep them on layers of their own"
                );
                Err(Fault::new("invalid", message))
            }
        });
        (geometry, self.loops[group.rings[0]].first)
    }
}
