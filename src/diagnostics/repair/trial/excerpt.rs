//! Some items of an edited file as a program of their own. What they use is there in outline: types
//! and fixities as they are written, and variables as signatures without definitions.

use mplc_spec::Flavour;
use mplc_syntax::surface::{Decl, DeclKind, Fixity, Header, Ident, Import, Module};
use mplc_syntax::{Limits, Name, Spanned, resolve, scoped};
use rustc_hash::FxHashSet;

use super::graph::{Graph, Variables, variables};
use super::patch::{Patch, is_broken};
use super::written::{forget_made_up_names, written};
use crate::diagnostics::type_errors;
use crate::engine::Engine;
use crate::unit::{Unit, first_limit};

pub struct Excerpt {
    module: Module,
    /// The variables that have only a signature.
    assumed: FxHashSet<Name>,
    body_start: u32,
    errors_before: usize,
}

/// How the items of an excerpt fare.
pub struct Outcome {
    pub variables: Variables,
    pub has_fewer_errors: bool,
}

impl Excerpt {
    /// Adds to `items` those that they use whose types are too large to write down.
    pub fn new(items: &mut FxHashSet<u32>, patch: &Patch, graph: &Graph, unit: &Unit) -> Excerpt {
        let mut pending: Vec<u32> = items.iter().copied().collect();
        let follow = |decl: &Decl, pending: &mut Vec<u32>| {
            decl.for_each_mention(|name| pending.extend(graph.item_named(name)));
        };
        patch.declarations.iter().for_each(|decl| follow(decl, &mut pending));
        let (mut seen, mut positions) = (FxHashSet::default(), Vec::new());
        let (mut assumed, mut signatures) = (Vec::new(), Vec::new());
        while let Some(next) = pending.pop() {
            if !seen.insert(next) {
                continue;
            }
            let item = graph.item(next);
            if !items.contains(&next)
                && let Some(known) = signatures_of(next, graph, unit)
            {
                known.iter().for_each(|signature| follow(signature, &mut pending));
                signatures.extend(known);
                assumed.extend(graph.variables_of(next).map(|(name, _)| Ident::nowhere(name)));
                for &at in item.declarations.iter().filter(|&&at| !is_value(graph.file.get(at))) {
                    follow(graph.file.get(at), &mut pending);
                    positions.push(at);
                }
            } else {
                items.insert(next);
                pending.extend(&item.uses);
                positions.extend(&item.declarations);
            }
        }
        positions.sort_unstable();

        let mut declarations = copy(&positions, patch, graph);
        declarations.append(&mut signatures);
        let names = assumed.iter().map(|name| name.node).collect();
        declarations.push(Spanned::nowhere(DeclKind::Broken(assumed)));
        Excerpt {
            module: in_module(declarations, &graph.file.module),
            assumed: names,
            body_start: patch.body_start,
            errors_before: graph.errors_in(&positions),
        }
    }

    /// `None` if it reaches a limit.
    pub fn check(self, flavour: Flavour, limits: &Limits) -> Option<Outcome> {
        let (mut program, mut errors) = resolve::resolve(self.module, limits);
        first_limit(&errors).ok()?;
        errors.retain(|error| error.span.start >= self.body_start);
        errors.dedup_by_key(|error| error.span.start);
        for declaration in &mut program.declarations {
            if let scoped::Decl::Broken(var, Some(ty)) = declaration
                && var.name.is_some_and(|name| self.assumed.contains(&name))
            {
                forget_made_up_names(ty);
            }
        }
        let typing = Engine::Optimized.implementation().check(&program, flavour, limits).ok()?;
        let mut variables = variables(&program, &typing);
        variables.retain(|name, _| !self.assumed.contains(name));
        let has_fewer_errors = errors.len() + type_errors(&typing).len() < self.errors_before;
        Some(Outcome { variables, has_fewer_errors })
    }
}

fn is_value(decl: &Decl) -> bool {
    use DeclKind::{Equation, PatternBinding, Signature};
    matches!(decl.node, Signature(..) | Equation { .. } | PatternBinding(..))
}

/// One for each variable of the item that has a type, unless one is too large.
fn signatures_of(item: u32, graph: &Graph, unit: &Unit) -> Option<Vec<Decl>> {
    let typed = graph.variables_of(item).filter_map(|(name, it)| Some((name, it.ty.as_ref()?)));
    let signature = |(name, ty)| {
        let ty = written(ty, &unit.program.data)?;
        Some(Spanned::nowhere(DeclKind::Signature(vec![Ident::nowhere(name)], ty)))
    };
    typed.map(signature).collect()
}

/// The declarations at these positions, with the patch made.
fn copy(positions: &[u32], patch: &Patch, graph: &Graph) -> Vec<Decl> {
    let mut declarations = Vec::with_capacity(positions.len());
    let mut next = 0;
    for &at in positions {
        // Equations that something parts must not become one function.
        if (next..at).any(|skipped| !is_broken(graph.file.get(skipped))) {
            declarations.push(Spanned::nowhere(DeclKind::Fixity(Fixity::DEFAULT, Vec::new())));
        }
        next = at + 1;
        if !patch.replaced.contains(&at) {
            declarations.push(graph.file.get(at).clone());
        } else if at == *patch.replaced.start() {
            declarations.extend_from_slice(&patch.declarations);
        }
    }
    declarations
}

/// With the file's name and imports, and the qualified prelude that the signatures need.
fn in_module(declarations: Vec<Decl>, file: &Module) -> Module {
    let mut imports = file.imports.clone();
    if imports.iter().any(|import| *import != Import::Unknown) {
        imports.push(Import::Qualified);
    }
    let header = file.header.as_ref().map(|header| Header { name: header.name, exports: None });
    Module { header, imports, declarations }
}
