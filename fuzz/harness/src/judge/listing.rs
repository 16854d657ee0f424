//! Our types against those that a judge lists.

use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::print::print_type;
use mplc_syntax::surface::{self, DeclKind, Module};
use mplc_syntax::system_f::same_type;
use mplc_syntax::types::Specificity;
use mplc_syntax::types::visit::{Visit, walk_type};
use mplc_syntax::{Limit, Limits, Name, TyVar, Type, parse, resolve, scoped};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Judge;
use crate::build;

/// The most of one type that a report shows.
const MAX_TYPE_BYTES: usize = 2000;

/// A line `-` of ours and a line `+` of the judge's for each name on which they differ, if any.
pub fn compare_types(
    judge: &Judge,
    module: Module,
    ours: &[(Name, &Type)],
    listing: &[(String, String)],
    limits: &Limits,
) -> Result<Option<String>, Limit> {
    let theirs = read_types(module, listing, limits)?;
    // In reverse, so that a name listed twice stands for its first line.
    let lines = listing.iter().enumerate().rev();
    let mut unmatched: FxHashMap<_, _> = lines.map(|(at, it)| (it.0.as_str(), at)).collect();
    let mut is_matched = vec![false; listing.len()];
    let their_line = |index: usize| {
        let (name, text) = &listing[index];
        format!("\n+ {name} :: {}", &text[..text.floor_char_boundary(MAX_TYPE_BYTES)])
    };
    let mut diff = String::new();
    for &(name, ty) in ours {
        let index = unmatched.remove(name.as_str());
        index.inspect(|&index| is_matched[index] = true);
        let agrees = match index.and_then(|at| Some((theirs[at].as_ref()?, &listing[at].1))) {
            Some((theirs, text)) => {
                let ours = in_order(ty);
                let is_ours = |theirs: &Type| same_type(&ours, &in_order(theirs), limits);
                is_ours(theirs)?
                    || matches!(judge, Judge::Ghc) && is_ours(&without_phantoms(theirs, text))?
            }
            None => false,
        };
        if !agrees {
            diff += &format!("\n- {name} :: {}", print_type(ty, MAX_TYPE_BYTES).text);
            diff.extend(index.map(their_line));
        }
    }
    diff.extend((0..listing.len()).filter(|&index| !is_matched[index]).map(their_line));
    Ok((!diff.is_empty()).then(|| format!("--- mplc\n+++ {}{diff}", judge.name())))
}

pub fn limit_of(error: &FrontError) -> Option<Limit> {
    if let FrontErrorKind::Limit(limit) = error.kind { Some(limit) } else { None }
}

/// Reads the judge's types as signatures beside the module's own types, which expands synonyms and
/// gives data types the same ids. A type is `None` if it is not one of our language.
fn read_types(
    module: Module,
    listing: &[(String, String)],
    limits: &Limits,
) -> Result<Vec<Option<Type>>, Limit> {
    let mut declarations = module.declarations;
    declarations.retain(|it| matches!(it.node, DeclKind::Data(_) | DeclKind::Synonym(_)));
    let names: Vec<_> = (0..listing.len()).map(|index| Name::new(&format!("t{index}"))).collect();
    for (&name, (_, text)) in names.iter().zip(listing) {
        match parse::parse_type(text, limits) {
            Ok(ty) => declarations.extend([
                build::signature(name, ty),
                build::equation(name, Vec::new(), build::plain(build::unit())),
            ]),
            Err(error) => limit_of(&error).map_or(Ok(()), Err)?,
        }
    }
    let header = module.header.map(|header| surface::Header { exports: None, ..header });
    let (program, errors) =
        resolve::resolve(Module { header, imports: Vec::new(), declarations }, limits);
    errors.iter().find_map(limit_of).map_or(Ok(()), Err)?;
    let signature = |declaration: scoped::Decl| match declaration {
        scoped::Decl::Binding(it) => Some((it.var.name?, it.signature?.ty)),
        _ => None,
    };
    let mut types: FxHashMap<_, _> =
        program.declarations.into_iter().filter_map(signature).collect();
    Ok(names.iter().map(|name| types.remove(name)).collect())
}

/// The type with its leading inferred variables in order of first occurrence. The paper leaves their
/// order open, and no use of the binding can tell.
fn in_order(ty: &Type) -> Type {
    let (mut binders, body, order) = open_inferred(ty);
    binders.sort_by_key(|binder| order.ranks.get(binder).copied());
    close_inferred(binders, body)
}

/// GHC generalises over a variable that occurs only where a synonym ignores it, as in
/// `forall {t}. Tag t`. No use of the binding can tell. `text` is the type as GHC printed it.
fn without_phantoms(ty: &Type, text: &str) -> Type {
    let (mut binders, body, order) = open_inferred(ty);
    let words = || text.split(|it: char| !it.is_alphanumeric() && !"_'".contains(it));
    let is_mentioned = |name: Name| words().filter(|&word| word == name.as_str()).count() > 1;
    binders.retain(|it| order.ranks.contains_key(it) || !it.name.is_some_and(is_mentioned));
    close_inferred(binders, body)
}

/// The leading inferred variables, what follows them, and the order of its variables.
fn open_inferred(mut ty: &Type) -> (Vec<TyVar>, &Type, VariableOrder) {
    let mut binders = Vec::new();
    while let Type::Forall(forall) = ty
        && forall.specificity == Specificity::Inferred
    {
        binders.push(forall.binder);
        ty = &forall.body;
    }
    let mut order = VariableOrder::default();
    order.visit_type(ty);
    (binders, ty, order)
}

fn close_inferred(binders: Vec<TyVar>, body: &Type) -> Type {
    let quantify = |body, binder| Type::forall(Specificity::Inferred, binder, body);
    binders.into_iter().rfold(body.clone(), quantify)
}

#[derive(Default)]
struct VariableOrder {
    ranks: FxHashMap<TyVar, usize>,
    /// The nodes that were entered, since they may be shared.
    seen: FxHashSet<*const ()>,
}

impl Visit<'_> for VariableOrder {
    fn visit_type(&mut self, ty: &Type) {
        match ty {
            Type::Var(var) if !self.ranks.contains_key(var) => {
                self.ranks.insert(*var, self.ranks.len());
            }
            Type::Con(_, arguments) if !self.seen.insert(arguments.as_ptr().cast()) => {}
            Type::Arrow(arrow) if !self.seen.insert(std::ptr::from_ref(&**arrow).cast()) => {}
            _ => walk_type(self, ty),
        }
    }
}
