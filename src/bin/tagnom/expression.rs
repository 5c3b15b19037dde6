//! The two languages of expressions, and what the program itself reads of them.

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    XPath,
    JsonPath,
}

/// The offsets of `mark` where it stands in no brackets or quotes. An opener counts as outside its own brackets.
pub fn outermost(expression: &str, language: Language, mark: char) -> Vec<usize> {
    let mut found = Vec::new();
    let mut depth = 0_usize;
    let mut quote = None;
    let mut characters = expression.char_indices();
    while let Some((at, character)) = characters.next() {
        found.extend((character == mark && depth == 0 && quote.is_none()).then_some(at));
        match (character, quote) {
            ('\\', Some(_)) if language == Language::JsonPath => _ = characters.next(),
            (_, Some(_)) => _ = quote.take_if(|quote| *quote == character),
            ('"' | '\'', None) => quote = Some(character),
            ('[' | '(', None) => depth += 1,
            (']' | ')', None) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    found
}
