//! Translates I-Regexp (RFC 9485) for the regex crate, which runs in linear time.

use std::format;
use std::str::Chars;
use std::string::String;

use regex::{Regex, RegexBuilder};

use crate::Error;
use crate::error::quote;
use crate::query::limits::{Work, refusal};

/// The limits on a compiled pattern's size, which are tried in turn. The time to compile follows the size,
/// and the crate tells it in no other way.
const SIZES: [usize; 6] = [16 << 10, 64 << 10, 256 << 10, 1 << 20, 4 << 20, 10 << 20];

/// Gives `None` for a text that is no I-Regexp, which matches nothing.
pub(super) fn compile(pattern: &str, is_whole: bool, work: &Work) -> Result<Option<Regex>, Error> {
    work.spend(64 + pattern.len())?;
    let Some(translated) = translate(pattern) else { return Ok(None) };
    let translated = if is_whole { format!(r"\A(?:{translated})\z") } else { translated };
    for size in SIZES {
        match RegexBuilder::new(&translated).size_limit(size).build() {
            Err(regex::Error::CompiledTooBig(_)) => work.spend(size)?,
            result => return Ok(result.ok()),
        }
    }
    Err(refusal(format!("the pattern {} is too large", quote(pattern))))
}

/// Reads an escape after its backslash, and gives it as the crate spells it.
fn escape(characters: &mut Chars<'_>) -> Option<String> {
    match characters.next()? {
        letter @ ('p' | 'P') => {
            let (category, rest) = characters.as_str().strip_prefix('{')?.split_once('}')?;
            *characters = rest.chars();
            (category.len() <= 2).then(|| format!("\\{letter}{{{category}}}"))
        }
        escaped => "()*+-.?[\\]^nrt{|}".contains(escaped).then(|| format!("\\{escaped}")),
    }
}

/// `charClassExpr = "[" [ "^" ] ( "-" / CCE1 ) *CCE1 [ "-" ] "]"`, after its `[`.
fn class(characters: &mut Chars<'_>, out: &mut String) -> Option<()> {
    // Every literal is escaped, since `--`, `&&` and `~~` are operators in the crate's classes.
    let literal = |character: char| format!("\\x{{{:X}}}", u32::from(character));
    let member = |characters: &mut Chars<'_>| match characters.next()? {
        '\\' => escape(characters),
        '-' | '[' | ']' => None,
        other => Some(literal(other)),
    };
    out.push('[');
    if characters.as_str().starts_with('^') {
        out.extend(characters.next());
    }
    let mut is_first = true;
    loop {
        let rest = characters.as_str();
        if rest.starts_with(']') && !is_first {
            out.extend(characters.next());
            return Some(());
        }
        if rest.starts_with("-]") || (rest.starts_with('-') && is_first) {
            out.extend(characters.next().map(literal));
        } else {
            *out += &member(characters)?;
            if characters.as_str().starts_with('-') && !characters.as_str().starts_with("-]") {
                out.extend(characters.next());
                *out += &member(characters)?;
            }
        }
        is_first = false;
    }
}

fn translate(pattern: &str) -> Option<String> {
    let mut out = String::new();
    let mut characters = pattern.chars();
    let mut can_repeat = false;
    let mut depth = 0_usize;
    while let Some(character) = characters.next() {
        let could_repeat = core::mem::replace(&mut can_repeat, true);
        match character {
            '\\' => out += &escape(&mut characters)?,
            '[' => class(&mut characters, &mut out)?,
            ']' | '}' => return None,
            '.' => out.push_str(r"[^\n\r]"),
            '*' | '+' | '?' | '{' if !could_repeat => return None,
            '{' => {
                let (count, rest) = characters
                    .as_str()
                    .split_once('}')
                    .filter(|(count, _)| !count.contains(' '))?;
                out.extend(["{", count, "}"]);
                characters = rest.chars();
                can_repeat = false;
            }
            '*' | '+' | '?' | '|' | '(' | ')' => {
                match character {
                    '(' => depth += 1,
                    ')' => depth = depth.checked_sub(1)?,
                    _ => {}
                }
                can_repeat = character == ')';
                out.push(character);
            }
            _ => out.push(character),
        }
    }
    Some(out)
}
