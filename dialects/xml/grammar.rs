//! The productions of XML 1.0 outside the DTD that are not shared with mini-XML.

use alloc::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::sequence::delimited;

use crate::Declaration;
use crate::combinators::{
    self, Cause, Fault, MarkupSyntax, Parsed, Unescaped, instruction, ncname, numeric_reference,
    refuse, symbol, xml_entity, xml_name,
};
use crate::read::xml_declaration::{declaration, version_num};

/// `[2] Char`, in the document itself.
pub(super) const CHAR: MarkupSyntax = MarkupSyntax::XML;

/// `[2] Char`, in replacement text. A CR there came from `&#13;` and stays, except in a comment
/// or an instruction, from which it could never be written again.
pub(super) const REPLACED_CHAR: MarkupSyntax = MarkupSyntax::XML.raw_line_ends();

/// `[5] Name ::= NameStartChar (NameChar)*`
#[inline(always)]
pub(super) fn name(input: &str) -> Parsed<'_, &str> {
    xml_name(input)
}

/// What stands before the colon of a name.
#[derive(Clone, Copy)]
pub(super) enum Prefix<'a> {
    Absent,
    Is(&'a str),
    /// The name is no `QName`.
    Malformed,
}

/// A `Name` with its prefix, by `[7] QName ::= (Prefix ':')? LocalPart` of Namespaces in XML.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn q_name(input: &str) -> Parsed<'_, (&str, Prefix<'_>)> {
    if let Ok((rest, first)) = ncname::<_, Fault<_>>(input) {
        let Some(at_local) = rest.strip_prefix(':') else {
            return Ok((rest, (first, Prefix::Absent)));
        };
        if let Ok((rest, _)) = ncname::<_, Fault<_>>(at_local)
            && !rest.starts_with(':')
        {
            return Ok((rest, (&input[..input.len() - rest.len()], Prefix::Is(first))));
        }
    }
    let (rest, name) = other_name(input)?;
    Ok((rest, (name, Prefix::Malformed)))
}

#[cold]
#[inline(never)]
fn other_name(input: &str) -> Parsed<'_, &str> {
    name(input)
}

/// `[16] PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'`
pub(super) fn pi(input: &str) -> Parsed<'_, (&str, Cow<'_, str>)> {
    let (rest, (target, data)) = instruction(CHAR)(input)?;
    if !is_pi_target(target) {
        return refuse(
            &input[2..],
            Cause::Expected("a target other than `xml`, which is reserved"),
        );
    }
    Ok((rest, (target, data)))
}

/// `[17] PITarget ::= Name - (('X' | 'x') ('M' | 'm') ('L' | 'l'))`
pub(super) fn is_pi_target(name: &str) -> bool {
    !name.eq_ignore_ascii_case("xml")
}

/// `[23] XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'`
pub(super) fn xml_decl(input: &str) -> Parsed<'_, Declaration> {
    match declaration(input, version_num)? {
        (_, Declaration { version: None, .. }) => {
            refuse(input[5..].trim_start(), Cause::ExpectedSymbol("version"))
        }
        parsed => Ok(parsed),
    }
}

/// `[66] CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'`, with WFC: Legal Character
pub(super) fn char_ref(input: &str) -> Parsed<'_, Unescaped> {
    numeric_reference(|character| CHAR.allows(character))(input)
}

/// `[67] Reference ::= EntityRef | CharRef`, for those that need no DTD.
#[inline]
pub(super) fn plain_reference(input: &str) -> Parsed<'_, Unescaped> {
    alt((xml_entity, char_ref)).parse_complete(input)
}

/// `[68] EntityRef ::= '&' Name ';'`
pub(super) fn entity_ref(input: &str) -> Parsed<'_, &str> {
    combinators::entity_reference(input)
}

/// `[69] PEReference ::= '%' Name ';'`
pub(super) fn pe_reference(input: &str) -> Parsed<'_, &str> {
    delimited(symbol("%"), name, symbol(";")).parse_complete(input)
}

/// `[77] TextDecl ::= '<?xml' VersionInfo? EncodingDecl S? '?>'`
pub(super) fn text_decl(input: &str) -> Parsed<'_, Declaration> {
    match declaration(input, version_num)? {
        parsed @ (_, Declaration { encoding: Some(_), standalone: None, .. }) => Ok(parsed),
        _ => refuse(
            input,
            Cause::Expected("a text declaration, with `encoding` and without `standalone`"),
        ),
    }
}
