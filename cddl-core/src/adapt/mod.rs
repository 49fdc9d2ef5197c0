//! Changes what a schema accepts, for the options `open` and `cut`.
//!
//! Both are rewrites of the resolved model, made after the lints have seen the schema as it is written. So the
//! matcher, the sampler and generated code need to know nothing of either, but for one control that no schema
//! can write. With `open`, the first line here acts as the second:
//!
//! ```cddl
//! job = {id: uint, level: "low" / "high"}
//! job = {id: uint, level: "low" / "high" / (any other text), * (any other key) => any}
//! ```

mod cut;
mod group_choices;
mod maps;
mod rivals;
mod selectors;
mod type_choices;
mod uses;
mod whole_choices;

use std::collections::BTreeSet;

use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Control, Entry, Kind, Model, NodeId, Novelty};
use crate::options::{ALL, Options};
use crate::source::Span;
use crate::syntax::comments::Comments;
use cddl_runtime::rt::Cut;
use rivals::Rivals;
use selectors::SelectorScope;
use uses::Uses;

pub(crate) fn adapt(model: &mut Model, options: &Options, diagnostics: &mut Vec<Diagnostic>) {
    if options.open.is_empty() && options.cut.is_empty() {
        return;
    }
    let cut_scope = SelectorScope::of(model, "cut", &options.cut, diagnostics);
    let mut open_scope = SelectorScope::of(model, "open", &options.open, diagnostics);
    let with_cuts = cut::add_cuts(model, &cut_scope.nodes);
    let opened = open(model, &mut open_scope);
    model.opened.extend(&opened);
    model.with_cuts.extend(&with_cuts);
    model.forget_facts();
    model.warm_facts();

    let cut_help = "a cut goes on a literal key of a map";
    let open_help = "a map with no wildcard can be opened, and so can a choice of constants, of tags, or of \
                     arrays or maps that a constant tells apart";
    for (option, scope, changed, help) in
        [("cut", cut_scope, with_cuts, cut_help), ("open", open_scope, opened, open_help)]
    {
        let idle = scope.by_selector.iter().filter(|(selector, nodes)| selector != ALL && nodes.is_disjoint(&changed));
        diagnostics.extend(idle.map(|(selector, _)| {
            Diagnostic::error(format!("`{selector}` in the option `{option}` selects nothing that it applies to"))
                .help(help)
        }));
    }
}

/// Gives the nodes that it has opened.
fn open(model: &mut Model, scope: &mut SelectorScope) -> BTreeSet<NodeId> {
    if scope.nodes.is_empty() {
        return BTreeSet::new();
    }
    let pinned = Uses::of(model).pinned;
    whole_choices::make_type_choices(model, scope, &pinned);
    model.forget_facts();
    model.warm_facts();

    // All is decided on the model as it is, since opening one part hides the discriminators of another.
    let mut uses = Uses::of(model);
    let rivals = Rivals::of(model);
    for &node in &rivals.before_needed_any {
        uses.pin_all(model, node);
    }
    let type_choices = type_choices::plan(model, scope, &uses, &rivals);
    let group_choices = group_choices::plan(model, scope, &uses);
    let maps = maps::plan(model, scope, &uses, &rivals, &group_choices);

    let mut opened: BTreeSet<_> = type_choices.keys().chain(group_choices.keys()).copied().collect();
    opened.extend(maps.iter().map(|opening| opening.map));
    for (choice, novelties) in type_choices {
        let unknown = add_unknown(model, choice, novelties);
        add_alternative(model, choice, unknown);
    }
    for (choice, opening) in group_choices {
        opening.apply(model, choice);
    }
    for opening in maps {
        opening.apply(model);
    }
    opened
}

/// The place of what is added to a node. It is empty, since the schema has no text for it.
fn span_in(model: &Model, node: NodeId) -> Span {
    let span = model[node].span;
    Span { end: span.start, ..span }
}

fn add_node(model: &mut Model, beside: NodeId, kind: Kind) -> NodeId {
    model.add(kind, span_in(model, beside), model[beside].owner)
}

fn add_unknown(model: &mut Model, beside: NodeId, novelties: Vec<Novelty>) -> NodeId {
    let target = add_node(model, beside, Kind::Any);
    add_node(model, beside, Kind::Control { target, control: Control::Unknown(novelties) })
}

/// Adds a sequence that an array and a map see alike.
fn add_sequence(model: &mut Model, beside: NodeId, entries: Vec<Entry>) -> NodeId {
    let lengths = entries.iter().map(|entry| entry.min.saturating_mul(model.min_length(entry.value)));
    let min_length = lengths.fold(0, u64::saturating_add);
    let sequence = model.add(Kind::Sequence(entries.clone()), model[beside].span, model[beside].owner);
    model.members.insert(sequence, entries);
    model.min_lengths.insert(sequence, min_length);
    sequence
}

/// An entry that occurs once.
fn entry(model: &Model, key: Option<NodeId>, value: NodeId) -> Entry {
    let comments = Comments::default();
    let span = model[value].span;
    Entry { min: 1, max: 1, key, cut: Cut::No, value, room: 0, non_empty: false, comments, span }
}

/// Makes `unknown` the last alternative of a choice of either kind.
fn add_alternative(model: &mut Model, choice: NodeId, unknown: NodeId) {
    let mut comments = Comments::default();
    comments.doc = "What the schema does not know, as it came.".into();
    comments.name = Some("Unknown".into());
    let alternative =
        Alternative { node: unknown, label: Some("Unknown".into()), comments, span: span_in(model, choice) };
    if let Kind::Choice { alternatives, .. } | Kind::GroupChoice(alternatives) = &mut model.nodes[choice.0].kind {
        alternatives.push(alternative);
    }
}
