//! `mplc derive` and `mplc rules`.

use mplc_spec::derivation::Shown;
use mplc_spec::ott::{RuleText, typeset};
use serde::Serialize;

use super::diagnostics::{self, Diagnostic};
use crate::diagnostics::Diagnostics;
use crate::proof::Proof;

#[derive(Serialize)]
pub struct Report<'a> {
    status: Status,
    name: &'a str,
    flavour: &'static str,
    derivation: Node<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diagnostics: Option<Vec<Diagnostic>>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Accepted,
    Rejected,
}

#[derive(Serialize)]
struct Node<'a> {
    rule: &'static str,
    judgement: &'a str,
    term: Option<&'a str>,
    failed: bool,
    fault: Option<&'a str>,
    premises: Vec<Node<'a>>,
}

#[derive(Serialize)]
pub struct Rules<'a> {
    rules: Vec<Rule<'a>>,
}

#[derive(Serialize)]
struct Rule<'a> {
    name: &'static str,
    judgement: String,
    premises: Vec<String>,
    conclusion: String,
    note: Option<&'a str>,
}

impl<'a> Report<'a> {
    pub fn new(proof: &'a Proof, errors: Option<&Diagnostics>) -> Report<'a> {
        Report {
            status: if proof.has_failed() { Status::Rejected } else { Status::Accepted },
            name: &proof.name,
            flavour: proof.flavour.name(),
            derivation: Node::new(&proof.tree),
            diagnostics: errors.map(diagnostics::list),
        }
    }
}

impl<'a> Node<'a> {
    fn new(node: &'a Shown) -> Node<'a> {
        Node {
            rule: node.rule.name(),
            judgement: &node.judgement,
            term: node.term.as_deref(),
            failed: node.has_failed,
            fault: node.fault.as_deref(),
            premises: node.premises.iter().map(Node::new).collect(),
        }
    }
}

impl<'a> Rules<'a> {
    pub fn new(rules: &[&'a RuleText]) -> Rules<'a> {
        let rules = rules.iter().map(|&text| Rule {
            name: text.rule.name(),
            judgement: typeset(&text.form),
            premises: text.premises.iter().map(|premise| typeset(premise)).collect(),
            conclusion: typeset(&text.conclusion),
            note: (!text.note.is_empty()).then_some(&text.note),
        });
        Rules { rules: rules.collect() }
    }
}
