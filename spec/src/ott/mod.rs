//! The rules, as read from `mplc.ott` and `extensions.ott`.

mod grammar;
mod operator;
mod parse;
mod read;
mod typeset;

use std::sync::{Arc, LazyLock, OnceLock};

pub(crate) use grammar::{Element, Grammar, Production, SortId};
pub(crate) use operator::Op;
pub use typeset::typeset;

use crate::Rule;

/// The calculus of the paper.
pub const KERNEL: &str = include_str!("../../mplc.ott");
/// The `Ext-` rules.
pub const EXTENSIONS: &str = include_str!("../../extensions.ott");

/// A grammar, and rules that are each parsed with it when first used.
#[derive(Clone, Debug)]
pub struct Spec {
    pub(crate) grammar: Arc<Grammar>,
    /// Judgement by judgement, in the order of the files.
    rules: Vec<Arc<Stated>>,
    /// The place in `rules` of each of [`Rule::ALL`].
    places: Vec<Option<usize>>,
}

#[derive(Debug)]
struct Stated {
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
    pub(crate) variables: Vec<Metavariable>,
    pub(crate) premises: Vec<Form>,
    pub(crate) conclusion: Form,
}

#[derive(Debug)]
pub(crate) struct Metavariable {
    pub(crate) name: String,
    /// It has a value for each `i`.
    pub(crate) is_indexed: bool,
    /// The subset that it is confined to in each of [`Flavour::ALL`](crate::Flavour::ALL).
    pub(crate) subsets: [Option<SortId>; 4],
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
    /// The two files that are built in.
    pub fn standard() -> &'static Spec {
        static STANDARD: LazyLock<Spec> = LazyLock::new(|| {
            Spec::read(&[KERNEL, EXTENSIONS]).expect("a test reads the built-in files")
        });
        &STANDARD
    }

    /// Merges the files, as `ott -merge true` does.
    pub fn read(files: &[&str]) -> Result<Spec, SpecError> {
        let (grammar, texts) = read::read(files)?;
        let mut places = vec![None; Rule::ALL.len()];
        for (place, text) in texts.iter().enumerate() {
            if places[text.rule as usize].replace(place).is_some() {
                return Err(SpecError::new(text.rule.name(), "the rule is stated twice"));
            }
        }
        let rules: Vec<Arc<Stated>> = texts.into_iter().map(Stated::new).collect();
        Ok(Spec { grammar: Arc::new(grammar), rules, places })
    }

    pub fn rules(&self) -> impl Iterator<Item = &RuleText> {
        self.rules.iter().map(|stated| &stated.text)
    }

    pub fn rule(&self, rule: Rule) -> Option<&RuleText> {
        Some(&self.stated(rule)?.text)
    }

    /// The same spec with one rule restated, if the new text parses.
    pub fn restating(&self, text: RuleText) -> Result<Spec, SpecError> {
        let rule = text.rule;
        let mut spec = self.clone();
        let place = spec.places[rule as usize].ok_or_else(|| absent(rule))?;
        spec.rules[place] = Stated::new(text);
        spec.schema(rule)?;
        Ok(spec)
    }

    /// Whether a token of a rule is a metavariable.
    pub fn is_metavariable(&self, token: &str) -> bool {
        self.grammar.sort_of(token).is_some()
    }

    pub(crate) fn schema(&self, rule: Rule) -> Result<&Schema, SpecError> {
        let Stated { text, schema } = self.stated(rule).ok_or_else(|| absent(rule))?;
        schema.get_or_init(|| Schema::parse(&self.grammar, text)).as_ref().map_err(Clone::clone)
    }

    fn stated(&self, rule: Rule) -> Option<&Stated> {
        Some(&self.rules[self.places[rule as usize]?])
    }
}

fn absent(rule: Rule) -> SpecError {
    SpecError::new(rule.name(), "the spec has no such rule")
}

impl Stated {
    fn new(text: RuleText) -> Arc<Stated> {
        Arc::new(Stated { text, schema: OnceLock::new() })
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
        let errors: Vec<String> = (Rule::ALL.iter())
            .filter_map(|&rule| Some(format!("{rule}: {}", spec.schema(rule).err()?)))
            .collect();
        assert_eq!(errors, Vec::<String>::new());
    }

    #[test]
    fn only_the_second_file_has_extensions() {
        let kernel = Spec::read(&[KERNEL]).unwrap();
        for &rule in Rule::ALL {
            assert_eq!(kernel.schema(rule).is_ok(), !rule.name().starts_with("Ext-"), "{rule}");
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
    fn names_that_rust_lacks_are_refused() {
        let problem = |from: &str, to: &str| {
            Spec::read(&[&KERNEL.replace(from, to), EXTENSIONS]).unwrap_err().problem
        };
        assert_eq!(problem(":: H_Var", ":: H_Variable"), "rule.rs lacks the rule above");
        assert_eq!(problem(":: H_Var", ":: H_Con"), "the rule is stated twice");
        assert_eq!(problem(":: Hole", ":: Gap"), "operator.rs lacks this production");
    }
}
