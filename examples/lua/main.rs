//! All of Lua 5.4. `lua FILE`, or `-`, prints the program again with every operation in parentheses. With
//! `--tokens` a lexer runs first, and the same rules read its tokens.

mod expression;
mod input;
mod lexer;
mod program;
mod statement;
mod tokens;

use std::io::{self, Read, Write};
use std::process::ExitCode;

use program::Reading;

fn read(path: &str) -> io::Result<Vec<u8>> {
    if path != "-" {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map(|_| bytes)
}

fn run(path: &str, reading: Reading) -> io::Result<ExitCode> {
    let bytes = read(path)?;
    match program::reprint(&bytes, reading) {
        Ok(program) => io::stdout().write_all(&program).map(|()| ExitCode::SUCCESS),
        Err(errors) => {
            let mut out = io::BufWriter::new(io::stderr().lock());
            for error in errors.all() {
                let (line, column) = program::position(error, &bytes);
                writeln!(out, "{path}:{line}:{column}: {}", error.message())?;
            }
            out.flush().map(|()| ExitCode::FAILURE)
        }
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (path, reading) = match &arguments[..] {
        [flag, path] if flag == "--tokens" => (path.clone(), Reading::Tokens),
        [path] if path != "--tokens" => (path.clone(), Reading::Characters),
        _ => {
            eprintln!("usage: lua [--tokens] FILE");
            return ExitCode::from(2);
        }
    };
    // The grammar allows more levels than the default, and so needs more stack than a thread may have.
    let thread =
        std::thread::Builder::new().stack_size(program::STACK).spawn(move || run(&path, reading));
    match thread.and_then(|thread| thread.join().expect("the parser does not panic")) {
        Ok(status) => status,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}
