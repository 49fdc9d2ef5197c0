//! The names that generated code uses, and how each is kept apart from the user's.

use std::collections::{BTreeMap, BTreeSet};

use cddl_runtime::rt::common::__LOCALS;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::tokens::{Cursor, rewrite, visit};

/// How `rt` is spelled in a path of the user's. To rustc it is the same name, but here it can be told from ours.
pub(in crate::emit) const USERS_RT: &str = "r#rt";

/// The keywords and the primitive types.
const NEVER_VARIABLES: &str = "_ as async await break const continue crate dyn else enum extern false fn for if impl in \
    let loop match mod move mut pub ref return self static struct super trait true type unsafe use where while \
    bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize";

#[derive(Default)]
pub(super) struct Names {
    /// What may be a local variable. One too many does no harm.
    locals: BTreeMap<String, Ident>,
    /// The names of types that are used without a path, such as those of generated types.
    capitalized: BTreeSet<String>,
    pub has_users_rt: bool,
}

impl Names {
    pub fn in_code(code: &TokenStream) -> Self {
        let mut names = Self::default();
        visit(&Vec::from_iter(code.clone()), Delimiter::None, &mut |cursor| {
            let Some(TokenTree::Ident(ident)) = cursor.get(0).filter(|_| cursor.is_bare_name()) else { return };
            let name = ident.to_string();
            names.has_users_rt |= name == USERS_RT;
            if !name.trim_start_matches('_').starts_with(char::is_uppercase) {
                names.locals.extend(may_be_variable(cursor).then(|| (name, ident.clone())));
            } else if !cursor.is_word(-1, "type") {
                names.capitalized.insert(name);
            }
        });
        names
    }

    /// The variables whose names the runtime does not free already.
    pub fn uncommon_locals(&self) -> Vec<&Ident> {
        let is_covered = |name: &str| __LOCALS.contains(&name) || NEVER_VARIABLES.split(' ').any(|word| word == name);
        self.locals.iter().filter(|(name, _)| !is_covered(name)).map(|(_, ident)| ident).collect()
    }

    /// Turns `rt::Some` into `Some`, and gives what has to be imported for that. The lint `unused_qualifications`
    /// reports a path whose last name is in scope, and the user may have imported any of these.
    pub fn unqualify(&self, code: TokenStream) -> (TokenStream, Vec<TokenStream>) {
        let mut imports = BTreeMap::new();
        let code = rewrite(code, &mut |cursor| {
            let Some(TokenTree::Ident(ident)) = cursor.get(3).filter(|_| starts_with_our_rt(cursor)) else {
                return None;
            };
            let name = ident.to_string();
            let (import, short) = match self.capitalized.contains(&name) {
                false if name.starts_with(char::is_uppercase) => (quote!(#ident), ident.clone()),
                // A type that is named `Ok` does not hide the prelude's value.
                true if matches!(name.as_str(), "Ok" | "Err" | "Some" | "None") => {
                    let alias = format_ident!("_{name}");
                    (quote!(#ident as #alias), alias)
                }
                false | true => return None,
            };
            imports.insert(name, import);
            Some((4, quote!(#short)))
        });
        (code, imports.into_values().collect())
    }
}

fn may_be_variable(cursor: Cursor<'_>) -> bool {
    let is_called =
        matches!(cursor.get(1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
    let is_macro = cursor.is_marks(1, "!") && !cursor.is_marks(1, "!=");
    let starts_entry = cursor.index == 0 || cursor.is_marks(-1, ",");
    let is_field = cursor.delimiter == Delimiter::Brace && starts_entry && cursor.is_marks(1, ":");
    !(is_called || is_macro || is_field || cursor.is_marks(1, "::") || cursor.is_word(-1, "fn"))
}

fn starts_with_our_rt(cursor: Cursor<'_>) -> bool {
    cursor.is_word(0, "rt") && cursor.is_bare_name() && cursor.is_marks(1, "::")
}

/// Calls the runtime's module `_rt`, for code that also has a path to an `rt` of the user's.
pub(super) fn rename_rt(code: TokenStream) -> TokenStream {
    rewrite(code, &mut |cursor| starts_with_our_rt(cursor).then(|| (1, quote!(_rt))))
}
