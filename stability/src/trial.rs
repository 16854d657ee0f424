//! The two conclusions that a property can draw, and the pair of programs that refutes one.

use mplc_harness::build;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::{Decl, Module};
use mplc_syntax::{Name, Type};

use crate::context::{Distinction, distinguish, same_observation};
use crate::lab::{Change, Lab, NoTrial, premise};
use crate::similarity::equation;
use crate::written::TypeWriter;

/// `Ok(None)` when the premises and the conclusion hold.
pub type Trial = Result<Option<Counterexample>, NoTrial>;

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
pub fn it() -> Name {
    Name::new("it")
}

pub fn module(decls: &[Decl]) -> Module {
    Module { declarations: decls.to_vec(), ..Module::default() }
}

pub fn print(decls: &[Decl]) -> String {
    print_module(&module(decls), 80)
}

/// Adds `used :: ρ; used = f`, whose term is that of `f` in the wrapper of `inst δ`.
pub fn at_instance(
    decls: &[Decl],
    f: Name,
    rho: &Type,
    used: Name,
    writer: &TypeWriter,
) -> Vec<Decl> {
    let signature = build::signature(used, writer.write(rho, &[]));
    [decls, &[signature, equation(used, Vec::new(), build::var(f))]].concat()
}

impl Counterexample {
    fn new(programs: [&[Decl]; 2], binding: Name, change: Change, replays: bool) -> Self {
        let [before, after] = programs.map(print);
        Counterexample { before, after, binding, change, replays }
    }
}

impl Lab<'_> {
    /// If the first program is accepted, the second gives `it` the same type.
    pub fn keeps_type(&self, before: &[Decl], after: &[Decl]) -> Trial {
        premise(self.accepts(before)?)?;
        let change = self.typing_change([before, after], it())?;
        Ok(change.map(|change| Counterexample::new([before, after], it(), change, true)))
    }

    /// If both programs are accepted and give the binding the same type, no context tells them apart.
    pub fn keeps_behaviour(&self, before: &[Decl], after: &[Decl], binding: Name) -> Trial {
        let Some((distinction, change)) = self.behaviour_change([before, after], binding)? else {
            return Ok(None);
        };
        for body in distinction.as_main(binding) {
            let main = [equation(Name::new("main"), Vec::new(), body)];
            let whole = [before, after].map(|decls| [decls, &main].concat());
            match (self.run(&whole[0]), self.run(&whole[1])) {
                (Err(NoTrial::Fault(fault)), _) | (_, Err(NoTrial::Fault(fault))) => {
                    return Err(NoTrial::Fault(fault));
                }
                (Ok(first), Ok(second)) if !same_observation(&[first.clone(), second.clone()]) => {
                    let programs = whole.each_ref().map(Vec::as_slice);
                    return Ok(Some(Counterexample::new(programs, binding, change, true)));
                }
                _ => {}
            }
        }
        Ok(Some(Counterexample::new([before, after], binding, change, false)))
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
