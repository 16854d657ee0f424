//! The tree that the engines type: the grammar of Figure 1, and the few forms that Haskell adds.
//!
//! Scoping has been done and sugar removed. Every binder has an id of its own, every variable is
//! bound, every constructor pattern and type constructor has the right number of arguments, and
//! synonyms are expanded. (The copies of a synonym share the ids of its `forall`s.)

mod slice;
mod visitor;

use std::sync::Arc;

pub use visitor::{visit, visit_mut};

use crate::data::{Con, DataTypes};
use crate::primitive::{Literal, Primitive};
use crate::{Name, Span, Spanned, TyVar, Type, Var};

pub type Expr = Spanned<ExprKind>;
pub type Pattern = Spanned<PatternKind>;

#[derive(Clone, Debug)]
pub struct Program {
    pub data: Arc<DataTypes>,
    /// Each synonym with the span of its declaration, in which lie the sites of the `forall`s it hides.
    pub synonyms: Vec<Spanned<Name>>,
    /// Each declaration mentions only the prelude, earlier ones and, if recursive, itself.
    pub declarations: Vec<Decl>,
    /// The top-level variables that the user wrote, in source order, each at its first binder.
    pub top_level: Vec<Spanned<Var>>,
    /// Every variable id, the prelude's included, is below this.
    pub variable_count: u32,
    /// Every type variable id, the prelude's included, is below this.
    pub type_variable_count: u32,
}

#[derive(Clone, Debug)]
pub enum Decl {
    /// The paper's declaration, which does not mention itself.
    Binding(Binding),
    /// Bindings that mention each other, split and ordered as if those with signatures did not.
    Recursive(Vec<Group>),
    Projection(Box<Projection>),
    /// A top-level variable whose definition has a syntax or scope error, with its signature if
    /// that is sound.
    Broken(Var, Option<Type>),
}

impl Decl {
    /// Those of its variables that equations define.
    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        let (single, groups) = match self {
            Decl::Binding(binding) => (Some(binding), &[][..]),
            Decl::Recursive(groups) => (None, &groups[..]),
            Decl::Projection(_) | Decl::Broken(..) => (None, &[][..]),
        };
        single.into_iter().chain(groups.iter().flat_map(Group::bindings))
    }
}

#[derive(Clone, Debug)]
pub enum Group {
    /// It has a signature, or is recursive only through bindings that have one.
    Single(Binding),
    /// Bindings without signatures that mention each other directly.
    Mutual(Vec<Binding>),
}

impl Group {
    pub fn bindings(&self) -> &[Binding] {
        match self {
            Group::Single(binding) => std::slice::from_ref(binding),
            Group::Mutual(bindings) => bindings,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub var: Var,
    pub signature: Option<Box<Signature>>,
    /// At least one.
    pub equations: Box<[Equation]>,
}

/// One variable of a pattern binding: `var` is what `pattern` binds to `selected` in `source`.
#[derive(Clone, Debug)]
pub struct Projection {
    pub var: Var,
    pub pattern: Pattern,
    pub selected: Var,
    pub source: Expr,
}

/// The type of a binding or an annotated expression, with its implicit `forall` made explicit.
#[derive(Clone, Debug)]
pub struct Signature {
    pub ty: Type,
    /// How many leading binders of `ty` are in scope in the body: all those of its written outer
    /// `forall` if the body mentions one, and otherwise none. When there are some, the `@b` binders
    /// that would rename them are gone from the body, and `b` is replaced by the binder it names.
    pub scoped: u32,
    pub span: Span,
}

/// An equation of a binding, or with one pattern an alternative of a `case`.
#[derive(Clone, Debug)]
pub struct Equation {
    pub span: Span,
    pub patterns: Box<[Pattern]>,
    /// Stands for the equations below, of which there is at least one, when a
    /// [`ExprKind::Guard`] in the body falls through to them.
    pub fallthrough: Option<Var>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `h arḡ`.
    App(Head, Box<[Arg]>),
    /// `λx. e`. A λ of several binders is nested, and an inner one starts at its binder.
    Abs(Var, Box<Expr>),
    /// `Λa. e`.
    TyAbs(TyVar, Box<Expr>),
    /// `let decl in e`.
    Let(Box<Decl>, Box<Expr>),
    /// `λ(x :: σ). e`.
    AnnotatedAbs(Box<AnnotatedBinder>, Box<Expr>),
    /// `\case`, or a λ over any other pattern. At least one alternative.
    Match(Box<[Equation]>),
    /// `case`, `if`, or a guard that does not leave its equation. At least one alternative.
    Case(Box<Expr>, Box<[Equation]>),
    Guard(Box<Guard>),
    /// `(op e)`: the head with its first argument left out.
    Section(Head, Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum Head {
    Var(Var),
    Con(Con),
    Annotated(Box<Annotated>),
    /// `(| e |)`, or an applied expression that is not an application.
    Expr(Box<Expr>),
    Primitive(Primitive),
    Literal(Literal),
}

/// `e :: σ`.
#[derive(Clone, Debug)]
pub struct Annotated {
    pub expr: Expr,
    pub signature: Signature,
}

#[derive(Clone, Debug)]
pub enum Arg {
    Term(Expr),
    Type(Box<WrittenType>),
}

/// A type argument or a pattern's annotation.
#[derive(Clone, Debug)]
pub struct WrittenType {
    pub ty: Type,
    /// Variables that it binds, each to a guessed monotype: one for every `_` and, in an
    /// annotation, the names not yet in scope. Those scope over later patterns and the body.
    pub guessed: Box<[TyVar]>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct AnnotatedBinder {
    pub span: Span,
    pub var: Var,
    pub annotation: WrittenType,
}

/// `body` if `scrutinee` matches `pattern`, and otherwise the [`Equation::fallthrough`] named. Only
/// `let` bodies, `case` alternatives and the bodies of other guards lie between it and that equation.
#[derive(Clone, Debug)]
pub struct Guard {
    pub pattern: Pattern,
    pub scrutinee: Expr,
    pub body: Expr,
    pub otherwise: Var,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `x` or `_`.
    Var(Var),
    /// `@a`, directly among the patterns of a binding's equation.
    TyVar(TyVar),
    /// `K @σ̄ π̄`, with at most as many type arguments as `K` has parameters.
    Con {
        con: Con,
        type_arguments: Box<[WrittenType]>,
        fields: Box<[Pattern]>,
    },
    /// An `Int` or a `Char`.
    Literal(Literal),
    As(Var, Box<Pattern>),
    Annotated(Box<Pattern>, Box<WrittenType>),
}
