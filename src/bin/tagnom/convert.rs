//! `tagnom convert`

use std::collections::BTreeMap;
use std::path::PathBuf;

use tagnom::{Dialect, Document, NoteKind, Position, Span, jinxml, mark};

use crate::detect::has_extension;
use crate::failure::Failure;
use crate::input::Input;
use crate::messages::{name, say};
use crate::output;
use crate::reading::{EDITIONS, Reading, dialect_parser};

#[derive(clap::Args)]
pub struct Arguments {
    /// None, or `-`, is standard input
    #[arg(default_value = "-", hide_default_value = true)]
    file: PathBuf,
    /// The dialect to write [default: that of OUT's extension, or else the input's]
    #[arg(short, long, value_name = "DIALECT", value_parser = dialect_parser(), ignore_case = true)]
    to: Option<Dialect>,
    /// The edition to write [default: that of --edition]
    #[arg(long, value_name = "EDITION", value_parser = EDITIONS, ignore_case = true)]
    to_edition: Option<String>,
    /// Write indented lines
    #[arg(short, long)]
    pretty: bool,
    /// Refuse a tree that the dialect can't hold as it is, in place of adapting it
    #[arg(long)]
    strict: bool,
    /// In JSON, make the elements of this name an array even if there is only one
    #[arg(short, long, value_name = "NAME")]
    array: Vec<String>,
    /// Between XML and JSON, use the ordered form, which loses nothing
    #[arg(long, conflicts_with_all = ["array", "strict"])]
    ordered: bool,
    /// The file to write. It is replaced only once all is written, and may be the input
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

/// For each kind of note, its count and its first place.
type Notes = BTreeMap<NoteKind, (usize, Option<Position>)>;

fn add_notes(
    notes: &mut Notes,
    document: &Document<'_>,
    more: impl Iterator<Item = (NoteKind, Option<Span>)>,
) {
    for (kind, span) in more {
        let (count, first) = notes.entry(kind).or_default();
        *count += 1;
        *first =
            first.iter().copied().chain(span.and_then(|span| document.position(span.start))).min();
    }
}

pub fn run(
    Arguments { file, to, to_edition, pretty, strict, array, ordered, output, reading }: &Arguments,
) -> Result<(), Failure> {
    let mut input = Input::open(file, reading)?;
    let dialect = to.or(output.as_ref().and_then(Dialect::from_path)).unwrap_or(input.dialect);
    let is_edition = |name: &str| {
        (dialect == Dialect::Jinxml && name.parse::<jinxml::Edition>().is_ok())
            || (dialect == Dialect::Mark && name.parse::<mark::Edition>().is_ok())
    };
    if let Some(name) = to_edition.as_deref().filter(|name| !is_edition(name)) {
        return Err(Failure::Trouble(format!("`{dialect}` has no edition {name}")));
    }
    if *pretty && output.as_deref().is_some_and(|path| has_extension(path, &["jsonl", "ndjson"])) {
        return Err(Failure::Trouble(
            "`--pretty` can't write JSON Lines, where a record is one line".into(),
        ));
    }
    let target = reading
        .options(dialect, to_edition.as_deref(), file, |xml| xml)?
        .pretty(*pretty)
        .final_newline(true)
        .arrays(array)
        .ordered(*ordered);
    let mut notes = Notes::new();
    output::write(output.as_deref(), |out| {
        input.documents(|input, document| {
            let conversion = (!strict)
                .then(|| target.convert(&document))
                .transpose()
                .map_err(|error| input.failure(error))?;
            let text = target
                .write(conversion.as_ref().map_or(&document, |conversion| conversion.document()))
                .map_err(|error| input.failure(error))?;
            let drops_comments = *strict
                && document.has_dropped_comments()
                && !target.parse(&text).is_ok_and(|again| again.has_dropped_comments());
            let own = conversion
                .iter()
                .flat_map(|conversion| conversion.notes())
                .map(|note| (note.kind(), note.span()));
            add_notes(
                &mut notes,
                &document,
                own.chain(drops_comments.then_some((NoteKind::SourceCommentsDropped, None))),
            );
            out.write_all(text.as_bytes()).map_err(Failure::output)
        })
    })?;
    for (kind, (count, first)) in notes {
        let place = match (count, first) {
            (1, Some(position)) => format!(" (at {}:{position})", name(file)),
            (_, Some(position)) => format!(" ({count} times, first at {}:{position})", name(file)),
            (_, None) => String::new(),
        };
        say("note", format_args!("{kind}{place}"));
    }
    Ok(())
}
