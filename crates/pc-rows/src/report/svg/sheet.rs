//! Panels in rows and columns.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use pc_io::{Spool, spool};
use svg::node::element::{Group, Rectangle, Style};

use super::panel::{PANEL, Panel};
use super::{STYLE, write_around, write_opening};

/// A picture at full size may be metres wide, and a browser should still show all of it.
const FIT_WINDOW: &str = "@media screen{:root{max-width:100vw;max-height:100vh;background:#fff}}";

pub(in crate::report) struct Sheet {
    /// The panels must wait, since an SVG starts with its size.
    panels: BufWriter<Box<dyn Spool>>,
    lengths: Vec<u64>,
    /// The true length of a pixel of the last panel.
    millimetres: Option<f64>,
}

impl Sheet {
    pub(in crate::report) fn new() -> Self {
        Self { panels: BufWriter::new(spool()), lengths: Vec::new(), millimetres: None }
    }

    pub(in crate::report) fn add(&mut self, panel: &Panel) -> io::Result<()> {
        self.lengths.push(panel.content.len() as u64);
        self.millimetres = panel.millimetres;
        self.panels.write_all(panel.content.as_bytes())
    }

    pub(in crate::report) fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        let count = self.lengths.len().max(1);
        let columns = count.isqrt().max(4).min(count);
        let (width, height) = (PANEL.x * columns as f64, PANEL.y * count.div_ceil(columns) as f64);
        let document = svg::Document::new().set("viewBox", (0, 0, width, height)).set("stroke-width", 1.2);
        let document = match self.millimetres.filter(|_| count == 1) {
            // It has no rectangle for a background, which a cutter would take for an outline.
            Some(pixel) => (document.add(Style::new([STYLE, FIT_WINDOW].concat())))
                .set("width", format!("{}mm", width * pixel))
                .set("height", format!("{}mm", height * pixel)),
            None => {
                let zoom = if count == 1 { 1.5 } else { 1.0 };
                let background =
                    Rectangle::new().set("width", width).set("height", height).set("fill", "#fff");
                document
                    .set("width", zoom * width)
                    .set("height", zoom * height)
                    .add(Style::new(STYLE))
                    .add(background)
            }
        };
        write_opening(out, &document)?;
        self.panels.rewind()?;
        let mut panels = BufReader::new(self.panels.get_mut());
        for (index, &length) in self.lengths.iter().enumerate() {
            let (x, y) = (PANEL.x * (index % columns) as f64, PANEL.y * (index / columns) as f64);
            write_around(
                out,
                &Group::new().set("transform", format!("translate({x} {y})")),
                (&mut panels).take(length),
            )?;
        }
        writeln!(out, "</svg>")
    }
}
