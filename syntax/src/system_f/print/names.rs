//! Variables, constructors and literals.

use rustc_hash::FxHashSet;

use super::Printer;
use crate::data::{Con, DataTypes, TyCon};
use crate::literal::{show_char, show_string};
use crate::primitive::Literal;
use crate::print::names::Slot;
use crate::print::spelling::{Family, Position};
use crate::print::vocabulary::Word;
use crate::system_f::outer::{Global, OUTER};
use crate::system_f::{Decl, Program};
use crate::{Name, Type, Var};

const ANYTHING: Family = Family::Letters("xyz");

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
    pub(super) fn name_top_level(&mut self, program: &Program) -> Vec<Word> {
        let bindings = program.declarations.iter().flat_map(Decl::bindings);
        self.own_names.reserve(program.declarations.len());
        let kept: Vec<Option<Name>> = bindings
            .map(|binding| binding.var.name.filter(|name| self.own_names.insert(*name)))
            .collect();
        let mut invented = (1_usize..).map(|number| Name::new(&format!("whole{number}")));
        let mut invent = || invented.find(|name| self.own_names.insert(*name));
        let names = kept.into_iter().filter_map(|name| name.or_else(&mut invent));
        names.map(|name| self.page.variables.word(name)).collect()
    }

    /// Writes a binder, which is not yet in scope.
    pub(super) fn declare(&mut self, var: Var, family: Family) -> Slot {
        let slot = self.page.variables.declare(var.id, var.name, family);
        self.page.variables.allow_wildcard(slot);
        self.page.variable(slot, Position::Prefix);
        slot
    }

    pub(super) fn variable(&mut self, var: Var, position: Position) {
        let names = &mut self.page.variables;
        let slot = if let Some(slot) = names.find(var.id) {
            slot
        } else if let Some(&word) = self.top_level.get(&var.id) {
            return self.global(word, position);
        } else if let Some(name) = var.name
            && matches!(OUTER.variables.get(&name), Some(Global::Var(known)) if *known == var)
        {
            return self.outer(name, position);
        } else {
            names.declare_free(var.id, var.name, ANYTHING)
        };
        names.mention(slot);
        self.page.variable(slot, position);
    }

    /// A top-level variable, which no local binder may capture.
    fn global(&mut self, name: Word, position: Position) {
        self.page.variables.mention_global(name);
        self.name(false, name, position);
    }

    /// A variable of the prelude, or a primitive.
    pub(super) fn outer(&mut self, name: Name, position: Position) {
        let word = self.page.variables.word(name);
        if self.own_names.contains(&name) {
            self.name(true, word, position);
        } else {
            self.global(word, position);
        }
    }

    pub(super) fn constructor(&mut self, con: Con, position: Position) {
        match con {
            Con::Nil => self.page.text("[]"),
            Con::Cons if position == Position::Infix => self.page.text(":"),
            Con::Cons => self.page.text("(:)"),
            Con::Tuple(width) => {
                self.page.text("(");
                (1..width).for_each(|_| self.page.text(","));
                self.page.text(")");
            }
            Con::Declared { id, name } => {
                let is_hidden = self.own_names.contains(&name)
                    && self.data.outer.is_some_and(|outer| id < outer.constructor_count());
                let word = self.page.variables.word(name);
                self.name(is_hidden, word, position);
            }
        }
    }

    pub(super) fn name(&mut self, is_qualified: bool, name: Word, position: Position) {
        let spelling = *self.page.variables.spelling(name);
        self.page.name(is_qualified, &spelling, position);
    }

    /// A negative number takes parentheses if it is an operand or an argument.
    pub(super) fn literal(&mut self, literal: Literal, is_tight: bool) {
        self.page.literal(&match literal {
            Literal::Int(number) if number < 0 && is_tight => format!("({number})"),
            Literal::Int(number) => number.to_string(),
            Literal::Char(character) => show_char(character),
            Literal::String(string) => show_string(string.as_str()),
        });
    }
}
