//! Errors that the engines find.

use mplc_syntax::{Span, TyVar, Type, Var};

use crate::Rule;

/// The engines must agree on the kind, the rule and the place. The detail serves messages.
#[derive(Clone, Debug)]
pub struct TypeError {
    pub kind: TypeErrorKind,
    pub rule: Rule,
    /// The innermost expression or pattern whose rule failed.
    pub span: Span,
    pub detail: TypeErrorDetail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TypeErrorKind {
    /// Two types that must be equal differ.
    Mismatch,
    /// A guess would have to contain a `forall`.
    Impredicative,
    /// A guess would have to contain itself.
    Occurs,
    /// A guess would have to mention a type variable bound after it was made.
    Escape,
    /// A term argument follows what is not a function.
    UnexpectedArgument,
    /// A type argument meets no specified `forall`.
    UnexpectedTypeArgument,
    /// A λ or a term pattern meets no arrow.
    UnexpectedBinder,
    /// A Λ or a type pattern meets no specified `forall`.
    UnexpectedTypeBinder,
    /// Equations differ in their sequence of term and type arguments.
    EquationShape,
}

impl TypeErrorKind {
    pub const ALL: [TypeErrorKind; 9] = {
        use TypeErrorKind::*;
        [
            Mismatch,
            Impredicative,
            Occurs,
            Escape,
            UnexpectedArgument,
            UnexpectedTypeArgument,
            UnexpectedBinder,
            UnexpectedTypeBinder,
            EquationShape,
        ]
    };
}

/// Types here have every solved unknown replaced by its solution.
#[derive(Clone, Debug)]
pub enum TypeErrorDetail {
    /// The first four kinds.
    Unequal {
        found: Type,
        expected: Type,
        /// The innermost parts that could not be made equal, in the same order.
        clash: (Type, Type),
        /// For an escape, the first variable of the would-be solution that is out of scope.
        escapee: Option<TyVar>,
    },
    /// An argument that the type has no room for.
    Argument {
        argument: Span,
        /// The type of the head.
        head: Type,
        /// What the earlier arguments left of it, before any inferred variable was instantiated.
        remaining: Type,
    },
    /// A binder that the type has no room for. `expected` is as it was when the binder was met,
    /// before any of its quantifiers was skolemised.
    Binder { expected: Type },
    /// The first equation, which this one does not resemble.
    Equation { first: Span },
}

/// A System F binding that does not have its stated type.
#[derive(Clone, Debug)]
pub struct CoreError {
    /// The top-level binding.
    pub binding: Var,
    /// The innermost [`Term::At`](mplc_syntax::system_f::Term::At) around the term whose rule failed.
    pub span: Option<Span>,
    pub rule: Rule,
    pub kind: CoreErrorKind,
}

#[derive(Clone, Debug)]
pub enum CoreErrorKind {
    Unbound(Var),
    UnboundTypeVariable(TyVar),
    /// An unknown that elaboration left behind.
    Unsolved,
    Mismatch {
        found: Type,
        expected: Type,
    },
    NotAFunction(Type),
    NotPolymorphic(Type),
    /// The type is not the one that the constructor or literal builds.
    WrongScrutinee(Type),
    /// A `case` without branches, patterns that do not line up with its descriptors or a
    /// constructor's fields, or an `unwrap` of what is not a newtype.
    Malformed,
}
