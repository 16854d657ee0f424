//! The two conclusions that a property can draw, and the pair of programs that refutes one.

use mplc_harness::build;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::{Decl, Module};
use mplc_syntax::{Name, Type};

use super::context::{Distinction, distinguish, look_alike};
use super::lab::{Change, Lab, NoTrial, premise};
use super::similarity::equation;
use super::written::Writer;

/// `Ok(None)` when the premises and the conclusion hold.
pub(super) type Trial = Result<Option<Counterexample>, NoTrial>;

/// Two whole programs, one edit apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub before: String,
    pub after: String,
    /// The binding that changes.
    pub binding: Name,
    pub change: Change,
    /// False only for a change of behaviour that no `main` was found to show.
    pub replays: bool,
}

/// The binding that a trial is about.
pub(super) fn it() -> Name {
    Name::new("it")
}

pub(super) fn module(decls: &[Decl]) -> Module {
    Module { declarations: decls.to_vec(), ..Module::default() }
}

pub(super) fn print(decls: &[Decl]) -> String {
    print_module(&module(decls), 80)
}

/// Adds `used :: ρ; used = f`, whose term is that of `f` in the wrapper of `inst δ`.
pub(super) fn at_instance(
    decls: &[Decl],
    f: Name,
    rho: &Type,
    used: Name,
    writer: &Writer,
) -> Vec<Decl> {
    let signature = build::signature(used, writer.write(rho, &[]));
    [decls, &[signature, equation(used, Vec::new(), build::var(f))]].concat()
}

impl Lab<'_> {
    /// If the first program is accepted, the second gives `it` the same type.
    pub fn keeps_type(&self, before: &[Decl], after: &[Decl]) -> Trial {
        premise(self.accepts(before)?)?;
        Ok(self.typing_change([before, after], it())?.map(|change| Counterexample {
            before: print(before),
            after: print(after),
            binding: it(),
            change,
            replays: true,
        }))
    }

    /// If both programs are accepted and give the binding the same type, no context tells them apart.
    pub fn keeps_behaviour(&self, before: &[Decl], after: &[Decl], binding: Name) -> Trial {
        let Some((distinction, change)) = self.behaviour_change([before, after], binding)? else {
            return Ok(None);
        };
        let found = |[before, after]: [&[Decl]; 2], replays: bool| {
            Ok(Some(Counterexample {
                before: print(before),
                after: print(after),
                binding,
                change,
                replays,
            }))
        };
        for body in distinction.as_main(binding) {
            let main = [equation(Name::new("main"), Vec::new(), body)];
            let whole = [before, after].map(|decls| [decls, &main].concat());
            match (self.run(&whole[0]), self.run(&whole[1])) {
                (Err(NoTrial::Fault(fault)), _) | (_, Err(NoTrial::Fault(fault))) => {
                    return Err(NoTrial::Fault(fault));
                }
                (Ok(first), Ok(second)) if !look_alike(&[first.clone(), second.clone()]) => {
                    return found([&whole[0], &whole[1]], true);
                }
                _ => {}
            }
        }
        found([before, after], false)
    }

    /// It is a premise that both programs are accepted and give the binding the same type.
    pub fn behaviour_change(
        &self,
        programs: [&[Decl]; 2],
        binding: Name,
    ) -> Result<Option<(Distinction, Change)>, NoTrial> {
        let terms = [self.elaborate(programs[0], binding)?, self.elaborate(programs[1], binding)?];
        premise(self.same_type(&terms[0].ty, &terms[1].ty)?)?;
        let Some(distinction) = distinguish(self, &terms)? else { return Ok(None) };
        let change = distinction.to_change(self, &terms[0].program.data)?;
        Ok(Some((distinction, change)))
    }
}
