//! The unit that the titles above a table give to its sizes.

use itertools::Itertools;
use pc_crs::Unit;

use super::headings::{name, plain};
use crate::read::table::cells::Cells;
use crate::{Length, Notice, Remedy};

/// Words for a unit.
pub(super) const UNIT: [&str; 6] = ["unit", "units", "uom", "einheit", "unité", "unidad"];

/// Words that speak of all sizes.
pub(super) const SIZES: [&str; 10] = [
    "sizes",
    "dimensions",
    "dims",
    "lengths",
    "measures",
    "measurements",
    "coordinates",
    "maße",
    "cotes",
    "medidas",
];

/// Words that do so unless they have a value of their own, as in `Sheet size (ft): 8x4`.
pub(super) const SIZE: [&str; 7] = ["size", "dimension", "dim", "measure", "measurement", "length", "width"];

/// What a table of sizes is called.
const LISTS: [&str; 3] = ["cut list", "cutting list", "parts list"];

/// Spellings of units that are also common words or initials, as in `built in`, `Block M` and `back yard`.
const AMBIGUOUS: [&str; 8] = ["in", "m", "foot", "pied", "pieds", "metro", "yard", "yards"];

const CLAUSE_ENDS: [char; 12] = ['(', ')', '[', ']', '{', '}', '（', '）', ':', '=', ',', ';'];

/// The most words that a unit has, as in `us survey feet`.
const LONGEST_UNIT: usize = 3;

/// The unit of all sizes, if these `rows` give it, as `Cut list (all sizes in inches)` does.
///
/// # Errors
/// If they give two, or only one that may be meant for something else.
pub(super) fn unit(rows: &[&Cells]) -> Result<Option<Unit>, Notice> {
    let (mut certain, mut possible) = (Vec::new(), Vec::new());
    for (title, has_value) in rows.iter().flat_map(|row| titles(row)) {
        let words = plain(&title);
        let first = words.split(' ').next().unwrap_or_default();
        let is_of_all = words.split(' ').any(|word| SIZES.contains(&word))
            || UNIT.contains(&first)
            || LISTS.contains(&&*name(&title));
        let clauses = || title.split(CLAUSE_ENDS).flat_map(|clause| clause.split(" - ")).map(str::trim);
        if is_of_all {
            certain.extend(clauses().flat_map(|clause| units(clause, true)));
        } else if !has_value {
            // On its own that is a size of clothes, or a revision.
            let clauses = clauses().filter(|&clause| clause != "M");
            let is_of_sizes = words.split(' ').any(|word| SIZE.contains(&word));
            let list = if is_of_sizes { &mut certain } else { &mut possible };
            list.extend(clauses.flat_map(|clause| units(clause, is_of_sizes)));
        }
    }
    certain.dedup();
    match (&certain[..], possible.first()) {
        ([], None) => Ok(None),
        (&[unit], _) => Ok(Some(unit)),
        ([unit, ..], _) | ([], Some(unit)) => {
            let unit = unit.in_prose();
            let cause = format!("a title speaks of {unit}, which may or may not be the unit of its sizes");
            Err(Notice::new(cause, &[Remedy::Units]))
        }
    }
}

/// The unit that is all that a `cell` holds.
pub(super) fn alone_in(cell: &str) -> Option<Unit> {
    let words = cell.trim_matches(['(', ')', '[', ']']);
    Unit::named(words.strip_prefix("in ").unwrap_or(words))
}

/// The titles in a row, each with whether it is the label of a number, as in `Kerf (mm): 3`. A unit in a cell of its
/// own belongs to the title before it.
fn titles(row: &Cells) -> Vec<(String, bool)> {
    let is_number = |text: &str| text.split(['x', '×']).all(|side| Length::read(side.trim()).is_some());
    let cells = row.texts.iter().map(|text| text.trim()).filter(|text| !text.is_empty()).collect_vec();
    let groups = cells.chunk_by(|_, next| is_number(next) || alone_in(next).is_some());
    let title = |group: &[&str]| {
        let title = group.join(": ");
        let has_value = title.split([':', '=']).skip(1).any(is_number);
        (title, has_value)
    };
    groups.map(title).collect()
}

/// The units that a `clause` names: alone, after "in", or in a word that can be nothing else. Such a word must be
/// the last, unless the title `is_of_sizes`. One that follows a number, as in `18 mm birch`, is that number's.
fn units(clause: &str, is_of_sizes: bool) -> Vec<Unit> {
    let clause = clause.to_lowercase();
    let words = clause
        .split([' ', '\u{a0}', '_', '/', '-'])
        .filter(|word| !word.is_empty())
        .map(unquoted)
        .collect_vec();
    let (mut found, mut start) = (Vec::new(), 0);
    while start < words.len() {
        let spelt = |count| Some((Unit::named(&words.get(start..start + count)?.join(" "))?, count));
        let (unit, count) = (1..=LONGEST_UNIT).rev().find_map(spelt).unzip();
        let (word, end) = (words[start], start + count.unwrap_or(1));
        let is_last = end == words.len();
        let is_meant = match start.checked_sub(1).map(|before| words[before]) {
            Some(before) if before.ends_with(char::is_numeric) => false,
            None if is_last => true,
            Some("in" | "en") => true,
            Some(before) if is_last && SIZES.contains(&before) => true,
            _ => !AMBIGUOUS.contains(&word) && (is_last || is_of_sizes),
        };
        found.extend(unit.filter(|_| is_meant));
        start = end;
    }
    found
}

/// The word without the punctuation round it. A word that is nothing else may be the sign for inches.
fn unquoted(word: &str) -> &str {
    Some(word.trim_matches(|c: char| !c.is_alphanumeric())).filter(|rest| !rest.is_empty()).unwrap_or(word)
}
