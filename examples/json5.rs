//! A complete JSON5 front end, from the public API alone. It prints the file given as an argument.

use std::borrow::Cow;

use tagnom::combinators::{
    self as token, Controls, Fault, NumberSyntax, StringSyntax, Unescaped, expect, symbol,
};
use tagnom::nom::branch::alt;
use tagnom::nom::bytes::complete::{take_while_m_n, take_while1};
use tagnom::nom::character::complete::{none_of, one_of, satisfy};
use tagnom::nom::combinator::{eof, map_opt, not, peek, value, verify};
use tagnom::nom::multi::fold_many0;
use tagnom::nom::sequence::{preceded, terminated};
use tagnom::nom::{IResult, Parser};
use tagnom::{Document, DocumentBuilder, Error, Event, Name, Span};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

const NUMBER: NumberSyntax =
    NumberSyntax::JSON.plus_sign().bare_point().non_finite().hexadecimal().boundary();

fn gap(input: &str) -> Parsed<'_, ()> {
    let space = take_while1(|c: char| c == '\u{FEFF}' || (c.is_whitespace() && c != '\u{85}'));
    let line = preceded(
        symbol("//"),
        tagnom::nom::bytes::complete::take_till(|c| "\n\r\u{2028}\u{2029}".contains(c)),
    );
    token::trivia(alt((space, line, token::block_comment("/*", "*/"))))(input)
}

fn escape(input: &str) -> Parsed<'_, Unescaped> {
    let digits = take_while_m_n(2, 2, |c: char| c.is_ascii_hexdigit());
    let byte = map_opt(digits, |digits| u8::from_str_radix(digits, 16).ok().map(char::from));
    let zero = value('\0', (symbol("0"), not(one_of("0123456789"))));
    let other = alt((preceded(symbol("x"), byte), zero, none_of("0123456789x")));
    alt((
        token::json_escape,
        token::backslash_escape(&[('v', '\x0B')]),
        token::line_continuation,
        value("".into(), (symbol("\\"), one_of("\u{2028}\u{2029}"))),
        preceded(symbol("\\"), other).map(Unescaped::Char),
    ))
    .parse(input)
}

fn string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let within =
        |quote| token::quoted(StringSyntax::new(quote).controls(Controls::SingleLine), escape);
    alt((within("\""), within("'"))).parse(input)
}

/// One character of an identifier, which may be written as `\uXXXX`.
fn letter<'a>(is_allowed: fn(char) -> bool) -> impl Fn(&'a str) -> Parsed<'a, char> {
    move |input| {
        let escaped = map_opt(token::unicode_escape, |unescaped| match unescaped {
            Unescaped::Char(character) => Some(character),
            Unescaped::Text(_) => None,
        });
        verify(alt((escaped, satisfy(|_| true))), |&c| is_allowed(c) || c == '$' || c == '_')
            .parse(input)
    }
}

fn identifier(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let later = letter(|c| unicode_ident::is_xid_continue(c) || "\u{200C}\u{200D}".contains(c));
    let name = fold_many0(later, String::new, |name, c| name + c.encode_utf8(&mut [0; 4]));
    preceded(peek(letter(unicode_ident::is_xid_start)), name).map(Cow::Owned).parse(input)
}

/// All that starts a value, other than a string.
fn start(input: &str) -> Parsed<'_, Event<'_>> {
    let word = |word, event| value(event, symbol(word));
    let literal = alt((
        word("null", Event::Null),
        word("true", Event::Bool(true)),
        word("false", Event::Bool(false)),
    ));
    let opener = alt((word("[", Event::StartArray), word("{", Event::StartObject)));
    expect("a value", alt((literal, opener, token::number(NUMBER).map(Event::Number))))(input)
}

/// Reads one JSON5 value.
pub fn parse(source: &str) -> Result<Document<'_>, Error> {
    let explain = |error| Error::from_nom(source, error);
    let mut builder = DocumentBuilder::new(source);
    // The closers of the open containers. With them on the heap, no input can overflow the stack.
    let mut open: Vec<&'static str> = Vec::new();
    let (mut input, mut is_after_value) = (source, false);
    loop {
        (input, ()) = gap(input).map_err(explain)?;
        let Some(&closer) = open.last().or((!is_after_value).then_some(&"")) else {
            expect("the end of the input", eof)(input).map_err(explain)?;
            return builder.finish();
        };
        if let Some(rest) = input.strip_prefix(closer).filter(|_| !open.is_empty()) {
            builder.push(Event::End, Span::between(source, input, rest))?;
            open.pop();
            (input, is_after_value) = (rest, true);
            continue;
        }
        if std::mem::take(&mut is_after_value) {
            (input, ()) =
                expect("`,` or a closing bracket", symbol(","))(input).map_err(explain)?;
            continue;
        }
        if closer == "}" {
            let (rest, key) = expect("a key", alt((string, identifier)))(input).map_err(explain)?;
            let span = Span::between(source, input, rest);
            builder.push(Event::Key(Name::new(&key, span)), span)?;
            (input, ()) =
                preceded(gap, terminated(symbol(":"), gap)).parse(rest).map_err(explain)?;
        }
        let text;
        let (rest, event) = if input.starts_with(['"', '\'']) {
            text = string(input).map_err(explain)?;
            (text.0, Event::String(&text.1))
        } else {
            start(input).map_err(explain)?
        };
        builder.push(event, Span::between(source, input, rest))?;
        match event {
            Event::StartArray => open.push("]"),
            Event::StartObject => open.push("}"),
            _ => is_after_value = true,
        }
        input = rest;
    }
}

fn main() -> Result<(), Error> {
    let sample = "// JSON5\n{port: 0x50, 'ratio': .5, list: [+1, Infinity,],}";
    let text = std::env::args_os().nth(1).map_or(Ok(sample.into()), std::fs::read_to_string)?;
    println!("{:?}", parse(&text)?.root());
    Ok(())
}
