//! One run, from the arguments to the exit status.

use std::io::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use pc_rows::{Best, Format, Options, Renderer, Role, RowSolver, Summary, Task};

use crate::args::Request;
use crate::inputs::Inputs;
use crate::output::Output;
use crate::pairs::Pairs;
use crate::progress::Progress;
use crate::report::{Report, Status, say};
use crate::results::{Collector, work};
use crate::{assign, pipeline};

pub(crate) fn run(request: &Request, mut options: Options) -> Result<Status> {
    let (path, cannot_write) = (request.output.as_deref(), || request.cannot_write());
    path.map_or(Ok(()), check_no_layer).with_context(cannot_write)?;
    if !request.has_chosen_format {
        options.format = format_of(path).with_context(cannot_write)?;
    }
    let Options { task, format, count, .. } = options;
    let output = Output::open(path, request.inputs()).with_context(cannot_write)?;
    ensure!(!(format.is_binary() && output.is_screen()), "a GeoPackage is not for a terminal; give -o FILE");

    let (inputs, solver) = Inputs::open(request, options)?;
    let layer = path.and_then(|path| path.file_stem()?.to_str()).unwrap_or("results");
    let renderer = Renderer::new(&solver, inputs.shapes.as_ref(), &inputs.containers, layer)
        .map_err(request.unreadable(Role::Containers))?;
    let (report, summary) = solve_all(request, &solver, inputs, &renderer, &output)?;
    output.commit().with_context(cannot_write)?;

    let status = report.conclude(summary, format == Format::Text && path.is_none() && !count);
    if task == Task::Profile && summary.rows == 0 && matches!(status, Status::Success) {
        say("note", "--rotate allows no multiple of --step");
    }
    if let Some(path) = path.filter(|_| !count) {
        say(&path.display().to_string(), summary);
    }
    Ok(status)
}

/// `FILE#NAME` picks a layer of an input, but a file is written whole.
fn check_no_layer(path: &Path) -> Result<()> {
    let has_format = |path: &Path| Format::of_path(path).is_some() || Format::instead_of(path).is_some();
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let names_layer = name.match_indices('#').any(|(at, _)| has_format(Path::new(&name[..at])));
    ensure!(
        !names_layer || has_format(path),
        "#NAME is for inputs; a file is written whole, and a GeoPackage's layer is named after it"
    );
    Ok(())
}

fn format_of(path: Option<&Path>) -> Result<Format> {
    let Some((path, extension)) = path.and_then(|path| Some((path, path.extension()?))) else {
        return Ok(Format::Text);
    };
    if let Some(format) = Format::of_path(path) {
        return Ok(format);
    }
    if let Some(instead) = Format::instead_of(path) {
        bail!(".{} is a format that cannot be written; use {instead}", extension.display());
    }
    say("note", format_args!(".{} names no format, so text is written; see --format", extension.display()));
    Ok(Format::Text)
}

fn solve_all(
    request: &Request,
    solver: &RowSolver,
    inputs: Inputs,
    renderer: &Renderer,
    output: &Output,
) -> Result<(Report, Summary)> {
    let &Options { task, best, count, threads, .. } = solver.options();
    let threads = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
    let pool = threads.build().context("cannot start the threads; try fewer with --threads")?;

    let mut out = output.writer();
    let mut collector = Collector {
        renderer,
        writer: renderer.writer(&mut out),
        best: Best::default(),
        report: Report::default(),
        progress: Progress::new(output.is_screen(), !best && !count && task != Task::Assign),
        flushed: Instant::now(),
    };
    if task == Task::Assign {
        assign::run(request, solver, &inputs, &pool, &mut collector)?;
    } else {
        let take = |done| collector.take(done).with_context(|| request.cannot_write());
        pipeline::map_in_order(
            &pool,
            Pairs::new(request, solver, inputs)?,
            |job| work(solver, renderer, job),
            take,
        )?;
    }

    let Collector { writer, report, progress, .. } = collector;
    drop(progress);
    let summary = if count {
        drop(writer);
        writeln!(out, "{}", report.counted).and_then(|()| out.flush()).map(|()| Summary::default())
    } else {
        writer.finish()
    };
    Ok((report, summary.with_context(|| request.cannot_write())?))
}
