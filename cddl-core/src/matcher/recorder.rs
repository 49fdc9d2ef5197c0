//! Notes on which part of the schema each item matched, from which diagnostic notation takes names.

use std::cell::{Cell, RefCell};

use cddl_runtime::rt::{self, Format};
use cddl_runtime::{Error, Limits};

use super::Matcher;
use crate::model::{Control, Entry, Model, NodeId};

pub(crate) enum Note {
    /// The name of an array's element or of a map's key.
    Label(String),
    /// The item matched this type. A choice is directly followed by the alternative that was taken.
    Type(NodeId),
}

/// Notes in the order of matching, each with the position of its item.
pub(crate) type Notes = Vec<(usize, Note)>;

/// It is off unless [`Matcher::record`] made it.
#[derive(Default)]
pub(super) struct Recorder {
    is_on: Cell<bool>,
    notes: RefCell<Notes>,
}

/// Keeps a recorder off until it is dropped.
pub(super) struct Pause<'a>(&'a Recorder);

impl Drop for Pause<'_> {
    fn drop(&mut self) {
        self.0.is_on.set(true);
    }
}

impl Recorder {
    pub fn is_on(&self) -> bool {
        self.is_on.get()
    }

    pub fn count(&self) -> usize {
        self.notes.borrow().len()
    }

    pub fn truncate(&self, count: usize) {
        self.notes.borrow_mut().truncate(count);
    }

    pub fn note(&self, position: usize, note: impl FnOnce() -> Option<Note>) {
        if self.is_on() {
            self.notes.borrow_mut().extend(note().map(|note| (position, note)));
        }
    }

    /// A controller may read the content of a string from another buffer, or be skipped because its
    /// outcome is remembered. So whoever wants notes on embedded items records them separately.
    pub fn pause_inside_string(&self, control: &Control) -> Option<Pause<'_>> {
        (!matches!(control, Control::And { .. }) && self.is_on.replace(false)).then(|| Pause(self))
    }
}

impl Matcher<'_> {
    /// Gives the notes on the one item in `bytes`, if it matches the type.
    pub fn record(model: &Model, id: NodeId, bytes: &[u8], limits: Limits) -> Result<Notes, Error> {
        let matcher = Matcher::new(model);
        matcher.recorder.is_on.set(true);
        rt::decode_all(bytes, Format::Cbor, limits, |decoder| matcher.item(id, decoder))?;
        Ok(matcher.recorder.notes.into_inner())
    }

    pub(super) fn record_element(&self, part: NodeId, label: &str, position: usize) {
        self.recorder.note(position, || label_note(label).filter(|_| !self.model.is_group(part)));
    }

    pub(super) fn record_key(&self, entry: &Entry, position: usize) {
        self.recorder.note(position, || label_note(self.model.member_label(entry)));
    }
}

fn label_note(label: &str) -> Option<Note> {
    (!label.is_empty()).then(|| Note::Label(label.into()))
}
