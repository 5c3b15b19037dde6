//! Nodes and their entries, one at a time.
//!
//! The root is an element called `kdl`. A node is an element whose properties are attributes, and whose arguments
//! are its first children. `(u8)5` is the object `{u8: 5}`, and a node's own type is the attribute `(): [type]`.

use tagnom::combinators::{CharSet, expect, run_of, symbol, unicode_line_break};
use tagnom::format::{Cursor, EventWriter, Format, Latest, Options, Resume, SyncPoints};
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::opt;
use tagnom::nom::{Parser, sequence::terminated};
use tagnom::{Error, ErrorKind, Event, Name, Span};

use super::tokens::{self, annotation, literal, node_space, slashdash, string};
use super::write::Writer;

pub const ROOT: &str = "kdl";
pub const TYPE: &str = "()";

/// How far a node has been read.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Stage {
    Entries,
    /// Only blocks may follow one that `/-` has taken out.
    AfterMutedBlock,
    AfterChildren,
}

#[derive(Clone, Copy)]
struct OpenNode {
    stage: Stage,
    /// Whether `/-` has taken out the node, or one around it.
    is_muted: bool,
    /// The same for its block, while that is open.
    block_is_muted: Option<bool>,
    /// The offset at which its latest token ends.
    end: u64,
}

/// The open nodes.
#[derive(Clone, Default)]
pub struct Kdl {
    nodes: Vec<OpenNode>,
    /// Whether a space has come since the latest entry.
    is_spaced: bool,
    /// Whether the next node, entry or block comes after `/-`.
    is_slashdashed: bool,
}

/// A property may repeat, and the last one counts.
pub fn options() -> Options<Kdl> {
    Options::new(Kdl::default()).allow_duplicate_keys(true)
}

/// A string or a literal that has been read, with any type before it.
struct Value<'a> {
    annotation: Option<(std::borrow::Cow<'a, str>, Span)>,
    content: Result<Event<'a>, std::borrow::Cow<'a, str>>,
    span: Span,
}

impl<'a> Value<'a> {
    fn read(cursor: &mut impl Cursor<'a>) -> Result<Self, Error> {
        let annotation = if cursor.peek()? == Some(b'(') {
            Some((cursor.read(annotation)?, cursor.span()))
        } else {
            None
        };
        let content = cursor.read(expect("a value", alt((string.map(Err), literal.map(Ok)))))?;
        Ok(Self { annotation, content, span: cursor.span() })
    }

    fn give(&self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let event =
            self.content.as_ref().map_or_else(|text| Event::String(text), |literal| *literal);
        let Some((name, span)) = &self.annotation else { return cursor.give_at(event, self.span) };
        cursor.give_at(Event::StartObject, *span)?;
        cursor.give_at(Event::Key(Name::new(name, *span)), *span)?;
        [event, Event::End].into_iter().try_for_each(|event| cursor.give_at(event, self.span))
    }
}

impl Kdl {
    /// Passes one piece of `node-space`, or a `/-`, and says whether there was one.
    fn pass_space<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
        let has_passed = match cursor.peek()? {
            Some(b'/') if !self.is_slashdashed && cursor.read(opt(slashdash))?.is_some() => {
                self.is_slashdashed = true;
                true
            }
            Some(b'/') => {
                let comment = cursor
                    .read(opt(alt((tokens::multi_line_comment, tokens::single_line_comment))))?;
                comment.inspect(|()| cursor.note_comment()).is_some()
            }
            Some(b'\\') => cursor.read(tokens::escline).map(|()| true)?,
            Some(b' ' | b'\t' | 0x80..) => cursor.read(opt(run_of(CharSet::SPACES)))?.is_some(),
            _ => false,
        };
        self.is_spaced |= has_passed;
        Ok(has_passed)
    }

    /// `nodes := (line-space* node)* line-space*`
    fn between_nodes<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match (cursor.peek()?, self.nodes.last_mut()) {
            _ if self.is_slashdashed => self.start_node(cursor),
            (None, None) => cursor.give(Event::End),
            (None, Some(_)) => Err(cursor.unclosed("node", "}")),
            (Some(b'}'), Some(node)) => {
                cursor.read(symbol("}"))?;
                node.block_is_muted = None;
                node.end = cursor.span().end;
                Ok(())
            }
            _ if cursor.read(opt(unicode_line_break))?.is_some() => Ok(()),
            _ => self.start_node(cursor),
        }
    }

    /// `slashdash? type? node-space* string`
    fn start_node<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let annotation = cursor.read(opt(annotation))?;
        let start = cursor.span();
        let name = cursor.read(expect("a node's name", string))?;
        let end = cursor.span().end;
        let is_muted = std::mem::take(&mut self.is_slashdashed)
            || self.nodes.last().is_some_and(|outer| outer.block_is_muted == Some(true));
        self.nodes.push(OpenNode { stage: Stage::Entries, is_muted, block_is_muted: None, end });
        self.is_spaced = false;
        if is_muted {
            return Ok(());
        }
        cursor
            .give_at(Event::StartElement(cursor.name(&name)), Span { start: start.start, end })?;
        let Some(annotation) = annotation else { return Ok(()) };
        let events = [
            Event::Attribute(Name::new(TYPE, start)),
            Event::StartArray,
            Event::String(&annotation),
            Event::End,
        ];
        events.into_iter().try_for_each(|event| cursor.give_at(event, start))
    }

    /// An entry, a block, or the `node-terminator`.
    fn in_node<'a>(
        &mut self,
        mut node: OpenNode,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<Option<OpenNode>, Error> {
        let is_muted = node.is_muted || self.is_slashdashed;
        let has_ended = match cursor.peek()? {
            _ if self.is_slashdashed => false,
            None | Some(b'}') => true,
            Some(b';') => cursor.read(symbol(";")).map(|()| true)?,
            _ => cursor.read(opt(unicode_line_break))?.is_some(),
        };
        if has_ended {
            let end = Span { start: node.end, end: node.end };
            return if is_muted {
                Ok(None)
            } else {
                cursor.give_at(Event::End, end).map(|()| None)
            };
        }
        if cursor.peek()? == Some(b'{')
            && (self.is_slashdashed || node.stage < Stage::AfterChildren)
        {
            cursor.read(symbol("{"))?;
            let is_real = !self.is_slashdashed || node.stage == Stage::AfterChildren;
            node.stage = if is_real { Stage::AfterChildren } else { Stage::AfterMutedBlock };
            node.block_is_muted = Some(is_muted);
        } else if node.stage > Stage::Entries {
            return Err(cursor.expected("the end of the node"));
        } else if !self.is_spaced {
            return Err(cursor.expected("a space before an entry"));
        } else {
            node.end = entry(is_muted, cursor)?;
        }
        self.is_spaced = false;
        self.is_slashdashed = false;
        Ok(Some(node))
    }
}

/// Reads a `node-prop-or-arg`, and gives the offset at which it ends.
fn entry<'a>(is_muted: bool, cursor: &mut impl Cursor<'a>) -> Result<u64, Error> {
    let first = Value::read(cursor)?;
    let has_equals = cursor.read(opt(terminated((node_space, symbol("=")), node_space)))?.is_some();
    let (key, value) = match first {
        Value { annotation: None, content: Err(key), span } if has_equals => {
            (Some((key, span)), Value::read(cursor)?)
        }
        Value { span, .. } if has_equals => {
            return Err(cursor.error(
                ErrorKind::InvalidName,
                "a property's key is a string without a type",
                span,
            ));
        }
        argument => (None, argument),
    };
    if !is_muted {
        key.iter().try_for_each(|(key, span)| {
            cursor.give_at(Event::Attribute(Name::new(key, *span)), *span)
        })?;
        value.give(cursor)?;
    }
    Ok(value.span.end)
}

impl Format for Kdl {
    const HAS_ELEMENTS: bool = true;
    const HAS_LATE_ATTRIBUTES: bool = true;

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match (cursor.container(), cursor.latest()) {
            (None, Latest::Nothing) => return cursor.give(Event::StartElement(cursor.name(ROOT))),
            (None, _) => return cursor.finish(),
            _ if self.pass_space(cursor)? => return Ok(()),
            _ => {}
        }
        let Some(&node) = self.nodes.last().filter(|node| node.block_is_muted.is_none()) else {
            return self.between_nodes(cursor);
        };
        let changed = self.in_node(node, cursor)?;
        self.nodes.pop();
        self.nodes.extend(changed);
        Ok(())
    }

    fn resume(&mut self, _: Resume) -> Option<SyncPoints> {
        const OPAQUE: &[(&str, &str)] =
            &[("\"\"\"", "\"\"\""), ("#\"", "\"#"), ("\"", "\""), ("//", "\n"), ("/*", "*/")];
        self.is_slashdashed = false;
        self.is_spaced = true;
        Some(SyncPoints::new(&[";"], OPAQUE).brackets(&[("{", "}")]).marks(&["=", "(", ")"]))
    }

    fn writer(&self) -> Option<Box<dyn EventWriter>> {
        Some(Box::new(Writer::default()))
    }
}
