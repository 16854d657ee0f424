//! The nodes of a value that is being forced.

use mplc_syntax::data::{Con, DataTypes};
use mplc_syntax::value::Node;

/// The work of keeping a node.
pub(crate) const NODE_COST: usize = 8;

/// The node of a constructor that has this many term arguments.
pub(crate) fn constructor_node(data: &DataTypes, k: Con, arguments: usize) -> Node {
    let fields = data.constructor(k).fields.len();
    if arguments < fields { Node::Function } else { Node::Con(k, fields as u32) }
}

/// How deep each field of a node lies. The tail of a list is no deeper than the list.
pub(crate) fn field_depths(
    node: Node,
    depth: usize,
) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
    let (fields, is_list) = match node {
        Node::Con(k, fields) => (fields, k == Con::Cons),
        _ => (0, false),
    };
    (0..fields).map(move |index| if is_list && index == 1 { depth } else { depth + 1 })
}
