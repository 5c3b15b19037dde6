//! Values, keys and tables.

use std::borrow::Cow;
use std::collections::btree_map::{BTreeMap, Entry};

use tagnom::Error;
use tagnom::combinators::{Cause, DateTime, Fault, ListSyntax, State, expect, symbol};
use tagnom::nom::branch::alt;
use tagnom::nom::character::complete::space0;
use tagnom::nom::combinator::{cut, opt};
use tagnom::nom::sequence::{preceded, terminated};
use tagnom::nom::{self, Parser};

use super::tokens::{self, Parsed, end_of_line, gap};

const ARRAY: ListSyntax = ListSyntax::new("[", "]").last_separator();
const INLINE_TABLE: ListSyntax = ListSyntax::new("{", "}").last_separator();

#[derive(Debug)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Bool(bool),
    DateTime(DateTime<'a>),
    Array(Vec<Value<'a>>),
    /// The tables of `[[headers]]`.
    Tables(Vec<Table<'a>>),
    Table(Table<'a>, Origin),
}

/// Each value is kept with the input at its key.
pub type Table<'a> = BTreeMap<Cow<'a, str>, (Value<'a>, &'a str)>;

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Header,
    /// The header of a table inside it.
    Implied,
    DottedKey,
    Inline,
}

fn taken<'a>(at: &'a str, first: &'a str) -> nom::Err<Fault<&'a str>> {
    let fault = Fault::new(at, Cause::Invalid("this key is defined already"));
    nom::Err::Failure(fault.with_related(first, "first defined here"))
}

/// One part of a dotted key, and whether another follows.
fn key_part(input: &str) -> Parsed<'_, (Cow<'_, str>, bool)> {
    let dot = opt((symbol("."), space0)).map(|dot| dot.is_some());
    (terminated(tokens::simple_key, space0), dot).parse(input)
}

/// The table under the key at `at`, which is made if it is missing.
fn descend<'t, 'a>(
    table: &'t mut Table<'a>,
    (name, at): (Cow<'a, str>, &'a str),
    origin: Origin,
) -> Result<&'t mut Table<'a>, nom::Err<Fault<&'a str>>> {
    let (value, first) =
        table.entry(name).or_insert_with(|| (Value::Table(Table::new(), origin), at));
    match (value, origin) {
        (Value::Table(inner, known @ (Origin::Implied | Origin::DottedKey)), Origin::DottedKey) => {
            *known = origin;
            Ok(inner)
        }
        (Value::Table(inner, known), Origin::Implied) if *known != Origin::Inline => Ok(inner),
        (Value::Tables(tables), Origin::Implied) => {
            tables.last_mut().ok_or_else(|| taken(at, first))
        }
        _ => Err(taken(at, first)),
    }
}

/// `keyval = key keyval-sep val`
fn pair<'a>(state: &State, at: &'a str, table: &mut Table<'a>) -> Parsed<'a, ()> {
    let (input, (name, is_dotted)) = key_part(at)?;
    if is_dotted {
        let inner = descend(table, (name, at), Origin::DottedKey)?;
        return state.nested(|input| pair(state, input, inner))(input);
    }
    let (rest, value) =
        preceded((symbol("="), space0), |input| value(state, input)).parse(input)?;
    match table.entry(name) {
        Entry::Vacant(vacant) => _ = vacant.insert((value, at)),
        Entry::Occupied(first) => return Err(taken(at, first.get().1)),
    }
    Ok((rest, ()))
}

fn value<'a>(state: &State, input: &'a str) -> Parsed<'a, Value<'a>> {
    if input.starts_with('[') {
        let items = state.list(&ARRAY, gap, |input| value(state, input));
        return state.nested(items).map(Value::Array).parse(input);
    }
    if input.starts_with('{') {
        let mut table = Table::new();
        let (rest, _) = state
            .nested(state.list(&INLINE_TABLE, gap, |input| pair(state, input, &mut table)))(
            input
        )?;
        return Ok((rest, Value::Table(table, Origin::Inline)));
    }
    let number = state.check(tokens::numeral, |number| match number.is_float() {
        true => Ok(Value::Float(number.as_f64())),
        false => number.as_i64().map(Value::Integer).ok_or("an integer has at most 64 bits"),
    });
    let (string, boolean) = (tokens::string.map(Value::String), tokens::boolean.map(Value::Bool));
    expect("a value", alt((string, boolean, tokens::moment.map(Value::DateTime), number)))(input)
}

/// The lines up to the next header. A bad one is skipped.
fn pairs<'a>(state: &State, mut input: &'a str, table: &mut Table<'a>) -> Parsed<'a, ()> {
    loop {
        (input, ()) = gap(input)?;
        if input.is_empty() || input.starts_with('[') {
            return Ok((input, ()));
        }
        let line = terminated(|input| pair(state, input, table), end_of_line);
        (input, ()) = state.recover(cut(line), &["\n"], || ())(input)?;
    }
}

/// The rest of a header's key from `at` on, its `closer`, and the lines of the table that it opens.
fn section<'a>(
    state: &State,
    at: &'a str,
    closer: &'static str,
    table: &mut Table<'a>,
) -> Parsed<'a, ()> {
    let (input, (name, is_dotted)) = key_part(at)?;
    if is_dotted {
        let inner = descend(table, (name, at), Origin::Implied)?;
        return state.nested(|input| section(state, input, closer, inner))(input);
    }
    let (input, _) = (symbol(closer), end_of_line).parse(input)?;
    let is_array = closer == "]]";
    let fresh = if is_array {
        Value::Tables(Vec::new())
    } else {
        Value::Table(Table::new(), Origin::Implied)
    };
    match table.entry(name).or_insert((fresh, at)) {
        (Value::Tables(tables), _) if is_array => {
            let index = tables.len();
            tables.push(Table::new());
            pairs(state, input, &mut tables[index])
        }
        (Value::Table(table, origin @ Origin::Implied), _) if !is_array => {
            *origin = Origin::Header;
            pairs(state, input, table)
        }
        (_, first) => Err(taken(at, first)),
    }
}

fn document<'a>(state: &State, input: &'a str) -> Parsed<'a, Table<'a>> {
    let mut root = Table::new();
    let (mut input, ()) = pairs(state, input, &mut root)?;
    while !input.is_empty() {
        let (opener, closer) = if input.starts_with("[[") { ("[[", "]]") } else { ("[", "]") };
        let whole =
            preceded((symbol(opener), space0), |input| section(state, input, closer, &mut root));
        (input, ()) = state.recover(cut(whole), &["\n"], || ())(input)?;
        // The lines under a bad header are still checked.
        (input, ()) = pairs(state, input, &mut Table::new())?;
    }
    Ok((input, root))
}

/// The error holds [all](Error::all) that were found.
pub fn parse(source: &str) -> Result<Table<'_>, Error> {
    let opaque = &[("\"\"\"", "\"\"\""), ("'''", "'''"), ("\"", "\""), ("'", "'"), ("#", "\n")];
    let state = State::new(source).recovering(&[("[", "]"), ("{", "}")], opaque);
    state.finish(document(&state, source.strip_prefix('\u{FEFF}').unwrap_or(source))).into_result()
}
