//! The bounds that turn hostile input into a message, and the stack that they call for.

use std::sync::{Mutex, PoisonError};

use memmap2::MmapMut;

/// How much work a program may cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in a file.
    pub file_size: usize,
    /// Levels in any tree: syntax, types, System F terms, values, pending evaluation.
    pub nesting: usize,
    /// Type nodes that an engine may build for one program.
    pub type_size: usize,
    /// Bytes printed for one type, program or value.
    pub printed_size: usize,
    /// Units of work in one evaluation.
    pub steps: u64,
    /// The `nesting` that was asked for, if it had to be lowered to fit the stack.
    pub(crate) wanted_nesting: Option<usize>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            file_size: 32 << 20,
            nesting: 250_000,
            type_size: 20_000_000,
            printed_size: 64 << 20,
            steps: 100_000_000,
            wanted_nesting: None,
        }
    }
}

const STACK_BYTES_PER_LEVEL: usize = if cfg!(debug_assertions) { 16 << 10 } else { 4 << 10 };
/// Room for the frames that do not recurse.
const STACK_SLACK: usize = 1 << 20;
/// A stack leaves the heap this much, or three times its own size if that is less. The heap gets
/// the larger share, because a short stack gives a message and a short heap ends the process.
const HEAP_ROOM: usize = 512 << 20;
/// The address space that the allocators may reserve for each new thread.
const THREAD_HEAP_ROOM: usize = 192 << 20;

impl Limits {
    /// These limits, with `nesting` lowered until the process can have that many stacks at once.
    /// It matters where address space is capped, as by `ulimit -v`.
    #[doc(hidden)]
    pub fn fit_to_stacks(mut self, stacks: usize) -> Limits {
        let fits = |size: usize| {
            let heap = size.saturating_mul(3 * stacks).min(HEAP_ROOM);
            reserve(heap).is_some_and(|_heap| count_reservable(size, stacks) == stacks)
        };
        while self.nesting > 0 && !fits(self.stack_size()) {
            self.wanted_nesting.get_or_insert(self.nesting);
            self.nesting -= self.nesting.div_ceil(8);
        }
        self
    }

    /// `nesting` as it was before [`Limits::fit_to_stacks`].
    #[doc(hidden)]
    pub fn wanted_nesting(&self) -> usize {
        self.wanted_nesting.unwrap_or(self.nesting)
    }

    /// How many of the `wanted` further threads have room for a stack and a heap.
    #[doc(hidden)]
    pub fn threads_that_fit(&self, wanted: usize) -> usize {
        count_reservable(self.stack_size().saturating_add(THREAD_HEAP_ROOM), wanted)
    }

    /// What to tell the user when work under these limits has reached `limit`.
    #[doc(hidden)]
    pub fn cause(&self, limit: Limit) -> Limit {
        if limit == Limit::Nesting && self.wanted_nesting.is_some() { Limit::Stack } else { limit }
    }

    /// Runs `work` with stack enough to build, walk and drop trees as deep as `nesting` allows.
    /// The stack is reserved, not touched, so small programs pay for none of it; a loop over many
    /// programs should call this once, around the loop.
    ///
    /// If that stack cannot be had, `work` gets a smaller one. So work on a user's program should
    /// take its limits from [`Limits::fit_to_stacks`].
    #[doc(hidden)]
    pub fn with_stack<T>(&self, work: impl FnOnce() -> T) -> T {
        /// `stacker` panics if it is refused, so no other stack may take the room found for this one.
        static GROWING: Mutex<()> = Mutex::new(());

        let remaining = stacker::remaining_stack().unwrap_or(0);
        if remaining >= self.stack_size() - STACK_SLACK {
            return work();
        }
        let growing = GROWING.lock().unwrap_or_else(PoisonError::into_inner);
        let size = |limits: Limits| {
            // The slack covers the guard pages.
            reserve(limits.stack_size().saturating_add(STACK_SLACK)).map(|_| limits.stack_size())
        };
        let size = size(*self).or_else(|| size(self.fit_to_stacks(1)));
        let work = || {
            drop(growing);
            work()
        };
        match size {
            Some(size) if size > remaining => stacker::grow(size, work),
            _ => work(),
        }
    }

    /// The stack of a thread on which [`Limits::with_stack`] has nothing to do.
    #[doc(hidden)]
    pub fn stack_size(&self) -> usize {
        self.nesting.saturating_mul(STACK_BYTES_PER_LEVEL).saturating_add(2 * STACK_SLACK)
    }
}

/// Holds address space until it is dropped. The system treats it as it would a stack.
fn reserve(bytes: usize) -> Option<MmapMut> {
    MmapMut::map_anon(bytes).ok()
}

/// How many blocks of this size can be had at once, up to `most`.
fn count_reservable(bytes: usize, most: usize) -> usize {
    let held: Vec<MmapMut> = (0..most).map_while(|_| reserve(bytes)).collect();
    held.len()
}

/// The one of the [`Limits`] that was reached. It says nothing about the program's meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::file_size`].
    #[error("the file size limit was reached")]
    FileSize,
    /// [`Limits::nesting`].
    #[error("the nesting limit was reached")]
    Nesting,
    /// [`Limits::type_size`].
    #[error("the type size limit was reached")]
    TypeSize,
    /// [`Limits::printed_size`].
    #[error("the printed size limit was reached")]
    PrintedSize,
    /// [`Limits::steps`].
    #[error("the evaluation step limit was reached")]
    Steps,
    /// The process could not have the stack that [`Limits::nesting`] calls for, and the program
    /// nests too deeply for the one that it got.
    #[error("the nesting is too deep for the stack that this process can have")]
    Stack,
}
