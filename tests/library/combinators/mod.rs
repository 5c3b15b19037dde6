//! The combinators for tokens and for whole grammars.

mod basics;
mod choice;
mod grammar;
mod lexed;
mod lists;
mod memo;
mod messages;
mod operators;
mod places;
mod recovery;
mod tokens;

use tagnom::Recovered;
use tagnom::combinators::{Fault, identifier};

type Parsed<'a, T> = tagnom::nom::IResult<&'a str, T, Fault<&'a str>>;

fn name(input: &str) -> Parsed<'_, &str> {
    identifier(char::is_alphabetic, char::is_alphanumeric)(input)
}

/// The value, and each error with its place.
fn shown<T: std::fmt::Debug>(outcome: Recovered<T>) -> String {
    let (value, errors) = outcome.into_parts();
    let errors = errors
        .iter()
        .map(|error| format!(" | {}:{} {}", error.line(), error.column(), error.message()));
    value.map_or("none".into(), |value| format!("{value:?}").replace('"', ""))
        + &String::from_iter(errors)
}
