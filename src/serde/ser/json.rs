//! Compact JSON, which needs no look-ahead and few checks.

use alloc::format;
use alloc::string::String;

use super::Origin;
use super::output::{Backend, Checkpoint};
use crate::combinators::NumberSyntax;
use crate::write::string::push_string;
use crate::write::writer::printer::{BATCH, Drain};
use crate::{Error, ErrorKind, Event, Number};

pub(super) struct JsonText<'w> {
    pub text: String,
    pub needs_comma: bool,
    pub drain: Option<&'w mut dyn Drain>,
}

impl JsonText<'_> {
    #[inline(always)]
    fn separate(&mut self, needs_comma_next: bool) {
        if core::mem::replace(&mut self.needs_comma, needs_comma_next) {
            self.text.push(',');
        }
    }

    #[inline(always)]
    fn word(&mut self, word: &str) {
        self.separate(true);
        self.text.push_str(word);
    }

    fn string(&mut self, text: &str) {
        self.separate(true);
        push_string(text, &mut self.text);
    }

    fn respelled(&mut self, number: Number<'_>) -> Result<(), Error> {
        let spelling = number.spelled_for(NumberSyntax::JSON).ok_or_else(|| {
            Error::plain(ErrorKind::Unwritable, format!("JSON can't hold the number `{number}`"))
        })?;
        self.word(&spelling);
        Ok(())
    }
}

impl Backend for JsonText<'_> {
    const IS_JSON: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&mut self, event: Event<'_>, _: Origin) -> Result<(), Error> {
        match event {
            Event::String(text) => self.string(text),
            Event::Number(number) => self.respelled(number)?,
            Event::Bool(true) => self.word("true"),
            Event::Bool(false) => self.word("false"),
            Event::StartArray | Event::StartObject => {
                self.separate(false);
                self.text.push(if matches!(event, Event::StartArray) { '[' } else { '{' });
            }
            _ => self.word("null"),
        }
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self, text: &str, _: Origin) -> Result<(), Error> {
        self.word(text);
        Ok(())
    }

    /// Once inlined for a field's name, this is a few stores.
    #[inline(always)]
    fn key(&mut self, key: &str) -> Result<(), Error> {
        self.separate(false);
        push_string(key, &mut self.text);
        self.text.push(':');
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, closer: char) -> Result<(), Error> {
        self.text.push(closer);
        self.needs_comma = true;
        Ok(())
    }

    #[inline(always)]
    fn pass_on(&mut self, _: Checkpoint, _: usize, _: usize) -> Result<(), Error> {
        match &mut self.drain {
            Some(drain) if self.text.len() >= BATCH => drain.drain(&mut self.text),
            _ => Ok(()),
        }
    }
}
