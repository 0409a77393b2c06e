//! An answer in words, for text and for the captions of pictures.

use pc_solver::Reason;

use super::number::significant;
use crate::options::Task;
use crate::row::Row;
use crate::solve::solved::Scene;

/// Enough to work with, and few enough to hide the last bits of a certified scale.
pub(super) const DIGITS: usize = 9;

/// The answer in a few words.
pub(super) fn headline(row: &Row, digits: usize) -> String {
    match (row.error, row.schema.task, row.fits) {
        (Some(code), ..) => format!("error ({code})"),
        (None, _, Some(true)) => "fits".to_owned(),
        (None, _, Some(false)) => "does not fit".to_owned(),
        _ if row.schema.is_decision => "undecided".to_owned(),
        (None, Task::Rectangle, _) => {
            let unit = row.unit.map(|unit| format!(" {unit}²")).unwrap_or_default();
            format!("area {}{unit}", significant(row.area.unwrap_or(0.0), digits))
        }
        (None, ..) => format!("scale {}", significant(row.scale.unwrap_or(0.0), digits)),
    }
}

/// Whatever is unusual about the answer.
pub(super) fn remarks(Scene { row, backdrop, .. }: Scene) -> Vec<String> {
    let said = |holds: bool, words: &str| holds.then(|| words.to_owned());
    let is_unproved = row.optimal == Some(false);
    let is_empty = row.scale == Some(0.0) && !is_unproved;
    let bound = row.upper_bound.filter(|_| is_unproved);
    let is_within_tolerance = row.optimal == Some(true) && !row.is_proved_optimal();
    // Two digits must not understate the gap.
    let gap = row.size().zip(row.upper_bound).filter(|&(_, bound)| is_within_tolerance && bound > 0.0).map(
        |(scale, bound)| {
            let gap = 1.0 - scale / bound;
            let step = 10_f64.powf(gap.max(1e-17).log10().floor() - 1.0);
            (gap / step).ceil() * step
        },
    );
    let hindrance = match (row.schema.has_obstacles, backdrop.margin > 0.0 || row.container.is_none()) {
        (false, _) => "the margin",
        (true, false) => "the obstacles",
        (true, true) => "the margin and obstacles",
    };
    let verb = if row.schema.has_obstacles { "leave" } else { "leaves" };
    let remarks = [
        said(row.repaired == Some(true), "repaired"),
        said(row.mirrored == Some(true), "mirrored"),
        said(row.tight == Some(true), "tight"),
        said(row.degenerate == Some(true), "slides"),
        (is_empty && row.schema.case.is_none()).then(|| format!("{hindrance} {verb} no room")),
        row.schema.case.map(|case| {
            format!("{} with {} contacts", if is_empty { "no copy" } else { "best" }, case.contacts())
        }),
        said(row.area == Some(0.0) && !is_unproved, "there is room for no such rectangle"),
        row.fits_without_margin
            .map(|would| format!("{} without {hindrance}", if would { "it would" } else { "nor would it" })),
        said(backdrop.is_crowded_out, "every container that it fits is taken"),
        said(is_unproved, "not proved optimal"),
        gap.map(|gap| format!("within {}% of the optimum", significant(100.0 * gap, 2))),
        bound.map(|bound| format!("at most {}", significant(bound, DIGITS))),
        said(row.reason == Some(Reason::WorkLimit), "stopped at the work limit"),
        said(row.reason == Some(Reason::Rounding), "limited by rounding"),
        said(
            row.reason == Some(Reason::Tie) && backdrop.touching_scale.is_none(),
            "it touches with nothing to spare",
        ),
        backdrop
            .touching_scale
            .map(|scale| format!("at scale {} it touches with nothing to spare", significant(scale, 7))),
        said(row.hulled == Some(true), "solved as the shape's hull"),
    ];
    remarks.into_iter().flatten().collect()
}
