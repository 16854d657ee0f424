//! The few operations on types that the properties speak of. The types must be small.

use mplc_spec::flavour::Depth;
use mplc_syntax::data::{Con, Constructor, DataTypes, TyCon};
use mplc_syntax::types::Specificity;
use mplc_syntax::{TyVar, Type};

pub(super) fn boolean() -> Type {
    Type::con(TyCon::bool(), [])
}

/// No quantifier of `ty` may bind a free variable of a replacement.
pub(super) fn substitute(ty: &Type, replacements: &[(TyVar, Type)]) -> Type {
    let inside = |inner: &Type| substitute(inner, replacements);
    match ty {
        Type::Var(var) => {
            replacements.iter().find(|(each, _)| each == var).map_or(ty, |(_, new)| new).clone()
        }
        Type::Unknown(_) => ty.clone(),
        Type::Con(con, arguments) => Type::con(*con, arguments.iter().map(inside)),
        Type::Arrow(arrow) => Type::arrow(inside(&arrow.from), inside(&arrow.to)),
        Type::Forall(forall) => {
            let visible: Vec<(TyVar, Type)> =
                replacements.iter().filter(|(var, _)| *var != forall.binder).cloned().collect();
            Type::forall(forall.specificity, forall.binder, substitute(&forall.body, &visible))
        }
    }
}

/// Leaves out any constructor with a field that is not small.
pub(super) fn constructors(data: &DataTypes, con: TyCon) -> Vec<Constructor> {
    let cons: &[Con] = match con {
        TyCon::Int | TyCon::Char => &[],
        TyCon::List => &[Con::Nil, Con::Cons],
        TyCon::Tuple(width) => &[Con::Tuple(width)],
        TyCon::Declared { id, .. } => &data.declared_type(id).constructors,
    };
    let all = cons.iter().map(|con| data.constructor(*con).into_owned());
    all.filter(|constructor| constructor.fields.iter().all(is_small)).collect()
}

/// The types of a constructor's fields, in a value of its type applied to `arguments`.
pub(super) fn fields(constructor: &Constructor, arguments: &[Type]) -> Vec<Type> {
    let replacements: Vec<(TyVar, Type)> =
        constructor.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
    constructor.fields.iter().map(|field| substitute(field, &replacements)).collect()
}

/// Whether the type or any part of it passes the test.
fn any_part(ty: &Type, test: &mut impl FnMut(&Type) -> bool) -> bool {
    test(ty)
        || match ty {
            Type::Var(_) | Type::Unknown(_) => false,
            Type::Con(_, arguments) => arguments.iter().any(|each| any_part(each, test)),
            Type::Arrow(arrow) => any_part(&arrow.from, test) || any_part(&arrow.to, test),
            Type::Forall(forall) => any_part(&forall.body, test),
        }
}

/// Whether a walk can afford to ignore sharing. Synonyms and nested data types make types for which
/// it cannot.
pub(super) fn is_small(ty: &Type) -> bool {
    const MOST_NODES: usize = 500;
    let mut nodes = 0;
    !any_part(ty, &mut |_| {
        nodes += 1;
        nodes > MOST_NODES
    })
}

pub(super) fn has_forall(ty: &Type) -> bool {
    any_part(ty, &mut |part| matches!(part, Type::Forall(_)))
}

pub(super) fn has_forall_left_of_an_arrow(ty: &Type) -> bool {
    any_part(ty, &mut |part| matches!(part, Type::Arrow(arrow) if has_forall(&arrow.from)))
}

pub(super) fn free_variables(ty: &Type) -> Vec<TyVar> {
    match ty {
        Type::Var(var) => vec![*var],
        Type::Unknown(_) => Vec::new(),
        Type::Con(_, arguments) => arguments.iter().flat_map(free_variables).collect(),
        Type::Arrow(arrow) => [free_variables(&arrow.from), free_variables(&arrow.to)].concat(),
        Type::Forall(forall) => {
            free_variables(&forall.body).into_iter().filter(|var| *var != forall.binder).collect()
        }
    }
}

/// An id above that of every quantifier in the type.
pub(super) fn unused_id(ty: &Type) -> u32 {
    let mut unused = 0;
    any_part(ty, &mut |part| {
        if let Type::Forall(forall) = part {
            unused = unused.max(forall.binder.id + 1);
        }
        false
    });
    unused
}

/// Figure 7.
pub(super) fn numargs(ty: &Type) -> usize {
    match ty {
        Type::Arrow(arrow) => numargs(&arrow.to) + 1,
        Type::Forall(forall) => numargs(&forall.body),
        _ => 0,
    }
}

/// The ρ of `inst δ` that guesses `Bool` every time.
pub(super) fn instance(ty: &Type, depth: Depth) -> Type {
    match (ty, depth) {
        (Type::Forall(forall), _) => {
            instance(&substitute(&forall.body, &[(forall.binder, boolean())]), depth)
        }
        (Type::Arrow(arrow), Depth::Deep) => {
            Type::arrow(arrow.from.clone(), instance(&arrow.to, depth))
        }
        _ => ty.clone(),
    }
}

/// What a type asks for before it gives its result.
#[derive(Clone, Debug)]
pub(super) enum Parameter {
    Type(Specificity, TyVar),
    Term(Type),
}

/// A type as its parameters and its result, which is neither an arrow nor quantified.
#[derive(Clone, Debug)]
pub(super) struct Telescope {
    pub parameters: Vec<Parameter>,
    pub result: Type,
}

impl Telescope {
    /// Each quantifier is renamed by `rename`.
    pub fn of(ty: &Type, mut rename: impl FnMut(TyVar) -> TyVar) -> Telescope {
        let mut parameters = Vec::new();
        let mut result = ty.clone();
        loop {
            result = match &result {
                Type::Forall(forall) => {
                    let binder = rename(forall.binder);
                    parameters.push(Parameter::Type(forall.specificity, binder));
                    substitute(&forall.body, &[(forall.binder, Type::Var(binder))])
                }
                Type::Arrow(arrow) => {
                    parameters.push(Parameter::Term(arrow.from.clone()));
                    arrow.to.clone()
                }
                _ => return Telescope { parameters, result },
            };
        }
    }

    /// The type that is left after this many parameters.
    pub fn after(&self, given: usize) -> Type {
        self.parameters[given..].iter().rfold(
            self.result.clone(),
            |rest, parameter| match parameter {
                Parameter::Type(specificity, binder) => Type::forall(*specificity, *binder, rest),
                Parameter::Term(from) => Type::arrow(from.clone(), rest),
            },
        )
    }
}

/// Other signatures that a binding of this closed type might have. Each differs in one quantifier,
/// which is moved, changes specificity or is instantiated; or else all are moved to the front.
pub(super) fn other_signatures(ty: &Type) -> Vec<Type> {
    let mut next_id = unused_id(ty);
    let telescope = Telescope::of(ty, |binder| {
        next_id += 1;
        TyVar { id: next_id, ..binder }
    });
    let edited = |edit: &dyn Fn(&mut Vec<Parameter>)| {
        let mut copy = telescope.clone();
        edit(&mut copy.parameters);
        copy.after(0)
    };
    let is_term = |parameter: &Parameter| matches!(parameter, Parameter::Term(_));

    let mut others = Vec::new();
    if !telescope.parameters.is_sorted_by_key(is_term) {
        others.push(edited(&|parameters| parameters.sort_by_key(is_term)));
    }
    for (index, parameter) in telescope.parameters.iter().enumerate() {
        let Parameter::Type(specificity, binder) = *parameter else { continue };
        let can_pass = |later: &&Parameter| match later {
            Parameter::Type(..) => true,
            Parameter::Term(from) => !free_variables(from).contains(&binder),
        };
        let room = telescope.parameters[index + 1..].iter().take_while(can_pass).count();
        if room > 0 {
            others.push(edited(&|parameters| parameters[index..=index + room].rotate_left(1)));
        }
        let flipped = match specificity {
            Specificity::Specified => Specificity::Inferred,
            Specificity::Inferred => Specificity::Specified,
        };
        others.push(edited(&|parameters| parameters[index] = Parameter::Type(flipped, binder)));
        let open = edited(&|parameters| drop(parameters.remove(index)));
        for guess in [boolean(), Type::arrow(boolean(), boolean())] {
            others.push(substitute(&open, &[(binder, guess)]));
        }
    }
    others
}
