//! Streams a CSV file, and prints its rows as JSON: `csv [--separator CHARACTER] [--header] FILE`.

mod format;

use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use format::Csv;
use tagnom::format::Options;
use tagnom::{Error, Event};

fn print(csv: Csv, input: impl Read) -> Result<(), Error> {
    let (mut reader, mut out) =
        (Options::new(csv).stream(input), BufWriter::new(io::stdout().lock()));
    reader.next_event()?;
    write!(out, "[")?;
    let mut gap = "";
    while !matches!(reader.next_event()?, None | Some((Event::End, _))) {
        write!(out, "{}", std::mem::replace(&mut gap, ",\n "))?;
        tagnom::json::write_to(&mut out, &reader.take_subtree()?)?;
    }
    reader.finish()?;
    writeln!(out, "]")?;
    Ok(out.flush()?)
}

fn main() -> ExitCode {
    let (mut separator, mut has_header, mut path) = (",", false, String::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match &*argument {
            "--separator" => {
                separator = arguments.next().unwrap_or_default().replace("\\t", "\t").leak()
            }
            "--header" => has_header = true,
            _ => path = argument,
        }
    }
    if path.is_empty() || separator.len() != 1 || "\"\r\n".contains(separator) {
        eprintln!("usage: csv [--separator CHARACTER] [--header] FILE");
        return ExitCode::from(2);
    }
    let csv = Csv::new(separator, has_header);
    let outcome = match &*path {
        "-" => print(csv, io::stdin()),
        _ => std::fs::File::open(&path).map_err(Error::from).and_then(|file| print(csv, file)),
    };
    outcome
        .inspect_err(|error| eprintln!("{path}: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
