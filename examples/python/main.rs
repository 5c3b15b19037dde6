//! A subset of Python. `python FILE`, or `-`, prints the program again with every operation in parentheses.

mod expression;
mod statement;
mod tokens;

use std::io::{self, Read, Write};
use std::process::ExitCode;

use tagnom::Error;
use tagnom::combinators::{Cause, Fault};

fn read(path: &str) -> io::Result<Vec<u8>> {
    if path != "-" {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map(|_| bytes)
}

fn reprint(bytes: &[u8]) -> Result<String, Error> {
    let source = str::from_utf8(bytes).map_err(|error| {
        let fault = Fault::new(&bytes[error.valid_up_to()..], Cause::InvalidUtf8);
        Error::from_nom_bytes(bytes, tagnom::nom::Err::Failure(fault))
    })?;
    statement::reprint(source)
}

fn run(path: &str) -> io::Result<ExitCode> {
    match reprint(&read(path)?) {
        Ok(program) => io::stdout().write_all(program.as_bytes()).map(|()| ExitCode::SUCCESS),
        Err(errors) => {
            let mut out = io::BufWriter::new(io::stderr().lock());
            for error in errors.all() {
                writeln!(out, "{path}:{}:{}: {}", error.line(), error.column(), error.message())?;
            }
            out.flush().map(|()| ExitCode::FAILURE)
        }
    }
}

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: python FILE");
        return ExitCode::from(2);
    };
    // The grammar allows more levels than the default, and so needs more stack than a thread may have.
    let thread = std::thread::Builder::new().stack_size(statement::STACK).spawn(move || run(&path));
    match thread.and_then(|thread| thread.join().expect("the parser does not panic")) {
        Ok(status) => status,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}
