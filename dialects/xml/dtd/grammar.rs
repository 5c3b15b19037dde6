//! The productions of the DTD. Parameter entities have been replaced before they see the text.

use alloc::string::String;
use alloc::vec::Vec;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, value};
use nom::multi::{many0, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

use crate::Expected::{Description, Symbol};
use crate::combinators::{
    Cause, Fault, Parsed, expect, expect_any, mismatch, nmtoken, normalize_line_ends, refuse,
    symbol, whitespace, whitespace1,
};
use crate::error::expected::A_QUOTED_VALUE;
use crate::xml::grammar::{CHAR, name};
use crate::{AttributeType, ExternalId};

pub(super) enum MarkupDecl<'a> {
    Element { name: &'a str, content: ContentSpec<'a>, written: &'a str },
    Attlist { element: &'a str, attributes: Vec<AttDef<'a>> },
    Entity { name: &'a str, is_parameter: bool, definition: EntityDef<'a> },
    Notation { name: &'a str, id: ExternalId },
}

pub(super) enum ContentSpec<'a> {
    Empty,
    Any,
    Mixed(Vec<&'a str>),
    Children(Vec<Particle<'a>>),
}

/// A content model, flat, so that nothing recurses on its depth.
#[derive(Clone, Copy)]
pub(in crate::dialects::xml) enum Particle<'a> {
    Open,
    Name(&'a str, Repeat),
    Close { is_choice: bool, repeat: Repeat },
}

#[derive(Clone, Copy)]
pub(in crate::dialects::xml) enum Repeat {
    Once,
    Optional,
    Any,
    AtLeastOnce,
}

pub(super) struct AttDef<'a> {
    pub name: &'a str,
    pub kind: AttributeType,
    pub default: DefaultDecl<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum DefaultDecl<'a> {
    Required,
    Implied,
    /// The literal is with its quotes.
    Value {
        is_fixed: bool,
        literal: &'a str,
    },
}

pub(super) enum EntityDef<'a> {
    /// The text between the quotes.
    Value(&'a str),
    External {
        id: ExternalId,
        notation: Option<&'a str>,
    },
}

/// `S`, then `parser`, with no way back.
fn spaced<'a, T>(
    parser: impl Parser<&'a str, Output = T, Error = Fault<&'a str>>,
) -> impl Parser<&'a str, Output = T, Error = Fault<&'a str>> {
    cut(preceded(whitespace1, parser))
}

/// The text between two quotes of either kind: `[9] EntityValue` and `[11] SystemLiteral`.
pub(super) fn literal(input: &str) -> Parsed<'_, &str> {
    let Some(closer) = ["\"", "'"].into_iter().find(|quote| input.starts_with(quote)) else {
        return mismatch(input, Cause::Expected(A_QUOTED_VALUE));
    };
    let body = &input[1..];
    match body.find(|character| closer.starts_with(character) || !CHAR.allows(character)) {
        Some(end) if body[end..].starts_with(closer) => Ok((&body[end + 1..], &body[..end])),
        Some(at) => refuse(&body[at..], Cause::ForbiddenCharacter),
        None => refuse(input, Cause::Unclosed { what: "literal", closer }),
    }
}

fn system_literal(input: &str) -> Parsed<'_, String> {
    literal.map(|text| normalize_line_ends(text).into_owned()).parse_complete(input)
}

/// ```text
/// [12] PubidLiteral ::= '"' PubidChar* '"' | "'" (PubidChar - "'")* "'"
/// [13] PubidChar    ::= #x20 | #xD | #xA | [a-zA-Z0-9] | [-'()+,./:=?;!*#@$_%]
/// ```
fn pubid_literal(input: &str) -> Parsed<'_, String> {
    let (rest, text) = literal(input)?;
    match text.find(|character: char| {
        !character.is_ascii_alphanumeric() && !" \r\n-'()+,./:=?;!*#@$_%".contains(character)
    }) {
        Some(at) => refuse(&input[1 + at..], Cause::ForbiddenCharacter),
        None => Ok((rest, text.split_ascii_whitespace().collect::<Vec<_>>().join(" "))),
    }
}

/// `[28] doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' intSubset ']' S?)? '>'`, as far
/// as the `[`.
pub(super) fn doctype_head(input: &str) -> Parsed<'_, (&str, Option<ExternalId>)> {
    let names = (spaced(name), opt(preceded(whitespace1, external_id)));
    delimited(symbol("<!DOCTYPE"), names, whitespace).parse_complete(input)
}

/// `[29] markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl | PI | Comment`, less
/// the last two.
pub(super) fn markup_decl(input: &str) -> Parsed<'_, MarkupDecl<'_>> {
    let body = alt((element_decl, attlist_decl, entity_decl, notation_decl));
    let body = expect_any(
        &[Symbol("ELEMENT"), Symbol("ATTLIST"), Symbol("ENTITY"), Symbol("NOTATION")],
        body,
    );
    delimited(symbol("<!"), body, (whitespace, symbol(">"))).parse_complete(input)
}

/// `[45] elementdecl ::= '<!ELEMENT' S Name S contentspec S? '>'`
fn element_decl(input: &str) -> Parsed<'_, MarkupDecl<'_>> {
    let (input, name) =
        delimited(symbol("ELEMENT"), spaced(name), cut(whitespace1)).parse_complete(input)?;
    let (rest, content) = cut(content_spec).parse_complete(input)?;
    Ok((rest, MarkupDecl::Element { name, content, written: &input[..input.len() - rest.len()] }))
}

/// `[46] contentspec ::= 'EMPTY' | 'ANY' | Mixed | children`
fn content_spec(input: &str) -> Parsed<'_, ContentSpec<'_>> {
    let empty = symbol("EMPTY").map(|()| ContentSpec::Empty);
    let any = symbol("ANY").map(|()| ContentSpec::Any);
    let model =
        alt((empty, any, mixed.map(ContentSpec::Mixed), children.map(ContentSpec::Children)));
    expect_any(&[Symbol("EMPTY"), Symbol("ANY"), Symbol("(")], model)(input)
}

/// ```text
/// [47] children ::= (choice | seq) ('?' | '*' | '+')?
/// [48] cp       ::= (Name | choice | seq) ('?' | '*' | '+')?
/// [49] choice   ::= '(' S? cp ( S? '|' S? cp )+ S? ')'
/// [50] seq      ::= '(' S? cp ( S? ',' S? cp )* S? ')'
/// ```
fn children(input: &str) -> Parsed<'_, Vec<Particle<'_>>> {
    symbol("(")(input)?;
    let mut input = input;
    let mut particles = Vec::new();
    // For each open group, its separator once that is known.
    let mut groups: Vec<Option<u8>> = Vec::new();
    loop {
        while let Some(rest) = input.strip_prefix('(') {
            particles.push(Particle::Open);
            groups.push(None);
            (input, _) = whitespace(rest)?;
        }
        let (rest, (name, times)) =
            cut((expect_any(&[Description("a name"), Symbol("(")], name), repeat))
                .parse_complete(input)?;
        particles.push(Particle::Name(name, times));
        input = rest;
        loop {
            let Some(separator) = groups.last_mut() else { return Ok((input, particles)) };
            (input, _) = whitespace(input)?;
            match (input.as_bytes().first(), *separator) {
                (Some(b')'), _) => {
                    let (rest, repeat) = repeat(&input[1..])?;
                    particles.push(Particle::Close { is_choice: *separator == Some(b'|'), repeat });
                    groups.pop();
                    input = rest;
                }
                (Some(&found @ (b'|' | b',')), known)
                    if known.is_none_or(|known| known == found) =>
                {
                    *separator = Some(found);
                    (input, _) = whitespace(&input[1..])?;
                    break;
                }
                (_, None) => {
                    return refuse(
                        input,
                        Cause::ExpectedAnyOf(&[Symbol(","), Symbol("|"), Symbol(")")]),
                    );
                }
                (_, Some(b',')) => {
                    return refuse(input, Cause::ExpectedAnyOf(&[Symbol(","), Symbol(")")]));
                }
                (_, Some(_)) => {
                    return refuse(input, Cause::ExpectedAnyOf(&[Symbol("|"), Symbol(")")]));
                }
            }
        }
    }
}

fn repeat(input: &str) -> Parsed<'_, Repeat> {
    Ok(match input.as_bytes().first() {
        Some(b'?') => (&input[1..], Repeat::Optional),
        Some(b'*') => (&input[1..], Repeat::Any),
        Some(b'+') => (&input[1..], Repeat::AtLeastOnce),
        _ => (input, Repeat::Once),
    })
}

fn bar(input: &str) -> Parsed<'_, ()> {
    delimited(whitespace, symbol("|"), whitespace).parse_complete(input)
}

/// `[51] Mixed ::= '(' S? '#PCDATA' (S? '|' S? Name)* S? ')*' | '(' S? '#PCDATA' S? ')'`
fn mixed(input: &str) -> Parsed<'_, Vec<&str>> {
    let (input, _) = (symbol("("), whitespace, symbol("#PCDATA")).parse_complete(input)?;
    let (input, names) =
        terminated(many0(preceded(bar, cut(name))), whitespace).parse_complete(input)?;
    let closer = if names.is_empty() && !input.starts_with(")*") { ")" } else { ")*" };
    let (input, ()) = cut(symbol(closer)).parse_complete(input)?;
    Ok((input, names))
}

/// `[52] AttlistDecl ::= '<!ATTLIST' S Name AttDef* S? '>'`
fn attlist_decl(input: &str) -> Parsed<'_, MarkupDecl<'_>> {
    preceded(symbol("ATTLIST"), (spaced(name), many0(att_def)))
        .map(|(element, attributes)| MarkupDecl::Attlist { element, attributes })
        .parse_complete(input)
}

/// `[53] AttDef ::= S Name S AttType S DefaultDecl`
fn att_def(input: &str) -> Parsed<'_, AttDef<'_>> {
    (preceded(whitespace1, name), spaced(att_type), spaced(default_decl))
        .map(|(name, kind, default)| AttDef { name, kind, default })
        .parse_complete(input)
}

/// ```text
/// [54] AttType        ::= StringType | TokenizedType | EnumeratedType
/// [55] StringType     ::= 'CDATA'
/// [56] TokenizedType  ::= 'ID' | 'IDREF' | 'IDREFS' | 'ENTITY' | 'ENTITIES' | 'NMTOKEN' | 'NMTOKENS'
/// [57] EnumeratedType ::= NotationType | Enumeration
/// [58] NotationType   ::= 'NOTATION' S '(' S? Name (S? '|' S? Name)* S? ')'
/// [59] Enumeration    ::= '(' S? Nmtoken (S? '|' S? Nmtoken)* S? ')'
/// ```
fn att_type(input: &str) -> Parsed<'_, AttributeType> {
    let (rest, word) = name(input).unwrap_or((input, ""));
    let kind = match word {
        "CDATA" => AttributeType::Cdata,
        "ID" => AttributeType::Id,
        "IDREF" => AttributeType::Idref,
        "IDREFS" => AttributeType::Idrefs,
        "ENTITY" => AttributeType::Entity,
        "ENTITIES" => AttributeType::Entities,
        "NMTOKEN" => AttributeType::Nmtoken,
        "NMTOKENS" => AttributeType::Nmtokens,
        "NOTATION" => {
            return spaced(one_of(name)).map(AttributeType::Notation).parse_complete(rest);
        }
        _ => {
            return expect("an attribute type", one_of(nmtoken).map(AttributeType::Enumeration))(
                input,
            );
        }
    };
    Ok((rest, kind))
}

fn one_of<'a>(
    token: fn(&'a str) -> Parsed<'a, &'a str>,
) -> impl Parser<&'a str, Output = Vec<String>, Error = Fault<&'a str>> {
    let tokens = separated_list1(bar, cut(token.map(String::from)));
    delimited((symbol("("), whitespace), tokens, cut((whitespace, symbol(")"))))
}

/// `[60] DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue)`
fn default_decl<'a>(input: &'a str) -> Parsed<'a, DefaultDecl<'a>> {
    let default = |is_fixed: bool| {
        move |input: &'a str| {
            let (rest, text) = literal(input)?;
            Ok((rest, DefaultDecl::Value { is_fixed, literal: &input[..text.len() + 2] }))
        }
    };
    let required = value(DefaultDecl::Required, symbol("#REQUIRED"));
    let implied = value(DefaultDecl::Implied, symbol("#IMPLIED"));
    let fixed = preceded(symbol("#FIXED"), spaced(default(true)));
    expect(
        "`#REQUIRED`, `#IMPLIED`, `#FIXED` or a value",
        alt((required, implied, fixed, default(false))),
    )(input)
}

/// The start of `[62] includeSect` (`true`) or of `[63] ignoreSect`.
pub(super) fn section_start(input: &str) -> Parsed<'_, bool> {
    let keyword = expect(
        "`INCLUDE` or `IGNORE`",
        alt((value(true, symbol("INCLUDE")), value(false, symbol("IGNORE")))),
    );
    delimited((symbol("<!["), whitespace), keyword, (whitespace, symbol("["))).parse_complete(input)
}

/// ```text
/// [70] EntityDecl ::= GEDecl | PEDecl
/// [71] GEDecl     ::= '<!ENTITY' S Name S EntityDef S? '>'
/// [72] PEDecl     ::= '<!ENTITY' S '%' S Name S PEDef S? '>'
/// ```
fn entity_decl(input: &str) -> Parsed<'_, MarkupDecl<'_>> {
    let percent = opt((symbol("%"), whitespace1)).map(|percent| percent.is_some());
    let (input, (is_parameter, name)) =
        preceded(symbol("ENTITY"), spaced((percent, name))).parse_complete(input)?;
    let (input, definition) =
        spaced(|input| entity_def(input, is_parameter)).parse_complete(input)?;
    Ok((input, MarkupDecl::Entity { name, is_parameter, definition }))
}

/// ```text
/// [73] EntityDef ::= EntityValue | (ExternalID NDataDecl?)
/// [74] PEDef     ::= EntityValue | ExternalID
/// [76] NDataDecl ::= S 'NDATA' S Name
/// ```
fn entity_def(input: &str, is_parameter: bool) -> Parsed<'_, EntityDef<'_>> {
    let ndata_decl = preceded((whitespace1, symbol("NDATA")), spaced(name));
    let notation = nom::combinator::cond(!is_parameter, opt(ndata_decl)).map(Option::flatten);
    let external =
        (external_id, notation).map(|(id, notation)| EntityDef::External { id, notation });
    expect_any(
        &[Description(A_QUOTED_VALUE), Symbol("SYSTEM"), Symbol("PUBLIC")],
        alt((literal.map(EntityDef::Value), external)),
    )(input)
}

/// `[75] ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral`
fn external_id(input: &str) -> Parsed<'_, ExternalId> {
    (alt((value(None, symbol("SYSTEM")), public_id.map(Some))), spaced(system_literal))
        .map(|(public, system)| ExternalId { public, system: Some(system) })
        .parse_complete(input)
}

/// `[82] NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>'`
fn notation_decl(input: &str) -> Parsed<'_, MarkupDecl<'_>> {
    let public = (public_id, opt(preceded(whitespace1, system_literal)))
        .map(|(public, system)| ExternalId { public: Some(public), system });
    let id = expect_any(&[Symbol("SYSTEM"), Symbol("PUBLIC")], alt((public, external_id)));
    preceded(symbol("NOTATION"), (spaced(name), spaced(id)))
        .map(|(name, id)| MarkupDecl::Notation { name, id })
        .parse_complete(input)
}

/// `[83] PublicID ::= 'PUBLIC' S PubidLiteral`
fn public_id(input: &str) -> Parsed<'_, String> {
    preceded(symbol("PUBLIC"), spaced(pubid_literal)).parse_complete(input)
}
