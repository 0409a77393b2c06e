//! The table of a shapefile.
//!
//! The `dbase` crate is not used for it, since that passes over deleted rows, which puts all later attributes on the
//! wrong shapes, and rounds long numbers such as parcel ids.

use std::io::{self, BufReader, Read};

use encoding_rs::Encoding;

use super::charset::Charset;
use crate::column::{Column, ColumnKind};
use crate::read::bytes::Stream;
use crate::{Property, ReadError, Value};

/// The header, and each field's description, have so many bytes.
const BLOCK: usize = 32;

pub(super) struct Table {
    stream: BufReader<Stream>,
    pub row_count: usize,
    /// The columns with their widths, or none if the properties are not wanted.
    pub columns: Vec<(Column, usize)>,
    pub has_wide_integers: bool,
    row: Vec<u8>,
    encoding: &'static Encoding,
    charset: Charset,
}

impl Table {
    pub(super) fn new(stream: Stream, charset: Charset, keeps_properties: bool) -> Result<Self, ReadError> {
        let (mut stream, mut header) = (BufReader::new(stream), [0; BLOCK]);
        stream.read_exact(&mut header).map_err(cut_short)?;
        let half_word = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let mut fields = vec![0; half_word(8).saturating_sub(BLOCK)];
        stream.read_exact(&mut fields).map_err(cut_short)?;
        let mut table = Self {
            stream,
            row_count: half_word(4) | half_word(6) << 16,
            columns: Vec::new(),
            has_wide_integers: false,
            row: vec![0; half_word(10)],
            encoding: charset.encoding(header[29]),
            charset,
        };
        for field in fields.chunks_exact(BLOCK).take_while(|field| keeps_properties && field[0] != b'\r') {
            let name = table.text(field[..11].split(|&byte| byte == 0).next().unwrap_or_default())?;
            let name = crate::text::unused_name(&name, |name| {
                table.columns.iter().any(|(other, _)| other.name == name)
            });
            let kind = match (field[11], field[16], field[17]) {
                (b'N' | b'F', ..=18, 0) => ColumnKind::Integer,
                (b'N' | b'F', ..) => ColumnKind::Real,
                (b'L', ..) => ColumnKind::Boolean,
                (b'D', ..) => ColumnKind::Date,
                _ => ColumnKind::Text,
            };
            table.has_wide_integers |= kind == ColumnKind::Real && field[17] == 0;
            table.columns.push((Column { name, kind }, field[16].into()));
        }
        if table.columns.iter().map(|(_, width)| width).sum::<usize>() >= table.row.len() {
            return Err(ReadError::Unreadable("the header of its .dbf is damaged".into()));
        }
        Ok(table)
    }

    /// The next row; `None` if it is marked as deleted.
    pub(super) fn next_row(&mut self) -> Result<Option<Vec<Property>>, ReadError> {
        self.stream.read_exact(&mut self.row).map_err(cut_short)?;
        let mut cells = &self.row[1..];
        let property = |(column, width): &(Column, usize)| {
            let text = self.text(cells.split_off(..*width).unwrap_or_default())?;
            Ok(Property { name: column.name.clone(), value: value(text, column.kind) })
        };
        (self.row[0] != b'*').then(|| self.columns.iter().map(property).collect()).transpose()
    }

    fn text(&self, cell: &[u8]) -> Result<String, ReadError> {
        let length = cell.iter().rposition(|&byte| byte != b' ' && byte != 0).map_or(0, |last| last + 1);
        if let Some(text) = str::from_utf8(&cell[..length]).ok().filter(|_| self.charset == Charset::Marked) {
            return Ok(text.into());
        }
        // A character that the column's width has cut in two is left out.
        let (mut decoder, mut text) =
            (self.encoding.new_decoder_without_bom_handling(), String::with_capacity(3 * length + 4));
        match decoder.decode_to_string_without_replacement(&cell[..length], &mut text, length < cell.len()) {
            (encoding_rs::DecoderResult::InputEmpty, _) => Ok(text),
            _ => Err(self.charset.refusal(self.encoding).into()),
        }
    }
}

fn cut_short(error: io::Error) -> ReadError {
    super::cut_short(error, ".dbf")
}

fn value(text: String, kind: ColumnKind) -> Value {
    let bare = text.trim_start();
    match kind {
        _ if bare.is_empty() => Value::Null,
        ColumnKind::Integer | ColumnKind::Real => match (bare.parse::<i128>(), bare.parse::<f64>()) {
            (Ok(integer), _) => Value::Json(integer.to_string()),
            (_, Ok(real)) if real.is_finite() => Value::Json(format!("{real:?}")),
            _ if bare.starts_with('*') => Value::Null,
            _ => Value::Text(bare.into()),
        },
        ColumnKind::Boolean if bare == "?" => Value::Null,
        ColumnKind::Boolean => Value::Json(bare.starts_with(['T', 't', 'Y', 'y']).to_string()),
        ColumnKind::Date if bare.bytes().all(|byte| byte == b'0') => Value::Null,
        ColumnKind::Date if bare.len() == 8 && bare.is_ascii() => {
            Value::Text(format!("{}-{}-{}", &bare[..4], &bare[4..6], &bare[6..]))
        }
        _ => Value::Text(text),
    }
}
