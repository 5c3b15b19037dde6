//! The namespace declarations in scope, and the rules of Namespaces in XML 1.0.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use hashbrown::HashMap;
use hashbrown::hash_map::EntryRef;
use once_cell::race::OnceBox;

use crate::combinators::inlining::rarely;
use crate::combinators::{is_name_start, scan};
use crate::error::quote;
use crate::{Error, ErrorKind, Name, Span};

pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
const XMLNS: &str = "http://www.w3.org/2000/xmlns/";
#[cfg(feature = "serde")]
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// The prefix that an attribute with this key declares. It is empty for the default namespace.
#[inline]
pub(crate) fn declared_prefix(key: &str) -> Option<&str> {
    let rest = key.strip_prefix("xmlns")?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':') }
}

#[inline(always)]
fn split(name: &str) -> Option<(&str, &str)> {
    let colon = scan::position(name, b':')?;
    Some((&name[..colon], &name[colon + 1..]))
}

/// The part of `name` before its colon, or nothing.
pub(crate) fn prefix_of(name: &str) -> &str {
    split(name).map_or("", |(prefix, _)| prefix)
}

/// Whether the XML `name` is a `QName`.
pub(crate) fn is_qualified(name: &str) -> bool {
    split(name).is_none_or(is_well_split)
}

#[inline(always)]
fn is_well_split((prefix, local): (&str, &str)) -> bool {
    !prefix.is_empty() && local.starts_with(is_name_start) && scan::position(local, b':').is_none()
}

struct Binding {
    prefix: Arc<str>,
    /// `None` for `xmlns=""`.
    uri: Option<Arc<str>>,
    shadowed: Option<usize>,
    /// Whether an earlier prefix has the same URI.
    is_alias: bool,
    depth: usize,
}

impl Binding {
    #[inline]
    fn is_of(&self, prefix: &Arc<str>) -> bool {
        Arc::ptr_eq(&self.prefix, prefix)
    }

    /// Whether it binds a prefix to `uri`.
    fn has(&self, uri: &Arc<str>) -> bool {
        !self.prefix.is_empty() && self.uri.as_ref().is_some_and(|own| Arc::ptr_eq(own, uri))
    }
}

/// Both tables keep the texts of bindings that have ended, because siblings often declare the same again. So
/// an index in them holds only while that binding has the very same text.
#[derive(Default)]
pub(crate) struct Scopes {
    bindings: Vec<Binding>,
    default: Option<usize>,
    /// Each prefix's innermost binding.
    by_prefix: HashMap<Arc<str>, usize>,
    /// Each URI's outermost binding to a prefix. Equal URIs share one allocation, so addresses compare them.
    by_uri: HashMap<Arc<str>, usize>,
    /// How many bytes of texts the tables had when they were last tidied, and how many have come since.
    kept: usize,
    added: usize,
    aliases: usize,
    /// The binding that was last declared or looked up.
    latest: usize,
    depth: usize,
}

/// The table's own copy of `text`, and its index. That of a new text is no binding's.
fn intern<'t>(
    table: &'t mut HashMap<Arc<str>, usize>,
    text: &str,
    added: &mut usize,
) -> (Arc<str>, &'t mut usize) {
    let entry = match table.entry_ref(text) {
        EntryRef::Occupied(entry) => entry,
        EntryRef::Vacant(entry) => {
            *added += size_of::<Binding>() + text.len();
            entry.insert_entry_with_key(text.into(), usize::MAX)
        }
    };
    (entry.key().clone(), entry.into_mut())
}

impl Scopes {
    const SPARE_BYTES: usize = 1 << 14;

    #[inline]
    pub fn open(&mut self) {
        self.depth += 1;
    }

    #[inline(always)]
    pub fn close(&mut self) {
        while self.bindings.last().is_some_and(|binding| binding.depth == self.depth) {
            rarely();
            self.unbind();
        }
        self.depth -= 1;
    }

    #[inline(never)]
    fn unbind(&mut self) {
        let Some(Binding { prefix, shadowed, is_alias, .. }) = self.bindings.pop() else { return };
        self.aliases -= usize::from(is_alias);
        if prefix.is_empty() {
            self.default = shadowed;
        } else if let Some(shadowed) = shadowed {
            self.by_prefix.insert(prefix, shadowed);
        }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    /// Binds `prefix` until the innermost element closes.
    pub fn declare(&mut self, prefix: &str, uri: &str) {
        self.declare_at(self.depth, prefix, uri);
    }

    /// The same on an open element, which must not be outside that of any earlier declaration.
    pub fn declare_at(&mut self, depth: usize, prefix: &str, uri: &str) {
        if self.added > self.kept + Self::SPARE_BYTES {
            self.tidy();
        }
        let index = self.bindings.len();
        let (prefix, innermost) = intern(&mut self.by_prefix, prefix, &mut self.added);
        let earlier = core::mem::replace(innermost, index);
        let shadowed = if prefix.is_empty() {
            self.default.replace(index)
        } else {
            self.bindings.get(earlier).filter(|binding| binding.is_of(&prefix)).map(|_| earlier)
        };
        let mut is_alias = false;
        let uri = (!uri.is_empty()).then(|| {
            let (uri, outermost) = intern(&mut self.by_uri, uri, &mut self.added);
            if !prefix.is_empty() {
                is_alias = self.bindings.get(*outermost).is_some_and(|binding| binding.has(&uri));
                *outermost = if is_alias { *outermost } else { index };
            }
            uri
        });
        self.aliases += usize::from(is_alias);
        self.latest = index;
        self.bindings.push(Binding { prefix, uri, shadowed, is_alias, depth });
    }

    /// Drops the texts that no prefix in scope needs, so that a stream's memory stays flat.
    #[cold]
    fn tidy(&mut self) {
        (self.by_prefix, self.by_uri) = Default::default();
        (self.kept, self.added) = (0, 0);
        for (index, Binding { prefix, uri, is_alias, .. }) in self.bindings.iter().enumerate() {
            self.kept += size_of::<Binding>() + prefix.len();
            self.by_prefix.insert(prefix.clone(), index);
            if let Some(uri) = uri.as_ref().filter(|_| !is_alias && !prefix.is_empty()) {
                self.kept += uri.len();
                self.by_uri.insert(uri.clone(), index);
            }
        }
    }

    /// [`declare`](Self::declare), under the constraints on reserved prefixes and names.
    #[inline(never)]
    pub fn declare_checked(&mut self, prefix: &str, uri: &str, span: Span) -> Result<(), Error> {
        let problem = match (prefix, uri) {
            ("xml", XML) => return Ok(()),
            ("xml", _) => format!("the prefix `xml` can be bound only to `{XML}`"),
            ("xmlns", _) => "the prefix `xmlns` can't be declared".into(),
            (_, XML | XMLNS) => format!("the namespace {} is reserved", quote(uri)),
            (_, "") if !prefix.is_empty() => {
                format!("the prefix {} can't be bound to nothing", quote(prefix))
            }
            _ => {
                self.declare(prefix, uri);
                return Ok(());
            }
        };
        Err(violation(span, problem))
    }

    /// Takes the attribute `xmlns` or `xmlns:prefix`, and gives the namespace of its key if it is sound.
    #[cfg(feature = "xml")]
    #[inline]
    pub fn take_declaration(&mut self, key: Name<'_>, uri: &str) -> Option<&'static Arc<str>> {
        self.declare_checked(declared_prefix(key.text)?, uri, key.span).ok()?;
        reserved("xmlns")
    }

    /// The URI of a prefix, among declarations that were checked. It is likely to be the one before.
    #[cfg(feature = "xml")]
    #[inline(always)]
    pub fn look_up(&mut self, prefix: &str) -> Option<&Arc<str>> {
        if matches!(prefix, "xml" | "xmlns") {
            return reserved(prefix);
        }
        if self.bindings.get(self.latest).is_none_or(|latest| *latest.prefix != *prefix) {
            self.latest = self.innermost(prefix)?;
        }
        self.bindings[self.latest].uri.as_ref()
    }

    /// Whether `prefix`, or the default namespace for an empty one, has a declaration in scope.
    pub fn declares(&self, prefix: &str) -> bool {
        if prefix.is_empty() { self.default.is_some() } else { self.of_prefix(prefix).is_some() }
    }

    /// The URI of `prefix`, or the default namespace for an empty one.
    pub fn uri(&self, prefix: &str) -> Option<&str> {
        if prefix.is_empty() { self.default_namespace() } else { self.of_prefix(prefix) }
            .map(|uri| &**uri)
    }

    #[inline(always)]
    fn of_prefix(&self, prefix: &str) -> Option<&Arc<str>> {
        match self.innermost(prefix) {
            Some(index) => self.bindings[index].uri.as_ref(),
            None => reserved(prefix),
        }
    }

    #[inline]
    fn innermost(&self, prefix: &str) -> Option<usize> {
        let (prefix, &index) = self.by_prefix.get_key_value(prefix)?;
        (!prefix.is_empty() && self.bindings.get(index)?.is_of(prefix)).then_some(index)
    }

    #[inline(always)]
    pub fn default_namespace(&self) -> Option<&Arc<str>> {
        self.bindings[self.default?].uri.as_ref()
    }

    pub fn of_element(&self, name: &str) -> Option<&Arc<str>> {
        split(name).map_or(self.default_namespace(), |(prefix, _)| self.of_prefix(prefix))
    }

    pub fn of_attribute(&self, key: &str) -> Option<&Arc<str>> {
        self.of_prefix(split(key).map(|(prefix, _)| prefix).or((key == "xmlns").then_some(key))?)
    }

    /// An element's name with its namespace.
    #[inline(always)]
    pub fn qualify_element<'a>(&'a self, name: Name<'a>) -> Result<Name<'a>, Error> {
        let namespace = match split(name.text) {
            None => self.default_namespace(),
            Some(("xmlns", _)) => {
                return Err(violation(name.span, "no element has the prefix `xmlns`".into()));
            }
            Some(parts) => Some(self.of_parts(parts, name)?),
        };
        Ok(Name { namespace, ..name })
    }

    /// An attribute's key with its namespace.
    #[inline(always)]
    pub fn qualify_attribute<'a>(&'a self, key: Name<'a>) -> Result<Name<'a>, Error> {
        let namespace = match split(key.text) {
            None if key.text == "xmlns" => reserved(key.text),
            None => None,
            Some(parts) => Some(self.of_parts(parts, key)?),
        };
        Ok(Name { namespace, ..key })
    }

    #[inline]
    fn of_parts(&self, parts: (&str, &str), name: Name<'_>) -> Result<&Arc<str>, Error> {
        if !is_well_split(parts) {
            return Err(Error::misplaced_colon(name));
        }
        self.of_prefix(parts.0).ok_or_else(|| undeclared(parts.0, name.span))
    }

    /// Whether two different keys could name the same attribute.
    #[cfg(any(feature = "minixml", feature = "xml"))]
    #[inline]
    pub fn has_aliases(&self) -> bool {
        self.aliases > 0
    }

    /// NSC: Attributes Unique
    #[cfg(any(feature = "minixml", feature = "xml"))]
    #[inline(never)]
    pub fn refuse_aliased<'a>(&self, keys: impl Iterator<Item = Name<'a>>) -> Result<(), Error> {
        let mut seen = HashMap::new();
        for key in keys {
            if let Some((prefix, local)) = split(key.text)
                && let Some(uri) = self.of_prefix(prefix)
                && let Some(first) = seen.insert((uri.as_ptr().addr(), local), key.span)
            {
                return Err(Error::duplicate("attribute", key, first)
                    .with_hint("the two prefixes stand for the same namespace"));
            }
        }
        Ok(())
    }
}

#[inline(never)]
pub(super) fn reserved(prefix: &str) -> Option<&'static Arc<str>> {
    static URIS: OnceBox<[Arc<str>; 2]> = OnceBox::new();
    let index = ["xml", "xmlns"].iter().position(|&reserved| reserved == prefix)?;
    Some(&URIS.get_or_init(|| Box::new([XML.into(), XMLNS.into()]))[index])
}

#[cold]
fn violation(span: Span, message: String) -> Error {
    Error::at(ErrorKind::Namespace, span, message)
}

#[cold]
fn undeclared(prefix: &str, span: Span) -> Error {
    violation(span, format!("the prefix {} is not declared", quote(prefix))).with_hint(format!(
        "declare it with {}, or turn off `namespaces`",
        quote(&format!("xmlns:{prefix}=\"…\""))
    ))
}

impl Error {
    #[cold]
    pub(crate) fn misplaced_colon(name: Name<'_>) -> Self {
        violation(
            name.span,
            format!("{} has a colon where namespaces allow none", quote(name.text)),
        )
        .with_hint("to allow it, turn off `namespaces`")
    }
}
