//! One recursive JSON grammar into a user's own enum, for each of tagnom, winnow and chumsky.
//!
//! Each borrows the strings that have no escapes, and chooses a rule by its first byte where it can.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Json<'a>>),
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

fn unescaped(letter: char) -> Option<char> {
    "\"\\/bfnrt".find(letter).map(|at| char::from(b"\"\\/\x08\x0C\n\r\t"[at]))
}

/// With the limit on depth, which the peers lack.
#[allow(clippy::result_large_err, reason = "a fault holds two `LocatedSpan`s")]
pub mod with_tagnom {
    use tagnom::combinators::*;
    use tagnom::nom::IResult;
    use tagnom::nom_locate::LocatedSpan;

    use super::{Cow, Json};

    type Parsed<I, T> = IResult<I, T, Fault<I>>;

    const ARRAY: ListSyntax = ListSyntax::new("[", "]");
    const OBJECT: ListSyntax = ListSyntax::new("{", "}");

    #[inline]
    fn member<'a, I: Text<'a>>(state: &State, input: I) -> Parsed<I, (Cow<'a, str>, Json<'a>)> {
        let (input, key) = json_string(input)?;
        let (input, _) = whitespace(input)?;
        let (input, ()) = symbol(":")(input)?;
        let (input, _) = whitespace(input)?;
        value(state, input).map(|(rest, value)| (rest, (key, value)))
    }

    fn value<'a, I: Text<'a>>(state: &State, input: I) -> Parsed<I, Json<'a>> {
        match input.text().as_bytes().first() {
            Some(b'"') => json_string(input).map(|(rest, text)| (rest, Json::String(text))),
            Some(b'[') => {
                let items = state.list(&ARRAY, whitespace, |input| value(state, input));
                state.nested(items)(input).map(|(rest, items)| (rest, Json::Array(items)))
            }
            Some(b'{') => {
                let members = state.list(&OBJECT, whitespace, |input| member(state, input));
                state.nested(members)(input).map(|(rest, members)| (rest, Json::Object(members)))
            }
            Some(b'n') => keyword("null")(input).map(|(rest, ())| (rest, Json::Null)),
            Some(b't') => keyword("true")(input).map(|(rest, ())| (rest, Json::Bool(true))),
            Some(b'f') => keyword("false")(input).map(|(rest, ())| (rest, Json::Bool(false))),
            _ => {
                number(NumberSyntax::JSON)(input).map(|(rest, n)| (rest, Json::Number(n.as_f64())))
            }
        }
    }

    fn whole<'a, I: Text<'a>>(state: &State, input: I) -> Json<'a> {
        let result = state.spanned(whitespace, |input| value(state, input))(input);
        state.finish(result).into_result().unwrap().0
    }

    pub fn on_str(text: &str) -> Json<'_> {
        whole(&State::new(text), text)
    }

    pub fn on_located_span(text: &str) -> Json<'_> {
        whole(&State::new(text), LocatedSpan::new(text))
    }

    pub fn recovering(text: &str) -> Json<'_> {
        whole(&State::new(text).recovering(&[("[", "]"), ("{", "}")], &[("\"", "\"")]), text)
    }
}

pub mod with_winnow {
    use winnow::Result;
    use winnow::ascii::{digit1, multispace0};
    use winnow::combinator::{
        alt, delimited, dispatch, opt, peek, preceded, separated, separated_pair,
    };
    use winnow::prelude::*;
    use winnow::stream::{Compare, LocatingSlice, Stream, StreamIsPartial};
    use winnow::token::{any, one_of, take, take_till};

    use super::{Cow, Json, unescaped};

    trait Input<'a>:
        Stream<Token = char, Slice = &'a str>
        + StreamIsPartial
        + Compare<char>
        + Compare<&'static str>
    {
    }

    impl<'a> Input<'a> for &'a str {}
    impl<'a> Input<'a> for LocatingSlice<&'a str> {}

    fn code_unit<'a>(input: &mut impl Input<'a>) -> Result<u16> {
        take(4_usize).verify_map(|digits| u16::from_str_radix(digits, 16).ok()).parse_next(input)
    }

    fn escape<'a>(input: &mut impl Input<'a>) -> Result<char> {
        let single = code_unit.verify_map(|unit| char::from_u32(unit.into()));
        let pair = separated_pair(code_unit, "\\u", code_unit)
            .verify_map(|(high, low)| char::decode_utf16([high, low]).next()?.ok());
        preceded('\\', alt((any.verify_map(unescaped), preceded('u', alt((single, pair))))))
            .parse_next(input)
    }

    fn string<'a, I: Input<'a>>(input: &mut I) -> Result<Cow<'a, str>> {
        let mut plain = take_till::<_, I, _>(0.., |next| matches!(next, '"' | '\\' | ..' '));
        let mut text = Cow::Borrowed(preceded('"', plain.by_ref()).parse_next(input)?);
        while opt('"').parse_next(input)?.is_none() {
            text.to_mut().push(escape(input)?);
            text.to_mut().push_str(plain.parse_next(input)?);
        }
        Ok(text)
    }

    fn number<'a>(input: &mut impl Input<'a>) -> Result<f64> {
        let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
        let numeral = (opt('-'), alt(("0", digit1)), opt(('.', digit1)), opt(exponent));
        numeral.take().verify_map(|text: &str| text.parse().ok()).parse_next(input)
    }

    fn value<'a>(input: &mut impl Input<'a>) -> Result<Json<'a>> {
        let comma = || (multispace0, ',', multispace0);
        let member = || separated_pair(string, (multispace0, ':', multispace0), value);
        dispatch!(peek(any);
            '"' => string.map(Json::String),
            '[' => delimited(('[', multispace0), separated(0.., value, comma()), (multispace0, ']')).map(Json::Array),
            '{' => delimited(('{', multispace0), separated(0.., member(), comma()), (multispace0, '}')).map(Json::Object),
            'n' => "null".value(Json::Null),
            't' => "true".value(Json::Bool(true)),
            'f' => "false".value(Json::Bool(false)),
            _ => number.map(Json::Number),
        )
        .parse_next(input)
    }

    pub fn on_str(text: &str) -> Json<'_> {
        delimited(multispace0, value, multispace0).parse(text).unwrap()
    }

    pub fn on_locating_slice(text: &str) -> Json<'_> {
        delimited(multispace0, value, multispace0).parse(LocatingSlice::new(text)).unwrap()
    }
}

/// With its cheapest error type.
pub mod with_chumsky {
    use chumsky::prelude::*;

    use super::{Cow, Json, unescaped};

    /// The text of a string whose escapes have been checked.
    fn resolved(written: &str) -> Cow<'_, str> {
        if !written.contains('\\') {
            return written.into();
        }
        let (mut units, mut characters) = (Vec::new(), written.chars());
        while let Some(next) = characters.next() {
            let plain =
                if next == '\\' { characters.next().and_then(unescaped) } else { Some(next) };
            match plain {
                Some(plain) => units.extend(&*plain.encode_utf16(&mut [0; 2])),
                None => {
                    let (digits, rest) = characters.as_str().split_at(4);
                    units.extend(u16::from_str_radix(digits, 16));
                    characters = rest.chars();
                }
            }
        }
        String::from_utf16_lossy(&units).into()
    }

    pub fn on_str<'a>(text: &'a str) -> Json<'a> {
        let grammar = recursive(|value| {
            let digits = text::digits::<&str, extra::Default>(10);
            let exponent = one_of("eE").then(one_of("+-").or_not()).then(digits);
            let number = just('-')
                .or_not()
                .then(text::int(10))
                .then(just('.').then(digits).or_not())
                .then(exponent.or_not());
            let code = just('u').then(text::digits(16).exactly(4)).ignored();
            let escape = just('\\').then(one_of("\"\\/bfnrt").ignored().or(code)).ignored();
            let plain = any().filter(|next| !matches!(next, '"' | '\\' | ..' ')).ignored();
            let string = plain
                .or(escape)
                .repeated()
                .to_slice()
                .map(resolved)
                .delimited_by(just('"'), just('"'));
            let member = string.padded().then_ignore(just(':')).then(value.clone());
            choice((
                string.map(Json::String),
                number.to_slice().map(|text: &str| Json::Number(text.parse().unwrap())),
                value
                    .separated_by(just(','))
                    .collect()
                    .padded()
                    .delimited_by(just('['), just(']'))
                    .map(Json::Array),
                member
                    .separated_by(just(','))
                    .collect()
                    .padded()
                    .delimited_by(just('{'), just('}'))
                    .map(Json::Object),
                just("null").to(Json::Null),
                just("true").to(Json::Bool(true)),
                just("false").to(Json::Bool(false)),
            ))
            .padded()
        });
        grammar.parse(text).unwrap()
    }
}
