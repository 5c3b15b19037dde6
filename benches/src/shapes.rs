//! Inputs of any size: ordinary records, and the shapes that make parsers quadratic.

use tagnom::Dialect::{self, Jinxml, Json, Mark, Minixml, Xml};
use tagnom::Node;
use tagnom::mark::Edition::{self, V0_11, V1_0};

use crate::inputs::{SMALL_JSON, SMALL_XML, converted};

pub struct Shape {
    pub name: String,
    /// The input with this many of its parts.
    pub text: Box<dyn Fn(usize) -> String>,
    /// Gives a count that grows with the input, which shows that all of it was read.
    pub work: Box<dyn Fn(&str) -> usize>,
}

fn numbered(count: usize, part: &str) -> String {
    (0..count).map(|index| part.replace('#', &format!("{index:07}"))).collect()
}

/// `part` is repeated, with a serial number for each `#`.
fn shape(
    name: &str,
    [start, part, end]: [&str; 3],
    work: impl Fn(&str) -> usize + 'static,
) -> Shape {
    let [start, part, end] = [start, part, end].map(String::from);
    Shape {
        name: name.into(),
        text: Box::new(move |count| [&*start, &numbered(count, &part), &end].concat()),
        work: Box::new(work),
    }
}

fn tree(dialect: Dialect) -> impl Fn(&str) -> usize {
    move |text| dialect.parse(text).unwrap().root().span().range().len()
}

fn mark(edition: Edition) -> impl Fn(&str) -> usize {
    let options = tagnom::mark::Options::new().edition(edition);
    move |text| options.parse(text).unwrap().root().span().range().len()
}

/// Reads from a stream that gives 4 KB at a time.
fn trickled(dialect: Dialect) -> impl Fn(&str) -> usize {
    struct Trickle<'a>(&'a [u8]);
    impl std::io::Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let size = buffer.len().min(4096);
            self.0.read(&mut buffer[..size])
        }
    }
    move |text| {
        dialect.options().stream(Trickle(text.as_bytes())).finish().map(|()| text.len()).unwrap()
    }
}

pub fn all() -> Vec<Shape> {
    let record = |dialect: Dialect| converted(SMALL_XML, Xml, dialect);
    let (filler, namespaces) = ("x".repeat(1000), format!("<a{}>", numbered(100, " xmlns:p#='u'")));
    vec![
        shape("`json` records", ["[", &format!("{SMALL_JSON},"), "0]"], tree(Json)),
        shape("`jinxml` records", ["[", &record(Jinxml), "]"], tree(Jinxml)),
        shape("`mark` records", ["[", &record(Mark), "]"], tree(Mark)),
        shape("`minixml` records", ["<a>", SMALL_XML, "</a>"], tree(Minixml)),
        shape("`xml` records", ["<a>", SMALL_XML, "</a>"], tree(Xml)),
        shape("`jinxml` keys", ["{", "key#key: 1 ", "}"], tree(Jinxml)),
        shape("`mark` keys", ["{a ", "key#key:1 ", "}"], tree(Mark)),
        shape("`mark` adjacent strings", ["{a ", "'#' ", "}"], tree(Mark)),
        shape("`mark` failed objects", ["[", "{/*} {//} {it's} ", "]"], tree(Mark)),
        shape("`mark` 0.11 keys", ["{a ", "key#key:1 ", "}"], mark(V0_11)),
        shape("`mark` 0.11 adjacent strings", ["{a ", "'#' ", "}"], mark(V0_11)),
        shape("`mark` 0.11 brackets in a pragma", ["[(", "(a(#))", ")]"], mark(V0_11)),
        shape("`mark` 1.0 keys", ["<a z:0", ", key#key:1", ">"], mark(V1_0)),
        shape("`mark` 1.0 adjacent strings", ["<a ", "\"#\" ", ">"], mark(V1_0)),
        shape("`mark` 1.0 words and lists", ["<a ", "w# (1, (2)) /* /* */ */ ", ">"], mark(V1_0)),
        shape("`xml` attributes", ["<a", " key#key='v'", "/>"], tree(Xml)),
        shape("`xml` namespaces", ["<a", " xmlns:p#='u#' p#:k='v'", "/>"], tree(Xml)),
        shape(
            "`xml` aliased prefixes",
            [&namespaces, "<b p0000001:x='' p0000002:y=''/>", "</a>"],
            tree(Xml),
        ),
        shape(
            "`xml` entity references",
            ["<!DOCTYPE a [<!ENTITY e 'text'>]><a>", "&e;&amp;", "</a>"],
            tree(Xml),
        ),
        shape(
            "`xml` declarations",
            ["<!DOCTYPE a [", "<!ENTITY e# ''><!ATTLIST a k# CDATA ''>", "]><a/>"],
            |text| Xml.parse(text).unwrap().root().attributes().count(),
        ),
        shape(
            "`xml` validation errors",
            ["<!DOCTYPE a [<!ELEMENT a ANY>]><a>", "<b#/>", "</a>"],
            |text| {
                tagnom::xml::Options::new().validate(true).parse(text).unwrap_err().all().count()
            },
        ),
        shape("Positions on one line", ["[", "\"é\",", "0]"], |text| {
            Json.parse(text).unwrap().root().descendants().filter_map(Node::position).count()
        }),
        shape("One string in 4 KB pieces", ["\"", &filler, "\""], trickled(Json)),
        shape("One tag in 4 KB pieces", ["<a", " key#='>\"'", "/>"], trickled(Xml)),
        shape("Failed objects in 4 KB pieces", ["[", "{/*} {//} ", "]"], trickled(Mark)),
        shape("`xml` to `json`, many names", ["<a>", "<b# k='v'/>", "</a>"], |text| {
            converted(text, Xml, Json).len()
        }),
        shape("`json` to `xml`, many keys", ["{", "\"@k#\":1,\"#\":[1],", "\"z\":0}"], |text| {
            converted(text, Json, Xml).len()
        }),
        shape("A map from `xml`", ["<a>", "<b#>1</b#>", "</a>"], |text| {
            tagnom::xml::from_str::<std::collections::HashMap<&str, u8>>(text).unwrap().len()
        }),
    ]
}
