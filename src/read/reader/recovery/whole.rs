//! Recovery in a whole text: the tree is that of the repaired text, with the places of the source.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::repaired::Repaired;
use super::{Recovery, search};
use crate::model::Tape;
use crate::model::event::Receiver;
use crate::read::engine::{Stop, TextCursor};
use crate::read::reader::DynMachine;
use crate::read::reader::queue::{Queue, QueueSink};
use crate::{Document, Error, ErrorKind, Event, Name, Sink, Span};

/// The tree of all that could be read, and up to `max_errors` errors in the order of the text.
pub(crate) fn read_all(
    source: &str,
    max_errors: usize,
    machine: Box<dyn DynMachine>,
) -> (Option<Document<'_>>, Vec<Error>) {
    let mut recovery = Recovery::new(machine);
    let (repaired, mut slips) = search::repair(source, &recovery, max_errors);
    let mut tree = Tree { tape: Tape::new(source), repaired: &repaired, has_root: false };
    let mut cursor = TextCursor::new(&repaired.text, 0, false).after_bom();
    let mut queue = Queue::default();
    let mut errors = Vec::new();
    loop {
        let mut out = QueueSink::step_by_step(&mut queue, &repaired.text);
        let outcome = recovery.run(&mut cursor, &mut out);
        if errors.len() >= max_errors {
            recovery.finish(&cursor, &mut out);
        }
        tree.take(&mut queue);
        match outcome {
            Ok(Stop::Full) => {}
            Ok(_) => break,
            Err(error) => errors.extend(error.moved(&|span| repaired.in_source(span)).into_all()),
        }
    }
    // The search passes over a DTD, and so may have gone on after an error that is final.
    let end = repaired.in_source(Span::at(cursor.offset(cursor.rest), 0)).start;
    slips.retain(|slip| slip.repair().is_some_and(|(span, _)| span.start <= end));
    errors.splice(..0, slips);
    if errors.iter().any(|error| error.kind() != ErrorKind::Validation) {
        errors.retain(|error| error.kind() != ErrorKind::Validation);
    }
    // One repair may have changed the token that another error quotes.
    errors.retain(|error| {
        let there = source.get(error.span().range().start..).unwrap_or_default();
        error.kind() != ErrorKind::Unexpected
            || there.starts_with(error.found().unwrap_or_default())
    });
    errors.sort_by_cached_key(|error| error.span().start);
    errors.dedup_by(|later, earlier| later.repeats(earlier));
    errors.truncate(max_errors);
    (tree.has_root.then(|| tree.tape.finish()), errors)
}

struct Tree<'t, 'src> {
    tape: Tape<'src>,
    repaired: &'t Repaired<'src>,
    has_root: bool,
}

impl Tree<'_, '_> {
    fn take(&mut self, queue: &mut Queue) {
        if let Some((text, span)) = queue.late_name.take() {
            self.tape.name_open_element(Name::new(&text, self.repaired.in_source(span)));
        }
        for index in 0..queue.len() {
            let (event, span) = queue.get(index, &self.repaired.text);
            let placed = |name: &Name<'_>| self.repaired.in_source(name.span);
            let event = event
                .name()
                .map_or(event, |name| event.with_name(Name { span: placed(name), ..*name }));
            self.has_root |= !matches!(
                event,
                Event::Comment(_)
                    | Event::Instruction { .. }
                    | Event::Declaration(_)
                    | Event::Doctype(_)
            );
            self.tape.event(event, self.repaired.in_source(span));
        }
        queue.clear();
    }
}
