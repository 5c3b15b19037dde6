//! Strings and numbers for JSON and its supersets.

use alloc::string::String;
use core::fmt::Write;

use super::unwritable;
use crate::combinators::NumberSyntax;
use crate::combinators::scan::{self, Block, Hits};
use crate::{Error, Node, Number};

#[inline(always)]
fn special(block: Block) -> Hits {
    block.is(b'"') | block.is(b'\\') | block.controls()
}

/// In double quotes, with JSON's escapes.
#[inline(always)]
pub(crate) fn push_string(text: &str, out: &mut String) {
    out.push('"');
    if scan::has(text.as_bytes(), special) {
        push_escaped(text, out)
    } else {
        out.push_str(text)
    }
    out.push('"');
}

#[inline(never)]
fn push_escaped(mut text: &str, out: &mut String) {
    let mut plain = scan::until(text.as_bytes(), special);
    while let Some(&byte) = text.as_bytes().get(plain) {
        out.push_str(&text[..plain]);
        match byte {
            b'"' => out.push_str("\\\""),
            b'\\' => out.push_str("\\\\"),
            b'\n' => out.push_str("\\n"),
            b'\r' => out.push_str("\\r"),
            b'\t' => out.push_str("\\t"),
            b'\x08' => out.push_str("\\b"),
            b'\x0C' => out.push_str("\\f"),
            _ => _ = write!(out, "\\u{byte:04x}"),
        }
        text = &text[plain + 1..];
        plain = scan::until(text.as_bytes(), special);
    }
    out.push_str(text);
}

/// In `quote`s, with JSON's escapes and `\'`. `control` may write a character that those spell with `\u`,
/// and says whether it has.
pub(crate) fn push_quoted(
    text: &str,
    quote: char,
    control: impl Fn(char, &mut String) -> bool,
    out: &mut String,
) {
    out.push(quote);
    for character in text.chars() {
        match character {
            '\'' | '"' => {
                out.extend((character == quote).then_some('\\').into_iter().chain([character]))
            }
            ..' ' if !"\n\r\t\x08\x0C".contains(character) && control(character, out) => {}
            ..' ' | '\\' => push_escaped(character.encode_utf8(&mut [0; 4]), out),
            _ => out.push(character),
        }
    }
    out.push(quote);
}

/// Writes `text` in single quotes if it needs no escape there, in Mark before 1.0 and in every JinXML edition.
/// Says whether it has.
pub(crate) fn try_single_quotes(text: &str, out: &mut String) -> bool {
    let fits = !text.contains(|character| matches!(character, '\'' | '&' | '\\' | '\0'..' '));
    if fits {
        out.extend(["'", text, "'"]);
    }
    fits
}

/// In single quotes if that spares escapes.
pub(crate) fn push_text(text: &str, out: &mut String) {
    if !(text.contains('"') && try_single_quotes(text, out)) {
        push_string(text, out);
    }
}

#[inline(always)]
pub(crate) fn push_number(
    node: Node<'_>,
    syntax: NumberSyntax,
    dialect: &str,
    out: &mut String,
) -> Result<(), Error> {
    let spelling = Number::recognised(node.raw_text()).spelled_for(syntax);
    out.push_str(&spelling.ok_or_else(|| unwritable(node, dialect, ""))?);
    Ok(())
}
