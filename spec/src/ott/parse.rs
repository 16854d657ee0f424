//! Parses the lines of a rule with the grammar that the files declare.

use rustc_hash::FxHashMap;

use super::grammar::{Element, Grammar, Production, SortId};
use super::{Form, Metavariable, Op, SpecError};
use crate::Flavour;

/// Adds the metavariables that are new to `variables`.
pub fn parse(
    grammar: &Grammar,
    root: &str,
    line: &str,
    variables: &mut Vec<Metavariable>,
) -> Result<Form, SpecError> {
    let sort = grammar.sort_of(root).ok_or(SpecError::new(root, "no such nonterminal"))?;
    let tokens: Vec<_> = line
        .split_whitespace()
        .map(|text| Token { text, variable: variable(grammar, text, variables) })
        .collect();
    let mut parser = Parser { grammar, tokens: &tokens, chart: FxHashMap::default() };
    let mut parses = parser.parses(sort, 0, tokens.len());
    match parses.len() {
        0 => Err(SpecError::new(line, "it has no parse")),
        1 => Ok(parses.remove(0)),
        _ => Err(SpecError::new(line, "it has more than one parse")),
    }
}

fn variable(
    grammar: &Grammar,
    name: &str,
    variables: &mut Vec<Metavariable>,
) -> Option<(SortId, usize)> {
    let sort = grammar.sort_of(name)?;
    let known = variables.iter().position(|known| known.name == name);
    if known.is_none() {
        variables.push(Metavariable {
            name: name.to_owned(),
            is_indexed: name.contains("_i"),
            subsets: Flavour::ALL.map(|flavour| grammar.subset_of(name, flavour)),
        });
    }
    Some((sort, known.unwrap_or(variables.len() - 1)))
}

struct Token<'a> {
    text: &'a str,
    variable: Option<(SortId, usize)>,
}

/// Top down, remembering what each range of tokens parses as.
struct Parser<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Token<'a>],
    chart: FxHashMap<(SortId, usize, usize), Vec<Form>>,
}

/// Two parses are enough to show that a line is ambiguous.
const MAX_PARSES: usize = 2;

impl Parser<'_> {
    fn parses(&mut self, sort: SortId, start: usize, end: usize) -> Vec<Form> {
        if let Some(known) = self.chart.get(&(sort, start, end)) {
            return known.clone();
        }
        self.chart.insert((sort, start, end), Vec::new());
        let grammar = self.grammar;
        let mut parses = Vec::new();
        if let [Token { variable: Some((own, variable)), .. }] = self.tokens[start..end]
            && (own == sort || grammar.sorts[own].subset_of == Some(sort))
        {
            parses.push(Form::Variable(variable));
        } else if grammar.sorts[sort].subset_of.is_none() {
            for production in &grammar.sorts[sort].productions {
                if self.has_terminals(production, start, end) {
                    let found = self.sequences(&production.elements, start, end);
                    parses.extend(found.into_iter().map(|parts| build(production, parts)));
                }
            }
        }
        parses.truncate(MAX_PARSES);
        self.chart.insert((sort, start, end), parses.clone());
        parses
    }

    /// Whether the range holds the production's terminals in order, which most do not.
    fn has_terminals(&self, production: &Production, start: usize, end: usize) -> bool {
        let mut tokens = self.tokens[start..end].iter();
        production.elements.iter().all(|element| match element {
            Element::Terminal(text) => tokens.any(|token| token.text == text),
            Element::One(_) | Element::Many(_) => true,
        })
    }

    /// The ways to read the range as these elements, each with its parts from last to first.
    fn sequences(&mut self, elements: &[Element], start: usize, end: usize) -> Vec<Vec<Form>> {
        let [element, later @ ..] = elements else {
            return if start == end { vec![Vec::new()] } else { Vec::new() };
        };
        let shortest = match element {
            Element::Terminal(text) if start < end && self.tokens[start].text == text => {
                return self.sequences(later, start + 1, end);
            }
            Element::Terminal(_) => return Vec::new(),
            Element::One(_) => start + 1,
            Element::Many(_) => start,
        };
        let mut found = Vec::new();
        for split in shortest..=end {
            let may_follow = match later.first() {
                None => split == end,
                Some(Element::Terminal(text)) => split < end && self.tokens[split].text == text,
                Some(_) => split < end,
            };
            let firsts = match *element {
                Element::One(sort) if may_follow => self.parses(sort, start, split),
                Element::Many(sort) if may_follow => self.lists(sort, start, split),
                _ => continue,
            };
            for first in firsts {
                for mut parts in self.sequences(later, split, end) {
                    parts.push(first.clone());
                    found.push(parts);
                }
            }
        }
        found.truncate(MAX_PARSES);
        found
    }

    /// No item, one item, or `</ item // i />`.
    fn lists(&mut self, sort: SortId, start: usize, end: usize) -> Vec<Form> {
        let texts: Vec<_> = self.tokens[start..end].iter().map(|token| token.text).collect();
        match texts[..] {
            [] => vec![nil()],
            ["</", _, .., "//", "i", "/>"] => {
                let items = self.parses(sort, start + 1, end - 3);
                items.into_iter().map(|item| Form::Each(Box::new(item))).collect()
            }
            _ => self.parses(sort, start, end).into_iter().map(singleton).collect(),
        }
    }
}

fn nil() -> Form {
    Form::Node(Op::Nil, Vec::new())
}

fn singleton(item: Form) -> Form {
    Form::Node(Op::Cons, vec![item, nil()])
}

fn build(production: &Production, mut parts: Vec<Form>) -> Form {
    parts.reverse();
    let mut without_fallthrough = |op: Op| {
        parts.insert(parts.len() - 1, nil());
        Form::Node(op, std::mem::take(&mut parts))
    };
    match production.op {
        Op::PlainEquation => without_fallthrough(Op::Equation),
        Op::PlainBranch => without_fallthrough(Op::Branch),
        Op::Just | Op::Parens | Op::List => parts.remove(0),
        Op::One => singleton(parts.remove(0)),
        op if production.is_metafunction => Form::Metafunction(op, parts),
        op => Form::Node(op, parts),
    }
}
