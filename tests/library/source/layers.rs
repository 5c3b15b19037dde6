//! Imports go one way. docs/architecture.md shows the layers.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const LAYERS: [&[&str]; 5] = [
    &["combinators", "error"],
    &["model"],
    &["read", "settings"],
    &["write", "serde", "query"],
    &["api", "dialects"],
];

type Module = Vec<String>;

/// The paths that each module names, as written.
struct Crate(BTreeMap<Module, Vec<Vec<String>>>);

impl Crate {
    fn add(&mut self, path: &Path, module: &Module) {
        for entry in path.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let mut inner = module.clone();
            inner.extend((!matches!(name, "mod" | "lib" | "main")).then(|| name.to_owned()));
            if path.is_file() {
                self.0.insert(inner, paths(&std::fs::read_to_string(&path).unwrap()));
            } else if name != "bin" {
                self.add(&path, &inner);
            }
        }
    }

    /// The module that defines what `path` names in `from`, if it is in this crate.
    fn resolve(&self, from: &Module, path: &[String]) -> Option<Module> {
        let mut module = from.clone();
        for (index, step) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(step)].concat();
            match step.as_str() {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ if index == 0 => return None,
                _ => {
                    let mut imports =
                        self.0[&module].iter().filter(|import| import.last() == Some(step));
                    let import = imports.find(|import| module != *from || **import != path);
                    return import
                        .and_then(|import| self.resolve(&module, import))
                        .or(Some(module));
                }
            }
        }
        Some(module)
    }

    fn imports(&self) -> BTreeSet<(Module, Module)> {
        let named =
            self.0.iter().flat_map(|(module, paths)| paths.iter().map(move |path| (module, path)));
        named
            .filter_map(|(module, path)| Some((module.clone(), self.resolve(module, path)?)))
            .collect()
    }
}

/// Every path with a `::` in a file's code. `a::{b, c}` gives `a::b` and `a::c`.
fn paths(source: &str) -> Vec<Vec<String>> {
    let code = Vec::from_iter(source.lines().filter(|line| !line.trim_start().starts_with("//")))
        .join(" ");
    let is_in_path = |next: char| next.is_alphanumeric() || next == '_' || next == ':';
    let mut found = Vec::new();
    let mut rest = code.as_str();
    while let Some(start) = rest.find(is_in_path) {
        let path;
        (path, rest) = rest[start..]
            .split_at(rest[start..].find(|next| !is_in_path(next)).unwrap_or(rest.len() - start));
        match rest.strip_prefix('{').filter(|_| path.ends_with("::")) {
            Some(list) => found.extend(
                list.split('}')
                    .next()
                    .unwrap()
                    .split(',')
                    .map(|name| format!("{path}{}", name.trim())),
            ),
            None => found.extend(path.contains("::").then(|| path.to_owned())),
        }
    }
    found
        .iter()
        .filter(|path| !path.ends_with(':'))
        .map(|path| path.split("::").map(String::from).collect())
        .collect()
}

fn read(folders: &[(&str, &[&str])]) -> Crate {
    let mut all = Crate(BTreeMap::new());
    for (folder, module) in folders {
        all.add(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join(folder),
            &module.iter().map(|&name| name.into()).collect(),
        );
    }
    all
}

fn library() -> Crate {
    read(&[("src", &[]), ("dialects", &["dialects"])])
}

#[test]
fn no_file_imports_from_a_layer_above() {
    let layer =
        |name: &String| LAYERS.iter().position(|names| names.contains(&name.as_str())).expect(name);
    let imports = library().imports();
    assert!(imports.len() > 500, "the paths were not resolved");
    for (from, to) in imports {
        if let (Some(own), Some(other)) = (from.first(), to.first()) {
            assert!(layer(other) <= layer(own), "{from:?} imports {to:?}");
        }
    }
}

/// The imports that lie on a ring of any length. A module and its children may use each other, so a ring counts
/// if it steps only down to children, or only up to parents, beside its other steps.
fn rings(imports: &BTreeSet<(Module, Module)>) -> BTreeSet<String> {
    let downwards = imports.iter().filter(|(from, to)| !from.starts_with(to));
    let upwards = imports.iter().filter(|(from, to)| !to.starts_with(from));
    rings_among(downwards).into_iter().chain(rings_among(upwards)).collect()
}

fn rings_among<'m>(imports: impl Iterator<Item = &'m (Module, Module)>) -> Vec<String> {
    let mut graph: BTreeMap<&Module, Vec<&Module>> = BTreeMap::new();
    for (from, to) in imports {
        graph.entry(from).or_default().push(to);
    }
    let leads = |from: &Module, to: &Module| {
        let mut seen = BTreeSet::new();
        let mut pending = vec![from];
        while let Some(module) = pending.pop() {
            pending
                .extend(graph.get(module).into_iter().flatten().filter(|&&next| seen.insert(next)));
        }
        seen.contains(to)
    };
    let pairs = graph.iter().flat_map(|(from, all)| all.iter().map(move |to| (from, to)));
    pairs
        .filter(|(from, to)| leads(to, from))
        .map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::")))
        .collect()
}

#[test]
fn no_files_import_each_other_in_a_ring() {
    for imports in [library().imports(), read(&[("src/bin/tagnom", &[])]).imports()] {
        let rings = rings(&imports);
        assert!(rings.is_empty(), "{rings:#?}");
    }
}

#[rstest::rstest]
#[case::of_three(&[("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], &["a -> b", "b -> c", "c -> a"])]
#[case::through_a_child(&[("a", "b"), ("b", "b::c"), ("b::c", "a")], &["a -> b", "b -> b::c", "b::c -> a"])]
#[case::through_a_parent(&[("a", "b::c"), ("b::c", "b"), ("b", "a")], &["a -> b::c", "b -> a", "b::c -> b"])]
#[case::none_in_a_family(&[("a", "a::b"), ("a::b", "a::c"), ("a::c", "a")], &[])]
fn a_ring_is_found(#[case] imports: &[(&str, &str)], #[case] expected: &[&str]) {
    let module = |path: &str| Module::from_iter(path.split("::").map(String::from));
    let imports = imports.iter().map(|(from, to)| (module(from), module(to))).collect();
    assert_eq!(Vec::from_iter(rings(&imports)), expected);
}
