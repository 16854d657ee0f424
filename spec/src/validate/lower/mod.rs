//! Writes the judgements of a derivation as phrases of the grammar, looking through its solution.

mod source;
mod system_f;
mod types;

use mplc_syntax::data::DataTypes;
use mplc_syntax::system_f::Binding;
use mplc_syntax::{Limit, Limits, TyVar, Var};
use rustc_hash::FxHashMap;

use super::tree::{Atom, Id, Level, Origin, Trees};
use crate::derivation::{Context, Entry, Judgement, Patterns, Solution};
use crate::flavour::Depth;
use crate::ott::Op;
use crate::validate::{Reason, Stop};

/// A judgement, with its parts in the order of its form.
pub struct Fact {
    pub judgement: Op,
    pub parts: Vec<Id>,
}

/// Everything that is lowered must live as long as `'d`, because it is remembered by address.
pub struct Lowering<'d> {
    pub trees: Trees,
    pub data: &'d DataTypes,
    pub solution: Option<&'d Solution>,
    /// The top-level bindings that evaluation may unfold.
    pub definitions: &'d [Binding],
    /// System F typing reads `∀{a}` as `∀a`.
    pub ignores_braces: bool,
    /// What the wildcards and pattern variables of written types were found to stand for.
    pub guesses: Vec<Id>,
    known: FxHashMap<Key, Id>,
    levels_left: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Type(types::Reading, usize),
    Unknown(u32),
    Term(usize),
    Case(usize),
    Bindings(usize),
    Wrapper(usize),
    Expr(usize),
    Context(usize),
}

fn address<T: ?Sized>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
}

impl<'d> Lowering<'d> {
    pub fn new(data: &'d DataTypes, limits: &Limits) -> Lowering<'d> {
        Lowering {
            trees: Trees::new(limits),
            data,
            solution: None,
            definitions: &[],
            ignores_braces: false,
            guesses: Vec::new(),
            known: FxHashMap::default(),
            levels_left: limits.nesting,
        }
    }

    pub fn judgement(&mut self, judgement: &'d Judgement<'d>) -> Result<Fact, Stop> {
        let context = judgement.context().map(|context| self.context(context)).transpose()?;
        let (judgement, parts) = match judgement {
            Judgement::Head { head, output: Some(out), .. } => {
                (Op::Head, vec![self.head(head)?, self.ty(&out.ty)?, self.term(&out.term)?])
            }
            Judgement::Infer { expr, output: Some(out), .. } => {
                (Op::Infer, vec![self.expr(expr)?, self.ty(&out.ty)?, self.term(&out.term)?])
            }
            Judgement::Member { binding, output: Some(out), .. } => {
                let (x, equations) = (self.var(binding.var), self.binding(binding)?);
                (Op::Member, vec![x, equations, self.ty(&out.ty)?, self.term(&out.term)?])
            }
            Judgement::Check { expr, expected, output: Some(term), .. } => {
                (Op::Check, vec![self.expr(expr)?, self.ty(expected)?, self.term(term)?])
            }
            Judgement::Arguments { arguments, function, output: Some((ty, core)), .. } => {
                let source = self.arguments(*arguments)?;
                let core = self.each(core, Self::core_argument)?;
                (Op::Arguments, vec![source, self.ty(function)?, self.ty(ty)?, core])
            }
            Judgement::Declare { declaration, output: Some(out), .. } => {
                let source = self.declaration(*declaration)?;
                let core = self.each(&out.bindings, Self::core_binding)?;
                (Op::Declare, vec![source, self.context(&out.context)?, core])
            }
            Judgement::InferPatterns { patterns, output: Some(out), .. } => {
                let source = self.patterns(patterns)?;
                let [bound, core, descriptors] = self.typed_patterns(out)?;
                (Op::InferPatterns, vec![source, descriptors, bound, core, descriptors])
            }
            Judgement::CheckPatterns { patterns, expected, output: Some((ty, out)), .. } => {
                let given = [self.patterns(patterns)?, self.ty(expected)?, self.ty(ty)?];
                (Op::CheckPatterns, [given, self.typed_patterns(out)?].concat())
            }
            Judgement::Instantiate { depth, ty, output: Some((result, wrapper)), .. } => {
                let (ty, depth) = (self.ty(ty)?, self.depth(*depth));
                (Op::Instantiate, vec![ty, depth, self.ty(result)?, self.wrapper(wrapper)?])
            }
            Judgement::Skolemise { depth, ty, output: Some(out), .. } => {
                let (ty, depth, result) = (self.ty(ty)?, self.depth(*depth), self.ty(&out.ty)?);
                let extended = self.context(&out.context)?;
                (Op::Skolemise, vec![ty, depth, result, extended, self.wrapper(&out.wrapper)?])
            }
            Judgement::Telescope { descriptors, result, ty } => {
                let descriptors = self.each(descriptors, Self::descriptor)?;
                (Op::Telescope, vec![descriptors, self.ty(result)?, self.ty(ty)?])
            }
            Judgement::Core { term, ty, .. } => (Op::Core, vec![self.term(term)?, self.ty(ty)?]),
            Judgement::CorePatterns { patterns, .. } => {
                let [bound, core, descriptors] = self.typed_patterns(patterns)?;
                (Op::CorePatterns, vec![core, descriptors, bound])
            }
            Judgement::Step { term, result } => {
                (Op::Step, vec![self.term(term)?, self.term(result)?])
            }
            Judgement::BigStep { term, value } => {
                (Op::BigStep, vec![self.term(term)?, self.term(value)?])
            }
            Judgement::Match { patterns, arguments, bound } => {
                let patterns = self.core_patterns(patterns, &[])?;
                let arguments = self.each(arguments, Self::term)?;
                (Op::Match, vec![patterns, arguments, self.outcome(bound.as_deref())?])
            }
            _ => return Err(Reason::Unfinished.into()),
        };
        // Γ comes first in every judgement that has one.
        Ok(Fact { judgement, parts: context.into_iter().chain(parts).collect() })
    }

    /// `Δ ⇝ π̄F : ψ̄F`.
    fn typed_patterns(&mut self, typed: &'d Patterns) -> Result<[Id; 3], Stop> {
        Ok([
            self.each(&typed.bound, Self::entry)?,
            self.core_patterns(&typed.patterns, &typed.descriptors)?,
            self.each(&typed.descriptors, Self::descriptor)?,
        ])
    }

    pub fn context(&mut self, context: &'d Context) -> Result<Id, Stop> {
        let mut new = Vec::new();
        let mut outer = context;
        let mut id = loop {
            let Some(cell) = &outer.0 else { break self.make(Op::Static, &[]) };
            if let Some(&known) = self.known.get(&Key::Context(address(&**cell))) {
                break known;
            }
            new.push(cell);
            outer = &cell.outer;
        };
        for cell in new.into_iter().rev() {
            for entry in cell.entries() {
                let entry = self.entry(entry)?;
                id = self.make(Op::Extend, &[id, entry]);
            }
            self.known.insert(Key::Context(address(&**cell)), id);
        }
        Ok(id)
    }

    fn entry(&mut self, entry: &'d Entry) -> Result<Id, Stop> {
        Ok(match entry {
            Entry::Term(x, ty) => phrase!(self, TermEntry, self.var(*x), self.ty(ty)?),
            Entry::Type(a) => phrase!(self, TypeEntry, self.ty_var(*a)),
        })
    }

    pub fn depth(&mut self, depth: Depth) -> Id {
        self.make(if depth == Depth::Deep { Op::Deep } else { Op::Shallow }, &[])
    }

    pub fn var(&mut self, x: Var) -> Id {
        self.trees.atom(Atom::Variable(Level::Term, Origin::Derivation(x.id)))
    }

    pub fn ty_var(&mut self, a: TyVar) -> Id {
        self.trees.atom(Atom::Variable(Level::Type, Origin::Derivation(a.id)))
    }

    pub fn make(&mut self, op: Op, parts: &[Id]) -> Id {
        self.trees.make(op, parts)
    }

    /// The list of what `lower` makes of each item.
    pub fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut lower: impl FnMut(&mut Self, T) -> Result<Id, Stop>,
    ) -> Result<Id, Stop> {
        let mut ids = Vec::new();
        for item in items {
            self.trees.count_step()?;
            ids.push(lower(self, item)?);
        }
        Ok(self.trees.list(&ids))
    }

    /// Runs `lower` one level down, unless it has been run for this key.
    fn memoised(
        &mut self,
        key: Key,
        lower: impl FnOnce(&mut Self) -> Result<Id, Stop>,
    ) -> Result<Id, Stop> {
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let id = self.nested(lower)?;
        self.known.insert(key, id);
        Ok(id)
    }

    fn nested(&mut self, lower: impl FnOnce(&mut Self) -> Result<Id, Stop>) -> Result<Id, Stop> {
        self.trees.count_step()?;
        self.levels_left = self.levels_left.checked_sub(1).ok_or(Limit::Nesting)?;
        let id = lower(self);
        self.levels_left += 1;
        id
    }
}

/// A phrase whose parts are computed with the same `Lowering` that builds it.
macro_rules! phrase {
    ($lowering:expr, $op:ident $(, $part:expr)* $(,)?) => {{
        let parts = &[$($part),*];
        $lowering.make($crate::ott::Op::$op, parts)
    }};
}

pub(super) use phrase;
