//! Puts the slips that people make into an indented text.

use std::ops::Range;

use tagnom::{Dialect, Document, Node, Options, Value};

/// One change to a text.
#[derive(Clone, Debug)]
pub struct Slip {
    pub kind: &'static str,
    pub range: Range<usize>,
    pub text: String,
    /// For a missing closer, where its opener is.
    pub opener: Option<usize>,
}

fn all_nodes<'d>(document: &'d Document<'_>) -> Vec<Node<'d>> {
    let (mut all, mut pending) = (Vec::new(), vec![document.root()]);
    while let Some(node) = pending.pop() {
        all.push(node);
        pending.extend(node.attributes().chain(node.children()));
    }
    all
}

/// Every slip that could be made in `source`. Some leave a good text.
pub fn possible(options: &Options, dialect: Dialect, source: &str) -> Vec<Slip> {
    let (document, mut slips) = (options.parse(source).unwrap(), Vec::new());
    let is_markup = matches!(dialect, Dialect::Xml | Dialect::Minixml);
    for node in all_nodes(&document).into_iter().skip(1) {
        let Range { start, end } = node.span().range();
        let written = &source[start..end];
        let mut add = |kind, range: Range<usize>, text: &str| {
            let opener = matches!(kind, "missing closer" | "missing end tag").then_some(start);
            slips.push(Slip { kind, range, text: text.into(), opener })
        };
        let is_attribute = node.parent().unwrap().attributes().any(|other| other.id() == node.id());
        let is_in_tag = is_attribute && (is_markup || dialect == Dialect::Jinxml);
        let key = node.key_span().map(|span| span.range());
        match (node.value(), key.clone()) {
            (_, Some(key)) if is_in_tag => {
                add("value without quotes", start..end, &written[1..written.len() - 1]);
                add("value left open", end - 1..end, "");
                add("repeated attribute", end..end, &format!(" {}", &source[key.start..end]));
                add("bare &", start + 1..start + 1, "a & b");
                continue;
            }
            (Value::String(text), _)
                if is_markup && !text.trim().is_empty() && !written.contains('<') =>
            {
                add("bare &", start..start, "R&D ");
                add("bare <", start..start, "a < b ");
                add("bare <", start..start, "a <b ");
                add("unknown entity", start..start, "&nbsp;");
            }
            (Value::String(_), _) if !is_markup && written.starts_with('"') => {
                add("open string", end - 1..end, "");
                add("wrong quotes", start..end, &format!("'{}'", &written[1..written.len() - 1]));
                add("wrong quotes", start..end, "“quoted”");
                add("bare word", start..end, "word");
                add("bad escape", start + 1..start + 1, "C:\\q");
            }
            (Value::Number(_), _) => ["1.2.3", "01", "1e", "0x1F", "12px"]
                .iter()
                .for_each(|bad| add("bad number", start..end, bad)),
            _ => {}
        }
        if let Some(name) =
            node.name().filter(|_| written.starts_with('<') && dialect != Dialect::Mark)
        {
            let first = node
                .attributes()
                .last()
                .map_or(start + 1 + name.len(), |last| last.span().range().end);
            let bracket = first + source[first..].find('>').unwrap();
            add("missing >", bracket..bracket + 1, "");
            add("unknown prefix", first..first, " zz:k='1'");
            add("stray end tag", end..end, "</stray>");
            if let Some(at) =
                written.rfind("</").filter(|_| !written.ends_with("/>")).map(|at| start + at)
            {
                add("misspelt end tag", at + 2..at + 2, "x");
                add("missing end tag", at..end, "");
                add("end tag without slash", at + 1..at + 2, "");
                add("missing >", end - 1..end, "");
            }
        } else if !is_markup && written.starts_with(['[', '{', '<']) {
            add("missing closer", end - 1..end, "");
            add("wrong closer", end - 1..end, if written.ends_with(']') { "}" } else { "]" });
        }
        if is_markup {
            continue;
        }
        if source[end..].starts_with(',') {
            add("missing comma", end..end + 1, "");
            add("doubled comma", end..end, ",");
        } else {
            add("last comma", end..end, ",");
        }
        if let Some(key) = key.filter(|key| source[key.end..].starts_with(':')) {
            let name = &source[key.clone()];
            add("missing colon", key.end..key.end + 1, " ");
            add("repeated key", key.start..key.start, &format!("{name}: 0, "));
            if name.starts_with('"') {
                add("open string", key.end - 1..key.end, "");
                add("bare word", key.clone(), &name[1..name.len() - 1]);
                add("wrong quotes", key.clone(), &name.replace('"', "'"));
            }
        }
    }
    slips
}

/// `slips` are in the order of the text.
pub fn apply(source: &str, slips: &[&Slip]) -> String {
    let mut text = source.to_owned();
    slips.iter().rev().for_each(|slip| text.replace_range(slip.range.clone(), &slip.text));
    text
}

pub fn line_of(source: &str, offset: usize) -> usize {
    1 + source[..offset].matches('\n').count()
}

impl Slip {
    /// Whether an error on `line` names it.
    pub fn is_named_by(&self, line: usize, source: &str) -> bool {
        let own = line_of(source, self.range.start);
        line == own
            || line == own + 1
            || self.opener.is_some_and(|opener| line_of(source, opener) == line)
    }
}

/// Each scalar with its path and its offset.
pub fn leaves(document: &Document<'_>) -> Vec<(String, usize)> {
    let (mut found, mut pending) = (Vec::new(), vec![(String::new(), document.root())]);
    while let Some((path, node)) = pending.pop() {
        match node.value() {
            Value::String(text) if text.trim().is_empty() => {}
            Value::String(_) | Value::Number(_) | Value::Bool(_) => {
                found.push((format!("{path}={node:?}"), node.span().range().start))
            }
            _ => {}
        }
        for member in node.attributes().chain(node.children()) {
            pending.push((
                format!("{path}/{}:{}", member.key().unwrap_or(""), member.name().unwrap_or("")),
                member,
            ));
        }
    }
    found
}

/// Drops, doubles, replaces or adds one mark of punctuation. `below` gives a random number under its argument.
pub fn random(source: &str, below: &mut impl FnMut(usize) -> usize) -> Slip {
    const MARKS: &str = "{}[]()<>/\"',;:=";
    let places =
        Vec::from_iter(source.match_indices(|next| MARKS.contains(next)).map(|(at, _)| at));
    let at = places[below(places.len())];
    let mark = &MARKS[below(MARKS.len())..][..1];
    let anywhere = (0..=below(source.len())).rfind(|&at| source.is_char_boundary(at)).unwrap();
    let (kind, range, text) = match below(4) {
        0 => ("dropped", at..at + 1, ""),
        1 => ("doubled", at..at, &source[at..=at]),
        2 => ("replaced", at..at + 1, mark),
        _ => ("added", anywhere..anywhere, mark),
    };
    Slip { kind, range, text: text.into(), opener: None }
}
