//! A coordinate reference system as it is declared. A [`System`](crate::System) is what it means.

use std::sync::Arc;

use serde_json::{Value, json};

/// A declared coordinate reference system, known or not. Two are equal if they have the same code or text.
#[derive(Clone, Debug)]
pub struct Crs {
    code: Option<u32>,
    definition: Arc<str>,
    wkt: Option<Arc<str>>,
    /// A GeoJSON `crs` member as it was read, to be written back.
    member: Option<Arc<str>>,
}

pub(crate) const WGS_84: u32 = 4326;

impl Crs {
    /// Reads a code such as `EPSG:2154`, a URN or URL, WKT, PROJJSON or a PROJ string.
    pub fn named(definition: &str) -> Self {
        let definition = definition.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        Self { code: code_in(definition), definition: definition.into(), wkt: None, member: None }
    }

    /// The system of this EPSG code; `None` for the numbers with which databases say that they do not know.
    pub fn from_srid(srid: i64) -> Option<Self> {
        let code = u32::try_from(srid).ok().filter(|&code| code > 0)?;
        Some(Self { code: Some(code), definition: format!("EPSG:{code}").into(), wkt: None, member: None })
    }

    /// Reads the value of GeoJSON's `crs` or Esri's `spatialReference`. `None` if that is null.
    pub fn from_json(json: &str) -> Option<Self> {
        let value: Value = serde_json::from_str(json).unwrap_or_default();
        let of_geojson = ["name", "code", "href"].map(|key| &value["properties"][key]);
        let of_esri = ["latestWkid", "wkid", "wkt"].map(|key| &value[key]);
        let mut crs = match of_geojson.into_iter().chain(of_esri).chain([&value]).find(|v| !v.is_null())? {
            Value::String(name) => Self::named(name),
            Value::Number(code) => Self::from_srid(code.as_i64()?)?,
            other => Self::named(&other.to_string()),
        };
        crs.member = value.get("properties").map(|_| value.to_string().into());
        Some(crs)
    }

    /// Longitude and latitude on WGS 84.
    pub fn wgs_84() -> Self {
        Self::named("EPSG:4326")
    }

    /// The same, with the WKT that a file gives beside its code.
    #[must_use]
    pub fn with_wkt(self, wkt: &str) -> Self {
        Self { wkt: Some(wkt.into()), ..self }
    }

    /// Its WKT, as it was declared or else from the EPSG dataset.
    pub fn to_wkt(&self) -> Option<String> {
        let declared = self.wkt.as_deref().or(Some(&*self.definition).filter(|text| text.ends_with(']')));
        declared.map(str::to_owned).or_else(|| crate::epsg::wkt(self))
    }

    /// The text to read if its code is not known.
    #[cfg(feature = "epsg")]
    pub(crate) fn fullest_definition(&self) -> &str {
        self.wkt.as_deref().unwrap_or(&self.definition)
    }

    /// Its EPSG or Esri code.
    pub fn code(&self) -> Option<u32> {
        self.code
    }

    /// Its code as in `EPSG:2154`, or else its definition.
    pub fn name(&self) -> String {
        match self.code {
            Some(code) if code > 32_767 && self.definition.to_uppercase().contains("ESRI") => {
                format!("ESRI:{code}")
            }
            Some(code) => format!("EPSG:{code}"),
            None => self.definition.to_string(),
        }
    }

    /// The value of a GeoJSON `crs` member, unless GeoJSON's default says the same.
    pub fn to_json(&self) -> Option<String> {
        let name = match (&self.member, self.code) {
            (Some(member), _) => return Some(member.to_string()),
            (None, Some(WGS_84)) => return None,
            (None, Some(_)) => format!("urn:ogc:def:crs:{}", self.name().replace(':', "::")),
            (None, None) => self.name(),
        };
        Some(json!({"type": "name", "properties": {"name": name}}).to_string())
    }
}

impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code && (self.code.is_some() || self.definition == other.definition)
    }
}

/// The code in `EPSG:2154`, `urn:ogc:def:crs:EPSG:6.6:2154`, `http://www.opengis.net/def/crs/EPSG/0/2154` and
/// their like. Of a compound system, the first, which is the horizontal one.
fn code_in(name: &str) -> Option<u32> {
    let name = name.to_ascii_uppercase();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric() && c != '.').filter(|w| !w.is_empty()).collect();
    let closing_brackets =
        name.chars().rev().take_while(|c| !c.is_ascii_digit()).filter(|&c| c == ']').count();
    match words.as_slice() {
        // WKT cites the codes of its ellipsoid and units too. Its own comes last, in the outermost brackets.
        [.., "AUTHORITY" | "ID", "EPSG", code] if closing_brackets == 2 => code.parse().ok(),
        _ if name.contains(['[', '{', '=']) && !name.starts_with("HTTP") => None,
        ["CRS" | "WGS", "84"] | ["WGS84"] => Some(WGS_84),
        [code] if !code.starts_with("CRS") => code.parse().ok(),
        _ => words.iter().enumerate().find_map(|(index, &word)| match word {
            "CRS84" | "CRS84H" => Some(WGS_84),
            "CRS83" => Some(4269),
            "CRS27" => Some(4267),
            "EPSG" | "EPSG.XML" | "ESRI" => {
                words[index..].iter().find_map(|word| word.parse().ok().filter(|&code| code > 0))
            }
            _ => None,
        }),
    }
}
