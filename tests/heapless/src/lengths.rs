//! `MAX_ENCODED_LEN` is the length of the longest value.

use cddl_wire::Table;

use crate::{read, schema, written};

schema!(
    r#"
    record = {1: tstr .size (1..30), ? 2: -40..85, 3: [0*2 uint], (4: float32 // 5: bool), * 10..11 => bool}
    id = tstr .regexp "[a-z]{2,4}"
    sealed = #6.300(bstr .cbor [0..9])
    endless = [* uint]
    nested = [? nested]
    "#
);

/// An inherent constant hides this one.
trait Unbounded {
    const MAX_ENCODED_LEN: usize = usize::MAX;
}

impl<T> Unbounded for T {}

#[test]
fn the_longest_value_fills_the_bound() {
    let (name, extra) = ("x".repeat(30), [(10, true), (11, true)]);
    let record = Record::new(&name, &[u64::MAX; 2], 0.1f32).with_key_2(-40).with_extra(Table::from(&extra));
    assert_eq!(written(&record).len(), Record::MAX_ENCODED_LEN);
    assert_eq!(written(&Id::try_from("abcd").unwrap()).len(), Id::MAX_ENCODED_LEN);
}

#[test]
fn an_embedded_item_may_have_come_with_the_longest_heads() {
    let sealed: Sealed<'_> = read("d9012c 52 9b0000000000000001 1b0000000000000009");
    assert_eq!(written(&sealed).len(), Sealed::MAX_ENCODED_LEN);
}

#[test]
fn a_type_with_no_bound_has_no_constant() {
    assert_eq!([Endless::MAX_ENCODED_LEN, Nested::MAX_ENCODED_LEN], [usize::MAX; 2]);
}
