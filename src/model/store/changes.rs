//! Links, unlinks and overwrites records, for edits.

use super::{DETACHED, Key, Kind, Label, NONE, Record, Store, TextPlace, to_index};

impl Store<'_> {
    /// Links the detached `id` into `parent`, after the member `after` or else first.
    pub fn link(&mut self, id: u32, parent: u32, after: u32) {
        let first = self.first(self.record(parent));
        let last = if first == NONE { id } else { self.record(first).previous };
        let (previous, next) =
            if after == NONE { (last, first) } else { (after, self.record(after).next) };
        let record = self.record_mut(id);
        record.parent = parent;
        record.previous = previous;
        record.next = next;
        match after {
            NONE => self.set_first(parent, id),
            _ => self.record_mut(after).next = id,
        }
        // After the last member, it is the first whose `previous` must change.
        match (next, first) {
            (NONE, NONE) => {}
            (NONE, follower) | (follower, _) => self.record_mut(follower).previous = id,
        }
        let last_attribute = self.tag(self.record(parent)).map(|tag| tag.last_attribute);
        if self.record(id).key().is_attribute() && last_attribute == Some(after) {
            self.set_last_attribute(parent, id);
        }
        self.update_index(id, 1);
    }

    /// Gives a node without members another such value. The room for its text is used again, so that
    /// memory stays flat however often that happens.
    pub fn overwrite(&mut self, id: u32, kind: Kind, text: &str) {
        self.index.note_edit();
        let record = *self.record(id);
        self.index.mixed_content.forget(record.parent);
        let own = match record.text_place() {
            TextPlace::Label(at) => {
                Some((at, self.labels[at])).filter(|(_, label)| label.start == Label::REUSABLE)
            }
            _ => None,
        };
        let data = match own.filter(|(_, label)| text.len() <= label.end as usize) {
            Some((at, label)) => {
                let start = label.at - self.source.len();
                // The new text may end inside one of the old one's characters, whose rest becomes spaces.
                let end = (start + text.len()..)
                    .find(|&end| self.copies.is_char_boundary(end))
                    .unwrap_or(start);
                self.copies.replace_range(
                    start..end,
                    &[text, &"   "[..end - start - text.len()]].concat(),
                );
                self.labels[at].length = text.len();
                record.data
            }
            None => {
                let at = self.copy(text);
                let spare = own.map_or(0, |_| text.len());
                self.copies.extend(core::iter::repeat_n(' ', spare));
                let room = u32::try_from(text.len() + spare).unwrap_or(u32::MAX);
                self.labels.push(Label {
                    at,
                    length: text.len(),
                    start: Label::REUSABLE,
                    end: room,
                    ..Label::default()
                });
                to_index(self.labels.len())
            }
        };
        let record = self.record_mut(id);
        record.kind = kind;
        record.data = data;
        record.start = 0;
        record.end = 0;
    }

    pub fn set_key(&mut self, id: u32, key: Key) {
        self.move_tag_out(id);
        let record = self.record_mut(id);
        record.key_at = key.at;
        record.key_length = key.length;
        record.key_namespace = key.namespace;
        record.key_flags = key.flags;
    }

    /// Exchanges the values of two nodes, members included. Their keys and places stay.
    pub fn swap_values(&mut self, one: u32, other: u32) {
        self.move_tag_out(one);
        self.move_tag_out(other);
        let first = *self.record(one);
        let second = *self.record(other);
        for (id, Record { start, end, data, kind, .. }) in [(one, second), (other, first)] {
            let record = self.record_mut(id);
            record.start = start;
            record.end = end;
            record.data = data;
            record.kind = kind;
            let mut member = self.first(self.record(id));
            while member != NONE {
                self.update_index(member, -1);
                self.record_mut(member).parent = id;
                self.update_index(member, 1);
                member = self.record(member).next;
            }
        }
    }

    /// The member before the attached `id`, attribute or child.
    pub fn before(&self, id: u32) -> u32 {
        let previous = self.record(id).previous;
        if self.record(previous).next == id { previous } else { NONE }
    }

    /// The last attribute or child.
    #[inline]
    pub fn last(&self, record: &Record) -> u32 {
        match self.first(record) {
            NONE => NONE,
            first => self.record(first).previous,
        }
    }

    pub fn unlink(&mut self, id: u32) {
        self.update_index(id, -1);
        let Record { parent, previous, next, .. } = *self.record(id);
        let before = self.before(id);
        match before {
            NONE => self.set_first(parent, next),
            _ => self.record_mut(before).next = next,
        }
        match (next, self.first(self.record(parent))) {
            (NONE, NONE) => {}
            (NONE, follower) | (follower, _) => self.record_mut(follower).previous = previous,
        }
        if self.tag(self.record(parent)).is_some_and(|tag| tag.last_attribute == id) {
            self.set_last_attribute(parent, before);
        }
        let record = self.record_mut(id);
        record.parent = DETACHED;
        record.previous = NONE;
        record.next = NONE;
    }
}
