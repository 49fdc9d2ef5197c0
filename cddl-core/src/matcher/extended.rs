//! Extended JSON, in which text stands for byte strings and integer keys, and tags are left out.
//!
//! Against `#6.9({1 => bstr})`, the text `{"1": "AQ"}` stands for `9({1: h'01'})`. The runtime's cursor takes each of
//! those spellings where the schema asks for it. The item is then restored from the notes on which type took what.

use cddl_runtime::rt::{self, Decoder, Encoding, Format, Miss, ReadResult, TrialKey};
use cddl_runtime::{Decode, Error, Limits, Value};

use super::Matcher;
use super::recorder::{Interest, Recorder};
use crate::model::{Control, Kind, Model, NodeId, RuleId, kinds};

/// How an item differs from the JSON that stands for it.
enum Difference {
    Tag(u64),
    Bytes,
    /// Only a key can be text for an integer. Any other integer is as it was.
    Int,
}

fn difference(model: &Model, id: NodeId) -> Option<Difference> {
    match model.peeled(id) {
        Kind::Tag { numbers, .. } => numbers.single().map(|number| Difference::Tag(number as u64)),
        Kind::Bytes | Kind::Const(Value::Bytes(_)) => Some(Difference::Bytes),
        Kind::Int(..) | Kind::Const(Value::Int(_)) => Some(Difference::Int),
        kinds!(reference | group)
        | Kind::Any
        | Kind::Const(_)
        | Kind::ByFormat(_)
        | Kind::Float(_)
        | Kind::FloatRange { .. }
        | Kind::Text
        | Kind::Simple(..)
        | Kind::Major { .. }
        | Kind::Array(_)
        | Kind::Map(_)
        | Kind::Choice { .. }
        | Kind::Control { .. } => None,
    }
}

impl<'m> Matcher<'m> {
    /// The item that a text of extended JSON stands for, if it matches the rule. Its numbers are still JSON's.
    pub fn restore(model: &'m Model, rule: RuleId, text: &str, limits: Limits) -> Result<Vec<u8>, Error> {
        let interest = Interest { in_labels: false, in_type: |model, id, _| difference(model, id).is_some() };
        let matcher = Self { recorder: Recorder::with_interest(interest), ..Self::new(model) };
        rt::decode_extended_json(text, limits, &mut |decoder| {
            matcher.restoring(decoder, |decoder| matcher.rule(rule, decoder))
        })
    }

    /// A control is about the item that the JSON stands for: `.size` counts bytes, and not their base64.
    pub(super) fn control_on_restored(
        &self,
        target: NodeId,
        control: &Control,
        trial_key: TrialKey,
        decoder: &mut Decoder<'_>,
    ) -> ReadResult<()> {
        if let (Kind::Any, Control::And { other, .. }) = (self.model.peeled(target), control) {
            return self.item(*other, decoder);
        }
        let start = decoder.position();
        let item = self.restoring(decoder, |decoder| self.item(target, decoder))?;
        let _pause = self.recorder.pause();
        decoder.derived(start, trial_key, &item, Format::Json, |inner| {
            self.controller(control, inner).map(|()| inner.seek(item.len()))
        })
    }

    /// Matches the next item with `read`, and gives what it stands for.
    fn restoring(
        &self,
        decoder: &mut Decoder<'_>,
        read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<()>,
    ) -> ReadResult<Vec<u8>> {
        let start = decoder.position();
        let notes_before = self.recorder.count();
        read(decoder)?;
        let json = decoder.since(start);
        let mut item = Vec::with_capacity(json.len());
        let mut copied = 0;
        for (position, id) in self.recorder.types_since(notes_before) {
            item.extend_from_slice(json.get(copied..position - start).ok_or(Miss)?);
            copied = position - start;
            let difference = difference(self.model, id).ok_or(Miss)?;
            if let Difference::Tag(number) = difference {
                let tagged = rt::unchecked_cbor::<Value>(&Value::Tag(number, Box::new(Value::Null)));
                // All but the one byte of the null is the head.
                item.extend_from_slice(&tagged[..tagged.len() - 1]);
            } else if let Ok((Value::Text(text), rest)) = Value::from_cbor_prefix(&json[copied..]) {
                let value = match difference {
                    Difference::Bytes => Encoding::B64u.decode(&text).map(Value::from),
                    Difference::Int | Difference::Tag(_) => text.parse().ok().map(Value::Int),
                };
                item.extend(rt::unchecked_cbor::<Value>(&value.ok_or(Miss)?));
                copied = json.len() - rest.len();
            }
        }
        item.extend_from_slice(&json[copied..]);
        Ok(item)
    }
}
