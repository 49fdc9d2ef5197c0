use super::*;
use regex_automata::meta::Regex;

#[track_caller]
fn check(pattern: &str, valid: &[&str], invalid: &[&str]) {
    let regex = Regex::new(&translate(pattern, Dialect::Xsd).unwrap()).unwrap();
    for text in valid {
        assert!(regex.is_match(text), "{pattern} refuses {text:?}");
    }
    for text in invalid {
        assert!(!regex.is_match(text), "{pattern} accepts {text:?}");
    }
}

#[test]
fn matches_whole_strings_without_anchors() {
    check("ab|[0-9]{2}", &["ab", "42"], &["abc", "x42", "ab\n"]);
    check("^a$", &["^a$"], &["a"]);
    check("", &[""], &["a"]);
    check("a||(|b)c()*", &["a", "", "c", "bc"], &["b"]);
    check("a{2,}b{0,1}", &["aa", "aaab"], &["ab", "aabb"]);
    check(".", &["😀", "\u{2028}"], &["\r", "\n", ""]);
}

#[test]
fn subtracts_after_negating() {
    check("[a-z-[aeiou]]+", &["rhythm"], &["rhyme", "-"]);
    check("[^a-c-[x-z-[y]]]", &["d", "y"], &["a", "x"]);
    check("[a-z-[^m-p]]", &["m"], &["a", "1"]);
    check("[a-[a]]|b", &["b"], &["a", ""]);
    check(r"[^\p{Cn}\p{Co}]", &["a"], &["\u{D7FF}", "\u{E000}"]);
}

#[test]
fn reads_hyphens_and_foreign_operators_as_members() {
    check("[-_:.A-Za-z0-9]+", &["-_:.Az9"], &["/"]);
    check("[a-zA-Z0-9-_]+", &["a-_"], &[":"]);
    check(r"[\d-z][+-][a--[a]][--]", &["----", "z+--"], &["y---", "--a-"]);
    check(r"[\--/][a&&b~~^][:alpha:]", &[".&:", "-^l"], &[".&b"]);
}

#[test]
fn escapes_have_their_xsd_meaning() {
    check(r"\d\D", &["٣a"], &["a1"]);
    check(r"\w\W", &["+_", "é "], &["__", "aa"]);
    check(r"\s\S", &["\t\u{A0}"], &["\u{A0}a", "\u{C}a"]);
    check(r"\i\c*\I\C", &["_a-1·1!", ":- "], &["1a1!", "a1a"]);
    check(r"\p{IsGreek}\P{IsBasicLatin}\P{Lu}", &["αéa"], &["aéa", "αea", "αéA"]);
    check(r"\p{IsLowSurrogates}?\P{IsLowSurrogates}", &["a"], &["aa"]);
    for name in CATEGORIES.split(' ') {
        check(&format!(r"[\p{{{name}}}\P{{{name}}}]"), &["a", "\0"], &[""]);
    }
}

#[test]
fn errors_say_what_and_where() {
    for (pattern, what, at) in [
        ("é*?", "lazy", 3),
        ("(?i)a", "`(?`", 1),
        (r"a\b", r"`\b`", 2),
        (r"\x41", r"`\x`", 1),
        (r"(a)\1", "back-references", 4),
        ("a{,2}", "expected", 2),
        ("a{2,1}", "minimum", 2),
        ("a{99999999999}", "limit of 100000", 3),
        ("a|*", "nothing to repeat", 3),
        ("a(b", "never closed", 2),
        ("a)", "no group", 2),
        ("a]", "escaped", 2),
        ("[a-", "never closed", 1),
        ("[^]", "one member", 1),
        ("[a[]", "escaped", 3),
        ("[z-a]", "before it starts", 2),
        ("[+--]", "bounds a range", 2),
        (r"[a-\d]", "single character", 2),
        ("[a-[b]c]", "come last", 7),
        (r"\p{Greek}", "neither", 1),
        (r"\pL", "braces", 1),
        ("\\", "backslash", 1),
    ] {
        let error = translate(pattern, Dialect::Xsd).unwrap_err();
        let place = format!("(character {at} ");
        assert!(error.contains(what) && error.contains(&place), "{pattern}: {error}");
    }
}

#[test]
fn i_regexp_is_a_subset() {
    let shared = r"[-a-c\p{Lu}-]+|\P{N}.\.";
    assert_eq!(translate(shared, Dialect::IRegexp), Ok(translate(shared, Dialect::Xsd).unwrap()));
    for pattern in [r"\d", r"[\w]", r"\i", "[a-z-[b]]", "[a-z-_]", r"\p{IsThai}"] {
        assert!(translate(pattern, Dialect::IRegexp).unwrap_err().contains("I-Regexp"));
    }
}

#[test]
fn the_deepest_nesting_compiles() {
    let groups = |n| "(a|b".repeat(n) + &")*".repeat(n);
    let classes = |n| r"[^a\D-".repeat(n - 1) + r"[^a\D" + &"]".repeat(n);
    check(&groups(MAX_NESTING), &["bba"], &["c"]);
    check(&classes(MAX_NESTING), &[], &["1"]);
    for pattern in [groups(MAX_NESTING + 1), classes(5000), "a".repeat(MAX_LENGTH + 1)] {
        assert!(translate(&pattern, Dialect::Xsd).unwrap_err().contains("limit"));
    }
}
