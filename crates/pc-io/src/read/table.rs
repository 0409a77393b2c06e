//! Rows and columns: a geometry or a size in each row, or the corners of outlines.
//!
//! [`Layout`] says what the columns mean, from a sample of rows. Only [`splitter`] knows that they come from text.

mod cells;
mod corners;
mod decimals;
mod geometry;
mod layout;
mod splitter;
mod totals;

use std::iter::Peekable;

pub(super) use cells::Cells;
use corners::{Corners, gather};
use layout::Content;
pub(super) use layout::{FORMATS, Layout};
use pc_crs::{Crs, Unit};
use pc_outline::{Path, Polygons};
use splitter::Splitter;
use totals::Totals;

use super::text_buffer::{LINE_ENDS, TextBuffer};
use crate::source::Pass;
use crate::text::quoted;
use crate::{Geometry, Length, Notation, Property, ReadError, Record, RecordError, Value};

pub(super) fn records_of_text(
    layout: &Layout,
    mut buffer: TextBuffer,
    keeps_properties: bool,
) -> Result<Pass, ReadError> {
    let is_line_end = |c| LINE_ENDS.contains(&c);
    while buffer.skip(is_line_end)?.is_some() && buffer.view().location.line < layout.first_line {
        buffer.skip(|c| !is_line_end(c))?;
    }
    let mut splitter = Splitter::new(layout.delimiter);
    let mut next =
        move || buffer.skip(is_line_end)?.map(|_| buffer.take(|view| splitter.split(view))?).transpose();
    Ok(records(layout, std::iter::from_fn(move || next().transpose()), keeps_properties))
}

/// The records in `rows`, which start below the header.
pub(super) fn records(
    layout: &Layout,
    rows: impl Iterator<Item = Result<Cells, ReadError>> + Send + 'static,
    keeps_properties: bool,
) -> Pass {
    let rows = rows.filter(|row| row.as_ref().map_or(true, Cells::has_data)).peekable();
    let keeps_properties = keeps_properties || layout.names.iter().any(|name| name == "pc_coordinates");
    let mut table = Table { rows, layout: layout.clone(), keeps_properties, totals: Totals::default() };
    Box::new(std::iter::from_fn(move || table.record().transpose()))
}

struct Table<Rows: Iterator> {
    rows: Peekable<Rows>,
    layout: Layout,
    keeps_properties: bool,
    totals: Totals,
}

impl<Rows: Iterator<Item = Result<Cells, ReadError>>> Table<Rows> {
    fn record(&mut self) -> Result<Option<Record>, ReadError> {
        let is_comment = |row: &Result<Cells, _>| row.as_ref().is_ok_and(|row| self.layout.is_remark(row));
        let Some(mut row) = self.rows.find(|row| !is_comment(row)).transpose()? else { return Ok(None) };
        let mut record = match self.layout.content {
            Content::Geometry(column) => self.geometry(&row, column),
            Content::Sizes(columns) => self.rectangle(&row, columns)?,
            Content::Points(columns) if self.layout.outlines.are_points => self.point(&row, columns),
            Content::Points(columns) => self.outline(&mut row, columns)?,
        };
        if self.keeps_properties {
            (record.properties, record.notations) = self.properties(&row).unzip();
        }
        Ok(Some(record))
    }

    fn rectangle(&mut self, row: &Cells, columns: [usize; 2]) -> Result<Record, ReadError> {
        let (sides, unit) = match self.layout.lengths(row, columns) {
            Ok(lengths) => lengths,
            Err(error) => {
                return self.layout.check_no_header(row, columns).map(|()| record_of(row, Err(error)));
            }
        };
        let quantity = self.layout.quantity_column.and_then(|column| row.text(column).parse().ok());
        let polygons = match self.totals.are_in(
            row,
            columns,
            sides,
            quantity.unwrap_or(1.0),
            self.rows.peek().is_none(),
        ) {
            true => Err(RecordError::not_a_polygon("the row holds totals")),
            false => Polygons::rectangle(sides[0], sides[1]).map_err(RecordError::from),
        };
        Ok(record_of(row, polygons.map(|polygons| (polygons, unit))))
    }

    fn point(&self, row: &Cells, columns: [usize; 2]) -> Record {
        match self.layout.lengths(row, columns) {
            Ok((xy, unit)) => Record {
                unit,
                ..Record::new(Some(row.location), Geometry::new(Vec::new(), vec![Path::through([xy.into()])]))
            },
            Err(error) => record_of(row, Err(error)),
        }
    }

    fn geometry(&self, row: &Cells, column: usize) -> Record {
        let unit = match self.layout.check_width(row).and_then(|()| self.layout.units.of(row, column)) {
            Ok(unit) => unit,
            Err(error) => return record_of(row, Err(error)),
        };
        let mut record = Record { unit, ..geometry::read(row.text(column), row.location) };
        let written_crs =
            self.layout.crs_column.map(|column| row.text(column)).filter(|text| !text.is_empty());
        record.crs = record.crs.or_else(|| written_crs.map(|text| Crs::named(text.trim_start_matches('\''))));
        record
    }

    /// Reads the run of corners that starts with `first`, and gathers in that row what they say of the whole.
    fn outline(&mut self, first: &mut Cells, columns: [usize; 2]) -> Result<Record, ReadError> {
        let (layout, mut corners) = (&self.layout, Corners::new());
        corners.add(layout, first, columns);
        let mut last = first.clone();
        while let Some(row) = self.rows.next_if(|row| match row {
            Ok(row) if !layout.is_remark(row) => {
                row.continues(first, &layout.outlines.keys)
                    && !corners.end_before(layout, row, &last, columns)
            }
            _ => true,
        }) {
            let row = row?;
            if !layout.is_remark(&row) {
                corners.add(layout, &row, columns);
                layout.outlines.properties.iter().for_each(|&column| gather(first, &row, column));
                last = row;
            }
        }
        let name = layout.outlines.keys.first().map(|&column| Value::Text(first.text(column).into()));
        let polygons = corners.read.and_then(|(ring, unit)| Ok((Polygons::from_ring(ring)?, unit)));
        Ok(Record { feature_id: name.unwrap_or(Value::Null), ..record_of(first, polygons) })
    }

    fn properties(&self, row: &Cells) -> impl Iterator<Item = (Property, Notation)> {
        let is_kept = |(column, _): &(usize, _)| match self.layout.content {
            Content::Geometry(geometry) => *column != geometry,
            Content::Sizes(_) => true,
            Content::Points(_) => self.layout.outlines.properties.contains(column),
        };
        let property = |(column, name): (usize, &String)| {
            let value = row.texts.get(column).cloned().map_or(Value::Null, Value::Text);
            let unit = self.layout.units.of(row, column).ok().flatten();
            (Property { name: name.clone(), value }, Notation { unit, ..self.layout.notation(row, column) })
        };
        self.layout.names.iter().enumerate().filter(is_kept).map(property)
    }
}

fn record_of(row: &Cells, polygons: Result<(Polygons, Option<Unit>), RecordError>) -> Record {
    let unit = polygons.as_ref().ok().and_then(|&(_, unit)| unit);
    Record { unit, ..Record::new(Some(row.location), polygons.map(|(polygons, _)| polygons)) }
}

impl Layout {
    /// Whether the row is a comment among points, which blanks or commas have split into cells.
    fn is_remark(&self, row: &Cells) -> bool {
        matches!(self.content, Content::Points(columns) if columns.contains(&0)) && row.starts_comment()
    }

    /// A row that is too long has split a cell, so its later cells are under the wrong names.
    fn check_width(&self, row: &Cells) -> Result<(), RecordError> {
        if row.texts.len() <= self.widest_row && row.width() <= self.names.len() {
            return Ok(());
        }
        Err(RecordError::malformed(format!(
            "the row has {} cells for {} columns; a cell that holds the separator, as a decimal comma may be, \
             needs quotes",
            row.texts.len(),
            self.names.len()
        )))
    }

    /// Refuses a second header or title that would have the rows below it read in another way.
    fn check_no_header(&self, row: &Cells, [a, b]: [usize; 2]) -> Result<(), ReadError> {
        if [a, b].iter().any(|&column| Length::read(row.text(column)).is_some()) {
            return Ok(());
        }
        let is_moved = |own: usize| {
            let name = layout::name(&self.names[own]);
            row.texts.iter().position(|text| layout::name(text) == name).map(|column| column != own)
        };
        let change = match (self.units.other_in(row, &self.names, [a, b]), is_moved(a).zip(is_moved(b))) {
            (Some(unit), _) => format!("says that sizes are in {}", unit.in_prose()),
            (None, Some((true, _) | (_, true))) => "puts the sizes in other columns".into(),
            _ => return Ok(()),
        };
        let advice = "give each part of the table a file and a header of its own";
        Err(ReadError::Unreadable(format!("{} {change}, unlike the header; {advice}", row.location)))
    }

    /// How a cell writes its number. A workbook's own have a decimal point, whatever its text has.
    fn notation(&self, row: &Cells, column: usize) -> Notation {
        if row.is_number(column) {
            Notation::default()
        } else {
            Notation { decimals: self.decimals, unit: None }
        }
    }

    fn length(&self, row: &Cells, column: usize) -> Result<Length, RecordError> {
        let (name, text) = (|| quoted(&self.names[column]), row.text(column));
        let complaint = match self.notation(row, column).read(text)? {
            Some(length) if length.value.is_finite() => return Ok(length.or(self.units.of(row, column)?)),
            _ if text.is_empty() => format!("{} is empty", name()),
            _ => format!("{} is {}, which is not a finite length", name(), quoted(text)),
        };
        Err(RecordError::bad_coordinate(complaint))
    }

    fn lengths(
        &self,
        row: &Cells,
        [first, second]: [usize; 2],
    ) -> Result<([f64; 2], Option<Unit>), RecordError> {
        self.check_width(row)?;
        Ok(Length::pair([self.length(row, first)?, self.length(row, second)?]))
    }
}
