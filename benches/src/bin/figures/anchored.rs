//! The pictures of the cases with an anchor.

use std::f64::consts::TAU;

use anyhow::{Context, Result};
use itertools::Itertools;
use pc_benches::canvas::{Canvas, INK, PALETTE, Pen};
use pc_geom::{Angle, Segment};
use pc_solver::chan_hair::{self, Case};
use pc_solver::{ConvexPolygon, Feature, Point, Solver};

use crate::panel::{CONTACT, CONTAINER, COPY, Panel, Strip, ring};

const SLIDER: &str = PALETTE[2];
const FOLLOWER: &str = PALETTE[3];

/// The best copy of one case, with its vertices in the order anchor, slider, follower.
struct Scene {
    container: ConvexPolygon,
    copy: [Point; 3],
}

impl Scene {
    fn of(case: Case) -> Result<Self> {
        let corners = [[0, 3], [3, 0], [10, -1], [16, 1], [19, 6], [17, 11], [12, 14], [5, 13], [1, 9]];
        let container = ConvexPolygon::new(ring(&corners))?;
        let shape = ConvexPolygon::new(ring(&[[0, 0], [10, 0], [5, 7]]))?;
        let best = chan_hair::best(&Solver::new(), case, &shape, &container)?;
        let copy = best.copy().context("the case has no copy")?;
        let is_anchor = |&vertex: &usize| {
            let mut contacts =
                copy.contacts().iter().filter(|contact| contact.shape == Feature::Vertex(vertex));
            contacts.any(|contact| matches!(contact.container, Feature::Vertex(_)))
        };
        let order = (0..3).sorted_by_key(|vertex| !is_anchor(vertex));
        let copy = order.map(|vertex| copy.polygon()[vertex]).collect_array().context("not a triangle")?;
        Ok(Self { container, copy })
    }

    /// The side nearest to a vertex of the copy, and `around` more each way, as a list of corners.
    fn arc_at(&self, vertex: usize, around: usize) -> Vec<Point> {
        let (corners, sides) = (self.container.vertices(), self.container.ring().sides());
        let nearest = sides.map(|side| side.distance(self.copy[vertex])).position_min_by(f64::total_cmp);
        let first = nearest.unwrap_or(0) + corners.len() - around;
        corners.iter().cycle().skip(first).take(2 * around + 2).copied().collect()
    }

    /// Where the vertex `moved` is, in the copy that has the two others at these places.
    fn place(&self, moved: usize, [(a, at_a), (b, at_b)]: [(usize, Point); 2]) -> Point {
        let (base, arm, chord) = (self.copy[b] - self.copy[a], self.copy[moved] - self.copy[a], at_b - at_a);
        at_a + (chord * base.dot(arm) + chord.perp() * base.cross(arm)) / base.length_squared()
    }

    fn draw_copy(&self, panel: &mut Panel, anchors: usize) {
        panel.polygon(&self.copy, COPY.filled("#7cb7ea", 0.45));
        for (vertex, (&at, colour)) in self.copy.iter().zip([CONTACT, SLIDER, FOLLOWER]).enumerate() {
            panel.dot(at, colour);
            panel.label(at, at - self.container.centroid(), INK, ["x₁", "x₂", "x₃"][vertex]);
        }
        self.copy[..anchors].iter().for_each(|&anchor| panel.halo(anchor, CONTACT));
    }

    /// A picture of the container, with room for `more`, in which `draw` adds the rest.
    fn picture(&self, more: &[Point], draw: impl FnOnce(&mut Panel)) -> Canvas {
        let mut strip = Strip::new(1, 520.0, 400.0);
        let mut panel = strip.panel(0, &[self.container.vertices(), more].concat());
        panel.polygon(self.container.vertices(), CONTAINER);
        draw(&mut panel);
        strip.svg
    }
}

/// Lemma 1: the follower's path, while the anchor stays and the slider runs along its arc.
pub(crate) fn crossing() -> Result<Canvas> {
    let scene = Scene::of(Case::ThreeContacts)?;
    let (arc, anchor) = (scene.arc_at(1, 1), scene.copy[0]);
    let path = arc.iter().map(|&corner| scene.place(2, [(0, anchor), (1, corner)])).collect_vec();
    Ok(scene.picture(&path, |panel| {
        panel.polyline(&arc, Pen::line(SLIDER, 3.0));
        panel.polyline(&scene.arc_at(2, 0), Pen::line(FOLLOWER, 3.0));
        panel.polyline(&path, Pen::line(SLIDER, 1.8).dashed());
        scene.draw_copy(panel, 1);
        panel.caption(
            "With x₁ fixed and x₂ on the green arc, x₃ follows the dashed copy of that arc",
            "no side of the copy is parallel to one of the purple arc, so the two cross once",
        );
    }))
}

/// Lemma 3: the region of one pair of sides.
pub(crate) fn three_contacts() -> Result<Canvas> {
    const SHARE: f64 = 0.97;
    let scene = Scene::of(Case::ThreeContacts)?;
    let [e, f] = [1, 2].map(|vertex| scene.arc_at(vertex, 0)).map(|ends| Segment::new(ends[0], ends[1]));
    let anchor = |on_e, on_f| scene.place(0, [(1, on_e), (2, on_f)]);
    let corners =
        [(e.start, f.start), (e.end, f.start), (e.end, f.end), (e.start, f.end)].map(|(a, b)| anchor(a, b));
    // The copies of one scale, by the direction of their chord from e to f.
    let at_direction = |step: i32| {
        let chord =
            Angle::from_radians(TAU * f64::from(step) / 720.0).rotate(scene.copy[2] - scene.copy[1]) * SHARE;
        let gap = f.start - e.start - chord;
        let [t, u] = [f, e].map(|other| gap.cross(other.vector()) / e.vector().cross(f.vector()));
        let is_on_both = [t, u].iter().all(|share| (0.0..=1.0).contains(share));
        is_on_both.then(|| anchor(e.start + e.vector() * t, f.start + f.vector() * u))
    };
    let rim = (-360..360).map(at_direction).collect_vec();
    Ok(scene.picture(&corners, |panel| {
        panel.polygon(&corners, Pen::line(CONTACT, 1.0).filled(CONTACT, 0.12));
        for part in rim.split(Option::is_none).filter(|part| !part.is_empty()) {
            panel.polyline(&part.iter().flatten().copied().collect_vec(), Pen::line(CONTACT, 1.8).dashed());
        }
        panel.polyline(&[e.start, e.end], Pen::line(SLIDER, 3.0));
        panel.polyline(&[f.start, f.end], Pen::line(FOLLOWER, 3.0));
        scene.draw_copy(panel, 1);
        panel.caption(
            "With x₂ on the green side and x₃ on the purple, x₁ is in the parallelogram",
            "beyond the dashed arc of an ellipse, the scale is above ρ",
        );
    }))
}

/// Theorem 14: the region of one corner.
pub(crate) fn two_contacts() -> Result<Canvas> {
    let scene = Scene::of(Case::TwoContacts)?;
    let [anchor, slider, _] = scene.copy;
    let on_rim = |step| slider + Angle::from_radians(f64::from(step) / 60.0).rotate(anchor - slider) * 0.93;
    let rim = (-30..=30).map(on_rim).collect_vec();
    Ok(scene.picture(&rim, |panel| {
        panel.polyline(&rim, Pen::line(CONTACT, 1.8).dashed());
        scene.draw_copy(panel, 2);
        panel.caption(
            "With x₂ in a corner, the scale is above ρ where x₁ is beyond a circle about it",
            "x₃ need not touch, but must be inside",
        );
    }))
}
