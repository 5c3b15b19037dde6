//! What the measuring programs share.

pub mod chart;
pub mod inputs;
pub mod shapes;
pub mod table;
pub mod timing;
pub mod tokens;
pub mod work;
