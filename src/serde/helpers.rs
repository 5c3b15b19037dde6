//! For fields inside flattened and tagged content, which serde reads before it knows their types.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::str::FromStr;

use serde::{Deserialize, Deserializer, de};

/// Reads a field from a string, a number or a boolean alike, through [`FromStr`].
///
/// Use it for a type that serde's buffer can't hold, such as `u128`, or with a [`Node`](crate::Node) as
/// the deserializer.
///
/// ```
/// #[derive(serde::Deserialize)]
/// #[serde(tag = "kind")]
/// enum Id {
///     Serial { value: u32 },
///     Code {
///         #[serde(deserialize_with = "tagnom::serde::from_text")]
///         value: u128,
///     },
/// }
/// ```
pub fn from_text<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    deserializer: D,
) -> Result<T, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a string, a number or a boolean")]
    enum Scalar {
        Text(String),
        Bool(bool),
        Unsigned(u64),
        Signed(i64),
        Float(f64),
    }

    let text = match Scalar::deserialize(deserializer)? {
        Scalar::Text(text) => text,
        Scalar::Bool(value) => value.to_string(),
        Scalar::Unsigned(value) => value.to_string(),
        Scalar::Signed(value) => value.to_string(),
        Scalar::Float(value) => zmij::Buffer::new().format(value).into(),
    };
    text.parse().or_else(|_| text.trim().parse()).map_err(de::Error::custom)
}

/// Reads a `Vec` from one element as from several. Add `default` for none.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct Point {
///     x: f64,
/// }
///
/// #[derive(serde::Deserialize)]
/// #[serde(tag = "kind")]
/// enum Shape {
///     Line {
///         #[serde(default, deserialize_with = "tagnom::serde::one_or_many")]
///         point: Vec<Point>,
///     },
/// }
/// ```
pub fn one_or_many<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected one item or a list of items, of the field's type")]
    enum Items<T> {
        Many(Vec<T>),
        One(T),
    }

    Ok(match Items::deserialize(deserializer)? {
        Items::Many(items) => items,
        Items::One(item) => alloc::vec![item],
    })
}
