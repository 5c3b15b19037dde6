//! What failed attempts have shown about a type.
//!
//! serde does not say which fields are lists or have defaults, and it buffers flattened and tagged
//! content before it knows the types. Elements say neither. So a refusal is taken as a lesson, and
//! the reading starts again. Lessons are kept by type, not by node, which bounds the attempts by the
//! program and not by the input.

use alloc::string::String;
use alloc::vec::Vec;
use core::any::{TypeId, type_name};
use core::cell::{Cell, RefCell};

use crate::model::Kind;
use crate::serde::Clue;
use crate::{Error, Node};

/// Whether a visitor or a seed is serde's buffer for content of unknown type.
#[inline]
pub(super) fn is_buffer<T>() -> bool {
    type_name::<T>().starts_with("serde::") && type_name::<T>().contains("ContentVisitor")
}

/// Whether a visitor is serde's for the content of a unit variant.
pub(super) fn is_unit_variant<V>() -> bool {
    type_name::<V>().starts_with("serde::") && type_name::<V>().contains("UntaggedUnitVisitor")
}

/// Which texts are buffered as numbers and booleans. The ways are tried in this order.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Guessing {
    /// Those that would be written the same again.
    #[default]
    Canonical,
    /// Only those that were asked for.
    Never,
    /// All that can be.
    Lenient,
}

/// How an attribute is named to a type that does not list its fields.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Spelling {
    /// As `@x` and as `x`, followed by a probe for a map, which would take both.
    #[default]
    Probing,
    /// As both, to see which the type's own fields take.
    Surveying,
    /// As `@x`, unless a field was seen to want `x`.
    Single,
}

/// What a buffered text should have been.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Want {
    Bool,
    Number,
    Sequence,
    Map,
    Unit,
}

#[derive(Default)]
pub(super) struct Habits {
    pub guessing: Guessing,
    pub spelling: Spelling,
    /// Whether every way of guessing has failed, so that the next error stands.
    is_settled: bool,
    has_refused_text: bool,
    wants: Vec<(String, Want)>,
    plain_names: Vec<String>,
}

impl Habits {
    /// A flattened map has the input's names for keys, and each costs an attempt.
    const MAX_WANTS: usize = 64;

    pub fn wants(&self, name: &str, want: Want) -> bool {
        self.wants.iter().any(|known| known.1 == want && known.0 == name)
    }

    pub fn is_plain(&self, name: &str) -> bool {
        self.plain_names.iter().any(|known| known == name)
    }

    /// Says whether that is news.
    pub fn add_plain(&mut self, name: &str) -> bool {
        let is_new = !self.is_plain(name);
        self.plain_names.extend(is_new.then(|| name.into()));
        is_new
    }

    fn add_want(&mut self, name: &str, expected: &str) -> bool {
        let want = match expected {
            "a boolean" => Want::Bool,
            "a sequence" => Want::Sequence,
            _ if expected.starts_with("unit") => Want::Unit,
            _ if expected.starts_with("struct") || expected == "a map" => Want::Map,
            _ => Want::Number,
        };
        let is_new = !self.wants(name, want) && self.wants.len() < Self::MAX_WANTS;
        self.wants.extend(is_new.then(|| (name.into(), want)));
        is_new
    }

    /// Says whether another attempt would go differently.
    fn learn(&mut self, clue: &Clue, culprit: Option<Node<'_>>, doubts: Doubts) -> bool {
        match (clue, self.spelling) {
            (Clue::CatchAll | Clue::Unknown(_), Spelling::Probing) if doubts.has_twins => {
                self.spelling = Spelling::Surveying;
                return true;
            }
            (Clue::Missing(name) | Clue::Unknown(Some(name)), Spelling::Single) => {
                return self.add_plain(name);
            }
            (Clue::Missing(_) | Clue::Unknown(_), _) => return false,
            _ if self.is_settled || !doubts.has_guesses => return false,
            _ => {}
        }
        if let (Clue::Text { expected, .. }, Some(culprit), Guessing::Never) =
            (clue, culprit, self.guessing)
        {
            self.has_refused_text = true;
            if self.add_want(name_of(culprit), expected) {
                return true;
            }
        }
        self.is_settled = self.guessing == Guessing::Lenient;
        self.guessing = match self.guessing {
            Guessing::Canonical => Guessing::Never,
            Guessing::Never => Guessing::Lenient,
            // Once more, in the way that gave the most exact error.
            Guessing::Lenient if self.has_refused_text => Guessing::Never,
            Guessing::Lenient => Guessing::Canonical,
        };
        true
    }
}

/// The name under which the lessons about a text are kept.
pub(super) fn name_of(node: Node<'_>) -> &str {
    node.key().or(node.element_name()).unwrap_or(crate::serde::names::TEXT)
}

/// The choices that were made for the current owner without knowing its wishes.
#[derive(Clone, Copy, Default)]
pub(super) struct Doubts {
    pub has_guesses: bool,
    pub has_twins: bool,
}

#[derive(Default)]
pub(super) struct Lessons {
    /// The innermost type that is being read and is no buffer.
    owner: Cell<Option<TypeId>>,
    pub doubts: Cell<Doubts>,
    habits: RefCell<Vec<(Option<TypeId>, Habits)>>,
    /// The fields that a struct's visitor must be offered even when nothing matches them.
    required: RefCell<Vec<(TypeId, &'static str)>>,
    has_news: Cell<bool>,
}

impl Lessons {
    /// Those of the current owner.
    pub fn habits<R>(&self, act: impl FnOnce(&mut Habits) -> R) -> R {
        let (mut all, owner) = (self.habits.borrow_mut(), self.owner.get());
        let index = all.iter().position(|(known, _)| *known == owner).unwrap_or_else(|| {
            all.push((owner, Habits::default()));
            all.len() - 1
        });
        act(&mut all[index].1)
    }

    /// Reads `node` on behalf of the seed `S`, and learns from a refusal.
    #[inline]
    pub fn with_owner<S, R>(
        &self,
        node: Node<'_>,
        read: impl FnOnce() -> Result<R, Error>,
    ) -> Result<R, Error> {
        if is_buffer::<S>() {
            return read();
        }
        let outer = (self.owner.replace(Some(typeid::of::<S>())), self.doubts.take());
        let result = read().map_err(|error| self.learn(error, node));
        self.owner.set(outer.0);
        self.doubts.set(outer.1);
        result
    }

    #[cold]
    fn learn(&self, error: Error, node: Node<'_>) -> Error {
        let doubts = self.doubts.get();
        if error.0.place.is_some() || self.has_news.get() || error.kind() != crate::ErrorKind::Data
        {
            return error;
        }
        let culprit = culprit(&error.0.clue, node).filter(|_| doubts.has_guesses);
        self.has_news.set(self.habits(|habits| habits.learn(&error.0.clue, culprit, doubts)));
        let error = match culprit {
            Some(culprit) if culprit.id != node.id => {
                error.about(culprit).under_key(name_of(culprit))
            }
            _ => error,
        };
        let hint = match error.0.clue {
            Clue::Missing(_) | Clue::Unknown(_) => None,
            _ => doubts.has_guesses.then_some(
                "flattened and tagged content is read before its types are known; if the value is \
                 right, see `tagnom::serde::from_text` and `one_or_many`",
            ),
        };
        error.or_hint(hint)
    }

    pub fn required(&self, visitor: TypeId) -> Vec<&'static str> {
        let all = self.required.borrow();
        all.iter().filter(|(known, _)| *known == visitor).map(|&(_, field)| field).collect()
    }

    /// Notes a field that a visitor missed in `element`, as it may be a list without members.
    #[cold]
    pub fn learn_required(&self, error: Error, visitor: TypeId, element: Node<'_>) -> Error {
        if let (Clue::Missing(field), None) = (&error.0.clue, &error.0.place)
            && element.attribute(field).is_none()
            && !self.required(visitor).contains(field)
        {
            self.required.borrow_mut().push((visitor, field));
            self.has_news.set(true);
        }
        error
    }

    /// Ends an attempt, and says whether another would go differently.
    pub fn call_for_retry(&self) -> bool {
        self.has_news.take() || {
            let mut all = self.habits.borrow_mut();
            let surveyed =
                all.iter_mut().filter(|(_, habits)| habits.spelling == Spelling::Surveying);
            surveyed.map(|(_, habits)| habits.spelling = Spelling::Single).count() > 0
        }
    }
}

/// The attribute or element below `top` whose text was refused.
fn culprit<'a>(clue: &Clue, top: Node<'a>) -> Option<Node<'a>> {
    let Clue::Text { address, text, .. } = clue else { return None };
    let held = |node: Node<'a>| match node.kind() {
        Kind::Element if node.children().is_empty() => Some(&node.raw_name()[..0]),
        _ => node.as_str(),
    };
    let mut alike = top.subtree().filter(|&node| held(node) == Some(text)).peekable();
    let first = alike.peek().copied();
    let node = alike
        .find(|&node| held(node).is_some_and(|text| text.as_ptr().addr() == *address))
        .or(first)?;
    let is_whole_content = |parent: &Node<'_>| {
        parent.attributes().is_empty()
            && parent.children().all(|child| child.as_str().is_some() || child.kind().is_remark())
    };
    Some(
        node.parent()
            .filter(|parent| !node.has_key() && node.as_str().is_some() && is_whole_content(parent))
            .unwrap_or(node),
    )
}
