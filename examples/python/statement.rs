//! Statements and blocks.

use tagnom::Error;
use tagnom::combinators::{State, expect, keyword, line_break, symbol};
use tagnom::nom::Parser;
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::{cut, eof, opt, peek, success};
use tagnom::nom::multi::many0;
use tagnom::nom::sequence::{delimited, preceded, terminated};

use super::expression::{ARGUMENTS, expression};
use super::tokens::{Parsed, equals, ignored, name, space};

/// Python allows 200 levels of brackets, and each can take a few of ours.
const MAX_DEPTH: usize = 1000;
pub const STACK: usize = 16 << 20;

/// A printed line, and the block below it. A statement with `else` is several.
struct Clause {
    line: String,
    body: Vec<Clause>,
}

pub fn reprint(source: &str) -> Result<String, Error> {
    let brackets = &[("(", ")"), ("[", "]"), ("{", "}")];
    let opaque = &[("\"\"\"", "\"\"\""), ("'''", "'''"), ("\"", "\""), ("'", "'"), ("#", "\n")];
    let state = State::new(source).max_depth(MAX_DEPTH).recovering(brackets, opaque);
    let program =
        state.finish(block(&state, source.trim_start_matches('\u{FEFF}'))).into_result()?;
    let mut text = String::new();
    print(&program, "", &mut text);
    Ok(text)
}

fn print(clauses: &[Clause], margin: &str, out: &mut String) {
    for Clause { line, body } in clauses {
        out.extend([margin, line, "\n"]);
        print(body, &format!("{margin}    "), out);
    }
}

fn flat(statements: Vec<Vec<Clause>>) -> Vec<Clause> {
    statements.into_iter().flatten().collect()
}

fn block<'a>(state: &State, input: &'a str) -> Parsed<'a, Vec<Clause>> {
    state.block(ignored, |input| statement(state, input)).map(flat).parse(input)
}

fn statement<'a>(state: &State, input: &'a str) -> Parsed<'a, Vec<Clause>> {
    let condition = |input| expression(state, input).map(|(rest, test)| (rest, format!(" {test}")));
    let further = |word| {
        preceded(state.next_line(ignored), move |input| clause(state, word, condition, input))
    };
    let otherwise = || {
        let last = |input| clause(state, "else", success(String::new()), input);
        opt(preceded(state.next_line(ignored), last)).map(Option::unwrap_or_default)
    };
    let first = |word| move |input| clause(state, word, condition, input);
    let choice = (first("if"), many0(further("elif")).map(flat), otherwise());
    let repeat = (first("while"), otherwise());
    alt((
        choice.map(|(first, middle, last)| flat(vec![first, middle, last])),
        repeat.map(|(first, last)| flat(vec![first, last])),
        |input| clause(state, "def", |input| signature(state, input), input),
        |input| simple(state, input),
    ))
    .parse(input)
}

fn signature<'a>(state: &State, input: &'a str) -> Parsed<'a, String> {
    let parameters = state.list(&ARGUMENTS, space(state), name);
    (name, space(state), parameters)
        .map(|(name, (), all)| format!(" {name}({})", all.join(", ")))
        .parse(input)
}

/// `word header: body`
fn clause<'a>(
    state: &State,
    word: &'static str,
    header: impl Parser<&'a str, Output = String, Error = tagnom::combinators::Fault<&'a str>>,
    input: &'a str,
) -> Parsed<'a, Vec<Clause>> {
    let (input, ()) = keyword(word)(input)?;
    // A slip in one part must not cost the others, or the `else` after them would be an error too.
    let header = delimited(space(state), header, (space(state), symbol(":")));
    let (input, header) = state.recover(cut(header), &["\n"], String::new)(input)?;
    let indented = preceded(peek(line_end(state)), cut(|input| block(state, input)));
    let inline = delimited(space(state), |input| simple(state, input), peek(line_end(state)));
    let (rest, body) =
        alt((indented, state.recover(cut(inline), &["\n"], Vec::new))).parse(input)?;
    Ok((rest, vec![Clause { line: format!("{word}{header}:"), body }]))
}

fn line_end<'a>(
    state: &State,
) -> impl Parser<&'a str, Error = tagnom::combinators::Fault<&'a str>> {
    preceded(space(state), expect("the end of the line", alt((line_break, eof))))
}

fn simple<'a>(state: &State, input: &'a str) -> Parsed<'a, Vec<Clause>> {
    let value = |input| expression(state, input);
    let result = preceded(keyword("return"), opt(preceded(space(state), value)))
        .map(|value| value.map_or("return".into(), |value| format!("return {value}")));
    let target =
        terminated(name, (space(state), equals, space(state))).map(|name| format!("{name} = "));
    let assignment =
        (many0(target), value).map(|(targets, value)| format!("{}{value}", targets.concat()));
    let line =
        expect("a statement", alt((keyword("pass").map(|()| "pass".into()), result, assignment)));
    line.map(|line| vec![Clause { line, body: Vec::new() }]).parse(input)
}
