//! External entities, and the folder resolver's bounds.

#![cfg(all(feature = "xml", feature = "std"))]

use std::fs;

use rstest::{fixture, rstest};
use tagnom::xml::{self, FolderResolver, Options};
use tagnom::{Error, ErrorKind};
use tempfile::TempDir;

/// `secret.txt`, beside the folder `base`.
#[fixture]
fn place() -> TempDir {
    let place = TempDir::new().unwrap();
    fs::create_dir_all(place.path().join("base/sub dir")).unwrap();
    fs::write(place.path().join("secret.txt"), "secret").unwrap();
    fs::write(place.path().join("base/inside.txt"), "inside").unwrap();
    fs::write(
        place.path().join("base/sub dir/a.dtd"),
        "<!ENTITY % on 'INCLUDE'><![%on;[<!ENTITY e SYSTEM '../inside.txt'>]]>",
    )
    .unwrap();
    place
}

fn referring_to(system: &str, place: &TempDir) -> String {
    format!(
        "<!DOCTYPE a [<!ENTITY e SYSTEM '{}'>]><a>&e;</a>",
        system.replace("ROOT", place.path().to_str().unwrap())
    )
}

fn load(text: &str, place: &TempDir) -> Result<String, Error> {
    let resolver = FolderResolver::new(place.path().join("base")).unwrap();
    Ok(Options::new().resolver(resolver).parse(text)?.root().text().into_owned())
}

#[rstest]
fn nothing_is_read_by_default(place: TempDir) {
    let text = referring_to("ROOT/secret.txt", &place);
    assert_eq!(format!("{:?}", xml::parse(&text).unwrap().root()), r#"<a Entity("e")>"#);
}

#[rstest]
fn reads_below_its_folder(
    place: TempDir,
    #[values(
        "inside.txt",
        "sub%20dir/../inside.txt",
        "ROOT/base/inside.txt",
        "file://ROOT/base/inside.txt"
    )]
    system: &str,
) {
    assert_eq!(load(&referring_to(system, &place), &place).unwrap(), "inside");
}

#[rstest]
fn identifiers_start_at_the_file_that_holds_them(place: TempDir) {
    assert_eq!(load("<!DOCTYPE a SYSTEM 'sub dir/a.dtd'><a>&e;</a>", &place).unwrap(), "inside");
}

#[rstest]
#[case("../secret.txt", "outside")]
#[case("%2E%2E/secret.txt", "outside")]
#[case("ROOT/secret.txt", "outside")]
#[case("file://ROOT/secret.txt", "outside")]
#[case("../missing.txt", "outside")]
#[case("http://host.invalid/inside.txt", "not a local file")]
#[case("file://host.invalid/inside.txt", "not a local file")]
#[case("sub dir", "not a regular file")]
#[case("missing.txt", "can't be read")]
fn refuses_all_else(place: TempDir, #[case] system: &str, #[case] reason: &str) {
    let error = load(&referring_to(system, &place), &place).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ExternalEntity);
    assert!(error.message().contains(reason), "{error}");
}

#[cfg(unix)]
#[rstest]
fn refuses_a_link_that_leaves_its_folder(place: TempDir) {
    std::os::unix::fs::symlink("../secret.txt", place.path().join("base/link")).unwrap();
    assert!(load(&referring_to("link", &place), &place).unwrap_err().message().contains("outside"));
}

#[cfg(unix)]
#[rstest]
fn identifiers_start_beside_a_link(
    place: TempDir,
    #[values("../../secret.txt", "../inside.txt")] target: &str,
) {
    let link = place.path().join("base/sub dir/link.xml");
    std::os::unix::fs::symlink(target, &link).unwrap();
    let resolver = FolderResolver::new(place.path().join("base")).unwrap();
    let options = Options::new().resolver(resolver).location(link.to_str().unwrap());
    assert_eq!(
        options.parse("<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>").unwrap().root().text(),
        "inside"
    );
}
