//! An argument, file or stream, and passes over its records.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::Path;
use std::{fmt, vec};

use crate::crs::{Crs, System};
use crate::read::{self, Cursor, Reader, Syntax};
use crate::source::{self, Decoding, Source};
use crate::survey::{Custom, Survey};
use crate::text::quoted;
use crate::{Coordinates, Fault, ReadError, ReadOptions, Record, literal};

/// Polygons from an argument, a file or a stream, with their format and coordinates worked out.
///
/// Opening reads the first records; [`Self::records`] then streams all of them, as often as needed.
/// Memory does not grow with their number.
pub struct Input {
    content: Content,
    finish: Finish,
    notices: Vec<String>,
    id_width: usize,
}

enum Content {
    Held(Vec<Record>),
    Streamed(Text),
}

struct Text {
    source: Source,
    decoding: Decoding,
    syntax: Syntax,
}

impl Text {
    fn reader(&self, options: &ReadOptions) -> io::Result<Box<dyn Reader>> {
        Ok(self.syntax.reader(Cursor::new(self.decoding.apply(self.source.open()?)), options))
    }
}

impl Input {
    /// Tries `argument` as `-` (standard input), `WxH`, `regular:N[:SIDE]`, `random:N[:SEED]` and WKT, and
    /// then as a path. A file's format is told by its extension, else by its content.
    ///
    /// # Errors
    /// If it cannot be read, is empty, or is ambiguous. A bad record is no error here.
    pub fn open(argument: impl AsRef<OsStr>, options: &ReadOptions) -> Result<Self, ReadError> {
        let path = Path::new(argument.as_ref());
        let word = path.to_str().unwrap_or_default();
        if word == "-" {
            return Self::from_reader(io::stdin(), options);
        }
        match Self::typed(word, options) {
            // `polygon (1).wkt` starts like WKT, and `regular:old` like a literal.
            Some(Ok(input)) if !input.is_malformed() || !path.exists() => Ok(input),
            Some(Err(error)) if !path.exists() => Err(error),
            _ => Self::from_source(Source::path(path)?, Some(path), options),
        }
    }

    /// Reads a stream, whose format is told by its content. What a later pass may need of it is kept in a
    /// temporary file, once that is more than a few megabytes.
    ///
    /// # Errors
    /// As for [`Self::open`].
    pub fn from_reader(reader: impl Read + Send + 'static, options: &ReadOptions) -> Result<Self, ReadError> {
        Self::from_source(Source::pipe(Box::new(reader)), None, options)
    }

    /// Reads `bytes` as if they were a file called `name`, of which only the extension matters.
    ///
    /// # Errors
    /// As for [`Self::open`].
    pub fn from_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        Self::from_source(Source::Bytes(bytes.into()), Some(Path::new(name)), options)
    }

    fn typed(word: &str, options: &ReadOptions) -> Option<Result<Self, ReadError>> {
        if read::wkt::starts_geometry(word.trim_ascii().as_bytes()) {
            let source = Source::Bytes(word.as_bytes().into());
            let text = Text { source, decoding: Decoding::detect(&[], None), syntax: Syntax::Wkt };
            return Some(Self::from_text(text, Custom::Typed, Vec::new(), options));
        }
        Some(literal::parse(word)?.and_then(|record| {
            let mut survey = Survey::default();
            survey.note(record, options);
            Self::conclude(survey, None, Custom::Typed, Vec::new(), options)
        }))
    }

    fn is_malformed(&self) -> bool {
        let malformed = |record: &Record| record.geometry.as_ref().is_err_and(|f| f.code() == "malformed");
        matches!(&self.content, Content::Held(records) if records.iter().any(malformed))
    }

    fn from_source(source: Source, path: Option<&Path>, options: &ReadOptions) -> Result<Self, ReadError> {
        let raw_head = source::head(source.open()?)?;
        read::refuse_other_formats(&raw_head)?;
        let decoding = Decoding::detect(&raw_head, options.fallback_encoding()?);
        let head = source::head(decoding.apply(source.open()?))?;
        let mut notices = Vec::new();
        let syntax = Syntax::detect(path, &head, options, &mut notices)?;
        if options.needs_properties() && !source::starts_as_utf8(&head) {
            notices.push("its text is not UTF-8, and is read as Windows-1252; else give --encoding".into());
        }
        let custom = if matches!(syntax, Syntax::GeoJson) { Custom::GeoJson } else { Custom::None };
        Self::from_text(Text { source, decoding, syntax }, custom, notices, options)
    }

    fn from_text(
        text: Text,
        custom: Custom,
        notices: Vec<String>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let mut reader = text.reader(options)?;
        let mut survey = Survey::default();
        let mut has_ended = false;
        while !has_ended && survey.wants_more(options) {
            match reader.checked_record()? {
                Some(record) => survey.note(record, options),
                None => has_ended = true,
            }
        }
        let is_whole = has_ended && survey.held.len() == survey.count;
        if survey.crs.is_none() {
            survey.crs = reader.late_crs();
        }
        Self::conclude(survey, (!is_whole).then_some(text), custom, notices, options)
    }

    /// `text` is where to read the records again, unless the survey holds them all.
    fn conclude(
        survey: Survey,
        text: Option<Text>,
        custom: Custom,
        mut notices: Vec<String>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        if survey.count == 0 {
            return Err(ReadError::Empty);
        }
        survey.check_id(options)?;
        let system = survey.system(custom, options, &mut notices)?;
        Ok(Self {
            content: text.map_or(Content::Held(survey.held), Content::Streamed),
            finish: Finish { options: options.clone(), crs: survey.crs, system },
            notices,
            id_width: survey.id_width,
        })
    }

    /// What was assumed about the input that its user should be told.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// Whether it holds just one record.
    pub fn is_single(&self) -> bool {
        matches!(&self.content, Content::Held(records) if records.len() == 1)
    }

    /// A pass over the records, from the first.
    ///
    /// # Errors
    /// If the file can no longer be opened.
    pub fn records(&self) -> Result<Records, ReadError> {
        let pass = match &self.content {
            Content::Held(records) => Pass::Held(records.clone().into_iter()),
            Content::Streamed(text) => {
                let length = text.source.length().map(|bytes| bytes / text.decoding.bytes_per_character());
                Pass::Streamed { reader: text.reader(&self.finish.options)?, length }
            }
        };
        Ok(Records { pass, finish: self.finish.clone(), count: 0 })
    }

    /// The last pass over the records. It keeps no copy of a stream.
    ///
    /// # Errors
    /// If the file can no longer be opened.
    pub fn into_records(self) -> Result<Records, ReadError> {
        self.records()
    }

    pub(crate) fn crs(&self) -> Option<&Crs> {
        self.finish.crs.as_ref()
    }

    pub(crate) fn system(&self) -> System {
        self.finish.system
    }

    /// The length of the longest id among the first records.
    pub(crate) fn id_width(&self) -> usize {
        self.id_width
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("crs", &self.finish.crs).finish_non_exhaustive()
    }
}

/// What holds for a whole input, and is put into each record as it is read.
#[derive(Clone)]
struct Finish {
    options: ReadOptions,
    crs: Option<Crs>,
    system: System,
}

impl Finish {
    fn apply(&self, mut record: Record, index: usize, progress: Option<f64>) -> Record {
        let chosen = self.options.id.as_deref().and_then(|field| record.property(field)?.as_text());
        let chosen = chosen.filter(|id| !id.is_empty()).map(str::to_owned);
        let id = chosen.or(record.id.take()).unwrap_or_else(|| index.to_string());
        if let Some(own) = &record.crs
            && self.options.coordinates == Coordinates::Auto
            && !self.crs.as_ref().is_some_and(|common| common.is_same_as(own))
        {
            let message = format!("its CRS {} is not that of the first records", quoted(own.name()));
            record.geometry = Err(Fault::unsupported(message));
        }
        Record { index, id: Some(id), system: self.system, progress, ..record }
    }
}

/// One pass over an [`Input`]. An error ends it: what follows a break in the text cannot be trusted.
pub struct Records {
    pass: Pass,
    finish: Finish,
    count: usize,
}

enum Pass {
    Held(vec::IntoIter<Record>),
    Streamed { reader: Box<dyn Reader>, length: Option<u64> },
    Over,
}

impl Iterator for Records {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let index = self.count;
        let (record, progress) = match &mut self.pass {
            Pass::Over => return None,
            Pass::Held(rest) => (rest.next()?, Some((index + 1) as f64 / (index + 1 + rest.len()) as f64)),
            Pass::Streamed { reader, length } => match reader.checked_record() {
                Ok(Some(record)) => {
                    let offset = reader.cursor().offset() as f64;
                    (record, length.map(|length| (offset / length as f64).min(1.0)))
                }
                end => {
                    self.pass = Pass::Over;
                    return end.transpose();
                }
            },
        };
        self.count += 1;
        Some(Ok(self.finish.apply(record, index, progress)))
    }
}

impl fmt::Debug for Records {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("count", &self.count).finish_non_exhaustive()
    }
}
