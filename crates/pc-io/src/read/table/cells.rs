//! A row of a table, whether it comes from text or from a workbook.

use crate::Location;

#[derive(Clone)]
pub(in crate::read) struct Cells {
    pub location: Location,
    /// The cells without their quotes, or the spaces outside them.
    pub texts: Vec<String>,
    /// The cells that a workbook holds as numbers, whose decimal mark is thus not in doubt.
    pub number_columns: Vec<usize>,
}

impl Cells {
    pub(in crate::read) fn new(location: Location, texts: Vec<String>) -> Self {
        Self { location, texts, number_columns: Vec::new() }
    }

    pub(super) fn is_number(&self, column: usize) -> bool {
        self.number_columns.contains(&column)
    }

    pub(super) fn text(&self, column: usize) -> &str {
        self.texts.get(column).map_or("", |text| text.trim())
    }

    /// Whether it has the values of `first` in the `columns`. An empty cell has, as under a merged one.
    pub(super) fn continues(&self, first: &Self, columns: &[usize]) -> bool {
        columns.iter().all(|&column| ["", first.text(column)].contains(&self.text(column)))
    }

    /// Whether it is on the line after `other`.
    pub(super) fn follows(&self, other: &Self) -> bool {
        self.location.line == other.location.line + 1
    }

    /// The number of cells up to the last that is not empty.
    pub(in crate::read) fn width(&self) -> usize {
        self.texts.iter().rposition(|text| !text.trim().is_empty()).map_or(0, |last| last + 1)
    }

    pub(super) fn filled(&self) -> usize {
        self.texts.iter().filter(|text| !text.trim().is_empty()).count()
    }

    /// Whether the row starts with `#`, and not as a spreadsheet's `#DIV/0!`, `#N/A` or `#####` does.
    pub(super) fn starts_comment(&self) -> bool {
        let [b'#', rest @ ..] = self.text(0).as_bytes() else { return false };
        let is_error = match rest {
            [.., b'!' | b'?'] => !rest.contains(&b' '),
            [b'#', ..] => self.width() > 1 && rest.iter().all(|&byte| byte == b'#'),
            _ => rest.len() > 1 && rest.iter().all(|&byte| byte.is_ascii_uppercase() || byte == b'/'),
        };
        !is_error
    }

    /// `#1` may well be the name of a part, so a comment is a row with nothing else in it.
    pub(super) fn has_data(&self) -> bool {
        self.width() > usize::from(self.starts_comment())
    }
}
