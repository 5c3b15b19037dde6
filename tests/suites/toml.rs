//! toml-test, on the TOML example.

use serde_json::Value;

use crate::data;
use crate::toml_example::tagged::from_bytes;

fn cases(folder: &str) -> Vec<(String, Vec<u8>)> {
    let list = std::fs::read_to_string(data("toml-test/files-toml-1.1.0")).unwrap();
    let names = list.lines().filter(|name| name.starts_with(folder) && name.ends_with(".toml"));
    names
        .map(|name| (name.into(), std::fs::read(data(&format!("toml-test/{name}"))).unwrap()))
        .collect()
}

/// Spells each float and time in one way.
fn normalize(value: &mut Value) {
    let kind = value.get("type").and_then(Value::as_str).map(String::from);
    match (kind.as_deref(), value) {
        (Some("float"), leaf) => {
            leaf["value"] =
                format!("{:?}", leaf["value"].as_str().unwrap().parse::<f64>().unwrap()).into()
        }
        (Some(kind), leaf) if kind.contains("time") => {
            let text = leaf["value"].as_str().unwrap().replace("+00:00", "Z");
            let (head, tail) = text.split_once('.').unwrap_or((&text, ""));
            let offset = tail.trim_start_matches(|digit: char| digit.is_ascii_digit());
            let fraction = tail[..tail.len() - offset.len()].trim_end_matches('0');
            leaf["value"] = format!("{head}{fraction}{offset}").into();
        }
        (_, Value::Array(items)) => items.iter_mut().for_each(normalize),
        (_, Value::Object(entries)) => entries.values_mut().for_each(normalize),
        _ => {}
    }
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn valid_files_give_their_json() {
    let cases = cases("valid/");
    for (name, bytes) in &cases {
        let twin =
            std::fs::read_to_string(data(&format!("toml-test/{}", name.replace(".toml", ".json"))))
                .unwrap();
        let [ours, expected] = [from_bytes(bytes).expect(name), twin].map(|json| {
            let mut value = serde_json::from_str(&json).unwrap();
            normalize(&mut value);
            value
        });
        assert_eq!(ours, expected, "{name}");
    }
    assert_eq!(cases.len(), 204);
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn invalid_files_are_refused_with_a_place() {
    let cases = cases("invalid/");
    for (name, bytes) in &cases {
        assert!(from_bytes(bytes).expect_err(name).line() > 0, "{name}");
    }
    assert_eq!(cases.len(), 470);
}
