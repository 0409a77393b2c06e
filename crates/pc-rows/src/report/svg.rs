//! Pictures: a sheet with a panel for each row, or one map of them all. Here is what the two share.

mod map;
mod panel;
mod plot;
mod sheet;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, Read, Write};

use itertools::Itertools;
pub(super) use map::{Map, MapFrame, MapItem};
pub(super) use panel::Panel;
use pc_crs::Unit;
use pc_geom::Point;
use pc_io::text::printable;
pub(super) use plot::Plot;
pub(super) use sheet::Sheet;
use svg::Node;
use svg::node::element::{ClipPath, Group, Path, Text};

use super::number::significant;
use crate::prepare::obstacles::nearby::LocalObstacle;
use crate::solve::solved::Scene;

/// Colours that differ in lightness too, for those who cannot tell red from green.
const STYLE: &str = "\
text{font:13px sans-serif;fill:#1f2933;text-anchor:middle}\
.note{font-size:11px;fill:#616e7c}.start{text-anchor:start}.end{text-anchor:end}\
path{stroke-linejoin:round;stroke-linecap:round;fill-rule:evenodd;clip-rule:evenodd}\
.container{fill:#eef1f4;stroke:#3e4c59}.bad{fill:#fdecea;stroke:#c0392b}\
.copy{fill:#7cb7ea;fill-opacity:.75;stroke:#1563a8}.shape{fill:#fde3cf;stroke:#c2500a}\
.margin{fill:none;stroke:#c9a227;stroke-opacity:.3}.contacts{fill:none;stroke:#e8590c;stroke-width:6}\
.anchors{fill:none;stroke:#e8590c}.reach{opacity:.22}.reach path{fill:none;stroke:#8e44ad}.solid{fill:#776b8a}.line{fill:none;stroke:#554a66}\
.bar{fill:none;stroke:#1f2933}.grid{fill:none;stroke:#d9dee3;stroke-width:.8}.curve{fill:none;stroke:#1563a8}\
.mirrored{stroke:#2f9e44}.dots{stroke-width:3}";

/// One row as a sheet that is sized for a screen.
pub(super) fn picture(scene: Scene) -> String {
    // Several may be put in one page, where their clipping paths must have different names.
    let key = BuildHasherDefault::<DefaultHasher>::new().hash_one(format!("{:?}", scene.row));
    let panel = Panel { millimetres: None, ..Panel::of_row(scene, "", &format!("{key:x}"), false) };
    let (mut sheet, mut bytes) = (Sheet::new(), Vec::new());
    let written = sheet.add(&panel).and_then(|()| sheet.finish(&mut bytes));
    written.ok().and_then(|()| String::from_utf8(bytes).ok()).unwrap_or_default()
}

/// Writes `element` with `content` as its last children. That is rendered already, and may be too long to hold.
fn write_around(out: &mut dyn Write, element: &impl Node, mut content: impl Read) -> io::Result<()> {
    write_opening(out, element)?;
    io::copy(&mut content, out)?;
    writeln!(out, "</{}>", element.get_name())
}

/// Writes `element` without its closing tag.
fn write_opening(out: &mut dyn Write, element: &impl Node) -> io::Result<()> {
    let (text, closing) = (element.to_string(), format!("</{}>", element.get_name()));
    match text.strip_suffix("/>") {
        Some(opening) => writeln!(out, "{opening}>"),
        None => write!(out, "{}", text.strip_suffix(&closing).unwrap_or(&text)),
    }
}

fn text(class: &str, at: Point, text: &str) -> Text {
    Text::new(printable(text)).set("class", class).set("x", rounded(at.x, 1)).set("y", rounded(at.y, 1))
}

fn path(class: &str, data: impl Into<String>) -> Path {
    Path::new().set("class", class).set("d", data.into())
}

fn rounded(value: f64, places: i32) -> f64 {
    let factor = 10_f64.powi(places);
    (value * factor).round() / factor + 0.0
}

/// Path data through `points` to so many decimal `places`, less those that are all but the same as the one before.
fn stroke(points: impl IntoIterator<Item = Point>, places: i32) -> String {
    let least = 20.0 / 10_f64.powi(places);
    let distinct =
        points.into_iter().dedup_by(|a, b| (a.x - b.x).abs() + (a.y - b.y).abs() < least).collect_vec();
    let pairs = distinct
        .iter()
        .format_with(" ", |p, f| f(&format_args!("{},{}", rounded(p.x, places), rounded(p.y, places))));
    // With its round caps, a segment of no length is a dot.
    format!("M{pairs}{}", if distinct.len() == 1 { "h0" } else { "" })
}

/// The band along the inside of `outline` that a margin keeps free. A stroke with round joins is exactly the points
/// within half its width, so nothing is offset here. `key` must be unique in the document.
fn margin_band(outline: &str, margin: f64, key: &str) -> Group {
    let clip = ClipPath::new().set("id", format!("inside-{key}")).add(Path::new().set("d", outline));
    let band = path("margin", outline).set("stroke-width", 2.0 * margin as f32);
    Group::new().add(clip).add(band.set("clip-path", format!("url(#inside-{key})")))
}

/// The band around an obstacle that is to be kept free, and the obstacle itself. `data` is the path data of a ring.
fn obstacle(near: &LocalObstacle, distance: f64, data: impl Fn(&[Point]) -> String) -> [Path; 2] {
    let data = near.rings.iter().map(|ring| data(ring) + if near.is_filled { "Z" } else { "" }).join("");
    let band = Path::new().set("d", &*data).set("stroke-width", 2.0 * distance as f32);
    [band, path(if near.is_filled { "solid" } else { "line" }, data)]
}

/// A bar of a round length that starts at the pixel `at` and is at most `room` pixels long, each `pixel` long.
fn scale_bar(at: Point, room: f64, pixel: f64, unit: Option<Unit>) -> Group {
    let power = 10_f64.powf((room * pixel).log10().floor());
    let length = [5.0, 2.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&length| length <= room * pixel)
        .unwrap_or(power);
    let (end, tick) = (at + Point::new(length / pixel, 0.0), Point::new(0.0, -4.0));
    let label = text("note start", end + Point::new(5.0, 1.0), &with_unit(length, unit));
    Group::new().add(path("bar", stroke([at + tick, at, end, end + tick], 2))).add(label)
}

fn with_unit(length: f64, unit: Option<Unit>) -> String {
    significant(length, 4) + &unit.map(|unit| format!(" {unit}")).unwrap_or_default()
}
