//! Written types: their variables, their wildcards, and the limits on their size.

use smallvec::SmallVec;

use super::Resolver;
use super::measured::{Arguments, Measured};
use super::names::TypeName;
use super::scope::Mark;
use crate::data::{TyCon, WIDEST_TUPLE};
use crate::error::{FrontErrorKind, Namespace};
use crate::scoped::WrittenType;
use crate::surface::{self, Ident, TypeKind};
use crate::types::Specificity;
use crate::{Name, Span, Spanned, TyVar, Type};

pub(super) struct TypeVariable {
    pub var: TyVar,
    pub is_mentioned: bool,
}

/// Where a type stands, which decides what becomes of `_` and of variables that are not in scope.
#[derive(Clone, Copy)]
pub(super) enum Position {
    /// A field or the body of a synonym.
    Declaration,
    /// A signature with no outer `forall`, which binds its free variables.
    OpenSignature,
    /// A signature, under the outer `forall` written here.
    ClosedSignature(Span),
    /// A type argument, or an annotation in a pattern binding.
    Argument,
    /// Any other pattern's annotation, which binds its free variables.
    Annotation,
}

impl Resolver {
    /// A type that the engines will walk, and the variables that it binds without saying so.
    pub(super) fn whole_type(
        &mut self,
        ty: &surface::Type,
        position: Position,
    ) -> (Type, SmallVec<[TyVar; 4]>) {
        let measured = self.ty(ty, position);
        let implicit: SmallVec<[TyVar; 4]> = self.implicit.since(0).copied().collect();
        self.implicit.unbind_since(0);
        if self.has_room(measured.depth + implicit.len(), ty.span)
            && self.spend(measured.size, ty.span)
        {
            (measured.ty, implicit)
        } else {
            (Type::unit(), SmallVec::new())
        }
    }

    /// A type argument or an annotation. The names that it binds stay in scope.
    pub(super) fn written_type(&mut self, ty: &surface::Type, position: Position) -> WrittenType {
        let (resolved, guessed) = self.whole_type(ty, position);
        for &var in &guessed {
            if let Some(name) = var.name {
                let variable = TypeVariable { var, is_mentioned: false };
                self.type_variables.bind(Spanned::new(var.site, name), variable);
            }
        }
        WrittenType { ty: resolved, guessed: guessed.into_boxed_slice(), span: ty.span }
    }

    /// Binds a type variable, which must differ from those bound since `mark`.
    pub(super) fn bind_type_variable(&mut self, name: Ident, mark: Mark) -> TyVar {
        let var = self.fresh_type_var(Some(name.node), name.span);
        let variable = TypeVariable { var, is_mentioned: false };
        if let Some(first) = self.type_variables.bind_once(name, variable, mark) {
            self.report_duplicate(Namespace::TypeVariable, name, first);
        }
        var
    }

    /// Whether a tree of this depth may stand here.
    pub(super) fn has_room(&mut self, depth: usize, span: Span) -> bool {
        let has_room = self.descend(depth, span);
        self.depth -= depth;
        has_room
    }

    pub(super) fn ty(&mut self, ty: &surface::Type, position: Position) -> Measured {
        let span = ty.span;
        let resolved = match &ty.node {
            TypeKind::Var(name) => self.type_variable(Spanned::new(span, *name), position),
            TypeKind::Wildcard => self.wildcard(span, position),
            TypeKind::Con(name, arguments) => {
                let arguments = self.types(arguments, position);
                self.apply_type(*name, arguments, span)
            }
            TypeKind::Arrow(from, to) => {
                Measured::arrow(self.ty(from, position), self.ty(to, position))
            }
            TypeKind::Forall(binders, body) => self.forall(binders, body, position),
            TypeKind::Tuple(components) if let [inner] = &**components => self.ty(inner, position),
            TypeKind::Tuple(components) => {
                let con = TyCon::Tuple(self.tuple_width(components.len(), span));
                Measured::con(con, self.types(components, position))
            }
            TypeKind::List(element) => {
                Measured::con(TyCon::List, self.types(std::slice::from_ref(element), position))
            }
        };
        if self.has_room(resolved.depth, span) { resolved } else { Measured::placeholder() }
    }

    pub(super) fn types(&mut self, types: &[surface::Type], position: Position) -> Arguments {
        let mut resolved = Arguments::new();
        for ty in types {
            resolved.push(self.ty(ty, position));
        }
        resolved
    }

    pub(super) fn tuple_width(&mut self, components: usize, span: Span) -> u8 {
        if components > usize::from(WIDEST_TUPLE) {
            let message = format!("a tuple has at most {WIDEST_TUPLE} components");
            self.report(span, FrontErrorKind::Syntax(message));
            return WIDEST_TUPLE;
        }
        components as u8
    }

    fn type_variable(&mut self, name: Ident, position: Position) -> Measured {
        if let Some(at) = self.type_variables.position(name.node) {
            self.type_variables[at].is_mentioned = true;
            return Measured::var(self.type_variables[at].var);
        }
        let forall = match position {
            Position::OpenSignature | Position::Annotation => {
                let known = self.implicit.get(name.node).copied();
                return Measured::var(known.unwrap_or_else(|| {
                    let var = self.fresh_type_var(Some(name.node), name.span);
                    self.implicit.bind(name, var);
                    var
                }));
            }
            Position::ClosedSignature(forall) => Some(forall),
            Position::Declaration | Position::Argument => None,
        };
        self.report_unbound_type_variable(name, forall);
        Measured::placeholder()
    }

    fn wildcard(&mut self, span: Span, position: Position) -> Measured {
        if let Position::Argument | Position::Annotation = position {
            let var = self.fresh_type_var(None, span);
            self.implicit.bind(Spanned::new(span, Name::new("_")), var);
            return Measured::var(var);
        }
        let message = "`_` may stand for a type only in a type argument or a pattern's annotation";
        self.report(span, FrontErrorKind::Declaration(message.to_owned()));
        Measured::placeholder()
    }

    fn forall(
        &mut self,
        binders: &[(Specificity, Ident)],
        body: &surface::Type,
        position: Position,
    ) -> Measured {
        let mark = self.type_variables.mark();
        for &(_, name) in binders {
            self.bind_type_variable(name, mark);
        }
        let mut ty = self.ty(body, position);
        if self.has_room(ty.depth + binders.len(), body.span) {
            for (&(specificity, _), bound) in
                binders.iter().zip(self.type_variables.since(mark)).rev()
            {
                ty = Measured::forall(specificity, bound.var, ty);
            }
        }
        self.type_variables.unbind_since(mark);
        ty
    }

    pub(super) fn apply_type(&mut self, name: Ident, arguments: Arguments, span: Span) -> Measured {
        let found = arguments.len();
        let expected = match self.find_type(name.node) {
            Some(TypeName::Data { con, parameters }) if parameters == found => {
                return Measured::con(con, arguments);
            }
            Some(TypeName::Synonym(synonym)) if synonym.arity() == found => {
                return self.expand(&synonym, &arguments, span);
            }
            Some(TypeName::Data { parameters, .. }) => parameters,
            Some(TypeName::Synonym(synonym)) => synonym.arity(),
            Some(TypeName::Broken) => {
                self.failures += 1;
                return Measured::placeholder();
            }
            None => {
                self.report_unbound(Namespace::Type, name);
                return Measured::placeholder();
            }
        };
        let (namespace, name) = (Namespace::Type, name.node);
        self.report(span, FrontErrorKind::Arity { namespace, name, expected, found });
        Measured::placeholder()
    }
}
