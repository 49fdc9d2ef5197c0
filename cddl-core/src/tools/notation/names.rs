//! What a schema calls the items of one encoding, worked out from the matcher's notes.

use std::borrow::Cow;

use cddl_runtime::Error;
use cddl_runtime::rt::Format;

use super::head::{ARRAY, BREAK, Form, Head};
use super::wire::{Document, Encoded};
use crate::matcher::Matcher;
use crate::matcher::recorder::{Interest, Notes};
use crate::matcher::rule::Rule;
use crate::model::{Control, Kind, Model, NodeId, is_socket};

/// The default has no names.
#[derive(Default)]
pub(super) struct Names<'s> {
    rule: Option<Rule<'s>>,
    notes: Notes,
}

/// The content of a byte string, as one item with its own names.
pub(super) struct Embedded<'a> {
    pub document: Document<'a>,
    pub names: Names<'a>,
    /// The item is an array that was put around a sequence, as `.cborseq` sees it.
    pub is_sequence: bool,
}

impl<'s> Names<'s> {
    pub fn of_rule(rule: Rule<'s>, bytes: &[u8]) -> Result<Self, Error> {
        // The error of a check also names the rule.
        Self::of_type(rule, rule.model[rule.id].body, bytes)
            .map_err(|error| rule.check_cbor(bytes).err().unwrap_or(error))
    }

    fn of_type(rule: Rule<'s>, id: NodeId, bytes: &[u8]) -> Result<Self, Error> {
        let interest = Interest { in_labels: true, in_type: gives_names };
        let notes = Matcher::record(rule.model, id, bytes, Format::Cbor, rule.limits, interest)?;
        Ok(Self { rule: Some(rule), notes })
    }

    /// The name of the place where the item stands: an element of an array, or a key.
    pub fn of_place(&self, position: usize) -> Option<&str> {
        self.notes.label_at(position)
    }

    /// The name that an enumeration or a rule gives to the item's value.
    pub fn of_value(&self, position: usize) -> Option<&str> {
        let model = self.rule?.model;
        let types = self.notes.types_at(position);
        let mut steps = types.clone().zip(types.clone().skip(1));
        let enumerated = steps.find_map(|(choice, taken)| enumerated_name(model, choice, taken));
        enumerated.or_else(|| types.clone().find_map(|id| constant_name(model, id)))
    }

    /// What a byte string holds, if the schema says that it is CBOR and it is not too deep to be parsed again.
    pub fn embedded<'a>(&'a self, string: Encoded<'a>) -> Option<Embedded<'a>> {
        let rule = self.rule?;
        let control = self.notes.types_at(string.position).find_map(|id| embedding(rule.model, id))?;
        let is_sequence = matches!(control, Control::CborSeq(_));
        let array = Head { major: ARRAY, form: Form::Indefinite, argument: 0 };
        let (bytes, depth): (Cow<'a, [u8]>, _) = match is_sequence {
            true => ([&array.to_bytes(), string.content(), &[BREAK]].concat().into(), string.depth_left),
            false => (string.content().into(), string.depth_left.checked_sub(1)?),
        };
        let names = Names::of_type(rule, *control.types().first()?, &bytes).ok()?;
        Some(Embedded { document: Document::read_within(bytes, depth)?, names, is_sequence })
    }
}

/// Most types give no name, and leaving them out keeps the notes on a large item few.
fn gives_names(model: &Model, id: NodeId, outer: Option<NodeId>) -> bool {
    matches!(model.peeled(id), Kind::Choice { alternatives, .. } if alternatives.iter().any(|each| each.label.is_some()))
        || outer.is_some_and(|choice| enumerated_name(model, choice, id).is_some())
        || constant_name(model, id).is_some()
        || embedding(model, id).is_some()
}

fn embedding(model: &Model, id: NodeId) -> Option<&Control> {
    let Kind::Control { control, .. } = model.peeled(id) else { return None };
    matches!(control, Control::Cbor(_) | Control::CborSeq(_)).then_some(control)
}

fn enumerated_name(model: &Model, choice: NodeId, taken: NodeId) -> Option<&str> {
    let Kind::Choice { alternatives, .. } = model.peeled(choice) else { return None };
    alternatives.iter().find(|each| each.node == taken)?.label.as_deref()
}

fn constant_name(model: &Model, id: NodeId) -> Option<&str> {
    let rule = &model[model.named_rule(id)?];
    // A socket or a generic rule names a kind of value, even where there is only one.
    (model.scalar(id).is_some() && rule.args.is_empty() && !is_socket(&rule.name)).then_some(&rule.name)
}
