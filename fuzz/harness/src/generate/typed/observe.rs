//! Top-level expressions that are there to be evaluated.
//!
//! Most of a random program is never run, or its value is thrown away. Here each value is the
//! outcome of a binding of its own, so one that diverges hides no other.

use mplc_syntax::Name;
use mplc_syntax::surface::{Decl, DeclKind, Expr, Pattern, PatternKind};

use super::Goal;
use super::equations::Descriptor;
use crate::build;
use crate::generate::features::Feature;
use crate::generate::scope::LOCALS;
use crate::generate::state::Generator;
use crate::generate::tape::Part;
use crate::generate::ty::{Former, Ty};

#[derive(Clone, Copy)]
enum Observation {
    /// Of one of the program's bindings.
    Call,
    /// Of a new function that does nothing but match.
    Match,
    Seq,
    Primitive,
    Reuse,
}

impl Generator {
    /// `main`, and some more like it, for a program with these bindings.
    pub(super) fn observations(&mut self, bindings: &[Decl], size: usize) -> Vec<Decl> {
        let count = self.count(Feature::ManyBindings, [0, 1, 1, 2, 2, 3]);
        let observation = |index: usize| {
            let body = self.scoped(|this| {
                this.sized(Part::Call, size, |this, size| this.observation(bindings, size))
            })?;
            let name = if index == 0 { "main".to_owned() } else { format!("main{index}") };
            Some(build::equation(Name::new(&name), Vec::new(), build::plain(body)))
        };
        (0..count).filter_map(observation).collect()
    }

    fn observation(&mut self, bindings: &[Decl], size: usize) -> Option<Expr> {
        let observation = self.choices.weighted(&[
            (50, Observation::Call),
            (self.weight(Feature::Destructuring, 14), Observation::Match),
            (self.weight(Feature::Seq, 14), Observation::Seq),
            (self.weight(Feature::Arithmetic, 16), Observation::Primitive),
            (self.unless_ghc(self.weight(Feature::Reuse, 24)), Observation::Reuse),
        ]);
        match observation {
            Observation::Call => {
                let terms: Vec<_> = self.scope.terms().map(|(it, ty)| (it.name, ty)).collect();
                let &(name, ty) = self.choices.pick_recent(&terms)?;
                Some(self.call(name, ty.clone(), bindings, size))
            }
            Observation::Reuse => Some(self.reuse(size.min(4)).0),
            Observation::Match => Some(self.match_alone()),
            Observation::Seq => Some(self.synthesised_seq(size).0),
            Observation::Primitive => Some(self.synthesised_primitive(size).0),
        }
    }

    /// `let { f π̄ = 1; f π̄' = 2 } in f ē`.
    fn match_alone(&mut self) -> Expr {
        let name = self.distinct_name(&LOCALS, &mut Vec::new());
        self.scope.hide(name);
        let arity = self.count(Feature::ManyArguments, [1, 1, 1, 2, 2, 3]);
        let parameters: Vec<Ty> = (0..arity).map(|_| self.matchable_type(2)).collect();
        let descriptors: Vec<_> = parameters.iter().cloned().map(Descriptor::Term).collect();
        let descents = vec![None; self.count(Feature::ManyBranches, [1, 2, 2, 3, 3])];
        let result = Ty::con(Former::Char, []);
        let mut goal = Goal::Instance(result.clone());
        let equations = self.inferred_equations(name, &descriptors, descents, &mut goal, 0);
        let ty = parameters.into_iter().rfold(result, |to, from| Ty::arrow(from, to));
        let call = self.call(name, ty, &equations, 0);
        build::let_in(equations, call)
    }

    /// A type that patterns can take apart all the way down.
    fn matchable_type(&mut self, depth: usize) -> Ty {
        if self.choices.percent([100, 75, 30][depth]) {
            return self.base_type();
        }
        let data = self.some_data_type();
        Ty::con(data.former, data.parameters.iter().map(|_| self.matchable_type(depth - 1)))
    }

    /// Mostly with arguments that reach one of its equations in `block`.
    fn call(&mut self, callee: Name, ty: Ty, block: &[Decl], size: usize) -> Expr {
        let equations: Vec<&[Pattern]> = block
            .iter()
            .filter_map(|decl| match &decl.node {
                DeclKind::Equation { name, patterns, .. } if name.node == callee => {
                    Some(&patterns[..])
                }
                _ => None,
            })
            .collect();
        let patterns = self.choices.pick(&equations).copied().unwrap_or_default();
        let is_term = |pattern: &&Pattern| !matches!(pattern.node, PatternKind::TypeBinder(_));
        let aims: Vec<&Pattern> = patterns.iter().filter(is_term).collect();
        let aims = if self.choices.percent(85) { &aims[..] } else { &[] };
        // Some stop short, to show whether the function diverges before it has all its arguments.
        let percent = self.choices.one_of([100, 100, 100, 70]);
        self.spine_towards(build::var(callee), ty, aims, percent, size).0
    }
}
