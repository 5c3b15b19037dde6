//! What can go wrong, how it is shown, and the exit status.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use tagnom::{Error, ErrorKind};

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
    /// In an expression or a value on the command line.
    Expression(Error),
    /// A wrong call, or a file that can't be read or written.
    Trouble(String),
    ClosedPipe,
}

impl Failure {
    pub fn input(path: &Path, error: Error) -> Self {
        match error.kind() {
            ErrorKind::Io => Self::file("read", path, error.message()),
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

/// Whether a terminal might act on `character`, or reorder the text around it.
pub fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character,
            '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// A file's name, safe to show.
pub fn name(path: &Path) -> String {
    if crate::input::is_standard(path) {
        return "<stdin>".into();
    }
    path.to_string_lossy().replace(is_unsafe, "\u{FFFD}")
}

fn rendered(error: &Error, file: &str) -> String {
    let text = error.render_colored(file);
    let around = error.hint().and_then(|hint| Some((text.rsplit_once(hint)?, hint)));
    around.map_or(text.clone(), |((before, after), hint)| {
        [before, &crate::hints::with_flags(hint), after].concat()
    })
}

pub fn report(outcome: Result<(), Failure>) -> Status {
    // There is nowhere to report that standard error has failed.
    let mut out = BufWriter::new(anstream::stderr().lock());
    let style = *clap::builder::Styles::styled().get_error();
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => Status::Fine,
        Err(Failure::Input(file, error)) => {
            _ = error.all().try_for_each(|error| writeln!(out, "{}\n", rendered(error, &file)));
            Status::BadInput
        }
        Err(Failure::Expression(error)) => {
            _ = writeln!(out, "{}", rendered(&error, "<expression>"));
            Status::Trouble
        }
        Err(Failure::Reported) => Status::BadInput,
        Err(Failure::Refusal(message)) => {
            _ = writeln!(out, "{style}error{style:#}: {}", message.replace(is_unsafe, "\u{FFFD}"));
            Status::BadInput
        }
        Err(Failure::Trouble(message)) => {
            _ = writeln!(out, "{style}error{style:#}: {message}");
            Status::Trouble
        }
    }
}
