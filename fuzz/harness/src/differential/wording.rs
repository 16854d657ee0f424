//! Comparing what two equal verdicts would show a user: the names in a type, and an error's detail.

use mplc_spec::engine::Verdict;
use mplc_spec::error::TypeErrorDetail;
use mplc_syntax::print::print_types;
use mplc_syntax::types::Unknown;
use mplc_syntax::{Name, Span, TyVar, Type};

/// No message shows more of a type, and a type may be exponentially large.
const MOST_NODES: usize = 500;

/// All that a message is made from.
struct Wording {
    types: Vec<Type>,
    place: Option<Span>,
}

impl Wording {
    fn of(verdict: &Verdict) -> Wording {
        let (types, place) = match verdict {
            Verdict::Accepted(ty) => (vec![ty], None),
            Verdict::Blocked => (vec![], None),
            Verdict::Rejected(error) => match &error.detail {
                TypeErrorDetail::Unequal { found, expected, clash, escapee } => {
                    let types = [found, expected, &clash.0, &clash.1].into_iter().cloned();
                    return Wording {
                        types: types.chain(escapee.map(Type::Var)).collect(),
                        place: None,
                    };
                }
                TypeErrorDetail::Argument { argument, head, remaining } => {
                    (vec![head, remaining], Some(*argument))
                }
                TypeErrorDetail::Binder { expected } => (vec![expected], None),
                TypeErrorDetail::Equation { first } => (vec![], Some(*first)),
            },
        };
        Wording { types: types.into_iter().cloned().collect(), place }
    }
}

pub fn same_wording(left: &Verdict, right: &Verdict) -> bool {
    let (left, right) = (Wording::of(left), Wording::of(right));
    left.place == right.place && Likeness::default().all(&left.types, &right.types)
}

pub fn describe_wording(name: Option<Name>, verdict: &Verdict) -> String {
    let Wording { types, place } = Wording::of(verdict);
    let mut text = format!("{} is shown with\n", name.map_or("_", Name::as_str));
    for printed in print_types(&types.iter().collect::<Vec<&Type>>(), 4 * MOST_NODES) {
        text += &format!("  {}\n", printed.text);
    }
    text + &place.map_or(String::new(), |place| format!("  bytes {:?}\n", place.range()))
}

/// Equality but for the numbering of variables and unknowns.
#[derive(Default)]
struct Likeness {
    /// The free variables met so far and the binders in scope, with their partners.
    variables: Vec<(TyVar, TyVar)>,
    unknowns: Vec<(Unknown, Unknown)>,
    nodes: usize,
}

/// Whether the two are partners, which they become if neither has one.
fn are_partners<T: PartialEq>(pairs: &mut Vec<(T, T)>, left: T, right: T) -> bool {
    match pairs.iter().rfind(|pair| pair.0 == left || pair.1 == right) {
        Some(pair) => *pair == (left, right),
        None => {
            pairs.push((left, right));
            true
        }
    }
}

impl Likeness {
    fn all(&mut self, left: &[Type], right: &[Type]) -> bool {
        left.len() == right.len()
            && left.iter().zip(right).all(|(left, right)| self.one(left, right))
    }

    fn one(&mut self, left: &Type, right: &Type) -> bool {
        self.nodes += 1;
        match (left, right) {
            _ if self.nodes > MOST_NODES => true,
            // A skolem that several equations share may take its name from any of them.
            (&Type::Var(left), &Type::Var(right)) => are_partners(&mut self.variables, left, right),
            (&Type::Unknown(left), &Type::Unknown(right)) => {
                are_partners(&mut self.unknowns, left, right)
            }
            (Type::Con(left, lefts), Type::Con(right, rights)) => {
                left == right && self.all(lefts, rights)
            }
            (Type::Arrow(left), Type::Arrow(right)) => {
                self.one(&left.from, &right.from) && self.one(&left.to, &right.to)
            }
            (Type::Forall(left), Type::Forall(right)) => {
                let place = self.variables.len();
                self.variables.push((left.binder, right.binder));
                let is_alike = left.specificity == right.specificity
                    && left.binder.name == right.binder.name
                    && self.one(&left.body, &right.body);
                self.variables.remove(place);
                is_alike
            }
            _ => false,
        }
    }
}
