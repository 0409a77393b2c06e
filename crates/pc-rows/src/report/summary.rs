//! How many rows of each kind were written.

use std::fmt;
use std::ops::AddAssign;

use itertools::Itertools;

use crate::options::Task;
use crate::solve::solved::Scene;

/// How many rows of each kind were written. It displays as a closing summary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// All rows.
    pub rows: u64,
    /// Largest copies that are proved optimal.
    pub optimal: u64,
    /// Largest copies that are within a tolerance other than the default.
    pub within_tolerance: u64,
    /// Largest copies that are neither.
    pub unproved: u64,
    /// Shapes that fit.
    pub fitting: u64,
    /// Shapes that do not.
    pub not_fitting: u64,
    /// Shapes that would fit without the margin.
    pub stopped_by_margin: u64,
    /// Shapes that would fit without the margin and the obstacles, where there are obstacles.
    pub stopped_by_obstacles: u64,
    /// Pieces that were assigned a container.
    pub placed: u64,
    /// Pieces that were not.
    pub left_over: u64,
    /// Pairs that an assignment did not use, because they are undecided.
    pub undecided_pairs: u64,
    /// Shapes that may or may not fit.
    pub undecided: u64,
    /// Error rows.
    pub errors: u64,
}

impl Summary {
    /// Counts one more row.
    pub(super) fn note(&mut self, Scene { row, backdrop, .. }: Scene) {
        self.rows += 1;
        let stopped = if row.schema.has_obstacles {
            &mut self.stopped_by_obstacles
        } else {
            &mut self.stopped_by_margin
        };
        *stopped += u64::from(row.fits_without_margin == Some(true));
        self.undecided_pairs += backdrop.undecided_pairs as u64;
        match (row.schema.task, row.fits) {
            _ if row.error.is_some() => self.errors += 1,
            (Task::Assign, Some(true)) => self.placed += 1,
            (Task::Assign, _) => self.left_over += 1,
            _ if row.schema.case.is_some() && row.optimal.is_none() => {}
            (Task::Profile | Task::FourContacts, _) => {}
            (_, Some(true)) => self.fitting += 1,
            (_, Some(false)) => self.not_fitting += 1,
            _ if row.schema.is_decision => self.undecided += 1,
            _ if row.is_proved_optimal() => self.optimal += 1,
            _ if row.optimal == Some(true) => self.within_tolerance += 1,
            _ => self.unproved += 1,
        }
    }
}

impl AddAssign for Summary {
    fn add_assign(&mut self, other: Self) {
        self.rows += other.rows;
        self.optimal += other.optimal;
        self.within_tolerance += other.within_tolerance;
        self.unproved += other.unproved;
        self.fitting += other.fitting;
        self.not_fitting += other.not_fitting;
        self.stopped_by_margin += other.stopped_by_margin;
        self.stopped_by_obstacles += other.stopped_by_obstacles;
        self.placed += other.placed;
        self.left_over += other.left_over;
        self.undecided_pairs += other.undecided_pairs;
        self.undecided += other.undecided;
        self.errors += other.errors;
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted = |count, one, many| format!("{count} {}", if count == 1 { one } else { many });
        let causes = match (self.stopped_by_margin, self.stopped_by_obstacles) {
            (0, 0) => String::new(),
            (count, 0) => format!(" ({count} only because of the margin)"),
            (_, count) => format!(" ({count} only because of the margin or obstacles)"),
        };
        let kinds = [
            (self.optimal, format!("{} optimal", self.optimal)),
            (self.within_tolerance, format!("{} within the tolerance", self.within_tolerance)),
            (self.unproved, format!("{} not proved optimal", self.unproved)),
            (self.fitting, counted(self.fitting, "fits", "fit")),
            (self.not_fitting, counted(self.not_fitting, "does not fit", "do not fit") + &causes),
            (self.placed, format!("{} placed", self.placed)),
            (self.left_over, format!("{} left over{causes}", self.left_over)),
            (
                self.undecided_pairs,
                counted(self.undecided_pairs, "undecided pair", "undecided pairs") + " not used",
            ),
            (self.undecided, format!("{} undecided", self.undecided)),
            (self.errors, counted(self.errors, "error", "errors")),
        ];
        let details = kinds.iter().filter(|(count, _)| *count > 0).map(|(_, words)| words).join(", ");
        let colon = if details.is_empty() { "" } else { ": " };
        write!(f, "{}{colon}{details}", counted(self.rows, "row", "rows"))
    }
}
