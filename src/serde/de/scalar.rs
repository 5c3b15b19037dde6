//! Texts, numbers and booleans, from number nodes and from text.

use serde::de::{Error as _, Unexpected, Visitor};

use crate::combinators::{self, NumberSyntax, is_space, matches_whole};
use crate::error::quote;
use crate::{Error, Number};

/// A text, and the same again if it is part of the input.
pub(super) type Text<'k, 'a> = (&'k str, Option<&'a str>);

/// Gives a text to a visitor, as a borrowed one if it lasts.
#[inline(always)]
pub(super) fn visit_text<'de, V: Visitor<'de>>(
    text: Text<'_, 'de>,
    visitor: V,
) -> Result<V::Value, Error> {
    match text {
        (_, Some(lasting)) => visitor.visit_borrowed_str(lasting),
        (text, None) => visitor.visit_str(text),
    }
}

/// A number as serde_json gives it: an integer of 64 bits if it is spelled as one, or else a float.
#[inline]
pub(super) fn any_number<'de, V: Visitor<'de>>(text: &str, visitor: V) -> Result<V::Value, Error> {
    if let Ok(value) = text.parse::<u64>() {
        return visitor.visit_u64(value);
    }
    match text.parse::<i64>() {
        Ok(value @ ..0) => visitor.visit_i64(value),
        _ if is_hexadecimal(text) => integer(text, visitor),
        _ => double(text, visitor),
    }
}

fn is_hexadecimal(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0', b'x' | b'X', ..] | [_, b'0', b'x' | b'X', ..])
}

#[inline]
pub(super) fn integer<'de, V: Visitor<'de>>(text: &str, visitor: V) -> Result<V::Value, Error> {
    match text.parse::<u64>() {
        Ok(value) => visitor.visit_u64(value),
        Err(_) => rare_integer(text, visitor),
    }
}

/// A number in a text has no type of its own, so a visitor gets the one that it has asked for, as in
/// quick-xml.
#[inline]
pub(super) fn signed<'de, V: Visitor<'de>>(text: &str, visitor: V) -> Result<V::Value, Error> {
    match text.parse::<i64>() {
        Ok(value) => visitor.visit_i64(value),
        Err(_) => integer(text, visitor),
    }
}

fn rare_integer<'de, V: Visitor<'de>>(text: &str, visitor: V) -> Result<V::Value, Error> {
    if let Ok(value) = text.parse() {
        return visitor.visit_i64(value);
    }
    let number = Some(Number::recognised(text)).filter(|_| is_hexadecimal(text));
    let signed = text.parse::<i128>().ok().or_else(|| number?.as_i128());
    match (signed, text.parse::<u128>().ok().or_else(|| number?.as_u128())) {
        (Some(value), _) if i64::try_from(value).is_ok() => visitor.visit_i64(value as i64),
        (_, Some(value)) if u64::try_from(value).is_ok() => visitor.visit_u64(value as u64),
        (_, Some(value)) => visitor.visit_u128(value),
        (Some(value), None) => visitor.visit_i128(value),
        (None, None) => Err(Error::invalid_value(Unexpected::Other(&quote(text)), &visitor)),
    }
}

#[inline]
pub(super) fn double<'de, V: Visitor<'de>>(text: &str, visitor: V) -> Result<V::Value, Error> {
    let value = Number::recognised(text).as_f64();
    check_range(text, value.is_infinite())?;
    visitor.visit_f64(value)
}

pub(super) fn single<'de, V: Visitor<'de>>(text: &str, visitor: V) -> Result<V::Value, Error> {
    visitor.visit_f32(to_single(text)?)
}

/// Not by way of `f64`, which would round twice.
pub(super) fn to_single(text: &str) -> Result<f32, Error> {
    let value = text.parse().unwrap_or_else(|_| Number::recognised(text).as_f64() as f32);
    check_range(text, f32::is_infinite(value))?;
    Ok(value)
}

#[inline]
fn check_range(text: &str, is_infinite: bool) -> Result<(), Error> {
    if is_infinite && Number::recognised(text).is_finite() {
        return Err(Error::custom(format_args!("the number {} is out of range", quote(text))));
    }
    Ok(())
}

/// The number in an element's text, spelled as a [`Number`].
pub(super) fn numeral(text: &str) -> Option<&str> {
    const DECIMAL: NumberSyntax =
        NumberSyntax::JSON.plus_sign().bare_point().leading_zeros().non_finite();
    let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let is_ordinary = match text.as_bytes().split_at(digits(text.as_bytes())) {
        ([_, ..], [b'.', fraction @ ..]) => digits(fraction) == fraction.len(),
        (whole, rest) => !whole.is_empty() && rest.is_empty(),
    };
    if is_ordinary {
        return Some(text);
    }
    match text.trim_matches(is_space) {
        text if matches_whole(text, combinators::number(DECIMAL)) => Some(text),
        // XML Schema and Rust spell infinity in other ways.
        "INF" | "+INF" | "inf" => Some("Infinity"),
        "-INF" | "-inf" => Some("-Infinity"),
        _ => None,
    }
}

pub(super) fn boolean(text: &str) -> Option<bool> {
    match text.trim_matches(is_space) {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

macro_rules! is_one_of {
    ($type:ty: $($kind:ty),+) => { $(typeid::of::<$type>() == typeid::of::<$kind>())||+ };
}

/// Whether `T` is a common type that says what it wants, and so is read in one attempt.
#[inline(always)]
pub(super) fn is_scalar<T>() -> bool {
    is_one_of!(T: alloc::string::String, &str, bool, f32, f64, i8, i16, i32, i64, u8, u16, u32, u64, usize)
}

/// Whether `T` is an `Option` of a number or a boolean, for which an empty text is `None`.
pub(super) fn is_optional_number<T>() -> bool {
    macro_rules! is_option_of {
        ($($kind:ty)+) => { is_one_of!(T: $(Option<$kind>),+) };
    }
    is_option_of!(bool f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize)
        || core::any::type_name::<T>()
            .starts_with("core::option::Option<core::num::nonzero::NonZero<")
}
