//! Matches children against content models.
//!
//! Each model is a nondeterministic automaton of its own size, and an element is in a set of its
//! states. What follows a set is worked out when it is first met, so no model is ever blown up into
//! all its sets.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::grammar::{Particle, Repeat};

#[derive(Clone, Copy)]
enum State {
    Accept,
    Child { type_id: usize, next: usize },
    Either(usize, usize),
}

/// What can follow a set of states.
pub(in crate::dialects::xml) struct Moves {
    pub accepts: bool,
    /// Pairs of a type and the state after it, sorted.
    edges: Vec<(usize, usize)>,
}

impl Moves {
    /// The set after a child of this type. It is empty if that child can't come now.
    pub fn after(&self, type_id: usize) -> Vec<usize> {
        let edges = &self.edges[self.edges.partition_point(|&(other, _)| other < type_id)..];
        edges.iter().take_while(|&&(other, _)| other == type_id).map(|&(_, next)| next).collect()
    }

    /// The types that can come now.
    pub fn expected(&self) -> impl Iterator<Item = usize> {
        let after = |&previous: &usize| {
            self.edges.get(self.edges.partition_point(|&(other, _)| other <= previous))
        };
        core::iter::successors(self.edges.first().map(|edge| edge.0), move |previous| {
            Some(after(previous)?.0)
        })
    }
}

#[derive(Default)]
pub(in crate::dialects::xml) struct Automaton {
    states: Vec<State>,
    /// The search in which each state was last visited.
    visited_in: Vec<u64>,
    searches: u64,
    known: HashMap<Vec<usize>, Moves>,
    known_size: usize,
}

/// A name or group that is being built, from its end to its start.
struct Item {
    repeat: Repeat,
    /// What follows it.
    after: usize,
    /// What follows one round of it.
    round_end: usize,
    is_choice: bool,
    start: Option<usize>,
}

impl Item {
    /// What follows the member that is built next.
    fn next(&self) -> usize {
        self.start.filter(|_| !self.is_choice).unwrap_or(self.round_end)
    }
}

impl Automaton {
    /// Past this many states and edges, what has been worked out is forgotten.
    const MEMORY: usize = 1 << 20;

    fn push(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }

    /// Adds a model, and gives its first state.
    pub fn add(&mut self, particles: &[Particle<'_>], type_id: impl Fn(&str) -> usize) -> usize {
        let accept = self.push(State::Accept);
        let mut groups: Vec<Item> = Vec::new();
        let mut start = accept;
        for particle in particles.iter().rev() {
            let after = groups.last().map_or(accept, Item::next);
            let item = match *particle {
                Particle::Close { is_choice, repeat } => {
                    groups.push(self.begin(repeat, after, is_choice));
                    continue;
                }
                Particle::Name(name, repeat) => {
                    let item = self.begin(repeat, after, false);
                    let child =
                        self.push(State::Child { type_id: type_id(name), next: item.round_end });
                    Some(Item { start: Some(child), ..item })
                }
                Particle::Open => groups.pop(),
            };
            start = item.map_or(start, |item| self.end(&item));
            if let Some(group) = groups.last_mut() {
                let other = group.start.filter(|_| group.is_choice);
                group.start =
                    Some(other.map_or(start, |other| self.push(State::Either(start, other))));
            }
        }
        start
    }

    fn begin(&mut self, repeat: Repeat, after: usize, is_choice: bool) -> Item {
        let round_end = match repeat {
            Repeat::Once | Repeat::Optional => after,
            // A stand-in until the start of the round is known.
            Repeat::Any | Repeat::AtLeastOnce => self.push(State::Accept),
        };
        Item { repeat, after, round_end, is_choice, start: None }
    }

    fn end(&mut self, item: &Item) -> usize {
        let start = item.start.unwrap_or(item.round_end);
        if item.round_end != item.after {
            self.states[item.round_end] = State::Either(start, item.after);
        }
        match item.repeat {
            Repeat::Once | Repeat::AtLeastOnce => start,
            Repeat::Optional => self.push(State::Either(start, item.after)),
            Repeat::Any => item.round_end,
        }
    }

    /// What can follow `set`, and the steps that it took to find out.
    pub(in crate::dialects::xml) fn moves(&mut self, set: &[usize]) -> (&Moves, usize) {
        let mut steps = set.len() - 1;
        if !self.known.contains_key(set) {
            if self.known_size > Self::MEMORY.max(4 * self.states.len()) {
                self.known = HashMap::new();
                self.known_size = 0;
            }
            let moves = self.search(set, &mut steps);
            self.known_size += 8 + set.len() + moves.edges.len();
            self.known.insert(set.to_vec(), moves);
        }
        (&self.known[set], steps)
    }

    fn search(&mut self, set: &[usize], steps: &mut usize) -> Moves {
        self.searches += 1;
        self.visited_in.resize(self.states.len(), 0);
        let mut moves = Moves { accepts: false, edges: vec![] };
        let mut due = set.to_vec();
        while let Some(state) = due.pop() {
            if core::mem::replace(&mut self.visited_in[state], self.searches) != self.searches {
                *steps += 1;
                match self.states[state] {
                    State::Accept => moves.accepts = true,
                    State::Child { type_id, next } => moves.edges.push((type_id, next)),
                    State::Either(first, second) => due.extend([first, second]),
                }
            }
        }
        moves.edges.sort_unstable();
        moves.edges.dedup();
        moves
    }
}
