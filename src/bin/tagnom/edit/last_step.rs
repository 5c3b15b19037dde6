//! Splits a path before its last step, if that is a plain name.

use tagnom::combinators::{Fault, xml_name};
use tagnom::json;
use tagnom::jsonpath::JsonPath;

/// `$.a` and `b` for `$.a.b` or `$.a['b']`.
pub fn split_jsonpath(path: &str) -> Option<(&str, String)> {
    // The last step starts at the last `.` or `[` from which the rest is a query for one name.
    let starts = path.rmatch_indices(['.', '[']).map(|(at, _)| at);
    let mut steps = starts.filter(|&at| JsonPath::new(&format!("${}", &path[at..])).is_ok());
    let (before, step) = path.split_at(steps.next()?);
    let name = match step.strip_prefix('[').and_then(|step| step.strip_suffix(']')).map(str::trim) {
        None => Some(&step[1..]).filter(|name| *name != "*")?.into(),
        Some(quoted) => {
            let as_json =
                match quoted.strip_prefix('\'').and_then(|quoted| quoted.strip_suffix('\'')) {
                    Some(inner) if !inner.replace("\\'", "").contains('\'') => {
                        format!("\"{}\"", inner.replace("\\'", "'").replace('"', "\\\""))
                    }
                    _ => quoted.into(),
                };
            json::parse(&as_json).ok()?.root().as_str()?.into()
        }
    };
    // `$..b` selects at any depth.
    (!before.ends_with('.')).then_some((before.trim_end(), name))
}

/// `/a` and `@b` for `/a/@b`.
pub fn split_xpath(path: &str) -> Option<(&str, String)> {
    let (before, step) = path.rsplit_once('/').unwrap_or((".", path));
    let is_name = |name| {
        xml_name::<&str, Fault<_>>(name)
            .is_ok_and(|(rest, name)| rest.is_empty() && !name.contains("::"))
    };
    let name = match step.trim() {
        "text()" => "$text",
        step => Some(step).filter(|step| is_name(step.strip_prefix('@').unwrap_or(step)))?,
    };
    // `//b` selects at any depth.
    (!before.ends_with('/')).then_some((if before.is_empty() { "/" } else { before }, name.into()))
}
