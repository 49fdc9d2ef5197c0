//! Hostile input ends in a limit, where a heap would have remembered something.

use cddl_wire::ErrorKind::Limit;
use cddl_wire::{Decode, Encode, Limits, Table, Value};

use crate::schema;

schema!(
    r#"
    tree = [* tree]
    wrapped = bstr .cbor wrapped / 0
    doubling = [doubling, 1] / [doubling, 2] / 0
    lenient = [? doubling, * any]
    "#
);

#[test]
fn depth_is_limited_both_ways() {
    let levels = |count: usize| [vec![0x81; count - 1], vec![0x80]].concat();
    let (deepest, too_deep, far_too_deep) = (levels(32), levels(33), levels(1 << 20));
    assert!(Tree::from_cbor(&deepest).is_ok());
    assert_eq!(Tree::from_cbor(&too_deep).unwrap_err().kind(), Limit);
    assert_eq!(Value::from_cbor(&far_too_deep).unwrap_err().kind(), Limit);

    let (deeper, mut buffer) = (Limits::new().depth(33), [0; 33]);
    let tree = Tree::from_cbor_with(&too_deep, deeper).unwrap();
    assert_eq!(tree.to_cbor_slice(&mut buffer).unwrap_err().kind(), Limit);
    assert_eq!(tree.to_cbor_slice_with(&mut buffer, deeper), Ok(33));
}

#[test]
fn embedded_items_count_as_levels() {
    let levels = |count| (0..count).fold(vec![0], |inner, _| [vec![0x58, inner.len() as u8], inner].concat());
    assert!(Wrapped::from_cbor(&levels(32)).is_ok());
    assert_eq!(Wrapped::from_cbor(&levels(33)).unwrap_err().kind(), Limit);
}

#[test]
fn exponential_backtracking_runs_out_of_steps() {
    let levels = |count| [vec![0x82; count], vec![0], vec![2; count]].concat();
    assert!(Doubling::from_cbor(&levels(8)).is_ok());
    assert_eq!(Doubling::from_cbor(&levels(30)).unwrap_err().kind(), Limit);
    // The item is a `doubling`, so it must not go to the wildcard instead.
    assert_eq!(Lenient::from_cbor(&[vec![0x81], levels(30)].concat()).unwrap_err().kind(), Limit);
}

#[test]
fn a_long_map_is_cheap_only_if_it_is_sorted() {
    fn map(keys: impl ExactSizeIterator<Item = u16>) -> Vec<u8> {
        let head = [&[0xb9], &(keys.len() as u16).to_be_bytes()[..]].concat();
        head.into_iter().chain(keys.flat_map(|key| [0x19, (key >> 8) as u8, key as u8, 0])).collect()
    }
    let length =
        |bytes: &[u8]| Table::<u16, u8>::from_cbor(bytes).map(|table| table.len()).map_err(|error| error.kind());
    assert_eq!(length(&map(0..20_000)), Ok(20_000));
    assert_eq!(length(&map((0..1000).rev())), Ok(1000));
    assert_eq!(length(&map((0..2500).rev())), Err(Limit));
}
