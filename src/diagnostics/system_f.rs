//! Words for the errors of the System F checker.

use mplc_spec::error::{CoreError, CoreErrorKind};
use mplc_syntax::print::{print_type, print_types};
use mplc_syntax::{Name, Type};

use super::{Code, Diagnostic, TYPE_BYTES};

pub fn of_core_error(error: &CoreError) -> Diagnostic {
    let show = |ty: &Type| print_type(ty, TYPE_BYTES).text;
    let spell = |name: Option<Name>| name.map_or("_", Name::as_str);
    let problem = match &error.kind {
        CoreErrorKind::Unbound(var) => format!("`{}` is not in scope", spell(var.name)),
        CoreErrorKind::UnboundTypeVariable(var) => {
            format!("the type variable `{}` is not in scope", spell(var.name))
        }
        CoreErrorKind::Unsolved => "a type has an unknown in it".to_owned(),
        CoreErrorKind::Mismatch { found, expected } => {
            let types = print_types(&[found, expected], TYPE_BYTES);
            format!("expected `{}`, but found `{}`", types[1].text, types[0].text)
        }
        CoreErrorKind::NotAFunction(ty) => {
            format!("a term of type `{}` is given an argument", show(ty))
        }
        CoreErrorKind::NotPolymorphic(ty) => {
            format!("a term of type `{}` is given a type argument", show(ty))
        }
        CoreErrorKind::WrongScrutinee(ty) => {
            format!("a pattern cannot match a value of type `{}`", show(ty))
        }
        CoreErrorKind::Malformed => "patterns do not line up with what they match".to_owned(),
    };
    let mut diagnostic = Diagnostic::new(
        Code::IllTypedSystemF,
        format!("in `{}`, {problem}", spell(error.binding.name)),
    );
    diagnostic.rule = Some(error.rule);
    match error.span {
        Some(span) => diagnostic.label(span, ""),
        None => diagnostic,
    }
}
