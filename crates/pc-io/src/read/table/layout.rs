//! Works out, from the start of a table, its delimiter, its header and what its columns mean.

mod bare_points;
mod geometry_column;
mod headings;
mod outlines;
mod sample;
mod titles;
mod units;

pub(super) use headings::{name, plain};
use outlines::Grouping;
pub(super) use sample::Content;
use sample::{Guess, Sample};
use units::Units;

use super::cells::Cells;
use super::decimals;
use super::splitter::BLANKS;
use crate::read::text_buffer::{LINE_ENDS, View};
use crate::text::quoted;
use crate::{CoordinateHint, Decimals, Heading, Length, Notice, ReadError, ReadOptions, Remedy};

pub(in crate::read) const FORMATS: &str =
    "expected GeoJSON, WKT, a table with a column of geometry or with `length` and `width`, or `x y` points";

#[derive(Clone)]
pub(in crate::read) struct Layout {
    pub(super) delimiter: u8,
    /// The line on which the data start.
    pub first_line: u64,
    /// The names of the columns, which are all different and not empty.
    pub(super) names: Vec<String>,
    pub(super) units: Units,
    pub(super) quantity_column: Option<usize>,
    /// In our own output, the column that gives the geometry's system.
    pub(super) crs_column: Option<usize>,
    pub(super) outlines: Grouping,
    /// The most cells that a row may have, counting empty ones at its end.
    pub(super) widest_row: usize,
    pub(super) content: Content,
    pub(super) decimals: Decimals,
    pub hint: CoordinateHint,
    pub notice: Option<Notice>,
}

impl Layout {
    /// `is_sheet` if the text is known to come from a spreadsheet, where bare pairs of numbers are often sizes.
    pub(in crate::read) fn of_text(
        head: View,
        is_sheet: bool,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let samples = [b';', b'\t', b',', b'|', BLANKS].map(|delimiter| Sample::of_text(head, delimiter));
        let Some(guess) = guess(&samples, is_sheet, options) else {
            return Err(Self::not_found(
                head.text.trim().split(LINE_ENDS).next().unwrap_or_default(),
                options,
            ));
        };
        Self::new(guess?, options)
    }

    /// The layout of a workbook's sheet; `None` if nothing in them could be a shape.
    pub(in crate::read) fn of_rows(rows: &[Cells], options: &ReadOptions) -> Option<Result<Self, ReadError>> {
        const SAMPLE: usize = 2_000;
        let (first, is_whole) = (rows[..rows.len().min(SAMPLE)].to_vec(), rows.len() <= SAMPLE);
        let samples = [Sample { delimiter: b'\t', rows: first, is_whole }];
        guess(&samples, true, options).map(|guess| Self::new(guess?, options))
    }

    pub(in crate::read) fn not_found(first_row: &str, options: &ReadOptions) -> ReadError {
        let cause = match options.sizes.as_ref().or(options.points.as_ref()) {
            Some([a, b]) => format!("it has no columns {} and {} of lengths", quoted(a), quoted(b)),
            None => FORMATS.to_owned(),
        };
        Notice::new(format!("{cause}; found {}", quoted(first_row)), &[Remedy::Sizes, Remedy::Points]).into()
    }

    fn new(mut guess: Guess, options: &ReadOptions) -> Result<Self, ReadError> {
        let (notice, units) = (doubt_about_titles(&guess), Units::take(&mut guess, options.units)?);
        let Guess { sample, first, ref names, content } = guess;
        // A header alone is a layer with no obstacles.
        let first_line = sample.first_line(first).or(options.takes_lines.then_some(u64::MAX));
        let first_line = first_line.ok_or(ReadError::Empty)?;
        let numbers = guess.data().flat_map(|row| {
            let texts = content.lengths().iter().filter(|&&column| !row.is_number(column));
            texts.map(|&column| (row.location, row.text(column)))
        });
        let named = |name: &str| names.iter().position(|other| plain(other) == name);
        // A comma is the one delimiter that a number can hold, so there even a spare empty cell is a warning sign.
        let usual_cells = guess.data().map(|row| row.texts.len()).min().filter(|_| sample.delimiter == b',');
        let cells_above = first.checked_sub(1).map_or(0, |above| sample.rows[above].texts.len());
        Ok(Self {
            delimiter: sample.delimiter,
            first_line,
            decimals: decimals::detect(numbers, sample.delimiter, options.decimal_mark)?,
            quantity_column: names.iter().position(|name| Heading::read(name).is_quantity()),
            crs_column: named("pc crs").filter(|_| named("pc wkt").map(Content::Geometry) == Some(content)),
            outlines: Grouping::of(&guess, options)?,
            widest_row: usual_cells.map_or(usize::MAX, |cells| cells.max(cells_above).max(names.len())),
            hint: hint(&guess, &units),
            notice,
            names: guess.names,
            units,
            content,
        })
    }
}

/// How to read the table; `None` if there is nothing that could be a shape.
fn guess<'a>(
    samples: &'a [Sample],
    is_sheet: bool,
    options: &ReadOptions,
) -> Option<Result<Guess<'a>, Notice>> {
    let named = |columns, content| {
        earliest(samples.iter().filter_map(|sample| headings::named(sample, columns, content)))
    };
    match (&options.sizes, &options.points) {
        (Some(columns), _) => return named(columns, Content::Sizes as fn(_) -> _),
        (_, Some(columns)) => {
            return named(columns, Content::Points).map(|guess| guess.map(headings::east_first));
        }
        (None, None) => {}
    }
    let delimited = || samples.iter().filter(|sample| sample.delimiter != BLANKS);
    // Polygons come before sizes, which may only describe them; sizes come before a column of mere points.
    let has_polygons = delimited().any(geometry_column::has_polygons);
    (if has_polygons { None } else { earliest(delimited().filter_map(headings::sizes)) })
        .or_else(|| geometry_column::by_content(delimited(), options))
        .or_else(|| earliest(samples.iter().filter_map(headings::points)))
        .or_else(|| delimited().find_map(geometry_column::by_heading).map(Ok))
        .or_else(|| bare_points::guess(samples, is_sheet && !options.says_where()))
}

/// A refusal if there is one, else the guess whose data start soonest.
fn earliest<'a>(
    guesses: impl Iterator<Item = Result<Guess<'a>, Notice>>,
) -> Option<Result<Guess<'a>, Notice>> {
    guesses.min_by_key(|guess| {
        guess.as_ref().ok().map(|guess| guess.sample.first_line(guess.first).unwrap_or(u64::MAX))
    })
}

fn hint(guess: &Guess, units: &Units) -> CoordinateHint {
    let has_unit = |column: usize| {
        units.has_fixed(column)
            || guess.data().any(|row| matches!(Length::read(row.text(column)), Some((_, Some(_)))))
    };
    match guess.content {
        Content::Sizes(_) => CoordinateHint::Sizes,
        Content::Points([x, y]) if headings::are_lonlat(&guess.names[x], &guess.names[y]) => {
            CoordinateHint::LonLat
        }
        Content::Points([column, _]) | Content::Geometry(column) if has_unit(column) => CoordinateHint::Unit,
        Content::Geometry(column) if guess.data().any(|row| row.text(column).contains("\"coordinates\"")) => {
            CoordinateHint::GeoJson
        }
        _ => CoordinateHint::None,
    }
}

/// A row above the header that has what the data have may be data, whose loss must not be silent.
fn doubt_about_titles(guess: &Guess) -> Option<Notice> {
    let (header, above) = guess.sample.rows[..guess.first].split_last()?;
    let is_like_data = |row: &&Cells| match guess.content {
        Content::Sizes(columns) | Content::Points(columns) => {
            row.filled() >= header.filled()
                && columns.iter().all(|&column| Length::read(row.text(column)).is_some())
        }
        Content::Geometry(column) => {
            row.filled() >= header.filled() && row.text(column).ends_with([')', '}'])
        }
    };
    let row = above.iter().filter(|row| !row.starts_comment()).find(is_like_data)?;
    Some(Notice::new(
        format!("{} is passed over, since it is above the header at {}", row.location, header.location),
        &[],
    ))
}
