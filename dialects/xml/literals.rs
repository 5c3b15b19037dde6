//! Entities inside attribute values and entity values (sections 3.3.3 and 4.5).

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::entities::{Entities, Input, Piece, UNEXPANDED, misuse, pieces};
use super::grammar::{self, pe_reference};
use crate::combinators::{
    Cause, MarkupSyntax, Parsed, Unescaped, attribute_value, is_space, normalize_line_ends, refuse,
};
use crate::error::quote;
use crate::read::engine::TextCursor;
use crate::{Error, ErrorKind, Span};

/// How the text of an entity is copied into a literal.
#[derive(Clone, Copy)]
enum Literal {
    AttValue { is_outside: bool },
    EntityValue,
}

/// What is left to do after one step of copying.
enum Copied {
    Done,
    /// The step was a reference to this entity, which is now open.
    Opened(Input),
    /// It was one to a parameter entity that can't be read.
    Unread,
}

fn push_unexpanded(name: &str, text: &mut String) {
    text.push(UNEXPANDED);
    text.push_str(name);
    text.push(UNEXPANDED);
}

impl Entities {
    /// `[10] AttValue` at the cursor, with its entities expanded. `is_outside` says that it stands
    /// in the external subset or a parameter entity.
    pub fn att_value<'a>(
        &mut self,
        cursor: &TextCursor<'a>,
        syntax: MarkupSyntax,
        is_outside: bool,
    ) -> Result<Cow<'a, str>, Error> {
        let mut failure = None;
        let mut length = 0;
        let reference = |input: &'a str| -> Parsed<'a, Unescaped> {
            let Err(nom::Err::Error(_)) = grammar::plain_reference(input) else {
                return grammar::plain_reference(input);
            };
            if let Some((rest, text, _)) = self
                .repairs
                .mend(input, false, |name| self.general.contains_key(name))
                .filter(|_| !self.is_in_dtd)
            {
                return Ok((rest, text));
            }
            let (rest, name) = grammar::entity_ref(input)?;
            let mut text = String::new();
            let span = cursor.span(input, rest);
            let outcome =
                self.open_in_attribute(name, span, is_outside, &mut text).and_then(|input| {
                    self.include(input, Literal::AttValue { is_outside }, span, &mut text)?;
                    length += text.len();
                    self.budget.check_token(length, span)
                });
            failure = outcome.err();
            if failure.is_some() {
                refuse(input, Cause::UnknownReference)
            } else {
                Ok((rest, Unescaped::Text(text.into())))
            }
        };
        let result = attribute_value(syntax, reference)(cursor.rest);
        failure.map_or_else(|| Ok(cursor.check(result)?.1), Err)
    }

    /// Expands those of a value's unexpanded entities that have been declared since it was read.
    pub fn expand_late(&mut self, value: &str, span: Span) -> Result<String, Error> {
        let mut text = String::new();
        for piece in pieces(value) {
            match piece {
                Piece::Text(plain) => text.push_str(plain),
                Piece::Entity(name) if self.general.contains_key(name) => {
                    let input = self.open_in_attribute(name, span, true, &mut text)?;
                    self.include(input, Literal::AttValue { is_outside: true }, span, &mut text)?;
                }
                Piece::Entity(name) => push_unexpanded(name, &mut text),
            }
        }
        Ok(text)
    }

    /// WFC: No External Entity References
    fn open_in_attribute(
        &mut self,
        name: &str,
        span: Span,
        is_outside: bool,
        text: &mut String,
    ) -> Result<Option<Input>, Error> {
        let Some(id) = self.find_general(name, span, is_outside)? else {
            self.budget.spend_on_nodes(2, span)?;
            push_unexpanded(name, text);
            return Ok(None);
        };
        if self.list[id].external_id.is_some() {
            return Err(misuse(
                span,
                format!("an attribute value can't hold the external entity {}", quote(name)),
            ));
        }
        self.open(id, span)
    }

    /// Finds and opens a parameter entity. `None` means that it can't be read.
    pub fn open_parameter(&mut self, name: &str, span: Span) -> Result<Option<Input>, Error> {
        self.may_be_incomplete = true;
        match self.parameter.get(name) {
            Some(&id) => self.open(id, span),
            None => {
                self.violations.add(span, || format!("unknown parameter entity {}", quote(name)));
                Ok(None)
            }
        }
    }

    /// The replacement text for the inside of an `[9] EntityValue`, which is all that the cursor
    /// has left. `None` means that it needs a parameter entity that can't be read.
    pub fn replacement_text(
        &mut self,
        mut cursor: TextCursor<'_>,
        is_external: bool,
        is_in_document: bool,
    ) -> Result<Option<String>, Error> {
        let mut text = String::new();
        while !cursor.rest.is_empty() {
            let (plain, rest) =
                cursor.rest.split_at(cursor.rest.find(['%', '&']).unwrap_or(cursor.rest.len()));
            text.push_str(&if is_in_document { normalize_line_ends(plain) } else { plain.into() });
            cursor.rest = rest;
            if rest.starts_with('%') && !is_external {
                return Err(reference_in_internal_subset(cursor.offset(rest)));
            }
            let is_whole = match self.copy(&mut cursor, Literal::EntityValue, &mut text)? {
                Copied::Done => true,
                Copied::Opened(input) => {
                    let span = cursor.span(rest, cursor.rest);
                    self.include(Some(input), Literal::EntityValue, span, &mut text)?
                }
                Copied::Unread => false,
            };
            if !is_whole {
                return Ok(None);
            }
        }
        Ok(Some(text))
    }

    /// Copies an entity and those within it, and says whether all could be read.
    fn include(
        &mut self,
        input: Option<Input>,
        literal: Literal,
        span: Span,
        text: &mut String,
    ) -> Result<bool, Error> {
        let mut inputs = Vec::from_iter(input);
        let mut is_whole = true;
        while let Some(input) = inputs.last_mut() {
            let mut cursor = TextCursor::new(&input.text[input.at..], input.at as u64, false);
            if cursor.rest.is_empty() {
                self.close(input.entity);
                inputs.pop();
                continue;
            }
            let known_violations = self.violations.len();
            let inner = self
                .copy(&mut cursor, literal, text)
                .map_err(|error| self.relocate(error, input.entity, span))?;
            self.relocate_violations(known_violations, input.entity, span);
            self.budget.check_token(text.len(), span)?;
            input.at = input.text.len() - cursor.rest.len();
            match inner {
                Copied::Done => {}
                Copied::Opened(input) => inputs.push(input),
                Copied::Unread => is_whole = false,
            }
        }
        Ok(is_whole)
    }

    /// Copies a run of text or one reference.
    fn copy(
        &mut self,
        cursor: &mut TextCursor<'_>,
        literal: Literal,
        text: &mut String,
    ) -> Result<Copied, Error> {
        let input = cursor.rest;
        match (literal, input.as_bytes()) {
            (_, [b'&', b'#', ..]) => {
                let (rest, character) = cursor.check(grammar::char_ref(input))?;
                character.push_to(text);
                cursor.rest = rest;
            }
            (Literal::EntityValue, [b'&', ..]) => {
                (cursor.rest, _) = cursor.check(grammar::entity_ref(input))?;
                text.push_str(&input[..input.len() - cursor.rest.len()]);
            }
            (Literal::EntityValue, [b'%', ..]) => {
                let (rest, name) = cursor.check(pe_reference(input))?;
                let input = self.open_parameter(name, cursor.advance(rest))?;
                return Ok(input.map_or(Copied::Unread, Copied::Opened));
            }
            (Literal::EntityValue, _) => {
                let plain;
                (plain, cursor.rest) =
                    input.split_at(input.find(['%', '&']).unwrap_or(input.len()));
                text.push_str(plain);
            }
            (Literal::AttValue { is_outside }, [b'&', ..]) => {
                if let Ok((rest, character)) = grammar::plain_reference(input) {
                    character.push_to(text);
                    cursor.rest = rest;
                } else {
                    let (rest, name) = cursor.check(grammar::entity_ref(input))?;
                    let input =
                        self.open_in_attribute(name, cursor.advance(rest), is_outside, text)?;
                    return Ok(input.map_or(Copied::Done, Copied::Opened));
                }
            }
            (Literal::AttValue { .. }, [b'<', ..]) => {
                cursor.check::<()>(refuse(
                    input,
                    Cause::ForbiddenSequence { text: "<", place: "an attribute value" },
                ))?;
            }
            (Literal::AttValue { .. }, _) => {
                let length = memchr::memchr2(b'&', b'<', input.as_bytes()).unwrap_or(input.len());
                let mut words = input[..length].split(is_space);
                text.extend(words.next());
                words.for_each(|word| text.extend([" ", word]));
                cursor.rest = &input[length..];
            }
        }
        Ok(Copied::Done)
    }
}

/// WFC: PEs in Internal Subset
pub(super) fn reference_in_internal_subset(start: u64) -> Error {
    let message = "in the internal subset, `%` can't stand inside a declaration";
    Error::at(ErrorKind::InvalidReference, Span::at(start, 1), message)
        .with_hint("a percent sign itself is written `&#37;`")
}
