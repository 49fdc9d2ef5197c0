//! The names of edition 2, which say what the schema says and repeat nothing.
//!
//! ```cddl
//! transaction_body = {
//!   1: [* transaction_output],    ; gives the field `outputs`
//!   2: coin,                      ; fee
//! }
//! ```
//!
//! Each member lists its wishes, from its [sources] with the words of its parent dropped, down to one
//! that no sibling can have. The [contest] then gives it the first that nobody else has a claim to.

mod contest;
mod fields;
mod sources;
mod types;
mod variants;
mod words;

use super::{Naming, Request};
use crate::diagnostic::Diagnostic;
use crate::lower::items::Items;
use crate::lower::records::Placed;
use crate::lower::{Lowerer, UseSite};
use crate::model::{Alternative, Context, Model, NodeId, RuleId};
use words::Words;

pub(in crate::lower) struct SecondEdition;

/// The rule of the struct or the enum that a member ends up in.
struct Parent {
    words: Words,
    /// Without its prefixes.
    own_name: Words,
}

impl Parent {
    fn of(site: &UseSite) -> Self {
        Self { words: Words::of(&site.scope.rule), own_name: Words::of_rule(&site.scope.rule) }
    }
}

impl Naming for SecondEdition {
    fn rule(&self, model: &Model, id: RuleId) -> Option<UseSite> {
        types::of_rule(model, id)
    }

    fn fields(
        &self,
        lowerer: &Lowerer<'_>,
        entries: &[Placed<'_>],
        context: Context,
        parent: &UseSite,
    ) -> Vec<Request> {
        lowerer.field_requests(entries, context, &Parent::of(parent))
    }

    fn variants(
        &self,
        lowerer: &Lowerer<'_>,
        alternatives: &[Alternative],
        context: Option<Context>,
        parent: &UseSite,
    ) -> Vec<Request> {
        let parent = Parent::of(parent);
        alternatives.iter().map(|each| lowerer.request_for_variant(each, context, &parent)).collect()
    }

    fn grant(&self, requests: &[Request], separator: &str, clashes: &mut Vec<Diagnostic>) -> Vec<String> {
        contest::grant(requests, separator, clashes)
    }

    fn name_items(&self, items: &mut Items) -> Vec<Diagnostic> {
        types::name_items(items)
    }

    fn is_named_after(&self, variant: &str, field: &str) -> bool {
        // The variant may have dropped words that the field keeps, and may have a discriminator behind it.
        Words::of(field).only_repeats(&Words::of(variant))
            || Words::of(field).only_repeats(&Words::of(variant.trim_end_matches(char::is_numeric)))
    }

    fn container_of_group(&self, lowerer: &Lowerer<'_>, group: NodeId) -> Option<UseSite> {
        self.rule(lowerer.model, lowerer.group_rule(lowerer.only_named_group(group)?.value)?)
    }
}

fn without_repeats(mut wishes: Vec<String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    wishes.retain(|wish| seen.insert(wish.clone()));
    wishes
}
