//! Flattened, untagged and internally tagged content.
//!
//! serde copies such content into a buffer before it knows the types, and elements have only text.
//! So the type is asked: the value is read with probes in place of what is not known yet, and each
//! refusal says which name a field has and what it wants. Once nothing is unknown it is read in
//! earnest, and text stays text unless a type has asked for something else.
//!
//! | File | Job |
//! |---|---|
//! | `want` | What a type asks for, and how well a node fits that |
//! | `schema` | The answers so far, kept by type |
//! | `search` | Reads the refusals of one attempt, and decides whether to make another |
//! | `offer`, `fields` | Give a value, and the members of an element, to the buffer |

mod fields;
mod offer;
mod schema;
mod search;
mod want;

use core::any::type_name;

pub(super) use offer::Target;
pub(crate) use schema::Schema;
pub(super) use search::{Overrides, Search, Verdict};

/// Whether a visitor or a seed is serde's buffer.
#[inline]
pub(super) fn is_buffer<T>() -> bool {
    type_name::<T>().starts_with("serde::") && type_name::<T>().contains("ContentVisitor")
}

/// Whether a visitor is serde's for the content of a unit variant.
pub(super) fn is_unit_variant<V>() -> bool {
    type_name::<V>().starts_with("serde::") && type_name::<V>().contains("UntaggedUnitVisitor")
}

/// Whether `#[derive(Deserialize)]` made a visitor.
pub(super) fn is_derived<V>() -> bool {
    type_name::<V>().contains("__Visitor")
}
