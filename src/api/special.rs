//! The options that only some syntaxes have. Each goes into the `impl` of those, since a bound would not keep
//! it off the others' pages in the API docs.

macro_rules! markup_options {
    () => {
        /// Whether to write an XML declaration. By default a document has one if it had one.
        #[must_use]
        pub fn declaration(mut self, declaration: bool) -> Self {
            self.settings.layout.declaration = Some(declaration);
            self
        }

        /// Chooses between `<e/>`, `<e />` and `<e></e>`.
        #[must_use]
        pub fn empty_elements(mut self, form: crate::EmptyElements) -> Self {
            self.settings.layout.empty_elements = form;
            self
        }

        /// Names the elements, with any prefixes, whose text is written as CDATA. Mini-XML has none.
        #[must_use]
        pub fn cdata(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
            self.settings.layout.cdata =
                names.into_iter().map(|name| name.as_ref().into()).collect();
            self
        }

        /// Names the root element that serde writes in XML and mini-XML. By default it is the
        /// struct's name, or `root`.
        #[cfg(feature = "serde")]
        #[must_use]
        pub fn root_name(mut self, name: &str) -> Self {
            self.settings.root_name = Some(name.into());
            self
        }
    };
}

macro_rules! arrays_option {
    () => {
        /// Names the elements, with any prefixes, that [`convert`](Self::convert) makes an array in JSON
        /// even if there is only one.
        #[must_use]
        pub fn arrays(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
            self.settings.arrays = names.into_iter().map(|name| name.as_ref().into()).collect();
            self
        }
    };
}

macro_rules! ordered_option {
    () => {
        /// Whether [`convert`](Self::convert) goes between XML and JSON by the ordered form, which loses
        /// nothing: an element is `[name, {attributes}, children…]`. Off by default.
        #[must_use]
        pub fn ordered(mut self, is_ordered: bool) -> Self {
            self.settings.is_ordered = is_ordered;
            self
        }
    };
}

pub(crate) use {arrays_option, markup_options, ordered_option};
