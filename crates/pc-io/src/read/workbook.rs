//! Workbooks of Excel and LibreOffice: a sheet's rows, which are then read as any table is.

mod grid;
mod ods;

use std::collections::HashMap;
use std::io::Read;
use std::sync::Arc;

use calamine::{Data, Dimensions, Ods, Reader, SheetType, SheetVisible, Style, Xlsx, XlsxError};
use grid::Grid;
use itertools::Itertools;
use pc_crs::Unit;

use super::archive::Archive;
use super::bytes::{Bytes, Seekable};
use super::layer;
use super::table::{self, Cells, Layout};
use crate::limits;
use crate::source::{Pass, Source};
use crate::{CoordinateHint, Notice, ReadError, ReadOptions};

const ODS_CONTENT: &str = "content.xml";

/// What stands for a formula that no program has worked out. It must not pass for a blank, which has a default.
const UNSAVED: &str = "=formula with no saved value";

pub(super) fn is_workbook(archive: &Archive) -> bool {
    archive.names().iter().any(|name| name == "xl/workbook.xml" || name == ODS_CONTENT)
}

/// Opens the `wanted` sheet, or else the only visible one that holds a table.
pub(super) fn open(
    bytes: &Bytes,
    wanted: Option<&str>,
    options: &ReadOptions,
) -> Result<Box<dyn Source>, ReadError> {
    let mut book = match check_size(Archive::open(bytes)?)? {
        Some(outline) => Book::Ods(Box::new(Ods::new(bytes.seekable()?).map_err(unreadable)?), outline),
        None => Book::Xlsx(Box::new(Xlsx::new(bytes.seekable()?).map_err(unreadable)?)),
    };
    let mut sheets = match &book {
        Book::Ods(book, _) => book.sheets_metadata().to_vec(),
        Book::Xlsx(book) => book.sheets_metadata().to_vec(),
    };
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let names = sheets.iter().map(|sheet| sheet.name.as_str()).collect_vec();
    let holds_table = |index: usize| {
        sheets[index].visible == SheetVisible::Visible
            && book.grid(names[index]).ok().is_none_or(|grid| Layout::of_rows(&grid.rows, options).is_some())
    };
    let chosen = layer::choose("sheet", wanted, &names, holds_table)?;
    let mut grid = book.grid(names[chosen])?;
    let first_row = grid.rows.first().ok_or(ReadError::Empty)?.texts.join(", ");
    let layout = Layout::of_rows(&grid.rows, options)
        .unwrap_or_else(|| Err(Layout::not_found(&first_row, options)))?;
    grid.fill_down(&book.merges(names[chosen])?, layout.first_line)?;
    Ok(Box::new(Sheet { rows: grid.rows.into(), layout, keeps_properties: options.needs_properties() }))
}

fn unreadable(error: impl std::fmt::Display) -> ReadError {
    ReadError::Unreadable(format!("it is not a sound workbook: {error}"))
}

/// The library holds whole sheets in memory, with no limit that suits us. Returns the outline of an ODS workbook.
fn check_size(mut archive: Archive) -> Result<Option<ods::Extent>, ReadError> {
    let (mut room, mut outline) = (limits::UNPACKED as u64, None);
    for name in archive.names().iter().filter(|name| name.ends_with(".xml") || name.ends_with(".rels")) {
        let mut text = Vec::new();
        let size = archive.member(name, limits::UNPACKED as u64)?.read_to_end(&mut text)? as u64;
        room = room
            .checked_sub(size)
            .ok_or(ReadError::past_limit(limits::UNPACKED, "bytes when it is unpacked"))?;
        if name == ODS_CONTENT
            && outline.insert(ods::Extent::of(&String::from_utf8_lossy(&text))).cells > limits::CELLS as f64
        {
            return Err(ReadError::past_limit(limits::CELLS, "cells"));
        }
    }
    Ok(outline)
}

enum Book {
    Xlsx(Box<Xlsx<Box<dyn Seekable>>>),
    Ods(Box<Ods<Box<dyn Seekable>>>, ods::Extent),
}

impl Book {
    fn grid(&mut self, name: &str) -> Result<Grid, ReadError> {
        let mut grid = Grid::default();
        match self {
            Self::Xlsx(book) => {
                let units = formatted_units(book, name).map_err(unreadable)?;
                let mut reader = book.worksheet_cells_reader(name).map_err(unreadable)?;
                while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(unreadable)? {
                    let data = match cell.value.into() {
                        Data::Empty if cell.formula.is_some() => Data::String(UNSAVED.into()),
                        data => data,
                    };
                    grid.add(cell.pos, &data, units.get(&cell.pos).copied())?;
                }
            }
            Self::Ods(book, _) => {
                let range = book.worksheet_range(name).map_err(unreadable)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, data) in range.used_cells() {
                    grid.add((top + row as u32, left + column as u32), data, None)?;
                }
            }
        }
        Ok(grid)
    }

    fn merges(&mut self, name: &str) -> Result<Vec<Dimensions>, ReadError> {
        match self {
            Self::Xlsx(book) => book.merge_cells_by_sheet_name(name).map_err(unreadable),
            Self::Ods(book, outline) => {
                let mut sheets = book.sheets_metadata().iter().zip(&outline.merges);
                Ok(sheets
                    .find(|(sheet, _)| sheet.name == name)
                    .map(|(_, own)| own.clone())
                    .unwrap_or_default())
            }
        }
    }
}

/// The cells of a sheet whose format shows a unit.
fn formatted_units(
    book: &mut Xlsx<Box<dyn Seekable>>,
    name: &str,
) -> Result<HashMap<(u32, u32), Unit>, XlsxError> {
    let mut reader = book.worksheet_cells_reader(name)?;
    let (by_style, mut units) = (reader.styles().iter().map(unit_of).collect_vec(), HashMap::new());
    if by_style.iter().any(Option::is_some) {
        while let Some((row, column, style)) = reader.next_style_id()? {
            units.extend(by_style[style].map(|unit| ((row, column), unit)));
        }
    }
    Ok(units)
}

/// The unit behind the digits of a format such as `0" mm"`, `#,##0.0\ "cm"` or `# ?/?\"`.
fn unit_of(style: &Style) -> Option<Unit> {
    let format = style.number_format.as_ref()?.format_code.split(';').next()?;
    let (_, suffix) = format
        .rsplit_once(|c: char| c.is_ascii_digit() || "#?".contains(c))
        .or(format.split_once("General"))?;
    // Quotes only mark text, unless a backslash makes one the sign for inches.
    Unit::named(&suffix.replace("\\\"", "″").replace(['"', '\\'], ""))
}

struct Sheet {
    rows: Arc<[Cells]>,
    layout: Layout,
    keeps_properties: bool,
}

impl Source for Sheet {
    fn pass(&self) -> Result<Pass, ReadError> {
        let rows = self.rows.clone();
        let first = rows.partition_point(|row| row.location.line < self.layout.first_line);
        Ok(table::records(
            &self.layout,
            (first..rows.len()).map(move |index| Ok(rows[index].clone())),
            self.keeps_properties,
        ))
    }

    fn hint(&self) -> CoordinateHint {
        self.layout.hint
    }

    fn notices(&self) -> Vec<Notice> {
        self.layout.notice.iter().cloned().collect()
    }
}
