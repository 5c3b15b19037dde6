//! XML catalogs, on temporary files.

#![cfg(feature = "catalog")]

use std::fs;

use rstest::rstest;
use tagnom::xml::{CatalogResolver, FolderResolver, Options};
use tempfile::TempDir;

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("dtd")).unwrap();
    let main = catalog(
        "<group xml:base='dtd/'><public publicId='-//A  B//EN' uri='one'/><system systemId='urn:s' uri='two'/>
           <group prefer='system'><public publicId='weak' uri='one'/></group></group>
         <rewriteSystem systemIdStartString='http://example.org/' rewritePrefix='nowhere/'/>
         <rewriteSystem systemIdStartString='http://example.org/r/' rewritePrefix='dtd/'/>
         <systemSuffix systemIdSuffix='/end.dtd' uri='dtd/two'/><system systemId='urn:far' uri='http://example.org/far'/>
         <delegatePublic publicIdStartString='-//D' catalog='delegate'/><delegateSystem systemIdStartString='urn:ring' catalog='main'/>
         <nextCatalog catalog='missing'/><nextCatalog catalog='next'/>",
    );
    for (name, text) in [
        ("main", &*main),
        ("delegate", &catalog("<public publicId='-//D1' uri='dtd/two'/>")),
        (
            "next",
            &catalog(
                "<nextCatalog catalog='main'/><public publicId='-//D2' uri='dtd/one'/><system systemId='urn:n' uri='dtd/outer'/>",
            ),
        ),
        ("dtd/one", "<!ENTITY e 'one'>"),
        ("dtd/two", "<!ENTITY e 'two'>"),
        ("dtd/outer", "<!ENTITY % hook ''>%hook;<!ENTITY % inner SYSTEM 'inner'>%inner;"),
        ("dtd/inner", "<!ENTITY e 'inner'>"),
        ("secret", "<!ENTITY e 'secret'>"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[rstest]
#[case("PUBLIC '-//A B//EN' 'x'", "one")]
#[case("PUBLIC '-//A B//EN' 'urn:s'", "two")]
#[case("SYSTEM 'urn:publicid:-:A+B:EN'", "one")]
#[case("PUBLIC 'weak' 'x'", "&e;")]
#[case("SYSTEM 'http://example.org/r/one'", "one")]
#[case("SYSTEM 'any/end.dtd'", "two")]
#[case("PUBLIC '-//D1' 'x'", "two")]
#[case::delegation_does_not_come_back("PUBLIC '-//D2' 'x'", "&e;")]
#[case("SYSTEM 'urn:n'", "inner")]
#[case::a_mapped_file_by_its_path("SYSTEM 'HERE/dtd/one'", "one")]
#[case::a_ring("SYSTEM 'urn:ring'", "&e;")]
#[case::a_remote_target("SYSTEM 'urn:far'", "&e;")]
#[case::another_file("SYSTEM 'HERE/secret'", "&e;")]
#[case::beside_the_document("SYSTEM 'secret'", "&e;")]
#[case::through_a_hook(
    "SYSTEM 'urn:n' [<!ENTITY % hook '<!ENTITY &#37; s SYSTEM \"../secret\">&#37;s;'>]",
    "&e;"
)]
#[case::out_of_a_rewrite("SYSTEM 'http://example.org/r/../secret'", "ExternalEntity")]
#[case::encoded("SYSTEM 'http://example.org/r/%2e%2e%2fsecret'", "ExternalEntity")]
#[case::a_folder("SYSTEM 'http://example.org/r/'", "ExternalEntity")]
fn a_catalog_gives_only_what_it_maps(#[case] id: &str, #[case] expected: &str) {
    let folder = folder();
    let here = folder.path().to_str().unwrap();
    let options = Options::new()
        .resolver(CatalogResolver::new([folder.path().join("main")]).unwrap())
        .location(&format!("{here}/document"));
    let text = format!("<!DOCTYPE a {}><a>&e;</a>", id.replace("HERE", here));
    assert_eq!(
        options.parse(&text).map_or_else(
            |error| format!("{:?}", error.kind()),
            |document| document.root().text().into()
        ),
        expected
    );
}

#[test]
fn resolvers_chain_and_a_bad_catalog_is_an_error() {
    let folder = folder();
    let pair = (
        CatalogResolver::new([folder.path().join("main")]).unwrap(),
        FolderResolver::new(&folder).unwrap(),
    );
    assert_eq!(
        Options::new()
            .resolver(pair)
            .parse("<!DOCTYPE a SYSTEM 'secret'><a>&e;</a>")
            .unwrap()
            .root()
            .text(),
        "secret"
    );
    assert!(
        CatalogResolver::new([folder.path().join("secret")])
            .unwrap_err()
            .message()
            .contains("is no XML")
    );
}
