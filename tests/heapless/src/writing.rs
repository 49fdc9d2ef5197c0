//! Nothing invalid is written, and nothing is half written.

use cddl_wire::ErrorKind::{self, *};
use cddl_wire::{Encode, List, Ref, Table, Validate, Value};

use crate::{schema, written};

schema!(
    r#"
    reading = [name: tstr .size (1..4), levels: [+ 0..9]]
    open-map = {? &(id: 1) ^ => uint, * any => any}
    greedy = [* uints: uint, last: tstr / uint]
    filled = {? a: bstr, ? b: bstr} .and {+ any => any}
    "#
);

/// Gives the kind of the error, and checks that the buffer is untouched.
fn refused(value: &impl Encode) -> ErrorKind {
    let mut buffer = [0xaa; 64];
    let error = value.to_cbor_slice(&mut buffer).unwrap_err();
    assert_eq!((buffer, value.validate()), ([0xaa; 64], Err(error)));
    error.kind()
}

#[test]
fn ranges_sizes_and_counts_are_checked() {
    assert_eq!(refused(&Reading::new("", &[1])), Constraint);
    assert_eq!(refused(&Reading::new("a", &[1, 10])), Constraint);
    assert_eq!(refused(&Reading::new("a", List::new())), Constraint);
    assert_eq!(refused(&Value::Int(1 << 64)), Constraint);
    assert_eq!(refused(&Value::Simple(24)), Constraint);
}

#[test]
fn a_short_buffer_is_left_alone() {
    let mut buffer = [0xaa; 4];
    assert_eq!(Reading::new("a", &[1]).to_cbor_slice(&mut buffer).unwrap_err().kind(), BufferTooSmall);
    assert_eq!(buffer, [0xaa; 4]);
}

#[test]
fn a_table_may_not_repeat_its_own_keys_or_those_of_fields() {
    let with = |first: Value<'static>, second: Value<'static>| {
        OpenMap::new().with_id(1).with_extra(&*vec![(first, Value::Null), (second, Value::Null)].leak())
    };
    assert_eq!(refused(&with(2.into(), 2.into())), DuplicateKey);
    assert_eq!(refused(&with(2.into(), 1.into())), DuplicateKey);
    assert_eq!(refused(&with(0.0.into(), (-0.0).into())), DuplicateKey);
    static FORTH: [(Value<'_>, Value<'_>); 2] = [(Value::Int(1), Value::Null), (Value::Int(2), Value::Null)];
    static BACK: [(Value<'_>, Value<'_>); 2] = [FORTH[1], FORTH[0]];
    assert_eq!(refused(&with(Value::Map(Table::from(&FORTH)), Value::Map(Table::from(&BACK)))), DuplicateKey);
    assert_eq!(written(&with(1.0.into(), "1".into())).len(), 10);
}

#[test]
fn a_small_value_in_doubt_is_read_back() {
    assert_eq!(refused(&Greedy::new(2).with_uints(&[1])), Missing);
    assert_eq!(written(&Greedy::new("z").with_uints(&[1])), [0x82, 0x01, 0x61, 0x7a]);
}

#[test]
fn a_large_value_in_doubt_needs_the_buffer() {
    let (many, mut buffer) = ([1; 600], [0xaa; 700]);
    let (valid, invalid) = (Greedy::new("z").with_uints(&many), Greedy::new(2).with_uints(&many));
    assert_eq!([valid, invalid].map(|value| value.validate().unwrap_err().kind()), [NeedsBuffer; 2]);
    assert_eq!(valid.to_cbor_slice(&mut buffer), Ok(605));
    assert_eq!(invalid.to_cbor_slice(&mut buffer).unwrap_err().kind(), Missing);
    assert_eq!(buffer[..604], [0; 604]);
}

#[test]
fn a_count_of_members_needs_no_buffer() {
    assert_eq!(refused(&Filled::new()), Constraint);
    assert_eq!(Filled::new().with_a(&[0; 1000]).validate(), Ok(()));
}

#[test]
fn a_value_that_contains_itself_meets_the_depth_limit() {
    static ENDLESS: Value<'static> = Value::Tag(1, Ref::new(&ENDLESS));
    assert_eq!(refused(&ENDLESS), Limit);
}
