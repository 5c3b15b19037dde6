//! Runs the program on a file of its own.

use std::process::Command;

pub struct Run {
    pub status: i32,
    pub out: String,
    pub errors: String,
    /// The file afterwards.
    pub file: Vec<u8>,
}

/// Runs `tagnom ARGUMENTS NAME`, where the file of that name holds `bytes`.
pub fn run(name: &str, bytes: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, bytes).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_tagnom"));
    let output = command.args(arguments).arg(name).current_dir(&folder).output().unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8_lossy(&output.stdout).into(),
        errors: String::from_utf8_lossy(&output.stderr).into(),
        file: std::fs::read(path).unwrap(),
    }
}

/// The file after `edit --in-place`, or the error if that left it untouched.
pub fn edit(name: &str, bytes: impl AsRef<[u8]>, arguments: &[&str]) -> Result<Vec<u8>, String> {
    let run = run(name, &bytes, &[&["edit", "--in-place"], arguments].concat());
    if run.status == 0 {
        return Ok(run.file);
    }
    assert!(matches!(run.status, 1 | 2), "{}", run.errors);
    assert_eq!(run.file, bytes.as_ref());
    Err(run.errors)
}
