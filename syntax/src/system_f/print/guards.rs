//! Which equations read as guards.

use super::form::{Form, is_branch_for};
use crate::Type;
use crate::Var;
use crate::data::TyCon;
use crate::system_f::Term;
use crate::system_f::visit::{Visit, walk_term};

/// Each condition with its result.
pub type Guards<'t> = Vec<[&'t Term; 2]>;

/// The nodes that are searched for another use of the variable that guards fall through to.
const MOST_SEARCHED: usize = 1000;

/// The conditions of a chain of `if`s, and its last `else`.
fn chain(mut term: &Term) -> (Guards<'_>, &Term) {
    let mut guards = Guards::new();
    while let Some(Form::If([condition, yes, no])) = Form::link(term, false) {
        guards.push([condition, yes]);
        term = no;
    }
    (guards, term)
}

/// In an equation with others below: `if`s that end in `next`, and use it nowhere else.
pub fn falling_through(body: &Term, next: Var) -> Option<Guards<'_>> {
    let (guards, end) = chain(body);
    if guards.is_empty() || !matches!(end.bare(), Term::Var(var) if *var == next) {
        return None;
    }
    let mut search = Search { var: next, fuel: MOST_SEARCHED };
    guards.iter().flatten().for_each(|term| search.visit_term(term));
    (search.fuel > 0).then_some(guards)
}

/// In a last equation: `if`s that end in a `case` for `True` alone.
pub fn failing(body: &Term) -> Option<Guards<'_>> {
    let (mut guards, end) = chain(body);
    match Form::link(end, false)? {
        Form::CaseOf((condition, Type::Con(TyCon::Declared { id: 0, .. }, _)), case)
            if let [only] = &case.branches[..]
                && is_branch_for(true, only) =>
        {
            guards.push([condition, &only.body]);
            Some(guards)
        }
        _ => None,
    }
}

/// It ends without fuel if the variable may be there.
struct Search {
    var: Var,
    fuel: usize,
}

impl Visit<'_> for Search {
    fn visit_term(&mut self, term: &Term) {
        let is_found = matches!(term, Term::Var(var) if *var == self.var);
        self.fuel = if is_found { 0 } else { self.fuel.saturating_sub(1) };
        if self.fuel > 0 {
            walk_term(self, term);
        }
    }
}
