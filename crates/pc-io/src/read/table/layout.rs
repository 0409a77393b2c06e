//! Works out, from the start of a table, its delimiter, its header and what its columns mean.

use std::cmp::Reverse;
use std::collections::HashSet;

use itertools::Itertools;

use super::rows::{BLANKS, Row, Rows};
use crate::read::number::{self, Reading};
use crate::read::{Cursor, FORMATS, wkt};
use crate::source::HEAD;
use crate::text::{quoted, unused_name};
use crate::{DecimalMark, ReadError, ReadOptions};

/// A header is looked for by name in so many rows.
const HEADER_ROWS: usize = 100;

const WKT_NAMES: [&str; 7] = ["wkt", "ewkt", "geometry", "geom", "the geom", "wkt geom", "pc wkt"];
const SIZE_NAMES: [&[&str]; 2] = [&["width"], &["height"]];
const POINT_NAMES: [&[&str]; 2] =
    [&["x", "lon", "lng", "long", "longitude", "easting"], &["y", "lat", "latitude", "northing"]];
const UNITS: [&str; 12] = ["mm", "cm", "dm", "m", "km", "in", "inch", "inches", "ft", "feet", "px", "pt"];

/// The columns of x and y, or of width and height.
pub(super) type Pair = [usize; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Wkt(usize),
    Sizes(Pair),
    Points(Pair),
}

#[derive(Clone)]
pub(crate) struct Layout {
    pub(super) delimiter: u8,
    /// The line on which the data start.
    pub(super) first_line: u64,
    /// All different, and none empty.
    pub(super) names: Vec<String>,
    /// The most cells that a row may have, counting empty ones at its end.
    pub(super) widest_row: usize,
    pub(super) content: Content,
    pub(super) decimal_mark: Option<DecimalMark>,
}

impl Layout {
    pub(crate) fn detect(
        head: &[u8],
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<Self, ReadError> {
        let samples = [b';', b'\t', b',', b'|', BLANKS].map(|delimiter| Sample::new(head, delimiter));
        let delimited = &samples[..4];
        let sizes = delimited.iter().find_map(|sample| sample.named(SIZE_NAMES, Content::Sizes));
        let may_have_wkt = delimited.iter().filter(|sample| sizes.is_none() || sample.has_surface());
        let with_wkt = may_have_wkt.filter_map(|sample| Some((sample, sample.wkt_rows()?)));
        if let Some((sample, rows)) = with_wkt.min_by_key(|(sample, rows)| Reverse(sample.agreement(*rows))) {
            return sample.layout(rows.0, Content::Wkt(sample.wkt_column(rows, options)?), options);
        }
        let by_name = sizes
            .or_else(|| samples.iter().find_map(|sample| sample.named(POINT_NAMES, Content::Points)))
            .or_else(|| delimited.iter().find_map(Sample::named_wkt));
        if let Some(found) = by_name {
            let (sample, header, content) = found?;
            return sample.layout(Some(header), content, options);
        }
        let with_points = samples.iter().filter_map(|sample| Some((sample, sample.first_point()?)));
        let merit = |&(sample, first): &(&Sample, usize)| {
            (sample.rows[first].place.line, Reverse(sample.rows.iter().filter(|row| is_point(row)).count()))
        };
        match with_points.min_by_key(merit) {
            Some((sample, first)) => sample.bare_points(first, options, notices),
            None => Err(unknown_content(head)),
        }
    }
}

fn unknown_content(text: &[u8]) -> ReadError {
    let line = text.trim_ascii().split(|&byte| byte == b'\n' || byte == b'\r').next().unwrap_or_default();
    ReadError::Unreadable(format!("{FORMATS}; found {}", quoted(line)))
}

pub(super) fn doubt_about(number: &str) -> String {
    let number = quoted(number);
    format!(
        "{number} could have a decimal mark or a thousands separator; give --decimal point or --decimal comma"
    )
}

/// A name in lower case, with single spaces in place of whatever is not a letter or a digit.
pub(super) fn plain(name: &str) -> String {
    name.to_lowercase().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).join(" ")
}

/// The unit in a heading such as `Width (mm)`, if it is one of `names`; empty if it has none.
fn unit_in(heading: &str, names: &[&str]) -> Option<String> {
    let plain = plain(heading);
    let (name, unit) = plain.split_once(' ').unwrap_or((&plain, ""));
    let unit = unit.strip_prefix("in ").unwrap_or(unit);
    let is_unit = unit.is_empty() || UNITS.contains(&unit) || heading.contains(['(', '[', '（']);
    (names.contains(&name) && is_unit).then(|| unit.to_owned())
}

/// The start of the text, split by one delimiter.
struct Sample {
    delimiter: u8,
    /// The rows that are not blank.
    rows: Vec<Row>,
    /// How many of them are known to be whole.
    whole: usize,
}

/// The header, if there is one, and the first row with WKT.
type WktRows = (Option<usize>, usize);

type Found<'a> = Result<(&'a Sample, usize, Content), ReadError>;

impl Sample {
    fn new(head: &[u8], delimiter: u8) -> Self {
        let mut reader = Rows::new(Cursor::over(head.to_vec()), delimiter);
        let rows = std::iter::from_fn(|| reader.next_row().ok()?).filter(|row| row.width() > 0).collect_vec();
        Self { delimiter, whole: rows.len().saturating_sub(usize::from(head.len() == HEAD)), rows }
    }

    fn has_surface(&self) -> bool {
        self.rows.iter().flat_map(|row| &row.cells).any(|cell| wkt::starts_surface(cell.trim_ascii()))
    }

    fn wkt_rows(&self) -> Option<WktRows> {
        let column = |row: &Row| row.cells.iter().position(|cell| wkt::starts_geometry(cell.trim_ascii()));
        let (first, column) = self.rows.iter().enumerate().find_map(|(i, row)| Some((i, column(row)?)))?;
        // Titles have fewer cells than the header, and so have rows whose geometry is missing.
        let likeness = |row: &Row| {
            let is_named = WKT_NAMES.contains(&&*plain(&row.text(column)));
            (is_named && row.cells.len() >= self.rows[first].width(), row.filled())
        };
        let may_head = |&i: &usize| self.rows[i].has_data() && self.rows[i].cells.len() > column;
        Some(((0..first).filter(may_head).min_by_key(|&i| Reverse(likeness(&self.rows[i]))), first))
    }

    /// The number of columns that both the header and the data have. The right delimiter gives the most.
    fn agreement(&self, (header, first): WktRows) -> (usize, usize) {
        let columns = self.rows[header.unwrap_or(first)].width();
        (columns.min(self.rows[first].cells.len()), columns)
    }

    fn wkt_column(&self, (header, first): WktRows, options: &ReadOptions) -> Result<usize, ReadError> {
        let names = self.names(header, first);
        let is_chosen = |name: &String| options.wkt_column.as_ref().is_some_and(|c| plain(c) == plain(name));
        let columns_with = |starts: fn(&[u8]) -> bool| {
            let holds =
                |row: &Row, column: usize| row.cells.get(column).is_some_and(|c| starts(c.trim_ascii()));
            (0..names.len()).filter(|&column| self.rows.iter().any(|row| holds(row, column))).collect_vec()
        };
        match (names.iter().position(is_chosen), columns_with(wkt::starts_surface).as_slice()) {
            (Some(column), _) | (None, &[column]) => Ok(column),
            (None, []) => columns_with(wkt::starts_geometry).first().copied().ok_or_else(|| {
                ReadError::Unreadable(format!("the WKT at {} is under no heading", self.rows[first].place))
            }),
            (None, several) => Err(ReadError::Ambiguous(format!(
                "the columns {} all hold polygons; choose one with --wkt-column",
                several.iter().map(|&column| quoted(&names[column])).join(", ")
            ))),
        }
    }

    fn named_wkt(&self) -> Option<Found<'_>> {
        self.rows.iter().take(HEADER_ROWS).enumerate().find_map(|(header, row)| {
            let column = (0..row.cells.len()).find(|&i| WKT_NAMES.contains(&&*plain(&row.text(i))))?;
            Some(Ok((self, header, Content::Wkt(column))))
        })
    }

    /// The first row that has a heading from each of the two lists of `names`.
    fn named(&self, names: [&[&str]; 2], content: fn(Pair) -> Content) -> Option<Found<'_>> {
        self.rows.iter().take(HEADER_ROWS).enumerate().find_map(|(header, row)| {
            // `# x y` is a comment in the manner of gnuplot, whose words are not above their columns.
            if self.delimiter == BLANKS && row.text(0) == "#" {
                return None;
            }
            let [first, second] = names.map(|names| {
                (0..row.cells.len()).filter_map(|i| Some((i, unit_in(&row.text(i), names)?))).collect_vec()
            });
            let complaint = match (first.as_slice(), second.as_slice()) {
                ([], _) | (_, []) => return None,
                ([(a, a_unit)], [(b, b_unit)])
                    if a_unit == b_unit || a_unit.is_empty() || b_unit.is_empty() =>
                {
                    return Some(Ok((self, header, content([*a, *b]))));
                }
                ([_], [_]) => "are in different units; convert one",
                _ => "cannot all be used; rename or remove all but two",
            };
            let headings = first.iter().chain(&second).map(|(i, _)| quoted(&*row.text(*i))).join(", ");
            Some(Err(ReadError::Ambiguous(format!("the columns {headings} {complaint}"))))
        })
    }

    fn first_point(&self) -> Option<usize> {
        self.rows.iter().position(is_point)
    }

    /// Points under no known header. Anything above them must be plainly a title.
    fn bare_points(
        &self,
        first: usize,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<Layout, ReadError> {
        let point = &self.rows[first];
        for row in self.rows[..first].iter().filter(|row| !row.starts_comment()) {
            let line = row.cells[..row.width()].join(&self.delimiter);
            let is_like_point = row.filled() == point.width()
                && (self.delimiter != BLANKS
                    || (numbers_in(row) > 0 && row.place.line + 1 == point.place.line));
            if is_like_point || number::read(&row.text(0)).is_some() || numbers_in(row) > 1 {
                return Err(unknown_content(&line));
            }
            notices.push(format!("{} is taken for a title: {}", row.place, quoted(line)));
        }
        let numbers =
            self.rows[first..self.whole.max(first)].iter().map(|row| row.text(0).parse::<i64>().ok());
        let counts_up =
            |(a, b): (Option<i64>, Option<i64>)| a.zip(b).is_some_and(|(a, b)| a.checked_add(1) == Some(b));
        if point.width() == 3 && numbers.len() > 2 && numbers.tuple_windows().all(counts_up) {
            let message =
                "the first column could be x or could number the points; add a header such as `n x y`";
            return Err(ReadError::Ambiguous(message.into()));
        }
        let names = ["x", "y", "z"][..point.width()].iter().map(|&name| name.into()).collect();
        self.finish(first, names, Content::Points([0, 1]), options)
    }

    fn names(&self, header: Option<usize>, first: usize) -> Vec<String> {
        let data = &self.rows[first.min(self.rows.len())..];
        let heading_cells = header.map_or(0, |header| self.rows[header].cells.len());
        let used = data.iter().map(Row::width).max().unwrap_or(0);
        let count = header.map_or(used, |header| self.rows[header].width().max(used.min(heading_cells)));
        let mut taken = HashSet::new();
        let name = |column: usize| {
            let heading = header.map(|header| self.rows[header].text(column)).filter(|name| !name.is_empty());
            let heading = heading.unwrap_or_else(|| format!("field_{}", column + 1).into());
            let heading =
                if taken.contains(&*heading) { format!("{heading}_{}", column + 1).into() } else { heading };
            let name = unused_name(&heading, |name| taken.contains(name));
            taken.insert(name.clone());
            name
        };
        (0..count).map(name).collect()
    }

    fn layout(
        &self,
        header: Option<usize>,
        content: Content,
        options: &ReadOptions,
    ) -> Result<Layout, ReadError> {
        let first = match header {
            Some(header) => header + 1,
            None => self.wkt_rows().map_or(0, |(_, first)| first),
        };
        self.finish(first, self.names(header, first), content, options)
    }

    /// The layout of data that start with row `first`.
    fn finish(
        &self,
        first: usize,
        names: Vec<String>,
        content: Content,
        options: &ReadOptions,
    ) -> Result<Layout, ReadError> {
        let first_line = self.rows.get(first).ok_or(ReadError::Empty)?.place.line;
        let data = self.rows[first..self.whole.max(first)].iter().filter(|row| row.has_data()).collect_vec();
        let decimal_mark = match (options.decimal_mark, content) {
            (None, Content::Sizes(columns) | Content::Points(columns)) => {
                self.decimal_mark(&data, columns)?
            }
            (mark, _) => mark,
        };
        // Commas are the one delimiter that a number can hold, so there a spare empty cell is a warning sign.
        let spare = data.iter().map(|row| row.cells.len()).min().filter(|_| self.delimiter == b',');
        let heading_cells = first.checked_sub(1).map_or(0, |header| self.rows[header].cells.len());
        let widest_row = spare.map_or(usize::MAX, |cells| cells.max(heading_cells).max(names.len()));
        Ok(Layout { delimiter: self.delimiter, first_line, names, widest_row, content, decimal_mark })
    }

    /// The mark that the plain cases show, or else the one that goes with the delimiter.
    fn decimal_mark(&self, data: &[&Row], columns: Pair) -> Result<Option<DecimalMark>, ReadError> {
        let cells = data.iter().flat_map(|row| columns.map(|column| (row.place, row.text(column))));
        let (mut shown, mut doubtful) = (Vec::new(), Vec::new());
        for (place, text) in cells {
            match number::read(&text) {
                Some(Reading::Certain(_, Some(mark))) if !shown.contains(&mark) => shown.push(mark),
                Some(Reading::Doubtful { .. }) => doubtful.push((place, text)),
                _ => {}
            }
        }
        let (usual, other) =
            if self.delimiter == b';' { (DecimalMark::Comma, '.') } else { (DecimalMark::Point, ',') };
        match (shown.as_slice(), doubtful.iter().find(|(_, text)| shown.len() > 1 || text.contains(other))) {
            (&[mark], _) => Ok(Some(mark)),
            (_, Some((place, text))) => Err(ReadError::Ambiguous(format!("{place}: {}", doubt_about(text)))),
            ([], None) if self.delimiter != b';' || !doubtful.is_empty() => Ok(Some(usual)),
            (_, None) => Ok(None),
        }
    }
}

fn is_point(row: &Row) -> bool {
    (2..=3).contains(&row.width()) && numbers_in(row) == row.width()
}

fn numbers_in(row: &Row) -> usize {
    (0..row.width()).filter(|&column| number::read(&row.text(column)).is_some()).count()
}
