//! What the measuring programs share.

pub mod chart;
pub mod expressions;
pub mod generated;
pub mod grammars;
pub mod inputs;
pub mod native;
pub mod shapes;
pub mod stock;
pub mod table;
pub mod timing;
pub mod work;
