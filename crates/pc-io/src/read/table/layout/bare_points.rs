//! Finds a list of points that has no header.

use std::cmp::Reverse;

use itertools::Itertools;

use super::sample::{Content, Guess, Sample};
use crate::read::table::cells::Cells;
use crate::read::table::splitter::BLANKS;
use crate::text::number::{self, Reading};
use crate::{Notice, Remedy};

/// Nothing that is cut or built is this long in millimetres, so larger numbers are a map's.
const LARGEST_SIZE: f64 = 100_000.0;

/// The delimiter that finds a point soonest, and of those the one that finds the most.
pub(super) fn guess(samples: &[Sample], may_be_sizes: bool) -> Option<Result<Guess<'_>, Notice>> {
    let starts = samples.iter().filter_map(|sample| Some((sample, sample.rows.iter().position(is_point)?)));
    let (sample, first) = starts.min_by_key(|&(sample, first)| {
        (sample.first_line(first), Reverse(sample.rows.iter().filter(|row| is_point(row)).count()))
    })?;
    let point = &sample.rows[first];
    if !sample.rows[..first].iter().all(|row| row.starts_comment() || is_title(row, point, sample.delimiter))
    {
        return None;
    }
    let names = ["x", "y", "z"][..point.width()].iter().map(|&name| name.into()).collect();
    let guess = Guess { sample, first, names, content: Content::Points([0, 1]) };
    Some(if may_be_sizes && could_be_sizes(&guess) {
        Err(Notice::new("its bare numbers could be sizes or corners", &[Remedy::Sizes, Remedy::Points]))
    } else if point.width() == 3 && counts_up(guess.data()) {
        Err(Notice::new("the first column could be x or could number the points", &[Remedy::Points]))
    } else {
        Ok(guess)
    })
}

/// Whether all the numbers are positive, and the last row does not close a ring.
fn could_be_sizes(guess: &Guess) -> bool {
    let is_size = |text| match number::read(text) {
        Some(Reading::Certain(value, _) | Reading::Doubtful { as_decimal: value, .. }) => {
            value > 0.0 && value <= LARGEST_SIZE
        }
        None => true,
    };
    let pairs = guess.data().map(|row| [row.text(0), row.text(1)]).collect_vec();
    pairs.iter().flatten().all(|text| is_size(text)) && (pairs.len() < 4 || pairs.first() != pairs.last())
}

/// Whether `row` is plainly neither a mistyped point nor the header of some other kind of table.
fn is_title(row: &Cells, point: &Cells, delimiter: u8) -> bool {
    // Any few words are split by blanks, so there it takes a number, right above the points, to raise a doubt.
    let is_suspect =
        delimiter != BLANKS || (numbers_in(row) > 0 && row.location.line + 1 == point.location.line);
    let is_like_point = row.filled() == point.width() && is_suspect;
    !is_like_point && numbers_in(row) <= 1 && number::read(row.text(0)).is_none()
}

/// Whether there are enough rows for a polygon, and each starts with the next whole number.
fn counts_up<'a>(rows: impl Iterator<Item = &'a Cells>) -> bool {
    let numbers: Option<Vec<i32>> = rows.map(|row| row.text(0).parse().ok()).collect();
    numbers.is_some_and(|all| {
        all.len() >= 3 && all.iter().tuple_windows().all(|(a, &b)| a.checked_add(1) == Some(b))
    })
}

fn is_point(row: &Cells) -> bool {
    (2..=3).contains(&row.width()) && numbers_in(row) == row.width()
}

fn numbers_in(row: &Cells) -> usize {
    (0..row.width()).filter(|&column| number::read(row.text(column)).is_some()).count()
}
