//! Applications, and the notations for some of them.

use super::form::{Component, Form, Place, alike};
use super::names::Position;
use super::synonyms::Origin;
use super::{Printer, TYPE};
use crate::print::document::{Writer, Written};
use crate::print::types::TypePlace;
use crate::system_f::Term;
use crate::system_f::outer::UNWRAP;
use crate::system_f::spine::{Argument, Spine};
use crate::{Name, Type};

fn is_atom(term: &Term) -> bool {
    matches!(term.bare(), Term::Var(_) | Term::Con(_) | Term::Primitive(_) | Term::Literal(_))
}

impl Printer<'_, '_> {
    pub(super) fn term(&mut self, term: &Term, place: Place) -> Written {
        self.out.check_room()?;
        if is_atom(term) {
            self.atom(term.bare(), Position::Prefix, place);
            return Ok(());
        }
        self.compound(term, place)
    }

    fn compound(&mut self, term: &Term, place: Place) -> Written {
        let spine = Spine::of(term);
        let (form, taken) = self.form_of(&spine);
        self.applied(&form, &spine.arguments[taken..], place)
    }

    pub(super) fn applied(
        &mut self,
        form: &Form<'_>,
        arguments: &[Argument<'_>],
        place: Place,
    ) -> Written {
        if arguments.is_empty() {
            return self.form(form, place);
        }
        self.parenthesised_if(place > Place::Operand, |this| {
            this.group(0, |this| {
                this.form(form, Place::Argument)?;
                this.indented(2, |this| this.arguments(arguments))
            })
        })
    }

    /// Unless all are small, each term takes a line, and so does each later run of types.
    fn arguments(&mut self, arguments: &[Argument<'_>]) -> Written {
        let are_small = arguments.iter().filter_map(|argument| argument.term()).all(is_atom);
        arguments.iter().enumerate().try_for_each(|(index, argument)| match argument {
            Argument::Type(ty) => {
                let follows_term = index > 0 && arguments[index - 1].term().is_some();
                self.item(are_small || !follows_term, |this| this.type_argument(ty))
            }
            Argument::Term(term) => self.item(are_small, |this| this.term(term, Place::Argument)),
        })
    }

    /// One of a sequence, after the first.
    fn item(&mut self, is_small: bool, write: impl FnOnce(&mut Self) -> Written) -> Written {
        if is_small {
            return self.filled(0, write);
        }
        self.out.line();
        write(self)
    }

    pub(super) fn type_argument(&mut self, ty: &Type) -> Written {
        self.coloured(TYPE, |this| {
            this.out.text("@");
            this.group(1, |this| this.plain_type(ty, Origin::of(None), TypePlace::Argument))
        })
    }

    fn form(&mut self, form: &Form<'_>, place: Place) -> Written {
        let is_enclosed = place > form.tightest_place();
        let end = if is_enclosed { Place::Anywhere } else { place };
        self.parenthesised_if(is_enclosed, |this| match form {
            Form::Atom(atom) => {
                this.atom(atom, Position::Prefix, place);
                Ok(())
            }
            Form::Abstraction(term) => this.group(2, |this| this.abstraction(term, false)),
            Form::Let(definition, body) => this.lets(definition, body),
            Form::CaseLambda(case) => this.case_lambda(case),
            Form::CaseOf(scrutinee, case) => this.case_of(*scrutinee, case),
            Form::If(parts) => this.conditional(*parts),
            Form::Unwrap(con, inner) => this.group(2, |this| {
                this.outer(Name::new(UNWRAP), Position::Prefix);
                this.out.text(" ");
                this.constructor(*con, Position::Prefix);
                this.out.line();
                this.term(inner, Place::Argument)
            }),
            Form::Tuple(components) => this.sequence(["(", ")"], components, components.len()),
            Form::List(items) => this.sequence(["[", "]"], items, 1),
            Form::Cons(items, tail) => this.group(0, |this| this.cons(items, tail, end)),
            Form::Infix(operation) => this.group(0, |this| this.operation(operation, end)),
        })
    }

    pub(super) fn atom(&mut self, atom: &Term, position: Position, place: Place) {
        match *atom {
            Term::Var(var) => self.variable(var, position),
            Term::Con(con) => self.constructor(con, position),
            Term::Primitive(primitive) => self.outer(Name::new(primitive.name()), position),
            Term::Literal(literal) => self.literal(literal, place >= Place::Operand),
            _ => unreachable!("every other term has a form of its own"),
        }
    }

    /// `t :: σ`, or only `t` if it shows its type.
    pub(super) fn component(&mut self, component: Component<'_>, place: Place) -> Written {
        match self.is_evident(component) {
            true => self.term(component.0, place),
            false => self.annotated_term(component, place),
        }
    }

    pub(super) fn is_evident(&mut self, (term, ty): Component<'_>) -> bool {
        let data = self.file.data;
        self.evident().type_of(term, data).is_some_and(|evident| alike(&evident, ty))
    }

    pub(super) fn annotated_term(&mut self, (term, ty): Component<'_>, place: Place) -> Written {
        self.parenthesised_if(place >= Place::Operand, |this| {
            this.group(0, |this| {
                this.term(term, Place::Closed)?;
                this.indented(2, |this| {
                    this.out.line();
                    this.out.text(":: ");
                    this.group(3, |this| this.ty(ty, TypePlace::Anywhere))
                })
            })
        })
    }

    /// Components between commas, of which the first `typed` give a type argument each.
    fn sequence(
        &mut self,
        brackets: [&'static str; 2],
        items: &[Component<'_>],
        typed: usize,
    ) -> Written {
        let are_small = items.iter().all(|(term, _)| is_atom(term));
        self.bracketed(brackets, |this| {
            this.component(items[0], Place::Anywhere)?;
            items.iter().enumerate().skip(1).try_for_each(|(index, &item)| {
                this.out.text(",");
                this.item(are_small, |this| {
                    if index < typed {
                        this.component(item, Place::Anywhere)
                    } else {
                        this.term(item.0, Place::Anywhere)
                    }
                })
            })
        })
    }
}
