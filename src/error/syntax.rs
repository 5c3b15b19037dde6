//! Puts a combinator's [`Cause`] into words, with a hint at the likely slip.

use alloc::format;
use alloc::string::{String, ToString};

use super::excerpt::is_unsafe;
use super::{Error, ErrorKind, Retry, quote};
use crate::Span;
use crate::combinators::{Cause, Fault, Text, is_name_char};

impl Error {
    /// Explains a nom error from parsing `source`.
    ///
    /// ```
    /// use tagnom::{Error, combinators::json_string};
    ///
    /// let source = r#""a\qb""#;
    /// let error = Error::from_nom(source, json_string(source).unwrap_err());
    /// assert_eq!((error.message(), error.column()), (r"unknown escape `\q`", 3));
    /// ```
    pub fn from_nom<'a, I: Text<'a>>(source: &str, error: nom::Err<Fault<I>>) -> Self {
        let error = error.map(|fault| Fault::new(fault.input.text(), fault.cause));
        Self::from_fault(error, source.len() as u64).locate(source)
    }

    /// `end` is the offset at which the parser's input ends.
    #[cold]
    #[inline(never)]
    pub(crate) fn from_fault(error: nom::Err<Fault<&str>>, end: u64) -> Self {
        let Fault { input: text, cause } = match error {
            nom::Err::Error(fault) | nom::Err::Failure(fault) => fault,
            nom::Err::Incomplete(_) => Fault::new("", Cause::Expected("more input")),
        };
        let start = end.saturating_sub(text.len() as u64);
        let about = |kind: ErrorKind, token: &str, what: &str| {
            Self::at(kind, Span::at(start, token.len()), format!("{what} {}", quote(token)))
        };
        match cause {
            Cause::Expected(what) => Self::expected(what, text, start),
            Cause::ExpectedSymbol(symbol) => Self::expected(&quote(symbol), text, start),
            Cause::Unexpected => Self::expected("something else", text, start),
            Cause::Unclosed { what, closer } => {
                Self::unclosed(what, closer, Span::at(start, first(text, 1).len()), end)
            }
            Cause::UnknownEscape => {
                about(ErrorKind::InvalidEscape, first(text, 2), "unknown escape").or_hint(
                    text.starts_with('\\').then_some("a backslash itself is written `\\\\`"),
                )
            }
            Cause::ShortUnicodeEscape => {
                let token = run(text, 2, |character| character.is_ascii_hexdigit());
                about(ErrorKind::InvalidEscape, token, "incomplete escape")
                    .with_hint(cause.to_string())
            }
            Cause::LoneSurrogate => {
                about(ErrorKind::InvalidEscape, first(text, 6), "lone surrogate").with_hint(
                    "a `\\uD800` to `\\uDBFF` must be followed by a `\\uDC00` to `\\uDFFF`",
                )
            }
            Cause::UnknownReference => match reference(text) {
                token if token.starts_with("&#") => {
                    about(ErrorKind::InvalidReference, token, "malformed reference")
                        .with_hint("a character reference looks like `&#169;` or `&#xA9;`")
                }
                token if token.len() > 2 && token.ends_with(';') => {
                    about(ErrorKind::InvalidReference, token, "unknown entity")
                }
                token => about(ErrorKind::InvalidReference, token, "unescaped")
                    .with_hint("an ampersand itself is written `&amp;`; a reference ends with `;`"),
            },
            Cause::ForbiddenReference => {
                about(ErrorKind::InvalidReference, reference(text), "no allowed character is")
            }
            Cause::ForbiddenCharacter => {
                let token = first(text, 1);
                let message = format!("{} is not allowed here", describe(token));
                Self::at(ErrorKind::InvalidCharacter, Span::at(start, token.len()), message)
                    .or_hint(slip(text))
            }
            Cause::ForbiddenSequence { text: sequence, .. } => {
                Self::at(ErrorKind::Unexpected, Span::at(start, sequence.len()), cause.to_string())
                    .or_hint(match sequence {
                        "<" => Some("write it as `&lt;`, or close the value's quote before it"),
                        "]]>" => Some("write it as `]]&gt;`"),
                        _ => None,
                    })
            }
            Cause::MalformedNumber => {
                about(ErrorKind::InvalidNumber, numeral(text), "malformed number")
                    .with_hint("if this is text, put it in quotes")
            }
            Cause::LeadingZero => about(ErrorKind::InvalidNumber, numeral(text), "leading zero in")
                .with_hint("leave the zero out, or put the digits in quotes"),
        }
    }

    /// `what` should stand at the start of `text`, which is at `start`.
    #[cold]
    #[inline(never)]
    pub(crate) fn expected(what: &str, text: &str, start: u64) -> Self {
        let word =
            run(first(text, 24), 0, |character| character.is_alphanumeric() || character == '_');
        let token = if word.is_empty() { first(text, 1) } else { word };
        let span = Span::at(start, token.len());
        let message = format!("expected {what}, found {}", describe(token));
        if text.is_empty() {
            return Self::at(ErrorKind::UnexpectedEnd, span, message).retry(Retry::Awaiting(""));
        }
        Self::at(ErrorKind::Unexpected, span, message).or_hint(slip(text))
    }

    #[cold]
    pub(crate) fn unclosed(what: &str, closer: &'static str, opener: Span, end: u64) -> Self {
        let ending = match closer {
            "" => "the input ends here".into(),
            _ => format!("the input ends here, without {}", quote(closer)),
        };
        Self::at(ErrorKind::Unclosed, opener, format!("unclosed {what}"))
            .labelled("opened here")
            .related(Span::at(end, 0), ending)
            .retry(Retry::Awaiting(closer))
    }
}

/// The first `count` characters.
fn first(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

/// The first `count` characters, and those after them that `belong`.
fn run(text: &str, count: usize, belong: impl Fn(char) -> bool) -> &str {
    let rest = text[first(text, count).len()..].trim_start_matches(belong);
    &text[..text.len() - rest.len()]
}

fn reference(text: &str) -> &str {
    let name = run(text, 1, |character| is_name_char(character) || character == '#');
    &text[..name.len() + usize::from(text[name.len()..].starts_with(';'))]
}

fn numeral(text: &str) -> &str {
    run(text, 1, |character| character.is_ascii_alphanumeric() || "_$.+-".contains(character))
}

fn describe(token: &str) -> String {
    let Some(character) = token.chars().next() else { return "the end of the input".into() };
    let code = u32::from(character);
    match character {
        ' ' => "a space".into(),
        '\t' => "a tab".into(),
        '\n' | '\r' => "a line break".into(),
        '\u{A0}' | '\u{202F}' => format!("a no-break space (U+{code:04X})"),
        '\u{FEFF}' => "a byte-order mark (U+FEFF)".into(),
        _ if is_unsafe(character) => format!("the control character U+{code:04X}"),
        '\u{200B}'..='\u{200D}' | '\u{2060}' => format!("an invisible character (U+{code:04X})"),
        _ if character.is_whitespace() => format!("a special space (U+{code:04X})"),
        _ if character.is_ascii() || token.len() > character.len_utf8() => quote(token),
        _ => format!("`{character}` (U+{code:04X})"),
    }
}

/// The slips that word processors and other tools make, in any format.
fn slip(text: &str) -> Option<&'static str> {
    Some(match text.chars().next()? {
        '“' | '”' | '„' | '‘' | '’' => "this is a curly quote; use a straight one, `\"`",
        '−' | '–' | '—' => "this is a typographic dash; use `-`",
        '\u{FEFF}' => "a byte-order mark belongs only at the very start; were two files joined?",
        '\0' => "is this a binary file, or UTF-16 without a byte-order mark? See `--encoding`",
        '\x1B' => "this starts a terminal's colour code; save the output without colours",
        '`' if text.starts_with("```") => "this is a Markdown fence; delete it",
        '\x1A' => "this is an old end-of-file mark (Ctrl-Z); delete it",
        '\u{200B}'..='\u{200D}' | '\u{2060}' => "delete it",
        other if other.is_whitespace() && !other.is_ascii() => "replace it with an ordinary space",
        _ => return None,
    })
}
