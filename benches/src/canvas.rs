//! The pens and the page that the figures and the plots share. Coordinates are pixels, with y downward.

use std::fmt;

use itertools::Itertools;
use pc_geom::Point;
use svg::node::element::{Circle, Polygon, Polyline, Rectangle, Text};
use svg::{Document, Node};

/// The colour of text.
pub const INK: &str = "#1f2933";

/// The colour of what is there only to guide the eye.
pub const FAINT: &str = "#9aa5b1";

/// Colours that can be told apart on white.
pub const PALETTE: [&str; 8] =
    ["#1563a8", "#e8590c", "#2f9e44", "#9c36b5", "#c2255c", "#0c8599", "#b08900", "#495057"];

/// How a path is filled and outlined.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    stroke: &'static str,
    width: f64,
    fill: &'static str,
    opacity: f64,
    is_dashed: bool,
}

impl Pen {
    /// A solid line round nothing.
    pub const fn line(stroke: &'static str, width: f64) -> Self {
        Self { stroke, width, fill: "none", opacity: 1.0, is_dashed: false }
    }

    /// The same line round a fill.
    pub const fn filled(self, fill: &'static str, opacity: f64) -> Self {
        Self { fill, opacity, ..self }
    }

    /// The same, in dashes.
    pub const fn dashed(self) -> Self {
        Self { is_dashed: true, ..self }
    }

    fn draw(self, mut element: impl Node) -> impl Node {
        element.assign("stroke", self.stroke);
        element.assign("stroke-width", self.width);
        element.assign("fill", self.fill);
        element.assign("fill-opacity", self.opacity);
        if self.is_dashed {
            element.assign("stroke-dasharray", "5 4");
        }
        element
    }
}

/// Which part of a text stands at its point.
#[derive(Clone, Copy, Debug)]
pub enum Align {
    /// Its left end.
    Start,
    /// Its middle.
    Middle,
    /// Its right end.
    End,
}

/// A drawing on white, so that it can be read on a dark page. It displays as a whole document.
#[derive(Debug)]
pub struct Canvas(Document);

impl Canvas {
    /// An empty drawing.
    pub fn new(width: f64, height: f64) -> Self {
        let page =
            Document::new().set("viewBox", (0, 0, width, height)).set("width", width).set("height", height);
        let background = Rectangle::new().set("width", width).set("height", height).set("fill", "#fff");
        Self(page.set("font-family", "sans-serif").set("stroke-linejoin", "round").add(background))
    }

    /// Draws an open line.
    pub fn polyline(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        self.0.append(pen.draw(Polyline::new().set("points", listed(points))));
    }

    /// Draws a closed line.
    pub fn polygon(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        self.0.append(pen.draw(Polygon::new().set("points", listed(points))));
    }

    /// Draws a circle.
    pub fn circle(&mut self, Point { x, y }: Point, radius: f64, pen: Pen) {
        self.0
            .append(pen.draw(Circle::new().set("cx", short(x)).set("cy", short(y)).set("r", short(radius))));
    }

    /// Marks a point.
    pub fn dot(&mut self, at: Point, colour: &'static str) {
        self.circle(at, 3.5, Pen::line("#fff", 0.8).filled(colour, 1.0));
    }

    /// Writes a line of text, centred in height on its point.
    pub fn text(&mut self, at: Point, align: Align, size: f64, colour: &str, text: &str) {
        let anchor = match align {
            Align::Start => "start",
            Align::Middle => "middle",
            Align::End => "end",
        };
        let text = Text::new(text).set("x", short(at.x)).set("y", short(at.y + 0.35 * size));
        self.0.append(text.set("text-anchor", anchor).set("font-size", size).set("fill", colour));
    }
}

impl fmt::Display for Canvas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.0)
    }
}

fn short(pixels: f64) -> String {
    format!("{pixels:.1}")
}

fn listed(points: impl IntoIterator<Item = Point>) -> String {
    points.into_iter().map(|Point { x, y }| format!("{x:.1},{y:.1}")).dedup().join(" ")
}
