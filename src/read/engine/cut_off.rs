//! Tells a token that the end of the input has cut short from one that is misspelt.
//!
//! To a parser, `[fal` and `[2e` have a bad word and a bad number. To the user of a stream they are cut
//! off, just as `[` is.

use super::TextCursor;
use crate::combinators::{NumberSyntax, is_name_char, matches_whole, number};
use crate::{Error, ErrorKind, Expected};

/// `error`, as an `UnexpectedEnd` if the input ends inside the token that it blames. `fixed_tokens` are
/// the dialect's words and punctuation of more than one character.
pub(super) fn reclassify(
    mut error: Error,
    cursor: &TextCursor<'_>,
    fixed_tokens: &[&str],
) -> Error {
    let found = cursor.text_from(error.span().start);
    let is_after_document = error.expects(Expected::End);
    let starts_fixed_token = || {
        // After a whole document, a comment may follow but no word.
        let is_word = |token: &str| token.ends_with(char::is_alphabetic);
        let mut tokens = fixed_tokens.iter().filter(|token| !(is_after_document && is_word(token)));
        // The error may lie inside the token, as at the `-` of `<!-`.
        tokens.any(|token| {
            (found.len()..token.len()).any(|length| cursor.window.ends_with(&token[..length]))
        })
    };
    let is_cut = match error.kind() {
        _ if found.is_empty() || cursor.is_partial => false,
        ErrorKind::InvalidNumber => lacks_only_digits(found) || starts_fixed_token(),
        ErrorKind::InvalidEscape | ErrorKind::InvalidReference => {
            found.chars().all(|next| is_name_char(next) || "\\&#".contains(next))
        }
        ErrorKind::Unexpected if found == "-" => !is_after_document,
        ErrorKind::Unexpected | ErrorKind::Unsupported => starts_fixed_token(),
        _ => false,
    };
    if is_cut {
        error = error.cut_off_at(cursor.end);
    }
    error
}

fn lacks_only_digits(text: &str) -> bool {
    const ANY: NumberSyntax = NumberSyntax::JSON.plus_sign().bare_point().leading_zeros();
    text.ends_with(['+', '-', '.', 'e', 'E']) && matches_whole(&[text, "0"].concat(), number(ANY))
}
