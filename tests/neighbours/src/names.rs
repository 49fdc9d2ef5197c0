//! Items of the user's that are named like the local variables of generated code, or like its module `rt`.

#![allow(dead_code, non_camel_case_types, non_upper_case_globals)]

/// `{"decoder": 1, "width": 2, "stamp": 3, "a": 4}`
const START: &[u8] = b"\xa4\x67decoder\x01\x65width\x02\x65stamp\x03\x61a\x04";

macro_rules! items_in_the_way {
    () => {
        const map: u8 = 0;
        const key: u8 = 0;
        const value: u8 = 0;
        const width: u8 = 0;
        const field_0: u8 = 0;
        const serializer: u8 = 0;
        const bytes: u8 = 0;
        static decoder: u8 = 0;
        static inner: u8 = 0;
        static other: u8 = 0;
        static f: u8 = 0;
        static piece: u8 = 0;
        struct sink;
        struct item;
        struct array(u8);
    };
}

fn assert_round_trip<T: for<'de> cddl_runtime::Decode<'de> + cddl_runtime::Encode>() {
    assert_eq!(T::from_cbor(START).unwrap().to_cbor().unwrap(), START);
}

mod by_macro {
    items_in_the_way!();
    cddl_macro::include_cddl!("names.cddl");
}

#[test]
fn constants_statics_and_unit_structs_do_not_capture_variables() {
    assert_round_trip::<by_macro::Start>();
}

#[test]
fn types_can_be_declared_in_a_function_among_such_items() {
    items_in_the_way!();
    type Local = u8;
    cddl_macro::cddl!(
        "start = {decoder: uint, width: 1..9, stamp: stamp, a: int}  stamp = uint",
        edition = 2,
        replace = { "stamp" => "Local" },
    );
    assert_round_trip::<Start>();
}

mod runtime_named_rt {
    use cddl_runtime as rt;

    items_in_the_way!();
    include!(concat!(env!("OUT_DIR"), "/relative/names.rs"));
}

mod runtime_named_like_a_variable {
    use cddl_runtime as decoder;

    cddl_macro::include_cddl!("names.cddl", edition = 2, runtime = "decoder");
}

mod replacement_in_a_module_named_rt {
    mod rt {
        pub type Stamp = u16;
    }

    cddl_macro::include_cddl!("names.cddl", edition = 2, replace = { "stamp" => "rt::Stamp" });
}

#[test]
fn paths_in_options_may_start_with_any_name() {
    assert_round_trip::<runtime_named_rt::Start>();
    assert_round_trip::<runtime_named_like_a_variable::Start>();
    assert_round_trip::<replacement_in_a_module_named_rt::Start>();
}

mod without_heap {
    items_in_the_way!();
    static reader: u8 = 0;
    const places: u8 = 0;
    struct writer;
    include!(concat!(env!("OUT_DIR"), "/heapless.rs"));

    #[test]
    fn views_do_not_capture_variables_either() {
        assert!(<Report<'_> as cddl_wire::Decode<'_>>::from_cbor(b"\xa1\x01\x61a").is_ok());
    }
}
