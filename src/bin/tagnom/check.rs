//! `tagnom check`

use std::path::{Path, PathBuf};

use tagnom::Dialect;

use crate::failure::{Failure, Status, name, report};
use crate::input::{self, Reading};
use crate::progress::Progress;

#[derive(clap::Args)]
pub struct Arguments {
    /// `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Accept any number of top-level values, as .jsonl and .ndjson files always may have
    #[arg(long)]
    many: bool,
    /// The limit on one string, run of text, comment or tag [default: 64 MiB]
    #[arg(long, value_name = "BYTES")]
    max_token: Option<usize>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments) -> Status {
    let Arguments { files, reading, .. } = arguments;
    let is_other =
        |path: &PathBuf| reading.dialect(path).is_ok_and(|dialect| dialect != Dialect::Xml);
    if reading.validate && files.iter().all(is_other) {
        return report(Err(Failure::Trouble(
            "`--validate` needs a file in the `xml` dialect".into(),
        )));
    }
    files.iter().map(|path| report(check(path, arguments))).max().unwrap_or(Status::Fine)
}

fn has_lines_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| ["jsonl", "ndjson"].iter().any(|lines| own.eq_ignore_ascii_case(lines)))
}

fn check(path: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let (input, length) = input::open(path)?;
    let options = arguments.reading.options(path)?;
    let input = Progress::new(input, length, name(path));
    let many = arguments.many || has_lines_extension(path);
    let outcome = if arguments.reading.validate && !many {
        options.parse_bytes(&input::read_whole(path, (input, length))?).map(drop)
    } else {
        let reader =
            arguments.max_token.into_iter().fold(options.stream(input), tagnom::Reader::max_token);
        if many { reader.many() } else { reader }.finish()
    };
    outcome.map_err(|error| Failure::input(path, error))
}
