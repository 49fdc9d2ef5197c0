//! Constants that JSON and CBOR each spell in their own way.
//!
//! A schema for both formats writes a key as `"iss" .feature "json" / 1 .feature "cbor"` (RFC 9711,
//! through its generic rule `JC`). By the letter, that is a choice of two keys in either format. Its
//! authors mean one key, and so edition 2 makes it a [`Kind::ByFormat`].

use cddl_runtime::Value;

use crate::model::{Constant, Control, Kind, Model, NodeId, kinds};

pub(super) fn join(model: &mut Model) {
    for node in model.node_ids() {
        let Kind::Choice { alternatives, is_list: false } = &model[node].kind else { continue };
        let [first, second] = alternatives.as_slice() else { continue };
        let spelling = |format| marked(model, first.node, format).or_else(|| marked(model, second.node, format));
        if let (Some(json), Some(cbor)) = (spelling("json"), spelling("cbor")) {
            model.nodes[node.0].kind = match json == cbor {
                true => Kind::Const(cbor),
                false => Kind::ByFormat(Constant { in_json: Some(json), ..Constant::new(cbor) }),
            };
        }
    }
    model.forget_facts();
}

/// The constant that a type is, if it is marked with this `.feature`.
fn marked(model: &Model, node: NodeId, feature: &str) -> Option<Value> {
    match model.peeled(node) {
        Kind::Control { target, control: Control::Feature(name) } if name == feature => {
            if let Kind::Const(value) = &model[model.peel_annotations(*target)].kind {
                Some(value.clone())
            } else {
                None
            }
        }
        kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => None,
    }
}
