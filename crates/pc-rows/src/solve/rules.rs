//! Where a copy may go: the distances and turns that hold for all rows, and the fields that set them for one.

use std::sync::Arc;

use pc_solver::Rotation;

use crate::model::fault::Fault;
use crate::model::notation::{Cell, Decimals};
use crate::model::notice::Remedy;
use crate::model::number::DecimalMark;
use crate::model::record::Record;
use crate::model::units::{Length, Unit};
use crate::obstacles::layer::Layer;
use crate::text::quoted;

#[derive(Clone, Debug, Default)]
pub(super) struct Rules {
    pub margin: Option<f64>,
    /// With the unit of those of its values that name none, if that is not the container's.
    pub margin_field: Option<(String, Option<Unit>)>,
    pub layers: Vec<Arc<Layer>>,
    pub rotation: Option<Rotation>,
    pub rotation_field: Option<String>,
    pub is_aligned: bool,
}

impl Rules {
    /// Whether any copy has a distance to keep.
    pub(super) fn has_distances(&self) -> bool {
        self.margin > Some(0.0) || self.margin_field.is_some() || !self.layers.is_empty()
    }

    pub(super) fn margin_of(&self, container: &Record) -> Result<f64, Fault> {
        let Some((field, bare_unit)) = &self.margin_field else { return Ok(self.margin.unwrap_or(0.0)) };
        let complaint = |what: String| Fault::malformed(format!("its margin {} is {what}", quoted(field)));
        let Some(cell) = container.cell(field) else {
            return self
                .margin
                .ok_or_else(|| complaint("empty, and there is no margin for such rows".into()));
        };
        let length = cell.length()?.filter(|length| (0.0..f64::INFINITY).contains(&length.value));
        let length =
            length.ok_or_else(|| complaint(format!("{}, not a length of 0 or more", quoted(cell.text))))?;
        match length.or(*bare_unit) {
            Length { unit: Some(unit), .. } if container.unit.is_none() => {
                let unit = unit.in_prose();
                Err(complaint(format!("in {unit}, and the container has no unit")).with_remedy(Remedy::Units))
            }
            length => Ok(length.value_in(container.unit).abs()),
        }
    }

    /// The greatest distance at which an obstacle matters to a container with this margin.
    pub(super) fn reach(&self, margin: f64) -> f64 {
        self.layers.iter().map(|layer| layer.distance(margin)).fold(0.0, f64::max)
    }

    /// The turns for shapes that have none of their own, unless those are left to the solver.
    pub(super) fn common_rotation(&self) -> Option<Rotation> {
        let quarter_turns = || self.is_aligned.then(|| Rotation::angles([0.0, 90.0, 180.0, 270.0]).ok())?;
        self.rotation.clone().or_else(quarter_turns)
    }

    /// The turns that the shape's own field allows, unless it is blank.
    pub(super) fn rotation_of(&self, shape: &Record) -> Result<Option<Rotation>, Fault> {
        let Some(field) = &self.rotation_field else { return Ok(None) };
        let context = |fault: Fault| fault.with_context(format_args!("its rotation {}", quoted(field)));
        shape.cell(field).map(|cell| rotation_in(cell).map_err(context)).transpose()
    }
}

/// The turns in a cell. Where decimals have commas, `22,5` is one angle, and yet `0,180` is two.
fn rotation_in(cell: Cell) -> Result<Rotation, Fault> {
    // JSON may have a list of angles.
    let text = cell.text.trim_matches(['[', ']']).replace(['°', 'º'], "");
    let read =
        |text: &str| text.replace(';', ",").parse().map_err(|error| Fault::malformed(format!("{error}")));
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
            Err(Fault::malformed(message).with_remedy(Remedy::DecimalMark))
        }
    }
}
