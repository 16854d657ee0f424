//! Two engines held against each other.

mod agreement;
pub(crate) mod by_name;
mod comparison;
mod damage;
mod finding;
mod forced;
mod limits;
mod outcomes;
mod plan;
mod reproducer;
mod terms;
mod typing;
mod wording;

use mplc_optimized::Optimized;
use mplc_reference::Reference;
use mplc_spec::Engine;
use mplc_syntax::error::FrontError;
use mplc_syntax::{Limit, Limits, parse, resolve, scoped};

pub use agreement::{Agreement, Extent, Gap, Reached};
pub use damage::Damages;
pub(crate) use damage::is_saved_finding;
pub use finding::{Aspect, Finding, line_diff, panic_message};
pub use outcomes::MOST_OTHERS_FORCED;
pub use plan::{Part, Parts, Plan, Prefix};
pub use reproducer::{Case, Examined, Reproducer, SOURCE_WIDTH, save_finding, with_pragma};
pub(crate) use typing::place;

/// The engines to compare, and how much work to allow them.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub engines: [&'a dyn Engine; 2],
    pub limits: Limits,
}

/// Why a part of the comparison ends early.
enum Stop {
    Limit(Reached),
    Differ(Difference),
}

/// An aspect, and the evidence.
struct Difference(Aspect, String);

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(Reached { limit, engine: None })
    }
}

impl From<Difference> for Stop {
    fn from(difference: Difference) -> Stop {
        Stop::Differ(difference)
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
    fn differ(&self, aspect: Aspect, outputs: [String; 2]) -> Difference {
        Difference(aspect, line_diff(self.engines.map(Engine::name), [&outputs[0], &outputs[1]]))
    }
}
