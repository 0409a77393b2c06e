//! Rows as Python values.

use pc_geom::Point;
use pc_io::write::wkb;
use pc_rows::{Field, FieldKind, FieldValue, Row, Schema, Solved};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyList, PyString, PyType};

/// In Python a row is known by its place in an array, or by its index in a frame.
const IDENTITY: [&str; 4] = ["shape", "container", "shape_index", "container_index"];

/// A field's name, its kind, and its values: a buffer of doubles if numbers can hold them, and else a list.
pub(crate) type Column<'py> = (&'static str, &'static str, Bound<'py, PyAny>);

/// What a row is drawn from. As a string it is an SVG, which is made only then, or when it is pickled.
#[pyclass(frozen)]
pub(crate) struct Picture(pub Solved);

#[pymethods]
impl Picture {
    fn __str__(&self) -> String {
        self.0.picture()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<PyString>(), (self.0.picture(),))
    }
}

pub(crate) struct Answer {
    row: Row,
    /// The copy with its holes, in WKB.
    polygon: Option<Vec<u8>>,
}

impl Answer {
    pub(crate) fn of(solved: &Solved) -> Self {
        Self { row: solved.rows[0].clone(), polygon: solved.trace(0).map(|rings| wkb::polygon(&rings)) }
    }

    pub(crate) fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let values = PyDict::new(py);
        fields(self.row.schema).try_for_each(|field| values.set_item(field.name, self.value(py, field)?))?;
        Ok(values)
    }

    /// `polygon` is WKB, and `contacts` is JSON.
    fn value<'py>(&self, py: Python<'py>, field: &Field) -> PyResult<Bound<'py, PyAny>> {
        let pairs = |ring: &Vec<Point>| ring.iter().map(|point| (point.x, point.y)).collect::<Vec<_>>();
        match field.of(&self.row) {
            None => Ok(py.None().into_bound(py)),
            Some(FieldValue::Bool(flag)) => flag.into_bound_py_any(py),
            Some(FieldValue::Index(index)) => index.into_bound_py_any(py),
            Some(FieldValue::Number(number)) => number.into_bound_py_any(py),
            Some(FieldValue::Text(text)) => text.into_bound_py_any(py),
            Some(FieldValue::Point([x, y])) => (x, y).into_bound_py_any(py),
            Some(FieldValue::Ring(_)) => self.polygon.as_deref().into_bound_py_any(py),
            Some(FieldValue::Rings(rings)) => {
                rings.iter().map(pairs).collect::<Vec<_>>().into_bound_py_any(py)
            }
            Some(other) => serde_json::to_string(&other).ok().into_bound_py_any(py),
        }
    }
}

pub(crate) fn columns<'py>(
    py: Python<'py>,
    schema: Schema,
    answers: &[Answer],
) -> PyResult<Vec<Column<'py>>> {
    let column = |field: &'static Field| {
        py.check_signals()?;
        let (kind, values) = match field.kind {
            FieldKind::Bool => ("bool", doubles(py, field, answers)),
            FieldKind::Index => ("index", doubles(py, field, answers)),
            FieldKind::Number => ("number", doubles(py, field, answers)),
            FieldKind::Point => ("point", doubles(py, field, answers)),
            FieldKind::Text => ("text", objects(py, field, answers)?),
            FieldKind::Geometry => ("geometry", objects(py, field, answers)?),
            FieldKind::Json => ("json", objects(py, field, answers)?),
        };
        Ok((field.name, kind, values))
    };
    fields(schema).map(column).collect()
}

/// Two for a point, and one for any other value. What is absent is NaN.
fn doubles<'py>(py: Python<'py>, field: &Field, answers: &[Answer]) -> Bound<'py, PyAny> {
    let width = if field.kind == FieldKind::Point { 2 } else { 1 };
    let mut bytes = Vec::with_capacity(answers.len() * width * size_of::<f64>());
    for answer in answers {
        let numbers = match field.of(&answer.row) {
            Some(FieldValue::Bool(flag)) => [f64::from(flag); 2],
            Some(FieldValue::Index(index)) => [index as f64; 2],
            Some(FieldValue::Number(number)) => [number; 2],
            Some(FieldValue::Point(xy)) => xy,
            _ => [f64::NAN; 2],
        };
        bytes.extend(numbers.map(f64::to_ne_bytes)[..width].as_flattened());
    }
    PyByteArray::new(py, &bytes).into_any()
}

fn objects<'py>(py: Python<'py>, field: &Field, answers: &[Answer]) -> PyResult<Bound<'py, PyAny>> {
    let values = PyList::empty(py);
    for answer in answers {
        py.check_signals()?;
        values.append(answer.value(py, field)?)?;
    }
    Ok(values.into_any())
}

fn fields(schema: Schema) -> impl Iterator<Item = &'static Field> {
    schema.fields().filter(|field| !IDENTITY.contains(&field.name))
}
