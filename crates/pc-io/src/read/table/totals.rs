//! Tells a row of totals from a row of sizes.

use pc_crs::Unit;

use super::cells::Cells;
use super::layout::plain;
use crate::Length;

const TOTAL: [&str; 14] = [
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "sum",
    "summe",
    "zwischensumme",
    "gesamt",
    "gesamtsumme",
    "totaal",
    "totale",
    "totaux",
    "итого",
    "всего",
];

/// Words that go with those, as in `Grand Total`.
const PREFIXES: [&str; 4] = ["grand", "sub", "sous", "overall"];

/// The relative error of a sum that is saved in full, and of one that is saved as it was shown.
const EXACT: f64 = 1e-9;
const ROUNDED: f64 = 0.01;

/// What has been seen of a table of sizes so far.
#[derive(Default)]
pub(super) struct Totals {
    whole: Sums,
    /// Since the last row of totals.
    section: Sums,
    last_sides: Option<[f64; 2]>,
    last_filled: usize,
}

#[derive(Default)]
struct Sums {
    rows: usize,
    quantity: f64,
    plain: [f64; 2],
    by_quantity: [f64; 2],
}

impl Totals {
    /// Whether the next row holds totals, by its label or by its sums. If not, it is added to them. Its `sides` are
    /// in the `columns`.
    pub(super) fn are_in(
        &mut self,
        row: &Cells,
        columns: [usize; 2],
        sides: [f64; 2],
        quantity: f64,
        is_last: bool,
    ) -> bool {
        let is_word = |&(_, text): &(usize, &str)| {
            !text.is_empty() && Length::read(text).is_none() && Unit::named(text).is_none()
        };
        let mut texts = row.texts.iter().map(|text| text.trim()).enumerate().filter(is_word);
        let is_totals = match texts.next() {
            // A label is the first word of its row, or stands before the sums.
            Some((_, first)) => {
                is_label(first)
                    || self.is_long_label(first, sides)
                    || texts.any(|(column, text)| column < columns[0].min(columns[1]) && is_label(text))
            }
            None if row.filled() < self.last_filled => self.are_sums(sides, 2, EXACT),
            // Where no row has a name, it takes more to rule out chance. Among squares, or other rectangles of one
            // form, the two sums are a single coincidence.
            None => {
                let is_alike = self.last_sides.is_some_and(|[a, b]| a * sides[1] == b * sides[0]);
                let counts_all = row.filled() == 2 || quantity == self.whole.quantity;
                is_last && counts_all && !is_alike && self.are_sums(sides, 3, EXACT)
            }
        };
        if is_totals {
            self.section = Sums::default();
        } else {
            [&mut self.whole, &mut self.section].into_iter().for_each(|sums| sums.add(sides, quantity));
            self.last_sides = Some(sides);
            self.last_filled = row.filled();
        }
        is_totals
    }

    /// `Oak total` is a total if it is no less than the row above. `Total oak` must hold the sums, since `Total Gym base`
    /// is a part.
    fn is_long_label(&self, text: &str, [a, b]: [f64; 2]) -> bool {
        let text = plain(text);
        let is_total = |word: Option<&str>| word.is_some_and(|word| TOTAL.contains(&word));
        let is_no_less = self.last_sides.is_some_and(|[last_a, last_b]| a >= last_a && b >= last_b);
        (is_total(text.rsplit(' ').next()) && is_no_less)
            || (is_total(text.split(' ').next()) && self.are_sums([a, b], 1, ROUNDED))
    }

    fn are_sums(&self, sides: [f64; 2], least_rows: usize, tolerance: f64) -> bool {
        let agrees = |sums: [f64; 2]| (0..2).all(|i| (sides[i] - sums[i]).abs() <= tolerance * sides[i]);
        [&self.whole, &self.section]
            .iter()
            .any(|sums| sums.rows >= least_rows && (agrees(sums.plain) || agrees(sums.by_quantity)))
    }
}

impl Sums {
    fn add(&mut self, sides: [f64; 2], quantity: f64) {
        self.rows += 1;
        self.quantity += quantity;
        self.plain = [0, 1].map(|i| self.plain[i] + sides[i]);
        self.by_quantity = [0, 1].map(|i| self.by_quantity[i] + sides[i] * quantity);
    }
}

fn is_label(text: &str) -> bool {
    let text = plain(text);
    let mut words = text.split(' ');
    words.next_back().is_some_and(|last| TOTAL.contains(&last)) && words.all(|word| PREFIXES.contains(&word))
}
