//! The six similarities of the paper's section 3, as edits of syntax.
//!
//! An edit of a binding takes the declarations around it and its name. Each edit gives `None` where
//! it does not fit, and none captures a variable.

use std::slice;

use mplc_harness::build;
use mplc_syntax::surface::{
    Argument, Body, Decl, DeclKind, Expr, ExprKind, Pattern, PatternKind, Rhs,
};
use mplc_syntax::{Name, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scope::{Space, Supply, Tree, defined};
use crate::substitute::Substitution;
use crate::written::TypeWriter;

// Similarity 1: let x = e1 in e2  ⟺  [e1/x] e2

/// Inlines one binding of a `let` or `where` that uses it.
pub fn inline_binding(block: &Rhs, x: Name, reading: Substitution) -> Option<Rhs> {
    let e1 = definition(&block.wheres, x)?;
    let (mut scope, mut others) = split_block(block);
    others.retain(|decl| !defines(decl, x));
    if !scope.mentions(x) && !others.mentions(x) {
        return None;
    }
    reading.apply(&e1, x, &mut scope)?;
    reading.apply(&e1, x, &mut others[..])?;
    Some(Rhs { wheres: others, ..scope })
}

/// `let x = h a in x b` for `h a b`, taking this many of the arguments. Inlining undoes it.
pub fn extract_let(expr: &Expr, arguments: usize, x: Name, reading: Substitution) -> Option<Expr> {
    let (head, spine) = match &expr.node {
        ExprKind::App(head, spine) => (&**head, &spine[..]),
        _ => (expr, &[][..]),
    };
    let (taken, left) = spine.split_at_checked(arguments)?;
    let e1 = build::apply(head.clone(), taken.iter().cloned());
    if left.is_empty() && !reading.leaves_bare(&e1) {
        return None;
    }
    let e2 = build::apply(build::var(x), left.iter().cloned());
    Some(build::let_in(vec![equation(x, Vec::new(), e1)], e2))
}

/// The `e1` of `x = e1`, if `x` has no signature, pattern or guard and is not recursive.
pub fn definition(decls: &[Decl], x: Name) -> Option<Expr> {
    let (_, patterns, rhs) = only_equation(decls, x)?;
    let e1 = as_expr(rhs)?;
    (patterns.is_empty() && !has_signature(decls, x) && !is_recursive(decls, x)).then_some(e1)
}

// Similarities 2 and 3: f π = e  ⟹  f :: σ; f π = e

/// Adds a signature, or replaces the one there is.
pub fn sign(decls: &[Decl], f: Name, ty: &Type, writer: &TypeWriter) -> Option<Vec<Decl>> {
    let DeclKind::Equation { .. } = decls.iter().find(|it| defines(it, f))?.node else {
        return None;
    };
    // What the equations mention of an old signature's `forall` must stay bound by the new one.
    let own: Vec<_> =
        decls.iter().filter(|d| defines(d, f) || is_signature_of(d, f)).cloned().collect();
    let taken: Vec<_> = own.free_names(Space::Type).collect();
    let written = writer.write(ty, &taken);

    let mut signed = decls.to_vec();
    signed.retain_mut(|decl| match &mut decl.node {
        DeclKind::Signature(names, _) => {
            names.retain(|name| name.node != f);
            !names.is_empty()
        }
        _ => true,
    });
    let first = signed.iter().position(|decl| defines(decl, f))?;
    signed.insert(first, build::signature(f, written));
    Some(signed)
}

// Similarity 4: f π = e  ⟺  f = \π -> e, where π are variables

pub fn inline_patterns(decls: &[Decl], f: Name) -> Option<Vec<Decl>> {
    let (index, patterns, rhs) = only_equation(decls, f)?;
    if patterns.is_empty() || !patterns.iter().all(is_variable) {
        return None;
    }
    let wrapped = wrap(patterns.to_vec(), as_expr(rhs)?);
    Some(spliced(decls, index, [equation(f, Vec::new(), wrapped)]))
}

/// Moves the variables that start the body's λ to the left of the equals sign.
pub fn extract_patterns(decls: &[Decl], f: Name) -> Option<Vec<Decl>> {
    let (index, patterns, rhs) = only_equation(decls, f)?;
    let ExprKind::Lambda(binders, body) = as_expr(rhs)?.node else { return None };
    // One equation cannot bind a name twice, as a λ under it can.
    let mut bound: FxHashSet<_> = patterns.iter().flat_map(binders_of).collect();
    let moved = (binders.iter())
        .take_while(|each| is_variable(each) && binders_of(each).all(|name| bound.insert(name)))
        .count();
    let extended = [patterns, &binders[..moved]].concat();
    let rest = wrap(binders[moved..].to_vec(), *body);
    (moved > 0).then(|| spliced(decls, index, [equation(f, extended, rest)]))
}

// Similarity 5: f π = e  ⟺  f π = e; f π = e

pub fn duplicate_equation(decls: &[Decl], f: Name) -> Option<Vec<Decl>> {
    let (index, ..) = only_equation(decls, f)?;
    Some(spliced(decls, index, [decls[index].clone(), decls[index].clone()]))
}

pub fn merge_equations(decls: &[Decl], f: Name) -> Option<Vec<Decl>> {
    match equations(decls, f)[..] {
        [first, second] if decls[first] == decls[second] => Some(spliced(decls, second, [])),
        _ => None,
    }
}

// Similarity 6: e  ⟺  \x -> e x

pub fn eta_expand(expr: &Expr, arguments: usize) -> Expr {
    let mut supply = Supply::avoiding(&expr.occurrences());
    let names: Vec<_> = (0..arguments).map(|_| supply.fresh(Space::Term)).collect();
    let applied = build::call(expr.clone(), names.iter().copied().map(build::var));
    wrap(names.into_iter().map(build::var_pattern).collect(), applied)
}

pub fn eta_reduce(expr: &Expr) -> Option<Expr> {
    let ExprKind::Lambda(patterns, body) = &expr.node else { return None };
    let ExprKind::App(head, arguments) = &body.node else { return None };
    let ((last_pattern, patterns), (last_argument, arguments)) =
        (patterns.split_last()?, arguments.split_last()?);
    let PatternKind::Var(x) = last_pattern.node else { return None };
    let function = build::apply((**head).clone(), arguments.iter().cloned());
    (*last_argument == Argument::Term(build::var(x)) && !function.mentions(x))
        .then(|| wrap(patterns.to_vec(), function))
}

// Building and finding the parts of a binding

/// Appendix C: the body under a λ of the patterns, if there are any.
pub fn wrap(patterns: Vec<Pattern>, body: Expr) -> Expr {
    if patterns.is_empty() {
        body
    } else {
        build::node(ExprKind::Lambda(patterns.into(), Box::new(body)))
    }
}

pub fn equation(f: Name, patterns: Vec<Pattern>, body: Expr) -> Decl {
    build::equation(f, patterns, build::plain(body))
}

pub fn defines(decl: &Decl, f: Name) -> bool {
    defined(decl).contains(&f)
}

pub fn is_signature_of(decl: &Decl, f: Name) -> bool {
    matches!(&decl.node, DeclKind::Signature(names, _) if names.iter().any(|name| name.node == f))
}

pub fn has_signature(decls: &[Decl], f: Name) -> bool {
    decls.iter().any(|decl| is_signature_of(decl, f))
}

/// Its index, its patterns and its right-hand side.
pub fn only_equation(decls: &[Decl], f: Name) -> Option<(usize, &[Pattern], &Rhs)> {
    let [index] = equations(decls, f)[..] else { return None };
    let DeclKind::Equation { patterns, rhs, .. } = &decls[index].node else { return None };
    Some((index, patterns, rhs))
}

/// Changes the body of a binding that has one equation, without guards.
pub fn edit_body(
    decls: &[Decl],
    f: Name,
    edit: impl FnOnce(&Expr) -> Option<Expr>,
) -> Option<Vec<Decl>> {
    let (index, patterns, rhs) = only_equation(decls, f)?;
    Some(spliced(decls, index, [equation(f, patterns.to_vec(), edit(&as_expr(rhs)?)?)]))
}

/// A right-hand side without guards, with its `where` as a `let`.
pub fn as_expr(rhs: &Rhs) -> Option<Expr> {
    let Body::Plain(body) = &rhs.body else { return None };
    let (decls, body) = (rhs.wheres.clone(), body.clone());
    Some(if decls.is_empty() { body } else { build::let_in(decls, body) })
}

/// A `let` as a right-hand side with a `where`.
pub fn as_block(expr: &Expr) -> Option<Rhs> {
    let ExprKind::Let(decls, body) = &expr.node else { return None };
    Some(Rhs { body: Body::Plain((**body).clone()), wheres: decls.to_vec() })
}

/// The body and the declarations of a block, in both of which what it declares is free.
pub fn split_block(block: &Rhs) -> (Rhs, Vec<Decl>) {
    (Rhs { body: block.body.clone(), wheres: Vec::new() }, block.wheres.clone())
}

pub fn is_recursive(decls: &[Decl], x: Name) -> bool {
    let mut unvisited: FxHashMap<Name, Vec<&Decl>> = FxHashMap::default();
    for decl in decls {
        defined(decl).into_iter().for_each(|name| unvisited.entry(name).or_default().push(decl));
    }
    let mut pending = unvisited.remove(&x).unwrap_or_default();
    while let Some(decl) = pending.pop() {
        for name in slice::from_ref(decl).free_names(Space::Term) {
            if name == x {
                return true;
            }
            pending.extend(unvisited.remove(&name).unwrap_or_default());
        }
    }
    false
}

fn equations(decls: &[Decl], f: Name) -> Vec<usize> {
    (0..decls.len()).filter(|index| defines(&decls[*index], f)).collect()
}

fn spliced<const N: usize>(decls: &[Decl], index: usize, replacement: [Decl; N]) -> Vec<Decl> {
    [&decls[..index], &replacement, &decls[index + 1..]].concat()
}

fn is_variable(pattern: &Pattern) -> bool {
    match &pattern.node {
        PatternKind::Var(_) | PatternKind::Wildcard | PatternKind::TypeBinder(_) => true,
        PatternKind::Annotated(inner, _) => is_variable(inner),
        _ => false,
    }
}

fn binders_of(pattern: &Pattern) -> impl Iterator<Item = (Space, Name)> {
    let type_binder = match pattern.node {
        PatternKind::TypeBinder(name) => name.map(|name| (Space::Type, name)),
        _ => None,
    };
    pattern.variables().map(|name| (Space::Term, name)).chain(type_binder)
}
