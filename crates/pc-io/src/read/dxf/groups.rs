//! DXF as a list of objects, each a type and its groups: pairs of a code and a value, as text or in binary.
//!
//! The `dxf` crate is not used because it drops hatches in silence, which is how GDAL writes polygons, and does not
//! give its groups out.

use pc_geom::Point;

use crate::read::signature::BINARY_DXF;
use crate::{ReadError, RecordError};

#[derive(Clone, Copy, Debug)]
pub(super) enum Datum<'a> {
    Text(&'a [u8]),
    Number(f64),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Group<'a> {
    pub code: u16,
    pub datum: Datum<'a>,
}

impl<'a> Group<'a> {
    pub(super) fn text(self) -> &'a [u8] {
        match self.datum {
            Datum::Text(text) => text.trim_ascii(),
            Datum::Number(_) => b"",
        }
    }

    /// Programs that print by their locale write a decimal comma, and none writes a thousands separator.
    pub(super) fn number(self) -> Result<f64, RecordError> {
        if let Datum::Number(number) = self.datum {
            return Ok(number);
        }
        let text = String::from_utf8_lossy(self.text());
        let number = text.parse().or_else(|_| text.replace(',', ".").parse());
        number.ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            RecordError::bad_coordinate(format!("{} is not a number", crate::text::quoted(&*text)))
        })
    }
}

/// A run of groups, such as an entity after its type.
#[derive(Clone, Copy, Debug)]
pub(super) struct Groups<'a>(pub &'a [Group<'a>]);

impl<'a> Groups<'a> {
    pub(super) fn all(self, code: u16) -> impl Iterator<Item = Group<'a>> {
        self.0.iter().copied().filter(move |group| group.code == code)
    }

    pub(super) fn text(self, code: u16) -> &'a [u8] {
        self.all(code).next().map_or(b"", Group::text)
    }

    pub(super) fn number_or(self, code: u16, default: f64) -> Result<f64, RecordError> {
        self.all(code).next().map_or(Ok(default), Group::number)
    }

    pub(super) fn number(self, code: u16) -> Result<f64, RecordError> {
        self.number_or(code, 0.0)
    }

    pub(super) fn numbers(self, code: u16) -> Result<Vec<f64>, RecordError> {
        self.all(code).map(Group::number).collect()
    }

    pub(super) fn has_flag(self, code: u16, mask: i64) -> bool {
        self.number(code).is_ok_and(|flags| flags as i64 & mask != 0)
    }

    /// The x has `code`, and the y ten more.
    pub(super) fn point(self, code: u16) -> Result<Point, RecordError> {
        Ok(Point::new(self.number(code)?, self.number(code + 10)?))
    }

    pub(super) fn points(self, code: u16) -> Result<Vec<Point>, RecordError> {
        self.runs(code).map(|run| run.point(code)).collect()
    }

    /// The runs that each start with `code`.
    pub(super) fn runs(self, code: u16) -> impl Iterator<Item = Self> {
        self.0.chunk_by(move |_, next| next.code != code).filter(move |run| run[0].code == code).map(Self)
    }

    /// The groups before the first with any of `codes`.
    pub(super) fn until(self, codes: &[u16]) -> Self {
        Self(self.0.split(|group| codes.contains(&group.code)).next().unwrap_or_default())
    }
}

/// The groups of a file, up to its `EOF`.
pub(super) fn parse(bytes: &[u8]) -> Result<Vec<Group<'_>>, ReadError> {
    let mut groups = Vec::new();
    let is_end = |group: &Group| group.code == 0 && group.text().eq_ignore_ascii_case(b"EOF");
    if let Some(mut rest) = bytes.strip_prefix(BINARY_DXF) {
        // The first group is 0, `SECTION`. Before R13 a code takes one byte.
        let has_wide_codes = rest.get(1) == Some(&0);
        while !groups.last().is_some_and(is_end)
            && let Some(group) = binary_group(&mut rest, has_wide_codes)
        {
            groups.push(group);
        }
    } else {
        let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii();
        let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
        let mut lines = text.split(|&byte| byte == line_end);
        while !groups.last().is_some_and(is_end)
            && let (Some(code), Some(value)) = (lines.next(), lines.next())
        {
            let code = str::from_utf8(code.trim_ascii()).ok().and_then(|code| code.parse().ok());
            let line = 2 * groups.len() + 1;
            let code =
                code.ok_or_else(|| ReadError::Unreadable(format!("line {line} is not a group code of DXF")))?;
            groups.push(Group { code, datum: Datum::Text(value) });
        }
    }
    // Some programs leave out the EOF, but not the end of their entities.
    let has_entities = || groups.iter().any(|group| group.code == 2 && group.text() == b"ENTITIES");
    match groups.last() {
        Some(last) if is_end(last) || (last.text() == b"ENDSEC" && has_entities()) => Ok(groups),
        _ => Err(ReadError::CutShort("the drawing does not end with EOF".into())),
    }
}

fn binary_group<'a>(rest: &mut &'a [u8], has_wide_codes: bool) -> Option<Group<'a>> {
    fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
        rest.split_off(..N)?.try_into().ok()
    }
    let narrow = if has_wide_codes { u8::MAX } else { take::<1>(rest)?[0] };
    let code = if narrow == u8::MAX { u16::from_le_bytes(take(rest)?) } else { narrow.into() };
    let datum = match code {
        10..60 | 110..150 | 210..240 | 460..470 | 1010..1060 => {
            Datum::Number(f64::from_le_bytes(take(rest)?))
        }
        60..80 | 170..180 | 270..290 | 370..390 | 400..410 | 1060..1071 => {
            Datum::Number(i16::from_le_bytes(take(rest)?).into())
        }
        90..100 | 420..430 | 440..460 | 1071 => Datum::Number(i32::from_le_bytes(take(rest)?).into()),
        160..170 => Datum::Number(i64::from_le_bytes(take(rest)?) as f64),
        290..300 => Datum::Number(take::<1>(rest)?[0].into()),
        310..320 | 1004 => {
            let [length] = take(rest)?;
            Datum::Text(rest.split_off(..usize::from(length))?)
        }
        _ => {
            let length = rest.iter().position(|&byte| byte == 0)?;
            Datum::Text(&rest.split_off(..=length)?[..length])
        }
    };
    Some(Group { code, datum })
}
