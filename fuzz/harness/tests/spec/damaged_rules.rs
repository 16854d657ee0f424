//! The validator follows the files: damage any rule, and derivations that use it are refused.

use std::collections::BTreeSet;

use mplc_harness::validate::Proofs;
use mplc_spec::Rule;
use mplc_spec::ott::{EXTENSIONS, KERNEL, MATCHING, NEED, RuleText, Spec, typeset};
use mplc_spec::validate::{Failure, Part, Refusal};

use crate::auxiliary;
use crate::corpus::{LIMITS, proofs, proofs_using};

/// Damage that no derivation can show.
const HARMLESS: &[&str] = &[
    // One pattern is checked as the argument of a function, whose result the engine takes to be `()`.
    "Ext-InfCase: narrow sigma_i",
    "Ext-InfGuard: narrow sigma",
    "Ext-CheckMatch: narrow sigma_i",
    "Ext-CheckCase: narrow sigma_i",
    "Ext-CheckGuard: narrow sigma0",
    "Ext-DeclProjection: narrow sigma0",
    "Ext-PatInfAnn: narrow sigma0",
    "Ext-PatInfAs: narrow sigma0",
    "Ext-PatCheckAnn: narrow sigma0",
    "Ext-PatCheckAs: narrow sigma0",
    // This weakens an inequality.
    "Arg-Empty: narrow sigma'",
    // The quantifier may be renamed to the pattern's variable.
    "Pat-CheckTyVar: swap a b",
    // Ext-DeclMutual, its only user, asks for a monotype.
    "Ext-DeclMember: narrow sigma",
];

fn root(token: &str) -> &str {
    token.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'').trim_end_matches("_i")
}

/// Metavariables of one family can stand in each other's places.
fn family(token: &str) -> &str {
    match root(token) {
        "tau" | "rho" | "rhoS" | "rhoD" | "eta" => "sigma",
        "y" | "k" => "x",
        "b" => "a",
        "v" => "t",
        other => other,
    }
}

fn tokens(rule: &RuleText) -> impl Iterator<Item = &str> {
    rule.premises.iter().chain([&rule.conclusion]).flat_map(|line| line.split_whitespace())
}

/// The first occurrences in the conclusion of two metavariables change places.
fn swaps(rule: &RuleText) -> Vec<(String, RuleText)> {
    let words: Vec<_> = rule.conclusion.split_whitespace().collect();
    let is_first = |&at: &usize| {
        Spec::standard().is_metavariable(words[at]) && !words[..at].contains(&words[at])
    };
    let firsts: Vec<_> = (0..words.len()).filter(is_first).collect();
    let is_single = |word: &str| tokens(rule).filter(|token| *token == word).count() == 1;
    let pairs = firsts.iter().flat_map(|&one| firsts.iter().map(move |&other| (one, other)));
    pairs
        .filter(|&(one, other)| one < other && family(words[one]) == family(words[other]))
        // That would be a mere renaming.
        .filter(|&(one, other)| !(is_single(words[one]) && is_single(words[other])))
        .map(|(one, other)| {
            let mut swapped = words.clone();
            swapped.swap(one, other);
            let damaged = RuleText { conclusion: swapped.join(" "), ..rule.clone() };
            (format!("swap {} {}", words[one], words[other]), damaged)
        })
        .collect()
}

/// One σ becomes a τ throughout.
fn narrowings(rule: &RuleText) -> Vec<(String, RuleText)> {
    let mut schemes: Vec<_> = tokens(rule).filter(|token| root(token) == "sigma").collect();
    schemes.sort();
    schemes.dedup();
    let narrow = |scheme: &str| {
        let monotype = if scheme.contains("_i") { "tau9_i" } else { "tau9" };
        let line = |line: &String| {
            let words =
                line.split_whitespace().map(|word| if word == scheme { monotype } else { word });
            words.collect::<Vec<_>>().join(" ")
        };
        let (premises, conclusion) =
            (rule.premises.iter().map(line).collect(), line(&rule.conclusion));
        (format!("narrow {scheme}"), RuleText { premises, conclusion, ..rule.clone() })
    };
    schemes.into_iter().map(narrow).collect()
}

/// The rule takes the text of the next one, which is damage that even `undefined ↪ undefined` can take.
fn replacement(rule: &RuleText) -> (String, RuleText) {
    let all = || Spec::standard().rules();
    let next = all().chain(all()).skip_while(|other| other.rule != rule.rule).nth(1).unwrap();
    ("replace".to_owned(), RuleText { rule: rule.rule, ..next.clone() })
}

fn first_refusal(spec: &Spec, rule: Rule, proofs: &[&Proofs]) -> Option<Box<Refusal>> {
    let instances = auxiliary::instances().iter().filter(|instance| instance.rule == rule);
    let mut checks =
        (proofs.iter().map(|proofs| LIMITS.with_stack(|| proofs.check(spec, &LIMITS))))
            .chain(instances.map(|instance| instance.check(spec)));
    match checks.find_map(Result::err)? {
        Failure::Refused(refusal) => Some(refusal),
        other => panic!("{rule}: {other}"),
    }
}

/// The damage to a rule that goes unnoticed.
fn survivors(rule: &RuleText) -> Vec<String> {
    let proofs = proofs_using(rule.rule);
    let mut survivors = Vec::new();
    for (name, damaged) in [vec![replacement(rule)], swaps(rule), narrowings(rule)].concat() {
        let name = format!("{}: {name}", rule.rule);
        // The grammar has a few places that take only a τ.
        let Ok(spec) = Spec::standard().restating(damaged.clone()) else {
            assert!(name.contains("swap") && name.contains("tau"), "{name} does not parse");
            continue;
        };
        let Some(refusal) = first_refusal(&spec, rule.rule, &proofs) else {
            survivors.push(name);
            continue;
        };
        let line = match refusal.part {
            Part::Premise(number) => &damaged.premises[number - 1],
            Part::Conclusion => &damaged.conclusion,
        };
        let start = format!("{}: {}, `{}`: ", rule.rule, refusal.part, typeset(line));
        assert!(refusal.to_string().starts_with(&start), "{name} gave {refusal}");
    }
    survivors
}

#[test]
fn damage_to_any_rule_is_refused_under_that_rule_s_name() {
    let validated = Spec::standard().rules().filter(|text| !text.rule.is_transition());
    let survivors: BTreeSet<_> = validated.flat_map(survivors).collect();
    assert_eq!(survivors, HARMLESS.iter().map(|&name| name.to_owned()).collect());
}

#[test]
fn the_grammar_decides_the_sorts() {
    for (from, to, rule) in [
        ("%flavour shallow : rho = rhoS", "%flavour shallow : rho = rhoD", Rule::TmCheckInf),
        ("%flavour lazy    : eta = sigma", "%flavour lazy : eta = rho", Rule::TmInfApp),
        ("  | tau1 -> tau2  ", "% | tau1 -> tau2  ", Rule::InstTMono),
        ("  | /\\ a . v  ", "% | /\\ a . v  ", Rule::FEvalSeqVal),
    ] {
        assert!(KERNEL.contains(from));
        let spec = Spec::read(&[&KERNEL.replace(from, to), EXTENSIONS, NEED, MATCHING]).unwrap();
        let is_refused = |proofs: &Proofs| {
            let checked = LIMITS.with_stack(|| proofs.check(&spec, &LIMITS));
            matches!(checked, Err(Failure::Refused(refusal)) if refusal.rule == rule)
        };
        assert!(proofs().iter().any(is_refused), "{to}");
    }
}
