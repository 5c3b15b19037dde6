//! Finds the place to go on after an error, for `State` and for the readers of all formats.

use alloc::vec::Vec;

use nom::IResult;

use super::brackets::Brackets;
use crate::combinators::keyword::is_word;
use crate::combinators::{Cause, Fault, GrammarInput, KeywordSyntax};

pub(crate) type Pairs = &'static [(&'static str, &'static str)];

/// A parser for one string or comment.
pub(crate) type Literal = fn(&str) -> IResult<&str, (), Fault<&str>>;

/// What is passed over as a whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Skip {
    pub brackets: Pairs,
    /// Strings and comments, in which nothing else counts.
    pub opaque: Pairs,
    /// It is asked first, so the table is only for those that it refuses.
    pub literal: Option<Literal>,
}

/// Why skipping has stopped.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stop {
    /// At one of the stops, or at the enclosing list's separator or closer.
    Named,
    /// At a closer whose opener lies before the skipped text.
    Closer(&'static str),
    End,
}

/// The brackets that the skipped text has opened, as indices in [`Skip::brackets`].
struct Opened {
    stack: Vec<usize>,
    /// How many there are of each kind.
    counts: Vec<usize>,
}

impl Opened {
    fn push(&mut self, kind: usize) {
        self.stack.push(kind);
        self.counts[kind] += 1;
    }

    /// Closes all up to the latest opener of this kind. Without one, the closer is taken for a misspelt one.
    fn close(&mut self, kind: usize) {
        let is_open = self.counts[kind] > 0;
        while let Some(latest) = self.stack.pop() {
            self.counts[latest] -= 1;
            if latest == kind || !is_open {
                break;
            }
        }
    }
}

pub(crate) struct Skipped {
    pub length: usize,
    pub stop: Stop,
    /// The first of the stops, if that was passed over because of a bracket that never closed.
    pub fallback: Option<usize>,
}

/// Where skipping may stop.
pub(crate) struct Search<'s> {
    pub source: &'s str,
    /// No stop counts while more of the input is left than this.
    pub left_at_fault: usize,
    pub stops: &'s [&'s str],
    /// The separators and the closer of what the failed rule is in.
    pub terminators: Vec<&'static str>,
    /// Whether only padding may stand between the items there.
    pub stops_at_spaces: bool,
    pub(super) outer: Brackets,
    pub keywords: KeywordSyntax,
}

impl<'s> Search<'s> {
    pub fn new(source: &'s str, left_at_fault: usize, stops: &'s [&'s str]) -> Self {
        Self {
            source,
            left_at_fault,
            stops,
            terminators: Vec::new(),
            stops_at_spaces: false,
            outer: Brackets::NONE,
            keywords: KeywordSyntax::UNICODE,
        }
    }
}

fn is_at_line_break(text: &str) -> bool {
    text.starts_with(['\n', '\r'])
}

impl Skip {
    /// It looks inside everything.
    pub const FLAT: Self = Self { brackets: &[], opaque: &[], literal: None };

    /// Skips from the `start` of the rule that failed, to a stop at or after its fault.
    pub fn run<'a, I: GrammarInput<'a>>(&self, start: &I, search: &Search<'_>) -> Skipped {
        let Search { keywords, outer, .. } = *search;
        let mut opened = Opened { stack: Vec::new(), counts: alloc::vec![0; self.brackets.len()] };
        let mut rest = start.clone();
        let mut fallback = None;
        let may_count = self.first_bytes(search);
        loop {
            if !I::IS_LEXED {
                rest = rest.take_from(self.plain_length(rest.upcoming_text(), &may_count));
            }
            let at = start.input_len() - rest.input_len();
            if rest.input_len() == 0 {
                let fallback = fallback.filter(|_| !opened.stack.is_empty());
                return Skipped { length: at, stop: Stop::End, fallback };
            }
            let text = rest.upcoming_text();
            let is_in_name = !I::IS_LEXED && keywords.ends_with_name(&start.upcoming_text()[..at]);
            let is_at = |token: &str| {
                keywords.length_of(token, &rest).is_some()
                    && !(is_in_name && is_word(token) && keywords.starts_with_name(token))
            };
            // What a lexer has skipped just before the fault lies before it.
            let padding = match rest.input_len() < search.left_at_fault {
                true => rest.padding_before(search.source),
                false => "",
            };
            let is_stop =
                |token: &&str| is_at(token) || (*token == "\n" && padding.contains(['\n', '\r']));
            let is_outermost = opened.stack.is_empty();
            let may_stop = rest.input_len() <= search.left_at_fault;
            if may_stop && search.stops.iter().any(is_stop) {
                if is_outermost {
                    return Skipped { length: at, stop: Stop::Named, fallback: None };
                }
                fallback.get_or_insert(at);
            }
            let is_at_space =
                !padding.is_empty() || (at > 0 && text.starts_with(char::is_whitespace));
            if may_stop
                && is_outermost
                && ((search.stops_at_spaces && is_at_space)
                    || search.terminators.iter().any(is_stop))
            {
                return Skipped { length: at, stop: Stop::Named, fallback: None };
            }
            let opaque = if I::IS_LEXED { None } else { self.opaque_length(text) };
            let length = if let Some(length) = opaque {
                length
            } else if let Some((opener, closer)) =
                self.brackets.iter().find(|(opener, _)| is_at(opener))
            {
                opened.push(self.kind_of(closer));
                opener.len()
            } else if let Some(&(_, closer)) =
                self.brackets.iter().find(|(_, closer)| is_at(closer))
            {
                let kind = self.kind_of(closer);
                let is_outer = opened.counts[kind] == 0 && (is_outermost || outer.awaits(closer));
                if may_stop
                    && is_outer
                    && outer.are_open()
                    && (outer.awaits(closer) || !outer.is_in_block)
                {
                    return Skipped { length: at, stop: Stop::Closer(closer), fallback: None };
                }
                opened.close(kind);
                closer.len()
            } else {
                0
            };
            rest = rest.after_upcoming(length.max(text.chars().next().map_or(1, char::len_utf8)));
        }
    }

    /// How far it is to the next token that `may_count`, or the next string or comment.
    fn plain_length(&self, text: &str, may_count: &[bool; 256]) -> usize {
        let is_literal = |at: usize| {
            let bytes = text.as_bytes();
            let is_in_word = at > 0 && bytes[at - 1..=at].iter().all(u8::is_ascii_alphanumeric);
            let read = self
                .literal
                .filter(|_| !is_in_word)
                .zip(text.get(at..))
                .map(|(literal, rest)| literal(rest));
            matches!(read, Some(Ok(_) | Err(nom::Err::Failure(_))))
        };
        let mut places = text.bytes().enumerate();
        places
            .position(|(at, byte)| may_count[usize::from(byte)] || is_literal(at))
            .unwrap_or(text.len())
    }

    /// Which bytes may start something that skipping must look at.
    fn first_bytes(&self, search: &Search<'_>) -> [bool; 256] {
        let mut table = [false; 256];
        let brackets = self.brackets.iter().flat_map(|(opener, closer)| [opener, closer]);
        let openers = self.opaque.iter().map(|(opener, _)| opener);
        let tokens = brackets.chain(openers).chain(&search.terminators).chain(search.stops);
        for token in tokens {
            match token.bytes().next() {
                Some(b'\n') => table[usize::from(b'\n')..=usize::from(b'\r')].fill(true),
                Some(first) => {
                    table[usize::from(first.to_ascii_lowercase())] = true;
                    table[usize::from(first.to_ascii_uppercase())] = true;
                }
                // An empty token is everywhere.
                None => return [true; 256],
            }
        }
        if search.stops_at_spaces {
            table[..=usize::from(b' ')].fill(true);
            table[0xC0..].fill(true);
        }
        table
    }

    /// Brackets with one closer are of one kind, as `if` and `do` are with `end`.
    fn kind_of(&self, closer: &str) -> usize {
        self.brackets.iter().position(|(_, known)| *known == closer).unwrap_or(0)
    }

    /// The length of the string or comment at the start of `text`, also if it is bad.
    pub fn opaque_length(&self, text: &str) -> Option<usize> {
        let read = |rest: &str| text.len().saturating_sub(rest.len());
        let length = match self.literal.map(|literal| literal(text)) {
            Some(Ok((rest, ()))) => Some(read(rest)),
            Some(Err(nom::Err::Failure(fault))) => match fault.cause() {
                Cause::Unclosed { .. } => Some(text.len()),
                _ => self.length_by_table(text).max(Some(read(fault.input))),
            },
            _ => self.length_by_table(text),
        };
        length.filter(|&length| length > 0 && text.is_char_boundary(length))
    }

    fn length_by_table(&self, text: &str) -> Option<usize> {
        let is_there = |pair: &&(&str, &str)| !pair.0.is_empty() && text.starts_with(pair.0);
        let &(opener, closer) = self.opaque.iter().find(is_there)?;
        let is_string = opener == closer;
        let ends_with_line = closer == "\n" || (is_string && closer.len() == 1);
        let mut characters = text[opener.len()..].chars();
        loop {
            let rest = characters.as_str();
            let length = text.len() - rest.len();
            if rest.is_empty() || (ends_with_line && is_at_line_break(rest)) {
                return Some(length);
            }
            if rest.starts_with(closer) {
                return Some(length + closer.len());
            }
            if characters.next() == Some('\\')
                && is_string
                && !is_at_line_break(characters.as_str())
            {
                characters.next();
            }
        }
    }
}
