//! The System F checker (Appendix D).
//!
//! Its types have no unknowns, so all of them are hash-consed and comparing two takes one step.

mod case;

use mplc_spec::data::{Con, Constructor};
use mplc_spec::error::{CoreError, CoreErrorKind};
use mplc_spec::system_f::{Binding, Decl, Program, Term};
use mplc_spec::{Limit, Limits, Rule, Span, TyVar, Type, Var, prelude};

use crate::scope::{Mark, Scope};
use crate::types::{
    Cursor, Descriptor, Descriptors, Exporter, ImportError, Importer, Level, Ty, Types, Unsolved,
};

enum Fault {
    IllTyped(CoreError),
    Limit(Limit),
}

type Checked<T> = Result<T, Box<Fault>>;

impl From<Limit> for Box<Fault> {
    fn from(limit: Limit) -> Box<Fault> {
        Box::new(Fault::Limit(limit))
    }
}

struct Checker<'p> {
    types: Types<'p>,
    importer: Importer,
    context: Scope<Ty>,
    level: Level,
    /// The top-level binding being checked.
    binding: Var,
    span: Option<Span>,
}

pub(crate) fn program(program: &Program, limits: &Limits) -> Result<Result<(), CoreError>, Limit> {
    let mut checker: Checker = Checker {
        types: Types::new(&program.data, 0, limits),
        importer: Importer::for_system_f(),
        context: Scope::new(),
        level: Level::TOP,
        binding: Var { id: 0, name: None },
        span: None,
    };
    let checked: Checked<()> = program.declarations.iter().try_for_each(|it| match it {
        Decl::Let(binding) => checker.plain(binding),
        Decl::LetRec(bindings) => checker.recursive(bindings, 0),
    });
    match checked.map_err(|fault| *fault) {
        Ok(()) => Ok(Ok(())),
        Err(Fault::IllTyped(error)) => Ok(Err(error)),
        Err(Fault::Limit(limit)) => Err(limit),
    }
}

impl Checker<'_> {
    /// A top-level `let`, which stands for a redex.
    fn plain(&mut self, binding: &Binding) -> Checked<()> {
        self.binding = binding.var;
        let ty: Ty = self.import(&binding.ty, Rule::FTmAbs)?;
        self.expect(&binding.term, ty, Rule::FTmApp, 0)?;
        self.context.bind(binding.var, ty);
        Ok(())
    }

    /// At depth 0 the bindings are top-level ones.
    fn recursive(&mut self, bindings: &[Binding], depth: usize) -> Checked<()> {
        let mut types: Vec<Ty> = Vec::with_capacity(bindings.len());
        let enter = |this: &mut Self, binding: &Binding| {
            if depth == 0 {
                this.binding = binding.var;
            }
        };
        for binding in bindings {
            enter(self, binding);
            let ty: Ty = self.import(&binding.ty, Rule::ExtFTmLetRec)?;
            self.context.bind(binding.var, ty);
            types.push(ty);
        }
        for (binding, ty) in bindings.iter().zip(types) {
            enter(self, binding);
            self.expect(&binding.term, ty, Rule::ExtFTmLetRec, depth)?;
        }
        Ok(())
    }

    fn expect(&mut self, term: &Term, expected: Ty, rule: Rule, depth: usize) -> Checked<()> {
        let found: Ty = self.type_of(term, depth)?;
        self.equal(found, expected, rule)
    }

    fn type_of(&mut self, term: &Term, depth: usize) -> Checked<Ty> {
        Ok(self.spine(term, depth)?.rest(&mut self.types)?)
    }

    /// The type of `term`, with substitution put off so that a run of arguments costs one pass.
    fn spine(&mut self, term: &Term, depth: usize) -> Checked<Cursor> {
        let depth: usize = self.types.descend(depth)?;
        let ty: Ty = match term {
            Term::App(function, argument) => {
                let mut cursor: Cursor = self.spine(function, depth)?;
                let Some(parameter) = cursor.parameter(&mut self.types)? else {
                    return self.misused(&cursor, Rule::FTmApp, CoreErrorKind::NotAFunction);
                };
                self.expect(argument, parameter, Rule::FTmApp, depth)?;
                return Ok(cursor);
            }
            Term::TyApp(function, argument) => {
                let mut cursor: Cursor = self.spine(function, depth)?;
                self.apply_type(&mut cursor, argument, Rule::FTmTyApp)?;
                return Ok(cursor);
            }
            Term::At(span, inner) => {
                let outer: Option<Span> = self.span.replace(*span);
                let cursor: Cursor = self.spine(inner, depth)?;
                self.span = outer;
                return Ok(cursor);
            }
            Term::Var(var) => self.variable(*var)?,
            Term::Con(con) => self.importer.constructor(&mut self.types, *con)?,
            Term::Primitive(primitive) => self.importer.primitive(&mut self.types, *primitive)?,
            Term::Literal(literal) => self.importer.literal(&mut self.types, *literal)?,
            Term::Abs(..) | Term::TyAbs(..) => self.abstractions(term, depth)?,
            Term::Case(case) => self.case(case, depth)?,
            Term::LetRec(bindings, body) => {
                let mark: Mark = self.context.mark();
                self.recursive(bindings, depth)?;
                let ty: Ty = self.type_of(body, depth)?;
                self.context.restore(mark);
                ty
            }
            Term::Unwrap(con, wrapped) => self.unwrap(*con, wrapped, depth)?,
        };
        Ok(Cursor::new(ty))
    }

    fn variable(&mut self, var: Var) -> Checked<Ty> {
        match (self.context.get(var), prelude::signatures().get(var.id as usize)) {
            (Some(ty), _) => Ok(ty),
            (None, Some(signature)) => self.import(signature, Rule::FTmVar),
            (None, None) => self.fail(Rule::FTmVar, CoreErrorKind::Unbound(var)),
        }
    }

    fn apply_type(&mut self, cursor: &mut Cursor, argument: &Type, rule: Rule) -> Checked<()> {
        if cursor.quantifier(&mut self.types).is_none() {
            return self.misused(cursor, rule, CoreErrorKind::NotPolymorphic);
        }
        let argument: Ty = self.import(argument, rule)?;
        cursor.open(&self.types, argument);
        Ok(())
    }

    /// FTm-Abs and FTm-TyAbs, for a whole run of binders, so that the body's type is closed once.
    #[inline(never)]
    fn abstractions(&mut self, mut term: &Term, depth: usize) -> Checked<Ty> {
        let mark: Mark = self.context.mark();
        let mut descriptors: Descriptors = Descriptors::new();
        loop {
            term = match term {
                Term::Abs(var, ty, body) => {
                    let ty: Ty = self.import(ty, Rule::FTmAbs)?;
                    self.context.bind(*var, ty);
                    descriptors.push(Descriptor::Term(ty));
                    body
                }
                Term::TyAbs(variable, body) => {
                    descriptors.push(self.bind_type(*variable));
                    body
                }
                _ => break,
            };
        }
        let result: Ty = self.type_of(term, depth)?;
        self.context.restore(mark);
        self.close(&descriptors, result)
    }

    fn bind_type(&mut self, variable: TyVar) -> Descriptor {
        self.level = self.level.deeper();
        let rigid: Ty = self.types.lasting_rigid(variable, self.level);
        self.importer.bind(variable, rigid);
        Descriptor::Type(rigid)
    }

    /// Ends the scope of the descriptors' type variables, and gives the function's type.
    fn close(&mut self, descriptors: &[Descriptor], result: Ty) -> Checked<Ty> {
        for _ in descriptors.iter().filter_map(|descriptor| descriptor.variable()) {
            self.importer.unbind();
        }
        Ok(self.types.telescope(descriptors, result)?)
    }

    #[inline(never)]
    fn unwrap(&mut self, con: Con, wrapped: &Term, depth: usize) -> Checked<Ty> {
        let ty: Ty = self.type_of(wrapped, depth)?;
        let Constructor { is_newtype: true, .. } = *self.types.data.constructor(con) else {
            return self.fail(Rule::ExtFTmUnwrap, CoreErrorKind::Malformed);
        };
        Ok(self.fields(con, ty, Rule::ExtFTmUnwrap)?[0])
    }

    fn import(&mut self, ty: &Type, rule: Rule) -> Checked<Ty> {
        self.importer.import(&mut self.types, ty).or_else(|error| match error {
            ImportError::Unbound(a) => self.fail(rule, CoreErrorKind::UnboundTypeVariable(a)),
            ImportError::Unsolved => self.fail(rule, CoreErrorKind::Unsolved),
            ImportError::Limit(limit) => Err(limit.into()),
        })
    }

    #[inline]
    fn equal(&mut self, found: Ty, expected: Ty, rule: Rule) -> Checked<()> {
        if self.types.same(found, expected) { Ok(()) } else { self.mismatch(found, expected, rule) }
    }

    #[cold]
    fn mismatch(&mut self, found: Ty, expected: Ty, rule: Rule) -> Checked<()> {
        let (found, expected): (Type, Type) = (self.shown(found)?, self.shown(expected)?);
        self.fail(rule, CoreErrorKind::Mismatch { found, expected })
    }

    #[cold]
    fn misused<T>(
        &mut self,
        ty: &Cursor,
        rule: Rule,
        kind: fn(Type) -> CoreErrorKind,
    ) -> Checked<T> {
        let ty: Ty = ty.rest(&mut self.types)?;
        let kind: CoreErrorKind = kind(self.shown(ty)?);
        self.fail(rule, kind)
    }

    fn shown(&mut self, ty: Ty) -> Result<Type, Limit> {
        Exporter::new(Unsolved::Kept).export(&mut self.types, ty)
    }

    #[cold]
    fn fail<T>(&self, rule: Rule, kind: CoreErrorKind) -> Checked<T> {
        let error: CoreError = CoreError { binding: self.binding, span: self.span, rule, kind };
        Err(Box::new(Fault::IllTyped(error)))
    }
}
