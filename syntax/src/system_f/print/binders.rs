//! λ, Λ and `let`.

use super::Printer;
use super::form::{Definition, Form, Place};
use super::names::{Position, family_of};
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
                self.out.symbol("λ", "\\");
            }
            self.bracketed(["(", ")"], |this| this.annotated(*var, ty))?;
            *term = body.bare();
            *is_merged = !self.is_raw && matches!(term, Term::Abs(..));
        } else if let (Term::TyAbs(var, body), true) = (*term, self.is_paper()) {
            self.out.text("Λ");
            self.bind_type_variable(var);
            *term = body.bare();
        } else {
            self.out.symbol("Λ(", "/\\(");
            while let Term::TyAbs(var, body) = *term {
                self.out.check_room()?;
                self.bind_type_variable(var);
                *term = body.bare();
                if self.is_raw || !matches!(term, Term::TyAbs(..)) {
                    break;
                }
                self.soft_line(2);
            }
            self.out.text(" :: Type)");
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
        let slot = self.declare(var, family_of(ty));
        self.variables.enter(slot);
        self.annotation(ty, 2)
    }

    /// ` :: σ`, after a name.
    pub(super) fn annotation(&mut self, ty: &Type, indent: usize) -> Written {
        self.out.text(if self.is_paper() { " :" } else { " ::" });
        self.filled(indent, |this| this.ty(ty, TypePlace::Anywhere))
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
                    this.out.text("let ");
                    let slot = this.declare(var, family_of(ty));
                    this.local_definition(ty, term)?;
                    this.variables.enter(slot);
                    this.out.line();
                }
                Definition::Recursive(bindings) => this.recursive(bindings)?,
            }
            this.out.text("in");
            Ok(())
        })?;
        self.out.line();
        Ok(())
    }

    /// `:: σ = t`.
    fn local_definition(&mut self, ty: &Type, term: &Term) -> Written {
        self.group(2, |this| {
            this.annotation(ty, 2)?;
            this.out.text(" =");
            // The type has taken the place where binders would hang.
            this.out.line();
            this.term(term, Place::Anywhere)
        })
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
                self.variables.enter(slot);
                slot
            })
            .collect();
        self.variables.keep_distinct(depth);
        let binding = |this: &mut Self, (slot, binding): (Slot, &Binding)| {
            let name = this.variables.binder(slot);
            this.name(false, name, Position::Prefix);
            this.local_definition(&binding.ty, &binding.term)
        };
        self.out.text("let rec ");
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
