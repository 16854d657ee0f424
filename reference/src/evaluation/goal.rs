//! The judgements of evaluation as a derivation records them.

use mplc_spec::derivation::Judgement;
use mplc_syntax::system_f::{Pattern, Term};

use super::matching::{Matched, Pair};
use crate::log::Goal;

pub(super) fn step(t: &Term) -> impl Goal<'static, Term> {
    move |output: Option<&Term>| Some(Judgement::Step { term: t.clone(), result: output?.clone() })
}

pub(super) fn big_step(t: &Term, v: &Term) -> Option<Judgement<'static>> {
    Some(Judgement::BigStep { term: t.clone(), value: v.clone() })
}

pub(super) fn matching(pairs: &[Pair<'_>]) -> impl Goal<'static, Matched> {
    move |output: Option<&Matched>| {
        let bound = output?.clone().map(Vec::from);
        let patterns: Vec<Pattern> = pairs.iter().map(|&(pattern, _)| pattern.clone()).collect();
        let arguments: Vec<Term> =
            pairs.iter().map(|(_, argument)| argument.term.clone()).collect();
        Some(Judgement::Match { patterns, arguments, bound })
    }
}
