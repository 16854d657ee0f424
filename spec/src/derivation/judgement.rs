//! The judgements that a node of a derivation may conclude.

use std::sync::Arc;

use mplc_syntax::scoped::{Arg, Binding, Expr, Group, Head, Pattern, Projection};
use mplc_syntax::system_f::{self, Descriptor, Term};
use mplc_syntax::{TyVar, Type, Var};

use super::{Context, Entry};
use crate::flavour::Depth;

/// What a node concludes. Its children are those that its rule has in the Ott files, which
/// `mplc rules` prints.
#[derive(Clone, Debug)]
pub enum Judgement<'p> {
    /// `Γ ⊢ᴴ h ⇒ σ ⇝ t`.
    Head { context: Context, head: &'p Head, output: Option<Typed> },

    /// `Γ ⊢ e ⇒ η ⇝ t`.
    Infer { context: Context, expr: &'p Expr, output: Option<Typed> },

    /// `Γ ⊢ e ⇐ σ ⇝ t`.
    Check { context: Context, expr: &'p Expr, expected: Type, output: Option<Term> },

    /// `Γ ⊢ᴬ arḡ ⇐ σ ⇒ σ′ ⇝ arḡF`.
    Arguments {
        context: Context,
        arguments: Arguments<'p>,
        function: Type,
        output: Option<(Type, Vec<CoreArg>)>,
    },

    /// `Γ ⊢ decl ⇒ Γ′ ⇝ x : σ = t`. The children of a rule that generalises `ā` are under `Γ, ā`
    /// (see [`Context::with_pending`]); Γ′ is built on Γ alone.
    Declare { context: Context, declaration: Declaration<'p>, output: Option<Declared> },

    /// `Γ ⊢ᴹ equations ⇒ σ ⇝ t`: one binding of a mutual group, with its `case` as it is before the
    /// group is generalised.
    Member { context: Context, binding: &'p Binding, output: Option<Typed> },

    /// `Γ ⊢ᴾ π̄ ⇒ ψ̄; Δ ⇝ π̄F : ψ̄F`, where the two lists of descriptors are the same.
    InferPatterns { context: Context, patterns: &'p [Pattern], output: Option<Patterns> },

    /// `Γ ⊢ᴾ π̄ ⇐ σ ⇒ σ′; Δ ⇝ π̄F : ψ̄F`.
    CheckPatterns {
        context: Context,
        patterns: &'p [Pattern],
        expected: Type,
        output: Option<(Type, Patterns)>,
    },

    /// `Γ ⊢ σ ⟶inst δ ρ ⇝ ṫ`.
    Instantiate { context: Context, depth: Depth, ty: Type, output: Option<(Type, Wrapper)> },

    /// `Γ ⊢ σ ⟶skol δ ρ; Γ′ ⇝ ṫ`.
    Skolemise { context: Context, depth: Depth, ty: Type, output: Option<Skolemised> },

    /// `type(ψ̄; σ ∼ σ′)`.
    Telescope { descriptors: Vec<Descriptor>, result: Type, ty: Type },

    /// `Γ ⊢ t : σ`. A program has one derivation for each top-level binding, in order, whose Γ holds
    /// the top-level variables in scope.
    Core { context: Context, term: Term, ty: Type },

    /// `Γ ⊢ᴾ π̄F : ψ̄F; Δ`.
    CorePatterns { context: Context, patterns: Patterns },

    /// `t ↪ t′`.
    Step { term: Term, result: Term },

    /// `t ⇓ v`.
    BigStep { term: Term, value: Term },

    /// `match(π̄F; t̄) ↪ θ`: as many arguments as patterns, and what each variable is bound to, left
    /// to right, or `None` if they do not match.
    Match {
        patterns: Vec<system_f::Pattern>,
        arguments: Vec<Term>,
        bound: Option<Vec<(Var, Term)>>,
    },
}

impl Judgement<'_> {
    /// Γ, if the judgement has one.
    pub fn context(&self) -> Option<&Context> {
        use Judgement::*;
        match self {
            Head { context, .. }
            | Infer { context, .. }
            | Check { context, .. }
            | Arguments { context, .. }
            | Declare { context, .. }
            | Member { context, .. }
            | InferPatterns { context, .. }
            | CheckPatterns { context, .. }
            | Instantiate { context, .. }
            | Skolemise { context, .. }
            | Core { context, .. }
            | CorePatterns { context, .. } => Some(context),
            Telescope { .. } | Step { .. } | BigStep { .. } | Match { .. } => None,
        }
    }
}

/// `σ ⇝ t`.
#[derive(Clone, Debug)]
pub struct Typed {
    pub ty: Type,
    pub term: Term,
}

/// arḡ.
#[derive(Clone, Copy, Debug)]
pub enum Arguments<'p> {
    Spine(&'p [Arg]),
    /// The one argument of a section. What follows it is the empty spine.
    Operand(&'p Expr),
}

/// argF.
#[derive(Clone, Debug)]
pub enum CoreArg {
    Term(Term),
    Type(Type),
}

/// decl, or one group of a recursive one.
#[derive(Clone, Copy, Debug)]
pub enum Declaration<'p> {
    Binding(&'p Binding),
    Projection(&'p Projection),
    Mutual(&'p [Binding]),
    Recursive(&'p [Group]),
}

impl Declaration<'_> {
    /// The variables that it defines.
    pub fn variables(self) -> Vec<Var> {
        match self {
            Declaration::Binding(binding) => vec![binding.var],
            Declaration::Projection(projection) => vec![projection.var],
            Declaration::Mutual(bindings) => bindings.iter().map(|binding| binding.var).collect(),
            Declaration::Recursive(groups) => {
                groups.iter().flat_map(|group| Declaration::from(group).variables()).collect()
            }
        }
    }
}

impl<'p> From<&'p Group> for Declaration<'p> {
    fn from(group: &'p Group) -> Declaration<'p> {
        match group {
            Group::Single(binding) => Declaration::Binding(binding),
            Group::Mutual(bindings) => Declaration::Mutual(bindings),
        }
    }
}

/// `Γ′ ⇝ x : σ = t`.
#[derive(Clone, Debug)]
pub struct Declared {
    pub context: Context,
    pub bindings: Vec<system_f::Binding>,
}

/// `Δ ⇝ π̄F : ψ̄F`.
#[derive(Clone, Debug, Default)]
pub struct Patterns {
    /// Δ, outermost first. The rest of a list of patterns is under Γ and what the first one binds.
    pub bound: Vec<Entry>,
    pub patterns: Vec<system_f::Pattern>,
    pub descriptors: Vec<Descriptor>,
}

/// `ρ; Γ′ ⇝ ṫ`.
#[derive(Clone, Debug)]
pub struct Skolemised {
    pub ty: Type,
    pub context: Context,
    pub wrapper: Wrapper,
}

/// ṫ: the wrappers that the InstT and SkolT rules build.
#[derive(Clone, Debug)]
pub enum Wrapper {
    /// `•`.
    Hole,
    /// `λt. ṫ[t τ]`.
    TyApp(Type, Arc<Wrapper>),
    /// `Λa. ṫ`.
    TyAbs(TyVar, Arc<Wrapper>),
    /// `λt. λx:σ. ṫ[t x]`, for a fresh `x`.
    Eta(Var, Type, Arc<Wrapper>),
}
