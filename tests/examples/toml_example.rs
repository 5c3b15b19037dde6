//! The modules of `examples/toml`.

#[path = "../../examples/toml/parse.rs"]
pub mod parse;
#[path = "../../examples/toml/tagged.rs"]
pub mod tagged;
#[path = "../../examples/toml/tokens.rs"]
mod tokens;
