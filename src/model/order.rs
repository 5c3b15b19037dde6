//! Which event may come next.

use alloc::vec::Vec;

use crate::{Error, ErrorKind, Event, Span};

/// A value that holds others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// Its members have no keys.
    Array,
    /// Its members have keys.
    Object,
    /// It has a name, attributes, and children with or without keys.
    Element,
}

/// What came last in the open container, or at the top level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Latest {
    /// It has no member yet.
    Nothing,
    /// A key or an attribute, whose value is due.
    Key,
    /// A whole value.
    Value,
}

/// The state of one open container, or of the top level.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    pub container: Option<Container>,
    pub latest: Latest,
    pub has_child: bool,
}

impl Level {
    pub const TOP: Self = Self { container: None, latest: Latest::Nothing, has_child: false };

    /// The level inside the container that `event` opens.
    #[inline]
    pub fn inside(event: &Event<'_>) -> Option<Self> {
        let container = match event {
            Event::StartArray | Event::StartList => Container::Array,
            Event::StartObject => Container::Object,
            Event::StartElement(_) => Container::Element,
            _ => return None,
        };
        Some(Self { container: Some(container), ..Self::TOP })
    }

    /// Takes note of an `event` that is known to be in order.
    #[inline(always)]
    pub fn note(&mut self, event: &Event<'_>) {
        match event {
            Event::Attribute(_) => self.latest = Latest::Key,
            Event::Key(_) => *self = Self { latest: Latest::Key, has_child: true, ..*self },
            Event::End | Event::Declaration(_) => {}
            Event::Comment(_) if self.container.is_none() => {}
            _ => {
                self.has_child |= self.latest != Latest::Key;
                self.latest = Latest::Value;
            }
        }
    }

    /// Takes note of `event`, or says why it can't stand here and changes nothing.
    #[inline]
    pub fn admit(&mut self, event: &Event<'_>) -> Result<(), &'static str> {
        let has_key = self.latest == Latest::Key;
        match (event, self.container) {
            (Event::Key(_) | Event::Attribute(_) | Event::End, _) if has_key => {
                return Err("a key has no value");
            }
            (Event::Key(_), Some(Container::Object)) => self.latest = Latest::Key,
            (Event::Key(_), Some(Container::Element)) => {
                self.latest = Latest::Key;
                self.has_child = true;
            }
            (Event::Key(_), _) => return Err("only an object or an element has entries"),
            (Event::Attribute(_), Some(Container::Element)) if self.has_child => {
                return Err("attributes come before children");
            }
            (Event::Attribute(_), Some(Container::Element)) => self.latest = Latest::Key,
            (Event::Attribute(_), _) => return Err("only an element has attributes"),
            (Event::End, None) => return Err("nothing is open"),
            (Event::End, _) | (Event::Comment(_) | Event::Instruction { .. }, None) => {}
            (Event::Declaration(_) | Event::Doctype(_), None) if self.latest == Latest::Nothing => {
            }
            (Event::Declaration(_) | Event::Doctype(_), _) => {
                return Err("a declaration or DOCTYPE comes before the root");
            }
            _ if has_key => self.latest = Latest::Value,
            (_, Some(Container::Object)) => return Err("a value in an object needs a key"),
            (_, None) if self.latest == Latest::Value => return Err("a document has one root"),
            _ => {
                self.latest = Latest::Value;
                self.has_child = true;
            }
        }
        Ok(())
    }
}

/// Checks that events form a tree.
pub(crate) struct Order {
    pub level: Level,
    outer: Vec<Level>,
    pub max_depth: usize,
}

impl Order {
    pub fn new(max_depth: usize) -> Self {
        Self { level: Level::TOP, outer: Vec::new(), max_depth }
    }

    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Whether there is a root, and it has ended.
    pub fn is_whole(&self) -> bool {
        self.outer.is_empty() && self.level.latest == Latest::Value
    }

    /// Takes note of `event`, or refuses it and changes nothing.
    #[inline]
    pub fn admit(&mut self, event: &Event<'_>, span: Span) -> Result<(), Error> {
        let mut level = self.level;
        level.admit(event).map_err(|message| Error::at(ErrorKind::Structure, span, message))?;
        self.level = match Level::inside(event) {
            Some(_) if self.depth() >= self.max_depth => {
                return Err(Error::too_deep(span, "nesting", self.max_depth));
            }
            Some(inner) => {
                self.outer.push(level);
                inner
            }
            None if matches!(event, Event::End) => self.outer.pop().unwrap_or(level),
            None => level,
        };
        Ok(())
    }
}
