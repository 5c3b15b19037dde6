//! Random edits of randomly laid-out texts.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use tagnom::{Array, Dialect, Document, Element, Node, NodeId};

use crate::all_options;
use crate::common::{assert_reads_back, seeded};
use crate::texts::{brackets, markup, with_dtd};

fn all_nodes<'a>(document: &'a Document<'_>) -> Vec<Node<'a>> {
    document
        .root()
        .descendants()
        .flat_map(|node| std::iter::once(node).chain(node.attributes()))
        .collect()
}

fn apply(document: &mut Document<'_>, verb: u8, id: NodeId, other: NodeId) -> bool {
    match verb {
        0 => document.remove(id),
        1 => document.set_text(id, "n'w"),
        2 => document.append(id, "new").map(drop),
        3 => document.append(id, Element::new("new").child(Element::new("in"))).map(drop),
        4 => document.set_entry(id, "new", Array::from_iter([1])).map(drop),
        5 => document.set_attribute(id, "new", "v").map(drop),
        6 => document.insert_before(id, Element::new("new")).map(drop),
        7 => document.rename(id, "new"),
        8 => document.replace(id, "new").map(drop),
        9 => document.set_key(id, "other"),
        _ => document.move_to(id, other),
    }
    .is_ok()
}

/// Every member and every comment on a line of its own, each with a number of its own.
fn in_lines(dialect: Dialect, shapes: &[(u8, bool)], (indent, end): (&str, &str)) -> String {
    let is_markup = matches!(dialect, Dialect::Xml | Dialect::Minixml);
    let mut lines = vec![if is_markup { "<r>" } else { "{" }.to_owned()];
    for (n, &(shape, has_comment)) in shapes.iter().enumerate() {
        if has_comment && dialect != Dialect::Json {
            lines.push(if is_markup {
                format!("{indent}<!-- {n} -->")
            } else {
                format!("{indent}// {n}")
            });
        }
        let comma = if n + 1 < shapes.len() { "," } else { "" };
        lines.push(match is_markup {
            true => format!(
                "{indent}<k{n} {}",
                ["/>".into(), format!("a = '&lt;'>t</k{n}>"), format!("><i/></k{n} >")]
                    [usize::from(shape)]
            ),
            false => format!(
                "{indent}\"k{n}\" :  {}{comma}",
                ["1.0E0", "[ 1,2 ]", "{\"\\u0069\":\"\"}"][usize::from(shape)]
            ),
        });
    }
    lines.push(if is_markup { "</r>" } else { "}" }.into());
    lines.join(end)
}

/// The nodes in order, with their depths, and without blank text or the breaks within a text.
fn outline(document: &Document<'_>) -> String {
    let describe = |node: Node<'_>| match node.as_str().filter(|_| node.key().is_none()) {
        Some(text) => text.split_whitespace().collect(),
        None => format!(
            "({} {:?} {:?} {:?})",
            node.ancestors().count(),
            node.key(),
            node.name(),
            (node.as_str(), node.as_f64())
        ),
    };
    all_nodes(document).into_iter().map(describe).collect()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn edits_read_back(text in prop_oneof![markup(), with_dtd(), brackets()], edits in vec((0..11_u8, any::<Index>(), any::<Index>()), 1..4)) {
        for options in all_options() {
            let Ok(mut document) = options.parse(&text) else { continue };
            for (verb, one, other) in &edits {
                let ids: Vec<NodeId> = all_nodes(&document).into_iter().map(Node::id).collect();
                apply(&mut document, *verb, *one.get(&ids), *other.get(&ids));
            }
            // A pragma that leaves a quote or a comment open can join with any new text.
            let has_open_pragma = format!("{document:?}").contains("Pragma");
            if options.write(&document).is_ok() && !has_open_pragma {
                let saved = options.write_preserving(&document).map_err(|error| TestCaseError::fail(format!("{error} {document:?} {options:?}")))?;
                let again = options.parse(&saved).unwrap();
                prop_assert_eq!(outline(&again), outline(&document));
                assert_reads_back(&options, &again);
            }
        }
    }

    #[test]
    fn other_lines_stay(
        shapes in vec((0..3_u8, any::<bool>()), 1..6),
        habits in (select(vec!["", " ", "\t", "    "]), select(vec!["\n", "\r\n"])),
        (verb, which) in (0..10_u8, any::<Index>()),
    ) {
        for &dialect in Dialect::ALL {
            let (text, options) = (in_lines(dialect, &shapes, habits), dialect.options());
            let mut document = options.parse(&text).unwrap();
            let key = format!("k{}", which.index(shapes.len()));
            let id = document.root().pointer(&format!("/{key}")).unwrap().id();
            if apply(&mut document, verb, id, id) && options.write(&document).is_ok() {
                let saved = options.write_preserving(&document).unwrap();
                let mut lines = saved.split(habits.1).map(|line| line.trim_end_matches(','));
                for line in text.split(habits.1).filter(|line| !line.contains(&key)) {

                    prop_assert!(lines.any(|kept| kept == line.trim_end_matches(',')), "{line:?} in {saved:?}");
                }
            }
        }
    }
}
