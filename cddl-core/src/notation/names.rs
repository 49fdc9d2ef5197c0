//! What a schema calls the items of one encoding, worked out from the matcher's notes.

use std::borrow::Cow;
use std::collections::HashMap;

use cddl_runtime::Error;

use super::head::{ARRAY, BREAK, Form, Head};
use crate::Rule;
use crate::matcher::Matcher;
use crate::matcher::recorder::{Note, Notes};
use crate::model::{Control, Kind, Model, NodeId, is_socket};

/// The default has no names.
#[derive(Default)]
pub(super) struct Names<'s> {
    rule: Option<Rule<'s>>,
    by_position: HashMap<usize, Known<'s>>,
}

#[derive(Default)]
struct Known<'s> {
    label: Option<String>,
    enumerated: Option<&'s str>,
    constant: Option<&'s str>,
    embedding: Option<&'s Control>,
}

/// The content of a byte string, as one item with its own names.
pub(super) struct Embedded<'s, 'b> {
    pub bytes: Cow<'b, [u8]>,
    pub names: Names<'s>,
    /// The item is an array that was put around a sequence, as `.cborseq` sees it.
    pub is_sequence: bool,
}

impl<'s> Names<'s> {
    pub fn of_rule(rule: Rule<'s>, bytes: &[u8]) -> Result<Self, Error> {
        match Matcher::record(rule.model, rule.model[rule.id].body, bytes, rule.limits) {
            Ok(notes) => Ok(Self::from_notes(rule, notes)),
            // The error of a check also names the rule.
            Err(error) => Err(rule.check_cbor(bytes).err().unwrap_or(error)),
        }
    }

    fn from_notes(rule: Rule<'s>, notes: Notes) -> Self {
        let (model, mut by_position) = (rule.model, HashMap::<_, Known<'s>>::new());
        let mut previous = None;
        for (position, note) in notes {
            let known = by_position.entry(position).or_default();
            match note {
                Note::Label(label) => _ = known.label.get_or_insert(label),
                Note::Type(id) => {
                    let outer = previous.replace(id);
                    known.enumerated = known.enumerated.or_else(|| enumerated_name(model, outer?, id));
                    known.constant = known.constant.or_else(|| constant_name(model, id));
                    if let Kind::Control { control: control @ (Control::Cbor(_) | Control::CborSeq(_)), .. } =
                        model.peeled(id)
                    {
                        known.embedding.get_or_insert(control);
                    }
                }
            }
        }
        Self { rule: Some(rule), by_position }
    }

    /// The name of the place where the item stands: an element of an array, or a key.
    pub fn of_place(&self, position: usize) -> Option<&str> {
        self.by_position.get(&position)?.label.as_deref()
    }

    /// The name that an enumeration or a rule gives to the item's value.
    pub fn of_value(&self, position: usize) -> Option<&str> {
        self.by_position.get(&position).and_then(|known| known.enumerated.or(known.constant))
    }

    /// What the byte string at `position` holds, if the schema says that it is CBOR.
    pub fn embedded<'b>(&self, position: usize, content: &'b [u8]) -> Option<Embedded<'s, 'b>> {
        let (rule, control) = (self.rule?, self.by_position.get(&position)?.embedding?);
        let is_sequence = matches!(control, Control::CborSeq(_));
        let array = Head { major: ARRAY, form: Form::Indefinite, argument: 0 };
        let bytes: Cow<'b, [u8]> = match is_sequence {
            true => [&array.to_bytes(), content, &[BREAK]].concat().into(),
            false => content.into(),
        };
        let notes = Matcher::record(rule.model, *control.types().first()?, &bytes, rule.limits).ok()?;
        Some(Embedded { bytes, names: Self::from_notes(rule, notes), is_sequence })
    }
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
