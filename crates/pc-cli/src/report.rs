//! What a run says on standard error, and its exit status.

use std::fmt::Display;
use std::io::{self, Write};

use pc_rows::{Question, Remedy, Role, Row, Solved, Tally};
use pc_solver::Reason;

use crate::named::option_for;
use crate::pairs::Pair;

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

/// What the rows of one pair add to the report.
pub(crate) struct Findings {
    /// The code and the message of an error row.
    pub fault: Option<(&'static str, String)>,
    remedy: Option<Remedy>,
    counted: usize,
    fits: bool,
    is_incomplete: bool,
    /// Why a largest or a roomiest copy is not proved optimal.
    shortfall: Option<Reason>,
    distortion: f64,
}

impl Findings {
    pub(crate) fn of(pair: &Pair, solved: &Solved) -> Self {
        let first = solved.rows.first();
        // Without a copy, the answer rests on the plane of the whole container.
        let of_container =
            first.and_then(|row| row.distortion).unwrap_or_else(|| pair.container.figure().distortion());
        let of_shape = pair.shape.as_ref().map_or(0.0, |shape| shape.figure().distortion());
        let findings = Self::of_row(first, of_shape.max(of_container));
        Self { counted: solved.counted, is_incomplete: solved.is_incomplete, ..findings }
    }

    /// `distortion` is that of the planes on which the answer rests.
    pub(crate) fn of_row(row: Option<&Row>, distortion: f64) -> Self {
        let fault = row.and_then(|row| row.error.zip(row.message.clone()));
        Self {
            remedy: row.and_then(|row| row.remedy),
            counted: 0,
            fits: row.is_some_and(|row| row.fits == Some(true)),
            is_incomplete: false,
            shortfall: row
                .filter(|row| row.optimal == Some(false) || row.fits == Some(true))
                .and_then(|row| row.reason),
            distortion: if fault.is_some() { 0.0 } else { distortion },
            fault,
        }
    }
}

#[derive(Default)]
pub(crate) struct Report {
    /// Placements that were counted and not listed.
    pub counted: u64,
    /// Shapes for which `--best` passed over a smaller container because it was undecided.
    pub open_choices: u64,
    first_fault: Option<(&'static str, String)>,
    /// What would turn some error row into an answer.
    remedies: Vec<Remedy>,
    incomplete_lists: u64,
    /// How many largest copies are not proved optimal, for each reason.
    shortfalls: Vec<(Reason, u64)>,
    distorted: u64,
    worst_distortion: f64,
    shape_fits: bool,
    has_misfit: bool,
}

impl Report {
    pub(crate) fn note(&mut self, findings: Findings) {
        self.counted += findings.counted as u64;
        self.first_fault = self.first_fault.take().or(findings.fault);
        self.remedies.extend(findings.remedy.filter(|remedy| !self.remedies.contains(remedy)));
        self.incomplete_lists += u64::from(findings.is_incomplete);
        self.distorted += u64::from(findings.distortion > TOLERABLE_DISTORTION);
        self.worst_distortion = self.worst_distortion.max(findings.distortion);
        self.shape_fits |= findings.fits;
        if let Some(reason) = findings.shortfall {
            match self.shortfalls.iter_mut().find(|(other, _)| *other == reason) {
                Some((_, count)) => *count += 1,
                None => self.shortfalls.push((reason, 1)),
            }
        }
    }

    pub(crate) fn end_shape(&mut self, question: Question) {
        self.has_misfit |= question.is_decision() && !self.shape_fits;
        self.shape_fits = false;
    }

    /// Says what the user should know of the rows in `tally`. `are_shown` if they are on standard output as text.
    pub(crate) fn conclude(&self, tally: Tally, are_shown: bool) -> Status {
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
        if tally.undecided_pairs > 0 && !are_shown {
            let pairs = plural(tally.undecided_pairs, "undecided pair");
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
        if let Some((code, message)) = self.first_fault.as_ref().filter(|_| !are_shown) {
            let which = if tally.errors > 1 {
                format!("{} error rows, first", tally.errors)
            } else {
                "error row".into()
            };
            say("warning", format_args!("{which} ({code}): {message}"));
        }
        for option in self.remedies.iter().filter_map(|&remedy| option_for(remedy, Role::Containers)) {
            say("note", format_args!("an error row could be read with {option}"));
        }
        if self.first_fault.is_some() || tally.undecided > 0 || self.incomplete_lists > 0 {
            Status::Incomplete
        } else if self.has_misfit || tally.left_over > 0 {
            Status::NoFit
        } else {
            Status::Success
        }
    }
}

fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
