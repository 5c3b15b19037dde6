//! A progress bar for inputs that take long.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::messages::{self, is_holding};

/// Passes bytes on. After a second it shows how many, if standard error is a terminal.
pub struct ProgressReader<R> {
    input: R,
    bar: ProgressBar,
    show_at: Option<Instant>,
}

impl<R> ProgressReader<R> {
    pub fn new(input: R, length: Option<u64>, name: String) -> Self {
        let template = match length {
            Some(_) => "{msg} [{wide_bar}] {bytes}/{total_bytes}, {eta} left",
            None => "{msg} {bytes}, {bytes_per_sec}",
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("=> "))
            .with_message(name)
            .with_finish(ProgressFinish::AndClear);
        Self {
            input,
            bar,
            show_at: (!messages::style().is_quiet && !is_holding())
                .then(|| Instant::now() + Duration::from_secs(1)),
        }
    }
}

impl<R: Read> Read for ProgressReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        if self.show_at.take_if(|due| *due <= Instant::now()).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(count as u64);
        Ok(count)
    }
}
