//! The forms in which a node can be given to the buffer, and how well it fits each.

use alloc::format;

use crate::combinators::{is_blank, is_space};
use crate::serde::de::scalar::{boolean, numeral};
use crate::serde::internals::Want;

/// The way in which a node is given to the buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// A map whose keys are the names of the fields that its members match.
    Map,
    /// A map whose keys are as a map type has them, such as `@x`.
    Entries,
    /// A map whose one key is a variant's name.
    Variant,
    Subtree,
    /// No value, but one that every type refuses.
    Probe,
}

impl Form {
    pub fn has_members(self) -> bool {
        use Form::*;
        matches!(self, Words | List | Tuple | Map | Entries | Variant)
    }

    /// Whether a type that has this want may take the form, though it is not its own.
    pub fn may_pass_for(self, want: Want) -> bool {
        use Form::*;
        match want {
            // A visitor for strings may have any wording.
            _ if self == Name => true,
            Want::AsItIs | Want::NoText | Want::Subtree => true,
            Want::Text | Want::Tag => self == Scalar,
            Want::Bool => self == Bool,
            Want::Integer { .. } => self == Integer,
            Want::Single | Want::Double => matches!(self, Integer | Single | Double),
            Want::Unit | Want::OptionalUnit => matches!(self, Unit | SomeUnit),
            Want::Bytes => matches!(self, Scalar | Words | List | Tuple),
            Want::List | Want::OptionalList | Want::Tuple => matches!(self, Words | List | Tuple),
            Want::Map => self.has_members(),
            Want::Entries => matches!(self, Map | Entries | Variant),
            Want::Enum => matches!(self, Scalar | Map | Entries | Variant),
        }
    }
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
    pub is_nil: bool,
    /// Whether it is an array, which a struct takes too.
    pub is_array: bool,
    /// Whether [`Form::Entries`] has other keys than [`Form::Map`].
    pub has_renamed_keys: bool,
    /// Whether [`Form::Variant`] has.
    pub has_more_than_a_variant: bool,
    /// Whether it is another `f32` if it is first rounded to an `f64`.
    pub rounds_twice: bool,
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
            rounds_twice: float.zip(number).is_some_and(|(float, number)| {
                number.parse().is_ok_and(|single: f32| single.to_bits() != (float as f32).to_bits())
            }),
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
            Want::AsItIs if self.natural() == Form::Map => (self.of(Want::Entries).0, Fit::Exact),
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
            Want::OptionalList if self.is_nil => (Form::Unit, Fit::Exact),
            Want::List | Want::OptionalList => (Form::List, self.list),
            Want::Tuple => (Form::Tuple, self.list),
            Want::Map if self.is_array => (Form::List, Fit::Loose),
            Want::Entries if self.has_renamed_keys => (Form::Entries, self.map),
            Want::Map | Want::Entries => (Form::Map, self.map),
            Want::Enum if self.variant == Fit::No => self.of(Want::Tag),
            Want::Enum => (Form::Variant, self.variant),
            Want::Subtree => (Form::Subtree, Fit::Exact),
            Want::NoText if self.natural() != Form::Scalar => (self.natural(), Fit::Exact),
            Want::NoText => self.other_forms().next().unwrap_or((Form::Scalar, Fit::No)),
        }
    }

    /// The forms that it fits, for a visitor that takes no text.
    pub fn other_forms(&self) -> impl Iterator<Item = (Form, Fit)> {
        let forms = [
            (Form::Integer, self.integer),
            (Form::Double, self.float),
            (Form::Bool, self.boolean),
            (Form::Map, self.map),
            (Form::List, self.list),
        ];
        forms.into_iter().filter(|&(_, fit)| fit != Fit::No)
    }

    /// Whether a type that takes both forms makes the same of them.
    pub fn are_alike(&self, one: Form, other: Form) -> bool {
        let are = |pair: [Form; 2]| pair == [one, other] || pair == [other, one];
        one == other
            || (are([Form::Single, Form::Double]) && !self.rounds_twice)
            || (are([Form::Integer, Form::Single]) || are([Form::Integer, Form::Double]))
            || (are([Form::Map, Form::Variant]) && !self.has_more_than_a_variant)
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
