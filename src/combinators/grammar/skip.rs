//! Finds the place to go on after an error.

use alloc::vec::Vec;

use super::brackets::Brackets;
use crate::combinators::keyword::is_word;
use crate::combinators::{GrammarInput, KeywordSyntax};

type Pairs = &'static [(&'static str, &'static str)];

/// What is passed over as a whole.
#[derive(Clone, Copy)]
pub(super) struct Skip {
    pub brackets: Pairs,
    /// Strings and comments, in which nothing else counts.
    pub opaque: Pairs,
}

/// Why skipping has stopped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stop {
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

pub(super) struct Skipped {
    pub length: usize,
    pub stop: Stop,
    /// The first of the stops, if that was passed over because of a bracket that never closed.
    pub fallback: Option<usize>,
}

/// Where skipping may stop.
pub(super) struct Search<'s> {
    pub source: &'s str,
    /// No stop counts while more of the input is left than this.
    pub left_at_fault: usize,
    pub stops: &'s [&'s str],
    /// The separators and the closer of what the failed rule is in.
    pub terminators: Vec<&'static str>,
    /// Whether only padding may stand between the items there.
    pub stops_at_spaces: bool,
    pub outer: Brackets,
    pub keywords: KeywordSyntax,
}

fn is_at_line_break(text: &str) -> bool {
    text.starts_with(['\n', '\r'])
}

impl Skip {
    /// It looks inside everything.
    pub const FLAT: Self = Self { brackets: &[], opaque: &[] };

    /// Skips from the `start` of the rule that failed, to a stop at or after its fault.
    pub fn run<'a, I: GrammarInput<'a>>(&self, start: &I, search: &Search<'_>) -> Skipped {
        let Search { keywords, outer, .. } = *search;
        let mut opened = Opened { stack: Vec::new(), counts: alloc::vec![0; self.brackets.len()] };
        let mut rest = start.clone();
        let mut fallback = None;
        let may_count = self.first_bytes(search);
        loop {
            if !I::IS_LEXED {
                let is_plain = |byte: &&u8| !may_count[usize::from(**byte)];
                rest = rest.take_from(rest.upcoming_bytes().iter().take_while(is_plain).count());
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
            let opaque = if I::IS_LEXED { None } else { opaque_token(self.opaque, text) };
            let length = if let Some(token) = opaque {
                token.length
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
}

pub(crate) struct OpaqueToken {
    pub length: usize,
    /// Whether it is a string that has no closer on its line.
    #[cfg_attr(
        not(feature = "recovery"),
        expect(dead_code, reason = "only the dialects' recovery asks")
    )]
    pub is_left_open: bool,
}

/// The string or comment at the start of `text`.
pub(crate) fn opaque_token(opaque: &[(&str, &str)], text: &str) -> Option<OpaqueToken> {
    let is_there = |pair: &&(&str, &str)| !pair.0.is_empty() && text.starts_with(pair.0);
    let &(opener, closer) = opaque.iter().find(is_there)?;
    let is_string = opener == closer;
    let is_one_line_string = is_string && closer.len() == 1;
    let ends_with_line = closer == "\n" || is_one_line_string;
    let mut characters = text[opener.len()..].chars();
    loop {
        let rest = characters.as_str();
        let length = text.len() - rest.len();
        if rest.is_empty() || (ends_with_line && is_at_line_break(rest)) {
            return Some(OpaqueToken { length, is_left_open: is_one_line_string });
        }
        if rest.starts_with(closer) {
            return Some(OpaqueToken { length: length + closer.len(), is_left_open: false });
        }
        if characters.next() == Some('\\') && is_string && !is_at_line_break(characters.as_str()) {
            characters.next();
        }
    }
}
