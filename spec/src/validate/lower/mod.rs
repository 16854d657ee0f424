//! Writes the judgements of a derivation as phrases of the grammar, looking through its solution.

mod source;
mod system_f;
mod types;

use mplc_syntax::data::DataTypes;
use mplc_syntax::system_f::Binding;
use mplc_syntax::{Limit, Limits, TyVar, Var};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Stop;
use super::tree::{Atom, Id, Level, Origin, Trees};
use crate::derivation::{Context, Entry, Judgement, Patterns, Solution, Typed};
use crate::flavour::Depth;
use crate::ott::Op;
use crate::validate::Reason;

/// A judgement, with its parts in the order of its form.
pub(super) struct Fact {
    pub(super) judgement: Op,
    pub(super) parts: SmallVec<[Id; 7]>,
}

/// Everything that is lowered must live as long as `'d`, because it is remembered by address.
pub(super) struct Lowering<'d> {
    pub(super) trees: Trees,
    pub(super) data: &'d DataTypes,
    pub(super) solution: Option<&'d Solution>,
    /// The top-level bindings that evaluation may unfold.
    pub(super) definitions: &'d [Binding],
    /// System F typing reads `∀{a}` as `∀a`.
    pub(super) ignores_braces: bool,
    /// What the wildcards and pattern variables of written types were found to stand for.
    pub(super) guesses: Vec<Id>,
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
    pub(super) fn new(data: &'d DataTypes, limits: &Limits) -> Lowering<'d> {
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

    pub(super) fn judgement(&mut self, judgement: &'d Judgement<'d>) -> Result<Fact, Stop> {
        let (judgement, parts) = match judgement {
            Judgement::Head { context, head, output: Some(output) } => {
                let head = self.head(head)?;
                (Op::Head, self.typed(context, &[head], output)?)
            }
            Judgement::Infer { context, expr, output: Some(output) } => {
                let expr = self.expr(expr)?;
                (Op::Infer, self.typed(context, &[expr], output)?)
            }
            Judgement::Member { context, binding, output: Some(output) } => {
                let subject = [self.var(binding.var), self.binding(binding)?];
                (Op::Member, self.typed(context, &subject, output)?)
            }
            Judgement::Check { context, expr, expected, output: Some(term) } => {
                let (context, expr) = (self.context(context)?, self.expr(expr)?);
                (Op::Check, smallvec![context, expr, self.ty(expected)?, self.term(term)?])
            }
            Judgement::Arguments { context, arguments, function, output: Some((ty, core)) } => (
                Op::Arguments,
                smallvec![
                    self.context(context)?,
                    self.arguments(*arguments)?,
                    self.ty(function)?,
                    self.ty(ty)?,
                    self.each(core, Self::core_argument)?,
                ],
            ),
            Judgement::Declare { context, declaration, output: Some(output) } => (
                Op::Declare,
                smallvec![
                    self.context(context)?,
                    self.declaration(*declaration)?,
                    self.context(&output.context)?,
                    self.each(&output.bindings, Self::core_binding)?,
                ],
            ),
            Judgement::InferPatterns { context, patterns, output: Some(output) } => {
                let (context, source) = (self.context(context)?, self.patterns(patterns)?);
                let [bound, core, descriptors] = self.typed_patterns(output)?;
                (
                    Op::InferPatterns,
                    smallvec![context, source, descriptors, bound, core, descriptors],
                )
            }
            Judgement::CheckPatterns {
                context,
                patterns,
                expected,
                output: Some((ty, output)),
            } => {
                let (context, source) = (self.context(context)?, self.patterns(patterns)?);
                let (expected, ty) = (self.ty(expected)?, self.ty(ty)?);
                let [bound, core, descriptors] = self.typed_patterns(output)?;
                (
                    Op::CheckPatterns,
                    smallvec![context, source, expected, ty, bound, core, descriptors],
                )
            }
            Judgement::Instantiate { context, depth, ty, output: Some((result, wrapper)) } => (
                Op::Instantiate,
                smallvec![
                    self.context(context)?,
                    self.ty(ty)?,
                    self.depth(*depth),
                    self.ty(result)?,
                    self.wrapper(wrapper)?,
                ],
            ),
            Judgement::Skolemise { context, depth, ty, output: Some(output) } => (
                Op::Skolemise,
                smallvec![
                    self.context(context)?,
                    self.ty(ty)?,
                    self.depth(*depth),
                    self.ty(&output.ty)?,
                    self.context(&output.context)?,
                    self.wrapper(&output.wrapper)?,
                ],
            ),
            Judgement::Telescope { descriptors, result, ty } => {
                let descriptors = self.each(descriptors, Self::descriptor)?;
                (Op::Telescope, smallvec![descriptors, self.ty(result)?, self.ty(ty)?])
            }
            Judgement::Core { context, term, ty } => {
                (Op::Core, smallvec![self.context(context)?, self.term(term)?, self.ty(ty)?])
            }
            Judgement::CorePatterns { context, patterns } => {
                let [bound, core, descriptors] = self.typed_patterns(patterns)?;
                (Op::CorePatterns, smallvec![self.context(context)?, core, descriptors, bound])
            }
            Judgement::Step { term, result } => {
                (Op::Step, smallvec![self.term(term)?, self.term(result)?])
            }
            Judgement::BigStep { term, value } => {
                (Op::BigStep, smallvec![self.term(term)?, self.term(value)?])
            }
            Judgement::Match { patterns, arguments, bound } => (
                Op::Match,
                smallvec![
                    self.core_patterns(patterns, &[])?,
                    self.each(arguments, Self::term)?,
                    self.outcome(bound.as_deref())?,
                ],
            ),
            _ => return Err(Reason::Unfinished.into()),
        };
        Ok(Fact { judgement, parts })
    }

    /// `Γ ⊢ subject ⇒ σ ⇝ t`.
    fn typed(
        &mut self,
        context: &'d Context,
        subject: &[Id],
        output: &'d Typed,
    ) -> Result<SmallVec<[Id; 7]>, Stop> {
        let mut parts = smallvec![self.context(context)?];
        parts.extend_from_slice(subject);
        parts.extend([self.ty(&output.ty)?, self.term(&output.term)?]);
        Ok(parts)
    }

    /// `Δ ⇝ π̄F : ψ̄F`.
    fn typed_patterns(&mut self, typed: &'d Patterns) -> Result<[Id; 3], Stop> {
        Ok([
            self.each(&typed.bound, Self::entry)?,
            self.core_patterns(&typed.patterns, &typed.descriptors)?,
            self.each(&typed.descriptors, Self::descriptor)?,
        ])
    }

    pub(super) fn context(&mut self, context: &'d Context) -> Result<Id, Stop> {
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

    pub(super) fn depth(&mut self, depth: Depth) -> Id {
        self.make(if depth == Depth::Deep { Op::Deep } else { Op::Shallow }, &[])
    }

    pub(super) fn var(&mut self, x: Var) -> Id {
        self.trees.atom(Atom::Variable(Level::Term, Origin::Derivation(x.id)))
    }

    pub(super) fn ty_var(&mut self, a: TyVar) -> Id {
        self.trees.atom(Atom::Variable(Level::Type, Origin::Derivation(a.id)))
    }

    pub(super) fn make(&mut self, op: Op, parts: &[Id]) -> Id {
        self.trees.make(op, parts)
    }

    /// The list of what `lower` makes of each item.
    pub(super) fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut lower: impl FnMut(&mut Self, T) -> Result<Id, Stop>,
    ) -> Result<Id, Stop> {
        let mut ids: SmallVec<[Id; 8]> = SmallVec::new();
        for item in items {
            self.trees.spend()?;
            ids.push(lower(self, item)?);
        }
        Ok(self.trees.list(&ids))
    }

    /// Runs `lower` one level down, unless it has been run for this key.
    fn once(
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
        self.trees.spend()?;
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
