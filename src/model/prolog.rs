//! What stands before the root of an XML document.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// The `<?xml … ?>` declaration.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
pub struct Declaration {
    pub(crate) version: Option<String>,
    pub(crate) encoding: Option<String>,
    pub(crate) standalone: Option<bool>,
}

impl Declaration {
    /// The version. Only mini-XML may leave it out.
    pub fn version(&self) -> Option<&str> {
        self.version.as_deref()
    }

    /// The encoding, as it was declared.
    pub fn encoding(&self) -> Option<&str> {
        self.encoding.as_deref()
    }

    /// Whether it says `standalone="yes"` or `"no"`.
    pub fn standalone(&self) -> Option<bool> {
        self.standalone
    }
}

/// The `<!DOCTYPE … >`. Two are equal if their names, identifiers and internal subsets are.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
pub struct Doctype {
    pub(crate) name: String,
    pub(crate) external_id: Option<ExternalId>,
    pub(crate) internal_subset: Option<String>,
    pub(crate) definitions: Arc<Vec<Definition>>,
    /// How many top-level nodes come before it.
    pub(crate) position: usize,
}

impl Doctype {
    /// The name that it gives the root element.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where its external subset is.
    pub fn external_id(&self) -> Option<&ExternalId> {
        self.external_id.as_ref()
    }

    /// The text between `[` and `]`.
    pub fn internal_subset(&self) -> Option<&str> {
        self.internal_subset.as_deref()
    }

    /// The declarations that took effect, in order, from both subsets.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }
}

impl PartialEq for Doctype {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.external_id, &self.internal_subset)
            == (&other.name, &other.external_id, &other.internal_subset)
    }
}

impl Eq for Doctype {}

/// The identifiers of something outside the document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ExternalId {
    pub(crate) public: Option<String>,
    pub(crate) system: Option<String>,
}

impl ExternalId {
    /// Whether its system identifier is a URL other than `file:`.
    pub fn is_remote(&self) -> bool {
        let scheme =
            self.system().and_then(|system| system.split_once(':')).map(|(scheme, _)| scheme);
        scheme.is_some_and(|scheme| {
            scheme.len() > 1
                && !scheme.contains(['/', '\\'])
                && !scheme.eq_ignore_ascii_case("file")
        })
    }

    /// The public identifier, with its whitespace normalised.
    pub fn public(&self) -> Option<&str> {
        self.public.as_deref()
    }

    /// The system identifier, as written. Only a notation may lack one.
    pub fn system(&self) -> Option<&str> {
        self.system.as_deref()
    }
}

/// One declaration in a DTD.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Definition {
    /// `<!ELEMENT … >`.
    #[non_exhaustive]
    Element {
        /// The element's name.
        name: String,
        /// `EMPTY`, `ANY` or the content model, without whitespace.
        content: String,
    },
    /// One attribute of an `<!ATTLIST … >`.
    #[non_exhaustive]
    Attribute {
        /// The element's name, which the list's attributes share.
        element: Arc<str>,
        /// The attribute's name.
        name: String,
        /// What its values may be.
        kind: AttributeType,
        /// What holds when it is left out.
        default: AttributeDefault,
    },
    /// `<!ENTITY … >`.
    #[non_exhaustive]
    Entity {
        /// The entity's name.
        name: String,
        /// Whether it was declared with `%`.
        is_parameter: bool,
        /// The replacement text of an internal entity.
        value: Option<Arc<str>>,
        /// Where an external entity is.
        external_id: Option<ExternalId>,
        /// The notation of an unparsed entity.
        notation: Option<String>,
    },
    /// `<!NOTATION … >`.
    #[non_exhaustive]
    Notation {
        /// The notation's name.
        name: String,
        /// What identifies it.
        external_id: ExternalId,
    },
    /// A processing instruction among the declarations.
    #[non_exhaustive]
    Instruction {
        /// The name after `<?`.
        target: String,
        /// What follows the name and the whitespace after it.
        data: String,
    },
}

/// The type of a declared attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum AttributeType {
    /// `CDATA`: any text.
    Cdata,
    /// `ID`: a name that no other element has.
    Id,
    /// `IDREF`: an element's ID.
    Idref,
    /// `IDREFS`: a list of IDs.
    Idrefs,
    /// `ENTITY`: the name of an unparsed entity.
    Entity,
    /// `ENTITIES`: a list of those.
    Entities,
    /// `NMTOKEN`: a name token.
    Nmtoken,
    /// `NMTOKENS`: a list of name tokens.
    Nmtokens,
    /// `NOTATION (a|b)`: one of these notations.
    Notation(Vec<String>),
    /// `(a|b)`: one of these tokens.
    Enumeration(Vec<String>),
}

/// What holds for a declared attribute that an element leaves out. In a value, an entity that was
/// not known there shows as `&name;`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum AttributeDefault {
    /// `#REQUIRED`: the element is invalid.
    Required,
    /// `#IMPLIED`: there is no value.
    Implied,
    /// `#FIXED "value"`: this value, and no other is valid.
    Fixed(String),
    /// `"value"`: this value.
    Value(String),
}
