//! Going on after errors, and a language's own diagnostics and comments.

use rstest::rstest;
use tagnom::combinators::*;
use tagnom::nom::Parser;
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::{cut, eof, fail, not, opt, peek};
use tagnom::nom::multi::many0;
use tagnom::nom::sequence::{delimited, preceded, terminated};
use tagnom::{Error, ErrorKind, Span};

use super::{Parsed, name, shown};

const ARRAY: ListSyntax = ListSyntax::new("[", "]");

fn recovering(source: &str) -> State<'_> {
    State::new(source).recovering(&[("[", "]"), ("(", ")")], &[])
}

#[rstest]
#[case(
    "a=;b=?;c=x;",
    "[_, _, x] | 1:3 expected a name, found `;` | 1:6 expected a name, found `?`"
)]
#[case("a=;b=;", "[_, _] | 1:3 expected a name, found `;` | 1:6 expected a name, found `;`")]
fn a_placeholder_may_stand_for_nothing(#[case] source: &str, #[case] expected: &str) {
    let state = recovering(source);
    let value = state.recover(cut(name), &[";"], || "_");
    assert_eq!(
        shown(
            state.finish(many0(delimited((name, symbol("=")), value, symbol(";"))).parse(source))
        ),
        expected
    );
}

#[test]
fn a_loop_that_reads_only_placeholders_ends() {
    let state = recovering(";");
    let mut value = state.recover(cut(name), &[";"], || "_");
    assert!((0..100).any(|_| value(";").is_err()));
}

#[rstest]
#[case::one_error("[a, ?]", "none | 1:5 expected a name, found `?`")]
#[case::its_own("[a]", "none | 1:1 a pair has two items")]
#[case::accepted("[a, ?, b]", "[a, b] | 1:5 expected a name, found `?`")]
fn a_check_does_not_judge_what_recovery_has_shortened(
    #[case] source: &str,
    #[case] expected: &str,
) {
    let pair = |state| {
        let judge = |items| <[&str; 2]>::try_from(items).map_err(|_| "a pair has two items");
        State::check(state, State::list(state, &ARRAY, whitespace, name), judge)
    };
    let state = recovering(source);
    assert_eq!(shown(state.finish(pair(&state)(source))), expected);

    let in_list = format!("[{source} , [c, d]]");
    let state = recovering(&in_list);
    let judge = |items| <[&str; 2]>::try_from(items).map_err(|_| "a pair has two items");
    let item = state.check(state.list(&ARRAY, whitespace, name), judge);
    let (pairs, errors) = state.finish(state.list(&ARRAY, whitespace, item)(&in_list)).into_parts();
    assert_eq!((pairs.unwrap().last(), errors.len()), (Some(&["c", "d"]), 1));
}

#[rstest]
fn parts_keep_their_errors_in_any_order(
    #[values([0, 1, 2], [2, 1, 0], [1, 2, 0], [2, 0, 2])] order: [usize; 3],
) {
    let source = "[a, ?][!][b, #]";
    let parts = [&source[..6], &source[6..9], &source[9..]];
    let state = recovering(source);
    let results = order.map(|index| state.list(&ARRAY, whitespace, name)(parts[index]));
    let found: String =
        state.finish(results[2].clone()).errors().iter().filter_map(Error::found).collect();
    assert_eq!(found, if order.contains(&1) { "?!#" } else { "?#" });
}

fn heredoc(input: &str) -> Parsed<'_, &str> {
    let opening = delimited(symbol("<<"), name, line_break);
    fenced(opening, StringSyntax::HEREDOC, no_escape).map(|_| "text").parse(input)
}

#[rstest]
#[case::brackets("?(\n", 100)]
#[case::many_brackets("?(\n", 4_000)]
#[case::heredocs("<<A\n", 4_000)]
#[case::lists("[?\n", 4_000)]
fn what_never_closes_takes_linear_time_and_says_so(#[case] line: &str, #[case] count: usize) {
    let source = line.repeat(count);
    let state = recovering(&source);
    let item = alt((heredoc, state.list(&ARRAY, whitespace, name).map(|_| "list")));
    let outcome = state.finish(state.block(fail::<_, (), _>(), item)(&source));
    let [earlier @ .., last] = outcome.errors() else { panic!() };
    assert!(earlier.iter().zip(1..).all(|(error, line)| error.line() == line), "{earlier:?}");
    assert_eq!((last.kind(), last.line()), (ErrorKind::SizeLimit, earlier.len()));
    assert!(last.message().contains("gave up"));
}

#[test]
fn a_few_that_never_close_each_have_their_error() {
    let source = "?(\n".repeat(10);
    let state = recovering(&source);
    let outcome = state.finish(state.block(fail::<_, (), _>(), name)(&source));
    assert_eq!(Vec::from_iter(outcome.errors().iter().map(Error::line)), Vec::from_iter(1..=10));
}

#[test]
fn brackets_that_are_words_are_skipped_whole() {
    let source = "? if do x; end ending; end; b;";
    let state = State::new(source).recovering(&[("do", "end"), ("if", "end")], &[]);
    let statement =
        terminated(state.recover(cut(preceded(whitespace, name)), &[";"], || "_"), symbol(";"));
    let outcome = state.finish(many0(preceded(not(eof), statement)).parse(source));
    assert_eq!(shown(outcome), "[_, b] | 1:1 expected a name, found `?`");
}

/// Reports a word in capitals as a warning, and `bad` as an error.
fn word<'a>(state: &State, input: &'a str) -> Parsed<'a, &'a str> {
    let (rest, (word, span)) = state.spanned(whitespace, name)(input)?;
    match word {
        "bad" => state.report(
            Diagnostic::error(span, "a bad word")
                .with_code("E1")
                .with_hint("be good")
                .with_related(Span::from(0..1), "the text starts here"),
        ),
        _ if word.contains(char::is_uppercase) => {
            state.report(Diagnostic::warning(span, "capitals"))
        }
        _ => {}
    }
    Ok((rest, word))
}

#[test]
fn a_diagnostic_does_not_stop_the_parse() {
    let source = "a Big\nbad end";
    let state = State::new(source);
    let outcome = state.finish(many0(|input| word(&state, input)).parse(source));
    let ([warning], [error]) = (outcome.warnings(), outcome.errors()) else { panic!() };
    assert_eq!((warning.is_warning(), warning.column(), warning.code()), (true, 3, None));
    assert_eq!(
        (error.is_warning(), error.line(), error.code(), error.hint()),
        (false, 2, Some("E1"), Some("be good"))
    );
    #[cfg(feature = "diagnostics")]
    {
        assert!(warning.render("f").starts_with("warning: capitals"));
        let rendered = error.render("f");
        assert!(
            rendered.starts_with("error[E1]: a bad word")
                && rendered.contains("the text starts here"),
            "{rendered}"
        );
    }
    assert_eq!(outcome.into_parts().0.unwrap(), ["a", "Big", "bad", "end"]);
}

#[test]
fn going_back_drops_a_diagnostic_or_gives_it_once() {
    let source = "bad Big";
    let state = State::new(source);
    let words = || many0(|input| word(&state, input));
    let outcome = state.finish(preceded(peek(words()), words()).parse(source));
    assert_eq!((outcome.errors().len(), outcome.warnings().len()), (1, 1));

    let plain = many0(state.spanned(whitespace, name).map(|(word, _)| word));
    let outcome = state.finish(alt((terminated(words(), symbol(";")), plain)).parse(source));
    assert_eq!((outcome.errors().len(), outcome.warnings().len()), (0, 0));
}

#[test]
fn going_back_leaves_no_comment_twice() {
    let source = "[a /*1*/, /*2*/ b] /*3*/";
    let state = State::new(source);
    let padding = || trivia(state.comment(block_comment("/*", "*/")));
    let list = || terminated(state.list(&ARRAY, padding(), name), padding());
    assert!(preceded(opt((list(), symbol("!"))), list()).parse(source).is_ok());
    let expected = [("/*1*/", 3..8), ("/*2*/", 10..15), ("/*3*/", 19..24)];
    assert_eq!(state.comments(), expected.map(|(text, range)| (text, Span::from(range))));
}

#[test]
fn an_element_holds_entries() {
    let source = "e k 1 k";
    let state = State::new(source);
    let text = |range: std::ops::Range<usize>| {
        state.draft(Content::String(source[range.clone()].into()), range.into())
    };
    let entry = |key| state.draft(Content::Entry(text(key), text(4..5)), Span::from(2..5));
    let children = vec![entry(2..3), text(4..5), entry(6..7)];
    let element =
        Content::Element { name: text(0..1), attributes: vec![(text(2..3), text(0..1))], children };
    let (document, errors) =
        state.finish_document(Ok(("", state.draft(element, Span::from(0..7))))).into_parts();
    let document = document.unwrap();
    assert_eq!(
        Vec::from_iter(document.root().children().map(|child| child.key())),
        [Some("k"), None]
    );
    assert_eq!(Vec::from_iter(errors.iter().map(crate::common::place)), ["DuplicateKey 1:7"]);

    let alone = state.finish_document(Ok(("", entry(2..3))));
    assert_eq!(alone.errors()[0].kind(), ErrorKind::Structure);
}
