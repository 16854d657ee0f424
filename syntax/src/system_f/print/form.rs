//! Which notation a term gets.

use std::sync::Arc;

use crate::data::{Con, TyCon};
use crate::fixity::Fixity;
use crate::system_f::spine::{Argument, Spine, head};
use crate::system_f::{Binding, Branch, Case, Descriptor, Pattern, Term, same_type};
use crate::{Limits, Type, Var};

/// Where a term or pattern stands, from the place that takes any to the one that takes only an atom.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Anywhere,
    /// Something follows that a λ or a `let` would swallow.
    Closed,
    Operand,
    Argument,
}

/// A term with the type argument that goes with it.
pub type Component<'t> = (&'t Term, &'t Type);

pub enum Form<'t> {
    /// A variable, constructor, primitive or literal.
    Atom(&'t Term),
    Abstraction(&'t Term),
    Let(Definition<'t>, &'t Term),
    CaseLambda(&'t Case),
    CaseOf(Component<'t>, &'t Case),
    If([&'t Term; 3]),
    Unwrap(Con, &'t Term),
    Tuple(Vec<Component<'t>>),
    List(Vec<Component<'t>>),
    /// Items in front of a tail.
    Cons(Vec<Component<'t>>, &'t Term),
    Infix(Operation<'t>),
}

#[derive(Clone, Copy)]
pub struct Operation<'t> {
    pub operator: &'t Term,
    pub fixity: Fixity,
    pub operands: [&'t Term; 2],
}

pub enum Definition<'t> {
    Plain(Var, &'t Type, &'t Term),
    Recursive(&'t [Binding]),
}

impl<'t> Form<'t> {
    /// The tightest place where it needs no parentheses.
    pub fn tightest_place(&self) -> Place {
        match self {
            Form::Atom(_) | Form::Tuple(_) | Form::List(_) => Place::Argument,
            Form::Unwrap(..) => Place::Operand,
            Form::Cons(..) | Form::Infix(..) => Place::Closed,
            _ => Place::Anywhere,
        }
    }

    /// The notation for the start of a spine that is no operation, and how many arguments it takes.
    pub fn of(spine: &Spine<'t>, is_raw: bool) -> (Form<'t>, usize) {
        let sugar = if is_raw { None } else { Form::sugar(spine) };
        sugar.unwrap_or_else(|| {
            let plain = match spine.head {
                Term::Abs(..) | Term::TyAbs(..) => Form::Abstraction(spine.head),
                Term::Case(case) => Form::CaseLambda(case),
                Term::LetRec(bindings, body) => Form::Let(Definition::Recursive(bindings), body),
                Term::Unwrap(con, inner) => Form::Unwrap(*con, inner),
                atom => Form::Atom(atom),
            };
            (plain, 0)
        })
    }

    /// The notation for a whole term, if it is `let` or `if`: these form chains.
    pub fn link(term: &'t Term, is_raw: bool) -> Option<Form<'t>> {
        let (Term::Abs(..) | Term::Case(_) | Term::LetRec(..)) = head(term) else { return None };
        let spine = Spine::of(term);
        let (form, taken) = Form::of(&spine, is_raw);
        (taken == spine.arguments.len()).then_some(form)
    }

    fn sugar(spine: &Spine<'t>) -> Option<(Form<'t>, usize)> {
        let arguments = &spine.arguments;
        let first = *arguments.first()?;
        let form = match spine.head {
            Term::Abs(_, _, body)
                if arguments.len() > 1 && matches!(body.bare(), Term::Abs(..)) =>
            {
                return None;
            }
            Term::Abs(var, ty, body) => {
                return Some((Form::Let(Definition::Plain(*var, ty, first.term()?), body), 1));
            }
            Term::Case(case) => return Some((applied_case(case, first.term()?)?, 1)),
            &Term::Con(Con::Tuple(width @ 2..))
                if Argument::are(arguments, width.into(), width.into()) =>
            {
                let terms = arguments.iter().filter_map(|argument| argument.term());
                Form::Tuple(
                    terms.zip(arguments.iter().filter_map(|argument| argument.ty())).collect(),
                )
            }
            Term::Con(Con::Cons) => list(spine)?,
            _ => return None,
        };
        Some((form, arguments.len()))
    }
}

/// Whether two types in one scope are plainly the same, so that one need not be written.
pub fn alike(left: &Type, right: &Type) -> bool {
    alike_within(left, right, &mut 1000)
}

/// Outside every `∀` a variable is its id, and a shared part needs no look.
fn alike_within(left: &Type, right: &Type, fuel: &mut usize) -> bool {
    let Some(rest) = fuel.checked_sub(1) else { return false };
    *fuel = rest;
    match (left, right) {
        (Type::Var(left), Type::Var(right)) => left == right,
        (Type::Unknown(left), Type::Unknown(right)) => left == right,
        (Type::Con(con, left), Type::Con(other, right)) if con == other => {
            Arc::ptr_eq(left, right)
                || left
                    .iter()
                    .zip(right.iter())
                    .all(|(left, right)| alike_within(left, right, fuel))
        }
        (Type::Arrow(left), Type::Arrow(right)) => {
            Arc::ptr_eq(left, right)
                || alike_within(&left.from, &right.from, fuel)
                    && alike_within(&left.to, &right.to, fuel)
        }
        (Type::Forall(one), Type::Forall(other)) if Arc::ptr_eq(one, other) => true,
        (Type::Forall(_), Type::Forall(_)) => {
            // Its cost is not known, so each takes a share of what is left.
            *fuel -= *fuel / 4;
            same_type(left, right, &Limits { type_size: rest, ..Limits::default() }) == Ok(true)
        }
        _ => false,
    }
}

/// Whether a branch is `True → t`, or `False → t`.
pub fn is_branch_for(truth: bool, branch: &Branch) -> bool {
    branch.fallthrough.is_none()
        && matches!(
            &branch.patterns[..],
            [Pattern::Con { scrutinee_types, con: Con::Declared { id, .. }, .. }]
                if *id == u32::from(truth) && scrutinee_types.is_empty()
        )
}

fn applied_case<'t>(case: &'t Case, scrutinee: &'t Term) -> Option<Form<'t>> {
    let [Descriptor::Term(ty)] = &case.descriptors[..] else { return None };
    Some(match (ty, &case.branches[..]) {
        (Type::Con(TyCon::Declared { id: 0, .. }, _), [yes, no])
            if is_branch_for(true, yes) && is_branch_for(false, no) =>
        {
            Form::If([scrutinee, &yes.body, &no.body])
        }
        _ => Form::CaseOf((scrutinee, ty), case),
    })
}

fn list<'t>(spine: &Spine<'t>) -> Option<Form<'t>> {
    let cell = |spine: &Spine<'t>| match (spine.head, &spine.arguments[..]) {
        (
            Term::Con(Con::Cons),
            &[Argument::Type(ty), Argument::Term(item), Argument::Term(tail)],
        ) => Some(((item, ty), tail)),
        _ => None,
    };
    let (first, mut tail) = cell(spine)?;
    let mut items = vec![first];
    while let Some((item, rest)) = cell(&Spine::of(tail)) {
        items.push(item);
        tail = rest;
    }
    let end = Spine::of(tail);
    Some(match (end.head, &end.arguments[..]) {
        (Term::Con(Con::Nil), [Argument::Type(element)])
            if items.iter().all(|(_, ty)| alike(ty, element)) =>
        {
            Form::List(items)
        }
        _ => Form::Cons(items, tail),
    })
}
