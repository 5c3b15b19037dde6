//! The program.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use rstest::rstest;
use tempfile::TempDir;

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        Self(folder)
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tagnom"));
        command.args(arguments).current_dir(&self.0).env("NO_COLOR", "1");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// The exit status, standard output and standard error.
    fn run(&self, line: &str) -> (i32, String, String) {
        let output = self.command(&line.split(' ').collect::<Vec<_>>()).output().unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[rstest]
#[case("check a.json B.XML lines.jsonl", 0, "")]
#[case("check --from mark a.txt", 0, "")]
#[case("check --many --from json lines.jsonl", 0, "")]
#[case("check --edition 2 call.jinxml", 0, "")]
#[case("check call.jinxml", 1, "--edition 2")]
#[case("check --max-depth 0 a.json", 1, "--max-depth")]
#[case("check --validate B.XML", 1, "--load-external")]
#[case("check --validate --load-external B.XML", 0, "")]
#[case("check --validate a.json", 2, "`xml`")]
#[case("check a.txt", 2, "--from")]
#[case("check missing.json call.jinxml", 2, "can't read missing.json")]
#[case("check --encoding klingon a.json", 2, "unknown encoding")]
#[case("convert --to yaml a.json", 2, "possible values")]
#[case("convert --to xml --strict a.json", 1, "a.json:1:1")]
fn statuses(#[case] line: &str, #[case] status: i32, #[case] message: &str) {
    let folder = Folder::with(&[
        ("a.json", "[1]"),
        ("a.txt", "{a}"),
        ("B.XML", "<!DOCTYPE a SYSTEM 'a.dtd'><a/>"),
        ("a.dtd", "<!ELEMENT a EMPTY>"),
        ("lines.jsonl", "1\n2\n"),
        ("call.jinxml", "f(1)"),
    ]);
    let (found, out, error) = folder.run(line);
    assert_eq!((found, &*out, error.is_empty()), (status, "", message.is_empty()), "{error}");
    assert!(error.contains(message), "{error}");
}

#[test]
fn every_bad_file_is_shown_with_an_excerpt() {
    let long = format!("[{}x]", "1,".repeat(100_000));
    let (status, _, error) = Folder::with(&[("a.xml", "<a>\n  <b>x</c>\n</a>"), ("b.json", &long)])
        .run("check a.xml b.json");
    let expected =
        ["a.xml:2:9", "2 |   <b>x</c>", "this element is open", "b.json:1:200002", "1,1,x]"];
    assert!(
        status == 1 && expected.iter().all(|part| error.contains(part)) && error.len() < 700,
        "{error}"
    );
}

#[rstest]
fn control_characters_never_reach_the_terminal(
    #[values(
        "tree a.jinxml",
        "tree --json a.jinxml",
        "check --from json a.jinxml",
        "convert --to xml a.jinxml"
    )]
    line: &str,
) {
    let (_, out, error) =
        Folder::with(&[("a.jinxml", "{\"\x1B[2J\u{9B}\x7F\": \"\x1B]0;\x07\u{202E}\"}")]).run(line);
    let shown = out + &error;
    assert!(
        shown.contains("2J") && !shown.contains(['\x1B', '\x07', '\x7F', '\u{9B}', '\u{202E}']),
        "{shown:?}"
    );
}

#[test]
fn tree_prints_an_outline_or_json() {
    let folder = Folder::with(&[("a.mark", "{a k:[1] 'x\n' {b c}}")]);
    assert_eq!(
        folder.run("tree a.mark").1,
        "element a\n  @k: array\n    1\n  \"x\\n\"\n  pragma \"b c\"\n"
    );
    let stored: tagnom::Document =
        serde_json::from_str(&folder.run("tree --json a.mark").1).unwrap();
    assert_eq!(stored, tagnom::mark::parse(&folder.read("a.mark")).unwrap());
}

#[rstest]
#[case("mark", "{a k:[1.50 null true] o:{x:{b}, y:[]} 'q\"\\\\\\b\\u0000\u{7F}é\n' {b c}}")]
#[case("jinxml", "<a 'k k'='v'> x: y, x+: false, 1 </a>")]
#[case(
    "xml",
    "<?xml version='1.0'?><!--c--><!DOCTYPE a SYSTEM 'a' [<!ENTITY i '\u{9B}'>]><a xmlns='u' xmlns:p='v' p:k='&e;'>&e;<?t d?></a><?t?>"
)]
fn tree_prints_what_serde_stores(#[case] dialect: &str, #[case] text: &str) {
    let options: tagnom::Options = match dialect {
        "jinxml" => tagnom::jinxml::Options::new().edition(tagnom::jinxml::Edition::Draft).into(),
        _ => dialect.parse::<tagnom::Dialect>().unwrap().options(),
    };
    let document = options.parse(text).unwrap();
    let line = format!("tree --json --edition draft --from {dialect} a");
    let printed = Folder::with(&[("a", text)]).run(&line).1;
    let values: serde_json::Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(values, serde_json::to_value(&document).unwrap());
    assert_eq!(tagnom::json::from_str::<tagnom::Document>(&printed).unwrap(), document);
}

#[test]
fn convert_sums_up_its_notes() {
    let folder = Folder::with(&[("a.mark", "// c\n{a k:1 j:2}")]);
    let notes = "note: the source's comments do not reach the output\n\
                 note: numbers, booleans and nulls became text (2 times, first at a.mark:2:6)\n";
    assert_eq!(
        folder.run("convert --to xml a.mark"),
        (0, "<a k=\"1\" j=\"2\"/>\n".into(), notes.into())
    );
    assert!(folder.run("convert --to mark --strict a.mark").2.contains("comments"));
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = Folder::with(&[("a.mark", "[1   NaN]")]);
    assert_eq!(
        (folder.run("convert --to json -o a.mark a.mark").0, &*folder.read("a.mark")),
        (1, "[1   NaN]")
    );
    assert_eq!(
        (folder.run("convert --to mark -o a.mark a.mark").0, &*folder.read("a.mark")),
        (0, "[1,NaN]\n")
    );
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
}

#[test]
fn a_file_too_large_for_a_tree_is_not_read() {
    let folder = Folder::with(&[]);
    fs::File::create(folder.0.path().join("a.json")).unwrap().set_len(3 << 30).unwrap();
    let (status, _, error) = folder.run("tree a.json");
    assert!(status == 1 && error.contains("2 GiB") && error.contains("Reader"), "{error}");
}

#[rstest]
#[case("json", "{\"k\": [1, \"é\"]}\n")]
#[case("jinxml", "<r k='v'>1</r>\n")]
#[case("mark", "{r k:1 'é'}\n")]
#[case("minixml", "<r k='v'>é</r>\n")]
#[case("xml", "<r xmlns='u'>é</r>\n")]
fn check_streams_from_a_pipe(#[case] dialect: &str, #[case] record: &str) {
    let folder = Folder::with(&[]);
    let mut child = folder.command(&["check", "--many", "--from", dialect, "-"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all((record.repeat(50_000) + "?").as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8(output.stderr).unwrap().contains("<stdin>:50001:1")
    );
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with(&[("a b.json", &format!("[{}1]", "1,".repeat(100_000)))]);
    let mut child = folder.command(&["tree", "a b.json"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[cfg(unix)]
#[rstest]
fn output_to_an_open_file_is_appended(#[values("/dev/stdout", "/dev/fd/1")] output: &str) {
    let folder = Folder::with(&[("a.json", "[1]"), ("log", "old\n")]);
    let log = fs::File::options().append(true).open(folder.0.path().join("log")).unwrap();
    let mut command = folder.command(&["convert", "--to", "json", "-o", output, "a.json"]);
    assert!(command.stdout(log).status().unwrap().success());
    assert_eq!(folder.read("log"), "old\n[1]\n");
}

#[cfg(unix)]
#[rstest]
fn output_in_place_keeps_links_and_owner(#[values("[ 1,   2 ]", "[1,2]")] text: &str) {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = Folder::with(&[("a.json", text), ("owned.json", text)]);
    let path = |name| folder.0.path().join(name);
    fs::hard_link(path("a.json"), path("link.json")).unwrap();
    assert_eq!(folder.run("convert --to json -o a.json a.json").0, 0);
    assert_eq!(folder.read("link.json"), "[1,2]\n");

    // Only root may give a file away. For anyone else it stays their own.
    _ = chown(path("owned.json"), Some(1), Some(1));
    let owner = || fs::metadata(path("owned.json")).map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    assert_eq!(folder.run("convert --to json -o owned.json owned.json").0, 0);
    assert_eq!((owner(), &*folder.read("owned.json")), (before, "[1,2]\n"));
}
