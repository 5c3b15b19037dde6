//! The combinators for a whole grammar.

#![allow(clippy::result_large_err, reason = "a fault holds two `LocatedSpan`s")]

use proptest::prelude::*;
use rstest::rstest;
use tagnom::combinators::*;
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::{cut, opt, peek};
use tagnom::nom::multi::many0;
use tagnom::nom::sequence::{preceded, separated_pair, terminated};
use tagnom::nom::{self, IResult, Parser};
use tagnom::nom_locate::LocatedSpan;
use tagnom::{Error, ErrorKind, Recovered};

type Parsed<I, T> = IResult<I, T, Fault<I>>;

const ARRAY: ListSyntax = ListSyntax::new("[", "]");
const OBJECT: ListSyntax = ListSyntax::new("{", "}");

fn recovering(source: &str) -> State<'_> {
    State::new(source).recovering(&[("[", "]"), ("{", "}")], &[("\"", "\""), ("#", "\n")])
}

/// Numbers, strings and arrays, as text. A bad item is `?`.
fn value<'a, I: Text<'a>>(state: &State, input: I) -> Parsed<I, String> {
    let item = state.recover(cut(|input| value(state, input)), &[], || "?".into());
    let array = state.list(&ARRAY, whitespace, item).map(|items| format!("[{}]", items.join(",")));
    let scalar = alt((
        number(NumberSyntax::JSON).map(|n| n.to_string()),
        json_string.map(|s| format!("{s:?}")),
    ));
    state.nested(expect("a value", alt((scalar, array))))(input)
}

fn shown<T: std::fmt::Display>(outcome: Recovered<T>) -> String {
    let (value, errors) = outcome.into_parts();
    let errors = errors
        .iter()
        .map(|error| format!(" | {}:{} {}", error.line(), error.column(), error.message()));
    value.map_or("none".into(), |value| value.to_string()) + &String::from_iter(errors)
}

fn read(state: State<'_>, source: &str) -> String {
    shown(state.finish(value(&state, source)))
}

#[rstest]
#[case::good("[1, [2]]", "[1,[2]]")]
#[case::bad_item("[1,2,x]", "[1,2,?] | 1:6 expected a value, found `x`")]
#[case::two(
    "[x, [y], 3]",
    "[?,[?],3] | 1:2 expected a value, found `x` | 1:6 expected a value, found `y`"
)]
#[case::brackets_and_strings_are_passed(
    "[x [1, \"],\"], 2]",
    "[?,2] | 1:2 expected a value, found `x`"
)]
#[case::bad_string("[\"a\\q,]\", 2]", "[?,2] | 1:4 unknown escape `\\q`")]
#[case::missing_comma("[1 2, 3]", "[1,3] | 1:4 expected `,` or `]`, found `2`")]
#[case::doubled_comma("[1,, 3]", "[1,3] | 1:4 expected a value, found `,`")]
#[case::last_comma("[[1,], 2]", "[[1],2] | 1:5 expected a value, found `]`")]
#[case::wrong_closer("[[1}, 2]", "[[1],2] | 1:4 expected `,` or `]`, found `}`")]
#[case::unclosed("[[[1", "[[[1]]] | 1:3 unclosed list")]
#[case::unclosed_after_a_comma("[1,", "[1] | 1:1 unclosed list")]
#[case::left_over("[] x", "[] | 1:4 expected the end of the input, found `x`")]
fn lists(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(read(recovering(source), source), expected);
    let state = recovering(source);
    assert_eq!(
        shown(state.finish(value(&state, LocatedSpan::new_extra(source, &state)))),
        expected
    );
}

#[test]
fn a_missing_closer_points_to_its_opener() {
    let state = State::new(" (a b");
    let error = state
        .finish(state.enclosed("(", ")", whitespace, ncname)(&" (a b"[1..]))
        .into_result()
        .unwrap_err();
    assert_eq!((error.column(), error.related_span().unwrap().start), (5, 1));
}

#[test]
fn depth_is_limited_and_never_recovered_from() {
    /// Takes far more stack than a level is meant to.
    fn heavy<'a>(state: &State, input: &'a str) -> Parsed<&'a str, u8> {
        let ballast = std::hint::black_box([0_u8; 40_000]);
        let (rest, depth) =
            state.nested(preceded(symbol("["), |input| heavy(state, input)))(input)?;
        Ok((rest, depth + std::hint::black_box(&ballast)[0]))
    }
    crate::common::on_small_stack(|| {
        let source = "[".repeat(50_000) + &"]".repeat(50_000);
        assert_eq!(
            read(recovering(&source).max_depth(20), &source),
            "none | 1:21 nesting deeper than the limit of 20"
        );
        let state = recovering(&source);
        let outcome = state.finish(value(&state, &*source));
        assert_eq!(
            Vec::from_iter(outcome.errors().iter().map(Error::kind)),
            [ErrorKind::DepthLimit]
        );
        let state = State::new(&source);
        assert_eq!(state.finish(heavy(&state, &source)).errors()[0].kind(), ErrorKind::DepthLimit);
    });
    assert_eq!(read(State::new("[[1]]").max_depth(3), "[[1]]"), "[[1]]");
}

#[test]
fn incomplete_is_never_recovered_from() {
    let state = recovering("[12");
    let item = state.recover(cut(nom::character::streaming::digit1), &[], || "");
    assert!(state.list(&ARRAY, whitespace, item)("[12").unwrap_err().is_incomplete());
}

#[rstest]
#[case::items("x,")]
#[case::brackets_that_never_close("x[,")]
#[case::strings("\"\\q\",")]
fn many_errors_take_linear_time(#[case] piece: &str) {
    // At quadratic cost this would not end.
    let source = format!("[{}1]", piece.repeat(200_000));
    let state = recovering(&source);
    let count = state.finish(value(&state, &*source)).errors().len();
    assert_eq!(count, if piece.contains('[') { 1 } else { 200_000 });
}

fn outline<'a>(state: &State, input: &'a str) -> Parsed<&'a str, String> {
    let entry = (
        ncname,
        opt(|input| outline(state, input)),
        opt(preceded(state.space(line_comment("#")), |input| value(state, input))),
    );
    let entry = entry.map(|(name, below, _)| format!("{name}{}", below.unwrap_or_default()));
    state
        .block(line_comment("#"), entry)
        .map(|entries| format!("({})", entries.join(" ")))
        .parse(input)
}

#[rstest]
#[case::empty("\n # c\n", "()")]
#[case::several_close_at_once("a\n b\n  c\nd\n e\n  f", "(a(b(c)) d(e(f)))")]
#[case::blank_lines_and_comments("a\r\n  b\r\n\r\n# c\r\n      # d\r\n  e\r\n", "(a(b e))")]
#[case::in_place("a b\n  c\nd", "(a(b c) d)")]
#[case::tabs("a\n\tb\n\t\tc\n\td", "(a(b(c) d))")]
#[case::bad_dedent(
    "a\n    b\n  c\n    e\nd",
    "(a(b) c(e) d) | 3:3 this line is indented like none of the blocks around it"
)]
#[case::first_line(" a\nb", "(a b) | 1:2 unexpected indentation")]
#[case::bad_lines(
    "a\n ?\n b\n!\n c\nd",
    "(a(b) c d) | 2:2 expected a name, found `?` | 4:1 expected a name, found `!`"
)]
fn blocks(#[case] source: &str, #[case] expected: &str) {
    let state = recovering(source);
    assert_eq!(shown(state.finish(outline(&state, source))), expected);
}

#[test]
fn tabs_may_not_decide_the_depth() {
    let (source, state) = ("a\n\tb\n        c", State::new("a\n\tb\n        c"));
    let error = state.finish(outline(&state, source)).into_result().unwrap_err();
    assert_eq!((error.line(), error.message().starts_with("tabs and spaces")), (3, true));
}

#[rstest]
#[case("a - b - c", "((a-b)-c)")]
#[case("a ^ b ^ c", "(a^(b^c))")]
#[case("-a ^ -b! - c", "((-(a^(-(b!))))-c)")]
#[case("not a is  not b", "(not(ais notb))")]
#[case("nothing is notable", "(nothingisnotable)")]
#[case("a - not b", "none | 1:5 this operator needs parentheses here")]
#[case("a -", "none | 1:4 expected a name, found the end of the input")]
fn operators(#[case] source: &str, #[case] expected: &str) {
    const OPERATORS: &[Operator] = &[
        Operator::prefix("not", 0),
        Operator::left("is", 1),
        Operator::left("is not", 1),
        Operator::left("-", 2),
        Operator::prefix("-", 3),
        Operator::right("^", 4).right_operand_from(3),
        Operator::postfix("!", 5),
    ];
    let state = State::new(source);
    let operand = identifier(char::is_alphabetic, char::is_alphabetic).map(String::from);
    let mut expression =
        state.expression(OPERATORS, whitespace, operand, |operation, _| match operation {
            Operation::Prefix(token, operand) => format!("({token}{operand})"),
            Operation::Infix(left, token, right) => format!("({left}{token}{right})"),
            Operation::Postfix(operand, token) => format!("({operand}{token})"),
        });
    assert_eq!(shown(state.finish(expression(source))), expected);
}

fn node<'a>(state: &State, input: &'a str) -> Parsed<&'a str, Draft> {
    let string = || state.node(json_string.map(Content::String));
    let entry = separated_pair(string(), symbol(":"), |input| node(state, input));
    let items = || state.list(&ARRAY, whitespace, |input| node(state, input));
    let content = alt((
        number(NumberSyntax::JSON.hexadecimal()).map(Content::Number),
        // The first branch makes nodes, and is then abandoned.
        terminated(items(), symbol("!")).map(|_| Content::Null),
        items().map(Content::Array),
        state.list(&OBJECT, whitespace, entry).map(Content::Object),
    ));
    alt((string(), state.nested(state.node(content)))).parse(input)
}

#[test]
fn a_grammar_makes_a_document() {
    let source = r#"{"a":[1, "b\n"],"c":0x10,"a":2}"#;
    let state = State::new(source);
    let (document, errors) = state.finish_document(node(&state, source)).into_parts();
    let document = document.unwrap();
    assert_eq!(format!("{:?}", document.root()), r#"{a: [1, "b\n"], c: 0x10}"#);
    assert_eq!(&source[document.root().get("a").unwrap().span()], r#"[1, "b\n"]"#);
    assert_eq!(document.root().get("c").unwrap().as_u64(), Some(16));
    assert_eq!(errors.iter().map(crate::common::place).collect::<Vec<_>>(), ["DuplicateKey 1:26"]);

    let state = State::new(source).allow_duplicate_keys(true);
    assert_eq!(
        state.finish_document(node(&state, source)).into_result().unwrap().root().child_count(),
        3
    );
}

#[cfg(all(
    feature = "json",
    feature = "xml",
    feature = "mark",
    feature = "jinxml",
    feature = "minixml"
))]
mod dialects {
    use tagnom::{Dialect, Document};

    use super::*;

    #[rstest]
    #[case(Dialect::Json, r#"{"a": "\n"}"#)]
    #[case(Dialect::Json, "-1.5")]
    #[case(Dialect::Jinxml, "<a k='&amp;'> 'x' /*c*/ </a>")]
    #[case(Dialect::Jinxml, "'text'")]
    #[case(Dialect::Mark, "{a 'x' 'y' {b}}")]
    #[case(Dialect::Minixml, "<a>&lt;</a>")]
    #[case(Dialect::Xml, "<!DOCTYPE a [<!ENTITY e 'x'>]><!--c--><a xmlns='u'>&e;<b/></a>")]
    fn a_value_is_read_and_the_rest_left(
        #[case] dialect: Dialect,
        #[case] text: &str,
        #[values("", " \"{<", " <!--c--> //d")] after: &str,
    ) {
        let (source, options) = (format!("{text}{after}"), dialect.options());
        let result: IResult<&str, Document> = options.parser()(&source);
        let (rest, document) = result.unwrap();
        assert_eq!((rest, &document), (after, &dialect.parse(text).unwrap()));
        #[cfg(feature = "preserve")]
        assert_eq!(options.write_preserving(&document).unwrap(), text);
        let result: Parsed<_, _> = options.parser()(LocatedSpan::new(&*source));
        assert_eq!(result.unwrap().0.location_offset(), text.len());
    }

    #[rstest]
    fn no_value_is_an_error_and_a_bad_one_a_failure(#[values(0, 1, 2, 3, 4)] index: usize) {
        let parser = Dialect::ALL[index].options().parser::<_, nom::error::Error<_>>();
        let broken = ["[1 ?", "[1 ?", "<a>&?", "<a>&?", "[1 ?"][index];
        for text in ["", " ", "?", " ?"] {
            assert!(matches!(parser(text), Err(nom::Err::Error(_))), "{text:?}");
        }
        assert!(
            matches!(parser(broken), Err(nom::Err::Failure(error)) if error.input.ends_with('?') && error.input.len() < 3)
        );
    }

    #[test]
    fn an_embedded_value_has_its_places_in_the_outer_text() {
        let source = "a <x>1</x>\nb <x><y></x>\nc <z/>";
        let state = recovering(source);
        let line =
            preceded((ncname, whitespace), state.embed(tagnom::xml::Options::new().parser()));
        let (lines, errors) =
            state.finish(state.block(line_comment("#"), line)(source)).into_parts();
        assert_eq!(
            errors.iter().map(crate::common::place).collect::<Vec<_>>(),
            ["MismatchedTag 2:11"]
        );
        assert_eq!(&source[errors[0].related_span().unwrap()], "y");
        let last = &lines.unwrap()[1];
        assert_eq!(
            (&source[last.root().span()], last.root().position().unwrap().to_string()),
            ("<z/>", "3:3".into())
        );
    }

    #[test]
    fn a_value_costs_nothing_for_the_text_after_it() {
        for (dialect, text) in [
            (Dialect::Json, "[1] x "),
            (Dialect::Xml, "<a/> x "),
            (Dialect::Mark, "{!a} x "),
            (Dialect::Jinxml, "<a/> x "),
        ] {
            let (source, parser) = (text.repeat(50_000), dialect.options().parser::<_, Fault<_>>());
            let piece = alt((parser.map(|_| 1), nom::character::complete::anychar.map(|_| 0)));
            assert_eq!(many0(piece).parse(&*source).unwrap().1.iter().sum::<usize>(), 50_000);
        }
    }
}

fn good() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["1", "\"a\"", "\"],[\"", "[]"]).prop_map(String::from);
    leaf.prop_recursive(4, 30, 4, |inner| {
        prop::collection::vec(inner, 1..4).prop_map(|items| format!("[{}]", items.join(", ")))
    })
}

fn errors_of<T>(outcome: Recovered<T>) -> Vec<(u64, String)> {
    outcome
        .errors()
        .iter()
        .map(|error: &Error| (error.span().start, error.message().into()))
        .collect()
}

proptest! {
    #![proptest_config(crate::common::seeded(1000))]

    #[test]
    fn good_input_is_the_same_with_recovery(source in good()) {
        prop_assert_eq!(read(recovering(&source), &source), source.replace(' ', ""));
        prop_assert_eq!(read(State::new(&source), &source), source.replace(' ', ""));
    }

    /// That it ends at all shows that each recovery moves on or stops.
    #[test]
    fn any_input_has_errors_exactly_if_it_is_bad(source in "[\\[\\]{}1x,\" \n#;]{0,16}") {
        let statements = |state: &State| {
            let statement = terminated(state.recover(cut(|input| value(state, input)), &[";"], String::new), opt(symbol(";")));
            errors_of(state.finish(many0(preceded(nom::combinator::not(nom::combinator::eof), statement)).parse(&*source)))
        };
        let (all, first) = (statements(&recovering(&source)), statements(&State::new(&source)));
        prop_assert_eq!(all.is_empty(), first.is_empty());
        prop_assert!(first.iter().all(|error| all.contains(error)), "{all:?} lacks {first:?}");
        prop_assert!(all.is_sorted_by_key(|error| error.0));
    }

    /// The enclosing list keeps its separator and its closer, so all else is still there.
    #[test]
    fn each_mistake_gives_one_error_in_order(source in good(), mistakes: u32, bad in prop::sample::select(vec!["x", "x[1, 2]", "x\"],\""])) {
        let (mut broken, mut expected, mut places) = (String::from("["), String::from("["), Vec::new());
        for (index, piece) in source.split('1').enumerate() {
            let is_broken = index > 0 && mistakes >> (index % 32) & 1 == 1;
            places.extend(is_broken.then_some(broken.len() as u64));
            broken.extend([if is_broken { bad } else if index > 0 { "1" } else { "" }, piece]);
            expected.extend([if is_broken { "?" } else if index > 0 { "1" } else { "" }, piece]);
        }
        broken.push(']');
        let state = recovering(&broken);
        let (value, errors) = state.finish(value(&state, &*broken)).into_parts();
        prop_assert_eq!(value.unwrap(), expected.replace(' ', "") + "]");
        prop_assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), places);
    }

    #[test]
    fn going_back_leaves_no_error_depth_or_indent(source in "(a|b| |\n|\n |\\[1,x\\]|\\[\\[1\\]\\]|\\?){0,12}") {
        let outcome = |goes_back: bool| {
            let state = recovering(&source).max_depth(6);
            let rule = |input| outline(&state, input);
            let result = match goes_back {
                true => alt((terminated(rule, symbol("never")), preceded(peek(rule), rule))).parse(&*source),
                false => rule(&source),
            };
            shown(state.finish(result))
        };
        prop_assert_eq!(outcome(true), outcome(false));
    }

    #[test]
    fn a_branch_that_could_recover_loses_to_a_later_clean_one(word in "[a-z]{1,4}") {
        let state = recovering(&word);
        let first = state.recover(|input| value(&state, input), &[";"], String::new);
        prop_assert_eq!(shown(state.finish(alt((first, ncname.map(String::from))).parse(&*word))), word.clone());
    }
}

#[cfg(all(feature = "preserve", feature = "json"))]
#[test]
fn a_grammars_document_is_saved_in_its_layout() {
    fn parse(source: &str) -> Result<tagnom::Document<'_>, Error> {
        let state = State::new(source);
        state.finish_document(node(&state, source)).into_result()
    }
    let mut document = parse("{ \"a\":[ 0x1 ],\n  \"b\":0x2 }").unwrap();
    let root = document.root();
    let (a, b) = (root.get("a").unwrap().id(), root.get("b").unwrap().id());
    document.append(a, "x").unwrap();
    document.replace(b, 3).unwrap();
    let saved =
        tagnom::format::write_preserving(&document, parse, |tree| tagnom::json::write(tree));
    assert_eq!(saved.unwrap(), "{ \"a\":[ 0x1, \"x\" ],\n  \"b\":3 }");
}

#[test]
fn a_line_break_separates_even_inside_the_padding() {
    const NAMES: ListSyntax = ListSyntax::new("{", "}").separators(&[",", "\n"]);
    fn read(source: &str) -> Option<Vec<&str>> {
        let state = State::new(source);
        state.finish(state.list(&NAMES, whitespace, ncname)(source)).into_result().ok()
    }
    assert_eq!(read("{a\r\n\n b, c\n}"), Some(vec!["a", "b", "c"]));
    assert_eq!(read("{a b}"), None);
}
