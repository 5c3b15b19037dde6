//! All of KDL 2, as a `Format`. `FILE` may be `-`.
//!
//! - `kdl FILE` prints the normal form of KDL's test suite.
//! - `kdl --check FILE` streams the file, and prints every error.
//! - `kdl --set NAME=VALUE FILE` sets the first argument of the first node of that name.

mod commands;
mod format;
mod tokens;
mod write;

use std::io::{self, Read, Write};
use std::process::ExitCode;

use tagnom::{Error, ErrorKind};

fn open(path: &str) -> io::Result<Box<dyn Read>> {
    Ok(if path == "-" { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) })
}

fn check(path: &str, report: &mut dyn FnMut(Error)) -> Result<(), Error> {
    let mut reader = format::options().stream(open(path)?).recovering();
    loop {
        match reader.next_event() {
            Ok(Some(_)) => {}
            Ok(None) => return Ok(()),
            Err(error) if error.kind() == ErrorKind::Io => return Err(error),
            Err(error) => report(error),
        }
    }
}

fn print(path: &str, setting: Option<(&str, &str)>) -> Result<(), Error> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes)?;
    let document = format::options().parse_bytes_recovering(&bytes).into_result()?;
    let output = match setting {
        Some((name, value)) => commands::set(document, name, value)?,
        None => commands::normal_form(document)?.into_bytes(),
    };
    Ok(io::stdout().write_all(&output)?)
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let (mut status, mut out) = (0, io::BufWriter::new(io::stderr()));
    let mut report = |errors: Error| {
        let path = words.last().unwrap_or(&"-");
        status = if errors.kind() == ErrorKind::Io { 2 } else { 1 };
        for error in errors.all() {
            _ = writeln!(
                out,
                "{path}:{}:{}: {}",
                error.line().max(1),
                error.column().max(1),
                error.message()
            );
        }
    };
    let outcome = match words[..] {
        ["--check", path] => check(path, &mut report),
        ["--set", setting, path] if setting.contains('=') => print(path, setting.split_once('=')),
        [path] => print(path, None),
        _ => {
            eprintln!("usage: kdl [--check | --set NAME=VALUE] FILE");
            return ExitCode::from(2);
        }
    };
    outcome.unwrap_or_else(report);
    ExitCode::from(status)
}
