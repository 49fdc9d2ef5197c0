//! Finds groups that stand where a type must.

use super::settle::{Reported, Settler};
use crate::diagnostic::Diagnostic;
use crate::model::{Kind, NodeId};
use crate::source::Span;

impl Settler<'_> {
    /// Settles a part of `node` that has to be a type.
    pub fn need_type(&mut self, node: NodeId, part: NodeId) -> Result<(), Reported> {
        self.need(part)?;
        if self.model.is_group(part) { Err(self.report(node, self.group_for_type(part))) } else { Ok(()) }
    }

    /// Settles the alternatives of a choice of types.
    pub(super) fn need_alternatives(&mut self, choice: NodeId) -> Result<(), Reported> {
        let all = self.model.children(choice);
        let sound: Vec<_> = all.iter().copied().filter(|&each| self.need(each).is_ok()).collect();
        let groups: Vec<_> = sound.iter().copied().filter(|&each| self.model.is_group(each)).collect();
        match groups.first() {
            Some(&first) => {
                let error = self.advise_group_choice(self.group_for_type(first), choice);
                Err(self.report(choice, error))
            }
            None if sound.len() < all.len() => Err(Reported),
            None => Ok(()),
        }
    }

    fn group_for_type(&self, group: NodeId) -> Diagnostic {
        let shown = self.model.snippet(group);
        let mut error = Diagnostic::error(format!("`{shown}` is a group, but a type is needed here"))
            .at(self.model[group].span, "");
        if let Some(&definition) = self.model.named_rule(group).and_then(|rule| self.model[rule].definitions.first()) {
            error = error.at(definition, "it is defined here");
        }
        error.help(format!("a group becomes a type inside a map or an array: `{{{shown}}}` or `[{shown}]`"))
    }

    /// Adds that `/` and `/=` have twins for groups.
    fn advise_group_choice(&self, mut error: Diagnostic, choice: NodeId) -> Diagnostic {
        let Kind::Choice { alternatives, is_list } = &self.model[choice].kind else { return error };
        let spans: Vec<_> = alternatives.iter().map(|each| each.span).collect();
        let mut edits: Vec<_> = spans.iter().filter_map(|&span| self.slash_before(span)).map(|at| (at, "//")).collect();
        if *is_list {
            error.help.insert(0, "an alternative of a group is added with `//=`, and not with `/=`".into());
            return error.fix("Change `/=` to `//=`", edits);
        }
        error.help.insert(0, "a choice of groups is written with `//`, in parentheses: `(a // b)`".into());
        let (Some(first), Some(last)) = (spans.first(), spans.last()) else { return error };
        // `//` binds more loosely than the commas around it.
        if self.model[choice].span.start == first.start {
            edits.extend([(first.before(), "("), (last.after(), ")")]);
        }
        error.fix("Change `/` to `//`", edits)
    }

    /// The `/` of the `/` or `/=` before an alternative, past any comments.
    fn slash_before(&self, alternative: Span) -> Option<Span> {
        let file = &self.model.sources.files[alternative.file];
        let mut before = file.text[..alternative.start].trim_end();
        while let Some(comment) =
            file.comments[..file.comments.partition_point(|each| each.start < before.len())].last()
            && comment.end >= before.len()
        {
            before = file.text[..comment.start].trim_end();
        }
        let start = before.trim_end_matches('=').strip_suffix('/').filter(|rest| !rest.ends_with('/'))?.len();
        Some(Span { start, end: start + 1, ..alternative })
    }
}
