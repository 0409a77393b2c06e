//! DXF: the entities of model space, with its blocks placed, as the strokes of a drawing.
//!
//! The groups are read here rather than by the `dxf` crate, which has no hatches and drops the entities that it does not
//! know. A flaw in a sheet, or a whole part, would then vanish in silence.

mod entities;
mod groups;

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};
use groups::Groups;
use itertools::Itertools;
use kurbo::Affine;
use pc_crs::Crs;
use pc_outline::Fill;

use super::drawing::{Canvas, labels};
use crate::insunits;
use crate::text::quoted;
use crate::{Property, ReadError, ReadOptions, RecordError};

/// Draws the model space of a DXF file.
pub(super) fn draw(bytes: &[u8], canvas: &mut Canvas, options: &ReadOptions) -> Result<(), ReadError> {
    let groups = groups::parse(bytes)?;
    let objects = Groups(&groups).runs(0).collect_vec();
    let section = |name: &[u8]| {
        let mut sections = objects.split(|object| object.text(0) == b"ENDSEC");
        sections.find(|section| section.first().is_some_and(|head| head.text(2) == name)).unwrap_or_default()
    };
    let variable =
        |name: &[u8]| section(b"HEADER").first()?.runs(9).find(|variable| variable.text(9) == name);
    let code = variable(b"$INSUNITS").and_then(|variable| variable.number(70).ok()).unwrap_or(0.0);
    canvas.unit = insunits::unit(code as usize);
    // DXF has no plain place for a CRS, so our own drawings name theirs in a comment.
    let comments =
        Groups(&groups).until(&[0]).runs(999).map(|run| str::from_utf8(run.text(999)).unwrap_or_default());
    let name: String = comments.map_while(|comment| comment.strip_prefix("CRS ")).collect();
    canvas.crs = (!name.is_empty()).then(|| Crs::named(&name));

    // From 2007 on, the text is UTF-8 whatever code page the header names.
    let is_old = variable(b"$ACADVER").is_none_or(|version| version.text(1) < &b"AC1021"[..]);
    let page = variable(b"$DWGCODEPAGE").filter(|_| is_old).and_then(|page| {
        codepage::to_encoding(str::from_utf8(page.text(3)).ok()?.rsplit('_').next()?.parse().ok()?)
    });
    let layers = section(b"TABLES").iter().filter(|object| object.text(0) == b"LAYER");
    let named = |is_wanted: fn(&&Groups) -> bool| {
        layers.clone().filter(is_wanted).map(|layer| layer.text(2).to_ascii_uppercase()).collect()
    };
    canvas.resolution = resolution(section(b"ENTITIES").iter().chain(section(b"BLOCKS")));
    let blocks = section(b"BLOCKS").get(1..).unwrap_or_default().split(|object| object.text(0) == b"ENDBLK");
    let mut painter = Painter {
        canvas,
        encoding: options.named_encoding()?.or(page).unwrap_or(UTF_8),
        blocks: blocks
            .filter_map(|block| Some((block.first()?.text(2).to_ascii_uppercase(), block)))
            .collect(),
        frozen_layers: named(|layer| layer.has_flag(70, 1)),
        off_layers: named(|layer| layer.number(62).is_ok_and(|colour| colour < 0.0)),
        labels: HashMap::new(),
    };
    let model =
        Insertion { transform: Affine::IDENTITY, layer: b"0", block: b"", depth: 0, is_chosen: false };
    painter.draw(section(b"ENTITIES"), model)
}

/// The decimal place to which all coordinates are rounded; 0 if they are not, or are so round that they were meant so.
fn resolution<'a>(entities: impl Iterator<Item = &'a Groups<'a>>) -> f64 {
    const MOST_PLACES: i32 = 7;
    let is_whole = |value: f64| (value - value.round()).abs() <= 4.0 * f64::EPSILON * value.abs();
    let places = |value: f64| (0..=MOST_PLACES).find(|&places| is_whole(value * 10_f64.powi(places)));
    let coordinates = entities.flat_map(|entity| entity.0).filter(|group| (10..30).contains(&group.code));
    let most = coordinates
        .flat_map(|group| group.number())
        .try_fold(0, |most, value| Some(places(value)?.max(most)));
    most.filter(|&most| most >= 2).map_or(0.0, |most| 10_f64.powi(-most))
}

/// Where a block is being placed.
#[derive(Clone, Copy)]
struct Insertion<'a> {
    transform: Affine,
    /// What layer 0 stands for inside it.
    layer: &'a [u8],
    /// The name of the outermost block.
    block: &'a [u8],
    depth: usize,
    /// Whether all that it shows counts as being on the chosen layer.
    is_chosen: bool,
}

/// The name of a layer, and the properties of what is on it.
type Label = (String, Arc<[Property]>);

struct Painter<'a, 'c> {
    canvas: &'c mut Canvas,
    encoding: &'static Encoding,
    /// Each block by its name in capitals: the `BLOCK`, then its entities.
    blocks: HashMap<Vec<u8>, &'a [Groups<'a>]>,
    /// The frozen layers, in capitals. Each hides what is on it, and all of a block that is placed on it.
    frozen_layers: BTreeSet<Vec<u8>>,
    /// The layers that are switched off, which hide only what is on them.
    off_layers: BTreeSet<Vec<u8>>,
    /// The labels that have been made, by layer and block.
    labels: HashMap<[&'a [u8]; 2], Label>,
}

impl<'a> Painter<'a, '_> {
    fn draw(&mut self, entities: &'a [Groups<'a>], insertion: Insertion<'a>) -> Result<(), ReadError> {
        for run in entities.chunk_by(|_, next| next.text(0) == b"VERTEX") {
            let (entity, kind) = (run[0], run[0].text(0));
            self.canvas
                .spend(1 + run.iter().map(|entity| entity.0.len()).sum::<usize>() / 16, insertion.depth)?;
            // It is in paper space, or invisible.
            if entity.has_flag(67, 1) || entity.has_flag(60, 1) {
                continue;
            }
            let own_layer = Some(entity.text(8)).filter(|&own| insertion.depth == 0 || own != b"0");
            let own_layer = own_layer.filter(|own| !own.is_empty());
            let layer = own_layer.unwrap_or(insertion.layer);
            let [is_frozen, is_off] = [&self.frozen_layers, &self.off_layers]
                .map(|layers| layers.contains(&layer.to_ascii_uppercase()));
            let paths = entities::paths(kind, entity, &run[1..]).map_err(|error| broken(entity, &error))?;
            if kind != b"INSERT" && paths.as_ref().is_some_and(Vec::is_empty) {
                continue;
            }
            let (name, properties) = self.labels.entry([layer, insertion.block]).or_insert_with(|| {
                let [layer, block] = [layer, insertion.block].map(|name| decoded(name, self.encoding));
                (layer.clone(), labels(&layer, &block))
            });
            let is_chosen = self.canvas.is_chosen(name);
            let is_wanted = insertion.is_chosen || !self.canvas.has_chosen_layer();
            let (is_shown, before) = (is_chosen || (is_wanted && !is_frozen && !is_off), self.canvas.len());
            match paths {
                _ if kind == b"INSERT" && (is_chosen || !is_frozen) => {
                    self.insert(entity, Insertion { layer, ..insertion }, is_shown)?;
                    // A block that has nothing of its own on the chosen layer is wanted whole for being placed on it.
                    if is_chosen && own_layer.is_some() && !insertion.is_chosen && self.canvas.len() == before
                    {
                        self.insert(entity, Insertion { layer, is_chosen, ..insertion }, is_shown)?;
                    }
                }
                _ if !is_shown => {}
                None => _ = self.canvas.unread.insert(format!("a {}", String::from_utf8_lossy(kind))),
                Some(paths) => {
                    let fill = if entities::is_filled(kind) { Fill::Hatch(before) } else { Fill::None };
                    for path in paths {
                        self.canvas.draw(path, insertion.transform, fill, properties)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn insert(&mut self, entity: Groups<'a>, outer: Insertion<'a>, is_shown: bool) -> Result<(), ReadError> {
        let name = entity.text(2);
        let Some(&block) = self.blocks.get(&name.to_ascii_uppercase()) else {
            let message =
                format!("it places the block {}, which it lacks", quoted(decoded(name, self.encoding)));
            return Err(ReadError::Unreadable(message));
        };
        if is_shown && block[0].has_flag(70, 4) {
            self.canvas
                .unread
                .insert(format!("a reference to the drawing {}", quoted(decoded(name, self.encoding))));
        }
        let block_name = if outer.depth == 0 { name } else { outer.block };
        for transform in placements(entity, block[0]).map_err(|error| broken(entity, &error))? {
            let inner = Insertion {
                transform: outer.transform * transform,
                block: block_name,
                depth: outer.depth + 1,
                ..outer
            };
            self.canvas.spend(1, inner.depth)?;
            self.draw(&block[1..], inner)?;
        }
        Ok(())
    }
}

/// Where an `INSERT` puts its block: once, or in rows and columns.
fn placements(insert: Groups, block: Groups) -> Result<impl Iterator<Item = Affine> + use<>, RecordError> {
    let (base, at) = (block.point(10)?, insert.point(10)?);
    let scale = Affine::scale_non_uniform(insert.number_or(41, 1.0)?, insert.number_or(42, 1.0)?);
    let own = scale * Affine::translate((-base.x, -base.y));
    let turn = pc_geom::Angle::from_degrees(insert.number(50)?).direction();
    let frame = entities::object_plane(insert, insert.number(30)?)?
        * Affine::new([turn.x, turn.y, -turn.y, turn.x, at.x, at.y]);
    let (columns, rows) = (insert.number(70)?.max(1.0) as u32, insert.number(71)?.max(1.0) as u32);
    let (dx, dy) = (insert.number(44)?, insert.number(45)?);
    let location =
        move |(row, column)| frame * Affine::translate((dx * f64::from(column), dy * f64::from(row))) * own;
    Ok((0..rows).cartesian_product(0..columns).map(location))
}

fn broken(entity: Groups, error: &RecordError) -> ReadError {
    let [kind, handle, layer] = [0, 5, 8].map(|code| String::from_utf8_lossy(entity.text(code)));
    let handle =
        if handle.is_empty() { String::new() } else { format!(" with the handle {}", quoted(&*handle)) };
    ReadError::Unreadable(format!("the {kind}{handle} on the layer {}: {error}", quoted(&*layer)))
}

/// A name, in which `\U+00E9` stands for `é`. Programs write UTF-8 under any code page, and little else is valid as that.
fn decoded(name: &[u8], encoding: &'static Encoding) -> String {
    let text = str::from_utf8(name).map_or_else(|_| encoding.decode_without_bom_handling(name).0, Into::into);
    let mut pieces = text.split("\\U+");
    let mut units = pieces.next().unwrap_or_default().encode_utf16().collect_vec();
    for piece in pieces {
        match piece.get(..4).and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
            Some(unit) => units.extend([unit].into_iter().chain(piece[4..].encode_utf16())),
            None => units.extend("\\U+".encode_utf16().chain(piece.encode_utf16())),
        }
    }
    String::from_utf16_lossy(&units)
}
