//! Operators between their operands, with only the parentheses that their fixities call for.

use super::Printer;
use super::form::{Component, Form, Operation, Place, alike};
use super::names::Position;
use crate::Var;
use crate::data::Con;
use crate::fixity::{Associativity, Fixity};
use crate::print::document::{Writer, Written};
use crate::print::spelling::is_operator;
use crate::system_f::Term;
use crate::system_f::evident::CONS_FIXITY;
use crate::system_f::spine::{Argument, Spine};

impl Printer<'_, '_> {
    /// The notation for the start of a spine, and how many of its arguments that takes.
    pub(super) fn form_of<'t>(&mut self, spine: &Spine<'t>) -> (Form<'t>, usize) {
        match self.as_operation(spine) {
            Some((operation, taken)) => (Form::Infix(operation), taken),
            None => Form::of(spine, self.is_raw),
        }
    }

    /// A symbol, or a name with a fixity, stands between two operands that give its type arguments.
    fn as_operation<'t>(&mut self, spine: &Spine<'t>) -> Option<(Operation<'t>, usize)> {
        let (operator, data) = (spine.head, self.file.data);
        let (&Term::Var(Var { name: Some(name), .. }) | &Term::Con(Con::Declared { name, .. })) =
            operator
        else {
            return None;
        };
        let count = spine.arguments.iter().take_while(|argument| argument.ty().is_some()).count();
        let (types, &[Argument::Term(left), Argument::Term(right), ..], false) =
            (&spine.arguments[..count], &spine.arguments[count..], self.is_raw)
        else {
            return None;
        };
        let fixity = self.evident.fixity(operator, data);
        let fixity = fixity.or_else(|| is_operator(name.as_str()).then_some(Fixity::DEFAULT))?;
        let operands = [left, right];
        let is_exact = match self.evident().type_arguments(operator, operands, data) {
            Some(found) => {
                let written = types.iter().filter_map(|argument| argument.ty());
                found.len() == count
                    && found.iter().zip(written).all(|(found, ty)| alike(found, ty))
            }
            // A free variable, in a term that cannot be read back anyway.
            None => count == 0 && self.evident().type_of(operator, data).is_none(),
        };
        is_exact.then_some((Operation { operator, fixity, operands }, count + 2))
    }

    /// In the caller's group, which a whole chain of one precedence shares. `place` is that of the
    /// end of the text.
    pub(super) fn operation(&mut self, operation: &Operation<'_>, place: Place) -> Written {
        let Operation { operator, fixity, operands: [left, right] } = *operation;
        self.operand(left, fixity, Associativity::Left, Place::Closed)?;
        if let (Term::Abs(..) | Term::TyAbs(..), Place::Anywhere) = (right.bare(), place) {
            // As in monadic code, the λ ends the line, and its body starts the next.
            self.filled(2, |this| this.operator(operator));
            return self.abstraction(right, false);
        }
        self.indented(2, |this| this.out.line());
        self.operator(operator);
        self.operand(right, fixity, Associativity::Right, place)
    }

    fn operator(&mut self, operator: &Term) {
        self.atom(operator, Position::Infix, Place::Operand);
        self.out.text(" ");
    }

    /// A term on one `side` of an operator.
    fn operand(
        &mut self,
        term: &Term,
        outer: Fixity,
        side: Associativity,
        place: Place,
    ) -> Written {
        self.out.check_room()?;
        let spine = Spine::of(term);
        let (form, taken) = self.form_of(&spine);
        let inner = match &form {
            _ if taken < spine.arguments.len() => None,
            Form::Infix(operation) => Some(operation.fixity),
            Form::Cons(..) => Some(CONS_FIXITY),
            _ => None,
        };
        let goes_on = inner == Some(outer) && outer.associativity == side;
        if let (Form::Infix(operation), true) = (&form, goes_on) {
            return self.operation(operation, place);
        }
        let is_bare = goes_on || inner.is_some_and(|inner| inner.precedence > outer.precedence);
        // The lines of a tighter chain stand further in than the operators around it.
        let indent = if side == Associativity::Right {
            4
        } else if is_bare {
            2
        } else {
            0
        };
        let place = if is_bare { place } else { Place::Operand };
        self.group(indent, |this| this.applied(&form, &spine.arguments[taken..], place))
    }

    pub(super) fn cons(&mut self, items: &[Component<'_>], tail: &Term, place: Place) -> Written {
        for (index, &item) in items.iter().enumerate() {
            self.group(if index == 0 { 0 } else { 2 }, |this| match this.is_evident(item) {
                true => this.operand(item.0, CONS_FIXITY, Associativity::Left, Place::Closed),
                false => this.annotated_term(item, Place::Operand),
            })?;
            self.out.line();
            self.out.text(": ");
        }
        self.operand(tail, CONS_FIXITY, Associativity::Right, place)
    }
}
