//! A source file as written: names are spellings, and no sugar is removed.
//!
//! Parentheses leave no trace, since they mean nothing. Built-in constructors are names too:
//! `[]`, `:`, `(,)`, `(,,)`; and `Prelude.map` is one name.
//!
//! A tree that keeps to what the comments here say, and whose names are spelt as their places demand,
//! prints to text that parses back to it. A node's span leaves out the parentheses around the node,
//! and takes in those around its parts.

mod names;
mod visitor;

pub use visitor::{visit, visit_mut};

pub use crate::fixity::{Associativity, Fixity};
use crate::primitive::Literal;
use crate::types::Specificity;
use crate::{Name, Span, Spanned};

pub type Ident = Spanned<Name>;
pub type Decl = Spanned<DeclKind>;
pub type Expr = Spanned<ExprKind>;
pub type Pattern = Spanned<PatternKind>;
pub type Type = Spanned<TypeKind>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Module {
    pub header: Option<Header>,
    pub imports: Vec<Import>,
    pub declarations: Vec<Decl>,
}

/// `module M (exports) where`.
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub name: Ident,
    pub exports: Option<Vec<Entity>>,
}

/// An `import Prelude`, the only import there is.
#[derive(Clone, Debug, PartialEq)]
pub enum Import {
    Everything,
    /// `import qualified Prelude`.
    Qualified,
    Only(Vec<Entity>),
    Hiding(Vec<Entity>),
    /// A refused import of another module, which may have been meant to bring in any name.
    Unknown,
}

/// An item of an export or import list.
#[derive(Clone, Debug, PartialEq)]
pub enum Entity {
    Value(Ident),
    /// `T` or `T(K, L)`.
    Type(Ident, Vec<Ident>),
    /// `T(..)`.
    TypeWithAll(Ident),
    Module(Ident),
}

#[derive(Clone, Debug, PartialEq)]
pub enum DeclKind {
    /// Only at the top level.
    Data(Box<Data>),
    /// Only at the top level.
    Synonym(Box<Synonym>),
    /// `f, g :: σ`, with at least one name.
    Signature(Vec<Ident>, Type),
    /// With at least one operator.
    Fixity(Fixity, Vec<Ident>),
    /// One equation of a function or variable. `x + y = e` is `(+) x y = e`.
    Equation { name: Ident, patterns: Vec<Pattern>, rhs: Rhs },
    /// `π = e`, where π is more than a variable.
    PatternBinding(Box<Pattern>, Rhs),
    /// A top-level declaration that did not parse, with the names it seems to declare, so that
    /// their uses raise no further error.
    Broken(Vec<Ident>),
}

/// A `data` or `newtype` declaration. Its `deriving` clause is dropped.
#[derive(Clone, Debug, PartialEq)]
pub struct Data {
    pub is_newtype: bool,
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constructor {
    pub name: Ident,
    pub fields: Vec<Type>,
    /// Written between its two fields.
    pub is_infix: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Synonym {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub body: Type,
}

/// What follows the patterns of an equation or alternative.
#[derive(Clone, Debug, PartialEq)]
pub struct Rhs {
    pub body: Body,
    pub wheres: Vec<Decl>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Plain(Expr),
    /// At least one.
    Guarded(Vec<Guarded>),
}

/// `| q, q = e`, with at least one qualifier.
#[derive(Clone, Debug, PartialEq)]
pub struct Guarded {
    pub qualifiers: Vec<Qualifier>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Qualifier {
    Condition(Expr),
    /// `π <- e`.
    Match(Pattern, Expr),
    Let(Vec<Decl>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    pub pattern: Pattern,
    pub rhs: Rhs,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Var(Name),
    Con(Name),
    /// Never negative: the sign is an [`Operand::negation`].
    Literal(Literal),
    /// At least one argument, and a function that is not itself an `App`.
    App(Box<Expr>, Box<[Argument]>),
    /// `(| e |)`.
    Head(Box<Expr>),
    Annotated(Box<Expr>, Box<Type>),
    /// At least one pattern.
    Lambda(Box<[Pattern]>, Box<Expr>),
    /// At least one alternative.
    LambdaCase(Box<[Alternative]>),
    Let(Box<[Decl]>, Box<Expr>),
    /// The condition and the two branches.
    If(Box<[Expr; 3]>),
    /// At least one alternative.
    Case(Box<Expr>, Box<[Alternative]>),
    /// No components, or two or more.
    Tuple(Box<[Expr]>),
    /// At least one item: `[]` is a constructor.
    List(Box<[Expr]>),
    /// `[from ..]` or `[from .. to]`.
    Range(Box<Expr>, Option<Box<Expr>>),
    /// At least one operator or negation. An operand that is itself `Infix` stood in parentheses.
    Infix(Box<Chain<Operand>>),
    /// `(a + b *)`: the operands keep their chain, since fixity decides whether it is legal.
    LeftSection(Box<Chain<Operand>>, Operator),
    /// The operator is not `-`, which would be a negation.
    RightSection(Operator, Box<Chain<Operand>>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Term(Expr),
    Type(Box<Type>),
}

/// Operands and operators in the order written: fixities are known only once names are resolved.
#[derive(Clone, Debug, PartialEq)]
pub struct Chain<T> {
    pub first: T,
    pub rest: Vec<(Operator, T)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Operand {
    /// The prefix minus before it.
    pub negation: Option<Spanned<()>>,
    pub expr: Expr,
}

/// A symbol, or a name in backticks. Never `[]` or a tuple constructor.
pub type Operator = Spanned<OperatorKind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorKind {
    Var(Name),
    Con(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub enum PatternKind {
    Var(Name),
    Wildcard,
    /// `@a`, or `@_` with no name. Only a λ or an equation has one among its patterns.
    TypeBinder(Option<Name>),
    Constructor {
        name: Ident,
        type_arguments: Box<[Type]>,
        fields: Box<[Pattern]>,
    },
    /// May be negative.
    Literal(Literal),
    /// No components, or two or more.
    Tuple(Box<[Pattern]>),
    /// At least one item: `[]` is a constructor.
    List(Box<[Pattern]>),
    /// `x@π`.
    As(Ident, Box<Pattern>),
    Annotated(Box<Pattern>, Box<Type>),
    /// At least one operator, and only constructors as operators.
    Infix(Box<Chain<Pattern>>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeKind {
    Var(Name),
    Wildcard,
    /// A data type or synonym with its arguments.
    Con(Ident, Box<[Type]>),
    Arrow(Box<Type>, Box<Type>),
    /// One written `forall`, with at least one binder.
    Forall(Box<[(Specificity, Ident)]>, Box<Type>),
    /// No components, or two or more.
    /// With one component, it is the parentheses of `:: (forall a. σ)`, which keep that `forall` from
    /// being the outer one.
    Tuple(Box<[Type]>),
    List(Box<Type>),
}

impl Body {
    pub fn span(&self) -> Span {
        match self {
            Body::Plain(expr) => expr.span,
            Body::Guarded(arms) => {
                arms.iter().map(|arm| arm.body.span).reduce(Span::to).unwrap_or_default()
            }
        }
    }
}
