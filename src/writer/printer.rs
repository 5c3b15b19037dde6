//! Gathers events into a small tree, and has the dialect's own writer write that.
//!
//! So the checks and the layout are those of `write`. A large container is written in parts. After each,
//! the tree starts again with the open containers and a stand-in for the last member.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use crate::convert::Target;
use crate::model::{Latest, Order, Tape};
use crate::options::Settings;
use crate::write::Progress;
use crate::{Document, Error, ErrorKind, Event, Node, Sink, Span, Tree};

/// Where written text goes.
pub(crate) trait Drain {
    /// Whether it ever takes any.
    fn is_active(&self) -> bool {
        true
    }

    /// Takes the text, unless it is all to stay in memory.
    fn drain(&mut self, text: &mut String) -> Result<(), Error>;
}

impl Drain for () {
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
        (target, takes_parts): (Target, bool),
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
            has_failed: false,
            text: String::new(),
            drain,
        }
    }
}

impl<D: Drain + ?Sized> Printer<D> {
    pub fn event(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.refuse_after_failure()?;
        self.order
            .admit(&event, Span::default())
            .map_err(|error| Error::plain(error.kind(), error.message()))?;
        self.tape.event(event.without_span(), Span::default());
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
        self.write_tree(None)?;
        self.text.push_str(self.settings.layout.line_end);
        (self.progress, self.order) = (Progress::default(), Order::new(usize::MAX));
        self.drain_if_full()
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
    pub fn node(&mut self, node: Node<'_>) -> Result<(), Error> {
        let standing_alone =
            (!node.missing_declarations().is_empty()).then(|| Document::from(node));
        let mut result = Ok(());
        standing_alone.as_ref().map_or(node, Document::root).emit(&mut |event: Event<'_>, _| {
            if result.is_ok() {
                result = self.event(event);
            }
        });
        result
    }

    /// Writes all that has been given, if that ends with a whole child of an open container.
    pub fn write_part(&mut self) -> Result<(), Error> {
        let is_after_child = self.order.level.latest == Latest::Value
            && self.order.level.has_child()
            && self.attribute_of.is_none();
        let Some(&(innermost, _)) = self.open.last().filter(|_| is_after_child && self.takes_parts)
        else {
            return Ok(());
        };
        self.open.drain(..).for_each(|_| self.tape.event(Event::End, Span::default()));
        let document = self.write_tree(Some(innermost))?;
        let last = document.at(innermost).children().next_back().unwrap_or(document.root());
        let path: Vec<Node<'_>> = core::iter::once(last).chain(last.ancestors()).collect();
        for node in path.into_iter().rev() {
            node.key_event()
                .into_iter()
                .chain([node.event()])
                .for_each(|event| self.tape.event(event, Span::default()));
            self.open.push((self.tape.count() as u32, 0));
        }
        self.progress.after = self.open.pop().map(|(last, _)| last);
        if last.kind().is_container() {
            self.tape.event(Event::End, Span::default());
        }
        self.repeated = self.tape.size();
        self.open.iter_mut().for_each(|(_, start)| *start = self.repeated);
        self.drain_if_full()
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
        self.drain.drain(&mut self.text).inspect_err(|_| self.has_failed = true)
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
        if self.tape.count() > 0 {
            // After the last of many values there can only be comments.
            self.progress.is_fragment = self.many;
            self.write_tree(None)?;
            let layout = &self.settings.layout;
            self.text.push_str(if layout.final_newline || self.many {
                layout.line_end
            } else {
                ""
            });
        }
        self.drain_all()
    }
}
