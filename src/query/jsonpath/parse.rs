//! The grammar of RFC 9535, with its names.

use std::borrow::Cow;
use std::boxed::Box;
use std::vec::Vec;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, value};

use super::pattern;
use super::query::{
    Comparable, Comparison, Compiled, DEFAULT_STEPS, Logical, Query, Segment, Selector, Start,
};
use crate::Expected::{Description, Symbol};
use crate::combinators::{
    Cause, Fault, NumberSyntax, Parsed, StringSyntax, backslash_escape, expect_any, identifier,
    is_space, keyword, number, quoted, refuse, symbol, unicode_escape,
};
use crate::error::expected::A_VALUE;
use crate::query::limits::{self, Work, deeper, invalid};
use crate::{Document, Error};

const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", Comparison::Equal),
    ("!=", Comparison::NotEqual),
    ("<=", Comparison::LessOrEqual),
    (">=", Comparison::GreaterOrEqual),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
];

pub(super) fn compile(text: &str, variables: &[&str]) -> Result<Compiled, Error> {
    let mut compiler = Compiler {
        variables,
        slots: 0,
        depth: 0,
        work: Work::new(DEFAULT_STEPS),
        invalid_patterns: Vec::new(),
    };
    let segments = limits::parse(text, |input| compiler.query(input), hint)?;
    Ok(Compiled { segments, slots: compiler.slots, invalid_patterns: compiler.invalid_patterns })
}

fn hint(found: &str) -> Option<&'static str> {
    Some(match found.as_bytes() {
        [b'=', ..] => "equality is written `==`",
        [b'a', b'n', b'd', ..] | [b'o', b'r', ..] | [b'&' | b'|', ..] => {
            "the logical operators are `&&`, `||` and `!`"
        }
        [] => "the query ends too soon",
        _ => {
            "a name with other characters than letters, digits and `_` is written `['a-b']`, and a filter `[?@.price < 5]`"
        }
    })
}

fn skip(input: &str) -> &str {
    input.trim_start_matches(is_space)
}

/// The text after `token` and the whitespace on both its sides.
fn after<'a>(input: &'a str, token: &str) -> Option<&'a str> {
    skip(input).strip_prefix(token).map(skip)
}

fn close<'a>(input: &'a str, closer: &'static str) -> Result<&'a str, nom::Err<Fault<&'a str>>> {
    Ok(cut(symbol(closer)).parse_complete(skip(input))?.0)
}

/// `string-literal`
fn string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    const SHARED: &[(char, char)] = &[
        ('b', '\x08'),
        ('f', '\x0C'),
        ('n', '\n'),
        ('r', '\r'),
        ('t', '\t'),
        ('/', '/'),
        ('\\', '\\'),
    ];
    let within = |quote: &'static str, own: &'static [(char, char)]| {
        quoted(
            StringSyntax::new(quote),
            alt((unicode_escape, backslash_escape(own), backslash_escape(SHARED))),
        )
    };
    alt((within("\"", &[('"', '"')]), within("'", &[('\'', '\'')]))).parse_complete(input)
}

/// `member-name-shorthand`
fn name(input: &str) -> Parsed<'_, &str> {
    let is_first = |character: char| {
        character.is_ascii_alphabetic() || character == '_' || !character.is_ascii()
    };
    identifier(is_first, move |character| is_first(character) || character.is_ascii_digit())(input)
}

/// `int`, within the range of I-JSON.
fn integer(input: &str) -> Parsed<'_, i64> {
    let (rest, found) = number(const { NumberSyntax::JSON.integers_only() })(input)?;
    let value =
        found.as_i64().filter(|value| value.unsigned_abs() < 1 << 53 && found.as_str() != "-0");
    Ok((rest, value.ok_or_else(|| invalid(input, "an index is below 2^53, and is not `-0`", ""))?))
}

/// What can stand on one side of a comparison, or alone.
enum Term {
    Query(Query),
    Comparable(Comparable),
    Logical(Logical),
}

impl Term {
    fn comparable(self, input: &str) -> Result<Comparable, nom::Err<Fault<&str>>> {
        match self {
            Self::Query(query) if query.is_singular => Ok(Comparable::Value(query)),
            Self::Comparable(comparable) => Ok(comparable),
            _ => Err(invalid(
                input,
                "this is no single value",
                "use only names and indexes here, or `value(…)` or `count(…)`",
            )),
        }
    }
}

struct Compiler<'v> {
    variables: &'v [&'v str],
    slots: usize,
    depth: usize,
    /// Bounds the compiling of literal patterns. Any beyond it are compiled, and counted, when they are used.
    work: Work,
    invalid_patterns: Vec<std::string::String>,
}

impl Compiler<'_> {
    /// `jsonpath-query`
    fn query<'a>(&mut self, input: &'a str) -> Parsed<'a, Vec<Segment>> {
        let explain =
            |fault: Fault<_>| fault.with_hint("a query starts with `$`, such as `$.name`");
        let (rest, _) = symbol("$")(input).map_err(|error| error.map(explain))?;
        self.segments(rest)
    }

    /// `segments`
    fn segments<'a>(&mut self, mut input: &'a str) -> Parsed<'a, Vec<Segment>> {
        let mut segments = Vec::new();
        loop {
            let (start, is_descendant) =
                skip(input).strip_prefix("..").map_or((skip(input), false), |rest| (rest, true));
            let after_dots = if is_descendant { Some(start) } else { start.strip_prefix('.') };
            let selectors;
            (input, selectors) = match (start.strip_prefix('['), after_dots) {
                (Some(inside), _) => self.bracketed(inside)?,
                (_, Some(rest)) => {
                    let selector = alt((
                        value(Selector::Wildcard, symbol("*")),
                        name.map(|name| Selector::Name(name.into())),
                    ));
                    cut(expect_any(&[Description("a name"), Symbol("*")], selector))
                        .map(|only| Vec::from([only]))
                        .parse_complete(rest)?
                }
                _ => return Ok((input, segments)),
            };
            segments.push(Segment { is_descendant, selectors });
        }
    }

    /// `bracketed-selection`, after its `[`.
    fn bracketed<'a>(&mut self, mut input: &'a str) -> Parsed<'a, Vec<Selector>> {
        let mut selectors = Vec::new();
        loop {
            let (rest, selector) = self.selector(skip(input))?;
            selectors.push(selector);
            let Some(next) = after(rest, ",") else { return Ok((close(rest, "]")?, selectors)) };
            input = next;
        }
    }

    /// `selector`
    fn selector<'a>(&mut self, input: &'a str) -> Parsed<'a, Selector> {
        match input.as_bytes() {
            [b'?', ..] => {
                return self
                    .logical(skip(&input[1..]))
                    .map(|(rest, filter)| (rest, Selector::Filter(filter)));
            }
            [b'*', ..] => return Ok((&input[1..], Selector::Wildcard)),
            [b'"' | b'\'', ..] => {
                return string.map(|name| Selector::Name(name.into())).parse_complete(input);
            }
            _ => {}
        }
        let (rest, start) = opt(integer).parse_complete(input)?;
        let Some(rest) = after(rest, ":") else {
            return start.map_or(
                refuse(
                    input,
                    Cause::ExpectedAnyOf(&[
                        Description("a name in quotes"),
                        Description("an index"),
                        Description("a slice"),
                        Symbol("*"),
                        Symbol("?"),
                    ]),
                ),
                |index| Ok((rest, Selector::Index(index))),
            );
        };
        let (rest, end) = opt(integer).parse_complete(rest)?;
        let (rest, step) =
            after(rest, ":").map_or(Ok((rest, None)), |rest| opt(integer).parse_complete(rest))?;
        Ok((rest, Selector::Slice(start, end, step.unwrap_or(1))))
    }

    /// `logical-or-expr` and `logical-and-expr`
    fn logical<'a>(&mut self, mut input: &'a str) -> Parsed<'a, Logical> {
        self.depth = deeper(input, self.depth)?;
        let mut any = Vec::new();
        let mut all = Vec::new();
        let joined = |mut parts: Vec<Logical>, join: fn(Vec<Logical>) -> Logical| {
            if parts.len() == 1 { parts.remove(0) } else { join(parts) }
        };
        loop {
            let (rest, basic) = self.basic(input)?;
            all.push(basic);
            if let Some(next) = after(rest, "&&") {
                input = next;
                continue;
            }
            any.push(joined(core::mem::take(&mut all), Logical::All));
            let Some(next) = after(rest, "||") else {
                self.depth -= 1;
                return Ok((rest, joined(any, Logical::Any)));
            };
            input = next;
        }
    }

    /// `basic-expr`
    fn basic<'a>(&mut self, input: &'a str) -> Parsed<'a, Logical> {
        let (input, is_negated) = after(input, "!").map_or((input, false), |rest| (rest, true));
        let (rest, term) = match after(input, "(") {
            Some(inside) => self
                .logical(inside)
                .and_then(|(rest, inner)| Ok((close(rest, ")")?, Term::Logical(inner))))?,
            None => self.term(input)?,
        };
        let comparison = COMPARISONS
            .iter()
            .find_map(|&(token, comparison)| Some((after(rest, token)?, comparison)));
        let test = match (term, comparison.filter(|_| !is_negated)) {
            (left, Some((at, comparison))) => {
                let (rest, right) = self.term(at)?;
                let left = Box::new(left.comparable(input)?);
                let right = Box::new(right.comparable(at)?);
                return Ok((rest, Logical::Compare(left, comparison, right)));
            }
            (Term::Query(query), _) => Logical::Exists(query),
            (Term::Logical(test), _) => test,
            (Term::Comparable(_), _) => return refuse(skip(rest), Cause::Expected("a comparison")),
        };
        Ok((rest, if is_negated { Logical::Not(Box::new(test)) } else { test }))
    }

    /// `literal`, `filter-query` or `function-expr`
    fn term<'a>(&mut self, input: &'a str) -> Parsed<'a, Term> {
        let variable =
            input.strip_prefix('$').and_then(|rest| name(rest).ok()).and_then(|(rest, name)| {
                Some((rest, self.variables.iter().position(|known| *known == name)?))
            });
        let (rest, start) = match (input.as_bytes(), variable, name(input)) {
            (_, Some((rest, index)), _) => (rest, Start::Variable(index)),
            ([b'@', ..], ..) => (&input[1..], Start::Current),
            ([b'$', ..], ..) => {
                self.slots += 1;
                (&input[1..], Start::Root(self.slots - 1))
            }
            (.., Ok((rest, name))) if rest.starts_with('(') => {
                return self.function(input, name, skip(&rest[1..]));
            }
            _ => {
                let word = alt((
                    keyword("true").map(|()| true.into()),
                    keyword("false").map(|()| false.into()),
                    keyword("null").map(Document::from),
                ));
                let literal = alt((
                    string.map(|text| Document::from(&*text)),
                    number(NumberSyntax::JSON).map(Document::from),
                    word,
                ));
                return cut(expect_any(&[Description(A_VALUE), Symbol("@"), Symbol("$")], literal))
                    .map(|literal| Term::Comparable(Comparable::Literal(Box::new(literal))))
                    .parse_complete(input);
            }
        };
        let (rest, segments) = self.segments(rest)?;
        let is_singular = segments.iter().all(|segment| {
            !segment.is_descendant
                && matches!(segment.selectors[..], [Selector::Name(_) | Selector::Index(_)])
        });
        Ok((rest, Term::Query(Query { start, segments, is_singular })))
    }

    /// `function-expr`, with the types of section 2.4.
    fn function<'a>(&mut self, input: &'a str, name: &str, inside: &'a str) -> Parsed<'a, Term> {
        self.depth = deeper(input, self.depth)?;
        let (mut rest, first) = self.term(inside)?;
        let term = match (name, first) {
            ("length", first) => {
                Term::Comparable(Comparable::Length(Box::new(first.comparable(inside)?)))
            }
            ("count", Term::Query(query)) => Term::Comparable(Comparable::Count(query)),
            ("value", Term::Query(query)) => Term::Comparable(Comparable::Value(query)),
            ("count" | "value", _) => return refuse(inside, Cause::Expected("a query")),
            ("match" | "search", first) => {
                let at = skip(close(rest, ",")?);
                let is_whole = name == "match";
                let second;
                (rest, second) = self.term(at)?;
                let subject = Box::new(first.comparable(inside)?);
                let pattern = Box::new(second.comparable(at)?);
                let compiled = match &*pattern {
                    Comparable::Literal(literal) => literal.root().as_str().and_then(|text| {
                        let regex = pattern::compile(text, is_whole, &self.work).ok()?;
                        self.invalid_patterns.extend(regex.is_none().then(|| text.into()));
                        regex
                    }),
                    _ => None,
                };
                Term::Logical(Logical::Pattern { subject, pattern, is_whole, compiled })
            }
            _ => {
                return Err(invalid(
                    input,
                    "unknown function",
                    "the functions are `length`, `count`, `value`, `match` and `search`",
                ));
            }
        };
        self.depth -= 1;
        Ok((close(rest, ")")?, term))
    }
}
