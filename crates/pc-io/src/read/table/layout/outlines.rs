//! Whether the rows of a table of points are the corners of one outline, of several, or are points of their own.

use itertools::Itertools;

use super::headings::{name, plain};
use super::sample::{Content, Guess};
use crate::read::table::cells::Cells;
use crate::text::number;
use crate::text::quoted;
use crate::{Heading, Notice, ReadOptions, Remedy};

/// Headings of what belongs to a corner, and so neither names a thing nor tells outlines apart.
const OF_A_CORNER: [&str; 16] = [
    "z",
    "elevation",
    "elev",
    "height",
    "alt",
    "altitude",
    "unit",
    "units",
    "n",
    "vertex",
    "vertex index",
    "corner",
    "order",
    "seq",
    "sequence",
    "angle",
];

/// How the rows of a table of points make records.
#[derive(Clone, Default)]
pub(in crate::read::table) struct Grouping {
    /// The columns in which a new value starts a new outline. The first names it.
    pub keys: Vec<usize>,
    /// The columns that say something of a whole outline.
    pub properties: Vec<usize>,
    /// Whether each row is a point of its own, which only an obstacle can be.
    pub are_points: bool,
}

impl Grouping {
    pub(super) fn of(guess: &Guess, options: &ReadOptions) -> Result<Self, Notice> {
        let Content::Points(xy) = guess.content else { return Ok(Self::default()) };
        let rows = guess.data().filter(|row| !(xy.contains(&0) && row.starts_comment())).collect_vec();
        let others = (0..guess.names.len())
            .filter(|column| !xy.contains(column) && !OF_A_CORNER.contains(&&*name(&guess.names[*column])))
            .collect_vec();
        let mut outlines = match &options.id {
            Some(field) => Self { keys: vec![column_of_id(guess, field)?], ..Self::default() },
            None => Self::by_runs(guess, xy, &rows, &others, options)?,
        };
        let all = runs(&rows, &outlines.keys);
        let is_steady = |column| all.iter().all(|outline| runs(outline, &[column]).len() <= 1);
        let is_needed = |column: usize| {
            let heading = Heading::read(&guess.names[column]);
            heading.is_quantity()
                || options.fields.iter().any(|field| heading.answers_to(&Heading::read(field)))
        };
        let is_property = |column: &usize| {
            outlines.keys.contains(column)
                || is_needed(*column)
                || (others.contains(column) && is_steady(*column))
        };
        outlines.properties = (0..guess.names.len()).filter(is_property).collect();
        Ok(outlines)
    }

    fn by_runs(
        guess: &Guess,
        xy: [usize; 2],
        rows: &[&Cells],
        others: &[usize],
        options: &ReadOptions,
    ) -> Result<Self, Notice> {
        let mostly_long = |runs: &[&[&Cells]]| {
            !runs.is_empty() && 2 * runs.iter().filter(|run| run.len() >= 3).count() >= runs.len()
        };
        let is_filled = |column: usize| rows.iter().all(|row| !row.text(column).is_empty());
        let running = others
            .iter()
            .map(|&column| (column, runs(rows, &[column])))
            .filter(|(_, runs)| mostly_long(runs));
        let (mut keys, sparse): (Vec<_>, Vec<_>) = running.partition(|&(column, _)| is_filled(column));
        keys.sort_by_key(|(_, runs)| std::cmp::Reverse(runs.len()));

        if options.points.is_none() {
            if let Some((column, _)) = sparse.iter().find(|(_, runs)| runs.len() > 1) {
                let cause = format!(
                    "the column {} could name outlines, or remark on corners",
                    quoted(&guess.names[*column])
                );
                return Err(Notice::new(cause, &[Remedy::Id, Remedy::Points]));
            }
            let first_outline = keys.first().map_or(rows, |(_, runs)| runs[0]);
            let first_ring = first_outline.chunk_by(|a, b| b.follows(a)).next().unwrap_or_default();
            let closes = |ring: &[&Cells]| matches!(ring, [a, _, _, .., z] if xy.iter().all(|&c| a.text(c) == z.text(c)));
            let is_closed = closes(first_outline) || closes(first_ring);
            let naming = others.iter().find(|&&column| names_each_row(rows, column));
            match (naming, is_closed, options.takes_lines) {
                (_, true, _) | (None, _, false) => {}
                (_, _, true)
                    if rows.len() <= 1 || (naming.is_some() && first_outline.len() == rows.len()) =>
                {
                    return Ok(Self { are_points: true, ..Self::default() });
                }
                (_, _, true) => {
                    let cause = "its rows could be separate points, a line or an outline; give each point a name of \
                        its own, end an outline with its first point, or use a column of WKT";
                    return Err(Notice::new(cause, &[]));
                }
                (Some(&column), ..) => {
                    let cause = format!(
                        "each row has its own {}, so the rows could be separate things as well as corners",
                        quoted(&guess.names[column])
                    );
                    return Err(Notice::new(cause, &[Remedy::Points]));
                }
            }
        }
        Ok(Self { keys: keys.into_iter().map(|(column, _)| column).collect(), ..Self::default() })
    }
}

fn column_of_id(guess: &Guess, field: &str) -> Result<usize, Notice> {
    let exact = guess.names.iter().position(|name| name == field);
    exact.or_else(|| guess.names.iter().position(|name| plain(name) == plain(field))).ok_or_else(|| {
        let known = guess.names.iter().take(20).map(quoted).join(", ");
        Notice::new(format!("it has no column {}; there are {known}", quoted(field)), &[Remedy::Id])
    })
}

/// The stretches of `rows` that start with a new value in one of the `columns`. An empty cell is no new value.
fn runs<'a, 'b>(rows: &'a [&'b Cells], columns: &[usize]) -> Vec<&'a [&'b Cells]> {
    let mut first: Option<&Cells> = None;
    let starts_run = |row: &&'b Cells| {
        let is_new = first
            .map_or(columns.is_empty() || columns.iter().any(|&c| !row.text(c).is_empty()), |first| {
                !row.continues(first, columns)
            });
        first = if is_new { Some(row) } else { first };
        is_new
    };
    let starts = rows.iter().positions(starts_run);
    starts.chain([rows.len()]).tuple_windows().map(|(start, end)| &rows[start..end]).collect()
}

/// Whether nearly all rows have a value of their own in `column`, and it is a name or a count rather than a measure.
fn names_each_row(rows: &[&Cells], column: usize) -> bool {
    let is_measure = |text: &str| number::read(text).is_some() && text.contains(['.', ',']);
    let names = rows.iter().map(|row| row.text(column)).filter(|text| !text.is_empty() && !is_measure(text));
    rows.len() > 1 && 10 * names.unique().count() >= 9 * rows.len()
}
