//! The map by itself.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use cddl_runtime::OrderedMap;

#[test]
fn it_does_what_a_list_of_pairs_does() {
    let (mut map, mut list) = (OrderedMap::new(), Vec::<(u32, u32)>::new());
    for step in 0..3000_u32 {
        let key = step.wrapping_mul(2_654_435_761) % 211;
        let place = list.iter().position(|&(other, _)| other == key);
        assert_eq!(map.get(&key), place.map(|place| &list[place].1));
        match (step % 5, place) {
            (0, _) => assert_eq!(map.remove(&key), place.map(|place| list.remove(place).1)),
            (_, Some(place)) => assert_eq!(map.insert(key, step), Some(std::mem::replace(&mut list[place].1, step))),
            (_, None) => {
                assert_eq!(map.insert(key, step), None);
                list.push((key, step));
            }
        }
        if step % 700 == 0 {
            map.retain(|key, _| key % 3 != 0);
            list.retain(|(key, _)| key % 3 != 0);
        }
    }
    assert!(map.clone().into_iter().eq(list.iter().copied()));
    map.sort_keys();
    list.sort();
    assert_eq!(map[&list[1].0], list[1].1);
    assert!(map.into_iter().eq(list));
}

#[test]
fn order_does_not_count_in_comparisons() {
    let (first, second) = (OrderedMap::from([(1, 'a'), (2, 'b')]), OrderedMap::from([(2, 'b'), (1, 'a')]));
    let hasher = RandomState::new();
    assert_eq!((first == second, first.cmp(&second)), (true, Ordering::Equal));
    assert_eq!(hasher.hash_one(&first), hasher.hash_one(&second));
    assert_ne!(first, OrderedMap::from([(1, 'a'), (2, 'c')]));
    assert_eq!(format!("{second:?}"), "{2: 'b', 1: 'a'}");
}

#[derive(PartialEq, Eq)]
struct Counted<'a>(u32, &'a Cell<u64>);

impl Ord for Counted<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.set(self.1.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn inserting_takes_few_comparisons_in_any_order() {
    const KEYS: u32 = 20_000;
    let orders: [fn(u32) -> u32; 3] = [|n| n, |n| KEYS - n, |n| n.wrapping_mul(2_654_435_761)];
    for order in orders {
        let comparisons = Cell::new(0);
        let map: OrderedMap<_, _> = (0..KEYS).map(|n| (Counted(order(n), &comparisons), ())).collect();
        assert_eq!(map.len(), KEYS as usize);
        assert!(comparisons.get() < 200 * u64::from(KEYS), "{comparisons:?}");
    }
}
