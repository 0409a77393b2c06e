//! An array of geometries with its CRS, which is to a call what a file is to the command.

use pc_crs::Crs;
use pc_geom::ConvexPolygon;
use pc_io::text::quoted;
use pc_io::{
    CoordinateHint, Metadata, Property, ReadError, ReadOptions, Record, RecordError, Value, literal,
};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

/// About how many vertices a circle is flattened to.
const CURVE_VERTICES: usize = 250;

/// The fields are those of the package's `Input`, in order.
#[derive(FromPyObject)]
pub(crate) struct Input(Vec<Option<Item>>, Option<Declaration>, Option<Declaration>, Option<Column>);

#[derive(FromPyObject)]
enum Item {
    Wkb(PyBackedBytes),
    /// WKT or a literal.
    Text(PyBackedStr),
}

impl Item {
    fn is_literal(&self) -> bool {
        matches!(self, Self::Text(text) if !text.contains('('))
    }

    /// About how many vertices it has.
    fn vertices(&self) -> usize {
        match self {
            Self::Wkb(bytes) => bytes.len() / size_of::<[f64; 2]>(),
            Self::Text(wkt) if !self.is_literal() => CURVE_VERTICES.max(wkt.matches(',').count()),
            Self::Text(word) => match word.split(':').collect::<Vec<_>>()[..] {
                [_rectangle] => 4,
                [_, count, ..] if !word.to_lowercase().contains("circle") => count.parse().unwrap_or(0),
                _ => CURVE_VERTICES,
            },
        }
    }

    fn record(&self) -> Record {
        let text = match self {
            Self::Wkb(bytes) => return pc_io::read_wkb(bytes),
            Self::Text(text) => &**text,
        };
        let unknown =
            || Err(RecordError::malformed(format!("{} is not {} or WKT", quoted(text), literal::FORMS)));
        let record = pc_io::read_wkt(text).map(Ok).or_else(|| literal::parse(text)).unwrap_or_else(unknown);
        record.unwrap_or_else(|error| Record::new(None, error))
    }
}

/// The name of a CRS, and its WKT.
type Declaration = (String, Option<String>);

fn declared(declaration: Option<&Declaration>) -> Option<Crs> {
    declaration.map(|(name, wkt)| wkt.iter().fold(Crs::named(name), |crs, wkt| crs.with_wkt(wkt)))
}

/// The name of a property, and its value for each item.
type Column = (String, Vec<Option<String>>);

impl Input {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The system that the caller says that it is in.
    pub(crate) fn chosen_crs(&self) -> Option<Crs> {
        declared(self.2.as_ref())
    }

    /// The name of its one property.
    pub(crate) fn field(&self) -> Option<&str> {
        self.3.as_ref().map(|(name, _)| name.as_str())
    }

    /// About how many vertices it has.
    pub(crate) fn vertices(&self) -> usize {
        self.0.iter().flatten().map(Item::vertices).fold(0, usize::saturating_add)
    }

    /// Whether it is one convex polygon that declares no system.
    pub(crate) fn is_plain_and_convex(&self) -> bool {
        let Self(items, None, None, _) = self else { return false };
        let [Some(item)] = &items[..] else { return false };
        item.is_literal()
            || item.record().geometry.polygons().is_ok_and(|polygons| {
                polygons.rings().count() == 1 && ConvexPolygon::new(polygons.points()).is_ok()
            })
    }

    pub(crate) fn record(&self, index: usize) -> Record {
        let missing = || Record::new(None, RecordError::not_a_polygon("the geometry is missing"));
        let property = |(name, values): &Column| Property {
            name: name.clone(),
            value: values[index].clone().map_or(Value::Null, Value::Text),
        };
        let record = self.0[index].as_ref().map_or_else(missing, Item::record);
        Record { index, properties: self.3.iter().map(property).collect(), ..record }
    }

    /// What it says of itself, and its records if they are few.
    pub(crate) fn survey(&self, options: &ReadOptions) -> Result<(Metadata, Vec<Record>), ReadError> {
        let Self(items, own_crs, ..) = self;
        let are_sizes = items.iter().any(Option::is_some) && items.iter().flatten().all(Item::is_literal);
        let hint = if are_sizes { CoordinateHint::Sizes } else { CoordinateHint::None };
        // Missing geometries say nothing, however many of them come first.
        let records =
            (0..items.len()).filter(|&index| items[index].is_some()).map(|index| Ok(self.record(index)));
        let (metadata, held) = Metadata::survey(records, hint, || Ok(declared(own_crs.as_ref())), options)?;
        Ok((metadata, held.filter(|held| held.len() == items.len()).unwrap_or_default()))
    }
}
