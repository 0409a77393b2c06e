//! A file taken as far as a run takes it before it solves anything.

use std::sync::Arc;

use pc_io::Input;
use pc_rows::{Options, PreparedContainer, Role, RowSolver};

/// The containers in `bytes`, with this value of the option `coordinates`; `None` if the file is refused. Each record is
/// prepared as a shape too.
pub(crate) fn prepared(name: &str, bytes: &[u8], coordinates: &str) -> Option<Vec<Arc<PreparedContainer>>> {
    let mut options = Options::default();
    for option in ["coordinates", "shape-coordinates"] {
        options.set(option, coordinates).expect("it is a value of that option");
    }
    let input = Input::from_bytes(name, bytes, &options.reading(Role::Containers)).ok()?;
    let solver = RowSolver::for_inputs(options, Some(input.metadata()), input.metadata(), Vec::new()).ok()?;
    let records = input.into_records().ok()?.map(Result::ok);
    records
        .map(|record| record.inspect(|own| _ = solver.shape(own.clone())).map(|own| solver.container(own)))
        .collect()
}
