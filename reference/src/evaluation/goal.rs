//! The judgements of evaluation as a derivation records them.

use mplc_spec::derivation::Judgement;
use mplc_syntax::system_f::Term;

use super::argument::{Matched, Pair};
use crate::log::Goal;

pub(super) fn step(t: &Term) -> impl Goal<'static, Term> {
    move |output| Some(Judgement::Step { term: t.clone(), result: output?.clone() })
}

pub(super) fn big_step(t: &Term, v: &Term) -> Option<Judgement<'static>> {
    Some(Judgement::BigStep { term: t.clone(), value: v.clone() })
}

pub(super) fn matching(pairs: &[Pair<'_>]) -> impl Goal<'static, Matched> {
    move |output| {
        let bound = output?.clone().map(Vec::from);
        let patterns = pairs.iter().map(|&(pattern, _)| pattern.clone()).collect();
        let arguments = pairs.iter().map(|(_, argument)| argument.term.clone()).collect();
        Some(Judgement::Match { patterns, arguments, bound })
    }
}
