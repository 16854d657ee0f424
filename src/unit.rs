//! One file on its way through the pipeline. All of it runs inside [`Limits::with_stack`].

use std::sync::Arc;

use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::{Flavour, Settings};
use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::value::{Cause, Failure};
use mplc_syntax::{
    Limit, Limits, Matching, Name, Spanned, Type, Var, parse, resolve, scoped, system_f,
};

use crate::engine::Engine;
use crate::source::Source;

/// A source file, read as far as it could be.
pub struct Unit {
    pub source: Arc<Source>,
    pub program: scoped::Program,
    /// The errors found before typing, in source order.
    pub errors: Vec<FrontError>,
    pub matching: Matching,
    pub limits: Limits,
}

/// A well-typed System F program, and the file that it came from.
pub struct Core {
    pub source: Arc<Source>,
    pub program: system_f::Program,
    pub limits: Limits,
}

/// What running a program gives. It prints as `mplc run` does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The value, fully forced, as Haskell's `show` would give it.
    Value(String),
    /// Evaluation reached `undefined` or `error`.
    Diverges,
    /// No equation fitted an argument.
    MatchFailure,
}

impl Outcome {
    pub(crate) fn of_failure(failure: &Failure) -> Outcome {
        if failure.cause == Cause::NoMatch { Outcome::MatchFailure } else { Outcome::Diverges }
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Outcome::Value(text) => text,
            Outcome::Diverges => "diverges",
            Outcome::MatchFailure => "match failure",
        })
    }
}

pub fn decode(
    name: String,
    bytes: Vec<u8>,
    limits: &Limits,
) -> Result<(Source, Vec<FrontError>), Limit> {
    // Places are 32-bit offsets, and decoding may triple a text.
    if bytes.len() > limits.file_size.min(u32::MAX as usize / 3) {
        return Err(Limit::FileSize);
    }
    let (text, errors) = parse::decode(bytes);
    Ok((Source::new(name, text), errors))
}

pub fn first_limit(errors: &[FrontError]) -> Result<(), Limit> {
    errors.iter().try_for_each(|error| match error.kind {
        FrontErrorKind::Limit(limit) => Err(limit),
        _ => Ok(()),
    })
}

impl Unit {
    pub fn read(name: String, bytes: Vec<u8>, limits: &Limits) -> Result<Unit, Limit> {
        let (source, mut errors) = decode(name, bytes, limits)?;
        let (module, syntax_errors) = parse::parse_module(&source.text, limits);
        first_limit(&syntax_errors)?;
        let (program, scope_errors) = resolve::resolve(module, limits);
        first_limit(&scope_errors)?;
        errors.extend(syntax_errors.into_iter().chain(scope_errors));
        // Bytes that did not decode also fail to lex; the first error at a place names the cause.
        errors.sort_by_key(|error| error.span.start);
        errors.dedup_by_key(|error| error.span.start);
        let matching = Matching::recorded_in(&source.text).unwrap_or_default();
        Ok(Unit { source: Arc::new(source), program, errors, matching, limits: *limits })
    }

    /// Overrides what the file asks for.
    pub fn apply(&mut self, settings: Settings) {
        self.matching = settings.matching.unwrap_or(self.matching);
    }

    pub fn check(&self, engine: Engine, flavour: Flavour) -> Result<Typing, Limit> {
        engine.implementation().check(&self.program, flavour, &self.limits)
    }

    pub fn is_accepted(&self, typing: &Typing) -> bool {
        self.errors.is_empty() && typing.is_accepted()
    }

    /// The bindings that the user wrote, in source order.
    pub fn bindings<'a>(
        &'a self,
        typing: &'a Typing,
    ) -> impl Iterator<Item = (Spanned<Name>, &'a Verdict)> {
        // The ids of a file's top level are consecutive, so a table of them is small.
        let ids = || typing.verdicts.iter().map(|(var, _)| var.id as usize);
        let first = ids().min().unwrap_or(0);
        let mut by_id = vec![None; ids().max().unwrap_or(0) - first + 1];
        for (var, verdict) in &typing.verdicts {
            by_id[var.id as usize - first] = Some(verdict);
        }
        self.program.top_level.iter().filter_map(move |&Spanned { span, node: var }| {
            let verdict = (*by_id.get((var.id as usize).checked_sub(first)?)?)?;
            Some((Spanned::new(span, var.name?), verdict))
        })
    }

    /// Those of them that have a type.
    pub fn types<'a>(&'a self, typing: &'a Typing) -> impl Iterator<Item = (Name, &'a Type)> {
        self.bindings(typing).filter_map(|(name, verdict)| match verdict {
            Verdict::Accepted(ty) => Some((name.node, ty)),
            Verdict::Rejected(_) | Verdict::Blocked => None,
        })
    }

    pub fn top_level(&self, name: &str) -> Option<Var> {
        let name = Name::new(name);
        self.program.top_level.iter().map(|binder| binder.node).find(|var| var.name == Some(name))
    }
}

impl Core {
    /// Overrides what the file asks for.
    pub fn apply(&mut self, settings: Settings) {
        self.program.matching = settings.matching.unwrap_or(self.program.matching);
    }
}

/// A variable as it stands before `::`: an operator takes parentheses.
pub fn prefix_form(name: Name) -> std::borrow::Cow<'static, str> {
    let spelling = name.as_str();
    if spelling.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        spelling.into()
    } else {
        format!("({spelling})").into()
    }
}
