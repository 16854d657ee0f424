//! Patterns.

use super::Printer;
use super::form::{Place, alike};
use super::names::{Position, family_of};
use crate::data::Con;
use crate::print::document::{Writer, Written};
use crate::print::spelling::is_operator;
use crate::system_f::Pattern;
use crate::system_f::evident::Types;
use crate::{Type, Var};

/// A pattern, and the type of its place in the argument if that is evident.
type Field<'p> = (&'p Pattern, Option<&'p Type>);

impl Printer<'_, '_> {
    /// `described` is the type of the pattern's place, which a variable need not repeat.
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
                let data = self.file.data;
                let types: Types = (described.filter(|_| !fields.is_empty()))
                    .and_then(|ty| self.evident().fields(*con, scrutinee_types, ty, data))
                    .unwrap_or_default();
                let fields: Vec<Field<'_>> = fields
                    .iter()
                    .enumerate()
                    .map(|(index, field)| (field, types.get(index)))
                    .collect();
                self.instantiated(scrutinee_types, place, |this, place| {
                    this.constructor_pattern(*con, &fields, place)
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
        if described.is_some_and(|described| alike(described, ty)) {
            self.bind(var, ty, family_of(ty));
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

    fn constructor_pattern(&mut self, con: Con, fields: &[Field<'_>], place: Place) -> Written {
        let has_sugar = !self.is_paper();
        match (con, fields) {
            (_, []) => {
                self.constructor(con, Position::Prefix);
                Ok(())
            }
            (Con::Tuple(_), _) if has_sugar => self.pattern_sequence(["(", ")"], fields),
            (Con::Cons, &[first, rest]) if has_sugar => self.list_pattern(first, rest, place),
            (Con::Declared { name, .. }, &[left, right])
                if has_sugar && is_operator(name.as_str()) =>
            {
                self.infix_pattern(con, &[left], right, place)
            }
            _ => self.parenthesised_if(place > Place::Operand, |this| {
                this.group(2, |this| {
                    this.constructor(con, Position::Prefix);
                    fields.iter().try_for_each(|&(field, ty)| {
                        this.filled(0, |this| this.pattern(field, ty, Place::Argument))
                    })
                })
            }),
        }
    }

    fn pattern_sequence(&mut self, brackets: [&'static str; 2], items: &[Field<'_>]) -> Written {
        self.bracketed(brackets, |this| {
            items.iter().enumerate().try_for_each(|(index, &(item, ty))| {
                let write = |this: &mut Self| this.pattern(item, ty, Place::Anywhere);
                if index == 0 {
                    return write(this);
                }
                this.out.text(",");
                this.filled(0, write)
            })
        })
    }

    fn list_pattern(
        &mut self,
        first: Field<'_>,
        (mut tail, list): Field<'_>,
        place: Place,
    ) -> Written {
        let mut items = vec![first];
        while let Pattern::Con { scrutinee_types, con, fields } = tail
            && scrutinee_types.is_empty()
        {
            match (con, &fields[..]) {
                (Con::Nil, _) => return self.pattern_sequence(["[", "]"], &items),
                (Con::Cons, [item, rest]) => {
                    items.push((item, first.1));
                    tail = rest;
                }
                _ => break,
            }
        }
        self.infix_pattern(Con::Cons, &items, (tail, list), place)
    }

    fn infix_pattern(
        &mut self,
        operator: Con,
        operands: &[Field<'_>],
        last: Field<'_>,
        place: Place,
    ) -> Written {
        self.parenthesised_if(place > Place::Closed, |this| {
            this.pattern(operands[0].0, operands[0].1, Place::Operand)?;
            operands[1..].iter().chain([&last]).try_for_each(|&(operand, ty)| {
                this.filled(2, |this| {
                    this.constructor(operator, Position::Infix);
                    this.out.text(" ");
                    this.pattern(operand, ty, Place::Operand)
                })
            })
        })
    }
}
