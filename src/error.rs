//! Why a request has no result.

use mplc_syntax::Limit;

use crate::diagnostics::Diagnostics;

/// Why a request has no result. It prints as the command line would, without colour.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The program has errors.
    #[error("{0}")]
    Rejected(Diagnostics),
    /// A limit was reached, which says nothing about the program's meaning.
    #[error(transparent)]
    Limit(#[from] Limit),
    /// An engine failed a check of its own output. This is a fault in mplc.
    #[error("internal check failed: {0}")]
    Internal(String),
}
