//! SVG: its visible shapes as the strokes of a drawing, in millimetres, with y up from the foot of the page.
//!
//! The tree is walked here rather than by `usvg`, which works in single precision and turns arcs into cubics that
//! are off by more than our tolerance. Colours, clipping, text and images are ignored, and no other file is opened.

mod css;
mod element;
mod shapes;
mod size;

use std::collections::HashMap;

use css::Styles;
use element::{Element, PIXELS_PER_MM};
use encoding_rs::{Encoding, UTF_8};
use kurbo::Affine;
use pc_crs::Unit;
use pc_geom::{Bounds, Point};
use pc_outline::{Fill, Path};
use roxmltree::{Document, Node, ParsingOptions};
use shapes::SHAPES;
use svgtypes::Color;

use super::drawing::{Canvas, labels, transformed};
use crate::limits;
use crate::text::quoted;
use crate::{Notice, ReadError, ReadOptions, RecordError, Remedy};

/// Draws an SVG file.
pub(super) fn draw(bytes: &[u8], canvas: &mut Canvas, options: &ReadOptions) -> Result<(), ReadError> {
    let (text, encoding, is_broken) =
        options.named_encoding()?.or(declared_encoding(bytes)).unwrap_or(UTF_8).decode(bytes);
    if is_broken {
        return Err(
            Notice::new(format!("its text is not valid {}", encoding.name()), &[Remedy::Encoding]).into()
        );
    }
    size::check(&text)?;
    let parsing =
        ParsingOptions { allow_dtd: true, nodes_limit: limits::DRAWING as u32, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start(), parsing).map_err(|error| match error {
        roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
            ReadError::CutShort("the SVG is not closed".into())
        }
        error => ReadError::Unreadable(format!("it is not well-formed XML: {error}")),
    })?;
    let styles = Styles::of(&document, element::matters);
    let (root, _) = styled(document.root_element(), &styles)?;
    if root.name() != "svg" {
        return Err(ReadError::Unreadable(format!("it is XML of the kind {}, not SVG", quoted(root.name()))));
    }
    canvas.unit = Some(Unit::MILLIMETRE);
    let by_id = document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let (page, state) = page(&root).map_err(|error| broken(&root, &error))?;
    let mut painter = Painter { canvas, styles, by_id, page: Some(page), layers: Vec::new() };
    painter.draw_children(&root, state)?;
    // A background with nothing on it is the sheet that was meant.
    if painter.canvas.len() == 0 && !options.takes_lines {
        painter.page = None;
        painter.draw_children(&root, state)?;
    }
    Ok(())
}

/// The one that `<?xml encoding="..."?>` names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration =
        str::from_utf8(bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?).ok()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // What can be read as far as this is not UTF-16, whatever it says.
    Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding)
}

/// The page in millimetres, and what the children of the `root` inherit.
fn page<'a>(root: &Element<'a>) -> Result<(Bounds, State<'a>), RecordError> {
    if root.transform()? != Affine::IDENTITY {
        let message =
            "it has a transform, which programs apply in different ways; move that to a group inside it";
        return Err(RecordError::unsupported(message));
    }
    let inside = root.view_box()?.map(|view| Point::new(view.w, view.h));
    let whole = inside.unwrap_or(Point::ORIGIN);
    let size = match (root.length("width", whole.x)?, root.length("height", whole.y)?, inside) {
        (Some(width), None, Some(inside)) => inside * (width / inside.x),
        (None, Some(height), Some(inside)) => inside * (height / inside.y),
        (width, height, _) => Point::new(width.unwrap_or(whole.x), height.unwrap_or(whole.y)),
    };
    let (fit, viewport) = root.fit(size)?;
    let transform = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, size.y]) * fit;
    // The way through pixels leaves an error in the last digit, with which 100 mm would no longer be 100.
    let rounded = |pixels: f64| format!("{:.14e}", pixels / PIXELS_PER_MM).parse().unwrap_or(f64::NAN);
    let state = State {
        transform: Affine::new(transform.as_coeffs().map(rounded)),
        viewport,
        is_visible: true,
        is_for_a_language: false,
        fill: "black",
        stroke: "none",
        name: "",
        depth: 0,
    };
    Ok((Bounds::of([Point::ORIGIN, size / PIXELS_PER_MM]), state.styled_by(root)))
}

/// What an element inherits.
#[derive(Clone, Copy)]
struct State<'a> {
    transform: Affine,
    viewport: Point,
    is_visible: bool,
    /// Whether it is shown only to readers of some languages.
    is_for_a_language: bool,
    fill: &'a str,
    stroke: &'a str,
    /// The name of the outermost `use`.
    name: &'a str,
    depth: usize,
}

impl<'a> State<'a> {
    fn styled_by(self, element: &Element<'a>) -> Self {
        Self {
            is_visible: element
                .style("visibility")
                .map_or(self.is_visible, |own| !matches!(own, "hidden" | "collapse")),
            is_for_a_language: self.is_for_a_language || element.attribute("systemLanguage").is_some(),
            fill: element.style("fill").unwrap_or(self.fill),
            stroke: element.style("stroke").unwrap_or(self.stroke),
            ..self
        }
    }

    /// The context inside `element`. `user` is the `use` that names it.
    fn inside(self, element: &Element<'a>, user: Option<&Element<'a>>) -> Result<Self, RecordError> {
        let mut state = Self { depth: self.depth + 1, ..self.styled_by(element) };
        state.transform *= element.transform()?;
        if matches!(element.name(), "use" | "svg" | "symbol") {
            let corner = element.point(["x", "y"], self.viewport)?;
            state.transform *= Affine::translate((corner.x, corner.y));
        }
        if matches!(element.name(), "svg" | "symbol") {
            let side = |name, whole| {
                let given = user.map_or(Ok(None), |user| user.length(name, whole))?;
                Ok::<_, RecordError>(given.or(element.length(name, whole)?).unwrap_or(whole))
            };
            let size = Point::new(side("width", self.viewport.x)?, side("height", self.viewport.y)?);
            let (fit, viewport) = element.fit(size)?;
            (state.transform, state.viewport) = (state.transform * fit, viewport);
        }
        Ok(state)
    }

    fn is_filled(self) -> bool {
        !matches!(self.fill, "none" | "transparent")
    }
}

/// The elements whose children are drawn.
const GROUPS: [&str; 5] = ["g", "a", "switch", "svg", "symbol"];

/// A group around the element at hand.
struct Group<'a> {
    /// Its label and its id.
    names: [Option<&'a str>; 2],
    is_hidden: bool,
}

struct Painter<'a, 'c> {
    canvas: &'c mut Canvas,
    styles: Styles<'a>,
    by_id: HashMap<&'a str, Node<'a, 'a>>,
    /// The page, if a shape that covers it is to be taken for its background.
    page: Option<Bounds>,
    layers: Vec<Group<'a>>,
}

impl<'a> Painter<'a, '_> {
    fn draw_children(&mut self, parent: &Element<'a>, state: State<'a>) -> Result<(), ReadError> {
        let namespace = parent.node.tag_name().namespace();
        let is_drawn = |node: &Node| {
            let name = node.tag_name().name();
            let is_graphic =
                matches!(name, "use" | "text" | "image") || GROUPS.contains(&name) || SHAPES.contains(&name);
            is_graphic
                && node.tag_name().namespace() == namespace
                && !node.has_attribute("requiredExtensions")
        };
        // A switch draws the first child that it can.
        let count = if parent.name() == "switch" { 1 } else { usize::MAX };
        parent.node.children().filter(is_drawn).take(count).try_for_each(|node| self.draw(node, state, None))
    }

    /// `user` is the `use` that names `node`.
    fn draw(
        &mut self,
        node: Node<'a, 'a>,
        outer: State<'a>,
        user: Option<&Element<'a>>,
    ) -> Result<(), ReadError> {
        let text: usize =
            ["d", "points", "style"].iter().filter_map(|&name| node.attribute(name)).map(str::len).sum();
        let (ref element, cost) = styled(node, &self.styles)?;
        self.canvas.spend(1 + (text + node.children().count() + cost) / 64, outer.depth)?;
        let (kind, names) = (element.name(), ["label", "id"].map(|name| element.attribute(name)));
        let label = names[0].or(names[1]).unwrap_or_default();
        let is_hidden = element.style("display") == Some("none");
        if is_hidden && !(kind == "g" && self.canvas.has_chosen_layer()) {
            return Ok(());
        }
        let state = || outer.inside(element, user).map_err(|error| broken(element, &error));
        match kind {
            "symbol" if user.is_none() => Ok(()),
            "use" => {
                let link = element.attribute("href").unwrap_or_default();
                let Some(&target) = link.strip_prefix('#').and_then(|id| self.by_id.get(id)) else {
                    let message = format!("it draws {}, which is not in this file", quoted(link));
                    return Err(broken(element, &RecordError::malformed(message)));
                };
                let name = [outer.name, label, &link[1..]].into_iter().find(|name| !name.is_empty());
                self.draw(target, State { name: name.unwrap_or_default(), ..state()? }, Some(element))
            }
            _ if GROUPS.contains(&kind) => {
                self.layers.push(Group { names, is_hidden });
                self.draw_children(element, state()?)?;
                self.layers.pop();
                Ok(())
            }
            _ if SHAPES.contains(&kind) => self.draw_shape(element, label, state()?),
            _ => Ok(()),
        }
    }

    fn draw_shape(&mut self, element: &Element<'a>, label: &str, state: State<'a>) -> Result<(), ReadError> {
        let paths = shapes::paths(element, state.viewport).map_err(|error| broken(element, &error))?;
        if paths.is_empty() || !state.is_visible || self.is_background(element, &paths, state) {
            return Ok(());
        }
        // A hidden group may be chosen itself, but is not drawn for lying in one that is.
        let shown = self.layers.iter().rposition(|layer| layer.is_hidden).unwrap_or(0);
        let mut names = self.layers[shown..].iter().flat_map(|layer| layer.names).flatten();
        if self.canvas.has_chosen_layer() && !names.clone().any(|name| self.canvas.is_chosen(name)) {
            return Ok(());
        }
        if state.is_for_a_language {
            let message = "whether it is shown depends on the reader's language; remove the systemLanguage";
            return Err(broken(element, &RecordError::unsupported(message)));
        }
        let name = if state.name.is_empty() { label } else { state.name };
        let properties = labels(names.next().unwrap_or_default(), name);
        let fill = if state.is_filled() { Fill::Painted } else { Fill::None };
        paths.into_iter().try_for_each(|path| self.canvas.draw(path, state.transform, fill, &properties))
    }

    /// Whether a shape is only the paper: a rectangle with no stroke that is sized `100%`, or that covers the page and
    /// cannot be seen on it.
    fn is_background(&self, element: &Element, paths: &[Path], state: State) -> bool {
        let ([path], "none", Some(page)) = (paths, state.stroke, self.page) else { return false };
        let is_blank =
            || !state.is_filled() || state.fill.parse().is_ok_and(|fill: Color| fill == Color::white());
        let covers_page = || {
            let (bounds, size) = (transformed(path.clone(), state.transform).bounds(), page.size().length());
            page.corners().into_iter().all(|corner| bounds.gap_to(corner).length() < 1e-4 * size)
        };
        ["width", "height"].map(|side| element.style(side)) == [Some("100%"); 2]
            || (path.len() == 5 && is_blank() && covers_page())
    }
}

/// The element, and the cost of matching the style sheets to it.
fn styled<'a>(node: Node<'a, 'a>, styles: &Styles<'a>) -> Result<(Element<'a>, usize), ReadError> {
    let (declarations, cost) =
        styles.declarations(node).map_err(|error| broken(&Element::new(node, Vec::new()), &error))?;
    Ok((Element::new(node, declarations), cost))
}

fn broken(element: &Element, error: &RecordError) -> ReadError {
    let line = element.node.document().text_pos_at(element.node.range().start).row;
    ReadError::Unreadable(format!("the {} at line {line}: {error}", quoted(element.name())))
}
