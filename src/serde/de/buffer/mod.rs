//! Flattened, untagged and internally tagged content.
//!
//! serde copies such content into a buffer before it knows the types, and elements have only text.
//! So the type is asked: a probe stands where nothing is known yet, and its refusal says that a field
//! has this name, and what it wants. Once nothing is unknown the value is read in earnest, and text
//! stays text unless a type has asked for something else.
//!
//! # What the rest of `serde` sees
//!
//! | Item | Use |
//! |---|---|
//! | [`Prober`] | Wraps the reading of each value, and repeats it while there is more to learn |
//! | [`Schema`] | What a reader keeps from one record to the next. It is opaque. |
//! | `De::buffer`, `De::buffers_enums` | For a visitor that is serde's buffer |
//! | `De::flattening`, `De::fields`, `De::note_struct` | For a struct's visitor that lists no fields |
//!
//! # Why so
//!
//! A guess can be accepted and be wrong. A probe holds no value, so bisection finds which was refused.
//! Answers are kept by type, so the input can't multiply the attempts.
//!
//! # Inside
//!
//! Read `prober` first, and then `search`.
//!
//! | File | Job |
//! |---|---|
//! | `search` | Decides after each attempt whether to make another |
//! | `probe` | The probes, and which of them was refused |
//! | `attempt` | Which of the input's values was refused, and its next form |
//! | `rivals` | Whether the variant that took a value had it in its own form |
//! | `keys` | Which maps want their keys as numbers or booleans |
//! | `schema` | The answers so far, kept by type |
//! | `fit` | How well a node fits each form |
//! | `offer`, `fields` | Give a value, and the members of an element, to the buffer |

mod attempt;
mod fields;
mod fit;
mod keys;
mod offer;
mod probe;
mod prober;
mod rivals;
mod schema;
mod search;

pub(super) use prober::Prober;
pub(crate) use schema::Schema;
