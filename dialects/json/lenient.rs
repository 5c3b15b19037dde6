//! JSON with comments or trailing commas, as editors read it.

use super::parse::{Due, Leniency};
use crate::Error;
use crate::combinators::{Fault, Source, block_comment, line_comment};
use crate::format::{Cursor, Format, Resume, SyncPoints};
use crate::nom::branch::alt;
use crate::nom::combinator::opt;
use crate::nom::{IResult, Parser};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Extensions {
    pub comments: bool,
    pub trailing_commas: bool,
}

impl Extensions {
    pub const NONE: Self = Self { comments: false, trailing_commas: false };
}

pub(super) fn comment<'a, I: Source<'a>>(input: I) -> IResult<I, &'a str, Fault<I>> {
    alt((line_comment("//"), block_comment("/*", "*/"))).parse_complete(input)
}

impl Leniency for Extensions {
    fn skip<'a>(self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        cursor.skip_whitespace();
        while self.comments && cursor.peek()? == Some(b'/') && cursor.read(opt(comment))?.is_some()
        {
            cursor.note_comment();
            cursor.skip_whitespace();
        }
        Ok(())
    }

    fn allows_trailing_commas(self) -> bool {
        self.trailing_commas
    }
}

#[derive(Clone)]
pub(super) struct Lenient {
    pub due: Due,
    pub extensions: Extensions,
}

impl Format for Lenient {
    const IS_RESUMABLE: bool = true;
    const FIXED_TOKENS: &[&str] = &["null", "true", "false", "//"];

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        self.due.step_with(self.extensions, cursor)
    }

    fn resume(&mut self, place: Resume) -> Option<SyncPoints> {
        self.due.resume(place)
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        self.due.explain(error, found)
    }
}
