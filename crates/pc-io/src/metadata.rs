//! What an input says of itself, in its header and its first records.

use itertools::Itertools;
use pc_crs::{Crs, Unit};
use pc_geom::Bounds;
use pc_outline::Polygons;

use crate::text::quoted;
use crate::{Appearance, Coordinates, Notice, ReadError, ReadOptions, Record, Remedy};

/// So many records at most show what undeclared coordinates are.
const SAMPLE: usize = 1_000;

/// So many are read in any case. That shows how long ids are, and leaves a short input in memory.
const LEAST_SAMPLE: usize = 50;

/// The weight of records beyond which they are read again rather than kept, unless there is only one.
const HELD_WEIGHT: usize = 4 << 20;

/// What an input's format says about coordinates that it does not declare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CoordinateHint {
    /// They are sizes, which are in no system whatever is declared.
    Sizes,
    /// They name their unit of length, so they are not lon/lat.
    Unit,
    /// They were solved in their map's own plane, as in a drawing that polycontain wrote.
    Planar,
    /// They are lon/lat for certain, as under those headings.
    LonLat,
    /// They are in GeoJSON, whose standard says lon/lat, though drawings are saved in it too.
    GeoJson,
    /// It says nothing.
    #[default]
    None,
}

/// What a file of results says of the run that wrote it.
#[derive(Clone, Debug)]
pub struct EarlierRun {
    /// The containers' system.
    pub crs: Option<Crs>,
    /// The unit of its lengths.
    pub unit: Option<Unit>,
}

/// What an input says of itself. Nothing is concluded here: that takes the other inputs of a run too.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Metadata {
    /// The system that its first records declare, or else the input as a whole.
    pub crs: Option<Crs>,
    /// Whether the records themselves declare that system.
    pub is_crs_in_records: bool,
    /// What its format suggests.
    pub hint: CoordinateHint,
    /// The unit that its first good record names.
    pub unit: Option<Unit>,
    /// Every unit that its first records name.
    pub units: Vec<Unit>,
    /// The run that wrote it, if it holds results.
    pub earlier_run: Option<EarlierRun>,
    /// How that run solved its first record.
    pub earlier_coordinates: Coordinates,
    /// How the coordinates of its first records look.
    pub appearance: Appearance,
    /// The box around each good one of those records.
    pub boxes: Vec<Bounds>,
    /// Whether there are many of those records, and not one is good.
    pub is_blind: bool,
    /// Whether it holds just one record.
    pub is_single: bool,
    /// The length of the longest id among its first records.
    pub id_width: usize,
    /// Whether its records have places of their own in one plane, as on a map, and do not all lie at the origin.
    pub is_laid_out: bool,
}

impl Metadata {
    /// Looks at as many of the `records` as it takes, and returns them too if they are few and all that there are.
    /// `declared` gives the system of the input as a whole, and is asked only if the records declare none.
    ///
    /// # Errors
    /// If reading fails, or no record has a property that the `options` ask for.
    pub fn survey(
        mut records: impl Iterator<Item = Result<Record, ReadError>>,
        hint: CoordinateHint,
        declared: impl FnOnce() -> Result<Option<Crs>, ReadError>,
        options: &ReadOptions,
    ) -> Result<(Self, Option<Vec<Record>>), ReadError> {
        let (mut own, mut fields) = (Self { hint, ..Self::default() }, Wanted::new(options));
        let (mut held, mut count, mut weight, mut is_whole) = (Vec::new(), 0, 0, false);
        while own.wants_more(count, options)
            || fields.missing().is_some()
            || (count < LEAST_SAMPLE && held.len() == count)
        {
            let Some(record) = records.next().transpose()? else {
                is_whole = held.len() == count;
                break;
            };
            own.note(&record, count, options);
            fields.note(&record);
            weight += record.weight();
            if weight <= HELD_WEIGHT || count == 0 {
                held.push(record);
            }
            count += 1;
        }
        if count > 0 {
            fields.check()?;
        }
        own.is_crs_in_records = own.crs.is_some();
        own.crs = own.crs.map_or_else(declared, |crs| Ok(Some(crs)))?;
        if hint == CoordinateHint::Planar {
            own.earlier_run = Some(EarlierRun { crs: own.crs.clone(), unit: own.unit });
            own.earlier_coordinates = Coordinates::Planar;
        }
        let width = |record: &Record| record.name(options.id.as_deref()).map_or(0, |id| id.chars().count());
        let metadata = Self {
            is_blind: own.boxes.is_empty() && count >= SAMPLE,
            is_single: is_whole && count == 1,
            id_width: held.iter().map(width).max().unwrap_or(0),
            is_laid_out: are_apart(&own.boxes[..own.boxes.len().min(held.len())], hint),
            ..own
        };
        Ok((metadata, is_whole.then_some(held)))
    }

    /// Takes the record that has `index` others before it.
    fn note(&mut self, record: &Record, index: usize, options: &ReadOptions) {
        if index == 0 {
            let text = |name| record.property(name)?.as_text().filter(|text| !text.is_empty());
            let (crs, unit) = (text("pc_crs").map(Crs::named), text("pc_unit").and_then(Unit::named));
            self.earlier_run = record.property("pc_crs").map(|_| EarlierRun { crs, unit });
            self.earlier_coordinates = match text("pc_coordinates") {
                Some("planar") => Coordinates::Planar,
                Some("lonlat") => Coordinates::LonLat,
                _ => Coordinates::Auto,
            };
        }
        if index >= SAMPLE {
            return;
        }
        self.crs = self.crs.take().or_else(|| record.crs.clone());
        // Lines and points show where an input is as well as rings do.
        let lines = record.geometry.lines.iter().flatten().filter(|_| options.takes_lines);
        let of_lines =
            || Polygons::new(lines.map(|line| vec![line.points().collect()]).collect()).ok().map(Into::into);
        if let Some(polygons) = record.geometry.polygons().ok().or_else(of_lines) {
            self.unit = if self.boxes.is_empty() { record.unit } else { self.unit };
            self.units.extend(record.unit.filter(|unit| !self.units.contains(unit)));
            self.appearance.note(&polygons);
            self.boxes.push(polygons.bounds());
        }
    }

    /// Whether a record after the first `count` could change what its coordinates are taken for.
    fn wants_more(&self, count: usize, options: &ReadOptions) -> bool {
        let is_told = self.crs.is_some() || options.crs.is_some() || options.coordinates != Coordinates::Auto;
        let is_clear = count >= LEAST_SAMPLE && self.appearance.is_plainly_planar();
        count < SAMPLE && !((is_told || is_clear) && self.units.is_empty() && !self.boxes.is_empty())
    }
}

/// Whether most of the `boxes` keep clear of the middle of the one before.
fn are_apart(boxes: &[Bounds], hint: CoordinateHint) -> bool {
    let overlaps =
        boxes.iter().tuple_windows().filter(|(a, b)| a.contains(b.centre()) || b.contains(a.centre()));
    boxes.len() < 2 || (hint != CoordinateHint::Sizes && 2 * overlaps.count() < boxes.len() - 1)
}

/// The properties that were asked for, and that no record has had so far.
struct Wanted<'a> {
    id: Option<&'a str>,
    fields: Vec<&'a str>,
    /// The names of the first properties that there are.
    known: String,
}

impl<'a> Wanted<'a> {
    fn new(options: &'a ReadOptions) -> Self {
        let fields = options.fields.iter().map(String::as_str).collect();
        Self { id: options.id.as_deref(), fields, known: String::new() }
    }

    fn note(&mut self, record: &Record) {
        // `id` also names the member that a GeoJSON feature has beside its properties.
        self.id.take_if(|id| {
            record.property(id).is_some() || (*id == "id" && record.feature_id.as_text().is_some())
        });
        self.fields.retain(|field| record.find(field).is_none());
        if self.known.is_empty() && self.missing().is_some() {
            self.known = record.properties.iter().take(20).map(|property| quoted(&property.name)).join(", ");
        }
    }

    /// A property that is still missing, with the way to name another.
    fn missing(&self) -> Option<(&str, &'static [Remedy])> {
        self.id.map(|id| (id, &[Remedy::Id][..])).or(self.fields.first().map(|&field| (field, &[][..])))
    }

    fn check(&self) -> Result<(), Notice> {
        let Some((field, remedies)) = self.missing() else { return Ok(()) };
        let known = if self.known.is_empty() { "none" } else { &self.known };
        Err(Notice::new(format!("no record has the property {}; there are {known}", quoted(field)), remedies))
    }
}
