//! JinXML 1 as a plain recursive grammar that makes a `Document`. `jinxml FILE` prints the tree.

use std::borrow::Cow;
use std::collections::HashSet;

use tagnom::combinators::*;
use tagnom::jinxml::{self, Edition};
use tagnom::nom::combinator::{cut, opt, value};
use tagnom::nom::multi::{many0, many0_count};
use tagnom::nom::sequence::{delimited, preceded, terminated};
use tagnom::nom::{IResult, Parser, branch::alt};
use tagnom::{Document, Error, Span};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

/// A name with its span. It is `None` for `&`.
type Name<'a> = (Option<Cow<'a, str>>, Span);

/// A key, and whether it may repeat.
type Key<'a> = (Name<'a>, bool);

const TERMINATOR: &[&str] = &[",", ";", ""];
const ARRAY: ListSyntax = ListSyntax::new("[", "]").separators(TERMINATOR).last_separator();
const OBJECT: ListSyntax = ListSyntax::new("{", "}").separators(TERMINATOR).last_separator();
const MEMBERS: ListSyntax = ListSyntax::before(&["</"]).separators(TERMINATOR).last_separator();

fn discard(input: &str) -> Parsed<'_, ()> {
    trivia(jinxml::comment)(input)
}

/// `JinXML ::= Element | Reserved | Number | String | Array | Object`. `key` names an element that has `&`.
fn jinxml<'a>(state: &State, key: Option<&str>, input: &'a str) -> Parsed<'a, Draft> {
    let reserved = state.check(jinxml::name, |word| match word {
        "null" => Ok(Content::Null),
        _ => word.parse().map(Content::Bool).map_err(|_| "text needs quotes"),
    });
    let entries = state.list(&OBJECT, discard, |input| entry(state, input));
    state.nested(state.node(expect(
        "a value",
        alt((
            |input| element(state, key, input),
            reserved,
            jinxml::number.map(Content::Number),
            jinxml::string(Edition::One).map(Content::String),
            state.list(&ARRAY, discard, |input| jinxml(state, None, input)).map(Content::Array),
            entries.map(|entries| Content::Object(keyed(state, entries))),
        )),
    )))(input)
}

/// `Element ::= StartTag ( ( Entry | JinXML ) Terminator? )* EndTag | FusedTag`
fn element<'a>(state: &State, key: Option<&str>, input: &'a str) -> Parsed<'a, Content<'a>> {
    let named = |(own, span): Name<'a>| {
        own.or(key.map(|key| key.to_owned().into()))
            .map(|text| (text, span))
            .ok_or("`&` needs a key")
    };
    let (input, (text, span)) =
        preceded(symbol("<"), cut(state.check(|input| name(state, input), named))).parse(input)?;
    let string = state.node(jinxml::string(Edition::One).map(Content::String));
    let (input, attributes) =
        many0((|input| field_prefix(state, input), cut(string))).parse(input)?;
    let entry = |input| entry(state, input).map(|(rest, (key, value))| (rest, (Some(key), value)));
    let member =
        alt((entry, |input| jinxml(state, None, input).map(|(rest, value)| (rest, (None, value)))));
    let is_same = |(end, _): Name<'a>| {
        end.is_none_or(|end| end == text).then_some(()).ok_or("this ends another element")
    };
    let end_tag = (symbol("</"), state.check(|input| name(state, input), is_same), symbol(">"));
    let body = delimited(symbol(">"), state.list(&MEMBERS, discard, member), end_tag);
    let (rest, members) =
        cut(preceded(discard, alt((symbol("/>").map(|()| Vec::new()), body)))).parse(input)?;
    let mut seen = HashSet::new();
    let child = |(key, value): (Option<Key<'a>>, Draft)| match key {
        Some(key) => state.draft(Content::Entry(new_key(state, &mut seen, key), value), span),
        None => value,
    };
    let children = members.into_iter().map(child).collect();
    let name = state.draft(Content::String(text), span);
    Ok((rest, Content::Element { name, attributes: keyed(state, attributes), children }))
}

/// `ElementName ::= NCName | '&' | String`, with any discard around it.
fn name<'a>(state: &State, input: &'a str) -> Parsed<'a, Name<'a>> {
    let text = alt((jinxml::name.map(Cow::Borrowed), jinxml::string(Edition::One)));
    state.spanned(discard, alt((text.map(Some), value(None, symbol("&")))))(input)
}

/// `FieldPrefix ::= ( NCName | String ) ( ':' | '=' | '+:' | '+=' )`
fn field_prefix<'a>(state: &State, input: &'a str) -> Parsed<'a, Key<'a>> {
    let binding = terminated(opt(symbol("+")), (alt((symbol(":"), symbol("="))), discard));
    (|input| name(state, input), binding.map(|plus| plus.is_some())).parse(input)
}

/// `Entry ::= FieldPrefix JinXML | '&' ( ':' | '=' | '+:' | '+=' ) Element`
fn entry<'a>(state: &State, input: &'a str) -> Parsed<'a, (Key<'a>, Draft)> {
    let (input, ((mut key, span), may_repeat)) = field_prefix(state, input)?;
    if key.is_none() {
        (_, (key, _)) = cut(preceded(symbol("<"), |input| name(state, input))).parse(input)?;
    }
    let (rest, value) = cut(|input| jinxml(state, key.as_deref(), input)).parse(input)?;
    Ok((rest, (((key, span), may_repeat), value)))
}

fn keyed(state: &State, members: Vec<(Key<'_>, Draft)>) -> Vec<(Draft, Draft)> {
    let mut seen = HashSet::new();
    members.into_iter().map(|(key, value)| (new_key(state, &mut seen, key), value)).collect()
}

fn new_key<'a>(
    state: &State,
    seen: &mut HashSet<Cow<'a, str>>,
    ((text, span), may_repeat): Key<'a>,
) -> Draft {
    match &text {
        Some(text) if seen.insert(text.clone()) || may_repeat => {}
        Some(text) => state.report(Diagnostic::error(span, format!("duplicate key `{text}`"))),
        None => state.report(Diagnostic::error(span, "an attribute needs a name")),
    }
    state.draft(Content::String(text.unwrap_or_default()), span)
}

/// `InitialJinXML ::= Shebang? JinXML`
pub fn parse(source: &str) -> Result<Document<'_>, Error> {
    let state = State::new(source).allow_duplicate_keys(true);
    let start = (opt(symbol("\u{FEFF}")), many0_count(shebang), discard);
    state
        .finish_document(
            delimited(start, |input| jinxml(&state, None, input), discard).parse(source),
        )
        .into_result()
}

fn main() -> Result<(), Error> {
    let source = std::fs::read_to_string(std::env::args().nth(1).unwrap_or("/dev/stdin".into()))?;
    parse(&source).map(|document| println!("{:?}", document.root()))
}
