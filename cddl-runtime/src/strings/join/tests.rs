use super::{Part::*, *};

const ANY: Part<'_> = Variable(StringBounds::ANY);
const WORD: Part<'_> = Variable(StringBounds::new(&[(b'a', b'z')], u64::MAX));
/// `[* (0, 1), 2]`
const LIST: &[&[usize]] = &[&[0, 2], &[1], &[0, 2], &[3]];
/// `[0, 1, 2, 3, 4]`
const FIVE: &[&[usize]] = &[&[0], &[1], &[2], &[3], &[4], &[5]];

/// The verdict, and the steps of the search with the bytes that it had judged.
fn cost(whole: &[u8], parts: &[Part<'_>], follow: &[&[usize]], fits: fn(usize, &[u8]) -> bool) -> (bool, usize) {
    let budget = Budget::new(usize::MAX);
    let mut judged = 0;
    let verdict = splits(whole, parts, follow, &budget, &mut |guess| {
        judged += 1 + guess.range().len();
        matches!(parts[guess.part], Constant(_)) || fits(guess.part, &whole[guess.range()])
    });
    (verdict, judged + (usize::MAX - budget.left()))
}

fn assert_linear(item: &str, last: &str, verdict: bool, cost: impl Fn(&[u8]) -> (bool, usize)) {
    let whole = item.repeat(5000) + last;
    let (found, steps) = cost(whole.as_bytes());
    assert_eq!(found, verdict, "{item}{last}");
    assert!(steps < 30 * whole.len(), "{item}{last} took {steps} steps");
}

#[test]
fn a_long_list_costs_a_few_steps_for_each_byte() {
    let is_word = |_, piece: &[u8]| !piece.is_empty() && piece.iter().all(u8::is_ascii_lowercase);
    for (last, verdict) in [("word", true), ("", false), ("wor!", false), (",word", false)] {
        assert_linear("word,", last, verdict, |whole| cost(whole, &[WORD, Constant(b","), WORD], LIST, is_word));
    }
    assert_linear("word,", "word", true, |whole| cost(whole, &[ANY, Constant(b","), ANY], LIST, is_word));
    assert_linear("word,", "!", false, |whole| cost(whole, &[ANY, Constant(b","), WORD], LIST, |_, _| true));
    assert_linear("word", "!", false, |whole| cost(whole, &[WORD], &[&[0, 1], &[0, 1]], is_word));
}

#[test]
fn a_long_piece_is_not_judged_at_each_separator() {
    let parts = [ANY, Constant(b","), Variable(StringBounds::new(&[(b'0', b'9')], 20)), Constant(b","), ANY];
    for (last, verdict) in [("7,rest", true), ("rest", false)] {
        assert_linear("word,", last, verdict, |whole| cost(whole, &parts, FIVE, |_, piece| !piece.is_empty()));
    }
}

/// Tries every cut.
fn by_brute_force(length: usize, follow: &[&[usize]], fits: &dyn Fn(usize, usize, usize) -> bool) -> bool {
    let end_of_string = follow.len() - 1;
    let mut seen = BTreeSet::new();
    let mut pending = vec![(0, 0)];
    while let Some((state, start)) = pending.pop() {
        for &part in follow[state] {
            if part == end_of_string && start == length {
                return true;
            }
            let ends = (start..=length).filter(|&end| part < end_of_string && fits(part, start, end));
            pending.extend(ends.map(|end| (part + 1, end)).filter(|&next| seen.insert(next)));
        }
    }
    false
}

#[test]
fn the_verdict_is_that_of_trying_every_cut() {
    // `[0, + (1, 2), 3]`, in which empty pieces make cycles after a part whose judging is put off.
    const CYCLE: &[&[usize]] = &[&[0], &[1], &[2], &[1, 3], &[4]];
    let mut matches = 0;
    for seed in 0..900u64 {
        let follow = [FIVE, LIST, CYCLE][seed as usize % 3];
        let length = 2 * SHORT_PIECE;
        let fits = |part: usize, start: usize, end: usize| {
            let mix = |hash: u64, n: usize| (hash ^ (hash >> 29) ^ n as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let chance = [part, start, end, 0].into_iter().fold(seed << 20, mix) >> 32;
            chance.is_multiple_of(if start == end { 2 } else { 40 })
        };
        let whole = vec![0; length];
        let parts = vec![ANY; follow.len() - 1];
        let found = splits(&whole, &parts, follow, &Budget::new(usize::MAX), &mut |g| fits(g.part, g.start, g.end));
        assert_eq!(found, by_brute_force(length, follow, &fits), "seed {seed}");
        matches += usize::from(found);
    }
    assert!((90..810).contains(&matches), "{matches} matches do not show both verdicts");
}

#[test]
fn constants_alone_must_cover_the_whole() {
    let parts = [Constant(b"a"), Constant(b""), Constant(b"b")];
    let matches = |whole| cost(whole, &parts, &FIVE[..4], |_, _| false).0;
    assert_eq!([&b"ab"[..], b"abab", b"a", b""].map(matches), [true, false, false, false]);
    assert!(cost(b"", &[], &[&[0]], |_, _| false).0 && !cost(b"a", &[], &[&[0]], |_, _| true).0);
}

#[test]
fn a_separator_may_occur_inside_a_piece() {
    assert!(cost(b"a.b.c", &[ANY, Constant(b"."), ANY], &FIVE[..4], |part, piece| part == 0 || piece.len() == 1).0);
}
