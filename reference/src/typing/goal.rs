//! The judgements of typing as a derivation records them.

use mplc_spec::derivation::{self, Arguments, Declaration, Judgement, Skolemised, Typed, Wrapper};
use mplc_spec::flavour::Depth;
use mplc_syntax::Type;
use mplc_syntax::scoped::{Binding, Expr, Head, Pattern};
use mplc_syntax::system_f::{self, Term};

use super::context::Context;
use super::elaborate::CoreArgs;
use super::rows::Row;
use crate::log::Goal;

pub(super) fn head<'p>(gamma: &Context, head: &'p Head) -> impl Goal<'p, (Type, Term)> {
    move |output| {
        Some(Judgement::Head { context: gamma.entries.clone(), head, output: output.map(typed) })
    }
}

pub(super) fn infer<'p>(gamma: &Context, expr: &'p Expr) -> impl Goal<'p, (Type, Term)> {
    move |output| {
        Some(Judgement::Infer { context: gamma.entries.clone(), expr, output: output.map(typed) })
    }
}

pub(super) fn check<'p>(gamma: &Context, expr: &'p Expr, sigma: &Type) -> impl Goal<'p, Term> {
    move |output| {
        Some(Judgement::Check {
            context: gamma.entries.clone(),
            expr,
            expected: sigma.clone(),
            output: output.cloned(),
        })
    }
}

pub(super) fn arguments<'p>(
    gamma: &Context,
    arguments: Arguments<'p>,
    sigma: &Type,
) -> impl Goal<'p, (Type, CoreArgs)> {
    move |output| {
        Some(Judgement::Arguments {
            context: gamma.entries.clone(),
            arguments,
            function: sigma.clone(),
            output: output.map(|(result, core)| (result.clone(), core.clone().into())),
        })
    }
}

/// For a declaration of one variable.
pub(super) fn declare<'p>(
    gamma: &Context,
    declaration: Declaration<'p>,
) -> impl Goal<'p, (Context, system_f::Binding)> {
    move |output| {
        let output = output.map(|(after, binding)| declared(after, std::slice::from_ref(binding)));
        Some(Judgement::Declare { context: gamma.entries.clone(), declaration, output })
    }
}

pub(super) fn declare_several<'p>(
    gamma: &Context,
    declaration: Declaration<'p>,
) -> impl Goal<'p, (Context, Vec<system_f::Binding>)> {
    move |output| {
        let output = output.map(|(after, bindings)| declared(after, bindings));
        Some(Judgement::Declare { context: gamma.entries.clone(), declaration, output })
    }
}

pub(super) fn member<'p>(gamma: &Context, binding: &'p Binding) -> impl Goal<'p, (Type, Term)> {
    move |output| {
        Some(Judgement::Member {
            context: gamma.entries.clone(),
            binding,
            output: output.map(typed),
        })
    }
}

pub(super) fn infer_patterns<'p>(gamma: &Context, patterns: &'p [Pattern]) -> impl Goal<'p, Row> {
    move |output| {
        Some(Judgement::InferPatterns {
            context: gamma.entries.clone(),
            patterns,
            output: output.map(|output| typed_patterns(gamma, output)),
        })
    }
}

pub(super) fn check_patterns<'p>(
    gamma: &Context,
    patterns: &'p [Pattern],
    sigma: &Type,
) -> impl Goal<'p, (Type, Row)> {
    move |output| {
        Some(Judgement::CheckPatterns {
            context: gamma.entries.clone(),
            patterns,
            expected: sigma.clone(),
            output: output.map(|(rest, output)| (rest.clone(), typed_patterns(gamma, output))),
        })
    }
}

pub(super) fn instantiate<'p>(
    gamma: &Context,
    depth: Depth,
    sigma: &Type,
) -> impl Goal<'p, (Type, Wrapper)> {
    move |output| {
        Some(Judgement::Instantiate {
            context: gamma.entries.clone(),
            depth,
            ty: sigma.clone(),
            output: output.cloned(),
        })
    }
}

pub(super) fn skolemise<'p>(
    gamma: &Context,
    depth: Depth,
    sigma: &Type,
) -> impl Goal<'p, (Type, Context, Wrapper)> {
    move |output| {
        Some(Judgement::Skolemise {
            context: gamma.entries.clone(),
            depth,
            ty: sigma.clone(),
            output: output.map(|(rho, after, wrapper)| Skolemised {
                ty: rho.clone(),
                context: after.entries.clone(),
                wrapper: wrapper.clone(),
            }),
        })
    }
}

fn typed((ty, term): &(Type, Term)) -> Typed {
    Typed { ty: ty.clone(), term: term.clone() }
}

fn declared(after: &Context, bindings: &[system_f::Binding]) -> derivation::Declared {
    derivation::Declared { context: after.entries.clone(), bindings: bindings.to_vec() }
}

fn typed_patterns(gamma: &Context, output: &Row) -> derivation::Patterns {
    derivation::Patterns {
        bound: output.gamma.entries.beyond(&gamma.entries).into_iter().cloned().collect(),
        patterns: output.patterns.clone().into(),
        descriptors: output.descriptors.clone().into(),
    }
}
