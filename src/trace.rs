//! The first small steps of a run, in words.

use std::ops::ControlFlow;

use anstyle::Style;
use mplc_reference::{Ending, Reference};
use mplc_spec::Rule;
use mplc_syntax::Limit;
use mplc_syntax::system_f::{Notation, Term, print_term};

use crate::error::Error;
use crate::unit::Core;

const BOLD: Style = Style::new().bold();
/// Deeper steps are indented no further.
const DEEPEST_INDENTED: usize = 10;

pub struct Trace {
    pub steps: Vec<Step>,
    /// Whether the run ends with them.
    pub is_whole: bool,
}

pub struct Step {
    /// How many matches wait for this term.
    pub depth: usize,
    /// The term, if its forcing starts here. Otherwise it is the last result at this depth.
    pub from: Option<String>,
    /// From the rule of the whole term to the rule that does the work.
    pub rules: Vec<Rule>,
    /// `None` if the run fails here.
    pub to: Option<String>,
}

impl Trace {
    /// At most `most` steps of forcing a top-level variable, and no more than may be printed.
    pub fn of(core: &Core, name: &str, most: usize, width: usize) -> Result<Trace, Error> {
        let start = Term::Var(core.entry(name)?.var);
        let (mut steps, mut limits) = (Vec::new(), core.limits);
        let stepped =
            Reference.small_steps(&core.program, &start, usize::MAX, &core.limits, |step| {
                // Steps are taken on raw terms, and the readable form would hide some of them.
                let width = width.saturating_sub(indentation(step.depth).chars().count() + 2);
                let notation = Notation { raw: true, ascii: false, width };
                let mut print = |term: &Term| -> Result<String, Limit> {
                    let text = print_term(term, &core.program.data, notation, &limits)?;
                    limits.printed_size = limits.printed_size.saturating_sub(text.len());
                    Ok(text.trim_end().to_owned())
                };
                let from = step.is_first.then(|| print(step.before)).transpose();
                match (from, step.after.map(print).transpose()) {
                    (Ok(from), Ok(to)) if steps.len() < most => {
                        steps.push(Step {
                            depth: step.depth,
                            from,
                            rules: step.rules.to_vec(),
                            to,
                        });
                        ControlFlow::Continue(())
                    }
                    _ => ControlFlow::Break(()),
                }
            });
        let is_whole = !matches!(stepped.ending, Ending::Interrupted | Ending::Limit(_));
        Ok(Trace { steps, is_whole })
    }

    /// With ANSI styles.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for step in &self.steps {
            let margin = indentation(step.depth);
            let term =
                |term: &str| term.lines().map(|it| format!("{margin}  {it}\n")).collect::<String>();
            // A deep term goes through the same rule many times on its way to the one that counts.
            let mut rules: Vec<&str> = step.rules.iter().map(|rule| rule.name()).collect();
            rules.dedup();
            text.extend(step.from.as_deref().map(term));
            text += &format!("{margin}↪ {BOLD}{}{BOLD:#}\n", rules.join(", "));
            text.extend(step.to.as_deref().map(term));
        }
        if !self.is_whole {
            text += &format!("… and more steps after these {}\n", self.steps.len());
        }
        text
    }
}

fn indentation(depth: usize) -> String {
    "│ ".repeat(depth.min(DEEPEST_INDENTED))
}
