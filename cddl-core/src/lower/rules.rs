//! The item for each named rule.

use super::items::repr::Repr;
use super::items::{Docs, ItemId, ItemKind, Origin};
use super::{Lowerer, UseSite};
use crate::model::{Kind, NodeId, RuleId, kinds};

impl Lowerer<'_> {
    /// An item named after a rule, unless that is an instance whose arguments have no names.
    pub(super) fn named_item(&mut self, id: RuleId) -> Option<ItemId> {
        let model = self.model;
        let rule = &self.model[id];
        let listings = rule.definitions.iter().map(|&span| model.sources.listing(span));
        let cddl = rule
            .used_at
            .map(|span| model.sources.snippet(span))
            .into_iter()
            .chain(listings)
            .collect::<Vec<_>>()
            .join("\n");
        let site = self.policy.naming.rule(model, id)?;
        let origin = if rule.args.is_empty() { Origin::Rule } else { Origin::Instance };
        let span = rule.used_at.or(rule.definitions.first().copied()).unwrap_or_default();
        let comment = model.comment_on_nullable(rule.body).filter(|_| rule.comments.doc.is_empty());
        let comment = comment.unwrap_or(&rule.comments.doc).clone();
        let item = self.add_item(&site, origin, Docs { comment, cddl, alias: None }, span);
        self.items[item].rule.clone_from(&rule.name);
        self.items[item].is_root = model.root == Some(id);
        Some(item)
    }

    pub(super) fn rule_item(&mut self, rule: RuleId) -> Option<ItemId> {
        if let Some(&item) = self.rules.get(&rule) {
            return Some(item);
        }
        let item = self.named_item(rule)?;
        let body = self.model[rule].body;
        self.rules.insert(rule, item);
        self.share(rule, item);
        let paths = self.items[item].paths.clone();
        let options = self.selection.options;
        self.items[item].wants_newtype = self.selection.has("newtype", &options.newtype, &paths);
        self.items[item].is_boxed = self.selection.has("boxed", &options.boxed, &paths);
        let replacement = self.selection.values("replace", &options.replace, &paths).pop();
        let replacement =
            replacement.map(|path| Repr::External { path: path.clone(), is_ordered: !self.holds_floats(body) });

        let site = UseSite::owned_by(item, &self.items[item]);
        let defined =
            if self.selection.has("keep_bytes", &options.keep_bytes, &paths) { self.keep_bytes(item) } else { item };
        match replacement {
            Some(replacement) => self.items[defined].kind = ItemKind::Alias(replacement),
            None => {
                self.items[defined].named_bits = self.named_bits(body);
                self.queue.push_back((body, UseSite { owner: Some(defined), ..site }));
            }
        }
        Some(item)
    }

    /// Makes a rule's item an alias of `Kept`, and gives the item for what is inside that.
    fn keep_bytes(&mut self, item: ItemId) -> ItemId {
        let outer = &self.items[item];
        let name = format!("{}Content", outer.name);
        let docs = outer.docs.clone();
        let span = outer.span;
        let rule = outer.rule.clone();
        let family = outer.family;
        let paths = outer.paths.clone();
        let site = UseSite { scope: outer.scope.clone(), ..UseSite::new(name, Vec::new()) };
        let inner = self.add_item(&site, Origin::Instance, docs, span);
        self.items[inner].rule = rule;
        self.items[inner].family = family;
        self.items[inner].paths = paths;
        self.items[item].kind = ItemKind::Alias(Repr::Kept(Box::new(Repr::Item(inner))));
        inner
    }

    /// As [`is_opaque`](Self::is_opaque), for a rule.
    pub(super) fn is_opaque_rule(&self, rule: RuleId) -> bool {
        self.is_fixed_by_option(rule) || self.is_opaque(self.model[rule].body)
    }

    fn is_fixed_by_option(&self, rule: RuleId) -> bool {
        let options = self.selection.options;
        let mut fixed = options.replace.iter().map(|(rule, _)| rule).chain(&options.keep_bytes).chain(&options.newtype);
        fixed.any(|selector| self.model.spellings(rule).contains(selector))
    }

    /// Whether a type is, under whatever names, a rule whose Rust type an option has fixed.
    pub(super) fn is_opaque(&self, mut node: NodeId) -> bool {
        loop {
            node = match &self.model[node].kind {
                Kind::Rule(rule) if self.is_fixed_by_option(*rule) => return true,
                Kind::Rule(rule) => self.model[*rule].body,
                Kind::Unwrapped { inner, .. } | Kind::Control { target: inner, .. } => *inner,
                kinds!(leaf | container | group) | Kind::Choice { .. } => return false,
            };
        }
    }
}
