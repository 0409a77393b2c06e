//! The cycles of a graph whose edges are curves and whose nodes are the places where their ends meet.

use std::collections::VecDeque;

/// The index of an edge, and whether it is followed from its first end to its second.
pub(super) type Step = (usize, bool);

/// What the edges of a graph make.
#[derive(Debug, Default)]
pub(super) struct Cycles {
    /// Cycles that share no edge with another, though they may share a node.
    pub simple: Vec<Vec<Step>>,
    /// The edges of cycles that do, with a node at which they part.
    pub branching: Vec<(Vec<usize>, usize)>,
    /// The edges that are on no cycle.
    pub open: Vec<usize>,
}

/// For each node, its depth in a spanning forest and the step from it to its parent.
fn spanning_forest(edges: &[[usize; 2]], node_count: usize) -> Vec<(usize, Option<Step>)> {
    let mut incident = vec![Vec::new(); node_count];
    for (edge, &[a, b]) in edges.iter().enumerate() {
        incident[a].push((b, (edge, false)));
        incident[b].push((a, (edge, true)));
    }
    let mut forest = vec![(0, None); node_count];
    for root in 0..node_count {
        if forest[root].0 > 0 {
            continue;
        }
        forest[root].0 = 1;
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            for &(next, back) in &incident[node] {
                if forest[next].0 == 0 {
                    forest[next] = (forest[node].0 + 1, Some(back));
                    queue.push_back(next);
                }
            }
        }
    }
    forest
}

/// Each edge outside a spanning forest closes a cycle with the ways from its ends up to their common ancestor.
/// Cycles that come upon each other's edges are one branching cycle.
///
/// **Takes** O(n) time for n edges if no cycle branches, and O(n d) with branches d edges deep.
pub(super) fn cycles(edges: &[[usize; 2]], node_count: usize) -> Cycles {
    let forest = spanning_forest(edges, node_count);
    let mut is_in_forest = vec![false; edges.len()];
    forest.iter().filter_map(|&(_, step)| step).for_each(|(edge, _)| is_in_forest[edge] = true);
    // The first cycle to take each edge. For each cycle: its own steps, and an earlier or later one that shares them.
    let mut owners: Vec<Option<usize>> = vec![None; edges.len()];
    let (mut found, mut leaders, mut forks) = (Vec::<Vec<Step>>::new(), Vec::new(), Vec::new());
    for closing in (0..edges.len()).filter(|&edge| !is_in_forest[edge]) {
        let cycle = found.len();
        leaders.push(cycle);
        forks.push(None);
        owners[closing] = Some(cycle);
        let (mut ends, mut ways) = (edges[closing], [Vec::new(), vec![(closing, true)]]);
        while ends[0] != ends[1] {
            let deeper = usize::from(forest[ends[1]].0 > forest[ends[0]].0);
            let Some((edge, is_forward)) = forest[ends[deeper]].1 else { break };
            match *owners[edge].get_or_insert(cycle) {
                owner if owner == cycle => ways[deeper].push((edge, is_forward)),
                owner => {
                    let other = leader(&mut leaders, owner);
                    leaders[other] = cycle;
                    forks[cycle].get_or_insert(ends[deeper]);
                }
            }
            ends[deeper] = edges[edge][usize::from(is_forward)];
        }
        let [down, mut steps] = ways;
        steps.extend(down.into_iter().rev().map(|(edge, is_forward)| (edge, !is_forward)));
        found.push(steps);
    }
    let mut members = vec![Vec::new(); found.len()];
    for (cycle, steps) in found.into_iter().enumerate() {
        members[leader(&mut leaders, cycle)].extend(steps);
    }
    let mut cycles =
        Cycles { open: (0..edges.len()).filter(|&e| owners[e].is_none()).collect(), ..Cycles::default() };
    for (steps, fork) in members.into_iter().zip(forks).filter(|(steps, _)| !steps.is_empty()) {
        match fork {
            None => cycles.simple.push(steps),
            Some(node) => cycles.branching.push((steps.into_iter().map(|(edge, _)| edge).collect(), node)),
        }
    }
    cycles
}

/// The root of `member` in a union-find forest, whose paths it halves.
pub(super) fn leader(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}
