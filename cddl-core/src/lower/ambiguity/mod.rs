//! Finds the arrays and maps whose parts can each be valid while the whole is not.
//!
//! An encoder must write nothing that the schema forbids. Usually it is enough to check each field by itself, but a
//! reader does not know which field an element or a member was written for:
//!
//! ```cddl
//! row = [* uint, 0..9]                  ; the repetition takes every element, and leaves none for `0..9`
//! user = {id: uint, * tstr => any}      ; the table can be given the key "id", which the map then has twice
//! ```
//!
//! The sure way to find out is to *read back* what was written, which is as costly as decoding. So this module proves,
//! where it can, that reading back is never needed, or names the values that need it. The result is a [`ReadBack`]: for
//! `row` it is `Always`, and for `user` it is `OnKeys` with the one key `"id"`. Where no proof is found, the answer is to
//! read back, which is slower but never wrong.

mod arrays;
mod maps;
mod table_keys;

use super::items::ReadBack;
use crate::model::{Context, Kind, Model, NodeId, all_reached, kinds};

/// When the array or the map that holds `group` has to be read back. `has_json` says that its type can write JSON.
pub(super) fn read_back(model: &Model, group: NodeId, context: Context, has_json: bool) -> ReadBack {
    match context {
        Context::Array => arrays::read_back(model, group, has_json),
        Context::Map => maps::read_back(model, group),
    }
}

impl ReadBack {
    /// Whether the record may get `Default`. That is public API, so a proof that is added later must not change it.
    pub(super) fn allows_default(&self) -> bool {
        match self {
            Self::InJson(otherwise) => otherwise.allows_default(),
            _ => matches!(self, Self::Never | Self::OnKeys { .. }),
        }
    }
}

/// Whether every type in a group has a key.
pub(super) fn has_only_members(model: &Model, group: NodeId) -> bool {
    all_reached(group, |node| match &model[node].kind {
        Kind::Sequence(entries) => entries
            .iter()
            .filter(|entry| entry.key.is_none())
            .map(|entry| model.is_group(entry.value).then_some(entry.value))
            .collect(),
        kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } | Kind::GroupChoice(_) => {
            Some(model.children(node))
        }
    })
}
