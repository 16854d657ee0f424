//! Gives a shrunk program the names that a person would: `f g h`, `x y z` and `a b c`.
//!
//! One spelling always becomes one spelling, so every use keeps its binder.

use mplc_syntax::Name;
use mplc_syntax::surface::{DeclKind, ExprKind, Module, OperatorKind, PatternKind, TypeKind};

use crate::walk::{self, Node};

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Binding,
    Parameter,
    Use,
    Type,
}

const SPELLINGS: [(Role, &str); 3] =
    [(Role::Binding, "fghkmn"), (Role::Parameter, "xyzwuv"), (Role::Type, "abcde")];

pub fn tidy(mut module: Module) -> Module {
    // Keyed by whether it is a type variable, and the old name.
    let mut renaming = vec![((false, Name::new("main")), Name::new("main"))];
    for (wanted, letters) in SPELLINGS {
        let mut spellings = letters
            .chars()
            .map(String::from)
            .chain((1..).map(|n: u32| format!("{}{n}", &letters[..1])));
        each_name(&mut module, |role, name| {
            let key = (role == Role::Type, *name);
            if role == wanted && renaming.iter().all(|(old, _)| *old != key) {
                renaming
                    .push((key, Name::new(&spellings.next().expect("the numbers never run out"))));
            }
        });
    }
    each_name(&mut module, |role, name| {
        let key = (role == Role::Type, *name);
        if let Some((_, new)) = renaming.iter().find(|(old, _)| *old == key) {
            *name = *new;
        }
    });
    module
}

fn each_name(module: &mut Module, mut visit: impl FnMut(Role, &mut Name)) {
    walk::for_each(module, |node| match node {
        Node::Decl(decl) => match &mut decl.node {
            DeclKind::Equation { name, .. } => visit(Role::Binding, &mut name.node),
            DeclKind::Signature(names, _) | DeclKind::Fixity(_, names) => {
                names.iter_mut().for_each(|name| visit(Role::Use, &mut name.node));
            }
            DeclKind::Data(data) => {
                data.parameters.iter_mut().for_each(|name| visit(Role::Type, &mut name.node));
            }
            DeclKind::Synonym(synonym) => {
                synonym.parameters.iter_mut().for_each(|name| visit(Role::Type, &mut name.node));
            }
            DeclKind::PatternBinding(..) | DeclKind::Broken(_) => {}
        },
        Node::Expr(expr) => {
            if let ExprKind::Var(name) = &mut expr.node {
                visit(Role::Use, name);
            }
        }
        Node::Operator(operator) => {
            if let OperatorKind::Var(name) = &mut operator.node {
                visit(Role::Use, name);
            }
        }
        Node::Pattern(pattern) => match &mut pattern.node {
            PatternKind::Var(name) => visit(Role::Parameter, name),
            PatternKind::As(name, _) => visit(Role::Parameter, &mut name.node),
            PatternKind::TypeBinder(Some(name)) => visit(Role::Type, name),
            _ => {}
        },
        Node::Type(ty) => match &mut ty.node {
            TypeKind::Var(name) => visit(Role::Type, name),
            TypeKind::Forall(binders, _) => {
                binders.iter_mut().for_each(|(_, name)| visit(Role::Type, &mut name.node));
            }
            _ => {}
        },
        Node::Block(_) | Node::Rhs(_) => {}
    });
}
