//! The pictures of Chan and Hair's method.

use anyhow::{Result, ensure};
use itertools::Itertools;
use pc_benches::canvas::{Canvas, PALETTE, Pen};
use pc_solver::{Algorithm, Contact, ConvexPolygon, Feature, Largest, Point, Rotation, Solver};
use pc_testkit::convex::{rectangle, regular};
use pc_testkit::transform::stretched;

use crate::panel::{CONTACT, CONTAINER, COPY, Panel, Strip, ring};

/// An optimum of each case.
pub(crate) fn cases() -> Result<Canvas> {
    let (kite, quadrilateral) = ([[0, 0], [4, -3], [10, 0], [5, 4]], [[0, 0], [9, 1], [7, 6], [1, 4]]);
    let cases: [(&[_], _, _); 3] = [
        (&[[0, 0], [5, -1], [10, 0], [4, 1]], kite, "two vertices in corners"),
        (&[[0, 0], [3, 0], [1, 3]], quadrilateral, "one vertex in a corner, two on edges"),
        (&[[0, 0], [2, 0], [2, 1], [0, 1]], quadrilateral, "four vertices on edges"),
    ];
    let mut strip = Strip::new(cases.len(), 280.0, 250.0);
    for (index, (shape, container, note)) in cases.into_iter().enumerate() {
        let (shape, container) = (ConvexPolygon::new(ring(shape))?, ConvexPolygon::new(ring(&container))?);
        let best = Solver::new().algorithm(Algorithm::ChanHair).largest(&shape, &container)?;
        let mut panel = strip.panel(index, container.vertices());
        panel.polygon(container.vertices(), CONTAINER);
        panel.polygon(best.polygon(), COPY);
        mark_contacts(&mut panel, best.polygon(), best.contacts());
        panel.caption(&format!("{} contacts", touching(&best)), note);
    }
    Ok(strip.svg)
}

/// Similar triangles with a vertex on each of three arcs. Each is the largest at its angle.
pub(crate) fn pairing() -> Result<Canvas> {
    let container = ConvexPolygon::new(stretched(&regular(17), [1.35, 1.0]))?;
    let shape = ConvexPolygon::new(ring(&[[0, 0], [10, 0], [4, 7]]))?;
    let at =
        |degrees| Ok(Solver::new().rotation(Rotation::angles([degrees])?).largest(&shape, &container)?);
    let copies: Vec<Largest> = [-16.0, -8.0, 0.0, 8.0, 16.0].into_iter().map(at).collect::<Result<_>>()?;
    ensure!(copies.iter().all(|copy| touching(copy) == 3), "a triangle of the pairing has a loose vertex");

    let mut strip = Strip::new(1, 500.0, 400.0);
    let mut panel = strip.panel(0, container.vertices());
    panel.polygon(container.vertices(), CONTAINER);
    copies.iter().for_each(|copy| panel.polygon(copy.polygon(), COPY.filled("#7cb7ea", 0.13)));
    for (vertex, colour) in [PALETTE[1], PALETTE[2], PALETTE[3]].into_iter().enumerate() {
        let places = copies.iter().map(|copy| copy.polygon()[vertex]).collect_vec();
        panel.polyline(&arc_under(&places, &container), Pen::line(colour, 3.0));
        for (number, &place) in places.iter().enumerate() {
            panel.dot(place, colour);
            panel.label(place, place - container.centroid(), colour, &(number + 1).to_string());
        }
    }
    panel.caption(
        "Five similar triangles, with a vertex on each of three arcs",
        "while one vertex keeps to its arc, the other two never turn back",
    );
    Ok(strip.svg)
}

/// Every square with all its corners on a regular pentagon.
pub(crate) fn four_contacts() -> Result<Canvas> {
    let container = ConvexPolygon::new(regular(5))?;
    let list = Solver::new().four_contacts(&ConvexPolygon::new(rectangle(1.0, 1.0))?, &container)?;
    // Each square is listed at four turns.
    let is_first = |degrees: f64| (-1.0..89.0).contains(&degrees);
    let squares = list.placements().iter().filter(|copy| is_first(copy.placement().angle().degrees()));
    let squares = squares.collect_vec();

    let mut strip = Strip::new(1, 420.0, 400.0);
    let mut panel = strip.panel(0, container.vertices());
    panel.polygon(container.vertices(), CONTAINER);
    for (square, &colour) in squares.iter().zip(PALETTE.iter().cycle()) {
        panel.polygon(square.polygon(), Pen::line(colour, 1.5).filled(colour, 0.07));
        square.polygon().iter().for_each(|&corner| panel.dot(corner, colour));
    }
    panel.caption(
        &format!("All {} squares with four contacts", squares.len()),
        &format!("each at four turns, which makes {} placements", list.placements().len()),
    );
    Ok(strip.svg)
}

/// How many vertices of the copy are on the boundary.
fn touching(copy: &Largest) -> usize {
    copy.contacts().iter().map(|contact| contact.shape).unique().count()
}

fn mark_contacts(panel: &mut Panel, copy: &[Point], contacts: &[Contact]) {
    for contact in contacts {
        let (Feature::Vertex(vertex) | Feature::Edge(vertex)) = contact.shape;
        panel.dot(copy[vertex], CONTACT);
        if matches!(contact.container, Feature::Vertex(_)) {
            panel.halo(copy[vertex], CONTACT);
        }
    }
}

/// The corners of the run of edges that holds `places`, which lie within a quarter of the boundary.
fn arc_under(places: &[Point], container: &ConvexPolygon) -> Vec<Point> {
    let (centre, corners) = (container.centroid(), container.vertices());
    let bearing = |point: &Point| {
        let (from, to) = (places[0] - centre, *point - centre);
        from.cross(to).atan2(from.dot(to))
    };
    let (low, high) = places.iter().map(bearing).minmax().into_option().unwrap_or_default();
    let corners = corners.iter().copied().sorted_by(|a, b| bearing(a).total_cmp(&bearing(b))).collect_vec();
    let [first, last] = [low, high].map(|limit| corners.partition_point(|corner| bearing(corner) < limit));
    corners[first - 1..=last].to_vec()
}
