//! Random edits of randomly laid-out texts.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use tagnom::{Dialect, Node, NodeId};

use super::all_options;
use super::texts::{brackets, markup, with_dtd};
use crate::common::edits::{all_nodes, apply, outline};
use crate::common::{assert_reads_back, seeded};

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
