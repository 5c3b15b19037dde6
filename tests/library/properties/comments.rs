//! After any edits, each comment is there once and in its place, or has gone with its owner.

#[path = "../../common/outline.rs"]
mod outline;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use rstest::rstest;
use tagnom::{Array, Dialect, Document, Error, Node, NodeId, Object, Options, Value, mark};

use crate::common::seeded;

#[derive(Clone, Debug)]
struct Member {
    /// Present for a container, with whether that is an object.
    members: Option<(bool, Vec<Member>)>,
    has_comment_above: bool,
    has_comment: bool,
    shares_line: bool,
}

fn members() -> impl Strategy<Value = Vec<Member>> {
    let member = |(members, [has_comment_above, has_comment, shares_line]): (_, [bool; 3])| {
        Member { members, has_comment_above, has_comment, shares_line }
    };
    let scalar = (Just(None), any::<[bool; 3]>()).prop_map(member);
    let nested = scalar.prop_recursive(2, 8, 3, move |inner| {
        ((any::<bool>(), vec(inner, 0..4)).prop_map(Some), any::<[bool; 3]>()).prop_map(member)
    });
    vec(nested, 1..4)
}

/// A text in which each member has its number in document order, and so have its comments.
struct Text {
    text: String,
    count: usize,
    comment: (&'static str, &'static str),
    has_leading_commas: bool,
}

impl Text {
    fn comment(&mut self, word: &str, n: usize) {
        self.text += format!("{} {word}{n}. {}", self.comment.0, self.comment.1).trim_end();
    }

    fn in_brackets(&mut self, is_object: bool, members: &[Member], margin: &str) {
        self.text += if is_object { "{" } else { "[" };
        let inner = format!("{margin}  ");
        let mut may_share = true;
        for (index, member) in members.iter().enumerate() {
            self.count += 1;
            let n = self.count;
            if member.has_comment_above {
                self.text += &format!("\n{inner}");
                self.comment("above", n);
            }
            let shares_line = may_share && member.shares_line && !member.has_comment_above;
            self.text += &if shares_line { " ".into() } else { format!("\n{inner}") };
            self.text += if self.has_leading_commas && index > 0 { ", " } else { "" };
            self.text += &if is_object { format!("\"k{n}\": ") } else { String::new() };
            match &member.members {
                Some((is_object, members)) => self.in_brackets(*is_object, members, &inner),
                None => self.text += &n.to_string(),
            }
            self.text +=
                if !self.has_leading_commas && index + 1 < members.len() { "," } else { "" };
            may_share = !member.has_comment;
            if member.has_comment {
                self.text += " ";
                self.comment("beside", n);
            }
        }
        let shares_line = may_share && members.last().is_none_or(|last| last.shares_line);
        self.text += &if shares_line { String::new() } else { format!("\n{margin}") };
        self.text += if is_object { "}" } else { "]" };
    }

    fn indented(&mut self, is_object: bool, members: &[Member], margin: &str) {
        for member in members {
            self.count += 1;
            let n = self.count;
            if member.has_comment_above {
                self.text += &format!("{margin}# above{n}.\n");
            }
            self.text += &if is_object { format!("{margin}k{n}:") } else { format!("{margin}-") };
            self.text += &match &member.members {
                None => format!(" {n}"),
                Some((_, members)) if !members.is_empty() => String::new(),
                Some((is_object, _)) => if *is_object { " {}" } else { " []" }.into(),
            };
            self.text += &if member.has_comment { format!(" # beside{n}.\n") } else { "\n".into() };
            if let Some((is_object, members)) = &member.members {
                self.indented(*is_object, members, &format!("{margin}    "));
            }
        }
    }
}

/// What has become of a member of the source.
#[derive(Clone, Copy)]
struct Fate {
    id: NodeId,
    parent: NodeId,
    has_moved: bool,
}

fn ids(document: &Document<'_>) -> Vec<NodeId> {
    document.root().descendants().map(Node::id).collect()
}

fn edit(
    document: &mut Document<'_>,
    fates: &mut [Fate],
    (verb, one, other): &(u8, Index, Index),
    n: usize,
) {
    let all = ids(document);
    let (id, other) = (*one.get(&all), *other.get(&all));
    let Some(parent) = document.node(id).unwrap().parent() else { return };
    let is_entry = matches!(parent.value(), Value::Object(_));
    let key = format!("new{n}");
    let value = match n % 3 {
        0 => Document::new(Array::from_iter([7, 8])),
        1 => Document::new(7),
        _ => Document::new(Object::new().entry("x", 7)),
    };
    let fate = fates.iter_mut().find(|fate| fate.id == id);
    // An edit that does not fit its node changes nothing.
    _ = match (verb, is_entry) {
        (0, _) => document.remove(id),
        (1, true) => document.insert_entry_before(id, &key, value).map(drop),
        (1, false) => document.insert_before(id, value).map(drop),
        (2, true) => document.insert_entry_after(id, &key, value).map(drop),
        (2, false) => document.insert_after(id, value).map(drop),
        (3, _) => document.append(id, 7).or_else(|_| document.append_entry(id, &key, 7)).map(drop),
        (4, _) => {
            document.replace(id, value).map(|new| fate.into_iter().for_each(|fate| fate.id = new))
        }
        (5, _) => document.set_key(id, &key),
        // One key may not come twice.
        _ if document.node(id).unwrap().key() == Some("x") => Ok(()),
        _ => document
            .move_to(id, other)
            .map(|()| fate.into_iter().for_each(|fate| fate.has_moved = true)),
    };
}

type Parse<'p> = &'p dyn for<'t> Fn(&'t str) -> Result<Document<'t>, Error>;

fn assert_comments_stay(
    text: &str,
    edits: &[(u8, Index, Index)],
    parse: Parse<'_>,
    save: &dyn Fn(&Document<'_>) -> Result<String, Error>,
) -> Result<(), TestCaseError> {
    let mut document = parse(text).unwrap();
    let fate = |node: Node<'_>| Fate {
        id: node.id(),
        parent: node.parent().unwrap_or(node).id(),
        has_moved: false,
    };
    let mut fates = Vec::from_iter(document.root().descendants().map(fate));
    edits
        .iter()
        .enumerate()
        .for_each(|(n, one)| edit(&mut document, &mut fates, one, n + text.len()));
    let saved = save(&document)
        .map_err(|error| TestCaseError::fail(format!("{error}\n{text}\n{document:?}")))?;
    let shown = format!("\n{text}\n=>\n{saved}");
    let again = parse(&saved).unwrap();
    prop_assert!(again == document, "{shown}");
    let nodes = Vec::from_iter(again.root().descendants());
    let kept = ids(&document);
    let index_of = |id: NodeId| kept.iter().position(|&other| other == id);
    // A block's span starts with the whitespace before it.
    let is_block = |node: Node<'_>| {
        !saved[node.span().range()]
            .starts_with(|first: char| first.is_alphanumeric() || "[{".contains(first))
    };
    let start = |node: Node<'_>| node.key_span().unwrap_or(node.span()).range().start;
    let line = |offset: usize| saved[..offset].matches('\n').count();
    for (n, fate) in fates.iter().enumerate() {
        let own = index_of(fate.id).map(|index| nodes[index]);
        let places = |word: &str| {
            let comment = format!("{word}{n}.");
            text.contains(&comment)
                .then(|| Vec::from_iter(saved.match_indices(&comment).map(|(at, _)| at)))
        };
        if let Some(places) = places("beside") {
            prop_assert_eq!(places.len(), usize::from(own.is_some()), "beside{}{}", n, shown);
            for (at, own) in places.into_iter().zip(own) {
                let end =
                    if is_block(own) { own.span().range().start } else { own.span().range().end };
                let after = saved[at..].lines().next().unwrap().split_once('.').unwrap().1;
                let is_last = end <= at
                    && line(end) == line(at)
                    && saved[end..at].chars().all(|next| !"[]{}\"7".contains(next));
                prop_assert!(is_last && matches!(after, "" | " */"), "beside{n}{shown}");
            }
        }
        if let Some(places) = places("above") {
            prop_assert_eq!(
                places.len(),
                usize::from(index_of(fate.parent).is_some()),
                "above{}{}",
                n,
                shown
            );
            for at in places {
                let whole_line = saved.lines().nth(line(at)).unwrap();
                prop_assert!(
                    whole_line.trim_start().starts_with(['/', '#'])
                        && whole_line.matches('.').count() == 1,
                    "above{n}{shown}"
                );
                // A move within one list may be saved as a move of the others.
                let has_any_moved =
                    fates.iter().any(|other| other.has_moved && other.parent == fate.parent);
                let below = own.filter(|_| !has_any_moved).map(|own| line(start(own)));
                prop_assert!(below.is_none_or(|below| below == line(at) + 1), "above{n}{shown}");
            }
        }
    }
    Ok(())
}

fn dialects() -> Vec<Options> {
    let mark = [mark::Edition::February2018, mark::Edition::V0_11, mark::Edition::V1_0];
    let mark = mark.map(|edition| mark::Options::new().edition(edition).into());
    [Dialect::Jsonc.options(), Dialect::Jinxml.options()].into_iter().chain(mark).collect()
}

fn edits() -> impl Strategy<Value = Vec<(u8, Index, Index)>> {
    vec((0..9_u8, any::<Index>(), any::<Index>()), 0..6)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn in_each_dialect(
        members in members(),
        comment in select(vec![("//", ""), ("/*", "*/")]),
        has_leading_commas: bool,
        edits in edits(),
    ) {
        let mut text = Text { text: String::new(), count: 0, comment, has_leading_commas };
        text.in_brackets(true, &members, "");
        for options in dialects() {
            assert_comments_stay(&text.text, &edits, &|text| options.parse(text), &|document| options.write_preserving(document))?;
            assert_comments_stay(&text.text, &[], &|text| options.parse(text), &|document| {
                let pretty = options.clone().pretty(true);
                pretty.write(pretty.convert(document)?.document())
            })?;
        }
    }

    #[test]
    fn in_a_format_that_nests_by_indentation(members in members(), edits in edits()) {
        let mut text = Text { text: String::new(), count: 0, comment: ("#", ""), has_leading_commas: false };
        text.indented(true, &members, "");
        let save = |document: &Document<'_>| tagnom::format::write_preserving(document, outline::parse, outline::write);
        assert_comments_stay(&text.text, &edits, &outline::parse, &save)?;
    }
}

const LIST: &str =
    "l:  # list\n    - 1 # one\n\n    # above\n    - a: 2 # two\n      b: 3\nz: [4, 5] # last\n";

#[rstest]
#[case::remove_first(
    "/l/0",
    None,
    "l:  # list\n\n    # above\n    - a: 2 # two\n      b: 3\nz: [4, 5] # last\n"
)]
#[case::remove_last("/l/1", None, "l:  # list\n    - 1 # one\n\n    # above\nz: [4, 5] # last\n")]
#[case::remove_beside_a_marker(
    "/l/1/a",
    None,
    "l:  # list\n    - 1 # one\n\n    # above\n    - b: 3\nz: [4, 5] # last\n"
)]
#[case::remove_in_brackets(
    "/z/0",
    None,
    "l:  # list\n    - 1 # one\n\n    # above\n    - a: 2 # two\n      b: 3\nz: [5] # last\n"
)]
#[case::to_a_block(
    "/l/1/a",
    Some("[7]"),
    "l:  # list\n    - 1 # one\n\n    # above\n    - a: # two\n        - 7\n      b: 3\nz: [4, 5] # last\n"
)]
#[case::to_a_scalar("/l", Some("7"), "l: 7  # list\nz: [4, 5] # last\n")]
fn an_indented_text_keeps_its_other_lines(
    #[case] pointer: &str,
    #[case] value: Option<&str>,
    #[case] expected: &str,
) {
    for line_end in ["\n", "\r\n"] {
        let text = LIST.replace('\n', line_end);
        let mut document = outline::parse(&text).unwrap();
        let id = document.root().pointer(pointer).unwrap().id();
        match value {
            Some(value) => _ = document.replace(id, tagnom::json::parse(value).unwrap()).unwrap(),
            None => document.remove(id).unwrap(),
        }
        let saved = tagnom::format::write_preserving(&document, outline::parse, outline::write);
        assert_eq!(saved.unwrap(), expected.replace('\n', line_end));
    }
}

#[test]
fn a_moved_and_renamed_entry_keeps_the_comment_after_its_key() {
    let options = Dialect::Jsonc.options();
    let mut document = options.parse("{\"a\": // a\n 1, \"o\": {\"b\": 2}}").unwrap();
    let [entry, object] = ["a", "o"].map(|key| document.root().get(key).unwrap().id());
    document.move_to(entry, object).and_then(|()| document.set_key(entry, "z")).unwrap();
    assert_eq!(
        options.write_preserving(&document).unwrap(),
        "{\"o\": {\"b\": 2, \"z\": // a\n 1}}"
    );
}
