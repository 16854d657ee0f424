//! λ, Λ and `let`.

use super::form::{Definition, Form, Place};
use super::names::{Position, family_of};
use super::{Printer, TYPE};
use crate::data::Owner;
use crate::print::document::{Writer, Written};
use crate::print::names::{Id, Slot};
use crate::print::types::TypePlace;
use crate::system_f::{Binding, Term};
use crate::{Type, Var};

impl Printer<'_, '_> {
    /// What follows `=` or `→`, in the caller's group: binders stay on this line, and the body may
    /// take the next.
    pub(super) fn hanging(&mut self, term: &Term) -> Written {
        self.abstraction(term, true)
    }

    /// The λs and Λs that a term starts with, and then its body, in the caller's group.
    pub(super) fn abstraction(&mut self, term: &Term, mut follows_text: bool) -> Written {
        self.scoped(|this| {
            let mut term = term.bare();
            let mut is_merged = false;
            while let Term::Abs(..) | Term::TyAbs(..) = term {
                this.out.check_room()?;
                let binder = |this: &mut Self| this.binder(&mut term, &mut is_merged);
                if follows_text { this.filled(2, binder) } else { this.group(0, binder) }?;
                follows_text = true;
            }
            this.out.line();
            this.term(term, Place::Anywhere)
        })
    }

    /// Writes the first binder of `term`, and moves on to its body. `is_merged` says whether the λ
    /// of the binder before also serves this one.
    fn binder(&mut self, term: &mut &Term, is_merged: &mut bool) -> Written {
        if let Term::Abs(var, ty, body) = *term {
            if !*is_merged {
                self.keyword_symbol("λ", "\\");
            }
            self.bracketed(["(", ")"], |this| this.annotated(*var, ty))?;
            *term = body.bare();
            *is_merged = !self.is_raw && matches!(term, Term::Abs(..));
        } else if let (Term::TyAbs(var, body), true) = (*term, self.is_paper()) {
            self.out.text("Λ");
            self.bind_type_variable(var);
            *term = body.bare();
        } else {
            self.keyword_symbol("Λ", "/\\");
            self.out.text(if self.is_raw { "(" } else { "" });
            while let Term::TyAbs(var, body) = *term {
                self.out.check_room()?;
                self.coloured(TYPE, |this| this.bind_type_variable(var));
                *term = body.bare();
                if self.is_raw || !matches!(term, Term::TyAbs(..)) {
                    break;
                }
                self.soft_line(2);
            }
            self.out.text(if self.is_raw { " :: Type)" } else { "" });
        }
        if self.is_paper() {
            self.out.text(".");
        } else if !*is_merged {
            self.arrow();
        }
        Ok(())
    }

    /// `x :: σ`, which brings `x` into scope.
    pub(super) fn annotated(&mut self, var: Var, ty: &Type) -> Written {
        self.bind(var, ty, family_of(ty));
        self.annotation(None, ty)
    }

    /// ` :: σ`, after a name.
    pub(super) fn annotation(&mut self, owner: Option<Owner>, ty: &Type) -> Written {
        self.out.text(if self.is_paper() { " :" } else { " ::" });
        self.filled(2, |this| this.type_of(owner, ty, TypePlace::Anywhere))
    }

    /// A chain of `let`s, one under the other, and then the body.
    pub(super) fn lets(&mut self, first: &Definition<'_>, mut body: &Term) -> Written {
        self.scoped(|this| {
            this.group(0, |this| {
                this.let_in(first)?;
                while let Some(Form::Let(next, rest)) = Form::link(body, this.is_raw) {
                    this.force_break();
                    this.let_in(&next)?;
                    body = rest;
                }
                this.term(body, Place::Anywhere)
            })
        })
    }

    fn let_in(&mut self, definition: &Definition<'_>) -> Written {
        self.group(0, |this| {
            match *definition {
                Definition::Plain(var, ty, term) => {
                    this.keyword("let ");
                    let slot = this.declare(var, family_of(ty));
                    this.local_definition((slot, var), ty, term, "let ".len())?;
                    this.enter(slot, var, ty);
                    this.out.line();
                }
                Definition::Recursive(bindings) => this.recursive(bindings)?,
            }
            this.keyword("in");
            Ok(())
        })?;
        self.out.line();
        Ok(())
    }

    /// `:: σ = t`, or `:: σ` and equations, which stand under the name that starts at `column`.
    fn local_definition(
        &mut self,
        (slot, var): (Slot, Var),
        ty: &Type,
        term: &Term,
        column: usize,
    ) -> Written {
        let owner = self.inside.zip(var.name).map(|(outer, name)| Owner::Local(outer, name));
        let equations = self.as_equations(var.name, ty, term);
        if equations.has_parameters() {
            return self.group(column, |this| {
                this.annotation(owner, ty)?;
                this.equations(&equations, |this| {
                    this.out.text(";");
                    this.force_break();
                    this.out.line();
                    this.binder_again(slot);
                })
            });
        }
        self.group(2, |this| {
            this.annotation(owner, ty)?;
            this.out.text(" =");
            // The type has taken the place where binders would hang.
            this.out.line();
            this.term(term, Place::Anywhere)
        })
    }

    fn binder_again(&mut self, slot: Slot) {
        let name = self.variables.binder(slot);
        self.name(false, name, Position::Prefix);
    }

    fn recursive(&mut self, bindings: &[Binding]) -> Written {
        if self.is_paper() {
            return self.paper_recursive(bindings);
        }
        let depth = self.variables.depth();
        let slots: Vec<Slot> = bindings
            .iter()
            .map(|Binding { var, ty, .. }| {
                let slot =
                    self.variables.declare(Id::Variable(var.id), var.name, family_of(ty), false);
                self.enter(slot, *var, ty);
                slot
            })
            .collect();
        self.variables.keep_distinct(depth);
        let column = if bindings.len() == 1 { "let rec ".len() } else { 0 };
        let binding = |this: &mut Self, (slot, binding): (Slot, &Binding)| {
            this.binder_again(slot);
            this.local_definition((slot, binding.var), &binding.ty, &binding.term, column)
        };
        self.keyword("let rec ");
        if let [only] = bindings {
            binding(self, (slots[0], only))?;
            self.out.line();
        } else {
            self.block(slots.into_iter().zip(bindings), binding)?;
            self.out.text(" ");
        }
        Ok(())
    }

    /// Items in braces, in the caller's group.
    pub(super) fn block<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Written,
    ) -> Written {
        self.out.text("{");
        self.indented(2, |this| {
            items.enumerate().try_for_each(|(index, item)| {
                if index > 0 {
                    this.out.text(";");
                    this.force_break();
                }
                this.out.line();
                write(this, item)
            })
        })?;
        self.out.line();
        self.out.text("}");
        Ok(())
    }

    pub(super) fn force_break(&mut self) {
        if self.file.is_spacious {
            self.out.force_break();
        }
    }
}
