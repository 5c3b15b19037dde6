//! The forms in which a node can be given to the buffer, and how well it fits each.

use alloc::format;

use crate::combinators::{is_blank, is_space};
use crate::serde::de::scalar::{boolean, numeral};
use crate::serde::internals::Want;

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
    /// `Some(())`.
    SomeUnit,
    /// Its text without the whitespace around it, as the name of a variant.
    Name,
    Words,
    List,
    Tuple,
    Map,
    /// A map whose one key is a variant's name.
    Variant,
    Subtree,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Hash)]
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
    /// Whether the text starts or ends with whitespace.
    is_padded: bool,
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
            is_padded: text.starts_with(is_space) || text.ends_with(is_space),
            boolean: boolean(text).map_or(Fit::No, |_| fit(matches!(text, "true" | "false"))),
            float: float.map_or(Fit::No, |value| fit(is_written_so(value))),
            integer: value.map_or(Fit::No, |_| fit(is_integer)),
            value: value.unwrap_or(0),
            ..Self::default()
        }
    }

    /// Equal for two texts that fit the same wants equally well.
    pub fn class(&self) -> impl core::hash::Hash {
        let magnitude = if self.value < 0 { !self.value } else { self.value };
        (
            [self.unit, self.boolean, self.float, self.integer],
            self.value.signum(),
            magnitude.leading_zeros(),
        )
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
            Want::Tag if self.is_padded => (Form::Name, Fit::Loose),
            Want::Text | Want::Tag => (Form::Scalar, self.scalar),
            Want::Bool => or_none(Form::Bool, self.boolean),
            Want::Integer { min, max } => or_none(
                Form::Integer,
                if (min..=max).contains(&self.value) { self.integer } else { Fit::No },
            ),
            Want::Single => or_none(Form::Single, self.float),
            Want::Double => or_none(Form::Double, self.float),
            Want::Unit if self.is_text => (Form::Unit, self.unit),
            Want::OptionalUnit if self.unit == Fit::Exact => (Form::SomeUnit, Fit::Exact),
            Want::OptionalUnit if self.is_text || self.map != Fit::No => {
                (Form::SomeUnit, Fit::Loose)
            }
            Want::Unit | Want::OptionalUnit => (Form::Scalar, self.scalar),
            Want::Bytes if self.is_text => (Form::Words, Fit::Loose),
            Want::Bytes => (self.natural(), Fit::Loose),
            Want::List => (Form::List, self.list),
            Want::Tuple => (Form::Tuple, self.list),
            Want::Map => (Form::Map, self.map),
            Want::Enum if self.variant == Fit::No => self.of(Want::Tag),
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
