//! A lazy Krivine machine with an explicit stack (after Sestoft, *Deriving a lazy abstract machine*).

use mplc_spec::engine::EvalError;
use mplc_spec::primitive::Primitive;
use mplc_spec::{Limit, Limits};

use super::code::{Code, CodeId, Expected, Image, Index, Run, Tag};
use super::heap::{Address, Cell, Heap};

/// Why evaluation ends without a value.
pub(super) enum Halt {
    Diverges,
    MatchFailure,
    Error(EvalError),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::Error(limit.into())
    }
}

pub(super) const STUCK: Halt = Halt::Error(EvalError::Stuck);

/// What is to be done with the value being computed.
#[derive(Clone, Copy)]
enum Frame {
    Apply(Address),
    Update(Address),
    /// Drop the value, which is in its thunk by now, and run this code.
    Resume(CodeId, Address),
}

/// A level of pending evaluation takes up to this many frames.
const FRAMES_A_LEVEL: usize = 4;

enum Fit {
    Yes,
    No,
    /// It depends on this thunk.
    Needs(Address),
}

pub(super) struct Machine<'i> {
    pub(super) image: &'i Image,
    pub(super) limits: &'i Limits,
    pub(super) heap: Heap,
    stack: Vec<Frame>,
    /// The parts of the result that are still to be read, next last.
    pub(super) unread: Vec<Address>,
    /// Instructions, tests and cells all count, so that the limit bounds both time and memory.
    pub(super) steps: u64,
}

impl<'i> Machine<'i> {
    pub(super) fn new(image: &'i Image, limits: &'i Limits) -> Machine<'i> {
        let heap: Heap = Heap::new(&image.globals);
        Machine { image, limits, heap, stack: Vec::new(), unread: Vec::new(), steps: 0 }
    }

    /// Evaluates to weak head normal form.
    pub(super) fn force(&mut self, mut target: Address) -> Result<Cell, Halt> {
        'enter: loop {
            let mut value: Cell = self.heap.get(target);
            loop {
                let (code, environment): (CodeId, Address) = match value {
                    Cell::Thunk(code, environment) => {
                        self.begin(target);
                        (code, environment)
                    }
                    Cell::BlackHole => return Err(Limit::Steps.into()),
                    _ => match self.stack.pop() {
                        None => return Ok(value),
                        Some(Frame::Update(thunk)) => {
                            self.heap.set(thunk, value);
                            continue;
                        }
                        Some(Frame::Resume(code, environment)) => (code, environment),
                        Some(Frame::Apply(argument)) => {
                            let Cell::Closure(body, environment) = value else { return Err(STUCK) };
                            (body, self.link(argument, environment))
                        }
                    },
                };
                match self.run(code, environment)? {
                    Next::Return(result) => value = result,
                    Next::Enter(next) => {
                        target = next;
                        continue 'enter;
                    }
                }
            }
        }
    }

    /// A thunk entered as the last act of another has the same value, so it needs no frame of its
    /// own. Without this a loop through `seq` or a guard would grow the stack.
    #[inline]
    fn begin(&mut self, thunk: Address) {
        if let Some(&Frame::Update(outer)) = self.stack.last() {
            self.heap.set(thunk, Cell::Alias(outer));
        } else {
            self.heap.set(thunk, Cell::BlackHole);
            self.stack.push(Frame::Update(thunk));
        }
    }

    #[inline(always)]
    fn run(&mut self, mut code: CodeId, mut environment: Address) -> Result<Next, Halt> {
        self.check_limits()?;
        if self.heap.is_full() {
            environment = self.collect(environment);
        }
        loop {
            self.steps += 1;
            code = match self.image.at(code) {
                Code::Local(index) => return Ok(Next::Enter(self.nth(environment, index)?)),
                Code::Global(global) => return Ok(Next::Enter(Address::of(global))),
                Code::Int(number) => return Ok(Next::Return(Cell::Int(number))),
                Code::Char(character) => return Ok(Next::Return(Cell::Char(character))),
                Code::Construct(tag) => return Ok(Next::Return(Cell::Data(tag, environment))),
                Code::Operate(primitive) => {
                    return self.operate(primitive, environment).map(Next::Return);
                }
                Code::Diverge => return Err(Halt::Diverges),
                Code::Lambda(body) => {
                    let Some(&Frame::Apply(argument)) = self.stack.last() else {
                        return Ok(Next::Return(Cell::Closure(body, environment)));
                    };
                    self.stack.pop();
                    environment = self.link(argument, environment);
                    body
                }
                Code::Apply(function, argument) => {
                    // A variable is passed as it is: a thunk for it would only lengthen a chain.
                    let argument: Address = match self.image.at(argument) {
                        Code::Local(index) => self.nth(environment, index)?,
                        Code::Global(global) => Address::of(global),
                        _ => self.allocate(Cell::Thunk(argument, environment)),
                    };
                    self.stack.push(Frame::Apply(argument));
                    function
                }
                Code::LetRec(bindings, body) => {
                    environment = self.letrec(bindings, environment)?;
                    body
                }
                Code::Force(index, then) => {
                    let operand: Address = self.nth(environment, index)?;
                    if self.evaluated(operand).is_none() {
                        return Ok(self.demand(operand, then, environment));
                    }
                    then
                }
                Code::Unpack(index, then) => {
                    let scrutinee: Address = self.nth(environment, index)?;
                    let Some(value) = self.evaluated(scrutinee) else {
                        return Ok(self.demand(scrutinee, code, environment));
                    };
                    let Cell::Data(_, mut fields) = value else { return Err(STUCK) };
                    while let Some((field, earlier)) = self.heap.split(fields) {
                        (environment, fields) = (self.link(field, environment), earlier);
                    }
                    then
                }
                Code::Sift { rows, awaited, then } => {
                    let mut chosen: Option<CodeId> = None;
                    for row in &self.image.rows[rows.range()] {
                        match self.fits(row.tests, environment, awaited)? {
                            Fit::Yes => chosen = chosen.or(then).or(Some(row.body)),
                            Fit::No => {}
                            Fit::Needs(thunk) => return Ok(self.demand(thunk, code, environment)),
                        }
                    }
                    chosen.ok_or(Halt::MatchFailure)?
                }
            };
        }
    }

    #[inline]
    pub(super) fn check_limits(&self) -> Result<(), Limit> {
        if self.steps > self.limits.steps {
            Err(Limit::Steps)
        } else if self.stack.len() / FRAMES_A_LEVEL > self.limits.nesting {
            Err(Limit::Nesting)
        } else {
            Ok(())
        }
    }

    fn collect(&mut self, mut environment: Address) -> Address {
        let frames = self.stack.iter_mut().map(|frame| match frame {
            Frame::Apply(address) | Frame::Update(address) | Frame::Resume(_, address) => address,
        });
        self.heap.collect(frames.chain(&mut self.unread).chain([&mut environment]));
        environment
    }

    #[inline]
    fn demand(&mut self, thunk: Address, then: CodeId, environment: Address) -> Next {
        self.stack.push(Frame::Resume(then, environment));
        Next::Enter(thunk)
    }

    #[inline]
    fn evaluated(&self, address: Address) -> Option<Cell> {
        match self.heap.get(address) {
            Cell::Thunk(..) | Cell::BlackHole => None,
            value => Some(value),
        }
    }

    #[inline]
    fn allocate(&mut self, cell: Cell) -> Address {
        self.steps += 1;
        self.heap.allocate(cell)
    }

    #[inline]
    fn link(&mut self, first: Address, rest: Address) -> Address {
        self.allocate(Cell::Link(first, rest))
    }

    #[inline]
    fn nth(&mut self, mut list: Address, index: Index) -> Result<Address, Halt> {
        const LINKS_A_STEP: u32 = 8;
        self.steps += u64::from(index / LINKS_A_STEP);
        for _ in 0..index {
            list = self.heap.split(list).ok_or(STUCK)?.1;
        }
        Ok(self.heap.split(list).ok_or(STUCK)?.0)
    }

    fn letrec(&mut self, bindings: Run, mut environment: Address) -> Result<Address, Halt> {
        for _ in bindings.range() {
            let thunk: Address = self.allocate(Cell::BlackHole);
            environment = self.link(thunk, environment);
        }
        let mut unfilled: Address = environment;
        for &code in self.image.bindings[bindings.range()].iter().rev() {
            let (thunk, rest): (Address, Address) = self.heap.split(unfilled).ok_or(STUCK)?;
            self.heap.set(thunk, Cell::Thunk(code, environment));
            unfilled = rest;
        }
        Ok(environment)
    }

    /// Tests `values`, a list that lacks its last `awaited` items, without evaluating anything.
    fn fits(&mut self, tests: Run, values: Address, awaited: u32) -> Result<Fit, Halt> {
        for test in &self.image.tests[tests.range()] {
            let Some(index) = test.index.checked_sub(awaited) else { break };
            self.steps += 1;
            let address: Address = self.nth(values, index)?;
            let fit: Fit = match (test.expected, self.evaluated(address)) {
                (_, None) => Fit::Needs(address),
                (Expected::Int(expected), Some(Cell::Int(found))) if expected == found => continue,
                (Expected::Char(expected), Some(Cell::Char(found))) if expected == found => {
                    continue;
                }
                (Expected::Data(expected, tests), Some(Cell::Data(found, fields)))
                    if expected == found =>
                {
                    self.fits(tests, fields, 0)?
                }
                _ => Fit::No,
            };
            if !matches!(fit, Fit::Yes) {
                return Ok(fit);
            }
        }
        Ok(Fit::Yes)
    }

    fn operate(&mut self, primitive: Primitive, operands: Address) -> Result<Cell, Halt> {
        let (last, earlier): (Address, Address) = self.heap.split(operands).ok_or(STUCK)?;
        let first: Option<Cell> = self.heap.split(earlier).map(|(first, _)| self.heap.get(first));
        let truth = |holds: bool| Cell::Data(Tag(u32::from(holds)), Address::EMPTY);
        Ok(match (primitive, first, self.heap.get(last)) {
            (Primitive::Ord, _, Cell::Char(character)) => Cell::Int(u32::from(character).into()),
            (Primitive::Chr, _, Cell::Int(code)) => {
                let character: Option<char> = u32::try_from(code).ok().and_then(char::from_u32);
                Cell::Char(character.ok_or(Halt::Diverges)?)
            }
            (_, Some(Cell::Int(left)), Cell::Int(right)) => match primitive {
                Primitive::Add => Cell::Int(left.wrapping_add(right)),
                Primitive::Subtract => Cell::Int(left.wrapping_sub(right)),
                Primitive::Multiply => Cell::Int(left.wrapping_mul(right)),
                Primitive::Quotient | Primitive::Remainder if right == 0 => {
                    return Err(Halt::Diverges);
                }
                Primitive::Quotient => Cell::Int(left.wrapping_div(right)),
                Primitive::Remainder => Cell::Int(left.wrapping_rem(right)),
                Primitive::Equal => truth(left == right),
                Primitive::Less => truth(left < right),
                _ => return Err(STUCK),
            },
            _ => return Err(STUCK),
        })
    }
}

/// How a stretch of code ends.
enum Next {
    Return(Cell),
    Enter(Address),
}
