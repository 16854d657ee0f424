//! A derivation that breaks a rule is refused, under the rule's name and with the premise at fault.

use std::sync::Arc;

use mplc_harness::validate::Proofs;
use mplc_spec::derivation::{Context, Derivation, Entry, Judgement, Skolemised, Trace, Wrapper};
use mplc_spec::engine::Verdict;
use mplc_spec::flavour::Depth;
use mplc_spec::ott::Spec;
use mplc_spec::validate::{Failure, Part, Reason, Refusal, Validator};
use mplc_spec::{Flavour, Rule};
use mplc_syntax::Matching::{self, Haskell, Paper};
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::Term;
use mplc_syntax::types::{Specificity, Unknown};
use mplc_syntax::{Limit, Limits, TyVar, Type, Var};

use crate::corpus::{LIMITS, program, proofs_using};

fn check(proofs: &Proofs) -> Result<(), Failure> {
    LIMITS.with_stack(|| proofs.check(Spec::standard(), &LIMITS))
}

fn refusal(checked: Result<(), Failure>) -> Refusal {
    match checked {
        Err(Failure::Refused(refusal)) => *refusal,
        other => panic!("expected a refusal, found {other:?}"),
    }
}

/// The message for a program's derivations after `damage`, which are valid before it.
fn damaged(source: &str, flavour: Flavour, damage: impl FnOnce(&mut Proofs)) -> String {
    damaged_in_order(source, flavour, Paper, damage)
}

fn damaged_in_order(
    source: &str,
    flavour: Flavour,
    matching: Matching,
    damage: impl FnOnce(&mut Proofs),
) -> String {
    let program = program(source);
    let mut proofs = Proofs::in_order(&program, flavour, matching, &LIMITS).unwrap();
    assert!(proofs.elaboration.core.is_some());
    check(&proofs).unwrap();
    damage(&mut proofs);
    check(&proofs).unwrap_err().to_string()
}

/// Changes the first node that uses a rule.
fn change(proofs: &mut Proofs, rule: Rule, damage: impl Fn(&mut Derivation)) {
    fn visit(node: &mut Derivation, rule: Rule, damage: &impl Fn(&mut Derivation)) -> bool {
        if node.rule == rule {
            damage(node);
            return true;
        }
        node.premises.iter_mut().any(|premise| visit(premise, rule, damage))
    }
    let mut others = proofs.core.iter_mut().chain(&mut proofs.evaluation.steps);
    assert!(
        proofs.typing.roots.iter_mut().any(|root| visit(&mut root.derivation, rule, &damage))
            || others.any(|tree| visit(tree, rule, &damage))
    );
}

/// Puts a type for every guess that nothing constrains, which keeps the rest of the tree consistent.
fn guess_freely(proofs: &mut Proofs, ty: Type) {
    for unknown in (0..20).map(Unknown) {
        proofs.typing.solution.unknowns.entry(unknown).or_insert_with(|| ty.clone());
    }
}

#[test]
fn no_node_passes_under_the_name_of_another_rule() {
    for &rule in Rule::ALL {
        let Some(&proofs) = proofs_using(rule).first() else { continue };
        let form = &Spec::standard().rule(rule).unwrap().form;
        let siblings =
            Spec::standard().rules().filter(|text| text.form == *form && text.rule != rule);
        for other in siblings.map(|text| text.rule).chain([Rule::NumargsCon]) {
            let mut proofs = proofs.clone();
            change(&mut proofs, rule, |node| node.rule = other);
            let checked = check(&proofs);
            assert!(checked.is_err(), "{rule} passes as {other}");
            assert_eq!(refusal(checked).rule, other);
        }
    }
}

#[test]
fn no_rule_takes_a_premise_less_or_more() {
    for &rule in Rule::ALL {
        let Some(&proofs) = proofs_using(rule).first() else { continue };
        let mut more = proofs.clone();
        change(&mut more, rule, |node| node.premises.push(node.clone()));
        let extra = refusal(check(&more));
        assert_eq!((extra.rule, extra.part, extra.reason), (rule, Part::Conclusion, Reason::Extra));

        if !proofs.nodes().find(|node| node.rule == rule).unwrap().premises.is_empty() {
            let mut less = proofs.clone();
            change(&mut less, rule, |node| drop(node.premises.pop()));
            let missing = refusal(check(&less));
            assert_eq!((missing.rule, missing.reason), (rule, Reason::Missing));
            assert!(matches!(missing.part, Part::Premise(_)));
        }
    }
}

#[test]
fn a_guess_is_no_polytype() {
    let polytype = |proofs: &mut Proofs| guess_freely(proofs, Primitive::Undefined.ty());
    assert_eq!(
        damaged("u = seq (\\x -> ()) ()", Flavour::LAZY_SHALLOW, polytype),
        "Arg-Inst: the conclusion, `Γ ⊢ᴬ e, arḡ ⇐ ∀a. σ₂ ⇒ σ₃ ⇝ τ₁, arḡᶠ`: \
         τ₁ stands for something outside the grammar of τ"
    );
    let wildcard = damaged("u = Nothing @_", Flavour::LAZY_SHALLOW, |proofs| {
        proofs.typing.solution.unknowns.clear();
        polytype(proofs);
    });
    assert!(wildcard.starts_with("Ext-ArgWildcard: "), "{wildcard}");
    assert!(wildcard.ends_with("a wildcard or a pattern's type variable stands for a polytype"));
}

#[test]
fn a_skolem_does_not_escape() {
    let message = damaged("u = seq Nothing (| \\ @a -> () |)", Flavour::EAGER_SHALLOW, |proofs| {
        let bound = |node: &Derivation| match node.conclusion.context()?.entries().next()? {
            Entry::Type(a) => Some(Type::Var(*a)),
            Entry::Term(..) => None,
        };
        let skolem = proofs.nodes().find_map(bound).unwrap();
        guess_freely(proofs, skolem);
    });
    assert_eq!(message, "InstT-SForall: premise 1, `Γ ⊢ τ ok`: it does not hold");
}

#[test]
fn a_skolem_is_fresh() {
    let (a, b) = (TyVar::anonymous(100), TyVar::anonymous(101));
    // `Γ, a ⊢ ∀b. b` skolemised to `skolem`.
    let skolemise_to = |skolem: TyVar| {
        let outer = Context::default().with(Entry::Type(a));
        let inner = outer.with(Entry::Type(skolem));
        let node = |rule, context: &Context, ty, wrapper, premises| {
            let output =
                Some(Skolemised { ty: Type::Var(skolem), context: inner.clone(), wrapper });
            let (context, depth) = (context.clone(), Depth::Shallow);
            let conclusion = Judgement::Skolemise { context, depth, ty, output };
            Derivation { rule, conclusion, premises }
        };
        let leaf = node(Rule::SkolTSInst, &inner, Type::Var(skolem), Wrapper::Hole, vec![]);
        let ty = Type::forall(Specificity::Specified, b, Type::Var(b));
        let wrapper = Wrapper::TyAbs(skolem, Arc::new(Wrapper::Hole));
        let steps = vec![node(Rule::SkolTSForall, &outer, ty, wrapper, vec![leaf])];
        let validator =
            Validator { spec: Spec::standard(), flavour: Flavour::default(), limits: &LIMITS };
        validator.evaluation(&Default::default(), &Trace { steps, ..Trace::default() })
    };
    skolemise_to(TyVar::anonymous(102)).unwrap();
    let message = refusal(skolemise_to(a)).to_string();
    assert_eq!(message, "SkolT-SForall: premise 1, `a ∉ Γ`: it does not hold");
}

#[test]
fn generalised_variables_come_in_order_of_occurrence() {
    // Each unknown becomes the other's variable, so the type is `∀{a} {b}. b → a → b`.
    let message = damaged("k = \\x y -> x", Flavour::LAZY_SHALLOW, |proofs| {
        let unknowns = proofs.typing.solution.unknowns.values_mut();
        let [one, other]: [&mut Type; 2] = unknowns.collect::<Vec<_>>().try_into().unwrap();
        std::mem::swap(one, other);
    });
    assert!(message.starts_with("Decl-NoAnnSingle: premise "), "{message}");
}

#[test]
fn a_derivation_belongs_to_its_flavour() {
    let source = "yes = True";
    let message = |from, to| damaged(source, from, |proofs| proofs.flavour = to);
    let eager = message(Flavour::LAZY_SHALLOW, Flavour::EAGER_SHALLOW);
    assert!(eager.starts_with("Tm-InfApp: premise 3, "), "{eager}");
    let deep = message(Flavour::EAGER_SHALLOW, Flavour::EAGER_DEEP);
    assert!(deep.starts_with("Tm-InfApp: premise 3, "), "{deep}");
}

#[test]
fn a_step_belongs_to_its_order_of_matching() {
    for (from, to, rule) in
        [(Paper, Haskell, Rule::FEvalCaseMatch), (Haskell, Paper, Rule::HaskellCaseNext)]
    {
        let message = damaged_in_order("main = not True", Flavour::default(), from, |proofs| {
            proofs.evaluation.matching = to;
        });
        assert!(message.starts_with(&format!("{rule}: ")), "{message}");
        assert!(message.ends_with("the rule belongs to the other order of matching"));
    }
}

#[test]
fn a_root_proves_what_the_engine_reports_from_what_the_program_gives() {
    let damaged = |damage: fn(&mut Proofs)| damaged("x = True\ny = x", Flavour::default(), damage);
    let wrong_verdict =
        damaged(|proofs| proofs.elaboration.typing.verdicts[0].1 = Verdict::Accepted(Type::unit()));
    assert!(wrong_verdict.ends_with("it is not what the engine reports for the program"));
    let out_of_order = damaged(|proofs| proofs.typing.roots.reverse());
    assert!(out_of_order.ends_with("it assumes something that the program does not give"));
    let underived = "`y` has a type but no derivation";
    assert_eq!(damaged(|proofs| drop(proofs.typing.roots.pop())), underived);
    assert_eq!(damaged(|proofs| drop(proofs.core.pop())), underived);
}

#[test]
fn a_step_has_the_result_that_its_rule_gives() {
    let wrong_result = |source, rule: Rule| {
        let matching = if rule.belongs_to(Paper) { Paper } else { Haskell };
        damaged_in_order(source, Flavour::default(), matching, |proofs| {
            change(proofs, rule, |node| {
                let Judgement::Step { result, .. } = &mut node.conclusion else { panic!() };
                *result = Term::Var(Var { id: 0, name: None });
            });
        })
    };
    assert_eq!(
        wrong_result("main = (\\x -> x) True", Rule::FEvalAppAbs),
        "FEval-AppAbs: the conclusion, `(λx : σ. t₁) t₂ ↪ [t₂/x] t₁`: \
         the derivation does not have what the rule gives"
    );
    assert!(
        wrong_result("main = 1 + 2", Rule::ExtEvalPrimitive).starts_with("Ext-EvalPrimitive: ")
    );
    assert!(wrong_result("main = not True", Rule::FEvalCaseMatch).starts_with("FEval-CaseMatch: "));
    for (source, rule) in [
        ("main = not True", Rule::HaskellCaseMatch),
        ("main = not True", Rule::HaskellCaseNext),
        ("main = const 1", Rule::HaskellCaseWait),
        ("f x | x = 1\nf _ = 2\nmain = f True", Rule::HaskellCaseGuard),
        ("f x @a = x\nmain = f 1", Rule::HaskellCaseTyAbs),
        ("main = error [] :: ()", Rule::ExtEvalError),
    ] {
        assert!(wrong_result(source, rule).starts_with(&format!("{rule}: ")));
    }
}

#[test]
fn validation_keeps_within_its_limits() {
    let program = program("x = [id, id, id, id, id, id, id, id]");
    let mut proofs = Proofs::of(&program, Flavour::default(), &LIMITS).unwrap();
    let reached = |proofs: &Proofs, lower: fn(&mut Limits)| {
        let mut limits = *LIMITS;
        lower(&mut limits);
        match limits.with_stack(|| proofs.check(Spec::standard(), &limits)) {
            Err(Failure::Limit(limit)) => limit,
            other => panic!("expected a limit, found {other:?}"),
        }
    };
    assert_eq!(reached(&proofs, |limits| limits.type_size = 40), Limit::TypeSize);
    assert_eq!(reached(&proofs, |limits| limits.nesting = 10), Limit::Nesting);
    // A solution that contains itself.
    for (unknown, ty) in &mut proofs.typing.solution.unknowns {
        *ty = Type::arrow(Type::Unknown(*unknown), Type::unit());
    }
    assert_eq!(reached(&proofs, |_| {}), Limit::Nesting);
}
