//! Names that a schema leaves undefined, and that the option `replace` supplies.
//!
//! ```cddl
//! message = [key, signature]             ; with `replace` for `key`, which is not defined at all,
//! signature = _CDDL_CODEGEN_EXTERN_TYPE_ ; and for `signature`, whose content is not
//! ```
//!
//! Only the Rust type knows what data such a name stands for, so to the rest of the compiler it is `any`.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::diagnostic::Diagnostic;
use crate::loaded::Loaded;
use crate::model::{Kind, Model, NodeId, is_socket};
use crate::options::Options;
use crate::source::Span;
use crate::syntax::ast::ExprKind;
use crate::{prelude, syntax};

/// The uses of a name.
#[derive(Default)]
struct Uses {
    arguments: usize,
    /// One of them is not selected as it is written, as `pair<int>` is by that selector.
    has_unselected: bool,
}

/// Defines each undefined name that `replace` selects, and makes each undefined name in a replaced rule `any`.
pub(crate) fn add_rules(loaded: &mut Loaded, options: &Options) {
    if options.replace.is_empty() {
        return;
    }
    let defined: HashSet<_> = loaded.rules.iter().map(|rule| rule.name.text.clone()).collect();
    let is_undefined = |name: &str| !defined.contains(name) && !prelude::defines(name) && !is_socket(name);
    let uses = uses(loaded, options);
    let is_replaced =
        |name: &str| options.replaces(&[name.into()]) || uses.get(name).is_some_and(|uses| !uses.has_unselected);

    for rule in loaded.rules.iter_mut().filter(|rule| is_replaced(&rule.name.text)) {
        let params = rule.params.clone();
        rule.body.walk_mut(&mut |expr| {
            let ExprKind::Name(name, _) = &expr.kind else { return };
            if is_undefined(&name.text)
                && !is_replaced(&name.text)
                && params.iter().all(|param| param.text != name.text)
            {
                expr.kind = ExprKind::Any;
                loaded.supplied.push(rule.name.text.clone());
            }
        });
    }

    let mut text = String::new();
    for (name, uses) in uses.iter().filter(|(name, _)| is_undefined(name) && is_replaced(name)) {
        let params: Vec<_> = (1..=uses.arguments).map(|number| format!("t{number}")).collect();
        let params = if params.is_empty() { String::new() } else { format!("<{}>", params.join(", ")) };
        text += &format!("{name}{params} = any\n");
        loaded.supplied.push(name.clone());
    }
    if !text.is_empty() {
        let file = loaded.sources.add("the option `replace`", &text, 1);
        loaded.rules.extend(syntax::parse(&mut loaded.sources, file, &mut loaded.diagnostics));
    }
}

fn uses(loaded: &Loaded, options: &Options) -> BTreeMap<String, Uses> {
    let mut all = BTreeMap::<_, Uses>::new();
    for rule in &loaded.rules {
        rule.body.walk(&mut |expr| {
            if let ExprKind::Name(name, args) = &expr.kind
                && !rule.has_param(&name.text)
            {
                let uses = all.entry(name.text.clone()).or_default();
                uses.arguments = args.len();
                uses.has_unselected |= args.is_empty() || !options.replaces(&[loaded.sources.snippet(expr.span)]);
            }
        });
    }
    all
}

/// Drops the warnings that take a supplied name for `any`, such as that `int` is unreachable in `key / int`.
pub(crate) fn drop_doubtful_warnings(model: &Model, supplied: &[String], diagnostics: &mut Vec<Diagnostic>) {
    const ABOUT_CONTENT: [&str; 4] =
        ["never_matches", "unreachable_alternative", "order_dependent_map", "within_not_subset"];
    if supplied.is_empty() {
        return;
    }
    let mut parents = HashMap::<NodeId, Vec<NodeId>>::new();
    for node in model.node_ids() {
        for child in model.children(node) {
            parents.entry(child).or_default().push(node);
        }
    }
    let mut waiting: Vec<_> =
        model.rules.iter().filter(|rule| supplied.contains(&rule.name)).map(|rule| rule.body).collect();
    // The names that lead to a supplied one.
    let mut doubtful: Vec<Span> = Vec::new();
    while let Some(node) = waiting.pop() {
        for parent in parents.remove(&node).unwrap_or_default() {
            doubtful.extend(matches!(model[parent].kind, Kind::Rule(_)).then_some(model[parent].span));
            waiting.push(parent);
        }
    }
    doubtful.sort();
    let has_doubtful_name = |span: Span| {
        doubtful.get(doubtful.partition_point(|&name| name < span.before())).is_some_and(|&name| span.contains(name))
    };
    diagnostics.retain(|each| {
        !each.lint.is_some_and(|lint| ABOUT_CONTENT.contains(&lint))
            || !each.labels.iter().any(|&(span, _)| has_doubtful_name(span))
    });
}
