//! Where a serialized value's events go.

use alloc::string::String;
use alloc::vec::Vec;

use super::Origin;
use super::elements::{self, Part};
use crate::combinators::NumberSyntax;
use crate::model::{Edge, Tape};
use crate::write::push_string;
use crate::writer::{Drain, Printer};
use crate::{Document, Error, ErrorKind, Event, Name, Sink, Span};

pub(super) type DynPrinter<'w> = Printer<dyn Drain + 'w>;

pub(super) enum Output<'w> {
    /// Compact JSON, which needs no look-ahead and few checks.
    Json(JsonText<'w>),
    Events(&'w mut dyn FnMut(Event<'_>) -> Result<(), Error>),
    /// XML's attributes come first, whatever the order of the fields, so a value is recorded first.
    Elements(&'w mut dyn Record),
}

pub(super) struct JsonText<'w> {
    pub text: String,
    pub needs_comma: bool,
    pub drain: &'w mut dyn Drain,
}

impl JsonText<'_> {
    #[inline(always)]
    fn separate(&mut self, needs_comma_next: bool) {
        if core::mem::replace(&mut self.needs_comma, needs_comma_next) {
            self.text.push(',');
        }
    }

    #[inline(always)]
    pub fn key(&mut self, key: &str) {
        self.separate(false);
        push_string(key, &mut self.text);
        self.text.push(':');
    }

    /// An integer, a finite float as Rust spells it, or a literal.
    #[inline(always)]
    pub fn word(&mut self, word: &str) {
        self.separate(true);
        self.text.push_str(word);
    }

    #[inline(always)]
    pub fn value(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::String(text) => {
                self.separate(true);
                push_string(text, &mut self.text);
            }
            Event::Number(number) => match number.spelled_for(NumberSyntax::JSON) {
                Some(spelling) => self.word(&spelling),
                None => {
                    return Err(Error::plain(
                        ErrorKind::Unwritable,
                        alloc::format!("JSON can't hold the number `{number}`"),
                    ));
                }
            },
            Event::Bool(value) => self.word(if value { "true" } else { "false" }),
            Event::StartArray | Event::StartObject => {
                self.separate(false);
                self.text.push(if matches!(event, Event::StartArray) { '[' } else { '{' });
            }
            _ => self.word("null"),
        }
        Ok(())
    }
}

pub(super) trait Record {
    fn record(&mut self, event: Event<'_>, origin: Origin);

    /// The index of the latest node, and the size of the record so far.
    fn position(&self) -> (u32, usize);

    /// Writes and drops the items of the innermost list. `list` is its position, and `count` how many
    /// items it has had.
    fn write_items(&mut self, list: (u32, usize), count: usize, depth: usize) -> Result<(), Error>;

    fn is_pretty(&self) -> bool;
}

pub(super) struct Recording<'p, 'w> {
    tape: Tape<'static>,
    origins: Vec<Origin>,
    /// The list whose first items have been written, and their number.
    resumed: Option<(u32, usize)>,
    has_namespaces: bool,
    name: Option<String>,
    printer: &'p mut DynPrinter<'w>,
}

impl<'p, 'w> Recording<'p, 'w> {
    pub fn new(printer: &'p mut DynPrinter<'w>, has_namespaces: bool) -> Self {
        let name = printer.settings.root_name.clone().filter(|_| printer.order.depth() == 0);
        Self {
            tape: Tape::new(""),
            origins: Vec::from([Origin::default()]),
            resumed: None,
            has_namespaces,
            name,
            printer,
        }
    }

    /// Gives the elements that the printer has not had, up to the end of the list `until`.
    pub fn print(&mut self, until: Option<u32>) -> Result<Document<'static>, Error> {
        let document = core::mem::replace(&mut self.tape, Tape::new("")).finish();
        let mut result = Ok(());
        let was_manual = core::mem::replace(&mut self.printer.is_manual, true);
        let mut give = |event: Event<'_>| {
            if result.is_ok() {
                result = self.printer.event(event);
            }
        };
        let part = Part { resumed: self.resumed, until };
        let outcome = elements::from_values(
            document.root(),
            &self.origins,
            (self.name.as_deref(), self.has_namespaces),
            part,
            &mut give,
        );
        self.printer.is_manual = was_manual;
        outcome.and(result).map(|()| document)
    }
}

impl Record for Recording<'_, '_> {
    fn record(&mut self, event: Event<'_>, origin: Origin) {
        self.tape.event(event, Span::default());
        self.origins.resize(self.tape.count() + 1, origin);
    }

    fn position(&self) -> (u32, usize) {
        (self.tape.count() as u32, self.tape.size())
    }

    fn write_items(
        &mut self,
        (list, _): (u32, usize),
        count: usize,
        depth: usize,
    ) -> Result<(), Error> {
        (0..depth).for_each(|_| self.tape.event(Event::End, Span::default()));
        let document = self.print(Some(list)).inspect_err(|_| self.printer.has_failed = true)?;
        self.printer.write_part()?;
        // What came before the list stays, since it bears on how the later items are written.
        for edge in document.root().walk() {
            let Edge::Enter(node) = edge else {
                self.tape.event(Event::End, Span::default());
                continue;
            };
            node.key_event()
                .into_iter()
                .chain([node.event()])
                .for_each(|event| self.tape.event(event, Span::default()));
            if node.id == list {
                break;
            }
        }
        self.origins.truncate(list as usize + 1);
        self.resumed = Some((list, count));
        Ok(())
    }

    fn is_pretty(&self) -> bool {
        self.printer.settings.layout.pretty
    }
}

impl Output<'_> {
    #[inline(always)]
    pub fn key(&mut self, key: &str) -> Result<(), Error> {
        match self {
            Self::Json(json) => {
                json.key(key);
                Ok(())
            }
            _ => self.event(Event::Key(Name::new(key, Span::default())), Origin::default()),
        }
    }

    #[inline(always)]
    pub fn close(&mut self, closer: char) -> Result<(), Error> {
        let Self::Json(json) = self else { return self.event(Event::End, Origin::default()) };
        json.text.push(closer);
        json.needs_comma = true;
        Ok(())
    }

    /// For JSON, it must start a value.
    #[inline(never)]
    pub fn event(&mut self, event: Event<'_>, origin: Origin) -> Result<(), Error> {
        match self {
            Self::Json(json) => json.value(event),
            Self::Events(give) => give(event),
            Self::Elements(recording) => {
                recording.record(event, origin);
                Ok(())
            }
        }
    }
}
