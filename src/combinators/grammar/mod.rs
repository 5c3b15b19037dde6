//! Combinators for a whole grammar. They are the methods of [`State`], so read `state.rs` first.

mod brackets;
mod content;
mod draft;
mod indent;
mod indentation;
mod list;
mod log;
mod precedence;
mod recovery;
mod skip;
mod state;
mod trace;
#[cfg(feature = "trace")]
mod tried;
mod values;

pub use brackets::ListSyntax;
pub use content::{Content, Draft};
pub(crate) use content::{Stored, StoredText};
pub use precedence::{Operation, Operator};
#[cfg(feature = "recovery")]
pub(crate) use skip::opaque_token;
pub use state::State;

/// What the combinators of a grammar return. They need to know where an error is, so it is a `Fault`.
type Parsed<I, T> = nom::IResult<I, T, super::Fault<I>>;

/// An error of theirs, on its way up.
type Failed<I> = nom::Err<super::Fault<I>>;
