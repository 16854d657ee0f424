//! Comparing what two engines saw on forcing a binding, and putting it into words.

use mplc_syntax::literal::{show_char, show_string};
use mplc_syntax::print::print_value;
use mplc_syntax::print::spelling::constructor_name;
use mplc_syntax::system_f::{Binding, Program};
use mplc_syntax::value::{Cause, End, Failure, Forced, Node, Place, Value};
use mplc_syntax::{Limits, Name};

use super::typing::place;

/// A report shows this many nodes on each side of the first difference.
const CONTEXT: usize = 20;

/// Whether the two could be of one value. If the second reached a limit, the first must have been
/// asked for just the nodes that the second saw.
pub fn are_consistent(left: &Forced, right: &Forced) -> bool {
    let same_end = match (&left.end, &right.end) {
        (End::Stuck, _) | (_, End::Stuck) => false,
        (End::Limit(_), _) => return right.nodes.starts_with(&left.nodes),
        (End::Prefix, End::Limit(_)) => true,
        (End::Failed(left), End::Failed(right)) => {
            left.place == right.place && are_consistent_causes(&left.cause, &right.cause)
        }
        (left, right) => left == right,
    };
    same_end && left.nodes == right.nodes
}

fn are_consistent_causes(left: &Cause, right: &Cause) -> bool {
    let is_start = |cut: &Cause, other: &Cause| match (cut, other) {
        (Cause::Error { text: start, is_whole: false }, Cause::Error { text, .. }) => {
            text.starts_with(start)
        }
        _ => false,
    };
    left == right || is_start(left, right) || is_start(right, left)
}

/// How far an `error`'s text was forced: its characters, and whether its end was seen.
pub fn text_seen(forced: &Forced) -> Option<(usize, bool)> {
    match &forced.end {
        End::Failed(Failure { cause: Cause::Error { text, is_whole }, .. }) => {
            Some((text.chars().count(), *is_whole))
        }
        _ => None,
    }
}

/// Lines for a diff: a short value as Haskell shows it, and otherwise the nodes around the first
/// difference and how forcing ended.
pub fn describe(
    both: [&Forced; 2],
    binding: &Binding,
    program: &Program,
    source: &str,
    limits: &Limits,
) -> [String; 2] {
    let name = binding.var.name.map_or("_", Name::as_str);
    let alike = both[0].nodes.iter().zip(&both[1].nodes).take_while(|(a, b)| a == b).count();
    let start = alike.saturating_sub(CONTEXT);
    both.map(|Forced { nodes, end }| {
        if *end == End::Whole
            && nodes.len() <= 2 * CONTEXT
            && is_one_tree(nodes)
            && let Ok(value) = Value::of(nodes, limits)
            && let Ok(text) = print_value(&value, &binding.ty, &program.data, limits)
        {
            return format!("{name} = {text}\n");
        }
        let shown: Vec<String> = nodes[start..].iter().take(2 * CONTEXT).map(show_node).collect();
        let (shown, count, end) = (shown.join(" "), nodes.len(), describe_end(end, source));
        match count {
            0 => format!("{name} {end}\n"),
            _ => {
                format!("{name}, from node {}: {shown}\nafter {count} nodes it {end}\n", start + 1)
            }
        }
    })
}

/// A faulty engine may call any list of nodes whole.
fn is_one_tree(nodes: &[Node]) -> bool {
    let awaited = nodes.iter().try_fold(1_u32, |awaited, node| {
        let fields = if let Node::Con(_, fields) = node { *fields } else { 0 };
        awaited.checked_sub(1)?.checked_add(fields)
    });
    awaited == Some(0)
}

fn show_node(node: &Node) -> String {
    match *node {
        Node::Int(number) => number.to_string(),
        Node::Char(character) => show_char(character),
        Node::Con(con, 0) => constructor_name(con).to_owned(),
        Node::Con(con, fields) => format!("{}/{fields}", constructor_name(con)),
        Node::Function => "<function>".to_owned(),
    }
}

fn describe_end(end: &End, source: &str) -> String {
    let failure = match end {
        End::Whole => return "is whole".to_owned(),
        End::Prefix => return "goes on".to_owned(),
        End::Limit(limit) => return format!("stops: {limit}"),
        End::Stuck => return "is stuck".to_owned(),
        End::Failed(failure) => failure,
    };
    let cause = match &failure.cause {
        Cause::Undefined => "reaches undefined".to_owned(),
        Cause::Error { text, is_whole } => {
            format!("calls error {}{}", show_string(text), if *is_whole { "" } else { "…" })
        }
        Cause::DivisionByZero => "divides by zero".to_owned(),
        Cause::NoCharacter => "asks for a character that does not exist".to_owned(),
        Cause::NoMatch => "fails to match".to_owned(),
    };
    match failure.place {
        Place::Program(Some(span)) => format!("{cause}, at {}", place(span, source)),
        Place::Program(None) => format!("{cause}, at no known place"),
        Place::Prelude(var) => {
            format!("{cause}, in the prelude's {}", var.name.map_or("_", Name::as_str))
        }
    }
}
