//! The library's front door: the pipeline behind types that are safe on any stack.

use std::fmt;

use mplc_spec::{Flavour, Settings};
use mplc_syntax::{Limits, system_f};

use crate::comparison::Comparison;
use crate::diagnostics;
use crate::engine::Engine;
use crate::error::Error;
use crate::listing::Listing;
use crate::unit::{Core, Outcome, Unit};

/// What messages call a text that has no name.
const UNNAMED: &str = "<input>";

/// Reads a program, within the default [`Limits`].
///
/// ```
/// let mplc::Error::Rejected(errors) = mplc::parse("f x = y").unwrap_err() else { panic!() };
/// assert_eq!(errors.problems()[0].message, "the variable `y` is not in scope");
/// ```
pub fn parse(text: &str) -> Result<Program, Error> {
    Program::read(UNNAMED, text, Limits::default())
}

/// A well-formed, well-scoped program. Whether it is well typed depends on the flavour.
#[derive(Debug)]
pub struct Program {
    unit: Tall<Unit>,
    engine: Engine,
}

/// A top-level binding and its type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// An operator has no parentheses here.
    pub name: String,
    /// In source syntax, on one line, with synonyms expanded.
    pub ty: String,
}

impl Program {
    /// Reads a file's bytes, in any encoding that the command accepts. `name` appears in messages,
    /// and `limits` bound all that is later done with the program.
    pub fn read(name: &str, bytes: impl Into<Vec<u8>>, limits: Limits) -> Result<Program, Error> {
        let bytes: Vec<u8> = bytes.into();
        let limits = limits.fit_to_stacks(1);
        within(&limits, || {
            let unit = Unit::read(name.to_owned(), bytes, &limits)?;
            if !unit.errors.is_empty() {
                return Err(Error::Rejected(diagnostics::before_typing(&unit)));
            }
            Ok(Program { unit: Tall::new(unit, limits), engine: Engine::default() })
        })
    }

    /// Chooses the engine for all that follows.
    ///
    /// ```
    /// use mplc::{Engine, Flavour};
    ///
    /// let program = mplc::parse("twice f x = f (f x)")?;
    /// let fast = program.check(Flavour::default())?;
    /// assert_eq!(program.with_engine(Engine::Reference).check(Flavour::default())?, fast);
    /// # Ok::<(), mplc::Error>(())
    /// ```
    pub fn with_engine(self, engine: Engine) -> Program {
        Program { engine, ..self }
    }

    /// Overrides the file's pragmas with the choices that `settings` makes.
    ///
    /// ```
    /// use mplc::{Flavour, Matching, Outcome, Settings};
    ///
    /// let program = mplc::parse("or True _ = True; or _ True = True; main = or True undefined")?;
    /// assert_eq!(program.evaluate(Flavour::default())?, Outcome::Diverges);
    /// let program = program.with_settings(Settings::default().with_matching(Matching::Haskell));
    /// assert_eq!(program.evaluate(Flavour::default())?, Outcome::Value("True".into()));
    /// # Ok::<(), mplc::Error>(())
    /// ```
    pub fn with_settings(mut self, settings: Settings) -> Program {
        self.unit.tree.iter_mut().for_each(|unit| unit.apply(settings));
        self
    }

    /// The type of each top-level binding, in source order.
    pub fn check(&self, flavour: Flavour) -> Result<Vec<Binding>, Error> {
        self.unit.with(|unit| {
            let typing = unit.check(self.engine, flavour)?;
            if !unit.is_accepted(&typing) {
                return Err(Error::Rejected(diagnostics::of_unit(unit, &typing, flavour)));
            }
            let mut listing = Listing::new(&unit.program.data, &unit.limits);
            let bindings = unit.types(&typing).map(|(name, ty)| Binding {
                name: name.to_string(),
                ty: listing.print(ty).text.clone(),
            });
            let bindings: Vec<Binding> = bindings.collect();
            Ok(listing.finish().map(|()| bindings)?)
        })
    }

    /// The program's translation to System F, which has passed the System F checker.
    pub fn elaborate(&self, flavour: Flavour) -> Result<SystemF, Error> {
        self.unit.with(|unit| {
            Ok(SystemF {
                core: Tall::new(unit.elaborate(self.engine, flavour)?, unit.limits),
                engine: self.engine,
            })
        })
    }

    /// Forces `main`. A program without one is rejected.
    pub fn evaluate(&self, flavour: Flavour) -> Result<Outcome, Error> {
        self.elaborate(flavour)?.evaluate("main")
    }

    /// Checks and runs the program in all four flavours. A rejection is a result here, not an error.
    ///
    /// ```
    /// use mplc::{Flavour, Verdict};
    ///
    /// let comparison = mplc::parse("myId = id\nyes = myId @Bool True")?.compare()?;
    /// assert_eq!(comparison.verdict("yes", Flavour::LAZY_DEEP), Some(&Verdict::Accepted("Bool".into())));
    /// assert!(matches!(comparison.verdict("yes", Flavour::EAGER_DEEP), Some(Verdict::Rejected(_))));
    /// # Ok::<(), mplc::Error>(())
    /// ```
    pub fn compare(&self) -> Result<Comparison, Error> {
        self.unit.with(|unit| Comparison::of(unit, self.engine, "main"))
    }
}

/// A well-typed System F program.
///
/// ```
/// use mplc::{Flavour, Notation, Outcome, SystemF};
///
/// let text = mplc::parse("two = id 2")?.elaborate(Flavour::default())?.print(Notation::default())?;
/// assert!(text.contains("id @Int 2"));
/// assert_eq!(SystemF::parse(&text)?.evaluate("two")?, Outcome::Value("2".into()));
/// # Ok::<(), mplc::Error>(())
/// ```
#[derive(Debug)]
pub struct SystemF {
    core: Tall<Core>,
    engine: Engine,
}

/// How to print System F. The default is the readable form, in Unicode, 100 columns wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// Exactly what the rules build, without `let` and other sugar.
    pub raw: bool,
    /// No Unicode syntax.
    pub ascii: bool,
    /// The columns to fit.
    pub width: usize,
}

impl Default for Notation {
    fn default() -> Notation {
        Notation { raw: false, ascii: false, width: 100 }
    }
}

impl SystemF {
    /// Reads and checks the text of a `.sysf` file, within the default [`Limits`].
    pub fn parse(text: &str) -> Result<SystemF, Error> {
        let (engine, limits): (Engine, Limits) = Default::default();
        let limits = limits.fit_to_stacks(1);
        within(&limits, || {
            let core = Core::read(UNNAMED.to_owned(), text.into(), engine, &limits)?;
            Ok(SystemF { core: Tall::new(core, limits), engine })
        })
    }

    /// Overrides what the program records with the choices that `settings` makes.
    pub fn with_settings(mut self, settings: Settings) -> SystemF {
        self.core.tree.iter_mut().for_each(|core| core.apply(settings));
        self
    }

    /// The text of a `.sysf` file.
    pub fn print(&self, Notation { raw, ascii, width }: Notation) -> Result<String, Error> {
        self.core.with(|core| Ok(core.print(system_f::Notation { raw, ascii, width })?))
    }

    /// Forces the top-level variable of that name.
    pub fn evaluate(&self, name: &str) -> Result<Outcome, Error> {
        self.core.with(|core| core.run(self.engine, name))
    }
}

/// Runs `work` on the stack of these limits, and names that stack if it proves too short.
pub(crate) fn within<T>(
    limits: &Limits,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    limits.with_stack(work).map_err(|error| match error {
        Error::Limit(limit) => Error::Limit(limits.cause(limit)),
        other => other,
    })
}

/// A tree that may be too deep to walk, or even to drop, on the caller's stack.
struct Tall<T> {
    /// `None` only while it is dropped.
    tree: Option<T>,
    limits: Limits,
}

impl<T> Tall<T> {
    fn new(tree: T, limits: Limits) -> Tall<T> {
        Tall { tree: Some(tree), limits }
    }

    fn with<U>(&self, work: impl FnOnce(&T) -> Result<U, Error>) -> Result<U, Error> {
        within(&self.limits, || work(self.tree.as_ref().expect("it has not been dropped")))
    }
}

impl<T> Drop for Tall<T> {
    fn drop(&mut self) {
        let tree = self.tree.take();
        self.limits.with_stack(|| drop(tree));
    }
}

impl<T> fmt::Debug for Tall<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
