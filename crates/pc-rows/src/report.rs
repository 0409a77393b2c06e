//! Results in every format. Rows are rendered on any thread, and then joined in order by one [`Writer`].

mod columns;
mod cut;
mod feature;
mod number;
mod summary;
mod svg;
mod target;
mod text;
mod words;
mod writer;

use std::io;

use pc_io::write::{Entry, csv, wkt};
use pc_io::{Input, ReadError};
pub use summary::Summary;
use svg::{MapItem, Panel, Plot};
use target::Target;
use text::TextLayout;
pub use writer::Writer;

use crate::options::Task;
use crate::row::Schema;
use crate::solve::solved::{Scene, Solved};
use crate::solve::solver::RowSolver;

/// Turns rows into the bytes of the format that the options name. It can be shared between threads.
///
/// ```
/// use pc_io::Input;
/// use pc_rows::{Options, Renderer, Role, RowSolver, Task};
///
/// let mut options = Options::new(Task::Fit);
/// options.set("format", "wkt")?;
/// let shapes = Input::open("5x3", &options.reading(Role::Shapes))?;
/// let containers = Input::open("5x3", &options.reading(Role::Containers))?;
/// let solver = RowSolver::for_inputs(options, Some(shapes.metadata()), containers.metadata(), Vec::new())?;
/// let renderer = Renderer::new(&solver, Some(&shapes), &containers, "results")?;
///
/// let shape = solver.shape(shapes.records()?.next().unwrap()?);
/// let container = solver.container(containers.records()?.next().unwrap()?);
/// let mut bytes = Vec::new();
/// let mut writer = renderer.writer(&mut bytes);
/// writer.write(renderer.render(solver.solve(&shape, &container)))?;
/// assert_eq!(writer.finish()?.to_string(), "1 row: 1 fits");
/// assert_eq!(bytes, b"POLYGON ((0 0, 5 0, 5 3, 0 3, 0 0))\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Renderer {
    schema: Schema,
    /// Whether the geometry of a feature is its container, and not the copy.
    writes_containers: bool,
    text: TextLayout,
    target: Target,
}

/// Rows that are ready for a [`Writer`].
#[derive(Debug, Default)]
pub struct Rendered {
    pieces: Vec<Piece>,
    summary: Summary,
    /// A long profile, whose other rows are made as they are written.
    rest: Option<Box<Solved>>,
}

/// A row, rendered as far as it can be without knowing the others.
#[derive(Debug)]
enum Piece {
    Text(Vec<u8>),
    #[cfg(feature = "geopackage")]
    Feature(pc_io::write::geopackage::Feature),
    Cut(cut::Cut),
    Panel(Panel),
    MapItem(Box<MapItem>),
}

impl Renderer {
    /// A renderer for the rows of these inputs; a rectangle has no shapes. A GeoPackage's layer gets the `name`.
    ///
    /// A table must know all its columns before its first row, and a map its origin. For those it looks ahead in the inputs.
    ///
    /// # Errors
    /// If that fails.
    pub fn new(
        solver: &RowSolver,
        shapes: Option<&Input>,
        containers: &Input,
        name: &str,
    ) -> Result<Self, ReadError> {
        let (schema, unit) = (solver.schema(), solver.rules.containers.unit);
        let text = TextLayout::new(schema, unit, shapes.map(Input::metadata), containers.metadata());
        let target = Target::new(solver, shapes, containers, name)?;
        Ok(Self { schema, writes_containers: solver.options().writes_containers, text, target })
    }

    /// Renders the rows of one pair.
    pub fn render(&self, solved: Solved) -> Rendered {
        let mut summary = Summary::default();
        let is_error = solved.rows.first().is_some_and(|row| row.error.is_some());
        if matches!(self.target, Target::Sheet { .. }) && self.schema.task == Task::Profile && !is_error {
            let mut plot = Plot::default();
            let mut note = |own: &Solved| {
                own.scenes().for_each(|scene| summary.note(scene));
                own.rows.iter().for_each(|row| plot.add(row));
            };
            note(&solved);
            solved.rest().for_each(|own| note(&own));
            let title = solved.rows.first().map(|row| self.text.title(row)).unwrap_or_default();
            return Rendered { pieces: vec![Piece::Panel(plot.into_panel(&title))], summary, rest: None };
        }
        let piece = |(index, scene)| self.piece(scene, index).expect("writing to a vector cannot fail");
        let pieces = solved.scenes().inspect(|&scene| summary.note(scene)).enumerate().map(piece).collect();
        Rendered { pieces, summary, rest: solved.has_rest().then(|| Box::new(solved)) }
    }

    /// `index` is the row's among those of its pair.
    fn piece(&self, scene: Scene, index: usize) -> io::Result<Piece> {
        let (row, parts) = (scene.row, || feature::geometry(scene, self.writes_containers));
        let key = || format!("{}-{}-{index}", row.shape_index.unwrap_or(0), row.container_index.unwrap_or(0));
        let text = |write: &dyn Fn(&mut Vec<u8>) -> io::Result<()>| {
            let mut bytes = Vec::with_capacity(1024);
            write(&mut bytes).map(|()| Piece::Text(bytes))
        };
        Ok(match &self.target {
            Target::Text => Piece::Text(self.text.of(scene).into()),
            Target::Json { .. } => text(&|out| Ok(serde_json::to_writer(out, row)?))?,
            Target::GeoJson { collection, is_sequence } => {
                let id = scene.record().map(|record| &record.feature_id);
                text(&|out| {
                    collection.write_feature(out, id, feature::Properties(scene), parts(), *is_sequence)
                })?
            }
            Target::Wkt => Piece::Text(wkt::text(&parts()).into()),
            Target::Csv(columns) => text(&|out| {
                let geometry = Some(parts()).filter(|parts| !parts.is_empty()).map(|parts| wkt::text(&parts));
                let geometry = geometry.map_or(Entry::Null, |text| Entry::Text(text.into()));
                csv::write_line(out, columns.entries(scene)?.into_iter().chain([geometry]))
            })?,
            #[cfg(feature = "geopackage")]
            Target::GeoPackage(columns, layer) => {
                Piece::Feature(layer.feature(columns.entries(scene)?, parts()))
            }
            Target::Dxf(layout) => Piece::Cut(cut::Cut::new(scene, layout)),
            Target::Sheet { is_alone } => {
                Piece::Panel(Panel::of_row(scene, &self.text.title(row), &key(), *is_alone))
            }
            Target::Map(frame) => {
                Piece::MapItem(Box::new(MapItem::new(frame, scene, &self.text.title(row), &key())))
            }
        })
    }
}

impl Rendered {
    /// Roughly the bytes that it occupies.
    pub fn weight(&self) -> usize {
        let weight = |piece: &Piece| match piece {
            Piece::Text(bytes) => bytes.capacity(),
            #[cfg(feature = "geopackage")]
            Piece::Feature(feature) => feature.weight(),
            Piece::Cut(cut) => cut.weight(),
            Piece::Panel(panel) => panel.content.len(),
            Piece::MapItem(item) => item.weight(),
        };
        let rest = self.rest.as_ref().map_or(0, |solved| solved.weight());
        size_of_val(&*self.pieces) + self.pieces.iter().map(weight).sum::<usize>() + rest
    }
}

impl Solved {
    /// Its first row as a small SVG, such as a notebook shows.
    pub fn picture(&self) -> String {
        self.scenes().next().map(svg::picture).unwrap_or_default()
    }
}
