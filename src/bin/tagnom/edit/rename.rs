//! `--rename`

use tagnom::{Document, Error, ErrorKind};

use super::target::{Role, Selected};

pub fn to(document: &mut Document<'_>, target: &Selected, name: &str) -> Result<(), Error> {
    let nodes = target.remaining(document);
    let Some(first) = nodes.first().and_then(|&id| document.node(id)) else { return Ok(()) };
    let is_key =
        first.key().is_some() && (target.role != Role::Content || first.name() == first.key());
    if !is_key && first.name().is_none() {
        return Err(first
            .error(ErrorKind::Structure, "only a key, an attribute or an element can be renamed"));
    }
    let parent = first.parent().filter(|_| is_key && first.key() != Some(name));
    let rival = parent.and_then(|parent| {
        if first.is_attribute() { parent.attribute(name) } else { parent.get(name) }
    });
    if let Some(rival) = rival {
        return Err(rival.error(ErrorKind::DuplicateKey, format!("`{name}` is there already")));
    }
    nodes.into_iter().try_for_each(|id| {
        if is_key { document.set_key(id, name) } else { document.rename(id, name) }
    })
}
