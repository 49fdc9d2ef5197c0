//! The `reuse` option, on both sides: the schema that provides types, and the one that uses them.
//!
//! ```cddl
//! ;# import cose                ; with reuse = { "cose.cddl" => "crate::cose" }
//! note = [seal: COSE_Sign1]     ; gives  type CoseSign1 = crate::cose::__RULECOSESIGN1…;
//! ```
//!
//! Neither side can see the other's options. So every schema of edition 2 gives each rule's type a hidden name that
//! no option changes, and lists [facts] about its rules. The reusing side lowers the reused rules as usual, to know
//! what data they take, but prints only an alias for each that it needs. It counts on nothing inside those types,
//! which leaves the providing side free to rename, box or replace. What it does count on, its [demands], it asserts
//! against the list while it is being compiled.

mod adaptations;
mod declarations;
mod demands;
mod effects;
mod facts;
mod lifetimes;
mod omission;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Lowerer;
use super::items::{ItemId, Items};
use crate::diagnostic::Diagnostic;
use crate::loaded::Loaded;
use crate::lower::items::provider::Provider;
use crate::model::{Kind, Model, RuleId, is_socket};
use crate::options::{Edition, Options};
use declarations::{Declaration, Home};
use effects::Effect;
use lifetimes::{Lifetime, LowerAlone};
pub(super) use omission::{is_printable, name_what_conversions_need, omit_insides};

/// What lowering knows about sharing types. In edition 1 it is empty.
#[derive(Default)]
pub(crate) struct Sharing {
    declarations: BTreeMap<String, Declaration>,
    /// Where each reused rule comes from.
    homes: HashMap<String, Home>,
    /// What options have done to each rule.
    effects: BTreeMap<String, BTreeSet<Effect>>,
    /// The reused rules that the rest of the schema tells from something else by their content.
    told_apart: BTreeSet<String>,
    /// With `borrow`, whether each reused rule has a lifetime when its file is compiled alone.
    lifetimes: HashMap<String, Lifetime>,
}

impl Sharing {
    pub fn of(loaded: &Loaded, options: &Options, lower_alone: LowerAlone<'_>, errors: &mut Vec<Diagnostic>) -> Self {
        if options.edition() == Edition::First {
            let error = Diagnostic::error("the option `reuse` needs edition 2").help("set `edition = 2` on both sides");
            errors.extend((!options.reuse.is_empty()).then_some(error));
            return Self::default();
        }
        let declarations = declarations::collect(loaded);
        let files = declarations::reused_files(loaded, options, errors);
        let homes = declarations::find_homes(loaded, &declarations, &files);
        let lifetimes = lifetimes::predict(&files, &homes, options, lower_alone);
        let effects = effects::of_reading(&declarations, options);
        Self { declarations, homes, effects, lifetimes, told_apart: BTreeSet::new() }
    }

    /// Whether a warning is about a reused file, and so is for the providing side to give.
    pub fn is_for_provider(&self, diagnostic: &Diagnostic) -> bool {
        let is_reused = |file: usize| self.homes.values().any(|home| home.file == file);
        diagnostic.lint.is_some() && diagnostic.labels.first().is_some_and(|(span, _)| is_reused(span.file))
    }

    pub(super) fn is_reused(&self, rule: &str) -> bool {
        self.homes.contains_key(rule)
    }

    /// Notes what is true of the finished items, and what has to be true of those that are reused.
    pub(super) fn conclude(&mut self, items: &mut Items, matches: &[super::selection::Match], options: &Options) {
        self.note_effects_on_items(items, matches, options);
        self.make_demands(items, options);
        for item in &items.all {
            if let Some((socket, _)) = &item.adopted_socket {
                let effects = self.effects[&item.rule].clone();
                self.effects.entry(socket.clone()).or_default().extend(effects);
            }
        }
        items.facts = self.list_facts();
    }
}

/// Constants, groups and generics are generated again. So is an alias of `f64`, whose uses have to know its width.
fn can_be_shared(model: &Model, id: RuleId) -> bool {
    let body = model[id].body;
    model[id].args.is_empty()
        && !model[id].is_prelude
        && !model.is_group(body)
        && !matches!(model[model.peel_annotations(body)].kind, Kind::Const(_) | Kind::ByFormat(_) | Kind::Float(64))
}

impl Lowerer<'_> {
    /// Gives a rule's item its hidden name, and its provider if it is reused.
    pub(super) fn share(&mut self, rule: RuleId, item: ItemId) {
        let name = &self.model[rule].name;
        let Some(declaration) = self.sharing.declarations.get(name).filter(|_| can_be_shared(self.model, rule)) else {
            return;
        };
        let item = &mut self.items[item];
        // Simplifying has moved the socket's definitions to the rule, if it has put the rule in its place.
        if let [socket] = declaration.references.as_slice()
            && is_socket(socket)
            && socket.replacen('$', "", 1) == *name
            && socket.ends_with(&declaration.definition)
            && self.model[rule].definitions.len() > 1
        {
            item.adopted_socket =
                Some((socket.clone(), facts::shared_name(socket, &self.sharing.declarations[socket])));
        }
        item.shared_name = Some(facts::shared_name(name, declaration));
        item.provider = self.sharing.homes.get(name).map(|home| Provider {
            path: home.path.clone(),
            modules: item.scope.module.iter().skip(home.prefix.matches('.').count()).cloned().collect(),
            demands: Vec::new(),
        });
    }
}
