//! `examples/jinxml.rs`, beside the dialect.

#![cfg(all(feature = "std", feature = "jinxml"))]

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/jinxml.rs"]
mod example;

use proptest::prelude::*;
use proptest::sample::select;

fn one_of(choices: &'static str) -> impl Strategy<Value = String> + Clone {
    select(choices.split('§').collect::<Vec<_>>()).prop_map(String::from)
}

/// Most are good. Some repeat a key, or have an `&` that can't be filled in.
fn documents() -> impl Strategy<Value = String> {
    let gap = one_of("§§ §\n§/*c*/§<!--c-->§//c\n");
    let name = one_of("a§b§c§d§é-1§'e f'§\"g\"§null§&");
    let prefix = (name.clone(), gap.clone(), one_of(":§=§+:§+="), gap.clone())
        .prop_map(|(a, b, c, d)| a + &b + &c + &d);
    let string = one_of("\"\"§\"a\\n\"§'&amp;'§\"\\&copy;\"");
    let scalar = prop_oneof![one_of("null§true§false§0§-01.5e3"), string.clone()];
    scalar.prop_recursive(4, 24, 3, move |value| {
        let all = |member: BoxedStrategy<String>| {
            let ended = (member, one_of(" §,§;§ , ")).prop_map(|(member, end)| member + &end);
            prop::collection::vec(ended, 0..4).prop_map(|members| members.concat())
        };
        let entry = (prefix.clone(), value.clone()).prop_map(|(key, value)| key + &value).boxed();
        let attribute =
            (prefix.clone(), string.clone()).prop_map(|(key, value)| format!(" {key}{value}"));
        let attributes = prop::collection::vec(attribute, 0..3).prop_map(|all| all.concat());
        let members = all(prop_oneof![entry.clone(), value.clone()].boxed());
        let element = (name.clone(), attributes, gap.clone(), members, 0..3).prop_map(
            |(name, attributes, gap, members, form)| match form {
                0 => format!("<{name}{attributes}{gap}/>"),
                1 => format!("<{name}{attributes}>{gap}{members}</&>"),
                _ => format!("<{gap}{name}{attributes}>{members}</{name}{gap}>"),
            },
        );
        prop_oneof![
            all(value.boxed()).prop_map(|items| format!("[{items}]")),
            all(entry).prop_map(|entries| format!("{{{entries}}}")),
            element
        ]
    })
}

proptest! {
    #![proptest_config(crate::common::seeded(2000))]

    #[test]
    fn it_gives_the_trees_of_the_dialect(mut text in documents(), damage: Option<prop::sample::Index>) {
        if let Some(index) = damage.map(|index| index.index(text.len())).filter(|&at| text.is_char_boundary(at)) {
            text.remove(index);
        }
        let spans = |document: &tagnom::Document<'_>| Vec::from_iter(document.root().descendants().map(|node| node.span()));
        let (own, dialect) = (example::parse(&text).ok(), tagnom::jinxml::parse(&text).ok());
        prop_assert_eq!(&own, &dialect, "{}", text);
        prop_assert_eq!(own.as_ref().map(spans), dialect.as_ref().map(spans), "{}", text);
    }
}
