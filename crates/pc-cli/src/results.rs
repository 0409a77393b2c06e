//! Where the answers end up: rendered on the thread that found them, then written in input order.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use pc_geom::Shape;
use pc_io::{Answer, Question, Rendered, Renderer, Writer};

use crate::best::Best;
use crate::pairs::{Job, Pair};
use crate::party::{Container, Party};
use crate::pipeline::Weigh;
use crate::progress::{Position, Progress};
use crate::report::{Findings, Report};
use crate::solve::{Asker, Task};

/// Rows wait in a buffer no longer than this, if others follow them.
const FLUSH_INTERVAL: Duration = Duration::from_millis(100);

#[expect(clippy::large_enum_variant, reason = "the large variant is the common one")]
pub(crate) enum Done {
    Pair { rows: Rows, findings: Findings, position: Position },
    End(Arc<Party<Shape>>),
}

pub(crate) enum Rows {
    Rendered(Rendered),
    /// For `--best`, which renders only the winner.
    Candidate(Arc<Party<Container>>, Box<Answer>),
    Withheld,
}

impl Weigh for Done {
    fn weight(&self) -> usize {
        // A validated and prepared polygon takes many times the room of its record.
        const GROWTH: usize = 14;
        match self {
            Self::Pair { rows: Rows::Rendered(rendered), .. } => rendered.weight(),
            Self::Pair { rows: Rows::Candidate(container, _), .. } => GROWTH * container.record().weight(),
            Self::Pair { rows: Rows::Withheld, .. } => 0,
            Self::End(shape) => GROWTH * shape.record().weight(),
        }
    }
}

/// The half of the work that can be done in any order.
pub(crate) struct Worker<'a> {
    pub asker: Asker,
    pub renderer: &'a Renderer,
    pub best: bool,
}

impl Worker<'_> {
    pub(crate) fn work(&self, job: Job) -> Done {
        match job {
            Job::Pair(pair) => self.solve(pair),
            Job::End(shape) => Done::End(shape),
        }
    }

    fn solve(&self, pair: Pair) -> Done {
        let mut solved = self.asker.solve(&pair);
        let (findings, position) = (Findings::of(&pair, &solved), Position::of(&pair));
        // With `--best` a bad shape gets one row at its end, rather than the same one for every container.
        let rows = if self.asker.task == Task::CountFourContacts || (self.best && pair.shape.valid().is_err())
        {
            Rows::Withheld
        } else if self.best && findings.fault.is_none() {
            Rows::Candidate(pair.container, Box::new(solved.answers.remove(0)))
        } else {
            Rows::Rendered(self.renderer.render(
                pair.shape.figure(),
                Some(pair.container.figure()),
                &solved.answers,
            ))
        };
        Done::Pair { rows, findings, position }
    }
}

/// The half that must be done in order.
pub(crate) struct Collector<'a, W> {
    pub renderer: &'a Renderer,
    pub writer: Writer<'a, W>,
    pub question: Question,
    /// Absent without `--best`.
    pub best: Option<Best>,
    pub report: Report,
    pub progress: Progress,
    pub flushed: Instant,
}

impl<W: Write> Collector<'_, W> {
    pub(crate) fn take(&mut self, done: Done) -> io::Result<()> {
        match done {
            Done::Pair { rows, findings, position } => {
                self.report.note(findings);
                self.progress.advance(position);
                match (rows, &mut self.best) {
                    (Rows::Rendered(rendered), _) => self.write(&rendered)?,
                    (Rows::Candidate(container, answer), Some(best)) => best.consider(container, *answer),
                    _ => {}
                }
            }
            Done::End(shape) => {
                self.report.end_shape(self.question);
                if let Some(best) = self.best.as_mut().map(std::mem::take) {
                    self.write_best(&shape, best)?;
                }
            }
        }
        if self.flushed.elapsed() > FLUSH_INTERVAL {
            self.flushed = Instant::now();
            self.writer.flush()?;
        }
        Ok(())
    }

    fn write_best(&mut self, shape: &Party<Shape>, best: Best) -> io::Result<()> {
        self.report.doubtful_choices += u64::from(best.is_in_doubt());
        let (container, answer) = match (shape.valid(), best.into_winner()) {
            (Err(fault), _) => (None, fault.into()),
            (Ok(_), Ok((container, answer))) => (Some(container), answer),
            (Ok(valid), Err(mut nowhere)) if self.question == Question::Fit => {
                nowhere.shape_area = Some(valid.area);
                (None, *nowhere)
            }
            // Every container was an error, and has its row.
            (Ok(_), Err(_)) => return Ok(()),
        };
        self.write(&self.renderer.render(shape.figure(), container.as_deref().map(Party::figure), &[answer]))
    }

    fn write(&mut self, rendered: &Rendered) -> io::Result<()> {
        if self.progress.shares_screen() {
            return self.progress.aside(|| self.writer.write(rendered).and_then(|()| self.writer.flush()));
        }
        self.writer.write(rendered)
    }
}
