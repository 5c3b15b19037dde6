//! `--many`: edits each record of a stream, and passes on all other bytes as they are.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::rc::Rc;

use tagnom::Document;

use super::step::{Editor, Step};
use crate::failure::Failure;
use crate::input::Input;
use crate::messages::{Warning, name, reason, warn};

/// The bytes that have been read, and not passed on yet.
#[derive(Default)]
struct Backlog {
    bytes: VecDeque<u8>,
    /// The offset of the first.
    start: u64,
}

impl Backlog {
    fn take_until(&mut self, offset: u64) -> Vec<u8> {
        let count = offset.saturating_sub(self.start).min(self.bytes.len() as u64);
        self.start += count;
        self.bytes.drain(..count as usize).collect()
    }

    /// The spaces and the line break that come next. A reader on a pipe may wait for those.
    fn take_line_end(&mut self) -> Vec<u8> {
        let count = self.bytes.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        self.take_until(self.start + count as u64)
    }
}

struct Tee {
    input: Box<dyn Read>,
    backlog: Rc<RefCell<Backlog>>,
}

impl Read for Tee {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.backlog.borrow_mut().bytes.extend(&buffer[..count]);
        Ok(count)
    }
}

pub fn edit_each(
    input: &mut Input<'_>,
    editor: &Editor<'_>,
    steps: &mut [Step<'_>],
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let backlog = Rc::<RefCell<Backlog>>::default();
    input.wrap_bytes(|input| Box::new(Tee { input, backlog: backlog.clone() }));
    let mut has_matched = steps.iter().all(Step::is_conditional);
    input.documents(|_, record| {
        let span = record.root().span();
        let mut backlog = backlog.borrow_mut();
        let gap = backlog.take_until(span.start);
        let written = backlog.take_until(span.end);
        let edited = edit(&record, &written, editor, steps)?;
        has_matched |= edited.is_some();
        let pieces = [gap, edited.unwrap_or(written), backlog.take_line_end()];
        pieces.iter().try_for_each(|piece| out.write_all(piece)).map_err(Failure::output)
    })?;
    if !has_matched {
        let file = name(editor.path);
        warn(&Warning { message: format!("no record of {file} matches"), file, place: None });
    }
    out.write_all(&backlog.borrow_mut().take_until(u64::MAX)).map_err(Failure::output)
}

/// `written` is the text of `record`, if its spans are offsets in the file's own bytes.
fn edit(
    record: &Document<'_>,
    written: &[u8],
    editor: &Editor<'_>,
    steps: &mut [Step<'_>],
) -> Result<Option<Vec<u8>>, Failure> {
    let refusal = |message: &str| {
        let position =
            record.root().position().map_or(String::new(), |position| format!(":{position}"));
        Failure::Refusal(format!("in the record at {}{position}: {message}", name(editor.path)))
    };
    let alone = str::from_utf8(written).ok().and_then(|text| editor.options.parse(text).ok());
    let Some(alone) = alone.filter(|alone| alone.root() == record.root()) else {
        return Err(refusal(
            "a sequence is edited only if it is UTF-8, and its records need no DTD",
        ));
    };
    editor.apply(steps, alone).map_err(|failure| match failure {
        Failure::Input(_, error) => refusal(&reason(&error).to_string()),
        other => other,
    })
}
