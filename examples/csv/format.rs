//! The grammar of RFC 4180, with any separator and any line end.

use std::borrow::Cow;
use std::sync::Arc;

use tagnom::combinators::{
    CharSet, Controls, StringSyntax, line_break, no_escape, quoted, run_of, symbol,
};
use tagnom::format::{Cursor, Format, Input, Latest, Parsed};
use tagnom::nom::{Parser, branch::alt, combinator::opt};
use tagnom::{Error, Event};

const QUOTED: StringSyntax =
    StringSyntax::new("\"").no_escapes().doubled_quotes().controls(Controls::All);

/// An array of rows. A row is an array of strings, or an object if the first line names the columns.
#[derive(Clone)]
pub struct Csv {
    separator: &'static str,
    has_header: bool,
    header: Option<Arc<[String]>>,
}

impl Csv {
    pub fn new(separator: &'static str, has_header: bool) -> Self {
        Self { separator, has_header, header: None }
    }

    fn field<'a>(&self, input: Input<'a>) -> Parsed<'a, Cow<'a, str>> {
        let bare = opt(run_of(CharSet::ALL.without("\"\r\n").without(self.separator)));
        alt((quoted(QUOTED, no_escape), bare.map(|text| text.unwrap_or_default().into())))
            .parse(input)
    }

    /// Reads what follows a field, and says whether another comes in this row.
    fn goes_on<'a>(&self, cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
        match cursor.peek()? {
            None | Some(b'\r' | b'\n') => Ok(false),
            _ if cursor.read(opt(symbol(self.separator)))?.is_some() => Ok(true),
            _ => Err(cursor
                .expected("a separator or a line break")
                .with_hint("put a field with quotes in quotes, and double its own")),
        }
    }

    fn row<'a>(&self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        cursor.give(if self.has_header { Event::StartObject } else { Event::StartArray })?;
        for column in 0.. {
            if self.header.as_ref().is_some_and(|names| column >= names.len()) {
                return Err(cursor.expected("no more fields than the header has"));
            }
            let text = cursor.read(|input| self.field(input))?;
            if let Some(names) = &self.header {
                cursor.give(Event::Key(cursor.name(&names[column])))?;
            }
            cursor.give(Event::String(&text))?;
            if !self.goes_on(cursor)? {
                break;
            }
        }
        cursor.give(Event::End)
    }
}

impl Format for Csv {
    const IS_ALL_TEXT: bool = true;

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match (cursor.container(), cursor.latest()) {
            (None, Latest::Nothing) => return cursor.give(Event::StartArray),
            (None, _) => return cursor.finish(),
            _ if cursor.peek()?.is_none() => return cursor.give(Event::End),
            _ if self.has_header && self.header.is_none() => {
                let mut names = Vec::new();
                while names.is_empty() || self.goes_on(cursor)? {
                    names.push(cursor.read(|input| self.field(input))?.into_owned());
                }
                self.header = Some(names.into());
            }
            _ => self.row(cursor)?,
        }
        cursor.read(opt(line_break)).map(drop)
    }
}
