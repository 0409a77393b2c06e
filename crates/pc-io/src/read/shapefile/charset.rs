//! The encoding of a shapefile's table.

use encoding_rs::{Encoding, UTF_8};

use crate::text::quoted;
use crate::{Notice, Remedy};

/// What says how the text is encoded.
#[derive(Clone, PartialEq)]
pub(super) enum Charset {
    /// The user.
    Named(&'static Encoding),
    /// A `.cpg` with this content.
    Beside(String),
    /// Only the header may mark a code page. Programs leave that as it was, even if they write UTF-8.
    Marked,
}

impl Charset {
    pub(super) fn new(named: Option<&'static Encoding>, cpg: Option<String>) -> Self {
        named.map(Self::Named).or(cpg.map(Self::Beside)).unwrap_or(Self::Marked)
    }

    /// Under a code page that is not known, only ASCII and other valid UTF-8 can be read.
    pub(super) fn encoding(&self, mark: u8) -> &'static Encoding {
        match self {
            Self::Named(encoding) => encoding,
            Self::Beside(label) => code_page(label).unwrap_or(UTF_8),
            Self::Marked => marked_encoding(mark).unwrap_or(UTF_8),
        }
    }

    /// Why a text cannot be read as `encoding`.
    pub(super) fn refusal(&self, encoding: &'static Encoding) -> Notice {
        let invalid = format!("the text in its .dbf is not valid {}", encoding.name());
        match self {
            Self::Beside(label) if code_page(label).is_none() => {
                let advice = "convert it with `ogr2ogr -lco ENCODING=UTF-8`";
                Notice::new(
                    format!("its .cpg names the code page {}, which cannot be read; {advice}", quoted(label)),
                    &[],
                )
            }
            Self::Beside(_) => Notice::new(format!("{invalid}, which its .cpg names"), &[Remedy::Encoding]),
            _ => Notice::new(invalid, &[Remedy::Encoding]),
        }
    }
}

/// A `.cpg` holds a name or a number, as in `UTF-8`, `1251`, `ANSI 1251` or `88591`.
fn code_page(label: &str) -> Option<&'static Encoding> {
    let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
    let iso = || {
        Encoding::for_label(
            format!("iso-8859-{}", number.strip_prefix("8859")?.trim_start_matches('-')).as_bytes(),
        )
    };
    Encoding::for_label(label.as_bytes()).or_else(iso).or_else(|| codepage::to_encoding(number.parse().ok()?))
}

/// The code page that the header's "language driver" stands for.
fn marked_encoding(mark: u8) -> Option<&'static Encoding> {
    codepage::to_encoding(match mark {
        0x03 | 0x57..=0x59 => 1252,
        0x13 | 0x7b => 932,
        0x26 | 0x65 => 866,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x50 | 0x7c => 874,
        0x7d => 1255,
        0x7e => 1256,
        0xc8 => 1250,
        0xc9 => 1251,
        0xca => 1254,
        0xcb => 1253,
        0xcc => 1257,
        _ => return None,
    })
}
