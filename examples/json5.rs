//! All of JSON5, as a `Format`. `json5 FILE` prints the tree, and `json5 --check FILE` only streams it.
//! `json5 KEY=TEXT FILE` prints the file with that entry set, and with its comments.

use std::borrow::Cow;
use std::io::Read;
use std::process::ExitCode;

use tagnom::combinators::{
    self as token, CharSet, Controls, DigitSyntax, ListSyntax, NumberSyntax, StringSyntax,
    Unescaped, choice, expect, keyword, symbol, when, when_byte,
};
use tagnom::format::{Container, Cursor, Format, Input, Latest, Options, Padding, Parsed};
use tagnom::nom::bytes::complete::take_till;
use tagnom::nom::character::complete::{anychar, none_of, one_of};
use tagnom::nom::combinator::{map_opt, not, peek, value, verify};
use tagnom::nom::{Parser, branch::alt, multi::fold_many0, sequence::preceded};
use tagnom::{Error, Event, Tree, json};

const NUMBER: NumberSyntax =
    NumberSyntax::JSON.plus_sign().bare_point().non_finite().hexadecimal().boundary();

const ARRAY: ListSyntax = ListSyntax::new("[", "]").last_separator();
const OBJECT: ListSyntax = ListSyntax::new("{", "}").last_separator();

const SPACES: CharSet = CharSet::NONE.with(
    "\u{B}\u{C}\u{A0}\u{1680}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\u{2007}\u{2008}\u{2009}\
     \u{200A}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}\u{FEFF}",
);
const PADDING: Padding = Padding::WHITESPACE.spaces(SPACES).comments(&["//", "/*"], comment);

fn comment(input: Input<'_>) -> Parsed<'_, &str> {
    let line = preceded(symbol("//"), take_till(|c| "\n\r\u{2028}\u{2029}".contains(c)));
    alt((line.map(|text: Input<'_>| text.as_str()), token::block_comment("/*", "*/"))).parse(input)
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

fn scalar(input: Input<'_>) -> Parsed<'_, Event<'_>> {
    let word = |word, event| when(word, value(event, keyword(word)));
    let starts_number = |byte| b"+-.0123456789IN".contains(&byte);
    choice((
        word("null", Event::Null),
        word("true", Event::Bool(true)),
        word("false", Event::Bool(false)),
        when_byte("a number", starts_number, token::number(NUMBER).map(Event::Number)),
    ))(input)
}

/// Reads a key and its colon.
fn key<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    let key = cursor.read(expect("a key", alt((string, identifier))))?;
    cursor.give(Event::Key(cursor.name(&key)))?;
    cursor.skip_padding()?;
    cursor.read(symbol(":"))
}

fn any_value<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    match cursor.peek()? {
        Some(b'[') => cursor.open(&ARRAY, Event::StartArray),
        Some(b'{') => cursor.open(&OBJECT, Event::StartObject),
        Some(b'"' | b'\'') => {
            cursor.read(string).and_then(|text| cursor.give(Event::String(&text)))
        }
        _ => cursor.read(expect("a value", scalar)).and_then(|event| cursor.give(event)),
    }
}

/// It needs no state, since the cursor knows what is open.
#[derive(Clone)]
pub struct Json5;

impl Format for Json5 {
    fn padding(&self) -> &'static Padding {
        &PADDING
    }

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match (cursor.container(), cursor.latest()) {
            (None, Latest::Value) => cursor.finish(),
            (None, _) | (_, Latest::Key) => any_value(cursor),
            (Some(Container::Array), _) if cursor.has_member(&ARRAY)? => any_value(cursor),
            (Some(Container::Object), _) if cursor.has_member(&OBJECT)? => key(cursor),
            _ => Ok(()),
        }
    }

    /// JSON is JSON5 too. It lacks only `Infinity` and `NaN`.
    fn write(&self, tree: Tree<'_>, pretty: bool, out: &mut String) -> Result<(), Error> {
        json::Options::new().pretty(pretty).write(tree.root()).map(|text| out.push_str(&text))
    }
}

/// JSON5 allows a key to repeat.
pub fn options() -> Options<Json5> {
    Options::new(Json5).allow_duplicate_keys(true)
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
