//! The combinators for tokens and for whole grammars.

mod basics;
mod choice;
mod grammar;
mod places;
mod tokens;
