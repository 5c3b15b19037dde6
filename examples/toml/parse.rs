//! Values, keys and tables.

use std::borrow::Cow;
use std::collections::btree_map::{BTreeMap, Entry};

use tagnom::Error;
use tagnom::combinators::{Cause, DateTime, Fault, expect, symbol};
use tagnom::nom::branch::alt;
use tagnom::nom::character::complete::space0;
use tagnom::nom::combinator::{cut, opt};
use tagnom::nom::sequence::{delimited, terminated};
use tagnom::nom::{self, Parser};

use super::tokens::{self, Parsed, end_of_line, gap};

/// Parsing and dropping recurse, so brackets and the parts of keys share this limit.
const MAX_DEPTH: usize = 128;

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

/// One part of a dotted key, and the input at it.
type Part<'a> = (Cow<'a, str>, &'a str);
type Checked<'a, T> = Result<T, nom::Err<Fault<&'a str>>>;

fn refusal<'a>(at: &'a str, message: &'static str) -> nom::Err<Fault<&'a str>> {
    nom::Err::Failure(Fault::new(at, Cause::Invalid(message)))
}

fn taken<'a>(at: &'a str, first: &'a str) -> nom::Err<Fault<&'a str>> {
    refusal(at, "this key is defined already")
        .map(|fault| fault.with_related(first, "first defined here"))
}

/// Gives the parts before the last, and the last.
fn key(mut input: &str, depth: usize) -> Parsed<'_, (Vec<Part<'_>>, Part<'_>)> {
    let mut path = Vec::new();
    loop {
        let (rest, (part, dot)) =
            (terminated(tokens::simple_key, space0), opt((symbol("."), space0))).parse(input)?;
        if depth + path.len() >= MAX_DEPTH {
            return Err(refusal(input, "nesting deeper than the limit of 128"));
        }
        if dot.is_none() {
            return Ok((rest, (path, (part, input))));
        }
        path.push((part, input));
        input = rest;
    }
}

/// Follows `path` from `table`, and makes the tables that are missing.
fn descend<'t, 'a>(
    mut table: &'t mut Table<'a>,
    path: Vec<Part<'a>>,
    origin: Origin,
) -> Checked<'a, &'t mut Table<'a>> {
    for (name, at) in path {
        let (value, first) =
            table.entry(name).or_insert_with(|| (Value::Table(Table::new(), origin), at));
        table = match (value, origin) {
            (
                Value::Table(inner, known @ (Origin::Implied | Origin::DottedKey)),
                Origin::DottedKey,
            ) => {
                *known = origin;
                inner
            }
            (Value::Table(inner, known), Origin::Implied) if *known != Origin::Inline => inner,
            (Value::Tables(tables), Origin::Implied) => {
                tables.last_mut().ok_or_else(|| taken(at, first))?
            }
            _ => return Err(taken(at, first)),
        };
    }
    Ok(table)
}

/// `keyval = key keyval-sep val`
fn pair<'a>(input: &'a str, table: &mut Table<'a>, depth: usize) -> Parsed<'a, ()> {
    let (input, (path, (name, at))) =
        terminated(|input| key(input, depth), (symbol("="), space0)).parse(input)?;
    let (rest, value) = value(input, depth + path.len() + 1)?;
    match descend(table, path, Origin::DottedKey)?.entry(name) {
        Entry::Vacant(vacant) => _ = vacant.insert((value, at)),
        Entry::Occupied(first) => return Err(taken(at, first.get().1)),
    }
    Ok((rest, ()))
}

/// What follows an opening bracket: items with commas between and perhaps after them, and `closer`.
fn list<'a>(
    mut input: &'a str,
    closer: &'static str,
    mut item: impl FnMut(&'a str) -> Parsed<'a, ()>,
) -> Parsed<'a, ()> {
    loop {
        let (rest, end) = (gap, opt(symbol(closer))).map(|((), end)| end).parse(input)?;
        if end.is_some() {
            return Ok((rest, ()));
        }
        let separator = alt((symbol(",").map(|()| false), symbol(closer).map(|()| true)));
        let (rest, ((), (), is_last)) = cut((&mut item, gap, separator)).parse(rest)?;
        if is_last {
            return Ok((rest, ()));
        }
        input = rest;
    }
}

fn number(input: &str) -> Parsed<'_, Value<'_>> {
    let (rest, number) = tokens::numeral(input)?;
    if number.is_float() {
        return Ok((rest, Value::Float(number.as_f64())));
    }
    Ok((
        rest,
        Value::Integer(
            number.as_i64().ok_or_else(|| refusal(input, "an integer has at most 64 bits"))?,
        ),
    ))
}

fn value(input: &str, depth: usize) -> Parsed<'_, Value<'_>> {
    if depth > MAX_DEPTH {
        return Err(refusal(input, "nesting deeper than the limit of 128"));
    }
    if let Some(rest) = input.strip_prefix('[') {
        let mut items = Vec::new();
        let item = |input| value(input, depth + 1).map(|(rest, item)| (rest, items.push(item)));
        return list(rest, "]", item).map(|(rest, ())| (rest, Value::Array(items)));
    }
    if let Some(rest) = input.strip_prefix('{') {
        let mut table = Table::new();
        let (rest, ()) = list(rest, "}", |input| pair(input, &mut table, depth))?;
        return Ok((rest, Value::Table(table, Origin::Inline)));
    }
    let (string, boolean) = (tokens::string.map(Value::String), tokens::boolean.map(Value::Bool));
    expect("a value", alt((string, boolean, tokens::moment.map(Value::DateTime), number)))(input)
}

/// Reads `[key]` or `[[key]]`, and gives the table that it opens with its depth.
fn header<'t, 'a>(
    input: &'a str,
    root: &'t mut Table<'a>,
) -> Parsed<'a, (&'t mut Table<'a>, usize)> {
    let is_array = input.starts_with("[[");
    let (opener, closer) = if is_array { ("[[", "]]") } else { ("[", "]") };
    let (rest, (path, (name, at))) =
        delimited((symbol(opener), space0), |input| key(input, 0), symbol(closer)).parse(input)?;
    let depth = path.len() + 1;
    let fresh = if is_array {
        Value::Tables(Vec::new())
    } else {
        Value::Table(Table::new(), Origin::Implied)
    };
    let table = match descend(root, path, Origin::Implied)?.entry(name).or_insert((fresh, at)) {
        (Value::Tables(tables), _) if is_array => {
            let index = tables.len();
            tables.push(Table::new());
            &mut tables[index]
        }
        (Value::Table(table, origin @ Origin::Implied), _) if !is_array => {
            *origin = Origin::Header;
            table
        }
        (_, first) => return Err(taken(at, first)),
    };
    Ok((rest, (table, depth)))
}

fn document(mut input: &str) -> Checked<'_, Table<'_>> {
    let mut root = Table::new();
    let (mut table, mut depth) = (&mut root, 0);
    loop {
        (input, ()) = gap(input)?;
        if input.is_empty() {
            return Ok(root);
        } else if input.starts_with('[') {
            (input, (table, depth)) = header(input, &mut root)?;
        } else {
            (input, ()) = pair(input, table, depth)?;
        }
        (input, ()) = end_of_line(input)?;
    }
}

pub fn parse(source: &str) -> Result<Table<'_>, Error> {
    document(source.strip_prefix('\u{FEFF}').unwrap_or(source))
        .map_err(|error| Error::from_nom(source, error))
}
