//! From System F to the machine's code.

use mplc_spec::engine::EvalError;
use mplc_syntax::data::{Con, Constructor, DataTypes};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Binding, Decl, Term};
use mplc_syntax::value::Place;
use mplc_syntax::{Limit, Limits, Span, Var};
use rustc_hash::FxHashMap;

use super::code::{Argument, Code, CodeId, Global, Image, Index, Slice, Suspension, Tag};
use crate::scope::Scope;

/// Where a variable's value is.
#[derive(Clone, Copy)]
pub(super) enum Location {
    Global(Global),
    Local(Slot),
}

/// The place of a local variable among all those in scope, counting from the outermost.
pub(super) type Slot = u32;

/// Compiled code, and what is needed to add more.
#[derive(Clone)]
pub(super) struct Unit {
    pub(super) image: Image,
    pub(super) scope: Scope<Location>,
    tags: FxHashMap<Con, Tag>,
    constants: FxHashMap<Constant, Global>,
    pub(super) binary_primitives: FxHashMap<Global, Primitive>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Constant {
    Con(Con),
    Primitive(Primitive),
}

impl Constant {
    fn can_fail(self) -> bool {
        use Primitive::{Chr, Error, NoMatch, Quotient, Remainder, Undefined};
        matches!(
            self,
            Constant::Primitive(Undefined | Error | NoMatch | Quotient | Remainder | Chr)
        )
    }
}

impl Unit {
    pub(super) fn new() -> Unit {
        let image = Image::new();
        let tags = image.constructors.iter().copied().zip((0..).map(Tag)).collect();
        Unit {
            image,
            scope: Scope::new(),
            tags,
            constants: FxHashMap::default(),
            binary_primitives: FxHashMap::default(),
        }
    }
}

pub(super) struct Compiler<'p> {
    pub(super) unit: Unit,
    pub(super) data: &'p DataTypes,
    limits: &'p Limits,
    /// How many local variables are in scope.
    pub(super) slots: Slot,
    thunk: Thunk,
    /// Where the code being compiled comes from.
    place: Place,
}

/// The innermost thunk around the code being compiled. Its environment is the variables that it
/// captures, the first mentioned innermost, and then its own.
#[derive(Default)]
struct Thunk {
    first_own: Slot,
    captured: Vec<Slot>,
    positions: FxHashMap<Slot, Index>,
}

pub(super) type Compiled<T> = Result<T, EvalError>;

impl<'p> Compiler<'p> {
    pub(super) fn new(unit: Unit, data: &'p DataTypes, limits: &'p Limits) -> Compiler<'p> {
        Compiler {
            unit,
            data,
            limits,
            slots: 0,
            thunk: Thunk::default(),
            place: Place::Program(None),
        }
    }

    /// `place_of` gives the place at which a variable's definition starts out.
    pub(super) fn declarations(
        &mut self,
        declarations: &[Decl],
        place_of: fn(Var) -> Place,
    ) -> Compiled<()> {
        for declaration in declarations {
            match declaration {
                Decl::Let(binding) => {
                    self.place = place_of(binding.var);
                    let global = self.global(&binding.term)?;
                    self.unit.scope.bind(binding.var, Location::Global(global));
                }
                Decl::LetRec(bindings) => {
                    let reserved = bindings.iter().map(|_| CodeId(0));
                    let globals = Slice::append(&mut self.unit.image.globals, reserved);
                    for (global, binding) in (globals.start..).zip(bindings) {
                        self.unit.scope.bind(binding.var, Location::Global(Global(global)));
                    }
                    for (global, binding) in globals.range().zip(bindings) {
                        self.place = place_of(binding.var);
                        self.unit.image.globals[global] = self.term(&binding.term, 0)?;
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn global(&mut self, term: &Term) -> Compiled<Global> {
        let code = self.term(term, 0)?;
        Ok(match *self.unit.image.at(code) {
            // `(+) = primAdd` is another name, and no new thunk.
            Code::Global(same) => same,
            _ => self.define(code),
        })
    }

    fn define(&mut self, code: CodeId) -> Global {
        Global(Slice::append(&mut self.unit.image.globals, [code]).start)
    }

    pub(super) fn emit(&mut self, code: Code) -> CodeId {
        self.unit.image.emit(code, self.place)
    }

    pub(super) fn index(&mut self, slot: Slot) -> Index {
        let Thunk { first_own, captured, positions } = &mut self.thunk;
        if slot >= *first_own {
            return self.slots - 1 - slot;
        }
        let position =
            positions.entry(slot).or_insert_with(|| Slice::append(captured, [slot]).start);
        self.slots - *first_own + *position
    }

    /// Compiles a thunk, and finds what it captures as it goes.
    pub(super) fn suspend(
        &mut self,
        compile: impl FnOnce(&mut Self) -> Compiled<CodeId>,
    ) -> Compiled<Suspension> {
        let inner = Thunk { first_own: self.slots, ..Thunk::default() };
        let outer = std::mem::replace(&mut self.thunk, inner);
        let code = compile(self)?;
        let Thunk { captured, .. } = std::mem::replace(&mut self.thunk, outer);
        let indices: Vec<_> = captured.into_iter().rev().map(|slot| self.index(slot)).collect();
        let captures = Slice::append(&mut self.unit.image.captures, indices);
        // Nested thunks can capture quadratically many variables in all.
        if u64::from(captures.end) > self.limits.steps {
            return Err(Limit::Steps.into());
        }
        Ok(Suspension { code, captures })
    }

    /// Gives `var` the next slot of the environment.
    pub(super) fn push(&mut self, var: Var) {
        self.unit.scope.bind(var, Location::Local(self.slots));
        self.slots += 1;
    }

    pub(super) fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, slots) = (self.unit.scope.mark(), self.slots);
        let compiled = compile(self);
        self.unit.scope.restore(mark);
        self.slots = slots;
        compiled
    }

    pub(super) fn term(&mut self, term: &Term, depth: usize) -> Compiled<CodeId> {
        if depth > self.limits.nesting {
            return Err(Limit::Nesting.into());
        }
        let depth = depth + 1;
        let code = match term {
            Term::TyApp(inner, _) | Term::TyAbs(_, inner) => return self.term(inner, depth),
            Term::At(span, inner) => return self.term_at(*span, inner, depth),
            Term::Var(var) => match self.unit.scope.get(*var).ok_or(EvalError::Stuck)? {
                Location::Global(global) => Code::Global(global),
                Location::Local(slot) => Code::Local(self.index(slot)),
            },
            Term::Con(con) => self.constant(Constant::Con(*con)),
            Term::Primitive(primitive) => self.constant(Constant::Primitive(*primitive)),
            Term::Literal(Literal::Int(number)) => Code::Int(*number),
            Term::Literal(Literal::Char(character)) => Code::Char(*character),
            Term::Literal(Literal::String(text)) => self.string(text.as_str()),
            Term::App(function, argument) => {
                Code::Apply(self.term(function, depth)?, self.argument(argument, depth)?)
            }
            Term::Abs(var, _, body) => Code::Lambda(self.scoped(|this| {
                this.push(*var);
                this.term(body, depth)
            })?),
            Term::Case(case) => return self.scoped(|this| this.case(case, depth)),
            Term::LetRec(bindings, body) => {
                self.scoped(|this| this.letrec(bindings, body, depth))?
            }
            Term::Unwrap(_, wrapped) => {
                let field = self.newtype_field(0);
                Code::Apply(self.emit(Code::Lambda(field)), self.argument(wrapped, depth)?)
            }
        };
        Ok(self.emit(code))
    }

    /// The prelude's spans are not in the user's file, so there the place stays the variable.
    fn term_at(&mut self, span: Span, term: &Term, depth: usize) -> Compiled<CodeId> {
        let outer = self.place;
        if let Place::Program(nearest) = &mut self.place {
            *nearest = Some(span);
        }
        let code = self.term(term, depth);
        self.place = outer;
        code
    }

    fn letrec(&mut self, bindings: &[Binding], body: &Term, depth: usize) -> Compiled<Code> {
        bindings.iter().for_each(|binding| self.push(binding.var));
        let codes = bindings
            .iter()
            .map(|it| self.suspend(|this| this.term(&it.term, depth)))
            .collect::<Compiled<Vec<_>>>()?;
        Ok(Code::LetRec(
            Slice::append(&mut self.unit.image.bindings, codes),
            self.term(body, depth)?,
        ))
    }

    /// The field of the newtype in a variable.
    pub(super) fn newtype_field(&mut self, index: Index) -> CodeId {
        let field = self.emit(Code::Local(0));
        self.emit(Code::Unpack(index, field))
    }

    fn string(&mut self, text: &str) -> Code {
        let cons = self.constant(Constant::Con(Con::Cons));
        let cons = self.emit(cons);
        text.chars().rfold(self.constant(Constant::Con(Con::Nil)), |rest, character| {
            let [character, rest] = [Code::Char(character), rest].map(|code| {
                Argument::Delayed(Suspension { code: self.emit(code), captures: Slice::EMPTY })
            });
            Code::Apply(self.emit(Code::Apply(cons, character)), rest)
        })
    }

    pub(super) fn tag(&mut self, con: Con) -> Tag {
        let constructors = &mut self.unit.image.constructors;
        *self.unit.tags.entry(con).or_insert_with(|| Tag(Slice::append(constructors, [con]).start))
    }

    /// A constructor or primitive is an ordinary function, so the machine has one kind of call.
    fn constant(&mut self, constant: Constant) -> Code {
        if let Some(&global) = self.unit.constants.get(&constant) {
            return Code::Global(global);
        }
        // The body, how many arguments it waits for, and which it forces, from the last forced.
        let (mut code, arity, forced): (_, _, &[Index]) = match constant {
            Constant::Con(con) => {
                let Constructor { fields, is_newtype, .. } = &*self.data.constructor(con);
                (Code::Construct(self.tag(con)), fields.len(), if *is_newtype { &[0] } else { &[] })
            }
            Constant::Primitive(Primitive::Undefined) => (Code::Undefined, 0, &[]),
            Constant::Primitive(Primitive::Error) => (Code::Error, 1, &[]),
            Constant::Primitive(Primitive::NoMatch) => {
                (Code::Match { rows: Slice::EMPTY, awaited: 0, then: None }, 0, &[])
            }
            Constant::Primitive(Primitive::Seq) => (Code::Local(0), 2, &[1]),
            Constant::Primitive(unary @ (Primitive::Ord | Primitive::Chr)) => {
                (Code::Operate(unary), 1, &[0])
            }
            Constant::Primitive(binary) => (Code::Operate(binary), 2, &[0, 1]),
        };
        for &index in forced {
            code = Code::Force(index, self.emit(code));
        }
        for _ in 0..arity {
            code = Code::Lambda(self.emit(code));
        }
        let code = self.emit(code);
        let global = self.define(code);
        // One that can fail is compiled for each use, as each has its own place.
        if !constant.can_fail() {
            self.unit.constants.insert(constant, global);
        }
        if let (Constant::Primitive(primitive), [0, 1]) = (constant, forced) {
            self.unit.binary_primitives.insert(global, primitive);
        }
        Code::Global(global)
    }
}
