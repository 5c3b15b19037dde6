//! nom 8 parsers for the tokens that text formats share.
//!
//! Each one works on `&str` and on [`LocatedSpan`](nom_locate::LocatedSpan), and with any error
//! type that takes a [`Cause`], nom's own included. It returns [`nom::Err::Error`] before its
//! opening delimiter, so `alt` moves on, and [`nom::Err::Failure`] after it. The input is taken to
//! be complete: none returns `Incomplete`.
//!
//! ```
//! use nom::{IResult, Parser, character::complete::char, sequence::separated_pair};
//! use tagnom::combinators::{NumberSyntax, json_string, number};
//!
//! let result: IResult<&str, _> =
//!     separated_pair(json_string, char('='), number(NumberSyntax::JSON)).parse(r#""x\ty"=1e3"#);
//! let (_, (key, value)) = result.unwrap();
//! assert_eq!((&*key, value.as_f64()), ("x\ty", 1000.0));
//! ```
//!
//! # Choosing one
//!
//! | To read | Use | Gives |
//! |---|---|---|
//! | `"a\n"`, as in JSON | [`json_string`] | `Cow<str>` |
//! | Any quotes, any escapes | [`quoted`], with a [`StringSyntax`] | `Cow<str>` |
//! | `"""a "b" c"""` | [`triple_quoted`] | `&str` |
//! | `\n`, from your own table | [`backslash_escape`] | [`Unescaped`] |
//! | `\u00e9`, `\ud83d\ude00` | [`unicode_escape`] | [`Unescaped`] |
//! | Every escape of JSON | [`json_escape`] | [`Unescaped`] |
//! | `\` before a line break | [`line_continuation`] | [`Unescaped`] |
//! | `&#169;`, `&#xA9;` | [`numeric_reference`] | [`Unescaped`] |
//! | `&lt;` and the other four | [`xml_entity`] | [`Unescaped`] |
//! | `&copy;` and the rest of HTML5 | `html_entity` (feature `jinxml`) | [`Unescaped`] |
//! | `// a`, `# a` | [`line_comment`] | `&str` |
//! | `/* a */` | [`block_comment`] | `&str` |
//! | `/* a /* b */ */` | [`nested_comment`] | `&str` |
//! | `<!-- a -->` | [`xml_comment`] | `Cow<str>` |
//! | `#!/bin/sh` | [`shebang`] | `&str` |
//! | Space, tab, CR and LF | [`whitespace`], [`whitespace1`] | `&str` |
//! | Whitespace and comments | [`trivia`] | `()` |
//! | `-1.5e3`, `.5`, `0x1F`, `NaN` | [`number`], with a [`NumberSyntax`] | [`Number`](crate::Number) |
//! | XML's Name, NCName, Nmtoken | [`xml_name`], [`ncname`], [`nmtoken`] | `&str` |
//! | A name from character classes | [`identifier`] | `&str` |
//! | A fixed piece of punctuation | [`symbol`] | `()` |
//! | Text between tags | [`char_data`] | `Cow<str>` |
//! | `"a &amp; b"` in a tag | [`attribute_value`] | `Cow<str>` |
//! | `<![CDATA[a]]>` | [`cdata`] | `Cow<str>` |
//! | `<?target data?>` | [`instruction`] | `(&str, Cow<str>)` |
//! | `&name;`, unresolved | [`entity_reference`] | `&str` |
//! | `<!DOCTYPE …>`, unread | [`doctype`] | `&str` |
//! | Anything, named in errors | [`expect`] | what it wraps |

mod cause;
mod comment;
mod escape;
mod input;
mod markup;
mod name;
mod number;
pub(crate) mod scan;
mod space;
mod string;

pub use cause::{Cause, Fault, TokenError, expect};
pub(crate) use cause::{mismatch, refuse};
pub use comment::{block_comment, line_comment, nested_comment, shebang, xml_comment};
#[cfg(feature = "jinxml")]
pub use escape::html_entity;
pub use escape::{
    Unescaped, backslash_escape, json_escape, line_continuation, numeric_reference, unicode_escape,
    xml_entity,
};
pub use input::{Text, symbol};
pub(crate) use markup::normalize_line_ends;
pub use markup::{
    MarkupSyntax, attribute_value, cdata, char_data, doctype, entity_reference, instruction,
};
pub use name::{identifier, ncname, nmtoken, xml_name};
pub(crate) use name::{is_name_char, is_name_start, matches_whole};
pub use number::{NumberSyntax, number};
pub(crate) use space::{is_blank, is_space};
pub use space::{trivia, whitespace, whitespace1};
pub use string::{Controls, StringSyntax, json_string, quoted, triple_quoted};

/// What the dialects' own productions return.
pub(crate) type Parsed<'a, T> = nom::IResult<&'a str, T, Fault<&'a str>>;
