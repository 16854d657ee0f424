//! The judgements of System F typing as a derivation records them.

use mplc_spec::derivation::{Context, Judgement, Patterns};
use mplc_syntax::Type;
use mplc_syntax::system_f::{Descriptor, Pattern, Term};

use crate::log::Goal;

pub(super) fn term(gamma: &Context, t: &Term) -> impl Goal<'static, Type> {
    move |output| {
        Some(Judgement::Core { context: gamma.clone(), term: t.clone(), ty: output?.clone() })
    }
}

pub(super) fn patterns(
    gamma: &Context,
    patterns: &[Pattern],
    descriptors: &[Descriptor],
) -> impl Goal<'static, Context> {
    move |output| {
        let patterns = Patterns {
            bound: output?.beyond(gamma).into_iter().cloned().collect(),
            patterns: patterns.to_vec(),
            descriptors: descriptors.to_vec(),
        };
        Some(Judgement::CorePatterns { context: gamma.clone(), patterns })
    }
}
