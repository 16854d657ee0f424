//! Variables, constructors and literals.

use rustc_hash::FxHashSet;

use super::Printer;
use crate::data::{Con, DataTypes, TyCon};
use crate::literal::{show_char, show_string};
use crate::primitive::Literal;
use crate::print::names::{Family, Slot, is_operator};
use crate::print::page::QUALIFIER;
use crate::system_f::outer::{Global, OUTER};
use crate::system_f::{Decl, Program};
use crate::{Name, Type, Var};

const ANYTHING: Family = Family::Letters("xyz");

/// Whether a name stands before its arguments or between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Prefix,
    Infix,
}

pub fn constructor_names(data: &DataTypes) -> FxHashSet<Name> {
    let names = data.constructors.iter().filter_map(|constructor| match constructor.con {
        Con::Declared { name, .. } => Some(name),
        _ => None,
    });
    names.collect()
}

/// The names that a Haskell programmer would give to variables of this type.
pub fn family_of(mut ty: &Type) -> Family {
    while let Type::Forall(forall) = ty {
        ty = &forall.body;
    }
    match ty {
        Type::Arrow(_) => Family::Letters("fgh"),
        Type::Con(TyCon::Int, _) => Family::Letters("nm"),
        Type::Con(TyCon::Char, _) => Family::Letters("c"),
        Type::Con(TyCon::List, _) => Family::Word("xs"),
        Type::Con(TyCon::Tuple(0), _) => Family::Letters("u"),
        Type::Con(TyCon::Tuple(_), _) => Family::Letters("pq"),
        Type::Con(TyCon::Declared { id: 0, .. }, _) => Family::Letters("b"),
        _ => ANYTHING,
    }
}

impl Printer<'_> {
    /// A distinct name for each top-level binding, in order: its own, if it has one.
    pub(super) fn name_top_level(&mut self, program: &Program) -> Vec<Name> {
        let bindings = program.declarations.iter().flat_map(Decl::bindings);
        let kept: Vec<Option<Name>> = bindings
            .map(|binding| binding.var.name.filter(|name| self.own_names.insert(*name)))
            .collect();
        let mut invented = (1_usize..).map(|number| Name::new(&format!("whole{number}")));
        let mut invent = || invented.find(|name| self.own_names.insert(*name));
        kept.into_iter().filter_map(|name| name.or_else(&mut invent)).collect()
    }

    /// Writes a binder, which is not yet in scope.
    pub(super) fn declare(&mut self, var: Var, family: Family) -> Slot {
        let slot: Slot = self.page.variables.declare(var.id, var.name, family);
        self.page.variables.allow_wildcard(slot);
        self.page.variable(slot, false);
        slot
    }

    pub(super) fn variable(&mut self, var: Var, position: Position) {
        if !self.page.variables.knows(var.id) {
            if let Some(&name) = self.top_level.get(&var.id) {
                return self.global(name.as_str(), position);
            }
            if let Some(name) = var.name
                && matches!(OUTER.variables.get(&name), Some(Global::Var(known)) if *known == var)
            {
                return self.outer(name, position);
            }
        }
        let slot: Slot = self.page.variables.mention(var.id, var.name, ANYTHING);
        self.page.variable(slot, position == Position::Infix);
    }

    /// A top-level variable, which no local binder may capture.
    pub(super) fn global(&mut self, name: &'static str, position: Position) {
        self.page.variables.mention_global(name);
        self.name("", name, position);
    }

    /// A variable of the prelude, or a primitive.
    pub(super) fn outer(&mut self, name: Name, position: Position) {
        if self.own_names.contains(&name) {
            self.name(QUALIFIER, name.as_str(), position);
        } else {
            self.global(name.as_str(), position);
        }
    }

    pub(super) fn constructor(&mut self, con: Con, position: Position) {
        match con {
            Con::Nil => self.page.text("[]"),
            Con::Cons => self.name("", ":", position),
            Con::Tuple(width) => {
                self.page.text("(");
                (1..width).for_each(|_| self.page.text(","));
                self.page.text(")");
            }
            Con::Declared { id, name } => {
                let is_hidden: bool = self.own_names.contains(&name)
                    && self.data.outer.is_some_and(|outer| id < outer.constructor_count());
                self.name(if is_hidden { QUALIFIER } else { "" }, name.as_str(), position);
            }
        }
    }

    pub(super) fn name(&mut self, qualifier: &str, name: &str, position: Position) {
        let [before, after]: [&str; 2] = match (position, is_operator(name)) {
            (Position::Prefix, true) => ["(", ")"],
            (Position::Infix, false) => ["`", "`"],
            _ => ["", ""],
        };
        for part in [before, qualifier, name, after] {
            self.page.text(part);
        }
    }

    /// A negative number takes parentheses if it is an operand or an argument.
    pub(super) fn literal(&mut self, literal: Literal, is_tight: bool) {
        self.page.text(&match literal {
            Literal::Int(number) if number < 0 && is_tight => format!("({number})"),
            Literal::Int(number) => number.to_string(),
            Literal::Char(character) => show_char(character),
            Literal::String(string) => show_string(string.as_str()),
        });
    }
}
