//! A format that nests by indentation: `key: value` and `- item`, with `#` for comments.

use tagnom::combinators::{
    Content, Draft, Fault, ListSyntax, NumberSyntax, State, line_comment, ncname, number, symbol,
    trivia, whitespace,
};
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::not;
use tagnom::nom::sequence::{preceded, separated_pair, terminated};
use tagnom::nom::{IResult, Parser};
use tagnom::{Document, Error, Node, Tree, Value};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

fn entry<'a>(state: &State, input: &'a str) -> Parsed<'a, (Draft, Draft)> {
    let key = state.node(ncname.map(|name: &str| Content::String(name.into())));
    separated_pair(key, symbol(":"), |input| value(state, input)).parse(input)
}

fn block<'a>(state: &State, input: &'a str) -> Parsed<'a, Content<'a>> {
    let (first, ()) = trivia(line_comment("#"))(input)?;
    if first.starts_with('-') {
        let item = preceded(symbol("-"), |input| value(state, input));
        state.block(line_comment("#"), item).map(Content::Array).parse(input)
    } else {
        state
            .block(line_comment("#"), |input| entry(state, input))
            .map(Content::Object)
            .parse(input)
    }
}

fn value<'a>(state: &State, input: &'a str) -> Parsed<'a, Draft> {
    let flow =
        state.list(&const { ListSyntax::new("[", "]") }, whitespace, |input| value(state, input));
    let inline = alt((
        number(NumberSyntax::JSON.unsigned()).map(Content::Number),
        flow.map(Content::Array),
        symbol("{}").map(|()| Content::Object(Vec::new())),
    ));
    let inline =
        preceded(state.space(line_comment("#")), state.node(terminated(inline, not(symbol(":")))));
    alt((inline, state.node(|input| block(state, input)))).parse(input)
}

pub fn parse(source: &str) -> Result<Document<'_>, Error> {
    let state = State::new(source);
    let entries = state.block(line_comment("#"), |input| entry(&state, input));
    let outcome = state.node(entries.map(Content::Object))(source);
    state.finish_document(outcome).into_result()
}

fn push_members(node: Node<'_>, level: usize, out: &mut String) {
    for member in node.children() {
        *out += &"  ".repeat(level);
        *out += &member.key().map_or("-".into(), |key| format!("{key}:"));
        *out += &match member.value() {
            Value::Number(number) => format!(" {number}\n"),
            _ if !member.children().is_empty() => "\n".into(),
            Value::Array(_) => " []\n".into(),
            _ => " {}\n".into(),
        };
        push_members(member, level + 1, out);
    }
}

pub fn write(tree: Tree<'_>) -> Result<String, Error> {
    let mut out = String::new();
    push_members(tree.root(), 0, &mut out);
    Ok(out)
}
