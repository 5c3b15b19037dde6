//! Warnings about input that is good.

use tagnom::{Document, Event, Span, Value, mark};

use crate::messages::{Warning, warn};

/// How many likely slips of one file are reported.
const MAX_SLIPS: usize = 100;

/// How many pragmas of one file are searched for a repair, which is slow.
const MAX_SEARCHES: usize = 1000;

/// What reads without an error, and may yet not be what its author meant.
#[derive(Default)]
pub struct Doubts {
    /// Whether pragmas are in braces. It is cleared once the file seems to be of 0.11.
    is_mark_2018: bool,
    has_told_of_entity: bool,
    /// Present while slips are looked for that the grammar reads in another way.
    pub slips: Option<Slips>,
}

#[derive(Default)]
pub struct Slips {
    /// They wait until the file is known to be good, since an error may bring about others.
    pub warnings: Vec<Warning>,
    searches: usize,
    /// Where the latest scalar ends, and whether it touches the one before it.
    latest: Option<(u64, bool)>,
}

pub struct Doubt {
    span: Span,
    message: String,
    is_slip: bool,
}

fn options_of_0_11() -> mark::Options {
    mark::Options::new().edition(mark::Edition::V0_11)
}

fn is_element_in_0_11(pragma: &str) -> bool {
    options_of_0_11()
        .parse(&format!("{{{pragma}}}"))
        .is_ok_and(|other| other.root().name().is_some())
}

/// What one repair would make of a pragma. In 0.11 braces hold no pragma, so there the slip is an error.
fn repaired(pragma: &str) -> Option<(&'static str, String)> {
    let mut text = format!("{{{pragma}}}");
    let (_, errors) = options_of_0_11().max_errors(1).parse_recovering(&text).into_parts();
    let (span, new) = errors.first()?.repair()?;
    text.replace_range(span.range(), new);
    // Any two words are a colon away from an object.
    let is_only_words = pragma.chars().all(|next| next.is_alphanumeric() || next.is_whitespace());
    let what = match mark::parse(&text).ok()?.root().value() {
        Value::Element { .. } => "an element",
        Value::Object(_) if !is_only_words => "an object",
        _ => return None,
    };
    Some((what, text))
}

impl Slips {
    fn in_pragma(&mut self, pragma: &str) -> Option<String> {
        // These start the comments and instructions that come from XML.
        if pragma.starts_with(['!', '?']) || self.searches == MAX_SEARCHES {
            return None;
        }
        self.searches += 1;
        let (what, text) = repaired(pragma)?;
        let words = Vec::from_iter(text.split_whitespace()).join(" ");
        Some(format!("this is read as a pragma; for {what}, write `{words}`"))
    }

    /// A run of scalars that touch is told once.
    fn in_scalar(&mut self, span: Span) -> Option<String> {
        let earlier = self.latest.filter(|&(end, _)| end == span.start);
        self.latest = Some((span.end, earlier.is_some()));
        let message = "nothing stands between this value and the one before it; is a quote or a comma missing, or a `\\` before a quote?";
        earlier.is_some_and(|(_, is_told)| !is_told).then(|| message.into())
    }
}

impl Doubts {
    pub fn new(is_mark_2018: bool) -> Self {
        Self { is_mark_2018, ..Self::default() }
    }

    /// What there is to say of `event`. An unread entity and another edition are each told once.
    pub fn of(&mut self, event: Event<'_>, span: Span) -> Option<Doubt> {
        let message = match event {
            Event::Entity(name) if !self.has_told_of_entity => {
                self.has_told_of_entity = true;
                let cure = "`--load-external` or `--catalog` reads its DTD, and `--html-entities` knows HTML's";
                format!("the entity `&{name};` was left unread, and perhaps others; {cure}")
            }
            Event::Pragma(text) if self.is_mark_2018 && is_element_in_0_11(text) => {
                self.is_mark_2018 = false;
                "this is a pragma in the Mark of 2018, and an element in 0.11 (`--edition 0.11`)"
                    .into()
            }
            _ => {
                return self.slip(event, span).map(|message| Doubt {
                    span,
                    message,
                    is_slip: true,
                });
            }
        };
        Some(Doubt { span, message, is_slip: false })
    }

    fn slip(&mut self, event: Event<'_>, span: Span) -> Option<String> {
        use Event::*;
        let slips = self.slips.as_mut().filter(|slips| slips.warnings.len() < MAX_SLIPS)?;
        match event {
            Pragma(text) if self.is_mark_2018 => slips.in_pragma(text),
            Null | Bool(_) | Number(_) | Decimal(_) | String(_) | Symbol(_) | Datetime(_)
            | Variable(_) => slips.in_scalar(span),
            _ => None,
        }
    }

    /// `document` holds the place of `doubt`.
    pub fn tell(&mut self, doubt: Doubt, document: &Document<'_>, file: &str) {
        let Doubt { span, message, is_slip } = doubt;
        let place = document.position(span.start).zip(Some(span));
        let warning = Warning { file: file.into(), place, message };
        match &mut self.slips {
            Some(slips) if is_slip => slips.warnings.push(warning),
            _ => warn(&warning),
        }
    }

    pub fn document(&mut self, document: &Document<'_>, file: &str) {
        if self.is_mark_2018 || self.slips.is_some() || document.doctype().is_some() {
            document.root().emit(&mut |event: Event<'_>, span: Span| {
                if let Some(doubt) = self.of(event, span) {
                    self.tell(doubt, document, file);
                }
            });
        }
    }
}
