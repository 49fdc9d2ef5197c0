//! The Rust type for each kind of CDDL type.

use std::collections::HashSet;

use cddl_runtime::rt::{INT_MAX, INT_MIN};

use super::items::repr::{self, Check, Probe, Repr};
use super::items::{Docs, ItemKind, Origin};
use super::{Lowerer, UseSite};
use crate::model::{Constant, Context, Control, IntSet, Kind, NodeId, RuleId, kinds};

/// A Rust type that nests deeper than this gets a name, to stay within rustc's limits.
pub(super) const DEEPEST_REPR: usize = 16;

pub(super) fn prelude_type(name: &str) -> Option<Repr> {
    let float = |bits, is_fixed| Some(Repr::Float { bits, is_fixed });
    Some(Repr::Runtime(match name {
        "int" => return Some(Repr::Int(INT_MIN, INT_MAX)),
        "bool" => return Some(Repr::Bool),
        "float" | "float32-64" => return float(64, false),
        "float16-32" => return float(32, false),
        "number" => "Number",
        "tdate" => "Tdate",
        "time" => "Time",
        "biguint" => "Biguint",
        "bignint" => "Bignint",
        "bigint" => "Bigint",
        "integer" => "Integer",
        "unsigned" => "Unsigned",
        "decfrac" => "Decfrac",
        "bigfloat" => "Bigfloat",
        "eb64url" => "Eb64url",
        "eb64legacy" => "Eb64legacy",
        "eb16" => "Eb16",
        "encoded-cbor" => "EncodedCbor",
        "uri" => "Uri",
        "b64url" => "B64url",
        "b64legacy" => "B64legacy",
        "regexp" => "Regexp",
        "mime-message" => "MimeMessage",
        "cbor-any" => "CborAny",
        _ => return None,
    }))
}

pub(super) fn integers(set: &IntSet) -> Repr {
    match (set.bounds(), set.ranges().len()) {
        (None, _) => repr::NEVER,
        (Some((min, max)), 1) => Repr::Int(min, max),
        (Some((min, max)), _) => Repr::Int(min, max).checked(Check::In(set.clone())),
    }
}

impl Lowerer<'_> {
    pub(super) fn lower(&mut self, node: NodeId, site: &UseSite) -> Repr {
        let shares = self.policy.shares_inline_types && site.owner.is_none();
        let original = self.model.original(node);
        if let Some(known) = self.types.get(&node).or(self.inline_types.get(&original).filter(|_| shares)).cloned() {
            return if shares { self.under_own_name(known, site) } else { known };
        }
        if self.active.contains(&node) {
            let item = self.inline_item(site, node);
            self.types.insert(node, Repr::Item(item));
            self.queue.push_back((node, UseSite::owned_by(item, &self.items[item])));
            return Repr::Item(item);
        }
        let mut repr = self.lower_anew(node, site);
        if !matches!(repr.core(), Repr::Body) {
            if repr.depth() > DEEPEST_REPR {
                let item = self.wrap(repr::NEVER, &site.child("inner"), node);
                self.items[item].kind = ItemKind::Newtype { repr, is_checked: false };
                repr = Repr::Item(item);
            }
            self.types.entry(node).or_insert_with(|| repr.clone());
            if shares {
                self.inline_types.entry(original).or_insert_with(|| repr.clone());
            }
        }
        repr
    }

    /// An inline type is named after its first use. Each later use gets an alias, so that the name to
    /// write there does not depend on the rest of the schema.
    fn under_own_name(&mut self, mut known: Repr, site: &UseSite) -> Repr {
        if let Repr::Item(item) = known.core_mut()
            && self.items[*item].origin == Origin::Inline
        {
            let name = (*item, site.scope.module.clone(), site.name.clone());
            *item = self.inline_names.get(&name).copied().unwrap_or_else(|| {
                let docs = Docs { cddl: self.items[*item].docs.cddl.clone(), ..Docs::default() };
                let alias = self.add_item(site, Origin::Inline, docs, self.items[*item].span);
                self.items[alias].kind = ItemKind::Alias(Repr::Item(*item));
                self.inline_names.insert(name, alias);
                alias
            });
        }
        known
    }

    pub(super) fn lower_anew(&mut self, node: NodeId, site: &UseSite) -> Repr {
        let was_new = self.active.insert(node);
        let repr = match self.model[node].kind {
            Kind::Rule(rule) => self.reference(rule, site),
            _ if self.model.is_never(node) => repr::NEVER,
            Kind::Any => repr::VALUE,
            Kind::Const(ref value) => self.constant(Constant::new(value.clone()), site),
            Kind::ByFormat(ref constant) => self.constant(constant.clone(), site),
            Kind::Int(min, max) => Repr::Int(min, max),
            Kind::Float(bits) => Repr::Float { bits, is_fixed: bits > 16 },
            Kind::FloatRange { min, max, inclusive } => {
                Repr::Float { bits: 64, is_fixed: false }.checked(Check::Between { min, max, inclusive })
            }
            Kind::Bytes => Repr::Bytes,
            Kind::Text => Repr::Text,
            Kind::Simple(min, max) => Repr::Simple(min, max),
            Kind::Major { major, min, max } => repr::VALUE.and(Probe::Major(major, min, max)),
            Kind::Tag { ref numbers, content } => match numbers.single() {
                Some(number) => Repr::Tag(number as u64, Box::new(self.lower(content, &site.wrapped()))),
                None => {
                    let check = (*numbers != IntSet::range(0, INT_MAX)).then(|| Check::In(numbers.clone()));
                    Repr::AnyTag(check, Box::new(self.lower(content, &site.content("content"))))
                }
            },
            Kind::Array(group) => self.container(node, group, Context::Array, site),
            Kind::Map(group) => self.container(node, group, Context::Map, site),
            Kind::Choice { is_list, .. } => self.choice(node, is_list, site),
            Kind::Control { target, ref control } => self.control(node, target, control, site),
            Kind::Unwrapped { inner, .. } => self.lower(inner, site),
            // Resolving has refused a group in the place of a type.
            Kind::Sequence(_) | Kind::GroupChoice(_) => repr::NEVER,
        };
        if was_new {
            self.active.remove(&node);
        }
        self.with_chosen_int(repr)
    }

    /// Narrows what would be an `i128` if the `int` option asks for that.
    fn with_chosen_int(&self, mut repr: Repr) -> Repr {
        let mut core = &mut repr;
        while let Repr::Checked(inner, _) | Repr::And(inner, _) = core {
            core = inner;
        }
        if let Repr::Int(min, max) = *core
            && self.selection.options.narrows_ints()
            && repr::primitive(min, max).0 == "i128"
        {
            let min = min.max(i64::MIN.into());
            let max = max.min(i64::MAX.into());
            if min > max {
                return repr::NEVER;
            }
            *core = Repr::Int(min, max);
        }
        repr
    }

    fn reference(&mut self, id: RuleId, site: &UseSite) -> Repr {
        let rule = &self.model[id];
        if rule.is_prelude {
            return prelude_type(&rule.name).unwrap_or_else(|| self.lower_anew(rule.body, site));
        }
        // The alias of a narrowed `int / tstr` has no check, so that it stays easy to build. Its uses have.
        let is_narrowed = || self.selection.options.narrows_ints() && self.is_int_or_text(self.model.peel(rule.body));
        if self.is_const_item(id) || (is_narrowed() && !self.is_opaque_rule(id)) {
            return self.lower_anew(rule.body, site);
        }
        let is_transparent = rule.definitions.is_empty() || self.model.passed_argument(id).is_some();
        match if is_transparent { None } else { self.rule_item(id) } {
            Some(item) => Repr::Item(item),
            None => self.lower(rule.body, site),
        }
    }

    /// A type that reads and writes itself, for a place where no codec goes with it.
    pub(super) fn self_contained(&mut self, node: NodeId, site: &UseSite) -> Repr {
        match self.lower(node, site) {
            repr if repr.is_plain() => repr,
            repr => Repr::Item(self.wrap(repr, site, node)),
        }
    }

    /// A type that can be the key of a `BTreeMap`.
    pub(super) fn key(&mut self, node: NodeId, site: &UseSite) -> Repr {
        let repr = self.lower(node, site);
        if !self.holds_floats(node) {
            return repr;
        }
        // Only the providing side can give a reused type an order.
        let own = if let Repr::Item(item) = repr {
            Some(item).filter(|&item| self.items[item].provider.is_none())
        } else {
            None
        };
        let item = own.unwrap_or_else(|| self.wrap(repr, site, node));
        self.items[item].is_ordered_by_encoding = true;
        self.types.insert(node, Repr::Item(item));
        Repr::Item(item)
    }

    /// Whether the Rust type has an `f32` or an `f64` somewhere, which have no order.
    pub(super) fn holds_floats(&self, node: NodeId) -> bool {
        let mut stack = vec![node];
        let mut seen = HashSet::from([node]);
        while let Some(node) = stack.pop() {
            let parts = match &self.model[node].kind {
                Kind::Float(_) | Kind::FloatRange { .. } => return true,
                Kind::Rule(rule)
                    if self.model[*rule].is_prelude
                        && matches!(prelude_type(&self.model[*rule].name), Some(Repr::Runtime(_))) =>
                {
                    continue;
                }
                Kind::Control { control: Control::And { .. }, .. } => self.model.children(node),
                Kind::Control { target, .. } => vec![*target],
                kinds!(container | reference | group)
                | Kind::Any
                | Kind::Const(_)
                | Kind::ByFormat(_)
                | Kind::Int(..)
                | Kind::Bytes
                | Kind::Text
                | Kind::Simple(..)
                | Kind::Major { .. }
                | Kind::Choice { .. } => self.model.children(node),
            };
            stack.extend(parts.into_iter().filter(|&part| seen.insert(part)));
        }
        false
    }
}
