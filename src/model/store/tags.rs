//! An element's name and members, whether its record holds them or `tags` does.

use super::{Key, Kind, Label, NONE, Record, Store, Tag, to_index};

impl Store<'_> {
    #[inline(always)]
    pub fn tag(&self, record: &Record) -> Option<Tag> {
        if !record.holds_tag() {
            return (record.kind == Kind::Element).then(|| self.tags[record.data as usize]);
        }
        let start = record.start + 1;
        let name = Label {
            at: start as usize,
            length: record.key_length.into(),
            start,
            end: start + u32::from(record.key_length),
            namespace: record.key_namespace.into(),
            ..Label::default()
        };
        Some(Tag { name, first: record.data, last_attribute: record.key_at })
    }

    pub fn tag_mut(&mut self, element: u32) -> &mut Tag {
        self.move_tag_out(element);
        let index = self.record(element).data as usize;
        &mut self.tags[index]
    }

    /// Moves a tag from its record to `tags`, so that the record's key and span may change.
    pub(super) fn move_tag_out(&mut self, id: u32) {
        let record = self.record(id);
        if let Some(tag) = self.tag(record).filter(|_| record.holds_tag()) {
            let index = to_index(self.tags.len());
            self.tags.push(tag);
            let record = self.record_mut(id);
            record.data = index;
            record.key_flags = Key::ABSENT.flags;
        }
    }

    /// The first attribute or child.
    #[inline(always)]
    pub fn first(&self, record: &Record) -> u32 {
        match record.kind {
            Kind::Element if !record.holds_tag() => self.tags[record.data as usize].first,
            Kind::Element | Kind::List | Kind::Array | Kind::Object => record.data,
            _ => NONE,
        }
    }

    #[inline(always)]
    pub fn set_first(&mut self, id: u32, first: u32) {
        let record = &mut self.records[id as usize];
        match record.kind {
            Kind::Element if !record.holds_tag() => self.tags[record.data as usize].first = first,
            _ => record.data = first,
        }
    }

    #[inline(always)]
    pub fn set_last_attribute(&mut self, element: u32, attribute: u32) {
        let record = &mut self.records[element as usize];
        if record.holds_tag() {
            record.key_at = attribute;
        } else {
            self.tags[record.data as usize].last_attribute = attribute;
        }
    }

    /// `number` is from `namespaces`.
    #[inline(always)]
    pub fn set_namespace(&mut self, element: u32, number: u32) {
        let record = self.record_mut(element);
        match u8::try_from(number) {
            Ok(number) if record.holds_tag() => record.key_namespace = number,
            _ => self.tag_mut(element).name.namespace = number,
        }
    }
}
