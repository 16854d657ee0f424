//! Heads and their arguments (Figure 2), and sections.

use mplc_spec::Rule;
use mplc_spec::error::{TypeErrorDetail, TypeErrorKind};
use mplc_spec::flavour::Depth;
use mplc_syntax::scoped::{Annotated, Arg, Expr, Head, WrittenType};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Span, Var};

use super::draft::{Term, TermId};
use super::errors::{Judged, Stop};
use super::{Checker, Typed};
use crate::types::{Checkpoint, Cursor, Ty};

/// A head with the arguments that it has had so far.
struct Spine {
    span: Span,
    head: Ty,
    cursor: Cursor,
    term: TermId,
}

impl Checker<'_> {
    /// Tm-InfApp.
    #[inline]
    pub(super) fn application(&mut self, span: Span, head: &Head, args: &[Arg]) -> Judged<Typed> {
        let head = self.head(span, head)?;
        // Half of all spines are a lone variable of a monotype, with nothing more to do.
        if args.is_empty() && !self.types.has_forall(head.ty) {
            Ok(head)
        } else {
            self.arguments(span, head, args)
        }
    }

    fn arguments(&mut self, span: Span, Typed { ty, term }: Typed, args: &[Arg]) -> Judged<Typed> {
        let mut spine = Spine { span, head: ty, cursor: Cursor::new(ty), term };
        for argument in args {
            match argument {
                Arg::Term(argument) => self.term_argument(&mut spine, argument)?,
                Arg::Type(argument) => self.type_argument(&mut spine, argument)?,
            }
        }
        self.end_spine(&mut spine)
    }

    /// Ext-InfSection.
    #[inline(never)]
    pub(super) fn section(&mut self, span: Span, head: &Head, operand: &Expr) -> Judged<Typed> {
        let head = self.head(span, head)?;
        let Typed { ty, term } = self.instantiate(head, Depth::Shallow)?;
        let mut spine = Spine { span, head: head.ty, cursor: Cursor::new(ty), term };
        let Some(parameter) = spine.cursor.parameter(&mut self.types)? else {
            let start = Cursor::new(head.ty).checkpoint();
            return self.unexpected_argument(&spine, start, Rule::ExtInfSection, operand.span);
        };
        let var = self.fresh_variable();
        let left = self.draft.term(|| Term::Var(var));
        spine.term = self.draft.term(|| Term::App(term, left));
        self.term_argument(&mut spine, operand)?;
        let result = self.end_spine(&mut spine)?;
        Ok(self.abstraction(var, parameter, result))
    }

    #[inline]
    pub(super) fn variable(&mut self, var: Var) -> Judged<Typed> {
        Ok(Typed { ty: self.lookup(var)?, term: self.draft.term(|| Term::Var(var)) })
    }

    /// `span` is that of the application or section.
    fn head(&mut self, span: Span, head: &Head) -> Judged<Typed> {
        let (ty, term) = match *head {
            Head::Var(var) => return self.variable(var),
            Head::Con(con) => (
                self.importer.constructor(&mut self.types, con)?,
                self.draft.term(|| Term::Con(con)),
            ),
            Head::Primitive(primitive) => {
                let term = self.draft.term(|| Term::Primitive(primitive));
                (self.importer.primitive(&mut self.types, primitive)?, self.draft.at(span, term))
            }
            Head::Literal(literal) => (
                self.importer.literal(&mut self.types, literal)?,
                self.draft.term(|| Term::Literal(literal)),
            ),
            Head::Annotated(ref annotated) => {
                let Annotated { expr, signature } = &**annotated;
                let ty = self.import(&signature.ty)?;
                (ty, self.under_signature(signature, ty, |this, ty| this.check(expr, ty))?)
            }
            Head::Expr(ref expr) => return self.infer(expr),
        };
        Ok(Typed { ty, term })
    }

    /// Arg-Inst and Arg-InfInst, then Arg-App.
    #[inline]
    fn term_argument(&mut self, spine: &mut Spine, argument: &Expr) -> Judged<()> {
        let start = spine.cursor.checkpoint();
        while spine.cursor.quantifier(&mut self.types).is_some() {
            self.guess_argument(spine);
        }
        let Some(parameter) = spine.cursor.parameter(&mut self.types)? else {
            return self.unexpected_argument(spine, start, Rule::ArgApp, argument.span);
        };
        let argument = self.check(argument, parameter)?;
        spine.term = self.draft.term(|| Term::App(spine.term, argument));
        Ok(())
    }

    /// Arg-InfInst, then Arg-TyApp or Ext-ArgWildcard.
    fn type_argument(&mut self, spine: &mut Spine, argument: &WrittenType) -> Judged<()> {
        let start = spine.cursor.checkpoint();
        if self.guess_inferred(spine).is_none() {
            let rule =
                if argument.guessed.is_empty() { Rule::ArgTyApp } else { Rule::ExtArgWildcard };
            return self.unexpected_argument(spine, start, rule, argument.span);
        }
        let argument = self.written(argument)?;
        self.apply_type(spine, argument);
        Ok(())
    }

    /// Arg-InfInst, then Arg-Empty, then the eager instantiation.
    #[inline]
    fn end_spine(&mut self, spine: &mut Spine) -> Judged<Typed> {
        self.guess_inferred(spine);
        let ty = spine.cursor.rest(&mut self.types)?;
        self.instantiate_if_eager(Typed { ty, term: spine.term })
    }

    /// Arg-InfInst, as often as it applies. Gives the specificity of the quantifier then in front.
    #[inline]
    fn guess_inferred(&mut self, spine: &mut Spine) -> Option<Specificity> {
        loop {
            match spine.cursor.quantifier(&mut self.types) {
                Some(Specificity::Inferred) => self.guess_argument(spine),
                front => return front,
            }
        }
    }

    #[inline(always)] // It runs for each quantifier of each call.
    fn guess_argument(&mut self, spine: &mut Spine) {
        let unknown = self.unknown();
        self.apply_type(spine, unknown);
    }

    #[inline]
    fn apply_type(&mut self, spine: &mut Spine, argument: Ty) {
        spine.cursor.open(&self.types, argument);
        spine.term = self.draft.term(|| Term::TyApp(spine.term, argument));
    }

    #[cold]
    fn unexpected_argument<T>(
        &mut self,
        spine: &Spine,
        start: Checkpoint,
        rule: Rule,
        argument: Span,
    ) -> Judged<T> {
        let kind = match rule {
            Rule::ArgTyApp | Rule::ExtArgWildcard => TypeErrorKind::UnexpectedTypeArgument,
            _ => TypeErrorKind::UnexpectedArgument,
        };
        let remaining = spine.cursor.rest_at(&mut self.types, start)?;
        let (head, remaining) =
            (self.export_for_error(spine.head)?, self.export_for_error(remaining)?);
        let detail = TypeErrorDetail::Argument { argument, head, remaining };
        Err(Stop::rejected(kind, (rule, spine.span), detail))
    }
}
