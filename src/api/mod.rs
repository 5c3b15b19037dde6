//! The public methods and functions that are the same for every dialect. They only forward.

/// The methods of an `Options` that has a field `settings` and implements `Operations`.
macro_rules! options_methods {
    ($($format:ident)?) => {
        /// Sets the limit on nesting, 1,024 by default. Any value is safe, as nothing recurses.
        #[must_use]
        pub fn max_depth(mut self, depth: usize) -> Self {
            self.settings.max_depth = depth;
            self
        }

        /// Names the encoding of bytes that have no byte-order mark.
        #[must_use]
        pub fn encoding(mut self, encoding: $crate::Encoding) -> Self {
            self.settings.encoding = Some(encoding);
            self
        }

        /// Whether to write indented lines. Off by default.
        #[must_use]
        pub fn pretty(mut self, pretty: bool) -> Self {
            self.settings.layout.pretty = pretty;
            self
        }

        /// Sets one level of indentation, two spaces by default. It may hold spaces and tabs.
        #[must_use]
        pub fn indent(mut self, indent: &str) -> Self {
            self.settings.layout.indent = alloc::string::String::from(indent).into();
            self
        }

        /// Sets what ends a written line, LF by default.
        #[must_use]
        pub fn line_end(mut self, line_end: $crate::LineEnd) -> Self {
            self.settings.layout.line_end = line_end.as_str();
            self
        }

        /// Whether the output ends with a line break. Off by default.
        #[must_use]
        pub fn final_newline(mut self, final_newline: bool) -> Self {
            self.settings.layout.final_newline = final_newline;
            self
        }

        /// Sets the limit on nesting through serde, 128 by default. Each level takes stack.
        #[cfg(feature = "serde")]
        #[must_use]
        pub fn max_serde_depth(mut self, depth: usize) -> Self {
            self.settings.max_serde_depth = depth;
            self
        }

        /// Makes serde run each `Deserialize` exactly once, for types with side effects. It then can't ask a
        /// type what it wants, so on elements a `Vec` without members needs `#[serde(default)]`, and
        /// flattened or tagged content is given a number wherever a text looks like one.
        #[cfg(feature = "serde")]
        #[must_use]
        pub fn single_pass(mut self, single_pass: bool) -> Self {
            self.settings.is_single_pass = single_pass;
            self
        }

        /// Reads a text into a tree that borrows from it.
        pub fn parse<'src>(
            &self,
            text: &'src str,
        ) -> Result<$crate::Document<'src>, $crate::Error> {
            $crate::api::operations::Operations::read(self, text)
        }

        /// Finds the encoding of `bytes`, and reads them. UTF-8 is borrowed.
        pub fn parse_bytes<'src>(
            &self,
            bytes: &'src [u8],
        ) -> Result<$crate::Document<'src>, $crate::Error> {
            $crate::api::operations::Operations::read_bytes(self, bytes, Self::parse)
        }

        /// [`parse`](Self::parse), but it goes on after errors. It gives all of them in order, and the tree of all
        /// that could be read. A key whose value is bad has `null`.
        #[cfg(feature = "recovery")]
        pub fn parse_recovering<'src>(&self, text: &'src str) -> $crate::Recovered<$crate::Document<'src>> {
            $crate::api::recovering::text(self, text, self.parse(text))
        }

        /// The same for [`parse_bytes`](Self::parse_bytes). Bytes that can't be decoded end the input.
        #[cfg(feature = "recovery")]
        pub fn parse_bytes_recovering<'src>(&self, bytes: &'src [u8]) -> $crate::Recovered<$crate::Document<'src>> {
            $crate::api::recovering::bytes(self, bytes, self.parse_bytes(bytes))
        }

        /// Makes [`parse_recovering`](Self::parse_recovering) stop at this many errors. By default there is no limit.
        #[cfg(feature = "recovery")]
        #[must_use]
        pub fn max_errors(mut self, count: usize) -> Self {
            self.settings.max_errors = count.max(1);
            self
        }

        /// A nom parser for one value, on `&str` or a `LocatedSpan` of one. It leaves all that follows the
        /// value, and gives `Error` if none starts there and `Failure` inside one.
        ///
        /// The error type is given the whole [`Error`](crate::Error), and the input at its place. Spans count
        /// from the value's start. [`State::embed`](crate::combinators::State::embed) keeps that error, and
        /// makes the spans those of the outer text.
        pub fn parser<'a, I, E>(&self) -> impl Fn(I) -> nom::IResult<I, $crate::Document<'a>, E> + use<'a, I, E $(, $format)?>
        where
            I: $crate::combinators::Text<'a>,
            E: nom::error::FromExternalError<I, $crate::Error>,
        {
            let options = self.clone();
            move |input: I| $crate::api::embed::parse_value(&options, input)
        }

        /// Reads a text and gives its events to `sink`, building no tree.
        pub fn parse_into(
            &self,
            text: &str,
            sink: &mut impl $crate::Sink,
        ) -> Result<(), $crate::Error> {
            $crate::api::operations::Operations::read_into(
                self,
                text,
                &mut $crate::model::event::UserSink(sink),
            )
            .map(drop)
        }

        /// A reader of the events in a text, which is not copied.
        pub fn reader<'a>(&self, text: &'a str) -> $crate::Reader<'a> {
            $crate::Reader::new($crate::api::operations::Operations::events(self, text))
        }

        /// A reader of the events in input of any length. It has a buffer of its own.
        #[cfg(feature = "std")]
        pub fn stream<'a>(&self, input: impl std::io::Read + 'a) -> $crate::Reader<'a> {
            $crate::Reader::streaming(
                $crate::api::operations::Operations::pushed_events(self),
                alloc::boxed::Box::new(input),
            )
        }

        /// The documents on the lines of `input`, as in JSON Lines. A bad line is an error of its own.
        #[cfg(feature = "std")]
        pub fn lines<'a>(&self, input: impl std::io::Read + 'a) -> $crate::Lines<'a> {
            $crate::api::operations::Operations::lines_of(
                self,
                alloc::boxed::Box::new(input),
                Self::parse,
            )
        }

        /// A reader that is fed its bytes, and does no I/O.
        pub fn push_reader(&self) -> $crate::PushReader {
            $crate::PushReader { events: $crate::api::operations::Operations::pushed_events(self) }
        }

        /// A reader of the events in input from tokio.
        #[cfg(feature = "tokio")]
        pub fn async_stream<R: tokio::io::AsyncRead + Unpin>(
            &self,
            input: R,
        ) -> $crate::AsyncReader<R> {
            $crate::AsyncReader::new($crate::api::operations::Operations::pushed_events(self), input)
        }

        /// Writes a document or a node as text that these options read back as an equal tree, or
        /// else names the node that can't be written. See [`convert`](Self::convert) for those.
        pub fn write<'a>(
            &self,
            tree: impl Into<$crate::Tree<'a>>,
        ) -> Result<alloc::string::String, $crate::Error> {
            $crate::api::operations::Operations::written(self, tree.into())
        }

        /// [`write`](Self::write), as UTF-8 to `output`. A tree that is refused leaves it untouched.
        #[cfg(feature = "std")]
        pub fn write_to<'a>(
            &self,
            mut output: impl std::io::Write,
            tree: impl Into<$crate::Tree<'a>>,
        ) -> Result<(), $crate::Error> {
            Ok(output.write_all(self.write(tree)?.as_bytes())?)
        }

        /// A writer of events, nodes and serde values, for output of any length.
        #[cfg(feature = "std")]
        pub fn writer<W: std::io::Write>(&self, output: W) -> $crate::Writer<W> {
            $crate::Writer($crate::api::operations::Operations::printer(
                self,
                $crate::write::writer::Io(output),
            ))
        }

        /// Reshapes a document from any dialect into one that [`write`](Self::write) accepts, with
        /// notes on what changed. A value that would be lost or altered is an error.
        pub fn convert<'a>(
            &self,
            document: &'a $crate::Document<'_>,
        ) -> Result<$crate::Conversion<'a>, $crate::Error> {
            $crate::api::operations::Operations::converted(self, document)
        }

        /// Reads a text into a `T`, which may borrow the strings that have no escapes.
        #[cfg(feature = "serde")]
        pub fn from_str<'de, T: ::serde::Deserialize<'de>>(
            &self,
            text: &'de str,
        ) -> Result<T, $crate::Error> {
            $crate::api::operations::Operations::deserialized_text(self, text, Self::parse)
        }

        /// Finds the encoding of `bytes`, and reads them into a `T`.
        #[cfg(feature = "serde")]
        pub fn from_slice<'de, T: ::serde::Deserialize<'de>>(
            &self,
            bytes: &'de [u8],
        ) -> Result<T, $crate::Error> {
            $crate::api::operations::Operations::deserialized(self, bytes, Self::parse)
        }

        /// Reads a text, and gives it as a serde `Deserializer`.
        #[cfg(feature = "serde")]
        pub fn deserializer<'de>(
            &self,
            text: &'de str,
        ) -> Result<$crate::serde::Deserializer<'de>, $crate::Error> {
            $crate::serde::Deserializer::new(self.parse(text)?, text, &self.settings)
        }

        /// Reads all of `input` into memory, and then into a `T`.
        #[cfg(all(feature = "serde", feature = "std"))]
        pub fn from_reader<T: ::serde::de::DeserializeOwned>(
            &self,
            input: impl std::io::Read,
        ) -> Result<T, $crate::Error> {
            self.from_slice(&$crate::api::operations::read_all(input)?)
        }

        /// Writes a value as text that [`from_str`](Self::from_str) reads back.
        #[cfg(feature = "serde")]
        pub fn to_string<T: ::serde::Serialize + ?Sized>(
            &self,
            value: &T,
        ) -> Result<alloc::string::String, $crate::Error> {
            $crate::api::operations::Operations::serialized(self, value, ())
        }

        /// [`to_string`](Self::to_string), as UTF-8 to `output`, in pieces of about 64 KiB. An error after the
        /// first piece leaves the output cut off.
        #[cfg(all(feature = "serde", feature = "std"))]
        pub fn to_writer<T: ::serde::Serialize + ?Sized>(
            &self,
            output: impl std::io::Write,
            value: &T,
        ) -> Result<(), $crate::Error> {
            $crate::api::operations::Operations::serialized(self, value, $crate::write::writer::Io(output))
                .map(drop)
        }
    };
}

/// The methods of a built-in dialect's `Options`.
macro_rules! preserving_methods {
    () => {
        /// Writes a document that these options parsed, and changes only what has been edited. New text
        /// looks like its neighbours. The result reads back equal, but for XML's indentation.
        #[cfg(feature = "preserve")]
        pub fn write_preserving(
            &self,
            document: &$crate::Document<'_>,
        ) -> Result<alloc::string::String, $crate::Error> {
            $crate::api::preserving::text(self, document)
        }

        /// [`write_preserving`](Self::write_preserving), in the encoding that `parse_bytes` found.
        #[cfg(feature = "preserve")]
        pub fn write_preserving_bytes(
            &self,
            document: &$crate::Document<'_>,
        ) -> Result<alloc::vec::Vec<u8>, $crate::Error> {
            $crate::api::preserving::bytes(self, document)
        }
    };
}

/// The method of an `Options` that converts between XML and JSON.
macro_rules! ordered_method {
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

/// The method of an `Options` that converts to JSON.
macro_rules! arrays_method {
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

/// The methods of an `Options` for XML or mini-XML.
macro_rules! markup_methods {
    () => {
        ordered_method!();

        /// Whether to write an XML declaration. By default a document has one if it had one.
        #[must_use]
        pub fn declaration(mut self, declaration: bool) -> Self {
            self.settings.layout.declaration = Some(declaration);
            self
        }

        /// Chooses between `<e/>`, `<e />` and `<e></e>`.
        #[must_use]
        pub fn empty_elements(mut self, form: $crate::EmptyElements) -> Self {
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

/// The methods of an `Options` whose dialect has elements.
macro_rules! element_methods {
    () => {
        /// Whether serde gives an element's text to a string without the whitespace around it. Off by
        /// default. Attributes stay as they are.
        #[cfg(feature = "serde")]
        #[must_use]
        pub fn trim_text(mut self, trim: bool) -> Self {
            self.settings.trim_text = trim;
            self
        }

        /// Makes serde refuse a document whose root is not an element of this name: `x` with any
        /// prefix, `p:x` or `{uri}x`. By default the root's name only picks an enum's variant.
        #[cfg(feature = "serde")]
        #[must_use]
        pub fn expect_root(mut self, name: &str) -> Self {
            self.settings.expected_root = Some(name.into());
            self
        }
    };
}

/// The methods of `Operations` that a dialect's `machine` and `write::write` supply.
macro_rules! machine_methods {
    () => {
        fn settings(&self) -> &$crate::settings::Settings {
            &self.settings
        }

        #[inline(always)]
        fn read_into(
            &self,
            text: &str,
            out: &mut impl $crate::model::event::Receiver,
        ) -> Result<bool, $crate::Error> {
            $crate::read::engine::run_whole(self.machine(), text, out)
        }

        fn boxed_machine(&self) -> alloc::boxed::Box<dyn $crate::read::reader::DynMachine> {
            alloc::boxed::Box::new(self.machine())
        }

        fn write_into(
            &self,
            tree: $crate::Tree<'_>,
            layout: &$crate::settings::Layout,
            progress: &mut $crate::write::Progress,
            out: &mut alloc::string::String,
        ) -> Result<(), $crate::Error> {
            write::write(tree, self, layout, progress, out)
        }
    };
}

/// A dialect's functions, which are its `Options`' methods with the defaults.
macro_rules! dialect_functions {
    ($(#[$parse:meta])* parse; $(#[$write:meta])* write; $(#[$convert:meta])* convert; $(#[$from_str:meta])* from_str;) => {
        impl Default for Options {
            fn default() -> Self {
                Self::new()
            }
        }

        /// Reads a text into a tree that borrows from it.
        ///
$(#[$parse])*
pub fn parse(text: &str) -> Result<$crate::Document<'_>, $crate::Error> {
            Options::new().parse(text)
        }

        /// Finds the encoding of `bytes`, and reads them into a tree.
        pub fn parse_bytes(bytes: &[u8]) -> Result<$crate::Document<'_>, $crate::Error> {
            Options::new().parse_bytes(bytes)
        }

        /// A reader of the events in a text.
        pub fn reader(text: &str) -> $crate::Reader<'_> {
            Options::new().reader(text)
        }

        /// A reader of the events in input of any length.
        #[cfg(feature = "std")]
        pub fn stream<'a>(input: impl std::io::Read + 'a) -> $crate::Reader<'a> {
            Options::new().stream(input)
        }

        /// Writes a document or a node exactly, or gives an error. See [`Options::write`].
///
$(#[$write])*
        pub fn write<'a>(
            tree: impl Into<$crate::Tree<'a>>,
        ) -> Result<alloc::string::String, $crate::Error> {
            Options::new().write(tree)
        }

        /// Writes a parsed document with only its edits changed. See [`Options::write_preserving`].
        #[cfg(feature = "preserve")]
        pub fn write_preserving(document: &$crate::Document<'_>) -> Result<alloc::string::String, $crate::Error> {
            Options::new().write_preserving(document)
        }

        /// [`write_preserving`], in the encoding that [`parse_bytes`] found.
        #[cfg(feature = "preserve")]
        pub fn write_preserving_bytes(document: &$crate::Document<'_>) -> Result<alloc::vec::Vec<u8>, $crate::Error> {
            Options::new().write_preserving_bytes(document)
        }

        /// [`write()`], in indented lines.
        pub fn write_pretty<'a>(
            tree: impl Into<$crate::Tree<'a>>,
        ) -> Result<alloc::string::String, $crate::Error> {
            Options::new().pretty(true).write(tree)
        }

        /// [`write()`], to an `io::Write`.
        #[cfg(feature = "std")]
        pub fn write_to<'a>(
            output: impl std::io::Write,
            tree: impl Into<$crate::Tree<'a>>,
        ) -> Result<(), $crate::Error> {
            Options::new().write_to(output, tree)
        }

        /// Reshapes a document from any dialect for this one. See [`Options::convert`].
///
$(#[$convert])*
        pub fn convert<'a>(
            document: &'a $crate::Document<'_>,
        ) -> Result<$crate::Conversion<'a>, $crate::Error> {
            Options::new().convert(document)
        }

        /// Reads a text, and gives it as a serde `Deserializer`.
        #[cfg(feature = "serde")]
        pub fn deserializer(text: &str) -> Result<$crate::serde::Deserializer<'_>, $crate::Error> {
            Options::new().deserializer(text)
        }

        /// Reads a text into a `T`, which may borrow from it.
        ///
        $(#[$from_str])*
        #[cfg(feature = "serde")]
        pub fn from_str<'de, T: ::serde::Deserialize<'de>>(
            text: &'de str,
        ) -> Result<T, $crate::Error> {
            Options::new().from_str(text)
        }

        /// Finds the encoding of `bytes`, and reads them into a `T`.
        #[cfg(feature = "serde")]
        pub fn from_slice<'de, T: ::serde::Deserialize<'de>>(
            bytes: &'de [u8],
        ) -> Result<T, $crate::Error> {
            Options::new().from_slice(bytes)
        }

        /// Reads all of `input` into memory, and then into a `T`.
        #[cfg(all(feature = "serde", feature = "std"))]
        pub fn from_reader<T: ::serde::de::DeserializeOwned>(
            input: impl std::io::Read,
        ) -> Result<T, $crate::Error> {
            Options::new().from_reader(input)
        }

        /// Writes a value as text that [`from_str`] reads back.
        #[cfg(feature = "serde")]
        pub fn to_string<T: ::serde::Serialize + ?Sized>(
            value: &T,
        ) -> Result<alloc::string::String, $crate::Error> {
            Options::new().to_string(value)
        }

        /// [`to_string`], in indented lines.
        #[cfg(feature = "serde")]
        pub fn to_string_pretty<T: ::serde::Serialize + ?Sized>(
            value: &T,
        ) -> Result<alloc::string::String, $crate::Error> {
            Options::new().pretty(true).to_string(value)
        }

        /// [`to_string`], to an `io::Write`.
        #[cfg(all(feature = "serde", feature = "std"))]
        pub fn to_writer<T: ::serde::Serialize + ?Sized>(
            output: impl std::io::Write,
            value: &T,
        ) -> Result<(), $crate::Error> {
            Options::new().to_writer(output, value)
        }
    };
}

pub(crate) mod embed;
pub mod format;
pub(crate) mod operations;
#[cfg(feature = "preserve")]
pub(crate) mod preserving;
#[cfg(feature = "recovery")]
pub(crate) mod recovering;
