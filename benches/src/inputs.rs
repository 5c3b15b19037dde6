//! The files, and the texts that are made from them.

use std::path::Path;

use tagnom::Dialect;

pub struct Inputs {
    pub json: Vec<String>,
    pub xml: Vec<String>,
    /// From Debian's shared-mime-info and iso-codes. Both have a DTD.
    system_xml: Vec<String>,
    pub toml: Vec<String>,
}

impl Inputs {
    pub fn read(folder: &Path) -> Self {
        let read = |name: &str| {
            let path = folder.join(name);
            std::fs::read_to_string(&path).unwrap_or_else(|error| {
                eprintln!("can't read {}: {error}", path.display());
                std::process::exit(2)
            })
        };
        Self {
            toml: vec![
                include_str!("../../Cargo.toml").into(),
                include_str!("../../fuzz/Cargo.toml").into(),
                large_lock_file(),
            ],
            system_xml: [
                "/usr/share/mime/packages/freedesktop.org.xml",
                "/usr/share/xml/iso-codes/iso_639-3.xml",
            ]
            .map(read)
            .into(),
            json: ["canada.json", "citm_catalog.json", "twitter.json"].map(read).into(),
            xml: [
                "huge.xml",
                "large.plist",
                "medium.svg",
                "sample_rss.xml",
                "libreoffice_document.fodt",
            ]
            .map(read)
            .into(),
        }
    }

    pub fn all_xml(&self) -> impl Iterator<Item = &String> {
        self.xml.iter().chain(&self.system_xml)
    }

    pub fn minixml(&self) -> &[String] {
        &self.xml[1..3]
    }

    pub fn canada(&self) -> &str {
        &self.json[0]
    }

    pub fn twitter(&self) -> &str {
        &self.json[2]
    }

    pub fn rss(&self) -> &str {
        &self.xml[3]
    }
}

fn large_lock_file() -> String {
    let lock = include_str!("../../Cargo.lock");
    let (head, packages) = lock.split_at(lock.find("[[package]]").expect("there are packages"));
    head.to_owned() + &packages.repeat(20)
}

/// Compact, as `tagnom convert` writes it.
pub fn converted(text: &str, from: Dialect, to: Dialect) -> String {
    let document = from.parse(text).expect("the input is well-formed");
    let conversion = to.options().convert(&document).expect("the input can be converted");
    to.write(conversion.document()).expect("a converted tree can be written")
}

pub const SMALL_JSON: &str = r#"{"id":48213,"name":"Harbour light","active":true,"position":{"lat":54.3233,"lon":10.1228},"tags":["coast","night","signal"],"range":18,"keeper":null,"built":"1894-06-01","note":"Flashes every 9 secs"}"#;

pub const SMALL_XML: &str = r#"<light id="48213" active="true"><name>Harbour light</name><position lat="54.3233" lon="10.1228"/><tag>coast</tag><tag>night</tag><range>18</range><note>It flashes twice every nine secs.</note></light>"#;

const _: () = assert!(SMALL_JSON.len() == 200 && SMALL_XML.len() == 200);
