//! Parses and drops one XML file again and again, in a process that does nothing else.
//!
//! Beside the peers the allocator soon keeps its memory, which hides what fresh pages cost.

use std::io::{self, BufRead, Read};
use std::process::Command;

use tagnom::xml;
use tagnom_benches::inputs::Inputs;
use tagnom_benches::native::Peer;
use tagnom_benches::table::Table;
use tagnom_benches::timing::{race_timers, timer};

pub const FLAG: &str = "--alone";

/// With these glibc never gives memory back.
const KEEPING: [(&str, &str); 2] =
    [("MALLOC_MMAP_THRESHOLD_", "33554432"), ("MALLOC_TRIM_THRESHOLD_", "1073741824")];

fn root_attributes(bytes: &[u8]) -> usize {
    xml::parse_bytes(bytes).unwrap().root().attributes().count()
}

pub fn add(table: &mut Table, inputs: &Inputs) {
    let (work, peer) = ("`xml` tree in a loop of its own", "itself on a warm heap");
    table.add(work, peer, inputs.all_xml(), |text| {
        let start = |variables: &[(&str, &str)]| {
            let mut command = Command::new(std::env::current_exe().unwrap());
            command.arg(FLAG).envs(variables.iter().copied());
            Peer::spawn(&mut command, text).timer(root_attributes(text.as_bytes()))
        };
        race_timers(start(&[]), start(&KEEPING))
    });
}

/// Answers a `Peer`'s requests.
pub fn serve() -> io::Result<()> {
    let mut input = io::stdin().lock();
    let mut length = String::new();
    input.read_line(&mut length)?;
    let mut bytes = vec![0; length.trim().parse().map_err(io::Error::other)?];
    input.read_exact(&mut bytes)?;
    let count = root_attributes(&bytes);
    let mut time = timer(|| xml::parse_bytes(&bytes).unwrap());
    for request in input.lines() {
        println!("{:.12} {count}", time(request?.parse().map_err(io::Error::other)?));
    }
    Ok(())
}
