//! Gathers events into a small tree, and has the dialect's own writer write that.
//!
//! So the checks and the layout are those of `write`. A large container is written in parts. After each,
//! the tree starts again with the open containers and a stand-in for the last member.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

#[cfg(feature = "std")]
use crate::model::Edge;
use crate::model::scopes::declared_prefix;
use crate::model::{Latest, Order, Tape};
use crate::settings::Settings;
use crate::write::convert::Target;
use crate::write::{Progress, Resume};
use crate::{Document, Error, ErrorKind, Event, Name, Node, Sink, Span, Tree};

/// Where written text goes.
pub(crate) trait Drain {
    /// Whether it ever takes any.
    #[cfg(feature = "serde")]
    fn is_active(&self) -> bool {
        true
    }

    /// Takes the text, unless it is all to stay in memory.
    fn drain(&mut self, text: &mut String) -> Result<(), Error>;
}

impl Drain for () {
    #[cfg(feature = "serde")]
    fn is_active(&self) -> bool {
        false
    }

    fn drain(&mut self, _: &mut String) -> Result<(), Error> {
        Ok(())
    }
}

type WriteTree = Box<dyn Fn(Tree<'_>, &mut Progress, &mut String) -> Result<(), Error> + Send>;

pub(crate) struct Printer<D: ?Sized> {
    write: WriteTree,
    pub settings: Settings,
    pub target: Target,
    /// Whether the dialect's writer can go on where it stopped.
    takes_parts: bool,
    /// Whether the caller says when a part is due.
    pub is_manual: bool,
    pub many: bool,
    pub order: Order,
    tape: Tape<'static>,
    /// For each open container, its index and the size of the tape before its unwritten members.
    open: Vec<(u32, usize)>,
    /// The depth of the element whose attribute is being given.
    attribute_of: Option<usize>,
    progress: Progress,
    /// The size of the tape when it started again.
    repeated: usize,
    /// Where the latest of many values starts in `text`, unless some of it has been passed on.
    record_start: Option<usize>,
    /// Whether the innermost start tag has been written whole, so that it takes no more attributes.
    is_tag_closed: bool,
    /// Whether a whole root has been written, and only comments and the last line break can follow.
    is_root_written: bool,
    /// The depths of the open elements that set the default namespace, and whether it is one at all.
    defaults: Vec<(usize, bool)>,
    is_default_due: bool,
    pub has_failed: bool,
    pub text: String,
    pub drain: D,
}

/// How many bytes of text, or of tree, are gathered before they are passed on.
pub(crate) const BATCH: usize = 64 << 10;

impl<D> Printer<D> {
    pub fn new(
        write: WriteTree,
        settings: Settings,
        target: Target,
        takes_parts: bool,
        drain: D,
    ) -> Self {
        Self {
            write,
            settings,
            target,
            takes_parts,
            is_manual: false,
            many: false,
            order: Order::new(usize::MAX),
            tape: Tape::new(""),
            open: Vec::new(),
            attribute_of: None,
            progress: Progress::default(),
            repeated: 0,
            record_start: Some(0),
            is_tag_closed: false,
            is_root_written: false,
            defaults: Vec::new(),
            is_default_due: false,
            has_failed: false,
            text: String::new(),
            drain,
        }
    }
}

impl<D: Drain + ?Sized> Printer<D> {
    pub fn event(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.refuse_after_failure()?;
        if self.is_tag_closed && matches!(event, Event::Attribute(_)) {
            let message = "the start tag has been flushed, and takes no more attributes";
            return Err(Error::plain(ErrorKind::Structure, message));
        }
        self.order.admit(&event, Span::default()).map_err(Error::unplaced)?;
        self.tape.event(event.without_span(), Span::default());
        self.is_tag_closed = false;
        self.follow_default_namespace(event);
        match event {
            Event::Attribute(_) => _ = self.attribute_of.get_or_insert(self.open.len()),
            Event::End => _ = self.open.pop(),
            _ if event.opens() => self.open.push((self.tape.count() as u32, self.tape.size())),
            _ => {}
        }
        if self.order.level.latest != Latest::Value
            || self.attribute_of.take_if(|depth| *depth == self.open.len()).is_some()
        {
            return Ok(());
        }
        if !self.many || !self.open.is_empty() {
            return if self.is_manual { Ok(()) } else { self.write_part_if_due() };
        }
        self.write_tree(None).inspect_err(|_| self.drop_record())?;
        self.text.push_str(self.settings.layout.line_end);
        self.start_record();
        self.drain_if_full()
    }

    fn follow_default_namespace(&mut self, event: Event<'_>) {
        let is_due = core::mem::take(&mut self.is_default_due);
        match event {
            Event::Attribute(key) => self.is_default_due = declared_prefix(key.text) == Some(""),
            Event::String(uri) if is_due => self.defaults.push((self.open.len(), !uri.is_empty())),
            Event::End => _ = self.defaults.pop_if(|(depth, _)| *depth == self.open.len()),
            _ => {}
        }
    }

    fn start_record(&mut self) {
        self.progress = Progress::default();
        self.order = Order::new(usize::MAX);
        self.record_start = Some(self.text.len());
    }

    /// After an error, takes back the latest of many values and lets the writer go on. That is possible
    /// only if none of it has been passed on.
    fn drop_record(&mut self) {
        let Some(start) = self.record_start.filter(|_| self.many) else { return };
        self.text.truncate(start);
        self.tape = Tape::new("");
        self.open.clear();
        self.defaults.clear();
        self.attribute_of = None;
        self.repeated = 0;
        self.start_record();
        self.has_failed = false;
        // The caller may well give up on the error, and the good values are not to go with it.
        _ = self.drain_all();
    }

    /// Runs `give`, which gives one whole value. If that is one of many, an error costs no other.
    #[cfg(feature = "std")]
    pub fn whole_value(
        &mut self,
        give: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.refuse_after_failure()?;
        let is_record = self.open.is_empty();
        give(self).inspect_err(|_| {
            if is_record {
                self.drop_record();
            }
        })
    }

    /// After an error inside one of many values, passes on the good ones before it.
    #[cfg(feature = "std")]
    pub fn save_records(&mut self) {
        if let Some(start) = self.record_start.filter(|_| self.many && self.has_failed) {
            self.text.truncate(start);
            self.record_start = None;
            _ = self.drain.drain(&mut self.text);
        }
    }

    /// Only a large container is cut, so that a small one gets the layout that `write` gives it.
    #[inline]
    pub fn write_part_if_due(&mut self) -> Result<(), Error> {
        // Each part repeats the open containers, so it must outweigh them.
        let is_due = self
            .open
            .last()
            .is_some_and(|&(_, start)| self.tape.size() - start > BATCH + self.repeated);
        if is_due { self.write_part() } else { Ok(()) }
    }

    /// Gives a node's value as events.
    #[cfg(feature = "std")]
    pub fn node(&mut self, node: Node<'_>) -> Result<(), Error> {
        let has_default = self.defaults.last().is_some_and(|&(_, is_set)| is_set);
        let would_join = has_default && node.needs_no_default_namespace();
        let standing_alone = (would_join || !node.missing_declarations().is_empty()).then(|| {
            let mut copy = Document::from(node);
            if would_join {
                copy.declare_namespaces(&[("xmlns".into(), String::new())]);
            }
            copy
        });
        let top = standing_alone.as_ref().map_or(node, Document::root);
        for edge in top.walk() {
            let Edge::Enter(node) = edge else {
                self.event(Event::End)?;
                continue;
            };
            if let Some(key) = node.key_event().filter(|_| node.id != top.id) {
                self.event(key)?;
            }
            self.event(node.event())?;
            // No event says that the whitespace in an element is text.
            if node.is_prose_in_copy_of(top) {
                self.tape.mark_prose();
            }
        }
        Ok(())
    }

    /// Writes all that has been given, and passes it on. A key waits for its value.
    #[cfg(feature = "std")]
    pub fn flush(&mut self) -> Result<(), Error> {
        self.refuse_after_failure()?;
        if self.order.is_whole() {
            self.write_root()?;
        } else if !self.takes_parts || self.attribute_of.is_some() {
            // Nothing of a start tag can be written in the middle of an attribute.
        } else if self.open.is_empty() {
            self.write_prolog()?;
        } else {
            self.write_open_containers()?;
        }
        self.drain_all()
    }

    /// Writes the whole root, or the comments that have come since it was written.
    fn write_root(&mut self) -> Result<(), Error> {
        if self.tape.count() == 0 {
            return Ok(());
        }
        if self.is_root_written {
            let layout = &self.settings.layout;
            self.text.push_str(if layout.pretty { layout.line_end } else { "" });
            self.progress.resume = None;
            self.progress.is_fragment = true;
        }
        self.is_root_written = true;
        self.write_tree(None).map(drop)
    }

    #[cfg(feature = "std")]
    fn write_prolog(&mut self) -> Result<(), Error> {
        if self.tape.is_empty() || !matches!(self.target, Target::Markup(_)) {
            return Ok(());
        }
        self.tape.event(Event::StartElement(Name::new("_", Span::default())), Span::default());
        let placeholder = self.tape.count() as u32;
        self.tape.event(Event::End, Span::default());
        self.progress.is_prolog_only = true;
        self.write_tree(Some(placeholder))?;
        self.progress.is_prolog_only = false;
        Ok(())
    }

    /// Writes all that has been given, if that ends with a whole child of an open container.
    pub fn write_part(&mut self) -> Result<(), Error> {
        let is_after_child = self.order.level.latest == Latest::Value
            && self.order.level.has_child
            && self.attribute_of.is_none();
        if is_after_child && self.takes_parts { self.write_open_containers() } else { Ok(()) }
    }

    /// Writes up to the end of the innermost container's members, and starts the tree again.
    fn write_open_containers(&mut self) -> Result<(), Error> {
        let Some(&(innermost, _)) = self.open.last() else { return Ok(()) };
        let waiting_key = self.tape.take_key();
        self.open.drain(..).for_each(|_| self.tape.event(Event::End, Span::default()));
        let document = self.write_tree(Some(innermost))?;
        let container = document.at(innermost);
        let is_markup = matches!(self.target, Target::Markup(_));
        let last_attribute = container.attributes().next_back().filter(|_| !is_markup);
        let last = container.children().next_back().or(last_attribute);
        let path: Vec<Node<'_>> = [container].into_iter().chain(container.ancestors()).collect();
        for node in path.into_iter().rev() {
            self.repeat(node);
            self.open.push((self.tape.count() as u32, 0));
        }
        self.progress.resume = Some(Resume::Inside(self.tape.count() as u32));
        self.is_tag_closed = is_markup && last.is_none();
        if let Some(last) = last {
            self.repeat(last);
            self.progress.resume = Some(Resume::After(self.tape.count() as u32));
            if last.kind().is_container() {
                self.tape.event(Event::End, Span::default());
            }
        }
        if let Some(key) = waiting_key {
            self.tape.event(Event::Key(Name::new(&key, Span::default())), Span::default());
        }
        self.repeated = self.tape.size();
        self.open.iter_mut().for_each(|(_, start)| *start = self.repeated);
        self.drain_if_full()
    }

    /// Puts the start of a node that has been written on the new tape.
    fn repeat(&mut self, node: Node<'_>) {
        for event in node.key_event().into_iter().chain([node.event()]) {
            self.tape.event(event, Span::default());
        }
    }

    fn write_tree(&mut self, until: Option<u32>) -> Result<Document<'static>, Error> {
        let mut document = core::mem::replace(&mut self.tape, Tape::new("")).finish();
        document.conventions.joins_text = true;
        self.progress.until = until;
        (self.write)((&document).into(), &mut self.progress, &mut self.text)
            .inspect_err(|_| self.has_failed = true)?;
        Ok(document)
    }

    #[inline]
    pub fn drain_if_full(&mut self) -> Result<(), Error> {
        if self.text.len() < BATCH { Ok(()) } else { self.drain_all() }
    }

    pub fn drain_all(&mut self) -> Result<(), Error> {
        self.refuse_after_failure()?;
        let is_between_records = self.record_start == Some(self.text.len());
        self.record_start = None;
        self.drain.drain(&mut self.text).inspect_err(|_| self.has_failed = true)?;
        self.record_start = is_between_records.then_some(self.text.len());
        Ok(())
    }

    #[inline]
    pub fn refuse_after_failure(&self) -> Result<(), Error> {
        if self.has_failed {
            Err(Error::plain(ErrorKind::Structure, "the writer has failed before"))
        } else {
            Ok(())
        }
    }

    /// Says that `text` holds a whole document, which the caller has written itself.
    #[cfg(feature = "serde")]
    pub fn end_document(&mut self) {
        let layout = &self.settings.layout;
        self.text.push_str(if layout.final_newline { layout.line_end } else { "" });
        self.order.level.latest = Latest::Value;
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        self.refuse_after_failure()?;
        if !(self.order.is_whole() || (self.many && self.open.is_empty())) {
            return Err(Error::plain(ErrorKind::Structure, "the events end before a whole value"));
        }
        let layout = &self.settings.layout;
        let line_end = layout.line_end;
        let final_newline = layout.final_newline;
        if !self.many {
            self.write_root()?;
            self.text.push_str(if final_newline && self.is_root_written { line_end } else { "" });
        } else if self.tape.count() > 0 {
            // After the last of many values there can only be comments.
            self.progress.is_fragment = true;
            self.write_tree(None)?;
            self.text.push_str(line_end);
        }
        self.drain_all()
    }
}
