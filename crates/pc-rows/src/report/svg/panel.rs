//! One row as a panel: the container, what must be kept clear, the copy or the shape that found no room, and a caption.

use itertools::Itertools;
use pc_geom::{Bounds, Point};
use pc_io::text::{printable, shortened};
use svg::Node;
use svg::node::element::{ClipPath, Group, Title};

use super::{margin_band, obstacle, path, scale_bar, stroke, text, with_unit};
use crate::report::number::degrees;
use crate::report::words::{headline, remarks};
use crate::solve::solved::Scene;

pub(super) const PANEL: Point = Point::new(360.0, 300.0);

/// The part of a panel above its scale bar and its caption.
const PICTURE: Bounds =
    Bounds { min: Point::new(16.0, 16.0), max: Point::new(PANEL.x - 16.0, PANEL.y - 68.0) };

/// Characters in a line of a caption.
const CAPTION_LENGTH: usize = 54;

/// Decimals of a pixel. At full size that is a few millionths of the container.
const PLACES: i32 = 3;

#[derive(Clone, Debug)]
pub(in crate::report) struct Panel {
    pub content: String,
    /// The true length of a pixel, if the row has a unit.
    pub(super) millimetres: Option<f64>,
}

impl Panel {
    /// `key` is one that no other panel has. If it `is_alone`, the container and the copy are layers with a name.
    pub(in crate::report) fn of_row(scene: Scene, title: &str, key: &str, is_alone: bool) -> Self {
        let (Scene { row, backdrop, .. }, rings) = (scene, framed_rings(scene).unwrap_or_default());
        let frame = Bounds::of(rings.iter().copied().flatten().copied());
        // The obstacles that are just outside are shown too.
        let reach = backdrop.obstacles.iter().map(|near| near.obstacle.distance()).fold(0.0, f64::max);
        let border = Point::new(1.0, 1.0) * (1.2 * reach).min(frame.size().length() / 6.0);
        let frame = Bounds { min: frame.min - border, max: frame.max + border };
        let shape = unplaced_shape(scene, frame);
        let bounds = frame.union(Bounds::of(shape.iter().flatten().copied()));
        let (mut picture, mut millimetres) = (Group::new(), None);
        if bounds.size().is_finite() {
            let view = View::of(bounds);
            let layer = |name: &str, class: &str, data: String| {
                let group = if is_alone { Group::new().set("id", name) } else { Group::new() };
                (!data.is_empty()).then(|| group.add(path(class, data)))
            };
            let outline = view.outlines(rings.iter().copied());
            let band = (backdrop.margin > 0.0 && !rings.is_empty())
                .then(|| margin_band(&outline, view.distance(backdrop.margin), key));
            let copy = view.outlines(scene.copy_rings());
            let contacts = scene
                .copy
                .iter()
                .flat_map(|copy| &copy.contacts)
                .map(|&point| stroke([view.pixel(point)], 2));
            let ring = |Point { x, y }| format!("M{:.2},{y:.2}a7,7 0 0 0 14,0a7,7 0 0 0 -14,0", x - 7.0);
            let anchors =
                scene.copy.iter().flat_map(|copy| &copy.anchors).map(|&point| ring(view.pixel(point)));
            let layers = [
                layer("container", if row.error.is_some() { "bad" } else { "container" }, outline),
                band,
                (!backdrop.obstacles.is_empty()).then(|| obstacles(scene, &view, frame, key)),
                layer("copy", "copy", copy),
                layer("shape", "shape", view.outlines(shape.iter().map(Vec::as_slice))),
                layer("contacts", "contacts", contacts.dedup().join("")),
                layer("anchors", "anchors", anchors.collect()),
            ];
            layers.into_iter().flatten().for_each(|layer| picture.append(layer));
            let foot = Point::new(PICTURE.min.x, PICTURE.max.y + 17.0);
            picture.append(scale_bar(foot, 70.0, view.unit, row.unit));
            if let Some(words) = Some(distances(scene)).filter(|words| !words.is_empty()) {
                picture.append(text("note end", Point::new(PICTURE.max.x, foot.y + 1.0), &words));
            }
            millimetres = row.unit.map(|unit| view.unit * unit.metres() * 1e3);
        }
        let angle = row.angle.map(|angle| format!(" at {}", degrees(angle, 1)));
        let note = row.message.clone().unwrap_or_else(|| remarks(scene).join("; "));
        Self {
            millimetres,
            ..Self::captioned(picture, title, &(headline(row, 6) + &angle.unwrap_or_default()), &note)
        }
    }

    /// The whole caption is also a tooltip, since a long id or note is cut off.
    pub(super) fn captioned(picture: Group, title: &str, headline: &str, note: &str) -> Self {
        let whole = [title, headline, note].into_iter().filter(|text| !text.is_empty()).join(": ");
        let room = (CAPTION_LENGTH - 8).saturating_sub(headline.chars().count()).max(8);
        let line = if title.is_empty() {
            headline.to_owned()
        } else {
            format!("{}: {headline}", shortened(title, room))
        };
        let mut picture = picture.add(text("headline", Point::new(PANEL.x / 2.0, PANEL.y - 28.0), &line));
        if !note.is_empty() {
            picture.append(text(
                "note",
                Point::new(PANEL.x / 2.0, PANEL.y - 12.0),
                &shortened(note, CAPTION_LENGTH),
            ));
        }
        Self { content: format!("{}\n{picture}\n", Title::new(printable(&whole))), millimetres: None }
    }
}

/// The row's obstacles over their bands, cut off at `frame`.
fn obstacles(Scene { backdrop, .. }: Scene, view: &View, frame: Bounds, key: &str) -> Group {
    let window = path("window", view.outlines([&frame.corners()[..]].into_iter()));
    let (mut bands, mut solids) = (Group::new().set("class", "reach"), Group::new().set("stroke-width", 2));
    for near in backdrop.obstacles.iter() {
        let data = |ring: &[Point]| stroke(ring.iter().map(|&point| view.pixel(point)), 2);
        let [band, solid] = obstacle(near, view.distance(near.obstacle.distance()), data);
        bands.append(band);
        solids.append(solid);
    }
    let clip = ClipPath::new().set("id", format!("frame-{key}")).add(window);
    Group::new()
        .add(clip)
        .add(Group::new().set("clip-path", format!("url(#frame-{key})")).add(bands).add(solids))
}

/// What is kept free, as in `margin 1.5 m, obstacles 3 m and 6 m`.
fn distances(Scene { row, backdrop, .. }: Scene) -> String {
    let kept = backdrop
        .obstacles
        .iter()
        .map(|near| with_unit(near.obstacle.distance(), row.unit))
        .unique()
        .take(3)
        .join(" and ");
    let margin = (backdrop.margin > 0.0).then(|| format!("margin {}", with_unit(backdrop.margin, row.unit)));
    margin.into_iter().chain((!kept.is_empty()).then(|| format!("obstacles {kept}"))).join(", ")
}

/// The rings of the part that holds the copy. With no copy, all that lie in one plane.
fn framed_rings<'a>(scene: Scene<'a>) -> Option<Vec<&'a [Point]>> {
    let container = scene.container()?;
    let part = scene.copy.and_then(|copy| container.part(copy.part));
    Some(part.map_or_else(|| container.rings_with(None).collect(), Iterator::collect))
}

/// The rings of a shape that found no room, moved beside `frame`: to its right, or below it if that shows both larger.
fn unplaced_shape(Scene { row, copy, backdrop }: Scene, frame: Bounds) -> Vec<Vec<Point>> {
    let Some(shape) = backdrop.shape_polygons.as_ref().filter(|_| copy.is_none() && row.error.is_none())
    else {
        return Vec::new();
    };
    let own = shape.bounds();
    let mut shift = Point::ORIGIN;
    if frame.size().is_finite() {
        let (reach, room) = ((frame.size() + own.size()) / 2.0, PICTURE.size());
        let gap = reach.x.max(reach.y) / 8.0;
        let span = |centre: Point| {
            let size =
                frame.union(Bounds { min: centre - own.size() / 2.0, max: centre + own.size() / 2.0 }).size();
            (size.x / room.x).max(size.y / room.y)
        };
        let [right, below] = [Point::new(reach.x + gap, 0.0), Point::new(0.0, -reach.y - gap)]
            .map(|step| frame.centre() + step);
        shift = if span(right) <= span(below) { right } else { below } - own.centre();
    }
    shape.rings().map(|ring| ring.iter().map(|&point| point + shift).collect()).collect()
}

/// Takes the plane to pixels. Renderers work in single precision, which map coordinates would not survive.
struct View {
    centre: Point,
    /// The length of a pixel in the plane.
    unit: f64,
}

impl View {
    fn of(bounds: Bounds) -> Self {
        let (half, room) = (bounds.max / 2.0 - bounds.min / 2.0, PICTURE.size() / 2.0);
        let unit = (half.x / room.x).max(half.y / room.y).max(f64::MIN_POSITIVE);
        Self { centre: bounds.min + half, unit }
    }

    fn pixel(&self, point: Point) -> Point {
        let offset = (point - self.centre) / self.unit;
        PICTURE.centre() + Point::new(offset.x, -offset.y)
    }

    /// A length in pixels, but no more than covers the panel.
    fn distance(&self, length: f64) -> f64 {
        (length / self.unit).min(100.0 * PANEL.x)
    }

    fn outlines<'a>(&self, rings: impl Iterator<Item = &'a [Point]>) -> String {
        rings.map(|ring| stroke(ring.iter().map(|&point| self.pixel(point)), PLACES) + "Z").join("")
    }
}
