//! What the cursor does for a format: lists, padding, tags, joined text, and one run of each step.

#![cfg(feature = "std")]

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rstest::rstest;
use tagnom::combinators::{
    CharSet, ListSyntax, NumberSyntax, json_string, line_comment, ncname, number, run_of, symbol,
};
use tagnom::format::{Container, Cursor, Format, Latest, Options, Padding};
use tagnom::{Error, ErrorKind, Event};

use crate::common::{Pieces, events, place, show};

/// The tree, or the error with its place, having checked that a stream agrees however it is cut.
fn outcome<F: Format>(format: F, text: &str) -> String {
    let options = Options::new(format);
    for size in 1..=3 {
        assert_eq!(
            events(options.stream(Pieces(text.as_bytes(), size))),
            events(options.reader(text))
        );
    }
    match options.parse(text) {
        Err(error) => format!("{} {}", place(&error), error.message()),
        tree => show(&tree),
    }
}

const COMMENTS: Padding = Padding::WHITESPACE.comments(&["#"], |input| line_comment("#")(input));

/// Numbers in nested lists.
#[derive(Clone)]
struct Lists {
    list: ListSyntax,
    padding: &'static Padding,
    steps: Arc<AtomicUsize>,
}

fn lists(list: ListSyntax) -> Lists {
    Lists { list, padding: &COMMENTS, steps: Arc::default() }
}

impl Format for Lists {
    fn padding(&self) -> &'static Padding {
        self.padding
    }

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        self.steps.fetch_add(1, Ordering::Relaxed);
        match cursor.container() {
            None if cursor.latest() == Latest::Value => return cursor.finish(),
            Some(_) if !cursor.has_member(&self.list)? => return Ok(()),
            _ => {}
        }
        match cursor.try_read(number(NumberSyntax::JSON))? {
            Some(number) => cursor.give(Event::Number(number)),
            None => cursor.open(&self.list, Event::StartArray),
        }
    }
}

const LIST: ListSyntax = ListSyntax::new("(", ")");
const WORDS: ListSyntax = ListSyntax::new("do", "end").separators(&["and"]);

#[rstest]
#[case::commas(LIST, "( 1 , (), (2) ) # c", "[1, [], [2]]")]
#[case::comments(LIST, "(# a\n1 # b\n, # c\n 2)", "[1, 2]")]
#[case::no_comma(LIST, "(1 2)", "Unexpected 1:4 expected `,` or `)`, found `2`")]
#[case::first_comma(LIST, "(,1)", "Unexpected 1:2 expected `(`, found `,`")]
#[case::last_comma_refused(LIST, "(1,)", "Unexpected 1:4 expected `(`, found `)`")]
#[case::last_comma(LIST.last_separator(), "(1, )", "[1]")]
#[case::two_commas(LIST.last_separator(), "(1,,)", "Unexpected 1:4 expected `(`, found `,`")]
#[case::optional(LIST.separators(&[",", ";", ""]), "(1 2;3,4)", "[1, 2, 3, 4]")]
#[case::long_first(LIST.separators(&[";;", ";"]), "(1;;2;3)", "[1, 2, 3]")]
#[case::lines(LIST.separators(&["\n"]), "(1\r\n2 # c\n\n3\n)", "[1, 2, 3]")]
#[case::one_line(LIST.separators(&["\n", ","]), "(1\n,2 3)", "Unexpected 2:4 expected a line break, `,` or `)`, found `3`")]
#[case::words(WORDS, "do 1 and do end end", "[1, []]")]
#[case::longer_word(WORDS, "do 1 ending", "Unexpected 1:6 expected `and` or `end`, found `ending`")]
#[case::unclosed(LIST, "(1, (2", "Unclosed 1:5 unclosed array")]
fn a_list_follows_its_syntax(#[case] list: ListSyntax, #[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(lists(list), text), expected);
}

const SPACES: Padding = Padding::NONE.spaces(CharSet::SPACES);

#[rstest]
#[case::none(&Padding::NONE, "(1, 2)", "Unexpected 1:4 expected `(`, found a space")]
#[case::further_spaces(&SPACES, "\u{A0}(1\u{3000}, 2) ", "[1, 2]")]
#[case::line_breaks_stay(&SPACES, "(1 \r\n 2\n3)", "[1, 2, 3]")]
fn padding_is_only_what_is_stated(
    #[case] padding: &'static Padding,
    #[case] text: &str,
    #[case] expected: &str,
) {
    assert_eq!(outcome(Lists { padding, ..lists(LIST.separators(&[",", "\n"])) }, text), expected);
}

#[test]
fn a_stream_takes_each_step_once() {
    let text = format!("({})", ["1"; 1000].join(", "));
    let (whole, streamed) = (lists(LIST), lists(LIST));
    Options::new(whole.clone()).parse(&text).unwrap();
    Options::new(streamed.clone()).stream(Pieces(text.as_bytes(), 1000)).finish().unwrap();
    let count = |format: &Lists| format.steps.load(Ordering::Relaxed);
    let cut_count = text.len().div_ceil(1000);
    assert!(count(&streamed) <= count(&whole) + cut_count + 1, "{}", count(&streamed));
}

#[test]
fn a_stream_holds_no_padding() {
    let text = format!("(1{0},{0}2)", " # a comment\n".repeat(10_000));
    let reader = Options::new(lists(LIST)).stream(Pieces(text.as_bytes(), 100)).max_token(1000);
    assert_eq!(events(reader).map(|events| events.len()), Ok(4));
}

/// `<a k="1" k+"2">text|more</a>`, where a name may be in quotes and `|` stands for nothing.
#[derive(Clone)]
struct Tags;

fn name<'a>(cursor: &mut impl Cursor<'a>) -> Result<String, Error> {
    match cursor.try_read(json_string)? {
        Some(name) => Ok(name.into()),
        None => cursor.read(ncname).map(Into::into),
    }
}

impl Format for Tags {
    const HAS_ELEMENTS: bool = true;
    const HAS_END_TAGS: bool = true;
    const JOINS_TEXT: bool = true;

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        if cursor.container().is_none() && cursor.latest() == Latest::Value {
            cursor.finish()
        } else if cursor.accept_end_tag()? {
            // More of the step, so that a stream has to take it again after the event.
            cursor.accept("!").map(drop)
        } else if cursor.accept("</")? {
            let start = cursor.span().start;
            let name = name(cursor)?;
            cursor.match_end_tag(cursor.name(&name))?;
            cursor.read(symbol(">"))?;
            cursor.give_at(Event::End, tagnom::Span { start, end: cursor.span().end })?;
            cursor.accept("!").map(drop)
        } else if cursor.accept("<")? {
            match cursor.try_read(ncname)? {
                Some(name) => cursor.give(Event::StartElement(cursor.name(name)))?,
                None => name(cursor)
                    .and_then(|name| cursor.give(Event::StartElement(cursor.name(&name))))?,
            }
            while cursor.accept(" ")? {
                let key = cursor.read(ncname)?;
                let key = cursor.name(key);
                match cursor.accept("+")? {
                    true => cursor.allow_repeat(),
                    false => cursor.read(symbol("="))?,
                }
                cursor.give_at(Event::Attribute(key), key.span())?;
                cursor.read(json_string).and_then(|value| cursor.give(Event::String(&value)))?;
            }
            cursor.read(symbol(">"))
        } else if cursor.container() == Some(Container::Element) && cursor.accept("|")? {
            cursor.give(Event::String(""))
        } else {
            let text = cursor.read(run_of(CharSet::ALL.without("<|")))?;
            cursor.give(Event::String(text))
        }
    }
}

#[rstest]
#[case::nested("<a><b></b>!<b></b></a>!", "<a> <b> </> <b> </> </>")]
#[case::joined("<a>x|y||z<b>|</b>w</a>", r#"<a> "xyz" <b> </> "w" </>"#)]
#[case::quoted(r#"<"a"><b></"b"></a>"#, "<a> <b> </> </>")]
#[case::repeated(r#"<a k="1" k+"2"></a>"#, r#"<a> k= "1" k= "2" </>"#)]
fn tags_nest_and_text_joins(#[case] text: &str, #[case] expected: &str) {
    outcome(Tags, text);
    let mut seen = Vec::new();
    let mut sink = |event: Event<'_>, _| {
        seen.push(match event {
            Event::StartElement(name) => format!("<{}>", name.as_str()),
            Event::Attribute(key) => format!("{}=", key.as_str()),
            Event::String(text) => format!("{text:?}"),
            _ => "</>".into(),
        });
    };
    Options::new(Tags).parse_into(text, &mut sink).unwrap();
    assert_eq!(seen.join(" "), expected);
}

#[rstest]
#[case::other_name("<a><b></a>", "MismatchedTag 1:9")]
#[case::longer_name("<a></ab>", "MismatchedTag 1:6")]
#[case::name_that_needs_quotes(r#"<"a b"></a b>"#, "MismatchedTag 1:10")]
#[case::no_end_tag("<a><b></b>", "Unclosed 1:2")]
#[case::repeat_is_for_one_key(r#"<a k="1" k+"2" k="3"></a>"#, "DuplicateKey 1:16")]
#[case::no_element("</a>", "Structure 1:3")]
fn the_engine_checks_names(#[case] text: &str, #[case] expected: &str) {
    let outcome = outcome(Tags, text);
    assert!(outcome.starts_with(expected), "{outcome}");
}

/// Gives fewer events when it is taken again.
#[derive(Clone, Default)]
struct Fickle(Arc<AtomicUsize>);

impl Format for Fickle {
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        if self.0.fetch_add(1, Ordering::Relaxed) == 0 {
            cursor.give(Event::StartArray)?;
        }
        cursor.read(ncname).map(drop)
    }
}

#[test]
fn a_step_that_changes_its_events_is_an_error() {
    let error =
        Options::new(Fickle::default()).stream(Pieces(b"abcdefgh;", 4)).finish().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Structure);
}

/// Names in one list without brackets, and then any `end`.
#[derive(Clone)]
struct Bare(ListSyntax);

impl Format for Bare {
    fn padding(&self) -> &'static Padding {
        &Padding::WHITESPACE
    }

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match (cursor.container(), cursor.latest()) {
            (None, Latest::Nothing) => cursor.open(&self.0, Event::StartArray),
            (None, _) => cursor.accept("end").and_then(|_| cursor.finish()),
            _ if !cursor.has_member(&self.0)? => Ok(()),
            _ => cursor.read(ncname).and_then(|name| cursor.give(Event::String(name))),
        }
    }
}

#[rstest]
#[case::bare(ListSyntax::BARE, "a, b end", r#"["a", "b"]"#)]
#[case::bare_to_the_end(ListSyntax::BARE, "a", r#"["a"]"#)]
#[case::before(ListSyntax::before(&["end"]).separators(&[""]), "ending b end", r#"["ending", "b"]"#)]
#[case::lines(ListSyntax::before(&[]).separators(&["\n"]), "a\nb\n", r#"["a", "b"]"#)]
#[case::no_separator(ListSyntax::before(&["end"]), "a b", "Unexpected 1:3 expected `,` or `end`, found `b`")]
fn a_list_needs_no_brackets(#[case] list: ListSyntax, #[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(Bare(list), text), expected);
}
