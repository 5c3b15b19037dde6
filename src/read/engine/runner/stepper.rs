//! The `Cursor` that a format is given for one step.

use alloc::boxed::Box;
use core::any::Any;
use core::cell::Cell;

use super::State;
use super::structure::{Given, misuse};
use super::tokens::{explained, is_tail, skip_pieces};
use crate::Expected::{self, Description, End, Symbol};
use crate::combinators::{ListSyntax, punctuation, symbol};
use crate::error::expected::A_VALUE;
use crate::model::event::Receiver;
use crate::model::{Container, Latest};
use crate::read::engine::format::{Cursor, Parsed, Sealed};
use crate::read::engine::hooks::Hooks;
use crate::read::engine::open::{Gap, Open, Variety};
use crate::read::engine::{Input, Padding, TextCursor};
use crate::{Error, Event, Name, Span};

pub(super) struct Stepper<'s, 'a, F: Hooks, R> {
    pub text: TextCursor<'a>,
    padding: &'static Padding,
    state: &'s mut State<F>,
    out: &'s mut R,
    /// Where the step is taken again if its text runs out.
    pub start: &'a str,
    /// The innermost container there, if the step's events are logged.
    pub start_open: Option<Open>,
    /// Whether the format has seen nothing of the text from `start` on, so that this may still move.
    is_fresh: Cell<bool>,
    /// Whether no padding is left at the cursor.
    is_padded: bool,
    event_count: usize,
    span: Span,
    /// The first byte of the latest token.
    first: u8,
    may_repeat: bool,
    pub is_finished: bool,
}

impl<'s, 'a, F: Hooks, R: Receiver> Stepper<'s, 'a, F, R> {
    #[inline(always)]
    pub fn new(
        text: TextCursor<'a>,
        padding: &'static Padding,
        state: &'s mut State<F>,
        out: &'s mut R,
    ) -> Self {
        Self {
            text,
            padding,
            start: text.rest,
            start_open: None,
            state,
            out,
            is_fresh: Cell::new(true),
            is_padded: false,
            event_count: 0,
            span: Span::at(text.offset(text.rest), 0),
            first: 0,
            may_repeat: false,
            is_finished: false,
        }
    }

    /// Passes the padding, and takes one step of `format`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(&mut self, format: &mut F) -> Result<(), Error> {
        self.pad()?;
        self.span = Span::at(self.text.offset(self.text.rest), 0);
        if self.is_partial() && self.text.rest.is_empty() && !self.padding.is_none() {
            return Err(self.text.starve());
        }
        format.step(self)?;
        if self.is_logged() {
            if self.has_seen_end() {
                return Err(self.text.starve());
            }
            if self.is_repeating() {
                return Err(misuse(
                    self.span,
                    "a step that is taken again must give the same events",
                ));
            }
            self.state.given.clear();
        }
        Ok(())
    }

    #[inline(always)]
    pub fn is_partial(&self) -> bool {
        self.out.is_for_streams() && self.text.is_partial
    }

    #[inline(always)]
    pub fn is_logged(&self) -> bool {
        self.out.is_for_streams() && !F::IS_RESUMABLE && !F::IS_TRUSTED
    }

    /// Whether its next event has been given by an earlier attempt at this step.
    #[inline(always)]
    fn is_repeating(&self) -> bool {
        self.is_logged() && self.event_count < self.state.given.len()
    }

    #[inline(always)]
    fn has_seen_end(&self) -> bool {
        self.out.is_for_streams() && self.text.has_seen_end()
    }

    #[inline(always)]
    fn input(&self) -> Input<'a> {
        if self.out.is_for_streams() { self.text.input() } else { self.text.rest.into() }
    }

    #[inline(always)]
    fn innermost(&self) -> &Open {
        &self.state.structure.nesting.innermost
    }

    #[inline(always)]
    fn innermost_mut(&mut self) -> &mut Open {
        &mut self.state.structure.nesting.innermost
    }

    /// Whether the innermost container needs an end tag.
    #[inline(always)]
    fn is_in_tags(&self) -> bool {
        F::HAS_END_TAGS && self.container() == Some(Container::Element)
    }

    /// Passes the padding. A stream need not hold that, nor a separator, if the format has seen nothing before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pad(&mut self) -> Result<(), Error> {
        let before = self.text.rest;
        let may_start = self.padding.may_start(before);
        if may_start && self.padding.has_whitespace {
            self.text.skip_whitespace();
        }
        if may_start && self.padding.may_go_on_at(self.text.rest) {
            let (has_comments, out) = (&mut self.state.has_comments, &mut *self.out);
            let outcome;
            (self.text.rest, outcome) = skip_pieces(self.padding, self.text, &mut |span| {
                *has_comments = true;
                out.comment(span);
            });
            if outcome.is_err() {
                self.note_padding(before);
                return outcome;
            }
        }
        self.note_padding(before);
        Ok(())
    }

    /// Takes note of the padding that has been passed since `before`.
    #[inline(always)]
    fn note_padding(&mut self, before: &str) {
        if !F::IS_TRUSTED && self.innermost().gap == Gap::Nothing {
            let passed = &before.as_bytes()[..before.len() - self.text.rest.len()];
            if passed.iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
                self.innermost_mut().gap = Gap::LineBreak;
            }
        }
        self.is_padded = true;
        if self.is_fresh.get() {
            self.start = self.text.rest;
            self.start_open = self.is_logged().then(|| *self.innermost());
        }
    }

    /// Reads `token` if it comes next.
    #[inline(always)]
    fn take(&mut self, token: &'static str) -> Result<bool, Error> {
        match punctuation::<_, ()>(token, self.input()) {
            Ok((rest, ())) => {
                self.move_to(rest.text);
                Ok(true)
            }
            Err(nom::Err::Incomplete(_)) => Err(self.text.starve()),
            Err(_) => Ok(false),
        }
    }

    /// Says whether `list` ends here, and reads its closer if it has one.
    #[inline(always)]
    fn take_closer(&mut self, list: &ListSyntax) -> Result<bool, Error> {
        if !list.closer.is_empty() {
            return self.take(list.closer);
        }
        for end in list.closers() {
            match punctuation::<_, ()>(end, self.input()) {
                Ok(_) => return Ok(true),
                Err(nom::Err::Incomplete(_)) => return Err(self.text.starve()),
                Err(_) => {}
            }
        }
        Ok(self.peek()?.is_none())
    }

    #[inline(always)]
    fn move_to(&mut self, rest: &'a str) {
        self.is_padded = false;
        self.first = self.text.peek().unwrap_or(0);
        self.span = self.text.advance(rest);
    }

    /// [`Cursor::separator`], at a place where no padding is left.
    #[inline(always)]
    fn take_separator(&mut self, separators: &[&'static str]) -> Result<bool, Error> {
        if self.innermost().gap == Gap::Separator {
            return Ok(true);
        }
        for separator in separators {
            if !separator.is_empty() && self.take(separator)? {
                self.innermost_mut().gap = Gap::Separator;
                return self.pad().map(|()| true);
            }
        }
        Ok(false)
    }

    /// `first` is the first byte at `span`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_with(&mut self, event: Event<'_>, span: Span, first: u8) -> Result<(), Error> {
        self.is_fresh.set(false);
        let is_key = matches!(event, Event::Key(_) | Event::Attribute(_));
        let may_repeat = is_key && core::mem::take(&mut self.may_repeat);
        if self.is_logged() {
            // What a format gives after it has dropped that error may be wrong.
            if self.has_seen_end() {
                return Err(self.text.starve());
            }
            self.event_count += 1;
            if let Some(&open) = self.state.given.get(self.event_count - 1) {
                *self.innermost_mut() = open;
                return Ok(());
            }
        }
        let given = Given { event, span, first, may_repeat };
        let outcome = self.state.structure.take(given, &self.text, self.out);
        if self.is_logged() {
            let open = *self.innermost();
            self.state.given.push(open);
        }
        outcome?;
        if F::IS_TRUSTED {
            self.start = self.text.rest;
            self.is_fresh.set(true);
        }
        Ok(())
    }
}

impl<F: Hooks, R: Receiver> Sealed for Stepper<'_, '_, F, R> {
    #[inline(always)]
    fn key(&self) -> Option<&str> {
        // After an error, a value may be due whose key was skipped.
        let key = || self.state.structure.keys.latest_key(self.text.window).unwrap_or_default();
        (self.latest() == Latest::Key).then(key)
    }

    #[inline(always)]
    fn start_unnamed(&mut self, name: Name<'_>, span: Span) -> Result<bool, Error> {
        if !self.out.takes_late_names() {
            return Ok(false);
        }
        self.give_at(Event::StartElement(name), span)?;
        self.innermost_mut().variety = Variety::Unnamed;
        Ok(true)
    }

    #[inline(always)]
    fn missing_name(&self) -> Option<Span> {
        let is_missing = self.innermost().variety == Variety::Unnamed;
        is_missing.then(|| self.state.structure.names.last(self.text.window).span)
    }

    #[inline(always)]
    fn memory(&mut self) -> &mut Option<Box<dyn Any + Send>> {
        &mut self.state.memory
    }
}

impl<'a, F: Hooks, R: Receiver> Cursor<'a> for Stepper<'_, 'a, F, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_with<T>(
        &mut self,
        mut parser: impl FnMut(Input<'a>) -> Parsed<'a, T>,
    ) -> Result<T, Error> {
        self.is_fresh.set(false);
        match parser(self.input()) {
            Ok(_) if self.has_seen_end() => Err(self.text.starve()),
            Ok((rest, _)) if !F::IS_TRUSTED && !is_tail(rest.text, self.text.rest) => Err(misuse(
                self.span,
                "a parser gave back something other than the rest of its input",
            )),
            Ok((rest, token)) => {
                self.move_to(rest.text);
                Ok(token)
            }
            Err(error) => Err(explained(error, self.text, F::IS_TRUSTED)),
        }
    }

    #[inline(always)]
    fn peek(&self) -> Result<Option<u8>, Error> {
        self.is_fresh.set(false);
        match self.text.peek() {
            None if self.is_partial() => Err(self.text.starve()),
            next => Ok(next),
        }
    }

    #[inline(always)]
    fn is_at(&self, text: &'static str) -> Result<bool, Error> {
        self.is_fresh.set(false);
        match symbol::<_, ()>(text)(self.input()) {
            Err(nom::Err::Incomplete(_)) => Err(self.text.starve()),
            outcome => Ok(outcome.is_ok()),
        }
    }

    #[inline(always)]
    fn accept(&mut self, text: &'static str) -> Result<bool, Error> {
        self.is_fresh.set(false);
        self.take(text)
    }

    #[inline(always)]
    fn rewind(&mut self, span: Span) -> Result<(), Error> {
        let rest = self.text.text_from(span.start);
        let has_read = self.text.offset(rest) == span.start
            && (self.text.rest.len()..=self.start.len()).contains(&rest.len());
        if !F::IS_TRUSTED && !has_read {
            return Err(misuse(self.span, "a step can go back only to what it has read"));
        }
        self.text.rest = rest;
        if rest.len() > self.start.len() {
            self.start = rest;
        }
        self.span = Span::at(span.start, 0);
        self.is_padded = false;
        Ok(())
    }

    #[inline(always)]
    fn skip_whitespace(&mut self) {
        self.is_fresh.set(false);
        self.is_padded = false;
        self.text.skip_whitespace();
    }

    #[inline(always)]
    fn skip_padding(&mut self) -> Result<(), Error> {
        if self.is_padded { Ok(()) } else { self.pad() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_member(&mut self, list: &ListSyntax) -> Result<bool, Error> {
        self.skip_padding()?;
        let Open { level, gap, .. } = *self.innermost();
        let is_closed = match level.latest {
            Latest::Key => false,
            Latest::Nothing => self.take_closer(list)?,
            Latest::Value if gap != Gap::Separator && self.take_closer(list)? => true,
            Latest::Value if self.take_separator(list.separators)? => {
                list.allows_last_separator && self.take_closer(list)?
            }
            Latest::Value => {
                let is_line_separated = gap == Gap::LineBreak && list.has_line_separator;
                if !(list.may_omit_separator || gap == Gap::Skipped || is_line_separated) {
                    return match (list.closer, list.ends) {
                        ("", None) => self.give(Event::End).map(|()| false),
                        _ => {
                            Err(lacks_separator(list.separators, list.closer, list.ends, self.text))
                        }
                    };
                }
                false
            }
        };
        self.is_fresh.set(false);
        if is_closed { self.give(Event::End).map(|()| false) } else { Ok(true) }
    }

    #[inline(always)]
    fn separator(&mut self, separators: &[&'static str]) -> Result<bool, Error> {
        self.skip_padding()?;
        let is_passed = self.take_separator(separators)?;
        self.is_fresh.set(false);
        Ok(is_passed)
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span
    }

    #[inline(always)]
    fn give(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.give_with(event, self.span, self.first)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_at(&mut self, event: Event<'_>, span: Span) -> Result<(), Error> {
        if !F::IS_TRUSTED && (span.start > span.end || span.end > self.text.offset(self.text.rest))
        {
            return Err(misuse(self.span, "an event's span is not one that has been read"));
        }
        self.give_with(event, span, if event.opens() { self.text.byte_at(span.start) } else { 0 })
    }

    #[inline(always)]
    fn allow_repeat(&mut self) {
        self.may_repeat = true;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn match_end_tag(&mut self, name: Name<'_>) -> Result<(), Error> {
        if !F::IS_TRUSTED && !self.is_in_tags() {
            return Err(misuse(name.span, "an end tag needs an open element, and `HAS_END_TAGS`"));
        }
        if self.is_repeating() {
            return Ok(());
        }
        if self.innermost().variety == Variety::Unnamed {
            self.innermost_mut().variety = Variety::Plain;
            self.out.name_open_element(name);
            return Ok(());
        }
        let opened = self.state.structure.names.last(self.text.window);
        if opened.text == name.text { Ok(()) } else { Err(Error::mismatched_tag(opened, name)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn accept_end_tag(&mut self) -> Result<bool, Error> {
        self.is_fresh.set(false);
        if !self.is_in_tags() || self.innermost().variety != Variety::Plain || self.is_repeating() {
            return Ok(false);
        }
        let names = &self.state.structure.names;
        let at_name = self.text.rest.strip_prefix("</");
        let Some(rest) = at_name.and_then(|text| names.after_last(text, self.text.window)) else {
            return Ok(false);
        };
        self.move_to(rest);
        self.give(Event::End).map(|()| true)
    }

    #[inline(always)]
    fn unclosed(&self, what: &str, closer: &'static str) -> Error {
        unclosed(what, closer, self.state.structure.nesting.opener(), self.text)
    }

    #[inline(always)]
    fn note_comment(&mut self) {
        self.state.has_comments = true;
        self.out.comment(self.span);
    }

    #[inline(always)]
    fn container(&self) -> Option<Container> {
        self.innermost().level.container
    }

    #[inline(always)]
    fn opener(&self) -> Option<u8> {
        self.container().map(|_| self.innermost().opener)
    }

    #[inline(always)]
    fn has_children(&self) -> bool {
        self.innermost().level.has_child
    }

    #[inline(always)]
    fn latest(&self) -> Latest {
        self.innermost().level.latest
    }

    #[inline(always)]
    fn expected_any(&self, items: &[Expected<'_>]) -> Error {
        self.text.expected(items)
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
            (_, Latest::Value, Some(_)) if self.state.many => *self.innermost_mut() = Open::TOP,
            (.., Some(_)) => return Err(self.expected_any(&[End])),
            (_, Latest::Nothing, None) if !self.state.many => {
                return Err(self.expected_any(&[Description(A_VALUE)]));
            }
            (.., None) => self.is_finished = true,
        }
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn lacks_separator(
    separators: &'static [&'static str],
    closer: &'static str,
    ends: Option<&'static [&'static str]>,
    cursor: TextCursor<'_>,
) -> Error {
    cursor.expected(
        &ListSyntax { closer, ends, ..ListSyntax::BARE.separators(separators) }.after_item(),
    )
}

#[cold]
#[inline(never)]
fn unclosed(
    what: &str,
    closer: &'static str,
    opener: Option<u64>,
    cursor: TextCursor<'_>,
) -> Error {
    let error = cursor.expected(&[Symbol(closer)]);
    match opener.map(|start| Span::at(start, 1)) {
        Some(opener) if cursor.rest.is_empty() => error.blaming_opener(what, closer, opener),
        Some(opener) => error.related(opener, alloc::format!("this {what} is open")),
        None => error,
    }
}
