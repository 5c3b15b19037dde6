//! Flattened, untagged and internally tagged content.
//!
//! serde copies such content into a buffer before it knows the types, and elements have only text.
//! So the type is asked: a probe stands where nothing is known yet, and its refusal says that a field
//! has this name, and what it wants. Once nothing is unknown the value is read in earnest, and text
//! stays text unless a type has asked for something else. Read `search` first.
//!
//! | File | Job |
//! |---|---|
//! | `search` | Decides after each attempt whether to make another |
//! | `probe` | The probes, and which of them was refused |
//! | `attempt` | Which of the input's values was refused, and its next form |
//! | `schema` | The answers so far, kept by type |
//! | `fit` | How well a node fits each form |
//! | `offer`, `fields` | Give a value, and the members of an element, to the buffer |

mod attempt;
mod fields;
mod fit;
mod offer;
mod probe;
mod schema;
mod search;

pub(super) use attempt::Overrides;
pub(crate) use schema::Schema;
pub(super) use schema::TypePart;
pub(super) use search::{ONE_ATTEMPT, Search, Verdict};
