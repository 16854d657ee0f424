//! Proposals to η-expand, which lets each argument meet its own `forall`.

use mplc_spec::error::{TypeError, TypeErrorDetail};
use mplc_syntax::{Name, Span, Spanned};

use super::{Edit, Repair, Site};
use crate::diagnostics::outline::{Definition, Shape};

const TITLE: &str = "η-expand";
const MOST_ARGUMENTS: usize = 3;
/// How many of the expressions around the error are tried.
const MOST_EXPRESSIONS: usize = 3;

/// `annotation` is a type for the last of the new parameters.
pub(super) fn expansions(site: Site, error: &TypeError, annotation: Option<&str>) -> Vec<Repair> {
    if !matches!(error.detail, TypeErrorDetail::Unequal { .. }) {
        return Vec::new();
    }
    let around = site.outline.definitions_around(site.at);
    let names = fresh_names(site, around.last().copied());
    let mut repairs = Vec::new();
    for count in 1..=MOST_ARGUMENTS {
        let arguments = &names[..count];
        let mut parameters = arguments.to_vec();
        if let Some(ty) = annotation {
            parameters[count - 1] = format!("({} :: {ty})", arguments[count - 1]);
        }
        let parameters = parameters.join(" ");
        for expression in site.outline.expressions_around(site.at).take(MOST_EXPRESSIONS) {
            let applied = apply(site, expression, arguments);
            let whole = site.with_parentheses(expression.span);
            let edits = match around.first().map(|definition| definition.equations.as_slice()) {
                Some([only]) if only.body == Some(expression.span) => {
                    let last = site.with_parentheses(*only.patterns.last().unwrap_or(&only.name));
                    vec![
                        Edit::insert(last.end, format!(" {parameters}")),
                        Edit { span: whole, text: applied },
                    ]
                }
                _ => vec![Edit { span: whole, text: format!("(\\{parameters} -> {applied})") }],
            };
            repairs.push(Repair::new(TITLE, edits));
        }
    }
    repairs
}

/// The expression applied to the arguments. A composition is taken apart, since `(.)` itself cannot
/// pass a `forall` along.
fn apply(site: Site, expression: &Spanned<Shape>, arguments: &[String]) -> String {
    let as_function = |span: Span| {
        let text = site.source.slice(span);
        match site.outline.expressions_around(span).next().map(|inner| &inner.node) {
            Some(Shape::Name(_)) => text.to_owned(),
            Some(Shape::Application { head, .. })
                if site.with_parentheses(head.span).start <= span.start =>
            {
                text.to_owned()
            }
            _ if text.starts_with('(') && text.ends_with(')') && text.matches('(').count() == 1 => {
                text.to_owned()
            }
            _ => format!("({text})"),
        }
    };
    let functions: &[Span] = match &expression.node {
        Shape::Composition(functions) => functions,
        _ => &[expression.span],
    };
    let opened: Vec<String> = functions.iter().map(|function| as_function(*function)).collect();
    let later: String = arguments[1..].iter().map(|argument| format!(" {argument}")).collect();
    format!("{} {}{}{later}", opened.join(" ("), arguments[0], ")".repeat(functions.len() - 1))
}

/// Names that the definition neither uses nor binds.
fn fresh_names(site: Site, outermost: Option<&Definition>) -> Vec<String> {
    let is_fresh = |candidate: &String| {
        let name = Name::new(candidate);
        let mut equations = outermost.iter().flat_map(|definition| &definition.equations);
        !site.outline.is_bound(name, site.at)
            && !equations.any(|equation| {
                site.outline.names_within(equation.span).any(|used| used.node == name)
            })
    };
    let plain = ["x", "y", "z", "u", "v", "w"].into_iter().map(str::to_owned);
    plain
        .chain((1..).map(|number: u32| format!("x{number}")))
        .filter(is_fresh)
        .take(MOST_ARGUMENTS)
        .collect()
}
