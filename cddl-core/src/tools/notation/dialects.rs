//! Decides which dialect a text is in.
//!
//! `[h'aa' h'bb']` has one element by RFC 8610, and two by the drafts. A text that is valid by the RFC is read by
//! it, with a warning. One that is not, because it has a form of the drafts anywhere in it, is read by them throughout.

use super::blank::{Blanks, Dialect};
use super::error::{Mistake, ParseError, without_byte_order_mark};
use super::extensions::Constants;
use super::parser::{self, Goal, Reading};
use super::strings::{self, Base};

/// The items of a text, for the command.
pub struct Items {
    /// The items, one after another.
    pub bytes: Vec<u8>,
    /// Where each of them ends.
    pub ends: Vec<usize>,
    /// What the other dialect would read differently, if none was asked for.
    pub warning: Option<ParseError>,
}

/// Reads zero or more items. `constants` gives the value of `e'name'`, or says why there is none.
pub fn items(text: &str, dialect: Option<Dialect>, constants: Constants<'_>) -> Result<Items, ParseError> {
    let text = without_byte_order_mark(text);
    let located = |mistake: Mistake| mistake.located_in(text);
    let (reading, warning) = match dialect {
        Some(dialect) => {
            (parser::read(text, Goal::Sequence, dialect, constants).map_err(|refusal| located(refusal.mistake))?, None)
        }
        None => {
            let reading = read(text, Goal::Sequence, constants).map_err(located)?;
            let warning = doubt(text, &reading, constants).map(located);
            (reading, warning)
        }
    };
    Ok(Items { bytes: reading.bytes, ends: reading.ends, warning })
}

pub(super) fn read(text: &str, goal: Goal, constants: Constants<'_>) -> Result<Reading, Mistake> {
    // The drafts would read the whole of it as one raw string.
    if text.trim_start().starts_with("```") && text.trim_end().ends_with("\n```") {
        let at = text.len() - text.trim_start().len();
        return Err(Mistake::new(at, "this is a code block of Markdown; remove the lines with its backquotes"));
    }
    let by_rfc = match parser::read(text, goal, Dialect::Rfc8610, constants) {
        Ok(reading) => return Ok(reading),
        Err(refusal) => refusal,
    };
    // A text that is in neither dialect is taken to be meant for the one that gets further.
    parser::read(text, goal, Dialect::Draft, constants).map_err(|by_draft| match by_rfc.has_draft_form {
        _ if by_draft.reached >= by_rfc.reached => by_draft.mistake,
        false => by_rfc.mistake,
        // The text mixes the two, and the drafts' reader has stumbled over what only the RFC has.
        true => {
            let reason = "the text has forms of the current drafts, where only `+` joins strings";
            Mistake::new(by_draft.mistake.at, format!("{}; {reason}", by_draft.mistake.message))
        }
    })
}

/// Reads a text that is all hexadecimal digits and blank space.
pub(super) fn hex(text: &str) -> Result<Vec<u8>, Mistake> {
    let read = |dialect| strings::bare(text, Base::Hex, &mut Blanks::new(dialect));
    read(Dialect::Rfc8610).or_else(|by_rfc| {
        read(Dialect::Draft).map_err(|by_draft| if by_draft.at < by_rfc.at { by_rfc } else { by_draft })
    })
}

/// The first place where a text that was read by RFC 8610 may have been meant as the drafts read it.
fn doubt(text: &str, reading: &Reading, constants: Constants<'_>) -> Option<Mistake> {
    if let Some(at) = reading.first_joined {
        let others =
            if reading.joined > 1 { format!(" (and {} more later)", reading.joined - 1) } else { String::new() };
        let message = format!(
            "this string is joined to the one before it{others}, as in RFC 8610, but current drafts read two items; \
             write `+` or `,` wherever strings stand side by side"
        );
        return Some(Mistake::new(at, message));
    }
    let at = reading.doubtful_comment?;
    let by_draft = parser::read(text, Goal::Sequence, Dialect::Draft, constants).ok()?;
    let message = "a comment that starts with `//` or `/*` ends at its second slash here, as in RFC 8610, but current \
                   drafts end it later and so read other data";
    (by_draft.bytes != reading.bytes).then(|| Mistake::new(at, message))
}
