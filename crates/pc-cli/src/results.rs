//! Where the answers end up: rendered on the thread that found them, then written in input order.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use pc_rows::{Best, Rendered, Renderer, RowSolver, Solved, Writer};

use crate::pairs::Job;
use crate::pipeline::Weigh;
use crate::progress::{Position, Progress};
use crate::report::Report;

/// Rows wait in a buffer no longer than this, if others follow them.
const FLUSH_INTERVAL: Duration = Duration::from_millis(100);

/// What a pair has given. It is absent at the end of a shape.
pub(crate) type Done = Option<(Payload, Report, Position)>;

pub(crate) enum Payload {
    Rendered(Rendered),
    /// A row for `--best`, which renders only the winner.
    Candidate(Box<Solved>),
}

impl Weigh for Done {
    fn weight(&self) -> usize {
        match self {
            Some((Payload::Rendered(rendered), ..)) => rendered.weight(),
            Some((Payload::Candidate(solved), ..)) => solved.weight(),
            None => 0,
        }
    }
}

/// Gives the rows of `solve` the time that it took.
pub(crate) fn timed(solve: impl FnOnce() -> Solved) -> Solved {
    let start = Instant::now();
    let mut solved = solve();
    solved.set_seconds(start.elapsed().as_secs_f64());
    solved
}

/// The half of the work that can be done in any order.
pub(crate) fn work(solver: &RowSolver, renderer: &Renderer, job: Job) -> Done {
    let Job::Pair(shape, container) = job else { return None };
    let solved = timed(|| solver.solve(shape.as_deref().map(|shape| &**shape), &container));
    let position = Position {
        shapes: shape.map_or(Some(1.0), |shape| shape.record().progress),
        containers: container.record().progress,
    };
    let report = Report::of(&solved);
    let payload = match solver.options() {
        options if options.count => Payload::Rendered(Rendered::default()),
        options if options.best && Best::takes(&solved) => Payload::Candidate(Box::new(solved)),
        _ => Payload::Rendered(renderer.render(solved)),
    };
    Some((payload, report, position))
}

/// The half that must be done in order.
pub(crate) struct Collector<'a, W> {
    pub renderer: &'a Renderer,
    pub writer: Writer<'a, W>,
    pub best: Best,
    pub report: Report,
    pub progress: Progress,
    pub flushed: Instant,
}

impl<W: Write> Collector<'_, W> {
    pub(crate) fn take(&mut self, done: Done) -> io::Result<()> {
        if let Some((payload, report, position)) = done {
            self.report.add(report);
            self.progress.advance(position);
            match payload {
                Payload::Rendered(rendered) => self.write(rendered)?,
                Payload::Candidate(solved) => self.best.consider(*solved),
            }
        } else {
            let best = std::mem::take(&mut self.best);
            self.report.end_shape(best.has_smaller_undecided());
            best.finish().map_or(Ok(()), |winner| self.write(self.renderer.render(winner)))?;
        }
        if self.flushed.elapsed() > FLUSH_INTERVAL {
            self.flushed = Instant::now();
            self.writer.flush()?;
        }
        Ok(())
    }

    pub(crate) fn write(&mut self, rendered: Rendered) -> io::Result<()> {
        if self.progress.shares_screen() {
            return self.progress.aside(|| self.writer.write(rendered).and_then(|()| self.writer.flush()));
        }
        self.writer.write(rendered)
    }
}
