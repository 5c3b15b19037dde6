//! No file imports from a layer above its own. docs/architecture.md shows the layers.

use std::path::{Path, PathBuf};

/// The modules of each layer, and the names that the crate's root takes from them.
const LAYERS: [&str; 5] = [
    "combinators error span position Error ErrorKind Recovered Span Position Number",
    "model event literal xml_declaration Array Binary AttributeDefault AttributeType Declaration Definition Descendants Doctype \
     Document DocumentBuilder Element ExternalId Node NodeId Nodes Object Tree Value Event Name Sink",
    "engine decode options reader EmptyElements LineEnd Encoding lines Lines Reader PushReader AsyncReader",
    "markup write convert serde layout writer query Conversion Note NoteKind Writer",
    "api embed operations preserving recovering format dialects jinxml json mark minixml xml Dialect Options",
];

fn layer(name: &str) -> Option<usize> {
    LAYERS.iter().position(|names| names.split(' ').any(|known| known == name))
}

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match std::fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn imports_go_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for path in sources(root.clone()) {
        let module = Path::new(path.strip_prefix(&root).unwrap().iter().next().unwrap())
            .file_stem()
            .unwrap()
            .to_str()
            .unwrap();
        if matches!(module, "lib" | "bin") {
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let code: String =
            text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        for after in code.split("crate::").skip(1) {
            let names = match after.strip_prefix('{') {
                Some(list) => list.split('}').next().unwrap(),
                None => {
                    after.split(|next: char| !next.is_alphanumeric() && next != '_').next().unwrap()
                }
            };
            for name in names.split(',').map(str::trim).filter(|name| !name.is_empty()) {
                assert!(
                    layer(name).expect(name) <= layer(module).expect(module),
                    "{} imports {name}",
                    path.display()
                );
            }
        }
    }
}
