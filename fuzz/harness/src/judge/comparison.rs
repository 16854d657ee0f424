//! An engine against a judge on one program: acceptance, and then the type of each binding.

use mplc_spec::Engine;
use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::error::TypeError;
use mplc_syntax::error::FrontError;
use mplc_syntax::scoped::Program;
use mplc_syntax::{Limit, Limits, Name, Type, Var, parse};
use rustc_hash::FxHashMap;

use super::causes::Dispute;
use super::differences::Difference;
use super::ghc::Relaxations;
use super::listing::{compare_types, limit_of};
use super::{Answer, Judge, JudgeError, Session, quoted};
use crate::differential::{place, read};

/// An engine and a running judge.
pub struct Comparison<'a> {
    judge: &'a Judge,
    session: Box<dyn Session>,
    engine: &'a dyn Engine,
    limits: Limits,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Agree { accepted: bool },
    Differ(Disagreement),
    Inconclusive(Limit),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disagreement {
    pub engine_accepts: bool,
    pub judge_accepts: bool,
    /// The reasons of the side that rejects, or a diff of the types.
    pub evidence: String,
    /// The known differences from GHC that are confirmed to cause it.
    pub causes: Vec<Difference>,
}

impl Disagreement {
    pub fn heading(&self, judge: &Judge) -> String {
        match (self.engine_accepts, self.judge_accepts) {
            (true, true) => format!("mplc and {} give different types", judge.name()),
            (true, false) => format!("mplc accepts and {} rejects", judge.name()),
            (false, _) => format!("mplc rejects and {} accepts", judge.name()),
        }
    }
}

impl<'a> Comparison<'a> {
    pub fn start(
        judge: &'a Judge,
        engine: &'a dyn Engine,
        limits: Limits,
    ) -> Result<Self, JudgeError> {
        Ok(Comparison { judge, session: judge.start(limits)?, engine, limits })
    }

    /// Runs inside [`Limits::with_stack`].
    pub fn compare(&mut self, source: &str) -> Result<Outcome, JudgeError> {
        let ours = match self.check(source) {
            Ok(ours) => ours,
            Err(limit) => return Ok(Outcome::Inconclusive(limit)),
        };
        let answer = self.session.check(source)?;
        let evidence = match self.evidence(source, &ours, &answer) {
            Ok(Some(evidence)) => evidence.trim_start_matches('\n').to_owned(),
            Ok(None) => return Ok(Outcome::Agree { accepted: ours.is_accepted() }),
            Err(limit) => return Ok(Outcome::Inconclusive(limit)),
        };
        Ok(Outcome::Differ(Disagreement {
            engine_accepts: ours.is_accepted(),
            judge_accepts: matches!(answer, Answer::Accepted(_)),
            evidence,
            causes: self.causes(source, &ours, &answer)?,
        }))
    }

    fn check(&self, source: &str) -> Result<Checked, Limit> {
        let (program, errors) = read(source, &self.limits);
        errors.iter().find_map(limit_of).map_or(Ok(()), Err)?;
        let typing = self.engine.check(&program, self.judge.flavour(), &self.limits)?;
        Ok(Checked { program, errors, typing })
    }

    /// `None` if the two agree.
    fn evidence(
        &self,
        source: &str,
        ours: &Checked,
        answer: &Answer,
    ) -> Result<Option<String>, Limit> {
        Ok(match (answer, ours.is_accepted()) {
            (Answer::Rejected(_), false) => None,
            (Answer::Rejected(reasons), true) => Some(quoted(reasons)),
            (Answer::Accepted(_), false) => {
                Some(quoted(&reasons(&ours.errors, &ours.typing, source)))
            }
            (Answer::Accepted(listing), true) => {
                let module = parse::parse_module(source, &self.limits).0;
                let types = named_types(&ours.program, &ours.typing);
                compare_types(self.judge, module, &types, listing, &self.limits)?
            }
        })
    }

    fn causes(
        &mut self,
        source: &str,
        ours: &Checked,
        answer: &Answer,
    ) -> Result<Vec<Difference>, JudgeError> {
        let Some(ghc) = self.session.as_ghc() else { return Ok(Vec::new()) };
        let dispute = Dispute {
            source,
            module: parse::parse_module(source, &self.limits).0,
            program: &ours.program,
            errors: &ours.errors,
            type_errors: type_errors(&ours.typing).collect(),
            answer,
            version: ghc.version,
        };
        dispute.causes(|source, relaxations| self.agreement(source, relaxations))
    }

    /// Whether we and GHC accept the text, if we agree on it.
    fn agreement(
        &mut self,
        source: &str,
        relaxations: Relaxations,
    ) -> Result<Option<bool>, JudgeError> {
        let (Ok(ours), Some(ghc)) = (self.check(source), self.session.as_ghc()) else {
            return Ok(None);
        };
        let agree = match ghc.load(source, relaxations) {
            Ok(answer) => self.evidence(source, &ours, &answer) == Ok(None),
            Err(JudgeError::Crash(_) | JudgeError::Refusal(_)) => false,
            Err(error) => return Err(error),
        };
        Ok(agree.then_some(ours.is_accepted()))
    }
}

/// What the engine makes of a text.
struct Checked {
    program: Program,
    errors: Vec<FrontError>,
    typing: Typing,
}

impl Checked {
    fn is_accepted(&self) -> bool {
        self.errors.is_empty() && self.typing.is_accepted()
    }
}

fn type_errors(typing: &Typing) -> impl Iterator<Item = &TypeError> {
    typing.verdicts.iter().filter_map(|(_, verdict)| match verdict {
        Verdict::Rejected(error) => Some(&**error),
        Verdict::Accepted(_) | Verdict::Blocked => None,
    })
}

/// Enough of our errors to fill a report.
fn reasons(errors: &[FrontError], typing: &Typing, source: &str) -> String {
    let before_typing = errors.iter().map(|it| format!("{}: {it}\n", place(it.span, source)));
    let in_typing = type_errors(typing)
        .map(|it| format!("{}: {:?} in {}\n", place(it.span, source), it.kind, it.rule));
    before_typing.chain(in_typing).take(20).collect()
}

/// The accepted bindings that the user wrote, in source order.
fn named_types<'a>(program: &Program, typing: &'a Typing) -> Vec<(Name, &'a Type)> {
    let verdicts: FxHashMap<_, _> = typing.verdicts.iter().map(|(var, it)| (*var, it)).collect();
    let typed = |var: Var| match verdicts.get(&var)? {
        Verdict::Accepted(ty) => Some((var.name?, ty)),
        Verdict::Rejected(_) | Verdict::Blocked => None,
    };
    program.top_level.iter().filter_map(|binder| typed(binder.node)).collect()
}
