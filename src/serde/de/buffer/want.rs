//! What a type asks for, and how well a node fits that.

use alloc::format;

use crate::combinators::is_blank;
use crate::serde::de::scalar::{boolean, numeral};
use crate::serde::subtree;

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
    Bytes,
    List,
    Tuple,
    Map,
    Enum,
    Subtree,
}

impl Want {
    /// From the wording of serde's own visitors, and of derived ones.
    pub fn of(expected: &str) -> Self {
        let starts = |starts: &[&str]| starts.iter().any(|start| expected.starts_with(start));
        match expected {
            "a boolean" => Self::Bool,
            "f32" => Self::Single,
            "f64" => Self::Double,
            "a string" | "a borrowed string" | "a character" | "path string" => Self::Text,
            "variant identifier" => Self::Tag,
            "string or map" => Self::Enum,
            "byte array" | "a byte array" => Self::Bytes,
            "a sequence" | "a tuple of size 1" | "an array of length 1" => Self::List,
            "a map" | "map" => Self::Map,
            "unit" => Self::Unit,
            subtree::EXPECTED => Self::Subtree,
            _ if starts(&["unit struct ", "unit variant "]) => Self::Unit,
            _ if starts(&["a tuple of", "an array of", "tuple struct ", "tuple variant"]) => {
                Self::Tuple
            }
            _ if starts(&["struct ", "internally tagged ", "adjacently tagged "]) => Self::Map,
            _ => Self::integer(expected.trim_start_matches("a nonzero ")).unwrap_or(Self::AsItIs),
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

/// The way in which a node is given to the buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    /// Its text, or the scalar that it is in a dialect with types.
    Scalar,
    Bool,
    Integer,
    Single,
    Double,
    Unit,
    Words,
    List,
    Tuple,
    Map,
    /// A map whose one key is a variant's name.
    Variant,
    Subtree,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(super) enum Fit {
    #[default]
    No,
    /// It can be read so, as `007` can as a number.
    Loose,
    /// Such a value would be written just so.
    Exact,
}

impl Fit {
    pub fn exact_if(is_exact: bool) -> Self {
        if is_exact { Self::Exact } else { Self::Loose }
    }
}

/// How well one node fits each form.
#[derive(Clone, Copy, Default)]
pub(super) struct Fits {
    pub scalar: Fit,
    pub list: Fit,
    pub map: Fit,
    pub variant: Fit,
    pub unit: Fit,
    is_text: bool,
    boolean: Fit,
    float: Fit,
    integer: Fit,
    value: i128,
}

impl Fits {
    /// Those of a text, which are at best `limit`.
    pub fn of_text(text: &str, limit: Fit) -> Self {
        let fit = |is_exact: bool| if is_exact { limit } else { Fit::Loose };
        let number = numeral(text);
        let value = number.and_then(|number| number.parse::<i128>().ok());
        let is_integer = value.is_some_and(|value| itoa::Buffer::new().format(value) == text);
        let is_written_so = |value: f64| {
            matches!(text, "INF" | "-INF" | "NaN")
                || (value.is_finite()
                    && (zmij::Buffer::new().format(value) == text
                        || format!("{value}") == text.strip_suffix(".0").unwrap_or(text)))
        };
        let float = number.and_then(|number| number.parse::<f64>().ok());
        Self {
            scalar: limit,
            unit: if is_blank(text) { fit(text.is_empty()) } else { Fit::No },
            is_text: true,
            boolean: boolean(text).map_or(Fit::No, |_| fit(matches!(text, "true" | "false"))),
            float: float.map_or(Fit::No, |value| fit(is_written_so(value))),
            integer: value.map_or(Fit::No, |_| fit(is_integer)),
            value: value.unwrap_or(0),
            ..Self::default()
        }
    }

    /// The form of a node for which nothing else is asked.
    pub fn natural(&self) -> Form {
        match self {
            Self { scalar: Fit::Exact, .. } => Form::Scalar,
            Self { map: Fit::Loose | Fit::Exact, .. } => Form::Map,
            _ => Form::List,
        }
    }

    pub fn of(&self, want: Want) -> (Form, Fit) {
        // An `Option` of a number takes an empty text for `None`.
        let or_none = |form: Form, fit: Fit| match (fit, self.unit) {
            _ if !self.is_text => (Form::Scalar, self.scalar),
            (Fit::No, Fit::Loose | Fit::Exact) => (Form::Unit, Fit::Loose),
            _ => (form, fit),
        };
        match want {
            Want::AsItIs => (self.natural(), Fit::Exact),
            Want::Text | Want::Tag => (Form::Scalar, self.scalar),
            Want::Bool => or_none(Form::Bool, self.boolean),
            Want::Integer { min, max } => or_none(
                Form::Integer,
                if (min..=max).contains(&self.value) { self.integer } else { Fit::No },
            ),
            Want::Single => or_none(Form::Single, self.float),
            Want::Double => or_none(Form::Double, self.float),
            Want::Unit if self.is_text => (Form::Unit, self.unit),
            Want::Unit => (Form::Scalar, self.scalar),
            Want::Bytes if self.is_text => (Form::Words, Fit::Loose),
            Want::Bytes => (self.natural(), Fit::Loose),
            Want::List => (Form::List, self.list),
            Want::Tuple => (Form::Tuple, self.list),
            Want::Map => (Form::Map, self.map),
            Want::Enum if self.variant == Fit::No => (Form::Scalar, self.scalar),
            Want::Enum => (Form::Variant, self.variant),
            Want::Subtree => (Form::Subtree, Fit::Exact),
            Want::NoText if self.natural() != Form::Scalar => (self.natural(), Fit::Exact),
            Want::NoText => {
                let forms = [
                    (Form::Integer, self.integer),
                    (Form::Double, self.float),
                    (Form::Bool, self.boolean),
                    (Form::Map, self.map),
                    (Form::List, self.list),
                ];
                forms
                    .into_iter()
                    .find(|&(_, fit)| fit != Fit::No)
                    .unwrap_or((Form::Scalar, Fit::No))
            }
        }
    }

    /// The form for the first of `wants` that fits at least as well as `fit`.
    pub fn first(&self, wants: impl IntoIterator<Item = Want>, fit: Fit) -> Option<Form> {
        wants
            .into_iter()
            .map(|want| self.of(want))
            .find(|found| found.1 >= fit)
            .map(|found| found.0)
    }
}
