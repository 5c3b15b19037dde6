//! No decision rests on the wording of a message, so any may be reworded.

use std::path::Path;

use rstest::rstest;

/// The files that make and show messages.
const RENDERING: [&str; 5] = [
    "src/error/mod.rs",
    "src/error/wording.rs",
    "src/error/render.rs",
    "src/error/miette.rs",
    "src/bin/tagnom/messages.rs",
];

/// Each file of the library and the program, with its code.
fn sources() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pending = vec![root.join("src"), root.join("dialects")];
    let mut found = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let code = text.lines().map(str::trim).filter(|line| !line.starts_with("//")).collect();
        let name = path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
        found.push((name, code));
    }
    found
}

/// Whether `code` takes an error's message or hint, or searches the text that something displays as.
fn reads_wording(code: &str) -> bool {
    let getters = [".message()", "::message", ".hint()", "::hint)", ".0.message", ".0.hint"];
    let searches = ["contains", "starts_with", "ends_with", "find", "split", "strip_", "replace"];
    let texts = ["error.to_string()", "reason().to_string()", "(&error).to_string()", "{error}\")"];
    let is_searched = |text: &str| {
        code.contains(&format!("{text} =="))
            || searches.iter().any(|search| code.contains(&format!("{text}.{search}")))
    };
    let code = code.replace("::messages", "");
    getters.iter().any(|getter| code.contains(getter)) || texts.into_iter().any(is_searched)
}

#[test]
fn only_rendering_reads_a_message_or_a_hint() {
    let mut readers = Vec::from_iter(sources().into_iter().filter(|(_, code)| reads_wording(code)));
    assert!(!readers.is_empty(), "not even the rendering was found");
    readers.retain(|(name, _)| !RENDERING.contains(&name.as_str()));
    assert_eq!(Vec::from_iter(readers.into_iter().map(|(name, _)| name)), [""; 0]);
}

#[rstest]
#[case(r#"error.message().starts_with("expected")"#)]
#[case("error.hint() == Some(HINT)")]
#[case("errors.map(Error::message)")]
#[case(r#"error.to_string().contains("unclosed")"#)]
#[case(r#"format!("{error}").ends_with('`')"#)]
fn such_a_reading_is_found(#[case] code: &str) {
    assert!(reads_wording(code));
}

/// The program shows a flag where a hint names an option. Rewording the hint must not lose that in silence.
#[test]
fn each_option_that_the_program_renames_is_in_a_hint() {
    let (program, library): (Vec<_>, Vec<_>) =
        sources().into_iter().partition(|(name, _)| name.starts_with("src/bin"));
    let (_, table) = program.iter().find(|(name, _)| name.ends_with("/hints.rs")).unwrap();
    let rows = table.split_once("];").unwrap().0.split("(\"").skip(1);
    let options = Vec::from_iter(rows.map(|row| row.split_once('"').unwrap().0));
    assert!(options.len() > 20, "the table was not read");
    for option in options {
        assert!(library.iter().any(|(_, code)| code.contains(option)), "{option}");
    }
}
