//! The types that can be a shape or a container.

use std::slice;

use pc_geom::{ConvexPolygon, Frame, Region, Ring, Shape};

use super::numeric::{EPS, determinant};
use super::obstacle::{Container, Obstacle};

/// A shape to be placed: a [`ConvexPolygon`] or a [`Shape`]. The trait is sealed.
pub trait AsShape: sealed::ShapeView {}

/// A container: a [`ConvexPolygon`], a [`Region`], or a [`Container`] with obstacles. The trait is sealed.
pub trait AsContainer: sealed::ContainerView {}

impl AsShape for ConvexPolygon {}
impl AsShape for Shape {}
impl<T: AsShape> AsShape for &T {}
impl AsContainer for ConvexPolygon {}
impl AsContainer for Region {}
impl AsContainer for Container {}
impl<T: AsContainer> AsContainer for &T {}

pub(crate) use sealed::{ContainerRef, ShapeRef};

mod sealed {
    use super::{Container, ConvexPolygon, Obstacle, Region, Ring, Shape, slice};

    #[derive(Clone, Copy, Debug)]
    pub struct ShapeRef<'a> {
        /// The outline, then the holes.
        pub(crate) rings: &'a [Ring],
        pub(crate) hull: &'a ConvexPolygon,
        pub(crate) is_convex: bool,
    }

    #[derive(Clone, Copy, Debug)]
    pub enum ContainerRef<'a> {
        Convex(&'a ConvexPolygon),
        Region(&'a Region, &'a [Obstacle]),
    }

    pub trait ShapeView {
        #[doc(hidden)]
        fn view_as_shape(&self) -> ShapeRef<'_>;
    }

    pub trait ContainerView {
        #[doc(hidden)]
        fn view_as_container(&self) -> ContainerRef<'_>;
    }

    impl ShapeView for ConvexPolygon {
        fn view_as_shape(&self) -> ShapeRef<'_> {
            ShapeRef { rings: slice::from_ref(self.ring()), hull: self, is_convex: true }
        }
    }

    impl ShapeView for Shape {
        fn view_as_shape(&self) -> ShapeRef<'_> {
            ShapeRef { rings: self.rings(), hull: self.hull(), is_convex: self.is_convex() }
        }
    }

    impl<T: ShapeView> ShapeView for &T {
        fn view_as_shape(&self) -> ShapeRef<'_> {
            T::view_as_shape(self)
        }
    }

    impl ContainerView for ConvexPolygon {
        fn view_as_container(&self) -> ContainerRef<'_> {
            ContainerRef::Convex(self)
        }
    }

    impl ContainerView for Region {
        fn view_as_container(&self) -> ContainerRef<'_> {
            ContainerRef::Region(self, &[])
        }
    }

    impl ContainerView for Container {
        fn view_as_container(&self) -> ContainerRef<'_> {
            ContainerRef::Region(self.region(), self.obstacles())
        }
    }

    impl<T: ContainerView> ContainerView for &T {
        fn view_as_container(&self) -> ContainerRef<'_> {
            T::view_as_container(self)
        }
    }
}

impl ShapeRef<'_> {
    /// The radius of some disc that it holds, or 0 if rounding hides its area.
    ///
    /// A polygon of area A and perimeter P, with h holes and no disc larger than r, has `A <= P r + π h r²`.
    pub(crate) fn least_inradius(self) -> f64 {
        let frame = Frame::around(self.hull.bounds());
        let (mut area, mut perimeter) = (0.0, 0.0);
        for side in self.rings.iter().flat_map(Ring::sides) {
            let (start, end) = (frame.to_local(side.start), frame.to_local(side.end));
            area += 0.5 * determinant(start, end) * (1.0 - 4.0 * EPS * determinant(start, end).signum());
            perimeter += (end - start).length();
        }
        let (area, holes) = (f64::max(area, 0.0), (self.rings.len() - 1) as f64);
        frame.unit() * area / (perimeter + 2.0 * (holes * area).sqrt())
    }

    /// Whether it is a rectangle with its sides along the axes.
    pub(crate) fn is_rectangle(self) -> bool {
        let corners = self.hull.bounds().corners();
        self.is_convex
            && self.hull.vertices().len() == 4
            && self.hull.vertices().iter().all(|vertex| corners.contains(vertex))
    }
}

impl<'a> ContainerRef<'a> {
    pub(crate) fn part_count(self) -> usize {
        match self {
            Self::Convex(_) => 1,
            Self::Region(region, _) => region.parts().len(),
        }
    }

    /// The rings of a part, the outer one first, and the same part as a convex polygon if it is one.
    pub(crate) fn part(self, index: usize) -> (&'a [Ring], Option<&'a ConvexPolygon>) {
        match self {
            Self::Convex(polygon) => (slice::from_ref(polygon.ring()), Some(polygon)),
            Self::Region(region, _) => (region.parts()[index].rings(), region.parts()[index].as_convex()),
        }
    }

    pub(crate) fn obstacles(self) -> &'a [Obstacle] {
        match self {
            Self::Convex(_) => &[],
            Self::Region(_, obstacles) => obstacles,
        }
    }

    pub(crate) fn to_owned(self) -> Container {
        match self {
            Self::Convex(polygon) => Container::new(polygon.clone(), []),
            Self::Region(region, obstacles) => Container::new(region.clone(), obstacles.iter().cloned()),
        }
    }
}
