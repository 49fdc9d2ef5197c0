//! The item for each named rule.

use super::items::{Docs, ItemId, ItemKind, Origin};
use super::repr::Repr;
use super::{Lowerer, Site, names};
use crate::model::{Control, Kind, NodeId, RuleId};

impl Lowerer<'_> {
    /// A rule is selected by its name, and one use of a generic rule also as it is written.
    pub(super) fn rule_paths(&self, id: RuleId) -> Vec<String> {
        let rule = &self.model[id];
        [rule.name.clone()].into_iter().chain(rule.used_at.map(|span| self.model.sources.snippet(span))).collect()
    }

    /// An item named after a rule, unless that is an instance whose arguments have no names.
    pub(super) fn named_item(&mut self, id: RuleId) -> Option<ItemId> {
        let (model, rule) = (self.model, &self.model[id]);
        let listings = rule.definitions.iter().map(|&span| model.sources.listing(span));
        let cddl = rule
            .used_at
            .map(|span| model.sources.snippet(span))
            .into_iter()
            .chain(listings)
            .collect::<Vec<_>>()
            .join("\n");
        let site = Site::new(names::of_rule(model, id)?, self.rule_paths(id));
        let origin = if rule.args.is_empty() { Origin::Rule } else { Origin::Instance };
        let span = rule.used_at.or(rule.definitions.first().copied()).unwrap_or_default();
        let item = self.add_item(&site, origin, Docs { comment: rule.comments.doc.clone(), cddl }, span);
        self.items[item].rule.clone_from(&rule.name);
        Some(item)
    }

    pub(super) fn rule_item(&mut self, rule: RuleId) -> Option<ItemId> {
        if let Some(&item) = self.rules.get(&rule) {
            return Some(item);
        }
        let (item, body) = (self.named_item(rule)?, self.model[rule].body);
        self.rules.insert(rule, item);
        let (paths, options) = (self.items[item].paths.clone(), self.selection.options);
        self.items[item].wants_newtype = self.selection.has("newtype", &options.newtype, &paths);
        self.items[item].is_boxed = self.selection.has("boxed", &options.boxed, &paths);
        let replacement = self.selection.values("replace", &options.replace, &paths).pop();
        let replacement =
            replacement.map(|path| Repr::External { path: path.clone(), is_ordered: !self.holds_floats(body) });

        let site = Site::owned_by(item, &self.items[item]);
        let defined =
            if self.selection.has("keep_bytes", &options.keep_bytes, &paths) { self.keep_bytes(item) } else { item };
        match replacement {
            Some(replacement) => self.items[defined].kind = ItemKind::Alias(replacement),
            None => {
                self.items[defined].flags = self.named_bits(body);
                self.queue.push_back((body, Site { owner: Some(defined), ..site }));
            }
        }
        Some(item)
    }

    /// Makes a rule's item an alias of `Kept`, and gives the item for what is inside that.
    fn keep_bytes(&mut self, item: ItemId) -> ItemId {
        let outer = &self.items[item];
        let (name, docs, span) = (format!("{}Content", outer.name), outer.docs.clone(), outer.span);
        let (rule, family, paths) = (outer.rule.clone(), outer.family, outer.paths.clone());
        let inner = self.add_item(&Site::new(name, Vec::new()), Origin::Instance, docs, span);
        (self.items[inner].rule, self.items[inner].family, self.items[inner].paths) = (rule, family, paths);
        self.items[item].kind = ItemKind::Alias(Repr::Kept(Box::new(Repr::Item(inner))));
        inner
    }

    /// Whether a type is, under whatever names, a rule whose Rust type an option has fixed.
    pub(super) fn is_opaque(&self, mut node: NodeId) -> bool {
        let options = self.selection.options;
        loop {
            node = match &self.model[node].kind {
                Kind::Rule(rule) => {
                    let mut fixed =
                        options.replace.iter().map(|(rule, _)| rule).chain(&options.keep_bytes).chain(&options.newtype);
                    if fixed.any(|selector| self.rule_paths(*rule).contains(selector)) {
                        return true;
                    }
                    self.model[*rule].body
                }
                Kind::Unwrapped { inner, .. } | Kind::Control { target: inner, .. } => *inner,
                _ => return false,
            };
        }
    }

    /// The names that a `.bits` gives its bits, by an enumeration or by rules.
    fn named_bits(&self, body: NodeId) -> Vec<(String, u64)> {
        let model = self.model;
        let Kind::Control { control: Control::Bits(_, controller), .. } = &model[body].kind else { return Vec::new() };
        let (mut stack, mut seen, mut bits) = (vec![(*controller, None)], std::collections::HashSet::new(), Vec::new());
        while let Some((node, label)) = stack.pop() {
            let name = label.or_else(|| model.named_rule(node).map(|rule| model[rule].name.as_str()));
            match (model.peeled(node), model.scalar(node).and_then(|bit| u64::try_from(bit.as_int()?).ok())) {
                (Kind::Choice { alternatives, .. }, _) if seen.insert(model.peel(node)) => {
                    stack.extend(alternatives.iter().rev().map(|each| (each.node, each.label.as_deref())));
                }
                (_, bit) => bits.extend(name.zip(bit)),
            }
        }
        let wishes: Vec<_> = bits
            .iter()
            .map(|&(name, bit)| {
                [name.into(), format!("{name} {bit}")].map(|wish: String| names::constant_name(&wish)).into()
            })
            .collect();
        names::distinct(&wishes, "_").into_iter().zip(bits.iter().map(|&(_, bit)| bit)).collect()
    }
}
