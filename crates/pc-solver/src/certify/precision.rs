//! How finely doubles can tell scales apart in a given container.

use pc_geom::{Angle, Point};

use crate::model::{ContainerPart, EPS, LocalShape, PolarPolygon};

/// The relative errors in a scale that rounding can cause.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    /// The relative scale that is lost if a side moves by one local unit along x, and along y.
    leverage: Point,
    /// The greatest magnitude of the container's world coordinates on each axis, in local units.
    magnitude: Point,
    /// The diagonal of the container's bounding box, in local units.
    diagonal: f64,
    /// The error of an engine's own scale, but for the part that depends on the angle.
    engine_error: f64,
    /// See [`Self::overhang`].
    overhang: f64,
    /// The weights of `|cos|` and `|sin|` in that part, per unit of scale.
    noise: Point,
}

impl Precision {
    /// The precision in a convex container, whose width sets it.
    pub(crate) fn in_convex(part: &ContainerPart, container: &PolarPolygon, shape: &LocalShape) -> Self {
        let leverage = container.polar_extent;
        let engine_error = 4.0 * EPS * container.condition + 2.0 * part.inset_excess() * leverage.length();
        Self {
            engine_error,
            noise: container.noise_weights(shape) * 4.0,
            ..Self::with_leverage(part, leverage)
        }
    }

    /// The precision in any container, for a copy that holds a circle of this radius in local units.
    pub(crate) fn for_inradius(part: &ContainerPart, inradius: f64) -> Self {
        Self::with_leverage(part, Point::new(1.0, 1.0) / inradius)
    }

    /// The same for an engine that lets each point be `overhang` out of place, in local units.
    pub(crate) fn with_overhang(self, overhang: f64) -> Self {
        let overhang = 3.0 * overhang;
        Self { engine_error: (overhang * self.leverage.length()).min(1.0), overhang, ..self }
    }

    /// The relative error of an engine's own scale, but for the part that depends on the angle.
    pub(crate) fn engine_error(&self) -> f64 {
        self.engine_error
    }

    /// How far from touching the engine may leave a contact, in local units.
    pub(crate) fn overhang(&self) -> f64 {
        self.overhang
    }

    fn with_leverage(part: &ContainerPart, leverage: Point) -> Self {
        let (bounds, unit) = (part.bounds(), part.frame.unit());
        Self {
            leverage,
            magnitude: bounds.magnitude() / unit,
            diagonal: (bounds.size() / unit).length(),
            engine_error: 16.0 * EPS * leverage.length(),
            overhang: 0.0,
            noise: Point::ORIGIN,
        }
    }

    /// The gap between a certified scale and its bound that rounding alone can leave.
    ///
    /// It is `eps (16 M + 96 L) / W`, for coordinates up to M, a diameter L and a width W. The constants are measured.
    pub(crate) fn resolution(&self) -> f64 {
        let lengths = 16.0 * self.magnitude.x.max(self.magnitude.y) + 96.0 * self.diagonal;
        ((EPS * lengths / 2.0 + self.overhang) * self.leverage.length()).min(1.0)
    }

    /// What it costs to round a copy's vertices to the world's doubles.
    pub(crate) fn placing_error(&self) -> f64 {
        EPS * self.leverage.dot(self.magnitude)
    }

    /// How far an engine's scale can be from the truth at its own angle.
    pub(crate) fn pose_error(&self, scale: f64, angle: Angle) -> f64 {
        self.engine_error + scale * self.noise.dot(angle.direction().abs())
    }

    /// The spare scale with which a copy is nearly sure to pass the certifier.
    ///
    /// Unlike the resolution it is kept per axis, so that `fit` is as sharp in a long axis-aligned strip as in a
    /// square.
    pub(crate) fn sure_slack(&self) -> f64 {
        (4.0 * (self.placing_error() + self.engine_error)).min(0.5)
    }
}
