//! Nodes and edits.

mod edit;
mod moves;
mod nodes;
