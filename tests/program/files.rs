//! A file is old or new, and never between.

#![cfg(target_os = "linux")]

use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use rstest::rstest;
use tempfile::TempDir;

const SET: &[&str] = &["edit", "-j", "$[0]", "--set", "22"];

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn command(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tagnom"));
    command.args(SET).args(arguments).current_dir(folder).stderr(Stdio::null());
    command
}

fn status(folder: &TempDir, arguments: &[&str]) -> Option<i32> {
    command(folder, arguments).status().unwrap().code()
}

/// Each name with its text.
fn contents(folder: impl AsRef<Path>) -> Vec<String> {
    let show = |entry: fs::DirEntry| {
        let text = if entry.file_type().unwrap().is_file() {
            fs::read_to_string(entry.path()).unwrap()
        } else {
            "?".into()
        };
        format!("{} {text}", entry.file_name().display())
    };
    let mut all = Vec::from_iter(fs::read_dir(folder).unwrap().flatten().map(show));
    all.sort();
    all
}

#[rstest]
#[case::no_match("[]")]
#[case::bad("[")]
fn several_files_change_all_or_none(#[case] bad: &str) {
    let folder = folder(&[("a.json", "[1]"), ("b.json", bad), ("c.json", "[3]")]);
    let before = contents(&folder);
    assert_eq!(
        (status(&folder, &["-i", "a.json", "b.json", "c.json"]), contents(&folder)),
        (Some(1), before)
    );
}

#[test]
fn none_changes_if_one_cannot_be_written() {
    let folder = folder(&[("a.json", "[1]"), ("b.json", "[2]")]);
    fs::set_permissions(folder.path().join("b.json"), Permissions::from_mode(0o444)).unwrap();
    assert_eq!(status(&folder, &["-i", "a.json", "b.json"]), Some(2));
    assert_eq!(contents(&folder), ["a.json [1]", "b.json [2]"]);
}

#[test]
fn a_file_with_two_names_is_edited_once() {
    let folder = folder(&[("a.json", "[1]")]);
    fs::hard_link(folder.path().join("a.json"), folder.path().join("b.json")).unwrap();
    assert_eq!(status(&folder, &["-i", "a.json", "b.json", "a.json"]), Some(0));
    assert_eq!(contents(&folder), ["a.json [22]", "b.json [22]"]);
}

#[test]
fn a_dangling_link_gets_its_file_only_on_success() {
    let folder = folder(&[("bad.jsonl", "[1]\n["), ("good.jsonl", "[1]")]);
    symlink("new", folder.path().join("link")).unwrap();
    assert_eq!(
        (status(&folder, &["-o", "link", "bad.jsonl"]), contents(&folder).len()),
        (Some(1), 3)
    );
    assert_eq!(status(&folder, &["-o", "link", "good.jsonl"]), Some(0));
    assert_eq!(contents(&folder)[2..], ["link ?", "new [22]"]);
}

#[rstest]
fn a_file_that_stays_the_same_is_not_touched(#[values("a.json", "a.jsonl")] name: &str) {
    let folder = folder(&[(name, "[22]\n")]);
    let stamp = || {
        fs::metadata(folder.path().join(name))
            .map(|file| (file.ino(), file.mtime(), file.mtime_nsec()))
            .unwrap()
    };
    let before = stamp();
    assert_eq!(
        (status(&folder, &["-i", name]), stamp(), contents(&folder).len()),
        (Some(0), before, 1)
    );
}

#[test]
fn the_folder_need_not_be_writable() {
    const NOBODY: u32 = 65534;
    let folder = folder(&[("a.json", "[1]")]);
    // Root may write anywhere, and another user may not reach the program where it is built.
    let programs = TempDir::new().unwrap();
    let program = programs.path().join("tagnom");
    assert!(
        Command::new("cp")
            .arg(env!("CARGO_BIN_EXE_tagnom"))
            .arg(&program)
            .status()
            .unwrap()
            .success()
    );
    for (path, mode) in
        [(&*folder.path().join("a.json"), 0o666), (folder.path(), 0o555), (programs.path(), 0o755)]
    {
        fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    }
    let mut command = Command::new(program);
    if folder.path().metadata().unwrap().uid() == 0 {
        command.uid(NOBODY);
    }
    let status = command.args(SET).args(["-i", "a.json"]).current_dir(&folder).status().unwrap();
    fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
    assert_eq!((status.code(), contents(&folder)), (Some(0), vec!["a.json [22]".into()]));
}

#[test]
fn the_descriptor_of_another_process_is_not_ours() {
    let folder = folder(&[("a.json", "[1]")]);
    let log = File::create(folder.path().join("log")).unwrap();
    let mut other = Command::new("cat").stdin(Stdio::piped()).stdout(log).spawn().unwrap();
    let output = command(&folder, &["-o", &format!("/proc/{}/fd/1", other.id()), "a.json"])
        .output()
        .unwrap();
    other.wait().unwrap();
    assert_eq!(
        (output.stdout, contents(&folder)),
        (vec![], vec!["a.json [1]".into(), "log [22]".into()])
    );
}

/// Sends the signal once `is_due`, and gives the one that has ended the program.
fn interrupt(mut child: Child, signal: i32, is_due: impl Fn() -> bool) -> Option<i32> {
    let input = child.stdin.take();
    while !is_due() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(200));
    }
    if child.try_wait().unwrap().is_none() {
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }
    let signal = child.wait().unwrap().signal();
    drop(input);
    signal
}

/// A shell may have started the tests with interrupts ignored.
fn interruptible(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = Command::new("env");
    command
        .args(["--default-signal", env!("CARGO_BIN_EXE_tagnom")])
        .args(SET)
        .args(arguments)
        .current_dir(folder);
    command
}

#[rstest]
fn a_signal_leaves_no_temporary_file(#[values(1, 2, 15)] signal: i32) {
    let folder = folder(&[("out.json", "old")]);
    let mut command = interruptible(&folder, &["--many", "--from", "json", "-o", "out.json"]);
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"[1]\n").unwrap();
    assert_eq!(
        interrupt(child, signal, || fs::read_dir(&folder).unwrap().count() > 1),
        Some(signal)
    );
    assert_eq!(contents(&folder), ["out.json old"]);
}

#[rstest]
fn a_signal_leaves_files_with_hard_links_whole(#[values(2, 15)] signal: i32) {
    let text = |first: &str| format!("[{first}, \"{}\"]", "0123456789".repeat(400_000));
    let names = ["a.json", "b.json", "c.json"];
    let folder = folder(&names.map(|name| (name, &*text("1").leak())));
    let links = TempDir::new().unwrap();
    names
        .iter()
        .for_each(|name| fs::hard_link(folder.path().join(name), links.path().join(name)).unwrap());
    let length = || folder.path().join("a.json").metadata().unwrap().len();
    let old_length = length();
    let child = interruptible(&folder, &[&["-i"][..], &names].concat()).spawn().unwrap();
    // The first file grows just before any is overwritten.
    interrupt(child, signal, || length() != old_length);
    assert!(contents(&folder) == names.map(|name| format!("{name} {}", text("22"))));
}
