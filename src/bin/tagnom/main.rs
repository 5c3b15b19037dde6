//! The `tagnom` program. Each command has a file; read `check` first.

#![forbid(unsafe_code)]

mod check;
mod convert;
mod detect;
mod edit;
mod expression;
mod failure;
mod hints;
mod input;
mod lone;
mod messages;
mod output;
mod pipe;
mod progress;
mod query;
mod reading;
mod resolver;
mod selector;
mod tree;
mod warnings;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser};

use failure::{Failure, report};
use messages::{MessageFormat, Style};

/// Checks, shows, converts, queries and edits JinXML, Mark, mini-XML, XML and JSON.
#[derive(Parser)]
#[command(
    name = "tagnom",
    version,
    after_help = "Exit status: 0 fine, 1 bad input, 2 wrong call or I/O failure."
)]
struct Program {
    #[command(subcommand)]
    command: Command,
    /// Print no notes, warnings or progress
    #[arg(short, long, global = true)]
    quiet: bool,
    /// When to colour errors
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
    /// How to print errors
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    message_format: MessageFormat,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Reports every error of every file, and is silent when all is well
    Check(check::Arguments),
    /// Prints a file's nodes, as an outline or as JSON
    Tree(tree::Arguments),
    /// Writes a file anew, or in another dialect
    Convert(convert::Arguments),
    /// Prints what an XPath or a JSONPath selects
    Query(query::Arguments),
    /// Changes what an XPath or a JSONPath selects, and keeps the layout
    Edit(Box<edit::Arguments>),
    /// Prints the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Prints the manual page of the program, or of one command
    Man { command: Option<String> },
}

fn manual(name: Option<&str>) -> Result<(), Failure> {
    let mut program = Program::command();
    program.build();
    let unknown = || Failure::Trouble("there is no such command".into());
    let command =
        name.map_or(Some(&program), |name| program.find_subcommand(name)).ok_or_else(unknown)?;
    clap_mangen::Man::new(command.clone()).render(&mut io::stdout()).map_err(Failure::output)
}

fn main() -> ExitCode {
    let matches = Program::command().get_matches();
    let Program { command, quiet, color, message_format } =
        Program::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    messages::set_style(Style { format: message_format, is_quiet: quiet });
    match color {
        ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
        ColorChoice::Auto => {}
    }
    let status = match command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Tree(arguments) => report(tree::run(&arguments)),
        Command::Convert(arguments) => report(convert::run(&arguments)),
        Command::Query(arguments) => query::run(&arguments),
        Command::Edit(arguments) => {
            edit::run(&arguments, matches.subcommand_matches("edit").unwrap_or(&matches))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Program::command(), "tagnom", &mut script);
            report(io::stdout().write_all(&script).map_err(Failure::output))
        }
        Command::Man { command } => report(manual(command.as_deref())),
    };
    ExitCode::from(status as u8)
}
