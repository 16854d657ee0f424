//! Two engines held against each other.

mod damage;
mod finding;
pub(crate) mod flavour_name;
mod limits;
mod reproducer;
mod terms;
mod typing;
mod wording;

use std::panic::{AssertUnwindSafe, catch_unwind};

use mplc_optimized::Optimized;
use mplc_reference::Reference;
use mplc_spec::engine::Typing;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::error::FrontError;
use mplc_syntax::{Limit, Limits, parse, resolve, scoped, system_f};

pub use damage::Damages;
pub use finding::{Aspect, Finding, line_diff, panic_message};
pub use reproducer::{Case, Examined, Reproducer, SOURCE_WIDTH, save_finding};
pub(crate) use typing::place;

/// The engines to compare, and how much work to allow them.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub engines: [&'a dyn Engine; 2],
    pub limits: Limits,
}

/// What the engines agree on, or why that is not known, in one flavour.
#[derive(Clone, Debug, Default)]
pub struct Agreement {
    /// `None` if a limit stopped the typing.
    pub typing: Option<Typing>,
    /// The limit that left part of the comparison undone.
    pub inconclusive: Option<Limit>,
}

impl Agreement {
    pub fn is_accepted(&self) -> bool {
        self.typing.as_ref().is_some_and(Typing::is_accepted)
    }
}

/// Why the comparison of one flavour ends early.
enum Stop {
    Limit(Limit),
    Differ(Aspect, String),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}

/// Limits for generated programs, which are small: a loop should cost a moment, and the stack of an
/// ordinary thread should do.
pub fn fuzzing_limits() -> Limits {
    let mut limits = Limits::default();
    limits.nesting = 350;
    limits.type_size = 500_000;
    limits.printed_size = 1 << 20;
    limits.steps = 20_000;
    limits
}

/// Parses and scopes a text, giving the errors of both.
pub fn read(source: &str, limits: &Limits) -> (scoped::Program, Vec<FrontError>) {
    let (module, mut errors) = parse::parse_module(source, limits);
    let (program, scope_errors) = resolve::resolve(module, limits);
    errors.extend(scope_errors);
    (program, errors)
}

impl Pair<'static> {
    /// The reference engine and the optimized one.
    pub fn standard(limits: Limits) -> Pair<'static> {
        Pair { engines: [&Reference, &Optimized], limits }
    }
}

impl Pair<'_> {
    /// Compares the engines in each flavour, in the order of [`Flavour::ALL`], up to the first
    /// difference. The source is the program's text, and seeds the random choices.
    fn compare(
        &self,
        program: &scoped::Program,
        source: &str,
        damages: Damages,
    ) -> Result<[Agreement; 4], Finding> {
        let mut agreements: [Agreement; 4] = Default::default();
        let mut seen = Vec::new();
        for (flavour, agreement) in Flavour::ALL.into_iter().zip(&mut agreements) {
            let compare =
                || self.compare_in(flavour, program, source, damages, agreement, &mut seen);
            match catch_unwind(AssertUnwindSafe(compare)) {
                Ok(Ok(())) => {}
                Ok(Err(Stop::Limit(limit))) => agreement.inconclusive = Some(limit),
                Ok(Err(Stop::Differ(aspect, evidence))) => {
                    return Err(Finding { flavour, aspect, evidence });
                }
                Err(payload) => return Err(Finding::of_panic(flavour, &*payload)),
            }
        }
        Ok(agreements)
    }

    fn compare_in(
        &self,
        flavour: Flavour,
        program: &scoped::Program,
        source: &str,
        damages: Damages,
        agreement: &mut Agreement,
        seen: &mut Vec<(system_f::Program, Option<Limit>)>,
    ) -> Result<(), Stop> {
        let [left, right] = self.engines;
        let expected = left.elaborate(program, flavour, &self.limits)?;
        let gave_up = |limit: Limit| {
            self.second_gave_up(limit, |small| left.elaborate(program, flavour, small).is_ok())
        };
        let found = right.elaborate(program, flavour, &self.limits).map_err(gave_up)?;
        self.compare_typings(&expected.typing, &found.typing, source)?;
        // An engine may take another path when it builds no terms.
        self.compare_typings(
            &expected.typing,
            &right.check(program, flavour, &self.limits).map_err(gave_up)?,
            source,
        )?;
        let typing = agreement.typing.insert(expected.typing);
        let Some(core) = self.compare_terms(typing, [expected.core, found.core])? else {
            return Ok(());
        };

        // Flavours often give the same term, which need not be checked and run again.
        for (earlier, limit) in seen.iter() {
            if system_f::same_program(earlier, &core[0], &self.limits)? {
                return limit.map_or(Ok(()), |limit| Err(limit.into()));
            }
        }
        let result =
            self.check_terms(&core).and_then(|()| self.compare_outcomes(&core)).and_then(|()| {
                damages
                    .seeds(source, flavour)
                    .try_for_each(|seed| self.compare_damaged(&core[0], seed))
            });
        let [core, _] = core;
        seen.push((core, if let Err(Stop::Limit(limit)) = result { Some(limit) } else { None }));
        result
    }

    fn differ(&self, aspect: Aspect, outputs: [String; 2]) -> Stop {
        Stop::Differ(aspect, line_diff(self.engines.map(Engine::name), [&outputs[0], &outputs[1]]))
    }
}
