//! Structs, lists and scalars under plain names, which become compact XML without a tree.
//!
//! It follows the same `rules` as `elements`, and drives the same emitter as the dialect's writer. It has no
//! errors: whatever is in doubt is left to those.

use alloc::string::String;
use alloc::vec::Vec;

use super::rules::{self, Role};
use super::{Origin, Shape};
use crate::read::markup::Profile;
use crate::serde::names::is_plain;
use crate::settings::Layout;
use crate::write::tags::{Emitter, push_declaration};
use crate::{Event, Name, Span};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Null,
    /// To XML, a number or a boolean is text too.
    Text,
    Array,
    Object,
    End,
}

struct Entry {
    kind: Kind,
    field: Option<&'static str>,
    origin: Origin,
    /// A range of `texts`. For a container, `end` is the index after its `End`.
    start: usize,
    end: usize,
}

/// How a list's items are named.
pub(super) enum Items {
    Named(String),
    ByType,
}

#[derive(Default)]
pub(super) struct Simple {
    entries: Vec<Entry>,
    texts: String,
    /// The indices of the open containers. Others may be open around them.
    open: Vec<usize>,
    ends: usize,
    /// The key of the next value.
    pub field: Option<&'static str>,
}

impl Simple {
    /// The number of nodes.
    #[inline]
    pub fn count(&self) -> usize {
        self.entries.len() - self.ends
    }

    /// Gives the length of the event's text, or `None` if it does not take such events.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, event: Event<'_>, origin: Origin) -> Option<usize> {
        let (kind, text) = match event {
            Event::Null => (Kind::Null, ""),
            Event::Bool(value) => (Kind::Text, if value { "true" } else { "false" }),
            Event::Number(number) => (Kind::Text, number.as_str()),
            Event::String(text) => (Kind::Text, text),
            Event::StartArray => (Kind::Array, ""),
            Event::StartObject => (Kind::Object, ""),
            _ => return None,
        };
        if event.opens() {
            self.open.push(self.entries.len());
        }
        let field = self.field.take();
        let start = self.texts.len();
        self.texts.push_str(text);
        self.entries.push(Entry { kind, field, origin, start, end: self.texts.len() });
        Some(text.len())
    }

    #[inline]
    pub fn close(&mut self) {
        let origin = Origin::default();
        self.entries.push(Entry { kind: Kind::End, field: None, origin, start: 0, end: 0 });
        self.ends += 1;
        if let Some(index) = self.open.pop() {
            self.entries[index].end = self.entries.len();
        }
    }

    fn clear(&mut self) {
        self.entries.clear();
        self.texts.clear();
        self.open.clear();
        self.ends = 0;
    }

    /// Gives up all that it holds, as events.
    pub fn replay(&mut self, mut give: impl FnMut(Event<'_>, Origin)) {
        let key = |field: &'static str| Event::Key(Name::new(field, Span::default()));
        for entry in &self.entries {
            let event = match entry.kind {
                Kind::Null => Event::Null,
                Kind::Text => Event::String(&self.texts[entry.start..entry.end]),
                Kind::Array => Event::StartArray,
                Kind::Object => Event::StartObject,
                Kind::End => Event::End,
            };
            entry.field.inspect(|field| give(key(field), Origin::default()));
            give(event, entry.origin);
        }
        self.field.take().inspect(|field| give(key(field), Origin::default()));
        self.clear();
    }

    /// Writes its one value as a whole document, and says whether it could.
    pub fn write_document(
        &mut self,
        name: Option<&str>,
        profile: Profile,
        layout: &Layout,
        out: &mut String,
    ) -> bool {
        self.write(profile, layout, out, |writer| {
            writer.emit.out.reserve(2 * writer.texts.len() + 16 * writer.entries.len());
            if layout.declaration == Some(true) {
                push_declaration(None, None, writer.emit.out);
            }
            match name {
                Some(name) => writer.is_name(name).then(|| writer.element(name, 0))?,
                None => writer.item(0, "root"),
            }
        })
    }

    /// Writes its values as further items of a list, and says whether it could.
    pub fn write_items(
        &mut self,
        items: &Items,
        profile: Profile,
        layout: &Layout,
        out: &mut String,
    ) -> bool {
        self.write(profile, layout, out, |writer| {
            let mut all = members(writer.entries, 0);
            match items {
                Items::Named(name) if !writer.is_name(name) => None,
                Items::Named(name) => all.try_for_each(|at| writer.element(name, at)),
                Items::ByType => all.try_for_each(|at| writer.item(at, "item")),
            }
        })
    }

    /// If `write` gives up, nothing has changed.
    fn write(
        &mut self,
        profile: Profile,
        layout: &Layout,
        out: &mut String,
        write: impl FnOnce(&mut Writer<'_>) -> Option<()>,
    ) -> bool {
        let Self { entries, texts, .. } = &*self;
        let length = out.len();
        let is_done = !layout.pretty
            && layout.cdata.is_empty()
            && write(&mut Writer {
                entries,
                texts,
                emit: Emitter { profile, layout, out },
                names: [[""; 2]; _],
            })
            .is_some();
        if is_done {
            self.clear()
        } else {
            out.truncate(length)
        }
        is_done
    }
}

/// The indices of the values from `first` to the end of their container.
#[inline]
fn members(entries: &[Entry], first: usize) -> impl Iterator<Item = usize> {
    let mut next = first;
    core::iter::from_fn(move || {
        let after = match entries.get(next)? {
            Entry { kind: Kind::End, .. } => return None,
            Entry { kind: Kind::Array | Kind::Object, end, .. } => *end,
            _ => next + 1,
        };
        Some(core::mem::replace(&mut next, after))
    })
}

struct Writer<'w> {
    entries: &'w [Entry],
    texts: &'w str,
    emit: Emitter<'w>,
    /// Names that have been checked, in slots chosen by their addresses. With room for one only, two fields
    /// that share a slot would be checked again in every record.
    names: [[&'static str; 2]; 31],
}

impl<'w> Writer<'w> {
    /// An element's attributes are checked for repeats pair by pair, so they must be few.
    const MAX_ATTRIBUTES: usize = 32;

    fn is_name(&self, name: &str) -> bool {
        is_plain(name) && self.emit.profile.is_name(name) && name != "xmlns"
    }

    #[inline]
    fn checked(&mut self, name: &'static str) -> Option<&'static str> {
        let slot = name.as_ptr().addr() % self.names.len();
        if !self.names[slot].iter().any(|known| core::ptr::eq(*known, name)) || name.is_empty() {
            self.names[slot] = [self.is_name(name).then_some(name)?, self.names[slot][0]];
        }
        Some(name)
    }

    fn text_of(&self, entry: &Entry) -> Option<&'w str> {
        (entry.kind == Kind::Text).then(|| &self.texts[entry.start..entry.end])
    }

    /// A value that its type names, or else `fallback`.
    fn item(&mut self, at: usize, fallback: &'static str) -> Option<()> {
        let origin =
            Some(self.entries.get(at)?.origin).filter(|own| own.shape != Shape::Variant)?;
        let name = self.checked(origin.type_name.unwrap_or(fallback))?;
        self.element(name, at)
    }

    fn element(&mut self, name: &str, at: usize) -> Option<()> {
        let entry = self.entries.get(at)?;
        self.emit.start_tag(name);
        if entry.kind == Kind::Object {
            self.attributes(at)?;
        }
        self.emit.out.push('>');
        let inside = self.emit.out.len();
        match (entry.kind, entry.origin.shape) {
            (Kind::Text, _) => self.emit.escaped(self.text_of(entry)?, None).ok()?,
            (Kind::Null, Shape::Plain) => {}
            (Kind::Object, Shape::Struct) => {
                members(self.entries, at + 1).try_for_each(|at| self.child(at))?;
            }
            (Kind::Array, Shape::Plain) => {
                members(self.entries, at + 1).try_for_each(|at| self.item(at, "item"))?;
            }
            _ => return None,
        }
        if self.emit.out.len() == inside {
            self.emit.out.pop();
            self.emit.empty_end(name);
        } else {
            self.emit.end_tag(name);
        }
        Some(())
    }

    fn attributes(&mut self, object: usize) -> Option<()> {
        let entries = self.entries;
        let mut count = 0;
        let fields = || members(entries, object + 1).map(|at| (at, &entries[at]));
        for (at, entry) in fields() {
            let Role::Attribute(name) = rules::role(entry.field?, entry.origin).ok()? else {
                continue;
            };
            let mut earlier = fields().take_while(|&(other, _)| other < at && count > 0);
            if count == Self::MAX_ATTRIBUTES || earlier.any(|(_, other)| other.field == entry.field)
            {
                return None;
            }
            count += 1;
            let name = self.checked(name)?;
            let value = self.text_of(entry)?;
            self.emit.out.push(' ');
            self.emit.key(name);
            self.emit.quoted(value, self.emit.quote_for(value)).ok()?;
        }
        Some(())
    }

    /// A struct's field, unless it is an attribute.
    fn child(&mut self, at: usize) -> Option<()> {
        let entry = &self.entries[at];
        match rules::role(entry.field?, entry.origin).ok()? {
            Role::Nothing | Role::Attribute(_) => Some(()),
            Role::Text => {
                let text = self.text_of(entry)?;
                // Whether it is alone is not worth finding out here.
                rules::check_text(text, entry.origin, || false).ok()?;
                self.emit.escaped(text, None).ok()
            }
            Role::Content => None,
            Role::Elements(name) if rules::is_repeated(entry.kind == Kind::Array, entry.origin) => {
                let name = self.checked(name)?;
                let is_empty = entry.end == at + 2;
                rules::check_list(is_empty, entry.origin.is_some).ok()?;
                members(self.entries, at + 1).try_for_each(|at| self.element(name, at))
            }
            Role::Elements(name) => {
                let name = self.checked(name)?;
                self.element(name, at)
            }
        }
    }
}
