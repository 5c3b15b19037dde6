//! Translates I-Regexp (RFC 9485) for the regex crate, which runs in linear time.

use std::format;
use std::string::String;

use regex::Regex;

use crate::Error;
use crate::error::quote;
use crate::query::limits::refusal;

/// Gives `None` for a text that is no I-Regexp, which matches nothing.
pub(super) fn compile(pattern: &str, is_whole: bool) -> Result<Option<Regex>, Error> {
    let Some(translated) = translate(pattern) else { return Ok(None) };
    match Regex::new(&if is_whole { format!(r"\A(?:{translated})\z") } else { translated }) {
        Err(regex::Error::CompiledTooBig(_)) => {
            Err(refusal(format!("the pattern {} is too large", quote(pattern))))
        }
        result => Ok(result.ok()),
    }
}

fn translate(pattern: &str) -> Option<String> {
    let (mut out, mut characters) = (String::new(), pattern.chars());
    let (mut is_in_class, mut can_repeat, mut depth) = (false, false, 0_usize);
    while let Some(character) = characters.next() {
        let could_repeat = core::mem::replace(&mut can_repeat, true);
        match (character, is_in_class) {
            ('\\', _) => match characters.next()? {
                letter @ ('p' | 'P') => {
                    let (category, rest) = characters
                        .as_str()
                        .strip_prefix('{')?
                        .split_once('}')
                        .filter(|(category, _)| category.len() <= 2)?;
                    out += &format!("\\{letter}{{{category}}}");
                    characters = rest.chars();
                }
                escaped => out.extend([
                    '\\',
                    Some(escaped).filter(|&escaped| "()*+-.?[\\]^nrt{|}".contains(escaped))?,
                ]),
            },
            ('[', true) | (']' | '}', false) => return None,
            ('[' | ']', _) => {
                is_in_class = !is_in_class;
                out.push(character);
            }
            // Doubled, these are operators in the crate's classes.
            ('&' | '~', true) => out.extend(['\\', character]),
            ('-', true) if out.ends_with('-') => out.push_str("\\-"),
            ('.', false) => out.push_str(r"[^\n\r]"),
            ('*' | '+' | '?' | '{', false) if !could_repeat => return None,
            ('{', false) => {
                let (count, rest) = characters
                    .as_str()
                    .split_once('}')
                    .filter(|(count, _)| !count.contains(' '))?;
                out.extend(["{", count, "}"]);
                (characters, can_repeat) = (rest.chars(), false);
            }
            ('*' | '+' | '?' | '|' | '(' | ')', false) => {
                depth = (depth + usize::from(character == '('))
                    .checked_sub(usize::from(character == ')'))?;
                can_repeat = character == ')';
                out.push(character);
            }
            _ => out.push(character),
        }
    }
    Some(out)
}
