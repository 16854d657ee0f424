//! What matching takes and gives.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

use mplc_syntax::Var;
use mplc_syntax::system_f::{Pattern, Term};

/// θ, left to right, or `None` if the patterns do not match.
pub(super) type Matched = Option<VecDeque<(Var, Term)>>;

/// A pattern and the term that it meets.
pub(super) type Pair<'t> = (&'t Pattern, Rc<Argument>);

/// A term that the branches of one `case` are matched against. Each branch would force it to the
/// same value, so that is remembered from one to the next.
pub(super) struct Argument {
    pub(super) term: Term,
    pub(super) forced: OnceCell<Rc<Forced>>,
}

/// A constructor with its fields, or a literal.
pub(super) struct Forced {
    pub(super) head: Term,
    pub(super) fields: Vec<Rc<Argument>>,
}

impl Argument {
    pub(super) fn new(term: Term) -> Rc<Argument> {
        Rc::new(Argument { term, forced: OnceCell::new() })
    }
}
