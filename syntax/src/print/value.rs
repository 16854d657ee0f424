//! Values, as Haskell's derived `show` writes them.

use std::rc::Rc;

use super::spelling::{constructor_name, is_operator};
use crate::data::{Con, Constructor, DataTypes, TyCon};
use crate::literal::{show_char, show_string};
use crate::value::Value;
use crate::{Limit, Limits, TyVar, Type};

/// As Haskell's `show` would. The type tells an empty string from an empty list.
pub fn print_value(
    value: &Value,
    ty: &Type,
    data: &DataTypes,
    limits: &Limits,
) -> Result<String, Limit> {
    let mut printer = ValuePrinter { data, limits, out: String::new() };
    printer.value(value, Some(Closure { ty: ty.clone(), arguments: None }), 0)?;
    printer.check_room()?;
    Ok(printer.out)
}

/// The precedence of a constructor's argument.
const ARGUMENT: u8 = 11;
const NEGATION: u8 = 6;

/// What the parameters of a data declaration stand for, where that is known.
type Arguments = Rc<[(TyVar, Option<Closure>)]>;

/// A type inside a data declaration, or outside all.
#[derive(Clone)]
struct Closure {
    ty: Type,
    arguments: Option<Arguments>,
}

impl Closure {
    /// The type under its quantifiers, and no variable. `None` for a quantified variable.
    fn head(self) -> Option<Closure> {
        let mut ty = &self.ty;
        while let Type::Forall(forall) = ty {
            ty = &forall.body;
        }
        match ty {
            Type::Var(var) => self.arguments?.iter().find(|(known, _)| known == var)?.1.clone(),
            _ => Some(Closure { ty: ty.clone(), arguments: self.arguments.clone() }),
        }
    }

    fn argument(&self, index: usize) -> Option<Closure> {
        let Type::Con(_, arguments) = &self.ty else { return None };
        Closure { ty: arguments.get(index)?.clone(), arguments: self.arguments.clone() }.head()
    }
}

struct ValuePrinter<'a> {
    data: &'a DataTypes,
    limits: &'a Limits,
    out: String,
}

impl ValuePrinter<'_> {
    fn check_room(&self) -> Result<(), Limit> {
        if self.out.len() > self.limits.printed_size { Err(Limit::PrintedSize) } else { Ok(()) }
    }

    fn value(&mut self, value: &Value, ty: Option<Closure>, precedence: u8) -> Result<(), Limit> {
        self.check_room()?;
        let ty = ty.and_then(Closure::head);
        let argument = |index: usize| ty.as_ref().and_then(|ty| ty.argument(index));
        match value {
            Value::Int(number) if *number < 0 && precedence > NEGATION => {
                self.out.push_str(&format!("({number})"));
            }
            Value::Int(number) => self.out.push_str(&number.to_string()),
            Value::Char(character) => self.out.push_str(&show_char(*character)),
            Value::Function => self.out.push_str("<function>"),
            Value::List(items) => {
                let element = argument(0);
                let is_string = matches!(items.first(), Some(Value::Char(_)))
                    || matches!(element, Some(Closure { ty: Type::Con(TyCon::Char, _), .. }));
                if is_string {
                    let characters = items.iter().filter_map(|item| match item {
                        Value::Char(character) => Some(*character),
                        _ => None,
                    });
                    self.out.push_str(&show_string(&characters.collect::<String>()));
                } else {
                    self.sequence(['[', ']'], items, |_| element.clone())?;
                }
            }
            Value::Data(Con::Tuple(_), fields) => self.sequence(['(', ')'], fields, argument)?,
            Value::Data(con, fields) => {
                let constructor = &self.data.constructor(*con);
                let parameters = constructor.parameters.iter().enumerate();
                let arguments: Arguments =
                    parameters.map(|(index, parameter)| (*parameter, argument(index))).collect();
                self.constructed(constructor, &arguments, fields, precedence)?;
            }
        }
        Ok(())
    }

    fn sequence(
        &mut self,
        [left, right]: [char; 2],
        items: &[Value],
        ty: impl Fn(usize) -> Option<Closure>,
    ) -> Result<(), Limit> {
        self.out.push(left);
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.out.push(',');
            }
            self.value(item, ty(index), 0)?;
        }
        self.out.push(right);
        Ok(())
    }

    fn constructed(
        &mut self,
        constructor: &Constructor,
        arguments: &Arguments,
        fields: &[Value],
        precedence: u8,
    ) -> Result<(), Limit> {
        let name = constructor_name(constructor.con);
        let ty = |index: usize| {
            let ty = constructor.fields.get(index)?.clone();
            Some(Closure { ty, arguments: Some(Rc::clone(arguments)) })
        };
        let own = constructor.infix.map_or(ARGUMENT - 1, |fixity| fixity.precedence);
        let is_enclosed = precedence > own && !fields.is_empty();
        self.out.extend(is_enclosed.then_some('('));
        if let (Some(_), [left, right]) = (constructor.infix, fields) {
            let quote = if is_operator(name) { "" } else { "`" };
            self.value(left, ty(0), own + 1)?;
            self.out.extend([" ", quote, name, quote, " "]);
            self.value(right, ty(1), own + 1)?;
        } else {
            self.out.extend(if is_operator(name) { ["(", name, ")"] } else { ["", name, ""] });
            for (index, field) in fields.iter().enumerate() {
                self.out.push(' ');
                self.value(field, ty(index), ARGUMENT)?;
            }
        }
        self.out.extend(is_enclosed.then_some(')'));
        Ok(())
    }
}
