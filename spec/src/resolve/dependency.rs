//! Dependency order: strongly connected components, and the declarations that they make.

use super::pattern_bindings;
use crate::scoped::{Binding, Decl, Group};

/// Who mentions whom, among nodes numbered in source order.
pub(super) struct Graph {
    /// Sorted.
    edges: Vec<(u32, u32)>,
    /// The edges from node `n` are `starts[n]..starts[n + 1]`.
    starts: Vec<u32>,
}

/// Each component comes after those that it mentions, and has its nodes in source order.
#[derive(Default)]
pub(super) struct Components {
    nodes: Vec<usize>,
    ends: Vec<usize>,
}

impl Components {
    pub fn iter(&self) -> impl Iterator<Item = &[usize]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.nodes[start..end])
    }
}

impl Graph {
    pub fn new(nodes: usize, mut edges: Vec<(u32, u32)>) -> Graph {
        edges.sort_unstable();
        edges.dedup();
        let mut starts: Vec<u32> = vec![0; nodes + 1];
        edges.iter().for_each(|&(from, _)| starts[from as usize + 1] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        Graph { edges, starts }
    }

    fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn filter(&self, keep: impl Fn(usize, usize) -> bool) -> Graph {
        let kept = self.edges.iter().filter(|&&(from, to)| keep(from as usize, to as usize));
        Graph::new(self.node_count(), kept.copied().collect())
    }

    pub fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        let range = self.starts[node] as usize..self.starts[node + 1] as usize;
        self.edges[range].iter().map(|&(_, to)| to as usize)
    }

    pub fn is_cycle(&self, component: &[usize]) -> bool {
        component.len() > 1 || self.successors(component[0]).any(|to| to == component[0])
    }

    /// Tarjan's algorithm with an explicit stack. Nodes are visited in source order, so a node
    /// moves only to come before one that needs it.
    pub fn components(&self) -> Components {
        const UNSEEN: usize = usize::MAX;
        const PLACED: usize = usize::MAX - 1;
        // For a node in `open`, the lowest position there that it is known to reach.
        let mut lowest: Vec<usize> = vec![UNSEEN; self.node_count()];
        let mut open: Vec<usize> = Vec::new();
        let mut path: Vec<(usize, usize, _)> = Vec::new();
        let mut components: Components = Components::default();
        for root in 0..self.node_count() {
            let mut entering: Option<usize> = (lowest[root] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    lowest[node] = open.len();
                    path.push((node, open.len(), self.successors(node).peekable()));
                    open.push(node);
                }
                let Some((node, position, successors)) = path.last_mut() else { break };
                match successors.peek() {
                    Some(&next) if lowest[next] == UNSEEN => entering = Some(next),
                    Some(&next) => {
                        lowest[*node] = lowest[*node].min(lowest[next]);
                        successors.next();
                    }
                    None => {
                        if lowest[*node] == *position {
                            open[*position..].sort_unstable();
                            open[*position..].iter().for_each(|&it| lowest[it] = PLACED);
                            components.nodes.extend(open.drain(*position..));
                            components.ends.push(components.nodes.len());
                        }
                        path.pop();
                    }
                }
            }
        }
        components
    }
}

/// Puts `declarations[first..]`, which mention each other along `edges`, in dependency order.
pub(super) fn order(declarations: &mut Vec<Decl>, first: usize, edges: Vec<(u32, u32)>) {
    if edges.iter().all(|&(from, to)| to < from) {
        return;
    }
    let mut nodes: Vec<Option<Decl>> = declarations.drain(first..).map(Some).collect();
    let graph: Graph = Graph::new(nodes.len(), edges);
    let components: Components = graph.components();
    let mut component_of: Vec<usize> = vec![0; nodes.len()];
    for (index, component) in components.iter().enumerate() {
        component.iter().for_each(|&node| component_of[node] = index);
    }

    // As GHC does, split each component again, ignoring uses of bindings with signatures.
    let unsigned: Graph = graph.filter(|from, to| {
        component_of[from] == component_of[to]
            && !matches!(&nodes[to], Some(Decl::Binding(Binding { signature: Some(_), .. })))
    });
    let parts: Components = unsigned.components();
    let mut parts: Vec<&[usize]> = parts.iter().collect();
    parts.sort_by_key(|part| component_of[part[0]]);

    let mut take = |node: usize| nodes[node].take().expect("a node is in one component");
    let by_component = parts.chunk_by(|a, b| component_of[a[0]] == component_of[b[0]]);
    for (component, parts) in components.iter().zip(by_component) {
        if !graph.is_cycle(component) {
            declarations.push(take(component[0]));
            continue;
        }
        let groups = parts.iter().map(|part| match unsigned.is_cycle(part) {
            true => Group::Mutual(part.iter().map(|&node| into_binding(take(node))).collect()),
            false => Group::Single(into_binding(take(part[0]))),
        });
        declarations.push(Decl::Recursive(groups.collect()));
    }
}

fn into_binding(declaration: Decl) -> Binding {
    match declaration {
        Decl::Binding(binding) => binding,
        Decl::Projection(projection) => pattern_bindings::by_case(*projection, None),
        Decl::Broken(..) | Decl::Recursive(_) => unreachable!("it mentions nothing, or is no node"),
    }
}
