//! What an edit changed, in words.

use anstyle::{AnsiColor, Style};
use mplc_spec::Flavour;
use mplc_stability::{Change, Judgement};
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
