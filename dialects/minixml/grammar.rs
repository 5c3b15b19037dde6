//! The productions of mini-XML that differ from XML's, numbered as in its table 1.

use alloc::borrow::Cow;

use crate::Declaration;
use crate::combinators::{
    Cause, MarkupSyntax, Parsed, Unescaped, attribute_value, mismatch, refuse, xml_entity, xml_name,
};
use crate::read::xml_declaration as shared;

/// `[2] Char ::= #x9 | #xA | #xD | [#x20-#xFF]`
pub(super) const CHAR: MarkupSyntax = MarkupSyntax::XML.latin1();

/// ```text
/// [4] NameChar ::= Letter | Digit | '.' | '-' | '_' | ':'
/// [5] Name     ::= (Letter | '_' | ':') (NameChar)*
/// [25] Letter  ::= [A-Z] | [a-z] | [#xC0-#xD6] | [#xD8-#xF6] | [#xF8-#xFF]
/// ```
///
/// These are XML's names within Latin-1, less the middle dot.
#[inline(always)]
pub(super) fn name(input: &str) -> Parsed<'_, &str> {
    let (rest, name) = xml_name(input)?;
    if !name.is_ascii()
        && let Some(at) = name.find(|character| character > '\u{FF}' || character == '\u{B7}')
    {
        return refuse(&input[at..], Cause::ForbiddenCharacter);
    }
    Ok((rest, name))
}

/// `[9] XMLDecl ::= '<?xml' VersionInfo? EncodingDecl? SDDecl? S? '?>'`
pub(super) fn xml_decl(input: &str) -> Parsed<'_, Declaration> {
    shared::declaration(input, version_num)
}

/// `[12] VersionNum ::= '1.0'`
fn version_num(input: &str) -> Parsed<'_, &str> {
    match shared::version_num(input) {
        Ok((rest, version @ "1.0")) => Ok((rest, version)),
        _ => mismatch(input, Cause::Expected("the version `1.0`")),
    }
}

/// `[20] AttValue ::= '"' CharData '"' | "'" CharData "'"`, with escapes.
#[inline]
pub(super) fn att_value(input: &str) -> Parsed<'_, Cow<'_, str>> {
    attribute_value(CHAR, escape)(input)
}

/// Table 2: `&gt;` `&lt;` `&amp;` `&apos;` `&quot;`
pub(super) fn escape(input: &str) -> Parsed<'_, Unescaped> {
    xml_entity(input)
}
