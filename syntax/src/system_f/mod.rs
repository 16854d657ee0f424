//! The core language (Appendix D).
//!
//! Variables are told apart by id, and an inner binder may reuse the id of an outer one. Terms may
//! mention the prelude's variables, which each engine elaborates for itself.

mod canonical;
mod equality;
mod evident;
mod outer;
mod parse;
mod print;
mod readable;
mod spine;
mod substitution;
mod visitor;

use std::sync::Arc;

pub use canonical::canonical;
pub use equality::{same_program, same_term, same_type, same_type_ignoring_specificity};
pub use parse::parse;
pub use print::{
    Listing, Notation, PaperNames, paper_patterns, paper_term, print_listing, print_program,
    print_term,
};
pub use readable::readable;
pub use visitor::{visit, visit_mut};

use crate::data::{Con, DataTypes};
use crate::primitive::{Literal, Primitive};
use crate::resolve::suggestions::near;
use crate::{Matching, Name, Span, TyVar, Type, Var};

#[derive(Clone, Debug)]
pub struct Program {
    pub data: Arc<DataTypes>,
    /// One for each declaration of the source program, in the same order.
    pub declarations: Vec<Decl>,
    /// How it runs, the prelude included. Elaboration leaves the default.
    pub matching: Matching,
}

impl Program {
    /// The top-level names that are spelled almost as this one is, closest first.
    pub fn names_near(&self, name: Name) -> Vec<Name> {
        near(name, self.declarations.iter().flat_map(Decl::bindings).filter_map(|it| it.var.name))
    }
}

#[derive(Clone, Debug)]
pub enum Decl {
    Let(Binding),
    LetRec(Vec<Binding>),
}

impl Decl {
    pub fn bindings(&self) -> &[Binding] {
        match self {
            Decl::Let(binding) => std::slice::from_ref(binding),
            Decl::LetRec(bindings) => bindings,
        }
    }

    pub fn bindings_mut(&mut self) -> &mut [Binding] {
        match self {
            Decl::Let(binding) => std::slice::from_mut(binding),
            Decl::LetRec(bindings) => bindings,
        }
    }
}

/// `x : σ = t`.
#[derive(Clone, Debug)]
pub struct Binding {
    pub var: Var,
    pub ty: Type,
    pub term: Term,
}

impl Binding {
    /// For a top-level binding that was read from a System F file, its name in its equation.
    pub fn place(&self) -> Option<Span> {
        if let Term::At(span, _) = self.term { Some(span) } else { None }
    }
}

/// t. Subterms may be shared, so cloning is cheap.
#[derive(Clone, Debug)]
pub enum Term {
    Var(Var),
    Con(Con),
    Primitive(Primitive),
    Literal(Literal),
    App(Arc<Term>, Arc<Term>),
    Abs(Var, Arc<Type>, Arc<Term>),
    TyApp(Arc<Term>, Arc<Type>),
    TyAbs(TyVar, Arc<Term>),
    Case(Arc<Case>),
    LetRec(Arc<[Binding]>, Arc<Term>),
    /// The field of a newtype. Evaluation introduces it, to match without forcing.
    Unwrap(Con, Arc<Term>),
    /// Where a term comes from in the file, for messages. It means nothing else.
    At(Span, Arc<Term>),
}

/// `case π̄ᵢ : ψ̄ → tᵢ`, a function defined by equations.
#[derive(Clone, Debug)]
pub struct Case {
    pub descriptors: Vec<Descriptor>,
    /// At least one, each with a pattern for every descriptor.
    pub branches: Vec<Branch>,
}

/// ψ.
#[derive(Clone, Debug)]
pub enum Descriptor {
    Term(Type),
    /// Binds the variable in the later descriptors and in every branch.
    Type(TyVar),
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub patterns: Vec<Pattern>,
    /// Bound in the body to the result of the branches below; the type is that of the bodies.
    pub fallthrough: Option<(Var, Type)>,
    pub body: Term,
}

/// π. `scrutinee_types` are applied to the argument before it is matched.
#[derive(Clone, Debug)]
pub enum Pattern {
    Var(Var, Type),
    /// `@a`, for the `a` of the descriptor at the same position.
    Type,
    Con {
        scrutinee_types: Vec<Type>,
        con: Con,
        fields: Vec<Pattern>,
    },
    Literal {
        scrutinee_types: Vec<Type>,
        literal: Literal,
    },
    As(Var, Type, Box<Pattern>),
}

impl Term {
    /// The term inside any [`Term::At`].
    pub fn bare(&self) -> &Term {
        let mut term = self;
        while let Term::At(_, inner) = term {
            term = inner;
        }
        term
    }

    pub fn app(function: Term, argument: Term) -> Term {
        Term::App(Arc::new(function), Arc::new(argument))
    }

    pub fn abs(var: Var, ty: Type, body: Term) -> Term {
        Term::Abs(var, Arc::new(ty), Arc::new(body))
    }

    pub fn ty_app(function: Term, argument: Type) -> Term {
        Term::TyApp(Arc::new(function), Arc::new(argument))
    }

    pub fn ty_abs(var: TyVar, body: Term) -> Term {
        Term::TyAbs(var, Arc::new(body))
    }

    pub fn case(descriptors: Vec<Descriptor>, branches: Vec<Branch>) -> Term {
        Term::Case(Arc::new(Case { descriptors, branches }))
    }
}
