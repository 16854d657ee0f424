//! Words for type errors.

use mplc_spec::Flavour;
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_spec::print::{Printed, print_type, print_types};

use super::{Code, Diagnostic, TYPE_BYTES};

pub fn of_type_error(
    _unit: &crate::unit::Unit,
    error: &TypeError,
    _flavour: Flavour,
) -> Diagnostic {
    let (code, message): (Code, &str) = match error.kind {
        TypeErrorKind::Mismatch => (Code::Mismatch, "the types do not match"),
        TypeErrorKind::Impredicative => {
            (Code::Impredicative, "a guessed type cannot contain a `forall`")
        }
        TypeErrorKind::Occurs => (Code::Occurs, "a type would have to contain itself"),
        TypeErrorKind::Escape => (Code::Escape, "a type variable would escape its scope"),
        TypeErrorKind::UnexpectedArgument => {
            (Code::UnexpectedArgument, "there is one argument too many")
        }
        TypeErrorKind::UnexpectedTypeArgument => {
            (Code::UnexpectedTypeArgument, "this takes no type argument")
        }
        TypeErrorKind::UnexpectedBinder => (Code::UnexpectedBinder, "there is no argument to bind"),
        TypeErrorKind::UnexpectedTypeBinder => {
            (Code::UnexpectedTypeBinder, "there is no type variable to bind")
        }
        TypeErrorKind::EquationShape => {
            (Code::EquationShape, "the equations take different arguments")
        }
    };
    let label: String = match &error.detail {
        TypeErrorDetail::Unequal { found, expected, .. } => {
            let types: Vec<Printed> = print_types(&[found, expected], TYPE_BYTES);
            format!("expected `{}`, found `{}`", types[1].text, types[0].text)
        }
        TypeErrorDetail::Argument { remaining, .. } => {
            format!("the type left is `{}`", print_type(remaining, TYPE_BYTES).text)
        }
        TypeErrorDetail::Binder { expected } => {
            format!("expected `{}`", print_type(expected, TYPE_BYTES).text)
        }
        TypeErrorDetail::Equation { .. } => String::new(),
    };
    Diagnostic { rule: Some(error.rule), ..Diagnostic::new(code, message).label(error.span, label) }
}
