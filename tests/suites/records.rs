//! Types for twitter.json and sample_rss.xml. The benchmark uses them too.

use serde::Deserialize;

#[derive(Debug, Deserialize, PartialEq)]
pub struct Twitter {
    pub statuses: Vec<Status>,
    search_metadata: Search,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Search {
    completed_in: f32,
    max_id: u64,
    query: String,
    count: u8,
}

#[derive(Debug, Deserialize, PartialEq)]
pub struct Status {
    metadata: Metadata,
    created_at: String,
    id: u64,
    id_str: String,
    text: String,
    source: String,
    truncated: bool,
    in_reply_to_status_id: Option<u64>,
    in_reply_to_user_id: Option<u64>,
    in_reply_to_screen_name: Option<String>,
    user: User,
    retweeted_status: Option<Box<Status>>,
    retweet_count: u32,
    favorite_count: u32,
    entities: Entities,
    favorited: bool,
    retweeted: bool,
    possibly_sensitive: Option<bool>,
    lang: String,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Metadata {
    result_type: ResultType,
    iso_language_code: String,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum ResultType {
    Recent,
    Popular,
}

#[derive(Debug, Deserialize, PartialEq)]
struct User {
    id: u64,
    name: String,
    screen_name: String,
    location: String,
    description: String,
    url: Option<String>,
    protected: bool,
    followers_count: u32,
    friends_count: u32,
    listed_count: u32,
    created_at: String,
    favourites_count: u32,
    utc_offset: Option<i32>,
    time_zone: Option<String>,
    verified: bool,
    statuses_count: u32,
    lang: String,
    profile_background_color: String,
    profile_image_url_https: String,
    profile_banner_url: Option<String>,
    default_profile: bool,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Entities {
    hashtags: Vec<Hashtag>,
    urls: Vec<Url>,
    user_mentions: Vec<Mention>,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Hashtag {
    text: String,
    indices: (u16, u16),
}

#[derive(Debug, Deserialize, PartialEq)]
struct Url {
    url: String,
    expanded_url: String,
    indices: (u16, u16),
}

#[derive(Debug, Deserialize, PartialEq)]
struct Mention {
    screen_name: String,
    name: String,
    id: u64,
    indices: (u16, u16),
}

#[derive(Debug, Deserialize, PartialEq)]
pub struct Rss {
    #[serde(rename = "@version")]
    version: String,
    pub channel: Channel,
}

#[derive(Debug, Deserialize, PartialEq)]
pub struct Channel {
    title: String,
    generator: String,
    language: String,
    pub item: Vec<Item>,
}

#[derive(Debug, Deserialize, PartialEq)]
pub struct Item {
    title: String,
    link: String,
    description: Option<String>,
    #[serde(rename = "pubDate")]
    published: String,
    enclosure: Option<Enclosure>,
    guid: Guid,
    duration: Option<String>,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Enclosure {
    #[serde(rename = "@url")]
    url: String,
    #[serde(rename = "@length")]
    length: u64,
    #[serde(rename = "@type")]
    kind: String,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Guid {
    #[serde(rename = "@isPermaLink")]
    is_link: Option<bool>,
    #[serde(rename = "$text")]
    text: String,
}
