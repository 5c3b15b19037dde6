//! Opens a file, and reads it whole or by records.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use tagnom::xml::Repair;
use tagnom::{Dialect, Document, Event, Options, Reader, Span, mark};

use crate::detect::{Recording, dialect_of, has_extension, peek};
use crate::failure::{Failure, report};
use crate::messages::{is_standard, name, say};
use crate::pipe::Pipe;
use crate::progress::ProgressReader;
use crate::reading::Reading;
use crate::warnings::Doubts;

/// How many errors of one file are reported, unless `check` is told otherwise.
pub const MAX_ERRORS: usize = 100;

pub struct Input<'r> {
    pub path: &'r Path,
    pub dialect: Dialect,
    pub options: Options,
    pub doubts: Doubts,
    pub max_errors: usize,
    reading: &'r Reading,
    bytes: Box<dyn Read>,
    length: Option<u64>,
    /// Those that have not been reported yet.
    repairs: Arc<Mutex<Vec<(Repair, Span)>>>,
}

/// No file means standard input.
pub fn or_standard(files: &[PathBuf]) -> Vec<PathBuf> {
    if files.is_empty() { Vec::from(["-".into()]) } else { files.into() }
}

impl<'r> Input<'r> {
    pub fn open(path: &'r Path, reading: &'r Reading) -> Result<Self, Failure> {
        let mut bytes: Box<dyn Read> = Box::new(io::stdin());
        let mut length = None;
        if !is_standard(path) {
            let (metadata, file) = File::open(path)
                .and_then(|file| Ok((file.metadata()?, file)))
                .map_err(|error| Failure::file("read", path, error))?;
            if metadata.is_dir() {
                return Err(Failure::file("read", path, "it is a folder"));
            }
            bytes = Box::new(file);
            length = metadata.is_file().then_some(metadata.len());
        }
        if length.is_none() {
            bytes = Box::new(Pipe(bytes));
        }
        let dialect = reading.from.map_or_else(|| dialect_of(path, &mut bytes), Ok)?;
        let repairs = Arc::<Mutex<Vec<_>>>::default();
        let list = repairs.clone();
        let options = reading.options(dialect, None, path, |xml| {
            xml.on_repair(move |repair, span| {
                if let Ok(mut list) = list.lock() {
                    list.push((repair, span));
                }
            })
        })?;
        let doubts = Doubts::new(
            dialect == Dialect::Mark && reading.mark_edition() == mark::Edition::February2018,
        );
        Ok(Self {
            path,
            dialect,
            options,
            doubts,
            max_errors: MAX_ERRORS,
            reading,
            bytes,
            length,
            repairs,
        })
    }

    pub fn with_progress(self) -> Self {
        Self {
            bytes: Box::new(ProgressReader::new(self.bytes, self.length, name(self.path))),
            ..self
        }
    }

    /// Takes over the warnings that an earlier reading has given.
    pub fn with_doubts(self, doubts: Doubts) -> Self {
        Self { doubts, ..self }
    }

    pub fn failure(&self, error: tagnom::Error) -> Failure {
        Failure::input(self.path, error)
    }

    /// Whether it is a regular file, which can be opened again.
    pub fn is_file(&self) -> bool {
        self.length.is_some()
    }

    /// Whether it has no more than `limit` bytes. Of a pipe, as many are read to find out.
    pub fn fits(&mut self, limit: u64) -> Result<bool, Failure> {
        let count =
            |bytes: &mut Recording<'_>| io::copy(&mut bytes.take(limit + 1), &mut io::sink());
        let length = self.length.map_or_else(|| peek(&mut self.bytes, count), Ok);
        Ok(length.map_err(|error| Failure::file("read", self.path, error))? <= limit)
    }

    /// Whether it is JSON with comments that has nothing else, as a new file of settings may.
    pub fn has_only_comments(&mut self) -> bool {
        let has_no_value = |bytes: &mut Recording<'_>| {
            matches!(self.options.stream(bytes).many().next_event(), Ok(None))
        };
        self.dialect == Dialect::Jsonc && !self.reading.many && peek(&mut self.bytes, has_no_value)
    }

    pub fn is_in_lines(&self) -> bool {
        self.is_json() && has_extension(self.path, &["jsonl", "ndjson"])
    }

    pub fn is_json(&self) -> bool {
        matches!(self.dialect, Dialect::Json | Dialect::Jsonc)
    }

    /// Lets `wrap` stand between the file and its reader.
    pub fn wrap_bytes(&mut self, wrap: impl FnOnce(Box<dyn Read>) -> Box<dyn Read>) {
        self.bytes = wrap(self.take_bytes());
    }

    fn take_bytes(&mut self) -> Box<dyn Read> {
        std::mem::replace(&mut self.bytes, Box::new(io::empty()))
    }

    fn max_token(&self) -> Option<usize> {
        self.reading.max_token.map(|limit| limit.try_into().unwrap_or(usize::MAX))
    }

    pub fn is_markup(&self) -> bool {
        matches!(self.dialect, Dialect::Xml | Dialect::Minixml)
    }

    pub fn has_namespaces(&self) -> bool {
        self.dialect == Dialect::Xml && !self.reading.no_namespaces
    }

    pub fn has_many(&self) -> bool {
        self.reading.many || self.is_in_lines()
    }

    /// The prefixes that the root element declares, the default one as an empty prefix.
    pub fn root_namespaces(&mut self) -> Vec<(String, String)> {
        let mut found = Vec::new();
        let Ok(options) =
            self.reading.options(self.dialect, None, self.path, |xml| xml.validate(false))
        else {
            return found;
        };
        peek(&mut self.bytes, |bytes| {
            let mut reader = options.stream(bytes);
            let mut prefix = None;
            let mut is_in_tag = false;
            while let Ok(Some((event, _))) = reader.next_event() {
                match (event, prefix.take()) {
                    (Event::StartElement(_), _) if !is_in_tag => is_in_tag = true,
                    (Event::Attribute(key), _) => {
                        let declared = match key.as_str() {
                            "xmlns" => Some(""),
                            other => other.strip_prefix("xmlns:"),
                        };
                        prefix = Some(declared.map(String::from));
                    }
                    (Event::String(uri), Some(prefix)) => {
                        found.extend(prefix.map(|prefix| (prefix, uri.into())))
                    }
                    _ if is_in_tag => break,
                    _ => {}
                }
            }
        });
        found
    }

    pub fn reader(&mut self) -> Reader<'static> {
        let bytes = self.take_bytes();
        let mut reader = self.options.stream(bytes);
        if let Some(limit) = self.max_token() {
            reader = reader.max_token(limit);
        }
        if self.has_many() { reader.many() } else { reader }
    }

    /// Gives `take` the document, or each of many values.
    pub fn documents(
        &mut self,
        mut take: impl FnMut(&Self, Document<'_>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut take = |input: &mut Self, document: Document<'_>| {
            input.warn_of(&document);
            take(input, document)
        };
        if self.is_in_lines() {
            return self.lines(take);
        }
        if !self.reading.many {
            let bytes = self.read_whole()?;
            let document = self.options.parse_bytes(&bytes).map_err(|error| self.failure(error))?;
            return take(self, document);
        }
        let mut reader = self.reader();
        while let Some((event, _)) = reader.next_event().map_err(|error| self.failure(error))? {
            if matches!(
                event,
                Event::Declaration(_)
                    | Event::Doctype(_)
                    | Event::Comment(_)
                    | Event::Instruction { .. }
            ) {
                continue;
            }
            let record = reader.take_subtree().map_err(|error| self.failure(error))?;
            take(self, record)?;
        }
        Ok(())
    }

    fn lines(
        &mut self,
        mut take: impl FnMut(&mut Self, Document<'_>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let bytes = self.take_bytes();
        let mut lines = self.options.lines(bytes);
        if let Some(limit) = self.max_token() {
            lines = lines.max_length(limit);
        }
        let mut bad_lines = 0;
        for line in lines {
            match line.map_err(|error| self.failure(error)) {
                Ok(document) => take(self, document)?,
                Err(_) if bad_lines == self.max_errors => {
                    let file = name(self.path);
                    let count = self.max_errors;
                    return Err(Failure::Stopped(format!(
                        "{file} has more than {count} bad lines"
                    )));
                }
                Err(failure @ Failure::Input(..)) => {
                    report(Err(failure));
                    bad_lines += 1;
                }
                Err(other) => return Err(other),
            }
        }
        if bad_lines == 0 { Ok(()) } else { Err(Failure::Reported) }
    }

    pub fn warn_of(&mut self, document: &Document<'_>) {
        self.report_repairs(document);
        self.doubts.document(document, &name(self.path));
    }

    /// One note for each sort of repair.
    fn report_repairs(&self, document: &Document<'_>) {
        let mut repairs =
            self.repairs.lock().map(|mut list| std::mem::take(&mut *list)).unwrap_or_default();
        while let Some(&(sort, span)) = repairs.first() {
            let count = repairs.extract_if(.., |(other, _)| *other == sort).count();
            let place = document
                .position(span.start)
                .map_or(String::new(), |position| format!(":{position}"));
            let times = if count == 1 { "at".into() } else { format!("{count} times, first at") };
            say("note", format_args!("{sort} ({times} {}{place})", name(self.path)));
        }
    }

    pub fn read_whole(&mut self) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let length = self.length.unwrap_or(0);
        if length <= Document::MAX_INPUT {
            bytes.reserve_exact(length as usize);
            self.bytes
                .by_ref()
                .take(Document::MAX_INPUT + 1)
                .read_to_end(&mut bytes)
                .map_err(|error| Failure::file("read", self.path, error))?;
        }
        if length.max(bytes.len() as u64) > Document::MAX_INPUT {
            return Err(Failure::Refusal(format!(
                "{} is over the 2 GiB limit of a tree; `tagnom check`, `--many`, simple queries and the library's `Reader` take any length",
                name(self.path)
            )));
        }
        Ok(bytes)
    }
}
