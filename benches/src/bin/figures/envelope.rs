//! The pictures of range stabbing.

use std::f64::consts::TAU;

use anyhow::{Context, Result};
use itertools::Itertools;
use pc_benches::canvas::{Align, Canvas, FAINT, INK, PALETTE, Pen};
use pc_geom::Angle;
use pc_rangesearch::{BoundaryArc, Ellipse, Envelope, Half, Point, Radius, RangeTree, Reach};

use crate::panel::Strip;

/// The centre, the semi-axes and the turn in radians of each ellipse.
const ELLIPSES: [([f64; 2], [f64; 2], f64); 4] = [
    ([-0.3, 0.1], [3.2, 1.35], 0.15),
    ([0.5, -0.1], [2.7, 1.5], 0.95),
    ([-0.9, 0.0], [2.3, 2.1], 0.0),
    ([0.8, -0.1], [3.0, 1.7], -0.6),
];

const STEPS: u32 = 120;

pub(crate) fn draw() -> Result<Canvas> {
    let ellipses = ELLIPSES.map(|(centre, axes, turn)| Ellipse::from_axes(centre, axes, turn));
    let envelope = Envelope::new(&ellipses, Radius(1.0), Reach(10.0))?;
    let query = Point::new(1.75, 0.35);
    let witness = envelope.outside(query)?.context("the query is in every ellipse")?.key;

    let outlines = ELLIPSES.map(outline);
    let mut strip = Strip::new(1, 520.0, 400.0);
    let mut panel = strip.panel(0, &outlines.concat());
    let arcs = envelope.arcs();
    let half = |half| arcs.iter().filter(move |arc| arc.half == half).flat_map(trace).collect_vec();
    let boundary = half(Half::Upper).into_iter().chain(half(Half::Lower).into_iter().rev()).collect_vec();
    panel.polygon(&boundary, Pen::line("none", 0.0).filled("#eef1f4", 1.0));
    for (key, outline) in outlines.iter().enumerate() {
        let pen =
            if key == witness { Pen::line(PALETTE[key], 1.8).dashed() } else { Pen::line(PALETTE[key], 0.6) };
        panel.polygon(outline, pen);
    }
    arcs.iter().for_each(|arc| panel.polyline(&trace(arc), Pen::line(PALETTE[arc.key], 4.0)));
    panel.dot(query, INK);
    panel.label(query, Point::new(0.5, 1.0), INK, "query");
    panel.caption(
        "The envelope of four ellipses, coloured by the owner of each arc",
        "the query is outside it, and the dashed ellipse is the witness",
    );
    Ok(strip.svg)
}

/// Three ranges, and the nodes of their range tree.
pub(crate) fn range_tree() -> Result<Canvas> {
    const QUERY: usize = 5;
    let (ranges, names) = ([0..8, 1..6, 4..7], ["A", "B", "C"]);
    let tree = RangeTree::new(ranges.clone(), |group| group.iter().map(|&index| names[index]).join(" "))?;
    let mut svg = Canvas::new(520.0, 330.0);
    let x = |position: usize| 60.0 + 50.0 * position as f64;
    for (index, range) in ranges.into_iter().enumerate() {
        let y = 48.0 + 16.0 * index as f64;
        let ends = [Point::new(x(range.start) + 3.0, y), Point::new(x(range.end) - 3.0, y)];
        svg.polyline(ends, Pen::line(PALETTE[index], 4.0));
        svg.text(ends[0] - Point::new(8.0, 0.0), Align::End, 12.0, PALETTE[index], names[index]);
    }
    for (depth, length) in [8, 4, 2, 1].into_iter().enumerate() {
        for span in (0..8).step_by(length).map(|start| start..start + length) {
            let group = tree.nodes().find(|node| node.0 == span).map(|node| node.1.as_str());
            let (left, right, top) = (x(span.start) + 3.0, x(span.end) - 3.0, 108.0 + 40.0 * depth as f64);
            let pen = Pen::line(if group.is_some() { INK } else { FAINT }, 1.0);
            let corners = [[left, top], [right, top], [right, top + 30.0], [left, top + 30.0]];
            svg.polygon(
                corners.map(Point::from),
                if span.contains(&QUERY) { pen.filled("#7cb7ea", 0.45) } else { pen },
            );
            svg.text(
                Point::new(left.midpoint(right), top + 15.0),
                Align::Middle,
                12.0,
                INK,
                group.unwrap_or(""),
            );
        }
    }
    (0..8).for_each(|at| svg.text(Point::new(x(at) + 25.0, 24.0), Align::Middle, 12.0, INK, &at.to_string()));
    let caption = "Each range of positions goes to the nodes that tile it";
    svg.text(Point::new(260.0, 290.0), Align::Middle, 13.0, INK, caption);
    let note = format!("a query at position {QUERY} asks the envelopes of the shaded nodes");
    svg.text(Point::new(260.0, 308.0), Align::Middle, 11.0, "#616e7c", &note);
    Ok(svg)
}

fn outline((centre, [along, across], turn): ([f64; 2], [f64; 2], f64)) -> Vec<Point> {
    let level = |phase: f64| Point::new(along * phase.cos(), across * phase.sin());
    let place = |point| Angle::from_radians(turn).rotate(point) + centre.into();
    (0..STEPS).map(|step| place(level(TAU * f64::from(step) / f64::from(STEPS)))).collect()
}

/// The steps are shortest at the ends, where an arc may be vertical.
fn trace(arc: &BoundaryArc) -> Vec<Point> {
    let share = |step| (1.0 - (0.5 * TAU * f64::from(step) / 24.0).cos()) / 2.0;
    (0..=24).map(|step| arc.point_at(arc.left + (arc.right - arc.left) * share(step))).collect()
}
