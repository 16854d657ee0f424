//! The System F checker (Appendix D).
//!
//! Its types have no unknowns, so all of them are hash-consed and comparing two takes one step.

mod case;

use mplc_spec::Rule;
use mplc_spec::error::{CoreError, CoreErrorKind};
use mplc_syntax::data::{Con, Constructor};
use mplc_syntax::system_f::{Binding, Decl, Program, Term};
use mplc_syntax::{Limit, Limits, Span, TyVar, Type, Var, prelude};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::scope::Scope;
use crate::types::{
    Cursor, Descriptor, Descriptors, Exporter, ImportError, Importer, Level, Ty, Types,
};

enum Failure {
    IllTyped(CoreError),
    Limit(Limit),
}

type Checked<T> = Result<T, Box<Failure>>;

impl From<Limit> for Box<Failure> {
    fn from(limit: Limit) -> Box<Failure> {
        Box::new(Failure::Limit(limit))
    }
}

struct Checker<'p> {
    types: Types<'p>,
    importer: Importer,
    context: Scope<Ty>,
    /// The prelude's signatures, by id, each imported on its first use.
    prelude: Vec<Option<Ty>>,
    /// One for each type variable in scope.
    levels: Vec<Level>,
    /// The rigid variable for a binder, by its depth and id. Two that share one are never in scope
    /// together, and so the types of one binding are mostly those of an earlier one.
    rigids: FxHashMap<(usize, u32), (TyVar, Ty)>,
    /// The top-level binding being checked.
    binding: Var,
    span: Option<Span>,
}

pub(crate) fn program(program: &Program, limits: &Limits) -> Result<Result<(), CoreError>, Limit> {
    let mut checker = Checker {
        types: Types::new(&program.data, 0, limits),
        importer: Importer::for_system_f(),
        context: Scope::new(),
        prelude: vec![None; prelude::signatures().len()],
        levels: Vec::new(),
        rigids: FxHashMap::default(),
        binding: Var { id: 0, name: None },
        span: None,
    };
    let checked = program.declarations.iter().try_for_each(|declaration| match declaration {
        Decl::Let(binding) => checker.top_level_let(binding),
        Decl::LetRec(bindings) => checker.recursive(bindings, 0),
    });
    match checked.map_err(|failure| *failure) {
        Ok(()) => Ok(Ok(())),
        Err(Failure::IllTyped(error)) => Ok(Err(error)),
        Err(Failure::Limit(limit)) => Err(limit),
    }
}

impl Checker<'_> {
    /// A top-level `let`, which stands for a redex.
    fn top_level_let(&mut self, binding: &Binding) -> Checked<()> {
        self.binding = binding.var;
        let ty = self.import(&binding.ty, Rule::FTmAbs)?;
        self.expect(&binding.term, ty, Rule::FTmApp, 0)?;
        self.context.bind(binding.var, ty);
        Ok(())
    }

    /// At depth 0 the bindings are top-level ones.
    fn recursive(&mut self, bindings: &[Binding], depth: usize) -> Checked<()> {
        let mut types = Vec::with_capacity(bindings.len());
        let enter = |this: &mut Self, binding: &Binding| {
            if depth == 0 {
                this.binding = binding.var;
            }
        };
        for binding in bindings {
            enter(self, binding);
            let ty = self.import(&binding.ty, Rule::ExtFTmLetRec)?;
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
        let found = self.type_of(term, depth)?;
        self.equal(found, expected, rule)
    }

    fn type_of(&mut self, term: &Term, depth: usize) -> Checked<Ty> {
        let inner = self.types.descend(depth)?;
        Ok(match term {
            Term::Var(var) => self.variable(*var)?,
            Term::Con(con) => self.importer.constructor(&mut self.types, *con)?,
            Term::Primitive(primitive) => self.importer.primitive(&mut self.types, *primitive)?,
            Term::Literal(literal) => self.importer.literal(&mut self.types, *literal)?,
            Term::App(..) | Term::TyApp(..) | Term::At(..) => self.application(term, depth)?,
            Term::Abs(..) | Term::TyAbs(..) => self.abstractions(term, inner)?,
            Term::Case(case) => self.case(case, inner)?,
            Term::LetRec(bindings, body) => {
                let mark = self.context.mark();
                self.recursive(bindings, inner)?;
                let ty = self.type_of(body, inner)?;
                self.context.restore(mark);
                ty
            }
            Term::Unwrap(con, wrapped) => self.unwrap(*con, wrapped, inner)?,
        })
    }

    /// Substitution is put off, so that a run of arguments costs one pass.
    #[inline(never)]
    fn application(&mut self, term: &Term, depth: usize) -> Checked<Ty> {
        // From the outside in, each with the place that an error in it has.
        let mut steps: SmallVec<[(&Term, Option<Span>); 8]> = SmallVec::new();
        let mut head = term;
        while let Term::App(inner, _) | Term::TyApp(inner, _) | Term::At(_, inner) = head {
            steps.push((head, self.span));
            if let Term::At(span, _) = head {
                self.span = Some(*span);
            }
            head = inner;
        }
        let mut cursor = Cursor::new(self.type_of(head, depth + steps.len())?);
        for (outer, &(step, span)) in steps.iter().enumerate().rev() {
            self.span = span;
            match step {
                Term::App(_, argument) => {
                    let Some(parameter) = cursor.parameter(&mut self.types)? else {
                        return self.unexpected_type(
                            &cursor,
                            Rule::FTmApp,
                            CoreErrorKind::NotAFunction,
                        );
                    };
                    self.expect(argument, parameter, Rule::FTmApp, depth + outer + 1)?;
                }
                Term::TyApp(_, argument) => {
                    self.apply_type(&mut cursor, argument, Rule::FTmTyApp)?;
                }
                _ => {}
            }
        }
        Ok(cursor.rest(&mut self.types)?)
    }

    #[inline]
    fn variable(&mut self, var: Var) -> Checked<Ty> {
        self.context.get(var).map_or_else(|| self.prelude_variable(var), Ok)
    }

    fn prelude_variable(&mut self, var: Var) -> Checked<Ty> {
        let index = var.id as usize;
        match self.prelude.get(index) {
            Some(&Some(ty)) => Ok(ty),
            Some(None) => {
                let ty = self.import(&prelude::signatures()[index], Rule::FTmVar)?;
                Ok(*self.prelude[index].insert(ty))
            }
            None => self.fail(Rule::FTmVar, CoreErrorKind::Unbound(var)),
        }
    }

    fn apply_type(&mut self, cursor: &mut Cursor, argument: &Type, rule: Rule) -> Checked<()> {
        if cursor.quantifier(&mut self.types).is_none() {
            return self.unexpected_type(cursor, rule, CoreErrorKind::NotPolymorphic);
        }
        let argument = self.import(argument, rule)?;
        cursor.open(&self.types, argument);
        Ok(())
    }

    /// FTm-Abs and FTm-TyAbs, for a whole run of binders, so that the body's type is closed once.
    #[inline(never)]
    fn abstractions(&mut self, mut term: &Term, depth: usize) -> Checked<Ty> {
        let mark = self.context.mark();
        let mut descriptors = Descriptors::new();
        loop {
            term = match term {
                Term::Abs(var, ty, body) => {
                    let ty = self.import(ty, Rule::FTmAbs)?;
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
        let result = self.type_of(term, depth)?;
        self.context.restore(mark);
        self.close(&descriptors, result)
    }

    fn bind_type(&mut self, variable: TyVar) -> Descriptor {
        let level = self.levels.last().unwrap_or(&Level::TOP).deeper();
        let key = (self.levels.len(), variable.id);
        let rigid = match self.rigids.get(&key) {
            Some(&(known, rigid)) if (known.name, known.site) == (variable.name, variable.site) => {
                rigid
            }
            _ => {
                let rigid = self.types.permanent_rigid(variable, level);
                self.rigids.insert(key, (variable, rigid));
                rigid
            }
        };
        self.levels.push(level);
        self.importer.bind(variable, rigid);
        Descriptor::Type(rigid)
    }

    /// Ends the scope of the descriptors' type variables, and gives the function's type.
    fn close(&mut self, descriptors: &[Descriptor], result: Ty) -> Checked<Ty> {
        for _ in descriptors.iter().filter_map(|descriptor| descriptor.variable()) {
            self.importer.unbind();
            self.levels.pop();
        }
        Ok(self.types.telescope(descriptors, result)?)
    }

    #[inline(never)]
    fn unwrap(&mut self, con: Con, wrapped: &Term, depth: usize) -> Checked<Ty> {
        let ty = self.type_of(wrapped, depth)?;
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
        let found = Exporter::for_error(&mut self.types, found)?;
        let expected = Exporter::for_error(&mut self.types, expected)?;
        self.fail(rule, CoreErrorKind::Mismatch { found, expected })
    }

    #[cold]
    fn unexpected_type<T>(
        &mut self,
        ty: &Cursor,
        rule: Rule,
        kind: fn(Type) -> CoreErrorKind,
    ) -> Checked<T> {
        let ty = ty.rest(&mut self.types)?;
        let kind = kind(Exporter::for_error(&mut self.types, ty)?);
        self.fail(rule, kind)
    }

    #[cold]
    fn fail<T>(&self, rule: Rule, kind: CoreErrorKind) -> Checked<T> {
        let error = CoreError { binding: self.binding, span: self.span, rule, kind };
        Err(Box::new(Failure::IllTyped(error)))
    }
}
