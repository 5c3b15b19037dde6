//! Edits a hand-formatted file, and shows that only the edited lines change.

use tagnom::{Element, Error, xml};

const POM: &str = r#"<?xml version='1.0'?>
<!-- Keep in step with the parent. -->
<project>
    <version>1.4.0</version>
    <name><![CDATA[Fish & chips]]></name>

    <dependencies>
        <dependency scope='test'>junit</dependency>
        <dependency scope='runtime'>h2</dependency>
    </dependencies>
</project>
"#;

fn main() -> Result<(), Error> {
    let mut document = xml::parse(POM)?;
    // Ids stay valid through edits, and don't borrow the document.
    let [version, list, junit] = ["/version", "/dependencies", "/dependencies/0"]
        .map(|pointer| document.root().pointer(pointer).expect("it is in the sample").id());
    document.set_text(version, "1.5.0")?;
    document.remove(junit)?;
    document
        .append(list, Element::new("dependency").attribute("scope", "compile").child("slf4j"))?;

    let saved = xml::write_preserving(&document)?;
    for (sign, text, other) in [('-', POM, &*saved), ('+', &*saved, POM)] {
        let changed = text.lines().filter(|line| !other.lines().any(|same| same == *line));
        changed.for_each(|line| println!("{sign}{line}"));
    }
    Ok(())
}
