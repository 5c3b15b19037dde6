//! What is set for this dialect alone.

#[derive(Clone, Debug)]
pub struct Minixml;
