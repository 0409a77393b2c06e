//! The cells that are still open, in bounded memory.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::cell::Cell;

/// About how many bytes the heap of cells may take.
const CAPACITY: usize = 64 << 20;

/// One in so many cells from the heap starts a dive. Diving from all of them takes a tenth more steps on land parcels.
const DIVE_PERIOD: usize = 16;

/// Gives the cell of greatest bound first. When it is full it goes depth first, which needs next to no more room.
///
/// Now and then it dives: it follows the better half of each cell until none is left. Among many tied places, best first
/// would refine them all before it found the good copy that lets each be trimmed.
#[derive(Debug)]
pub(super) struct Queue {
    heap: BinaryHeap<ByBound>,
    stack: Vec<Cell>,
    /// The bytes that the heap may still take.
    room: usize,
    /// How many cells the heap has given.
    popped: usize,
    /// Where a dive goes next.
    lead: Option<Cell>,
}

impl Default for Queue {
    fn default() -> Self {
        Self::with_room(CAPACITY)
    }
}

impl Queue {
    pub(super) fn with_room(room: usize) -> Self {
        Self { heap: BinaryHeap::new(), stack: Vec::new(), room, popped: 0, lead: None }
    }

    /// The next cell whose bound is above `floor`. The others on the way are done.
    pub(super) fn pop_above(&mut self, floor: f64) -> Option<Cell> {
        let mut deepest = std::iter::from_fn(|| self.lead.take().or_else(|| self.stack.pop()));
        if let Some(cell) = deepest.find(|cell| cell.bound > floor) {
            return Some(cell);
        }
        let ByBound(cell) = self.heap.pop().filter(|top| top.0.bound > floor)?;
        self.room += weight(&cell);
        self.popped += 1;
        Some(cell)
    }

    pub(super) fn greatest_bound(&self) -> f64 {
        let top = self.heap.peek().map(|top| &top.0);
        self.stack.iter().chain(&self.lead).chain(top).map(|cell| cell.bound).fold(0.0, f64::max)
    }

    fn is_diving(&self) -> bool {
        self.popped > 0 && self.popped.is_multiple_of(DIVE_PERIOD)
    }

    fn shelve(&mut self, cell: Cell) {
        match self.room.checked_sub(weight(&cell)) {
            Some(room) => {
                self.room = room;
                self.heap.push(ByBound(cell));
            }
            None => self.stack.push(cell),
        }
    }
}

impl Extend<Cell> for Queue {
    fn extend<I: IntoIterator<Item = Cell>>(&mut self, cells: I) {
        for cell in cells {
            let leads = self.is_diving() && self.lead.as_ref().is_none_or(|lead| cell.bound > lead.bound);
            if let Some(other) = if leads { self.lead.replace(cell) } else { Some(cell) } {
                self.shelve(other);
            }
        }
    }
}

/// The bytes of a cell, as if it shared its list with no other.
fn weight(cell: &Cell) -> usize {
    size_of::<Cell>() + size_of_val(&*cell.stretches)
}

#[derive(Debug)]
struct ByBound(Cell);

impl Ord for ByBound {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.bound.total_cmp(&other.0.bound)
    }
}

impl PartialOrd for ByBound {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ByBound {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for ByBound {}
