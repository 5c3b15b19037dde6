//! Runs the peers from C and C++ in a process of their own, so that no Rust here needs `unsafe`.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::OnceLock;

use crate::timing::Timer;

/// `peers.cpp`, compiled beside the running program.
fn program() -> &'static Path {
    static PROGRAM: OnceLock<PathBuf> = OnceLock::new();
    PROGRAM.get_or_init(|| {
        let program = std::env::current_exe().unwrap().with_file_name("native-peers");
        let status = Command::new("c++")
            .args(["-std=c++17", "-O3", "-DNDEBUG", "-I/usr/include/libxml2", "-o"])
            .arg(&program)
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/peers.cpp"))
            .args(["-lpugixml", "-lsimdjson", "-lxml2"])
            .status();
        assert!(
            status.is_ok_and(|status| status.success()),
            "these rows need g++, libpugixml-dev, libsimdjson-dev and libxml2-dev"
        );
        program
    })
}

pub struct Peer {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Peer {
    /// `peers.cpp` lists the arguments.
    pub fn start(arguments: &[&str], text: &str) -> Self {
        Self::spawn(Command::new(program()).args(arguments), text)
    }

    /// Any program that takes requests as `peers.cpp` does.
    pub fn spawn(command: &mut Command, text: &str) -> Self {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        write!(process.stdin.as_mut().unwrap(), "{}\n{text}", text.len()).unwrap();
        Self { answers: BufReader::new(process.stdout.take().unwrap()), process }
    }

    /// The seconds for each run, and the count that shows what it found.
    fn run(&mut self, repeats: u32) -> (f64, usize) {
        let mut answer = String::new();
        writeln!(self.process.stdin.as_mut().unwrap(), "{repeats}").unwrap();
        self.answers.read_line(&mut answer).unwrap();
        let (seconds, count) = answer.trim().split_once(' ').expect("the peer has failed");
        (seconds.parse().unwrap(), count.parse().unwrap())
    }

    /// Panics unless the peer finds `count` members or matches.
    pub fn timer(mut self, count: usize) -> impl Timer {
        assert_eq!(self.run(1).1, count, "the results differ");
        move |repeats: u32| self.run(repeats).0
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        _ = self.process.wait();
    }
}
