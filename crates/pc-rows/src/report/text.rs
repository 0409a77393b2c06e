//! Results for people: a few lines for one answer, a table for many.

use std::io::{self, Write};

use itertools::Itertools;
use pc_crs::Unit;
use pc_geom::{Bounds, Point};
use pc_io::Metadata;
use pc_io::text::printable;
use pc_solver::Feature;

use super::Summary;
use super::number::{against, degrees, significant};
use super::words::{DIGITS, headline, remarks};
use crate::options::Task;
use crate::row::{Contact, Cost, Row, Schema, Touched};
use crate::solve::solved::Scene;

/// A longer list of corners or contacts is cut off.
const LIST_LENGTH: usize = 12;

/// A longer id pushes its own line to the right, rather than every line.
const WIDEST_ID: usize = 32;

#[derive(Debug)]
pub(super) struct TextLayout {
    schema: Schema,
    unit: Option<Unit>,
    /// The width of the column of ids, for an input of several records.
    shape_width: Option<usize>,
    container_width: Option<usize>,
}

impl TextLayout {
    pub(super) fn new(
        schema: Schema,
        unit: Option<Unit>,
        shapes: Option<&Metadata>,
        containers: &Metadata,
    ) -> Self {
        let width = |input: &Metadata, heading: &str| {
            (!input.is_single || schema.task == Task::Assign)
                .then(|| input.id_width.clamp(heading.len(), WIDEST_ID))
        };
        let shape_width = shapes.and_then(|shapes| width(shapes, "shape"));
        Self { schema, unit, shape_width, container_width: width(containers, "container") }
    }

    fn is_table(&self) -> bool {
        self.schema.is_list() || self.shape_width.is_some() || self.container_width.is_some()
    }

    /// The ids that tell this pair from others, if there are others.
    pub(super) fn title(&self, row: &Row) -> String {
        let shape = self.shape_width.and(row.shape.as_deref());
        let container = self.container_width.and(row.container.as_deref());
        shape.into_iter().chain(container).join(" in ")
    }

    pub(super) fn write_heading(&self, out: &mut impl Write) -> io::Result<()> {
        let result = match self.schema.task {
            _ if !self.is_table() => return Ok(()),
            _ if self.schema.is_decision => "fits",
            Task::Rectangle => "area",
            _ => "scale",
        };
        let cells = [result, "clearance", "spare", "angle", "centre"];
        writeln!(out, "{}{}", self.ids("shape", "container"), self.cells(cells, "").trim_end())
    }

    pub(super) fn write_summary(&self, out: &mut impl Write, summary: Summary) -> io::Result<()> {
        let unit = self.unit.map(|unit| format!("; lengths in {}", unit.in_prose())).unwrap_or_default();
        if self.is_table() { writeln!(out, "\n{summary}{unit}") } else { Ok(()) }
    }

    pub(super) fn of(&self, scene: Scene) -> String {
        let mut text = if self.is_table() { self.line(scene) } else { self.block(scene) };
        text.truncate(text.trim_end().len());
        text
    }

    fn ids(&self, shape: &str, container: &str) -> String {
        let cell = |id, width: Option<usize>| width.map(|width| format!("{:width$}  ", printable(id)));
        [cell(shape, self.shape_width), cell(container, self.container_width)].into_iter().flatten().collect()
    }

    fn cells(&self, [result, clearance, spare, angle, centre]: [&str; 5], remarks: &str) -> String {
        let width = if self.schema.is_decision { 4 } else { 11 };
        let room =
            if self.schema.is_roomiest { format!("{clearance:>9}  {spare:>9}  ") } else { String::new() };
        match angle {
            "" => format!("{result:width$}  {remarks}"),
            _ => format!("{result:width$}  {room}{angle:>9}  {centre}  {remarks}"),
        }
    }

    fn line(&self, scene @ Scene { row, .. }: Scene) -> String {
        let ids = self.ids(row.shape.as_deref().unwrap_or("-"), row.container.as_deref().unwrap_or("-"));
        if let Some(message) = &row.message {
            return format!("{ids}{}: {}", headline(row, DIGITS), printable(message));
        }
        let result = match row.fits {
            Some(fits) => if fits { "yes" } else { "no" }.to_owned(),
            None if self.schema.is_decision => "?".to_owned(),
            None => significant(row.size().unwrap_or(0.0), DIGITS),
        };
        let [clearance, spare] = [row.clearance, row.spare]
            .map(|room| room.map(|room| length(scene, room, 4)).unwrap_or_default());
        let centre = row.centre.map(|centre| position(row, centre, 4)).unwrap_or_default();
        let angle = row.angle.map(|angle| degrees(angle, 3)).unwrap_or_default();
        let remarks = rectangle_size(scene, 4)
            .into_iter()
            .chain(remarks(scene))
            .chain(row.stats.as_deref().map(stats))
            .join("; ");
        ids + &self.cells([&result, &clearance, &spare, &angle, &centre], &remarks)
    }

    fn block(&self, scene @ Scene { row, .. }: Scene) -> String {
        let mut text = headline(row, DIGITS);
        let proof = row.is_proved_optimal().then(|| "proved optimal".to_owned());
        let remarks = proof.into_iter().chain(remarks(scene)).collect_vec();
        match &row.message {
            Some(message) => return format!("{text}: {}", printable(message)),
            None if !remarks.is_empty() => text += &format!(" ({})", remarks.join("; ")),
            None => {}
        }
        let size = scene.copy.map_or(0.0, |copy| extent(&copy.rings[0]));
        let corners =
            row.polygon.as_deref().map(|ring| listed(ring.iter().map(|&p| position(row, p, 7)), " "));
        let contacts = row.contacts.as_ref().filter(|contacts| !contacts.is_empty());
        // The first copy that is found may have any clearance, which says nothing of its container.
        let room =
            |room: Option<f64>| room.filter(|_| self.schema.is_roomiest).map(|room| length(scene, room, 4));
        let details = [
            ("size", rectangle_size(scene, 7)),
            ("unit", row.unit.map(|unit| unit.to_string())),
            ("angle", row.angle.map(|angle| format!("{}°", against(angle, 1.0, 7)))),
            ("translation", row.translation.map(|translation| pair(translation, size, 7))),
            ("origin", row.origin.map(|origin| pair(origin, 1.0, 9))),
            ("centre", row.centre.map(|centre| position(row, centre, 7))),
            ("corners", corners),
            (
                "holes",
                row.holes.as_ref().filter(|holes| !holes.is_empty()).map(|holes| holes.len().to_string()),
            ),
            ("clearance", room(row.clearance)),
            ("spare", room(row.spare)),
            ("contacts", contacts.map(|contacts| listed(contacts.iter().map(contact), ", "))),
            ("algorithm", row.angle.and(row.algorithm).map(|algorithm| algorithm.to_string())),
            ("stats", row.stats.as_deref().map(stats)),
        ];
        let lines = details.into_iter().filter_map(|(name, value)| Some(format!("  {name:11}  {}", value?)));
        std::iter::once(text).chain(lines).join("\n")
    }
}

/// The sides of a copy that is a rectangle, unless it has its own size.
fn rectangle_size(Scene { row, copy, .. }: Scene, digits: usize) -> Option<String> {
    let unit = row.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
    let size = |a, b| format!("{} x {}{unit}", significant(a, digits), significant(b, digits));
    if let Some((length, width)) = row.length.zip(row.width) {
        return Some(size(length, width));
    }
    let &[a, b, c, d] = copy.filter(|_| row.schema.task == Task::Largest)?.rings[0].as_slice() else {
        return None;
    };
    let (along, across) = (b - a, d - a);
    let is_small = |length: f64| length.abs() <= 1e-6 * (c - a).length();
    (is_small((a + along + across - c).length())
        && is_small(along.dot(across) / along.length().max(across.length())))
    .then(|| size(along.length(), across.length()))
}

fn extent(ring: &[Point]) -> f64 {
    let size = Bounds::of(ring.iter().copied()).size();
    size.x.max(size.y)
}

fn pair(point: Point, size: f64, digits: i32) -> String {
    format!("({}, {})", against(point.x, size, digits), against(point.y, size, digits))
}

/// A point near the copy, to so many digits of the copy's size.
fn position(row: &Row, point: Point, digits: i32) -> String {
    let size = row.polygon.as_deref().map_or(0.0, extent);
    // A copy across the antimeridian seems to be 360 degrees wide.
    let is_wrapped = row.origin.is_some() && (180.0..=360.0).contains(&size);
    pair(point, if is_wrapped { 1e-4 } else { size }, digits)
}

fn length(scene: Scene, length: f64, digits: i32) -> String {
    against(length, scene.copy.map_or(length, |copy| extent(&copy.rings[0])), digits)
}

fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().checked_sub(LIST_LENGTH).filter(|&more| more > 0);
    items.take(LIST_LENGTH).chain(more.map(|more| format!("and {more} more"))).join(separator)
}

fn contact(contact: &Contact) -> String {
    let name = |feature| match feature {
        Feature::Vertex(index) => format!("vertex {index}"),
        Feature::Edge(index) => format!("edge {index}"),
    };
    let of = |word, index| if index == 0 { String::new() } else { format!(" of {word} {index}") };
    let touched = match contact.touched {
        Touched::Container { part, ring, feature } => name(feature) + &of("ring", ring) + &of("part", part),
        Touched::Obstacle { input, index } => format!("obstacle {index}{}", of("input", input)),
    };
    format!("{}{} on {touched}", name(contact.shape.feature), of("ring", contact.shape.ring))
}

fn stats(stats: &Cost) -> String {
    let counts = stats.counts.counts().map(|(name, count)| format!("{name} {count}"));
    std::iter::once(format!("{} s", significant(stats.seconds, 3))).chain(counts).join(", ")
}
