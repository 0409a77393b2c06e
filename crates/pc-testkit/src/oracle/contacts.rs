//! The extreme placements, sorted by how they touch the container.

use std::array::from_fn;

use itertools::Itertools;

use super::basis::{Row, Vertex};
use super::{Polytope, Scale};
use crate::Point;

/// A vertex of the shape that lies on a closed edge of the container. One at a corner has two contacts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Contact {
    /// The index of the shape's vertex.
    pub vertex: usize,
    /// The index of the container's edge, which runs from the vertex of that index to the next.
    pub edge: usize,
}

/// A copy inside the container: `p` goes to `z p + w`, as complex numbers.
#[derive(Clone, Debug)]
pub struct Placement {
    /// The turn and scale, in the nearest doubles.
    pub z: Point,
    /// The translation, in the nearest doubles.
    pub w: Point,
    /// The exact `|z|`.
    pub scale: Scale,
    /// Every contact, in order.
    pub contacts: Vec<Contact>,
    /// Whether this is the midpoint of a family along which four vertices each keep an edge.
    pub sliding: bool,
}

impl Placement {
    /// How many vertices of the shape are on the boundary.
    pub fn touching(&self) -> usize {
        self.contacts.iter().map(|contact| contact.vertex).dedup().count()
    }

    /// How many vertices of the shape are on corners of the container.
    pub fn anchored(&self) -> usize {
        self.contacts.len() - self.touching()
    }

    /// Whether this has the contacts that `class` asks for, or more. Class 2 has two vertices on corners;
    /// class 3 has one on a corner and two others on closed edges; class 4 has four on the boundary.
    pub fn is_of_class(&self, class: usize) -> bool {
        assert!((2..=4).contains(&class), "the contact classes are 2, 3 and 4");
        self.touching() >= class && self.anchored() >= 4 - class
    }
}

impl Polytope {
    /// Every vertex of the polytope but those of no size.
    pub fn placements(&self) -> Vec<Placement> {
        self.sized_vertices().map(|vertex| self.placement(vertex, false)).collect()
    }

    /// The largest copy of [a contact class](Placement::is_of_class), if it has any.
    pub fn best_of_class(&self, class: usize) -> Option<Placement> {
        let members = self.placements().into_iter().filter(|placement| placement.is_of_class(class));
        members.max_by(|a, b| a.scale.cmp(&b.scale))
    }

    /// Every placement with one vertex on a corner and two others on closed edges. Where such a copy can
    /// slide and keep its contacts, the ends of the slide are listed.
    pub fn three_contacts(&self) -> Vec<Placement> {
        self.placements().into_iter().filter(|placement| placement.is_of_class(3)).collect()
    }

    /// The placements with four vertices on the boundary: the midpoint of each sliding family, and each
    /// single placement that ends no family. Turning a symmetric shape onto itself gives a further row.
    pub fn four_contacts(&self) -> Vec<Placement> {
        let candidates = self.vertices.iter().filter(|vertex| self.touches_four(&vertex.tight)).collect_vec();
        let mut is_single = candidates.iter().map(|vertex| has_size(&vertex.point)).collect_vec();
        let mut rows = Vec::new();
        for [(i, a), (j, b)] in candidates.iter().enumerate().array_combinations() {
            let tight = a.tight.iter().zip(&b.tight).map(|(&at_a, &at_b)| at_a && at_b).collect_vec();
            if self.touches_four(&tight) && (has_size(&a.point) || has_size(&b.point)) {
                rows.push(self.placement(&Vertex { point: midpoint(&a.point, &b.point), tight }, true));
                (is_single[i], is_single[j]) = (false, false);
            }
        }
        let singles = is_single.iter().positions(|&is_single| is_single);
        rows.extend(singles.map(|index| self.placement(candidates[index], false)));
        rows
    }

    fn sized_vertices(&self) -> impl Iterator<Item = &Vertex> {
        self.vertices.iter().filter(|vertex| has_size(&vertex.point))
    }

    fn touches_four(&self, tight: &[bool]) -> bool {
        self.touches(tight).filter(|edges| edges.contains(&true)).count() >= 4
    }

    fn placement(&self, at: &Vertex, sliding: bool) -> Placement {
        let contacts = self.touches(&at.tight).enumerate().flat_map(|(vertex, edges)| {
            edges.iter().positions(|&touches| touches).map(move |edge| Contact { vertex, edge })
        });
        let (z, w) = self.pose(&at.point);
        Placement { z, w, scale: self.scale(&at.point), contacts: contacts.collect(), sliding }
    }
}

fn has_size([x, y, ..]: &Row) -> bool {
    x.sign().is_ne() || y.sign().is_ne()
}

fn midpoint(a: &Row, b: &Row) -> Row {
    from_fn(|column| &a[column] * &b[4] + &b[column] * &a[4])
}
