//! A derivation as an indented tree.

use anstyle::{AnsiColor, Style};
use mplc_spec::derivation::Shown;

use super::{Proof, line};

const RULE: Style = AnsiColor::Cyan.on_default();
const FAILED: Style = AnsiColor::Red.on_default().bold();

impl Proof {
    /// Each conclusion above its premises, with ANSI styles.
    pub fn to_text(&self, with_terms: bool) -> String {
        let mut text = String::new();
        write(&self.tree, with_terms, &mut String::new(), &mut text);
        text
    }
}

fn write(node: &Shown, with_terms: bool, margin: &mut String, text: &mut String) {
    let style = if node.has_failed { FAILED } else { RULE };
    *text += &format!("{style}{}{style:#}  {}\n", node.rule, line(node, with_terms));
    for (index, premise) in node.premises.iter().enumerate() {
        let is_last = index + 1 == node.premises.len() && node.fault.is_none();
        let (branch, below) = if is_last { ("└ ", "  ") } else { ("├ ", "│ ") };
        *text += margin;
        *text += branch;
        *margin += below;
        write(premise, with_terms, margin, text);
        margin.truncate(margin.len() - below.len());
    }
    if let Some(fault) = &node.fault {
        *text += &format!("{margin}└ {FAILED}✗ {fault}{FAILED:#}\n");
    }
}
