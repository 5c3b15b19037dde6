//! Writes JinXML, in forms that the format's own Java parser reads too.

use alloc::string::String;
use core::fmt::Write;

use super::{Edition, Jinxml, grammar, tokens};
use crate::combinators::{NumberSyntax, matches_whole, ncname};
use crate::model::Kind;
use crate::read::literal::reserved;
use crate::write::brackets::{Gap, Notation};
use crate::write::foreign;
use crate::write::string::{push_quoted, push_text};
use crate::write::{needs_conversion, unwritable};
use crate::{Error, Node};

pub(super) fn push_name(name: &str, out: &mut String) {
    if is_bare(name) { out.push_str(name) } else { push_string(name, out) }
}

/// The Java parser has no `_`, no combining mark and nothing beyond U+FFFF in a bare name.
fn is_bare(name: &str) -> bool {
    let is_known = |character: char| match character {
        '_' => false,
        '\0'..='\x7F' => true,
        _ => character.is_alphabetic() && !may_combine(character),
    };
    matches_whole(name, ncname) && name.chars().all(is_known)
}

/// The ranges in which a mark may count as alphabetic. Their letters are quoted too, which does no harm.
fn may_combine(character: char) -> bool {
    matches!(
        u32::from(character),
        0x300..=0x36F
            | 0x591..=0x5C7
            | 0x610..=0x61A
            | 0x64B..=0x670
            | 0x6D6..=0x109F
            | 0x1700..=0x1DFF
            | 0x2DE0..=0x2DFF
            | 0xA66F..=0xABFF
            | 0xFB1E
            | 0x10000..
    )
}

/// The Java parser reads the digits of `\u0012` as letters.
fn push_string(text: &str, out: &mut String) {
    if text.bytes().all(|byte| byte >= b' ' || byte == b'\n') {
        return push_text(text, out);
    }
    push_quoted(text, '"', |control, out| write!(out, "\\&#{};", u32::from(control)).is_ok(), out);
}

impl Notation for Jinxml {
    const NAME: &'static str = "JinXML";
    const NUMBER: NumberSyntax = tokens::NUMBER;

    fn minds_repeats(&self) -> bool {
        true
    }

    fn key(
        &self,
        node: Node<'_>,
        key: &str,
        is_repeat: bool,
        out: &mut String,
    ) -> Result<(), Error> {
        push_name(key, out);
        out.extend(is_repeat.then_some('+'));
        out.push(if node.is_attribute() { '=' } else { ':' });
        Ok(())
    }

    fn string(&self, text: &str, out: &mut String) {
        push_string(text, out);
    }

    fn special(&self, node: Node<'_>, out: &mut String) -> Result<(), Error> {
        match node.kind() {
            Kind::Element => {
                out.push('<');
                push_name(node.raw_name(), out);
            }
            Kind::Variable if self.edition != Edition::Draft => {
                return Err(unwritable(node, Self::NAME, " outside the draft"));
            }
            Kind::Variable
                if matches_whole(node.raw_text(), tokens::identifier)
                    && reserved(node.raw_text()).is_none() =>
            {
                out.push_str(node.raw_text());
            }
            _ => return Err(foreign(node, Self::NAME)),
        }
        Ok(())
    }

    fn join(
        &self,
        previous: Option<Node<'_>>,
        node: Node<'_>,
        out: &mut String,
    ) -> Result<Gap, Error> {
        let is_bare_element = |node: Node<'_>| node.kind() == Kind::Element && !node.has_key();
        match previous.filter(|previous| !previous.is_attribute()) {
            _ if node.is_attribute() && node.kind() == Kind::String => return Ok(Gap::Space),
            _ if node.is_attribute() => {
                return Err(needs_conversion(node, Self::NAME, ": an attribute is a string"));
            }
            None => {
                out.push('>');
                return Ok(Gap::Nothing);
            }
            Some(previous) if is_bare_element(previous) || is_bare_element(node) => {}
            Some(_) => out.push(','),
        }
        Ok(Gap::Optional)
    }

    fn end_element(&self, element: Node<'_>, out: &mut String) {
        if element.children().is_empty() {
            return out.push_str("/>");
        }
        out.push_str("</");
        // The Java parser has no quoted name in an end tag.
        if is_bare(element.raw_name()) {
            out.push_str(element.raw_name())
        } else {
            out.push_str(grammar::omitted::sign(self.edition))
        }
        out.push('>');
    }
}
