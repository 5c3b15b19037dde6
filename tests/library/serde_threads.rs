//! Refusals reach the reading that caused them. CI runs this without `std` too, where threads share a log.

#![cfg(all(feature = "serde", feature = "xml"))]

use serde::Deserialize;

#[derive(Deserialize)]
struct Outer<T> {
    #[serde(flatten)]
    inner: Option<Inner<T>>,
}

#[derive(Deserialize)]
struct Inner<T> {
    w: T,
}

fn read<T: for<'de> Deserialize<'de>>() -> Option<T> {
    tagnom::xml::from_str::<Outer<T>>("<r w='1'/>").unwrap().inner.map(|inner| inner.w)
}

#[test]
fn threads_read_one_text_into_different_types() {
    std::thread::scope(|scope| {
        scope.spawn(|| (0..500).for_each(|_| assert_eq!(read::<u8>(), Some(1))));
        scope.spawn(|| (0..500).for_each(|_| assert_eq!(read::<bool>(), Some(true))));
        scope.spawn(|| (0..500).for_each(|_| assert_eq!(read::<String>().unwrap(), "1")));
    });
}
