//! The options of the providing side stand, and those of the reusing side have to be matched.

use std::borrow::Cow;

use cddl_runtime::arbitrary::{Arbitrary, Unstructured};
use cddl_runtime::{Decode, Encode};

use crate::hex;

mod changed {
    cddl_macro::include_cddl!(
        "schema/seal.cddl",
        edition = 2,
        rename = { "seal" => "Envelope", "stamp.mark" => "signature", "sealed.stamp" => "Plain", "name" => "Short" },
        newtype = ["count", "label"],
        keep_bytes = ["stamp"],
        boxed = ["sealed.tagged-seal"],
        non_exhaustive = true,
        ordered = true,
        open = ["job", "level"],
        int = i64,
    );
}

mod on_changed {
    cddl_macro::cddl!(
        r#"
        ;# import seal
        note = { seal: seal, ? count: count .default 4, ? level: level, ? job: job / int, ? name: name }
        content = sealed / label
        marked = seal / stamp
        "#,
        edition = 2,
        include_paths = ["schema"],
        reuse = { "seal.cddl" => "super::changed" },
    );
}

#[test]
fn renamed_and_reshaped_types_are_found() {
    let envelope = changed::Envelope::from_cbor(&hex("84 41a0 a0 f6 40")).unwrap();
    let note = on_changed::Note::new(envelope.clone());
    assert_eq!(note.count(), changed::Count(4));
    assert_eq!(on_changed::Marked::from(envelope.clone()).as_seal(), Some(&envelope));

    let kept = hex("9f 6161 40 ff");
    let content = on_changed::Content::from_cbor(&kept).unwrap();
    assert!(matches!(content.as_sealed(), Some(changed::Sealed::Plain(stamp)) if stamp.signature.is_empty()));
    assert_eq!(content.to_cbor().unwrap(), kept);
}

#[test]
fn open_types_take_what_is_unknown() {
    // {"seal": …, "level": "mid", "job": {"id": 1, "x": 2}}
    let bytes = hex("a3 647365616c 8441a0a0f640 656c6576656c 636d6964 636a6f62 a2 62696401 617802");
    assert_eq!(on_changed::Note::from_cbor(&bytes).unwrap().to_cbor().unwrap(), bytes);
}

mod alike {
    cddl_macro::cddl!(
        ";# import seal as lib\n note = [lib.header, level: lib.level / int, lib.name]",
        edition = 2,
        include_paths = ["schema"],
        reuse = { "seal.cddl" => "super::changed" },
        rename = { "lib.name" => "Short" },
        open = ["lib.level"],
        ordered = true,
        int = i64,
    );
}

#[test]
fn options_that_both_sides_have_agree() {
    let bytes = hex("83 a2 0900 0800 636d6964 6161");
    assert_eq!(alike::Note::from_cbor(&bytes).unwrap().to_cbor().unwrap(), bytes);
}

mod plugged {
    cddl_macro::include_cddl!("schema/seal.cddl", "schema/plugs.cddl", edition = 2, cut = true, strict = true);
}

mod on_plugged {
    cddl_macro::cddl!(
        ";# import seal\n note = [header]  $$header-extension //= (2 => bool)",
        edition = 2,
        include_paths = ["schema"],
        reuse = { "seal.cddl" => "super::plugged" },
        cut = true,
        strict = true,
    );
}

#[test]
fn plugs_that_both_sides_have_agree() {
    assert_eq!(on_plugged::Note::from_cbor(&hex("81 a102f5")).unwrap().header.key_2, Some(true));
}

mod borrowing {
    cddl_macro::include_cddl!("schema/seal.cddl", edition = 2, borrow = true);
}

mod on_borrowing {
    cddl_macro::cddl!(
        ";# import seal\n note = [titles, header, ? names]  either = title / sealed  all = [seals]",
        edition = 2,
        include_paths = ["schema"],
        reuse = { "seal.cddl" => "super::borrowing" },
        borrow = true,
    );
}

/// Only a rule that is not imported here keeps `header` from borrowing.
mod on_header_alone {
    cddl_macro::cddl!(
        ";# import seal\n note = [header]",
        edition = 2,
        include_paths = ["schema"],
        reuse = { "seal.cddl" => "super::borrowing" },
        borrow = true,
    );
}

#[test]
fn reused_types_borrow_as_they_do_at_home() {
    let bytes = hex("82 816161 a0");
    let note = on_borrowing::Note::from_cbor(&bytes).unwrap();
    assert!(matches!(note.titles[0], Cow::Borrowed("a")));
    let note: on_borrowing::Note<'static> = note.into_owned();
    assert!(matches!(note.titles[0], Cow::Owned(_)));
    assert_eq!(on_header_alone::Note::new(note.header).to_cbor().unwrap(), hex("81a0"));
    assert_eq!(on_borrowing::Either::from("a").as_title().unwrap(), "a");
}

#[test]
fn two_schemas_in_one_place_may_have_a_rule_of_the_same_name() {
    cddl_macro::cddl!("item = [uint]", edition = 2, rename = { "item" => "First" });
    cddl_macro::cddl!("item = [bool]", edition = 2, rename = { "item" => "Second" });
    assert_ne!(First::new(1).to_cbor(), Second::new(true).to_cbor());
}

mod fuzzed {
    cddl_macro::cddl!(
        ";# import seal\n note = [seal, sealed, names, count, counts: {+ uint => label}]",
        edition = 2,
        include_paths = ["schema"],
        reuse = { "seal.cddl" => "cddl_sharing_provider::seal" },
        ordered = ["note.counts"],
        arbitrary = true,
    );
}

#[test]
fn arbitrary_values_hold_reused_types_and_ordered_tables() {
    for seed in 0..200_u32 {
        let input: Vec<_> = (0..256_u32).map(|n| ((seed * 256 + n).wrapping_mul(2_654_435_761) >> 19) as u8).collect();
        let bytes = fuzzed::Note::arbitrary(&mut Unstructured::new(&input)).unwrap().to_cbor().unwrap();
        assert_eq!(fuzzed::Note::from_cbor(&bytes).unwrap().to_cbor().unwrap(), bytes);
    }
}
