//! Errors about names that are not in scope, with what the user may have meant.

use super::Resolver;
use crate::error::{FrontErrorKind, Namespace};
use crate::surface::Ident;
use crate::{Name, Span, Type};

/// The steps that one file's errors may spend on searches, so that a file with thousands of errors
/// takes no quadratic time.
pub(super) const BUDGET: usize = 30_000_000;

const LONGEST_NAME: usize = 64;
const MOST_SUGGESTIONS: usize = 3;

/// What Haskell's prelude has and this one lacks, for want of classes.
const OVERLOADED: [&str; 24] = [
    "show",
    "read",
    "print",
    "fmap",
    "<$>",
    "<$",
    "pure",
    "<*>",
    "*>",
    "<*",
    "return",
    ">>=",
    ">>",
    "=<<",
    "mapM",
    "mapM_",
    "sequence",
    "traverse",
    "foldMap",
    "mempty",
    "mappend",
    "mconcat",
    "<>",
    "fromIntegral",
];

/// The candidates within a few edits of `name`, closest first.
pub(crate) fn near(name: Name, candidates: impl Iterator<Item = Name>) -> Vec<Name> {
    let spelling = name.as_str();
    if spelling.len() > LONGEST_NAME {
        return Vec::new();
    }
    let tolerance = (spelling.chars().count() / 3).min(3);
    let letters = letters_of(spelling);
    let mut found: Vec<(usize, &str, Name)> = candidates
        .filter_map(|candidate| {
            let other = candidate.as_str();
            // An edit changes the length by one, and adds one letter, at most.
            if other.len().abs_diff(spelling.len()) > tolerance
                || (letters_of(other) & !letters).count_ones() as usize > tolerance
            {
                return None;
            }
            let distance = match other.eq_ignore_ascii_case(spelling) {
                true => 0,
                false => strsim::osa_distance(spelling, other),
            };
            (distance <= tolerance).then_some((distance, other, candidate))
        })
        .collect();
    found.sort_by_key(|&(distance, other, _)| (distance, other));
    found.dedup();
    found.into_iter().take(MOST_SUGGESTIONS).map(|(_, _, name)| name).collect()
}

/// The set of its ASCII characters, whatever their case.
fn letters_of(spelling: &str) -> u128 {
    spelling.bytes().filter(u8::is_ascii).fold(0, |set, byte| set | 1 << byte.to_ascii_lowercase())
}

/// Whether a `forall` in `ty` binds `name`, as far as the budget lets one see.
fn binds(ty: &Type, name: Name, budget: &mut usize) -> bool {
    let Some(left) = budget.checked_sub(1) else { return false };
    *budget = left;
    match ty {
        Type::Var(_) | Type::Unknown(_) => false,
        Type::Con(_, arguments) => arguments.iter().any(|it| binds(it, name, budget)),
        Type::Arrow(arrow) => binds(&arrow.from, name, budget) || binds(&arrow.to, name, budget),
        Type::Forall(it) => it.binder.name == Some(name) || binds(&it.body, name, budget),
    }
}

impl Resolver {
    /// Takes from the budget, if it is there, the cost of holding `name` against so many binders.
    fn can_afford_search(&mut self, name: Name, binders: usize) -> bool {
        let cost = binders.saturating_mul((name.as_str().len().min(LONGEST_NAME) + 3).pow(2));
        let left = self.suggestion_budget.checked_sub(cost);
        self.suggestion_budget = left.unwrap_or(0);
        left.is_some()
    }

    #[cold]
    pub(super) fn report_unbound(&mut self, namespace: Namespace, name: Ident) {
        let Ident { span, node: name } = name;
        if OVERLOADED.contains(&name.as_str()) {
            let message = format!(
                "`{name}` is not in scope: it needs a type class, and type classes are not supported"
            );
            return self.report(span, FrontErrorKind::Declaration(message));
        }
        let binders =
            self.names.binder_count() + self.prelude.map_or(0, |it| it.names.binder_count());
        let mut suggested = Vec::new();
        if self.can_afford_search(name, binders) {
            let imported = self.prelude.into_iter().flat_map(|it| it.names.in_namespace(namespace));
            let imported = imported.filter(|&it| self.imports.shows(namespace, it));
            suggested = near(name, self.names.in_namespace(namespace).chain(imported));
        }
        if self.imports.has_unknown && suggested.is_empty() {
            self.failures += 1;
            return;
        }
        self.report(span, FrontErrorKind::Unbound { namespace, name, near: suggested });
    }

    /// `forall` is the written outer `forall` of the signature that `name` is in, if there is one.
    #[cold]
    pub(super) fn report_unbound_type_variable(&mut self, name: Ident, forall: Option<Span>) {
        let Ident { span, node: name } = name;
        let mut binder = forall;
        for signature in self.enclosing_signatures.iter().rev() {
            if binds(&signature.node, name, &mut self.suggestion_budget) {
                binder = Some(signature.span);
                break;
            } else if self.suggestion_budget == 0 {
                break;
            }
        }
        let near = match self.can_afford_search(name, self.type_variables.mark()) {
            true => near(name, self.type_variables.names()),
            false => Vec::new(),
        };
        self.report(span, FrontErrorKind::UnboundTypeVariable { name, binder, near });
    }
}
