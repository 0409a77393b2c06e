//! What a row says, in terms that belong to no engine.

use pc_geom::{Placement, Point, RingId};

use crate::Fault;

/// What was asked, which decides the fields of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The largest copy.
    Largest,
    /// Whether the shape fits at its own size.
    Fit,
    /// The largest scale at each rotation.
    Profile,
    /// Every placement with four vertices on the boundary.
    FourContacts,
}

/// One row of results. Start from the default, in which everything is absent, and set what is known.
///
/// Points lie in the plane of the container's [`Figure`](crate::Figure), and parts and rings are numbered as
/// [`Figure::parts`](crate::Figure::parts) gives them. The writers turn both back into the input's.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Answer {
    /// The scale of the copy. It is 0, with no placement, where a margin leaves no room.
    pub scale: Option<f64>,
    /// Where the copy goes. In a profile, an angle at which there is no room has one of scale 0.
    pub placement: Option<Placement>,
    /// The shape's outer ring, placed, in input order and not closed.
    pub polygon: Option<Vec<Point>>,
    /// No copy is larger.
    pub upper_bound: Option<f64>,
    /// Whether the scale is within the tolerance of the bound.
    pub optimal: Option<bool>,
    /// The relative gap that counts as optimal.
    pub tolerance: Option<f64>,
    /// Why the row is not optimal, or is undecided.
    pub reason: Option<&'static str>,
    /// Where the copy touches the container.
    pub contacts: Option<Vec<Contact>>,
    /// The part of the container that holds the copy.
    pub part: Option<usize>,
    /// Whether the shape was solved as its hull where that can change the answer.
    pub hulled: Option<bool>,
    /// The shape's area at its own size.
    pub shape_area: Option<f64>,
    /// The container's area.
    pub container_area: Option<f64>,
    /// The name of the engine that was used.
    pub algorithm: Option<&'static str>,
    /// Whether the shape fits; absent if that is undecided.
    pub fits: Option<bool>,
    /// Whether it fits with nothing to spare.
    pub tight: Option<bool>,
    /// The copy's distance from the container's boundary.
    pub clearance: Option<f64>,
    /// For a shape that does not fit with a margin, whether it would without one.
    pub fits_without_margin: Option<bool>,
    /// Whether the row stands for a sliding family of placements.
    pub degenerate: Option<bool>,
    /// What is there in place of an answer.
    pub fault: Option<Fault>,
    /// What the answer cost.
    pub stats: Option<Stats>,
}

impl From<Fault> for Answer {
    fn from(fault: Fault) -> Self {
        Self { fault: Some(fault), ..Self::default() }
    }
}

/// A vertex of a ring or the edge that starts there, by its index in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// The vertex itself.
    Vertex(usize),
    /// The edge from the vertex to the next.
    Edge(usize),
}

/// A place where a copy touches its container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contact {
    pub(crate) shape: Element,
    pub(crate) ring: RingId,
    pub(crate) container: Element,
}

impl Contact {
    /// The contact of an element of the `shape` with an element of one `ring` of the `container`.
    pub fn new(shape: Element, ring: RingId, container: Element) -> Self {
        Self { shape, ring, container }
    }
}

/// The time and the operations that an answer took.
#[derive(Clone, Debug, PartialEq)]
pub struct Stats {
    pub(crate) seconds: f64,
    pub(crate) counts: Vec<(&'static str, u64)>,
}

impl Stats {
    /// A time, and counts of operations by name.
    pub fn new(seconds: f64, counts: impl IntoIterator<Item = (&'static str, u64)>) -> Self {
        Self { seconds, counts: counts.into_iter().collect() }
    }
}
