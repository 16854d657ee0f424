//! A file as GHC gets it: the same text, with insertions that make its numbers `Int`s.
//!
//! Printing our tree would keep GHC from judging our parser, and `RebindableSyntax` would type `if`
//! as a function and pick up the file's own `negate` or `==`. After each insertion a `COLUMN` pragma
//! restores the position, for the layout rule and for GHC's messages.

use mplc_syntax::Span;
use mplc_syntax::primitive::Literal;
use mplc_syntax::surface::visit::{self, Visit};
use mplc_syntax::surface::{Expr, ExprKind, Module, Pattern, PatternKind, Type, TypeKind};
use mplc_syntax::types::Specificity;

const TAB_STOP: usize = 8;

/// `module` is the tree of `source`. With `kinds`, each variable of a `forall` gets the kind `*`.
pub fn adapt(source: &str, module: &Module, kinds: bool) -> String {
    let mut insertions = Insertions { kinds, texts: Vec::new() };
    insertions.visit_module(module);
    let mut texts = insertions.texts;
    if !texts.is_empty() {
        // Any import of the prelude replaces the implicit one.
        let import = match module.imports.is_empty() {
            true => "import Prelude; import qualified Prelude as Mplc;",
            false => "import qualified Prelude as Mplc;",
        };
        texts.insert(0, (start_of_body(source, module), import));
    }
    texts.sort_by_key(|&(offset, _)| offset);

    let (mut adapted, mut done, mut column) = (String::new(), 0, 1);
    for (offset, text) in texts {
        let passed = &source[done..offset];
        column = passed.chars().fold(column, |column: usize, character| match character {
            '\n' => 1,
            '\t' => column.next_multiple_of(TAB_STOP) + 1,
            _ => column + 1,
        });
        adapted += passed;
        // Beside an operator, as in `x@1` or `1!x`, a pragma would count as a space. So it goes inside
        // the insertion. One character only opens a token that a longer insertion closes.
        adapted += &match text.split_at(text.len() - 1) {
            ("", only) => only.to_owned(),
            (most, last) => format!("{most}{{-# COLUMN {} #-}}{last}", column - 1),
        };
        done = offset;
    }
    adapted + &source[done..]
}

struct Insertions {
    kinds: bool,
    /// Each with its offset. Those at one offset are in order.
    texts: Vec<(usize, &'static str)>,
}

impl Insertions {
    fn around(&mut self, span: Span, [before, after]: [&'static str; 2]) {
        self.texts.extend([(span.start as usize, before), (span.end as usize, after)]);
    }
}

const NUMBER: [&str; 2] = ["(", "::Mplc.Int)"];

impl Visit<'_> for Insertions {
    fn visit_expr(&mut self, expr: &Expr) {
        match &expr.node {
            ExprKind::Literal(Literal::Int(_)) => self.around(expr.span, NUMBER),
            ExprKind::Range(from, to) => {
                self.texts.push((from.span.start as usize, "(("));
                self.visit_expr(from);
                self.texts.push((from.span.end as usize, ")::Mplc.Int)"));
                return to.iter().for_each(|to| self.visit_expr(to));
            }
            ExprKind::Infix(chain)
            | ExprKind::LeftSection(chain, _)
            | ExprKind::RightSection(_, chain) => {
                // `-e` becomes `- 0 - e`, which groups as before whatever the fixities.
                let operands = chain.rest.iter().map(|(_, operand)| operand).chain([&chain.first]);
                let signs = operands.filter_map(|operand| operand.negation);
                self.texts.extend(signs.map(|sign| (sign.span.end as usize, " 0 Mplc.-  ")));
            }
            _ => {}
        }
        visit::walk_expr(self, expr);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        if let PatternKind::Literal(Literal::Int(_)) = pattern.node {
            self.around(pattern.span, NUMBER);
        }
        visit::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &Type) {
        if let TypeKind::Forall(binders, _) = &ty.node
            && self.kinds
        {
            for (specificity, binder) in binders {
                match specificity {
                    Specificity::Specified => self.around(binder.span, ["(", " :: * )"]),
                    Specificity::Inferred => self.around(binder.span, [" ", " :: *  "]),
                }
            }
        }
        visit::walk_type(self, ty);
    }
}

/// The comments and pragmas before the first token.
pub fn preamble(source: &str) -> &str {
    &source[..source.len() - skip_blanks(source).len()]
}

/// Where an import may stand: at the first token after the header, and after an opening brace.
fn start_of_body(source: &str, module: &Module) -> usize {
    let mut rest = skip_blanks(source);
    if let Some(header) = &module.header {
        rest = skip_blanks(&source[header.name.span.end as usize..]);
        let mut depth = 0;
        while let Some(next) = rest.chars().next()
            && (depth > 0 || next == '(')
        {
            depth += i32::from(next == '(') - i32::from(next == ')');
            let length = if is_symbol(next) { symbol_length(rest) } else { next.len_utf8() };
            rest = skip_blanks(&rest[length..]);
        }
        rest = skip_blanks(rest.strip_prefix("where").unwrap_or(rest));
    }
    source.len() - rest.len() + usize::from(rest.starts_with('{') && !rest.starts_with("{-"))
}

/// Skips white space and comments. It stops at a pragma that is a declaration.
fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let symbol = &text[..symbol_length(text)];
        if symbol.len() >= 2 && symbol.bytes().all(|byte| byte == b'-') {
            text = text.split_once('\n').map_or("", |(_, rest)| rest);
        } else if text.starts_with("{-") && !starts_declaration_pragma(text) {
            text = skip_nested_comment(text);
        } else {
            return text;
        }
    }
}

fn starts_declaration_pragma(text: &str) -> bool {
    const STEMS: [&str; 8] =
        ["INLIN", "NOINLINE", "OPAQUE", "SPECIALI", "RULES", "ANN", "SCC", "COMPLETE"];
    let word = text.strip_prefix("{-#").and_then(|rest| rest.split_whitespace().next());
    word.is_some_and(|word| STEMS.iter().any(|stem| word.to_uppercase().starts_with(stem)))
}

fn skip_nested_comment(mut text: &str) -> &str {
    let mut depth = 0;
    while let Some(next) = text.chars().next() {
        let change = i32::from(text.starts_with("{-")) - i32::from(text.starts_with("-}"));
        text = &text[if change == 0 { next.len_utf8() } else { 2 }..];
        depth += change;
        if depth == 0 {
            break;
        }
    }
    text
}

fn is_symbol(character: char) -> bool {
    "!#$%&*+./<=>?@\\^|-~:".contains(character)
}

fn symbol_length(text: &str) -> usize {
    text.find(|character| !is_symbol(character)).unwrap_or(text.len())
}
