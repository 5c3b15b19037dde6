//! Statements and blocks, under the names of section 9 of the manual.

use tagnom::combinators::{Diagnostic, Fault, ListSyntax, State, expect, keyword, symbol};
use tagnom::nom::Parser;
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::{cut, opt, peek};
use tagnom::nom::multi::{fold_many0, many0_count};
use tagnom::nom::sequence::{delimited, preceded, terminated};

use super::expression::{Ending, Operations, exp, explist, prefixexp};
use super::input::{Input, Parsed, next, sign};

const STATEMENTS: ListSyntax =
    ListSyntax::before(&["return", "end", "else", "elseif", "until"]).separators(&[""]);
const PARAMETERS: ListSyntax = ListSyntax::new("(", ")").named("parameter list");

/// `block ::= {stat} [retstat]`. After a bad statement it goes on with the next line.
pub fn block<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let stat = state.recover(cut(|input| stat(state, input)), &["\n"], Operations::default);
    let retstat = state.recover(|input| retstat(state, input), &["\n"], Operations::default);
    let block = (state.list(&STATEMENTS, I::space, stat), opt(retstat), I::space);
    state
        .nested(block)
        .map(|(all, last, ())| Operations::of_all(all) + last.unwrap_or_default())
        .parse(input)
}

/// `word`, which commits to `rest`.
fn after<'a, I: Input<'a>>(
    word: &'static str,
    rest: impl Parser<I, Output = Operations, Error = Fault<I>>,
) -> impl Parser<I, Output = Operations, Error = Fault<I>> {
    preceded(keyword(word), cut(next(rest)))
}

fn stat<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let label = (symbol("::"), cut((next(I::name), next(symbol("::"))))).map(drop);
    let stat = alt((
        alt((symbol(";"), label, keyword("break"))).map(Operations::none),
        after("goto", I::name.map(Operations::none)),
        |input| do_block(state, input),
        after("while", |input| while_loop(state, input)),
        after("repeat", |input| repeat_loop(state, input)),
        after("if", |input| branches(state, input)),
        after("for", |input| for_loop(state, input)),
        after("function", preceded(funcname, next(|input| funcbody(state, input)))),
        after("local", |input| local(state, input)),
        |input| assignment_or_call(state, input),
    ));
    expect("a statement", stat)(input)
}

/// `varlist '=' explist | functioncall`, where `varlist ::= var {',' var}`
fn assignment_or_call<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let ending_as = |allowed: &'static [Ending]| {
        let judge = move |(operations, ending)| match allowed.contains(&ending) {
            true => Ok((operations, ending)),
            false => Err("this is neither a variable nor a statement"),
        };
        state.check(|input| prefixexp(state, input), judge)
    };
    let (rest, (first, ending)) = ending_as(&[Ending::Var, Ending::Functioncall])(input)?;
    if ending == Ending::Functioncall {
        return Ok((rest, first));
    }
    let var = preceded(next(symbol(",")), cut(next(ending_as(&[Ending::Var])))).map(|(var, _)| var);
    let values = preceded(next(sign("=", "==")), next(|input| explist(state, input)));
    let (rest, (others, values)) =
        cut((fold_many0(var, Operations::default, |all, var| all + var), values)).parse(rest)?;
    Ok((rest, first + others + values))
}

/// `do block end`
fn do_block<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    after("do", terminated(|input| block(state, input), keyword("end"))).parse(input)
}

/// `exp do block end`
fn while_loop<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    (|input| exp(state, input), next(|input| do_block(state, input)))
        .map(|(test, body)| test + body)
        .parse(input)
}

/// `block until exp`
fn repeat_loop<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let test = after("until", |input| exp(state, input));
    (|input| block(state, input), test).map(|(body, test)| body + test).parse(input)
}

/// `exp then block {elseif exp then block} [else block] end`
fn branches<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let block = |input| block(state, input);
    let branch = |input| {
        (|input| exp(state, input), next(after("then", block)))
            .map(|(test, body)| test + body)
            .parse(input)
    };
    let further =
        fold_many0(after("elseif", branch), Operations::default, |all, branch| all + branch);
    (branch, further, opt(after("else", block)), keyword("end"))
        .map(|(first, further, last, ())| first + further + last.unwrap_or_default())
        .parse(input)
}

/// `Name '=' exp ',' exp [',' exp] do block end | namelist in explist do block end`
fn for_loop<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let exp = |input| exp(state, input);
    let further = || preceded(next(symbol(",")), cut(next(exp)));
    let numeric =
        preceded((I::name, next(sign("=", "=="))), cut((next(exp), further(), opt(further()))))
            .map(|(start, end, step)| start + end + step.unwrap_or_default());
    let namelist = state.list(&ListSyntax::BARE, I::space, I::name);
    let generic = preceded(namelist, next(after("in", |input| explist(state, input))));
    (alt((numeric, generic)), next(|input| do_block(state, input)))
        .map(|(head, body)| head + body)
        .parse(input)
}

/// `function Name funcbody | attnamelist ['=' explist]`, where `attnamelist ::= Name attrib {',' Name attrib}`
fn local<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let attnamelist =
        state.list(&ListSyntax::BARE, I::space, (I::name, opt(next(|input| attrib(state, input)))));
    let values = opt(preceded(next(sign("=", "==")), cut(next(|input| explist(state, input)))));
    let function = after("function", preceded(I::name, next(|input| funcbody(state, input))));
    alt((function, preceded(attnamelist, values).map(Option::unwrap_or_default))).parse(input)
}

/// `attrib ::= '<' Name '>'`
fn attrib<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, ()> {
    let mut attrib =
        delimited(symbol("<"), cut(state.spanned(I::space, I::name)), cut(sign(">", ">=")));
    let (rest, (name, span)) = attrib.parse(input)?;
    if !matches!(name, "const" | "close") {
        let error = Diagnostic::error(span, format!("unknown attribute `{name}`"));
        state.report(error.with_hint("the attributes are `const` and `close`"));
    }
    Ok((rest, ()))
}

/// `retstat ::= return [explist] [';']`
fn retstat<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let values = opt(|input| explist(state, input)).map(Option::unwrap_or_default);
    after("return", terminated(values, opt(next(symbol(";"))))).parse(input)
}

/// `funcname ::= Name {'.' Name} [':' Name]`
fn funcname<'a, I: Input<'a>>(input: I) -> Parsed<I, ()> {
    let part = |mark| (next(symbol(mark)), cut(next(I::name)));
    (I::name, many0_count(part(".")), opt(part(":"))).map(drop).parse(input)
}

/// `funcbody ::= '(' [parlist] ')' block end`, where `parlist ::= namelist [',' '...'] | '...'`
pub fn funcbody<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let varargs = (symbol("..."), cut(peek(next(symbol(")"))))).map(drop);
    let parlist = state.list(&PARAMETERS, I::space, alt((I::name.map(drop), varargs)));
    delimited(parlist, |input| block(state, input), keyword("end")).parse(input)
}
