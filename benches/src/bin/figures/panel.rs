//! A part of the plane above a caption, in the colours of the command's own pictures.

use pc_benches::canvas::{Align, Canvas, INK, PALETTE, Pen};
use pc_geom::{Bounds, Point};

pub(crate) const CONTAINER: Pen = Pen::line("#3e4c59", 1.2).filled("#eef1f4", 1.0);
pub(crate) const COPY: Pen = Pen::line(PALETTE[0], 1.2).filled("#7cb7ea", 0.75);
pub(crate) const CONTACT: &str = PALETTE[1];

const BORDER: f64 = 22.0;
const CAPTION_HEIGHT: f64 = 40.0;

/// Panels of one size, side by side.
pub(crate) struct Strip {
    pub svg: Canvas,
    panel: Point,
}

impl Strip {
    pub(crate) fn new(count: usize, width: f64, height: f64) -> Self {
        Self { svg: Canvas::new(count as f64 * width, height), panel: Point::new(width, height) }
    }

    /// The panel of this index, zoomed to show `points`.
    pub(crate) fn panel(&mut self, index: usize, points: &[Point]) -> Panel<'_> {
        let (bounds, Point { x: width, y: height }) = (Bounds::of(points.iter().copied()), self.panel);
        let room = Point::new(width - 2.0 * BORDER, height - 2.0 * BORDER - CAPTION_HEIGHT);
        let zoom = (room.x / bounds.size().x).min(room.y / bounds.size().y);
        let middle = Point::new((index as f64 + 0.5) * width, BORDER + room.y / 2.0);
        Panel { svg: &mut self.svg, view: View { centre: bounds.centre(), middle, zoom }, height }
    }
}

#[derive(Clone, Copy)]
struct View {
    centre: Point,
    /// The pixel of the centre.
    middle: Point,
    zoom: f64,
}

impl View {
    fn pixel(self, point: Point) -> Point {
        let offset = (point - self.centre) * self.zoom;
        self.middle + Point::new(offset.x, -offset.y)
    }
}

/// Draws in the coordinates of the plane.
pub(crate) struct Panel<'a> {
    svg: &'a mut Canvas,
    view: View,
    height: f64,
}

impl Panel<'_> {
    pub(crate) fn polygon(&mut self, ring: &[Point], pen: Pen) {
        self.svg.polygon(ring.iter().map(|&point| self.view.pixel(point)), pen);
    }

    pub(crate) fn polyline(&mut self, points: &[Point], pen: Pen) {
        self.svg.polyline(points.iter().map(|&point| self.view.pixel(point)), pen);
    }

    pub(crate) fn dot(&mut self, at: Point, colour: &'static str) {
        self.svg.dot(self.view.pixel(at), colour);
    }

    /// Draws a ring round a dot.
    pub(crate) fn halo(&mut self, at: Point, colour: &'static str) {
        self.svg.circle(self.view.pixel(at), 7.5, Pen::line(colour, 1.5));
    }

    /// Writes beside a point, in the direction `away`.
    pub(crate) fn label(&mut self, at: Point, away: Point, colour: &str, text: &str) {
        let shift = Point::new(away.x, -away.y) * (13.0 / away.length());
        self.svg.text(self.view.pixel(at) + shift, Align::Middle, 12.0, colour, text);
    }

    pub(crate) fn caption(&mut self, headline: &str, note: &str) {
        let line = |rise: f64| Point::new(self.view.middle.x, self.height - rise);
        self.svg.text(line(36.0), Align::Middle, 13.0, INK, headline);
        self.svg.text(line(18.0), Align::Middle, 11.0, "#616e7c", note);
    }
}

/// A ring with whole coordinates.
pub(crate) fn ring(corners: &[[i32; 2]]) -> Vec<Point> {
    corners.iter().map(|corner| corner.map(f64::from).into()).collect()
}
