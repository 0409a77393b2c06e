//! Finds a column of geometry, and the header above it.

use std::cmp::Reverse;

use itertools::Itertools;

use super::headings::plain;
use super::sample::{Content, Guess, Sample};
use crate::read::table::cells::Cells;
use crate::read::table::geometry::has_area;
use crate::text::quoted;
use crate::{Notice, ReadOptions, Remedy};

fn is_usual_heading(row: &Cells, column: usize) -> bool {
    const HEADINGS: [&str; 10] = [
        "wkt",
        "ewkt",
        "wkb",
        "geojson",
        "geometry",
        "geom",
        "the geom",
        "wkt geom",
        "wkb geometry",
        "pc wkt",
    ];
    HEADINGS.contains(&&*plain(row.text(column)))
}

fn is_geometry(cell: &str) -> bool {
    has_area(cell.trim()).is_some()
}

fn is_surface(cell: &str) -> bool {
    has_area(cell.trim()) == Some(true)
}

pub(super) fn has_polygons(sample: &Sample) -> bool {
    sample.rows.iter().flat_map(|row| &row.texts).any(|cell| is_surface(cell))
}

/// Finds the column by its heading, in a table whose first rows have no geometry.
pub(super) fn by_heading(sample: &Sample) -> Option<Guess<'_>> {
    sample.top().find_map(|(header, row)| {
        let column = (0..row.texts.len()).find(|&column| is_usual_heading(row, column))?;
        Some(Guess::under(sample, header, Content::Geometry(column)))
    })
}

pub(super) fn by_content<'a>(
    samples: impl Iterator<Item = &'a Sample>,
    options: &ReadOptions,
) -> Option<Result<Guess<'a>, Notice>> {
    // The earliest comes first, so that no line with a geometry is passed over as a title.
    let merit = |found: &FirstGeometry| (found.sample.first_line(found.row), Reverse(found.agreement()));
    let found = samples.filter_map(FirstGeometry::of).min_by_key(merit)?;
    let FirstGeometry { sample, header, row } = found;
    let first = header.map_or(row, |header| header + 1);
    let names = sample.names(header, first);
    Some(found.column(&names, options).map(|column| Guess {
        sample,
        first,
        names,
        content: Content::Geometry(column),
    }))
}

/// The first row with a geometry, and the header above it if there is one.
#[derive(Clone, Copy)]
struct FirstGeometry<'a> {
    sample: &'a Sample,
    header: Option<usize>,
    row: usize,
}

impl<'a> FirstGeometry<'a> {
    fn of(sample: &'a Sample) -> Option<Self> {
        let rows = &sample.rows;
        let column = |row: &Cells| row.texts.iter().position(|cell| is_geometry(cell));
        let (row, column) = rows.iter().enumerate().find_map(|(index, row)| Some((index, column(row)?)))?;
        // Titles have fewer cells than the header, and so have rows whose geometry is missing.
        let likeness = |above: &Cells| {
            (is_usual_heading(above, column) && above.texts.len() >= rows[row].width(), above.filled())
        };
        let candidates = (0..row).filter(|&above| rows[above].has_data() && rows[above].texts.len() > column);
        Some(Self { sample, header: candidates.min_by_key(|&above| Reverse(likeness(&rows[above]))), row })
    }

    /// The number of columns that both the header and the data have. The right delimiter gives the most.
    fn agreement(self) -> (usize, usize) {
        let headings = self.sample.rows[self.header.unwrap_or(self.row)].width();
        (headings.min(self.sample.rows[self.row].texts.len()), headings)
    }

    fn column(self, names: &[String], options: &ReadOptions) -> Result<usize, Notice> {
        let rows = &self.sample.rows;
        // Those of the first row that has the most, so that one row with its cells astray is only an error row.
        let columns_with = |holds: fn(&str) -> bool| {
            let columns =
                |row: &Cells| row.texts.iter().take(names.len()).positions(|cell| holds(cell)).collect_vec();
            rows.iter().map(columns).min_by_key(|columns| Reverse(columns.len())).unwrap_or_default()
        };
        let chosen = options.wkt_column.as_deref().map(plain);
        let chosen = names.iter().position(|name| Some(plain(name)) == chosen);
        match (chosen, columns_with(is_surface).as_slice()) {
            (Some(column), _) | (None, &[column]) => Ok(column),
            (None, []) => (columns_with(is_geometry).first().copied()).ok_or_else(|| {
                Notice::new(format!("the geometry at {} is under no heading", rows[self.row].location), &[])
            }),
            (None, several) => {
                let headings = several.iter().map(|&column| quoted(&names[column])).join(", ");
                Err(Notice::new(
                    format!("the columns {headings} all hold polygons"),
                    &[Remedy::GeometryColumn],
                ))
            }
        }
    }
}
