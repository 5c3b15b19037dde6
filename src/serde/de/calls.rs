//! Which of a visitor's methods gets a number, or a key that is asked for as bytes.
//!
//! serde_json goes by a number's spelling, so `5` is an integer even if a float was asked for. A visitor
//! that was written for another format may have only the method for what it asks for. Its refusal is noted, and
//! in the next attempt it gets that.

use alloc::vec::Vec;
use core::any::TypeId;
use core::cell::RefCell;

use serde::de::Visitor;

use super::scalar::{self, Text, any_number, visit_text};
use crate::Error;
use crate::error::Problem;

pub(super) struct Calls {
    /// The visitors that lack serde_json's method. It is `None` if there is no next attempt, and then each
    /// visitor gets what it asks for.
    refusers: Option<RefCell<Vec<TypeId>>>,
}

impl Calls {
    #[inline]
    pub fn of_serde_json() -> Self {
        Self { refusers: Some(RefCell::default()) }
    }

    pub fn as_asked() -> Self {
        Self { refusers: None }
    }

    /// If this grows in an attempt, another is needed.
    #[inline]
    pub fn refusals(&self) -> usize {
        self.refusers.as_ref().map_or(0, |refusers| refusers.borrow().len())
    }

    #[inline]
    fn choose<'de, V: Visitor<'de>>(
        &self,
        visitor: V,
        like_serde_json: impl FnOnce(V) -> Result<V::Value, Error>,
        as_asked: impl FnOnce(V) -> Result<V::Value, Error>,
    ) -> Result<V::Value, Error> {
        let id = typeid::of::<V>();
        match &self.refusers {
            Some(refusers) if !refusers.borrow().contains(&id) => like_serde_json(visitor)
                .inspect_err(|error| {
                    if error.0.problem == Problem::WrongType {
                        refusers.borrow_mut().push(id);
                    }
                }),
            _ => as_asked(visitor),
        }
    }

    /// For an integer of up to 64 bits.
    #[inline]
    pub fn integer<'de, V: Visitor<'de>>(&self, text: &str, visitor: V) -> Result<V::Value, Error> {
        match text.parse() {
            Ok(value) => visitor.visit_u64(value),
            Err(_) => self.rare_integer(text, visitor),
        }
    }

    fn rare_integer<'de, V: Visitor<'de>>(
        &self,
        text: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match text.parse() {
            Ok(value @ ..0) => visitor.visit_i64(value),
            _ => self.choose(visitor, |v| any_number(text, v), |v| scalar::integer(text, v)),
        }
    }

    pub fn wide_signed<'de, V: Visitor<'de>>(
        &self,
        text: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let Ok(value) = text.parse() else { return scalar::integer(text, visitor) };
        self.choose(visitor, |v| v.visit_i128(value), |v| scalar::integer(text, v))
    }

    pub fn wide_unsigned<'de, V: Visitor<'de>>(
        &self,
        text: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let Ok(value) = text.parse() else { return scalar::integer(text, visitor) };
        self.choose(visitor, |v| v.visit_u128(value), |v| scalar::integer(text, v))
    }

    #[inline]
    pub fn double<'de, V: Visitor<'de>>(&self, text: &str, visitor: V) -> Result<V::Value, Error> {
        if !is_integer(text) {
            return scalar::double(text, visitor);
        }
        self.choose(visitor, |v| any_number(text, v), |v| scalar::double(text, v))
    }

    pub fn single<'de, V: Visitor<'de>>(&self, text: &str, visitor: V) -> Result<V::Value, Error> {
        let like_serde_json = |visitor: V| match text.parse::<i128>() {
            Ok(value) if u64::try_from(value).is_ok() || i64::try_from(value).is_ok() => {
                any_number(text, visitor)
            }
            _ => visitor.visit_f64(scalar::to_single(text)?.into()),
        };
        self.choose(visitor, like_serde_json, |v| scalar::single(text, v))
    }

    pub fn key_bytes<'de, V: Visitor<'de>>(
        &self,
        key: Text<'_, 'de>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let like_serde_json = |visitor: V| match key {
            (_, Some(lasting)) => visitor.visit_borrowed_bytes(lasting.as_bytes()),
            (text, None) => visitor.visit_bytes(text.as_bytes()),
        };
        self.choose(visitor, like_serde_json, |v| visit_text(key, v))
    }
}

#[inline]
fn is_integer(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
}
