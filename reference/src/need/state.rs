//! The grammar of the machine's states.

use std::rc::Rc;

use mplc_syntax::data::Con;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Branch, Case, Descriptor, Pattern, Term};
use mplc_syntax::value::Place;
use mplc_syntax::{Span, Var};

/// ℓ.
#[derive(Clone, Copy)]
pub(super) struct Address(pub(super) u32);

/// ℓ̄.
pub(super) type Addresses = Rc<[Address]>;

/// `ℓ̄, ℓ`
pub(super) fn append(ls: &[Address], l: Address) -> Addresses {
    ls.iter().copied().chain([l]).collect()
}

/// E. Its local variables are a list in the heap, so that closures share them.
#[derive(Clone, Copy)]
pub(super) struct Env {
    pub(super) innermost: Option<Address>,
    /// Where the term under it was written. No rule reads this.
    pub(super) place: Place,
}

impl Env {
    pub(super) fn top_level(place: Place) -> Env {
        Env { innermost: None, place }
    }

    /// The prelude's spans mean nothing to the user.
    pub(super) fn at(self, span: Span) -> Env {
        match self.place {
            Place::Program(_) => Env { place: Place::Program(Some(span)), ..self },
            Place::Prelude(_) => self,
        }
    }
}

/// c: what the machine is doing, or, in the heap, what it has put off.
#[derive(Clone)]
pub(super) enum Control<'p> {
    /// `⟨t, E⟩`
    Term(&'p Term, Env),
    /// `ℓ`
    Address(Address),
    /// `return u`
    Return(Value<'p>),
    /// `text s`
    Text(&'static str),
    /// `field K ℓ`
    Field(Con, Address),
    /// `call t ℓ̄`
    Call(Call),
    /// `match π̄F ℓ̄ E`
    Match(Goals<'p>, Env),
    /// `matched E`, or `mismatch`
    Matched(Option<Env>),
    /// `rows m R̄`
    Rows(Rc<Rows<'p>>),
    /// `sift ℓ m R̄₁ R̄₂`
    Sift(Box<Sift<'p>>),
    /// `try m br̄ E ℓ̄`
    Equations(Rc<Equations<'p>>),
    /// `failure`, with the call that came to it.
    Failure(Call),
}

/// u.
#[derive(Clone)]
pub(super) enum Value<'p> {
    /// An `Int` or a `Char`.
    Scalar(Literal),
    /// `⟨λx.t, E⟩`
    Closure(Var, &'p Term, Env),
    /// `K ℓ̄`, with any number of its fields.
    Con(Con, Addresses),
    /// The three kinds of `partial c`, a control that waits for an argument.
    Call(Call),
    Rows(Rc<Rows<'p>>),
    Equations(Rc<Equations<'p>>),
}

/// f.
pub(super) enum Frame<'p> {
    /// `apply ℓ`
    Apply(Address),
    /// `update ℓ`
    Update(Address),
    /// `then c`
    Then(Control<'p>),
    /// `unwrap K`
    Unwrap(Con),
    /// `compare πF π̄F ℓ̄ E`
    Compare(&'p Pattern, Goals<'p>, Env),
    /// `resume c`, for the two kinds of control that begin a match.
    Sift(Box<Sift<'p>>),
    Equations(Rc<Equations<'p>>),
}

#[derive(Clone)]
pub(super) struct Call {
    pub(super) primitive: Primitive,
    pub(super) place: Place,
    pub(super) arguments: Addresses,
}

impl Call {
    pub(super) fn of(primitive: Primitive, place: Place) -> Call {
        Call { primitive, place, arguments: Rc::new([]) }
    }
}

/// Patterns with the addresses that they meet, the leftmost last.
pub(super) type Goals<'p> = Vec<(&'p Pattern, Address)>;

/// R: a branch, with the patterns that it has left and what the others have bound.
#[derive(Clone, Copy)]
pub(super) struct Row<'p> {
    pub(super) patterns: &'p [Pattern],
    pub(super) branch: &'p Branch,
    pub(super) env: Env,
}

/// What is left of a `case` in the paper's order.
pub(super) struct Rows<'p> {
    /// How many arguments it waits for.
    pub(super) waits: usize,
    pub(super) rows: Vec<Row<'p>>,
    pub(super) place: Place,
}

/// An argument on its way down the rows.
#[derive(Clone)]
pub(super) struct Sift<'p> {
    pub(super) argument: Address,
    pub(super) case: Rc<Rows<'p>>,
    /// The first row that it has not been matched against.
    pub(super) next: usize,
    pub(super) kept: Vec<Row<'p>>,
}

/// What is left of a `case` in Haskell's order.
#[derive(Clone)]
pub(super) struct Equations<'p> {
    /// How many more arguments it waits for.
    pub(super) waits: usize,
    pub(super) branches: &'p [Branch],
    pub(super) env: Env,
    pub(super) arguments: Addresses,
}

/// `terms(ψ̄)`
pub(super) fn term_count(case: &Case) -> usize {
    case.descriptors.iter().filter(|psi| matches!(psi, Descriptor::Term(_))).count()
}

/// What the garbage collector needs to know.
pub(super) trait Reaches {
    /// Adds the addresses that this holds.
    fn reaches(&self, found: &mut Vec<Address>);
}

impl Reaches for Control<'_> {
    fn reaches(&self, found: &mut Vec<Address>) {
        match self {
            Control::Term(_, env) | Control::Matched(Some(env)) => found.extend(env.innermost),
            Control::Address(l) | Control::Field(_, l) => found.push(*l),
            Control::Return(u) => u.reaches(found),
            Control::Text(_) | Control::Matched(None) => {}
            Control::Call(call) | Control::Failure(call) => found.extend(&*call.arguments),
            Control::Match(goals, env) => {
                found.extend(goals.iter().map(|&(_, l)| l).chain(env.innermost));
            }
            Control::Rows(case) => case.rows.reaches(found),
            Control::Sift(sift) => sift.reaches(found),
            Control::Equations(equations) => equations.reaches(found),
        }
    }
}

impl Reaches for Value<'_> {
    fn reaches(&self, found: &mut Vec<Address>) {
        match self {
            Value::Scalar(_) => {}
            Value::Closure(_, _, env) => found.extend(env.innermost),
            Value::Con(_, ls) | Value::Call(Call { arguments: ls, .. }) => found.extend(&**ls),
            Value::Rows(case) => case.rows.reaches(found),
            Value::Equations(equations) => equations.reaches(found),
        }
    }
}

impl Reaches for Frame<'_> {
    fn reaches(&self, found: &mut Vec<Address>) {
        match self {
            Frame::Apply(l) | Frame::Update(l) => found.push(*l),
            Frame::Then(c) => c.reaches(found),
            Frame::Unwrap(_) => {}
            Frame::Compare(_, goals, env) => {
                found.extend(goals.iter().map(|&(_, l)| l).chain(env.innermost));
            }
            Frame::Sift(sift) => sift.reaches(found),
            Frame::Equations(equations) => equations.reaches(found),
        }
    }
}

impl Reaches for [Row<'_>] {
    fn reaches(&self, found: &mut Vec<Address>) {
        found.extend(self.iter().filter_map(|row| row.env.innermost));
    }
}

impl Reaches for Sift<'_> {
    fn reaches(&self, found: &mut Vec<Address>) {
        found.push(self.argument);
        self.case.rows.reaches(found);
        self.kept.reaches(found);
    }
}

impl Reaches for Equations<'_> {
    fn reaches(&self, found: &mut Vec<Address>) {
        found.extend(self.arguments.iter().copied().chain(self.env.innermost));
    }
}
