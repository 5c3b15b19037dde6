//! DocBook and XHTML through the system's catalog, beside xmllint.

use std::path::{Path, PathBuf};
use std::process::Command;

/// Whether both take the file for valid. They must agree.
fn is_valid(path: &Path) -> bool {
    let run = |program: &str, arguments: &[&str]| {
        Command::new(program)
            .args(arguments)
            .arg(path)
            .env_remove("XML_CATALOG_FILES")
            .output()
            .unwrap()
    };
    let (ours, theirs) = (
        run(env!("CARGO_BIN_EXE_tagnom"), &["check", "--validate", "--catalog"]),
        run("xmllint", &["--nonet", "--valid", "--noout"]),
    );
    assert_eq!(
        ours.status.success(),
        theirs.status.success(),
        "{}: {:.900}",
        path.display(),
        String::from_utf8_lossy(&ours.stderr)
    );
    ours.status.success()
}

#[test]
#[ignore = "needs xmllint and Debian's docbook-xml"]
fn docbook() {
    let examples = std::fs::read_dir("/usr/share/doc/docbook-xml/examples")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let examples: Vec<PathBuf> = examples
        .filter(|path| path.extension().is_some_and(|extension| extension == "xml"))
        .collect();
    assert_eq!(examples.iter().filter(|path| is_valid(path)).count(), 34);
}

#[test]
#[ignore = "needs xmllint and Debian's w3c-sgml-lib"]
fn xhtml() {
    let folder = tempfile::TempDir::new().unwrap();
    let page = folder.path().join("page.xhtml");
    for (name, dtd) in [
        ("1.0 Strict", "xhtml1/DTD/xhtml1-strict"),
        ("1.0 Transitional", "xhtml1/DTD/xhtml1-transitional"),
        ("1.1", "xhtml11/DTD/xhtml11"),
    ] {
        for (body, expected) in [
            ("<p>a&nbsp;&euro;</p>", true),
            ("<p><p/></p>", false),
            ("<p><img src='x'/></p>", false),
            ("<p>&nope;</p>", false),
            ("<center/>", name.ends_with("al")),
        ] {
            let doctype = format!(
                "<!DOCTYPE html PUBLIC '-//W3C//DTD XHTML {name}//EN' 'http://www.w3.org/TR/{dtd}.dtd'>"
            );
            std::fs::write(&page, format!("{doctype}<html xmlns='http://www.w3.org/1999/xhtml'><head><title/></head><body>{body}</body></html>")).unwrap();
            assert_eq!(is_valid(&page), expected, "{name}: {body}");
        }
    }
}
