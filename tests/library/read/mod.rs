//! Decoding, the readers, limits and recovery.

mod decode;
mod interruptions;
mod limits;
mod reader;
mod recovery;
