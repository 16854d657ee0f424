//! The rules that occur in no derivation: Figure 5, `binders`, `wrap` and `numargs`.
//!
//! The reference engine has a function for each. Its answers on the types and equations of the corpus
//! are spelt out here as uses of the rules, for the validator to check.

use std::sync::LazyLock;

use mplc_reference::auxiliary::{binders, instantiate, numargs, skolemise, wrap};
use mplc_spec::derivation::{Context, Entry, Judgement, Solution, Wrapper};
use mplc_spec::flavour::Depth::{self, Deep, Shallow};
use mplc_spec::ott::Spec;
use mplc_spec::validate::{Auxiliary, Failure, Validator};
use mplc_spec::{Flavour, Rule};
use mplc_syntax::data::DataTypes;
use mplc_syntax::scoped::{Decl, Expr, Pattern, PatternKind};
use mplc_syntax::system_f::same_type;
use mplc_syntax::types::Specificity::{Inferred, Specified};
use mplc_syntax::types::visit_mut::{VisitMut, walk_type};
use mplc_syntax::{TyVar, Type};

use crate::corpus::{LIMITS, proofs};

pub struct Instance {
    pub rule: Rule,
    data: &'static DataTypes,
    conclusion: Auxiliary<'static>,
    premises: Vec<Auxiliary<'static>>,
}

impl Instance {
    pub fn check(&self, spec: &Spec) -> Result<(), Failure> {
        let validator = Validator { spec, flavour: Flavour::default(), limits: &LIMITS };
        validator.auxiliary(self.data, self.rule, &self.conclusion, &self.premises)
    }
}

/// An InstT or SkolT node of the corpus, with its unknowns resolved.
struct Opening {
    scope: Vec<TyVar>,
    depth: Depth,
    ty: Type,
    result: Type,
    /// What its wrapper applies, or `None` for skolemisation.
    guesses: Option<Vec<Type>>,
    skolems: Vec<TyVar>,
}

/// Replaces the outermost parts of a type for which the function has an answer.
fn replace(ty: &Type, with: impl Fn(&Type) -> Option<Type>) -> Type {
    struct Replace<F>(F);
    impl<F: Fn(&Type) -> Option<Type>> VisitMut for Replace<F> {
        fn visit_type(&mut self, ty: &mut Type) {
            match (self.0)(ty) {
                Some(new) => *ty = new,
                None => walk_type(self, ty),
            }
        }
    }
    let mut ty = ty.clone();
    Replace(with).visit_type(&mut ty);
    ty
}

fn resolved(ty: &Type, solution: &Solution) -> Type {
    replace(ty, |part| {
        let Type::Unknown(unknown) = part else { return None };
        Some(solution.unknowns.get(unknown).map_or(Type::unit(), |ty| resolved(ty, solution)))
    })
}

fn opening(judgement: &Judgement, solution: &Solution) -> Option<Opening> {
    let (depth, ty, result, mut wrapper, mut guesses) = match judgement {
        Judgement::Instantiate { depth, ty, output: Some((result, wrapper)), .. } => {
            (*depth, ty, result, wrapper, Some(Vec::new()))
        }
        Judgement::Skolemise { depth, ty, output: Some(output), .. } => {
            (*depth, ty, &output.ty, &output.wrapper, None)
        }
        _ => return None,
    };
    let mut skolems = Vec::new();
    while let Wrapper::TyApp(_, inner) | Wrapper::TyAbs(_, inner) | Wrapper::Eta(_, _, inner) =
        wrapper
    {
        match wrapper {
            Wrapper::TyApp(guess, _) => guesses.as_mut()?.push(resolved(guess, solution)),
            Wrapper::TyAbs(skolem, _) => skolems.push(*skolem),
            _ => {}
        }
        wrapper = inner;
    }
    let variable = |entry: &Entry| if let Entry::Type(a) = entry { Some(*a) } else { None };
    let scope = judgement.context()?.entries().filter_map(variable).collect();
    let (ty, result) = (resolved(ty, solution), resolved(result, solution));
    Some(Opening { scope, depth, ty, result, guesses, skolems })
}

fn openings() -> impl Iterator<Item = Opening> {
    proofs().iter().flat_map(|proofs| {
        proofs.nodes().filter_map(|node| opening(&node.conclusion, &proofs.typing.solution))
    })
}

fn instantiated(opening: &Opening, guesses: &[Type]) -> Type {
    let mut unused = guesses.iter().cloned();
    let result = instantiate(opening.depth, &opening.ty, |_| unused.next().unwrap(), &LIMITS);
    assert!(unused.next().is_none());
    result.unwrap()
}

fn skolemised(opening: &Opening) -> (Vec<TyVar>, Type) {
    let (result, mut scope) =
        skolemise(&opening.scope, opening.depth, &opening.ty, &LIMITS).unwrap();
    (scope.split_off(opening.scope.len()), result)
}

#[test]
fn figure_5_and_appendix_d1_give_the_same_types() {
    let close = |variables: &[TyVar], ty: &Type| {
        variables.iter().rfold(ty.clone(), |body, &a| Type::forall(Specified, a, body))
    };
    let mut most_variables = 0;
    for opening in openings() {
        let (figure, appendix) = match &opening.guesses {
            Some(guesses) => (instantiated(&opening, guesses), opening.result.clone()),
            None => {
                let (variables, result) = skolemised(&opening);
                most_variables = most_variables.max(variables.len());
                (close(&variables, &result), close(&opening.skolems, &opening.result))
            }
        };
        assert_eq!(same_type(&figure, &appendix, &LIMITS), Ok(true), "{figure:?}\n{appendix:?}");
    }
    assert!(most_variables >= 5, "the corpus has lost its deeply quantified types");
}

pub fn instances() -> &'static [Instance] {
    static INSTANCES: LazyLock<Vec<Instance>> = LazyLock::new(|| {
        let mut builder = Builder { data: &proofs()[0].program.data, all: Vec::new() };
        openings().for_each(|opening| builder.figure_5(opening));
        for proofs in proofs().iter().filter(|proofs| proofs.flavour == Flavour::EAGER_DEEP) {
            builder.data = &proofs.program.data;
            for declaration in &proofs.program.declarations {
                let Decl::Binding(binding) = declaration else { continue };
                for equation in &binding.equations {
                    builder.wrap(&equation.patterns, &equation.body);
                }
            }
        }
        builder.all
    });
    &INSTANCES
}

struct Builder {
    data: &'static DataTypes,
    all: Vec<Instance>,
}

type Claim = Auxiliary<'static>;

impl Builder {
    fn add(&mut self, rule: Rule, premise: Option<Claim>, conclusion: Claim) -> Claim {
        let premises = Vec::from_iter(premise);
        self.all.push(Instance { rule, data: self.data, conclusion: conclusion.clone(), premises });
        conclusion
    }

    fn figure_5(&mut self, opening: Opening) {
        let (depth, ty) = (opening.depth, opening.ty.clone());
        let context = Context::default().with_all(opening.scope.iter().copied().map(Entry::Type));
        self.numargs(&ty);
        if let Some(guesses) = opening.guesses.clone() {
            let (variables, rho) = binders(depth, &ty, &LIMITS).unwrap();
            let premise = self.binders(depth, &ty, &variables, &rho);
            let result = instantiated(&opening, &guesses);
            let claim = Claim::Instantiate { context, depth, ty, result, guesses };
            self.add(Rule::InstInst, Some(premise), claim);
        } else {
            let (variables, result) = skolemised(&opening);
            let premise = self.binders(depth, &ty, &variables, &result);
            let extended = context.with_all(variables.into_iter().map(Entry::Type));
            let claim = Claim::Skolemise { context, depth, ty, result, extended };
            self.add(Rule::SkolSkol, Some(premise), claim);
        }
    }

    /// Derives `binders δ (ty) = variables; result`, if that is so.
    fn binders(&mut self, depth: Depth, ty: &Type, variables: &[TyVar], result: &Type) -> Claim {
        let is_monotype = !format!("{ty:?}").contains("Forall");
        let (rule, premise) = match (depth, ty, result) {
            (_, Type::Forall(forall), _) => {
                let is_bound = |part: &Type| matches!(part, Type::Var(a) if *a == forall.binder);
                let body =
                    replace(&forall.body, |it| is_bound(it).then(|| Type::Var(variables[0])));
                let rule = match (depth, forall.specificity) {
                    (Shallow, Specified) => Rule::BndrShallowForall,
                    (Shallow, Inferred) => Rule::BndrShallowInfForall,
                    (Deep, Specified) => Rule::BndrDeepForall,
                    (Deep, Inferred) => Rule::BndrDeepInfForall,
                };
                (rule, Some(self.binders(depth, &body, &variables[1..], result)))
            }
            (Shallow, _, _) => (Rule::BndrShallowInst, None),
            (Deep, _, _) if is_monotype => (Rule::BndrDeepMono, None),
            (Deep, Type::Arrow(whole), Type::Arrow(opened)) => (
                Rule::BndrDeepFunction,
                Some(self.binders(depth, &whole.to, variables, &opened.to)),
            ),
            (Deep, _, _) => (Rule::BndrDeepData, None),
        };
        let (ty, variables, result) = (ty.clone(), variables.to_vec(), result.clone());
        self.add(rule, premise, Claim::Binders { depth, ty, variables, result })
    }

    fn numargs(&mut self, ty: &Type) -> Claim {
        let (rule, inner) = match ty {
            Type::Var(_) | Type::Unknown(_) => (Rule::NumargsTyVar, None),
            Type::Con(..) => (Rule::NumargsCon, None),
            Type::Arrow(arrow) => (Rule::NumargsArrow, Some(&arrow.to)),
            Type::Forall(forall) if forall.specificity == Specified => {
                (Rule::NumargsForall, Some(&forall.body))
            }
            Type::Forall(forall) => (Rule::NumargsInfForall, Some(&forall.body)),
        };
        let premise = inner.map(|inner| self.numargs(inner));
        self.add(rule, premise, Claim::Numargs { ty: ty.clone(), count: numargs(ty) })
    }

    fn wrap(&mut self, patterns: &'static [Pattern], body: &'static Expr) -> Option<Claim> {
        let (rule, premise) = match patterns {
            [] => (Rule::PatWrapEmpty, None),
            [first, rest @ ..] if matches!(first.node, PatternKind::TyVar(_)) => {
                (Rule::PatWrapTyVar, self.wrap(rest, body))
            }
            [_, rest @ ..] => (Rule::PatWrapVar, self.wrap(rest, body)),
        };
        let wrapped = wrap(patterns, body.clone())?;
        Some(self.add(rule, premise, Claim::Wrap { patterns, body, wrapped }))
    }
}
