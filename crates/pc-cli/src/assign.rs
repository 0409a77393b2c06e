//! A run of `assign`, which must see every fit before it writes a row.

use std::io::Write;

use anyhow::{Context, Result};
use pc_io::Input;
use pc_rows::{Assignment, MAX_PIECES, Record, Role, RowSolver, Trial};
use rayon::ThreadPool;

use crate::args::Request;
use crate::inputs::Inputs;
use crate::pipeline::{Weigh, map_in_order};
use crate::progress::Position;
use crate::report::Report;
use crate::results::{Collector, timed};

/// All are kept, so it would save nothing to hold one back.
impl Weigh for (Trial, Position) {
    fn weight(&self) -> usize {
        0
    }
}

pub(crate) fn run(
    request: &Request,
    solver: &RowSolver,
    inputs: &Inputs,
    pool: &ThreadPool,
    collector: &mut Collector<impl Write + Send>,
) -> Result<()> {
    // Past the limit, one more record is enough for a refusal.
    let records = |input: &Input, role| -> Result<Vec<Record>> {
        input
            .records()
            .and_then(|records| records.take(MAX_PIECES + 1).collect())
            .map_err(request.unreadable(role))
    };
    let shapes = inputs.shapes.as_ref().map_or(Ok(Vec::new()), |shapes| records(shapes, Role::Shapes))?;
    let assignment = Assignment::new(solver, shapes, records(&inputs.containers, Role::Containers)?)
        .map_err(|refusal| request.refused(&refusal))?;

    let (count, mut trials) = (assignment.shape_count(), Vec::new());
    let after = |shape| Position { shapes: Some((shape + 1) as f64 / count as f64), containers: Some(1.0) };
    let work = |shape| (assignment.try_shape(shape), after(shape));
    map_in_order(pool, (0..count).map(Ok), work, |(trial, position)| {
        trials.push(trial);
        collector.progress.advance(position);
        Ok(())
    })?;

    for allotment in assignment.allot(&trials) {
        let solved = timed(|| assignment.row(allotment, &trials));
        collector.report.add(Report::of(&solved));
        collector.write(collector.renderer.render(solved)).with_context(|| request.cannot_write())?;
    }
    Ok(())
}
