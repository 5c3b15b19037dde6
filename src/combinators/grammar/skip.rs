//! Finds the place to go on after an error.

use alloc::vec::Vec;

use super::brackets::Brackets;
use crate::combinators::KeywordSyntax;
use crate::combinators::keyword::is_word;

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
    /// No stop counts before this offset in the text.
    pub fault_at: usize,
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
    /// Skips `text` from the start of the rule that failed, to a stop at or after its fault.
    pub fn run(&self, text: &str, search: &Search<'_>) -> Skipped {
        let Search { keywords, outer, .. } = *search;
        let mut opened = Opened { stack: Vec::new(), counts: alloc::vec![0; self.brackets.len()] };
        let mut at = 0;
        let mut fallback = None;
        let may_count = self.first_bytes(search);
        while let Some(plain) =
            text.as_bytes()[at..].iter().position(|&byte| may_count[usize::from(byte)])
        {
            at += plain;
            let rest = &text[at..];
            let next = rest.chars().next().unwrap_or_default();
            let is_at = |token: &str| {
                keywords.length_of(token, rest).is_some()
                    && !(is_word(token)
                        && keywords.starts_with_name(token)
                        && keywords.ends_with_name(&text[..at]))
            };
            let is_outermost = opened.stack.is_empty();
            let may_stop = at >= search.fault_at;
            if may_stop && search.stops.iter().any(|stop| is_at(stop)) {
                if is_outermost {
                    return Skipped { length: at, stop: Stop::Named, fallback: None };
                }
                fallback.get_or_insert(at);
            }
            let is_between_items = search.stops_at_spaces && at > 0 && next.is_whitespace();
            if may_stop
                && is_outermost
                && (is_between_items || search.terminators.iter().any(|token| is_at(token)))
            {
                return Skipped { length: at, stop: Stop::Named, fallback: None };
            }
            at += if let Some(token) = opaque_token(self.opaque, rest) {
                token.length
            } else if let Some((opener, closer)) =
                self.brackets.iter().find(|(opener, _)| is_at(opener))
            {
                opened.push(self.kind_of(closer));
                opener.len().max(next.len_utf8())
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
                closer.len().max(next.len_utf8())
            } else {
                next.len_utf8()
            };
        }
        Skipped {
            length: text.len(),
            stop: Stop::End,
            fallback: fallback.filter(|_| !opened.stack.is_empty()),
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
