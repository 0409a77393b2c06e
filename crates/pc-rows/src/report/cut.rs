//! Rows as a drawing to cut from, at full size: the containers, the copies, and the shapes' ids.

use std::io::{self, Write};

use pc_crs::{Crs, Unit};
use pc_geom::{Bounds, Point};
use pc_io::write::dxf;
use pc_outline::Ring;

use crate::solve::solved::Scene;

/// Each layer's name and colour: grey, red and blue.
const CONTAINERS: (&str, u8) = ("CONTAINERS", 8);
const COPIES: (&str, u8) = ("COPIES", 1);
const LABELS: (&str, u8) = ("LABELS", 5);

/// Containers that are laid side by side start a new row after so many.
const ROW_LENGTH: usize = 8;

#[derive(Debug)]
pub(super) struct Layout {
    pub unit: Option<Unit>,
    pub crs: Option<Crs>,
    /// Whether containers stay where they are. If not, they are laid side by side, and those with no copy left out.
    pub is_in_place: bool,
    pub has_labels: bool,
}

/// A container and the copy in it, in the plane in which they were solved.
#[derive(Debug)]
pub(super) struct Cut {
    container: Vec<Ring>,
    copy: Vec<Ring>,
    label: String,
    is_on_ground: bool,
}

impl Cut {
    pub(super) fn new(scene: Scene, layout: &Layout) -> Self {
        let polygons = scene.container().into_iter().flat_map(|local| &local.flat);
        Self {
            container: polygons.flat_map(|polygons| polygons.rings()).map(Ring::from).collect(),
            copy: scene.copy_rings().map(Ring::from).collect(),
            label: scene.row.shape.clone().filter(|_| layout.has_labels).unwrap_or_default(),
            is_on_ground: scene.container().is_some_and(|local| local.is_on_ground),
        }
    }

    pub(super) fn weight(&self) -> usize {
        self.container.iter().chain(&self.copy).map(|ring| size_of_val(&**ring)).sum()
    }
}

pub(super) struct CutDrawing<'a> {
    layout: &'a Layout,
    writer: dxf::Writer,
    /// How many containers have been laid side by side, the corner for the next, and the height of its row so far.
    laid: usize,
    cursor: Point,
    row_height: f64,
}

impl<'a> CutDrawing<'a> {
    pub(super) fn new(out: &mut dyn Write, layout: &'a Layout) -> io::Result<Self> {
        let writer = dxf::Writer::new(out, layout.unit, layout.crs.as_ref(), &[CONTAINERS, COPIES, LABELS])?;
        Ok(Self { layout, writer, laid: 0, cursor: Point::ORIGIN, row_height: 0.0 })
    }

    pub(super) fn add(&mut self, out: &mut dyn Write, cut: &Cut) -> io::Result<()> {
        let shift = match self.layout.is_in_place && !cut.is_on_ground {
            true => Point::ORIGIN,
            false if cut.copy.is_empty() => return Ok(()),
            false => self.lay(Bounds::of(cut.container.iter().flatten().copied())),
        };
        for (rings, (layer, _)) in [(&cut.container, CONTAINERS), (&cut.copy, COPIES)] {
            rings.iter().try_for_each(|ring| {
                self.writer.ring(out, layer, ring.iter().map(|&vertex| vertex + shift))
            })?;
        }
        let Some(outline) = cut.copy.first().filter(|_| !cut.label.is_empty()) else { return Ok(()) };
        let bounds = Bounds::of(outline.iter().copied());
        let height = (bounds.size().y / 6.0).min(bounds.size().x / (2 + cut.label.chars().count()) as f64);
        self.writer.label(out, LABELS.0, bounds.centre() + shift, height, &cut.label)
    }

    /// The move that takes a container with these `bounds` to the next free place.
    fn lay(&mut self, bounds: Bounds) -> Point {
        let (size, corner) = (bounds.size(), self.cursor);
        let gap = size.x.max(size.y) / 10.0;
        (self.laid, self.row_height) = (self.laid + 1, self.row_height.max(size.y + gap));
        self.cursor = match self.laid % ROW_LENGTH {
            0 => Point::new(0.0, corner.y + std::mem::take(&mut self.row_height)),
            _ => Point::new(corner.x + size.x + gap, corner.y),
        };
        corner - bounds.min
    }

    pub(super) fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        self.writer.finish(out)
    }
}
