//! Lists the items of an RSS feed: the file given as an argument, or a sample.

use serde::Deserialize;

#[derive(Deserialize)]
struct Feed {
    #[serde(rename = "channel/title")]
    title: String,
    #[serde(rename = "channel/item")]
    items: Vec<Item>,
}

#[derive(Deserialize)]
struct Item {
    title: Option<String>,
    link: Option<String>,
    category: Vec<String>,
}

fn main() -> Result<(), tagnom::Error> {
    let feed: Feed = match std::env::args_os().nth(1) {
        Some(path) => tagnom::xml::from_reader(std::fs::File::open(path)?)?,
        None => tagnom::xml::from_str(include_str!("data/feed.rss"))?,
    };
    println!("{}", feed.title);
    for Item { title, link, category } in feed.items {
        println!("- {} <{}> {category:?}", title.unwrap_or_default(), link.unwrap_or_default());
    }
    Ok(())
}
