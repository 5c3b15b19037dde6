//! How errors, warnings and notes are shown. They all go to standard error.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::Write;
use std::path::Path;
use std::sync::OnceLock;

use tagnom::{Array, Document, Error, ErrorKind, Node, Object, Position, Span, json};

use crate::hints::with_flags;

/// Errors are shown about this many bytes at a time.
const MAX_UNSHOWN: usize = 32 << 10;

/// In place of a file's name, for a place in an argument.
pub const EXPRESSION: &str = "<expression>";

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum MessageFormat {
    /// With an excerpt of the source
    #[default]
    Human,
    /// FILE:LINE:COLUMN: error: MESSAGE
    Short,
    /// One object on each line
    Json,
}

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub format: MessageFormat,
    pub is_quiet: bool,
}

static STYLE: OnceLock<Style> = OnceLock::new();

pub fn set_style(style: Style) {
    STYLE.get_or_init(|| style);
}

pub fn style() -> Style {
    STYLE.get().copied().unwrap_or_default()
}

thread_local! {
    /// Present while this thread's messages are held back.
    static HELD: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs `work`, and gives its messages in place of showing them.
pub fn holding_messages<T>(work: impl FnOnce() -> T) -> (T, String) {
    HELD.set(Some(String::new()));
    let outcome = work();
    (outcome, HELD.take().unwrap_or_default())
}

pub fn is_holding() -> bool {
    HELD.with_borrow(Option::is_some)
}

/// Shows whole lines, unless this thread holds them back.
pub fn print(lines: &str) {
    HELD.with_borrow_mut(|held| match held {
        Some(held) => held.push_str(lines),
        // There is nowhere to report that standard error has failed.
        None => _ = anstream::stderr().lock().write_all(lines.as_bytes()),
    });
}

/// Whether a terminal might act on `character`, or reorder the text around it.
pub fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character,
            '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn safe(text: &str) -> String {
    text.replace(is_unsafe, "\u{FFFD}")
}

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// A file's name, safe to show.
pub fn name(path: &Path) -> String {
    if is_standard(path) { "<stdin>".into() } else { safe(&path.to_string_lossy()) }
}

/// The message of `error`, for another one to quote.
pub fn reason(error: &Error) -> impl Display {
    error.message()
}

/// `error` at another place in another text. It keeps its hint, unless it is given one.
pub fn moved(error: &Error, text: &str, span: Span, hint: Option<&str>) -> Error {
    let moved = Error::new(error.kind(), error.message(), text, span);
    match hint.or(error.hint()) {
        Some(hint) => moved.with_hint(hint.to_owned()),
        None => moved,
    }
}

fn with_excerpt(error: &Error, file: &str) -> String {
    let text = error.render_colored(file);
    let around = error.hint().and_then(|hint| Some((text.rsplit_once(hint)?, hint)));
    around
        .map_or(text.clone(), |((before, after), hint)| [before, &with_flags(hint), after].concat())
}

fn json_line(object: Object) -> String {
    json::write(&Document::new(object)).unwrap_or_default()
}

fn or_null(value: Option<impl Into<Document<'static>>>) -> Document<'static> {
    value.map_or_else(|| Document::new(()), Into::into)
}

fn pair(span: Span) -> Array {
    Array::new().item(span.start).item(span.end)
}

fn as_json(error: &Error, file: &str) -> String {
    let repair =
        |(span, text): (Span, &str)| Object::new().entry("span", pair(span)).entry("text", text);
    let object = Object::new()
        .entry("level", "error")
        .entry("file", file)
        .entry("line", error.line())
        .entry("column", error.column())
        .entry("kind", format!("{:?}", error.kind()))
        .entry("message", error.message())
        .entry("span", pair(error.span()))
        .entry("related_span", or_null(error.related_span().map(pair)))
        .entry("hint", or_null(error.hint().map(with_flags)))
        .entry("repair", or_null(error.repair().map(repair)));
    json_line(object)
}

/// Shows errors that have a place in `file`.
pub fn show_errors<'e>(errors: impl IntoIterator<Item = &'e Error>, file: &str) {
    let lines = errors.into_iter().map(|error| match style().format {
        MessageFormat::Human => with_excerpt(error, file) + "\n\n",
        MessageFormat::Short => {
            let place = format!("{file}:{}:{}", error.line().max(1), error.column().max(1));
            format!("{place}: error: {}\n", safe(error.message()))
        }
        MessageFormat::Json => as_json(error, file) + "\n",
    });
    let mut text = String::new();
    for line in lines {
        text += &line;
        if text.len() > MAX_UNSHOWN {
            print(&std::mem::take(&mut text));
        }
    }
    print(&text);
}

/// Shows a message that has no place.
pub fn show(level: &str, message: impl Display) {
    let message = safe(&message.to_string());
    let colour = *clap::builder::Styles::styled().get_error();
    let line = match style().format {
        MessageFormat::Json => {
            json_line(Object::new().entry("level", level).entry("message", message))
        }
        MessageFormat::Human if level == "error" => format!("{colour}error{colour:#}: {message}"),
        _ => format!("{level}: {message}"),
    };
    print(&(line + "\n"));
}

pub struct Warning {
    pub file: String,
    /// There is none if it is about the whole file.
    pub place: Option<(Position, Span)>,
    pub message: String,
}

impl Warning {
    pub fn at(node: Node<'_>, file: &str, message: String) -> Self {
        Self { file: file.into(), place: node.position().zip(Some(node.span())), message }
    }
}

/// Shows it, unless `--quiet` hides it.
pub fn warn(Warning { file, place, message }: &Warning) {
    let message = safe(message);
    let (position, span) = place.unwrap_or((Position { line: 1, column: 1 }, Span::default()));
    let line = match style().format {
        _ if style().is_quiet => return,
        MessageFormat::Human if place.is_none() => format!("warning: {message}"),
        MessageFormat::Human => format!("warning: {file}:{position}: {message}"),
        MessageFormat::Short => format!("{file}:{position}: warning: {message}"),
        MessageFormat::Json => json_line(
            Object::new()
                .entry("level", "warning")
                .entry("file", file)
                .entry("line", position.line)
                .entry("column", position.column)
                .entry("message", message)
                .entry("span", pair(span)),
        ),
    };
    print(&(line + "\n"));
}

/// Warns of `part` of an expression on the command line, or of all of it if that does not hold `part` as it is.
pub fn warn_of_expression(expression: &str, part: &str, message: String) {
    let range =
        expression.find(part).map_or(0..expression.len(), |start| start..start + part.len());
    let located = Error::new(ErrorKind::Data, "", expression, range.into());
    let position = Position { line: located.line(), column: located.column() };
    warn(&Warning { file: EXPRESSION.into(), place: Some((position, located.span())), message });
}

/// Shows a note, unless `--quiet` hides it.
pub fn say(level: &str, message: impl Display) {
    if !style().is_quiet {
        show(level, message);
    }
}
