//! What an edit changed, in words and in JSON.

use anstyle::{AnsiColor, Style};
use mplc_spec::Flavour;
use mplc_stability::{Change, Judgement};
use serde_json::{Value, json};
use similar::ChangeTag;

fn judgement(judgement: &Judgement) -> String {
    match judgement {
        Judgement::Accepted(ty) => format!("accepted at {ty}"),
        Judgement::Rejected(Some(rule)) => format!("rejected by {rule}"),
        Judgement::Rejected(None) => "rejected".to_owned(),
    }
}

/// The context if there is one, and then what holds before and after.
pub fn lines(change: &Change) -> Vec<String> {
    let (context, [before, after]) = match change {
        Change::Acceptance(judgements) => (None, judgements.each_ref().map(judgement)),
        Change::Type(types) => (None, types.each_ref().map(|ty| format!("has type {ty}"))),
        Change::Behaviour { context, outcomes } => (Some(context), outcomes.clone()),
    };
    let context = context.map(|context| format!("context: {context}"));
    context.into_iter().chain([format!("before:  {before}"), format!("after:   {after}")]).collect()
}

/// Adds the fields that describe the change to an object.
pub fn describe(object: &mut Value, change: &Change) {
    let typed = |ty: &String| json!({"status": "accepted", "type": ty});
    let judged = |judgement: &Judgement| match judgement {
        Judgement::Accepted(ty) => typed(ty),
        Judgement::Rejected(rule) => {
            json!({"status": "rejected", "rule": rule.map(|rule| rule.name())})
        }
    };
    let ran = |outcome: &String| match outcome.as_str() {
        "True" | "False" => json!({"status": "value", "value": outcome}),
        _ => json!({"status": outcome}),
    };
    let (kind, context, [before, after]) = match change {
        Change::Acceptance(judgements) => ("acceptance", None, judgements.each_ref().map(judged)),
        Change::Type(types) => ("type", None, types.each_ref().map(typed)),
        Change::Behaviour { context, outcomes } => {
            ("behaviour", Some(context), outcomes.each_ref().map(ran))
        }
    };
    object["change"] = json!(kind);
    object["context"] = json!(context);
    object["result_before"] = before;
    object["result_after"] = after;
}

/// Joins the flavours that have equal items, in order of first appearance.
pub fn grouped<T: PartialEq>(items: impl IntoIterator<Item = (Flavour, T)>) -> Vec<(String, T)> {
    let mut groups = Vec::new();
    for (flavour, item) in items {
        match groups.iter_mut().find(|(_, known)| *known == item) {
            Some((names, _)) => *names = format!("{names}, {flavour}"),
            None => groups.push((flavour.to_string(), item)),
        }
    }
    groups
}

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn diff_line(tag: ChangeTag, text: &str) -> String {
    let style = match tag {
        ChangeTag::Delete => AnsiColor::Red.on_default(),
        ChangeTag::Insert => AnsiColor::Green.on_default(),
        ChangeTag::Equal => Style::new(),
    };
    format!("{style}{tag} {text}{style:#}")
}
