//! All that is assumed about serde beyond its documentation: the names of some private types, and the
//! wording of its refusals. serde has no other way to tell its buffer from other visitors, or to say what a type
//! wants. [`check`] tries them on the serde that is linked.

use alloc::string::{String, ToString};
use core::any::type_name;

use once_cell::race::OnceBool;
use serde::de::value::{self, MapDeserializer, UnitDeserializer};
use serde::de::{Deserialize, Deserializer, Error as _, Expected, IntoDeserializer, Visitor};

use super::packed;
use crate::{Error, ErrorKind};

/// What serde's buffer expects for any enum.
const ENUM: &str = "string or map";

/// The name of the newtype by which serde_json's `RawValue` asks for its text, and of its one key.
pub(super) const RAW_VALUE: &str = "$serde_json::private::RawValue";
/// The name of serde_json's `Number` of arbitrary precision.
pub(super) const PRECISE_NUMBER: &str = "$serde_json::private::Number";

/// Whether a visitor or a seed is the buffer of serde, or its copy in serde_with. That copy, and serde
/// before 1.0.222, ask for a member by the buffer's type and not with a seed, so the type counts too.
#[inline]
pub(super) fn is_buffer<T>() -> bool {
    let name = type_name::<T>();
    // The compiler folds these tests, but not the searches below. So `String`'s visitor must not get that far.
    let is_private = name.starts_with("serde::")
        || (name.starts_with("serde_core::") && !name.starts_with("serde_core::de::"))
        || name.starts_with("serde_with::content::");
    let is_content = || {
        let path = name.split('<').next().unwrap_or_default();
        path.ends_with("::content::Content") || path.ends_with("::content::de::Content")
    };
    is_private && (name.contains("ContentVisitor") || is_content())
}

/// Whether a visitor is the buffer inside another, as serde_ignored and serde_path_to_error wrap theirs.
#[inline]
pub(super) fn is_wrapped_buffer<'de, V: Visitor<'de>>() -> bool {
    is_buffer::<V::Value>() || (type_name::<V::Value>().starts_with('(') && is_tagged::<V>())
}

/// Whether a visitor is that of an internally tagged enum.
pub(super) fn is_tagged<V>() -> bool {
    type_name::<V>().contains("TaggedContentVisitor")
}

/// Whether a visitor is serde's for the content of a unit variant.
pub(super) fn is_unit_variant<V>() -> bool {
    type_name::<V>().starts_with("serde::") && type_name::<V>().contains("UntaggedUnitVisitor")
}

/// Whether `#[derive(Deserialize)]` made a visitor.
pub(super) fn is_derived<V>() -> bool {
    type_name::<V>().contains("__Visitor")
}

/// Whether a type is a well-known library's map, which would silently keep one value of a key that repeats.
pub(super) fn is_map<T>() -> bool {
    const LIBRARIES: [&str; 16] = [
        "std",
        "alloc",
        "ahash",
        "dashmap",
        "hashbrown",
        "hashlink",
        "heapless",
        "im",
        "imbl",
        "indexmap",
        "linked_hash_map",
        "litemap",
        "ordermap",
        "serde_json",
        "serde_yaml",
        "toml",
    ];
    let path = type_name::<T>().split('<').next().unwrap_or_default();
    (path.ends_with("Map") || path.ends_with("Mapping"))
        && path.split_once("::").is_some_and(|(library, _)| LIBRARIES.contains(&library))
}

/// What a refusing type expected. serde names [`ENUM`] by a `&str`, and a user's visitor that says the
/// same is no enum, so it gets other words.
pub(super) fn wording(expected: &dyn Expected) -> String {
    match expected.to_string() {
        text if text == ENUM && size_of_val(expected) != size_of::<&str>() => {
            "a string or a map".into()
        }
        text => text,
    }
}

/// Whether it is the wording of a type such as `serde_json::Value`.
pub(super) fn takes_any(wording: &str) -> bool {
    wording.starts_with("any ")
}

pub(super) fn is_adjacently_tagged(wording: &str) -> bool {
    wording.starts_with("adjacently")
}

/// Whether a derived visitor has put its type's name into it.
pub(super) fn names_a_type(wording: &str) -> bool {
    ["struct ", "variant ", " enum "].iter().any(|word| wording.contains(word))
}

/// Whether it is the message with which an untagged enum gives up.
pub(super) fn is_no_variant(message: &str) -> bool {
    message.starts_with("data did not match any variant")
}

/// Whether it is the message with which the buffer refuses an integer of 128 bits.
pub(super) fn is_too_wide(message: &str) -> bool {
    matches!(message, "i128 is not supported" | "u128 is not supported")
}

/// The field in serde's own message for a missing one, which another error type has passed on as text.
pub(super) fn missing_field(message: &str) -> Option<&str> {
    message.strip_prefix("missing field `")?.strip_suffix('`')
}

/// What a type asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Want {
    /// Whatever the node is by itself: text, a map or a list.
    AsItIs,
    /// A visitor of the user's own that has refused text.
    NoText,
    Text,
    /// The name of an internally tagged variant.
    Tag,
    Bool,
    Integer {
        min: i128,
        max: i128,
    },
    Single,
    Double,
    Unit,
    /// An `Option<()>`, which would take a plain unit for `None`.
    OptionalUnit,
    Bytes,
    List,
    /// A list in an `Option`, for which a nil element is `None` and no item.
    OptionalList,
    Tuple,
    /// A struct.
    Map,
    /// A map type.
    Entries,
    Enum,
    Subtree,
}

impl Want {
    /// From the wording of serde's own visitors, and of derived ones. A user's visitor may have the
    /// same wording, so it holds only until that refuses the form.
    pub fn of(expected: &str) -> Self {
        let starts = |starts: &[&str]| starts.iter().any(|start| expected.starts_with(start));
        match expected {
            "a boolean" => Self::Bool,
            "f32" => Self::Single,
            "f64" => Self::Double,
            "a string" | "a borrowed string" | "a character" | "path string" => Self::Text,
            "variant identifier" => Self::Tag,
            ENUM => Self::Enum,
            "byte array" | "a byte array" => Self::Bytes,
            "a sequence" | "a tuple of size 1" | "an array of length 1" => Self::List,
            "a map" | "map" => Self::Entries,
            "unit" => Self::Unit,
            packed::EXPECTED => Self::Subtree,
            _ if starts(&["unit struct ", "unit variant "]) => Self::Unit,
            _ if starts(&["a tuple of", "an array of", "tuple struct ", "tuple variant"]) => {
                Self::Tuple
            }
            _ if starts(&["struct ", "internally tagged ", "adjacently tagged "]) => Self::Map,
            _ => Self::integer(expected.trim_start_matches("a nonzero ")).unwrap_or(Self::AsItIs),
        }
    }

    pub fn without_option(self) -> Option<Self> {
        match self {
            Self::OptionalUnit => Some(Self::Unit),
            Self::OptionalList => Some(Self::List),
            _ => None,
        }
    }

    fn integer(name: &str) -> Option<Self> {
        let bits = match name.get(1..)? {
            "size" => usize::BITS,
            bits => bits.parse().ok().filter(|bits| (8..=64).contains(bits))?,
        };
        match name.as_bytes()[0] {
            b'u' => Some(Self::Integer { min: 0, max: (1 << bits) - 1 }),
            b'i' => Some(Self::Integer { min: -(1 << (bits - 1)), max: (1 << (bits - 1)) - 1 }),
            _ => None,
        }
    }
}

/// Fails if the serde that is linked differs from what this file assumes.
pub(super) fn check() -> Result<(), Error> {
    static HOLDS: OnceBool = OnceBool::new();
    if HOLDS.get_or_init(|| visitors_are_known() && wordings_are_known()) {
        return Ok(());
    }
    let message = "this version of serde buffers flattened and tagged content in a way that tagnom does not know";
    Err(Error::plain(ErrorKind::Unsupported, message)
        .with_hint("upgrade tagnom, or pin the serde that you had"))
}

#[derive(serde::Deserialize)]
#[serde(untagged)]
enum Untagged {
    Empty,
}

#[derive(serde::Deserialize)]
#[serde(tag = "tag")]
enum Tagged {
    Empty,
}

#[derive(serde::Deserialize)]
struct Plain {}

fn visitors_are_known() -> bool {
    fn kind<'de, T: Deserialize<'de>>() -> String {
        T::deserialize(Naming).err().map(|error| error.to_string()).unwrap_or_default()
    }
    kind::<Untagged>() == "buffer" && kind::<Tagged>() == "tagged" && kind::<Plain>() == "derived"
}

fn wordings_are_known() -> bool {
    fn want<'de, T: Deserialize<'de>>(from: impl Deserializer<'de, Error = value::Error>) -> Want {
        let message = T::deserialize(from).err().map(|error| error.to_string()).unwrap_or_default();
        Want::of(message.split_once(", expected ").unwrap_or_default().1)
    }
    let unit = UnitDeserializer::new;
    want::<bool>(unit()) == Want::Bool
        && want::<u8>(unit()) == Want::Integer { min: 0, max: 255 }
        && want::<f32>(unit()) == Want::Single
        && want::<String>(unit()) == Want::Text
        && want::<alloc::vec::Vec<()>>(unit()) == Want::List
        && want::<()>(true.into_deserializer()) == Want::Unit
        && want::<Plain>(unit()) == Want::Map
        && want::<Tagged>(MapDeserializer::new([("tag", ())].into_iter())) == Want::Tag
}

/// Fails with the kind of visitor that it is given.
struct Naming;

impl<'de> Deserializer<'de> for Naming {
    type Error = value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, value::Error> {
        let kind = match (is_buffer::<V>(), is_tagged::<V>()) {
            (true, true) => "tagged",
            (true, false) => "buffer",
            _ if is_derived::<V>() => "derived",
            _ => "unknown",
        };
        Err(value::Error::custom(kind))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
