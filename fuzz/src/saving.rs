//! What must hold when a parsed document is saved again.

use tagnom::{Document, Event, Node, NodeId, Options};

use crate::check_error;
use crate::common::edits::{all_nodes, apply, outline};

/// Without edits the source comes back. With edits, the edited tree does, or else an error.
pub fn check_layout(options: &Options, bytes: &[u8], document: &Document<'_>) {
    let text = String::from_utf8_lossy(bytes);
    if let Ok(unedited) = options.parse(&text) {
        assert_eq!(options.write_preserving(&unedited).unwrap(), text);
    }
    let mut edited = document.clone();
    for choice in bytes.rchunks_exact(3).take(2) {
        let ids: Vec<NodeId> = all_nodes(&edited).into_iter().map(Node::id).collect();
        let pick = |byte: u8| ids[usize::from(byte) % ids.len()];
        apply(&mut edited, (bytes.len() as u8 ^ choice[0]) % 11, pick(choice[1]), pick(choice[2]));
    }
    if let Ok(saved) = options.write_preserving(&edited).inspect_err(check_error) {
        assert_eq!(outline(&options.parse(&saved).unwrap()), outline(&edited), "{saved:?}");
    }
}

/// A reader's events, written in parts, read back as the same tree.
pub fn check_writer(options: &Options, bytes: &[u8], document: &Document<'_>) {
    let mut reader = options.stream(bytes);
    let mut writer = options.writer(Vec::new());
    // Only XML and mini-XML read this.
    let is_markup = options.parse("<a>&amp;</a>").is_ok();
    for count in 0.. {
        // Only a tree can hold an element that is named at its end.
        let Ok(next) = reader.next_event() else { return };
        let Some((event, _)) = next else { break };
        // A flush closes XML's start tag, so none may come before an attribute.
        let would_close_tag = is_markup && matches!(event, Event::Attribute(_));
        if count % (1 + bytes.len() % 3) == 0 && !would_close_tag {
            writer.flush().unwrap();
        }
        writer.event(event).unwrap();
    }
    let text = String::from_utf8(writer.finish().unwrap()).unwrap();
    assert_eq!(&options.parse(&text).unwrap(), document, "{text:?}");
}
