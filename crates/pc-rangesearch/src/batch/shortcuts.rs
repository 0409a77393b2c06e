//! When the trees give way to something simpler.

/// When a [`Batch`](crate::Batch) leaves its trees for something that is faster on small or easy input.
///
/// The defaults are the crossovers measured on points of a circle and random ellipses. Tests want
/// [`NONE`](Self::NONE), or no small input would ever reach an envelope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortcuts {
    /// A node of the range tree with at most this many points is scanned.
    pub scan_points: usize,
    /// A node with at most this many regions is scanned.
    pub scan_regions: usize,
    /// A whole search is a scan if it has at most this many pairs for each point and range.
    pub scan_pairs: usize,
    /// Before a node's envelope is built, drop the ellipses that hold a polygon drawn round its points. This
    /// is Akl and Toussaint's trick for convex hulls, and like theirs it leaves the worst case alone.
    pub filter: bool,
}

impl Shortcuts {
    /// Every pair goes through a range tree and an envelope.
    pub const NONE: Self = Self { scan_points: 0, scan_regions: 0, scan_pairs: 0, filter: false };
}

impl Default for Shortcuts {
    #[inline]
    fn default() -> Self {
        Self { scan_points: 1024, scan_regions: 32, scan_pairs: 150, filter: true }
    }
}
