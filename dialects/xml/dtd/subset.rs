//! Reads the two subsets: `[28b] intSubset`, `[31] extSubsetDecl` and their parameter entities.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::declare::{Declarer, Setting};
use super::gathered::Gathered;
use super::{Dtd, checked_pi, grammar};
use crate::Expected::Description;
use crate::combinators::{Parsed, normalize_line_ends, symbol, xml_comment};
use crate::read::engine::TextCursor;
use crate::xml::Options;
use crate::xml::budget::Budget;
use crate::xml::entities::{Entities, Entity, Input};
use crate::xml::grammar::{CHAR, pe_reference};
use crate::xml::literals::reference_in_internal_subset;
use crate::{Declaration, Definition, Doctype, Error, ErrorKind, Span};

/// An open parameter entity, or the external subset.
struct Frame {
    input: Input,
    /// Tells one expansion from another, for the constraints on nesting.
    serial: usize,
    /// For an entity between declarations, how many sections were open at its reference. Such an
    /// entity must hold whole declarations and sections.
    whole_from: Option<usize>,
    /// The location of the nearest external entity, itself included.
    location: Option<Arc<str>>,
}

struct Subsets<'o> {
    declarer: Declarer<'o>,
    frames: Vec<Frame>,
    /// The serial of the frame in which each open `INCLUDE` section began.
    sections: Vec<usize>,
    serial: usize,
    /// The place in the document that the open frames stem from.
    reference: Span,
}

/// Reads the DOCTYPE at the cursor, and gives the text after it.
pub(in crate::dialects::xml) fn read<'a>(
    cursor: &TextCursor<'a>,
    options: &Options,
    declaration: &Declaration,
    max_token: usize,
) -> Result<(&'a str, Doctype, Dtd), Error> {
    let (rest, (name, external_id)) = cursor.check(grammar::doctype_head(cursor.rest))?;
    let opener = Span::at(cursor.offset(cursor.rest), 9);
    let head = cursor.span(cursor.rest, rest);
    let mut cursor = TextCursor { rest, ..*cursor };
    let mut entities = Entities::new(
        options,
        declaration,
        Budget::new(options.syntax.max_expansion, max_token, cursor.end),
    );
    entities.may_be_incomplete = external_id.is_some() || options.syntax.dtd.is_some();
    let declarer = Declarer::new(entities, options);
    let mut subsets =
        Subsets { declarer, frames: Vec::new(), sections: Vec::new(), serial: 0, reference: head };
    subsets.declarer.check_qualified(name, head)?;

    let mut internal_subset = None;
    if let Some(text) = rest.strip_prefix('[') {
        cursor.rest = text;
        subsets.internal(&mut cursor, opener)?;
        internal_subset =
            Some(normalize_line_ends(&text[..text.len() - cursor.rest.len()]).into_owned());
        cursor.advance(&cursor.rest[1..]);
        cursor.skip_whitespace();
    }
    let (rest, ()) = cursor.check(symbol(">")(cursor.rest))?;

    if external_id.is_some() || options.syntax.dtd.is_some() {
        let entities = subsets.entities();
        let external_id = external_id.clone();
        let base = options.syntax.location.clone();
        entities.list.push(Entity {
            is_parameter: true,
            external_id,
            base,
            given: options.syntax.dtd.clone(),
            ..Entity::default()
        });
        let input = entities.open(entities.list.len() - 1, head)?;
        subsets.reference = head;
        subsets.enter(input, true);
        subsets.read_frames()?;
    }
    let (dtd, definitions) = subsets.declarer.finish(head)?;
    let definitions = Arc::new(definitions);
    Ok((
        rest,
        Doctype { name: name.into(), external_id, internal_subset, definitions, position: 0 },
        dtd,
    ))
}

fn broken(cursor: &TextCursor<'_>, message: &str) -> Error {
    Error::at(ErrorKind::Unexpected, Span::at(cursor.offset(cursor.rest), 0), message)
}

impl Subsets<'_> {
    fn entities(&mut self) -> &mut Entities {
        &mut self.declarer.dtd.entities
    }

    fn setting(&self) -> Setting {
        let frame = self.frames.last();
        Setting {
            reference: frame.map(|_| self.reference),
            location: frame.and_then(|frame| frame.location.clone()),
        }
    }

    /// Reads up to the `]`.
    fn internal(&mut self, cursor: &mut TextCursor<'_>, opener: Span) -> Result<(), Error> {
        loop {
            cursor.skip_whitespace();
            match cursor.peek() {
                Some(b']') => return Ok(()),
                None => return Err(Error::unclosed("DOCTYPE", "]>", opener, cursor.end)),
                Some(_) => self.item(cursor)?,
            }
            self.read_frames()?;
        }
    }

    fn enter(&mut self, input: Option<Input>, is_between_declarations: bool) {
        let Some(input) = input else { return self.declarer.missed_an_entity() };
        let origin = self.entities().list[input.entity]
            .origin
            .as_ref()
            .map(|origin| origin.location.clone());
        let location = origin.or_else(|| self.frames.last()?.location.clone());
        self.serial += 1;
        let whole_from = is_between_declarations.then_some(self.sections.len());
        self.frames.push(Frame { input, serial: self.serial, whole_from, location });
    }

    fn leave(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.entities().close(frame.input.entity);
        }
    }

    /// Reads until every frame has ended.
    fn read_frames(&mut self) -> Result<(), Error> {
        while let Some(frame) = self.frames.last() {
            let Input { text, at, entity } = frame.input.clone();
            let whole_from = frame.whole_from;
            let index = self.frames.len() - 1;
            let known_violations = self.entities().violations.len();
            let mut cursor = TextCursor::new(&text[at..], at as u64, false);
            cursor.skip_whitespace();
            let outcome = if !cursor.rest.is_empty() {
                self.frames[index].input.at = text.len() - cursor.rest.len();
                self.item_in_frame(index, cursor)
            } else if whole_from.is_some_and(|sections| sections != self.sections.len()) {
                Err(broken(&cursor, "a conditional section opens or closes without its other end"))
            } else {
                self.leave();
                Ok(())
            };
            let reference = self.reference;
            let entities = self.entities();
            entities.relocate_violations(known_violations, entity, reference);
            outcome.map_err(|error| entities.relocate(error, entity, reference))?;
        }
        Ok(())
    }

    fn item_in_frame(&mut self, index: usize, mut cursor: TextCursor<'_>) -> Result<(), Error> {
        let start = Span::at(cursor.offset(cursor.rest), 0);
        match cursor.rest.as_bytes() {
            [b'<', b'!', b'[', ..] => {
                return self.section(start).map_err(|error| error.placed(start));
            }
            [b'<', b'!', b'A'..=b'Z', ..] if self.frames[index].location.is_some() => {
                return self.gathered_declaration(start).map_err(|error| error.placed(start));
            }
            [b']', b']', b'>', ..] => {
                let is_own =
                    self.frames[index].whole_from.is_none_or(|outer| self.sections.len() > outer);
                let opened_in = self.sections.pop().filter(|_| is_own);
                let opened_in = opened_in
                    .ok_or_else(|| broken(&cursor, "`]]>` closes no conditional section"))?;
                self.check_nesting(
                    opened_in,
                    self.frames[index].serial,
                    start,
                    "a conditional section",
                );
                cursor.rest = &cursor.rest[3..];
            }
            _ => self.item(&mut cursor)?,
        }
        self.frames[index].input.at = cursor.offset(cursor.rest) as usize;
        Ok(())
    }

    /// `markupdecl | DeclSep`, where no parameter entity may stand inside a declaration.
    fn item(&mut self, cursor: &mut TextCursor<'_>) -> Result<(), Error> {
        let input = cursor.rest;
        match input.as_bytes() {
            [b'%', ..] => {
                let (rest, name) = cursor.check(pe_reference(input))?;
                let span = cursor.advance(rest);
                if self.frames.is_empty() {
                    self.reference = span;
                }
                let input = self.entities().open_parameter(name, span)?;
                self.enter(input, true);
            }
            [b'<', b'!', b'-', b'-', ..] => {
                (cursor.rest, _) = cursor.check(xml_comment(CHAR)(input))?
            }
            [b'<', b'?', ..] => {
                let (rest, (target, data)) =
                    checked_pi(input, cursor.end, self.declarer.options.syntax.namespaces)?;
                self.declarer
                    .definitions
                    .push(Definition::Instruction { target: target.into(), data: data.into() });
                cursor.rest = rest;
            }
            [b'<', b'!', b'[', ..] => {
                return Err(broken(cursor, "the internal subset can't hold a conditional section"));
            }
            [b'<', b'!', ..] => {
                let (rest, declaration) =
                    cursor.check(grammar::markup_decl(input)).map_err(|error| {
                        let found = &input[(error.span().start - cursor.offset(input)) as usize..];
                        if pe_reference(found).is_ok() {
                            reference_in_internal_subset(error.span().start)
                        } else {
                            error
                        }
                    })?;
                self.declarer.declare(declaration, cursor, &self.setting(), None)?;
                cursor.rest = rest;
            }
            _ => return Err(cursor.expected(&[Description("a declaration")])),
        }
        Ok(())
    }

    fn gathered_declaration(&mut self, start: Span) -> Result<(), Error> {
        let setting = self.setting();
        let known_violations = self.entities().violations.len();
        let gathered = self.gather('>')?;
        if let Some(declaration) =
            self.parse_gathered(&gathered, grammar::markup_decl, start, "a declaration")?
        {
            self.declarer.declare(
                declaration,
                &TextCursor::new(&gathered.text, 0, false),
                &setting,
                Some(&gathered),
            )?;
        }
        self.entities().violations.place_all(known_violations, start);
        Ok(())
    }

    /// `[61] conditionalSect ::= includeSect | ignoreSect`
    fn section(&mut self, start: Span) -> Result<(), Error> {
        let gathered = self.gather('[')?;
        let serial = gathered.serial_at(0);
        if self.parse_gathered(&gathered, grammar::section_start, start, "a conditional section")?
            == Some(true)
        {
            self.sections.push(serial);
            return Ok(());
        }
        // `[64] ignoreSectContents ::= Ignore ('<![' ignoreSectContents ']]>' Ignore)*`
        let mut depth = 1_usize;
        while depth > 0 {
            let frame = self.unfinished_frame()?;
            let rest = &frame.input.text.as_bytes()[frame.input.at..];
            let found = rest.windows(3).position(|window| window == b"<![" || window == b"]]>");
            frame.input.at += found.map_or(rest.len(), |at| at + 3);
            depth = found.map_or(depth, |at| if rest[at] == b'<' { depth + 1 } else { depth - 1 });
        }
        self.check_nesting(
            serial,
            self.frames.last().map_or(0, |frame| frame.serial),
            start,
            "a conditional section",
        );
        Ok(())
    }

    /// Gives `None` if a part of the text could not be read.
    fn parse_gathered<'g, T>(
        &mut self,
        gathered: &'g Gathered,
        production: fn(&'g str) -> Parsed<'g, T>,
        start: Span,
        what: &str,
    ) -> Result<Option<T>, Error> {
        self.check_nesting(
            gathered.serial_at(0),
            gathered.serial_at(gathered.text.len()),
            start,
            what,
        );
        if gathered.has_unread_entity {
            return Ok(None);
        }
        Ok(Some(TextCursor::new(&gathered.text, 0, false).check(production(&gathered.text))?.1))
    }

    /// VC: Proper Declaration/PE Nesting, and Proper Conditional Section/PE Nesting
    fn check_nesting(&mut self, opened_in: usize, closed_in: usize, span: Span, what: &str) {
        if opened_in != closed_in {
            self.entities()
                .violations
                .add(span, || alloc::format!("{what} must end in the entity in which it starts"));
        }
    }

    /// The innermost frame with text left, in the middle of a declaration or section.
    fn unfinished_frame(&mut self) -> Result<&mut Frame, Error> {
        while self.frames.last().is_some_and(|frame| {
            frame.input.at == frame.input.text.len() && frame.whole_from.is_none()
        }) {
            self.leave();
        }
        let frame = self.frames.last_mut().filter(|frame| frame.input.at < frame.input.text.len());
        frame.ok_or_else(|| Error::plain(ErrorKind::Unclosed, "unclosed declaration or section"))
    }

    /// Collects the text from the `<!` at hand through `closer`, across parameter entities.
    fn gather(&mut self, closer: char) -> Result<Gathered, Error> {
        let mut gathered = Gathered::default();
        loop {
            let frame = self.unfinished_frame()?;
            let text = frame.input.text.clone();
            let serial = frame.serial;
            let mut cursor = TextCursor::new(&text[frame.input.at..], frame.input.at as u64, false);
            if gathered.pieces.last().is_none_or(|&(_, latest)| latest != serial) {
                // Section 4.4.8: an entity's text has a space on each side.
                gathered.text.extend((!gathered.pieces.is_empty()).then_some(' '));
                gathered.pieces.push((gathered.text.len(), serial));
            }
            let input = cursor.rest;
            let mut reference = None;
            cursor.rest = match input.as_bytes() {
                [b'<', b'!', b'[', ..] if gathered.text.is_empty() => &input[3..],
                [b'"' | b'\'', ..] => cursor.check(grammar::literal(input))?.0,
                [b'%', ..] => pe_reference(input).map_or(&input[1..], |(rest, name)| {
                    reference = Some(name);
                    rest
                }),
                _ if input.starts_with(closer) => &input[1..],
                _ => &input[input.find(['"', '\'', '%', closer]).unwrap_or(input.len())..],
            };
            frame.input.at = text.len() - cursor.rest.len();
            if let Some(name) = reference {
                let inner =
                    self.entities().open_parameter(name, cursor.span(input, cursor.rest))?;
                gathered.has_unread_entity |= inner.is_none();
                gathered.text.push(' ');
                self.enter(inner, false);
                continue;
            }
            gathered.text.push_str(&input[..input.len() - cursor.rest.len()]);
            if input.starts_with(closer) {
                return Ok(gathered);
            }
        }
    }
}
