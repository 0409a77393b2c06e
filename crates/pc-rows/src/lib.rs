//! Records in, rows out: what the questions of polycontain mean for shapes and containers as users have them.
//!
//! Every front end takes the same path.
//!
//! | Step | Use |
//! |---|---|
//! | Say what is asked | [`Options::set`] |
//! | Read | [`pc_io::Input`], with [`Options::reading`] |
//! | Resolve the units and systems of all inputs, and index the [`Obstacles`] | [`RowSolver::for_inputs`] |
//! | Prepare each record | [`RowSolver::shape`], [`RowSolver::container`] |
//! | Solve | [`RowSolver::solve`], and for many rows at once [`Best`] or [`Assignment`] |
//! | Write | [`Renderer`] and [`Writer`], or serialise a [`Row`] |
//!
//! A bad record becomes an error row. What stops a whole run is a [`Refusal`], whose remedies each front end
//! [spells](Spelling) in its own way. There is no clock here, and nothing starts a thread.

// Each module uses only those above it.
mod options;
mod refusal;
mod resolve;

mod prepare {
    pub(crate) mod container;
    pub(crate) mod local;
    pub(crate) mod obstacles {
        mod blocked;
        pub(crate) mod index;
        pub(crate) mod loader;
        pub(crate) mod nearby;
    }
    pub(crate) mod rules;
    pub(crate) mod shape;
}

mod row;

mod solve {
    pub(crate) mod best;
    mod curves;
    mod finding;
    pub(crate) mod pair;
    mod problem;
    pub(crate) mod solved;
    pub(crate) mod solver;
}

mod assign {
    pub(crate) mod assignment;
    mod matching;
    pub(crate) mod stock;
}

mod report;

pub use assign::assignment::{Allotment, Assignment, MAX_MATCHED, MAX_PIECES, Trial};
pub use options::{Format, InvalidOption, Options, Role, Task};
pub use pc_io::Record;
pub use pc_outline::Polygons;
pub use prepare::container::PreparedContainer;
pub use prepare::shape::PreparedShape;
pub use refusal::{Refusal, Spelling};
pub use report::{Rendered, Renderer, Summary, Writer};
pub use row::{Contact, Cost, Field, FieldKind, FieldValue, Row, Schema, ShapeFeature, Touched};
pub use solve::best::Best;
pub use solve::solved::Solved;
pub use solve::solver::{Obstacles, RowSolver};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
