//! What evaluation gives.

use crate::data::Con;
use crate::{Limit, Limits, Span, Var};

/// The most characters of an `error`'s text that are forced.
pub const LONGEST_MESSAGE: usize = 1000;

/// What was seen on forcing a term depth first and left to right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forced {
    /// In the order seen: a constructor comes before its fields.
    pub nodes: Vec<Node>,
    pub end: End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Int(i64),
    Char(char),
    /// With all its fields, and their number.
    Con(Con, u32),
    /// Anything that waits for a term argument.
    Function,
}

/// Why forcing ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    /// The nodes are the whole value.
    Whole,
    /// There are as many nodes as were asked for, and the next has not been touched.
    Prefix,
    Failed(Failure),
    /// A loop ends here, and is never a [`Failure`].
    Limit(Limit),
    /// No rule applies. A well-typed term never gets here.
    Stuck,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub cause: Cause,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Undefined,
    /// `error`, with as much of its text as could be forced.
    Error {
        text: String,
        is_whole: bool,
    },
    DivisionByZero,
    /// `chr` of a number that is no character.
    NoCharacter,
    NoMatch,
}

/// Where the primitive or the `case` that failed was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In the program: the nearest `Term::At` around it, if any.
    Program(Option<Span>),
    /// In the definition of this top-level variable of the prelude.
    Prelude(Var),
}

/// The result of forcing a term completely.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Value(Value),
    /// Evaluation failed, but not in a match.
    Diverges,
    MatchFailure,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Int(i64),
    Char(char),
    /// Flat, so that a long list is not a deep tree.
    List(Vec<Value>),
    /// Any other constructor, with all its fields.
    Data(Con, Vec<Value>),
    Function,
}

impl Value {
    /// The tree of a [whole](End::Whole) value's nodes.
    pub fn of(nodes: &[Node], limits: &Limits) -> Result<Value, Limit> {
        Value::read(&mut nodes.iter(), limits.nesting)
    }

    fn read(nodes: &mut std::slice::Iter<Node>, levels: usize) -> Result<Value, Limit> {
        let below = || levels.checked_sub(1).ok_or(Limit::Nesting);
        let mut items = Vec::new();
        loop {
            return Ok(match *nodes.next().expect("the value is whole") {
                Node::Int(number) => Value::Int(number),
                Node::Char(character) => Value::Char(character),
                Node::Function => Value::Function,
                Node::Con(Con::Nil, _) => Value::List(items),
                Node::Con(Con::Cons, _) => {
                    items.push(Value::read(nodes, below()?)?);
                    continue;
                }
                Node::Con(con, fields) => {
                    let fields = (0..fields).map(|_| Value::read(nodes, below()?));
                    Value::Data(con, fields.collect::<Result<_, _>>()?)
                }
            });
        }
    }
}
