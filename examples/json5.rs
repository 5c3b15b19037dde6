//! All of JSON5, as a `Format`. `json5 FILE` prints the tree, and `json5 --check FILE` only streams it.
//! `json5 KEY=TEXT FILE` prints the file with that entry set, and with its comments.

use std::borrow::Cow;
use std::io::Read;
use std::process::ExitCode;

use tagnom::combinators::{
    self as token, Controls, DigitSyntax, NumberSyntax, StringSyntax, Unescaped, expect, keyword,
    symbol,
};
use tagnom::format::{Container, Cursor, Format, Input, Latest, Options, Parsed};
use tagnom::nom::bytes::complete::take_till;
use tagnom::nom::character::complete::{anychar, none_of, one_of, satisfy};
use tagnom::nom::combinator::{map_opt, not, opt, peek, value, verify};
use tagnom::nom::{Parser, branch::alt, multi::fold_many0, sequence::preceded};
use tagnom::{Error, Event, Tree, json};

const NUMBER: NumberSyntax =
    NumberSyntax::JSON.plus_sign().bare_point().non_finite().hexadecimal().boundary();

/// One comment, or one of the spaces that JSON lacks.
fn trivia(input: Input<'_>) -> Parsed<'_, ()> {
    let space = satisfy(|c| c == '\u{FEFF}' || (c.is_whitespace() && c != '\u{85}'));
    let line = (symbol("//"), take_till(|c| "\n\r\u{2028}\u{2029}".contains(c)));
    alt((space.map(drop), line.map(drop), token::block_comment("/*", "*/").map(drop))).parse(input)
}

fn escape(input: Input<'_>) -> Parsed<'_, Unescaped> {
    let zero = value('\0', (symbol("0"), not(one_of("0123456789"))));
    let other = alt((zero, none_of("0123456789x")));
    alt((
        token::json_escape,
        token::backslash_escape(&[('v', '\x0B')]),
        token::digit_escape(DigitSyntax::new("\\x", 16, 2..=2)),
        token::line_continuation,
        value("".into(), (symbol("\\"), one_of("\u{2028}\u{2029}"))),
        preceded(symbol("\\"), other).map(Unescaped::Char),
    ))
    .parse(input)
}

fn string(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    let within =
        |quote| token::quoted(StringSyntax::new(quote).controls(Controls::SingleLine), escape);
    alt((within("\""), within("'"))).parse(input)
}

/// One character of an identifier, which may be written as `\uXXXX`.
fn letter<'a>(is_allowed: fn(char) -> bool) -> impl Fn(Input<'a>) -> Parsed<'a, char> {
    move |input| {
        let escaped = map_opt(token::unicode_escape, |unescaped| match unescaped {
            Unescaped::Char(character) => Some(character),
            Unescaped::Text(_) => None,
        });
        verify(alt((escaped, anychar)), |&c| is_allowed(c) || c == '$' || c == '_').parse(input)
    }
}

fn identifier(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    let later = letter(|c| unicode_ident::is_xid_continue(c) || "\u{200C}\u{200D}".contains(c));
    let name = fold_many0(later, String::new, |name, c| name + c.encode_utf8(&mut [0; 4]));
    preceded(peek(letter(unicode_ident::is_xid_start)), name).map(Cow::Owned).parse(input)
}

/// All that starts a value, other than a string.
fn start(input: Input<'_>) -> Parsed<'_, Event<'_>> {
    let word = |word, event| value(event, keyword(word));
    let literal = alt((
        word("null", Event::Null),
        word("true", Event::Bool(true)),
        word("false", Event::Bool(false)),
    ));
    let opener =
        alt((value(Event::StartArray, symbol("[")), value(Event::StartObject, symbol("{"))));
    expect("a value", alt((literal, opener, token::number(NUMBER).map(Event::Number))))(input)
}

/// Reads one token in each step.
#[derive(Clone, Default)]
pub struct Json5 {
    /// Whether the `,` or `:` after the latest event has been read.
    is_separated: bool,
}

impl Format for Json5 {
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        cursor.skip_whitespace();
        if cursor.read(opt(trivia))?.is_some() {
            cursor.note_comment();
            return Ok(());
        }
        let (is_separated, latest) = (std::mem::take(&mut self.is_separated), cursor.latest());
        match (cursor.container(), cursor.peek()?) {
            (None, _) if latest == Latest::Value => cursor.finish(),
            (Some(Container::Array), Some(b']')) | (Some(Container::Object), Some(b'}'))
                if latest != Latest::Key =>
            {
                cursor.read(one_of("]}"))?;
                cursor.give(Event::End)
            }
            _ if latest != Latest::Nothing && !is_separated => {
                self.is_separated = true;
                cursor.read(symbol(if latest == Latest::Key { ":" } else { "," }))
            }
            (Some(Container::Object), _) if latest != Latest::Key => {
                let key = cursor.read(expect("a key", alt((string, identifier))))?;
                cursor.give(Event::Key(cursor.name(&key)))
            }
            (_, Some(b'"' | b'\'')) => {
                cursor.read(string).and_then(|text| cursor.give(Event::String(&text)))
            }
            _ => cursor.read(start).and_then(|event| cursor.give(event)),
        }
    }

    /// JSON is JSON5 too. It lacks only `Infinity` and `NaN`.
    fn write(&self, tree: Tree<'_>, pretty: bool, out: &mut String) -> Result<(), Error> {
        json::Options::new().pretty(pretty).write(tree.root()).map(|text| out.push_str(&text))
    }
}

/// JSON5 allows a key to repeat.
pub fn options() -> Options<Json5> {
    Options::new(Json5::default()).allow_duplicate_keys(true)
}

fn run(path: &str, only_checks: bool) -> Result<(), Error> {
    let input: Box<dyn Read> =
        if path == "-" { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut reader = options().stream(input);
    if !only_checks && reader.next_event()?.is_some() {
        println!("{:?}", reader.take_subtree()?.root());
    }
    reader.finish()
}

fn set(path: &str, key: &str, text: &str) -> Result<(), Error> {
    let source = std::fs::read_to_string(if path == "-" { "/dev/stdin" } else { path })?;
    let mut document = options().parse(&source)?;
    document.set_entry(document.root().id(), key, text)?;
    options().write_preserving(&document).map(|saved| print!("{saved}"))
}

fn main() -> ExitCode {
    let mut words: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--check").collect();
    let path = words.pop().unwrap_or("-".into());
    let outcome = match words.last().and_then(|word| word.split_once('=')) {
        Some((key, text)) => set(&path, key, text),
        None => run(&path, std::env::args().any(|word| word == "--check")),
    };
    ExitCode::from(u8::from(outcome.inspect_err(|error| eprintln!("{path}: {error}")).is_err()))
}
