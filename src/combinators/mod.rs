//! nom 8 parsers for the tokens that text formats share, and in [`State`] those for a whole grammar: depth,
//! spans, lists, recovery, indentation and operators. New to nom? Start with the [tutorial](crate::tutorial).
//!
//! Each token's parser works on `&str`, `&[u8]` and [`LocatedSpan`](nom_locate::LocatedSpan), and with any error
//! type that takes a [`Cause`], nom's own included. It returns [`nom::Err::Error`] before its
//! opening delimiter, so `alt` moves on, and [`nom::Err::Failure`] after it. The input is taken to
//! be complete unless it is a [`Partial`].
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
//! | `r#"a"#`, `[==[a]==]`, a heredoc | [`fenced`] | `Cow<str>` |
//! | `b"\xff"` | [`quoted_bytes`] | `Cow<[u8]>` |
//! | `"$x and ${y}"` | [`interpolated`] | `Vec` of [`Piece`] |
//! | The same in a heredoc, or with each piece's place | [`fenced_pieces`] | `Vec` of [`Piece`] and range |
//! | Lines indented as their closing `"""` is | [`indented`] | `String` |
//! | `\x41`, `\101`, `\u{41}`, `\41 ` | [`digit_escape`], [`byte_escape`], with a [`DigitSyntax`] | [`Unescaped`], `u8` |
//! | `%C3%A9` | [`percent_escape`] | [`Unescaped`] |
//! | An unknown escape, as `\q` or as `q` | [`kept_escape`], [`identity_escape`] | [`Unescaped`] |
//! | `\n`, from your own table | [`backslash_escape`] | [`Unescaped`] |
//! | `\u00e9`, `\ud83d\ude00` | [`unicode_escape`] | [`Unescaped`] |
//! | Every escape of JSON | [`json_escape`] | [`Unescaped`] |
//! | `\` before a line break | [`line_continuation`], [`trimming_continuation`] | [`Unescaped`] |
//! | `&#169;`, `&#xA9;` | [`numeric_reference`] | [`Unescaped`] |
//! | `&lt;` and the other four | [`xml_entity`] | [`Unescaped`] |
//! | `&copy;` and the rest of HTML5 | `html_entity` (feature `html`) | [`Unescaped`] |
//! | `// a`, `# a` | [`line_comment`] | `&str` |
//! | `/* a */` | [`block_comment`] | `&str` |
//! | `/* a /* b */ */` | [`nested_comment`] | `&str` |
//! | `<!-- a -->` | [`xml_comment`] | `Cow<str>` |
//! | `#!/bin/sh` | [`shebang`] | `&str` |
//! | Space, tab, CR and LF | [`whitespace`], [`whitespace1`] | `&str` |
//! | LF, CRLF or CR | [`line_break`] | `&str` |
//! | Unicode's line breaks and spaces | [`unicode_line_break`], [`run_of`] with [`CharSet::SPACES`] | `&str` |
//! | Whitespace and comments | [`trivia`] | `()` |
//! | `-1.5e3`, `.5`, `0x1F`, `1_000u8`, `inf` | [`number`], with a [`NumberSyntax`] | [`Number`](crate::Number) |
//! | `1979-05-27T07:32:00Z` | [`date_time`] | [`DateTime`] |
//! | Base64, Ascii85, hexadecimal data | `base64_data`, `ascii85_data`, `hex_data` (feature `binary`) | `Vec<u8>` |
//! | XML's Name, NCName, Nmtoken | [`xml_name`], [`ncname`], [`nmtoken`] | `&str` |
//! | A name from character classes | [`identifier`] | `&str` |
//! | An identifier of Unicode | `unicode_identifier` (feature `unicode`) | `&str` |
//! | `if`, but not in `iffy` | [`keyword`], [`keyword_no_case`] | `()` |
//! | One of a table of keywords | [`keywords`] | `&str` |
//! | Those in any case, or with other characters in names | [`KeywordSyntax`] | `()`, `&str` |
//! | Characters of a [`CharSet`] | [`run_of`] | `&str` |
//! | A comment, or anything, of such characters | [`only`] | what it wraps |
//! | A fixed piece of punctuation | [`symbol`] | `()` |
//! | Text between tags | [`char_data`] | `Cow<str>` |
//! | `"a &amp; b"` in a tag | [`attribute_value`] | `Cow<str>` |
//! | `<![CDATA[a]]>` | [`cdata`] | `Cow<str>` |
//! | `<?target data?>` | [`instruction`] | `(&str, Cow<str>)` |
//! | `&name;`, unresolved | [`entity_reference`] | `&str` |
//! | `<!DOCTYPE …>`, unread | [`doctype`] | `&str` |
//! | A lexer's token, from [`Tokens`] | [`token`], [`token_value`], [`symbol`] | `&str`, its value, `()` |
//! | One of several rules, by its first bytes | [`choice`], with [`when`] and [`when_byte`] | what they give |
//! | Anything, named in errors | [`expect`] | what it wraps |

// Read `input.rs` first, which says what a parser takes, and then `comment.rs` for a short one.
#[cfg(feature = "binary")]
mod binary;
mod cause;
mod chars;
mod choice;
mod comment;
mod digits;
mod escape;
mod expected;
mod fault;
mod grammar;
mod grammar_input;
pub(crate) mod inlining;
mod input;
mod keyword;
mod label;
mod markup;
mod name;
pub(crate) mod number;
mod partial;
mod reasons;
pub(crate) mod scan;
mod space;
#[cfg(all(target_feature = "sse2", not(tagnom_portable)))]
mod sse2;
mod string;
mod symbol;
mod time;
mod tokens;

#[cfg(feature = "binary")]
pub use binary::{ascii85_data, base64_data, hex_data};
pub use cause::{Cause, TokenError};
pub(crate) use cause::{failure, mismatch, refuse};
pub use chars::{CharSet, only, run_of};
pub use choice::{choice, when, when_byte};
pub use comment::{block_comment, line_comment, nested_comment, shebang, xml_comment};
pub use digits::{DigitSyntax, byte_escape, digit_escape, percent_escape};
#[cfg(feature = "html")]
pub use escape::html_entity;
pub use escape::{
    Unescaped, backslash_escape, identity_escape, json_escape, kept_escape, line_continuation,
    no_escape, numeric_reference, trimming_continuation, unicode_escape, xml_entity,
};
pub use fault::{Fault, cause_as_context};
pub use grammar::{
    Content, Diagnostic, Draft, Fixity, ListSyntax, Memo, Operation, Operator, State, Term,
};
pub(crate) use grammar::{Stored, StoredText, skip};
pub use grammar_input::GrammarInput;
pub use input::{Source, Text};
pub(crate) use input::{Tail, start_in, start_in_text};
pub(crate) use keyword::punctuation;
pub use keyword::{KeywordSyntax, keyword, keyword_no_case, keywords};
pub use label::expect;
pub(crate) use label::expect_any;
pub(crate) use markup::normalize_line_ends;
pub use markup::{
    MarkupSyntax, attribute_value, cdata, char_data, doctype, entity_reference, instruction,
};
#[cfg(feature = "unicode")]
pub use name::unicode_identifier;
pub use name::{identifier, ncname, nmtoken, xml_name};
pub(crate) use name::{is_name_char, is_name_start, matches_whole};
pub use number::{NumberSyntax, Separators, number};
pub use partial::Partial;
pub(crate) use reasons::OUT_OF_RANGE;
pub(crate) use space::{is_blank, is_space};
pub use space::{line_break, trivia, unicode_line_break, whitespace, whitespace1};
pub use string::{
    Controls, Piece, StringSyntax, fenced, fenced_pieces, indented, interpolated, json_string,
    quoted, quoted_bytes, triple_quoted,
};
pub use symbol::{SymbolInput, symbol};
pub use time::{Date, DateTime, DateTimeSyntax, Time, date_time};
pub use tokens::{Lexeme, Tokens, token, token_value};

/// What the dialects' own productions return.
pub(crate) type Parsed<'a, T> = nom::IResult<&'a str, T, Fault<&'a str>>;
