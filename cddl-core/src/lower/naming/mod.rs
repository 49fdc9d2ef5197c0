//! Rust names for types, fields and variants.
//!
//! An edition says what each would like to be called, and who gets a name that several want. What is
//! here is the same in every edition: options select a member by its spellings, and may rename it.

mod discriminators;
mod edition_1;
mod edition_2;
pub(super) mod identifiers;

pub(super) use edition_1::FirstEdition;
pub(super) use edition_2::SecondEdition;

use super::items::Items;
use super::records::Placed;
use super::{Lowerer, UseSite};
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Context, Model, NodeId, RuleId};
use crate::source::Span;

pub(super) trait Naming {
    /// Where a rule's type goes and what it is called. An instance whose arguments have no names has none.
    fn rule(&self, model: &Model, id: RuleId) -> Option<UseSite>;

    /// A request for each entry, whether it needs a field or not.
    fn fields(&self, lowerer: &Lowerer<'_>, entries: &[Placed<'_>], context: Context, parent: &UseSite)
    -> Vec<Request>;

    /// `context` is that of a group choice.
    fn variants(
        &self,
        lowerer: &Lowerer<'_>,
        alternatives: &[Alternative],
        context: Option<Context>,
        parent: &UseSite,
    ) -> Vec<Request>;

    /// Gives each request a name that no other gets. `separator` goes before a number.
    fn grant(&self, requests: &[Request], separator: &str, clashes: &mut Vec<Diagnostic>) -> Vec<String>;

    /// Makes the names of the items distinct.
    fn name_items(&self, items: &mut Items) -> Vec<Diagnostic>;

    /// Whether the name of a variant, which here follows that of its enum, says what that of its one field does.
    fn is_named_after(&self, variant: &str, field: &str) -> bool;

    /// Where an inline array or map goes if it is named after the one group in it, and not after its parent.
    fn container_of_group(&self, lowerer: &Lowerer<'_>, group: NodeId) -> Option<UseSite>;
}

/// Something that needs a name.
#[derive(Clone, Default)]
pub(super) struct Request {
    /// The best comes first.
    pub wishes: Vec<String>,
    /// How many of the wishes are as good as the first, so that getting one deserves no warning.
    pub good_wishes: usize,
    /// Names that it would wish for beside other siblings, and that they therefore cannot have.
    pub reserved: Vec<String>,
    /// Among types, and in edition 1, the lower rank has the better claim.
    pub rank: u8,
    pub claim: Claim,
    /// It is a variant with no payload, or a field that is no table.
    pub is_simple: bool,
    /// What the schema calls it, if the name comes from that.
    pub spelling: Option<String>,
    /// What else options can select it by.
    pub selectors: Vec<String>,
    /// For a variant: the constant that tells it from the others. It is a selector unless a sibling has it too.
    pub discriminator: Option<String>,
    /// For a field: the schema names it, rather than its type or its place.
    pub is_named: bool,
    /// For a field of a named group: its first wish if that group were a struct of its own.
    pub name_in_group: Option<String>,
    /// For an entry that is a constant: the name of a method that gives it.
    pub method: Option<String>,
    /// What a search of the documentation should find it by.
    pub alias: Option<String>,
    pub span: Span,
}

/// Where the first wish of a field or a variant comes from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Claim {
    /// From `rename` or a `; @name` comment.
    Chosen,
    #[default]
    Inferred,
    /// From its kind alone, as `extra` and `Text` are.
    Stock,
}

/// The name of a field or a variant.
#[derive(Clone)]
pub(super) struct MemberName {
    pub name: String,
    pub is_named: bool,
    /// What an inline type in it adds to the name of its parent.
    pub stem: String,
    pub alias: Option<String>,
    /// What options can select it by.
    pub paths: Vec<String>,
}

/// What an entry of a record is called.
pub(super) enum EntryName {
    Field(MemberName),
    /// A required constant has no field, but an enum may have a method that gives it.
    Constant(Option<String>),
}

impl Lowerer<'_> {
    pub(super) fn entry_names(&self, entries: &[Placed<'_>], context: Context, parent: &UseSite) -> Vec<EntryName> {
        let requests = self.policy.naming.fields(self, entries, context, parent);
        let mut names: Vec<_> = requests.iter().map(|request| EntryName::Constant(request.method.clone())).collect();
        let mut positions = Vec::new();
        let mut members = Vec::new();
        for (position, (placed, request)) in entries.iter().zip(requests).enumerate() {
            if self.required_constant(placed.entry, context).is_none() {
                let group_paths = placed.group.as_ref().map_or(&[][..], |group| &group.paths);
                positions.push(position);
                members.push((request, [&parent.paths[..], group_paths].concat()));
            }
        }
        for (position, name) in positions.into_iter().zip(self.member_names(members, false)) {
            names[position] = EntryName::Field(name);
        }
        names
    }

    pub(super) fn variant_names(
        &self,
        alternatives: &[Alternative],
        context: Option<Context>,
        parent: &UseSite,
    ) -> Vec<MemberName> {
        let mut requests = self.policy.naming.variants(self, alternatives, context, parent);
        for (request, each) in requests.iter_mut().zip(alternatives).filter(|_| self.selection.is_needed) {
            request.discriminator = self.discriminator(each.node, context);
        }
        self.member_names(requests.into_iter().map(|request| (request, parent.paths.clone())).collect(), true)
    }

    /// Each request comes with the paths of what it is a member of.
    fn member_names(&self, members: Vec<(Request, Vec<String>)>, are_variants: bool) -> Vec<MemberName> {
        let naming = self.policy.naming;
        let separator = if are_variants { "" } else { "_" };
        let (mut requests, outer_paths): (Vec<_>, Vec<_>) = members.into_iter().unzip();
        // Options also select a member by the name that it would otherwise have.
        let usual_names = naming.grant(&requests, separator, &mut Vec::new());
        discriminators::keep_distinct(&mut requests, &usual_names);
        let mut all_paths = Vec::new();
        for ((request, outer), usual) in requests.iter_mut().zip(outer_paths).zip(usual_names) {
            let mut paths = self.selection.paths(&outer, || [&request.selectors[..], &[usual]].concat());
            paths.extend(self.selection.paths(&outer, || Vec::from_iter(request.discriminator.clone())));
            if let Some(new_name) = self.selection.new_name(&paths, are_variants) {
                request.wishes.insert(0, new_name.clone());
                request.claim = Claim::Chosen;
                request.is_named = true;
                request.name_in_group = None;
            }
            all_paths.push(paths);
        }
        let names = naming.grant(&requests, separator, &mut self.clashes.borrow_mut());
        let member = |((request, name), paths): ((Request, String), _)| MemberName {
            stem: (request.name_in_group.filter(|_| name == request.wishes[0] || request.claim == Claim::Stock))
                .unwrap_or_else(|| name.clone()),
            is_named: request.is_named,
            alias: request.alias,
            name,
            paths,
        };
        requests.into_iter().zip(names).zip(all_paths).map(member).collect()
    }
}

/// The help that every warning about a clash of names ends with.
const HOW_TO_RENAME: &str = "name one of them with a `; @name` comment, or with the `rename` option";
