//! What each format must know before its first row. Only here are the inputs looked at for the sake of the output.

use itertools::Itertools;
use pc_crs::System;
use pc_io::write::geojson::Collection;
use pc_io::{Input, ReadError, Record};

use super::columns::Columns;
use super::cut::Layout;
use super::svg::MapFrame;
use crate::assign::stock::quantity;
use crate::options::{Format, Task};
use crate::solve::solver::RowSolver;

/// A format, with what it must know of the inputs.
#[derive(Debug)]
pub(super) enum Target {
    Text,
    Json {
        is_sequence: bool,
    },
    GeoJson {
        collection: Collection,
        is_sequence: bool,
    },
    Wkt,
    Csv(Columns),
    #[cfg(feature = "geopackage")]
    GeoPackage(Columns, pc_io::write::geopackage::Layer),
    Dxf(Layout),
    /// A panel for each row.
    Sheet {
        is_alone: bool,
    },
    Map(MapFrame),
}

impl Target {
    #[cfg_attr(
        not(feature = "geopackage"),
        expect(unused_variables, reason = "only a GeoPackage has a name")
    )]
    pub(super) fn new(
        solver: &RowSolver,
        shapes: Option<&Input>,
        containers: &Input,
        name: &str,
    ) -> Result<Self, ReadError> {
        let (schema, format, own) = (solver.schema(), solver.options().format, &solver.rules.containers);
        let (metadata, has_one_shape) =
            (containers.metadata(), shapes.is_none_or(|shapes| shapes.metadata().is_single));
        let is_laid_out = own.crs.is_some() || metadata.is_laid_out;
        let columns = || -> Result<Columns, ReadError> {
            let of_shapes = shapes.filter(|_| schema.task == Task::Assign).map(Input::columns).transpose()?;
            Ok(Columns::new(containers.columns()?, of_shapes.unwrap_or_default(), format == Format::Csv))
        };
        Ok(match format {
            Format::Text => Self::Text,
            Format::Json | Format::JsonLines => Self::Json { is_sequence: format == Format::JsonLines },
            Format::GeoJson | Format::GeoJsonLines => {
                let collection = Collection::new(own.crs.as_ref(), matches!(own.system, System::LonLat));
                Self::GeoJson { collection, is_sequence: format == Format::GeoJsonLines }
            }
            Format::Wkt => Self::Wkt,
            Format::Csv => Self::Csv(columns()?),
            #[cfg(feature = "geopackage")]
            Format::GeoPackage => {
                let (table, has_parts) = (columns()?, solver.options().writes_containers);
                let (name, columns, crs) = (name.into(), table.headings(schema), own.crs.clone());
                Self::GeoPackage(table, pc_io::write::geopackage::Layer { name, columns, crs, has_parts })
            }
            Format::Dxf => {
                let is_repeated = |record: Record| quantity(&record).is_ok_and(|count| count > 1);
                let is_used_once = match schema.task {
                    Task::Assign => {
                        !containers.records()?.process_results(|mut records| records.any(is_repeated))?
                    }
                    _ => !schema.is_list() && has_one_shape,
                };
                let is_in_place =
                    is_laid_out && is_used_once && !own.is_on_ground(|| metadata.boxes.first().copied());
                let crs = own.crs.clone().filter(|_| is_in_place);
                Self::Dxf(Layout { unit: own.unit, crs, is_in_place, has_labels: !has_one_shape })
            }
            Format::Svg => {
                let is_map = is_laid_out && !schema.is_list();
                let frame =
                    is_map.then(|| MapFrame::of(containers.records()?, &solver.rules)).transpose()?.flatten();
                frame.map_or(
                    Self::Sheet { is_alone: !schema.is_list() && has_one_shape && metadata.is_single },
                    Self::Map,
                )
            }
        })
    }
}
