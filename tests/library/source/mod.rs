//! Rules for the source itself.

mod layers;
mod wording;
