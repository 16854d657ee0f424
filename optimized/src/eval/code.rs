//! What the machine runs: untyped code in flat tables, with variables as positions.

use std::ops::Range;

use mplc_syntax::data::Con;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::value::Place;

#[derive(Clone, Copy)]
pub(super) struct CodeId(pub(super) u32);

/// A top-level binding, a constructor or a primitive: a closed thunk with a fixed address.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Global(pub(super) u32);

/// A place in the environment, counting from the innermost.
pub(super) type Index = u32;

/// A constructor, as its place in [`Image::constructors`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tag(pub(super) u32);

/// Consecutive items of one of the image's tables.
#[derive(Clone, Copy)]
pub(super) struct Slice {
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Slice {
    pub(super) const EMPTY: Slice = Slice { start: 0, end: 0 };

    #[inline]
    pub(super) fn append<T>(table: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Slice {
        let start = table.len() as u32;
        table.extend(items);
        Slice { start, end: table.len() as u32 }
    }

    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A plain tag is quicker to dispatch on than one hidden in a field.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Code {
    Local(Index),
    Global(Global),
    Int(i64),
    Char(char),
    Lambda(CodeId),
    Apply(CodeId, Argument),
    /// Binds [`Image::bindings`], each in the scope of all.
    LetRec(Slice, CodeId),
    /// Evaluates a variable, then goes on.
    Force(Index, CodeId),
    /// Evaluates a variable to a constructor and binds its fields, then goes on.
    Unpack(Index, CodeId),
    /// The constructor whose fields are the whole environment.
    Construct(Tag),
    /// An operation on the whole environment, which is evaluated.
    Operate(Primitive),
    /// Matches the arguments so far against every one of [`Image::rows`], while `awaited` are still
    /// to come. If a row fits, goes on to `then`, or without one to the first such row's body.
    /// That is the paper's order; `haskell_order` has the other reading.
    Match {
        rows: Slice,
        awaited: u32,
        then: Option<CodeId>,
    },
    Undefined,
    /// Fails, with the innermost variable as its text.
    Error,
}

#[derive(Clone, Copy)]
pub(super) enum Argument {
    /// A variable is passed as it is: a thunk for it would only lengthen a chain.
    Local(Index),
    Global(Global),
    Int(i64),
    Delayed(Suspension),
    Operation(OperationId),
    /// Code that needs the whole environment as it stands.
    Continued(CodeId),
}

/// Code whose environment is the variables in [`Image::captures`], innermost last.
#[derive(Clone, Copy)]
pub(super) struct Suspension {
    pub(super) code: CodeId,
    pub(super) captures: Slice,
}

/// A place in [`Image::operations`].
#[derive(Clone, Copy)]
pub(super) struct OperationId(pub(super) u32);

/// An argument that is computed at once if its operands have been, and it has a value. That is less
/// work than its thunk, and no program can tell.
#[derive(Clone, Copy)]
pub(super) struct Operation {
    pub(super) primitive: Primitive,
    pub(super) operands: [Operand; 2],
    pub(super) otherwise: Suspension,
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Local(Index),
    Int(i64),
}

/// A branch of a `case`.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) tests: Slice,
    pub(super) body: CodeId,
}

/// A pattern that can fail. The others have no test.
#[derive(Clone, Copy)]
pub(super) struct Test {
    /// Which argument or field, counting from the last.
    pub(super) index: Index,
    pub(super) expected: Expected,
}

#[derive(Clone, Copy)]
pub(super) enum Expected {
    Int(i64),
    Char(char),
    /// With the tests of its fields.
    Data(Tag, Slice),
}

#[derive(Clone)]
pub(super) struct Image {
    pub(super) code: Vec<Code>,
    pub(super) globals: Vec<CodeId>,
    pub(super) bindings: Vec<Suspension>,
    pub(super) captures: Vec<Index>,
    pub(super) operations: Vec<Operation>,
    pub(super) rows: Vec<Row>,
    pub(super) tests: Vec<Test>,
    /// `False` and `True` come first.
    pub(super) constructors: Vec<Con>,
    /// Of each instruction that can fail, in order. Kept apart, they cost nothing until one does.
    places: Vec<(CodeId, Place)>,
}

impl Image {
    pub(super) fn new() -> Image {
        Image {
            code: Vec::new(),
            globals: Vec::new(),
            bindings: Vec::new(),
            captures: Vec::new(),
            operations: Vec::new(),
            rows: Vec::new(),
            tests: Vec::new(),
            constructors: vec![Con::bool(false), Con::bool(true)],
            places: Vec::new(),
        }
    }

    pub(super) fn emit(&mut self, code: Code, place: Place) -> CodeId {
        let id = CodeId(self.code.len() as u32);
        if let Code::Operate(_) | Code::Match { .. } | Code::Undefined | Code::Error = code {
            self.places.push((id, place));
        }
        self.code.push(code);
        id
    }

    /// Where an instruction that can fail comes from.
    pub(super) fn place(&self, id: CodeId) -> Place {
        self.places[self.places.partition_point(|(earlier, _)| earlier.0 < id.0)].1
    }

    pub(super) fn at(&self, id: CodeId) -> &Code {
        &self.code[id.0 as usize]
    }
}
