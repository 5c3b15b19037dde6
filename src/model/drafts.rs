//! Builds a document from the drafts of a recursive grammar.

use alloc::vec::Vec;

use hashbrown::HashMap;
use nom::IResult;

use super::{Document, DocumentBuilder};
use crate::combinators::{Content, Draft, Fault, GrammarInput, State, Stored, StoredText};
use crate::{Error, ErrorKind, Event, Name, Number, Recovered, Span};

enum Task<'d> {
    Give(Event<'d>, Span),
    Expand(&'d Draft),
}

struct Builder<'d> {
    source: &'d str,
    drafts: &'d [(Stored, Span)],
    allows_duplicate_keys: bool,
    /// The last is done first.
    tasks: Vec<Task<'d>>,
    errors: &'d mut Vec<Error>,
}

impl<'s> State<'s> {
    /// [`finish`](Self::finish), for a grammar whose outermost rule gives the root's [`node`](Self::node).
    /// Of a repeated key, the later entry is an error and is left out.
    pub fn finish_document<'a, I: GrammarInput<'a>>(
        &self,
        result: IResult<I, Draft, Fault<I>>,
    ) -> Recovered<Document<'s>> {
        let (root, mut errors) = self.unlocated_outcome(result);
        let drafts = self.drafts.take();
        let built = root.map(|root| {
            let builder = Builder {
                source: self.source,
                drafts: &drafts,
                allows_duplicate_keys: self.allows_duplicate_keys,
                tasks: Vec::from([Task::Expand(&root)]),
                errors: &mut errors,
            };
            builder.run(DocumentBuilder::new(self.source).max_depth(usize::MAX))
        });
        let document = built.and_then(|built| built.map_err(|error| errors.push(error)).ok());
        self.located(document, errors)
    }
}

impl<'d> Builder<'d> {
    fn run<'s>(mut self, mut out: DocumentBuilder<'s>) -> Result<Document<'s>, Error> {
        // A draft is used once, so more than this means that some are from another state.
        let mut unused = self.drafts.len();
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Give(event, span) => out.push(event, span)?,
                Task::Expand(draft) => {
                    unused = unused.checked_sub(1).ok_or_else(foreign_draft)?;
                    let first = self.tasks.len();
                    self.expand(draft)?;
                    self.tasks[first..].reverse();
                }
            }
        }
        out.finish()
    }

    fn get(&self, draft: &Draft) -> Result<&'d (Stored, Span), Error> {
        self.drafts.get(draft.0).ok_or_else(foreign_draft)
    }

    fn text(&self, text: &'d StoredText) -> &'d str {
        match text {
            StoredText::InSource(range) => &self.source[range.clone()],
            StoredText::Copied(text) => text,
        }
    }

    fn name(&self, draft: &Draft) -> Result<Name<'d>, Error> {
        match self.get(draft)? {
            (Stored::String(text) | Stored::Number(text), span) => {
                Ok(Name::new(self.text(text), *span))
            }
            (_, span) => {
                Err(Error::at(ErrorKind::Structure, *span, "a key or a name must be a string"))
            }
        }
    }

    /// Adds the tasks for one node, in the order of the text.
    fn expand(&mut self, draft: &Draft) -> Result<(), Error> {
        let (stored, span) = self.get(draft)?;
        let start = match stored {
            Stored::Number(text) => Event::Number(Number::recognised(self.text(text))),
            Stored::String(text) => Event::String(self.text(text)),
            Stored::Other(Content::Bool(value)) => Event::Bool(*value),
            Stored::Other(Content::Array(_)) => Event::StartArray,
            Stored::Other(Content::Object(_)) => Event::StartObject,
            Stored::Other(Content::Element { name, .. }) => Event::StartElement(self.name(name)?),
            Stored::Other(Content::Entry(..)) => {
                return Err(Error::at(
                    ErrorKind::Structure,
                    *span,
                    "an entry must be the child of an element",
                ));
            }
            Stored::Other(_) => Event::Null,
        };
        self.tasks.push(Task::Give(start, *span));
        match stored {
            Stored::Other(Content::Array(items)) => {
                self.tasks.extend(items.iter().map(Task::Expand))
            }
            Stored::Other(Content::Object(entries)) => {
                let mut seen = HashMap::new();
                for (key, value) in entries {
                    self.keyed(Event::Key, key, value, &mut seen)?;
                }
            }
            Stored::Other(Content::Element { attributes, children, .. }) => {
                let mut seen = HashMap::new();
                for (key, value) in attributes {
                    self.keyed(Event::Attribute, key, value, &mut seen)?;
                }
                seen.clear();
                for child in children {
                    match self.get(child)? {
                        (Stored::Other(Content::Entry(key, value)), _) => {
                            self.keyed(Event::Key, key, value, &mut seen)?
                        }
                        _ => self.tasks.push(Task::Expand(child)),
                    }
                }
            }
            _ => return Ok(()),
        }
        self.tasks.push(Task::Give(Event::End, Span::at(span.end, 0)));
        Ok(())
    }

    /// Adds a member, unless its key has been `seen`.
    fn keyed(
        &mut self,
        event: fn(Name<'d>) -> Event<'d>,
        key: &Draft,
        value: &'d Draft,
        seen: &mut HashMap<&'d str, Span>,
    ) -> Result<(), Error> {
        let key = self.name(key)?;
        let what = if matches!(event(key), Event::Key(_)) { "key" } else { "attribute" };
        match seen.get(key.text) {
            Some(&first) => self.errors.push(Error::duplicate(what, key, first)),
            None => {
                seen.extend((!self.allows_duplicate_keys).then_some((key.text, key.span)));
                self.tasks.extend([Task::Give(event(key), key.span), Task::Expand(value)]);
            }
        }
        Ok(())
    }
}

fn foreign_draft() -> Error {
    Error::plain(ErrorKind::Structure, "a draft is from another parse, or is used twice")
}
