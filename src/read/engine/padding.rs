//! What a format allows between its tokens.

use core::fmt;

use nom::IResult;

use super::Input;
use crate::combinators::{CharSet, Fault, run_of};

type Comment = for<'a> fn(Input<'a>) -> IResult<Input<'a>, &'a str, Fault<Input<'a>>>;

/// The whitespace and comments that may stand between a format's tokens. Build it in a `const`, and give it
/// in [`Format::padding`](super::format::Format::padding).
///
/// ```
/// use tagnom::combinators::line_comment;
/// use tagnom::format::Padding;
///
/// const PADDING: Padding = Padding::WHITESPACE.comments(&["#"], |input| line_comment("#")(input));
/// ```
#[derive(Clone)]
pub struct Padding {
    pub(super) has_whitespace: bool,
    /// Whether there are comments or further spaces.
    has_more: bool,
    spaces: Option<CharSet>,
    comment: Option<Comment>,
    /// For the first and the second byte of a text, a bit for each opener that it agrees with, and those of
    /// `WHITESPACE_BIT` and `SPACES_BIT`. No second byte agrees with whitespace.
    agreeing: [[u8; 256]; 2],
}

const WHITESPACE_BIT: u8 = 0x40;
const SPACES_BIT: u8 = 0x80;

impl Padding {
    /// Nothing is skipped. It is the default.
    pub const NONE: Self = Self {
        has_whitespace: false,
        has_more: false,
        spaces: None,
        comment: None,
        agreeing: [[0; 256]; 2],
    };

    /// Spaces, tabs and line breaks.
    pub const WHITESPACE: Self = {
        let mut firsts = [0; 256];
        firsts[b' ' as usize] = WHITESPACE_BIT;
        firsts[b'\t' as usize] = WHITESPACE_BIT;
        firsts[b'\r' as usize] = WHITESPACE_BIT;
        firsts[b'\n' as usize] = WHITESPACE_BIT;
        Self { has_whitespace: true, agreeing: [firsts, [0; 256]], ..Self::NONE }
    };

    /// Skips these characters too. On [`NONE`](Self::NONE), it can leave line breaks to the format.
    ///
    /// # Panics
    /// If it has been called before.
    pub const fn spaces(mut self, spaces: CharSet) -> Self {
        assert!(self.spaces.is_none(), "list all spaces in one call");
        let mut byte = 0;
        while byte < 256 {
            if spaces.has_ascii(byte as u8) || (byte >= 0x80 && spaces.has_any_other()) {
                self.agreeing[0][byte] |= SPACES_BIT;
            }
            self.agreeing[1][byte] |= SPACES_BIT;
            byte += 1;
        }
        Self { has_more: true, spaces: Some(spaces), ..self }
    }

    /// Skips what `comment` reads, which starts with one of `openers`. Saving an edit keeps it in its place.
    ///
    /// # Panics
    /// If an opener is empty, or it has been called before.
    pub const fn comments(mut self, openers: &[&str], comment: Comment) -> Self {
        assert!(self.comment.is_none(), "list all comments in one call");
        let mut index = 0;
        while index < openers.len() {
            let opener = openers[index].as_bytes();
            assert!(!opener.is_empty(), "a comment needs an opener");
            let bit = 1 << (index % 6);
            self.agreeing[0][opener[0] as usize] |= bit;
            let mut byte = 0;
            while byte < 256 {
                if opener.len() == 1 || opener[1] as usize == byte {
                    self.agreeing[1][byte] |= bit;
                }
                byte += 1;
            }
            index += 1;
        }
        Self { has_more: true, comment: Some(comment), ..self }
    }

    pub(super) fn is_none(&self) -> bool {
        !self.has_whitespace && !self.has_more
    }

    /// Whether `text` could start with any of it.
    #[inline(always)]
    pub(super) fn may_start(&self, text: &str) -> bool {
        text.as_bytes().first().is_some_and(|&first| self.agreeing[0][usize::from(first)] != 0)
    }

    /// Whether `text`, which starts with no whitespace, could start with a comment or a further space.
    #[inline(always)]
    pub(super) fn may_go_on_at(&self, text: &str) -> bool {
        let [firsts, seconds] = &self.agreeing;
        match *text.as_bytes() {
            _ if !self.has_more => false,
            [first, second, ..] => firsts[usize::from(first)] & seconds[usize::from(second)] != 0,
            _ => self.may_start(text),
        }
    }

    /// Reads some further spaces or one comment, and says whether it is a comment.
    pub(super) fn piece<'a>(&self, input: Input<'a>) -> IResult<Input<'a>, bool, Fault<Input<'a>>> {
        // A long run of spaces is no long token, so they are read as if the input ended here.
        let spaces = self.spaces.map(|spaces| run_of::<_, ()>(spaces)(input.text));
        match (spaces, self.comment) {
            (Some(Ok((text, _))), _) => Ok((Input { text, ..input }, false)),
            (_, Some(comment)) => comment(input).map(|(rest, _)| (rest, true)),
            _ => Ok((input, false)),
        }
    }
}

impl fmt::Debug for Padding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Padding")
            .field("has_whitespace", &self.has_whitespace)
            .finish_non_exhaustive()
    }
}
