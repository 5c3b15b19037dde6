//! Quoted strings.

use alloc::borrow::Cow;
use alloc::string::String;

use nom::{IResult, Parser};

use super::{Cause, Text, TokenError, Unescaped, json_escape, mismatch, refuse, scan};

/// Which control characters (U+0000 to U+001F) may stand in a string unescaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Controls {
    /// None, as in JSON.
    None,
    /// Tab, LF and CR.
    Whitespace,
    /// All but LF and CR, as in JavaScript.
    SingleLine,
    /// All.
    All,
}

impl Controls {
    fn allow(self, byte: u8) -> bool {
        match self {
            Self::None => false,
            Self::Whitespace => matches!(byte, b'\t' | b'\n' | b'\r'),
            Self::SingleLine => !matches!(byte, b'\n' | b'\r'),
            Self::All => true,
        }
    }
}

/// The shape of a string, for [`quoted`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StringSyntax {
    opener: &'static str,
    closer: &'static str,
    introducer: u8,
    controls: Controls,
}

impl StringSyntax {
    /// Strings between two `quote`s, with escapes that start at `\` and no raw control characters.
    pub const fn new(quote: &'static str) -> Self {
        Self::between(quote, quote)
    }

    /// The same, with an opener and a closer that differ.
    ///
    /// # Panics
    /// If `closer` is empty.
    pub const fn between(opener: &'static str, closer: &'static str) -> Self {
        assert!(!closer.is_empty(), "a string needs a closer");
        Self { opener, closer, introducer: b'\\', controls: Controls::None }
    }

    /// Sets the character at which escapes start. If that is the closer itself, as in SQL's `''`,
    /// the escape parser is asked first.
    ///
    /// # Panics
    /// If `introducer` is not ASCII.
    pub const fn escapes_at(mut self, introducer: char) -> Self {
        assert!(introducer.is_ascii(), "escapes start at an ASCII character");
        self.introducer = introducer as u8;
        self
    }

    /// Sets which control characters may stand unescaped.
    pub const fn controls(mut self, controls: Controls) -> Self {
        self.controls = controls;
        self
    }

    #[inline(always)]
    fn plain_length(self, bytes: &[u8]) -> usize {
        let closer = self.closer.as_bytes()[0];
        scan::until(bytes, |block| block.is(closer) | block.is(self.introducer) | block.controls())
    }
}

/// Reads a string of the given `syntax`, calling `escape` at each escape's first character. The
/// result borrows from the input unless an escape forces a copy.
///
/// ```
/// use nom::{IResult, branch::alt};
/// use tagnom::combinators::{StringSyntax, numeric_reference, quoted, xml_entity};
///
/// const SYNTAX: StringSyntax = StringSyntax::between("«", "»").escapes_at('&');
/// let mut string = quoted(SYNTAX, alt((xml_entity, numeric_reference(|_| true))));
/// let result: IResult<&str, _> = string("«a &lt; &#98;»!");
/// assert_eq!(result, Ok(("!", "a < b".into())));
/// ```
#[inline(always)]
pub fn quoted<'a, I: Text<'a>, E: TokenError<I>>(
    syntax: StringSyntax,
    mut escape: impl Parser<I, Output = Unescaped, Error = E>,
) -> impl FnMut(I) -> IResult<I, Cow<'a, str>, E> {
    #[inline(always)]
    move |input: I| {
        // Taken apart first, or the compiler would not treat the parts as constants.
        let StringSyntax { opener, closer, introducer, controls } = syntax;
        if !scan::begins(input.text().as_bytes(), opener) {
            return mismatch(input, Cause::Expected("a string"));
        }
        let body = &input.text()[opener.len()..];
        let length = syntax.plain_length(body.as_bytes());
        if scan::begins(&body.as_bytes()[length..], closer) && closer.as_bytes()[0] != introducer {
            let rest = input.take_from(opener.len() + length + closer.len());
            return Ok((rest, Cow::Borrowed(&body[..length])));
        }
        rarely();

        let (rest, value) =
            with_escapes(input, length, opener, closer, (introducer, controls), &mut escape)?;
        Ok((rest, value))
    }
}

/// Marks a branch as rare, without making what it calls slow as `#[cold]` would.
#[cold]
fn rarely() {}

/// The rest of a string whose first `at` bytes are plain.
#[inline(never)]
fn with_escapes<'a, I: Text<'a>, E: TokenError<I>>(
    input: I,
    mut at: usize,
    opener: &'static str,
    closer: &'static str,
    (introducer, controls): (u8, Controls),
    escape: &mut impl Parser<I, Output = Unescaped, Error = E>,
) -> IResult<I, Cow<'a, str>, E> {
    let syntax = StringSyntax { opener, closer, introducer, controls };
    let unclosed = Cause::Unclosed { what: "string", closer: syntax.closer };
    let mut rest = input.take_from(syntax.opener.len());
    let (mut copy, length) = (String::new(), rest.input_len());
    loop {
        let text = rest.text();
        let Some(&byte) = text.as_bytes().get(at) else { return refuse(input, unclosed) };
        let closes = || scan::begins(&text.as_bytes()[at..], closer);
        if byte == introducer {
            let here = rest.take_from(at);
            match escape.parse_complete(here.clone()) {
                Ok((after, unescaped)) if after.input_len() < here.input_len() => {
                    if text.len() == length {
                        copy = String::with_capacity(at + 64);
                    }
                    if at > 0 {
                        copy.push_str(&text[..at]);
                    }
                    unescaped.push_to(&mut copy);
                    at = match after.text().as_bytes() {
                        [next, ..] if *next == introducer || *next == closer.as_bytes()[0] => 0,
                        bytes => syntax.plain_length(bytes),
                    };
                    rest = after;
                    continue;
                }
                Err(failure @ nom::Err::Failure(_)) => return Err(failure),
                _ if closes() => {}
                _ if here.input_len() == 1 => return refuse(input, unclosed),
                _ if byte == b'&' => return refuse(here, Cause::UnknownReference),
                _ => return refuse(here, Cause::UnknownEscape),
            }
        }
        if closes() {
            let value = match at {
                _ if text.len() == length => Cow::Borrowed(&text[..at]),
                0 => Cow::Owned(copy),
                _ => Cow::Owned(copy + &text[..at]),
            };
            return Ok((rest.take_from(at + closer.len()), value));
        }
        if byte < b' ' && !controls.allow(byte) {
            return refuse(rest.take_from(at), Cause::ForbiddenCharacter);
        }
        at += 1 + syntax.plain_length(&text.as_bytes()[at + 1..]);
    }
}

/// Reads a string of JSON (RFC 8259).
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::json_string;
///
/// assert_eq!(json_string::<_, Error<_>>(r#""caf\u00e9": 1"#), Ok((": 1", "café".into())));
/// ```
#[inline(always)]
pub fn json_string<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, Cow<'a, str>, E> {
    quoted(const { StringSyntax::new("\"") }, json_escape)(input)
}

/// Reads a string between two `fence`s, such as `"""`, in which nothing is an escape. Further quotes
/// next to the closing fence belong to the string.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::triple_quoted;
///
/// assert_eq!(triple_quoted::<_, Error<_>>("'''")(r"'''a \n 'b''''"), Ok(("", r"a \n 'b'")));
/// ```
pub fn triple_quoted<'a, I: Text<'a>, E: TokenError<I>>(
    fence: &'static str,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    move |input: I| {
        let Some(body) = input.text().strip_prefix(fence) else {
            return mismatch(input, Cause::Expected("a string"));
        };
        let Some(mut length) = scan::find(body, fence) else {
            return refuse(input, Cause::Unclosed { what: "string", closer: fence });
        };
        let quote = fence.chars().next().map_or(1, char::len_utf8);
        while !fence.is_empty() && body[length + quote..].starts_with(fence) {
            length += quote;
        }
        Ok((input.take_from(length + 2 * fence.len()), &body[..length]))
    }
}
