//! A progress bar on standard error, if that is a terminal and the batch is long.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

/// A batch that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
const STEPS: f64 = 10_000.0;

/// How far through each input a pair is, from 0 to 1. That is unknown in a pipe.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub shapes: Option<f64>,
    pub containers: Option<f64>,
}

pub(crate) struct Progress {
    started: Instant,
    /// When to draw next; never, if there is to be no bar.
    due: Option<Instant>,
    bar: Option<ProgressBar>,
    is_output_on_screen: bool,
    pairs: u64,
    /// The stretch of the input of shapes that the current shape takes up.
    shape_span: (f64, f64),
}

impl Progress {
    /// `rows_scroll` if a row for each pair goes to the screen, which shows progress by itself.
    pub(crate) fn new(is_output_on_screen: bool, rows_scroll: bool) -> Self {
        let is_wanted = io::stderr().is_terminal() && !(is_output_on_screen && rows_scroll);
        let due = is_wanted.then(|| Instant::now() + PATIENCE);
        Self {
            started: Instant::now(),
            due,
            bar: None,
            is_output_on_screen,
            pairs: 0,
            shape_span: (0.0, 0.0),
        }
    }

    pub(crate) fn advance(&mut self, position: Position) {
        let Some(due) = self.due else { return };
        self.pairs += 1;
        if let Some(end) = position.shapes.filter(|&end| end != self.shape_span.1) {
            self.shape_span = (self.shape_span.1, end);
        }
        if Instant::now() < due {
            return;
        }
        self.due = Some(Instant::now() + TICK);
        let (start, end) = self.shape_span;
        let share = position.shapes.and(position.containers).map(|share| start + (end - start) * share);
        let bar = self.bar.get_or_insert_with(|| new_bar(share.is_some()));

        match share.filter(|&share| share > 0.0) {
            Some(share) => {
                let left = self.started.elapsed().as_secs_f64() * (1.0 - share) / share;
                let left = HumanDuration(Duration::from_secs(left.ceil() as u64));
                bar.set_message(format!("{} done, {left:#} left", self.pairs));
                bar.set_position((STEPS * share) as u64);
            }
            None => {
                bar.set_message(format!("{} done", self.pairs));
                bar.tick();
            }
        }
    }

    pub(crate) fn shares_screen(&self) -> bool {
        self.is_output_on_screen
    }

    /// Takes the bar off the screen while something else is written there.
    pub(crate) fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

fn new_bar(has_length: bool) -> ProgressBar {
    let template = if has_length { "{bar:30} {percent:>3}%  {msg}" } else { "{spinner} {msg}" };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(STEPS as u64).with_style(style).with_finish(ProgressFinish::AndClear)
}
