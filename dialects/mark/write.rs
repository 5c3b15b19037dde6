//! Writes Mark.

use alloc::string::String;

use super::grammar::head::any_head;
use super::{Mark, tokens};
use crate::combinators::{Cause, NumberSyntax, matches_whole};
use crate::model::Kind;

use crate::write::brackets::{Gap, Notation};
use crate::write::comments::GUARDS;
use crate::write::foreign;
use crate::write::string::push_text;
use crate::write::{check_text, needs_conversion, unwritable};
use crate::{Error, Node};

pub(super) fn push_key(key: &str, out: &mut String) {
    if matches_whole(key, tokens::name) { out.push_str(key) } else { push_text(key, out) }
}

/// Whether `text` starts no object, whatever follows it.
fn is_no_object(text: &str) -> bool {
    match any_head(text.into()) {
        Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => {
            !fault.input.as_str().is_empty() && !matches!(fault.cause(), Cause::Unclosed { .. })
        }
        _ => false,
    }
}

fn push_pragma(node: Node<'_>, out: &mut String) -> Result<(), Error> {
    if node.raw_text().ends_with('\\') {
        return Err(unwritable(node, Mark::NAME, ": it ends with a backslash"));
    }
    let start = out.len();
    out.push('{');
    for character in node.raw_text().chars() {
        out.extend(
            matches!(character, '{' | '}' | ':' | ';')
                .then_some('\\')
                .into_iter()
                .chain([character]),
        );
    }
    out.push('}');
    let end = out.len();
    for guard in GUARDS {
        out.truncate(end);
        out.push_str(guard);
        if is_no_object(&out[start..]) {
            return Ok(());
        }
    }
    Err(unwritable(node, Mark::NAME, ": it would read back as an object"))
}

pub(super) fn check_key(node: Node<'_>, key: &str, is_repeat: bool) -> Result<(), Error> {
    if is_repeat {
        return Err(needs_conversion(node, Mark::NAME, ": the key repeats"));
    }
    if node.is_attribute() && tokens::is_numeric(key) {
        return Err(unwritable(node, Mark::NAME, ": an element's key must not be a number"));
    }
    Ok(())
}

impl Notation for Mark {
    const NAME: &'static str = "Mark";
    const NUMBER: NumberSyntax = tokens::NUMBER;

    fn minds_repeats(&self) -> bool {
        !self.allow_duplicate_keys
    }

    fn key(
        &self,
        node: Node<'_>,
        key: &str,
        is_repeat: bool,
        out: &mut String,
    ) -> Result<(), Error> {
        check_key(node, key, is_repeat)?;
        push_key(key, out);
        out.push(':');
        Ok(())
    }

    fn string(&self, text: &str, out: &mut String) {
        push_text(text, out);
    }

    fn special(&self, node: Node<'_>, out: &mut String) -> Result<(), Error> {
        match node.kind() {
            Kind::Element => {
                out.push('{');
                push_key(node.raw_name(), out);
                Ok(())
            }
            Kind::Pragma => push_pragma(node, out),
            _ => Err(foreign(node, Self::NAME)),
        }
    }

    fn join(
        &self,
        previous: Option<Node<'_>>,
        node: Node<'_>,
        _: &mut String,
    ) -> Result<Gap, Error> {
        match node.kind() {
            _ if node.is_attribute() => {}
            _ if node.has_key() => {
                return Err(needs_conversion(node, Self::NAME, " among contents"));
            }
            Kind::String => check_text(node, previous, Self::NAME)?,
            Kind::Null | Kind::False | Kind::True | Kind::Number | Kind::Array => {
                return Err(needs_conversion(node, Self::NAME, " among contents"));
            }
            _ => {}
        }
        Ok(if previous.is_none_or(Node::is_attribute) { Gap::Space } else { Gap::Optional })
    }

    fn end_element(&self, _: Node<'_>, out: &mut String) {
        out.push('}');
    }
}
