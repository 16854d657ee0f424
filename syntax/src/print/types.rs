//! The notation of types, whether as written or after scoping.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::document::{Document, Full, Writer, Written};
use super::names::{Id, Names};
use super::spelling::{Family, QUALIFIER};
use crate::data::{DataTypes, TyCon};
use crate::surface::{self, TypeKind};
use crate::types::{Specificity, Unknown};
use crate::{TyVar, Type};

const TYPE_VARIABLES: Family = Family::Letters("abcdefghijklmnopqrstuvwxyz");

/// Where a type stands, from the place that takes any to the one that takes only an atom.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TypePlace {
    Anywhere,
    Operand,
    Argument,
}

/// The root of a type, as far as printing goes.
pub enum Shape<'t, T> {
    /// A name and its arguments, if any.
    Named(Atom<'t>, &'t [T]),
    Bracketed([&'static str; 2], &'t [T]),
    Arrow(&'t T, &'t T),
    /// Its binders are [`TypeTree::quantifier`]'s.
    Forall,
}

#[derive(Clone, Copy)]
pub enum Atom<'t> {
    Verbatim(&'static str),
    Variable(&'t TyVar),
    Unknown(Unknown),
    /// With a rank that grows with the order of declaration.
    Constructor(&'static str, u32),
}

type Binders<'t> = SmallVec<[(Specificity, Atom<'t>); 4]>;

pub trait TypeTree: Sized {
    fn shape(&self) -> Shape<'_, Self>;

    /// The binders to write after one `forall`, and what is under them.
    fn quantifier(&self) -> (Binders<'_>, &Self);
}

impl TypeTree for Type {
    fn shape(&self) -> Shape<'_, Type> {
        match self {
            Type::Var(var) => Shape::Named(Atom::Variable(var), &[]),
            Type::Unknown(unknown) => Shape::Named(Atom::Unknown(*unknown), &[]),
            Type::Con(TyCon::List, element) => Shape::Bracketed(["[", "]"], element),
            Type::Con(TyCon::Tuple(_), components) => Shape::Bracketed(["(", ")"], components),
            Type::Con(TyCon::Int, _) => Shape::Named(Atom::Constructor("Int", 0), &[]),
            Type::Con(TyCon::Char, _) => Shape::Named(Atom::Constructor("Char", 0), &[]),
            Type::Con(TyCon::Declared { id, name }, arguments) => {
                Shape::Named(Atom::Constructor(name.as_str(), id + 1), arguments)
            }
            Type::Arrow(arrow) => Shape::Arrow(&arrow.from, &arrow.to),
            Type::Forall(_) => Shape::Forall,
        }
    }

    fn quantifier(&self) -> (Binders<'_>, &Type) {
        let (mut binders, mut body) = (Binders::new(), self);
        while let Type::Forall(forall) = body {
            binders.push((forall.specificity, Atom::Variable(&forall.binder)));
            body = &forall.body;
        }
        (binders, body)
    }
}

impl TypeTree for surface::Type {
    fn shape(&self) -> Shape<'_, Self> {
        match &self.node {
            TypeKind::Var(name) => Shape::Named(Atom::Verbatim(name.as_str()), &[]),
            TypeKind::Wildcard => Shape::Named(Atom::Verbatim("_"), &[]),
            TypeKind::Con(name, arguments) => {
                Shape::Named(Atom::Verbatim(name.node.as_str()), arguments)
            }
            TypeKind::List(element) => Shape::Bracketed(["[", "]"], std::slice::from_ref(element)),
            TypeKind::Tuple(components) => Shape::Bracketed(["(", ")"], components),
            TypeKind::Arrow(from, to) => Shape::Arrow(from, to),
            TypeKind::Forall(..) => Shape::Forall,
        }
    }

    fn quantifier(&self) -> (Binders<'_>, &Self) {
        let TypeKind::Forall(binders, body) = &self.node else { return (Binders::new(), self) };
        let binders = binders.iter().map(|(it, name)| (*it, Atom::Verbatim(name.node.as_str())));
        (binders.collect(), body)
    }
}

#[derive(Default)]
pub struct TypeNames {
    pub variables: Names,
    /// The highest rank met for each constructor's name. Those of lower rank are hidden.
    ranks: FxHashMap<&'static str, u32>,
}

impl TypeNames {
    /// Lets the file's own types hide the prelude's, even where they are not mentioned.
    pub fn enter_file(&mut self, data: &DataTypes) {
        for declared in &data.types {
            self.enter(declared.con);
        }
    }

    /// Lets a type hide the earlier ones of its name.
    pub fn enter(&mut self, con: TyCon) {
        if let TyCon::Declared { id, name } = con {
            self.ranks.insert(name.as_str(), id + 1);
        }
    }
}

pub struct TypeWriter<'w, 'a> {
    pub out: &'w mut Document<'a>,
    pub names: &'w mut TypeNames,
}

impl<'a> Writer<'a> for TypeWriter<'_, 'a> {
    fn out(&mut self) -> &mut Document<'a> {
        self.out
    }
}

impl TypeWriter<'_, '_> {
    pub fn ty<T: TypeTree>(&mut self, ty: &T, place: TypePlace) -> Written {
        self.out.check_room()?;
        match ty.shape() {
            Shape::Named(atom, []) => {
                self.atom(atom);
                Ok(())
            }
            Shape::Named(atom, arguments) => {
                self.parenthesised_if(place == TypePlace::Argument, |this| {
                    this.group(2, |this| {
                        this.atom(atom);
                        arguments.iter().try_for_each(|argument| {
                            this.out.line();
                            this.ty(argument, TypePlace::Argument)
                        })
                    })
                })
            }
            Shape::Bracketed(brackets, types) => self.bracketed(brackets, |this| {
                types.iter().enumerate().try_for_each(|(index, ty)| {
                    if index > 0 {
                        this.out.text(",");
                        this.out.line();
                    }
                    this.ty(ty, TypePlace::Anywhere)
                })
            }),
            Shape::Arrow(..) | Shape::Forall => {
                self.parenthesised_if(place > TypePlace::Anywhere, |this| this.polytype(ty))
            }
        }
    }

    fn atom(&mut self, atom: Atom<'_>) {
        let names = &mut self.names.variables;
        let mut variable = |id, name, family| {
            names.mention(id).unwrap_or_else(|| names.mention_free(id, name, family))
        };
        let name = match atom {
            Atom::Verbatim(name) => name,
            Atom::Variable(var) => variable(Id::Variable(var.id), var.name, TYPE_VARIABLES),
            Atom::Unknown(unknown) => variable(Id::Unknown(unknown.0), None, Family::Numbered("_")),
            Atom::Constructor(name, rank) => {
                let highest = self.names.ranks.entry(name).or_insert(rank);
                *highest = rank.max(*highest);
                if rank < *highest {
                    self.out.text(QUALIFIER);
                }
                name
            }
        };
        self.out.text(name);
    }

    /// Writes a binder and brings it into scope.
    pub fn bind(&mut self, var: &TyVar) {
        let names = &mut self.names.variables;
        let slot = names.declare(Id::Variable(var.id), var.name, TYPE_VARIABLES, false);
        names.enter(slot);
        self.out.text(names.binder(slot));
    }

    /// The outermost quantifier takes a line of its own first, in case the rest then fits.
    fn polytype<T: TypeTree>(&mut self, ty: &T) -> Written {
        let depth = self.names.variables.depth();
        self.group(0, |this| {
            let body = if let Shape::Forall = ty.shape() { this.quantifier(ty)? } else { ty };
            this.group(0, |this| this.arrows(body))
        })?;
        self.names.variables.leave_to(depth);
        Ok(())
    }

    /// The quantifiers and arrows down the right of a type, which break before each arrow.
    fn arrows<T: TypeTree>(&mut self, mut ty: &T) -> Written {
        let mut hang = 0;
        loop {
            ty = match ty.shape() {
                Shape::Forall => self.indented(hang, |this| this.quantifier(ty))?,
                Shape::Arrow(from, to) => {
                    self.indented(hang, |this| this.ty(from, TypePlace::Operand))?;
                    self.out.line();
                    self.out.symbol("→ ", "-> ");
                    hang = if self.out.is_unicode { 2 } else { 3 };
                    to
                }
                _ => return self.indented(hang, |this| this.ty(ty, TypePlace::Anywhere)),
            };
        }
    }

    /// Writes `∀ā.` and a line, and gives what is under it.
    fn quantifier<'t, T: TypeTree>(&mut self, ty: &'t T) -> Result<&'t T, Full> {
        let depth = self.names.variables.depth();
        let (binders, body) = ty.quantifier();
        self.out.symbol("∀", "forall ");
        for (index, &(specificity, binder)) in binders.iter().enumerate() {
            if index > 0 {
                self.out.check_room()?;
                self.soft_line(2);
            }
            let is_inferred = specificity == Specificity::Inferred;
            if is_inferred {
                self.out.text("{");
            }
            match binder {
                Atom::Variable(var) => self.bind(var),
                written => self.atom(written),
            }
            if is_inferred {
                self.out.text("}");
            }
        }
        // One written `forall` may not bind a name twice.
        self.names.variables.keep_distinct(depth);
        self.out.text(".");
        self.out.line();
        Ok(body)
    }
}
