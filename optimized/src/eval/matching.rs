//! Compiling a `case`.
//!
//! Each argument is matched on arrival against the branches that remain. The machine keeps no list
//! of those: it tests all the arguments so far against every branch. A branch that has failed fails
//! again at the same test, on values already computed, so nothing more is forced, and a partly
//! applied `case` is an ordinary closure. Variables are bound only for the branch that is taken.

use mplc_spec::engine::EvalError;
use mplc_syntax::primitive::Literal;
use mplc_syntax::system_f::{Branch, Case, Descriptor, Pattern};

use super::code::{Argument, Code, CodeId, Expected, Index, Row, Slice, Test};
use super::compile::{Compiled, Compiler, Location, Slot};

/// What a chosen branch adds to the environment before its body runs.
enum Addition {
    Fields(Index),
    Thunk(Argument),
}

fn term_patterns(branch: &Branch) -> impl Iterator<Item = &Pattern> {
    branch.patterns.iter().filter(|pattern| !matches!(pattern, Pattern::Type))
}

impl Compiler<'_> {
    #[inline(never)]
    pub(super) fn case(&mut self, case: &Case, depth: usize) -> Compiled<CodeId> {
        let is_term = |descriptor: &&Descriptor| matches!(descriptor, Descriptor::Term(_));
        let arity = case.descriptors.iter().filter(is_term).count() as u32;
        let first_argument = self.slots;
        self.slots += arity;

        let mut is_tested = vec![false; arity as usize];
        let mut rows = Vec::with_capacity(case.branches.len());
        for branch in &case.branches {
            let tests = self.tests(term_patterns(branch), arity)?;
            for test in &self.unit.image.tests[tests.range()] {
                is_tested[test.index as usize] = true;
            }
            rows.push(Row { tests, body: CodeId(0) });
        }
        let rows = Slice::append(&mut self.unit.image.rows, rows);
        for (row, branch) in (rows.start..).zip(&case.branches) {
            let below = Slice { start: row + 1, ..rows };
            self.unit.image.rows[row as usize].body =
                self.scoped(|this| this.branch(branch, first_argument, below, depth))?;
        }

        // With nothing to test, as in most functions, this is just a λ for each argument.
        let mut code = match self.unit.image.rows[rows.range()].first() {
            Some(first) if !is_tested.contains(&true) => first.body,
            _ => self.emit(Code::Match { rows, awaited: 0, then: None }),
        };
        for awaited in 0..arity {
            if awaited != 0 && is_tested[awaited as usize] {
                code = self.emit(Code::Match { rows, awaited, then: Some(code) });
            }
            code = self.emit(Code::Lambda(code));
        }
        Ok(code)
    }

    fn tests<'t>(
        &mut self,
        patterns: impl Iterator<Item = &'t Pattern>,
        of: u32,
    ) -> Compiled<Slice> {
        let mut tests = Vec::new();
        for (index, pattern) in (0..of).rev().zip(patterns) {
            tests.extend(self.expected(pattern)?.map(|expected| Test { index, expected }));
        }
        Ok(Slice::append(&mut self.unit.image.tests, tests))
    }

    fn expected(&mut self, pattern: &Pattern) -> Compiled<Option<Expected>> {
        Ok(match *pattern {
            Pattern::Var(..) | Pattern::Type => None,
            Pattern::As(_, _, ref inner) => self.expected(inner)?,
            Pattern::Literal { literal, .. } => Some(match literal {
                Literal::Int(number) => Expected::Int(number),
                Literal::Char(character) => Expected::Char(character),
                Literal::String(_) => return Err(EvalError::Stuck),
            }),
            Pattern::Con { con, ref fields, .. } => {
                let tests = self.tests(fields.iter(), fields.len() as u32)?;
                // A newtype is forced only if its field is.
                let is_lazy = tests.range().is_empty() && self.data.constructor(con).is_newtype;
                (!is_lazy).then(|| Expected::Data(self.tag(con), tests))
            }
        })
    }

    fn branch(
        &mut self,
        branch: &Branch,
        first: Slot,
        below: Slice,
        depth: usize,
    ) -> Compiled<CodeId> {
        // The fall-through's thunk comes first, while the arguments are the innermost variables.
        let mut additions = Vec::new();
        let fallthrough = self.slots;
        if branch.fallthrough.is_some() {
            let rest = self.emit(Code::Match { rows: below, awaited: 0, then: None });
            additions.push(Addition::Thunk(Argument::Continued(rest)));
            self.slots += 1;
        }
        for (slot, pattern) in (first..fallthrough).zip(term_patterns(branch)) {
            self.bind(pattern, slot, &mut additions)?;
        }
        if let Some((var, _)) = branch.fallthrough {
            self.unit.scope.bind(var, Location::Local(fallthrough));
        }
        let body = self.term(&branch.body, depth)?;
        Ok(additions.into_iter().rfold(body, |then, addition| {
            let code = match addition {
                Addition::Fields(index) => Code::Unpack(index, then),
                Addition::Thunk(thunk) => Code::Apply(self.emit(Code::Lambda(then)), thunk),
            };
            self.emit(code)
        }))
    }

    /// Binds the variables of a pattern that the value in `slot` is known to fit.
    fn bind(
        &mut self,
        pattern: &Pattern,
        slot: Slot,
        additions: &mut Vec<Addition>,
    ) -> Compiled<()> {
        match pattern {
            Pattern::Var(var, _) => self.unit.scope.bind(*var, Location::Local(slot)),
            Pattern::As(var, _, inner) => {
                self.unit.scope.bind(*var, Location::Local(slot));
                self.bind(inner, slot, additions)?;
            }
            Pattern::Con { con, fields, .. } if !fields.is_empty() => {
                additions.push(if self.data.constructor(*con).is_newtype {
                    Addition::Thunk(Argument::Delayed(self.suspend(|this| {
                        let index = this.index(slot);
                        Ok(this.newtype_field(index))
                    })?))
                } else {
                    Addition::Fields(self.index(slot))
                });
                let first = self.slots;
                self.slots += fields.len() as u32;
                for (slot, field) in (first..).zip(fields) {
                    self.bind(field, slot, additions)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
