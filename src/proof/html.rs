//! A derivation as one page that needs no script and no other file.

use std::collections::BTreeSet;

use mplc_spec::Rule;
use mplc_spec::derivation::Shown;
use mplc_spec::ott::{RuleText, Spec, typeset};

use super::{LEGEND, Proof};

const STYLE: &str = include_str!("page.css");

impl Proof {
    pub fn to_html(&self, with_terms: bool) -> String {
        let (name, flavour) = (escape(&self.name), self.flavour);
        let verdict = if self.has_failed() { "Rejected" } else { "Accepted" };
        let checked = if with_terms { " checked" } else { "" };
        let (mut tree, mut used): (String, BTreeSet<Rule>) = Default::default();
        write_node(&self.tree, &mut tree, &mut used);
        let rules: String = used
            .into_iter()
            .filter_map(|rule| Spec::standard().rule(rule))
            .map(rule_popover)
            .collect();
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{name}: typing derivation</title>
<style>
{STYLE}</style>
<h1>Typing derivation of <code>{name}</code></h1>
<p>{verdict} under {flavour}. Each conclusion stands above its premises. {LEGEND}
Click a judgement to fold it, or a name to see its rule.</p>
<label><input type="checkbox" id="terms"{checked}> Show the elaborated terms</label>
<main>
{tree}</main>
{rules}</html>
"#
        )
    }
}

fn write_node(node: &Shown, page: &mut String, used: &mut BTreeSet<Rule>) {
    used.insert(node.rule);
    let (rule, judgement) = (node.rule, escape(&node.judgement));
    let class = if node.has_failed { r#" class="failed""# } else { "" };
    let term = |term: &String| format!(r#"<span class="term"> ⇝ {}</span>"#, escape(term));
    let term = node.term.as_ref().map(term).unwrap_or_default();
    let line =
        format!(r#"<button popovertarget="{rule}"{class}>{rule}</button> {judgement}{term}"#);
    if node.premises.is_empty() && node.fault.is_none() {
        return *page += &format!("<div>{line}</div>\n");
    }
    *page += &format!("<details open><summary>{line}</summary>\n");
    node.premises.iter().for_each(|premise| write_node(premise, page, used));
    if let Some(fault) = &node.fault {
        *page += &format!("<div class=\"failed\">✗ {}</div>\n", escape(fault));
    }
    *page += "</details>\n";
}

fn rule_popover(rule: &RuleText) -> String {
    let row = |line: &String| format!("<div>{}</div>", escape(&typeset(line)));
    let premises: String = rule.premises.iter().map(row).collect();
    format!(
        "<aside popover id=\"{name}\"><h2>{name}</h2><figure>{premises}<hr>{}</figure><p>{}</p></aside>\n",
        row(&rule.conclusion),
        escape(&rule.note),
        name = rule.rule,
    )
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
