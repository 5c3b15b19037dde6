//! Runs a [`Format`] as a [`Machine`], and checks its events.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::Ordering;

use super::cursor::starved;
use super::format::{self, Format, Parsed, Sealed};
use super::reorder::Reorder;
use super::tokens::Tokenizer;
use super::{Anchors, FINISHED, GO_ON, Input, Machine, Names, Nesting, Scope, Step, TextCursor};
use crate::combinators::Fault;
use crate::model::event::Receiver;
use crate::model::{Container, Latest, Level};
use crate::{Error, ErrorKind, Event, Name, Span};

#[derive(Clone, Copy)]
struct Open {
    level: Level,
    /// The first byte of the token that opened it.
    opener: u8,
}

impl super::OpenContainer for Open {
    const TOP: Self = Self { level: Level::TOP, opener: 0 };

    fn wording(&self) -> Option<(&'static str, &'static str)> {
        let what = match self.level.container? {
            Container::Array => "array",
            Container::Object => "object",
            Container::Element => "element",
        };
        let closers = [(b'[', "]"), (b'{', "}"), (b'(', ")")];
        Some((
            what,
            closers
                .iter()
                .find(|(opener, _)| *opener == self.opener)
                .map_or("", |(_, closer)| closer),
        ))
    }
}

pub(crate) type TrustedRunner<F> = Runner<F, true>;

/// The crate's own format is `TRUSTED` to keep the rules of the trait, which spares a quarter of the
/// instructions, and to be a [`Tokenizer`]. Its input gets every check.
pub(crate) struct Runner<F, const TRUSTED: bool = false> {
    format: F,
    /// The first state of a trusted format.
    initial: Option<F>,
    nesting: Nesting<Open>,
    /// The keys of the open containers, if duplicates are refused.
    keys: Option<Keys>,
    /// Present if the format has late attributes.
    reorder: Option<Box<Reorder>>,
    many: bool,
    has_comments: bool,
    /// How many steps in a row have neither read nor closed anything.
    idle: u32,
}

#[derive(Default)]
struct Keys {
    names: Names,
    /// With each, whether it has keys that are no attributes.
    scopes: Vec<(Scope, bool)>,
}

impl Keys {
    #[inline(never)]
    fn open(&mut self) {
        self.scopes.push((self.names.scope(), false));
    }

    #[inline(never)]
    fn close(&mut self) {
        self.scopes.pop().inspect(|(scope, _)| self.names.close(scope));
    }

    #[inline(never)]
    fn insert(
        &mut self,
        text: &str,
        span: Span,
        is_entry: bool,
        cursor: TextCursor<'_>,
    ) -> Result<(), Error> {
        let Some((scope, has_entries)) = self.scopes.last_mut() else { return Ok(()) };
        if is_entry && !core::mem::replace(has_entries, true) {
            self.names.close(scope);
            *scope = self.names.scope();
        }
        let (key, what) = (Name::new(text, span), if is_entry { "key" } else { "attribute" });
        self.names
            .insert(scope, key, &cursor)
            .map_or(Ok(()), |first| Err(Error::duplicate(what, key, first)))
    }
}

/// Where the events of a step go.
trait Destination {
    /// Whether attributes may follow children.
    fn is_reordering(&self) -> bool;
    /// The offset at which the innermost container opens, if that is known.
    fn opener(&self) -> Option<u64>;
    fn level(&self) -> Level;
    fn level_mut(&mut self) -> &mut Level;
    fn comment(&mut self, _: Span) {}
    fn take(
        &mut self,
        event: Event<'_>,
        span: Span,
        opener: u8,
        cursor: &TextCursor<'_>,
    ) -> Result<(), Error>;
}

struct Real<'r, R> {
    nesting: &'r mut Nesting<Open>,
    keys: &'r mut Option<Keys>,
    reorder: Option<&'r mut Reorder>,
    has_comments: &'r mut bool,
    out: &'r mut R,
}

impl<R: Receiver> Destination for Real<'_, R> {
    #[inline(always)]
    fn is_reordering(&self) -> bool {
        self.reorder.is_some()
    }

    fn opener(&self) -> Option<u64> {
        self.nesting.opener()
    }

    #[inline(always)]
    fn level(&self) -> Level {
        self.nesting.innermost.level
    }

    #[inline(always)]
    fn level_mut(&mut self) -> &mut Level {
        &mut self.nesting.innermost.level
    }

    fn comment(&mut self, span: Span) {
        *self.has_comments = true;
        self.out.comment(span);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(
        &mut self,
        event: Event<'_>,
        span: Span,
        opener: u8,
        cursor: &TextCursor<'_>,
    ) -> Result<(), Error> {
        if let Some(level) = Level::inside(&event) {
            self.nesting.open(Open { level, opener }, span.start)?;
        } else if let Event::End = event {
            self.nesting.close();
        }
        match (event, &mut self.keys) {
            (Event::Key(key), Some(keys)) => keys.insert(key.text, key.span, true, *cursor)?,
            (Event::Attribute(key), Some(keys)) => {
                keys.insert(key.text, key.span, false, *cursor)?
            }
            (Event::End, Some(keys)) => keys.close(),
            (_, Some(keys)) if event.opens() => keys.open(),
            _ => {}
        }
        if let Some(reorder) = &mut self.reorder {
            return reorder.give(event, span, self.out).map_err(|message| misuse(span, message));
        }
        self.out.event(event, span);
        Ok(())
    }
}

/// Follows the nesting without changing it, and drops the events.
struct Trial<'r> {
    nesting: &'r Nesting<Open>,
    /// How many of its containers are still open.
    depth: usize,
    level: Level,
    outer: Vec<Level>,
    is_reordering: bool,
}

impl Destination for Trial<'_> {
    fn is_reordering(&self) -> bool {
        self.is_reordering
    }

    fn opener(&self) -> Option<u64> {
        None
    }

    fn level(&self) -> Level {
        self.level
    }

    fn level_mut(&mut self) -> &mut Level {
        &mut self.level
    }

    fn take(
        &mut self,
        event: Event<'_>,
        span: Span,
        _: u8,
        _: &TextCursor<'_>,
    ) -> Result<(), Error> {
        if let Some(inner) = Level::inside(&event) {
            self.nesting.admit_at(self.depth + self.outer.len(), span.start)?;
            self.outer.push(core::mem::replace(&mut self.level, inner));
        } else if let Event::End = event {
            self.level = self.outer.pop().unwrap_or_else(|| {
                self.depth -= 1;
                self.nesting.at(self.depth).level
            });
        }
        Ok(())
    }
}

struct Stepper<'s, 'a, O, const TRUSTED: bool> {
    cursor: &'s mut TextCursor<'a>,
    output: O,
    span: Span,
    /// The first byte of the latest token.
    first: u8,
    many: bool,
    is_finished: bool,
}

impl<'s, 'a, O, const TRUSTED: bool> Stepper<'s, 'a, O, TRUSTED> {
    #[inline(always)]
    fn new(cursor: &'s mut TextCursor<'a>, output: O, many: bool) -> Self {
        Self {
            span: Span::at(cursor.offset(cursor.rest), 0),
            cursor,
            output,
            first: 0,
            many,
            is_finished: false,
        }
    }
}

impl<O: Destination, const TRUSTED: bool> Stepper<'_, '_, O, TRUSTED> {
    /// `first` is the first byte at `span`.
    #[inline(always)]
    fn give_with(&mut self, event: Event<'_>, span: Span, first: u8) -> Result<(), Error> {
        if self.output.is_reordering() {
            self.output.level_mut().forget_children();
        }
        let level = self.output.level_mut();
        match event {
            _ if !TRUSTED => level.admit(&event).map_err(|message| misuse(span, message))?,
            Event::Key(_) | Event::Attribute(_) => level.latest = Latest::Key,
            _ => level.latest = Latest::Value,
        }
        self.output.take(event, span, first, self.cursor)
    }
}

impl TextCursor<'_> {
    #[inline(always)]
    fn has_seen_end(&self) -> bool {
        self.end_seen.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Asks for more of the token at hand, and remembers that in case the format drops the error.
    #[inline(always)]
    fn starve(&self) -> Error {
        self.end_seen.inspect(|flag| flag.store(true, Ordering::Relaxed));
        starved(match self.peek() {
            Some(b'"') => "\"",
            Some(b'\'') => "'",
            _ => "",
        })
    }
}

#[cold]
fn misuse(span: Span, message: &str) -> Error {
    Error::at(ErrorKind::Structure, span, message)
}

#[inline(always)]
fn is_tail(rest: &str, text: &str) -> bool {
    rest.as_bytes().as_ptr_range().end == text.as_bytes().as_ptr_range().end
        && rest.len() <= text.len()
}

impl<O, const TRUSTED: bool> Sealed for Stepper<'_, '_, O, TRUSTED> {}

impl<'a, O: Destination, const TRUSTED: bool> format::Cursor<'a> for Stepper<'_, 'a, O, TRUSTED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_with<T>(
        &mut self,
        mut parser: impl FnMut(Input<'a>) -> Parsed<'a, T>,
    ) -> Result<T, Error> {
        let text = self.cursor.rest;
        let end_seen = self.cursor.end_seen;
        match parser(Input { text, end_seen }) {
            _ if self.cursor.has_seen_end() => Err(self.cursor.starve()),
            Ok((rest, _)) if !TRUSTED && !is_tail(rest.text, text) => Err(misuse(
                self.span,
                "a parser gave back something other than the rest of its input",
            )),
            Ok((rest, token)) => {
                self.first = self.cursor.peek().unwrap_or(0);
                self.span = self.cursor.advance(rest.text);
                Ok(token)
            }
            Err(nom::Err::Incomplete(_)) if end_seen.is_some() => Err(self.cursor.starve()),
            Err(error) => Err(explained(error, *self.cursor)),
        }
    }

    #[inline(always)]
    fn peek(&self) -> Result<Option<u8>, Error> {
        match self.cursor.peek() {
            None if self.cursor.is_partial => Err(self.cursor.starve()),
            next => Ok(next),
        }
    }

    #[inline(always)]
    fn skip_whitespace(&mut self) {
        self.cursor.skip_whitespace();
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span
    }

    #[inline(always)]
    fn give(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.give_with(event, self.span, self.first)
    }

    fn give_at(&mut self, event: Event<'_>, span: Span) -> Result<(), Error> {
        if span.start > span.end || span.end > self.cursor.offset(self.cursor.rest) {
            return Err(misuse(self.span, "an event's span is not one that has been read"));
        }
        self.give_with(event, span, self.cursor.text_from(span.start).bytes().next().unwrap_or(0))
    }

    fn unclosed(&self, what: &str, closer: &'static str) -> Error {
        let error = self.cursor.expected(&crate::error::quote(closer));
        match self.output.opener().map(|start| Span::at(start, 1)) {
            Some(opener) if self.cursor.rest.is_empty() => {
                Error::unclosed(what, closer, opener, self.cursor.end)
            }
            Some(opener) => error.related(opener, alloc::format!("this {what} is open")),
            None => error,
        }
    }

    fn note_comment(&mut self) {
        self.output.comment(self.span);
    }

    #[inline(always)]
    fn container(&self) -> Option<Container> {
        self.output.level().container
    }

    #[inline(always)]
    fn latest(&self) -> Latest {
        self.output.level().latest
    }

    #[inline(always)]
    fn expected(&self, what: &str) -> Error {
        self.cursor.expected(what)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&mut self) -> Result<(), Error> {
        match (self.container(), self.latest(), self.peek()?) {
            (Some(_), ..) => {
                return Err(misuse(
                    self.span,
                    "the document is finished while a container is open",
                ));
            }
            (_, Latest::Value, Some(_)) if self.many => *self.output.level_mut() = Level::TOP,
            (.., Some(_)) => return Err(self.expected("the end of the input")),
            (_, Latest::Nothing, None) if !self.many => return Err(self.expected("a value")),
            (.., None) => self.is_finished = true,
        }
        Ok(())
    }
}

/// A fault may lie in a piece that was cut out of the input, so its address gives its place.
#[cold]
#[inline(never)]
fn explained(error: nom::Err<Fault<Input<'_>>>, cursor: TextCursor<'_>) -> Error {
    let tail = |input: Input<'_>| {
        let at = crate::error::span::offset_in(cursor.window, input.text);
        at.and_then(|at| cursor.window.get(at..)).unwrap_or(cursor.rest)
    };
    Error::from_any_fault(error.map(|fault| fault.map_places(tail)), cursor.end)
}

impl<F: Format, const TRUSTED: bool> Runner<F, TRUSTED> {
    const MAX_IDLE: u32 = 1024;

    #[inline]
    pub fn new(format: F, max_depth: usize, allows_duplicates: bool) -> Self {
        let keys = (!allows_duplicates).then(Keys::default);
        let initial = TRUSTED.then(|| format.clone());
        let reorder = F::HAS_LATE_ATTRIBUTES.then(Box::default);
        Self {
            format,
            initial,
            nesting: Nesting::new(max_depth),
            keys,
            reorder,
            many: false,
            has_comments: false,
            idle: 0,
        }
    }

    /// Takes the next step on a clone, and fails if that needs more text than has come.
    fn try_step(&self, mut cursor: TextCursor<'_>) -> Result<(), Error> {
        let nesting = &self.nesting;
        let trial = Trial {
            nesting,
            depth: nesting.depth(),
            level: nesting.innermost.level,
            outer: Vec::new(),
            is_reordering: F::HAS_LATE_ATTRIBUTES,
        };
        match self.format.clone().step(&mut Stepper::<_, TRUSTED>::new(
            &mut cursor,
            trial,
            self.many,
        )) {
            Err(error) if super::awaited(&error, &cursor).is_some() => Err(error),
            _ if cursor.has_seen_end() => Err(cursor.starve()),
            _ => Ok(()),
        }
    }
}

#[cfg(feature = "recovery")]
impl<F: Format, const TRUSTED: bool> super::Resumable for Runner<F, TRUSTED> {
    fn sync_points(&self) -> Option<super::SyncPoints> {
        self.format.clone().resume(super::Resume::AfterMember)
    }

    fn resume(&mut self, place: super::Resume, _: &mut dyn crate::Sink) {
        let level = &mut self.nesting.innermost.level;
        level.latest = match (place, level.container) {
            (super::Resume::AtValue, None) => Latest::Nothing,
            (super::Resume::AtValue, Some(Container::Object)) => Latest::Key,
            _ => Latest::Value,
        };
        self.reorder.iter_mut().for_each(|reorder| reorder.end_member());
        self.idle = 0;
        self.format.resume(place);
    }

    fn close_innermost(&mut self, span: Span, out: &mut dyn crate::Sink) -> bool {
        if self.nesting.depth() == 0 {
            return false;
        }
        self.nesting.close();
        self.keys.iter_mut().for_each(Keys::close);
        match &mut self.reorder {
            Some(reorder) => _ = reorder.give(Event::End, span, out),
            None => out.event(Event::End, span),
        }
        self.resume(super::Resume::AfterContainer, out);
        true
    }
}

impl<F: Format, const TRUSTED: bool> Machine for Runner<F, TRUSTED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        if cursor.is_partial && !F::IS_RESUMABLE {
            self.try_step(*cursor)?;
        }
        let left = cursor.rest.len();
        let depth = self.nesting.depth();
        let reorder = self.reorder.as_deref_mut().filter(|_| F::HAS_LATE_ATTRIBUTES);
        let real = Real {
            nesting: &mut self.nesting,
            keys: &mut self.keys,
            reorder,
            has_comments: &mut self.has_comments,
            out,
        };
        let mut stepper = Stepper::<_, TRUSTED>::new(cursor, real, self.many);
        self.format.step(&mut stepper)?;
        if stepper.is_finished && (TRUSTED || stepper.output.nesting.depth() == 0) {
            return FINISHED;
        }
        if TRUSTED {
            return GO_ON;
        }
        if cursor.rest.len() < left {
            self.idle = 0;
        } else if self.nesting.depth() >= depth {
            self.idle += 1;
            if self.idle > Self::MAX_IDLE {
                return Err(misuse(
                    Span::at(cursor.offset(cursor.rest), 0),
                    "the format's steps read nothing",
                ));
            }
        }
        GO_ON
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        let error = self.format.explain(error, found);
        // A container that no bracket opened has no closer to miss.
        let has_closer = super::OpenContainer::wording(&self.nesting.innermost)
            .is_none_or(|(_, closer)| !closer.is_empty());
        if has_closer { self.nesting.explain(error, found) } else { error }
    }

    fn fixed_tokens(&self) -> &'static [&'static str] {
        F::FIXED_TOKENS
    }

    fn anchors(&self, anchors: &mut Anchors) {
        self.nesting.anchors(anchors);
        self.keys.as_ref().inspect(|keys| keys.names.anchors(anchors));
    }

    fn gathered(&self) -> usize {
        self.reorder.as_ref().map_or(0, |reorder| reorder.held.length())
    }

    fn has_dropped_comments(&self) -> bool {
        self.has_comments
    }

    fn tokenizer(&self) -> Option<Box<dyn Tokenizer>> {
        if !TRUSTED {
            return None;
        }
        let max_depth = self.nesting.room().saturating_add(1);
        Some(Box::new(Self::new(self.initial.clone()?, max_depth, self.keys.is_none())))
    }

    fn allow_many(&mut self) {
        self.many = true;
        if self.nesting.depth() == 0 {
            self.nesting.innermost.level.latest = Latest::Value;
        }
    }
}
