//! What is asked about.

use crate::model::{ContainerPart, ContainerRef, Error, LocalShape, Options, PartCache, ShapeRef};

/// A container, under the options of a question.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ContainerQuery<'a> {
    pub(crate) options: &'a Options,
    pub(crate) container: ContainerRef<'a>,
    /// What a copy must keep beyond the margin and beyond each obstacle's distance.
    pub(crate) spare: f64,
    /// One for each part.
    pub(crate) caches: &'a [PartCache],
}

impl<'a> ContainerQuery<'a> {
    pub(super) fn part(self, index: usize) -> ContainerPart<'a> {
        ContainerPart::new(self.container, index, self.options.margin, self.spare, &self.caches[index])
    }

    pub(super) fn parts(self) -> impl Iterator<Item = ContainerPart<'a>> {
        (0..self.container.part_count()).map(move |index| self.part(index))
    }

    /// The container, for a question that needs a convex one.
    pub(super) fn convex_part(self) -> Result<ContainerPart<'a>, Error> {
        let is_convex = |part: &ContainerPart| part.convex.is_some() && self.container.part_count() == 1;
        Some(self.part(0)).filter(is_convex).ok_or(Error::ContainerNotConvex)
    }
}

/// A question about one shape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Query<'a> {
    pub(crate) space: ContainerQuery<'a>,
    pub(crate) shape: ShapeRef<'a>,
}

impl Query<'_> {
    /// The shape, and then its mirror image if that is allowed.
    pub(super) fn local_shapes(&self) -> impl Iterator<Item = LocalShape> {
        let sides = [false, true].into_iter().take(1 + usize::from(self.space.options.mirror));
        sides.map(|mirrored| LocalShape::new(self.shape.hull, mirrored))
    }
}
