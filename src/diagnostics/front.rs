//! Words for the errors found before typing.

use mplc_syntax::Name;
use mplc_syntax::error::{FrontError, FrontErrorKind};

use super::{Code, Diagnostic};

pub fn of_front_error(error: &FrontError) -> Diagnostic {
    let plain = |code: Code| Diagnostic::new(code, error.to_string()).label(error.span, "");
    match &error.kind {
        FrontErrorKind::Encoding(_) => plain(Code::Encoding),
        FrontErrorKind::Syntax(_) | FrontErrorKind::Limit(_) => plain(Code::Syntax),
        FrontErrorKind::Unsupported(_) => plain(Code::Unsupported),
        FrontErrorKind::Fixity(_) => plain(Code::Fixity),
        FrontErrorKind::Unbound { near, .. } => suggest(plain(Code::Unbound), near),
        FrontErrorKind::UnboundTypeVariable { binder, near, .. } => {
            let diagnostic = suggest(plain(Code::UnboundTypeVariable), near);
            match binder {
                Some(binder) => {
                    diagnostic.label(*binder, "this does not bring it into scope there")
                }
                None => diagnostic,
            }
        }
        FrontErrorKind::Duplicate { first, .. } => {
            plain(Code::Duplicate).label(*first, "first defined here")
        }
        FrontErrorKind::Arity { .. } => plain(Code::Arity),
        FrontErrorKind::Declaration(_) => plain(Code::Declaration),
    }
}

fn suggest(diagnostic: Diagnostic, near: &[Name]) -> Diagnostic {
    let quoted: Vec<String> = near.iter().map(|name| format!("`{name}`")).collect();
    if quoted.is_empty() {
        diagnostic
    } else {
        diagnostic.note(format!("did you mean {}?", quoted.join(" or ")))
    }
}
