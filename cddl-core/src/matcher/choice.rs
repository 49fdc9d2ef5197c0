//! Type choices.

use cddl_runtime::rt::{Decoder, Head, Miss, Purpose, ReadResult};

use super::Matcher;
use crate::model::{Alternative, FirstSet, NodeId, Position};

/// With more frames open than these, an alternative that fails late is not tried if a discriminator rules it out.
const SHALLOW_FRAMES: usize = 24;

impl Matcher<'_> {
    pub(super) fn choice(&self, id: NodeId, alternatives: &[Alternative], decoder: &mut Decoder<'_>) -> ReadResult<()> {
        // In extended JSON an item's head does not say what it is, since a text may be bytes and tags are left out.
        if decoder.is_extended_json() {
            return alternatives.iter().find_map(|each| self.alternative(each.node, decoder)).ok_or(Miss);
        }
        // Near the top of an item, reading some of it twice costs less than looking ahead does. That also leaves
        // the matcher a judge of the looking ahead that generated code does.
        if decoder.is_tracing()
            || (self.frames.get() > SHALLOW_FRAMES && matches!(decoder.peek(), Head::Array | Head::Map))
        {
            let suspects = self.suspects(id, alternatives, decoder)?;
            return suspects.into_iter().find_map(|node| self.alternative(node, decoder)).ok_or(Miss);
        }
        let mut rest = alternatives.iter();
        loop {
            let is_json = decoder.is_json();
            let head = decoder.peek();
            let next = rest.find(|each| self.model.first_set(each.node).admits(head, is_json)).ok_or(Miss)?;
            if self.alternative(next.node, decoder).is_some() {
                return Ok(());
            }
        }
    }

    fn alternative(&self, node: NodeId, decoder: &mut Decoder<'_>) -> Option<()> {
        let read = |decoder: &mut Decoder<'_>| self.tentatively(true, || self.item(node, decoder));
        decoder.attempt_at(self.trial_key(node, Purpose::Item), read)
    }

    /// The alternatives that the item's head and its discriminators allow. If there is none, it traces that.
    fn suspects(&self, id: NodeId, alternatives: &[Alternative], decoder: &mut Decoder<'_>) -> ReadResult<Vec<NodeId>> {
        let is_json = decoder.is_json();
        let head = decoder.peek();
        let nodes = alternatives.iter().map(|each| each.node);
        let mut suspects: Vec<_> = nodes.filter(|&node| self.model.first_set(node).admits(head, is_json)).collect();
        if suspects.is_empty() {
            return Err(if decoder.is_tracing() { decoder.expected(&self.model.describe_choice(id)) } else { Miss });
        }
        if matches!(head, Head::Array | Head::Map) {
            let is_array = head == Head::Array;
            while let Some(fewer) = self.narrow(&suspects, is_array, decoder)? {
                suspects = fewer;
            }
        }
        Ok(suspects)
    }

    /// Those of the suspects that are left by the first discriminator that rules any out.
    fn narrow(
        &self,
        suspects: &[NodeId],
        is_array: bool,
        decoder: &mut Decoder<'_>,
    ) -> ReadResult<Option<Vec<NodeId>>> {
        if suspects.len() < 2 {
            return Ok(None);
        }
        let is_json = decoder.is_json();
        let is_blaming = decoder.is_tracing();
        for test in self.model.discriminator_tests(suspects) {
            let head = match test.position {
                Position::Element(index) if is_array => decoder.peek_element(*index),
                Position::Member(key) if !is_array => decoder.peek_member(key.atom_in(is_json)),
                Position::Element(_) | Position::Member(_) => continue,
            };
            // The item is known to fail when it is traced. If it names an alternative, the blame is that one's.
            let is_named = is_blaming && test.values.iter().flatten().any(|values| values.admits(head, is_json));
            let allows = |values: &Option<&FirstSet>| values.map_or(!is_named, |values| values.admits(head, is_json));
            let left: Vec<_> =
                suspects.iter().zip(&test.values).filter(|(_, values)| allows(values)).map(|(&node, _)| node).collect();
            if left.is_empty() {
                let known = FirstSet::union(test.values.iter().copied().flatten()).describe();
                return Err(match test.position {
                    Position::Element(index) => decoder.expected_element(*index, test.label, &known),
                    Position::Member(key) => decoder.expected_member(key.atom_in(is_json), test.label, &known),
                });
            }
            if left.len() < suspects.len() {
                return Ok(Some(left));
            }
        }
        Ok(None)
    }
}
