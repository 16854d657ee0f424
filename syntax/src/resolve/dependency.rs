//! Dependency order, and the declarations that strongly connected components make.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Reversed;

use super::build::by_case;
use crate::scoped::{Binding, Decl, Group};

/// Who mentions whom, among nodes numbered in source order.
pub(super) struct Graph(DiGraph<(), ()>);

impl Graph {
    pub fn new(nodes: usize, mut edges: Vec<(u32, u32)>) -> Graph {
        edges.sort_unstable();
        edges.dedup();
        let mut graph = DiGraph::with_capacity(nodes, edges.len());
        for _ in 0..nodes {
            graph.add_node(());
        }
        graph.extend_with_edges(edges);
        Graph(graph)
    }

    pub fn filter(&self, keep: impl Fn(usize, usize) -> bool) -> Graph {
        let mut graph = self.0.clone();
        graph.clear_edges();
        let edges = self.0.raw_edges().iter().map(|edge| (edge.source(), edge.target()));
        graph.extend_with_edges(edges.filter(|(from, to)| keep(from.index(), to.index())));
        Graph(graph)
    }

    pub fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.0.neighbors(NodeIndex::new(node)).map(NodeIndex::index)
    }

    pub fn is_cycle(&self, component: &[usize]) -> bool {
        component.len() > 1 || self.successors(component[0]).any(|to| to == component[0])
    }

    /// Each component comes after those that it mentions, and has its nodes in source order. A node
    /// moves only to come before one that needs it.
    pub fn components(&self) -> impl Iterator<Item = Vec<usize>> + use<> {
        // Of petgraph's two searches, this one does not recurse along a chain of mentions.
        kosaraju_scc(Reversed(&self.0)).into_iter().rev().map(|mut component| {
            component.sort_unstable();
            component.into_iter().map(NodeIndex::index).collect()
        })
    }
}

/// Puts `declarations[first..]`, which mention each other along `edges`, in dependency order.
pub(super) fn order(declarations: &mut Vec<Decl>, first: usize, edges: Vec<(u32, u32)>) {
    if edges.iter().all(|&(from, to)| to < from) {
        return;
    }
    let mut nodes: Vec<Option<Decl>> = declarations.drain(first..).map(Some).collect();
    let graph = Graph::new(nodes.len(), edges);
    for component in graph.components() {
        let mut members = component.iter().filter_map(|&node| nodes[node].take());
        if graph.is_cycle(&component) {
            declarations.push(recursive(&graph, &component, members.map(into_binding).collect()));
        } else {
            declarations.extend(members.next());
        }
    }
}

/// As GHC does, splits a component again, ignoring the uses of bindings with signatures.
fn recursive(graph: &Graph, component: &[usize], bindings: Vec<Binding>) -> Decl {
    let mut edges = Vec::new();
    for (from, &node) in (0..).zip(component) {
        let mentioned = graph.successors(node).filter_map(|to| component.binary_search(&to).ok());
        let unsigned = mentioned.filter(|&to| bindings[to].signature.is_none());
        edges.extend(unsigned.map(|to| (from, to as u32)));
    }
    let unsigned = Graph::new(component.len(), edges);
    let mut bindings: Vec<Option<Binding>> = bindings.into_iter().map(Some).collect();
    let mut take = |node: &usize| bindings[*node].take().expect("a node is in one part");
    let group = |part: Vec<usize>| match unsigned.is_cycle(&part) {
        true => Group::Mutual(part.iter().map(&mut take).collect()),
        false => Group::Single(take(&part[0])),
    };
    Decl::Recursive(unsigned.components().map(group).collect())
}

fn into_binding(declaration: Decl) -> Binding {
    match declaration {
        Decl::Binding(binding) => binding,
        Decl::Projection(projection) => by_case(*projection, None),
        Decl::Broken(..) | Decl::Recursive(_) => unreachable!("it mentions nothing, or is no node"),
    }
}
