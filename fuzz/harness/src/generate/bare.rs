//! A program in the grammar of Figure 1 alone, which `docs/suites.md` gives.
//!
//! It is written from the scoped tree, which has the paper's forms and has its declarations in order.
//! What it takes from the prelude it declares itself, under other names.

use mplc_syntax::data::{Con, DataType, DataTypes, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::scoped::{
    Arg, Binding, Decl, Expr, ExprKind, Head, Pattern, PatternKind, Signature, WrittenType,
};
use mplc_syntax::surface::Module;
use mplc_syntax::types::Specificity;
use mplc_syntax::{Limits, Name, TyVar, Type, Var, prelude, resolve};

/// A stand-in for some of the prelude: the names that it replaces, each with its own, and its items.
struct StandIn(&'static [(&'static str, &'static str)], &'static str);

/// A function comes after the types that it needs.
const STAND_INS: [StandIn; 14] = [
    StandIn(&[("Bool", "Truth"), ("False", "No"), ("True", "Yes")], "data Truth = No | Yes"),
    StandIn(&[("Int", "Bit"), ("0", "Zero"), ("1", "One")], "data Bit = Zero | One"),
    StandIn(&[("Char", "Letter"), ("'a'", "Alpha"), ("'b'", "Beta")], "data Letter = Alpha | Beta"),
    StandIn(&[("()", "Unit")], "data Unit = Unit"),
    StandIn(&[("(,)", "Pair")], "data Pair a b = Pair a b"),
    StandIn(&[("(,,)", "Triple")], "data Triple a b c = Triple a b c"),
    StandIn(
        &[("Maybe", "Option"), ("Nothing", "None"), ("Just", "Some")],
        "data Option a = None | Some a",
    ),
    StandIn(
        &[("Either", "Choice"), ("Left", "This"), ("Right", "That")],
        "data Choice a b = This a | That b",
    ),
    StandIn(&[("id", "same")], "same :: forall a. a -> a; same x = x"),
    StandIn(&[("const", "keep")], "keep :: forall a b. a -> b -> a; keep x y = x"),
    StandIn(&[("seq", "skip")], "skip :: forall a b. a -> b -> b; skip x y = y"),
    StandIn(&[("not", "invert")], "invert :: Truth -> Truth; invert No = Yes; invert Yes = No"),
    StandIn(&[("fst", "first")], "first :: forall a b. Pair a b -> a; first (Pair x y) = x"),
    StandIn(&[("snd", "second")], "second :: forall a b. Pair a b -> b; second (Pair x y) = y"),
];

pub struct Bare {
    pub text: String,
    /// Whether more than half of the bindings are in it.
    pub keeps_most: bool,
}

/// Leaves out each binding that has no bare form, and those that need it. The others keep their types.
pub fn write(module: &Module) -> Bare {
    let program = resolve::resolve(module.clone(), &Limits::default()).0;
    let mut writer = Writer::default();
    let data = program.data.types.iter().filter_map(|ty| writer.data(ty, &program.data));
    let mut items: Vec<String> = data.collect();
    let mut kept = 0;
    for decl in &program.declarations {
        let before = writer.clone();
        match writer.declaration(decl) {
            Some(written) => {
                items.extend(written);
                kept += 1;
            }
            None => writer = before,
        }
    }
    let mut stand_ins = Vec::new();
    for StandIn(names, text) in STAND_INS.iter().rev() {
        if names.iter().any(|(_, own)| writer.borrowed.contains(own)) {
            writer.borrowed.extend(text.split([' ', '(']));
            stand_ins.insert(0, text.replace("; ", ";\n  "));
        }
    }
    let lines: String = stand_ins.iter().chain(&items).map(|item| format!("  {item};\n")).collect();
    Bare { text: format!("{{\n{lines}}}\n"), keeps_most: 2 * kept > program.declarations.len() }
}

/// Each method gives `None` for what has no bare form.
#[derive(Clone, Default)]
struct Writer {
    /// The names of stand-ins that were used.
    borrowed: Vec<&'static str>,
    /// The program's own variables that were bound so far.
    terms: Vec<Var>,
    /// The type variables in scope. None hides another, so a `forall` made explicit captures nothing.
    types: Vec<(TyVar, String)>,
    wildcards: usize,
}

impl Writer {
    fn stand_in(&mut self, name: &str) -> Option<String> {
        let (_, own) = STAND_INS.iter().flat_map(|it| it.0).find(|(theirs, _)| *theirs == name)?;
        self.borrowed.push(own);
        Some((*own).to_owned())
    }

    /// Forgets the type variables that `write` binds.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.types.len();
        let written = write(self);
        self.types.truncate(outer);
        written
    }

    fn bind_type(&mut self, variable: TyVar) -> String {
        let stem = variable.name.map_or("a", Name::as_str);
        let mut names = [stem.to_owned()].into_iter().chain((1..).map(|n| format!("{stem}{n}")));
        let name = names.find(|name| self.types.iter().all(|(_, taken)| taken != name));
        let name = name.expect("the numbers never run out");
        self.types.push((variable, name.clone()));
        name
    }

    fn bind_term(&mut self, variable: Var) -> Option<String> {
        let Some(name) = variable.name else {
            self.wildcards += 1;
            return Some(format!("unused{}", self.wildcards));
        };
        self.terms.push(variable);
        let is_preludes = prelude::program().top_level.iter().any(|it| it.node.name == Some(name));
        (!is_preludes).then(|| name.to_string())
    }

    fn data(&mut self, ty: &DataType, declared: &DataTypes) -> Option<String> {
        self.scoped(|this| {
            let mut head = vec![this.type_constructor(ty.con)?];
            head.extend(ty.parameters.iter().map(|&parameter| this.bind_type(parameter)));
            let constructor = |&con: &Con| {
                let name = this.constructor(con)?;
                let fields = &declared.constructor(con).fields;
                spine(name, fields.iter().map(|field| this.ty(field).map(atom)))
            };
            let constructors: Vec<_> =
                ty.constructors.iter().map(constructor).collect::<Option<_>>()?;
            Some(format!("data {} = {}", head.join(" "), constructors.join(" | ")))
        })
    }

    fn type_constructor(&mut self, con: TyCon) -> Option<String> {
        match con {
            TyCon::Int => self.stand_in("Int"),
            TyCon::Char => self.stand_in("Char"),
            TyCon::Tuple(width) => self.constructor(Con::Tuple(width)),
            TyCon::Declared { id, name } if id < prelude::program().data.type_count() => {
                self.stand_in(name.as_str())
            }
            TyCon::Declared { name, .. } => Some(name.to_string()),
            TyCon::List => None,
        }
    }

    fn constructor(&mut self, con: Con) -> Option<String> {
        match con {
            Con::Tuple(width) => {
                self.stand_in(&format!("({})", ",".repeat(width.saturating_sub(1).into())))
            }
            Con::Declared { id, name } if id < prelude::program().data.constructor_count() => {
                self.stand_in(name.as_str())
            }
            Con::Declared { name, .. } => Some(name.to_string()),
            Con::Nil | Con::Cons => None,
        }
    }

    fn literal(&mut self, literal: Literal) -> Option<String> {
        match literal {
            Literal::Int(number) => self.stand_in(if number == 0 { "0" } else { "1" }),
            Literal::Char(character) => self.stand_in(if character == 'a' { "'a'" } else { "'b'" }),
            Literal::String(_) => None,
        }
    }

    fn ty(&mut self, mut ty: &Type) -> Option<String> {
        match ty {
            Type::Var(var) => Some(self.types.iter().rfind(|(it, _)| it == var)?.1.clone()),
            Type::Con(con, arguments) => {
                let name = self.type_constructor(*con)?;
                spine(name, arguments.iter().map(|argument| self.ty(argument).map(atom)))
            }
            Type::Arrow(arrow) => {
                let from = self.ty(&arrow.from)?;
                let is_open = matches!(arrow.from, Type::Arrow(_) | Type::Forall(_));
                Some(format!(
                    "{} -> {}",
                    if is_open { atom(from) } else { from },
                    self.ty(&arrow.to)?
                ))
            }
            Type::Forall(_) => self.scoped(|this| {
                let mut text = "forall".to_owned();
                while let Type::Forall(forall) = ty {
                    let name = this.bind_type(forall.binder);
                    text += &match forall.specificity {
                        Specificity::Specified => format!(" {name}"),
                        Specificity::Inferred => format!(" {{{name}}}"),
                    };
                    ty = &forall.body;
                }
                Some(format!("{text}. {}", this.ty(ty)?))
            }),
            Type::Unknown(_) => None,
        }
    }

    fn signature(&mut self, signature: &Signature) -> Option<String> {
        self.ty(&signature.ty).filter(|_| signature.scoped == 0)
    }

    /// A `_` in it is a variable that is not in scope, and so has no bare form.
    fn type_argument(&mut self, written: &WrittenType) -> Option<String> {
        Some(format!("@{}", atom(self.ty(&written.ty)?)))
    }

    /// Its signature and its equations.
    fn declaration(&mut self, decl: &Decl) -> Option<Vec<String>> {
        let Decl::Binding(Binding { var, signature, equations }) = decl else { return None };
        let name = self.bind_term(*var)?;
        let mut items = Vec::new();
        if let Some(signature) = signature {
            items.push(format!("{name} :: {}", self.signature(signature)?));
        }
        for equation in equations {
            items.push(self.scoped(|this| {
                let left =
                    spine(name.clone(), equation.patterns.iter().map(|it| this.pattern(it)))?;
                Some(format!("{left} = {}", this.expr(&equation.body)?))
            })?);
        }
        Some(items)
    }

    fn pattern(&mut self, pattern: &Pattern) -> Option<String> {
        match &pattern.node {
            PatternKind::Var(var) => self.bind_term(*var),
            PatternKind::TyVar(var) => Some(format!("@{}", self.bind_type(*var))),
            PatternKind::Con { con, type_arguments, fields } => {
                let name = self.constructor(*con)?;
                let applied = spine(name, type_arguments.iter().map(|it| self.type_argument(it)))?;
                spine(applied, fields.iter().map(|field| self.pattern(field))).map(atom)
            }
            PatternKind::Literal(literal) => self.literal(*literal),
            PatternKind::As(..) | PatternKind::Annotated(..) => None,
        }
    }

    fn expr(&mut self, expr: &Expr) -> Option<String> {
        match &expr.node {
            ExprKind::App(head, arguments) => {
                let head = self.head(head)?;
                let argument = |argument: &Arg| match argument {
                    Arg::Term(term) => self.operand(term),
                    Arg::Type(written) => self.type_argument(written),
                };
                spine(head, arguments.iter().map(argument))
            }
            ExprKind::Abs(var, body) => {
                Some(format!("\\{} -> {}", self.bind_term(*var)?, self.expr(body)?))
            }
            ExprKind::TyAbs(var, body) => self.scoped(|this| {
                Some(format!("\\ @{} -> {}", this.bind_type(*var), this.expr(body)?))
            }),
            ExprKind::Let(decl, body) => {
                let items = self.declaration(decl)?.join("; ");
                Some(format!("let {{ {items}; }} in {}", self.expr(body)?))
            }
            _ => None,
        }
    }

    fn operand(&mut self, expr: &Expr) -> Option<String> {
        let is_head = matches!(&expr.node, ExprKind::App(_, arguments) if arguments.is_empty());
        self.expr(expr).map(|text| if is_head { text } else { atom(text) })
    }

    fn head(&mut self, head: &Head) -> Option<String> {
        match head {
            Head::Var(var) if (var.id as usize) < prelude::signatures().len() => {
                self.stand_in(var.name?.as_str())
            }
            Head::Var(var) => self.terms.contains(var).then_some(var.name?.to_string()),
            Head::Con(con) => self.constructor(*con),
            Head::Annotated(it) => {
                Some(format!("({} :: {})", self.operand(&it.expr)?, self.signature(&it.signature)?))
            }
            Head::Expr(inner) => Some(format!("(| {} |)", self.expr(inner)?)),
            Head::Primitive(Primitive::Seq) => self.stand_in("seq"),
            Head::Primitive(_) => None,
            Head::Literal(literal) => self.literal(*literal),
        }
    }
}

fn spine(head: String, mut arguments: impl Iterator<Item = Option<String>>) -> Option<String> {
    arguments.try_fold(head, |text, argument| Some(format!("{text} {}", argument?)))
}

/// In parentheses, unless it is one word.
fn atom(text: String) -> String {
    if text.contains(' ') { format!("({text})") } else { text }
}
