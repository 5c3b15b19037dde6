//! Visits a subtree without recursion, and replays it as events.

use core::fmt;

use super::{Kind, Node, Number, Value};
use crate::{Event, Sink, Span};

#[derive(Clone, Copy)]
pub(crate) enum Edge<'a> {
    /// Any node, attributes included.
    Enter(Node<'a>),
    /// A container, after its members.
    Leave(Node<'a>),
}

pub(crate) struct Walk<'a> {
    top: u32,
    upcoming: Option<Edge<'a>>,
}

impl<'a> Walk<'a> {
    /// Goes on with the members of `container`, as if that had just been entered.
    #[inline(always)]
    pub fn go_into(&mut self, container: Node<'a>) {
        let first = container.linked(container.document.store.first(container.record));
        self.upcoming = Some(first.map_or(Edge::Leave(container), Edge::Enter));
    }
    /// Goes on after `node`, which has just been entered, without its members or its `Leave`.
    #[inline(always)]
    pub fn skip_over(&mut self, node: Node<'a>) {
        self.upcoming = match node.linked(node.record.next) {
            _ if node.id == self.top => None,
            Some(sibling) => Some(Edge::Enter(sibling)),
            None => node.parent().map(Edge::Leave),
        };
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = Edge<'a>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Edge<'a>> {
        let edge = self.upcoming?;
        match edge {
            Edge::Enter(node) if node.kind().is_container() => self.go_into(node),
            Edge::Enter(node) | Edge::Leave(node) => self.skip_over(node),
        }
        Some(edge)
    }
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn walk(self) -> Walk<'a> {
        Walk { top: self.id, upcoming: Some(Edge::Enter(self)) }
    }

    /// Every node from this one down, attributes included.
    pub(crate) fn subtree(self) -> impl Iterator<Item = Node<'a>> {
        self.walk().filter_map(|edge| if let Edge::Enter(node) = edge { Some(node) } else { None })
    }

    /// The event with which its value starts.
    pub(crate) fn event(self) -> Event<'a> {
        match self.kind() {
            Kind::Null => Event::Null,
            Kind::False => Event::Bool(false),
            Kind::True => Event::Bool(true),
            Kind::Number => Event::Number(Number::recognised(self.raw_text())),
            Kind::String => Event::String(self.raw_text()),
            Kind::Comment => Event::Comment(self.raw_text()),
            Kind::Pragma => Event::Pragma(self.raw_text()),
            Kind::Instruction => {
                Event::Instruction { target: self.raw_name(), data: self.raw_text() }
            }
            Kind::Variable => Event::Variable(self.raw_text()),
            Kind::Entity => Event::Entity(self.raw_text()),
            Kind::Binary => Event::Binary(super::Binary(self.raw_text())),
            Kind::Symbol => Event::Symbol(self.raw_text()),
            Kind::Datetime => Event::Datetime(self.raw_text()),
            Kind::Decimal => Event::Decimal(Number::recognised(self.raw_text())),
            Kind::List => Event::StartList,
            Kind::Array => Event::StartArray,
            Kind::Object => Event::StartObject,
            Kind::Element => self.own_name().map_or(Event::Null, Event::StartElement),
        }
    }

    pub(crate) fn key_event(self) -> Option<Event<'a>> {
        self.key_name().map(if self.is_attribute() { Event::Attribute } else { Event::Key })
    }

    /// Gives its value, without its own key, to `sink` as the events that a parser would.
    pub fn emit(self, sink: &mut impl Sink) {
        for edge in self.walk() {
            match edge {
                Edge::Enter(node) => {
                    if let Some(key) = node.key_event().filter(|_| node.id != self.id) {
                        sink.event(key, node.key_span().unwrap_or_default());
                    }
                    sink.event(node.event(), node.span());
                }
                Edge::Leave(node) => sink.event(Event::End, Span::at(node.span().end, 0)),
            }
        }
    }
}

/// One line in a notation of its own, such as `<a @id: "1", [1, 2], k: {x: null}>`.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        for edge in self.walk() {
            let node = match edge {
                Edge::Enter(node) => node,
                Edge::Leave(node) => {
                    gap = ", ";
                    out.write_str(match node.kind() {
                        Kind::Array => "]",
                        Kind::List => ")",
                        Kind::Object => "}",
                        _ => ">",
                    })?;
                    continue;
                }
            };
            out.write_str(gap)?;
            if let Some(key) = node.key() {
                write!(
                    out,
                    "{}{}: ",
                    if node.is_attribute() { "@" } else { "" },
                    key.escape_debug()
                )?;
            }
            gap = match node.kind() {
                Kind::List | Kind::Array | Kind::Object => "",
                Kind::Element => " ",
                _ => ", ",
            };
            match node.value() {
                Value::Null => out.write_str("null"),
                Value::Bool(value) => write!(out, "{value}"),
                Value::Number(number) => write!(out, "{number}"),
                Value::String(text) => write!(out, "{text:?}"),
                Value::Array(_) => out.write_str("["),
                Value::List(_) => out.write_str("("),
                Value::Object(_) => out.write_str("{"),
                Value::Element { name, .. } => write!(out, "<{}", name.escape_debug()),
                Value::Instruction { target, data } => {
                    write!(out, "Instruction({target:?}, {data:?})")
                }
                _ => write!(out, "{:?}({:?})", node.kind(), node.raw_text()),
            }?;
        }
        Ok(())
    }
}
