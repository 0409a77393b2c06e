//! Where a table names the units of its columns: in headings, in a row under them, in columns, or in a title.

use itertools::Itertools;
use pc_crs::Unit;

use super::headings::is_side_or_axis;
use super::sample::{Content, Guess};
use super::titles::{self, SIZE, SIZES, UNIT, alone_in};
use crate::read::table::cells::Cells;
use crate::text::quoted;
use crate::{Heading, Length, Notice, RecordError, Remedy};

/// What a column `unit` may hold, and a bracket after a size may say, that is no unit of length.
const NO_UNITS: &str = "ea each pc pcs piece pieces sheet sheets set box lot nos stk stück pièce px pt \
    cut finish final rough raw blank nominal actual net gross min max approx overall total inside outside inner outer \
    internal external od id usable optional decimal units part panel board stock grain \
    brut fini roh fertig brutto netto zuschnitt";

#[derive(Clone)]
pub(in crate::read::table) struct Units {
    /// For each column, the unit of its heading, or of a title.
    fixed: Vec<Option<Unit>>,
    /// For each column, the one that holds its unit in each row.
    columns: Vec<Option<usize>>,
    /// Whether those columns hold no unit that is known, and so are passed over if the user gives one.
    are_all_unknown: bool,
    /// The unit of sizes whose headings name none: the user's, or else the first that a size names.
    of_bare: Option<Unit>,
}

impl Units {
    /// A row of units under the header is no data, and is taken out of the `guess`. The user has `given` a unit for
    /// what names none, which settles every doubt.
    pub(super) fn take(guess: &mut Guess, given: Option<Unit>) -> Result<Self, Notice> {
        let headings = guess.names.iter().map(|name| Heading::read(name)).collect_vec();
        let mut fixed = headings.iter().map(Heading::unit).collect_vec();
        let (titles, own) = (above_header(guess), guess.content.lengths().to_vec());
        if let Some(row) = guess.data().next()
            && !own.is_empty()
            && own.iter().all(|&column| alone_in(row.text(column)).is_some())
        {
            (0..fixed.len()).for_each(|column| fixed[column] = alone_in(row.text(column)).or(fixed[column]));
            guess.first = guess.sample.rows.partition_point(|other| other.location.line <= row.location.line);
        }

        let cells =
            || guess.data().flat_map(|row| own.iter().filter_map(|&column| Length::read(row.text(column))));
        let is_open = given.is_none() && own.iter().all(|&column| fixed[column].is_none());
        let is_known = |column| guess.data().any(|row| Unit::named(row.text(column)).is_some());
        // Several words that are no units, or one that is written as a name, say which cabinet a part is for.
        let is_unknown = |column: usize| {
            let word =
                guess.data().map(|row| row.text(column)).filter(|text| !text.is_empty()).all_equal_value();
            let is_name =
                |word: &str| word.starts_with(char::is_uppercase) && word.ends_with(char::is_lowercase);
            matches!(guess.content, Content::Sizes(_))
                && is_open
                && word.is_ok_and(|word| could_be_unit(word) && !is_name(word))
        };
        let holders = (0..headings.len()).filter_map(|column| Some((column, subject(&headings[column])?)));
        let holders = holders.filter(|&(column, _)| is_known(column) || is_unknown(column)).collect_vec();
        let holder_for = |column: usize| {
            let holder = holder_of(column, &headings, &holders)?;
            // `UOM` may well count the quantity, and `unit` need not be meant for `Setback (ft)`.
            let overrules = own.contains(&column) && headings[holder].name.starts_with("unit");
            (fixed[column].is_none() || overrules).then_some(holder)
        };
        let columns = (0..headings.len()).map(holder_for).collect_vec();

        if let [a, b] = own[..]
            && [a, b].iter().all(|&column| fixed[column].is_none() && columns[column].is_none())
            && cells().any(|(_, unit)| unit.is_none())
        {
            let unit = titles::unit(&titles).and_then(|unit| match unit {
                None if matches!(guess.content, Content::Sizes(_)) => {
                    check_remarks(guess, [a, b]).map(|()| None)
                }
                unit => Ok(unit),
            });
            let unit = unit.or_else(|doubt| given.map(|_| None).ok_or(doubt))?;
            (fixed[a], fixed[b]) = (unit, unit);
        }
        let are_all_unknown = !columns.iter().flatten().any(|&column| is_known(column));
        Ok(Self {
            fixed,
            columns,
            are_all_unknown,
            of_bare: given.or_else(|| cells().find_map(|(_, unit)| unit)),
        })
    }

    pub(super) fn has_fixed(&self, column: usize) -> bool {
        self.fixed[column].is_some()
    }

    /// The unit of a bare number in this `column` of the `row`.
    pub(in crate::read::table) fn of(&self, row: &Cells, column: usize) -> Result<Option<Unit>, RecordError> {
        let Some(text) = self.columns[column].map(|holder| row.text(holder)).filter(|text| !text.is_empty())
        else {
            return Ok(self.fixed[column]);
        };
        Unit::named(text).map(Some).ok_or_else(|| {
            let error = RecordError::malformed(format!("{} is not a unit of length", quoted(text)));
            if self.are_all_unknown { error.with_remedy(Remedy::Units) } else { error }
        })
    }

    /// A unit other than that of the `sizes`, which a later header or title names for them. `names` head the columns.
    pub(in crate::read::table) fn other_in(
        &self,
        row: &Cells,
        names: &[String],
        sizes: [usize; 2],
    ) -> Option<Unit> {
        let of_title = titles::unit(&[row]).ok().flatten();
        sizes.into_iter().find_map(|column| {
            let Heading { name, units, .. } = Heading::read(row.text(column));
            let is_heading = is_side_or_axis(&name) || name == Heading::read(&names[column]).name;
            let of_heading = units.first().copied().filter(|_| is_heading);
            let named = alone_in(row.text(column)).or(of_heading).or(of_title);
            let own = self.fixed[column].or(self.fixed[sizes[0]]).or(self.fixed[sizes[1]]).or(self.of_bare);
            named.filter(|_| named != own && self.columns[column].is_none())
        })
    }
}

/// Whether it is one word, and not known to be something else. `3B` is a flat, and no unit ends as `trimmed` does.
fn could_be_unit(text: &str) -> bool {
    let word = text.trim_end_matches('.').to_lowercase();
    let is_other = NO_UNITS.split(' ').contains(&&*word) || word.ends_with("ed") || word.ends_with("ing");
    word.len() > 1 && word.chars().all(char::is_alphabetic) && !is_other
}

/// If it heads a column of units, the name of the column that they are for, which is empty if it names none.
fn subject(heading: &Heading) -> Option<String> {
    let is_filler = |word: &&str| {
        let is_of_sizes = SIZES.contains(word) || (SIZE.contains(word) && !is_side_or_axis(word));
        *word == "of" || is_of_sizes || word.parse::<u16>().is_ok()
    };
    let (units, rest): (Vec<_>, Vec<_>) =
        heading.name.split(' ').filter(|word| !is_filler(word)).partition(|word| UNIT.contains(word));
    (!units.is_empty()).then(|| rest.join(" "))
}

/// Which of the columns of units is for `column`: one that names it, else the only one, else the one beside it.
fn holder_of(column: usize, headings: &[Heading], holders: &[(usize, String)]) -> Option<usize> {
    let about =
        |name: &str| holders.iter().filter(|(_, subject)| subject == name).map(|own| own.0).collect_vec();
    match (about(&headings[column].name).first(), &about("")[..]) {
        (Some(&holder), _) | (None, &[holder]) => Some(holder),
        (None, several) => {
            // They lead if the first has no size before it, as in `unit,length,unit,width`.
            let before = several.first()?.checked_sub(1).map(|before| &*headings[before].name);
            let do_lead = !before.is_some_and(is_side_or_axis);
            several
                .iter()
                .copied()
                .find(|&holder| if do_lead { holder + 1 == column } else { holder == column + 1 })
        }
    }
}

/// The rows above the header, or above data that have none.
fn above_header<'a>(guess: &Guess<'a>) -> Vec<&'a Cells> {
    let is_header =
        |row: &&Cells| guess.content.lengths().iter().any(|&own| row.text(own) == guess.names[own]);
    guess.sample.rows[..guess.first].iter().filter(|row| !is_header(row)).collect()
}

/// Refuses sizes that both have a bracket which could hold a unit that is not known, or holds several.
fn check_remarks(guess: &Guess, sizes: [usize; 2]) -> Result<(), Notice> {
    let [a, b] = sizes.map(|column| Heading::read(&guess.names[column]));
    // Such as `0.1 mm`.
    let is_multiple = a.remark.rsplit(' ').next().and_then(Unit::named).is_some();
    let is_unknown =
        a.remark == b.remark && (is_multiple || could_be_unit(a.remark.trim_start_matches("in ")));
    if is_unknown || a.units.len() > 1 {
        let cause = format!(
            "the heading {} may name a unit, but not one that is known",
            quoted(&guess.names[sizes[0]])
        );
        return Err(Notice::new(cause, &[Remedy::Units]));
    }
    Ok(())
}
