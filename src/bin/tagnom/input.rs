//! The options for reading, and the opening of files.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use tagnom::jinxml::Edition;
use tagnom::xml::FolderResolver;
use tagnom::{Dialect, Document, Encoding, Options};

use crate::failure::{Failure, name};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading options")]
pub struct Reading {
    /// The dialect, if the extension does not tell
    #[arg(long, value_name = "DIALECT", value_parser = dialect_parser(), ignore_case = true)]
    from: Option<Dialect>,
    /// JinXML's edition: draft, 1 or 2
    #[arg(long, default_value = "1")]
    edition: Edition,
    /// The encoding of a file without a byte-order mark, such as windows-1252
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The limit on nesting
    #[arg(long, value_name = "LEVELS", default_value_t = 1024)]
    max_depth: usize,
    /// Keep all values of a repeated key in JinXML and Mark
    #[arg(long)]
    allow_duplicate_keys: bool,
    /// Take the colons in XML names as ordinary characters
    #[arg(long)]
    no_namespaces: bool,
    /// Read external DTDs and entities below the file's folder, or below DIR
    #[arg(long, value_name = "DIR", require_equals = true)]
    load_external: Option<Option<PathBuf>>,
    /// Validate XML against its DTD
    #[arg(long)]
    pub validate: bool,
    /// The limit on what a DTD adds [default: 8 MiB, or 100 times the input]
    #[arg(long, value_name = "BYTES")]
    max_expansion: Option<u64>,
}

pub fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    let names = Dialect::ALL.iter().map(|dialect| dialect.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Dialect>())
}

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Reading {
    pub fn dialect(&self, path: &Path) -> Result<Dialect, Failure> {
        self.from.or_else(|| Dialect::from_path(path)).ok_or_else(|| {
            let names: Vec<&str> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
            Failure::Trouble(format!(
                "can't tell the dialect of {}; name it with `--from` ({})",
                name(path),
                names.join(", ")
            ))
        })
    }

    pub fn options(&self, path: &Path) -> Result<Options, Failure> {
        self.options_for(self.dialect(path)?, path)
    }

    pub fn options_for(&self, dialect: Dialect, path: &Path) -> Result<Options, Failure> {
        let duplicates = self.allow_duplicate_keys;
        let options: Options = match dialect {
            Dialect::Jinxml => tagnom::jinxml::Options::new()
                .edition(self.edition)
                .allow_duplicate_keys(duplicates)
                .into(),
            Dialect::Mark => tagnom::mark::Options::new().allow_duplicate_keys(duplicates).into(),
            Dialect::Xml => self.xml_options(path)?.into(),
            other => other.options(),
        };
        Ok(self.encoding.into_iter().fold(options.max_depth(self.max_depth), Options::encoding))
    }

    fn xml_options(&self, path: &Path) -> Result<tagnom::xml::Options, Failure> {
        let mut options =
            tagnom::xml::Options::new().namespaces(!self.no_namespaces).validate(self.validate);
        if let Some(limit) = self.max_expansion {
            options = options.max_expansion(limit);
        }
        if let Some(folder) = &self.load_external {
            let folder = folder.as_deref().unwrap_or(folder_of(path));
            let resolver = FolderResolver::new(folder)
                .map_err(|error| Failure::file("open", folder, error))?;
            options = options.resolver(resolver).location(&path.to_string_lossy());
        }
        Ok(options)
    }
}

/// The input, and its length if that is known.
pub fn open(path: &Path) -> Result<(Box<dyn Read>, Option<u64>), Failure> {
    if is_standard(path) {
        return Ok((Box::new(io::stdin().lock()), None));
    }
    let file = File::open(path).map_err(|error| Failure::file("read", path, error))?;
    let metadata = file.metadata().map_err(|error| Failure::file("read", path, error))?;
    if metadata.is_dir() {
        return Err(Failure::file("read", path, "it is a folder"));
    }
    Ok((Box::new(file), metadata.is_file().then_some(metadata.len())))
}

/// All of an input that is to become a [`Document`].
pub fn read_whole(
    path: &Path,
    (input, length): (impl Read, Option<u64>),
) -> Result<Vec<u8>, Failure> {
    let (mut bytes, length) = (Vec::new(), length.unwrap_or(0));
    if length <= Document::MAX_INPUT {
        bytes.reserve_exact(length as usize);
        input
            .take(Document::MAX_INPUT + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| Failure::file("read", path, error))?;
    }
    if length.max(bytes.len() as u64) > Document::MAX_INPUT {
        return Err(Failure::TooLarge(name(path)));
    }
    Ok(bytes)
}
