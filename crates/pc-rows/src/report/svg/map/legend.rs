//! The colours of a map, and the legend that explains them.

use itertools::Itertools;
use pc_geom::Point;
use svg::Node;
use svg::node::element::{Group, Rectangle};

use super::{LINE, Map};
use crate::report::number::significant;
use crate::report::svg::{text, with_unit};
use crate::row::Row;

/// Fills for ever larger copies, from light to dark.
const RAMP: [&str; 5] = ["#f4fbd9", "#d6efb0", "#a8dc98", "#6fc08a", "#389a7c"];

/// What a container's colour says. A container that is in several rows shows the last of these that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Error,
    No,
    Undecided,
    Fits,
    /// A largest copy, whose size is between this [round number](round_number) and the next.
    Size(i32),
}

impl Outcome {
    pub(super) fn of(row: &Row) -> Self {
        match (row.error, row.fits, row.size()) {
            (Some(_), ..) => Self::Error,
            (_, Some(true), _) => Self::Fits,
            (_, Some(false), _) | (_, None, Some(0.0)) => Self::No,
            (_, None, Some(size)) => {
                let decade = 3 * size.log10().floor() as i32;
                Self::Size(
                    (decade..decade + 3).rfind(|&rank| round_number(rank) <= size).unwrap_or(decade - 1),
                )
            }
            (_, None, None) => Self::Undecided,
        }
    }

    pub(super) fn class(self) -> String {
        format!("{self:?}").to_lowercase().replace(['(', ')'], "")
    }
}

/// The series 1, 2, 5, 10, 20 and so on, in which 1 has the `rank` 0.
fn round_number(rank: i32) -> f64 {
    [1.0, 2.0, 5.0][rank.rem_euclid(3) as usize] * 10_f64.powi(rank.div_euclid(3))
}

impl Map {
    /// The lines of the legend that colour containers: the outcomes of each, its fill and its words.
    fn classes(&self) -> Vec<(Vec<Outcome>, &'static str, String)> {
        // The colours go to the largest sizes that are not rare, so that one field does not take them all.
        let top = self.common_top();
        let measure = if self.is_area { "area" } else { "scale" };
        let unit =
            self.frame.unit.filter(|_| self.is_area).map(|unit| format!(" {unit}²")).unwrap_or_default();
        let class = |outcome: Outcome| match outcome {
            Outcome::Error => ("#c0392b", "error".to_owned()),
            Outcome::No => ("#fbd9c4", if top.is_some() { "no room" } else { "does not fit" }.to_owned()),
            Outcome::Undecided => ("#f5c04a", "undecided".to_owned()),
            Outcome::Fits => (RAMP[2], "fits".to_owned()),
            Outcome::Size(rank) => {
                let top = top.unwrap_or(rank);
                let step = (rank - top + 4).clamp(0, 4);
                let [low, high] = [0, 1].map(|end| significant(round_number(top - 4 + step + end), 4));
                let range = match step {
                    0 => format!("under {high}{unit}"),
                    4 => format!("{low}{unit} or more"),
                    _ => format!("{low} to {high}{unit}"),
                };
                (RAMP[step as usize], format!("{measure} {range}"))
            }
        };
        let groups = self.counts.keys().rev().copied().chunk_by(|&outcome| class(outcome));
        groups.into_iter().map(|((fill, words), outcomes)| (outcomes.collect(), fill, words)).collect()
    }

    /// The rank of the greatest round number that a twentieth of the sizes reach.
    fn common_top(&self) -> Option<i32> {
        let sizes = || self.counts.range(Outcome::Size(i32::MIN)..).rev();
        let (total, mut so_far) = (sizes().map(|(_, count)| count).sum::<u64>(), 0);
        sizes().find_map(|(&outcome, count)| {
            so_far += count;
            if let (Outcome::Size(rank), true) = (outcome, 20 * so_far >= total) { Some(rank) } else { None }
        })
    }

    /// The legend with its corner at the pixel `corner`, and the style that colours the containers as it says.
    pub(super) fn legend(&self, corner: Point, has_bands: bool) -> (Group, String) {
        let (mut lines, mut style) = (Vec::new(), String::new());
        for (outcomes, fill, words) in self.classes() {
            let count: u64 = outcomes.iter().map(|outcome| self.counts[outcome]).sum();
            style += &format!(
                "{}{{fill:{fill}}}",
                outcomes.iter().map(|outcome| format!(".{}", outcome.class())).join(",")
            );
            lines.push((fill, format!("{words} ({count})")));
        }
        if self.counts.range(Outcome::Fits..).next().is_some() {
            lines.push(("#3f8fd6", "copy".into()));
        }
        if has_bands {
            let range =
                self.margins.iter().dedup().map(|&margin| with_unit(margin, self.frame.unit)).join(" to ");
            lines.push(("#e2e7bb", format!("margin {range}")));
        }
        if !self.distances.is_empty() {
            lines.extend([
                ("#776b8a", "obstacle".into()),
                ("#dcc8e5", format!("within {} of it", self.distances.join(" or "))),
            ]);
        }
        let mut legend = Group::new();
        for ((fill, words), line) in lines.into_iter().zip(0..) {
            let at = corner + Point::new(0.0, LINE * f64::from(line));
            let swatch = Rectangle::new().set("x", at.x).set("y", at.y).set("width", 18).set("height", 14);
            legend.append(swatch.set("fill", fill).set("stroke", "#52606d"));
            legend.append(text("start", at + Point::new(26.0, 12.0), &words));
        }
        (legend, style)
    }
}
