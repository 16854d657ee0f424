//! Evaluation by need (`spec/need.ott`): an abstract machine in Sestoft's manner.
//!
//! A state is `H; c; S`: a [heap](heap), a control and a stack. Each arm that names a rule is one
//! transition. It changes `H` and `S` in place, and gives the rule and the next control.
//!
//! | The control is | File |
//! |---|---|
//! | a term or an address, or a value that meets a frame | [`terms`] |
//! | a primitive with its arguments | [`primitives`] |
//! | patterns that meet addresses | [`patterns`] |
//! | a `case`, in the paper's order of matching | [`paper`] |
//! | a `case`, in Haskell's | [`haskell`] |
//!
//! [`force`] goes on into the fields of a value. Nothing here recurses.

mod force;
mod haskell;
mod heap;
mod paper;
mod patterns;
mod primitives;
mod state;
mod terms;

use mplc_spec::Rule;
use mplc_spec::engine::EvalError;
use mplc_syntax::data::DataTypes;
use mplc_syntax::system_f::{Case, Program, Term};
use mplc_syntax::value::Place;
use mplc_syntax::{Limit, Limits, Matching, Var};
use rustc_hash::FxHashMap;

use self::heap::Heap;
use self::state::{Address, Control, Env, Frame, Reaches};
use crate::log::Log;
use crate::prelude;
use crate::supply::Supply;

/// The evaluation of one term.
pub(crate) struct Machine<'p> {
    data: &'p DataTypes,
    matching: Matching,
    /// The program's top-level bindings. The prelude's stand behind them.
    definitions: FxHashMap<Var, &'p Term>,
    /// The rules start with every top-level binding in the heap. Here each enters when first named.
    top_level: FxHashMap<Var, Address>,
    heap: Heap<'p>,
    stack: Vec<Frame<'p>>,
    /// The fields that are still to be forced, the next one last, each with its depth in the value.
    fields: Vec<(Address, usize)>,
    supply: Supply,
    log: &'p Log<'static>,
}

/// The rule that applies, and the control that it leads to.
type Transition<'p> = Result<(Rule, Control<'p>), EvalError>;

impl<'p> Machine<'p> {
    pub(crate) fn new(program: &'p Program, limits: &Limits, log: &'p Log<'static>) -> Self {
        Machine {
            data: &program.data,
            matching: program.matching,
            definitions: prelude::bindings(program).map(|b| (b.var, &b.term)).collect(),
            top_level: FxHashMap::default(),
            heap: Heap::new(),
            stack: Vec::new(),
            fields: Vec::new(),
            supply: Supply::of_steps(limits, 0),
            log,
        }
    }

    /// Runs from `H; ℓ; ·` to a failure, or to a value with an empty stack.
    fn run(&mut self, l: Address) -> Result<Control<'p>, EvalError> {
        self.stack.clear();
        let mut c = Control::Address(l);
        loop {
            self.supply.spend(1)?;
            self.supply.allow_depth(self.stack.len())?;
            if self.heap.is_full() {
                self.collect_garbage(&c)?;
            }
            let (rule, next) = match c {
                Control::Term(t, env) => self.term(t, env),
                Control::Address(l) => self.enter(l),
                Control::Text(text) => self.text(text),
                Control::Field(k, l) => self.field(k, l),
                Control::Call(call) => self.call(call),
                Control::Match(goals, env) => self.matches(goals, env),
                Control::Matched(outcome) => self.matched(outcome),
                Control::Rows(rows) => self.rows(rows),
                Control::Sift(sift) => self.sift(sift),
                Control::Equations(equations) => self.equations(equations),
                Control::Return(u) => match self.stack.pop() {
                    Some(frame) => self.give(u, frame),
                    None => return Ok(Control::Return(u)),
                },
                Control::Failure(..) => return Ok(c),
            }?;
            self.log.note(rule);
            c = next;
        }
    }

    /// `⟨case ψ̄ of br̄, E⟩`. The order of matching decides here, and nowhere else.
    fn case(&mut self, case: &'p Case, env: Env) -> Transition<'p> {
        self.supply.spend(case.descriptors.len())?;
        match self.matching {
            Matching::Haskell => self.haskell_case(case, env),
            _ => self.paper_case(case, env),
        }
    }

    /// A match has ended, and the `case` that began it goes on.
    fn matched(&mut self, outcome: Option<Env>) -> Transition<'p> {
        match self.stack.pop() {
            Some(Frame::Sift(sift)) => self.sifted(sift, outcome),
            Some(Frame::Equations(equations)) => self.tried(&equations, outcome),
            _ => Err(EvalError::Stuck),
        }
    }

    /// `E(x)`
    fn look_up(&mut self, x: Var, env: Env) -> Result<Address, EvalError> {
        let is_x = |(y, l)| (y == x).then_some(l);
        let local = self.supply.search(self.heap.bindings(env), is_x)?;
        if let Some(l) = local.or_else(|| self.top_level.get(&x).copied()) {
            return Ok(l);
        }
        let (t, place) = match self.definitions.get(&x) {
            Some(&t) => (t, Place::Program(None)),
            None => {
                (prelude::core().definitions.get(&x).ok_or(EvalError::Stuck)?, Place::Prelude(x))
            }
        };
        let l = self.heap.allocate(Control::Term(t, Env::top_level(place)));
        self.top_level.insert(x, l);
        Ok(l)
    }

    fn collect_garbage(&mut self, c: &Control<'p>) -> Result<(), Limit> {
        let mut roots: Vec<_> = self.top_level.values().copied().collect();
        roots.extend(self.fields.iter().map(|&(l, _)| l));
        self.stack.iter().for_each(|frame| frame.reaches(&mut roots));
        c.reaches(&mut roots);
        self.heap.collect(roots, &self.supply)
    }
}
