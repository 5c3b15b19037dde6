//! `tagnom convert`

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;

use tagnom::{Dialect, Document, NoteKind, Span};

use crate::failure::{Failure, name};
use crate::input::{self, Reading, dialect_parser};
use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    /// `-` is standard input
    file: PathBuf,
    /// The dialect to write
    #[arg(long, value_name = "DIALECT", value_parser = dialect_parser(), ignore_case = true)]
    to: Dialect,
    /// Write indented lines
    #[arg(long)]
    pretty: bool,
    /// Refuse a tree that the dialect can't hold as it is, in place of adapting it
    #[arg(long)]
    strict: bool,
    /// The file to write. It is replaced only once all is written, and may be the input
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(
    Arguments { file, to, pretty, strict, output, reading }: &Arguments,
) -> Result<(), Failure> {
    let input = input::open(file)?;
    let (source, target) =
        (reading.options(file)?, reading.options_for(*to, file)?.pretty(*pretty));
    let bytes = input::read_whole(file, input)?;
    let refusal = |error| Failure::input(file, error);
    let document = source.parse_bytes(&bytes).map_err(refusal)?;
    let (text, notes): (_, Vec<_>) = if *strict {
        let note =
            document.has_dropped_comments().then_some((NoteKind::SourceCommentsDropped, None));
        (target.write(&document), note.into_iter().collect())
    } else {
        let conversion = target.convert(&document).map_err(refusal)?;
        (
            target.write(conversion.document()),
            conversion.notes().iter().map(|note| (note.kind(), note.span())).collect(),
        )
    };
    let text = text.map_err(refusal)? + "\n";
    output::write(output.as_deref(), text.as_bytes())?;
    sum_up(&notes, &document, &name(file));
    Ok(())
}

fn sum_up(notes: &[(NoteKind, Option<Span>)], document: &Document<'_>, file: &str) {
    let mut kinds: BTreeMap<NoteKind, (usize, Option<u64>)> = BTreeMap::new();
    for (kind, span) in notes {
        let (count, first) = kinds.entry(*kind).or_default();
        (*count, *first) =
            (*count + 1, first.iter().copied().chain(span.map(|span| span.start)).min());
    }
    for (kind, (count, first)) in kinds {
        let place = match (count, first.and_then(|offset| document.position(offset))) {
            (1, Some(position)) => format!(" (at {file}:{position})"),
            (_, Some(position)) => format!(" ({count} times, first at {file}:{position})"),
            (_, None) => String::new(),
        };
        _ = writeln!(io::stderr(), "note: {kind}{place}");
    }
}
