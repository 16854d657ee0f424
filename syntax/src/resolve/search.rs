//! Tarjan's search for strongly connected components, in a graph that is made as it is searched.
//!
//! Roots and successors are tried in ascending order, so a node moves only to come before one that
//! needs it. The stack is explicit.

use std::ops::Range;
use std::vec::Drain;

pub(super) struct Search<T> {
    /// For a node in `open`, the lowest position there that it is known to reach.
    lowest: Vec<u32>,
    /// The nodes visited whose component is not complete.
    open: Vec<Member<T>>,
    /// The successors of those nodes, in the same order.
    successors: Vec<usize>,
    /// Positions in `open`, each with the successors still to try.
    path: Vec<(usize, Range<usize>)>,
    next_root: usize,
}

const UNSEEN: u32 = u32::MAX;
const PLACED: u32 = u32::MAX - 1;

pub(super) struct Member<T> {
    pub node: usize,
    /// What visiting it gave.
    pub content: T,
    successors: Range<usize>,
}

pub(super) struct Component<'s, T> {
    /// In ascending order.
    pub members: Drain<'s, Member<T>>,
    successors: &'s [usize],
}

impl<T> Component<'_, T> {
    pub fn successors(&self, member: &Member<T>) -> &[usize] {
        &self.successors[member.successors.clone()]
    }

    pub fn is_cycle(&self) -> bool {
        !matches!(self.members.as_slice(), [only] if !self.successors(only).contains(&only.node))
    }
}

impl<T> Search<T> {
    pub fn new(nodes: usize) -> Search<T> {
        Search {
            lowest: vec![UNSEEN; nodes],
            open: Vec::new(),
            successors: Vec::new(),
            path: Vec::new(),
            next_root: 0,
        }
    }

    /// A component whose other successors have all been given. `visit` is called once for each
    /// node, and appends its successors.
    pub fn next(
        &mut self,
        mut visit: impl FnMut(usize, &mut Vec<usize>) -> T,
    ) -> Option<Component<'_, T>> {
        self.successors.truncate(self.open.last().map_or(0, |member| member.successors.end));
        loop {
            let Some((position, untried)) = self.path.last_mut() else {
                self.next_root +=
                    self.lowest[self.next_root..].iter().position(|&it| it == UNSEEN)?;
                self.enter(self.next_root, &mut visit);
                continue;
            };
            let (position, node) = (*position, self.open[*position].node);
            match self.successors[untried.clone()].first() {
                Some(&next) if self.lowest[next] == UNSEEN => self.enter(next, &mut visit),
                Some(&next) => {
                    self.lowest[node] = self.lowest[node].min(self.lowest[next]);
                    untried.next();
                }
                None => {
                    self.path.pop();
                    if self.lowest[node] as usize == position {
                        return Some(self.close(position));
                    }
                }
            }
        }
    }

    fn enter(&mut self, node: usize, visit: &mut impl FnMut(usize, &mut Vec<usize>) -> T) {
        let start = self.successors.len();
        let content = visit(node, &mut self.successors);
        self.successors[start..].sort_unstable();
        let successors = start..self.successors.len();
        self.lowest[node] = self.open.len() as u32;
        self.path.push((self.open.len(), successors.clone()));
        self.open.push(Member { node, content, successors });
    }

    fn close(&mut self, position: usize) -> Component<'_, T> {
        self.open[position..].sort_unstable_by_key(|member| member.node);
        self.open[position..].iter().for_each(|member| self.lowest[member.node] = PLACED);
        Component { members: self.open.drain(position..), successors: &self.successors }
    }
}
