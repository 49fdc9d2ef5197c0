//! What the head of a matching item can look like. A first set may allow more than its type does,
//! never less, so types with disjoint first sets share no item.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::IntSet;
use crate::Value;
use crate::data::atom::Atom;
use crate::decode::Head;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FirstSet {
    pub ints: IntSet,
    pub floats: bool,
    pub bytes: bool,
    pub any_text: bool,
    pub texts: BTreeSet<String>,
    pub arrays: bool,
    pub maps: bool,
    pub tags: IntSet,
    pub simples: IntSet,
    /// There may be no item: the group can be empty, or the member absent.
    pub absent: bool,
}

impl FirstSet {
    pub fn anything() -> Self {
        Self {
            ints: IntSet::all(),
            floats: true,
            bytes: true,
            any_text: true,
            texts: BTreeSet::new(),
            arrays: true,
            maps: true,
            tags: IntSet::range(0, i128::MAX),
            simples: IntSet::range(0, 255),
            absent: false,
        }
    }

    pub fn anything_or_nothing() -> Self {
        Self { absent: true, ..Self::anything() }
    }

    pub fn of_value(value: &Value) -> Self {
        let mut first_set = Self::default();
        match (value.as_scalar(), value) {
            (Some(Atom::Int(n)), _) => first_set.ints = IntSet::range(n, n),
            (Some(Atom::Float(_)), _) => first_set.floats = true,
            (Some(Atom::Bytes(_)), _) => first_set.bytes = true,
            (Some(Atom::Text(text)), _) => first_set.texts = [text.into()].into(),
            (Some(Atom::Simple(n)), _) => first_set.simples = IntSet::range(n.into(), n.into()),
            (_, Value::Tag(number, _)) => first_set.tags = IntSet::range((*number).into(), (*number).into()),
            (_, Value::Map(_)) => first_set.maps = true,
            _ => first_set.arrays = true,
        }
        first_set
    }

    /// Allows every integer, text or tag if this allows any.
    pub fn kinds(&self) -> Self {
        let all = Self::anything();
        Self {
            ints: if self.ints.is_empty() { IntSet::default() } else { all.ints },
            any_text: self.has_texts(),
            texts: BTreeSet::new(),
            tags: if self.tags.is_empty() { IntSet::default() } else { all.tags },
            ..self.clone()
        }
    }

    pub fn union<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        let all: Vec<_> = all.into_iter().collect();
        let any = |flag: fn(&Self) -> bool| all.iter().any(|each| flag(each));
        let merged = |set: fn(&Self) -> &IntSet| all.iter().flat_map(|each| set(each).ranges()).copied().collect();
        Self {
            ints: merged(|each| &each.ints),
            floats: any(|each| each.floats),
            bytes: any(|each| each.bytes),
            any_text: any(|each| each.any_text),
            texts: all.iter().flat_map(|each| &each.texts).cloned().collect(),
            arrays: any(|each| each.arrays),
            maps: any(|each| each.maps),
            tags: merged(|each| &each.tags),
            simples: merged(|each| &each.simples),
            absent: any(|each| each.absent),
        }
    }

    pub fn intersect(&self, other: &Self) -> Self {
        let in_both = |text: &&String| self.has_text(text) && other.has_text(text);
        Self {
            ints: self.ints.intersect(&other.ints),
            floats: self.floats && other.floats,
            bytes: self.bytes && other.bytes,
            any_text: self.any_text && other.any_text,
            texts: self.texts.union(&other.texts).filter(in_both).cloned().collect(),
            arrays: self.arrays && other.arrays,
            maps: self.maps && other.maps,
            tags: self.tags.intersect(&other.tags),
            simples: self.simples.intersect(&other.simples),
            absent: self.absent && other.absent,
        }
    }

    /// Whether an item with this head may have the first set.
    pub fn admits(&self, head: Head<'_>, is_json: bool) -> bool {
        match head {
            Head::Int(n) => self.ints.contains(n.into()) || (is_json && self.floats),
            Head::WideInt => self.has_numbers(),
            Head::Float => self.floats,
            Head::Bytes => self.bytes,
            Head::Text(text) => self.any_text || core::str::from_utf8(text).is_ok_and(|text| self.has_text(text)),
            Head::Array => self.arrays,
            Head::Map => self.maps,
            Head::Tag(number) => self.tags.contains(number.into()),
            Head::Simple(n) => self.simples.contains(n.into()),
            Head::Absent => self.absent,
        }
    }

    pub fn has_text(&self, text: &str) -> bool {
        self.any_text || self.texts.contains(text)
    }

    pub fn has_texts(&self) -> bool {
        self.any_text || !self.texts.is_empty()
    }

    pub fn has_numbers(&self) -> bool {
        self.floats || !self.ints.is_empty()
    }

    /// Whether there is no item that it allows.
    pub fn is_empty(&self) -> bool {
        !self.overlaps(&Self::anything())
    }

    /// What it allows, for an error message.
    pub fn describe(&self) -> String {
        const MOST_SHOWN: usize = 12;
        let flags = [
            (self.floats, "a float"),
            (self.bytes, "a byte string"),
            (self.any_text, "a text string"),
            (self.arrays, "an array"),
            (self.maps, "a map"),
            (!self.tags.is_empty(), "a tag"),
            (self.simples.contains(20), "false"),
            (self.simples.contains(21), "true"),
            (self.simples.contains(22), "null"),
            (self.simples.overlaps(&IntSet::range(20, 22).complement()), "a simple value"),
        ];
        let mut kinds: Vec<_> =
            self.ints.ranges().iter().map(|&(min, max)| IntSet::range(min, max).to_string()).collect();
        kinds.extend(self.texts.iter().map(|text| Value::from(text.as_str()).to_string()));
        kinds.extend(flags.iter().filter(|(has, _)| *has).map(|(_, name)| name.to_string()));
        if kinds.len() > MOST_SHOWN {
            kinds.splice(MOST_SHOWN.., ["…".into()]);
        }
        kinds.join(" / ")
    }

    /// Whether some item may have both first sets.
    pub fn overlaps(&self, other: &Self) -> bool {
        (self.floats && other.floats)
            || (self.bytes && other.bytes)
            || (self.arrays && other.arrays)
            || (self.maps && other.maps)
            || (self.any_text && other.has_texts())
            || self.texts.iter().any(|text| other.has_text(text))
            || self.ints.overlaps(&other.ints)
            || self.tags.overlaps(&other.tags)
            || self.simples.overlaps(&other.simples)
    }
}
