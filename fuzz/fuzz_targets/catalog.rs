#![no_main]

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use tagnom::xml::{CatalogResolver, Options};

/// Its files may be mapped, except for `secret`.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = std::env::temp_dir().join(format!("tagnom-catalog-{}", std::process::id()));
    fs::create_dir_all(folder.join("d")).unwrap();
    for (name, text) in [
        ("d/a", "<!ENTITY e 'a'>"),
        ("d/b", "<!ENTITY % h ''>%h;<!ENTITY % a SYSTEM 'a'>%a;"),
        ("secret", "<!ENTITY e '&#x10FFFD;'>"),
    ] {
        fs::write(folder.join(name), text).unwrap();
    }
    folder
});

/// An entry with any key. Its target is from a list, so that no catalog names a file outside the folder.
fn entry(line: &str) -> Option<String> {
    const FORMS: [&str; 8] = [
        "<public publicId='#' uri='d/a'/>",
        "<system systemId='#' uri='d/b'/>",
        "<rewriteSystem systemIdStartString='#' rewritePrefix='d/'/>",
        "<systemSuffix systemIdSuffix='#' uri='d/b'/>",
        "<delegatePublic publicIdStartString='#' catalog='catalog'/>",
        "<delegateSystem systemIdStartString='#' catalog='catalog'/>",
        "<group prefer='system' xml:base='d/'><public publicId='#' uri='a'/></group>",
        "<nextCatalog catalog='catalog'/>",
    ];
    let key = line.get(1..).filter(|key| !key.contains('\''))?;
    Some(FORMS[usize::from(line.as_bytes()[0]) % FORMS.len()].replace('#', key))
}

// The input is a DOCTYPE's identifiers and subset, and then an entry on each line.
libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut lines = input.split('\n');
    let text = format!("<!DOCTYPE a {}><a>&e;</a>", lines.next().unwrap_or_default());
    let entries: String = lines.filter_map(entry).collect();
    let namespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
    let catalog = FOLDER.join("catalog");
    fs::write(&catalog, format!("<catalog xmlns='{namespace}'>{entries}</catalog>")).unwrap();
    let Ok(resolver) = CatalogResolver::new([catalog]) else { return };
    let location = FOLDER.join("document");
    let options = Options::new().resolver(resolver).location(&location.to_string_lossy());
    let result = options.max_expansion(20_000).parse(&text).inspect_err(tagnom_fuzz::check_error);
    let has_secret = result.is_ok_and(|document| document.root().text().contains('\u{10FFFD}'));
    assert!(!has_secret || input.contains(['\u{10FFFD}', '#']));
});
