//! Which whitespace in an element is indentation, and which is text.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{Kind, Node};
use crate::combinators::is_blank;

impl<'a> Node<'a> {
    /// The text of a container whose only child that is.
    #[cfg(feature = "serde")]
    #[inline(always)]
    pub(crate) fn only_text(self) -> Option<&'a str> {
        let mut children = self.children();
        children.next().filter(|only| only.is_text() && children.is_empty()).map(Node::raw_text)
    }

    /// Whether it is a string without a key, as an element's text is.
    #[inline]
    pub(crate) fn is_text(self) -> bool {
        self.kind() == Kind::String && !self.has_key()
    }

    /// Whether this string goes on with the text before it, past any comments.
    pub(crate) fn continues_text(self) -> bool {
        self.previous_sibling().is_none_or(|previous| {
            previous.kind().is_remark() || self.document.conventions.joins_text
        })
    }

    /// Whether it has text other than whitespace, or asks for its whitespace to be kept.
    pub(crate) fn has_mixed_content(self) -> bool {
        let is_prose = |child: Node<'_>| {
            child.kind() == Kind::Entity || (child.is_text() && !is_blank(child.raw_text()))
        };
        self.kind() == Kind::Element
            && (self.came_from_prose()
                || self.children().any(is_prose)
                || self.attribute("xml:space").and_then(Node::as_str) == Some("preserve"))
    }

    /// Whether it was copied or moved out of mixed content, so that any whitespace in it is still text.
    pub(crate) fn came_from_prose(self) -> bool {
        self.document.store.tag(self.record).is_some_and(|tag| tag.name.came_from_prose)
    }

    /// Whether it has come from prose in a copy of `top`, which lacks the text around that.
    pub(crate) fn is_prose_in_copy_of(self, top: Node<'_>) -> bool {
        self.came_from_prose() || (self.id == top.id && self.is_markup_in_prose())
    }

    /// Whether it has child elements, between which indentation would change the text around it.
    /// `<b><i>re</i><i>do</i></b>` in a sentence is one word.
    pub(crate) fn is_markup_in_prose(self) -> bool {
        let known = &self.document.store.index.mixed_content;
        let count = self.document.record_count();
        let is_mixed = |node: Node<'_>| known.get(node.id, count, || node.has_mixed_content());
        self.kind() == Kind::Element
            && self.children().any(|child| child.kind() == Kind::Element)
            && self.ancestors().any(is_mixed)
    }

    /// Whether it has child elements, and no text but whitespace.
    pub(crate) fn is_element_only(self) -> bool {
        self.children().any(|child| child.kind() == Kind::Element) && !self.has_mixed_content()
    }

    /// Whether any text in it is indentation, provided that no ancestor has mixed content. A space
    /// without a line break, as in `<b>go</b> <i>on</i>`, is not. A comment does not end a text.
    pub(crate) fn has_only_indentation(self) -> bool {
        let mut has_text = false;
        let mut has_line_break = false;
        for child in self.children().filter(|child| !child.kind().is_remark()) {
            if child.is_text() {
                has_text |= !child.raw_text().is_empty();
                has_line_break |= child.raw_text().contains(['\n', '\r']);
            } else if has_text && !has_line_break {
                return false;
            } else {
                has_text = false;
                has_line_break = false;
            }
        }
        (has_line_break || !has_text) && !self.has_mixed_content()
    }

    /// Whether an attribute is the array of strings and entities that the XML parser makes.
    pub(crate) fn has_unexpanded_entities(self) -> bool {
        self.kind() == Kind::Array
            && self.children().any(|piece| piece.kind() == Kind::Entity)
            && self.children().all(|piece| matches!(piece.kind(), Kind::String | Kind::Entity))
    }
}

/// Judges the elements of one document in any order, and looks at each ancestor only once.
#[derive(Default)]
pub(crate) struct Indentation {
    /// Whether a node or one above it has mixed content.
    is_in_prose: HashMap<u32, bool>,
}

impl Indentation {
    /// Whether any text directly in `element` is indentation.
    pub fn is_all_text_in(&mut self, element: Node<'_>) -> bool {
        if !element.has_only_indentation() {
            return false;
        }
        let mut unknown = Vec::new();
        let mut is_in_prose = false;
        for ancestor in element.ancestors() {
            if let Some(&known) = self.is_in_prose.get(&ancestor.id) {
                is_in_prose = known;
                break;
            }
            unknown.push(ancestor);
        }
        for ancestor in unknown.into_iter().rev() {
            is_in_prose = is_in_prose || ancestor.has_mixed_content();
            self.is_in_prose.insert(ancestor.id, is_in_prose);
        }
        !is_in_prose
    }
}
