//! Combinators for a whole grammar. They are the methods of [`State`], so read `state.rs` first.

mod brackets;
mod comments;
mod content;
mod diagnostic;
mod draft;
mod finish;
mod indent;
mod indentation;
mod lexer;
mod list;
mod log;
mod memo;
mod operator;
mod precedence;
mod recovery;
pub(crate) mod skip;
mod stack;
mod state;
mod table;
mod terms;
mod trace;
#[cfg(feature = "trace")]
mod tried;
mod values;
mod waiting;

pub use brackets::ListSyntax;
pub use content::{Content, Draft};
pub(crate) use content::{Stored, StoredText};
pub use diagnostic::Diagnostic;
pub use memo::Memo;
pub use operator::{Fixity, Operation, Operator, Term};
pub use state::State;

/// What the combinators of a grammar return. They need to know where an error is, so it is a `Fault`.
type Parsed<I, T> = nom::IResult<I, T, super::Fault<I>>;

/// An error of theirs, on its way up.
type Failed<I> = nom::Err<super::Fault<I>>;

fn cut<I>(error: Failed<I>) -> Failed<I> {
    if let nom::Err::Error(fault) = error { nom::Err::Failure(fault) } else { error }
}
