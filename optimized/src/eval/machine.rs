//! A lazy Krivine machine with an explicit stack (after Sestoft, *Deriving a lazy abstract machine*).
//!
//! The running code's environment is the top of one array, so a variable is one load and a call
//! allocates nothing. A thunk copies just the variables that it mentions, so it keeps nothing else alive.

use mplc_syntax::{Limit, Limits, Matching};

use super::code::{
    Argument, Code, CodeId, Expected, Image, Index, Operand, Operation, Slice, Suspension,
};
use super::halt::{Halt, Reason, STUCK};
use super::heap::{Address, Cell, Heap};
use super::operations::operate;

/// What is to be done with the value being computed.
#[derive(Clone, Copy)]
enum Frame {
    Apply(Address),
    Update(Address),
    /// Drop the value, which is in its thunk by now, and run this code in the environment that
    /// starts there.
    Resume(CodeId, u32),
}

/// A level of pending evaluation takes up to this many frames.
const FRAMES_PER_LEVEL: usize = 4;

/// How a stretch of code ends.
enum Next {
    Return(Cell),
    Enter(Address),
}

pub(super) enum Fit {
    Yes,
    No,
    /// It depends on this thunk.
    Needs(Address),
}

/// The code to go on with, if any row is left; or else the thunk that must be evaluated to tell.
pub(super) type Selected = Result<Option<CodeId>, Address>;

pub(super) struct Machine<'i> {
    pub(super) image: &'i Image,
    pub(super) limits: &'i Limits,
    matching: Matching,
    pub(super) heap: Heap,
    stack: Vec<Frame>,
    /// The environments of the frames that will resume, and from `base` on the running code's.
    pub(super) locals: Vec<Address>,
    base: usize,
    /// The parts of the result that are still to be read, next last.
    pub(super) unread: Vec<Address>,
    /// Instructions, tests and copied variables all count, so the limit bounds memory as well as time.
    pub(super) steps: u64,
}

impl<'i> Machine<'i> {
    pub(super) fn new(image: &'i Image, matching: Matching, limits: &'i Limits) -> Machine<'i> {
        Machine {
            image,
            limits,
            matching,
            heap: Heap::new(&image.globals),
            stack: Vec::new(),
            locals: Vec::new(),
            base: 0,
            unread: Vec::new(),
            steps: 0,
        }
    }

    /// Drops the work that a failure has cut short. The thunks that were being evaluated stay black
    /// holes, which loses nothing: each would only fail again.
    pub(super) fn abandon(&mut self) {
        self.stack.clear();
        self.locals.clear();
        self.base = 0;
        self.unread.clear();
    }

    /// Evaluates to weak head normal form.
    pub(super) fn force(&mut self, target: Address) -> Result<Cell, Halt> {
        let mut next = Next::Enter(target);
        loop {
            // `stored` is what a thunk with this value becomes.
            let (value, stored) = match next {
                Next::Return(value) => (value, value),
                Next::Enter(target) => match self.heap.get(target) {
                    (Cell::Thunk(code, captured), thunk) => {
                        self.begin_thunk(thunk);
                        self.load(captured);
                        next = self.run(code)?;
                        continue;
                    }
                    (Cell::BlackHole, _) => return Err(Limit::Steps.into()),
                    (value, home) => (value, Cell::Alias(home)),
                },
            };
            let code = loop {
                match (self.stack.pop(), value) {
                    (None, _) => return Ok(value),
                    (Some(Frame::Update(thunk)), _) => self.heap.set(thunk, stored),
                    (Some(Frame::Resume(code, base)), _) => {
                        self.base = base as usize;
                        break code;
                    }
                    (Some(Frame::Apply(argument)), Cell::Closure(body, captured)) => {
                        self.load(captured);
                        self.locals.push(argument);
                        break body;
                    }
                    (Some(Frame::Apply(_)), _) => return Err(STUCK),
                }
            };
            next = self.run(code)?;
        }
    }

    /// A thunk entered as the last act of another has the same value, so it needs no frame of its
    /// own. Without this a loop through `seq` or a guard would grow the stack.
    #[inline]
    fn begin_thunk(&mut self, thunk: Address) {
        if let Some(&Frame::Update(outer)) = self.stack.last() {
            self.heap.set(thunk, Cell::Alias(outer));
        } else {
            self.heap.set(thunk, Cell::BlackHole);
            self.stack.push(Frame::Update(thunk));
        }
    }

    /// Runs code until it has a value or needs one. It cannot loop, so one check of the limits does.
    #[inline(always)] // One loop with `force`.
    fn run(&mut self, mut code: CodeId) -> Result<Next, Halt> {
        self.check_limits()?;
        if self.heap.is_full() {
            self.collect();
        }
        let next = loop {
            self.steps += 1;
            code = match *self.image.at(code) {
                Code::Local(index) => break Next::Enter(self.local(index)),
                Code::Global(global) => break Next::Enter(Address::of(global)),
                Code::Int(number) => break Next::Return(Cell::Int(number)),
                Code::Char(character) => break Next::Return(Cell::Char(character)),
                Code::Construct(tag) => break Next::Return(Cell::Data(tag, self.save())),
                Code::Operate(primitive) => {
                    let [first, last] = [self.locals[self.base], self.local(0)];
                    let (first, last) = (self.heap.get(first).0, self.heap.get(last).0);
                    let result = operate(primitive, first, last);
                    break Next::Return(result.map_err(|reason| Halt::Failed(reason, code))?);
                }
                Code::Undefined => return Err(Halt::Failed(Reason::Undefined, code)),
                Code::Error => return Err(Halt::Failed(Reason::Error(self.local(0)), code)),
                Code::Lambda(body) => {
                    let Some(&Frame::Apply(argument)) = self.stack.last() else {
                        break Next::Return(Cell::Closure(body, self.save()));
                    };
                    self.stack.pop();
                    self.locals.push(argument);
                    body
                }
                Code::Apply(function, argument) => {
                    let argument = self.argument(argument);
                    self.stack.push(Frame::Apply(argument));
                    function
                }
                Code::LetRec(bindings, body) => {
                    self.letrec(&self.image.bindings[bindings.range()]);
                    body
                }
                Code::Force(index, then) => match self.evaluated(self.local(index)) {
                    Some(_) => then,
                    None => break self.demand(self.local(index), then),
                },
                Code::Unpack(index, then) => {
                    match self.evaluated(self.local(index)) {
                        Some(Cell::Data(_, fields)) => self.load(fields),
                        Some(_) => return Err(STUCK),
                        None => break self.demand(self.local(index), code),
                    }
                    then
                }
                Code::Match { rows, awaited, then } => match self.select(rows, awaited, then) {
                    Ok(chosen) => chosen.ok_or(Halt::Failed(Reason::NoMatch, code))?,
                    Err(thunk) => break self.demand(thunk, code),
                },
            };
        };
        self.locals.truncate(self.base);
        Ok(next)
    }

    #[inline]
    pub(super) fn check_limits(&self) -> Result<(), Limit> {
        if self.steps > self.limits.steps {
            Err(Limit::Steps)
        } else if self.stack.len() / FRAMES_PER_LEVEL > self.limits.nesting {
            Err(Limit::Nesting)
        } else {
            Ok(())
        }
    }

    fn collect(&mut self) {
        let frames = self.stack.iter_mut().filter_map(|frame| match frame {
            Frame::Apply(address) | Frame::Update(address) => Some(address),
            Frame::Resume(..) => None,
        });
        self.heap.collect(frames.chain(&mut self.locals).chain(&mut self.unread));
    }

    /// Evaluates `thunk`, and then resumes at `then` in the present environment.
    #[inline]
    fn demand(&mut self, thunk: Address, then: CodeId) -> Next {
        self.stack.push(Frame::Resume(then, self.base as u32));
        self.base = self.locals.len();
        Next::Enter(thunk)
    }

    #[inline]
    fn evaluated(&self, address: Address) -> Option<Cell> {
        match self.heap.get(address).0 {
            Cell::Thunk(..) | Cell::BlackHole => None,
            value => Some(value),
        }
    }

    #[inline]
    fn local(&self, index: Index) -> Address {
        self.locals[self.locals.len() - 1 - index as usize]
    }

    /// These slices are a few words long, for which a loop beats a call to `memcpy`.
    #[inline]
    fn load(&mut self, slots: Slice) {
        for &address in &self.heap.slots[slots.range()] {
            self.steps += 1;
            self.locals.push(address);
        }
    }

    /// Copies the whole environment to the heap.
    #[inline]
    fn save(&mut self) -> Slice {
        let environment = &self.locals[self.base..];
        self.steps += environment.len() as u64;
        Slice::append(&mut self.heap.slots, environment.iter().copied())
    }

    #[inline(always)] // Most arguments are one load.
    fn argument(&mut self, argument: Argument) -> Address {
        let cell = match argument {
            Argument::Local(index) => return self.local(index),
            Argument::Global(global) => return Address::of(global),
            Argument::Int(number) => Cell::Int(number),
            Argument::Delayed(suspension) => self.thunk(suspension),
            Argument::Operation(id) => self.operation(&self.image.operations[id.0 as usize]),
            Argument::Continued(code) => Cell::Thunk(code, self.save()),
        };
        self.heap.allocate(cell)
    }

    #[inline]
    fn operation(&mut self, operation: &Operation) -> Cell {
        let Operation { primitive, operands: [left, right], otherwise } = *operation;
        let cell = |operand: Operand| match operand {
            Operand::Local(index) => self.heap.get(self.local(index)).0,
            Operand::Int(number) => Cell::Int(number),
        };
        operate(primitive, cell(left), cell(right)).unwrap_or_else(|_| self.thunk(otherwise))
    }

    #[inline]
    fn thunk(&mut self, Suspension { code, captures }: Suspension) -> Cell {
        let captures = &self.image.captures[captures.range()];
        self.steps += captures.len() as u64;
        let innermost = self.locals.len().wrapping_sub(1);
        let captured = captures.iter().map(|&index| self.locals[innermost - index as usize]);
        Cell::Thunk(code, Slice::append(&mut self.heap.slots, captured))
    }

    fn letrec(&mut self, bindings: &[Suspension]) {
        let first = self.locals.len();
        for _ in bindings {
            self.steps += 1;
            self.locals.push(self.heap.allocate(Cell::BlackHole));
        }
        for (position, &binding) in (first..).zip(bindings) {
            let thunk = self.thunk(binding);
            self.heap.set(self.locals[position], thunk);
        }
    }

    /// Runs a [`Code::Match`]. This is the one place where the order of matching counts.
    #[inline]
    fn select(&mut self, rows: Slice, awaited: u32, then: Option<CodeId>) -> Selected {
        if self.matching == Matching::Haskell {
            return self.select_in_haskell_order(rows, then);
        }
        Ok(self.select_row(rows, awaited)?.map(|body| then.unwrap_or(body)))
    }

    /// The body of the first row that fits, or the first thunk that any row needs.
    #[inline]
    fn select_row(&mut self, rows: Slice, awaited: u32) -> Selected {
        let mut steps = 0;
        let mut chosen = Ok(None);
        for row in &self.image.rows[rows.range()] {
            steps += 1;
            match self.fits(row.tests, &self.locals, awaited, &mut steps) {
                Fit::Yes => chosen = chosen.map(|earlier| earlier.or(Some(row.body))),
                Fit::No => {}
                Fit::Needs(thunk) => {
                    chosen = Err(thunk);
                    break;
                }
            }
        }
        self.steps += steps;
        chosen
    }

    /// Tests `values`, whose last `awaited` items are still to come, without evaluating anything.
    #[inline(always)] // A test is cheaper than a call.
    pub(super) fn fits(
        &self,
        tests: Slice,
        values: &[Address],
        awaited: u32,
        steps: &mut u64,
    ) -> Fit {
        for test in &self.image.tests[tests.range()] {
            let Some(index) = test.index.checked_sub(awaited) else { break };
            let Some(&address) = values.iter().nth_back(index as usize) else { return Fit::No };
            *steps += 1;
            match (test.expected, self.evaluated(address)) {
                (_, None) => return Fit::Needs(address),
                (Expected::Int(expected), Some(Cell::Int(found))) if expected == found => {}
                (Expected::Char(expected), Some(Cell::Char(found))) if expected == found => {}
                (Expected::Data(expected, tests), Some(Cell::Data(found, fields)))
                    if expected == found =>
                {
                    if !tests.range().is_empty()
                        && let misfit @ (Fit::No | Fit::Needs(_)) =
                            self.fields_fit(tests, fields, steps)
                    {
                        return misfit;
                    }
                }
                _ => return Fit::No,
            }
        }
        Fit::Yes
    }

    #[inline(never)]
    fn fields_fit(&self, tests: Slice, fields: Slice, steps: &mut u64) -> Fit {
        self.fits(tests, &self.heap.slots[fields.range()], 0, steps)
    }
}
