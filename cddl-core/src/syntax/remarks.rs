//! Tells a comment that names an entry (`; time to live`) from one that remarks on it (`; in seconds`).

const MOST_WORDS: usize = 4;

/// A phrase that starts with one of these is about the entry, and does not say what it is.
const OPENINGS: &str = "a also always an and any as at but by cf currently defaults defined deprecated e.g eg for from \
                        i.e ie if in it just like may never not now of on only optional optionally or per really \
                        required same see since so than that the these this to typically unless until up used usually \
                        via when where which with without";
/// No name has one of these.
const GIVEAWAYS: &str = "are be can cannot does draft fixme has here if is may must rfc section shall should tba tbd \
                         todo was will xxx";
/// Alone, or before a preposition, these tell the entry's standing.
const STATES: &str = "above added below changed critical default ditto etc experimental extensible extension ignored \
                      legacy mandatory new note obsolete old recommended removed renamed reserved unchanged unused \
                      updated";
/// A phrase that ends with one of these describes the value.
const PROPERTIES: &str = "based encoded endian insensitive later nonzero only sensitive utf-8";
const PREPOSITIONS: &str = "as by for from if in on since to";
const UNITS: &str = "bits bytes days degrees hours meters metres microseconds milliseconds minutes ms nanoseconds ns \
                     octets percent s sec seconds secs us";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|each| each.eq_ignore_ascii_case(word))
}

/// Whether a comment reads as a name: one identifier, or a few plain words.
pub(crate) fn is_name(comment: &str) -> bool {
    let words: Vec<_> = comment.split_whitespace().collect();
    let is_word = |word: &&str| {
        word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'))
    };
    // `RFC9052` gives itself away as `RFC` does.
    let is_giveaway = |word: &&str| is_among(word.trim_end_matches(|c: char| c.is_ascii_digit()), GIVEAWAYS);
    let is_remark = match words.as_slice() {
        [] => true,
        // Alone, `from` and `to` are names like any other.
        [only] => is_among(only, STATES) || is_among(only, "deprecated optional required"),
        [first, second, ..] => is_among(first, OPENINGS) || (is_among(first, STATES) && is_among(second, PREPOSITIONS)),
    };
    let is_property = [comment.rsplit([' ', '-']).next(), words.last().copied()]
        .into_iter()
        .flatten()
        .any(|last| is_among(last, PROPERTIES));
    !is_remark
        && !is_property
        && words.len() <= MOST_WORDS
        && words.iter().all(is_word)
        && !words.iter().any(is_giveaway)
}

/// Whether a comment is only a unit, which names a plain `uint` but says less than a rule's name does.
pub(crate) fn is_unit(comment: &str) -> bool {
    is_among(comment, UNITS)
}

#[cfg(test)]
mod tests {
    use super::is_name;

    #[test]
    fn names_are_told_from_remarks() {
        let names = [
            "fee",
            "algorithm identifier",
            "Partial IV",
            "time to live",
            "key_ops",
            "time-to-live",
            "new constitution",
            "to",
        ];
        for name in names {
            assert!(is_name(name), "{name}");
        }
        let remarks = [
            "",
            "new",
            "optional",
            "in seconds",
            "see RFC 9052",
            "TODO",
            "new in Conway",
            "max 64 bytes",
            "MUST be zero",
            "A sentence.",
            "RFC9052",
            "true if set",
            "zero-based",
            "DER encoded",
            "UTF-8",
            "far too many words for one",
        ];
        for remark in remarks {
            assert!(!is_name(remark), "{remark}");
        }
    }
}
