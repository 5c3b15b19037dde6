//! The productions of mini-XML, numbered and ordered as in its table 1. A step reads a tag, a comment or an
//! escape, with any text before it.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use nom::Parser;
use nom::combinator::{cut, opt};

use super::hints;
use crate::combinators::inlining::inlined;
use crate::combinators::{
    self, Cause, Fault, MarkupSyntax, Source, Unescaped, attribute_value, mismatch, refuse, symbol,
    whitespace, xml_comment, xml_entity, xml_name,
};
use crate::format::{Cursor, Format, Input, Latest, Parsed, Resume, SyncPoints};
use crate::read::markup::{self, ROOT};
use crate::read::xml_declaration::{self, declaration, eq};
use crate::{Declaration, Error, Event, Name, Span};

#[derive(Clone, Copy)]
pub(super) struct Grammar {
    pub stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// An `XMLDecl` may come.
    Start,
    Prolog,
    /// The first root element has started.
    Root,
}

impl Format for Grammar {
    const HAS_ELEMENTS: bool = true;
    const HAS_END_TAGS: bool = true;
    const JOINS_TEXT: bool = true;
    const FIXED_TOKENS: &[&str] =
        &["<!--", "/>", "<?xml ", "version", "1.0", "encoding", "standalone", "yes", "no", "?>"];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let is_element_due = match cursor.container() {
            Some(_) => content(cursor)?,
            None => self.document(cursor)?,
        };
        if is_element_due { self.element(cursor) } else { Ok(()) }
    }

    fn resume(&mut self, _: Resume) -> Option<SyncPoints> {
        Some(markup::SYNC_POINTS)
    }
}

impl Grammar {
    /// `[1] Document ::= prolog element Misc*`. It says whether an element is due.
    #[inline(always)]
    fn document<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
        if self.prolog(cursor)? {
            return Ok(false);
        }
        match (cursor.latest(), cursor.peek()?) {
            (Latest::Nothing, Some(b'<')) => hints::refuse_other_markup(cursor).map(|()| true),
            (Latest::Nothing, None) if self.stage == Stage::Root => cursor.finish().map(|()| false),
            (Latest::Nothing, _) => Err(cursor.expected_any(&[ROOT])),
            _ => match cursor.finish() {
                Ok(()) => Ok(false),
                Err(error) => hints::refuse_other_markup(cursor).and(Err(error)),
            },
        }
    }
}

/// `[2] Char ::= #x9 | #xA | #xD | [#x20-#xFF]`
pub(super) const CHAR: MarkupSyntax = MarkupSyntax::XML.latin1();

/// `[3] S ::= (#x20 | #x9 | #xD | #xA)+`, if there is one.
#[inline(always)]
fn s<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    cursor.read_with(inlined!(whitespace)).map(|space| !space.is_empty())
}

/// `[4] NameChar ::= Letter | Digit | '.' | '-' | '_' | ':'`, where `[24] Digit ::= [#x30-#x39]`
fn name_char(character: char) -> bool {
    letter(character) || matches!(character, '0'..='9' | '.' | '-' | '_' | ':')
}

/// `[5] Name ::= (Letter | '_' | ':') (NameChar)*`. XML has more names, so theirs is read, for a better error.
#[inline(always)]
pub(super) fn name<'a, I: Source<'a>>(input: I) -> nom::IResult<I, &'a str, Fault<I>> {
    let (rest, name) = xml_name(input.clone())?;
    if !name.is_ascii()
        && let Some(at) = name.find(|character| !name_char(character))
    {
        return refuse(input.take_from(at), Cause::ForbiddenCharacter);
    }
    Ok((rest, name))
}

/// `[6] CharData ::= [^<&]*`
#[inline(always)]
fn char_data<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    let text = cursor.read_with(inlined!(combinators::char_data(CHAR)))?;
    cursor.give(Event::String(&text))
}

/// `[7] Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'`
#[inline(always)]
fn comment<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    let text = cursor.read_with(xml_comment(CHAR))?;
    cursor.give(Event::Comment(&text))
}

impl Grammar {
    /// `[8] Prolog ::= XMLDecl? Misc* (doctypedecl Misc*)?`, of which the DOCTYPE has "no support". It says
    /// whether it has read anything.
    #[inline(always)]
    fn prolog<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
        // Each of many files that were joined may have had a byte-order mark and a declaration.
        let is_further = self.stage == Stage::Root && cursor.latest() == Latest::Nothing;
        if is_further && cursor.accept("\u{FEFF}")? {
            cursor.skip_whitespace();
        }
        if self.stage == Stage::Start || is_further {
            let declaration = cursor.try_read(xml_decl)?;
            if let Some(declaration) = &declaration {
                cursor.give(Event::Declaration(declaration))?;
            }
            self.stage = self.stage.max(Stage::Prolog);
            if declaration.is_some() {
                return Ok(true);
            }
        }
        misc(cursor)
    }
}

/// ```text
/// [9]  XMLDecl      ::= '<?xml' VersionInfo? EncodingDecl? SDDecl? S? '?>'
/// [10] VersionInfo  ::= S 'version' Eq ("'" VersionNum "'" | '"' VersionNum '"')
/// [14] EncodingDecl ::= S 'encoding' Eq ('"' EncName '"' | "'" EncName "'")
/// [15] EncName      ::= [A-Za-z] ([A-Za-z0-9._] | '-')*
/// [16] SDDecl       ::= S 'standalone' Eq (("'" ('yes' | 'no') "'") | ('"' ('yes' | 'no') '"'))
/// ```
///
/// These are XML's, and the decoder reads them too, so `xml_declaration` has a function for each.
fn xml_decl(input: Input<'_>) -> Parsed<'_, Declaration> {
    xml_declaration::opener(input)?;
    cut(|input| declaration(input, version_num)).parse_complete(input)
}

/// `[12] VersionNum ::= '1.0'`
fn version_num(input: Input<'_>) -> Parsed<'_, &str> {
    match opt(xml_declaration::version_num).parse_complete(input)? {
        (rest, Some(version @ "1.0")) => Ok((rest, version)),
        _ => mismatch(input, Cause::Expected("the version `1.0`")),
    }
}

/// `[13] Misc ::= Comment | S`. It says whether there is one.
#[inline(always)]
fn misc<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    match cursor.peek()? {
        Some(b' ' | b'\t' | b'\r' | b'\n') => cursor.skip_whitespace(),
        _ if cursor.is_at("<!--")? => comment(cursor)?,
        _ => return Ok(false),
    }
    Ok(true)
}

impl Grammar {
    /// `[17] Element ::= EmptyElemTag | STag Content ETag`, through its first tag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let tag = s_tag(cursor)?;
        self.stage = Stage::Root;
        cursor.give_at(Event::StartElement(tag.name), tag.span)?;
        for attribute in &tag.attributes {
            cursor.give_at(Event::Attribute(attribute.key), attribute.key.span)?;
            cursor.give_at(Event::String(&attribute.value), attribute.span)?;
        }
        if tag.is_empty {
            cursor.give_at(Event::End, Span::at(tag.span.end - 2, 2))
        } else {
            Ok(())
        }
    }
}

/// A start tag that has been read whole.
struct Tag<'a> {
    name: Name<'a>,
    attributes: Vec<TagAttribute<'a>>,
    is_empty: bool,
    span: Span,
}

struct TagAttribute<'a> {
    key: Name<'a>,
    value: Cow<'a, str>,
    /// That of the value.
    span: Span,
}

/// Room for this many attributes is taken at once. It is still one of an allocator's quick, small blocks.
const USUAL_ATTRIBUTES: usize = 12;

/// `[18] STag ::= '<' Name (S Attribute)* S? '>'`, or an `EmptyElemTag`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn s_tag<'a>(cursor: &mut impl Cursor<'a>) -> Result<Tag<'a>, Error> {
    cursor.read_with(symbol("<"))?;
    let start = cursor.span().start;
    let name = cursor.read_with(inlined!(name)).map_err(markup::bare_bracket)?;
    let name = cursor.name(name);
    let mut attributes = Vec::new();
    loop {
        let has_space = s(cursor)?;
        let is_empty = cursor.accept(EMPTY_ELEM_TAG)?;
        if is_empty || cursor.accept(">")? {
            return Ok(Tag {
                name,
                attributes,
                is_empty,
                span: Span { start, end: cursor.span().end },
            });
        }
        match attribute(has_space, cursor)? {
            Some(attribute) => {
                attributes.reserve(if attributes.is_empty() { USUAL_ATTRIBUTES } else { 1 });
                attributes.push(attribute);
            }
            None => return Err(hints::unfinished_tag(start, cursor)),
        }
    }
}

/// `[19] Attribute ::= Name Eq AttValue`, where `[11] Eq ::= S? '=' S?`
#[cfg_attr(not(debug_assertions), inline(always))]
fn attribute<'a>(
    has_space: bool,
    cursor: &mut impl Cursor<'a>,
) -> Result<Option<TagAttribute<'a>>, Error> {
    let Some(key) = cursor.try_read(inlined!(name))? else {
        return Ok(None);
    };
    let key = cursor.name(key);
    if !has_space {
        return cursor.rewind(key.span).map(|()| None);
    }
    cursor.read_with(inlined!(eq))?;
    let value = att_value(cursor)?;
    Ok(Some(TagAttribute { key, value, span: cursor.span() }))
}

/// `[20] AttValue ::= '"' CharData '"' | "'" CharData "'"`, with escapes.
#[inline(always)]
fn att_value<'a>(cursor: &mut impl Cursor<'a>) -> Result<Cow<'a, str>, Error> {
    cursor.read_with(inlined!(attribute_value(CHAR, escape)))
}

/// `[21] ETag ::= '</' Name S? '>'`
#[cfg_attr(not(debug_assertions), inline(always))]
fn e_tag<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    if cursor.accept_end_tag()? {
        return Ok(());
    }
    cursor.read_with(symbol("</"))?;
    let start = cursor.span().start;
    let name = cursor.read_with(inlined!(name))?;
    let name = cursor.name(name);
    s(cursor)?;
    cursor.read_with(symbol(">"))?;
    cursor.match_end_tag(name)?;
    cursor.give_at(Event::End, Span { start, end: cursor.span().end })
}

/// `[22] Content ::= CharData? ((Element | Comment) CharData?)*`, or the `ETag`. It says whether an element is due.
#[cfg_attr(not(debug_assertions), inline(always))]
fn content<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    if !cursor.is_at("<")? {
        char_data(cursor)?;
    }
    match cursor.peek()? {
        Some(b'<') if cursor.is_at("</")? => e_tag(cursor)?,
        Some(b'<') if cursor.is_at("<!--")? => comment(cursor)?,
        Some(b'<') => return hints::refuse_other_markup(cursor).map(|()| true),
        Some(_) => match cursor.read_with(escape)? {
            Unescaped::Char(character) => {
                cursor.give(Event::String(character.encode_utf8(&mut [0; 4])))?
            }
            Unescaped::Text(text) => cursor.give(Event::String(&text))?,
        },
        None => return Err(cursor.expected("an end tag")),
    }
    Ok(false)
}

/// `[23] EmptyElemTag ::= '<' Name (S Attribute)* S? '/>'`, where it differs from `STag`.
const EMPTY_ELEM_TAG: &str = "/>";

/// `[25] Letter ::= [#x41-#x5A] | [#x61-#x7A] | [#xC0-#xD6] | [#xD8-#xF6] | [#xF8-#xFF]`
fn letter(character: char) -> bool {
    matches!(character, 'A'..='Z' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{FF}')
}

/// Table 2: `&gt;` `&lt;` `&amp;` `&apos;` `&quot;`
#[inline]
fn escape(input: Input<'_>) -> Parsed<'_, Unescaped> {
    xml_entity(input)
}
