//! Nesting: `Array`, `Object`, `Entry` and the choice of value. Elements are in `tags.rs`.

use alloc::borrow::Cow;
use alloc::string::String;
use core::cell::Cell;

use super::grammar::{self, Binding};
use super::part::Part;
use super::{Edition, Jinxml, hints};
use crate::Expected::{Description, Symbol};
use crate::combinators::{Fault, Parsed, matches_whole, ncname, shebang, trivia, whitespace};
use crate::error::expected::A_VALUE;
use crate::model::event::Receiver;
use crate::read::engine::{
    Anchors, GO_ON, Machine, Names, Nesting, OpenContainer, Scope, Step, TextCursor,
};
use crate::read::literal::{explain_extra_value, reserved};
use crate::settings::Settings;
use crate::{Error, Event, Name};

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub part: Part,
    /// Whether it is a `<+>` of the draft that waits for its end tag's name.
    pub is_unnamed: bool,
    pub keys: Scope,
}

impl OpenContainer for Open {
    const TOP: Self = Self { part: Part::Top, is_unnamed: false, keys: Scope::EMPTY };

    fn wording(&self) -> Option<(&'static str, &'static str)> {
        match self.part {
            Part::Top => None,
            Part::Array => Some(("array", "]")),
            Part::Object => Some(("object", "}")),
            Part::Tag | Part::CallTag => Some(("tag", ">")),
            Part::Body => Some(("element", "")),
            Part::BeforeArguments | Part::Arguments => Some(("call", ")")),
        }
    }
}

/// What comes next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Due {
    Member,
    TerminatorOrMember,
    Value,
}

pub(super) struct Parser {
    pub edition: Edition,
    pub nesting: Nesting<Open>,
    pub due: Due,
    pub names: Names,
    /// The latest key, if it was a repeat and so is not the last of `names`.
    pub repeated_key: Option<String>,
    allow_duplicate_keys: bool,
    is_at_start: bool,
    many: bool,
    has_comments: Cell<bool>,
}

impl Parser {
    #[inline]
    pub fn new(syntax: &Jinxml, settings: &Settings) -> Self {
        Self {
            edition: syntax.edition,
            nesting: Nesting::new(settings.max_depth),
            due: Due::Value,
            names: Names::default(),
            repeated_key: None,
            allow_duplicate_keys: syntax.allow_duplicate_keys,
            is_at_start: true,
            many: false,
            has_comments: Cell::new(false),
        }
    }

    #[inline(always)]
    fn skip_discard(&self, cursor: &mut TextCursor<'_>) -> Result<(), Error> {
        let edition = self.edition;
        cursor.skip_trivia(
            |bytes| grammar::may_open_discard(bytes, edition),
            |input| self.discarded(input),
        )
    }

    #[inline(never)]
    fn discarded<'a>(&self, input: &'a str) -> Parsed<'a, &'a str> {
        grammar::discarded(input, self.edition)
            .inspect(|_| self.has_comments.update(|seen| seen || !input.starts_with(',')))
    }

    /// The text after any discard at `rest`. Nothing is committed.
    #[inline(always)]
    pub fn discard<'a>(&self, rest: &'a str, cursor: &TextCursor<'a>) -> Result<&'a str, Error> {
        let (rest, _) = cursor.check(whitespace(rest))?;
        if !grammar::may_open_discard(rest.as_bytes(), self.edition) {
            return Ok(rest);
        }
        Ok(cursor.check(trivia(|input| self.discarded(input))(rest))?.0)
    }

    /// The text after any discard at `rest`, once it is certain which token starts there.
    #[inline(always)]
    pub fn look_past<'a>(&self, rest: &'a str, cursor: &TextCursor<'a>) -> Result<&'a str, Error> {
        let next = self.discard(rest, cursor)?;
        if cursor.is_partial && matches!(next, "/" | "<" | "+" | "") {
            cursor.need("", "")?;
        }
        Ok(next)
    }

    #[inline(always)]
    pub fn open(&mut self, part: Part, cursor: &TextCursor<'_>) -> Result<(), Error> {
        let open = Open { part, is_unnamed: false, keys: self.names.scope() };
        self.nesting.open(open, cursor.offset(cursor.rest))?;
        self.due = Due::Member;
        Ok(())
    }

    #[inline(always)]
    pub fn close<'a>(
        &mut self,
        rest: &'a str,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Step {
        self.nesting.close();
        out.event(Event::End, cursor.advance(rest));
        self.due = Due::TerminatorOrMember;
        GO_ON
    }

    /// Enters a key in the innermost container's attributes or entries.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind(
        &mut self,
        key: Name<'_>,
        binding: Binding,
        cursor: &TextCursor<'_>,
    ) -> Result<(), Error> {
        match self.names.insert(&mut self.nesting.innermost.keys, key, cursor) {
            None => self.repeated_key = None,
            Some(_) if binding == Binding::Another || self.allow_duplicate_keys => {
                self.repeated_key = Some(key.text.into());
            }
            Some(first) => {
                return Err(Error::duplicate("key", key, first).with_hint(
                    "write `+:` or `+=` to add another value under a key, \
                     or set `allow_duplicate_keys`",
                ));
            }
        }
        Ok(())
    }

    /// `Entry ::= ( NCName | String ) ( ':' | '=' | '+:' | '+=' ) JinXML`, up to its value. In an
    /// element a value may stand here instead; a string is then read, and anything else left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<Member, Error> {
        let is_object = self.nesting.innermost.part == Part::Object;
        let (rest, text) =
            match grammar::key(cursor.rest, self.edition, &[Description("a key"), Symbol("}")]) {
                Err(nom::Err::Error(_)) if !is_object => return Ok(Member::Value),
                result => cursor.check(result)?,
            };
        let key = Name::new(&text, cursor.span(cursor.rest, rest));
        let next = self.look_past(rest, cursor)?;
        match grammar::binding(next) {
            Ok((value, binding)) => {
                self.bind(key, binding, cursor)?;
                out.event(Event::Key(key), key.span);
                cursor.rest = value;
                self.due = Due::Value;
                Ok(Member::Entry)
            }
            Err(error) if is_object => Err(Error::from_fault(error, cursor.end)),
            Err(_) if grammar::starts_string(cursor.rest) => {
                out.event(Event::String(&text), key.span);
                cursor.rest = next;
                self.due = Due::TerminatorOrMember;
                Ok(Member::Read)
            }
            Err(_) => Ok(Member::Value),
        }
    }

    /// `JinXML ::= Element | Reserved | Number | String | Array | Object`
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        match cursor.peek() {
            Some(b'"' | b'\'') => {
                let (rest, text) = self.string(cursor.rest, cursor)?;
                out.event(Event::String(&text), cursor.advance(rest));
            }
            Some(b'-' | b'0'..=b'9') => {
                let (rest, number) = cursor.check(grammar::number(cursor.rest))?;
                cursor.need(rest, "")?;
                out.event(Event::Number(number), cursor.advance(rest));
            }
            Some(b'[') => {
                self.open(Part::Array, cursor)?;
                out.event(Event::StartArray, cursor.bump());
                return GO_ON;
            }
            Some(b'{') => {
                self.open(Part::Object, cursor)?;
                out.event(Event::StartObject, cursor.bump());
                return GO_ON;
            }
            Some(b'<') => return self.start_tag(cursor, out),
            _ => {
                let word = ncname::<_, Fault<_>>(cursor.rest).ok();
                let Some((rest, Some(literal))) = word.map(|(rest, word)| (rest, reserved(word)))
                else {
                    return cursor.out_of_line(|cursor| self.variable_or_call(cursor, out));
                };
                cursor.need(rest, "")?;
                out.literal(literal, cursor.advance(rest));
            }
        }
        self.due = Due::TerminatorOrMember;
        GO_ON
    }

    #[inline(always)]
    pub fn string<'a>(
        &self,
        input: &'a str,
        cursor: &TextCursor<'a>,
    ) -> Result<(&'a str, Cow<'a, str>), Error> {
        let (rest, text) = cursor.check(grammar::string(input, self.edition))?;
        if cursor.is_partial && rest.is_empty() && grammar::could_grow(input) {
            cursor.need(rest, "")?;
        }
        Ok((rest, text))
    }

    #[inline(never)]
    pub fn variable_or_call(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Step {
        let Ok((rest, name)) = grammar::element_name(cursor.rest, self.edition) else {
            return Err(cursor.expected(&[Description(A_VALUE)]));
        };
        cursor.need(rest, "")?;
        // In an element the word may be a key, and in edition 2 the name of a call.
        let is_member = self.due != Due::Value
            && matches!(self.nesting.innermost.part, Part::Body | Part::Arguments);
        if (is_member || self.edition == Edition::Two)
            && matches!(self.look_past(rest, cursor)?, "" | "/" | "<" | "</" | "+")
        {
            return Err(cursor.expected(&[Description(A_VALUE)]).cut_off_at(cursor.end));
        }
        match (self.edition, name) {
            (Edition::Draft, Some(name)) if matches_whole(&name, grammar::identifier) => {
                out.event(Event::Variable(&name), cursor.advance(rest));
                self.due = Due::TerminatorOrMember;
                GO_ON
            }
            (Edition::Two, _) => self.call(cursor, out),
            _ => Err(cursor.expected(&[Description(A_VALUE)])),
        }
    }

    /// `Shebang ::= ( '#!' [^#xA]* #xA )+`
    #[inline(never)]
    fn skip_shebangs(&mut self, cursor: &mut TextCursor<'_>) -> Result<(), Error> {
        while let Ok((rest, _)) = shebang::<_, Fault<_>>(cursor.rest) {
            cursor.need(rest, "\n")?;
            self.has_comments.set(true);
            cursor.rest = rest;
        }
        cursor.need_all_of(cursor.rest, "#!")?;
        self.is_at_start = false;
        Ok(())
    }
}

/// What [`Parser::entry`] found.
enum Member {
    Entry,
    Value,
    Read,
}

impl Machine for Parser {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        if self.is_at_start {
            cursor.out_of_line(|cursor| self.skip_shebangs(cursor))?;
        }
        self.skip_discard(cursor)?;
        if self.due != Due::Value {
            let part = self.nesting.innermost.part;
            if grammar::is_terminator(cursor.peek(), self.edition)
                && self.due == Due::TerminatorOrMember
                && part != Part::Top
            {
                cursor.bump();
                self.due = Due::Member;
                self.skip_discard(cursor)?;
            }
            match (part, cursor.rest.as_bytes()) {
                (Part::Array, [b']', ..]) => return self.close(&cursor.rest[1..], cursor, out),
                (Part::Array, _) => {}
                (Part::Object, [b'}', ..]) => {
                    self.names.close(&self.nesting.innermost.keys);
                    return self.close(&cursor.rest[1..], cursor, out);
                }
                (Part::Tag | Part::CallTag | Part::BeforeArguments, _) => {
                    return self.inside_tag(cursor, out);
                }
                (Part::Body, [b'<', b'/', ..]) => return self.end_tag(cursor, out),
                (Part::Arguments, [b')', ..]) => {
                    return self.end_element(&cursor.rest[1..], cursor, out);
                }
                (Part::Body | Part::Arguments, [b'<', ..]) => {}
                (Part::Object | Part::Body | Part::Arguments, [b'&', ..])
                    if self.edition != Edition::Draft =>
                {
                    return cursor.out_of_line(|cursor| self.entry_without_key(cursor, out));
                }
                (Part::Object | Part::Body | Part::Arguments, _) => {
                    match self.entry(cursor, out)? {
                        Member::Entry => self.skip_discard(cursor)?,
                        Member::Value => {}
                        Member::Read => return GO_ON,
                    }
                }
                (Part::Top, [_, ..]) if self.many => {}
                (Part::Top, _) => return cursor.finish(),
            }
        }
        self.value(cursor, out)
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        let mut error = hints::add(error, found, self.edition, self.nesting.innermost.part);
        if self.nesting.depth() == 0 && self.due != Due::Value {
            error = explain_extra_value(error, found);
        }
        self.nesting.explain(error, found)
    }

    fn fixed_tokens(&self) -> &'static [&'static str] {
        &["null", "true", "false", "//", "<!", "/>", "+:", "#!"]
    }

    fn anchors(&self, anchors: &mut Anchors) {
        self.nesting.anchors(anchors);
        self.names.anchors(anchors);
    }

    fn has_dropped_comments(&self) -> bool {
        self.has_comments.get()
    }

    fn allow_many(&mut self) {
        self.many = true;
        if self.nesting.depth() == 0 {
            self.due = Due::TerminatorOrMember;
        }
    }
}
