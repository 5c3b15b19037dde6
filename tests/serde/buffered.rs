//! Flattened and tagged content, which serde reads before it knows the types.

use std::cell::Cell;
use std::collections::BTreeMap;

use rstest::rstest;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tagnom::xml;

use crate::{from_elements, refusal};

#[derive(Debug, Deserialize, PartialEq, Serialize)]
pub struct Flat<T> {
    #[serde(flatten)]
    pub inner: T,
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
pub struct W<T> {
    pub w: T,
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct Mixed {
    #[serde(rename = "@count")]
    count: u32,
    code: String,
    ratio: f64,
    on: bool,
    extra: Option<u8>,
}

#[test]
fn a_flattened_field_has_its_own_type() {
    assert_eq!(from_elements::<Flat<W<u32>>>("<r w='3'/>").inner.w, 3);
    assert_eq!(from_elements::<Flat<W<u32>>>("<r w='007'/>").inner.w, 7);
    assert_eq!(from_elements::<Flat<W<u32>>>("<r><w> 3 </w></r>").inner.w, 3);
    assert_eq!(from_elements::<Flat<W<Vec<u32>>>>("<r><w>3</w></r>").inner.w, [3]);
    assert_eq!(from_elements::<Flat<W<Vec<u32>>>>("<r><w>3</w><w>4</w></r>").inner.w, [3, 4]);
    for text in ["007", "3", "true", "1.50", ""] {
        assert_eq!(from_elements::<Flat<W<String>>>(&format!("<r w='{text}'/>")).inner.w, text);
    }
    let mixed = Mixed { count: 3, code: "3".into(), ratio: 2.5, on: true, extra: Some(3) };
    assert_eq!(
        from_elements::<Flat<Mixed>>("<r code='3' count='3' ratio='2.50' on='1' extra='3'/>").inner,
        mixed
    );
}

#[test]
fn a_wrong_value_is_an_error_at_its_place() {
    assert_eq!(
        refusal::<Flat<W<Option<u32>>>>("<r\n w='x'/>"),
        "w: expected u32, found the string `x` at line 2, column 4"
    );
}

#[test]
fn a_flattened_map_has_each_attribute_once() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Open {
        id: Option<u8>,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let rest = BTreeMap::from([("@a".into(), "1".into()), ("b".into(), "x".into())]);
    let expected = [Open { id: None, rest }, Open { id: Some(2), rest: BTreeMap::new() }];
    assert_eq!(from_elements::<Vec<Open>>("<rs><r a='1'><b>x</b></r><r id='2'/></rs>"), expected);
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(tag = "kind", deny_unknown_fields)]
enum Strict {
    Circle { r: f64 },
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(tag = "kind")]
enum Tagged {
    Circle { r: u32 },
    Label { text: String },
    Dot,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(untagged)]
enum Untagged {
    Square { side: f64 },
    Circle { r: u32 },
    Number(u32),
    Word(String),
}

#[rstest]
fn tags_pick_the_variant_in_any_order(
    #[values(
        "<s r='2' kind='Circle'/>",
        "<s kind='Circle' r='2'/>",
        "<s><r>2</r><kind>Circle</kind></s>"
    )]
    text: &str,
) {
    assert_eq!(from_elements::<Tagged>(text), Tagged::Circle { r: 2 });
    assert_eq!(from_elements::<Strict>(text), Strict::Circle { r: 2.0 });
    assert_eq!(from_elements::<Untagged>(text), Untagged::Circle { r: 2 });
}

#[test]
fn variants_differ_within_one_list() {
    let tagged = [Tagged::Circle { r: 2 }, Tagged::Label { text: "2".into() }, Tagged::Dot];
    assert_eq!(
        from_elements::<W<Vec<Tagged>>>(
            "<r><w kind='Circle' r='2'/><w kind='Label' text='2'/><w kind='Dot'/></r>"
        )
        .w,
        tagged
    );
    let untagged =
        [Untagged::Number(7), Untagged::Word("007".into()), Untagged::Square { side: 1.5 }];
    assert_eq!(
        from_elements::<W<Vec<Untagged>>>("<r><w>7</w><w>007</w><w side='1.5'/></r>").w,
        untagged
    );
    assert_eq!(from_elements::<Untagged>("<s side='1.50'/>"), Untagged::Square { side: 1.5 });
}

#[test]
fn the_helpers_read_inside_a_tagged_enum() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(tag = "kind")]
    enum Helped {
        Number {
            v: u8,
        },
        Text {
            #[serde(deserialize_with = "tagnom::serde::from_text")]
            v: String,
            #[serde(default, deserialize_with = "tagnom::serde::one_or_many")]
            p: Vec<W<u8>>,
        },
    }
    let expected = [Helped::Number { v: 1 }, Helped::Text { v: "1".into(), p: vec![W { w: 2 }] }];
    assert_eq!(
        from_elements::<W<Vec<Helped>>>(
            "<r><w kind='Number' v='1'/><w kind='Text' v='1'><p w='2'/></w></r>"
        )
        .w,
        expected
    );
}

#[test]
fn other_types_that_take_anything_get_no_guesses() {
    let value: serde_json::Value = from_elements("<a id='1'><b>2</b><b>true</b></a>");
    assert_eq!(value, serde_json::json!({"@id": "1", "b": ["2", "true"]}));
}

#[test]
fn a_flattened_option_is_some() {
    fn read<T: serde::de::DeserializeOwned + std::fmt::Debug + PartialEq>(text: &str) -> Option<T> {
        from_elements::<Flat<Option<W<T>>>>(text).inner.map(|inner| inner.w)
    }
    assert_eq!(read::<String>("<p w='90210'/>").unwrap(), "90210");
    assert_eq!(read::<u32>("<p w='007'/>"), Some(7));
    assert_eq!(read::<f64>("<p><w>1.50</w></p>"), Some(1.5));
    assert_eq!(read::<Vec<u8>>("<p><w>1</w></p>"), Some(vec![1]));
    assert_eq!(read::<Vec<W<u8>>>("<p><w w='1'/></p>"), Some(vec![W { w: 1 }]));
    assert_eq!(read::<Option<u8>>("<p w=''/>"), Some(None));
    assert_eq!(read::<u8>("<p/>"), None);
    assert_eq!(
        tagnom::jinxml::from_str::<Flat<Option<W<Vec<u8>>>>>("{w: 1}").unwrap().inner.unwrap().w,
        [1]
    );
    assert!(refusal::<Flat<Option<W<u128>>>>("<p w='1'/>").contains("128 bits"));
    assert!(
        refusal::<Flat<Option<W<tagnom::serde::Spanned<u8>>>>>("<p w='1'/>").contains("a span")
    );
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(untagged)]
enum Place {
    Numbered { city: String, zip: u32, lane: u8 },
    Full { city: String, zip: String, note: Option<String> },
    City { city: String },
}

#[test]
fn an_untagged_enum_takes_the_first_variant_that_fits() {
    let full = |note: Option<&str>| Place::Full {
        city: "x".into(),
        zip: "90210".into(),
        note: note.map(Into::into),
    };
    let text = "<r><w city='x' zip='90210' lane='1' note='n'/><w city='x' zip='90210'/><w city='x' zip='90210' note='n'/><w city='x'/></r>";
    let numbered = Place::Numbered { city: "x".into(), zip: 90210, lane: 1 };
    assert_eq!(
        from_elements::<W<Vec<Place>>>(text).w,
        [numbered, full(None), full(Some("n")), Place::City { city: "x".into() }]
    );
}

#[test]
fn a_tag_is_no_index() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(tag = "version")]
    enum Versioned {
        #[serde(rename = "1")]
        One { n: u8 },
        #[serde(rename = "2")]
        Two { n: String },
        #[serde(other)]
        Other,
    }
    let text = "<r><w version='1' n='1'/><w version='2' n='1'/><w version='0' n='1'/></r>";
    let read = from_elements::<W<Vec<Flat<Versioned>>>>(text).w.into_iter().map(|flat| flat.inner);
    let expected = [Versioned::One { n: 1 }, Versioned::Two { n: "1".into() }, Versioned::Other];
    assert_eq!(Vec::from_iter(read), expected);
    assert_eq!(from_elements::<Flat<W<Vec<Versioned>>>>(text).inner.w, expected);
}

#[test]
fn one_record_does_not_change_another() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(tag = "kind")]
    enum Id {
        Serial {
            value: u32,
        },
        Code {
            #[serde(deserialize_with = "tagnom::serde::from_text")]
            value: String,
        },
        Any {
            value: Value,
        },
    }
    let text =
        "<r><w kind='Code' value='007'/><w kind='Serial' value='01'/><w kind='Any' value='1'/></r>";
    let expected =
        [Id::Code { value: "007".into() }, Id::Serial { value: 1 }, Id::Any { value: json!("1") }];
    assert_eq!(from_elements::<W<Vec<Id>>>(text).w, expected);
    assert_eq!(from_elements::<Flat<W<Vec<Id>>>>(text).inner.w, expected);
}

#[test]
fn a_flattened_map_of_values_has_strings() {
    let map =
        from_elements::<Flat<BTreeMap<String, Value>>>("<r a='1'><b c='2'>true</b></r>").inner;
    assert_eq!(json!(map), json!({"@a": "1", "b": {"@c": "2", "$text": "true"}}));
}

#[test]
fn a_map_has_no_entry_of_ours() {
    #[derive(Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
    #[serde(untagged)]
    enum K {
        Number(u64),
        Text(String),
    }
    let expected = BTreeMap::from([
        (K::Text("@a".into()), K::Text("x".into())),
        (K::Text("b".into()), K::Number(1)),
    ]);
    assert_eq!(from_elements::<BTreeMap<K, K>>("<r a='x'><b>1</b></r>"), expected);
}

#[derive(Debug, Default, Deserialize, PartialEq, Serialize)]
struct Beside<T> {
    n: Option<String>,
    #[serde(flatten)]
    rest: T,
}

#[rstest]
fn a_flattened_maps_keys_are_data(
    #[values("text/html", "@xmlns", "{u}x", "p:n", "@n", "$value", "$text", "@a", "")] key: &str,
) {
    let value = Beside { n: None, rest: BTreeMap::from([(key.to_owned(), "v".to_owned())]) };
    assert_eq!(xml::from_str::<Beside<_>>(&xml::to_string(&value).unwrap()).unwrap(), value);
}

#[test]
fn a_key_that_a_field_would_take_is_refused() {
    let value = Beside { n: None, rest: BTreeMap::from([("n", "v")]) };
    assert_eq!(xml::to_string(&value).unwrap_err().kind(), tagnom::ErrorKind::Unwritable);
}

#[test]
fn names_match_as_they_do_without_flatten() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Names {
        n: Option<String>,
        #[serde(rename = "@xmlns")]
        xmlns: Option<String>,
        #[serde(rename = "@id")]
        marked: Option<u8>,
        id: Option<u8>,
        #[serde(rename = "{u}m")]
        by_uri: Option<u8>,
        #[serde(rename = "xs/x", default)]
        path: Vec<u8>,
        #[serde(rename = "$text")]
        text: Option<u8>,
    }
    #[derive(Debug, Deserialize)]
    #[serde(tag = "kind")]
    enum Tag {
        A(Names),
    }
    let text = "<r xmlns='d' xmlns:p='u' id='1'><p:kind>A</p:kind><p:n>a</p:n><p:m>2</p:m><p:xs><x>3</x></p:xs>4</r>";
    let names = Names {
        n: Some("a".into()),
        xmlns: Some("d".into()),
        marked: Some(1),
        id: None,
        by_uri: Some(2),
        path: vec![3],
        text: Some(4),
    };
    assert_eq!(xml::from_str::<Names>(text).unwrap(), names);
    assert_eq!(xml::from_str::<Flat<Names>>(text).unwrap().inner, names);
    assert!(matches!(xml::from_str(text).unwrap(), Tag::A(inner) if inner == names));
    assert_eq!(xml::from_str::<Beside<()>>(text).unwrap().n, names.n);
}

#[test]
fn a_subtree_is_exact_or_refused() {
    use tagnom::serde::Subtree;
    let text = "<r><w>a<b/>c<!--d--><e/></w></r>";
    let tree = from_elements::<Flat<W<Subtree>>>("<r><w>a<b/>c</w></r>").inner.w;
    assert_eq!(xml::write(tree.root()).unwrap(), "<w>a<b/>c</w>");
    assert_eq!(
        xml::write(xml::from_str::<Flat<W<Subtree>>>(text).unwrap().inner.w.root()).unwrap(),
        text[3..text.len() - 4]
    );
    assert!(refusal::<Flat<Subtree>>("<r>a<b/>c</r>").contains("order"));
}

thread_local!(pub static PASSES: Cell<usize> = const { Cell::new(0) });

/// Counts how often its type is read.
#[derive(Debug)]
pub struct Counted<T>(pub T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Counted<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        PASSES.set(PASSES.get() + 1);
        T::deserialize(deserializer).map(Self)
    }
}

#[test]
fn many_numeric_fields_leave_a_string_alone() {
    macro_rules! wide {
        ($($name:ident)+) => {
            #[derive(Debug, Deserialize)]
            struct Wide { $($name: u8,)+ code: String }
            let text = format!("<r {} code='7'/>", [$(concat!(stringify!($name), "='1'")),+].join(" "));
            let wide = xml::from_str::<Flat<Wide>>(&text).unwrap().inner;
            assert_eq!((0 $(+ wide.$name)+, &*wide.code), (65, "7"));
        };
    }
    wide!(a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 d0 d1 d2 d3 d4 d5 d6 d7 d8 d9
        e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 g0 g1 g2 g3 g4);
}

#[test]
fn a_large_map_takes_a_few_passes() {
    let text =
        format!("<r>{}</r>", String::from_iter((0..50_000).map(|n| format!("<k{n}>1.50</k{n}>"))));
    let Counted(flat) = xml::from_str::<Counted<Flat<BTreeMap<String, f64>>>>(&text).unwrap();
    assert_eq!((flat.inner.values().sum::<f64>(), PASSES.take()), (75_000.0, 3));
}

#[test]
fn a_reader_asks_a_type_once() {
    let text = "<s kind='Circle' r='2'/><s kind='Label' text='2'/>".repeat(500);
    let mut reader = xml::reader(&text).many();
    while reader.next_event().unwrap().is_some() {
        reader.deserialize_subtree::<Counted<Tagged>>().unwrap();
    }
    assert!((1000..1020).contains(&PASSES.take()));
}

#[test]
fn a_recursive_type_is_asked_once() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    #[serde(tag = "op")]
    enum Expression {
        Add { left: Box<Self>, right: Box<Self> },
        Number { value: i32 },
        Name { value: String },
    }
    fn tree(depth: u8, is_left: bool) -> Expression {
        match depth {
            0 if is_left => Expression::Number { value: 1 },
            0 => Expression::Name { value: "1".into() },
            _ => Expression::Add {
                left: tree(depth - 1, true).into(),
                right: tree(depth - 1, false).into(),
            },
        }
    }
    let text = xml::to_string(&tree(10, true)).unwrap();
    assert!(xml::from_str::<Counted<Expression>>(&text).unwrap().0 == tree(10, true));
    assert!(PASSES.take() < 40);
}

#[test]
fn a_node_as_a_deserializer_guesses_or_refuses() {
    let document = xml::parse("<r w='3'/>").unwrap();
    assert_eq!(Flat::<W<u32>>::deserialize(document.root()).unwrap().inner.w, 3);
    let error = Flat::<Option<W<String>>>::deserialize(document.root()).unwrap_err();
    assert!(error.hint().unwrap().contains("from_node"), "{error}");
    assert!(Flat::<BTreeMap<String, u8>>::deserialize(document.root()).is_err());
}

#[test]
fn an_enum_of_anything_keeps_a_map_a_map() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(untagged)]
    enum Any {
        Number(u8),
        List(Vec<Any>),
        Map(BTreeMap<String, Any>),
    }
    let list = Any::List(vec![Any::Number(1), Any::Number(2)]);
    assert_eq!(
        from_elements::<W<Any>>("<r><w><a>1</a><a>2</a></w></r>").w,
        Any::Map([("a".into(), list)].into())
    );
}

#[derive(Debug, Deserialize, PartialEq)]
pub struct Two<A, B> {
    #[serde(flatten)]
    pub first: A,
    #[serde(flatten)]
    pub second: B,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(untagged)]
pub enum Either<A, B> {
    First(A),
    Second(B),
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(tag = "kind")]
pub enum Kinded<T> {
    A(T),
}

#[test]
fn a_private_character_is_text_like_any_other() {
    let text = "<r><w w='\u{F0001}'/><w w='7'/></r>";
    let expected = [Either::Second(W { w: "\u{F0001}".to_owned() }), Either::First(W { w: 7_u16 })];
    assert_eq!(xml::from_str::<W<Vec<_>>>(text).unwrap(), W { w: Vec::from(expected) });
}

#[test]
fn an_optional_unit_is_some() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Run {
        bold: Option<()>,
        mark: (),
        t: String,
    }
    let run = from_elements::<Either<Run, u8>>("<r><bold/><mark/><t>a</t></r>");
    assert_eq!(run, Either::First(Run { bold: Some(()), mark: (), t: "a".into() }));
}

#[derive(Debug, Deserialize, PartialEq)]
pub enum Day {
    Tue,
    #[serde(other)]
    Other,
}

#[test]
fn the_name_of_a_variant_is_trimmed() {
    let read = from_elements::<Kinded<W<Day>>>("<r><kind> A </kind><w> Tue </w></r>");
    assert_eq!(read, Kinded::A(W { w: Day::Tue }));
}

#[test]
fn a_struct_after_a_map_has_its_field() {
    let read = from_elements::<Two<BTreeMap<String, String>, Option<W<String>>>>("<c w='t'/>");
    assert_eq!(read.second, Some(W { w: "t".into() }));
}

#[test]
fn a_conversion_sees_only_the_input() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(from = "char")]
    struct Digit(u32);
    impl From<char> for Digit {
        fn from(digit: char) -> Self {
            Self(digit.to_digit(10).unwrap())
        }
    }
    assert_eq!(from_elements::<Flat<W<Digit>>>("<r w='7'/>").inner.w, Digit(7));
}

#[test]
fn adapters_read_flattened_fields_or_name_the_way_out() {
    let deserializer = xml::deserializer("<page><w w='en'/></page>").unwrap();
    let page: W<Flat<W<String>>> = serde_ignored::deserialize(&deserializer, |_| {}).unwrap();
    assert_eq!(page.w.inner.w, "en");
    let page: W<Flat<W<String>>> = serde_path_to_error::deserialize(&deserializer).unwrap();
    assert_eq!(page.w.inner.w, "en");

    let deserializer = xml::deserializer("<page><w kind='A' w='en'/></page>").unwrap();
    let error = serde_ignored::deserialize::<_, _, W<Kinded<W<String>>>>(&deserializer, |_| {})
        .unwrap_err();
    assert!(error.hint().unwrap().contains("`@x`"), "{error}");
}

#[rstest]
fn a_long_list_of_untagged_items_takes_few_passes(#[values(65, 500)] count: usize) {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(untagged)]
    enum Item {
        Full { n: u32, unit: String },
        Bare { n: String, name: String },
    }
    let items = String::from_iter((0..count).map(|n| format!("<w n='{n}' name='x{n}'/>")));
    let Counted(Kinded::A(W { w: items })) =
        xml::from_str::<Counted<Kinded<W<Vec<Item>>>>>(&format!("<r kind='A'>{items}</r>"))
            .unwrap();
    assert!(
        items
            .into_iter()
            .eq((0..count).map(|n| Item::Bare { n: n.to_string(), name: format!("x{n}") }))
    );
    assert!(PASSES.take() < 64);
}

#[test]
fn the_buffer_of_serde_with_gets_numbers() {
    use serde_with::{DefaultOnError, DisplayFromStr, PickFirst, VecSkipError, serde_as};
    #[serde_as]
    #[derive(Debug, Deserialize, PartialEq)]
    struct Gain {
        #[serde_as(as = "DefaultOnError")]
        db: f32,
        #[serde_as(as = "DefaultOnError")]
        bad: f32,
        #[serde_as(as = "VecSkipError<_>")]
        step: Vec<u8>,
        #[serde_as(as = "PickFirst<(_, DisplayFromStr)>")]
        count: u8,
    }
    let text = "<g db='1.5' bad='x' count='3'><step>1</step><step>x</step><step>2</step></g>";
    assert_eq!(from_elements::<Gain>(text), Gain { db: 1.5, bad: 0.0, step: vec![1, 2], count: 3 });
}

#[rstest]
fn a_variant_that_would_lose_a_member_is_not_preferred(#[values("2.10", "2.1")] mg: &str) {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(untagged)]
    enum Dose {
        Measured { mg: f32, per: String },
        Note { mg: String },
    }
    let measured = Dose::Measured { mg: 2.1, per: "day".into() };
    assert_eq!(from_elements::<Dose>(&format!("<d mg='{mg}' per='day'/>")), measured);
    assert_eq!(from_elements::<Dose>(&format!("<d mg='{mg}'/>")), Dose::Note { mg: mg.into() });
}

#[test]
fn a_child_and_an_attribute_of_one_name_are_told_apart() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    struct Set {
        #[serde(rename = "@label")]
        attribute: Option<String>,
        #[serde(rename = "<label>", default)]
        children: Vec<u8>,
    }
    let text = r#"<Set label="a"><label>1</label></Set>"#;
    let set = Set { attribute: Some("a".into()), children: vec![1] };
    assert_eq!(from_elements::<Set>(text), set);
    assert_eq!(from_elements::<Flat<Set>>(text).inner, set);
    assert_eq!(xml::to_string(&set).unwrap(), text);

    #[derive(Debug, Deserialize, PartialEq)]
    struct Child {
        #[serde(rename = "<label>")]
        label: u8,
    }
    assert_eq!(from_elements::<Child>(text).label, 1);
    assert_eq!(from_elements::<Flat<Child>>(text).inner.label, 1);
    assert!(refusal::<Child>("<Set label='1'/>").contains("missing field"));
}

#[test]
fn a_single_pass_runs_each_type_once() {
    let options = xml::Options::new().single_pass(true);
    let read = options.from_str::<Counted<W<Counted<Flat<W<u8>>>>>>("<r><w w='1'/></r>").unwrap();
    assert_eq!((read.0.w.0.inner.w, PASSES.take()), (1, 2));

    let errors = [
        options.from_str::<Counted<W<Vec<u8>>>>("<r/>").unwrap_err(),
        options.from_str::<Counted<Flat<Option<W<String>>>>>("<r w='1'/>").unwrap_err(),
    ];
    assert!(errors.iter().all(|error| error.hint().unwrap().contains("single_pass")));
    assert_eq!(PASSES.take(), 2);

    let json = tagnom::json::Options::new().single_pass(true);
    assert!(json.from_str::<Counted<Vec<u8>>>("[1, true]").is_err());
    let mut reader = json.reader("[1, true]");
    reader.next_event().unwrap();
    assert!(reader.deserialize_subtree::<Counted<Vec<u8>>>().is_err());
    assert_eq!(PASSES.take(), 2);
}
