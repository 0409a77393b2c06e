//! The arguments that several commands take, in the groups that the help shows.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ValueHint, value_parser};
use itertools::chain;
use pc_io::{Length, literal};
use pc_rows::{InvalidOption, Options};

#[rustfmt::skip]
pub(super) fn shapes() -> impl Iterator<Item = Arg> {
    chain!(
        [input("shape", "SHAPE", "The shape or shapes to place: WxH, as in 15x8 or 20x30ft, circle:D, regular:N, regular:N:SIDE, random:N:SEED, worst-case:N, WKT, a file, or - for standard input")],
        under("Placing", [
            flag("mirror", "Also try the shape with x negated, before it is turned"),
            value("shape-rotate-field", "FIELD", "The shape's property or column that holds its --rotate, such as its grain. Where it is blank, --rotate holds"),
        ]),
        under("Reading shapes", [
            value("shape-id", "FIELD", "The property or column that names a shape [default: the feature's id, else its index]"),
            value("shape-coordinates", "C", "What the shapes' coordinates are").default_value("auto"),
            crs("shape-crs", "The shapes' system: a code such as EPSG:3857, or a file of WKT [default: as declared]"),
            value("shape-sizes", "A,B", "The shapes are rectangles, with their sides in these columns: headings, or numbers from 1").conflicts_with("shape-points"),
            value("shape-points", "A,B", "The shapes' rows are corners, with x and y in these columns"),
        ]),
    )
}

#[rustfmt::skip]
pub(super) fn common() -> impl Iterator<Item = Arg> {
    chain!(
        [input("container", "CONTAINER", "The container or containers: WxH, circle:D, regular:N, WKT, - or a file. Files are GeoJSON, GeoPackage, shapefiles, WKT, CSV, workbooks, DXF, SVG or lists of points; FILE#NAME picks a layer or a sheet")],
        under("Placing", [
            hyphened("rotate", "SET", "Allowed turns: any, none, or degrees counter-clockwise, as in 0,90 or -5..5,175..185 [default: any]"),
            flag("align", "Count the turns from the container's long side. Alone, it allows the quarter turns"),
            hyphened("margin", "D", "Distance to keep from the boundary, holes too, such as 3 or 5ft [default: 0]"),
            value("margin-field", "FIELD", "The container's property or column that holds its margin. Where it is blank, --margin holds"),
        ]),
        under("Reading containers", [
            value("id", "FIELD", "The property or column that names a container [default: the feature's id, else its index]"),
            value("coordinates", "C", "What the containers' coordinates are").default_value("auto"),
            crs("crs", "The containers' system: a code such as EPSG:3857, or a file of WKT [default: as declared]"),
            value("sizes", "A,B", "The containers are rectangles, with their sides in these columns: headings, or numbers from 1").conflicts_with("points"),
            value("points", "A,B", "The containers' rows are corners, with x and y in these columns"),
        ]),
        under("Reading any input", [
            value("units", "U", "The unit of every length that names none [default: the container's; metres on the ground]"),
            flag("repair", "Also repair rings that cross themselves, stray holes and parts that overlap"),
            signed("curve-tolerance", "T", "How far a flattened curve may be from the true one, as a share of its outline's size [default: 1e-4]"),
            value("decimal", "MARK", "The decimal mark of a table whose numbers, like 1,250, leave it open"),
            value("wkt-column", "NAME", "The column to use in a table that has polygons in several"),
            value("encoding", "NAME", "The encoding of text with no byte-order mark, such as windows-1252 [default: utf-8]"),
        ]),
        under("Writing", [
            value("output", "FILE", "Write to FILE, whole or not at all, instead of standard output").short('o').value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath),
            value("format", "F", "The format [default: by the extension of FILE, else text]"),
            value("geometry", "G", "What GeoJSON, GeoPackage, CSV and WKT carry").default_value("copy"),
            flag("stats", "Add each row's time and operation counts"),
        ]),
        under("Search", [
            value("algorithm", "A", "The engine. A named one runs alone [default: auto]"),
            flag("no-shortcuts", "Run chan-hair with no prunings, and no scans in place of the paper's structures"),
            value("strategy", "S", "Run chan-hair with this search for the best anchor and region [default: sampling]"),
            signed("tolerance", "T", "Relative gap at which the search may stop [default: 1e-6; 1e-12 for a shape in a convex container]"),
            signed("work-limit", "N", "Steps allowed for a row, or none [default: about a minute's worth]"),
            value("threads", "N", "Threads to use. The output is the same with any number [default: all cores]"),
            value("seed", "N", "Seed for the random choices of chan-hair").default_value("0"),
        ]),
    )
}

#[rustfmt::skip]
pub(super) fn rectangle() -> [Arg; 4] {
    under("The rectangle", [
        hyphened("width", "R", "Its short side: a range such as 4..9, 4.. or ..9ft, or 4 for exactly that"),
        hyphened("length", "R", "Its long side, whose direction --rotate limits: 0,90 is axis-aligned"),
        hyphened("ratio", "R", "Its length over its width, at least 1"),
        hyphened("area", "A", "Only decide whether there is room for this much, such as 80, 80m2 or 900sqft"),
    ])
}

pub(super) fn roomiest() -> Arg {
    flag("roomiest", "Give the copy with the most room to spare, and not the first that is found")
        .help_heading("Placing")
}

pub(super) fn avoid() -> Arg {
    let help = "Keep the distance D, by default the margin, from each polygon, line and point of INPUT. It may be repeated";
    let arg = hyphened("avoid", "INPUT[:D]", help).action(ArgAction::Append).value_hint(ValueHint::FilePath);
    arg.value_parser(OsStringValueParser::new().try_map(Avoided::parse)).help_heading("Placing")
}

/// A layer of obstacles.
#[derive(Clone, Debug)]
pub(crate) struct Avoided {
    pub input: OsString,
    pub distance: Option<Length>,
}

impl Avoided {
    /// What follows the last colon is the distance if it is a length, unless it belongs to a file's name or to a literal.
    fn parse(whole: OsString) -> Result<Self, InvalidOption> {
        let is_literal = |word| literal::parse(word).is_some();
        let split = whole.to_str().filter(|word| !Path::new(word).exists()).and_then(|word| {
            let (input, last) = word.rsplit_once(':')?;
            let is_distance = last.parse::<Length>().is_ok() && (is_literal(input) || !is_literal(word));
            (is_distance || Path::new(input).is_file()).then_some((input, last))
        });
        match split {
            Some((input, last)) => Ok(Self { input: input.into(), distance: Some(Options::distance(last)?) }),
            None => Ok(Self { input: whole, distance: None }),
        }
    }
}

fn under<const N: usize>(heading: &'static str, args: [Arg; N]) -> [Arg; N] {
    args.map(|arg| arg.help_heading(heading))
}

fn input(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    let arg = Arg::new(name).value_name(value_name).help(help).required(true);
    arg.value_parser(value_parser!(OsString)).value_hint(ValueHint::FilePath)
}

pub(super) fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue).value_parser(value_parser!(String))
}

/// An option with a value. That is tried at once, so that clap can say which option is wrong.
pub(super) fn value(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    let arg = Arg::new(name).long(name).value_name(value_name).help(help);
    match Options::choices(name) {
        Some(choices) => arg.value_parser(PossibleValuesParser::new(choices)).ignore_case(true),
        None => {
            arg.value_parser(move |text: &str| Options::default().set(name, text).map(|()| text.to_owned()))
        }
    }
}

/// An option whose value may be a negative number.
pub(super) fn signed(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    value(name, value_name, help).allow_negative_numbers(true)
}

/// An option whose value may start with a hyphen, as `-5..5` does.
fn hyphened(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    value(name, value_name, help).allow_hyphen_values(true)
}

/// An option whose value is a system's code or definition, or a file that holds that.
fn crs(name: &'static str, help: &'static str) -> Arg {
    value(name, "C", help).value_parser(|text: &str| -> std::io::Result<String> {
        let bytes = if Path::new(text).is_file() { std::fs::read(text)? } else { text.into() };
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    })
}
