//! The judgements, and for each rule the children of its node.

use std::sync::Arc;

use mplc_syntax::scoped::{Arg, Binding, Expr, Group, Head, Pattern, Projection};
use mplc_syntax::system_f::{self, Descriptor, Term};
use mplc_syntax::{TyVar, Type, Var};

use super::{Context, Entry};
use crate::flavour::Depth;

/// What a node concludes. The lists give each rule's children, in this shorthand:
///
/// - *settle* is an `Instantiate` at the flavour's depth in lazy flavours, and nothing in eager
///   ones; *eager inst* is the reverse.
/// - *π against σ* is a `CheckPatterns` of that one pattern against `σ → σ₀`, for any `σ₀`.
/// - "each …" is one child for every equation or alternative.
/// - The body of an equation, and its *settle*, are under `Γ, Δ, k : σ`, where `k` is its
///   fall-through variable, if it has one, and `σ` what the body is checked against or, when
///   synthesising, the common result (see [`Context::with_pending`]).
/// - A type variable that enters Γ must not be there already.
#[derive(Clone, Debug)]
pub enum Judgement<'p> {
    /// `Γ ⊢ᴴ h ⇒ σ ⇝ t`.
    ///
    /// - H-Var, H-Con, H-Undef, H-Seq, Ext-HLiteral, Ext-HPrimitive: none.
    /// - H-Ann: `Check`. Ext-HAnnScoped: `Check` under `Γ, ā`. H-Inf: `Infer`.
    Head { context: Context, head: &'p Head, output: Option<Typed> },

    /// `Γ ⊢ e ⇒ η ⇝ t`.
    ///
    /// - Tm-InfApp: `Head`, `Arguments`, *eager inst*.
    /// - Tm-InfAbs, Ext-InfAbsAnn: `Infer`. Tm-InfTyAbs: `Infer`, *eager inst* under Γ.
    /// - Tm-InfLet, Ext-InfLetRec: `Declare`, `Infer`.
    /// - Ext-InfSection: `Head`, shallow `Instantiate`, `Arguments`, *eager inst*, all under Γ.
    /// - Ext-InfMatch: each `InferPatterns`, each `Infer`, and if there are several each *settle*.
    /// - Ext-InfCase: `Infer` and *settle* of the scrutinee, each *π against ρ₁*, each `Infer`, and
    ///   if there are several each *settle*.
    /// - Ext-InfGuard: `Infer` and *settle* of the scrutinee, *π against ρ₁*, `Infer`, *settle*.
    Infer { context: Context, expr: &'p Expr, output: Option<Typed> },

    /// `Γ ⊢ e ⇐ σ ⇝ t`.
    ///
    /// - Tm-CheckAbs, Ext-CheckAbsAnn: shallow `Skolemise`, `Check`. Tm-CheckTyAbs: `Check`.
    /// - Tm-CheckLet, Ext-CheckLetRec: `Declare`, `Check`.
    /// - Tm-CheckInf: `Skolemise`, `Infer`, *settle*.
    /// - Ext-CheckMatch: shallow `Skolemise`, each *π against σ₁*, each `Check`.
    /// - Ext-CheckCase: shallow `Skolemise`, `Infer` and *settle* of the scrutinee, each
    ///   *π against ρ₁*, each `Check`.
    /// - Ext-CheckGuard: the same with one alternative, then the shallow `Instantiate` of the
    ///   fall-through variable's type, under the Γ₁ that skolemising gave.
    Check { context: Context, expr: &'p Expr, expected: Type, output: Option<Term> },

    /// `Γ ⊢ᴬ arḡ ⇐ σ ⇒ σ′ ⇝ arḡF`.
    ///
    /// - Arg-Empty: none. Arg-App: `Check`, `Arguments`.
    /// - Arg-Inst, Arg-InfInst, Arg-TyApp, Ext-ArgWildcard: `Arguments`.
    Arguments {
        context: Context,
        arguments: Arguments<'p>,
        function: Type,
        output: Option<(Type, Vec<CoreArg>)>,
    },

    /// `Γ ⊢ decl ⇒ Γ′ ⇝ x : σ = t`. The children of a rule that generalises `ā` are under `Γ, ā`
    /// (see [`Context::with_pending`]); Γ′ is built on Γ alone.
    ///
    /// - Decl-NoAnnSingle: `InferPatterns`, `Infer`, `Telescope`.
    /// - Decl-NoAnnMulti: each `InferPatterns`, each `Infer`, each *settle*, `Telescope`.
    /// - Decl-Ann: each `CheckPatterns`, each `Check`. Ext-DeclScoped: the same under `Γ, ā`.
    /// - Ext-DeclProjection: `Infer` and *settle* of the source, *π against ρ*.
    /// - Ext-DeclMutual: a `Member` for each binding, all under `Γ, ā, x̄ : τ̄`, where `ā` is every
    ///   variable that the group generalises, by first occurrence in `τ̄`.
    /// - Ext-DeclRec: a `Declare` for each group. The first is under Γ and the signatures, in the
    ///   order of the groups. Each later one is under the Γ′ of the one before, so a binding with a
    ///   signature enters Γ twice. The last Γ′ is the node's own.
    Declare { context: Context, declaration: Declaration<'p>, output: Option<Declared> },

    /// `Γ ⊢ᴹ equations ⇒ σ ⇝ t`: one binding of a mutual group, with its `case` as it is before the
    /// group is generalised.
    ///
    /// - Ext-DeclMember: the children of Decl-NoAnnMulti.
    Member { context: Context, binding: &'p Binding, output: Option<Typed> },

    /// `Γ ⊢ᴾ π̄ ⇒ ψ̄; Δ ⇝ π̄F : ψ̄F`, where the two lists of descriptors are the same.
    ///
    /// - Pat-InfEmpty: none. Pat-InfVar, Pat-InfTyVar: the rest.
    /// - Pat-InfCon: `CheckPatterns` of the fields, the rest. Ext-PatInfLiteral: the rest.
    /// - Ext-PatInfAnn: *π against σ*, the rest.
    /// - Ext-PatInfAs: *π against τ*, the rest. Δ is `Δ₁, x : τ, Δ₂`.
    InferPatterns { context: Context, patterns: &'p [Pattern], output: Option<Patterns> },

    /// `Γ ⊢ᴾ π̄ ⇐ σ ⇒ σ′; Δ ⇝ π̄F : ψ̄F`.
    ///
    /// - Pat-CheckEmpty: none.
    /// - Pat-CheckVar, Pat-CheckTyVar, Pat-CheckForall, Pat-CheckInfForall: the rest.
    /// - Pat-CheckCon: `Instantiate`, `CheckPatterns` of the fields, the rest.
    /// - Ext-PatCheckLiteral: `Instantiate`, the rest.
    /// - Ext-PatCheckAnn, Ext-PatCheckAs: *π against σ₁*, the rest. For `x@π`, Δ is `Δ₁, x : σ₁, Δ₂`.
    CheckPatterns {
        context: Context,
        patterns: &'p [Pattern],
        expected: Type,
        output: Option<(Type, Patterns)>,
    },

    /// `Γ ⊢ σ ⟶inst δ ρ ⇝ ṫ`. An InstT rule for a quantifier or an arrow has one child.
    Instantiate { context: Context, depth: Depth, ty: Type, output: Option<(Type, Wrapper)> },

    /// `Γ ⊢ σ ⟶skol δ ρ; Γ′ ⇝ ṫ`. A SkolT rule for a quantifier or an arrow has one child.
    Skolemise { context: Context, depth: Depth, ty: Type, output: Option<Skolemised> },

    /// `type(ψ̄; σ ∼ σ′)`. Type-Var and Type-TyVar have one child, for the later descriptors.
    Telescope { descriptors: Vec<Descriptor>, result: Type, ty: Type },

    /// `Γ ⊢ t : σ`. A program has one derivation for each top-level binding, in order, whose Γ holds
    /// the top-level variables in scope.
    ///
    /// - FTm-Var, FTm-Con, FTm-Undef, FTm-Seq, Ext-FTmLiteral, Ext-FTmPrimitive: none.
    /// - FTm-Abs, FTm-TyAbs, FTm-TyApp, Ext-FTmUnwrap: one. FTm-App: the function, the argument.
    /// - FTm-Case: each `CorePatterns`, each body under `Γ, Δ, k : σ`, `Telescope`.
    /// - Ext-FTmLetRec: each binding, then the body, all under Γ and the bindings in order.
    Core { context: Context, term: Term, ty: Type },

    /// `Γ ⊢ᴾ π̄F : ψ̄F; Δ`.
    ///
    /// - FPat-Empty: none. FPat-Var, FPat-TyVar, Ext-FPatLiteral: the rest.
    /// - FPat-Con: the fields, the rest. Ext-FPatAs: `π` alone, the rest; Δ is `Δ₁, x : σ, Δ₂`.
    CorePatterns { context: Context, patterns: Patterns },

    /// `t ↪ t′`.
    ///
    /// - FEval-App, FEval-TyApp, FEval-TyAbs, FEval-Seq, Ext-EvalOperand, Ext-EvalNewtype,
    ///   Ext-EvalUnwrap: the `Step` of the subterm.
    /// - FEval-CaseMatch: for each branch, the `Match` of its first pattern alone. If none is left
    ///   the result is a bare `primNoMatch`.
    /// - No other rule has a child. Ext-EvalGlobal unfolds a top-level variable. Ext-EvalLetRec
    ///   puts `letrec b̄ in tᵢ` for each `xᵢ` in the body. Ext-EvalString takes `"c…"` to
    ///   `(:) @Char 'c' "…"`, and `""` to `[] @Char`. Ext-EvalPrimitive may give `undefined @σ`.
    Step { term: Term, result: Term },

    /// `t ⇓ v`. FEvalBigStep-Step: `Step`, `BigStep`. FEvalBigStep-Done: none.
    BigStep { term: Term, value: Term },

    /// `match(π̄F; t̄) ↪ θ`: as many arguments as patterns, and what each variable is bound to, left
    /// to right, or `None` if they do not match. The *scrutinee* is the first argument, applied to
    /// the first pattern's `scrutinee_types`.
    ///
    /// - FMatch-Empty: none. FMatch-Var: the rest. Ext-MatchAs: the inner pattern and the rest.
    /// - FMatch-Con: `BigStep` of the scrutinee, then one `Match` of the fields and the rest.
    /// - Ext-MatchNewtype: one `Match` of the field, against `unwrap K scrutinee`, and the rest.
    /// - Ext-MatchLiteral: `BigStep` of the scrutinee, the rest.
    /// - FMatch-OtherCon, Ext-MatchOtherLiteral, which fail: `BigStep` of the scrutinee.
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
