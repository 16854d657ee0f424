//! The `Ext-` rules, which type what Haskell has and the paper lacks. `docs/typing.md` states them.
//!
//! Each rule is a function under its name, which the judgement that it extends calls with its goal.

mod annotations;
mod branches;
mod constants;
mod patterns;
mod projection;
mod recursion;
mod section;
