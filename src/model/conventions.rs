//! What a tree means beyond its nodes, which depends on the dialect that it came from.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conventions {
    /// Whether the values of a repeated key are a list, as in JinXML.
    pub multimaps: bool,
    pub namespaces: NamespaceMode,
    /// Whether strings that stand side by side in an element are one text. An edit sets it, since it
    /// can leave them so, and joining them would end the life of a [`NodeId`](super::NodeId).
    pub joins_text: bool,
    /// Whether such strings stay two values even after an edit, as in an outside format.
    pub keeps_strings_apart: bool,
    /// Whether any string may spell a number or a boolean, as in INI.
    pub is_all_text: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum NamespaceMode {
    /// Made in code. Names take their namespaces from wherever they are put.
    #[default]
    Inherited,
    /// Read with namespaces, so a name that has none keeps none.
    Resolved,
    /// Read without them: `xmlns` is an attribute like any other.
    Off,
}
