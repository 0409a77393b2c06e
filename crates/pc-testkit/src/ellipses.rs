//! Ellipses in awkward positions, stabbing problems made of them, and answers found by trying every pair.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::Range;

use itertools::Itertools;

use crate::{Point, Rng, polar};

/// The function `|matrix · p + offset|`, with the matrix in rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Form {
    /// The rows of the linear part.
    pub matrix: [[f64; 2]; 2],
    /// The image of the origin.
    pub offset: Point,
}

impl Form {
    /// The ellipse about `center` with these semi-axes, the first along `radians`. They may be infinite.
    pub fn with_axes(center: Point, [along, across]: [f64; 2], radians: f64) -> Self {
        let matrix = [polar(1.0 / along, radians), polar(1.0 / across, radians + FRAC_PI_2)];
        Self { matrix, offset: [0.0; 2] }.moved(center)
    }

    /// The value at `point`. The order of the operations is part of its definition.
    pub fn value(&self, point: Point) -> f64 {
        let [u, v] = [0, 1].map(|row| dot(self.matrix[row], point) + self.offset[row]);
        (u * u + v * v).sqrt()
    }

    /// The same shape, moved by `shift`.
    pub fn moved(self, shift: Point) -> Self {
        Self { offset: [0, 1].map(|row| self.offset[row] - dot(self.matrix[row], shift)), ..self }
    }

    /// The form whose value at `length` times a point is `value` times what it was at the point.
    pub fn rescaled(self, length: f64, value: f64) -> Self {
        let matrix = self.matrix.map(|row| row.map(|entry| entry * value / length));
        Self { matrix, offset: self.offset.map(|entry| entry * value) }
    }
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// A kind of set of ellipses. At radius 1, most have an intersection about the size of the unit disc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// In general position.
    Random,
    /// Unit circles with centres on an ellipse. All are on the envelope.
    Circles,
    /// One shape, turned about the origin in even steps. All tie on a circle.
    Regular,
    /// Two shapes whose upper arcs cross four times.
    FourCrossings,
    /// Small whole coefficients, of every rank.
    Integer,
    /// Strips, and ellipses that rounding cannot tell from strips.
    Strips,
    /// Nearly parallel needles, up to 1e12 times as long as wide.
    Needles,
    /// Huge ellipses whose rims pass near the origin.
    Distant,
    /// Copies that differ in the last digits.
    Twins,
    /// Strips and ellipses within a hair of the axes' directions.
    Upright,
    /// Every rim passes through one point.
    Pencil,
    /// Copies.
    Identical,
    /// One centre, and nearly one size.
    Concentric,
    /// Touching one another from inside.
    Tangent,
    /// With no point in common, as a rule.
    Scattered,
    /// With only the origin in common.
    Touching,
    /// Constants, with a few strips.
    Constant,
}

/// What the members of one set share.
struct Theme {
    radians: f64,
    /// From 1e-12 to 1.
    small: f64,
    /// From 0 to 2: picks one of a family's variants.
    variant: usize,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 17] = {
        use Family::*;
        [
            Random,
            Circles,
            Regular,
            FourCrossings,
            Integer,
            Strips,
            Needles,
            Distant,
            Twins,
            Upright,
            Pencil,
            Identical,
            Concentric,
            Tangent,
            Scattered,
            Touching,
            Constant,
        ]
    };

    /// A set of `count` ellipses.
    pub fn sample(self, count: usize, rng: &mut Rng) -> Vec<Form> {
        let theme = Theme { radians: rng.angle(), small: 1e-12f64.powf(rng.unit()), variant: rng.below(3) };
        (0..count).map(|index| self.member(index, count, &theme, rng)).collect()
    }

    fn member(self, index: usize, count: usize, theme: &Theme, rng: &mut Rng) -> Form {
        const ORIGIN: Point = [0.0; 2];
        const ENDLESS: f64 = f64::INFINITY;
        let Theme { radians, small, variant } = *theme;
        let (any, step) = (rng.angle(), TAU * index as f64 / count as f64);
        let (quarter, pick) = (FRAC_PI_2 * rng.integer(0..=3), rng.below(3));
        let [u, v, w, z] = [(); 4].map(|()| rng.uniform(-1.0, 1.0));
        let hair = 1e-4 * small;
        let (center, semi_axes, radians) = match self {
            Self::Random => ([0.1 * u, 0.1 * v], [1.0 + 0.2 * w, 1.7 + 0.7 * z], any),
            Self::Circles => ([0.4 * any.cos(), 0.3 * any.sin()], [1.0; 2], 0.0),
            Self::Regular => (polar(0.25, step), [1.25, [1.25, 2.0, 3.0][variant]], step),
            Self::FourCrossings => return four_crossings(index, radians),
            Self::Integer => {
                let [top, bottom, offset] = [(); 3].map(|()| [(); 2].map(|()| rng.integer(-2..=2) / 4.0));
                return Form { matrix: [top, bottom], offset };
            }
            Self::Strips => ([0.1 * u, 0.0], [1.0, [ENDLESS, 1e16, 1e9][pick]], [step, any, any][variant]),
            Self::Needles => ([0.1 * small * u, 0.1 * small * v], [1.0, small], radians + small * w),
            Self::Distant => (polar(small.powf(-0.5), any), [small.powf(-0.5) + 1.0, small.powf(-0.25)], any),
            Self::Twins => ([hair * u, hair * z], [1.0 + hair * v, 2.0], radians + hair * w),
            Self::Upright => ([0.0, small * u], [1.0, [ENDLESS, 1e8, 1.0][pick]], quarter + hair * v),
            Self::Pencil => {
                let form = Form::with_axes(ORIGIN, [1.0, 2.5 + 1.4 * u], any);
                return form.rescaled(1.0, 1.0 / form.value(polar(1.0, radians)));
            }
            Self::Identical => (ORIGIN, [1.0, [1.0, 2.0, ENDLESS][variant]], radians),
            Self::Concentric => {
                let size = 1.0 + small * pick as f64;
                (ORIGIN, [size, size * [1.0, 2.0, 1.0 / small][variant]], [radians, any][index % 2])
            }
            Self::Tangent => {
                let (back, radians) = (rng.integer(0..=7) / 4.0, [radians, quarter, 0.0][variant]);
                (polar(-back, radians), [1.0 + back, 1.0 + back * pick as f64], radians)
            }
            Self::Scattered => ([2.0 * u, 2.0 * v], [0.8 + 0.3 * w, 1.5 + z], any),
            Self::Touching => {
                let radians = [quarter, any, quarter][variant];
                (polar(1.0, radians), [1.0, [ENDLESS, 1.0, 0.5][pick]], radians)
            }
            Self::Constant if pick > 0 => {
                return Form {
                    matrix: [ORIGIN; 2],
                    offset: [rng.integer(0..=2) * variant as f64 / 4.0, 0.0],
                };
            }
            Self::Constant => (ORIGIN, [1.0, ENDLESS], any),
        };
        Form::with_axes(center, semi_axes, radians)
    }
}

/// The circle is over the 2-by-1 ellipse at x = 0, under it further out, and over it again by x = ±2.
/// A shear keeps the crossings and spoils the symmetry.
fn four_crossings(index: usize, radians: f64) -> Form {
    let radius = 2.82 + 0.02 * radians.cos();
    let mut form = if index.is_multiple_of(2) {
        Form::with_axes([0.0; 2], [2.0, 1.0], 0.0)
    } else {
        Form::with_axes([0.0, 1.05 - radius], [radius; 2], 0.0)
    };
    for row in &mut form.matrix {
        row[0] += radians.sin() * row[1];
    }
    form
}

/// `count` points in even steps round the upper half of the unit circle.
pub fn half_circle(count: usize) -> Vec<Point> {
    (0..count).map(|index| polar(1.0, PI * index as f64 / count as f64)).collect()
}

/// A point within a few thousand ulps of where a ray from the origin leaves the intersection at `radius`.
///
/// A third of the rays run almost along an axis, where arcs are flat or vertical.
pub fn rim_point(forms: &[Form], radius: f64, rng: &mut Rng) -> Point {
    let near_axis = FRAC_PI_2 * rng.integer(0..=3) + rng.uniform(-1.0, 1.0) * 1e-12f64.powf(rng.unit());
    let radians = if rng.chance(1.0 / 3.0) { near_axis } else { rng.angle() };
    let [dx, dy] = polar(1.0, radians);
    let along = |bits| [dx * f64::from_bits(bits), dy * f64::from_bits(bits)];
    let (mut inside, mut outside) = (1e-20f64.to_bits(), 4f64.to_bits());
    while outside - inside > 1 {
        let middle = inside.midpoint(outside);
        if forms.iter().any(|form| form.value(along(middle)) > radius) {
            outside = middle;
        } else {
            inside = middle;
        }
    }
    along(outside.saturating_add_signed((rng.uniform(-1.0, 1.0) * 4096f64.powf(rng.unit())) as i64))
}

/// The points `p` with `normal · p <= limit`, as `(normal, limit)`.
pub type Side = (Point, f64);

/// Regions "convex polygon minus ellipse", and points of a convex chain that each allow some of them.
#[derive(Clone, Debug)]
pub struct Stabbing {
    /// Each region's ellipse.
    pub forms: Vec<Form>,
    /// Each region's polygon.
    pub polygons: Vec<Vec<Side>>,
    /// The chain.
    pub points: Vec<Point>,
    /// The regions that each point may meet.
    pub keys: Vec<Range<usize>>,
}

impl Stabbing {
    /// As many regions as points, on a half circle, with every pair allowed.
    pub fn complete(family: Family, size: usize, rng: &mut Rng) -> Self {
        let (polygons, keys) = (vec![Vec::new(); size], vec![0..size; size]);
        Self { forms: family.sample(size, rng), polygons, points: half_circle(size), keys }
    }

    /// [`complete`](Self::complete), with two random sides to each polygon and random keys.
    pub fn clipped(family: Family, size: usize, rng: &mut Rng) -> Self {
        let polygons = (0..size).map(|_| vec![random_side(rng), random_side(rng)]).collect();
        let keys = (0..size).map(|_| interval(size, rng)).collect();
        Self { polygons, keys, ..Self::complete(family, size, rng) }
    }

    /// Up to `most` regions and points, with or without sides and keys.
    ///
    /// Half the chains are exact points of a parabola, with every side passing through one of them.
    pub fn assorted(family: Family, most: usize, rng: &mut Rng) -> Self {
        let (regions, count, exact) = (rng.size(0..=most), rng.size(1..=most), rng.chance(0.5));
        let (start, sweep) = (rng.angle(), [PI, TAU, -TAU][rng.below(3)]);
        let point = |index: usize| {
            let x = (index as f64 - (count / 2) as f64) / most.next_power_of_two() as f64;
            if exact {
                [2.0 * x, 4.0 * x * x - 0.5]
            } else {
                polar(1.0, start + sweep * index as f64 / count as f64)
            }
        };
        let points = (0..count).map(point).collect_vec();
        let (most_sides, keyed) = (4 * rng.below(2), rng.chance(0.5));
        let side = |rng: &mut Rng| {
            let normal = [rng.integer(-2..=2), rng.integer(-2..=2)];
            if exact { (normal, dot(normal, points[rng.below(count)])) } else { random_side(rng) }
        };
        let polygons =
            (0..regions).map(|_| (0..rng.size(0..=most_sides)).map(|_| side(rng)).collect()).collect();
        let keys = (0..count).map(|_| if keyed { interval(regions, rng) } else { 0..regions }).collect();
        Self { forms: family.sample(regions, rng), polygons, points, keys }
    }

    /// The value of a pair, if it is allowed.
    pub fn value(&self, point: usize, region: usize) -> Option<f64> {
        let inside = |&(normal, limit): &Side| dot(normal, self.points[point]) <= limit;
        let allowed = self.keys[point].contains(&region) && self.polygons[region].iter().all(inside);
        allowed.then(|| self.forms[region].value(self.points[point]))
    }

    /// The greatest value of an allowed pair with this point.
    pub fn best_at(&self, point: usize) -> Option<f64> {
        (0..self.forms.len()).filter_map(|region| self.value(point, region)).reduce(f64::max)
    }

    /// The greatest value of an allowed pair.
    pub fn best(&self) -> Option<f64> {
        (0..self.points.len()).filter_map(|point| self.best_at(point)).reduce(f64::max)
    }
}

fn random_side(rng: &mut Rng) -> Side {
    (polar(1.0, rng.angle()), rng.uniform(-0.4, 1.0))
}

/// A range within `0..end`, perhaps empty.
pub fn interval(end: usize, rng: &mut Rng) -> Range<usize> {
    let [a, b] = [(); 2].map(|()| rng.size(0..=end));
    a.min(b)..a.max(b)
}
