//! GeoPackage: one table of features, streamed from SQLite.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;

use itertools::Itertools;
use pc_crs::Crs;
use rusqlite::hooks::{AuthAction, AuthContext, Authorization};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags, OptionalExtension, Row};
use tempfile::TempDir;

use super::bytes::Bytes;
use super::{layer, wkb};
use crate::column::{Column, ColumnKind};
use crate::limits;
use crate::source::{Pass, Source};
use crate::sql::identifier;
use crate::text::quoted;
use crate::{Property, ReadError, ReadOptions, Record, RecordError, Value};

/// Records cross from the thread that runs the query in batches of about this weight.
const BATCH_WEIGHT: usize = 128 << 10;

pub(super) fn open(
    bytes: &Bytes,
    wanted: Option<&str>,
    options: &ReadOptions,
) -> Result<Box<dyn Source>, ReadError> {
    let database = Database::of(bytes)?;
    let connection = database.connect()?;
    if !connection.table_exists(None, "gpkg_geometry_columns")? {
        return Err(ReadError::Unreadable(
            "it is an SQLite database, but not a GeoPackage of features".into(),
        ));
    }
    let query =
        "SELECT table_name, column_name, upper(geometry_type_name), srs_id FROM gpkg_geometry_columns";
    let layers: Vec<(String, String, String, i64)> =
        connection.prepare(query)?.query_map([], |row| row.try_into())?.try_collect()?;
    let names = layers.iter().map(|(name, ..)| name.as_str()).collect_vec();
    let has_areas =
        |index: usize| ["POLYGON", "SURFACE", "GEOM"].iter().any(|word| layers[index].2.contains(word));
    let chosen = layer::choose("layer", wanted, &names, |index| has_areas(index) || options.takes_lines)?;
    let (table, geometry, _, srs_id) = &layers[chosen];

    let all: Vec<(String, String, i64)> = (connection
        .prepare("SELECT name, type, pk FROM pragma_table_info(?)")?)
    .query_map([table], |row| row.try_into())?
    .try_collect()?;
    if !all.iter().any(|(name, ..)| name.eq_ignore_ascii_case(geometry)) {
        return Err(ReadError::Unreadable(format!(
            "its layer {} is listed, but has no table",
            quoted(table)
        )));
    }
    let key = all.iter().find(|&&(.., place_in_key)| place_in_key == 1).map(|(name, ..)| name.as_str());
    // A key called `fid` only numbers the features, and would collide with that of a GeoPackage made from ours.
    let is_numbering = |name: &str| {
        let is_fid = |name: &str| name.eq_ignore_ascii_case("fid");
        Some(name) == key && is_fid(name) && !options.id.as_deref().is_some_and(is_fid)
    };
    // Our own results give their unit in a column.
    let keeps_properties = options.needs_properties() || all.iter().any(|(name, ..)| name == "pc_unit");
    let columns = (all.iter())
        .filter(|(name, ..)| keeps_properties && !name.eq_ignore_ascii_case(geometry) && !is_numbering(name))
        .map(|(name, declared, _)| Column { name: name.clone(), kind: ColumnKind::of_sql(declared) })
        .collect_vec();
    let selected = [identifier(geometry), key.map_or("NULL".into(), identifier)].into_iter();
    let selected = selected.chain(columns.iter().map(|column| identifier(&column.name))).join(", ");
    let layer = FeatureTable {
        query: format!("SELECT {selected} FROM {}", identifier(table)),
        count: connection
            .query_row(&format!("SELECT count(*) FROM {}", identifier(table)), [], |row| row.get(0))?,
        crs: crs(&connection, *srs_id)?,
        columns,
        database,
    };
    Ok(Box::new(Arc::new(layer)))
}

fn crs(connection: &Connection, srs_id: i64) -> Result<Option<Crs>, ReadError> {
    // 0 and -1 stand for "undefined", as does GDAL's 99999.
    if srs_id <= 0 {
        return Ok(None);
    }
    let declared = |row: &Row| {
        let text =
            |name| row.get::<_, String>(name).ok().filter(|text| !text.eq_ignore_ascii_case("undefined"));
        let authority = text("organization")
            .map(|name| name.to_uppercase())
            .filter(|name| name == "EPSG" || name == "ESRI");
        let wkt =
            text("definition").or(text("definition_12_063")).filter(|wkt| !wkt.contains("Undefined SRS"));
        let code = row.get::<_, i64>("organization_coordsys_id")?;
        Ok(match (authority, wkt) {
            (Some(authority), Some(wkt)) => Some(Crs::named(&format!("{authority}:{code}")).with_wkt(&wkt)),
            (Some(authority), None) => Some(Crs::named(&format!("{authority}:{code}"))),
            (None, wkt) => wkt.as_deref().map(Crs::named),
        })
    };
    let found =
        connection.query_row("SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?", [srs_id], declared);
    Ok(found.optional()?.unwrap_or_else(|| Crs::from_srid(srs_id)))
}

/// A file that SQLite can open without writing anything beside the input.
struct Database {
    path: PathBuf,
    /// The folder of a private copy, which is made of a stream, and of a file whose last changes are in a journal.
    copy: Option<TempDir>,
}

impl Database {
    fn of(bytes: &Bytes) -> io::Result<Self> {
        let beside = |path: &Path, suffix| PathBuf::from_iter([[path.as_os_str(), suffix].join("".as_ref())]);
        let mut journals = Vec::new();
        if let Bytes::File { path, .. } = bytes {
            let path = path.canonicalize()?;
            journals
                .extend(["-wal", "-journal"].map(|suffix| (suffix.as_ref(), beside(&path, suffix.as_ref()))));
            journals.retain(|(_, journal)| journal.metadata().is_ok_and(|metadata| metadata.len() > 0));
            if journals.is_empty() {
                return Ok(Self { path, copy: None });
            }
        }
        let folder = TempDir::new()?;
        let path = folder.path().join("copy.gpkg");
        io::copy(&mut bytes.open()?, &mut File::create(&path)?)?;
        for (suffix, journal) in journals {
            fs::copy(journal, beside(&path, suffix))?;
        }
        Ok(Self { path, copy: Some(folder) })
    }

    fn connect(&self) -> rusqlite::Result<Connection> {
        let mut connection = if self.copy.is_some() {
            Connection::open(&self.path)?
        } else {
            // Merely read-only, it would leave the files of a write-ahead log behind.
            let escaped: String =
                self.path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02x}")).collect();
            let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
            Connection::open_with_flags(format!("file:{escaped}?immutable=1"), flags)?
        };
        connection.pragma_update(None, "trusted_schema", false)?;
        connection.set_limit(rusqlite::limits::Limit::SQLITE_LIMIT_LENGTH, limits::RECORD as i32)?;
        // The library panics at a name that is not UTF-8, and all names come from this text.
        let mut schema =
            connection.prepare("SELECT name || tbl_name || ifnull(sql, '') FROM sqlite_schema")?;
        schema.query_map([], |row| row.get::<_, Option<String>>(0))?.try_for_each(|text| text.map(drop))?;
        drop(schema);
        // A layer may be a view, and a recursive one need never end.
        connection.authorizer(Some(|context: AuthContext| match context.action {
            AuthAction::Recursive => Authorization::Deny,
            _ => Authorization::Allow,
        }))?;
        Ok(connection)
    }
}

struct FeatureTable {
    database: Database,
    /// It selects the geometry, the key and the columns.
    query: String,
    columns: Vec<Column>,
    count: i64,
    crs: Option<Crs>,
}

impl FeatureTable {
    /// Passes batches of records to `send`, until that returns false.
    fn read(&self, send: impl Fn(Vec<Result<Record, ReadError>>) -> bool) -> rusqlite::Result<()> {
        let connection = self.database.connect()?;
        let mut statement = connection.prepare(&self.query)?;
        let (mut rows, mut batch, mut weight, mut count) = (statement.query([])?, Vec::new(), 0, 0.0);
        while let Some(row) = rows.next()? {
            count += 1.0;
            let record = Record { progress: Some(count / self.count as f64), ..self.record(row)? };
            weight += record.weight();
            batch.push(Ok(record));
            if weight > BATCH_WEIGHT {
                weight = 0;
                if !send(std::mem::take(&mut batch)) {
                    break;
                }
            }
        }
        send(batch);
        Ok(())
    }

    fn record(&self, row: &Row) -> rusqlite::Result<Record> {
        let record = match row.get_ref(0)? {
            ValueRef::Null => Record::new(None, RecordError::not_a_polygon("the feature has no geometry")),
            cell => match cell.as_blob().ok().and_then(wkb_in) {
                Some(bytes) => wkb::read(bytes),
                None => Record::new(None, RecordError::malformed("its geometry is not in GeoPackage's form")),
            },
        };
        let property = |(column, index): (&Column, usize)| {
            Ok::<_, rusqlite::Error>(Property {
                name: column.name.clone(),
                value: value(row.get_ref(index)?, column.kind),
            })
        };
        let properties = self.columns.iter().zip(2..).map(property).try_collect()?;
        Ok(Record {
            feature_id: value(row.get_ref(1)?, ColumnKind::Integer),
            properties,
            crs: self.crs.clone(),
            ..record
        })
    }
}

impl Source for Arc<FeatureTable> {
    /// SQLite's cursor borrows its connection, so the two live on a thread of their own.
    fn pass(&self) -> Result<Pass, ReadError> {
        let (layer, (sender, receiver)) = (self.clone(), mpsc::sync_channel(1));
        let thread = std::thread::Builder::new().spawn(move || {
            if let Err(error) = layer.read(|batch| sender.send(batch).is_ok()) {
                _ = sender.send(vec![Err(error.into())]);
            }
        })?;
        Ok(Box::new(Cursor { records: Some(receiver.into_iter().flatten()), thread: Some(thread) }))
    }

    fn columns(&self) -> Option<Vec<Column>> {
        Some(self.columns.clone())
    }
}

/// The records that a thread sends.
struct Cursor<Records> {
    records: Option<Records>,
    thread: Option<JoinHandle<()>>,
}

impl<Records: Iterator> Iterator for Cursor<Records> {
    type Item = Records::Item;

    fn next(&mut self) -> Option<Self::Item> {
        self.records.as_mut()?.next()
    }
}

/// Hangs up and waits, since the thread may be the last to hold a private copy, which must be deleted.
impl<Records> Drop for Cursor<Records> {
    fn drop(&mut self) {
        self.records = None;
        _ = self.thread.take().map(JoinHandle::join);
    }
}

/// What follows the header and the envelope of a GeoPackage geometry.
fn wkb_in(blob: &[u8]) -> Option<&[u8]> {
    let [b'G', b'P', _version, flags, ..] = *blob else { return None };
    blob.get(8 + [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?..)
}

fn value(cell: ValueRef, kind: ColumnKind) -> Value {
    match cell {
        ValueRef::Integer(flag @ 0..=1) if kind == ColumnKind::Boolean => {
            Value::Json((flag == 1).to_string())
        }
        ValueRef::Integer(integer) => Value::Json(integer.to_string()),
        ValueRef::Real(real) if real.is_finite() => Value::Json(format!("{real:?}")),
        ValueRef::Real(real) => Value::Text(real.to_string()),
        ValueRef::Text(text) => Value::Text(String::from_utf8_lossy(text).into()),
        ValueRef::Blob(bytes) => Value::Text(hex::encode(bytes)),
        ValueRef::Null => Value::Null,
    }
}

impl From<rusqlite::Error> for ReadError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            None if matches!(error, rusqlite::Error::Utf8Error(..)) => {
                Self::Unreadable("it is damaged: the name of a table or a column is not valid text".into())
            }
            Some(rusqlite::ErrorCode::DatabaseCorrupt) => {
                Self::Unreadable(format!("it is cut short or damaged: {error}"))
            }
            _ => Self::Unreadable(format!("it is not a sound GeoPackage: {error}")),
        }
    }
}
