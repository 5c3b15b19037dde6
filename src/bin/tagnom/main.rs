//! The `tagnom` program.

#![forbid(unsafe_code)]

mod check;
mod convert;
mod failure;
mod input;
mod output;
mod progress;
mod tree;

use std::process::ExitCode;

use clap::Parser;

/// Checks, shows and converts JinXML, Mark, mini-XML, XML and JSON.
#[derive(Parser)]
#[command(version, after_help = "Exit status: 0 fine, 1 bad input, 2 wrong call or I/O failure.")]
enum Command {
    /// Reports every bad file, and is silent when all is well
    Check(check::Arguments),
    /// Prints a file's nodes, as an outline or as JSON
    Tree(tree::Arguments),
    /// Writes a file in another dialect
    Convert(convert::Arguments),
}

fn main() -> ExitCode {
    let status = match Command::parse() {
        Command::Check(arguments) => check::run(&arguments),
        Command::Tree(arguments) => failure::report(tree::run(&arguments)),
        Command::Convert(arguments) => failure::report(convert::run(&arguments)),
    };
    ExitCode::from(status as u8)
}
