//! A GeoPackage of one layer (OGC 12-128, version 1.2).

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Write};

use itertools::Itertools;
use pc_crs::Crs;
use pc_geom::Bounds;
use pc_outline::{Part, wound};
use rusqlite::types::Value as Sql;
use rusqlite::{Connection, params, params_from_iter};
use tempfile::{NamedTempFile, TempPath};

use super::{Entry, wkb};
use crate::sql::identifier;
use crate::text::unused_name;
use crate::{Column, ColumnKind, Value};

/// SQLite takes 2,000, of which the key and the geometry are two.
const MOST_COLUMNS: usize = 1_998;

/// The number of a system that has no code, and the one that stands for no system.
const CUSTOM_SRS: i32 = 100_000;
const UNDEFINED_SRS: i32 = -1;

/// The file is not whole before its end in any case, so it needs no journal.
const SCHEMA: &str = "
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA locking_mode = EXCLUSIVE;
    PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200;
    BEGIN;
    CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
        geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);";

/// What is known of a layer before its features.
#[derive(Debug)]
pub struct Layer {
    /// The name of its table.
    pub name: String,
    /// Its attributes.
    pub columns: Vec<Column>,
    /// Its system.
    pub crs: Option<Crs>,
    /// Whether its geometries are multipolygons. Otherwise each is one polygon.
    pub has_parts: bool,
}

/// A feature that is ready for a [`Database`].
#[derive(Clone, Debug)]
pub struct Feature {
    /// The geometry comes first.
    values: Vec<Sql>,
    bounds: Bounds,
}

impl Feature {
    /// Roughly the bytes that it occupies.
    pub fn weight(&self) -> usize {
        let length = |value: &Sql| match value {
            Sql::Text(text) => text.len(),
            Sql::Blob(bytes) => bytes.len(),
            _ => 0,
        };
        size_of_val(&*self.values) + self.values.iter().map(length).sum::<usize>()
    }
}

impl Layer {
    fn srs_id(&self) -> i32 {
        let code = |crs: &Crs| crs.code().and_then(|code| code.try_into().ok()).unwrap_or(CUSTOM_SRS);
        self.crs.as_ref().map_or(UNDEFINED_SRS, code)
    }

    /// The feature with these `parts`, and an entry for each column.
    pub fn feature(&self, entries: Vec<Entry>, parts: Vec<Part>) -> Feature {
        let bounds = Bounds::of(parts.iter().flatten().flatten().copied());
        let geometry = if parts.is_empty() { Sql::Null } else { Sql::Blob(self.blob(parts, bounds)) };
        let values = entries.into_iter().zip(&self.columns).map(|(entry, column)| value(entry, column.kind));
        Feature { values: [geometry].into_iter().chain(values).collect(), bounds }
    }

    /// A header with the envelope, and WKB.
    fn blob(&self, parts: Vec<Part>, Bounds { min, max }: Bounds) -> Vec<u8> {
        let mut blob = [*b"GP\0\x03", self.srs_id().to_le_bytes()].concat();
        blob.extend([min.x, max.x, min.y, max.y].map(f64::to_le_bytes).as_flattened());
        let parts = parts.into_iter().map(wound).collect_vec();
        blob.extend(if self.has_parts { wkb::multipolygon(&parts) } else { wkb::polygon(&parts[0]) });
        blob
    }

    /// Makes the tables, and returns the statement that adds a row.
    fn create(&self, connection: &Connection) -> rusqlite::Result<String> {
        connection.execute_batch(SCHEMA)?;
        let wgs_84 = Crs::wgs_84();
        for (id, crs) in [(4326, &wgs_84)].into_iter().chain(self.crs.iter().map(|crs| (self.srs_id(), crs)))
        {
            let name = crs.code().map_or("custom".into(), |_| crs.name());
            let organization = name.split_once(':').map_or("NONE", |(authority, _)| authority);
            let definition =
                crs.to_wkt().unwrap_or(if crs.code().is_some() { "undefined".into() } else { crs.name() });
            let insert = "INSERT OR REPLACE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)";
            connection.execute(insert, params![name, id, organization, definition])?;
        }
        // SQL does not tell names apart by their case.
        let mut taken = HashSet::new();
        let mut claim = |name: &str| {
            let name = unused_name(name, |name| taken.contains(&name.to_lowercase()));
            taken.insert(name.to_lowercase());
            name
        };
        let columns =
            self.columns.iter().map(|column| (identifier(&claim(&column.name)), column.kind)).collect_vec();
        let (key, geometry) = (claim("fid"), claim("geom"));
        let kind = if self.has_parts { "MULTIPOLYGON" } else { "POLYGON" };
        // These prefixes are reserved.
        let is_reserved =
            ["gpkg", "sqlite_", "rtree_"].iter().any(|prefix| self.name.to_lowercase().starts_with(prefix));
        let name = if is_reserved { format!("_{}", self.name) } else { self.name.clone() };
        let (table, columns) = (
            identifier(&name),
            columns.iter().map(|(name, kind)| format!("{name} {}", kind.to_sql())).join(", "),
        );
        let key = format!("{key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL");
        connection.execute(&format!("CREATE TABLE {table} ({key}, {geometry} {kind}, {columns})"), [])?;
        let contents = "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES (?1, 'features', ?1, ?2)";
        connection.execute(contents, params![name, self.srs_id()])?;
        let registration = "INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)";
        connection.execute(registration, params![name, geometry, kind, self.srs_id()])?;
        Ok(format!("INSERT INTO {table} VALUES (NULL, ?{})", ", ?".repeat(self.columns.len())))
    }
}

fn value(entry: Entry, kind: ColumnKind) -> Sql {
    match entry {
        Entry::Null | Entry::Property(Value::Null) => Sql::Null,
        Entry::Bool(flag) => flag.into(),
        Entry::Integer(integer) => Sql::Integer(integer as i64),
        Entry::Real(real) => Sql::Real(real),
        Entry::Text(text) => Sql::Text(text.into()),
        Entry::Property(Value::Text(text) | Value::Json(text)) => {
            let typed = match kind {
                ColumnKind::Boolean => text.parse::<bool>().ok().map(Sql::from),
                ColumnKind::Integer => text.parse().ok().map(Sql::Integer),
                ColumnKind::Real => text.parse().ok().map(Sql::Real),
                ColumnKind::Blob => hex::decode(text).ok().map(Sql::Blob),
                ColumnKind::Text | ColumnKind::Date | ColumnKind::DateTime => None,
            };
            typed.unwrap_or_else(|| Sql::Text(text.clone()))
        }
    }
}

/// A database that is being filled in a temporary file, and is copied out at the end.
#[derive(Debug)]
pub struct Database {
    connection: Connection,
    insert: String,
    bounds: Bounds,
    file: File,
    /// Deletes the file, where the system does not let an open one lose its name.
    _name: TempPath,
}

impl Database {
    /// An empty database.
    ///
    /// # Errors
    /// If the layer has too many columns, or no temporary file can be made.
    pub fn new(layer: &Layer) -> io::Result<Self> {
        if layer.columns.len() > MOST_COLUMNS {
            return Err(io::Error::other(format!("a GeoPackage takes at most {MOST_COLUMNS} columns")));
        }
        let (file, mut name) = NamedTempFile::new()?.into_parts();
        let connection = Connection::open(&name).map_err(io::Error::other)?;
        let insert = layer.create(&connection).map_err(io::Error::other)?;
        // With no name, nothing is left of a run that is killed.
        let is_unlinked = std::fs::remove_file(&name).is_ok();
        name.disable_cleanup(is_unlinked);
        Ok(Self { connection, insert, bounds: Bounds::EMPTY, file, _name: name })
    }

    /// Adds a feature of its layer.
    ///
    /// # Errors
    /// If a write fails.
    pub fn add(&mut self, Feature { values, bounds }: &Feature) -> io::Result<()> {
        self.bounds = self.bounds.union(*bounds);
        let inserted = self
            .connection
            .prepare_cached(&self.insert)
            .and_then(|mut insert| insert.execute(params_from_iter(values)));
        inserted.map(drop).map_err(io::Error::other)
    }

    /// Writes the whole file.
    ///
    /// # Errors
    /// If a write fails.
    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        let Bounds { min, max } = self.bounds;
        let extent = [min.x, min.y, max.x, max.y].map(|value| value.is_finite().then_some(value));
        let update = "UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?";
        self.connection
            .execute(update, extent)
            .and_then(|_| self.connection.execute_batch("COMMIT"))
            .map_err(io::Error::other)?;
        io::copy(&mut self.file, out).map(drop)
    }
}
