//! The rules, as read from the Ott files.

mod grammar;
mod operator;
mod parse;
mod read;
mod typeset;

use std::sync::{Arc, LazyLock, OnceLock};

use rustc_hash::FxHashSet;

pub(crate) use grammar::{Element, Grammar, Production, SortId};
pub(crate) use operator::Op;
pub use typeset::typeset;

use crate::Rule;

/// The calculus of the paper.
pub const KERNEL: &str = include_str!("../../mplc.ott");
/// The `Ext-` rules.
pub const EXTENSIONS: &str = include_str!("../../extensions.ott");
/// The `Need-` rules.
pub const NEED: &str = include_str!("../../need.ott");
/// Haskell's order of matching.
pub const MATCHING: &str = include_str!("../../matching.ott");

/// A grammar, and rules written in it.
#[derive(Clone, Debug)]
pub struct Spec {
    pub(crate) grammar: Arc<Grammar>,
    /// Judgement by judgement, in the order of the files.
    rules: Vec<Arc<LazyRule>>,
}

/// A rule that is parsed when first used.
#[derive(Debug)]
struct LazyRule {
    text: RuleText,
    schema: OnceLock<Result<Schema, SpecError>>,
}

/// A rule as its file has it.
#[derive(Clone, Debug)]
pub struct RuleText {
    pub rule: Rule,
    /// The title of its judgement.
    pub title: String,
    /// The form of its judgement.
    pub form: String,
    /// The comment above it, which may be empty.
    pub note: String,
    pub premises: Vec<String>,
    pub conclusion: String,
}

/// A rule, parsed.
#[derive(Debug)]
pub(crate) struct Schema {
    pub variables: Vec<Metavariable>,
    pub premises: Vec<Form>,
    pub conclusion: Form,
}

#[derive(Debug)]
pub(crate) struct Metavariable {
    pub name: String,
    /// It has a value for each `i`.
    pub is_indexed: bool,
    /// The subset that it is confined to in each of [`Flavour::ALL`](crate::Flavour::ALL).
    pub subsets: [Option<SortId>; 4],
}

/// A phrase of a rule.
#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// By its place in [`Schema::variables`].
    Variable(usize),
    Node(Op, Vec<Form>),
    Metafunction(Op, Vec<Form>),
    /// A list, or a premise, with one instance for each `i`.
    Each(Box<Form>),
}

/// A line of an Ott file that mplc cannot read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot read `{line}`: {problem}")]
pub struct SpecError {
    line: String,
    problem: &'static str,
}

impl SpecError {
    fn new(line: &str, problem: &'static str) -> SpecError {
        SpecError { line: line.trim().to_owned(), problem }
    }
}

impl Spec {
    /// The files that are built in.
    pub fn standard() -> &'static Spec {
        static STANDARD: LazyLock<Spec> = LazyLock::new(|| {
            Spec::read(&[KERNEL, EXTENSIONS, NEED, MATCHING])
                .expect("a test reads the built-in files")
        });
        &STANDARD
    }

    /// Merges the files, as `ott -merge true` does.
    pub fn read(files: &[&str]) -> Result<Spec, SpecError> {
        let (grammar, texts) = read::read(files)?;
        let mut seen = FxHashSet::default();
        if let Some(repeated) = texts.iter().find(|text| !seen.insert(text.rule)) {
            return Err(SpecError::new(repeated.rule.name(), "the rule is stated twice"));
        }
        Ok(Spec {
            grammar: Arc::new(grammar),
            rules: texts.into_iter().map(LazyRule::new).collect(),
        })
    }

    pub fn rules(&self) -> impl Iterator<Item = &RuleText> {
        self.rules.iter().map(|rule| &rule.text)
    }

    pub fn rule(&self, rule: Rule) -> Option<&RuleText> {
        self.rules().find(|text| text.rule == rule)
    }

    /// The same spec with one rule restated, if the new text parses.
    pub fn restating(&self, text: RuleText) -> Result<Spec, SpecError> {
        let rule = text.rule;
        let mut spec = self.clone();
        spec.rules[self.position(rule)?] = LazyRule::new(text);
        spec.schema(rule)?;
        Ok(spec)
    }

    /// Whether a token of a rule is a metavariable.
    pub fn is_metavariable(&self, token: &str) -> bool {
        self.grammar.sort_of(token).is_some()
    }

    pub(crate) fn schema(&self, rule: Rule) -> Result<&Schema, SpecError> {
        let LazyRule { text, schema } = &*self.rules[self.position(rule)?];
        schema.get_or_init(|| Schema::parse(&self.grammar, text)).as_ref().map_err(Clone::clone)
    }

    fn position(&self, rule: Rule) -> Result<usize, SpecError> {
        let found = self.rules().position(|text| text.rule == rule);
        found.ok_or_else(|| SpecError::new(rule.name(), "the spec has no such rule"))
    }
}

impl LazyRule {
    fn new(text: RuleText) -> Arc<LazyRule> {
        Arc::new(LazyRule { text, schema: OnceLock::new() })
    }
}

impl Schema {
    fn parse(grammar: &Grammar, text: &RuleText) -> Result<Schema, SpecError> {
        let mut variables = Vec::new();
        let conclusion = parse::parse(grammar, "judgement", &text.conclusion, &mut variables)?;
        let premises = (text.premises.iter())
            .map(|premise| parse::parse(grammar, "formula", premise, &mut variables))
            .collect::<Result<_, _>>()?;
        Ok(Schema { variables, premises, conclusion })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_name_has_a_rule_that_parses() {
        let spec = Spec::standard();
        let errors: Vec<_> = (Rule::ALL.iter())
            .filter_map(|&rule| Some(format!("{rule}: {}", spec.schema(rule).err()?)))
            .collect();
        assert_eq!(errors, Vec::<String>::new());
    }

    #[test]
    fn the_first_file_has_only_the_paper() {
        let kernel = Spec::read(&[KERNEL]).unwrap();
        for &rule in Rule::ALL {
            let is_added = ["Ext-", "Need-", "Haskell-"].map(|it| rule.name().starts_with(it));
            assert_eq!(kernel.schema(rule).is_err(), is_added.contains(&true), "{rule}");
        }
    }

    #[test]
    fn a_line_needs_exactly_one_parse() {
        let problem = |conclusion: &str| {
            let mut text = Spec::standard().rule(Rule::FTmApp).unwrap().clone();
            text.conclusion = conclusion.to_owned();
            Spec::standard().restating(text).unwrap_err().problem
        };
        assert_eq!(problem("G |- t1 t2 :"), "it has no parse");
        assert_eq!(problem("G |- t1 t2 t3 : sigma"), "it has more than one parse");
    }

    #[test]
    fn unknown_and_repeated_names_are_refused() {
        let problem = |from: &str, to: &str| {
            Spec::read(&[&KERNEL.replace(from, to), EXTENSIONS]).unwrap_err().problem
        };
        assert_eq!(problem(":: H_Var", ":: H_Variable"), "mplc was built without the rule above");
        assert_eq!(problem(":: H_Var", ":: H_Con"), "the rule is stated twice");
        assert_eq!(problem(":: Hole", ":: Gap"), "mplc was built without this production");
    }
}
