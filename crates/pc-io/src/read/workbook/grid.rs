//! The cells of one sheet as rows of text, within limits.

use calamine::{Data, Dimensions};
use pc_crs::Unit;

use crate::limits;
use crate::read::table::Cells;
use crate::{Location, ReadError};

#[derive(Default)]
pub(super) struct Grid {
    /// The rows that are not empty. A row's line is its number.
    pub rows: Vec<Cells>,
    cells: usize,
    bytes: usize,
}

impl Grid {
    /// Takes cells in the order of their rows. `unit` is the one that the cell's format shows behind a number.
    pub(super) fn add(
        &mut self,
        (row, column): (u32, u32),
        data: &Data,
        unit: Option<Unit>,
    ) -> Result<(), ReadError> {
        let (line, mut text) = (u64::from(row) + 1, text(data));
        if text.trim().is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|last| last.location.line != line) {
            self.rows.push(Cells::new(Location { line, column: 1 }, Vec::new()));
        }
        let is_number = matches!(data, Data::Float(_) | Data::Int(_));
        if let Some(unit) = unit.filter(|_| is_number) {
            // As text, `1.125` could have a thousands separator, and `1.1250` cannot.
            let padding =
                if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { "0" } else { "" };
            text = format!("{text}{padding} {unit}");
        }
        self.set(self.rows.len() - 1, column as usize, text, is_number && unit.is_none())
    }

    /// Gives each row from `first_line` on the value of the cells that are merged down into it. A row that has
    /// nothing of its own stays empty, since it is only the lower half of the one above.
    pub(super) fn fill_down(&mut self, merges: &[Dimensions], first_line: u64) -> Result<(), ReadError> {
        for &Dimensions { start: (top, column), end: (bottom, _) } in merges {
            let (line, column) = (u64::from(top) + 1, column as usize);
            let Ok(first) = self.rows.binary_search_by_key(&line, |row| row.location.line) else { continue };
            let source = &self.rows[first];
            let Some(text) = source.texts.get(column).filter(|_| line >= first_line).cloned() else {
                continue;
            };
            let is_number = source.number_columns.contains(&column);
            for index in
                first + 1..self.rows.partition_point(|row| row.location.line <= u64::from(bottom) + 1)
            {
                self.set(index, column, text.clone(), is_number)?;
            }
        }
        Ok(())
    }

    fn set(&mut self, index: usize, column: usize, text: String, is_number: bool) -> Result<(), ReadError> {
        let row = &mut self.rows[index];
        let width = row.texts.len().max(column + 1);
        self.cells += (width - row.texts.len()).max(1);
        self.bytes += text.len();
        if self.cells > limits::CELLS {
            return Err(ReadError::past_limit(limits::CELLS, "cells"));
        }
        if self.bytes > limits::UNPACKED {
            return Err(ReadError::past_limit(limits::UNPACKED, "bytes of text"));
        }
        row.texts.resize(width, String::new());
        row.texts[column] = text;
        row.number_columns.extend(is_number.then_some(column));
        Ok(())
    }
}

fn text(data: &Data) -> String {
    // A date must not pass for its serial number: a spreadsheet makes one of `3/4`.
    let Data::DateTime(date) = data else { return data.to_string() };
    match date.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
    }
}
