//! Opens the inputs of a request, and makes the solver for them.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Result, bail};
use pc_io::{Input, Notice, ReadError, literal};
use pc_rows::{Obstacles, Options, Role, RowSolver};

use crate::args::{Request, SPELLING};
use crate::report::say;

pub(crate) struct Inputs {
    pub shapes: Option<Input>,
    pub containers: Input,
}

impl Inputs {
    pub(crate) fn open(request: &Request, options: Options) -> Result<(Self, RowSolver)> {
        let open = |role| open(request, role, &options);
        let shapes = request.shapes.as_ref().map(|_| open(Role::Shapes)).transpose()?;
        let containers = open(Role::Containers)?;
        let mut layers = Vec::new();
        for (number, layer) in request.avoided.iter().enumerate() {
            let role = Role::Obstacles(number);
            layers.push(Obstacles::of(open(role)?, layer.distance).map_err(request.unreadable(role))?);
        }
        let solver = RowSolver::for_inputs(
            options,
            shapes.as_ref().map(Input::metadata),
            containers.metadata(),
            layers,
        )
        .map_err(|refusal| request.refused(&refusal))?;
        solver.notices().iter().for_each(|(role, notice)| note(request, *role, notice));
        Ok((Self { shapes, containers }, solver))
    }
}

fn open(request: &Request, role: Role, options: &Options) -> Result<Input> {
    let argument = request.input(role);
    let input = match Input::open(argument, &options.reading(role)) {
        Err(ReadError::Io(error)) if error.kind() == ErrorKind::NotFound && !Path::new(argument).exists() => {
            bail!("cannot read {}: no such file, and not {} or WKT", request.name(role), literal::FORMS)
        }
        opened => opened.map_err(request.unreadable(role))?,
    };
    input.notices().iter().for_each(|notice| note(request, role, notice));
    Ok(input)
}

fn note(request: &Request, role: Role, notice: &Notice) {
    say(
        "note",
        SPELLING.advised(&format!("{}: {notice}", request.name(role)), "else give", notice.remedies, role),
    );
}
