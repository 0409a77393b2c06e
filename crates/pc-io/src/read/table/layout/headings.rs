//! Finds two columns by their headings: the sides of a rectangle, x and y, or those that the user names.

use itertools::Itertools;

use super::sample::{Content, Guess, Sample};
use crate::read::table::cells::Cells;
use crate::read::table::splitter::BLANKS;
use crate::text::quoted;
use crate::{Heading, Length, Notice, Remedy};

type Names = &'static [&'static str];

const LENGTH: Names = &["length", "lenght", "lgth", "len", "l"];
const WIDTH: Names = &["width", "w"];
const LONGITUDE: Names = &["lon", "lng", "long", "longitude"];
const LATITUDE: Names = &["lat", "latitude"];

/// Words that show a column to be a length, though its heading is not simply that.
const LIKE_LENGTH: Names = &[
    "length",
    "lenght",
    "lgth",
    "lngth",
    "lgt",
    "len",
    "lg",
    "ln",
    "longueur",
    "länge",
    "laenge",
    "lengte",
    "largo",
    "lunghezza",
    "comprimento",
];

/// The first of these that a table has are its sizes.
const SIZES: [[Names; 2]; 4] =
    [[LENGTH, WIDTH], [&["width"], &["height"]], [WIDTH, &["height", "h"]], [WIDTH, &["depth", "d"]]];

/// The same for its points.
const POINTS: [[Names; 2]; 2] = [[&["x", "easting"], &["y", "northing"]], [LONGITUDE, LATITUDE]];

pub(super) fn sizes(sample: &Sample) -> Option<Result<Guess<'_>, Notice>> {
    let guess = find(sample, &SIZES, Content::Sizes, &[Remedy::Sizes])?;
    Some(guess.and_then(|guess| {
        let has = |names: Names| guess.names.iter().any(|heading| names.contains(&&*name(heading)));
        let could_be_side = |&(column, text): &(usize, &String)| {
            let heading = Heading::read(text);
            let is_long = ["long", "long side"].contains(&&*heading.name) && !has(LATITUDE);
            (is_long || heading.words().any(|word| LIKE_LENGTH.contains(&word)))
                && guess.data().any(|row| Length::read(row.text(column)).is_some())
        };
        match guess.names.iter().enumerate().find(could_be_side) {
            Some((_, name)) if !has(LENGTH) => {
                Err(Notice::new(format!("the column {} could be a side too", quoted(name)), &[Remedy::Sizes]))
            }
            _ => Ok(guess),
        }
    }))
}

pub(super) fn points(sample: &Sample) -> Option<Result<Guess<'_>, Notice>> {
    find(sample, &POINTS, Content::Points, &[Remedy::Points])
}

pub(super) fn are_lonlat(x: &str, y: &str) -> bool {
    LONGITUDE.contains(&&*name(x)) && LATITUDE.contains(&&*name(y))
}

pub(super) fn is_side_or_axis(name: &str) -> bool {
    SIZES.iter().chain(&POINTS).flatten().any(|names| names.contains(&name))
}

/// Points that were named north first, as in `lat,lon`, with east first as their headings mean.
pub(super) fn east_first(mut guess: Guess) -> Guess {
    if let Content::Points([a, b]) = guess.content {
        let (first, second) = (&guess.names[a], &guess.names[b]);
        if are_lonlat(second, first) || (name(first) == "northing" && name(second) == "easting") {
            guess.content = Content::Points([b, a]);
        }
    }
    guess
}

/// `# x y` is a comment in the manner of gnuplot, whose words are not above their columns.
fn possible_headers(sample: &Sample) -> impl Iterator<Item = (usize, &Cells)> {
    sample.top().filter(|(_, row)| sample.delimiter != BLANKS || row.text(0) != "#")
}

/// The header is the first row that has both headings of one of the `pairs`.
fn find<'a>(
    sample: &'a Sample,
    pairs: &[[Names; 2]],
    content: fn([usize; 2]) -> Content,
    remedies: &'static [Remedy],
) -> Option<Result<Guess<'a>, Notice>> {
    possible_headers(sample).find_map(|(header, row)| {
        let headings = row
            .texts
            .iter()
            .map(|text| if text.len() < 100 { name(text) } else { String::new() })
            .collect_vec();
        let columns =
            |names: Names| headings.iter().positions(|heading| names.contains(&&**heading)).collect_vec();
        let [first, second] =
            pairs.iter().map(|pair| pair.map(columns)).find(|pair| !pair.iter().any(Vec::is_empty))?;
        if let ([a], [b]) = (&*first, &*second) {
            return Some(Ok(Guess::under(sample, header, content([*a, *b]))));
        }
        let headings = first.iter().chain(&second).map(|&column| quoted(row.text(column))).join(", ");
        Some(Err(Notice::new(format!("the columns {headings} cannot all be used"), remedies)))
    })
}

/// The two columns that the user has `named`, each by its heading or by its number from 1.
pub(super) fn named<'a>(
    sample: &'a Sample,
    named: &[String; 2],
    content: fn([usize; 2]) -> Content,
) -> Option<Result<Guess<'a>, Notice>> {
    let numbers =
        named.each_ref().map(|name| name.trim().parse::<usize>().ok().and_then(|n| n.checked_sub(1)));
    let [Some(a), Some(b)] = numbers else {
        return possible_headers(sample).find_map(|(header, row)| {
            let column = |i: usize| {
                let by = |form: fn(&str) -> String| {
                    row.texts.iter().position(|text| form(text) == plain(&named[i]))
                };
                numbers[i].filter(|&column| column < row.width()).or_else(|| by(plain)).or_else(|| by(name))
            };
            Some(Ok(Guess::under(sample, header, content([column(0)?, column(1)?]))))
        });
    };
    // The data start with the first row that has a length in either column. The row above may be their header.
    let lengths =
        |row: &Cells| [a, b].iter().filter(|&&column| Length::read(row.text(column)).is_some()).count();
    sample.top().find(|(_, row)| lengths(row) == 2)?;
    let is_wide = |row: &Cells| row.texts.len() > a.max(b) && row.filled() > 1;
    let (first, _) = sample.top().find(|(_, row)| lengths(row) > 0 && is_wide(row))?;
    let header = first.checked_sub(1).filter(|&above| sample.rows[above].width() > a.max(b));
    let names = sample.names(header, first);
    Some(Ok(Guess { sample, first, names, content: content([a, b]) }))
}

/// A heading without its unit and its remarks.
pub(in crate::read::table) fn name(heading: &str) -> String {
    Heading::read(heading).name
}

/// A name in lower case, with single spaces in place of whatever is not a letter or a digit.
pub(in crate::read::table) fn plain(name: &str) -> String {
    name.to_lowercase().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).join(" ")
}
