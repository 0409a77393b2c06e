//! What a run says on standard error, and its exit status.

use std::fmt::Display;
use std::io::{self, Write};

use pc_io::Remedy;
use pc_rows::{Role, Solved, Summary};
use pc_solver::Reason;

use crate::args::SPELLING;

/// The relative error in a length above which a local plane draws a warning.
const TOLERABLE_DISTORTION: f64 = 0.001;

#[derive(Clone, Copy)]
pub(crate) enum Status {
    Success = 0,
    NoFit = 1,
    Failure = 2,
    Incomplete = 3,
}

/// Writes a line to standard error. If that is closed there is nowhere left to complain.
pub(crate) fn say(kind: &str, message: impl Display) {
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Reports what ended a run early. A reader that has seen enough and closes the pipe is no failure.
pub(crate) fn failure(error: &anyhow::Error) -> Status {
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return Status::Success;
    }
    say("error", format_args!("{error:#}"));
    Status::Failure
}

/// What some pairs have shown, whether or not their rows are written.
#[derive(Default)]
pub(crate) struct Report {
    /// Placements that were counted and not listed.
    pub counted: u64,
    /// Shapes for which `--best` passed over a smaller container because it was undecided.
    open_choices: u64,
    /// The code and the message of the first error row.
    first_error: Option<(&'static str, String)>,
    /// What would turn some error row into an answer.
    remedies: Vec<Remedy>,
    incomplete_lists: u64,
    /// How many largest or roomiest copies are not proved optimal, for each reason.
    shortfalls: Vec<(Reason, u64)>,
    distorted: u64,
    worst_distortion: f64,
    /// Whether the current shape fits some container, and whether an earlier one fitted none.
    shape_fits: bool,
    has_misfit: bool,
}

impl Report {
    pub(crate) fn of(solved: &Solved) -> Self {
        let row = solved.rows.first();
        let first_error = row.and_then(|row| row.error.zip(row.message.clone()));
        let distortion = if first_error.is_some() { 0.0 } else { solved.distortion() };
        let shortfall =
            row.filter(|row| row.optimal == Some(false) || row.fits == Some(true)).and_then(|row| row.reason);
        Self {
            counted: solved.counted as u64,
            first_error,
            remedies: solved.remedy.into_iter().collect(),
            incomplete_lists: solved.is_incomplete.into(),
            shortfalls: shortfall.into_iter().zip([1]).collect(),
            distorted: (distortion > TOLERABLE_DISTORTION).into(),
            worst_distortion: distortion,
            // Only a question with a yes or a no can have a misfit.
            shape_fits: row.is_none_or(|row| row.fits == Some(true) || !row.schema.is_decision),
            ..Self::default()
        }
    }

    /// Takes the report of the next pair.
    pub(crate) fn add(&mut self, next: Self) {
        self.counted += next.counted;
        self.first_error = self.first_error.take().or(next.first_error);
        self.remedies.extend(next.remedies.first().filter(|remedy| !self.remedies.contains(remedy)));
        self.incomplete_lists += next.incomplete_lists;
        self.distorted += next.distorted;
        self.worst_distortion = self.worst_distortion.max(next.worst_distortion);
        self.shape_fits |= next.shape_fits;
        for (reason, count) in next.shortfalls {
            match self.shortfalls.iter_mut().find(|(other, _)| *other == reason) {
                Some((_, so_far)) => *so_far += count,
                None => self.shortfalls.push((reason, count)),
            }
        }
    }

    pub(crate) fn end_shape(&mut self, is_choice_open: bool) {
        self.has_misfit |= !std::mem::take(&mut self.shape_fits);
        self.open_choices += u64::from(is_choice_open);
    }

    /// Says what the user should know of the rows in `summary`. `are_shown` if they are on standard output as text.
    pub(crate) fn conclude(&self, summary: Summary, are_shown: bool) -> Status {
        for &(reason, count) in &self.shortfalls {
            let advice = match reason {
                Reason::WorkLimit => "raise --work-limit or --tolerance",
                Reason::Hull => "cell-search places a shape as its hull, and auto does not",
                Reason::Tie => "a larger copy touches on all sides, with nothing to spare",
                _ => "the coordinates cannot resolve more",
            };
            let (answers, reason) = (plural(count, "answer"), reason.name());
            say("note", format_args!("{answers} not proved optimal ({reason}): {advice}"));
        }
        if self.open_choices > 0 {
            let shapes = plural(self.open_choices, "shape");
            say(
                "note",
                format_args!("for {shapes} a smaller container is undecided; without --best it has a row"),
            );
        }
        if summary.undecided_pairs > 0 && !are_shown {
            let pairs = plural(summary.undecided_pairs, "undecided pair");
            say("note", format_args!("{pairs} not used; `fit` gives the reason for each"));
        }
        if self.distorted > 0 {
            let (answers, percent) = (plural(self.distorted, "answer"), 100.0 * self.worst_distortion);
            say(
                "warning",
                format_args!("the local plane distorts lengths by up to {percent:.2}% in {answers}"),
            );
        }
        if self.incomplete_lists > 0 {
            let lists = plural(self.incomplete_lists, "list");
            say("warning", format_args!("the work limit left {lists} incomplete; raise --work-limit"));
        }
        if let Some((code, message)) = self.first_error.as_ref().filter(|_| !are_shown) {
            let which = if summary.errors > 1 {
                format!("{} error rows, first", summary.errors)
            } else {
                "error row".into()
            };
            say("warning", format_args!("{which} ({code}): {message}"));
        }
        for option in self.remedies.iter().filter_map(|&remedy| SPELLING.remedy(remedy, Role::Containers)) {
            say("note", format_args!("an error row could be read with {option}"));
        }
        if self.first_error.is_some() || summary.undecided > 0 || self.incomplete_lists > 0 {
            Status::Incomplete
        } else if self.has_misfit || summary.left_over > 0 {
            Status::NoFit
        } else {
            Status::Success
        }
    }
}

fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
