//! Texts that match a regular expression.

use alloc::string::String;
use alloc::vec::Vec;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Sampler;
use crate::grammar::IntSet;

impl Sampler<'_> {
    /// Aims at one of the `sizes`, if there are any.
    pub(super) fn matching(&mut self, pattern: &str, sizes: Option<&IntSet>) -> Option<String> {
        let hir = regex_syntax::parse(pattern).ok()?;
        let least = hir.properties().minimum_len()?;
        let mut spare = match sizes {
            Some(sizes) => Some(self.length(Some(&sizes.intersect(&IntSet::range(least as i128, i128::MAX))))? - least),
            None => None,
        };
        let mut text = Vec::new();
        self.derive(&hir, &mut spare, &mut text)?;
        String::from_utf8(text).ok()
    }

    /// `spare` is how many bytes are still wanted beyond the fewest that the pattern needs.
    fn derive(&mut self, hir: &Hir, spare: &mut Option<usize>, text: &mut Vec<u8>) -> Option<()> {
        self.steps += usize::from(text.len().is_multiple_of(64));
        (self.steps < self.allowed_steps).then_some(())?;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => text.extend(&literal.0),
            HirKind::Capture(capture) => self.derive(&capture.sub, spare, text)?,
            HirKind::Concat(parts) => parts.iter().try_for_each(|part| self.derive(part, spare, text))?,
            HirKind::Alternation(branches) => {
                let branch = self.dice.choice(branches)?;
                let longer = branch.properties().minimum_len()? - hir.properties().minimum_len().unwrap_or(0);
                *spare = spare.map(|spare| spare.saturating_sub(longer));
                self.derive(branch, spare, text)?;
            }
            HirKind::Class(Class::Bytes(class)) => text.push(self.dice.choice(class.ranges())?.start()),
            HirKind::Class(Class::Unicode(class)) => {
                let printable: Vec<_> = (' '..='~')
                    .filter(|c| class.ranges().iter().take(100).any(|range| (range.start()..=range.end()).contains(c)))
                    .collect();
                let range = self.dice.choice(class.ranges())?;
                let anywhere = self.dice.char(range.start()..=range.end());
                let plain = self.dice.choice(printable).filter(|_| spare.is_some() || self.dice.u8(..8) < 7);
                text.extend(plain.unwrap_or(anywhere).encode_utf8(&mut [0; 4]).bytes());
            }
            HirKind::Repetition(repetition) => {
                let optional = repetition.max.map_or(usize::MAX, |max| (max - repetition.min) as usize);
                let unit = repetition.sub.properties().minimum_len();
                let more = match (&mut *spare, unit) {
                    (_, None) => 0,
                    (Some(spare), Some(unit)) => {
                        let most = optional.min(*spare / unit.max(1));
                        let more = if self.dice.u8(..4) < 3 { most } else { self.dice.usize(..=most) };
                        *spare -= more * unit;
                        more
                    }
                    (None, _) if self.is_winding_up() => 0,
                    (None, _) if optional <= 64 && self.dice.u8(..4) == 0 => optional,
                    (None, _) => self.dice.usize(..=optional.min(4)),
                };
                (0..repetition.min as usize + more).try_for_each(|_| self.derive(&repetition.sub, spare, text))?;
            }
        }
        Some(())
    }
}
