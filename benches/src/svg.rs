//! Just enough SVG for the figures and the plots. Coordinates are pixels, with y downward.

use std::fmt;

use itertools::Itertools;
use pc_geom::Point;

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
}

impl fmt::Display for Pen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { stroke, width, fill, opacity, is_dashed } = self;
        write!(f, r#"stroke="{stroke}" stroke-width="{width}" fill="{fill}" fill-opacity="{opacity}""#)?;
        f.write_str(if *is_dashed { r#" stroke-dasharray="5 4""# } else { "" })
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
pub struct Svg {
    size: Point,
    elements: Vec<String>,
}

impl Svg {
    /// An empty drawing.
    pub fn new(width: f64, height: f64) -> Self {
        Self { size: Point::new(width, height), elements: Vec::new() }
    }

    /// Draws an open line.
    pub fn polyline(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        self.elements.push(format!(r#"<polyline points="{}" {pen}/>"#, listed(points)));
    }

    /// Draws a closed line.
    pub fn polygon(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        self.elements.push(format!(r#"<polygon points="{}" {pen}/>"#, listed(points)));
    }

    /// Draws a circle.
    pub fn circle(&mut self, Point { x, y }: Point, radius: f64, pen: Pen) {
        self.elements.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" {pen}/>"#));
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
        let (x, y, text) = (at.x, at.y + 0.35 * size, text.replace('&', "&amp;").replace('<', "&lt;"));
        let style = format!(r#"text-anchor="{anchor}" font-size="{size}" fill="{colour}""#);
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#));
    }
}

impl fmt::Display for Svg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Point { x, y } = self.size;
        write!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {x} {y}" width="{x}" height="{y}""#
        )?;
        writeln!(f, r#" font-family="sans-serif" stroke-linejoin="round">"#)?;
        writeln!(f, r##"<rect width="{x}" height="{y}" fill="#fff"/>"##)?;
        writeln!(f, "{}\n</svg>", self.elements.iter().format("\n"))
    }
}

fn listed(points: impl IntoIterator<Item = Point>) -> String {
    points.into_iter().map(|Point { x, y }| format!("{x:.1},{y:.1}")).dedup().join(" ")
}
