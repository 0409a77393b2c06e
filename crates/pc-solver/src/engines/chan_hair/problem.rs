//! The two polygons, and the tolerances that go with them.
//!
//! Points are complex numbers, and a copy takes p to `z p + w`. The paper assumes exact arithmetic, and an exact
//! test on rounded values loses optima that have a contact to spare: `0,0 2,0 3,1` in a 3x3 square gives 1.06 for
//! 1.34. So every test errs outward by a few ulps, and the bound is padded to match.

use std::f64::consts::PI;
use std::sync::OnceLock;

use itertools::Itertools;
use num_complex::Complex;
use pc_geom::{AngleRange, ConvexPolygon, Perimeter, Point, Segment};
use pc_rangesearch::ConvexChain;
use pc_search::Search;

use crate::model::{AngleInterval, EPS, Options};

/// How far rounding can move a depth, in units of the container's radius, for each unit of [`Follower::amplification`].
const ROUNDING: f64 = 16.0 * EPS;

/// Directions that are this close, in radians, may have been put in the wrong order.
pub(crate) const HEADING_ERROR: f64 = 1e-13;

pub(crate) fn complex(Point { x, y }: Point) -> Complex<f64> {
    Complex::new(x, y)
}

/// `point`, turned and scaled by `factor`.
#[inline]
pub(crate) fn times(factor: Complex<f64>, point: Point) -> Point {
    let product = factor * complex(point);
    Point::new(product.re, product.im)
}

/// A way in which a copy can be held by its container.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    /// Two vertices of the shape are in corners of the container (Theorems 13 and 14).
    TwoContacts,
    /// One vertex is in a corner, and two others are on the boundary (Theorems 4 and 6).
    /// A copy that only just has its third contact, beside two in corners, may be passed over.
    ThreeContacts,
    /// Four vertices are on the boundary (Corollary 12).
    FourContacts,
}

impl Case {
    /// How many vertices of the shape touch: 2, 3 or 4.
    pub fn contacts(self) -> usize {
        self as usize + 2
    }
}

/// The copy that takes p to `z p + w`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Similarity {
    pub(crate) z: Point,
    pub(crate) w: Point,
}

impl Similarity {
    #[inline]
    pub(crate) fn apply(&self, point: Point) -> Point {
        times(complex(self.z), point) + self.w
    }
}

/// Two vertices of the shape, whose places fix a copy. In the anchored cases the first is the anchor,
/// and the second, which moves along a side, is the *slider*.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Base {
    origin: Point,
    /// One over the vector from the first vertex to the second.
    inverse: Complex<f64>,
    pub(crate) length: f64,
}

impl Base {
    pub(crate) fn new(first: Point, second: Point) -> Self {
        Self { origin: first, inverse: complex(second - first).inv(), length: (second - first).length() }
    }

    /// The z of the copy in which the base becomes `chord`.
    #[inline]
    pub(crate) fn z(&self, chord: Point) -> Point {
        times(self.inverse, chord)
    }

    /// The copy that puts the two vertices at these places.
    #[inline]
    pub(crate) fn similarity(&self, first: Point, second: Point) -> Similarity {
        let z = self.z(second - first);
        Similarity { z, w: first - times(complex(z), self.origin) }
    }
}

/// A further vertex, whose place follows from those of a [`Base`].
///
/// With the base's vertices p₁ and p₂ at x₁ and x₂, the vertex p is at `first · x₁ + second · x₂`, where
/// `second = (p - p₁) / (p₂ - p₁)` and `first = 1 - second`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Follower {
    /// Its number in the shape.
    pub(crate) vertex: usize,
    pub(crate) first: Complex<f64>,
    pub(crate) second: Complex<f64>,
    /// By how much an error in the base's places can be multiplied.
    pub(crate) amplification: f64,
    /// The lengths of the two factors.
    pub(crate) lengths: [f64; 2],
    /// Their angles: by how much it rotates a move of the first vertex, and one of the second.
    pub(crate) angles: [f64; 2],
    /// It is tested against the container grown by this factor.
    pub(crate) growth: f64,
}

impl Follower {
    #[inline]
    pub(crate) fn at(&self, first: Point, second: Point) -> Point {
        times(self.first, first) + times(self.second, second)
    }
}

/// A shape, a container and the options of the search.
#[derive(Debug)]
pub(crate) struct Problem<'a> {
    pub(crate) perimeter: Perimeter,
    chain: OnceLock<Option<ConvexChain>>,
    /// The shape's vertices, counter-clockwise.
    pub(crate) shape: &'a [Point],
    /// For each vertex, the headings of the shape's sides into it and out of it.
    pub(crate) corners: Vec<AngleRange>,
    /// The ranges of rotations that are allowed, or `None` if all are. Single rotations are among them.
    pub(crate) intervals: Option<&'a [AngleInterval]>,
    pub(crate) shortcuts: bool,
    pub(crate) search: Search,
    pub(crate) radius: f64,
    /// The least distance from the container's centroid to a side's line.
    pub(crate) inradius: f64,
    /// By how much to widen a range of angles before it is used to prune.
    pub(crate) angle_error: f64,
    /// Vertices that are all nearer than this to one of them are not taken as a base. It is 0 unless set.
    pub(crate) least_span: f64,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(shape: &'a [Point], container: &ConvexPolygon, options: &'a Options) -> Self {
        let perimeter = Perimeter::new(container);
        let sides = || perimeter.whole().sides().map(|side| perimeter.side(side));
        let radius = sides().map(|side| side.start.length_squared()).fold(0.0, f64::max).sqrt();
        let inradius = sides().map(|side| side.depth(Point::ORIGIN, 1.0)).fold(f64::INFINITY, f64::min);
        let vectors: Vec<Point> =
            shape.iter().circular_tuple_windows().map(|(&from, &to)| to - from).collect();
        let corner = |(into, out): (&Point, &Point)| {
            let heading = into.y.atan2(into.x);
            AngleRange::new(heading, heading + into.cross(*out).abs().atan2(into.dot(*out)).min(PI))
        };
        let shortest = vectors.iter().map(|side| side.length()).fold(f64::INFINITY, f64::min);
        Self {
            corners: vectors.last().into_iter().chain(&vectors).tuple_windows().map(corner).collect(),
            intervals: (!options.rotation.is_any()).then(|| options.rotation.intervals()),
            shortcuts: options.shortcuts,
            search: Search::new().method(options.strategy).seed(options.seed),
            angle_error: 1e-9 + 32.0 * ROUNDING * radius / (inradius * shortest * shortest),
            least_span: 0.0,
            chain: OnceLock::new(),
            perimeter,
            shape,
            radius,
            inradius,
        }
    }

    /// The same problem, where only the optimum is wanted.
    ///
    /// The contacts of an optimum surround the shape, so each has another at least the shape's inradius away.
    /// A shorter base is never needed, and would multiply the rounding.
    pub(crate) fn for_optimum(self) -> Self {
        let sides = self.shape.iter().circular_tuple_windows().map(|(&from, &to)| Segment::new(from, to));
        // Any inner point bounds the inradius. The boundary's centroid is a good one, and even a sliver has it.
        let (moment, length) = sides.clone().fold((Point::ORIGIN, 0.0), |(moment, total), side| {
            let length = side.vector().length();
            (moment + (side.start + side.end) * (0.5 * length), total + length)
        });
        let least_span =
            0.99 * sides.map(|side| side.distance(moment / length)).fold(f64::INFINITY, f64::min);
        Self { least_span, ..self }
    }

    /// The container's vertices, for range searching, unless rounding has left them far from convex.
    /// They are prepared when first asked for.
    pub(crate) fn chain(&self) -> Option<&ConvexChain> {
        let vertices = self.perimeter.whole().sides().map(|vertex| self.perimeter.vertex(vertex));
        self.chain.get_or_init(|| ConvexChain::new(vertices).ok()).as_ref()
    }

    /// Whether `vertex` is nearer to `anchor` than `other` is. Ties go by number, so that just one of two is.
    pub(crate) fn is_nearer(&self, anchor: usize, vertex: usize, other: usize) -> bool {
        let rank = |vertex: usize| ((self.shape[vertex] - self.shape[anchor]).length_squared(), vertex);
        rank(vertex) < rank(other)
    }

    pub(crate) fn base(&self, first: usize, second: usize) -> Base {
        Base::new(self.shape[first], self.shape[second])
    }

    /// The other vertices, as followers of two.
    pub(crate) fn followers(&self, first: usize, second: usize) -> Vec<Follower> {
        let base = self.base(first, second);
        let others = (0..self.shape.len()).filter(|&vertex| vertex != first && vertex != second);
        let follower = |vertex: usize| {
            let second = base.inverse * complex(self.shape[vertex] - base.origin);
            let first = 1.0 - second;
            let (lengths, angles) = ([first.norm(), second.norm()], [first.arg(), second.arg()]);
            let amplification = lengths[0] + lengths[1];
            Follower {
                vertex,
                first,
                second,
                amplification,
                lengths,
                angles,
                growth: self.growth(amplification),
            }
        };
        others.map(follower).collect()
    }

    /// The length by which a test on a point with this amplification errs outward.
    #[inline]
    pub(crate) fn tolerance(&self, amplification: f64) -> f64 {
        ROUNDING * amplification * self.radius
    }

    /// The factor by which the container must grow for every side to move out by that tolerance.
    #[inline]
    pub(crate) fn growth(&self, amplification: f64) -> f64 {
        1.0 + self.tolerance(amplification) / self.inradius
    }

    /// Whether the rotation of `z` is allowed.
    #[inline]
    pub(crate) fn allows(&self, z: Point) -> bool {
        let holds =
            |interval: &AngleInterval| interval.half_planes().iter().all(|normal| normal.dot(z) >= 0.0);
        self.intervals.is_none_or(|intervals| intervals.iter().any(holds))
    }
}
