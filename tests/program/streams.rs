//! Input that comes in pieces, or holds many documents.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use rstest::rstest;

#[rstest]
#[case::query(&["query", "-f", "json", "--many", "-j", "$[?@ > 0]"], "[1]\n", "1")]
#[case::streaming_query(&["query", "-f", "xml", "-x", "/a/b"], "<a><b/>", "<b/>")]
#[case::convert(&["convert", "-f", "json", "--many"], "[ 1 ]\n", "[1]")]
#[case::tree(&["tree", "-f", "json", "--many"], "true\n", "true")]
fn a_result_comes_before_the_program_waits(
    #[case] arguments: &[&str],
    #[case] input: &str,
    #[case] expected: &str,
) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tagnom"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.as_ref().unwrap().write_all(input.as_bytes()).unwrap();
    let (sender, receiver) = std::sync::mpsc::channel();
    let out = BufReader::new(child.stdout.take().unwrap());
    std::thread::spawn(move || sender.send(out.lines().next().map(Result::unwrap)));
    let line = receiver.recv_timeout(std::time::Duration::from_secs(30));
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(line, Ok(Some(expected.into())));
}

#[rstest]
#[case::xml(
    "a.xml",
    "<?xml version='1.0'?><a/>\n\u{FEFF}<?xml version='1.0'?><b/>",
    0,
    "<a/>\n<b/>\n"
)]
#[case::minixml(
    "a.minixml",
    "<?xml version='1.0'?><a/>\n<?xml version='1.0'?><b/>",
    0,
    "<a/>\n<b/>\n"
)]
#[case::own_dtds(
    "a.xml",
    "<!DOCTYPE a [<!ENTITY e '1'>]><a>&e;</a><!DOCTYPE b [<!ENTITY e '2'>]><b>&e;</b>",
    0,
    "<a>1</a>\n<b>2</b>\n"
)]
#[case::other_encoding("a.xml", "<a/><?xml version='1.0' encoding='latin1'?><b/>", 1, "<a/>\n")]
fn each_of_many_documents_may_have_a_prolog(
    #[case] name: &str,
    #[case] text: &str,
    #[case] status: i32,
    #[case] expected: &str,
) {
    let run = crate::running::run(name, text, &["convert", "--many"]);
    assert_eq!((run.status, &*run.out), (status, expected), "{}", run.errors);
}
