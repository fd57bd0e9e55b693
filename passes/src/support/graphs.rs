//! Graph algorithms whose results do not depend on how they are computed.

use petgraph::adj::UnweightedList;
use petgraph::algo::{TarjanScc, kosaraju_scc};
use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;

/// Disjoint sets of numbers, each led by its least member. A number starts out alone.
#[derive(Default)]
pub struct Partition {
    sets: UnionFind<usize>,
    /// For the root of each set, its least member.
    least: Vec<usize>,
}

impl Partition {
    pub fn leader(&self, member: usize) -> usize {
        self.sets.try_find(member).map_or(member, |root| self.least[root])
    }

    pub fn unite(&mut self, a: usize, b: usize) {
        while self.least.len() <= a.max(b) {
            self.least.push(self.sets.new_set());
        }
        let leader = self.leader(a).min(self.leader(b));
        self.sets.union(a, b);
        self.least[self.sets.find_mut(a)] = leader;
    }
}

/// The strongly connected components, each sorted, and after all those that it leads to. Of unrelated ones,
/// that with the last node comes first.
pub fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    // The search starts at the graph's first node, so the nodes are numbered backwards.
    let mirrored = |node: usize| successors.len() - 1 - node;
    let mut graph = UnweightedList::<usize>::with_capacity(successors.len());
    for next in successors.iter().rev() {
        graph.add_node_from_edges(next.iter().map(|&node| (mirrored(node), ())));
    }
    let mut found = Vec::new();
    TarjanScc::new().run(&graph, |members| {
        let mut component: Vec<usize> = members.iter().map(|&node| mirrored(node)).collect();
        component.sort_unstable();
        found.push(component);
    });
    found
}

/// For each node, whether a path leads back to it. This needs no stack, however long the paths are.
pub fn on_cycles(nodes: usize, edges: &[(u32, u32)]) -> Vec<bool> {
    let mut is_on_cycle = vec![false; nodes];
    edges.iter().for_each(|&(from, to)| is_on_cycle[from as usize] |= from == to);
    let mut graph = DiGraph::<(), ()>::with_capacity(nodes, edges.len());
    graph.extend_with_edges(edges);
    for members in kosaraju_scc(&graph).into_iter().filter(|members| members.len() > 1) {
        members.iter().for_each(|member| is_on_cycle[member.index()] = true);
    }
    is_on_cycle
}
