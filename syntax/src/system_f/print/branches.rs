//! `case`, `if` and patterns.

use super::Printer;
use super::form::{Component, Form, Place, alike};
use super::names::{Position, family_of};
use crate::data::Con;
use crate::print::document::{Writer, Written};
use crate::print::spelling::{Family, is_operator};
use crate::print::types::TypePlace;
use crate::system_f::{Branch, Case, Descriptor, Pattern, Term};
use crate::{TyVar, Type, Var};

impl Printer<'_, '_> {
    /// `λcase ψ̄ { π̄ → t; … }`.
    pub(super) fn equations(&mut self, case: &Case) -> Written {
        if self.is_paper() {
            return self.paper_case(case);
        }
        self.group(0, |this| {
            this.out.symbol("λcase", "\\case");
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
            this.out.text("case ");
            this.group(5, |this| this.component(scrutinee, Place::Closed))?;
            this.out.text(" of ");
            this.block(case.branches.iter(), |this, branch| this.branch(case, branch))
        })
    }

    /// A chain of `if`s, one under the other.
    pub(super) fn conditional(&mut self, mut parts: [&Term; 3]) -> Written {
        self.group(0, |this| {
            let mut keyword = "if ";
            loop {
                let [condition, yes, no] = parts;
                this.out.text(keyword);
                this.group(keyword.len(), |this| this.term(condition, Place::Closed))?;
                this.out.text(" then");
                this.group(2, |this| {
                    if let Some(Form::If(_)) = Form::link(yes, this.is_raw) {
                        this.force_break();
                    }
                    this.hanging(yes)
                })?;
                this.out.line();
                let Some(Form::If(next)) = Form::link(no, this.is_raw) else {
                    this.out.text("else");
                    return this.group(2, |this| this.hanging(no));
                };
                this.force_break();
                (keyword, parts) = ("else if ", next);
            }
        })
    }

    fn type_binder(&mut self, var: TyVar) -> Written {
        self.out.text("@");
        self.bind_type_variable(&var);
        self.out.check_room()
    }

    fn branch(&mut self, case: &Case, branch: &Branch) -> Written {
        let place = if branch.patterns.len() == 1 { Place::Closed } else { Place::Argument };
        self.scoped(|this| {
            this.group(0, |this| {
                let depth = this.variables.depth();
                let mut descriptors = case.descriptors.iter();
                for (index, pattern) in branch.patterns.iter().enumerate() {
                    let write = |this: &mut Self| match (pattern, descriptors.next()) {
                        (Pattern::Type, Some(Descriptor::Type(var))) => this.type_binder(*var),
                        (_, Some(Descriptor::Term(ty))) => this.pattern(pattern, Some(ty), place),
                        _ => this.pattern(pattern, None, place),
                    };
                    if index == 0 { this.group(0, write) } else { this.filled(4, write) }?;
                }
                this.variables.keep_distinct(depth);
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

    fn fallthrough(&mut self, var: Var, ty: &Type) -> Written {
        self.out.text("else ");
        self.bracketed(["(", ")"], |this| {
            let slot = this.declare(var, Family::Word("next"));
            this.variables.enter(slot);
            this.annotation(ty, 2)
        })
    }

    /// `described` is the type of the pattern's descriptor, which a variable need not repeat.
    pub(super) fn pattern(
        &mut self,
        pattern: &Pattern,
        described: Option<&Type>,
        place: Place,
    ) -> Written {
        self.out.check_room()?;
        match pattern {
            Pattern::Type => self.out.text("@_"),
            Pattern::Var(var, ty) => self.pattern_variable(*var, ty, described, place)?,
            Pattern::As(var, ty, inner) => {
                self.pattern_variable(*var, ty, described, Place::Argument)?;
                self.out.text("@");
                self.pattern(inner, described, Place::Argument)?;
            }
            Pattern::Literal { scrutinee_types, literal } => {
                self.instantiated(scrutinee_types, place, |this, place| {
                    this.literal(*literal, place >= Place::Operand);
                    Ok(())
                })?;
            }
            Pattern::Con { scrutinee_types, con, fields } => {
                self.instantiated(scrutinee_types, place, |this, place| {
                    this.constructor_pattern(*con, fields, place)
                })?;
            }
        }
        Ok(())
    }

    fn pattern_variable(
        &mut self,
        var: Var,
        ty: &Type,
        described: Option<&Type>,
        place: Place,
    ) -> Written {
        if !self.is_raw && described.is_some_and(|described| alike(described, ty)) {
            let slot = self.declare(var, family_of(ty));
            self.variables.enter(slot);
            return Ok(());
        }
        self.parenthesised_if(place > Place::Anywhere, |this| this.annotated(var, ty))
    }

    /// `(@σ̄ → π)`, or in the paper `π at @σ̄`, if there are types to apply the scrutinee to.
    fn instantiated(
        &mut self,
        types: &[Type],
        place: Place,
        write: impl FnOnce(&mut Self, Place) -> Written,
    ) -> Written {
        let Some((first, rest)) = types.split_first() else { return write(self, place) };
        if self.is_paper() {
            write(self, place)?;
            self.out.text(" at");
            return types.iter().try_for_each(|ty| self.filled(0, |this| this.type_argument(ty)));
        }
        self.bracketed(["(", ")"], |this| {
            this.type_argument(first)?;
            rest.iter().try_for_each(|ty| this.filled(0, |this| this.type_argument(ty)))?;
            this.arrow();
            this.filled(2, |this| write(this, Place::Closed))
        })
    }

    fn constructor_pattern(&mut self, con: Con, fields: &[Pattern], place: Place) -> Written {
        let has_sugar = !self.is_paper();
        match (con, fields) {
            (_, []) => {
                self.constructor(con, Position::Prefix);
                Ok(())
            }
            (Con::Tuple(_), _) if has_sugar => self.pattern_sequence(["(", ")"], fields.iter()),
            (Con::Cons, [first, rest]) if has_sugar => self.list_pattern(first, rest, place),
            (Con::Declared { name, .. }, [left, right])
                if has_sugar && is_operator(name.as_str()) =>
            {
                self.infix_pattern(con, &[left], right, place)
            }
            _ => self.parenthesised_if(place > Place::Operand, |this| {
                this.group(2, |this| {
                    this.constructor(con, Position::Prefix);
                    fields.iter().try_for_each(|field| {
                        this.filled(0, |this| this.pattern(field, None, Place::Argument))
                    })
                })
            }),
        }
    }

    fn pattern_sequence<'p>(
        &mut self,
        brackets: [&'static str; 2],
        items: impl Iterator<Item = &'p Pattern>,
    ) -> Written {
        self.bracketed(brackets, |this| {
            items.enumerate().try_for_each(|(index, item)| {
                let write = |this: &mut Self| this.pattern(item, None, Place::Anywhere);
                if index == 0 {
                    return write(this);
                }
                this.out.text(",");
                this.filled(0, write)
            })
        })
    }

    fn list_pattern(&mut self, first: &Pattern, mut tail: &Pattern, place: Place) -> Written {
        let mut items = vec![first];
        while let Pattern::Con { scrutinee_types, con, fields } = tail
            && scrutinee_types.is_empty()
        {
            match (con, &fields[..]) {
                (Con::Nil, _) => return self.pattern_sequence(["[", "]"], items.into_iter()),
                (Con::Cons, [item, rest]) => {
                    items.push(item);
                    tail = rest;
                }
                _ => break,
            }
        }
        self.infix_pattern(Con::Cons, &items, tail, place)
    }

    fn infix_pattern(
        &mut self,
        operator: Con,
        operands: &[&Pattern],
        last: &Pattern,
        place: Place,
    ) -> Written {
        self.parenthesised_if(place > Place::Closed, |this| {
            this.pattern(operands[0], None, Place::Operand)?;
            operands[1..].iter().chain([&last]).try_for_each(|operand| {
                this.filled(2, |this| {
                    this.constructor(operator, Position::Infix);
                    this.out.text(" ");
                    this.pattern(operand, None, Place::Operand)
                })
            })
        })
    }
}
