//! Writes text and attributes' values.

use alloc::string::String;

use crate::combinators::scan::{self, Block, Hits};
use crate::read::markup::Profile;
use crate::settings::Layout;

/// The quote around an attribute's value.
#[inline]
pub(crate) fn quote_for(value: &str, layout: &Layout) -> u8 {
    let has = |quote: u8| scan::has(value.as_bytes(), |block| block.is(quote));
    layout.quote.unwrap_or(if has(b'"') && !has(b'\'') { b'\'' } else { b'"' })
}

#[inline]
fn special(block: Block, quote: Option<u8>) -> Hits {
    let delimiters = block.is(b'&') | block.is(b'<') | block.is(quote.unwrap_or(b'>'));
    delimiters | block.controls() | block.within(0xC4, 0xFF)
}

/// Writes text, or an attribute's value if there is a `quote`. The error is a character that can't be written.
#[inline]
pub(crate) fn push_escaped(
    text: &str,
    quote: Option<u8>,
    profile: Profile,
    layout: &Layout,
    out: &mut String,
) -> Result<(), char> {
    if scan::has(text.as_bytes(), |block| special(block, quote)) {
        return push_with_references(text, quote, profile, layout, out);
    }
    out.push_str(text);
    Ok(())
}

#[inline(never)]
fn push_with_references(
    mut text: &str,
    quote: Option<u8>,
    profile: Profile,
    layout: &Layout,
    out: &mut String,
) -> Result<(), char> {
    loop {
        let plain = scan::until(text.as_bytes(), |block| special(block, quote));
        out.push_str(&text[..plain]);
        let mut rest = text[plain..].chars();
        let Some(character) = rest.next() else { return Ok(()) };
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&apos;"),
            '\n' if quote.is_none() => out.push_str(layout.line_end),
            '\t' if quote.is_none() => out.push(character),
            '\t' if profile.is_full => out.push_str("&#9;"),
            '\n' if profile.is_full => out.push_str("&#10;"),
            '\r' if profile.is_full => out.push_str("&#13;"),
            _ if character >= ' ' && profile.syntax.allows(character) => out.push(character),
            _ => return Err(character),
        }
        text = rest.as_str();
    }
}
