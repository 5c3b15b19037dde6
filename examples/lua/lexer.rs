//! A lexer of logos. The combinators read the tokens that no regular expression can.

use logos::{FilterResult, Lexer, Logos};
use tagnom::Span;
use tagnom::combinators::{Cause, Diagnostic, Fault, Lexeme, State};
use tagnom::nom::{self, IResult};

use super::tokens;

/// The place and the reason, if more is wrong than an unknown character.
type Reason = Option<(Span, Cause)>;

/// The grammar takes keywords and signs by their text, so one kind serves for all of them.
#[derive(Clone, Copy, Logos, PartialEq)]
#[logos(error = Reason)]
#[logos(skip r"[ \t\n\r\x0B\x0C]+")]
pub enum Kind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("and|break|do|else|elseif|end|false|for|function|goto|if|in", priority = 3)]
    #[regex("local|nil|not|or|repeat|return|then|true|until|while", priority = 3)]
    Keyword,
    #[regex(r"\.?[0-9]", |lexer| read(lexer, tokens::numeral))]
    Numeral,
    #[regex(r#"["']|\[=*\["#, |lexer| read(lexer, tokens::string))]
    String,
    #[regex(r"[-+*/%^#&~|<>=(){}\[\];:,.]|<<|>>|//|[=~<>]=|::|\.\.\.?")]
    #[token("--", comment)]
    Sign,
}

/// Reads the token that has just started with `parser`. A bad one takes the rest of its line.
fn read<'a>(
    lexer: &mut Lexer<'a, Kind>,
    parser: fn(&'a str) -> IResult<&'a str, (), Fault<&'a str>>,
) -> Result<(), Reason> {
    let source = lexer.source();
    let (rest, outcome) = match parser(&source[lexer.span().start..]) {
        Ok((rest, ())) => (rest, Ok(())),
        Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => {
            let place = *fault.input();
            let rest = match fault.cause() {
                Cause::Unclosed { .. } => "",
                _ => place.trim_start_matches(|next| !matches!(next, '\n' | '\r')),
            };
            (rest, Err(Some((Span::between(source, place, place), fault.cause()))))
        }
        Err(nom::Err::Incomplete(_)) => ("", Err(None)),
    };
    lexer.bump(lexer.remainder().len().saturating_sub(rest.len()));
    outcome
}

fn comment(lexer: &mut Lexer<'_, Kind>) -> FilterResult<(), Reason> {
    read(lexer, tokens::comment).map_or_else(FilterResult::Error, |()| FilterResult::Skip)
}

/// The tokens of `source`, from the offset `start` on.
pub fn lexemes<'a>(state: &State<'a>, source: &'a str, start: usize) -> Vec<Lexeme<'a, Kind>> {
    let mut lexer = Kind::lexer(source);
    lexer.bump(start);
    state.tokens(lexer.spanned(), |reason, token| match reason {
        Some((place, cause)) => Diagnostic::error(place, cause.to_string()),
        None => Diagnostic::error(token, "no token starts with this character"),
    })
}
