//! The attributes and the style of an SVG element, as numbers and transforms.

use std::fmt::Display;
use std::str::FromStr;

use kurbo::Affine;
use pc_geom::Point;
use roxmltree::Node;
use simplecss::{Declaration, DeclarationTokenizer};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, Transform, ViewBox};

use super::css::attribute;
use crate::RecordError;
use crate::text::quoted;

/// CSS has 96 pixels to the inch.
pub(super) const PIXELS_PER_MM: f64 = 96.0 / 25.4;

/// The attributes of shapes that CSS may set too.
const GEOMETRY: [&str; 9] = ["x", "y", "width", "height", "cx", "cy", "r", "rx", "ry"];

/// Properties of CSS that move or draw a shape, and that only browsers apply.
const UNSUPPORTED: [&str; 5] = ["translate", "rotate", "scale", "offset-path", "d"];

/// The other properties that are read.
const STYLES: [&str; 7] =
    ["display", "visibility", "fill", "stroke", "transform", "transform-origin", "transform-box"];

/// Whether a property of CSS can change what is read.
pub(super) fn matters(name: &str) -> bool {
    GEOMETRY.iter().chain(&UNSUPPORTED).chain(&STYLES).any(|&known| known == name)
}

/// An element, with what CSS declares for it.
#[derive(Debug)]
pub(super) struct Element<'a> {
    pub node: Node<'a, 'a>,
    /// Its declarations of style. Of two with one name, the later counts.
    declarations: Vec<Declaration<'a>>,
}

impl<'a> Element<'a> {
    /// `declarations` are those of the style sheets for it.
    pub(super) fn new(node: Node<'a, 'a>, mut declarations: Vec<Declaration<'a>>) -> Self {
        declarations.extend(DeclarationTokenizer::from(node.attribute("style").unwrap_or_default()));
        declarations.sort_by_key(|declaration| declaration.important);
        Self { node, declarations }
    }

    pub(super) fn name(&self) -> &'a str {
        self.node.tag_name().name()
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&'a str> {
        attribute(self.node, name)
    }

    fn declared(&self, name: &str) -> Option<&'a str> {
        self.declarations.iter().rfind(|declaration| declaration.name == name).map(|own| own.value.trim())
    }

    /// A property from CSS, else from an attribute; `None` if it is inherited.
    pub(super) fn style(&self, name: &str) -> Option<&'a str> {
        self.declared(name).or(self.attribute(name)).map(str::trim).filter(|&value| value != "inherit")
    }

    fn parsed<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>, RecordError> {
        // A size that fits the picture into a web page says nothing of the drawing's own.
        let is_root = self.node.parent_element().is_none();
        let counts =
            |text: &&str| GEOMETRY.contains(&name) && !(is_root && (text.ends_with('%') || *text == "auto"));
        let text = self.declared(name).filter(counts).or(self.attribute(name)).map(str::trim);
        text.filter(|&text| !text.is_empty() && text != "auto").map(|text| parse(name, text)).transpose()
    }

    /// The length of this `name`, in user units. A percentage is of `whole`.
    pub(super) fn length(&self, name: &str, whole: f64) -> Result<Option<f64>, RecordError> {
        let Some(Length { number, unit }) = self.parsed(name)? else { return Ok(None) };
        let pixels = match unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::Em | LengthUnit::Ex => {
                return Err(RecordError::unsupported(format!(
                    "its {name} depends on a font; give it in mm or px"
                )));
            }
            LengthUnit::In => 96.0,
            LengthUnit::Cm => 10.0 * PIXELS_PER_MM,
            LengthUnit::Mm => PIXELS_PER_MM,
            LengthUnit::Pt => 96.0 / 72.0,
            LengthUnit::Pc => 16.0,
            LengthUnit::Percent => whole / 100.0,
        };
        Ok(Some(number * pixels))
    }

    pub(super) fn point(&self, [x, y]: [&str; 2], viewport: Point) -> Result<Point, RecordError> {
        Ok(Point::new(self.length(x, viewport.x)?.unwrap_or(0.0), self.length(y, viewport.y)?.unwrap_or(0.0)))
    }

    pub(super) fn transform(&self) -> Result<Affine, RecordError> {
        let refuse = |name| {
            Err(RecordError::unsupported(format!(
                "it has the property `{name}`; save the drawing as plain SVG 1.1"
            )))
        };
        let is_set = |name: &&str| self.declared(name).is_some_and(|value| value != "none");
        if let Some(name) = UNSUPPORTED.into_iter().find(is_set) {
            return refuse(name);
        }
        let Some(text) = self.style("transform").filter(|&text| text != "none") else {
            return Ok(Affine::IDENTITY);
        };
        let is_zero = |word: &str| word.parse::<Length>().is_ok_and(|length| length.number == 0.0);
        if self.style("transform-origin").is_some_and(|origin| !origin.split_whitespace().all(is_zero)) {
            return refuse("transform-origin");
        }
        if self.style("transform-box").is_some_and(|frame| frame != "view-box") {
            return refuse("transform-box");
        }
        // CSS spells out the units that the attribute implies.
        let Transform { a, b, c, d, e, f } = parse("transform", &text.replace("px", "").replace("deg", ""))?;
        Ok(Affine::new([a, b, c, d, e, f]))
    }

    pub(super) fn view_box(&self) -> Result<Option<ViewBox>, RecordError> {
        self.parsed("viewBox")
    }

    /// The transform that fits its `viewBox` into a viewport of `size`, and the size that it then has inside.
    pub(super) fn fit(&self, size: Point) -> Result<(Affine, Point), RecordError> {
        let Some(ViewBox { x, y, w, h }) = self.view_box()? else { return Ok((Affine::IDENTITY, size)) };
        let AspectRatio { align, slice, .. } = self.parsed("preserveAspectRatio")?.unwrap_or_default();
        let (sx, sy) = (size.x / w, size.y / h);
        let uniform = if slice { sx.max(sy) } else { sx.min(sy) };
        let (sx, sy) = if align == Align::None { (sx, sy) } else { (uniform, uniform) };
        let across = match align {
            Align::XMidYMin | Align::XMidYMid | Align::XMidYMax => 0.5,
            Align::XMaxYMin | Align::XMaxYMid | Align::XMaxYMax => 1.0,
            _ => 0.0,
        };
        let down = match align {
            Align::XMinYMid | Align::XMidYMid | Align::XMaxYMid => 0.5,
            Align::XMinYMax | Align::XMidYMax | Align::XMaxYMax => 1.0,
            _ => 0.0,
        };
        let (left, top) = ((size.x - w * sx) * across - x * sx, (size.y - h * sy) * down - y * sy);
        Ok((Affine::new([sx, 0.0, 0.0, sy, left, top]), Point::new(w, h)))
    }
}

fn parse<T: FromStr<Err: Display>>(name: &str, text: &str) -> Result<T, RecordError> {
    text.parse().map_err(|error| {
        RecordError::malformed(format!("its {name} {} cannot be read: {error}", quoted(text)))
    })
}
