//! Writes one Mark document in every dialect, with what each conversion changed.

use std::collections::BTreeSet;

use tagnom::{Dialect, Note};

fn main() -> Result<(), tagnom::Error> {
    let document = tagnom::mark::parse(include_str!("data/page.mark"))?;
    for dialect in Dialect::ALL {
        let target = dialect.options().pretty(true);
        let conversion = target.convert(&document)?;
        println!("== {dialect}\n{}", target.write(conversion.document())?);
        for kind in conversion.notes().iter().map(Note::kind).collect::<BTreeSet<_>>() {
            println!("note: {kind}");
        }
    }
    Ok(())
}
