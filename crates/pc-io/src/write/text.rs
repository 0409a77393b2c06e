//! Results for people: a few lines for one answer, a table for many.

use std::io::{self, Write};

use itertools::Itertools;
use pc_geom::{Bounds, Point};

use super::WriteOptions;
use super::number::{against, degrees, significant};
use super::row::Row;
use crate::crs::System;
use crate::text::printable;
use crate::{Answer, Contact, Element, Figure, Input, Question, Stats, Tally};

/// Enough to work with, and few enough to hide the last bits of a certified scale.
const DIGITS: usize = 9;

/// A longer list of corners or contacts is cut off.
const LIST_LENGTH: usize = 12;

/// A longer id pushes its own line to the right, rather than every line.
const WIDEST_ID: usize = 32;

#[derive(Debug)]
pub(super) struct Layout {
    question: Question,
    /// The width of the column of ids, for an input of several records.
    shape_width: Option<usize>,
    container_width: Option<usize>,
}

impl Layout {
    pub(super) fn new(options: &WriteOptions, shapes: &Input, containers: &Input) -> Self {
        let width = |input: &Input, heading: &str| {
            (!input.is_single()).then(|| input.id_width().clamp(heading.len(), WIDEST_ID))
        };
        Self {
            question: options.question,
            shape_width: width(shapes, "shape"),
            container_width: width(containers, "container"),
        }
    }

    fn is_table(&self) -> bool {
        let is_list = matches!(self.question, Question::Profile | Question::FourContacts);
        is_list || self.shape_width.is_some() || self.container_width.is_some()
    }

    /// The ids that tell this pair from others, if there are others.
    pub(super) fn title(&self, shape: &Figure, container: Option<&Figure>) -> String {
        let shape = self.shape_width.map(|_| shape.record.id());
        let container = self.container_width.and(container).map(|container| container.record.id());
        shape.into_iter().chain(container).join(" in ")
    }

    pub(super) fn write_heading(&self, out: &mut impl Write) -> io::Result<()> {
        let cells = match self.question {
            _ if !self.is_table() => return Ok(()),
            Question::Fit => ["fits", "clearance", "angle", "centre"],
            _ => ["scale", "", "angle", "centre"],
        };
        writeln!(out, "{}{}", self.ids("shape", "container"), self.cells(cells, "").trim_end())
    }

    pub(super) fn write_summary(&self, out: &mut impl Write, tally: Tally) -> io::Result<()> {
        if self.is_table() { writeln!(out, "\n{tally}") } else { Ok(()) }
    }

    pub(super) fn write(&self, out: &mut Vec<u8>, row: &Row) -> io::Result<()> {
        let text = if self.is_table() { self.line(row) } else { self.block(row) };
        out.write_all(text.trim_end().as_bytes())
    }

    fn ids(&self, shape: &str, container: &str) -> String {
        let cell = |id, width: Option<usize>| width.map(|width| format!("{:width$}  ", printable(id)));
        [cell(shape, self.shape_width), cell(container, self.container_width)].into_iter().flatten().collect()
    }

    fn cells(&self, [result, clearance, angle, centre]: [&str; 4], remarks: &str) -> String {
        match self.question {
            Question::Fit if angle.is_empty() => format!("{result:4}  {remarks}"),
            Question::Fit => format!("{result:4}  {clearance:>9}  {angle:>9}  {centre}  {remarks}"),
            _ if angle.is_empty() => format!("{result:11}  {remarks}"),
            _ => format!("{result:11}  {angle:>9}  {centre}  {remarks}"),
        }
    }

    fn line(&self, row: &Row) -> String {
        let answer = row.answer;
        let ids = self.ids(row.shape.record.id(), row.container.map_or("-", |c| c.record.id()));
        if let Some(fault) = &answer.fault {
            return format!("{ids}error ({}): {}", fault.code(), printable(fault.message()));
        }
        let result = match (self.question, answer.fits) {
            (Question::Fit, Some(fits)) => if fits { "yes" } else { "no" }.to_owned(),
            (Question::Fit, None) => "?".to_owned(),
            _ => significant(answer.scale.unwrap_or(0.0), DIGITS),
        };
        let clearance = answer.clearance.map(|clearance| length(row, clearance, 4)).unwrap_or_default();
        let angle = answer.placement.map(|p| degrees(p.angle(), 3)).unwrap_or_default();
        let remarks =
            remarks(self.question, answer).into_iter().chain(answer.stats.as_ref().map(stats)).join("; ");
        ids + &self.cells([&result, &clearance, &angle, &centre(row).unwrap_or_default()], &remarks)
    }

    fn block(&self, row: &Row) -> String {
        let answer = row.answer;
        let mut text = headline(self.question, answer, DIGITS);
        let remarks = remarks(self.question, answer);
        match &answer.fault {
            Some(fault) => return format!("{text}: {}", printable(fault.message())),
            None if !remarks.is_empty() => text += &format!(" ({})", remarks.join("; ")),
            None if self.question == Question::Largest => text += " (proved optimal)",
            None => {}
        }
        let size = answer.polygon.as_deref().map_or(0.0, extent);
        let corners =
            row.polygon.as_deref().map(|ring| listed(ring.iter().map(|&p| position(row, p, 7)), " "));
        let contacts = row.contacts().filter(|contacts| !contacts.is_empty());
        let details = [
            ("angle", answer.placement.map(|p| format!("{}°", against(p.angle().degrees(), 1.0, 7)))),
            ("translation", answer.placement.map(|placement| pair(placement.translation(), size, 7))),
            ("origin", row.origin().map(|origin| pair(origin, 1.0, 9) + "; lengths are metres")),
            ("corners", corners),
            ("clearance", answer.clearance.map(|clearance| length(row, clearance, 7))),
            ("contacts", contacts.map(|contacts| listed(contacts.iter().map(contact), ", "))),
            ("algorithm", answer.placement.and(answer.algorithm).map(str::to_owned)),
            ("stats", answer.stats.as_ref().map(stats)),
        ];
        let lines = details.into_iter().filter_map(|(name, value)| Some(format!("  {name:11}  {}", value?)));
        std::iter::once(text).chain(lines).join("\n")
    }
}

/// The answer in a few words.
pub(super) fn headline(question: Question, answer: &Answer, digits: usize) -> String {
    match (&answer.fault, question, answer.fits) {
        (Some(fault), ..) => format!("error ({})", fault.code()),
        (None, Question::Fit, Some(true)) => "fits".to_owned(),
        (None, Question::Fit, Some(false)) => "does not fit".to_owned(),
        (None, Question::Fit, None) => "undecided".to_owned(),
        (None, ..) => format!("scale {}", significant(answer.scale.unwrap_or(0.0), digits)),
    }
}

/// Whatever is unusual about the answer.
pub(super) fn remarks(question: Question, answer: &Answer) -> Vec<String> {
    let said = |holds: bool, words: &str| holds.then(|| words.to_owned());
    let is_unproved = question == Question::Largest && answer.optimal == Some(false);
    let bound = answer.upper_bound.filter(|_| is_unproved);
    let remarks = [
        said(answer.placement.is_some_and(|placement| placement.is_mirrored()), "mirrored"),
        said(answer.tight == Some(true), "tight"),
        said(answer.degenerate == Some(true), "slides"),
        said(answer.scale == Some(0.0) && !is_unproved, "the margin leaves no room"),
        said(answer.fits_without_margin == Some(true), "it would without the margin"),
        said(answer.fits_without_margin == Some(false), "nor would it without the margin"),
        said(is_unproved, "not proved optimal"),
        bound.map(|bound| format!("at most {}", significant(bound, DIGITS))),
        said(answer.reason == Some("work-limit"), "stopped at the work limit"),
        said(answer.reason == Some("rounding"), "limited by rounding"),
        said(answer.hulled == Some(true), "solved as the shape's hull"),
    ];
    remarks.into_iter().flatten().collect()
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
    let is_wrapped = row.system == System::LonLat && size > 180.0;
    pair(point, if is_wrapped { 1e-4 } else { size }, digits)
}

fn length(row: &Row, length: f64, digits: i32) -> String {
    against(length, row.answer.polygon.as_deref().map_or(length, extent), digits)
}

/// The middle of the copy's bounding box.
fn centre(row: &Row) -> Option<String> {
    let centre = Bounds::of(row.answer.polygon.as_ref()?.iter().copied()).centre();
    Some(position(row, row.container?.unproject(centre), 4))
}

fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().checked_sub(LIST_LENGTH).filter(|&more| more > 0);
    items.take(LIST_LENGTH).chain(more.map(|more| format!("and {more} more"))).join(separator)
}

fn contact(contact: &Contact) -> String {
    let name = |element| match element {
        Element::Vertex(index) => format!("vertex {index}"),
        Element::Edge(index) => format!("edge {index}"),
    };
    let of = |word, index| if index == 0 { String::new() } else { format!(" of {word} {index}") };
    let (ring, part) = (of("ring", contact.ring.ring), of("part", contact.ring.part));
    format!("{} on {}{ring}{part}", name(contact.shape), name(contact.container))
}

fn stats(stats: &Stats) -> String {
    let counts = stats.counts.iter().map(|(name, count)| format!("{name} {count}"));
    std::iter::once(format!("{} s", significant(stats.seconds, 3))).chain(counts).join(", ")
}
