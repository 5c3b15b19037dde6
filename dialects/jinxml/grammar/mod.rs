//! The upper-level grammar of JinXML, in its published order. `omitted` has the names that `&` and `+` leave
//! out, and `calls` what edition 2 adds.
//!
//! A step ends with an opener or a value. A rule that gives `true` says that a value is due.

mod calls;
pub(super) mod omitted;

use alloc::borrow::Cow;

use nom::character::complete::satisfy;
use nom::combinator::{opt, peek};

use super::Edition;
use super::tokens::{self, D, DISCARD, ELEMENT_NAME};
use crate::Expected::{self, Description, Symbol};
use crate::combinators::inlining::inlined;
use crate::combinators::{ListSyntax, is_name_start, shebang, symbol};
use crate::format::{Container, Cursor, Format, Latest, Padding, Resume, SyncPoints};
use crate::read::literal::reserved;
use crate::{Error, Event, Name, Span};

#[derive(Clone, Copy)]
pub(super) struct Grammar {
    pub edition: Edition,
    allows_duplicate_keys: bool,
    /// It is `NONE` until the `Shebang` has been passed.
    discard: &'static Padding,
    pub place: Place,
}

/// How far the innermost element has been read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// At the very start, where there is no element yet.
    Shebang,
    /// Among the attributes of `<a …>`, or of `a<…>`.
    Tag,
    /// Between `a<…>` and its `(`.
    BeforeArguments,
    Members,
}

/// What comes next in a container.
#[derive(PartialEq)]
enum Member {
    None,
    Entry,
    Value,
}

impl Format for Grammar {
    const HAS_ELEMENTS: bool = true;
    const HAS_END_TAGS: bool = true;
    const FIXED_TOKENS: &[&str] = &["null", "true", "false", "//", "<!", "/>", "+:", "#!"];

    #[inline(always)]
    fn padding(&self) -> &'static Padding {
        self.discard
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let due = match cursor.container() {
            _ if cursor.latest() == Latest::Key => Member::Value,
            Some(Container::Array) if self.has_member(&ARRAY, cursor)? => Member::Value,
            Some(Container::Object) if self.has_member(&OBJECT, cursor)? => Member::Entry,
            Some(Container::Element) => self.element(cursor)?,
            None if self.initial_jinxml(cursor)? => Member::Value,
            _ => Member::None,
        };
        if due == Member::Value || (due == Member::Entry && self.entry(cursor)?) {
            self.jinxml(cursor)
        } else {
            Ok(())
        }
    }

    fn resume(&mut self, place: Resume) -> Option<SyncPoints> {
        if self.place != Place::Tag || place != Resume::AfterMember {
            self.start_members();
        }
        Some(tokens::sync_points(self.edition, self.place == Place::Tag))
    }
}

const BINDING: &[Expected<'static>] = &[Symbol(":"), Symbol("=")];

impl Grammar {
    pub fn new(edition: Edition, allows_duplicate_keys: bool) -> Self {
        Self { edition, allows_duplicate_keys, discard: &Padding::NONE, place: Place::Shebang }
    }

    /// `InitialJinXML ::= Shebang? JinXML`, where `Shebang ::= ( '#!' [^#xA]* #xA )+`
    #[inline(always)]
    fn initial_jinxml<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
        match self.place {
            Place::Shebang if cursor.read(opt(shebang))?.is_some() => cursor.note_comment(),
            Place::Shebang => self.start_members(),
            _ if cursor.latest() == Latest::Nothing => return Ok(true),
            _ => cursor.finish()?,
        }
        Ok(false)
    }

    fn start_members(&mut self) {
        self.discard = if self.edition == Edition::Draft { &D } else { &DISCARD };
        self.place = Place::Members;
    }

    /// `JinXML ::= Element | JSON`
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn jinxml<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        if cursor.is_at("<")? { self.start_tag(cursor) } else { self.json(cursor) }
    }

    /// `Element ::= StartTag ( ( Entry | JinXML ) Terminator? )* EndTag | FusedTag`, from its name on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<Member, Error> {
        if self.place != Place::Members {
            return self.rest_of_tag(cursor).map(|()| Member::None);
        }
        if cursor.has_children() && self.edition != Edition::Draft {
            cursor.separator(TERMINATOR)?;
        }
        let is_call = calls::is_call(cursor);
        match cursor.peek()? {
            Some(b'<') if !is_call && cursor.is_at("</")? => {
                self.end_tag(cursor).map(|()| Member::None)
            }
            Some(b')') if is_call => calls::end(cursor).map(|()| Member::None),
            Some(b'<' | b'[' | b'{' | b'-' | b'0'..=b'9') => Ok(Member::Value),
            _ => Ok(Member::Entry),
        }
    }

    /// `StartTag ::= '<' ElementName Attribute* '>'`, as far as any attributes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start_tag<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        cursor.read_with(symbol("<"))?;
        let start = cursor.span().start;
        cursor.skip_padding()?;
        let name = self.element_name(cursor)?;
        let span = Span { start, end: cursor.span().end };
        match name {
            Some(name) => cursor.give_at(Event::StartElement(cursor.name(&name)), span)?,
            None => self.start_without_name(cursor.span(), span, cursor)?,
        }
        self.place = Place::Tag;
        if cursor.accept(">")? {
            self.place = Place::Members;
        }
        Ok(())
    }

    /// One `Attribute` of a `StartTag` or a `FusedTag`, or the tag's end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rest_of_tag<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        if self.place == Place::BeforeArguments {
            return self.start_arguments(cursor);
        }
        if self.edition == Edition::Two && cursor.latest() == Latest::Value {
            cursor.separator(TERMINATOR)?;
        }
        if cursor.accept(">")? {
            self.place =
                if calls::is_call(cursor) { Place::BeforeArguments } else { Place::Members };
            Ok(())
        } else if cursor.accept("/>")? {
            self.fused_tag(cursor)
        } else {
            self.attribute(cursor)
        }
    }

    /// `EndTag ::= '</' ElementName '>'`, and `'</' '>'` in the draft.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_tag<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        if cursor.accept_end_tag()? {
            return Ok(());
        }
        cursor.read_with(symbol("</"))?;
        let start = cursor.span().start;
        cursor.skip_padding()?;
        let is_bare = self.edition == Edition::Draft && cursor.is_at(">")?;
        let name = if is_bare { None } else { self.element_name(cursor)? };
        let name_span = cursor.span();
        cursor.skip_padding()?;
        cursor.read_with(symbol(">"))?;
        match name {
            Some(name) => cursor.match_end_tag(Name::new(&name, name_span))?,
            None => omitted::require_name(cursor)?,
        }
        cursor.give_at(Event::End, Span { start, end: cursor.span().end })
    }

    /// `FusedTag ::= '<' ElementName Attribute* '/>'`, once all of it has been read.
    #[inline(always)]
    fn fused_tag<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        omitted::require_name(cursor)?;
        self.place = Place::Members;
        cursor.give(Event::End)
    }

    /// `ElementName ::= NCName | '&' | String`, with `None` for a name that is left out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element_name<'a>(
        &self,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<Option<Cow<'a, str>>, Error> {
        match self.name_in_tag(cursor)? {
            None if cursor.accept(omitted::sign(self.edition))? => Ok(None),
            None => Err(cursor.expected_any(&[ELEMENT_NAME])),
            name => Ok(name),
        }
    }

    /// `Attribute ::= FieldPrefix String`
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attribute<'a>(&self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let Some(key) = self.name_in_tag(cursor)? else {
            return Err(cursor.expected_any(&[
                Description("an attribute"),
                Symbol(">"),
                Symbol("/>"),
            ]));
        };
        let key = cursor.name(&key);
        if !self.binding(cursor)? {
            return Err(cursor.expected_any(BINDING));
        }
        cursor.skip_padding()?;
        let value = self.string(cursor)?;
        let span = cursor.span();
        let starts_key = |next: char| is_name_start(next) || matches!(next, '"' | '\'');
        if self.edition == Edition::Draft && cursor.read(opt(peek(satisfy(starts_key))))?.is_some()
        {
            return Err(cursor.expected("whitespace between attributes"));
        }
        cursor.give_at(Event::Attribute(key), key.span())?;
        cursor.give_at(Event::String(&value), span)
    }

    /// `JSON ::= Reserved | Number | String | Array | Object`, where `Reserved ::= 'null' | 'true' | 'false'`
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn json<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match cursor.peek()? {
            Some(b'"' | b'\'') => {
                let text = self.string(cursor)?;
                cursor.give(Event::String(&text))
            }
            Some(b'-' | b'0'..=b'9') => {
                let number = cursor.read_with(inlined!(tokens::number))?;
                cursor.give(Event::Number(number))
            }
            Some(b'[') => cursor.open(&ARRAY, Event::StartArray),
            Some(b'{') => cursor.open(&OBJECT, Event::StartObject),
            _ => {
                let word = cursor.try_read(inlined!(tokens::name))?;
                match word.and_then(reserved) {
                    Some(Event::Bool(value)) => cursor.give(Event::Bool(value)),
                    Some(_) => cursor.give(Event::Null),
                    None => self.variable_or_call(word, cursor),
                }
            }
        }
    }
}

/// `Array ::= '[' ( JinXML Terminator? )* ']'`
const ARRAY: ListSyntax = ListSyntax::new("[", "]").separators(TERMINATOR).last_separator();

/// `Object ::= '{' ( Entry Terminator? )* '}'`
const OBJECT: ListSyntax = ListSyntax::new("{", "}").separators(TERMINATOR).last_separator();

impl Grammar {
    /// `Entry ::= ( NCName | String ) ( ':' | '=' | '+:' | '+=' ) JinXML`, as far as its value. In an element,
    /// a word or a string may turn out to be a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
        let is_in_object = cursor.container() == Some(Container::Object);
        let is_quoted = matches!(cursor.peek()?, Some(b'"' | b'\''));
        let Some(text) = self.name_or_string(cursor)? else {
            return self.entry_without_key(cursor);
        };
        let span = cursor.span();
        if self.binding(cursor)? {
            cursor.give_at(Event::Key(Name::new(&text, span)), span)?;
            cursor.skip_padding().map(|()| true)
        } else if is_in_object {
            Err(cursor.expected_any(BINDING))
        } else if is_quoted {
            cursor.give_at(Event::String(&text), span).map(|()| false)
        } else {
            cursor.rewind(span).map(|()| true)
        }
    }

    /// `NCName | String`, which starts a `FieldPrefix`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn name_or_string<'a>(
        &self,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<Option<Cow<'a, str>>, Error> {
        match cursor.peek()? {
            Some(b'"' | b'\'') => self.string(cursor).map(Some),
            _ => Ok(cursor.try_read(inlined!(tokens::name))?.map(Cow::Borrowed)),
        }
    }

    /// The same in a tag, where quotes are too rare to be worth inlining.
    #[inline(always)]
    fn name_in_tag<'a>(&self, cursor: &mut impl Cursor<'a>) -> Result<Option<Cow<'a, str>>, Error> {
        if let Some(name) = cursor.try_read(inlined!(tokens::name))? {
            return Ok(Some(Cow::Borrowed(name)));
        }
        let has_references = cursor.peek()? == Some(b'\'') && self.edition != Edition::Two;
        let string = cursor.try_read(|input| tokens::rare_string(self.edition, input));
        string.map_err(|error| tokens::with_hint(error, has_references))
    }

    /// `':' | '=' | '+:' | '+='`, which ends a `FieldPrefix`. It says whether there is one.
    #[inline(always)]
    fn binding<'a>(&self, cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
        cursor.skip_padding()?;
        let is_first = cursor.accept(":")? || cursor.accept("=")?;
        let is_another = !is_first && (cursor.accept("+:")? || cursor.accept("+=")?);
        if is_another || self.allows_duplicate_keys {
            cursor.allow_repeat();
        }
        Ok(is_first || is_another)
    }

    #[inline(always)]
    fn string<'a>(&self, cursor: &mut impl Cursor<'a>) -> Result<Cow<'a, str>, Error> {
        let edition = self.edition;
        let has_references = cursor.peek()? == Some(b'\'') && edition != Edition::Two;
        let string = cursor.read_with(inlined!(tokens::string(edition)));
        string.map_err(|error| tokens::with_hint(error, has_references))
    }
}

/// `Terminator ::= ',' | ';'`, or none. The draft has none: there a comma is discarded.
const TERMINATOR: &[&str] = &[",", ";", ""];

impl Grammar {
    #[inline(always)]
    fn has_member<'a>(
        &self,
        list: &ListSyntax,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<bool, Error> {
        // In the draft a `;` is a bad member.
        if self.edition == Edition::Draft && cursor.is_at(";")? {
            Ok(true)
        } else {
            cursor.has_member(list)
        }
    }
}
