//! Nesting: `array`, `object` and `member` of RFC 8259.

use alloc::vec::Vec;

use super::{Options, grammar};
use crate::engine::{Anchors, Container, Cursor, GO_ON, Machine, Names, Nesting, Scope, Step};
use crate::event::Receiver;
use crate::literal::{explain_extra_value, foreign_word};
use crate::{Error, ErrorKind, Event, Name, Span};

#[derive(Clone, Copy, PartialEq)]
enum Open {
    Top,
    Array,
    Object,
}

impl Container for Open {
    const TOP: Self = Self::Top;

    fn wording(&self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Top => None,
            Self::Array => Some(("array", "]")),
            Self::Object => Some(("object", "}")),
        }
    }
}

/// What comes next.
#[derive(Clone, Copy, PartialEq)]
enum Due {
    FirstMember,
    Member,
    Colon,
    Value,
    Separator,
}

pub(super) struct Parser {
    nesting: Nesting<Open>,
    due: Due,
    many: bool,
    /// The keys of the open objects, if duplicates are refused.
    keys: Option<(Names, Vec<Scope>)>,
}

impl Parser {
    #[inline]
    pub fn new(options: &Options) -> Self {
        let keys = (!options.allow_duplicate_keys).then(Default::default);
        Self {
            nesting: Nesting::new(options.settings.max_depth),
            due: Due::Value,
            many: false,
            keys,
        }
    }

    #[inline(always)]
    fn is_at_closer(&self, cursor: &Cursor<'_>) -> bool {
        matches!(
            (self.nesting.innermost, cursor.peek()),
            (Open::Array, Some(b']')) | (Open::Object, Some(b'}'))
        )
    }

    #[inline(always)]
    fn open(&mut self, open: Open, cursor: &mut Cursor<'_>, out: &mut impl Receiver) -> Step {
        self.nesting.open(open, cursor.offset(cursor.rest))?;
        if let (Some((names, scopes)), Open::Object) = (&mut self.keys, open) {
            scopes.push(names.scope());
        }
        out.event(
            if open == Open::Array { Event::StartArray } else { Event::StartObject },
            cursor.bump(),
        );
        self.due = Due::FirstMember;
        GO_ON
    }

    #[inline(always)]
    fn close(&mut self, cursor: &mut Cursor<'_>, out: &mut impl Receiver) -> Step {
        if let (Some((names, scopes)), Open::Object) = (&mut self.keys, self.nesting.innermost) {
            scopes.pop().inspect(|scope| names.close(scope));
        }
        self.nesting.close();
        out.event(Event::End, cursor.bump());
        self.due = Due::Separator;
        GO_ON
    }

    #[inline(always)]
    fn key(&mut self, cursor: &mut Cursor<'_>, out: &mut impl Receiver) -> Result<(), Error> {
        if cursor.peek() != Some(b'"') {
            return Err(cursor.expected("a key in double quotes"));
        }
        let (rest, key) = cursor.check(grammar::string(cursor.rest))?;
        let key = Name::new(&key, cursor.advance(rest));
        if let Some((names, scopes)) = &mut self.keys {
            refuse_duplicate(names, scopes, key.text, key.span, *cursor)?;
        }
        out.event(Event::Key(key), key.span);
        self.due = Due::Colon;
        Ok(())
    }

    #[inline(always)]
    fn value(&mut self, cursor: &mut Cursor<'_>, out: &mut impl Receiver) -> Step {
        match cursor.peek() {
            Some(b'"') => {
                let (rest, text) = cursor.check(grammar::string(cursor.rest))?;
                out.event(Event::String(&text), cursor.advance(rest));
            }
            Some(b'-' | b'0'..=b'9') => {
                let (rest, number) = cursor.check(grammar::number(cursor.rest))?;
                cursor.need(rest, "")?;
                out.event(Event::Number(number), cursor.advance(rest));
            }
            Some(b'[') => return self.open(Open::Array, cursor, out),
            Some(b'{') => return self.open(Open::Object, cursor, out),
            _ => {
                let (rest, literal) = cursor.check(grammar::literal(cursor.rest))?;
                cursor.need(rest, "")?;
                out.literal(literal, cursor.advance(rest));
            }
        }
        self.due = Due::Separator;
        GO_ON
    }
}

#[inline(never)]
fn refuse_duplicate(
    names: &mut Names,
    scopes: &mut [Scope],
    text: &str,
    span: Span,
    cursor: Cursor<'_>,
) -> Result<(), Error> {
    let key = Name::new(text, span);
    match scopes.last_mut().and_then(|scope| names.insert(scope, key, &cursor)) {
        Some(first) => Err(Error::duplicate("key", key, first)),
        None => Ok(()),
    }
}

impl Machine for Parser {
    #[inline(always)]
    fn step(&mut self, cursor: &mut Cursor<'_>, out: &mut impl Receiver) -> Step {
        cursor.skip_whitespace();
        if self.due == Due::Separator {
            match (self.nesting.innermost, cursor.peek()) {
                (Open::Top, Some(_)) if self.many => self.due = Due::Value,
                (Open::Top, _) => return cursor.finish(),
                (_, Some(b',')) => {
                    cursor.bump();
                    self.due = Due::Member;
                    cursor.skip_whitespace();
                }
                _ if self.is_at_closer(cursor) => return self.close(cursor, out),
                (Open::Array, _) => return Err(cursor.expected("`,` or `]`")),
                (Open::Object, _) => return Err(cursor.expected("`,` or `}`")),
            }
        } else if self.due == Due::FirstMember && self.is_at_closer(cursor) {
            return self.close(cursor, out);
        }
        if self.nesting.innermost == Open::Object {
            if matches!(self.due, Due::FirstMember | Due::Member) {
                self.key(cursor, out)?;
                cursor.skip_whitespace();
            }
            if self.due == Due::Colon {
                if cursor.peek() != Some(b':') {
                    return Err(cursor.expected("`:`"));
                }
                cursor.bump();
                self.due = Due::Value;
                cursor.skip_whitespace();
            }
        }
        self.value(cursor, out)
    }

    fn explain(&self, mut error: Error, found: &str) -> Error {
        let (due, is_top) = (self.due, self.nesting.depth() == 0);
        let is_key_due =
            self.nesting.innermost == Open::Object && matches!(due, Due::FirstMember | Due::Member);
        let hint = match found.as_bytes() {
            [b'/', b'/' | b'*', ..] => {
                Some("JSON has no comments; the `jinxml` and `mark` dialects do")
            }
            [b'<', ..] => Some("this looks like markup; try the `xml` or `jinxml` dialect"),
            [b']' | b'}', ..] if due == Due::Member => {
                Some("JSON allows no trailing comma; remove it")
            }
            [b'\'', ..] => Some("JSON strings take double quotes"),
            [b'"' | b'[' | b'{' | b'0'..=b'9', ..] if due == Due::Separator && !is_top => {
                Some("is a comma missing before this?")
            }
            [first, ..] if first.is_ascii_alphabetic() && is_key_due => {
                Some("put the key in quotes, or use the `jinxml` or `mark` dialect")
            }
            [b'N', b'a', b'N', ..] | [b'I', b'n', b'f', ..] | [b'-', b'I', b'n', b'f', ..] => {
                Some("JSON has no `NaN` or `Infinity`; the `mark` dialect does")
            }
            _ => foreign_word(found),
        };
        error = error.or_hint_if(ErrorKind::Unexpected, hint);
        if is_top && due == Due::Separator {
            error = explain_extra_value(error, found);
        }
        let escape = "write it as an escape such as `\\n`, or close the string before it";
        self.nesting.explain(error.or_hint_if(ErrorKind::InvalidCharacter, Some(escape)), found)
    }

    fn anchors(&self, anchors: &mut Anchors) {
        self.nesting.anchors(anchors);
        self.keys.as_ref().inspect(|(names, _)| names.anchors(anchors));
    }

    fn allow_many(&mut self) {
        self.many = true;
        if self.nesting.depth() == 0 {
            self.due = Due::Separator;
        }
    }
}
