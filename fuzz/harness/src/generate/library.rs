//! The constants that a program starts with, at the types that the prelude declares.

use std::rc::Rc;

use mplc_syntax::data::{Con, DataTypes, TyCon};
use mplc_syntax::primitive::Primitive;
use mplc_syntax::types::Specificity;
use mplc_syntax::{Name, TyVar, Type, prelude};

use super::Dialect;
use super::ty::{Former, Ty, Variable};

/// The generator numbers its own type variables from here, above the prelude's.
pub const FIRST_VARIABLE: u32 = 1 << 20;

/// A name is repeated to be drawn more often.
const KERNEL: &str = "id id id const const not fst snd seq seq";
const FURTHER: &str = "flip . map maybe either curry uncurry ++ && || head zip foldr length take + - * div mod \
    quot rem == < negate foldl sum reverse filter words $! abs toEnum";

const PRIMITIVES: [&str; 9] = ["seq", "+", "-", "*", "quot", "rem", "==", "<", "toEnum"];

pub struct Constructor {
    pub name: Name,
    pub fields: Vec<Ty>,
}

pub struct Synonym {
    pub name: Name,
    pub parameters: Vec<Variable>,
    pub body: Ty,
}

/// The first constructor is not recursive, so there is always a finite value.
pub struct DataType {
    pub former: Former,
    pub is_newtype: bool,
    pub parameters: Vec<Variable>,
    pub constructors: Vec<Constructor>,
}

impl DataType {
    /// The types of a constructor's fields in a value of type `ty`.
    pub fn fields_at(&self, constructor: &Constructor, ty: &Ty) -> Vec<Ty> {
        let Ty::Con(_, arguments) = ty else { unreachable!("it is this data type") };
        let substitute = |ty: Ty, (&parameter, argument)| ty.substitute(parameter, argument);
        let field =
            |field: &Ty| self.parameters.iter().zip(&**arguments).fold(field.clone(), substitute);
        constructor.fields.iter().map(field).collect()
    }

    pub fn type_of(&self, constructor: &Constructor) -> Ty {
        let result = Ty::con(self.former, self.parameters.iter().copied().map(Ty::Var));
        let body = constructor.fields.iter().cloned().rfold(result, |to, f| Ty::arrow(f, to));
        let quantify =
            |body: Ty, binder: &Variable| Ty::forall(Specificity::Specified, *binder, body);
        self.parameters.iter().rfold(body, quantify)
    }
}

pub struct Library {
    pub functions: Vec<(Name, Ty)>,
    /// Those of them that the evaluators implement themselves.
    pub primitives: Vec<(Name, Ty)>,
    pub data: Vec<Rc<DataType>>,
}

impl Library {
    pub fn of(dialect: Dialect) -> Rc<Library> {
        thread_local! {
            static LIBRARIES: [Rc<Library>; 2] =
                [Library::new(&[KERNEL], false), Library::new(&[KERNEL, FURTHER], true)];
        }
        LIBRARIES.with(|[kernel, all]| Rc::clone(if dialect.is_kernel() { kernel } else { all }))
    }

    fn new(groups: &[&str], has_lists: bool) -> Rc<Library> {
        let names = groups.iter().flat_map(|group| group.split(' ')).map(Name::new);
        let declared = &prelude::program().data;
        let mut families: Vec<Vec<Con>> = [0, 2, 3].map(|width| vec![Con::Tuple(width)]).into();
        families.extend(has_lists.then(|| vec![Con::Nil, Con::Cons]));
        families.extend(declared.types.iter().take(3).map(|ty| ty.constructors.clone()));
        let functions: Vec<_> = names.map(|name| (name, type_of_function(name))).collect();
        let is_primitive = |(name, _): &&(Name, Ty)| PRIMITIVES.contains(&name.as_str());
        Rc::new(Library {
            primitives: functions.iter().filter(is_primitive).cloned().collect(),
            functions,
            data: families.iter().map(|family| Rc::new(data_type(declared, family))).collect(),
        })
    }
}

pub fn tuple_constructor(width: usize) -> Name {
    Name::new(&format!("({})", ",".repeat(width.saturating_sub(1))))
}

/// For a width that the library lacks.
pub fn tuple(width: usize) -> DataType {
    let width = width.try_into().expect("a tuple may be so wide");
    data_type(&prelude::program().data, &[Con::Tuple(width)])
}

fn type_of_function(name: Name) -> Ty {
    if name.as_str() == Primitive::Seq.name() {
        return convert(&Primitive::Seq.ty());
    }
    let binding = prelude::program().top_level.iter().find(|var| var.node.name == Some(name));
    let id = binding.unwrap_or_else(|| panic!("the prelude defines `{name}`")).node.id;
    convert(&prelude::signatures()[id as usize])
}

fn data_type(declared: &DataTypes, family: &[Con]) -> DataType {
    let constructor = |&con: &Con| Constructor {
        name: match con {
            Con::Nil => Name::new("[]"),
            Con::Cons => Name::new(":"),
            Con::Tuple(width) => tuple_constructor(width.into()),
            Con::Declared { name, .. } => name,
        },
        fields: declared.constructor(con).fields.iter().map(convert).collect(),
    };
    let first = declared.constructor(family[0]);
    DataType {
        former: former(first.result),
        is_newtype: false,
        parameters: first.parameters.iter().map(variable).collect(),
        constructors: family.iter().map(constructor).collect(),
    }
}

fn variable(source: &TyVar) -> Variable {
    Variable(source.id)
}

fn former(con: TyCon) -> Former {
    match con {
        TyCon::Int => Former::Int,
        TyCon::Char => Former::Char,
        TyCon::List => Former::List,
        TyCon::Tuple(_) => Former::Tuple,
        TyCon::Declared { name, .. } => Former::Declared(name),
    }
}

pub fn convert(ty: &Type) -> Ty {
    match ty {
        Type::Var(source) => Ty::Var(variable(source)),
        Type::Con(con, arguments) => Ty::con(former(*con), arguments.iter().map(convert)),
        Type::Arrow(arrow) => Ty::arrow(convert(&arrow.from), convert(&arrow.to)),
        Type::Forall(it) => Ty::forall(it.specificity, variable(&it.binder), convert(&it.body)),
        Type::Unknown(_) => unreachable!("a signature has no unknowns"),
    }
}
