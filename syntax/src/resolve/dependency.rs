//! Dependency order, and the declarations that strongly connected components make.

use super::pattern_bindings;
use super::search::{Component, Search};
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
        let mut starts = vec![0; nodes + 1];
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

    pub fn components(&self) -> Components {
        let mut search = Search::new(self.node_count());
        let mut components = Components::default();
        while let Some(component) = search.next(|node, out| out.extend(self.successors(node))) {
            components.nodes.extend(component.members.map(|member| member.node));
            components.ends.push(components.nodes.len());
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
    let graph = Graph::new(nodes.len(), edges);
    let mut search = Search::new(nodes.len());
    let mut visit = |node: usize, out: &mut Vec<usize>| {
        out.extend(graph.successors(node));
        nodes[node].take().expect("a node is visited once")
    };
    while let Some(component) = search.next(&mut visit) {
        declarations.push(declaration(component));
    }
}

/// The one declaration that the members of a component make.
pub(super) fn declaration(mut component: Component<Decl>) -> Decl {
    if !component.is_cycle()
        && let Some(only) = component.members.next()
    {
        return only.content;
    }
    // As GHC does, split the component again, ignoring uses of bindings with signatures.
    let members = component.members.as_slice();
    let mut edges = Vec::new();
    for (from, member) in (0..).zip(members) {
        for node in component.successors(member) {
            if let Ok(to) = members.binary_search_by_key(node, |member| member.node)
                && !matches!(members[to].content, Decl::Binding(Binding { signature: Some(_), .. }))
            {
                edges.push((from, to as u32));
            }
        }
    }
    let unsigned = Graph::new(members.len(), edges);
    let mut bindings: Vec<Option<Binding>> =
        component.members.map(|member| Some(into_binding(member.content))).collect();
    let mut take = |node: &usize| bindings[*node].take().expect("a node is in one part");
    let group = |part: &[usize]| match unsigned.is_cycle(part) {
        true => Group::Mutual(part.iter().map(&mut take).collect()),
        false => Group::Single(take(&part[0])),
    };
    Decl::Recursive(unsigned.components().iter().map(group).collect())
}

fn into_binding(declaration: Decl) -> Binding {
    match declaration {
        Decl::Binding(binding) => binding,
        Decl::Projection(projection) => pattern_bindings::by_case(*projection, None),
        Decl::Broken(..) | Decl::Recursive(_) => unreachable!("it mentions nothing, or is no node"),
    }
}
