//! Records a value for XML, whose attributes come first whatever the order of the fields.

use alloc::string::String;
use alloc::vec::Vec;

use super::elements::{self, Part};
use super::output::{Backend, Checkpoint};
use super::simple::{Items, Simple};
use super::{Origin, Shape};
use crate::model::{Edge, Tape};
use crate::read::markup::Profile;
use crate::write::writer::printer::{BATCH, Drain, Printer};
use crate::{Document, Error, Event, Node, Sink, Span};

pub(super) type DynPrinter<'w> = Printer<dyn Drain + 'w>;

/// About how many bytes a node takes, without its text.
const NODE_SIZE: usize = 64;

pub(super) struct Recording<'p, 'w> {
    tape: Tape<'static>,
    origins: Vec<Origin>,
    /// What comes after the tape. It is moved there only if it can't be written at once.
    latest: Simple,
    size: usize,
    /// The list whose first items have been written, and their number.
    resumed: Option<(u32, usize)>,
    /// How that list's items are named, if the rule is a simple one.
    items: Option<Items>,
    profile: Profile,
    name: Option<String>,
    printer: &'p mut DynPrinter<'w>,
}

impl<'p, 'w> Recording<'p, 'w> {
    pub fn new(printer: &'p mut DynPrinter<'w>, profile: Profile) -> Self {
        let name = printer.settings.root_name.clone().filter(|_| printer.order.depth() == 0);
        Self {
            tape: Tape::new(""),
            origins: Vec::new(),
            latest: Simple::default(),
            size: 0,
            resumed: None,
            items: None,
            profile,
            name,
            printer,
        }
    }

    /// Writes what is left. `is_alone` says that the printer has nothing but this value.
    pub fn finish(mut self, is_alone: bool) -> Result<(), Error> {
        let Printer { settings, text, .. } = &mut *self.printer;
        let name = self.name.as_deref();
        if is_alone
            && self.tape.count() == 0
            && self.latest.write_document(name, self.profile, &settings.layout, text)
        {
            self.printer.end_document();
            return Ok(());
        }
        self.print(None)?;
        self.printer.write_part_if_due()
    }

    fn move_to_tape(&mut self) {
        self.latest.replay(|event, origin| {
            self.tape.event(event, Span::default());
            self.origins.resize(self.tape.count() + 1, origin);
        });
    }

    #[inline(never)]
    fn record_on_tape(&mut self, event: Event<'_>, origin: Origin) {
        self.move_to_tape();
        let before = self.tape.size();
        self.tape.event(event, Span::default());
        self.origins.resize(self.tape.count() + 1, origin);
        self.size += self.tape.size() - before;
    }

    /// Gives the elements that the printer has not had, up to the end of the list `until`.
    fn print(&mut self, until: Option<u32>) -> Result<Document<'static>, Error> {
        self.move_to_tape();
        let document = core::mem::replace(&mut self.tape, Tape::new("")).finish();
        let mut result = Ok(());
        let was_manual = core::mem::replace(&mut self.printer.is_manual, true);
        let mut give = |event: Event<'_>| {
            if result.is_ok() {
                result = self.printer.event(event);
            }
        };
        let outcome = elements::from_values(
            document.root(),
            &self.origins,
            self.name.as_deref(),
            self.profile.namespaces,
            Part { resumed: self.resumed, until },
            &mut give,
        );
        self.printer.is_manual = was_manual;
        outcome.and(result).map(|()| document)
    }

    /// Writes and drops the items of the innermost list.
    #[inline(never)]
    fn write_items(&mut self, list: u32, depth: usize) -> Result<(), Error> {
        let Printer { settings, text, .. } = &mut *self.printer;
        if let (Some(items), Some((resumed, _))) = (&self.items, self.resumed)
            && resumed == list
            && self.tape.count() == list as usize
            && self.latest.write_items(items, self.profile, &settings.layout, text)
        {
            return self.printer.drain_if_full();
        }
        (0..depth).for_each(|_| self.latest.close());
        let document = self.print(Some(list)).inspect_err(|_| self.printer.has_failed = true)?;
        self.printer.write_part()?;
        self.items = self.naming(document.at(list));
        // What came before the list stays, since it bears on how the later items are written.
        for edge in document.root().walk() {
            let Edge::Enter(node) = edge else {
                self.tape.event(Event::End, Span::default());
                continue;
            };
            for event in node.key_event().into_iter().chain([node.event()]) {
                self.tape.event(event, Span::default());
            }
            if node.id == list {
                break;
            }
        }
        self.origins.truncate(list as usize + 1);
        Ok(())
    }

    fn naming(&self, list: Node<'_>) -> Option<Items> {
        let Some(parent) = list.parent() else { return Some(Items::ByType) };
        let is_field = self.origins[parent.id as usize].shape == Shape::Struct
            && !self.origins[list.id as usize].is_map_entry;
        list.key().filter(|_| is_field).map(|key| Items::Named(key.into()))
    }
}

impl Backend for Recording<'_, '_> {
    const IS_MARKUP: bool = true;

    #[inline(always)]
    fn event(&mut self, event: Event<'_>, origin: Origin) -> Result<(), Error> {
        match self.latest.push(event, origin) {
            Some(length) => self.size += NODE_SIZE + length,
            None => self.record_on_tape(event, origin),
        }
        Ok(())
    }

    #[inline]
    fn field(&mut self, name: &'static str) -> Result<(), Error> {
        self.latest.field = Some(name);
        Ok(())
    }

    #[inline]
    fn close(&mut self, _: char) -> Result<(), Error> {
        self.latest.close();
        Ok(())
    }

    #[inline]
    fn position(&self) -> Checkpoint {
        Checkpoint { node: (self.tape.count() + self.latest.count()) as u32, size: self.size }
    }

    #[inline]
    fn pass_on(
        &mut self,
        Checkpoint { node: list, size: start }: Checkpoint,
        count: usize,
        depth: usize,
    ) -> Result<(), Error> {
        // Each part repeats what came before the list, so it must outweigh that.
        if self.size > BATCH + 2 * start {
            self.write_items(list, depth)?;
            self.resumed = Some((list, count));
            self.size = start;
        }
        Ok(())
    }

    fn is_pretty(&self) -> bool {
        self.printer.settings.layout.pretty
    }
}
