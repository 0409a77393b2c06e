//! What DXF and SVG share: a canvas that takes their strokes within limits, and the source that it becomes.

use std::collections::BTreeSet;
use std::io::Read;
use std::sync::Arc;

use itertools::Itertools;
use kurbo::Affine;
use pc_crs::{Crs, Unit};
use pc_geom::Point;
use pc_outline::{Drawing, Fill, Outline, Path, SnapTolerance, Stroke};

use super::bytes::Bytes;
use super::layer::unknown_layer;
use crate::limits;
use crate::source::{Pass, Source};
use crate::{CoordinateHint, Geometry, Notice, Property, ReadError, ReadOptions, Record, Value};

/// The strokes of a drawing so far, and what else it says of itself.
#[derive(Default)]
pub(super) struct Canvas {
    pub unit: Option<Unit>,
    pub crs: Option<Crs>,
    /// The last decimal place to which its numbers are rounded, or 0.
    pub resolution: f64,
    /// What it shows that cannot be read, such as "a REGION".
    pub unread: BTreeSet<String>,
    strokes: Vec<Stroke>,
    /// The properties of each stroke. An outline has those of its first.
    labels: Vec<Arc<[Property]>>,
    chosen_layer: Option<String>,
    layers: BTreeSet<String>,
    has_met_chosen_layer: bool,
    /// Elements and points, with each block counted as often as it is placed.
    spent: usize,
}

impl Canvas {
    pub(super) fn has_chosen_layer(&self) -> bool {
        self.chosen_layer.is_some()
    }

    /// Whether `layer` is the one that was chosen. Its name is kept, to be listed if none is.
    pub(super) fn is_chosen(&mut self, layer: &str) -> bool {
        let Some(chosen) = &self.chosen_layer else { return false };
        if !self.layers.contains(layer) {
            self.layers.insert(layer.to_owned());
        }
        let is_chosen = layer.to_lowercase() == *chosen;
        self.has_met_chosen_layer |= is_chosen;
        is_chosen
    }

    /// How many strokes it has so far.
    pub(super) fn len(&self) -> usize {
        self.strokes.len()
    }

    /// Counts `amount` against the limit on a drawing's size, for something that is nested `depth` deep.
    pub(super) fn spend(&mut self, amount: usize, depth: usize) -> Result<(), ReadError> {
        self.spent += amount;
        if depth > limits::DEPTH {
            return Err(ReadError::past_limit(limits::DEPTH, "levels of blocks or groups inside each other"));
        }
        if self.spent > limits::DRAWING {
            return Err(ReadError::past_limit(
                limits::DRAWING,
                "elements and points, with its blocks placed",
            ));
        }
        Ok(())
    }

    pub(super) fn draw(
        &mut self,
        path: Path,
        transform: Affine,
        fill: Fill,
        properties: &Arc<[Property]>,
    ) -> Result<(), ReadError> {
        self.spend(path.len(), 0)?;
        if !path.is_empty() {
            self.strokes.push(Stroke { path: transformed(path, transform), fill });
            self.labels.push(properties.clone());
        }
        Ok(())
    }
}

/// The outlines that `draw` finds in `bytes`, on the chosen `layer` or on all that are visible.
pub(super) fn open(
    bytes: &Bytes,
    layer: Option<&str>,
    options: &ReadOptions,
    draw: fn(&[u8], &mut Canvas, &ReadOptions) -> Result<(), ReadError>,
) -> Result<Box<dyn Source>, ReadError> {
    let mut content = Vec::new();
    if bytes.open()?.take(limits::UNPACKED as u64 + 1).read_to_end(&mut content)? > limits::UNPACKED {
        return Err(ReadError::past_limit(limits::UNPACKED, "bytes in a drawing"));
    }
    let mut canvas = Canvas { chosen_layer: layer.map(str::to_lowercase), ..Canvas::default() };
    draw(&content, &mut canvas, options)?;
    if let Some(layer) = layer.filter(|_| !canvas.has_met_chosen_layer) {
        return Err(unknown_layer("layer", layer, &canvas.layers));
    }
    let Canvas { unit, crs, resolution, unread, strokes, labels, .. } = canvas;
    if !unread.is_empty() {
        // It may be a part, a hole in one, or an obstacle.
        let unread = unread.iter().join(" and ");
        let advice =
            "explode or bind it first, or choose another layer by putting #NAME after the file's name";
        return Err(ReadError::Unreadable(format!("it has {unread}, which cannot be read; {advice}")));
    }
    let snap = SnapTolerance { relative: options.gap_tolerance.unwrap_or(1e-4), resolution };
    let (geometries, notice) = polygonize(&strokes, snap, options.takes_lines)
        .map_err(|error| ReadError::Unreadable(error.to_string()))?;
    if geometries.is_empty() {
        let cause = notice.map(|notice| format!("; {notice}")).unwrap_or_default();
        return Err(ReadError::Unreadable(format!("it holds no closed outline{cause}")));
    }
    let items = geometries.into_iter().map(|(geometry, stroke)| (geometry, labels[stroke].clone())).collect();
    Ok(Box::new(Drawn { items, unit, crs, notice }))
}

/// The geometry of a record, and the index of its first stroke.
type Found = (Geometry, usize);

/// The outlines that `strokes` make, and then what is left over if that counts. Otherwise a notice says where it is.
fn polygonize(
    strokes: &[Stroke],
    snap: SnapTolerance,
    takes_lines: bool,
) -> Result<(Vec<Found>, Option<Notice>), pc_outline::Error> {
    let drawing = Drawing::polygonize(strokes, snap)?;
    let found =
        |own: Outline| (own.rings.map(|rings| Geometry::new(vec![rings], Vec::new())).into(), own.stroke);
    if takes_lines {
        let outlines = drawing.overlapping_outlines()?.into_iter().map(found);
        let lines =
            drawing.lines.into_iter().map(|(line, stroke)| (Geometry::new(Vec::new(), vec![line]), stroke));
        return Ok((outlines.chain(lines).collect(), None));
    }
    let places = drawing.open_ends.iter().take(3).map(|p| format!("({:.3}, {:.3})", p.x, p.y)).join(", ");
    let cause = match drawing.open_ends.len() {
        0 => None,
        1 => Some(format!("a curve that closes no outline is ignored; it ends at {places}")),
        count => Some(format!(
            "{count} curves that close no outline are ignored, such as those that end at {places}"
        )),
    };
    Ok((drawing.outlines()?.into_iter().map(found).collect(), cause.map(|cause| Notice::new(cause, &[]))))
}

pub(super) fn transformed(path: Path, transform: Affine) -> Path {
    path.mapped(|point| {
        let image = transform * kurbo::Point::new(point.x, point.y);
        Point::new(image.x, image.y)
    })
}

/// The properties of an outline: its layer, and the name of its block or element.
pub(super) fn labels(layer: &str, name: &str) -> Arc<[Property]> {
    let value = |text: &str| if text.is_empty() { Value::Null } else { Value::Text(text.into()) };
    [("layer", layer), ("name", name)]
        .map(|(name, text)| Property { name: name.into(), value: value(text) })
        .into()
}

/// The records of a drawing.
struct Drawn {
    items: Arc<[(Geometry, Arc<[Property]>)]>,
    unit: Option<Unit>,
    crs: Option<Crs>,
    notice: Option<Notice>,
}

impl Source for Drawn {
    fn pass(&self) -> Result<Pass, ReadError> {
        let (items, unit) = (self.items.clone(), self.unit);
        Ok(Box::new((0..items.len()).map(move |index| {
            let ((geometry, labels), progress) =
                (&items[index], Some((index + 1) as f64 / items.len() as f64));
            Ok(Record { unit, progress, properties: labels.to_vec(), ..Record::new(None, geometry.clone()) })
        })))
    }

    fn crs(&self) -> Result<Option<Crs>, ReadError> {
        Ok(self.crs.clone())
    }

    fn hint(&self) -> CoordinateHint {
        if self.crs.is_some() { CoordinateHint::Planar } else { CoordinateHint::Unit }
    }

    fn notices(&self) -> Vec<Notice> {
        self.notice.iter().cloned().collect()
    }
}
