//! A list that can also be searched by bisection.

/// Where an item is stored. The caller chooses, from 1 up to the capacity of the [`Sequence`].
pub(super) type Slot = usize;

/// The slot that is both before the first item and after the last. In the tree it stands for no child,
/// and its own left child is the root.
pub(super) const END: Slot = 0;

/// How many slots on each side to look through for a hint, and how many steps to take from it.
const HINT_REACH: usize = 12;
const HINT_STEPS: usize = 3;

/// A doubly linked list, threaded through a treap (Seidel and Aragon, 1996).
///
/// A sweep mostly knows where it wants to work, and its order is defined only at the sweep line. So, unlike a
/// `BTreeSet`, this never compares items. A search takes O(log n) expected time, and all else O(1).
pub(super) struct Sequence<T> {
    nodes: Vec<Node<T>>,
}

#[derive(Clone, Copy)]
struct Node<T> {
    item: Option<T>,
    previous: Slot,
    next: Slot,
    parent: Slot,
    children: [Slot; 2],
}

impl<T: Copy> Sequence<T> {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        let vacant = Node { item: None, previous: END, next: END, parent: END, children: [END; 2] };
        Self { nodes: vec![vacant; capacity + 1] }
    }

    /// The item in `slot`, or `None` if it is vacant, as [`END`] always is.
    #[inline]
    pub(super) fn get(&self, slot: Slot) -> Option<&T> {
        self.nodes[slot].item.as_ref()
    }

    #[inline]
    pub(super) fn replace(&mut self, slot: Slot, item: T) {
        self.nodes[slot].item = Some(item);
    }

    #[inline]
    pub(super) fn previous(&self, slot: Slot) -> Slot {
        self.nodes[slot].previous
    }

    #[inline]
    pub(super) fn next(&self, slot: Slot) -> Slot {
        self.nodes[slot].next
    }

    /// Brings the slots round `near` into the cache.
    #[inline]
    pub(super) fn fetch(&self, near: Slot) {
        for node in self.nodes.iter().skip(near.saturating_sub(3)).take(6) {
            std::hint::black_box((node.item.is_some(), node.parent));
        }
    }

    /// The last item for which `holds` is true, or [`END`]. It must be true up to some item, and false after.
    ///
    /// Items stored close to the slot `near` are tried first. If the answer is next to one, that saves a descent,
    /// which in a large tree misses the cache at most levels.
    pub(super) fn last_where(&self, near: Slot, holds: impl Fn(&T) -> bool) -> Slot {
        let mut nearby = (1..=HINT_REACH).flat_map(|step| [near.saturating_sub(step), near + step]);
        let hint = nearby.find(|&slot| self.nodes.get(slot).is_some_and(|node| node.item.is_some()));
        hint.and_then(|hint| self.walk(hint, &holds)).unwrap_or_else(|| self.descend(&holds))
    }

    fn walk(&self, from: Slot, holds: impl Fn(&T) -> bool) -> Option<Slot> {
        let forward = self.get(from).is_some_and(&holds);
        let mut slot = from;
        for _ in 0..HINT_STEPS {
            let onward = if forward { self.next(slot) } else { self.previous(slot) };
            if self.get(onward).is_none_or(|item| holds(item) != forward) {
                return Some(if forward { slot } else { onward });
            }
            slot = onward;
        }
        None
    }

    fn descend(&self, holds: impl Fn(&T) -> bool) -> Slot {
        let (mut last, mut slot) = (END, self.nodes[END].children[0]);
        while let Some(item) = self.get(slot) {
            let go_right = holds(item);
            if go_right {
                last = slot;
            }
            slot = self.nodes[slot].children[usize::from(go_right)];
        }
        last
    }

    /// Stores `item` in the vacant `slot`, to come after `previous`, or first if that is [`END`].
    pub(super) fn insert_after(&mut self, previous: Slot, slot: Slot, item: T) {
        let next = self.next(previous);
        // Of two neighbours in a search tree, one has no child on the side that faces the other.
        let (parent, branch) = if self.nodes[next].children[0] == END { (next, 0) } else { (previous, 1) };
        self.nodes[slot] = Node { item: Some(item), previous, next, parent, children: [END; 2] };
        self.nodes[previous].next = slot;
        self.nodes[next].previous = slot;
        self.nodes[parent].children[branch] = slot;
        while priority(slot) > priority(self.nodes[slot].parent) {
            self.lift(slot);
        }
    }

    pub(super) fn remove(&mut self, slot: Slot) {
        let heir = loop {
            match self.nodes[slot].children {
                [END, only] | [only, END] => break only,
                [left, right] => self.lift(if priority(left) > priority(right) { left } else { right }),
            }
        };
        let Node { previous, next, parent, .. } = self.nodes[slot];
        self.adopt(parent, self.branch_of(slot), heir);
        self.nodes[previous].next = next;
        self.nodes[next].previous = previous;
        self.nodes[slot].item = None;
    }

    /// Rotates `slot` above its parent.
    fn lift(&mut self, slot: Slot) {
        let (parent, branch) = (self.nodes[slot].parent, self.branch_of(slot));
        self.adopt(self.nodes[parent].parent, self.branch_of(parent), slot);
        self.adopt(parent, branch, self.nodes[slot].children[1 - branch]);
        self.adopt(slot, 1 - branch, parent);
    }

    fn adopt(&mut self, parent: Slot, branch: usize, child: Slot) {
        self.nodes[parent].children[branch] = child;
        self.nodes[child].parent = parent;
    }

    /// 0 for a left child and 1 for a right one.
    fn branch_of(&self, slot: Slot) -> usize {
        usize::from(self.nodes[self.nodes[slot].parent].children[1] == slot)
    }
}

/// A scrambling of the slot that stands in for a random number. That of [`END`] is the greatest.
fn priority(slot: Slot) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = (slot as u64).wrapping_mul(ODD);
    !(mixed ^ (mixed >> 32)).wrapping_mul(ODD)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use pc_testkit::Rng;

    use super::*;

    #[test]
    fn it_behaves_as_a_vector() {
        let rng = &mut Rng::new(1);
        let (mut sequence, mut model) = (Sequence::with_capacity(200), Vec::new());
        for _ in 0..5000 {
            let slot = rng.size(1..=200);
            if let Some(at) = model.iter().position(|&other| other == slot) {
                sequence.remove(model.remove(at));
            } else {
                let at = rng.below(model.len() + 1);
                sequence.insert_after(model[..at].last().copied().unwrap_or(END), slot, slot);
                model.insert(at, slot);
            }
            let (before, after) = model.split_at(rng.below(model.len() + 1));
            let found = sequence.last_where(slot, |item| before.contains(item));
            assert_eq!(sequence.get(found), before.last());
            assert_eq!(sequence.get(sequence.next(found)), after.first());
            assert_eq!(sequence.previous(sequence.next(found)), found);
        }
    }

    #[test]
    fn searches_stay_logarithmic_when_items_arrive_in_order() {
        let count: usize = 1 << 16;
        let mut sequence = Sequence::with_capacity(count);
        (1..=count).for_each(|slot| sequence.insert_after(slot - 1, slot, slot));
        for wanted in 1..=count {
            let steps = Cell::new(0);
            let found = sequence.last_where(1, |&item| {
                steps.update(|steps| steps + 1);
                item <= wanted
            });
            assert!(found == wanted && steps.get() <= 3 * count.ilog2(), "{steps:?} steps to item {wanted}");
        }
    }
}
