//! A scoped program as one line of text, checked against the invariants of `scoped` on the way.
//!
//! The second variable of a name gets one prime, the third two. An invented one is `_1`, `_2`, …,
//! and a pattern that binds one is `_`.

use std::collections::{HashMap, HashSet};

use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::Literal;
use mplc_syntax::scoped::{
    Annotated, Arg, Binding, Decl, Equation, Expr, ExprKind, Group, Head, Pattern, PatternKind,
    Program, Signature, WrittenType,
};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Name, TyVar, Type, Var, prelude};

pub fn render(program: &Program) -> String {
    let mut renderer =
        Renderer { program, spellings: HashMap::new(), scope: Vec::new(), bound: HashSet::new() };
    join(&program.declarations, "; ", |it| renderer.declaration(it))
}

fn join<T>(items: &[T], separator: &str, show: impl FnMut(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<String>>().join(separator)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Id {
    Term(u32),
    Type(u32),
}

struct Renderer<'a> {
    program: &'a Program,
    /// The ids met for each name, for terms (`true`) and for types.
    spellings: HashMap<(bool, Option<Name>), Vec<Id>>,
    scope: Vec<Id>,
    bound: HashSet<Id>,
}

impl Renderer<'_> {
    fn spell(&mut self, id: Id, name: Option<Name>) -> String {
        let met = self.spellings.entry((matches!(id, Id::Term(_)), name)).or_default();
        if !met.contains(&id) {
            met.push(id);
        }
        let index = met.iter().take_while(|&&it| it != id).count();
        name.map_or(format!("_{}", index + 1), |name| format!("{name}{}", "'".repeat(index)))
    }

    fn bind(&mut self, id: Id) {
        match id {
            Id::Term(id) => assert!(id < self.program.variable_count),
            Id::Type(id) => assert!(id < self.program.type_variable_count),
        }
        assert!(self.bound.insert(id), "{id:?} has two binders");
        self.scope.push(id);
    }

    fn binder(&mut self, var: Var) -> String {
        self.bind(Id::Term(var.id));
        var.name.map_or("_".to_owned(), |_| self.var(var))
    }

    fn type_binder(&mut self, var: TyVar) -> String {
        self.bind(Id::Type(var.id));
        self.ty(&Type::Var(var))
    }

    fn var(&mut self, var: Var) -> String {
        let in_prelude = (var.id as usize) < prelude::signatures().len();
        assert!(in_prelude || self.scope.contains(&Id::Term(var.id)), "{var:?} is not in scope");
        self.spell(Id::Term(var.id), var.name)
    }

    fn scoped(&mut self, show: impl FnOnce(&mut Self) -> String) -> String {
        let outside = self.scope.len();
        let text = show(self);
        self.scope.truncate(outside);
        text
    }

    fn ty(&mut self, ty: &Type) -> String {
        match ty {
            Type::Var(var) => {
                assert!(self.scope.contains(&Id::Type(var.id)), "{var:?} is not in scope");
                self.spell(Id::Type(var.id), var.name)
            }
            Type::Con(con, arguments) => {
                let inside = join(arguments, ", ", |it| self.ty(it));
                match con {
                    TyCon::List => format!("[{inside}]"),
                    TyCon::Tuple(_) => format!("({inside})"),
                    TyCon::Declared { name, .. } if inside.is_empty() => name.to_string(),
                    TyCon::Declared { name, .. } => format!("{name}({inside})"),
                    TyCon::Int | TyCon::Char => format!("{con:?}"),
                }
            }
            Type::Arrow(it) => format!("({} -> {})", self.ty(&it.from), self.ty(&it.to)),
            Type::Forall(it) => self.scoped(|this| {
                this.scope.push(Id::Type(it.binder.id));
                let (binder, body) = (this.ty(&Type::Var(it.binder)), this.ty(&it.body));
                match it.specificity {
                    Specificity::Specified => format!("∀{binder}.{body}"),
                    Specificity::Inferred => format!("∀{{{binder}}}.{body}"),
                }
            }),
            Type::Unknown(_) => panic!("a written type has an unknown"),
        }
    }

    /// The variables that it guesses come first, in angle brackets.
    fn written(&mut self, written: &WrittenType) -> String {
        let guessed = join(&written.guessed, "", |&it| format!("<{}>", self.type_binder(it)));
        guessed + &self.ty(&written.ty)
    }

    /// Brings its scoped variables into scope. There is a `!` for each.
    fn signature(&mut self, signature: &Signature) -> String {
        let text = self.ty(&signature.ty);
        let mut ty = &signature.ty;
        for _ in 0..signature.scoped {
            let Type::Forall(forall) = ty else { panic!("too many variables are scoped") };
            self.bind(Id::Type(forall.binder.id));
            ty = &forall.body;
        }
        format!("::{} {text}", "!".repeat(signature.scoped as usize))
    }

    fn declaration(&mut self, declaration: &Decl) -> String {
        let (var, text) = match declaration {
            Decl::Binding(binding) => (binding.var, self.binding(binding)),
            Decl::Recursive(groups) => return self.recursive(groups),
            Decl::Projection(it) => {
                let text = self.scoped(|this| {
                    let (source, pattern) = (this.expr(&it.source), this.pattern(&it.pattern));
                    format!("{} of {pattern} in {source}", this.var(it.selected))
                });
                (it.var, format!("{} is {text}", self.spell(Id::Term(it.var.id), it.var.name)))
            }
            Decl::Broken(var, ty) => {
                let ty = ty.as_ref().map_or(String::new(), |it| format!(" :: {}", self.ty(it)));
                (*var, format!("broken {}{ty}", self.spell(Id::Term(var.id), var.name)))
            }
        };
        self.bind(Id::Term(var.id));
        text
    }

    /// A binding without a signature is in scope only from its own group on.
    fn recursive(&mut self, groups: &[Group]) -> String {
        let signed = |group: &Group| match group {
            Group::Single(it) if it.signature.is_some() => Some(Id::Term(it.var.id)),
            _ => None,
        };
        groups.iter().filter_map(signed).for_each(|id| self.bind(id));
        let groups = join(groups, "; ", |group| match group {
            Group::Single(binding) => {
                let text = self.binding(binding);
                if binding.signature.is_none() {
                    self.bind(Id::Term(binding.var.id));
                }
                text
            }
            Group::Mutual(bindings) => {
                assert!(bindings.iter().all(|it| it.signature.is_none()));
                bindings.iter().for_each(|it| self.bind(Id::Term(it.var.id)));
                format!("mutual {{{}}}", join(bindings, "; ", |it| self.binding(it)))
            }
        });
        format!("rec {{{groups}}}")
    }

    fn binding(&mut self, binding: &Binding) -> String {
        let name = self.spell(Id::Term(binding.var.id), binding.var.name);
        self.scoped(|this| {
            let signature = binding.signature.as_ref().map(|it| format!(" {}", this.signature(it)));
            format!(
                "{name}{}{}",
                signature.unwrap_or_default(),
                this.equations(&binding.equations, "=")
            )
        })
    }

    fn equations(&mut self, equations: &[Equation], arrow: &str) -> String {
        assert!(equations.last().is_some_and(|last| last.fallthrough.is_none()));
        join(equations, " |", |equation| {
            self.scoped(|this| {
                let mut text = join(&equation.patterns, "", |it| format!(" {}", this.pattern(it)));
                if let Some(var) = equation.fallthrough {
                    this.bind(Id::Term(var.id));
                    text += &format!(" [{}]", this.var(var));
                }
                format!("{text} {arrow} {}", this.expr(&equation.body))
            })
        })
    }

    fn pattern(&mut self, pattern: &Pattern) -> String {
        match &pattern.node {
            PatternKind::Var(var) => self.binder(*var),
            PatternKind::TyVar(var) => format!("@{}", self.type_binder(*var)),
            PatternKind::Con { con, type_arguments, fields } => {
                let declared = self.program.data.constructor(*con);
                assert_eq!(fields.len(), declared.fields.len());
                assert!(type_arguments.len() <= declared.parameters.len());
                let types = join(type_arguments, "", |it| format!(" @{}", self.written(it)));
                let fields = join(fields, "", |it| format!(" {}", self.pattern(it)));
                applied(constructor(*con), types + &fields)
            }
            PatternKind::Literal(it) => literal(*it),
            PatternKind::As(var, inner) => format!("{}@{}", self.binder(*var), self.pattern(inner)),
            PatternKind::Annotated(inner, annotation) => {
                let annotation = self.written(annotation);
                format!("({} :: {annotation})", self.pattern(inner))
            }
        }
    }

    fn head(&mut self, head: &Head) -> String {
        match head {
            Head::Var(var) => self.var(*var),
            Head::Con(con) => constructor(*con),
            Head::Annotated(annotated) => self.scoped(|this| {
                let Annotated { expr, signature } = &**annotated;
                let signature = this.signature(signature);
                format!("({} {signature})", this.expr(expr))
            }),
            Head::Expr(expr) => format!("(|{}|)", self.expr(expr)),
            Head::Primitive(primitive) => primitive.name().to_owned(),
            Head::Literal(it) => literal(*it),
        }
    }

    fn expr(&mut self, expr: &Expr) -> String {
        self.scoped(|this| match &expr.node {
            ExprKind::App(head, arguments) => {
                let head = this.head(head);
                let arguments = join(arguments, "", |argument| match argument {
                    Arg::Term(term) => format!(" {}", this.expr(term)),
                    Arg::Type(ty) => format!(" @{}", this.written(ty)),
                });
                applied(head, arguments)
            }
            ExprKind::Abs(var, body) => format!("λ{}.{}", this.binder(*var), this.expr(body)),
            ExprKind::TyAbs(var, body) => {
                format!("Λ{}.{}", this.type_binder(*var), this.expr(body))
            }
            ExprKind::Let(it, body) => {
                format!("let {} in {}", this.declaration(it), this.expr(body))
            }
            ExprKind::AnnotatedAbs(it, body) => {
                let annotation = this.written(&it.annotation);
                format!("λ{}:{annotation}.{}", this.binder(it.var), this.expr(body))
            }
            ExprKind::Match(alternatives) => {
                format!("match {{{} }}", this.equations(alternatives, "->"))
            }
            ExprKind::Case(scrutinee, alternatives) => {
                format!("case {} {{{} }}", this.expr(scrutinee), this.equations(alternatives, "->"))
            }
            ExprKind::Guard(it) => {
                let (scrutinee, pattern) = (this.expr(&it.scrutinee), this.pattern(&it.pattern));
                let body = this.expr(&it.body);
                format!("if {pattern} <- {scrutinee} then {body} else {}", this.var(it.otherwise))
            }
            ExprKind::Section(head, operand) => {
                format!("({} ? {})", this.head(head), this.expr(operand))
            }
        })
    }
}

fn applied(head: String, arguments: String) -> String {
    if arguments.is_empty() { head } else { format!("({head}{arguments})") }
}

fn constructor(con: Con) -> String {
    match con {
        Con::Nil => "[]".to_owned(),
        Con::Cons => ":".to_owned(),
        Con::Tuple(0) => "()".to_owned(),
        Con::Tuple(width) => ",".repeat(usize::from(width) - 1),
        Con::Declared { name, .. } => name.to_string(),
    }
}

fn literal(literal: Literal) -> String {
    match literal {
        Literal::Int(it) => it.to_string(),
        Literal::Char(it) => format!("{it:?}"),
        Literal::String(it) => format!("{it:?}"),
    }
}
