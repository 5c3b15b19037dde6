//! The options for reading.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use tagnom::xml::{self, CatalogResolver, FolderResolver, Resource};
use tagnom::{Dialect, Encoding, Options, jinxml, mark};

use crate::failure::Failure;
use crate::messages::reason;
use crate::messages::say;
use crate::resolver::Sources;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading options")]
pub struct Reading {
    /// The dialect, if neither the extension nor the first bytes tell
    #[arg(short, long, value_name = "DIALECT", value_parser = dialect_parser(), ignore_case = true)]
    pub from: Option<Dialect>,
    /// The edition of JinXML [default: 1] or of Mark [default: 2018]
    #[arg(short, long, value_parser = EDITIONS, ignore_case = true)]
    pub edition: Option<String>,
    /// Take any number of top-level values. In a .jsonl or .ndjson file each is one line
    #[arg(short, long)]
    pub many: bool,
    /// The encoding of a file without a byte-order mark, such as windows-1252
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The limit on nesting
    #[arg(long, value_name = "LEVELS", default_value_t = 1024)]
    max_depth: usize,
    /// The limit on one string, run of text, comment or tag in a stream [default: 64MiB]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub max_token: Option<u64>,
    /// Keep all values of a repeated key in JinXML and Mark
    #[arg(long)]
    allow_duplicate_keys: bool,
    /// Take the colons in XML names as ordinary characters
    #[arg(long)]
    pub no_namespaces: bool,
    /// Read external DTDs and entities below the file's folder, or below DIR
    #[arg(long, value_name = "DIR", require_equals = true)]
    load_external: Option<Option<PathBuf>>,
    /// Read the DTDs that an XML catalog maps [default: XML_CATALOG_FILES, or /etc/xml/catalog]
    #[arg(long, value_name = "FILE", require_equals = true)]
    catalog: Option<Option<PathBuf>>,
    /// Validate XML against its DTD
    #[arg(long)]
    validate: bool,
    /// Validate XML against this DTD, in place of its own external one
    #[arg(long, value_name = "FILE")]
    dtd: Option<PathBuf>,
    /// The limit on what a DTD adds [default: 8MiB, or 100 times the input]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_expansion: Option<u64>,
    /// Know HTML's entities in XML, such as &nbsp;
    #[arg(long)]
    html_entities: bool,
    /// Know one more entity in XML
    #[arg(long, value_name = "NAME=TEXT", value_parser = pair)]
    entity: Vec<(String, String)>,
    /// Accept whitespace before <?xml, and a bare &
    #[arg(long)]
    lenient: bool,
    #[arg(skip)]
    loaded_catalog: OnceLock<Arc<CatalogResolver>>,
}

pub const EDITIONS: [&str; 6] = ["draft", "1", "2", "2018", "0.11", "1.0"];

pub fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    let names = Dialect::ALL.iter().chain(&[Dialect::Jsonc]).map(|dialect| dialect.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Dialect>())
}

pub fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.into(), value.into())).ok_or("it needs a `=`")
}

/// A number of bytes, such as `500`, `10kB` or `64MiB`. A letter alone is a power of 1,024.
fn size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) = text.split_at(
        text.find(|next: char| !next.is_ascii_digit() && next != '+').unwrap_or(text.len()),
    );
    let unit = unit.trim().to_ascii_lowercase();
    let power = unit.chars().next().and_then(|letter| "bkmgt".find(letter)).unwrap_or(0);
    let base: Option<u64> = match (unit.get(1..), power) {
        (Some("b"), 1..) => Some(1000),
        (Some("" | "ib"), 1..) => Some(1024),
        _ => matches!(&*unit, "" | "b").then_some(1),
    };
    let bytes = base
        .zip(digits.parse::<u64>().ok())
        .and_then(|(base, count)| count.checked_mul(base.pow(power as u32)));
    bytes.ok_or("a size is a whole number, perhaps with kB, MB, GB, KiB, MiB or GiB")
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Reading {
    pub fn validates(&self) -> bool {
        self.validate || self.dtd.is_some()
    }

    pub fn repairs(&self) -> bool {
        self.html_entities || self.lenient || !self.entity.is_empty()
    }

    pub fn mark_edition(&self) -> mark::Edition {
        self.edition.as_deref().and_then(|name| name.parse().ok()).unwrap_or_default()
    }

    /// `edition` holds in place of `--edition`, and `watch` may add to the options for XML.
    pub fn options(
        &self,
        dialect: Dialect,
        edition: Option<&str>,
        path: &Path,
        watch: impl FnOnce(xml::Options) -> xml::Options,
    ) -> Result<Options, Failure> {
        let duplicates = self.allow_duplicate_keys;
        let edition = edition.or(self.edition.as_deref()).unwrap_or_default();
        let options: Options = match dialect {
            Dialect::Jinxml => jinxml::Options::new()
                .edition(edition.parse().unwrap_or_default())
                .allow_duplicate_keys(duplicates)
                .into(),
            Dialect::Mark => mark::Options::new()
                .edition(edition.parse().unwrap_or_default())
                .allow_duplicate_keys(duplicates)
                .into(),
            Dialect::Xml => watch(self.xml_options(path)?).into(),
            other => other.options(),
        };
        let options = options.max_depth(self.max_depth);
        Ok(match self.encoding {
            Some(encoding) => options.encoding(encoding),
            None => options,
        })
    }

    fn xml_options(&self, path: &Path) -> Result<xml::Options, Failure> {
        let options = xml::Options::new()
            .namespaces(!self.no_namespaces)
            .validate(self.validates())
            .html_entities(self.html_entities)
            .lenient(self.lenient);
        let mut options =
            self.entity.iter().fold(options, |options, (name, text)| options.entity(name, text));
        if let Some(limit) = self.max_expansion {
            options = options.max_expansion(limit);
        }
        if let Some(dtd) = &self.dtd {
            options = options.dtd(Resource::new(
                dtd.to_string_lossy(),
                std::fs::read(dtd).map_err(|error| Failure::file("read", dtd, error))?,
            ));
        }
        let own =
            self.load_external.as_ref().map(|folder| folder.as_deref().unwrap_or(folder_of(path)));
        let open = |folder: &Path| {
            FolderResolver::new(folder).map_err(|error| Failure::file("open", folder, error))
        };

        let sources = Sources {
            catalog: self.catalog()?,
            own: own.map(open).transpose()?,
            of_dtd: self.dtd.as_deref().map(folder_of).map(open).transpose()?,
            document: path.to_string_lossy().into(),
            validates: self.validates(),
        };
        let has_sources =
            sources.catalog.is_some() || sources.own.is_some() || sources.of_dtd.is_some();
        Ok(if has_sources {
            options.resolver(sources).location(&path.to_string_lossy())
        } else {
            options
        })
    }

    /// It is loaded once, and only then are its notes shown.
    pub fn catalog(&self) -> Result<Option<Arc<CatalogResolver>>, Failure> {
        let (Some(file), None) = (&self.catalog, self.loaded_catalog.get()) else {
            return Ok(self.loaded_catalog.get().cloned());
        };
        let catalog =
            file.as_ref().map_or_else(CatalogResolver::system, |file| CatalogResolver::new([file]));
        let catalog = catalog.map_err(|error| Failure::Trouble(reason(&error).to_string()))?;
        for path in catalog.missing() {
            say(
                "note",
                format_args!("the catalog {} does not exist, and is skipped", path.display()),
            );
        }

        Ok(Some(self.loaded_catalog.get_or_init(|| Arc::new(catalog)).clone()))
    }
}
