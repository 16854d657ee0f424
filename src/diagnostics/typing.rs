//! Words for type errors: what failed, and which written type made it so.

use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_spec::flavour::{Depth, Eagerness};
use mplc_spec::{Flavour, Rule};
use mplc_syntax::print::{print_type, print_types};
use mplc_syntax::surface::Ident;
use mplc_syntax::types::{Forall, Specificity};
use mplc_syntax::{Span, TyVar, Type};

use super::outline::{Binder, Outline, Shape};
use super::{Code, Diagnostic, TYPE_BYTES};

struct Explainer<'a> {
    error: &'a TypeError,
    flavour: Flavour,
    outline: &'a Outline<'a>,
}

/// The types of a failed unification, as one message prints them.
struct Clash {
    found: String,
    expected: String,
    found_part: String,
    expected_part: String,
}

/// With an empty outline the message is the same, and has fewer labels.
pub fn of_type_error(error: &TypeError, flavour: Flavour, outline: &Outline) -> Diagnostic {
    let explainer = Explainer { error, flavour, outline };
    let diagnostic = match &error.detail {
        TypeErrorDetail::Unequal { found, expected, clash, escapee } => explainer.unequal(found, expected, clash, *escapee),
        TypeErrorDetail::Argument { argument, head, remaining } => explainer.argument(*argument, head, remaining),
        TypeErrorDetail::Binder { expected } => explainer.binder(expected),
        TypeErrorDetail::Equation { first } => explainer
            .start("these equations do not take the same arguments", "this one differs")
            .label(*first, "the first equation")
            .note("every equation binds the same term and type arguments; a `forall` that a term pattern passes counts as one"),
    };
    Diagnostic { rule: Some(error.rule), ..diagnostic }
}

fn show(ty: &Type) -> String {
    print_type(ty, TYPE_BYTES).text
}

/// The leftmost `forall` near the top of a type.
fn first_forall(ty: &Type) -> Option<&Forall> {
    const MOST_NODES: usize = 1000;
    let mut pending = vec![ty];
    for _ in 0..MOST_NODES {
        match pending.pop()? {
            Type::Forall(forall) => return Some(forall),
            Type::Arrow(arrow) => pending.extend([&arrow.to, &arrow.from]),
            Type::Con(_, arguments) => pending.extend(arguments.iter().rev()),
            Type::Var(_) | Type::Unknown(_) => {}
        }
    }
    None
}

/// The first specified `forall` to the right of an arrow.
fn later_forall(mut ty: &Type) -> Option<&Forall> {
    loop {
        match ty {
            Type::Forall(forall) if forall.specificity == Specificity::Specified => {
                return Some(forall);
            }
            Type::Forall(forall) => ty = &forall.body,
            Type::Arrow(arrow) => ty = &arrow.to,
            Type::Var(_) | Type::Con(..) | Type::Unknown(_) => return None,
        }
    }
}

impl Explainer<'_> {
    fn start(&self, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::of_type_error(self.error.kind), message).label(self.error.span, label)
    }

    fn unequal(
        &self,
        found: &Type,
        expected: &Type,
        clash: &(Type, Type),
        escapee: Option<TyVar>,
    ) -> Diagnostic {
        let escaping = escapee.map_or_else(Type::unit, Type::Var);
        let mut printed =
            print_types(&[found, expected, &clash.0, &clash.1, &escaping], TYPE_BYTES).into_iter();
        let [found, expected, found_part, expected_part, escaping] =
            std::array::from_fn(|_| printed.next().map(|printed| printed.text).unwrap_or_default());
        let texts = Clash { found, expected, found_part, expected_part };
        let (guess, solution, solution_type) = match clash.0 {
            Type::Unknown(_) => (&texts.found_part, &texts.expected_part, &clash.1),
            _ => (&texts.expected_part, &texts.found_part, &clash.0),
        };
        let label = self.contrast(&texts);
        let diagnostic = match self.error.kind {
            TypeErrorKind::Impredicative if self.error.rule == Rule::PatInfCon => self
                .start("without a signature, a constructor pattern cannot match a type with `forall` in it", format!("this matches `{}`", texts.found))
                .note("give the binding a signature, so that the pattern is checked against its type"),
            TypeErrorKind::Impredicative => {
                let diagnostic = self
                    .start(format!("an inferred type would have to be `{solution}`, which has a `forall` in it"), label)
                    .note(format!("`{guess}` is a type to be inferred here, and inference never guesses a `forall`"));
                self.blame_forall(diagnostic, first_forall(solution_type))
            }
            TypeErrorKind::Occurs => self
                .start(format!("the type `{guess}` would have to equal `{solution}`, which contains it"), label)
                .note("no finite type does; look for a missing or extra argument"),
            TypeErrorKind::Escape => {
                let diagnostic = self
                    .start(format!("the type variable `{escaping}` would escape its scope"), label)
                    .note(format!("`{guess}` is one fixed type, settled where `{escaping}` is not in scope, so it cannot be `{solution}`"));
                self.blame_variable(diagnostic, escapee, format!("`{escaping}` is bound here, and may be another type at each use"))
            }
            _ => self.mismatch(&texts, clash, label),
        };
        self.blame_use(diagnostic)
    }

    fn contrast(&self, Clash { found, expected, .. }: &Clash) -> String {
        match self.error.rule {
            Rule::PatCheckCon | Rule::ExtPatCheckLiteral => {
                format!("this matches `{found}`, but the value has type `{expected}`")
            }
            Rule::ExtPatCheckAnn | Rule::ExtCheckAbsAnn => {
                format!("this says `{found}`, but the argument has type `{expected}`")
            }
            Rule::DeclNoAnnMulti | Rule::ExtInfMatch | Rule::ExtInfCase => {
                format!("this has type `{found}`, where the first branch has `{expected}`")
            }
            Rule::ExtDeclMutual => {
                format!("this has type `{found}`, where its recursive group needs `{expected}`")
            }
            _ => format!("this has type `{found}`, but `{expected}` is needed"),
        }
    }

    fn mismatch(&self, texts: &Clash, clash: &(Type, Type), label: String) -> Diagnostic {
        let Clash { found_part, expected_part, .. } = texts;
        let mut diagnostic =
            self.start(format!("expected `{expected_part}`, but found `{found_part}`"), label);
        for (part, text) in [(&clash.0, found_part), (&clash.1, expected_part)] {
            diagnostic = match part {
                Type::Var(var) => self.blame_variable(
                    diagnostic,
                    Some(*var),
                    format!("`{text}` is bound here, and stands for any type at all"),
                ),
                Type::Forall(forall) => self.blame_forall(diagnostic, Some(forall)),
                _ => diagnostic,
            };
        }
        match clash {
            (Type::Var(left), Type::Var(right)) if left.name == right.name => diagnostic.note(
                "these are two variables of one name: a signature's variables reach into its body only from a written outer `forall`",
            ),
            (Type::Forall(_), Type::Forall(_)) => diagnostic.note("`forall {a}.` and `forall a.` make different types"),
            (Type::Forall(_), _) | (_, Type::Forall(_)) => diagnostic.note(match self.flavour.depth {
                Depth::Shallow => "only an outermost `forall` is instantiated; one further in must match exactly",
                Depth::Deep => "a `forall` left of an arrow or under a type constructor must match exactly",
            }),
            (Type::Var(_), _) | (_, Type::Var(_)) => {
                diagnostic.note("whoever uses a polymorphic value picks its type variables, so its definition cannot")
            }
            _ => diagnostic,
        }
    }

    fn argument(&self, argument: Span, head: &Type, remaining: &Type) -> Diagnostic {
        let function = self.outline.head_at(self.error.span);
        let subject = function.map_or("the function".to_owned(), |name| format!("`{}`", name.node));
        let start = |message: String, label: &str| {
            self.start(message, format!("{subject} has type `{}`", show(head)))
                .label(argument, label)
        };
        let diagnostic = match remaining {
            _ if self.error.kind == TypeErrorKind::UnexpectedArgument => start(
                format!("a value of type `{}` takes no argument", show(remaining)),
                "one argument too many",
            ),
            Type::Forall(forall) => {
                let diagnostic = start(
                    format!(
                        "the variables of `{}` are inferred, and take no type argument",
                        show(remaining)
                    ),
                    "refused",
                )
                .note(
                    "only a variable that a signature or `@a` binds without braces is open to `@`",
                );
                match (forall.binder.site, self.flavour.eagerness) {
                    (Span::NOWHERE, Eagerness::Eager) if self.is_alias(function) => diagnostic.note(
                        "an eager flavour instantiates a right-hand side and generalises it again, which makes its variables inferred",
                    ),
                    (site, _) => diagnostic.label(site, "braces make this variable inferred"),
                }
            }
            _ => {
                let diagnostic = start(
                    format!(
                        "`{}` has no `forall` in front to take a type argument",
                        show(remaining)
                    ),
                    "refused",
                );
                match later_forall(remaining) {
                    Some(later) => diagnostic
                        .label(later.binder.site, "this variable comes after a term argument")
                        .note("a type argument stands where its `forall` does: give the term arguments before it first"),
                    None => diagnostic,
                }
            }
        };
        self.blame_name(diagnostic, function)
    }

    /// Whether a name is defined without patterns, as another name for something.
    fn is_alias(&self, name: Option<Ident>) -> bool {
        matches!(name.and_then(|name| self.outline.binder(name.node, name.span)),
            Some(Binder::Definition(definition)) if definition.equations.iter().all(|equation| equation.patterns.is_empty()))
    }

    fn binder(&self, expected: &Type) -> Diagnostic {
        let diagnostic = match expected {
            _ if self.error.kind == TypeErrorKind::UnexpectedBinder => {
                self.start(format!("`{}` is not a function type", show(expected)), "this binds one argument too many")
            }
            Type::Forall(forall) => self
                .start(format!("the variables of `{}` are inferred, and `@` cannot bind them", show(expected)), "")
                .label(forall.binder.site, "braces make this variable inferred"),
            Type::Unknown(_) => self
                .start("a type abstraction stands where the type is inferred", "this would need a `forall` type")
                .note("inference never guesses a `forall`: annotate the abstraction, or write it in `(| |)` to have its type synthesised"),
            _ => self.start(format!("`{}` has no `forall` in front for `@` to bind", show(expected)), ""),
        };
        self.blame_use(diagnostic)
    }

    fn blame_forall(&self, diagnostic: Diagnostic, forall: Option<&Forall>) -> Diagnostic {
        let Some(site) = forall.map(|forall| forall.binder.site) else { return diagnostic };
        let written = self.outline.forall_at(site).unwrap_or(site);
        match self.outline.synonym_around(site) {
            Some(synonym) => diagnostic.label(written, format!("the synonym `{synonym}` hides this `forall`")),
            None if site == Span::NOWHERE && self.flavour.eagerness == Eagerness::Lazy => diagnostic
                .note("nobody wrote this `forall`: a lazy flavour leaves a polymorphic result uninstantiated in an inferred type"),
            None => diagnostic.label(written, "the `forall` comes from here"),
        }
    }

    fn blame_variable(
        &self,
        diagnostic: Diagnostic,
        var: Option<TyVar>,
        label: String,
    ) -> Diagnostic {
        let Some(TyVar { site, .. }) = var else { return diagnostic };
        match self.outline.synonym_around(site) {
            Some(synonym) => diagnostic
                .label(site, format!("{label}; the synonym `{synonym}` hides its `forall`")),
            None => diagnostic.label(site, label),
        }
    }

    /// Points at where the two types came from: the name at the error's place, and the function that
    /// takes it or else the signature that it must meet.
    fn blame_use(&self, diagnostic: Diagnostic) -> Diagnostic {
        let at = self.error.span;
        let diagnostic = self.blame_name(diagnostic, self.outline.head_at(at));
        let caller =
            self.outline.expressions_around(at).find_map(|expression| match &expression.node {
                Shape::Application { head, arguments }
                    if arguments.iter().any(|argument| argument.contains(at)) =>
                {
                    self.outline
                        .head_at(expression.span)
                        .filter(|name| self.outline.binder(name.node, head.span).is_some())
                }
                _ => None,
            });
        match (caller, self.outline.definitions_around(at).first()) {
            (Some(caller), _) => self.blame_name(diagnostic, Some(caller)),
            (None, Some(definition)) => match &definition.signature {
                Some(signature) => diagnostic
                    .aside(signature.span, format!("the signature of `{}`", definition.name)),
                None => diagnostic,
            },
            (None, None) => diagnostic,
        }
    }

    fn blame_name(&self, diagnostic: Diagnostic, name: Option<Ident>) -> Diagnostic {
        let Some(Ident { node: name, span }) = name else { return diagnostic };
        match self.outline.binder(name, span) {
            Some(Binder::Definition(definition)) => {
                match (&definition.signature, definition.equations.first()) {
                    (Some(signature), _) => {
                        diagnostic.aside(signature.span, format!("the signature of `{name}`"))
                    }
                    (None, Some(first)) => diagnostic.aside(
                        first.name,
                        format!("`{name}` has no signature, so its type is inferred"),
                    ),
                    (None, None) => diagnostic,
                }
            }
            Some(Binder::Parameter(binder)) => {
                diagnostic.aside(binder, format!("`{name}` is bound here"))
            }
            Some(Binder::Constructor(binder)) => {
                diagnostic.aside(binder, format!("`{name}` is declared here"))
            }
            None => diagnostic,
        }
    }
}
