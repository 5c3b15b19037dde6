//! Errors with excerpts of the source, in the manner of rustc.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet};

use super::excerpt::is_unsafe;
use super::{Error, Place, Site, printable, quote};

/// One line of source, and the places marked on it.
struct Excerpt<'a> {
    line: usize,
    text: String,
    marks: Vec<(AnnotationKind, Range<usize>, &'a str)>,
}

impl Error {
    /// The error with `FILE:LINE:COLUMN` and short excerpts of the source, where `file` is the name
    /// to show. Control characters from the source are made visible. See [`all`](Self::all) for
    /// any further errors.
    pub fn render(&self, file: &str) -> String {
        self.render_with(file, &Renderer::plain())
    }

    /// The same as [`render`](Self::render), with ANSI colours.
    pub fn render_colored(&self, file: &str) -> String {
        self.render_with(file, &Renderer::styled())
    }

    fn render_with(&self, file: &str, renderer: &Renderer) -> String {
        let title = match self.path() {
            Some(path) => format!("{path}: {}", self.message()),
            None => self.message().into(),
        };
        let mut origin = Origin::path(printable(file));
        if let Some(site) = self.site() {
            origin = origin.line(site.position.line).char_column(site.position.column);
        }
        let snippets = self.excerpts().into_iter().map(|excerpt| {
            let marks = excerpt.marks.into_iter().map(|(kind, range, label)| {
                kind.span(range).label((!label.is_empty()).then_some(label))
            });
            Snippet::source(excerpt.text).line_start(excerpt.line).annotations(marks)
        });
        let title =
            if self.is_warning() { Level::WARNING } else { Level::ERROR }.primary_title(title);
        let title = match self.code() {
            Some(code) => title.id(printable(code)),
            None => title,
        };
        let group = Group::with_title(title)
            .element(origin)
            .elements(snippets)
            .elements(self.hint().map(|hint| Level::HELP.message(hint)));
        let report = Vec::from_iter([group].into_iter().chain(self.suggestion()));
        without_file_lines(&renderer.render(&report), &Renderer::plain().render(&report))
    }

    /// The repair, shown in its line.
    fn suggestion(&self) -> Option<Group<'_>> {
        let Place { span, label: text, site } = self.0.repair.as_deref()?;
        let site = site.as_ref()?;
        let end = Some(site.at + span.range().len()).filter(|&end| end <= site.line.len())?;
        let advice = match (&site.line[site.at..end], &**text) {
            ("", new) => format!("add {}", quote(new)),
            (old, "") => format!("remove {}", quote(old)),
            (old, new) => format!("replace {} with {}", quote(old), quote(new)),
        };
        let patch =
            Patch::new(visible(site, site.at).len()..visible(site, end).len(), printable(text));
        let snippet = Snippet::source(whole_line(site)).line_start(site.position.line).patch(patch);
        Some(Level::HELP.secondary_title(advice).element(snippet))
    }

    fn excerpts(&self) -> Vec<Excerpt<'_>> {
        let places = [
            (AnnotationKind::Primary, self.0.place.as_ref()),
            (AnnotationKind::Context, self.0.related.as_deref()),
        ];
        let mut places: Vec<(AnnotationKind, &Place, &Site)> = places
            .into_iter()
            .filter_map(|(kind, place)| Some((kind, place?, place?.site.as_ref()?)))
            .collect();
        places.sort_by_key(|(_, place, _)| place.span.start);

        let mut excerpts: Vec<Excerpt<'_>> = Vec::new();
        let mut shown: Option<(&Site, u64)> = None;
        for (kind, place, own) in places {
            // Two places share an excerpt if the first one's reaches the second.
            let shared = shown.and_then(|(site, start)| {
                let at = site.at.checked_add(usize::try_from(place.span.start - start).ok()?)?;
                (site.position.line == own.position.line && at <= site.line.len())
                    .then_some((site, at))
            });
            let (site, at) = shared.unwrap_or((own, own.at));
            if shared.is_none() {
                let text = whole_line(site);
                excerpts.push(Excerpt { line: site.position.line, text, marks: Vec::new() });
                shown = Some((site, place.span.start));
            }
            let end = at.saturating_add(place.span.range().len());
            let range = visible(site, at).len()..visible(site, end).len();
            if let Some(excerpt) = excerpts.last_mut() {
                excerpt.marks.push((kind, range, &place.label));
            }
        }
        excerpts
    }
}

/// annotate-snippets heads each excerpt with its file, which is the same for all here. `plain` is
/// `text` without colours.
fn without_file_lines(text: &str, plain: &str) -> String {
    let mut lines: Vec<&str> = Vec::new();
    let mut is_first = true;
    for (line, plain) in text.lines().zip(plain.lines()) {
        if plain.trim() != ":::" {
            lines.push(line);
        } else if !core::mem::take(&mut is_first) {
            lines.pop();
            lines.push("...");
        }
    }
    lines.join("\n")
}

fn whole_line(site: &Site) -> String {
    visible(site, site.line.len()) + if site.is_cut_after { "…\n" } else { "\n" }
}

/// The site's line up to `end`, with stand-ins for the characters that a terminal might act on.
fn visible(site: &Site, end: usize) -> String {
    let characters = site.line.char_indices().take_while(|&(at, _)| at < end);
    let characters = characters.map(|(_, character)| match character {
        '\t' => '\t',
        '\0'..='\x1F' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('\u{FFFD}'),
        _ if is_unsafe(character) => '\u{FFFD}',
        _ => character,
    });
    site.is_cut_before.then_some('…').into_iter().chain(characters).collect()
}
