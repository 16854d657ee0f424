//! The few operations on types that the properties speak of. The types must be small.

use mplc_spec::flavour::Depth;
use mplc_syntax::data::{Con, Constructor, DataTypes, TyCon};
use mplc_syntax::types::Specificity;
use mplc_syntax::types::visit::{self, Visit};
use mplc_syntax::types::visit_mut::{self, VisitMut};
use mplc_syntax::{TyVar, Type};

pub fn boolean() -> Type {
    Type::con(TyCon::bool(), [])
}

/// No quantifier of `ty` may bind a free variable of a replacement.
pub fn substitute(ty: &Type, replacements: &[(TyVar, Type)]) -> Type {
    struct Replace<'a>(&'a [(TyVar, Type)]);
    impl VisitMut for Replace<'_> {
        fn visit_type(&mut self, ty: &mut Type) {
            match ty {
                Type::Var(var) if let Some((_, new)) = self.0.iter().find(|it| it.0 == *var) => {
                    *ty = new.clone();
                }
                Type::Forall(forall) => {
                    let mut visible = self.0.to_vec();
                    visible.retain(|(var, _)| *var != forall.binder);
                    visit_mut::walk_type(&mut Replace(&visible), ty);
                }
                _ => visit_mut::walk_type(self, ty),
            }
        }
    }
    let mut ty = ty.clone();
    Replace(replacements).visit_type(&mut ty);
    ty
}

/// Leaves out any constructor with a field that is not small.
pub fn constructors(data: &DataTypes, con: TyCon) -> Vec<Constructor> {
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
pub fn fields(constructor: &Constructor, arguments: &[Type]) -> Vec<Type> {
    let replacements: Vec<_> =
        constructor.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
    constructor.fields.iter().map(|field| substitute(field, &replacements)).collect()
}

/// Shows `enter` each part of the type from the top, and goes below those for which it says so.
fn descend(ty: &Type, enter: impl FnMut(&Type) -> bool) {
    struct Descend<F>(F);
    impl<F: FnMut(&Type) -> bool> Visit<'_> for Descend<F> {
        fn visit_type(&mut self, ty: &Type) {
            if (self.0)(ty) {
                visit::walk_type(self, ty);
            }
        }
    }
    Descend(enter).visit_type(ty);
}

/// Whether the type or any part of it passes the test.
fn any_part(ty: &Type, mut test: impl FnMut(&Type) -> bool) -> bool {
    let mut found = false;
    descend(ty, |part| {
        found = found || test(part);
        !found
    });
    found
}

/// Whether a walk can afford to ignore sharing. Synonyms and nested data types make types for which
/// it cannot.
pub fn is_small(ty: &Type) -> bool {
    const MAX_NODES: usize = 500;
    let mut allowed = 0..MAX_NODES;
    !any_part(ty, |_| allowed.next().is_none())
}

pub fn has_forall(ty: &Type) -> bool {
    any_part(ty, |part| matches!(part, Type::Forall(_)))
}

pub fn has_forall_left_of_an_arrow(ty: &Type) -> bool {
    any_part(ty, |part| matches!(part, Type::Arrow(arrow) if has_forall(&arrow.from)))
}

pub fn free_variables(ty: &Type) -> Vec<TyVar> {
    let mut free = Vec::new();
    descend(ty, |part| {
        match part {
            Type::Var(var) => free.push(*var),
            Type::Forall(it) => {
                free.extend(free_variables(&it.body).into_iter().filter(|var| *var != it.binder));
            }
            _ => return true,
        }
        false
    });
    free
}

/// An id above that of every quantifier in the type.
pub fn unused_id(ty: &Type) -> u32 {
    let mut unused = 0;
    descend(ty, |part| {
        if let Type::Forall(forall) = part {
            unused = unused.max(forall.binder.id + 1);
        }
        true
    });
    unused
}

/// Figure 7.
pub fn numargs(ty: &Type) -> usize {
    match ty {
        Type::Arrow(arrow) => numargs(&arrow.to) + 1,
        Type::Forall(forall) => numargs(&forall.body),
        _ => 0,
    }
}

/// The ρ of `inst δ` that guesses `Bool` every time.
pub fn instance(ty: &Type, depth: Depth) -> Type {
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
pub enum Parameter {
    Type(Specificity, TyVar),
    Term(Type),
}

impl Parameter {
    pub fn is_term(&self) -> bool {
        matches!(self, Parameter::Term(_))
    }
}

/// A type as its parameters and its result, which is neither an arrow nor quantified.
#[derive(Clone, Debug)]
pub struct Telescope {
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
        self.parameters[given..].iter().rfold(self.result.clone(), |rest, first| match first {
            Parameter::Type(specificity, binder) => Type::forall(*specificity, *binder, rest),
            Parameter::Term(from) => Type::arrow(from.clone(), rest),
        })
    }
}

/// Other signatures that a binding of this closed type might have. Each differs in one quantifier,
/// which is moved, changes specificity or is instantiated; or else all are moved to the front.
pub fn other_signatures(ty: &Type) -> Vec<Type> {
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

    let mut others = Vec::new();
    if !telescope.parameters.is_sorted_by_key(Parameter::is_term) {
        others.push(edited(&|parameters| parameters.sort_by_key(Parameter::is_term)));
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
