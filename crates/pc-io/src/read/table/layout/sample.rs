//! The start of a table, split by one of the delimiters that it might have, and a way to read it.

use std::collections::HashSet;

use crate::read::table::cells::Cells;
use crate::read::table::splitter::Splitter;
use crate::read::text_buffer::{LINE_ENDS, View};
use crate::text::unused_name;

/// A header is looked for by name in so many rows.
const HEADER_ROWS: usize = 100;

pub(super) struct Sample {
    pub delimiter: u8,
    /// The rows that are not blank.
    pub rows: Vec<Cells>,
    /// Whether they are all that the table has. If not, the last may be cut off.
    pub is_whole: bool,
}

impl Sample {
    pub(super) fn of_text(head: View, delimiter: u8) -> Self {
        let (mut splitter, mut rows, mut view) =
            (Splitter::new(delimiter), Vec::new(), View { is_last: true, ..head });
        while let Some(start) = view.text.find(|c| !LINE_ENDS.contains(&c)) {
            view = view.after(start);
            let Some((Ok(cells), length)) = splitter.split(view) else {
                // A quote is open. If the sample's end is not the cause, the pass that reads the rows will say so.
                let closed = format!("{}\"", view.text);
                let rest = splitter.split(View { text: &closed, ..view }).and_then(|(cells, _)| cells.ok());
                rows.push(rest.unwrap_or(Cells::new(view.location, Vec::new())));
                return Self { delimiter, rows, is_whole: false };
            };
            rows.extend(Some(cells).filter(|cells| cells.width() > 0));
            view = view.after(length);
        }
        Self { delimiter, rows, is_whole: head.is_last }
    }

    /// The rows that may be the header, with their indices.
    pub(super) fn top(&self) -> impl Iterator<Item = (usize, &Cells)> {
        self.rows.iter().enumerate().take(HEADER_ROWS)
    }

    pub(super) fn first_line(&self, row: usize) -> Option<u64> {
        self.rows.get(row).map(|row| row.location.line)
    }

    /// A name of its own for each column that has a heading, or has data under an empty heading or none.
    pub(super) fn names(&self, header: Option<usize>, first: usize) -> Vec<String> {
        let header = header.map(|header| &self.rows[header]);
        let used = self.rows.iter().skip(first).map(Cells::width).max().unwrap_or(0);
        let count = header.map_or(used, |header| used.clamp(header.width(), header.texts.len()));
        let mut taken = HashSet::new();
        let name = |column: usize| {
            let name = match header.map_or("", |header| header.text(column)) {
                "" => format!("field_{}", column + 1),
                heading if taken.contains(heading) => format!("{heading}_{}", column + 1),
                heading => heading.to_owned(),
            };
            let name = unused_name(&name, |name| taken.contains(name));
            taken.insert(name.clone());
            name
        };
        (0..count).map(name).collect()
    }
}

/// What the rows of a table are, and the columns that say it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read::table) enum Content {
    Geometry(usize),
    /// The columns of the sizes along x and along y.
    Sizes([usize; 2]),
    Points([usize; 2]),
}

impl Content {
    /// The columns that hold lengths.
    pub(super) fn lengths(&self) -> &[usize] {
        match self {
            Self::Sizes(columns) | Self::Points(columns) => columns,
            Self::Geometry(_) => &[],
        }
    }
}

/// One way to read a table.
pub(super) struct Guess<'a> {
    pub sample: &'a Sample,
    /// The sample's first row of data.
    pub first: usize,
    pub names: Vec<String>,
    pub content: Content,
}

impl<'a> Guess<'a> {
    pub(super) fn under(sample: &'a Sample, header: usize, content: Content) -> Self {
        Self { sample, first: header + 1, names: sample.names(Some(header), header + 1), content }
    }

    /// The rows of data that are known to be whole, less comments.
    pub(super) fn data(&self) -> impl Iterator<Item = &'a Cells> + Clone + use<'a> {
        let Sample { rows, is_whole, .. } = self.sample;
        rows[..rows.len() - usize::from(!is_whole)].iter().skip(self.first).filter(|row| row.has_data())
    }
}
