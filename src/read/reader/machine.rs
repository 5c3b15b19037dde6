//! A machine that is chosen at run time.

#[cfg(feature = "recovery")]
use alloc::boxed::Box;

use super::queue::QueueSink;
use crate::Error;
use crate::read::engine::{self, Anchors, Machine, Resumable, Stop, TextCursor};

/// A [`Machine`] that can be chosen at run time.
pub(crate) trait DynMachine: Resumable + Send {
    fn run(&mut self, cursor: &mut TextCursor<'_>, out: QueueSink<'_>) -> Result<Stop, Error>;
    fn explained(&self, cursor: TextCursor<'_>, error: Error) -> Error;
    #[cfg(feature = "recovery")]
    fn boxed_fork(&self) -> Box<dyn DynMachine>;
    fn anchors(&self, anchors: &mut Anchors);
    fn looks_back(&self) -> bool;
    fn allow_many(&mut self);
    fn gathered(&self) -> usize;
    #[cfg(feature = "serde")]
    fn plain_json_depth(&self) -> Option<usize>;
}

impl<M: Machine + Send + 'static> DynMachine for M {
    fn run(&mut self, cursor: &mut TextCursor<'_>, mut out: QueueSink<'_>) -> Result<Stop, Error> {
        let mut local = *cursor;
        let stop = engine::run(self, &mut local, &mut out);
        cursor.rest = local.rest;
        stop
    }

    fn explained(&self, cursor: TextCursor<'_>, error: Error) -> Error {
        engine::explained(self, cursor, error)
    }

    #[cfg(feature = "recovery")]
    fn boxed_fork(&self) -> Box<dyn DynMachine> {
        Box::new(self.fork())
    }

    fn anchors(&self, anchors: &mut Anchors) {
        Machine::anchors(self, anchors);
    }

    fn looks_back(&self) -> bool {
        Machine::looks_back(self)
    }

    fn allow_many(&mut self) {
        Machine::allow_many(self);
    }

    fn gathered(&self) -> usize {
        Machine::gathered(self)
    }

    #[cfg(feature = "serde")]
    fn plain_json_depth(&self) -> Option<usize> {
        Machine::plain_json_depth(self)
    }
}
