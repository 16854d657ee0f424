//! λ, Λ and `let`.

use super::Printer;
use super::form::{Definition, Form, Place};
use super::names::family_of;
use crate::print::names::Slot;
use crate::print::page::Written;
use crate::print::spelling::Position;
use crate::print::type_syntax::TypePlace;
use crate::system_f::{Binding, Term};
use crate::{Type, Var};

impl Printer<'_> {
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
                this.page.check_room()?;
                let binder = |this: &mut Self| this.binder(&mut term, &mut is_merged);
                if follows_text { this.filled(2, binder) } else { this.group(0, binder) }?;
                follows_text = true;
            }
            this.page.line();
            this.term(term, Place::Anywhere)
        })
    }

    /// Writes the first binder of `term`, and moves on to its body. `is_merged` says whether the λ
    /// of the binder before also serves this one.
    fn binder(&mut self, term: &mut &Term, is_merged: &mut bool) -> Written {
        if let Term::Abs(var, ty, body) = *term {
            if !*is_merged {
                self.page.symbol("λ", "\\");
            }
            self.bracketed(["(", ")"], |this| this.annotated(*var, ty))?;
            *term = body.bare();
            *is_merged = !self.is_raw && matches!(term, Term::Abs(..));
        } else {
            self.page.symbol("Λ(", "/\\(");
            while let Term::TyAbs(var, body) = *term {
                self.page.check_room()?;
                self.page.bind_type_variable(*var);
                *term = body.bare();
                if self.is_raw || !matches!(term, Term::TyAbs(..)) {
                    break;
                }
                self.page.soft_line(2);
            }
            self.page.text(" :: Type)");
        }
        if !*is_merged {
            self.arrow();
        }
        Ok(())
    }

    /// `x :: σ`, which brings `x` into scope.
    pub(super) fn annotated(&mut self, var: Var, ty: &Type) -> Written {
        let slot = self.declare(var, family_of(ty));
        self.page.variables.enter(slot);
        self.annotation(ty, 2)
    }

    /// ` :: σ`, after a name.
    pub(super) fn annotation(&mut self, ty: &Type, indent: usize) -> Written {
        self.page.text(" ::");
        self.filled(indent, |this| this.page.ty(ty, TypePlace::Anywhere))
    }

    /// A chain of `let`s, one under the other, and then the body.
    pub(super) fn lets(&mut self, first: &Definition<'_>, mut body: &Term) -> Written {
        self.scoped(|this| {
            this.group(0, |this| {
                this.let_in(first)?;
                while let Some(Form::Let(next, rest)) = Form::link(body, this.is_raw) {
                    this.spread();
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
                    this.page.text("let ");
                    let slot = this.declare(var, family_of(ty));
                    this.local_definition(ty, term)?;
                    this.page.variables.enter(slot);
                    this.page.line();
                }
                Definition::Recursive(bindings) => this.recursive(bindings)?,
            }
            this.page.text("in");
            Ok(())
        })?;
        self.page.line();
        Ok(())
    }

    /// `:: σ = t`.
    fn local_definition(&mut self, ty: &Type, term: &Term) -> Written {
        self.group(2, |this| {
            this.annotation(ty, 2)?;
            this.page.text(" =");
            // The type has taken the place where binders would hang.
            this.page.line();
            this.term(term, Place::Anywhere)
        })
    }

    fn recursive(&mut self, bindings: &[Binding]) -> Written {
        let depth = self.page.variables.depth();
        let slots: Vec<Slot> = bindings
            .iter()
            .map(|Binding { var, ty, .. }| {
                let slot = self.page.variables.declare(var.id, var.name, family_of(ty));
                self.page.variables.enter(slot);
                slot
            })
            .collect();
        self.page.variables.keep_distinct(depth);
        let binding = |this: &mut Self, (slot, binding): (Slot, &Binding)| {
            this.page.variable(slot, Position::Prefix);
            this.local_definition(&binding.ty, &binding.term)
        };
        self.page.text("let rec ");
        if let [only] = bindings {
            binding(self, (slots[0], only))?;
            self.page.line();
        } else {
            self.block(slots.into_iter().zip(bindings), binding)?;
            self.page.text(" ");
        }
        Ok(())
    }

    /// Items in braces, in the caller's group.
    pub(super) fn block<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Written,
    ) -> Written {
        self.page.text("{");
        self.page.indent(2);
        for (index, item) in items.enumerate() {
            if index > 0 {
                self.page.text(";");
                self.spread();
            }
            self.page.line();
            write(self, item)?;
        }
        self.page.dedent(2);
        self.page.line();
        self.page.text("}");
        Ok(())
    }

    pub(super) fn spread(&mut self) {
        if self.is_spacious {
            self.page.spread();
        }
    }
}
