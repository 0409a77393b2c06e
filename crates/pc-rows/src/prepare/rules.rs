//! What is the same for all records of a run, and the fields in which a record says otherwise.

use std::sync::Arc;

use pc_io::text::quoted;
use pc_io::{Cell, DecimalMark, Decimals, Length, Record, RecordError, Remedy};
use pc_outline::Polygons;
use pc_solver::{RectangleLimits, Rotation, Solver};

use super::local::LocalPolygons;
use super::obstacles::index::ObstacleIndex;
use crate::options::Options;
use crate::resolve::Transform;

/// The options of a run once they are resolved. Preparing and solving depend on nothing else.
#[derive(Debug, Default)]
pub(crate) struct Rules {
    pub options: Options,
    pub solver: Solver,
    pub shapes: Transform,
    pub containers: Transform,
    pub layers: Vec<ObstacleIndex>,
    /// The margin of containers that have none of their own, in their unit.
    pub margin: Option<f64>,
    /// The limits on a rectangle, in the same unit.
    pub limits: RectangleLimits,
}

impl Rules {
    /// Whether any copy has a distance to keep.
    pub(crate) fn has_distances(&self) -> bool {
        self.margin > Some(0.0) || self.options.margin_field.is_some() || !self.layers.is_empty()
    }

    /// The `polygons` of a container in the plane in which they are solved, with room for the obstacles that matter.
    pub(super) fn in_plane(
        &self,
        polygons: Result<Arc<Polygons>, RecordError>,
        margin: f64,
    ) -> LocalPolygons {
        let reach = self.layers.iter().map(|layer| layer.distance(margin)).fold(0.0, f64::max);
        LocalPolygons::new(polygons, &self.containers, self.options.repair, reach)
    }

    /// The margin of `container`, unless that is left to the solver. A value in its field that names no unit is in that of
    /// the field's name, else in the one that the user gives, else in the container's.
    pub(super) fn margin_of(&self, container: &Record) -> Result<Option<f64>, RecordError> {
        let Some(field) = &self.options.margin_field else { return Ok(self.margin) };
        let complaint =
            |what: String| RecordError::malformed(format!("its margin {} is {what}", quoted(field)));
        let Some(cell) = container.cell(field) else {
            return self
                .margin
                .map(Some)
                .ok_or_else(|| complaint("empty, and there is no margin for such rows".into()));
        };
        let length = cell.length()?.filter(|length| (0.0..f64::INFINITY).contains(&length.value));
        let length =
            length.ok_or_else(|| complaint(format!("{}, not a length of 0 or more", quoted(cell.text))))?;
        match length.or(self.options.common.units) {
            Length { unit: Some(unit), .. } if self.containers.unit.is_none() => {
                let unit = unit.in_prose();
                Err(complaint(format!("in {unit}, and the container has no unit")).with_remedy(Remedy::Units))
            }
            length => Ok(Some(length.value_in(self.containers.unit).abs())),
        }
    }

    /// The turns for shapes that have none of their own, unless those are left to the solver.
    pub(super) fn common_rotation(&self) -> Option<Rotation> {
        let quarter_turns =
            || self.options.align.then(|| Rotation::angles([0.0, 90.0, 180.0, 270.0]).ok())?;
        self.options.rotate.clone().or_else(quarter_turns)
    }

    /// The turns that the shape's own field allows, unless it is blank.
    pub(super) fn rotation_of(&self, shape: &Record) -> Result<Option<Rotation>, RecordError> {
        let Some(field) = &self.options.rotate_field else { return Ok(None) };
        let context = |error: RecordError| error.with_context(format_args!("its rotation {}", quoted(field)));
        shape.cell(field).map(|cell| rotation_in(cell).map_err(context)).transpose()
    }
}

/// `error` with the words that say which record it is about, as in "container at line 7".
pub(crate) fn about(role: &str, record: &Record, error: RecordError) -> RecordError {
    match record.location {
        Some(location) => error.with_context(format_args!("{role} at {location}")),
        None => error.with_context(role),
    }
}

/// The turns in a cell. Where decimals have commas, `22,5` is one angle, and yet `0,180` is two.
fn rotation_in(cell: Cell) -> Result<Rotation, RecordError> {
    // JSON may have a list of angles.
    let text = cell.text.trim_matches(['[', ']']).replace(['°', 'º'], "");
    let read = |text: &str| {
        text.replace(';', ",").parse().map_err(|error| RecordError::malformed(format!("{error}")))
    };
    let (as_list, as_decimal) = (read(&text), read(&text.replace(',', ".")));
    let angles: Option<Vec<i32>> = text.split(',').map(|angle| angle.parse().ok()).collect();
    let is_usual_list =
        angles.is_some_and(|all| all.is_sorted_by(|a, b| a < b) && all.iter().all(|a| a % 15 == 0));
    let has_one_decimal = text.rsplit(',').next().is_some_and(|digits| digits.len() == 1);
    match cell.notation.decimals {
        Decimals::Known(DecimalMark::Point) | Decimals::Usual(DecimalMark::Point) => as_list,
        _ if is_usual_list || as_decimal.is_err() || !text.contains(',') => as_list,
        Decimals::Known(DecimalMark::Comma) => as_decimal,
        _ if has_one_decimal || text.contains(';') => as_decimal,
        _ => {
            let message = format!("{} could have a decimal mark or be a list", quoted(cell.text));
            Err(RecordError::malformed(message).with_remedy(Remedy::DecimalMark))
        }
    }
}
