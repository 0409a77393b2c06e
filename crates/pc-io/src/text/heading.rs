//! What the heading of a column, or the name of a property, says: `Width (mm)`, `width_in`, `Qty (pcs)`.

use itertools::Itertools;
use pc_crs::Unit;

const BRACKETS: [char; 8] = ['(', '[', '{', '（', ')', ']', '}', '）'];

/// The most words that a unit has, as in `us survey feet`.
const LONGEST_UNIT: usize = 3;

/// A heading, taken apart.
///
/// ```
/// use pc_crs::Unit;
/// use pc_io::Heading;
///
/// for text in ["Length (decimal inches)", "lengthIn", "Length (cut) [in] *", "LENGTH/in", "Length\""] {
///     let heading = Heading::read(text);
///     assert_eq!((heading.name.as_str(), heading.unit()), ("length", Some(Unit::INCH)));
/// }
/// assert_eq!(Heading::read("Length (in stock)").unit(), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    /// Its words before any bracket, less the unit: in lower case, with single spaces.
    pub name: String,
    /// Its other words, less the unit, in the same form.
    pub remark: String,
    /// Each unit that it names.
    pub units: Vec<Unit>,
}

impl Heading {
    /// Takes `text` apart. Any text is a heading.
    pub fn read(text: &str) -> Self {
        let (name, rest) = text.split_once(BRACKETS).unwrap_or((text, ""));
        let mut units = Vec::new();
        let name = take_units(name, true, &mut units);
        let remarks = rest.split(BRACKETS).flat_map(|remark| remark.split([',', ';']));
        let remark = remarks.flat_map(|phrase| take_units(phrase, false, &mut units)).join(" ");
        units.dedup();
        Self { name: name.join(" "), remark, units }
    }

    /// The unit that it names, if that is just one.
    pub fn unit(&self) -> Option<Unit> {
        self.units.iter().copied().exactly_one().ok()
    }

    /// The words of its name and of its remark.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.name.split_whitespace().chain(self.remark.split_whitespace())
    }

    /// Whether its column says how many there are of each row, or may.
    pub(crate) fn is_quantity(&self) -> bool {
        self.rank_as_quantity().is_some()
    }

    /// How surely its column is the quantity, with 0 for certain; `None` if it is not.
    pub fn rank_as_quantity(&self) -> Option<usize> {
        let (first, rest) = self.name.split_once(' ').unwrap_or((&self.name, ""));
        let is_plain = ["qty", "quantity", "count"].contains(&first);
        let is_foreign = ["qté", "quantité", "anzahl", "aantal", "cantidad", "quantità"].contains(&first);
        match rest {
            _ if !is_plain && !is_foreign => None,
            "" => Some(usize::from(is_foreign)),
            "needed" | "required" => Some(2),
            "available" | "in stock" | "on hand" => Some(3),
            _ => None,
        }
    }

    /// Whether it is what a user means by `wanted`, who may leave out its remark, and its unit or name another.
    pub(crate) fn answers_to(&self, wanted: &Self) -> bool {
        let keeps_unit = wanted.units.is_empty() || !self.units.is_empty();
        self.name == wanted.name && keeps_unit && [&*self.remark, ""].contains(&&*wanted.remark)
    }
}

/// Moves the units in `phrase` to `units`, and returns its other words. The first word of a name is no unit.
fn take_units(phrase: &str, is_name: bool, units: &mut Vec<Unit>) -> Vec<String> {
    let all = words(phrase);
    let (mut kept, mut rest) = (Vec::<String>::new(), &all[..]);
    while let [word, after @ ..] = rest {
        let before = kept.last().map(String::as_str);
        let is_other = match word.as_str() {
            _ if is_name && before.is_none() => true,
            // `18 mm birch` gives a length, and not the unit of others.
            _ if before.is_some_and(|before| before.ends_with(char::is_numeric)) => true,
            // As in `in stock`, and in `side_yard`.
            "in" => !after.is_empty(),
            "yard" | "yards" => is_name && before != Some("in"),
            _ => false,
        };
        let spelt = |count: usize| Some((Unit::named(&rest.get(..count)?.join(" "))?, count));
        match (1..=LONGEST_UNIT).rev().find_map(spelt).filter(|_| !is_other) {
            Some((unit, count)) => {
                kept.pop_if(|last| last == "in" || last == "en");
                units.push(unit);
                rest = &rest[count..];
            }
            None => {
                kept.push(word.clone());
                rest = after;
            }
        }
    }
    // Pixels and points are no lengths on paper, and stay bare numbers.
    if kept.len() > usize::from(is_name) {
        kept.pop_if(|last| ["px", "pixels", "pt"].contains(&last.as_str()));
    }
    let stem = phrase.trim_end_matches(|c: char| !c.is_alphanumeric());
    let is_quotation = stem.contains(['"', '\'', '“', '‘']);
    if !is_quotation && !stem.ends_with(char::is_numeric) {
        units.extend(Unit::named(&phrase[stem.len()..]));
    }
    kept
}

/// The words of `text`, in lower case. A capital after a small letter starts a word, as in `lengthMm`.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}
