//! `case`, `if` and patterns.

use super::Printer;
use super::form::{Component, Form, Place, alike};
use super::names::family_of;
use crate::data::Con;
use crate::print::page::Written;
use crate::print::spelling::{Family, Position, is_operator};
use crate::print::type_syntax::TypePlace;
use crate::system_f::{Branch, Case, Descriptor, Pattern, Term};
use crate::{TyVar, Type, Var};

impl Printer<'_> {
    /// `λcase ψ̄ { π̄ → t; … }`.
    pub(super) fn equations(&mut self, case: &Case) -> Written {
        self.group(0, |this| {
            this.page.symbol("λcase", "\\case");
            if let ([], [Branch { fallthrough: None, body, .. }]) =
                (&case.descriptors[..], &case.branches[..])
            {
                this.page.text(" {");
                this.arrow();
                this.indented(2, |this| this.hanging(body))?;
                this.page.line();
                this.page.text("}");
                return Ok(());
            }
            this.scoped(|this| {
                case.descriptors.iter().try_for_each(|descriptor| {
                    this.filled(4, |this| match descriptor {
                        Descriptor::Term(ty) => this.page.ty(ty, TypePlace::Argument),
                        Descriptor::Type(var) => this.type_binder(*var),
                    })
                })
            })?;
            this.page.text(" ");
            this.block(case.branches.iter(), |this, branch| this.branch(case, branch))
        })
    }

    /// `case t :: σ of { π → t; … }`.
    pub(super) fn case_of(&mut self, scrutinee: Component<'_>, case: &Case) -> Written {
        self.group(0, |this| {
            this.page.text("case ");
            this.group(5, |this| this.component(scrutinee, Place::Closed))?;
            this.page.text(" of ");
            this.block(case.branches.iter(), |this, branch| this.branch(case, branch))
        })
    }

    /// A chain of `if`s, one under the other.
    pub(super) fn conditional(&mut self, mut parts: [&Term; 3]) -> Written {
        self.group(0, |this| {
            let mut keyword = "if ";
            loop {
                let [condition, yes, no] = parts;
                this.page.text(keyword);
                this.group(keyword.len(), |this| this.term(condition, Place::Closed))?;
                this.page.text(" then");
                this.group(2, |this| {
                    if let Some(Form::If(_)) = Form::link(yes, this.is_raw) {
                        this.spread();
                    }
                    this.hanging(yes)
                })?;
                this.page.line();
                let Some(Form::If(next)) = Form::link(no, this.is_raw) else {
                    this.page.text("else");
                    return this.group(2, |this| this.hanging(no));
                };
                this.spread();
                (keyword, parts) = ("else if ", next);
            }
        })
    }

    fn type_binder(&mut self, var: TyVar) -> Written {
        self.page.text("@");
        self.page.bind_type_variable(var);
        self.page.check_room()
    }

    fn branch(&mut self, case: &Case, branch: &Branch) -> Written {
        let place = if branch.patterns.len() == 1 { Place::Closed } else { Place::Argument };
        self.scoped(|this| {
            this.group(0, |this| {
                let depth = this.page.variables.depth();
                let mut descriptors = case.descriptors.iter();
                for (index, pattern) in branch.patterns.iter().enumerate() {
                    let write = |this: &mut Self| match (pattern, descriptors.next()) {
                        (Pattern::Type, Some(Descriptor::Type(var))) => this.type_binder(*var),
                        (_, Some(Descriptor::Term(ty))) => this.pattern(pattern, Some(ty), place),
                        _ => this.pattern(pattern, None, place),
                    };
                    if index == 0 { this.group(0, write) } else { this.filled(4, write) }?;
                }
                this.page.variables.keep_distinct(depth);
                if let Some((var, ty)) = &branch.fallthrough {
                    let write = |this: &mut Self| this.fallthrough(*var, ty);
                    if branch.patterns.is_empty() { write(this) } else { this.filled(4, write) }?;
                }
                if branch.patterns.is_empty() && branch.fallthrough.is_none() {
                    this.page.symbol("→", "->");
                } else {
                    this.arrow();
                }
                this.group(2, |this| this.hanging(&branch.body))
            })
        })
    }

    fn fallthrough(&mut self, var: Var, ty: &Type) -> Written {
        self.page.text("else ");
        self.bracketed(["(", ")"], |this| {
            let slot = this.declare(var, Family::Word("next"));
            this.page.variables.enter(slot);
            this.annotation(ty, 2)
        })
    }

    /// `described` is the type of the pattern's descriptor, which a variable need not repeat.
    fn pattern(&mut self, pattern: &Pattern, described: Option<&Type>, place: Place) -> Written {
        self.page.check_room()?;
        match pattern {
            Pattern::Type => self.page.text("@_"),
            Pattern::Var(var, ty) => self.pattern_variable(*var, ty, described, place)?,
            Pattern::As(var, ty, inner) => {
                self.pattern_variable(*var, ty, described, Place::Argument)?;
                self.page.text("@");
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
            self.page.variables.enter(slot);
            return Ok(());
        }
        self.parenthesised_if(place > Place::Anywhere, |this| this.annotated(var, ty))
    }

    /// `(@σ̄ → π)`, if there are types to apply the scrutinee to.
    fn instantiated(
        &mut self,
        types: &[Type],
        place: Place,
        write: impl FnOnce(&mut Self, Place) -> Written,
    ) -> Written {
        let Some((first, rest)) = types.split_first() else { return write(self, place) };
        self.bracketed(["(", ")"], |this| {
            this.type_argument(first)?;
            rest.iter().try_for_each(|ty| this.filled(0, |this| this.type_argument(ty)))?;
            this.arrow();
            this.filled(2, |this| write(this, Place::Closed))
        })
    }

    fn constructor_pattern(&mut self, con: Con, fields: &[Pattern], place: Place) -> Written {
        match (con, fields) {
            (_, []) => {
                self.constructor(con, Position::Prefix);
                Ok(())
            }
            (Con::Tuple(_), _) => self.pattern_sequence(["(", ")"], fields.iter()),
            (Con::Cons, [first, rest]) => self.list_pattern(first, rest, place),
            (Con::Declared { name, .. }, [left, right]) if is_operator(name.as_str()) => {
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
                this.page.text(",");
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
                    this.page.text(" ");
                    this.pattern(operand, None, Place::Operand)
                })
            })
        })
    }
}
