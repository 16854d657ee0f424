//! The bounds that turn hostile input into a message.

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
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            file_size: 32 << 20,
            nesting: 250_000,
            type_size: 20_000_000,
            printed_size: 64 << 20,
            steps: 100_000_000,
        }
    }
}

impl Limits {
    /// Runs `work` with stack enough to build, walk and drop trees as deep as `nesting` allows.
    /// The stack is reserved, not touched, so small programs pay for none of it; a loop over many
    /// programs should call this once, around the loop.
    #[doc(hidden)]
    pub fn with_stack<T>(&self, work: impl FnOnce() -> T) -> T {
        stacker::maybe_grow(self.stack_size() - STACK_SLACK, self.stack_size(), work)
    }

    /// The stack of a thread on which [`Limits::with_stack`] has nothing to do.
    #[doc(hidden)]
    pub fn stack_size(&self) -> usize {
        const BYTES_A_LEVEL: usize = if cfg!(debug_assertions) { 16 << 10 } else { 4 << 10 };
        self.nesting.saturating_mul(BYTES_A_LEVEL).saturating_add(2 * STACK_SLACK)
    }
}

/// Room for the frames that do not recurse.
const STACK_SLACK: usize = 1 << 20;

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
}
