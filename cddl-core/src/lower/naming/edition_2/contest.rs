//! Decides who gets a name that several want, so that an edit of the schema never moves it.
//!
//! In `{2: coin}` the field is `coin`. If `{1: coin, 2: coin}` gave that name to the first, a program
//! would go on compiling and read the wrong member. So whoever wishes for a contested name moves on to
//! its next wish, here `coin_1` and `coin_2`, and the name stays out of reach for all. Adding a sibling
//! only adds to what is contested, so a name can vanish but cannot pass to another.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::Diagnostic;
use crate::lower::naming::{Claim, HOW_TO_RENAME, Request};

/// Whether `request` keeps a name although `rival` wants it too.
fn overrides(request: &Request, rival: &Request) -> bool {
    match (request.claim, rival.claim) {
        (Claim::Chosen, other) => other != Claim::Chosen,
        (_, Claim::Chosen) => false,
        // Code that meant a tuple stops compiling when the name passes to a unit variant, and likewise for a table.
        (Claim::Inferred, Claim::Stock) => request.is_simple != rival.is_simple,
        _ => request.rank < rival.rank,
    }
}

pub(super) fn grant(requests: &[Request], separator: &str, clashes: &mut Vec<Diagnostic>) -> Vec<String> {
    let mut claimants: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, request) in requests.iter().enumerate() {
        for name in request.reserved.iter().chain(request.wishes.first()) {
            claimants.entry(name).or_default().push(index);
        }
    }
    // For each request, how many wishes it has given up, and to whom it lost the last good one.
    let mut given_up = vec![0; requests.len()];
    let mut rivals = vec![None; requests.len()];
    let mut holders: HashMap<&str, usize> = HashMap::new();
    let mut waiting: Vec<_> = (0..requests.len()).rev().collect();
    while let Some(index) = waiting.pop() {
        let request = &requests[index];
        let Some(wish) = request.wishes.get(given_up[index]) else { continue };
        let is_rival = |&other: &usize| other != index && !overrides(request, &requests[other]);
        let Some(rival) = claimants[wish.as_str()].iter().copied().find(is_rival) else {
            holders.insert(wish, index);
            continue;
        };
        given_up[index] += 1;
        if given_up[index] == request.good_wishes {
            rivals[index] = Some((wish, rival));
        }
        if let Some(next) = request.wishes.get(given_up[index]) {
            claimants.entry(next).or_default().push(index);
            waiting.extend(holders.remove(next.as_str()));
            waiting.push(index);
        }
    }

    // Only entries that are written alike run out of wishes, and nothing but their order tells them apart.
    let mut next_numbers = HashMap::new();
    let mut numbered = HashSet::new();
    let mut names = Vec::new();
    for (request, &given_up) in requests.iter().zip(&given_up) {
        names.push(request.wishes.get(given_up).cloned().unwrap_or_else(|| {
            let stem = request.wishes[given_up - 1].trim_end_matches('_');
            let mut candidates = next_numbers.entry(stem).or_insert(1..).map(|n| format!("{stem}{separator}{n}"));
            let is_free = |name: &String| !claimants.contains_key(name.as_str()) && numbered.insert(name.clone());
            candidates.find(is_free).unwrap_or_default()
        }));
    }
    for (index, lost) in rivals.iter().enumerate() {
        let Some((wish, rival)) = *lost else { continue };
        let is_reported = rival < index && rivals[rival].is_some() && requests[rival].spelling.is_some();
        if !is_reported {
            clashes.extend(warning(wish, (&requests[index], &names[index]), (&requests[rival], &names[rival])));
        }
    }
    names
}

/// Speaks if something that the schema spells did not get that name.
fn warning(wish: &str, (loser, name): (&Request, &str), (rival, other): (&Request, &str)) -> Option<Diagnostic> {
    let spelling = loser.spelling.as_ref().filter(|_| loser.spelling != rival.spelling)?;
    let message = format!("`{spelling}` cannot have the name `{wish}` to itself, so it is `{name}`");
    let warning = Diagnostic::warning("name_clash", message).at(loser.span, "");
    Some(warning.at(rival.span, format!("this one wants it too, and is `{other}`")).help(HOW_TO_RENAME))
}
