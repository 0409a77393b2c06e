//! The closest pair of points in expected linear time, by Chan's technique.
//!
//! Finding the closest pair takes thought. Deciding whether some pair is closer than d takes only a grid.

use std::collections::HashMap;

use pc_search::{Candidate, Decide, Parts, Search, Split};

type Site = [f64; 2];

/// Any pair lies in the union of two groups. Of the 45 unions, H(45) = 4.4 are expected to be entered, and
/// each is a fifth of the size, so the work shrinks from level to level.
const GROUPS: usize = 10;

struct Sites(Vec<Site>);

/// Searches maximise, so a pair's value is minus its distance.
fn pair(a: Site, b: Site) -> Candidate<[Site; 2]> {
    Candidate { value: -(a[0] - b[0]).hypot(a[1] - b[1]), witness: [a, b] }
}

impl Decide for Sites {
    type Witness = [Site; 2];

    fn above(&self, threshold: f64) -> Option<Candidate<[Site; 2]>> {
        if threshold >= 0.0 {
            return None;
        }
        // Until a close pair turns up, a cell as wide as the distance holds four sites at most.
        let mut grid: HashMap<[i64; 2], Vec<Site>> = HashMap::new();
        for &site in &self.0 {
            let [column, row] = site.map(|coordinate| (coordinate / -threshold).floor() as i64);
            let cells = (column - 1..=column + 1).flat_map(|x| (row - 1..=row + 1).map(move |y| [x, y]));
            let mut nearby =
                cells.filter_map(|cell| grid.get(&cell)).flatten().map(|&other| pair(other, site));
            if let Some(close) = nearby.find(|pair| pair.value > threshold) {
                return Some(close);
            }
            grid.entry([column, row]).or_default().push(site);
        }
        None
    }
}

impl Split for Sites {
    fn split(&self, _floor: f64) -> Parts<Self> {
        if self.0.len() <= 5 * GROUPS {
            let pairs = all_pairs(&self.0).map(|(&a, &b)| pair(a, b));
            return Parts::Solved(pairs.max_by(|a, b| a.value.total_cmp(&b.value)));
        }
        let groups: Vec<_> = self.0.chunks(self.0.len().div_ceil(GROUPS)).collect();
        Parts::Smaller(all_pairs(&groups).map(|(&a, &b)| Sites([a, b].concat())).collect())
    }
}

fn all_pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(index, a)| items[index + 1..].iter().map(move |b| (a, b)))
}

fn main() -> Result<(), pc_search::Error> {
    // An orchard with a tree every 4 m, and one stray.
    let mut trees: Vec<Site> =
        (0..10_000).map(|i| [f64::from(i % 100 * 4), f64::from(i / 100 * 4)]).collect();
    trees.push([120.75, 201.0]);

    let outcome = Search::new().randomized(&Sites(trees))?;
    let Candidate { value, witness: [a, b] } = outcome.best.expect("there are two trees");
    println!("{a:?} and {b:?} are {} m apart ({} decisions)", -value, outcome.decisions);
    assert_eq!(-value, 1.25);
    Ok(())
}
