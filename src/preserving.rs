//! `write_preserving`, for any dialect.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::convert::Target;
use crate::layout::{self, Saved, Spelling};
use crate::operations::Operations;
use crate::options::Layout;
use crate::write::Progress;
use crate::{Document, Encoding, Error, ErrorKind, Node};

impl<O: Operations> Spelling for O {
    fn target(&self) -> Target {
        Operations::target(self)
    }

    fn push_name(&self, name: &str, out: &mut String) {
        self.write_name(name, out);
    }

    fn push_value(&self, node: Node<'_>, layout: &Layout, out: &mut String) -> Result<(), Error> {
        self.write_into(
            node.into(),
            layout,
            &mut Progress { is_fragment: true, ..Progress::default() },
            out,
        )
    }
}

pub(crate) fn text(options: &impl Operations, document: &Document<'_>) -> Result<String, Error> {
    save(options, document, None).map(|saved| saved.text)
}

fn save(
    options: &impl Operations,
    document: &Document<'_>,
    encoding: Option<Encoding>,
) -> Result<Saved, Error> {
    if document.source().is_empty() {
        // In Mark 1.0 an empty text is a document.
        let is_empty_text = options.read_back("", document).is_ok_and(|empty| empty == *document);
        let text = if is_empty_text { String::new() } else { options.written(document.into())? };
        return Ok(Saved { text, copies: Vec::new() });
    }
    let original = options.read_back(document.source(), document).map_err(|error| {
        let message =
            format!("the document's source does not read with these options: {}", error.message());
        Error::plain(ErrorKind::Unwritable, message).with_hint("use the options that parsed it")
    })?;
    let saved = layout::write(document, &original, options.comments(&original), options, encoding)?;
    drop(original);
    check(options, document, options.read_back(&saved.text, document))?;
    options.validate(&saved.text, document).map_err(|error| {
        Error::plain(error.kind(), format!("the edited document is not valid: {}", error.message()))
    })?;
    Ok(saved)
}

/// The bytes of `saved`, where all that was copied from the source is copied from its `original` bytes.
fn spliced(
    saved: &Saved,
    original: &[u8],
    encoding: Encoding,
    encode: impl Fn(&str) -> Vec<u8>,
) -> Vec<u8> {
    let ends = saved.copies.iter().flat_map(|copy| [copy.source.start, copy.source.end]);
    let mut offsets: Vec<usize> = ends.collect();
    offsets.sort_unstable();
    let byte_offsets = encoding.byte_offsets(original, &offsets);
    let in_bytes = |offset: usize| byte_offsets[offsets.partition_point(|&known| known < offset)];
    let (mut bytes, mut done) = (Vec::with_capacity(original.len()), 0);
    for copy in &saved.copies {
        bytes.extend(encode(&saved.text[done..copy.at]));
        let start = if copy.source.start == 0 { 0 } else { in_bytes(copy.source.start) };
        bytes.extend(&original[start..in_bytes(copy.source.end)]);
        done = copy.at + copy.source.len();
    }
    bytes.extend(encode(&saved.text[done..]));
    bytes
}

pub(crate) fn bytes(options: &impl Operations, document: &Document<'_>) -> Result<Vec<u8>, Error> {
    let is_markup = matches!(Operations::target(options), Target::Markup(_));
    let declared = document.declaration().and_then(|declaration| declaration.encoding());
    let encoding: Encoding = document
        .encoding
        .or(declared.filter(|_| !document.source().is_empty()))
        .unwrap_or("UTF-8")
        .parse()?;
    let saved = save(options, document, Some(encoding))?;
    let escape = |character: char| match is_markup {
        true => format!("&#{};", u32::from(character)),
        false => character
            .encode_utf16(&mut [0; 2])
            .iter()
            .map(|unit| format!("\\u{unit:04x}"))
            .collect(),
    };
    let encode = |text: &str| encoding.encode(text, escape);
    let bytes = match &document.legacy_bytes {
        Some(original) => spliced(&saved, original, encoding, encode),
        None => encode(&saved.text),
    };
    let decoded = options.decoded(&bytes).map(|(decoded, _)| decoded);
    if decoded.as_ref().is_ok_and(|decoded| *decoded == saved.text) {
        return Ok(bytes);
    }
    let is_same = |decoded: &str| {
        options
            .read_back(decoded, document)
            .is_ok_and(|again| layout::reads_back(document, &again, is_markup))
    };
    if decoded.is_ok_and(|decoded| is_same(&decoded)) {
        return Ok(bytes);
    }
    Err(Error::plain(
        ErrorKind::Unwritable,
        format!("the edited document would not read back in {encoding}"),
    )
    .with_hint("a name or a comment can hold only the characters of the file's encoding"))
}

fn check(
    options: &impl Operations,
    document: &Document<'_>,
    again: Result<Document<'_>, Error>,
) -> Result<(), Error> {
    let is_markup = matches!(Operations::target(options), Target::Markup(_));
    if again.as_ref().is_ok_and(|again| layout::reads_back(document, again, is_markup)) {
        return Ok(());
    }
    // The plain writer knows best what is wrong with a tree.
    options.written(document.into())?;
    let reason = again
        .err()
        .map_or("it would read back as another tree".into(), |error| String::from(error.message()));
    Err(Error::plain(
        ErrorKind::Unwritable,
        format!("this edit can't be made in the source's own layout: {reason}"),
    )
    .with_hint("`write` lays the whole document out anew"))
}
