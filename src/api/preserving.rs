//! `write_preserving`, for any dialect.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::options::OptionsOf;
use super::syntax::{Sealed, Syntax};
use crate::read::reader::Events;
use crate::settings::Layout;
use crate::write::Progress;
use crate::write::convert::Target;
use crate::write::layout::{
    self, Comparison, Family, Original, Outside, Rewritten, Saved, Spelling,
};
use crate::{Document, Encoding, Error, ErrorKind, Node, Reader, Tree};

impl<S: Syntax> Spelling for S {
    fn target(&self) -> Target {
        Sealed::target(self)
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

/// It needs none of a dialect's spelling, since all new text is cut from what its writer has written.
impl Spelling for Outside {
    fn target(&self) -> Target {
        Target::Json { allows_repeats: true }
    }

    fn push_name(&self, name: &str, out: &mut String) {
        out.push_str(name);
    }

    fn push_value(&self, node: Node<'_>, _: &Layout, _: &mut String) -> Result<(), Error> {
        Err(node.error(ErrorKind::Unwritable, "this format writes only whole documents"))
    }

    fn outside(&self) -> Option<Outside> {
        Some(*self)
    }
}

/// Saves an edited document of a grammar of your own in its source's layout, as `write_preserving` does for a
/// [`Format`](crate::format::Format). `parse` has made the document, and `write` writes a whole one.
///
/// A changed scalar is replaced where it stands. Members are added and removed in place if the result reads back
/// equal, and otherwise their container is written anew. Comments that run to the end of their line are found by
/// asking `parse`, and stay with their members.
pub fn write_preserving(
    document: &Document<'_>,
    parse: impl for<'t> Fn(&'t str) -> Result<Document<'t>, Error>,
    write: impl FnOnce(Tree<'_>) -> Result<String, Error>,
) -> Result<String, Error> {
    if document.source().is_empty() {
        return write(document.into());
    }
    let original = Original::whole(parse(document.source())?);
    let reads_alike = |text: &str| parse(text).is_ok_and(|again| again == original.document);
    let comments = layout::line_comments(&original.document, &reads_alike);
    let comparison = Comparison::new(document, &original, Family::Outside, comments);
    let mut whole = write(document.into())?;
    if !whole.contains('\r') {
        whole = whole.replace('\n', comparison.habits().line_end);
    }
    save_outside(document, &comparison, &whole, &parse).map(|saved| saved.text)
}

fn refusal(reason: impl core::fmt::Display) -> Error {
    Error::plain(
        ErrorKind::Unwritable,
        format!("this edit can't be made in the source's own layout: {reason}"),
    )
}

fn another_tree() -> Error {
    refusal("it would read back as another tree")
        .with_hint("`write` lays the whole document out anew")
}

/// `whole` is `document` as its format's writer gives it.
fn save_outside(
    document: &Document<'_>,
    comparison: &Comparison<'_>,
    whole: &str,
    parse: &dyn for<'t> Fn(&'t str) -> Result<Document<'t>, Error>,
) -> Result<Saved, Error> {
    let plain = parse(whole).map_err(|error| refusal(error.as_reason()))?;
    let rewritten = Rewritten::new(document, &plain, Family::Outside)
        .ok_or_else(|| refusal("the writer gives another tree"))?;
    // Where all is text, the number 5 reads back as a string.
    let is_right = |again: Document<'_>| {
        again == *document || (document.conventions.is_all_text && again == plain)
    };
    for outside in Outside::ALL {
        let saved = comparison.write(&outside, Some(&rewritten), None)?;
        if parse(&saved.text).is_ok_and(is_right) {
            return Ok(saved);
        }
    }
    Err(another_tree())
}

pub(crate) fn text(
    options: &OptionsOf<impl Syntax>,
    document: &Document<'_>,
) -> Result<String, Error> {
    save(options, document, None).map(|saved| saved.text)
}

fn save<S: Syntax>(
    options: &OptionsOf<S>,
    document: &Document<'_>,
    encoding: Option<Encoding>,
) -> Result<Saved, Error> {
    if document.source().is_empty() {
        // In Mark 1.0 an empty text is a document.
        let is_empty_text = options.read_back("", document).is_ok_and(|empty| empty == *document);
        let text = if is_empty_text { String::new() } else { options.write(document)? };
        return Ok(Saved { text, copies: Vec::new() });
    }
    let original = read_original(options, document).map_err(|error| {
        let message = format!(
            "the document's source does not read with these options: {}",
            error.as_reason()
        );
        Error::plain(ErrorKind::Unwritable, message).with_hint("use the options that parsed it")
    })?;
    let family = family(options);
    let comparison =
        Comparison::new(document, &original, family, options.comments(&original.document));
    let mut whole = String::new();
    if family == Family::Outside || comparison.needs_rewritten() {
        options.syntax.write_into(
            document.into(),
            comparison.habits(),
            &mut Progress::default(),
            &mut whole,
        )?;
    }
    if family == Family::Outside {
        return save_outside(document, &comparison, &whole, &|text| options.parse(text));
    }
    let plain = Some(&whole)
        .filter(|whole| !whole.is_empty())
        .and_then(|whole| options.read_back(whole, document).ok());
    let rewritten = plain.as_ref().and_then(|plain| Rewritten::new(document, plain, family));
    let saved = comparison.write(&options.syntax, rewritten.as_ref(), encoding)?;
    drop(comparison);
    drop(original);
    match reads_back(options, document, &saved.text) {
        Ok(true) => {}
        outcome => {
            // The plain writer knows best what is wrong with a tree.
            options.write(document)?;
            let with_reason = |error: Error| {
                refusal(error.as_reason()).with_hint("`write` lays the whole document out anew")
            };
            return Err(outcome.err().map_or_else(another_tree, with_reason));
        }
    }
    options.syntax.validate(&options.settings, &saved.text, document).map_err(|error| {
        Error::plain(
            error.kind(),
            format!("the edited document is not valid: {}", error.as_reason()),
        )
    })?;
    Ok(saved)
}

fn family<S: Syntax>(options: &OptionsOf<S>) -> Family {
    match options.syntax.target() {
        _ if !S::IS_BUILT_IN => Family::Outside,
        Target::Markup(_) => Family::Markup,
        _ => Family::Brackets,
    }
}

/// The events of the source of `document`, or of a text that was written from it.
fn events<'t>(
    options: &OptionsOf<impl Syntax>,
    document: &Document<'_>,
    text: &'t str,
) -> Reader<'t> {
    let OptionsOf { settings, syntax } = options;
    let machine = syntax.machine_to_read_back(settings, text, document);
    Reader::new(Events::new(machine, text, settings.clone(), syntax.conventions()))
}

fn read_original<'a>(
    options: &OptionsOf<impl Syntax>,
    document: &'a Document<'a>,
) -> Result<Original<'a>, Error> {
    match family(options) {
        Family::Markup => Original::pruned(document, events(options, document, document.source())),
        _ => options.read_back(document.source(), document).map(Original::whole),
    }
}

fn reads_back(
    options: &OptionsOf<impl Syntax>,
    document: &Document<'_>,
    text: &str,
) -> Result<bool, Error> {
    match family(options) {
        Family::Markup => layout::reads_back(document, events(options, document, text)),
        _ => options.read_back(text, document).map(|again| again == *document),
    }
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
    let mut bytes = Vec::with_capacity(original.len());
    let mut done = 0;
    for copy in &saved.copies {
        bytes.extend(encode(&saved.text[done..copy.at]));
        let start = if copy.source.start == 0 { 0 } else { in_bytes(copy.source.start) };
        bytes.extend(&original[start..in_bytes(copy.source.end)]);
        done = copy.at + copy.source.len();
    }
    bytes.extend(encode(&saved.text[done..]));
    bytes
}

pub(crate) fn bytes(
    options: &OptionsOf<impl Syntax>,
    document: &Document<'_>,
) -> Result<Vec<u8>, Error> {
    let is_markup = family(options) == Family::Markup;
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
        None if encoding.name() == "UTF-8" => return Ok(saved.text.into_bytes()),
        None => encode(&saved.text),
    };
    let decoded = options.decoded(&bytes).map(|(decoded, _)| decoded);
    if decoded.as_ref().is_ok_and(|decoded| *decoded == saved.text) {
        return Ok(bytes);
    }
    if decoded.is_ok_and(|decoded| reads_back(options, document, &decoded).unwrap_or(false)) {
        return Ok(bytes);
    }
    Err(Error::plain(
        ErrorKind::Unwritable,
        format!("the edited document would not read back in {encoding}"),
    )
    .with_hint("a name or a comment can hold only the characters of the file's encoding"))
}
