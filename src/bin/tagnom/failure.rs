//! What can go wrong, and the exit status.

use std::io;
use std::path::Path;

use tagnom::{Error, ErrorKind};

use crate::messages::{EXPRESSION, name, reason, show, show_errors};

/// The worst one wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    BadInput = 1,
    Trouble = 2,
}

pub enum Failure {
    /// In the file of this name.
    Input(String, Error),
    /// Bad input, with no one place.
    Refusal(String),
    /// Bad input that has been shown already.
    Reported,
    /// The same, with more errors than are shown.
    Stopped(String),
    /// In an expression or a value on the command line.
    Expression(Error),
    /// A wrong call, or a file that can't be read or written.
    Trouble(String),
    ClosedPipe,
}

impl Failure {
    pub fn input(path: &Path, error: Error) -> Self {
        match error.kind() {
            ErrorKind::Io => Self::file("read", path, reason(&error)),
            _ => Self::Input(name(path), error),
        }
    }

    pub fn file(action: &str, path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Trouble(format!("can't {action} {}: {cause}", name(path)))
    }

    pub fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Trouble(format!("can't write the output: {error}")),
        }
    }
}

pub fn report(outcome: Result<(), Failure>) -> Status {
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => Status::Fine,
        Err(Failure::Input(file, error)) => {
            show_errors(error.all(), &file);
            Status::BadInput
        }
        Err(Failure::Expression(error)) => {
            show_errors([&error], EXPRESSION);
            Status::Trouble
        }
        Err(Failure::Reported) => Status::BadInput,
        Err(Failure::Stopped(reason)) => {
            show("note", format_args!("stopped, since {reason}; `check --max-errors` shows more"));
            Status::BadInput
        }
        Err(Failure::Refusal(message)) => {
            show("error", message);
            Status::BadInput
        }
        Err(Failure::Trouble(message)) => {
            show("error", message);
            Status::Trouble
        }
    }
}
