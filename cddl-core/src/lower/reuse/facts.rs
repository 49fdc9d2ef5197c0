//! The hashes and the hidden names by which two sides know the same thing, whatever prefixes their rules have.

use super::Sharing;
use super::declarations::{Declaration, split_name};
use super::effects::Effect;

/// FNV-1a. The standard library's hashers may change between releases.
fn hash<'a>(parts: impl IntoIterator<Item = &'a str>) -> u32 {
    let bytes = parts.into_iter().flat_map(|part| part.bytes().chain([0xff]));
    bytes.fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// It names both a type and a constant, and so is written to suit the conventions of both. The definition is part
/// of it, because two schemas in one module may each have a rule of this name.
pub(super) fn shared_name(rule: &str, declaration: &Declaration) -> String {
    let own_name = split_name(rule).1;
    let letters: String = own_name.chars().filter(char::is_ascii_alphanumeric).collect();
    format!("__RULE{}{:08X}", letters.to_ascii_uppercase(), hash([own_name, &declaration.definition]))
}

pub(super) fn of_declaration(rule: &str, declaration: &Declaration) -> u32 {
    let plugs = declaration.plugs.iter().map(String::as_str);
    hash([split_name(rule).1, &declaration.definition].into_iter().chain(plugs))
}

pub(super) fn of_effect(rule: &str, effect: &Effect) -> u32 {
    hash([effect.option, split_name(rule).1, &effect.detail])
}

impl Sharing {
    pub(super) fn list_facts(&self) -> Vec<u32> {
        let mut facts: Vec<_> = self.declarations.iter().map(|(rule, each)| of_declaration(rule, each)).collect();
        for (rule, effects) in &self.effects {
            facts.extend(effects.iter().map(|effect| of_effect(rule, effect)));
        }
        facts.sort_unstable();
        facts.dedup();
        facts
    }
}
