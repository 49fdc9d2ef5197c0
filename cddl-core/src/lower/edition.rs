//! What an edition decides. The rest of lowering asks the policy, and later stages never hear of editions.

use super::api;
use super::items::Items;
use super::naming::{self, Naming};
use crate::options::Edition;

pub(super) struct Policy {
    pub naming: &'static dyn Naming,
    /// Gives each item its constructors, conversions and accessors.
    pub plan_api: fn(&mut Items),
    /// A constant rule is a `const`, and not a unit struct.
    pub has_const_items: bool,
    /// `? key: constant` is a `bool`, and not an `Option<()>`.
    pub has_presence_flags: bool,
    /// `true / null` is an enum, and an alternative that names a constant has no payload.
    pub constants_are_unit_variants: bool,
    /// `int / tstr` is the runtime's `IntOrText`.
    pub shares_int_or_text: bool,
    /// Inline types that come from one piece of the schema are generated once.
    pub shares_inline_types: bool,
    /// A choice tries the alternatives of inner choices that an earlier one would leave nothing to.
    pub tries_shadowed_alternatives: bool,
    /// `Default` may fill in a required value, if zero or an empty string is valid there.
    pub default_invents_values: bool,
}

impl Policy {
    pub fn of(edition: Edition) -> &'static Self {
        match edition {
            Edition::First => &Self {
                naming: &naming::FirstEdition,
                plan_api: api::plan_minimal,
                has_const_items: false,
                has_presence_flags: false,
                constants_are_unit_variants: false,
                shares_int_or_text: false,
                shares_inline_types: false,
                tries_shadowed_alternatives: false,
                default_invents_values: true,
            },
            Edition::Second => &Self {
                naming: &naming::SecondEdition,
                plan_api: api::plan_full,
                has_const_items: true,
                has_presence_flags: true,
                constants_are_unit_variants: true,
                shares_int_or_text: true,
                shares_inline_types: true,
                tries_shadowed_alternatives: true,
                default_invents_values: false,
            },
        }
    }
}
