//! All of Lua 5.4. `lua FILE`, or `-`, prints the program again with every operation in parentheses.

mod expression;
mod program;
mod statement;
mod tokens;

use std::io::{self, Read, Write};
use std::process::ExitCode;

fn read(path: &str) -> io::Result<Vec<u8>> {
    if path != "-" {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map(|_| bytes)
}

fn run(path: &str) -> io::Result<ExitCode> {
    match program::reprint(&read(path)?) {
        Ok(program) => io::stdout().write_all(&program).map(|()| ExitCode::SUCCESS),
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
        eprintln!("usage: lua FILE");
        return ExitCode::from(2);
    };
    // The grammar allows more levels than the default, and so needs more stack than a thread may have.
    let thread = std::thread::Builder::new().stack_size(program::STACK).spawn(move || run(&path));
    match thread.and_then(|thread| thread.join().expect("the parser does not panic")) {
        Ok(status) => status,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}
