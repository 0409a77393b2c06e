//! The path from bytes to rows, through the public API.

mod coordinates;
mod damage;
mod options;
mod repairs;
mod units;
mod work;
mod writers;

use itertools::Itertools;
use pc_geom::Point;
use pc_io::{Input, ReadError, Remedy};
use pc_rows::{Obstacles, Options, Refusal, Renderer, Role, Row, RowSolver, Solved, Task};
use pc_testkit::triangle::{GEOMETRY, WKT, collection, feature};

/// A solver and its inputs, set up as every front end does it.
struct Run {
    solver: RowSolver,
    shapes: Input,
    containers: Input,
}

impl Run {
    /// `call` is as on the command line, as in `largest --margin=1`. An input is a literal, or the text of a file.
    fn new(call: &str, shapes: &str, containers: impl AsRef<[u8]>) -> Result<Self, Refusal> {
        let (task, words) =
            call.split(" --").collect_vec().split_first().map(|(a, b)| (*a, b.to_vec())).unwrap();
        let mut options = Options::new(if task == "fit" { Task::Fit } else { Task::Largest });
        let (avoided, pairs): (Vec<_>, Vec<_>) = words
            .iter()
            .map(|word| word.split_once('=').unwrap_or((word, "true")))
            .partition(|pair| pair.0 == "avoid");
        pairs.into_iter().try_for_each(|(name, text)| options.set(name, text))?;
        let open = |bytes: &[u8], role| {
            let own = options.reading(role);
            let literal = str::from_utf8(bytes).ok().filter(|word| !word.contains(['(', '\n']));
            let input = literal.and_then(|word| Input::from_word(word, &own));
            input
                .unwrap_or_else(|| Input::from_bytes("", bytes, &own))
                .map_err(|error| Refusal::Input(role, error))
        };
        let (shapes, containers) =
            (open(shapes.as_bytes(), Role::Shapes)?, open(containers.as_ref(), Role::Containers)?);
        let layer = |(_, text): (_, &str)| {
            Obstacles::of(open(text.as_bytes(), Role::Obstacles(0)).unwrap(), None).unwrap()
        };
        let layers = avoided.into_iter().map(layer).collect();
        let solver = RowSolver::for_inputs(options, Some(shapes.metadata()), containers.metadata(), layers)?;
        Ok(Self { solver, shapes, containers })
    }

    /// Each shape in each container.
    fn solved(&self) -> impl Iterator<Item = Solved> {
        let shapes = self.shapes.records().unwrap().map(|record| self.solver.shape(record.unwrap()));
        shapes.flat_map(move |shape| {
            let containers =
                self.containers.records().unwrap().map(|record| self.solver.container(record.unwrap()));
            containers.map(move |container| self.solver.solve(&shape, &container))
        })
    }

    fn rows(&self) -> Vec<Row> {
        self.solved().flat_map(|solved| solved.rows).collect()
    }

    fn written(&self) -> String {
        let (renderer, mut bytes) =
            (Renderer::new(&self.solver, Some(&self.shapes), &self.containers, "").unwrap(), Vec::new());
        let mut writer = renderer.writer(&mut bytes);
        self.solved().for_each(|solved| writer.write(renderer.render(solved)).unwrap());
        writer.finish().unwrap();
        String::from_utf8(bytes).unwrap()
    }
}

/// The answer for the first shape in the first container.
fn first(call: &str, shape: &str, containers: &str) -> Solved {
    Run::new(call, shape, containers).unwrap().solved().next().unwrap()
}

fn row(call: &str, shape: &str, containers: &str) -> Row {
    first(call, shape, containers).rows.remove(0)
}

/// What would settle the doubt for which a run is refused.
fn remedies(refusal: Refusal) -> &'static [Remedy] {
    match refusal {
        Refusal::Input(_, ReadError::Ambiguous(notice)) | Refusal::Disagreement(notice) => notice.remedies,
        other => panic!("{other}"),
    }
}

/// The rings of each record in `text`, as it is written there.
fn parts(text: &str) -> Vec<Vec<Vec<Vec<Point>>>> {
    let records =
        Input::from_bytes("", text.as_bytes(), &Default::default()).unwrap().into_records().unwrap();
    records.map(|record| record.unwrap().geometry.polygons().unwrap().to_parts()).collect()
}
