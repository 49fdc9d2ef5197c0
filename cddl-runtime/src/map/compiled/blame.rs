//! Says why no alternative of a choice goes with the members of a map.

use super::revisit::{Revisit, each};
use super::sketch::{Branch, Choice};
use crate::data::atom::Atom;
use crate::map::BESIDE_THE_OTHERS;
use crate::map::closeness::Closeness;

impl Revisit<'_, '_> {
    #[cold]
    pub(super) fn explain(&mut self, choice: usize, has_matched: bool) {
        match self.sketch.choices.get(choice) {
            Some(choice) if !has_matched => self.blame_choice(choice),
            _ => {
                let map = self.map_at_end();
                map.decoder.forget_failures_since(map.start);
            }
        }
    }

    /// A branch that was tried has traced the value that failed, so only keys and constants are left to blame.
    #[cold]
    fn blame_choice(&mut self, choice: &Choice) {
        let Some(branch) = choice.branches.iter().find(|branch| self.is_viable(branch)) else {
            return self.blame_closest(choice);
        };
        let first = choice.branches.first().unwrap_or(branch);
        match each(self.seen & branch.forbidden).next() {
            Some(_) if choice.is_optional && !core::ptr::eq(branch, first) => self.blame_lack(first),
            // The keys may all be those of one branch that lacks another.
            Some(key) => {
                let named = self.score(branch);
                let is_meant = |other: &&Branch| {
                    self.has(0, other.forbidden)
                        && !self.is_viable(other)
                        && self.score(other).is_named_as_much_as(named)
                };
                match choice.branches.iter().find(is_meant) {
                    Some(meant) => self.blame_lack(meant),
                    None => _ = self.map.decoder.unexpected_key(self.place(key).key_at, BESIDE_THE_OTHERS),
                }
            }
            None => {
                for inner in branch.choices {
                    self.blame_choice(inner);
                }
            }
        }
    }

    /// Whether the branch's required keys and constants are there.
    #[cold]
    #[inline(never)]
    fn is_viable(&mut self, branch: &Branch) -> bool {
        self.has(branch.required, 0)
            && branch.constants.iter().all(|(key, constant)| self.is(*key, constant))
            && branch.choices.iter().all(|choice| self.has_viable(choice))
    }

    #[cold]
    #[inline(never)]
    fn has_viable(&mut self, choice: &Choice) -> bool {
        choice.branches.iter().any(|branch| self.is_viable(branch))
    }

    #[cold]
    #[inline(never)]
    fn blame_closest(&mut self, choice: &Choice) {
        let best = self.best_score(choice);
        for branch in choice.branches {
            if self.score(branch) == best {
                self.blame_lack(branch);
            }
        }
        if choice.branches.is_empty() {
            _ = self.map_at_end().non_empty(false);
        }
    }

    /// Traces the first thing that keeps a branch from being viable.
    #[cold]
    fn blame_lack(&mut self, branch: &Branch) {
        let keys = self.sketch.keys;
        let is_wrong = |(key, constant): &&(usize, Atom<'_>)| self.has(1 << key, 0) && !self.is(*key, constant);
        if let Some((key, constant)) = branch.constants.iter().find(is_wrong) {
            let value_at = self.place(*key).value_at;
            if (self.sketch.read_constant)(self.map.decoder, value_at, constant).is_err() {
                self.map.decoder.label(value_at, keys.get(*key).map_or("", |(_, name)| name));
            }
        } else if let Some((key, name)) = each(branch.required & !self.seen).next().and_then(|key| keys.get(key)) {
            self.map_at_end().missing(key, name);
        } else if let Some(choice) = branch.choices.iter().find(|choice| !self.has_viable(choice)) {
            self.blame_closest(choice);
        }
    }

    #[cold]
    #[inline(never)]
    fn score(&mut self, branch: &Branch) -> Closeness {
        let mut own = Closeness::default();
        let mut others = self.seen & branch.required;
        for (key, constant) in branch.constants {
            if self.has(1 << key, 0) {
                own = own.and(Closeness::of_discriminator(self.is(*key, constant)));
            }
            others &= !(1 << key);
        }
        let own = own.and(Closeness::of_keys(others.count_ones() as usize));
        let required = branch.choices.iter().filter(|choice| !choice.is_optional);
        required.fold(own, |sum, choice| sum.and(self.best_score(choice)))
    }

    #[cold]
    #[inline(never)]
    fn best_score(&mut self, choice: &Choice) -> Closeness {
        choice.branches.iter().map(|branch| self.score(branch)).max().unwrap_or_default()
    }
}
