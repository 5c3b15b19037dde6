//! Changes an XML document, and writes it again.

use tagnom::{Document, Element, Node, NodeId};

fn main() -> Result<(), tagnom::Error> {
    let mut document = tagnom::xml::parse(include_str!("data/config.minixml"))?;
    let config = document.root().id();

    // Ids stay valid through edits, and don't borrow the document.
    let servers: Vec<NodeId> = document.root().elements("server").map(Node::id).collect();
    for &server in &servers {
        document.rename(server, "backend")?;
    }
    document.set_attribute(config, "workers", "8")?;
    document.remove_attribute(config, "debug")?;
    document.append(config, Document::comment(" Added for the summer. "))?;
    document.append(
        config,
        Element::new("backend").attribute("host", "gamma.example.org").attribute("port", "80"),
    )?;

    println!("{}", tagnom::xml::write_pretty(&document)?);
    Ok(())
}
