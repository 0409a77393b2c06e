//! The pictures of containers with dents.

use anyhow::Result;
use pc_benches::canvas::{Canvas, FAINT, Pen};
use pc_solver::{Angle, ConvexPolygon, Point, Region, Rotation, Solver};
use pc_testkit::convex::rectangle;

use crate::panel::{CONTACT, CONTAINER, COPY, Strip, ring};

const GUIDE: Pen = Pen::line("#616e7c", 1.0).dashed();

/// The largest axis-aligned square in an L, with a true margin and with a mitred one.
pub(crate) fn margin() -> Result<Canvas> {
    const MARGIN: f64 = 2.0;
    let outline = ring(&[[0, 0], [12, 0], [12, 7], [7, 7], [7, 12], [0, 12]]);
    let mitred = ring(&[[2, 2], [10, 2], [10, 5], [5, 5], [5, 10], [2, 10]]);
    let bend = (0..=18).map(|step| Angle::from_degrees(270.0 - 5.0 * f64::from(step)).direction() * MARGIN);
    let mut round = mitred.clone();
    round.splice(3..4, bend.map(|offset| outline[3] + offset));

    let (square, aligned) =
        (ConvexPolygon::new(rectangle(1.0, 1.0))?, Solver::new().rotation(Rotation::NONE));
    let with_margin = aligned.clone().margin(MARGIN).largest(&square, &Region::without_holes(&outline)?)?;
    let in_mitre = aligned.largest(&square, &Region::without_holes(&mitred)?)?;
    let panels = [
        (round, with_margin, "A margin of 2", "a true distance is round at a reflex corner"),
        (mitred, in_mitre, "Each edge moved in by 2", "the mitre takes room that the margin allows"),
    ];
    let mut strip = Strip::new(panels.len(), 320.0, 310.0);
    for (index, (limit, best, name, note)) in panels.into_iter().enumerate() {
        let mut panel = strip.panel(index, &outline);
        panel.polygon(&outline, CONTAINER);
        panel.polygon(&limit, GUIDE.filled("#fff", 1.0));
        panel.polygon(best.polygon(), COPY);
        panel.caption(&format!("{name}: a side of {:.3}", best.scale()), note);
    }
    Ok(strip.svg)
}

/// The largest copy in a dented container, beside the largest in its hull.
pub(crate) fn hull_rule() -> Result<Canvas> {
    let outline = ring(&[[0, 0], [16, 1], [17, 10], [12, 11], [10, 6], [7, 7], [6, 11], [1, 10]]);
    let (shape, hull) = (ConvexPolygon::new(rectangle(2.0, 1.0))?, ConvexPolygon::hull(&outline)?);
    let in_hull = Solver::new().largest(&shape, &hull)?;
    let inside = Solver::new().largest(&shape, &Region::without_holes(&outline)?)?;
    let outside = Pen::line("#c0392b", 1.2).filled("#f1948a", 0.55);
    let panels = [
        (in_hull, outside, "In the hull", "this copy crosses the dent"),
        (inside, COPY, "In the container", "no larger copy is inside"),
    ];
    let mut strip = Strip::new(panels.len(), 320.0, 260.0);
    for (index, (best, pen, name, note)) in panels.into_iter().enumerate() {
        let mut panel = strip.panel(index, &outline);
        panel.polygon(hull.vertices(), Pen::line(FAINT, 1.0).dashed());
        panel.polygon(&outline, CONTAINER);
        panel.polygon(best.polygon(), pen);
        panel.caption(&format!("{name}: scale {:.3}", best.scale()), note);
    }
    Ok(strip.svg)
}

/// One cell of the cell search, and the two kinds of constraint that bound it.
pub(crate) fn cell() -> Canvas {
    let outline = ring(&[[0, 0], [16, 1], [17, 10], [12, 11], [10, 6], [7, 7], [6, 11], [1, 10]]);
    let (centre, half) = (Point::new(8.0, 3.5), Point::new(0.8, 0.45));
    let copy = |at: Point, degrees: f64, scale: f64| {
        let corners = ring(&[[-2, -1], [2, -1], [2, 1], [-2, 1]]).into_iter();
        corners.map(|corner| at + Angle::from_degrees(degrees).rotate(corner) * scale).collect::<Vec<_>>()
    };
    let positions = pc_geom::Bounds { min: centre - half, max: centre + half }.corners();
    let mut strip = Strip::new(2, 320.0, 260.0);

    let mut panel = strip.panel(0, &outline);
    panel.polygon(&outline, CONTAINER);
    for (&at, degrees) in positions.iter().zip([-8.0, 12.0, -8.0, 12.0]) {
        panel.polygon(&copy(at, degrees, 1.6), GUIDE);
    }
    panel.polygon(&positions, COPY);
    panel.caption("A cell, and four of its poses", "a box of positions, and a range of angles");

    let (mut panel, middle) = (strip.panel(1, &outline), copy(centre, 2.0, 2.2));
    panel.polygon(&outline, CONTAINER);
    panel.polygon(&middle, COPY);
    for (point, away, name) in
        [(middle[1], Point::new(1.0, 0.3), "v"), (outline[4], Point::new(-0.3, 1.0), "b")]
    {
        panel.dot(point, CONTACT);
        panel.label(point, away, CONTACT, name);
    }
    panel.caption("Two constraints", "v stays behind a side, and b outside the copy");
    strip.svg
}
