//! One row of results. Each field is spelt once, in the list below, from which every format takes it.

mod contact;
mod field;

pub use contact::{Contact, ShapeFeature, Touched};
use field::FieldType;
pub use field::{Cost, FieldKind, FieldValue};
use pc_crs::Unit;
use pc_geom::Point;
use pc_outline::Ring;
use pc_solver::chan_hair::Case;
use pc_solver::{Algorithm, Reason};
use serde::{Serialize, Serializer};

use crate::options::Task::{self, Assign, Fit, FourContacts, Largest, Profile, Rectangle};

/// The tasks whose rows have some field.
const ALL: &[Task] = &[Largest, Fit, Assign, Rectangle, Profile, FourContacts];
const SHAPED: &[Task] = &[Largest, Fit, Assign, Profile, FourContacts];
const PLACED: &[Task] = &[Largest, Fit, Assign, Rectangle, FourContacts];
const PLACED_SHAPE: &[Task] = &[Largest, Fit, Assign, FourContacts];
const PROVED: &[Task] = &[Largest, Fit, Assign, Rectangle];
const FITTED: &[Task] = &[Fit, Assign];

/// Makes [`Row`] and [`FIELDS`] from one list of `name: type, the tasks that have it, if a flag of the schema is set;`.
macro_rules! row {
    ($($(#[$doc:meta])* $name:ident: $type:ty, $tasks:expr $(, if $flag:ident)?;)*) => {
        /// One row of results, in the input's own coordinates and indices. It serialises as a map of the fields
        /// that its schema has, in which what is absent is null.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct Row {
            /// Which fields it has.
            pub schema: Schema,
            $($(#[$doc])* pub $name: Option<$type>,)*
        }

        impl Row {
            /// A row in which everything is absent.
            pub(crate) fn new(schema: Schema) -> Self {
                Self { schema, $($name: None,)* }
            }
        }

        const FIELDS: &[Field] = &[$(Field {
            name: stringify!($name),
            prefixed_name: concat!("pc_", stringify!($name)),
            kind: <$type>::KIND,
            is_in: |schema| $tasks.contains(&schema.task) $(&& schema.$flag)?,
            get: |row| row.$name.as_ref().map(FieldType::value),
        }),*];
    };
}

row! {
    /// The shape's id.
    shape: String, SHAPED;
    /// The container's id; absent for a shape that was given none.
    container: String, ALL;
    /// How many shapes come before this one.
    shape_index: usize, SHAPED;
    /// How many containers come before this one.
    container_index: usize, ALL;
    /// Whether the shape fits; absent if that is undecided.
    fits: bool, ALL, if is_decision;
    /// Whether it fits with nothing to spare.
    tight: bool, &[Fit, Assign, Rectangle];
    /// The copy's distance from the container's boundary.
    clearance: f64, FITTED;
    /// What the copy has beyond every distance that it must keep.
    spare: f64, FITTED;
    /// For a shape that does not fit with a margin or obstacles, whether it would with neither.
    fits_without_margin: bool, ALL, if is_decision;
    /// The scale of the copy. It is 0, with no copy, where a margin leaves no room.
    scale: f64, SHAPED;
    /// The rectangle's long side.
    length: f64, &[Rectangle];
    /// Its short side.
    width: f64, &[Rectangle];
    /// Their product. It is 0, with no copy, where no rectangle meets the limits.
    area: f64, &[Rectangle];
    /// The rotation, in degrees counter-clockwise.
    angle: f64, ALL;
    /// Whether x was negated before the rotation.
    mirrored: bool, SHAPED;
    /// Where the shape's origin goes.
    translation: Point, ALL;
    /// The copy's centroid.
    centre: Point, ALL;
    /// The shape's outer ring, placed, in input order and not closed.
    polygon: Vec<Point>, PLACED;
    /// The shape's holes, placed in the same way.
    holes: Vec<Ring>, PLACED_SHAPE;
    /// Whether the row stands for a sliding family of placements.
    degenerate: bool, &[FourContacts];
    /// No copy has a greater scale, and no rectangle a greater area.
    upper_bound: f64, PROVED;
    /// Whether the scale is within the tolerance of the bound.
    optimal: bool, PROVED;
    /// The relative gap that counts as optimal.
    tolerance: f64, PROVED;
    /// Why the row is not optimal, or is undecided.
    reason: Reason, PLACED;
    /// Where the copy touches the container or an obstacle.
    contacts: Vec<Contact>, PLACED;
    /// The part of the container that holds the copy.
    part: usize, PLACED;
    /// Whether the shape was solved as its hull where that can change the answer.
    hulled: bool, PLACED_SHAPE;
    /// The longitude and latitude of the origin of a local plane.
    origin: Point, ALL;
    /// The shape's area at its own size.
    shape_area: f64, PLACED_SHAPE;
    /// The container's area.
    container_area: f64, PLACED;
    /// The engine that was used.
    algorithm: Algorithm, PLACED;
    /// `planar`, or `lonlat` for a container that was solved on the ground.
    coordinates: &'static str, ALL;
    /// The system that `polygon` is in: a code such as `EPSG:2154`, or else its definition.
    crs: String, ALL;
    /// The unit of the row's lengths.
    unit: Unit, ALL;
    /// On the ground, the local plane's greatest relative error in a length at the copy.
    distortion: f64, PLACED;
    /// Whether the shape or the container was invalid, and the answer is for its repaired outline.
    repaired: bool, ALL;
    /// The kind of error that stands in place of an answer.
    error: &'static str, ALL;
    /// What the error is, and where.
    message: String, ALL;
    /// What the answer cost. It is set by [`Solved::set_seconds`](crate::Solved::set_seconds).
    stats: Box<Cost>, ALL, if has_stats;
}

impl Row {
    /// Takes from `other` the fields that say which pair it is about.
    pub(crate) fn name_like(&mut self, other: Self) {
        (self.shape, self.shape_index, self.shape_area) = (other.shape, other.shape_index, other.shape_area);
        (self.container, self.container_index) = (other.container, other.container_index);
        (self.container_area, self.repaired) = (other.container_area, other.repaired);
        (self.coordinates, self.crs, self.unit) = (other.coordinates, other.crs, other.unit);
    }

    /// What was made as large as it can be: the scale, or a rectangle's area.
    pub fn size(&self) -> Option<f64> {
        self.scale.or(self.area)
    }

    /// Whether it is optimal at the default tolerance, which is what "proved optimal" means in words.
    pub fn is_proved_optimal(&self) -> bool {
        self.optimal == Some(true)
            && !self.schema.has_chosen_tolerance
            && self.tolerance <= Some(2.0 * LOOSEST_DEFAULT)
    }
}

/// The solver's default tolerance in a container that is not convex.
pub(crate) const LOOSEST_DEFAULT: f64 = 1e-6;

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.schema.fields().map(|field| (field.name, field.of(self))))
    }
}

/// Which fields the rows of a run have, and what else a writer must know before the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Schema {
    /// What was asked.
    pub task: Task,
    /// Whether it is answered with a yes or a no.
    pub is_decision: bool,
    /// Whether `stats` is among the fields.
    pub has_stats: bool,
    /// Whether there are layers of obstacles.
    pub(crate) has_obstacles: bool,
    /// Whether each copy has the most room, so that its clearance says something of its container.
    pub(crate) is_roomiest: bool,
    /// Whether the user chose the tolerance.
    pub(crate) has_chosen_tolerance: bool,
    /// Whether the rows of a profile have their polygons, which take the shape's size for each angle.
    pub(crate) has_copies: bool,
    /// The one contact case that is searched, if not all are. Such a row has no bound.
    pub(crate) case: Option<Case>,
}

impl Schema {
    /// The fields, in the order in which they are written.
    pub fn fields(self) -> impl Iterator<Item = &'static Field> {
        FIELDS.iter().filter(move |field| (field.is_in)(self))
    }

    /// Whether a pair has a list of rows, and not just one.
    pub(crate) fn is_list(self) -> bool {
        matches!(self.task, Profile | FourContacts)
    }
}

/// A field of [`Row`].
#[derive(Debug)]
pub struct Field {
    /// Its name in JSON.
    pub name: &'static str,
    /// Its name among a container's own properties.
    pub(crate) prefixed_name: &'static str,
    /// The type of its values.
    pub kind: FieldKind,
    is_in: fn(Schema) -> bool,
    get: fn(&Row) -> Option<FieldValue<'_>>,
}

impl Field {
    /// Its value in `row`, unless that is null.
    pub fn of<'a>(&self, row: &'a Row) -> Option<FieldValue<'a>> {
        (self.get)(row)
    }
}
