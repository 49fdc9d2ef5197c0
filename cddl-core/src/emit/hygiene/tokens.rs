//! Looking at tokens and their neighbours.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

/// One token among the others of its group.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub trees: &'a [TokenTree],
    pub index: usize,
    /// Of the group.
    pub delimiter: Delimiter,
}

impl<'a> Cursor<'a> {
    /// The token so many places after this one, or before it.
    pub fn get(self, offset: isize) -> Option<&'a TokenTree> {
        self.trees.get(self.index.checked_add_signed(offset)?)
    }

    pub fn is_word(self, offset: isize, word: &str) -> bool {
        self.get(offset).is_some_and(|tree| is_word(tree, word))
    }

    /// Whether the tokens from `offset` on are these marks, joined as in one operator.
    pub fn is_marks(self, offset: isize, marks: &str) -> bool {
        marks.chars().zip(offset..).all(|(mark, at)| {
            let is_last = (at - offset) as usize + 1 == marks.len();
            matches!(self.get(at), Some(TokenTree::Punct(punct))
                if punct.as_char() == mark && (is_last || punct.spacing() == Spacing::Joint))
        })
    }

    /// Whether this token is a name that continues no path, and is no field, method or lifetime.
    pub fn is_bare_name(self) -> bool {
        let is_member = self.is_marks(-1, ".") && !self.is_marks(-2, "..");
        matches!(self.get(0), Some(TokenTree::Ident(_)))
            && !(is_member || self.is_marks(-2, "::") || self.is_marks(-1, "'"))
    }
}

pub(super) fn is_word(tree: &TokenTree, word: &str) -> bool {
    matches!(tree, TokenTree::Ident(ident) if ident == word)
}

/// Calls `look` on every token outside attributes, at any depth.
pub(super) fn visit(trees: &[TokenTree], delimiter: Delimiter, look: &mut impl FnMut(Cursor<'_>)) {
    for (index, tree) in trees.iter().enumerate() {
        let cursor = Cursor { trees, index, delimiter };
        match tree {
            TokenTree::Group(_) if cursor.is_marks(-1, "#") => {}
            TokenTree::Group(group) => visit(&Vec::from_iter(group.stream()), group.delimiter(), look),
            TokenTree::Ident(_) | TokenTree::Punct(_) | TokenTree::Literal(_) => look(cursor),
        }
    }
}

/// Offers `replace` every token at any depth. It may give a number of tokens to drop there, and what to put instead.
pub(super) fn rewrite(
    code: TokenStream,
    replace: &mut impl FnMut(Cursor<'_>) -> Option<(usize, TokenStream)>,
) -> TokenStream {
    let trees = Vec::from_iter(code);
    let mut rewritten = Vec::new();
    let mut index = 0;
    while let Some(tree) = trees.get(index) {
        if let Some((dropped, replacement)) = replace(Cursor { trees: &trees, index, delimiter: Delimiter::None }) {
            rewritten.extend(replacement);
            index += dropped;
            continue;
        }
        rewritten.push(match tree {
            TokenTree::Group(group) => Group::new(group.delimiter(), rewrite(group.stream(), replace)).into(),
            TokenTree::Ident(_) | TokenTree::Punct(_) | TokenTree::Literal(_) => tree.clone(),
        });
        index += 1;
    }
    rewritten.into_iter().collect()
}
