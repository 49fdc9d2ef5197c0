//! Groups in arrays.

use cddl_runtime::rt::{ArrayReader, Miss, Purpose, ReadResult};

use super::Matcher;
use crate::model::{Entry, Kind, NodeId, kinds};

impl Matcher<'_> {
    /// Matches a group, or a type as one element. `last` says that nothing follows in the array.
    pub(super) fn part(&self, id: NodeId, label: &str, array: &mut ArrayReader<'_, '_>, last: bool) -> ReadResult<()> {
        #[cfg(feature = "notation")]
        self.record_element(id, label, array.decoder().position());
        match self.model.peeled(id) {
            Kind::Sequence(entries) => {
                self.open(array.decoder())?;
                let is_last = |index| last && index + 1 == entries.len();
                self.close(
                    entries.iter().enumerate().try_for_each(|(index, entry)| self.entry(entry, array, is_last(index))),
                )
            }
            Kind::GroupChoice(alternatives) => {
                let found = alternatives.iter().find_map(|each| {
                    let trial_key = self.trial_key(each.node, Purpose::Alternative { is_last: last });
                    array.attempt_at(trial_key, |array| {
                        self.tentatively(true, || {
                            array.alternative(last, |array, last| self.part(each.node, "", array, last))
                        })
                    })
                });
                found.ok_or(Miss)
            }
            kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => {
                array.element(label, |decoder| self.item(id, decoder))
            }
        }
    }

    fn entry(&self, entry: &Entry, array: &mut ArrayReader<'_, '_>, last: bool) -> ReadResult<()> {
        let label = if array.decoder().is_tracing() { self.model.element_label(entry) } else { "" };
        #[cfg(feature = "notation")]
        let label = if self.recorder.is_on() { self.model.element_label(entry) } else { label };
        let last = last && entry.max == 1;
        let once = |array: &mut ArrayReader<'_, '_>| {
            self.tentatively(true, || match self.model.is_recursive_group(entry.value) {
                true => array.nested(|array| self.part(entry.value, label, array, last)),
                false => self.part(entry.value, label, array, last),
            })
        };
        let trial_key = self.trial_key(entry.value, Purpose::Part { is_last: last });
        match (entry.min, entry.max) {
            (1, 1) => once(array),
            (0, 1) => array.optional_at(trial_key, entry.room, once).map(drop),
            (min, max) => array.repeated_at(trial_key, min, max, once),
        }
    }
}
