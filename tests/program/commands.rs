//! The program's queries, edits, habits and hints.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use rstest::rstest;
use tempfile::TempDir;

const FILES: [(&str, &str); 22] = [
    ("pom.xml", "<p xmlns='urn:p' xmlns:x='urn:x'>\r\n  <v>1.9</v>\r\n  <x:d k='1'/>\r\n</p>\r\n"),
    ("a.json", "{\n  \"v\": \"1.9\",\n  \"n\": [1, {\"k\": \"é\"}]\n}\n"),
    ("a.jsonc", "{\"a\": 1 // one\n}"),
    ("app.config", "\u{FEFF}\n<a>\n  <b>1</b>\n</a>"),
    ("log.jsonl", "{\"n\":1}\n{\"n\":\n{\"n\":3}\nx\n"),
    ("good.jsonl", "{\"n\":1}\n\n{\"n\":2}\n"),
    ("old.mark", "{div {p (note) \"Hello\"}}"),
    ("new.mark", "<a k:b 1.5n>"),
    ("x.mk", "<a>"),
    ("feed.rss", " <?xml version='1.0'?><a>x & y</a>"),
    ("amp.xml", "<a>x & y</a>"),
    ("html.xml", "<a>&nbsp;</a>"),
    (
        "far.xml",
        "<!DOCTYPE a SYSTEM 'http://example.org/a.dtd' [<!ENTITY l SYSTEM 'part.txt'>]><a>&l;&e;</a>",
    ),
    ("remote.xml", "<!DOCTYPE a SYSTEM 'http://example.org/a.dtd'><a>&e;</a>"),
    ("local.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>"),
    ("part.txt", "part"),
    ("a.dtd", "<!ELEMENT a ANY><!ELEMENT b ANY><!ENTITY e 'text'>"),
    (
        "catalog",
        "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'><systemSuffix systemIdSuffix='a.dtd' uri='a.dtd'/></catalog>",
    ),
    ("twice.mark", "{a:1 a:2}"),
    ("prefix.xml", "<p:a/>"),
    ("deep/er/bad.svg", "<a>"),
    ("deep/notes.txt", "<"),
];

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::create_dir_all(folder.path().join("deep/er")).unwrap();
    FILES.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    fs::write(folder.path().join("latin.json"), b"\"\xE9 \"").unwrap();
    folder
}

/// Standard input holds `[7] [8]`, or for a line without `-m` only the first.
fn run(folder: &TempDir, line: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tagnom"));
    command.args(line.split(' ')).current_dir(folder).env("XML_CATALOG_FILES", "catalog");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    _ = child.stdin.take().unwrap().write_all(if line.contains(" -m") {
        b"[7] [8]"
    } else {
        b"[7]"
    });
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[rstest]
#[case("query -x //x:d -n pom.xml", 0, "pom.xml:3:3: <x:d k=\"1\" xmlns:x=\"urn:x\"/>\n", "")]
#[case("query -x //v pom.xml", 0, "", "--ns =urn:p")]
#[case("query -x count(//v) pom.xml", 0, "0\n", "--ns =urn:p")]
#[case("query -x //v/text() --ns =urn:p pom.xml", 0, "1.9\n", "")]
#[case("query -x //nothing pom.xml", 0, "", "")]
#[case("query -x //*[@k=$k]/@k --var k=1 pom.xml", 0, "1\n", "")]
#[case("query -x //[ pom.xml", 2, "", "<expression>:1:3")]
#[case("query -j $.n[*] a.json", 0, "1\n{\"k\":\"é\"}\n", "")]
#[case("query -j $..k -r a.json", 0, "é\n", "")]
#[case("query -j $.a.b app.config", 0, "\"1\"\n", "")]
#[case("query -j $.n -n good.jsonl", 0, "good.jsonl:1:6: 1\ngood.jsonl:3:6: 2\n", "")]
#[case("query -j $[0] -m", 0, "7\n8\n", "")]
#[case(
    "edit -x /*/*[1] --set 1.10 pom.xml",
    0,
    "<p xmlns='urn:p' xmlns:x='urn:x'>\r\n  <v>1.10</v>\r\n  <x:d k='1'/>\r\n</p>\r\n",
    ""
)]
#[case(
    "edit -j $..['v','k'] --set 1.10 a.json",
    0,
    "{\n  \"v\": \"1.10\",\n  \"n\": [1, {\"k\": \"1.10\"}]\n}\n",
    ""
)]
#[case(
    "edit -j $.n[0] --set -5 a.json",
    0,
    "{\n  \"v\": \"1.9\",\n  \"n\": [-5, {\"k\": \"é\"}]\n}\n",
    ""
)]
#[case(
    "edit -j $.a --set-json {\"b\":\"\\\"\"} a.jsonc",
    0,
    "{\"a\": {\"b\": \"\\\"\"} // one\n}",
    ""
)]
#[case("edit -x //n --delete a.json", 0, "{\n  \"v\": \"1.9\",\n  \"n\": []\n}\n", "")]
#[case("edit -x //v --delete pom.xml", 1, "", "--ns =urn:p")]
#[case("convert", 0, "[7]\n", "")]
#[case("convert -m -t xml -q", 0, "<root><item>7</item></root>\n<root><item>8</item></root>\n", "")]
#[case("convert -t json -a b -q app.config", 0, "{\"a\":{\"b\":[\"1\"]}}\n", "")]
#[case("convert -t json --ordered prefix.xml --no-namespaces", 0, "[\"p:a\",{}]\n", "")]
#[case("convert -p a.jsonc", 0, "{\n  \"a\": 1 // one\n}\n", "")]
#[case(
    "convert -e 1.0 --to-edition 0.11 new.mark",
    0,
    "{a k:\"b\" $value:[1.5]}\n",
    "became strings"
)]
#[case("convert -t json --to-edition 2 a.json", 2, "", "no edition")]
#[case(
    "convert --lenient feed.rss",
    0,
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?><a>x &amp; y</a>\n",
    "bare `&` was taken as text (at feed.rss:1:28)"
)]
#[case("query -x string() --load-external far.xml", 0, "part&e;\n", "was not read")]
#[case("tree -w app.config", 0, "element a\n  element b\n    \"1\"\n", "")]
#[case("tree log.jsonl", 1, "object\n  n: 1\nobject\n  n: 3\n", "log.jsonl:2:1")]
#[case("check log.jsonl", 1, "", "log.jsonl:4:1")]
#[case("check old.mark", 0, "", "old.mark:1:6: this is a pragma")]
#[case("check -q old.mark remote.xml", 0, "", "")]
#[case("check remote.xml", 0, "", "remote.xml:1:50: the entity `&e;` was left unread")]
#[case("check x.mk", 2, "", "makefiles")]
#[case("check a.dtd", 2, "", "--dtd FILE")]
#[case("check deep", 1, "", "bad.svg")]
#[case("check --color always amp.xml", 1, "", "\x1B[")]
#[case("check --max-token 64MiB --max-expansion 1kB a.json", 0, "", "")]
#[case("check --max-token 1.5 a.json", 2, "", "whole number")]
fn commands(#[case] line: &str, #[case] status: i32, #[case] output: &str, #[case] message: &str) {
    let (own_status, own_output, errors) = run(&folder(), line);
    assert_eq!(
        (own_status, &*own_output, errors.is_empty()),
        (status, output, message.is_empty()),
        "{errors}"
    );
    assert!(errors.contains(message), "{errors}");
}

#[rstest]
#[case("check --validate remote.xml", "--catalog", "")]
#[case("check --validate remote.xml", "--dtd", " a.dtd")]
#[case("check --validate app.config", "--dtd", " a.dtd")]
#[case("check --validate local.xml", "--load-external", "")]
#[case("convert -t json remote.xml", "--catalog", "")]
#[case("convert -t json local.xml", "--load-external", "")]
#[case("check html.xml", "--html-entities", "")]
#[case("check html.xml", "--entity", " nbsp=_")]
#[case("check amp.xml", "--lenient", "")]
#[case("check feed.rss", "--lenient", "")]
#[case("check latin.json", "--encoding windows-1252", "")]
#[case("check twice.mark", "--allow-duplicate-keys", "")]
#[case("check prefix.xml", "--no-namespaces", "")]
#[case("check new.mark", "--edition 1.0", "")]
#[case("check -f json good.jsonl --max-token=2", "--max-token", "=1K")]
#[case("check a.json --max-depth=1", "--max-depth", "=9")]
#[case("check --load-external local.xml --max-expansion=1", "--max-expansion", "=1M")]
#[case("query -x //q:a a.json", "--ns", " q=u")]
#[case("query -x $v a.json", "--var", " v=1")]
fn a_flag_in_a_hint_cures_the_error(#[case] line: &str, #[case] flag: &str, #[case] value: &str) {
    let folder = folder();
    let (status, _, errors) = run(&folder, line);
    assert!(status != 0 && errors.contains(&format!("`{flag}")), "{errors}");
    let kept = line.split(&format!(" {flag}=")).next().unwrap();
    let (status, _, errors) = run(&folder, &format!("{kept} {flag}{value}"));
    assert_eq!(status, 0, "{errors}");
}

#[test]
fn files_are_written() {
    let folder = folder();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(
        run(&folder, "edit -i -j $.v -d a.json").0 + run(&folder, "convert a.json -o b.mark").0,
        0
    );
    assert_eq!(
        (&*read("a.json"), &*read("b.mark")),
        ("{\n  \"n\": [1, {\"k\": \"é\"}]\n}\n", "{n:[1,{k:\"é\"}]}\n")
    );
    assert_eq!(
        (run(&folder, "convert log.jsonl -o log.jsonl").0, &*read("log.jsonl")),
        (1, FILES[4].1)
    );
    fs::write(folder.path().join("bad.jsonl"), "x\n".repeat(500)).unwrap();
    assert_eq!(run(&folder, "check bad.jsonl").2.matches("error").count(), 101);
    assert!(
        run(&folder, "completions bash").1.contains("--jsonpath")
            && run(&folder, "man edit").1.contains(".TH")
    );
}
