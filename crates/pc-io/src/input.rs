//! A file, a stream or a word, and passes over its records.

use std::collections::HashMap;
use std::fmt;
use std::io::{self, Read};
use std::path::Path;

use pc_crs::Crs;

use crate::read::{self, Bytes};
use crate::source::{Pass, Source};
use crate::{Column, ColumnKind, Metadata, Notice, ReadError, ReadOptions, Record, limits, literal};

/// The records of a file, a stream or a word, in whatever format it is.
///
/// Opening reads the first records; [`Self::records`] then streams all of them, as often as needed.
/// Memory does not grow with their number.
pub struct Input {
    content: Content,
    metadata: Metadata,
    notices: Vec<Notice>,
    id: Option<String>,
    declared_columns: Option<Vec<Column>>,
}

enum Content {
    Held(Vec<Record>),
    Streamed(Box<dyn Source>),
}

impl Input {
    /// Reads WKT or a [literal](literal::FORMS); `None` if `word` looks like neither.
    ///
    /// # Errors
    /// If it is empty, or is ambiguous. A bad record is no error here.
    pub fn from_word(word: &str, options: &ReadOptions) -> Option<Result<Self, ReadError>> {
        let source = match read::inline(word) {
            Some(source) => source,
            None => match literal::parse(word)? {
                Ok(record) => Box::new(record),
                Err(error) => return Some(Err(ReadError::Unreadable(error.to_string()))),
            },
        };
        Some(Self::new(source, || Ok(None), options))
    }

    /// Reads a stream, whose format is told by its content. What a later pass may need of it is [kept](crate::spool).
    ///
    /// # Errors
    /// If it cannot be read, is empty, or is ambiguous. A bad record is no error here.
    pub fn from_reader(reader: impl Read + Send + 'static, options: &ReadOptions) -> Result<Self, ReadError> {
        Self::new(read::open(Bytes::pipe(Box::new(reader)), None, None, options)?, || Ok(None), options)
    }

    /// Reads `bytes` as if they were a file called `name`, of which only the extension and a `#LAYER` matter.
    ///
    /// # Errors
    /// As for [`Self::from_reader`].
    pub fn from_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let (name, layer) = name.split_once('#').map_or((name, None), |(name, layer)| (name, Some(layer)));
        let source = read::open(Bytes::Held(bytes.into()), Some(Path::new(name)), layer, options)?;
        Self::new(source, || Ok(None), options)
    }

    /// `beside` gives the system that another file declares for this one.
    pub(crate) fn new(
        source: Box<dyn Source>,
        beside: impl FnOnce() -> io::Result<Option<Crs>>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        // To find a system at the end of a file takes a whole pass, which is spared if the user has named one.
        let declared = || match options.crs {
            Some(_) => Ok(None),
            None => Ok(source.crs()?.map_or_else(beside, |crs| Ok(Some(crs)))?),
        };
        let (metadata, held) = Metadata::survey(source.pass()?, source.hint(), declared, options)?;
        // A layer of obstacles may well have been clipped to nothing.
        if held.as_ref().is_some_and(Vec::is_empty) && !options.takes_lines {
            return Err(ReadError::Empty);
        }
        let (notices, declared_columns) = (source.notices(), source.columns());
        let content = held.map_or(Content::Streamed(source), Content::Held);
        Ok(Self { content, metadata, notices, id: options.id.clone(), declared_columns })
    }

    pub(crate) fn is_malformed(&self) -> bool {
        let is_malformed =
            |own: &Record| own.geometry.surfaces.as_ref().is_err_and(|e| e.code() == "malformed");
        matches!(&self.content, Content::Held(records) if records.iter().any(is_malformed))
    }

    /// What it says of itself.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// What was assumed about it that its user should be told.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// A pass over the records, from the first.
    ///
    /// # Errors
    /// If the file can no longer be opened.
    pub fn records(&self) -> Result<Records, ReadError> {
        let pass: Pass = match &self.content {
            Content::Held(records) => {
                let total = records.len() as f64;
                let counted = records.clone().into_iter().zip(1..);
                let finish =
                    move |(record, count)| Record { progress: Some(f64::from(count) / total), ..record };
                Box::new(counted.map(finish).map(Ok))
            }
            Content::Streamed(source) => source.pass()?,
        };
        Ok(Records { pass: Some(pass), id: self.id.clone(), count: 0 })
    }

    /// The last pass over the records. It keeps no copy of a stream.
    ///
    /// # Errors
    /// If the file can no longer be opened.
    pub fn into_records(self) -> Result<Records, ReadError> {
        self.records()
    }

    /// The properties that any record has, in order of first appearance. That takes a pass, unless the format declares them.
    ///
    /// # Errors
    /// If that pass fails, or there are more than a spreadsheet opens.
    pub fn columns(&self) -> Result<Vec<Column>, ReadError> {
        if let Some(declared) = &self.declared_columns {
            return Ok(declared.clone());
        }
        // A column has no type until it has a value that is not null.
        let (mut columns, mut positions, mut bytes) = (Vec::new(), HashMap::new(), 0);
        for record in self.records()? {
            for property in record?.properties {
                let position = *positions.entry(property.name).or_insert_with_key(|name| {
                    columns.push((name.clone(), None));
                    bytes += name.len();
                    columns.len() - 1
                });
                let known = &mut columns[position].1;
                *known =
                    known.iter().copied().chain(ColumnKind::of(&property.value)).reduce(ColumnKind::widened);
            }
            if columns.len() > limits::COLUMNS {
                return Err(ReadError::past_limit(
                    limits::COLUMNS,
                    "different properties for the columns of a table",
                ));
            }
            if bytes > limits::TEXT {
                return Err(ReadError::past_limit(limits::TEXT, "bytes in the names of properties"));
            }
        }
        Ok(columns
            .into_iter()
            .map(|(name, kind)| Column { name, kind: kind.unwrap_or(ColumnKind::Text) })
            .collect())
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("metadata", &self.metadata).finish_non_exhaustive()
    }
}

/// One pass over an [`Input`]. An error ends it: what follows a break in the text cannot be trusted.
pub struct Records {
    pass: Option<Pass>,
    id: Option<String>,
    count: usize,
}

impl Iterator for Records {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let (next, index) = (self.pass.as_mut()?.next(), self.count);
        if !matches!(next, Some(Ok(_))) {
            self.pass = None;
        }
        self.count += 1;
        Some(next?.map(|record| {
            let id = record.name(self.id.as_deref()).map_or_else(|| index.to_string(), str::to_owned);
            Record { index, id, ..record }
        }))
    }
}

impl fmt::Debug for Records {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("count", &self.count).finish_non_exhaustive()
    }
}
