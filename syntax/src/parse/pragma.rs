//! The pragmas at the head of a file, before its first token.

use super::lexer::Lexer;
use crate::error::{FrontError, FrontErrorKind};
use crate::{Matching, Span};

impl Matching {
    /// The line by which a source or System F file asks for this order.
    pub fn pragma(self) -> String {
        format!("{{-# MATCHING {self} #-}}")
    }

    /// The order that a file asks for. The parsers report a pragma that is ill-formed.
    pub fn recorded_in(text: &str) -> Option<Matching> {
        matching(text).ok()?
    }
}

pub(crate) fn matching(text: &str) -> Result<Option<Matching>, FrontError> {
    let mut chosen = None;
    for span in Lexer::new(text).leading_comments() {
        let inside = text[span.range()].strip_prefix("{-#").and_then(|it| it.strip_suffix("#-}"));
        let mut words = inside.unwrap_or_default().split_whitespace();
        if !words.next().is_some_and(|word| word.eq_ignore_ascii_case("MATCHING")) {
            continue;
        }
        let order = Vec::from_iter(words).join(" ").parse::<Matching>();
        let order = order.map_err(|unknown| error(span, unknown.to_string()))?;
        if chosen.replace(order).is_some_and(|earlier| earlier != order) {
            return Err(error(span, "an earlier pragma asks for the other order".to_owned()));
        }
    }
    Ok(chosen)
}

fn error(span: Span, message: String) -> FrontError {
    FrontError { span, kind: FrontErrorKind::Syntax(message) }
}
