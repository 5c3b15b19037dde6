//! The tokens of XML, for trees and for serde's simple values alike.

use alloc::string::String;

use crate::combinators::scan::{self, Block, Hits};
use crate::read::markup::Profile;
use crate::settings::{EmptyElements, Layout};

/// Names are taken as they are. An error is a character that the dialect can't hold.
pub(crate) struct Emitter<'w> {
    pub profile: Profile,
    pub layout: &'w Layout,
    pub out: &'w mut String,
}

pub(crate) fn push_declaration(version: Option<&str>, standalone: Option<bool>, out: &mut String) {
    let standalone =
        standalone.map_or("", |yes| if yes { " standalone=\"yes\"" } else { " standalone=\"no\"" });
    let version = version.unwrap_or("1.0");
    out.extend(["<?xml version=\"", version, "\" encoding=\"UTF-8\"", standalone, "?>"]);
}

#[inline]
fn special(block: Block, quote: Option<u8>) -> Hits {
    let delimiters = block.is(b'&') | block.is(b'<') | block.is(quote.unwrap_or(b'>'));
    delimiters | block.controls() | block.within(0xC4, 0xFF)
}

impl Emitter<'_> {
    /// As far as its attributes.
    #[inline(always)]
    pub fn start_tag(&mut self, name: &str) {
        self.out.push('<');
        self.out.push_str(name);
    }

    #[inline(always)]
    pub fn end_tag(&mut self, name: &str) {
        self.out.push_str("</");
        self.out.push_str(name);
        self.out.push('>');
    }

    /// What follows the attributes of an element without children.
    pub fn empty_end(&mut self, name: &str) {
        match self.layout.empty_elements {
            EmptyElements::Short => self.out.push_str("/>"),
            EmptyElements::Spaced => self.out.push_str(" />"),
            EmptyElements::Expanded => self.out.extend(["></", name, ">"]),
        }
    }

    /// An attribute, as far as its value.
    #[inline(always)]
    pub fn key(&mut self, key: &str) {
        self.out.push_str(key);
        self.out.push('=');
    }

    /// The quote around an attribute's value.
    #[inline]
    pub fn quote_for(&self, value: &str) -> u8 {
        let has = |quote: u8| scan::has(value.as_bytes(), |block| block.is(quote));
        self.layout.quote.unwrap_or(if has(b'"') && !has(b'\'') { b'\'' } else { b'"' })
    }

    #[inline(always)]
    pub fn quoted(&mut self, value: &str, quote: u8) -> Result<(), char> {
        // The mask shows the compiler that it is one byte of UTF-8.
        let mark = char::from(quote & 0x7F);
        self.out.push(mark);
        self.escaped(value, Some(quote))?;
        self.out.push(mark);
        Ok(())
    }

    /// Text, or a part of an attribute's value if there is a `quote`.
    #[inline]
    pub fn escaped(&mut self, text: &str, quote: Option<u8>) -> Result<(), char> {
        if scan::has(text.as_bytes(), |block| special(block, quote)) {
            return self.with_references(text, quote);
        }
        self.out.push_str(text);
        Ok(())
    }

    #[inline(never)]
    fn with_references(&mut self, mut text: &str, quote: Option<u8>) -> Result<(), char> {
        loop {
            let plain = scan::until(text.as_bytes(), |block| special(block, quote));
            self.out.push_str(&text[..plain]);
            let mut rest = text[plain..].chars();
            let Some(character) = rest.next() else { return Ok(()) };
            match character {
                '&' => self.out.push_str("&amp;"),
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '"' => self.out.push_str("&quot;"),
                '\'' => self.out.push_str("&apos;"),
                '\n' if quote.is_none() => self.out.push_str(self.layout.line_end),
                '\t' if quote.is_none() => self.out.push(character),
                '\t' if self.profile.is_full => self.out.push_str("&#9;"),
                '\n' if self.profile.is_full => self.out.push_str("&#10;"),
                '\r' if self.profile.is_full => self.out.push_str("&#13;"),
                _ if character >= ' ' && self.profile.syntax.allows(character) => {
                    self.out.push(character)
                }
                _ => return Err(character),
            }
            text = rest.as_str();
        }
    }
}
