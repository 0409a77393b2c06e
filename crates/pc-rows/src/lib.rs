//! A record in, a row out: what the questions of polycontain mean for shapes and containers as users have them.
//!
//! | To | Use |
//! |---|---|
//! | Make a record from coordinates, or from a word such as `15x8` | [`Record::new`], [`literal::parse`] |
//! | Make records from curves, or from the loose strokes of a drawing | [`CurvedGeometry`], [`Drawing`] |
//! | Settle the system and the unit of an input | [`Survey`], [`Interpretation`] |
//! | Read a length such as `23½"`, or a heading such as `Width (mm)` | [`Length`], [`Notation`], [`Heading`] |
//! | Read the value of an option, such as a margin | [`values`] |
//! | Get a record's rings in a plane | [`Figure`] |
//! | Answer a question about a shape and a container | [`RowSolver`] |
//! | Keep a distance from buildings, streets or trees | [`LayerBuilder`], [`RowSolver::avoid`] |
//! | Limit the sides of a rectangle | [`Limits`] |
//! | Keep the best container for a shape | [`Best`] |
//! | Give each piece of a cut list a container of its own | [`Assignment`] |
//! | Serialise the answer, or list its fields | [`Row`], [`Schema`] |
//!
//! There are no files, threads, clocks or names of options here. A bad record carries a [`Fault`] and becomes an
//! error row. What concerns a whole input is a [`Notice`], whose remedies each front end spells in its own way.

// Each folder uses only those above it.
pub mod text;

mod model {
    pub(crate) mod crs;
    pub(crate) mod fault;
    pub(crate) mod heading;
    pub(crate) mod limits;
    pub(crate) mod notation;
    pub(crate) mod notice;
    pub mod number;
    pub(crate) mod polygons;
    pub(crate) mod record;
    pub(crate) mod settings;
    pub(crate) mod system;
    pub(crate) mod units;
}

mod outlines {
    pub(crate) mod antimeridian;
    pub(crate) mod clip;
    pub(crate) mod erosion;
    pub(crate) mod measures;
    pub(crate) mod nesting;
    pub(crate) mod overlay;
    pub(crate) mod repair;
}

mod curves {
    mod bezier;
    mod cycles;
    pub(crate) mod drawing;
    mod flatten;
    pub(crate) mod geometry;
    mod join;
    pub(crate) mod obstacle;
    pub(crate) mod path;
    mod repeats;
    mod spline;
    pub(crate) mod stroke;
    mod subdivide;
}

pub mod literal;
pub mod values;

mod coordinates {
    mod appearance;
    pub(crate) mod atlas;
    mod datum;
    pub(crate) mod interpretation;
    pub(crate) mod plane;
    pub(crate) mod scale;
    pub(crate) mod survey;
    pub(crate) mod transfer;
}

mod obstacles {
    pub(crate) mod layer;
    pub(crate) mod nearby;
    mod outline;
}

mod rows {
    pub(crate) mod contact;
    pub(crate) mod field;
    pub(crate) mod row;
    pub(crate) mod tally;
}

mod solve {
    mod align;
    pub(crate) mod best;
    mod curved;
    pub(crate) mod figure;
    pub(crate) mod operand;
    mod pair;
    mod rules;
    mod setting;
    mod site;
    pub(crate) mod solver;
}

mod assign {
    pub(crate) mod assignment;
    mod matching;
    pub(crate) mod stock;
}

pub use assign::assignment::{Allotment, Assignment, MAX_MATCHED, MAX_PIECES, Trial};
pub use assign::stock::quantity;
pub use coordinates::interpretation::Interpretation;
pub use coordinates::survey::{Convention, Survey};
pub use curves::drawing::Drawing;
pub use curves::geometry::{CurvedGeometry, Flattening};
pub use curves::path::Path;
pub use curves::stroke::{Fill, Stroke};
pub use model::crs::Crs;
pub use model::fault::{Fault, Place};
pub use model::heading::Heading;
pub use model::limits::{Area, Interval, Limits};
pub use model::notation::{Decimals, Notation};
pub use model::notice::{Notice, Remedy};
pub use model::number;
pub use model::polygons::{MAX_RINGS, MAX_VERTICES, Part, Polygons, Ring};
pub use model::record::{Line, Property, Record, Relaxed, Value};
pub use model::settings::{Coordinates, InputSettings, Role};
pub use model::system::{Projection, System};
pub use model::units::{Length, Unit};
pub use obstacles::layer::{Layer, LayerBuilder};
pub use obstacles::nearby::LocalObstacle;
pub use outlines::antimeridian::cut_at_antimeridian;
pub use outlines::nesting::nest_rings;
pub use outlines::overlay::wound;
pub use rows::contact::{Contact, ShapeFeature, Touched};
pub use rows::field::{Cost, FieldKind, FieldValue};
pub use rows::row::{Field, LocalCopy, Piece, Question, Row, Schema};
pub use rows::tally::Tally;
pub use solve::best::Best;
pub use solve::figure::Figure;
pub use solve::operand::{Container, Operand};
pub use solve::solver::{RowSolver, Solved, Task};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
