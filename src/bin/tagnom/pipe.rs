//! Buffered output that is flushed whenever the program is about to wait for input.

use std::cell::RefCell;
use std::io::{self, BufWriter, Read, Write};
use std::rc::{Rc, Weak};

type Buffer = RefCell<BufWriter<Box<dyn Write>>>;

thread_local! {
    /// The reader is deep inside the library when it waits, so it finds the output here.
    static LATEST: RefCell<Weak<Buffer>> = const { RefCell::new(Weak::new()) };
}

/// Where results go.
pub struct Results(Rc<Buffer>);

impl Results {
    pub fn new(out: impl Write + 'static) -> Self {
        let buffer: Rc<Buffer> = Rc::new(RefCell::new(BufWriter::new(Box::new(out))));
        LATEST.set(Rc::downgrade(&buffer));
        Self(buffer)
    }
}

impl Write for Results {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().flush()
    }
}

/// An input that is no regular file, and so may keep the program waiting.
pub struct Pipe<R>(pub R);

impl<R: Read> Read for Pipe<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(results) = LATEST.with_borrow(Weak::upgrade) {
            // What can't be written stays in the buffer, and the next write reports the error.
            _ = results.borrow_mut().flush();
        }
        self.0.read(buffer)
    }
}
