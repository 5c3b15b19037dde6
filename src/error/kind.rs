//! The kinds of error.

/// What sort of thing went wrong, for programs to act on. The message has the detail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Something stands where the grammar does not allow it.
    Unexpected,
    /// The input ends where more was due, outside any string, comment or container.
    UnexpectedEnd,
    /// The input ends inside a string, comment or container. The place is its opener.
    Unclosed,
    /// An end tag names another element than the open one.
    MismatchedTag,
    /// A key or an attribute appears twice.
    DuplicateKey,
    /// A backslash escape is unknown or incomplete.
    InvalidEscape,
    /// An `&` starts no reference, or its entity or character can't be used.
    InvalidReference,
    /// A number is misspelled.
    InvalidNumber,
    /// A character is forbidden where it stands.
    InvalidCharacter,
    /// A name is missing, reserved or not allowed where it stands.
    InvalidName,
    /// The input uses something that the dialect or the reader lacks.
    Unsupported,
    /// A rule of Namespaces in XML is broken.
    Namespace,
    /// The document is well-formed but breaks its DTD.
    Validation,
    /// The resolver could not give an external entity.
    ExternalEntity,
    /// The bytes are not text in their encoding, or the encoding is unknown.
    Encoding,
    /// Nesting is deeper than the limit.
    DepthLimit,
    /// The input is too large for a [`Document`](crate::Document).
    SizeLimit,
    /// One token in a [`Reader`](crate::Reader) is longer than the limit.
    TokenLimit,
    /// The DTD adds more than the limit.
    ExpansionLimit,
    /// The target dialect can't express a node or value.
    Unwritable,
    /// An edit, or a sequence of events, would not give a tree.
    Structure,
    /// The document does not fit the type, or a serde implementation refused it.
    Data,
    /// Reading or writing failed.
    Io,
    /// A query can't be evaluated: a variable is missing, or a value has the wrong type.
    Query,
    /// A query needs more steps than the limit.
    WorkLimit,
}

/// What is wrong, where the crate's own code must know more than the [`ErrorKind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    Other,
    UnknownEscape,
    MalformedNumber,
    LeadingZero,
    UnknownEntity,
    BareAmpersand,
    /// An XML declaration anywhere but at the very start.
    #[cfg(any(feature = "xml", feature = "minixml"))]
    LateDeclaration,
    /// The field is the one item that is expected.
    #[cfg(feature = "serde")]
    MissingField,
    /// A visitor has no method for what it was given.
    #[cfg(feature = "serde")]
    WrongType,
}
