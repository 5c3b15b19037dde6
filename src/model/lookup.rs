//! Look-ups by position, by pointer and by type.

use alloc::format;
use core::fmt::Display;
use core::str::FromStr;

use super::{Kind, Node};
use crate::combinators::is_space;
use crate::error::{printable, quote};
use crate::{Error, ErrorKind};

impl Node<'_> {
    /// The child at `index`, from 0. In an element, text counts too. It takes `index` steps.
    pub fn child(self, index: usize) -> Option<Self> {
        self.children().nth(index)
    }

    /// The number of its [`children`](Self::children), counted one by one.
    pub fn child_count(self) -> usize {
        self.children().count()
    }

    /// The node that a JSON Pointer such as `/servers/0/port` leads to. In an element a step is
    /// `@attribute`, a key, the name of a child element, or an index among the child elements.
    ///
    /// ```
    /// use tagnom::{Array, Document, Object};
    ///
    /// let document = Document::new(Object::new().entry("a/b", Array::from_iter([4, 3])));
    /// assert_eq!(document.root().pointer("/a~1b/1").and_then(|node| node.as_u64()), Some(3));
    /// ```
    pub fn pointer(self, pointer: &str) -> Option<Self> {
        let mut steps = pointer.split('/');
        steps.next().filter(|start| start.is_empty())?;
        steps.try_fold(self, |node, step| {
            if step.split('~').skip(1).any(|after| !after.starts_with(['0', '1'])) {
                return None;
            }
            let key = step.replace("~1", "/").replace("~0", "~");
            let index = || key.parse().ok().filter(|_| key == "0" || !key.starts_with(['0', '+']));
            match (node.kind(), key.strip_prefix('@')) {
                (Kind::Element, Some(key)) => node.attribute(key),
                (Kind::Element, None) => {
                    (node.get(&key).or_else(|| node.element(&key))).or_else(|| {
                        node.children().filter(|child| child.kind() == Kind::Element).nth(index()?)
                    })
                }
                (Kind::Object, _) => node.get(&key),
                _ => node.child(index()?),
            }
        })
    }

    /// Its text as a `T`, without the whitespace around it. That is the text of a string, a number, a
    /// boolean, or an element that holds nothing else.
    ///
    /// ```
    /// use tagnom::{Document, Element};
    ///
    /// let document = Document::new(Element::new("size").attribute("n", "3").child(" 1.5 "));
    /// assert_eq!(document.root().attribute("n").unwrap().parse::<u8>()?, 3);
    /// assert_eq!(document.root().parse::<f64>()?, 1.5);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    pub fn parse<T: FromStr<Err: Display>>(self) -> Result<T, Error> {
        let mut data = self.children().filter(|child| !child.kind().is_remark());
        let node = data.clone().next().filter(|only| {
            self.kind() == Kind::Element && !only.has_key() && data.clone().count() == 1
        });
        let text = match node.filter(|only| !only.kind().is_container()).unwrap_or(self) {
            node if node.kind() == Kind::True => "true".into(),
            node if node.kind() == Kind::False => "false".into(),
            node if matches!(
                node.kind(),
                Kind::String | Kind::Number | Kind::Symbol | Kind::Datetime | Kind::Decimal
            ) =>
            {
                node.raw_text().into()
            }
            node if node.kind() == Kind::Element && data.all(Node::is_text) => node.text(),
            node => {
                return Err(node
                    .error(ErrorKind::Data, format!("expected text, found {}", node.describe())));
            }
        };
        let text = text.trim_matches(is_space);
        text.parse().map_err(|cause| {
            self.error(ErrorKind::Data, printable(&format!("can't read {}: {cause}", quote(text))))
        })
    }
}
