//! Writes 0.11 and 1.0, in the forms of mark.js's grammar.

use alloc::string::String;

use super::super::{Mark, tokens, write};
use super::tokens::is_datetime;
use crate::combinators::{Fault, NumberSyntax, matches_whole, nested_comment};
use crate::model::Kind;
use crate::read::literal::reserved;
use crate::write::brackets::{Gap, Notation};
use crate::write::foreign;
use crate::write::string::push_quoted;
use crate::write::string::{push_number, push_string};
use crate::write::{check_text, needs_conversion, unwritable};
use crate::{Error, Node};

pub(in crate::dialects::mark) struct Mark0_11<'o>(pub &'o Mark);

impl Notation for Mark0_11<'_> {
    const NAME: &'static str = "Mark 0.11";
    const NUMBER: NumberSyntax = tokens::NUMBER;

    fn minds_repeats(&self) -> bool {
        self.0.minds_repeats()
    }

    fn key(
        &self,
        node: Node<'_>,
        key: &str,
        is_repeat: bool,
        out: &mut String,
    ) -> Result<(), Error> {
        self.0.key(node, key, is_repeat, out)
    }

    fn string(&self, text: &str, out: &mut String) {
        self.0.string(text, out);
    }

    fn special(&self, node: Node<'_>, out: &mut String) -> Result<(), Error> {
        match node.kind() {
            Kind::Element => return self.0.special(node, out),
            Kind::Binary => out.extend(["[#", node.raw_text(), "]"]),
            Kind::Pragma => {
                let start = out.len();
                let text = node.raw_text();
                out.extend(["(", text, ")"]);
                if text.starts_with('?')
                    || !matches_whole(&out[start..], nested_comment::<_, Fault<_>>("(", ")"))
                {
                    out.truncate(start);
                    out.extend(["(?", &text.replace('?', "??"), "?)"]);
                }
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
        self.0.join(previous, node, out)
    }

    fn end_element(&self, _: Node<'_>, out: &mut String) {
        out.push('}');
    }
}

pub(in crate::dialects::mark) struct Mark1_0<'o>(pub &'o Mark);

/// A name, a key or a symbol. mark.js has no `-` or `.` in a bare one.
pub(in crate::dialects::mark) fn push_symbol(name: &str, out: &mut String) {
    let is_bare = matches_whole(name, tokens::name)
        && !name.contains(['-', '.'])
        && reserved(name).is_none()
        && !matches!(name, "inf" | "nan");
    if is_bare { out.push_str(name) } else { push_quoted(name, '\'', |_, _| false, out) }
}

impl Notation for Mark1_0<'_> {
    const NAME: &'static str = "Mark 1.0";
    const NUMBER: NumberSyntax = tokens::NUMBER_1_0;

    fn minds_repeats(&self) -> bool {
        self.0.minds_repeats()
    }

    fn key(
        &self,
        node: Node<'_>,
        key: &str,
        is_repeat: bool,
        out: &mut String,
    ) -> Result<(), Error> {
        write::check_key(node, key, is_repeat)?;
        push_symbol(key, out);
        out.push(':');
        Ok(())
    }

    fn string(&self, text: &str, out: &mut String) {
        push_string(text, out);
    }

    fn special(&self, node: Node<'_>, out: &mut String) -> Result<(), Error> {
        match node.kind() {
            Kind::Element if node.raw_name().is_empty() => {
                return Err(unwritable(node, Self::NAME, ": its name is empty"));
            }
            Kind::Element => {
                out.push('<');
                push_symbol(node.raw_name(), out);
            }
            Kind::List => out.push('('),
            Kind::Symbol => push_symbol(node.raw_text(), out),
            Kind::Binary => out.extend(["b'\\64", node.raw_text(), "'"]),
            Kind::Datetime if is_datetime(node.raw_text()) => {
                out.extend(["t'", node.raw_text(), "'"])
            }
            Kind::Datetime => return Err(unwritable(node, Self::NAME, ": the calendar lacks it")),
            Kind::Decimal => {
                push_number(node, NumberSyntax::JSON, Self::NAME, out)?;
                out.push('n');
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
        let is_in_list = node.parent().is_some_and(|parent| parent.kind() == Kind::List);
        let is_markup = |node: Node<'_>| {
            !node.has_key() && matches!(node.kind(), Kind::String | Kind::Object | Kind::Element)
        };
        let is_loose =
            |text: Node<'_>| text.raw_text().is_empty() || previous.is_some_and(Node::is_text);
        match node.kind() {
            _ if node.is_attribute() => {}
            Kind::String if is_in_list && is_loose(node) => {
                return Err(needs_conversion(
                    node,
                    Self::NAME,
                    " in a list, where it would vanish or merge",
                ));
            }
            kind if node.has_key() || matches!(kind, Kind::Null | Kind::List) => {
                return Err(needs_conversion(node, Self::NAME, " among contents or in a list"));
            }
            Kind::String => check_text(node, previous, Self::NAME)?,
            _ => {}
        }
        match previous {
            None => return Ok(if is_in_list { Gap::Nothing } else { Gap::Space }),
            Some(_) if is_in_list || node.is_attribute() => out.push(','),
            Some(previous) if is_markup(previous) && is_markup(node) => {}
            Some(_) => out.push(';'),
        }
        Ok(Gap::Optional)
    }

    fn end_element(&self, _: Node<'_>, out: &mut String) {
        out.push('>');
    }
}
