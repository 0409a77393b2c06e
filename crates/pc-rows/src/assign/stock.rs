//! What the properties of a record say to an assignment: how many there are of it, and what it may be paired with.

use itertools::Itertools;
use pc_crs::Unit;
use pc_io::text::quoted;
use pc_io::{Cell, Heading, Length, Notation, Record, RecordError, Remedy};

/// Words in the heading of a length. Whole numbers under any other may be codes, such as that of a batch.
const OF_A_LENGTH: [&str; 18] = [
    "thickness",
    "thick",
    "thk",
    "t",
    "depth",
    "d",
    "height",
    "h",
    "length",
    "width",
    "diameter",
    "stärke",
    "dicke",
    "dikte",
    "épaisseur",
    "espesor",
    "spessore",
    "толщина",
];

/// A longer number is a code, of which every digit counts.
const LONGEST_LENGTH: f64 = 1e9;

/// How many times an assignment repeats the record: 1, unless a property says otherwise.
///
/// # Errors
/// If that is not a whole number.
pub(crate) fn quantity(record: &Record) -> Result<usize, RecordError> {
    let count =
        |cell: Cell| match (Cell { notation: Notation { unit: None, ..cell.notation }, ..cell }).length()? {
            Some(Length { value, unit: None }) if value >= 0.0 && value.fract() == 0.0 => Ok(value as usize),
            _ => Err(RecordError::malformed(format!(
                "its {} is {}, not a whole number",
                quoted(cell.heading),
                quoted(cell.text)
            ))),
        };
    let headings = record.properties.iter().map(|property| &property.name);
    let ranked = headings.filter_map(|name| Some((Heading::read(name).rank_as_quantity()?, name)));
    let cells =
        ranked.min_set_by_key(|&(rank, _)| rank).into_iter().filter_map(|(_, name)| record.cell(name));
    match cells.map(count).collect::<Result<Vec<_>, _>>()?.into_iter().dedup().at_most_one() {
        Ok(count) => Ok(count.unwrap_or(1)),
        Err(mut counts) => {
            Err(RecordError::malformed(format!("it has the quantities {}", counts.join(" and "))))
        }
    }
}

/// A key for each of the `records`, such that those agree in `field` whose keys are equal. `MDF 18` agrees with `mdf18`,
/// `18` with `18.0`, and `3/4"` with `19.05 mm`. Each record comes with the unit that its bare lengths are likely in.
///
/// # Errors
/// If the field holds lengths, and their unit or decimal mark is in doubt.
pub(super) fn keys(records: &[(&Record, Option<Unit>)], field: &str) -> Result<Vec<String>, RecordError> {
    let number = |(record, _): &(&Record, _)| {
        let length = record.cell(field).map(Cell::length).transpose()?.flatten();
        Ok::<_, RecordError>(length.filter(|length| length.value.abs() < LONGEST_LENGTH))
    };
    let numbers: Vec<Option<Length>> = records.iter().map(number).try_collect()?;
    let is_length = Heading::read(field).words().any(|word| OF_A_LENGTH.contains(&word))
        || records.iter().filter_map(|(record, _)| record.cell(field)).any(is_measure);

    // A sheet may be in metres and its thickness in millimetres, so a row's unit is only a guess at a bare number's.
    let is_bare = |((record, _), number): &(&(&Record, _), &Option<Length>)| {
        record.geometry.surfaces.is_ok() && number.is_some_and(|number| number.unit.is_none())
    };
    let guesses = records.iter().zip(&numbers).filter(is_bare).map(|((_, unit), _)| *unit);
    let bare_unit = match guesses.dedup().collect_vec()[..] {
        _ if !is_length => None,
        [] => None,
        [unit] if unit.is_some() || numbers.iter().flatten().all(|number| number.unit.is_none()) => unit,
        _ => {
            let message = format!("some values of {} name no unit, and could be in several", quoted(field));
            return Err(RecordError::unsupported(message).with_remedy(Remedy::Units));
        }
    };
    let key = |((record, _), number): (&(&Record, _), Option<Length>)| match number {
        Some(length) => {
            format!("{:.11e}", length.or(bare_unit).value_in(is_length.then_some(Unit::MILLIMETRE)))
        }
        None => record.cell(field).map_or("", |cell| cell.text).split_whitespace().join("").to_lowercase(),
    };
    Ok(records.iter().zip(numbers).map(key).collect())
}

/// Whether it is a number that no code would be: one with a fraction, or with a unit of its own or of its heading.
fn is_measure(cell: Cell) -> bool {
    let own = Notation { unit: Heading::read(cell.heading).unit(), ..cell.notation }.read(cell.text);
    matches!(own, Ok(Some(Length { value, unit })) if unit.is_some() || value.fract() != 0.0)
}
