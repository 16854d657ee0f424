//! `case` and `if`.

use super::form::{Component, Form, Place};
use super::{Printer, TYPE};
use crate::print::document::{Writer, Written};
use crate::print::spelling::Family;
use crate::print::types::TypePlace;
use crate::system_f::{Branch, Case, Descriptor, Pattern, Term};
use crate::{TyVar, Type, Var};

impl Printer<'_, '_> {
    /// `λcase ψ̄ { π̄ → t; … }`.
    pub(super) fn case_lambda(&mut self, case: &Case) -> Written {
        if self.is_paper() {
            return self.paper_case(case);
        }
        self.group(0, |this| {
            this.keyword_symbol("λcase", "\\case");
            if let ([], [Branch { fallthrough: None, body, .. }]) =
                (&case.descriptors[..], &case.branches[..])
            {
                this.out.text(" {");
                this.arrow();
                this.indented(2, |this| this.hanging(body))?;
                this.out.line();
                this.out.text("}");
                return Ok(());
            }
            this.scoped(|this| {
                case.descriptors.iter().try_for_each(|descriptor| {
                    this.filled(4, |this| match descriptor {
                        Descriptor::Term(ty) => this.ty(ty, TypePlace::Argument),
                        Descriptor::Type(var) => this.type_binder(*var),
                    })
                })
            })?;
            this.out.text(" ");
            this.block(case.branches.iter(), |this, branch| this.branch(case, branch))
        })
    }

    /// `case t :: σ of { π → t; … }`.
    pub(super) fn case_of(&mut self, scrutinee: Component<'_>, case: &Case) -> Written {
        self.group(0, |this| {
            this.keyword("case ");
            this.group(5, |this| this.component(scrutinee, Place::Closed))?;
            this.keyword(" of ");
            this.block(case.branches.iter(), |this, branch| this.branch(case, branch))
        })
    }

    /// A chain of `if`s, one under the other.
    pub(super) fn conditional(&mut self, mut parts: [&Term; 3]) -> Written {
        self.group(0, |this| {
            let mut keyword = "if ";
            loop {
                let [condition, yes, no] = parts;
                this.keyword(keyword);
                this.group(keyword.len(), |this| this.term(condition, Place::Closed))?;
                this.keyword(" then");
                this.group(2, |this| {
                    if let Some(Form::If(_)) = Form::link(yes, this.is_raw) {
                        this.force_break();
                    }
                    this.hanging(yes)
                })?;
                this.out.line();
                let Some(Form::If(next)) = Form::link(no, this.is_raw) else {
                    this.keyword("else");
                    return this.group(2, |this| this.hanging(no));
                };
                this.force_break();
                (keyword, parts) = ("else if ", next);
            }
        })
    }

    pub(super) fn type_binder(&mut self, var: TyVar) -> Written {
        self.coloured(TYPE, |this| {
            this.out.text("@");
            this.bind_type_variable(&var);
        });
        self.out.check_room()
    }

    fn branch(&mut self, case: &Case, branch: &Branch) -> Written {
        let place = if branch.patterns.len() == 1 { Place::Closed } else { Place::Argument };
        self.scoped(|this| {
            this.group(0, |this| {
                this.argument_patterns(case, branch, place, false)?;
                if let Some((var, ty)) = &branch.fallthrough {
                    let write = |this: &mut Self| this.fallthrough(*var, ty);
                    if branch.patterns.is_empty() { write(this) } else { this.filled(4, write) }?;
                }
                if branch.patterns.is_empty() && branch.fallthrough.is_none() {
                    this.out.symbol("→", "->");
                } else {
                    this.arrow();
                }
                this.group(2, |this| this.hanging(&branch.body))
            })
        })
    }

    /// A pattern for each descriptor.
    pub(super) fn argument_patterns(
        &mut self,
        case: &Case,
        branch: &Branch,
        place: Place,
        follows_text: bool,
    ) -> Written {
        let depth = self.variables.depth();
        let mut descriptors = case.descriptors.iter();
        for (index, pattern) in branch.patterns.iter().enumerate() {
            let write = |this: &mut Self| match (pattern, descriptors.next()) {
                (Pattern::Type, Some(Descriptor::Type(var))) => this.type_binder(*var),
                (_, Some(Descriptor::Term(ty))) if !this.is_raw => {
                    this.pattern(pattern, Some(ty), place)
                }
                _ => this.pattern(pattern, None, place),
            };
            if index == 0 && !follows_text { self.group(0, write) } else { self.filled(4, write) }?;
        }
        self.variables.keep_distinct(depth);
        Ok(())
    }

    pub(super) fn fallthrough(&mut self, var: Var, ty: &Type) -> Written {
        self.keyword("else ");
        self.bracketed(["(", ")"], |this| {
            this.bind(var, ty, Family::Word("next"));
            this.annotation(None, ty)
        })
    }
}
