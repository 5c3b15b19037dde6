//! A value together with its place.

use core::fmt;
use core::marker::PhantomData;

use serde::de::value::U64Deserializer;
use serde::de::{self, DeserializeSeed, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Span;

/// The name of a newtype by which a [`Spanned`] asks for its [`Parts`].
pub(super) const TOKEN: &str = "$tagnom::Spanned";
pub(super) const EXPECTED: &str =
    "a value whose span is known, as flattened and tagged ones' are not";

/// A field's value, and where it was written. It is written, and compared, as the value alone.
///
/// Only tagnom's own deserializers know spans, and not inside flattened, untagged or internally
/// tagged content. Elsewhere reading one is an error.
///
/// ```
/// # #[cfg(feature = "json")] {
/// let ports: Vec<tagnom::serde::Spanned<u16>> = tagnom::json::from_str("[80, 443]")?;
/// assert_eq!((*ports[1], ports[1].span().range()), (443, 5..8));
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Spanned<T> {
    value: T,
    span: Span,
}

impl<T> Spanned<T> {
    /// The span of its node, or of all the repeated elements that make up a list.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The value.
    pub fn into_inner(self) -> T {
        self.value
    }
}

/// A value that was made in code, with the span `0..0`.
impl<T> From<T> for Spanned<T> {
    fn from(value: T) -> Self {
        Self { value, span: Span::default() }
    }
}

impl<T> core::ops::Deref for Spanned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: PartialEq> PartialEq for Spanned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Spanned<T> {}

impl<T: Serialize> Serialize for Spanned<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Spanned<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(TOKEN, SpannedVisitor(PhantomData))
    }
}

struct SpannedVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for SpannedVisitor<T> {
    type Value = Spanned<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(EXPECTED)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<Spanned<T>, A::Error> {
        match (parts.next_element()?, parts.next_element()?, parts.next_element()?) {
            (Some(start), Some(end), Some(value)) => {
                Ok(Spanned { value, span: Span { start, end } })
            }
            _ => Err(de::Error::invalid_type(de::Unexpected::Seq, &self)),
        }
    }
}

/// The two ends of a span, and then the value.
pub(super) struct Parts<D> {
    ends: core::array::IntoIter<u64, 2>,
    value: Option<D>,
}

impl<D> Parts<D> {
    pub fn new(span: Span, value: D) -> Self {
        Self { ends: [span.start, span.end].into_iter(), value: Some(value) }
    }
}

impl<'de, D: Deserializer<'de>> SeqAccess<'de> for Parts<D> {
    type Error = D::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, D::Error> {
        match self.ends.next() {
            Some(offset) => seed.deserialize(U64Deserializer::new(offset)).map(Some),
            None => self.value.take().map(|value| seed.deserialize(value)).transpose(),
        }
    }
}
