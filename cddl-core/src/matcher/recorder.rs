//! Notes on which part of the schema each item matched. Diagnostic notation takes names from them, and
//! conversion the kinds of numbers.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use cddl_runtime::rt::{self, Format};
use cddl_runtime::{Error, Limits};

use super::Matcher;
use crate::model::{Control, Entry, Model, NodeId};

/// It is small, since a large item has millions of them.
#[derive(Clone, Copy)]
enum Note {
    /// The name of an array's element or of a map's key, by its index among the labels.
    Label(u32),
    /// The item matched this type.
    Type(u32),
}

/// What was noted about the items of one encoding.
#[derive(Default)]
pub(crate) struct Notes {
    /// Each note with the position of its item. They are sorted by that once the match is over.
    all: Vec<(usize, Note)>,
    labels: Vec<String>,
}

/// What is to be noted.
#[derive(Clone, Copy)]
pub(crate) struct Interest {
    pub in_labels: bool,
    /// Is asked about a type, and told the type that was noted just before it for the same item.
    pub in_type: fn(&Model, NodeId, Option<NodeId>) -> bool,
}

impl Note {
    fn as_type(self) -> Option<NodeId> {
        if let Self::Type(id) = self { Some(NodeId(id as usize)) } else { None }
    }
}

impl Notes {
    fn at(&self, position: usize) -> impl Iterator<Item = Note> + Clone {
        let first = self.all.partition_point(|&(at, _)| at < position);
        self.all[first..].iter().take_while(move |&&(at, _)| at == position).map(|&(_, note)| note)
    }

    pub fn label_at(&self, position: usize) -> Option<&str> {
        self.at(position).find_map(|note| match note {
            Note::Label(index) => Some(self.labels[index as usize].as_str()),
            Note::Type(_) => None,
        })
    }

    /// The types that an item matched, the outer ones first. A choice is followed by the alternative that was taken.
    pub fn types_at(&self, position: usize) -> impl Iterator<Item = NodeId> + Clone {
        self.at(position).filter_map(Note::as_type)
    }

    /// Every type that was noted, with the position of its item.
    #[cfg(feature = "json")]
    pub fn types(&self) -> impl Iterator<Item = (usize, NodeId)> {
        self.all.iter().filter_map(|&(position, note)| Some((position, note.as_type()?)))
    }

    /// Adds the types that were noted for the item at `start`, when it was matched on its own.
    #[cfg(feature = "json")]
    pub fn add_types(&mut self, start: usize, inner: &Self) {
        self.all.extend(inner.types().map(|(position, id)| (start + position, Note::Type(id.0 as u32))));
    }

    pub fn sort(&mut self) {
        // Sorting takes memory even where nothing has to move.
        if !self.all.is_sorted_by_key(|&(position, _)| position) {
            self.all.sort_by_key(|&(position, _)| position);
        }
    }
}

/// The default is off.
#[derive(Default)]
pub(super) struct Recorder {
    is_on: Cell<bool>,
    interest: Option<Interest>,
    notes: RefCell<Notes>,
    label_indexes: RefCell<HashMap<String, u32>>,
}

/// Keeps a recorder off until it is dropped.
pub(super) struct Pause<'a>(&'a Recorder);

impl Drop for Pause<'_> {
    fn drop(&mut self) {
        self.0.is_on.set(true);
    }
}

impl Recorder {
    pub fn with_interest(interest: Interest) -> Self {
        Self { is_on: true.into(), interest: Some(interest), ..Self::default() }
    }

    pub fn is_on(&self) -> bool {
        self.is_on.get()
    }

    pub fn count(&self) -> usize {
        self.notes.borrow().all.len()
    }

    pub fn truncate(&self, count: usize) {
        self.notes.borrow_mut().all.truncate(count);
    }

    /// The types among the notes after the first `count`, in the order of their items and then the outer ones first.
    #[cfg(feature = "json")]
    pub fn types_since(&self, count: usize) -> Vec<(usize, NodeId)> {
        let all = &self.notes.borrow().all;
        let mut types: Vec<_> = all[count..].iter().filter_map(|&(at, note)| Some((at, note.as_type()?))).collect();
        types.sort_by_key(|&(position, _)| position);
        types
    }

    pub fn note_type(&self, model: &Model, id: NodeId, position: usize) {
        let Some(interest) = self.interest.filter(|_| self.is_on()) else { return };
        let all = &mut self.notes.borrow_mut().all;
        let outer = all.last().filter(|&&(at, _)| at == position).and_then(|&(_, note)| note.as_type());
        if (interest.in_type)(model, id, outer) {
            all.push((position, Note::Type(id.0 as u32)));
        }
    }

    pub fn wants_labels(&self) -> bool {
        self.is_on() && self.interest.is_some_and(|interest| interest.in_labels)
    }

    fn note_label(&self, label: &str, position: usize) {
        if label.is_empty() {
            return;
        }
        let mut notes = self.notes.borrow_mut();
        let mut indexes = self.label_indexes.borrow_mut();
        let index = indexes.get(label).copied().unwrap_or(notes.labels.len() as u32);
        if index as usize == notes.labels.len() {
            notes.labels.push(label.into());
            indexes.insert(label.into(), index);
        }
        notes.all.push((position, Note::Label(index)));
    }

    /// A controller may read the content of a string from another buffer, or be skipped because its
    /// outcome is remembered. So whoever wants notes on embedded items records them separately.
    pub fn pause_inside_string(&self, control: &Control) -> Option<Pause<'_>> {
        if matches!(control, Control::And { .. }) { None } else { self.pause() }
    }

    pub fn pause(&self) -> Option<Pause<'_>> {
        self.is_on.replace(false).then(|| Pause(self))
    }
}

impl Matcher<'_> {
    /// Gives the notes on the one item in `bytes`, if it matches the type.
    pub fn record(
        model: &Model,
        id: NodeId,
        bytes: &[u8],
        format: Format,
        limits: Limits,
        interest: Interest,
    ) -> Result<Notes, Error> {
        let mut matcher = Matcher::new(model);
        matcher.recorder = Recorder::with_interest(interest);
        rt::decode_all(bytes, format, limits, |decoder| matcher.item(id, decoder))?;
        let mut notes = matcher.recorder.notes.into_inner();
        notes.sort();
        Ok(notes)
    }

    pub(super) fn record_element(&self, part: NodeId, label: &str, position: usize) {
        if self.recorder.wants_labels() && !self.model.is_group(part) {
            self.recorder.note_label(label, position);
        }
    }

    pub(super) fn record_key(&self, entry: &Entry, position: usize) {
        if self.recorder.wants_labels() {
            self.recorder.note_label(self.model.member_label(entry), position);
        }
    }
}
