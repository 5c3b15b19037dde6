//! All of TOML 1.1, from the public combinators. `toml FILE` prints the file as toml-test's tagged JSON.

mod parse;
mod tagged;
mod tokens;

use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: toml FILE");
        return ExitCode::from(2);
    };
    let json = std::fs::read(&path)
        .map_err(tagnom::Error::from)
        .and_then(|bytes| tagged::from_bytes(&bytes));
    match json.and_then(|json| Ok(writeln!(std::io::stdout(), "{json}")?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(errors) => {
            for error in errors.all() {
                eprintln!(
                    "{}:{}:{}: {}",
                    path.display(),
                    error.line(),
                    error.column(),
                    error.message()
                );
            }
            ExitCode::FAILURE
        }
    }
}
