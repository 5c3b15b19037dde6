//! Lists of every syntax, and blocks inside them.

use proptest::prelude::*;
use proptest::sample::select;
use rstest::rstest;
use tagnom::combinators::*;
use tagnom::nom::Parser;
use tagnom::nom::branch::alt;
use tagnom::nom::character::complete::{digit1, space0};
use tagnom::nom::combinator::{fail, opt};
use tagnom::nom::sequence::{preceded, separated_pair};

use super::{Parsed, name, shown};

const PARENTHESES: ListSyntax = ListSyntax::new("(", ")");
const WORDS: ListSyntax = ListSyntax::new("do", "end").separators(&["and"]);
const LINES: ListSyntax = ListSyntax::new("{", "}").separators(&["\n"]);
const FILE: ListSyntax = ListSyntax::before(&[]).separators(&["\n"]);

fn leak(syntax: ListSyntax) -> &'static ListSyntax {
    Box::leak(Box::new(syntax))
}

fn read(syntax: ListSyntax, state: State<'_>, source: &str) -> String {
    let item = expect("an item", alt((name, digit1)));
    shown(state.finish(state.list(leak(syntax), space0, item)(source)))
}

#[rstest]
#[case::closer_in_a_name(WORDS, "do ending end", "[ending]")]
#[case::separator_in_a_name(
    WORDS,
    "do a android end",
    "[a] | 1:6 expected `and` or `end`, found `android`"
)]
#[case::opener_in_a_name(WORDS, "done end", "none | 1:1 expected `do`, found `done`")]
#[case::bad_item(WORDS, "do ? blend ending and b end", "[b] | 1:4 expected an item, found `?`")]
#[case::words_joined_to_numbers(WORDS, "do 1and2end", "[1, 2]")]
#[case::letters_are_signs(ListSyntax::new("l", "e").separators(&["x"]), "l3x4e", "[3, 4]")]
#[case::every_line_break(LINES, "{1\r\n2\r3\n4}", "[1, 2, 3, 4]")]
#[case::blank_lines(LINES, "{\n1\r\n \r\n2}", "[1, 2]")]
#[case::one_line(LINES, "{1 2\r\n3}", "[1, 3] | 1:4 expected a line break or `}`, found `2`")]
#[case::no_separators(PARENTHESES.separators(&[""]), "(a ? b ? c)", "[a, b, c] | 1:4 expected an item, found `?` | 1:8 expected an item, found `?`")]
#[case::bad_last_item(PARENTHESES.separators(&[""]), "(a ? )", "[a] | 1:4 expected an item, found `?`")]
#[case::cut_off_after_an_error(PARENTHESES, "(a, ?", "[a] | 1:5 expected an item, found `?`")]
#[case::named(PARENTHESES.named("tuple"), "(a,", "[a] | 1:1 unclosed tuple")]
#[case::file(FILE, "\na\n\n? x\r\nb\n", "[a, b] | 4:1 expected an item, found `?`")]
#[case::empty_file(FILE, "", "[]")]
#[case::two_on_a_line(
    FILE,
    "a b",
    "[a] | 1:3 expected a line break or the end of the input, found `b`"
)]
#[case::before_a_word(ListSyntax::before(&["else"]).separators(&[""]), "elsewhere b else", "[elsewhere, b] | 1:13 expected the end of the input, found `else`")]
#[case::bare(
    ListSyntax::BARE,
    "a , b = c",
    "[a, b] | 1:7 expected the end of the input, found `=`"
)]
#[case::bare_and_empty(ListSyntax::BARE, "=", "none | 1:1 expected an item, found `=`")]
#[case::bare_with_a_last_comma(
    ListSyntax::BARE,
    "a,",
    "none | 1:3 expected an item, found the end of the input"
)]
#[case::bare_allows_it(ListSyntax::BARE.last_separator(), "a,", "[a]")]
#[case::bare_without_separators(ListSyntax::BARE.separators(&[""]), "a b c", "[a, b, c]")]
fn lists(#[case] syntax: ListSyntax, #[case] source: &str, #[case] expected: &str) {
    assert_eq!(read(syntax, State::new(source).recovering(&[], &[]), source), expected);
}

#[test]
fn the_state_says_what_a_keyword_is() {
    const SYNTAX: KeywordSyntax = KeywordSyntax::UNICODE
        .any_case()
        .name_characters(|next| next.is_alphabetic() || next == '-');
    let read = |source| read(WORDS, State::new(source).keywords(SYNTAX), source);
    assert_eq!(read("DO a And 1 eNd"), "[a, 1]");
    assert_eq!(read("do1 end"), "[1]");
    assert_eq!(read("do a end-if"), "none | 1:6 expected `and` or `end`, found `end`");
}

#[rstest]
#[case("begin ending end", "ending")]
#[case("begin a ending", "none | 1:9 expected `end`, found `ending`")]
#[case("beginning end", "none | 1:1 expected `begin`, found `beginning`")]
fn words_enclose(#[case] source: &str, #[case] expected: &str) {
    let state = State::new(source);
    assert_eq!(
        shown(state.finish(state.enclosed("begin", "end", whitespace, name)(source))),
        expected
    );
}

#[rstest]
#[case("(a)", false)]
#[case("(a , )", true)]
#[case("(a, b)", false)]
#[case("()", false)]
fn a_last_separator_shows(#[case] source: &str, #[case] expected: bool) {
    let state = State::new(source);
    let outcome =
        state.punctuated(&const { PARENTHESES.last_separator() }, whitespace, name)(source);
    assert_eq!(outcome.map(|(rest, (_, has_last))| (rest, has_last)), Ok(("", expected)));
}

#[test]
fn bare_lists_make_an_assignment() {
    let state = State::new("a, b = 1, 2");
    let side = || state.list(&ListSyntax::BARE, whitespace, alt((name, digit1)));
    let outcome = separated_pair(side(), symbol(" = "), side()).parse("a, b = 1, 2");
    assert_eq!(outcome, Ok(("", (vec!["a", "b"], vec!["1", "2"]))));
}

/// A name with any arguments, or `:` and a block.
fn call<'a>(state: &State, input: &'a str) -> Parsed<'a, String> {
    let no_comment = || fail::<_, (), _>();
    let arguments = state.list(&PARENTHESES, state.space(no_comment()), |input| call(state, input));
    let block = preceded(symbol(":"), |input| lines(state, input));
    let with_arguments = |(name, all): (&str, Option<Vec<String>>)| {
        name.to_owned() + &all.map_or(String::new(), |all| format!("({})", all.join(",")))
    };
    alt(((name, opt(arguments)).map(with_arguments), block)).parse(input)
}

fn lines<'a>(state: &State, input: &'a str) -> Parsed<'a, String> {
    state
        .block(fail::<_, (), _>(), |input| call(state, input))
        .map(|all| format!("<{}>", all.join(" ")))
        .parse(input)
}

#[rstest]
#[case::closer("f(:\n  a\n  b)\ng", "<f(<a b>) g>")]
#[case::closer_on_its_own_line("f(:\n  a\n  )\ng(:\n  b\n)", "<f(<a>) g(<b>)>")]
#[case::separator("f(:\n  a, b)", "<f(<a>,b)>")]
#[case::two_blocks("f(:\n  :\n    a )", "<f(<<a>>)>")]
#[case::another_closer("f(:\n  a]\n  b)", "<f(<b>)> | 2:4 expected the end of the line, found `]`")]
#[case::bad_last_line("f(:\n  a\n  ?)\ng", "<f(<a>) g> | 3:3 expected a name or `:`, found `?`")]
#[case::form_feed("a\n\x0C\n:\n  b\n \x0C \n  c", "<a <b c>>")]
fn blocks(#[case] source: &str, #[case] expected: &str) {
    let state = State::new(source).recovering(&[("(", ")")], &[]);
    assert_eq!(shown(state.finish(lines(&state, source))), expected);
}

#[test]
fn a_block_in_brackets_needs_no_block_around_it() {
    let source = "f(:\n  a\n  b)";
    let state = State::new(source);
    assert_eq!(shown(state.finish(call(&state, source))), "f(<a b>)");
}

type Pair = [(&'static str, &'static str); 1];

/// Words and signs, some of which start with another.
fn syntaxes() -> impl Strategy<Value = (ListSyntax, &'static Pair, &'static [&'static str], bool)> {
    const BRACKETS: &[Pair] =
        &[[("(", ")")], [("do", "end")], [("{%", "%}")], [("<<", "endif")], [("[", "||]")]];
    const SEPARATORS: &[&[&str]] = &[
        &[","],
        &["and"],
        &[""],
        &["\n"],
        &[",", ""],
        &[";;", ";"],
        &["%", "\n"],
        &["||", "|"],
        &["en", "and", ""],
    ];
    (select(BRACKETS.iter().collect::<Vec<_>>()), select(SEPARATORS), any::<bool>()).prop_map(
        |(pair, separators, has_last)| {
            let syntax = ListSyntax::new(pair[0].0, pair[0].1).separators(separators);
            (if has_last { syntax.last_separator() } else { syntax }, pair, separators, has_last)
        },
    )
}

/// Names that start like the words, and `?` for a bad item.
fn items(bad: &'static [&'static str]) -> impl Strategy<Value = Vec<(&'static str, usize)>> {
    let names = [&["a", "ending", "android", "done", "endifs", "enough", "blend"], bad].concat();
    prop::collection::vec((select(names), 0..6_usize), 0..6)
}

fn text(pair: &Pair, separators: &[&str], has_last: bool, items: &[(&str, usize)]) -> String {
    let mut text = format!("{} ", pair[0].0);
    for (index, (item, choice)) in items.iter().enumerate() {
        let is_separated = index + 1 < items.len() || (has_last && choice % 2 == 0);
        let separator = if is_separated { separators[choice % separators.len()] } else { "" };
        text += &format!(
            "{item} {} ",
            if separator == "\n" && *choice > 2 { "\r\n" } else { separator }
        );
    }
    text + pair[0].1
}

proptest! {
    #![proptest_config(crate::common::seeded(2000))]

    #[test]
    fn a_list_gives_its_items_and_an_error_for_each_bad_one(
        (syntax, pair, separators, has_last) in syntaxes(), items in items(&["?", "?ends", "?a"]), pads_lines: bool,
    ) {
        let source = text(pair, separators, has_last, &items);
        let read = |state: State<'_>| {
            let padding = |input| if pads_lines { whitespace(input) } else { space0(input) };
            state.finish(state.list(leak(syntax), padding, name)(&source)).into_parts()
        };
        let good: Vec<&str> = items.iter().map(|(item, _)| *item).filter(|item| !item.starts_with('?')).collect();
        let places: Vec<u64> = source.match_indices('?').map(|(at, _)| at as u64).collect();
        let starts = |errors: &[tagnom::Error]| Vec::from_iter(errors.iter().map(|error| error.span().start));

        let (value, errors) = read(State::new(&source).recovering(pair, &[]));
        prop_assert_eq!((value, starts(&errors)), (Some(good.clone()), places.clone()), "{:?}", source);
        let (value, errors) = read(State::new(&source));
        prop_assert_eq!(value, places.is_empty().then_some(good));
        prop_assert_eq!(starts(&errors), &places[..places.len().min(1)]);
    }

    #[test]
    fn recovery_agrees_on_any_text(
        (syntax, pair, separators, _) in syntaxes(), pieces in prop::collection::vec(0..9_usize, 0..12),
    ) {
        fn nested<'a>(state: &State, syntax: &'static ListSyntax, input: &'a str) -> Parsed<'a, usize> {
            let list = state.list(syntax, space0, |input| nested(state, syntax, input));
            alt((list.map(|all| all.iter().sum()), name.map(|_| 1))).parse(input)
        }
        let all = [pair[0].0, pair[0].1, separators[0], separators[separators.len() - 1], "a", " ", " ", "?", "\r\n"];
        let source: String = [pair[0].0, " "].into_iter().chain(pieces.iter().map(|&index| all[index])).collect();
        let read = |state: State<'_>| state.finish(nested(&state, leak(syntax), &source)).into_parts();
        let ((value, errors), (strict_value, first)) = (read(State::new(&source).recovering(pair, &[])), read(State::new(&source)));
        prop_assert_eq!(errors.is_empty(), first.is_empty(), "{:?}", source);
        prop_assert!(!errors.is_empty() || value == strict_value);
        prop_assert!(first.iter().all(|first| errors.iter().any(|error| error.span() == first.span())), "{source:?} {errors:?}");
    }
}
