//! Reusing types from another crate.

use cddl_runtime::{Decode, Encode, IntOrText};
use cddl_sharing_provider::{seal, token};

use crate::hex;

const SEAL: &str = "84 41a0 a0 f6 40";

fn a_seal() -> seal::Seal {
    seal::Seal::from_cbor(&hex(SEAL)).unwrap()
}

mod imported {
    cddl_macro::cddl!(
        r#"
        ;# import seal
        note = { seal: seal, ? label: label, ? count: count .default 4, ? ratio: ratio, ? to: net.address }
        content = sealed / label / names / ping
        marked = [version, Fields, stamps: list<stamp>]
        wrapped = bstr .cbor tagged-seal
        weights = {* weight => seals}
        checked = any .and stamp
        "#,
        edition = 2,
        include_paths = ["schema"],
        reuse = { "schema/seal.cddl" => "cddl_sharing_provider::seal" },
    );
}

#[test]
fn a_value_passes_unchanged() {
    let note = imported::Note::new(a_seal()).with_label("a").with_to(seal::net::Address::new("h", 1));
    let back = imported::Note::from_cbor(&note.to_cbor().unwrap()).unwrap();
    assert_eq!((back.count(), &back.label), (4, &Some(IntOrText::from("a"))));
    assert_eq!(back.seal, a_seal());
    let wrapped = imported::Wrapped::new(seal::TaggedSeal(a_seal())).unwrap();
    assert_eq!(wrapped.to_cbor().unwrap(), hex(&format!("49 d902bc {SEAL}")));
}

#[test]
fn the_providers_cut_stands() {
    let error = imported::Note::from_cbor(&hex("a1 647365616c 84 41a0 a10140 f6 40")).unwrap_err();
    assert!(error.to_string().starts_with("seal.open"), "{error}");
}

#[test]
fn conversions_reach_through_reused_types() {
    let stamp = seal::Stamp::new("me", [1]);
    let content = imported::Content::from(stamp.clone());
    assert_eq!(content.as_sealed(), Some(&seal::Sealed::Stamp(stamp.clone())));
    assert_eq!(seal::Sealed::try_from(content).unwrap(), stamp.into());
    assert!(imported::Content::from(a_seal()).as_sealed().is_some());
    assert_eq!(imported::Content::from("a").as_label(), Some(&"a".into()));
    assert_eq!(imported::Content::from(seal::Ping::new()).to_cbor().unwrap(), hex("8100"));
}

#[test]
fn constants_groups_and_generics_hold_reused_types() {
    let marked = imported::Marked::from_cbor(&hex("84 03 41a0 a0 82 01 82 6161 40")).unwrap();
    let _: (&seal::Header, &imported::ListStamp) = (&marked.open, &marked.stamps);
    assert_eq!(marked.stamps.stamps, [seal::Stamp::new("a", [])]);
    assert_eq!(imported::VERSION, seal::VERSION);
}

#[test]
fn a_reused_type_with_floats_can_be_a_key() {
    let bytes = hex(&format!("a1 81f93c00 81 {SEAL}"));
    let weights = imported::Weights::from_cbor(&bytes).unwrap();
    let _: Option<&seal::Seals> = weights.values().next();
    assert_eq!(weights.to_cbor().unwrap(), bytes);
}

mod prefixed {
    cddl_macro::cddl!(
        ";# include seal as lib\n parcel = [lib.stamp, lib.net.address]  stamp = [uint]",
        edition = 2,
        include_paths = ["schema"],
        reuse = { "seal.cddl" => "::cddl_sharing_provider::seal" },
    );
}

#[test]
fn a_prefix_changes_only_the_names_here() {
    let parcel = prefixed::Parcel::new(seal::Stamp::new("a", []), seal::net::Address::new("h", 1));
    let _: &prefixed::lib::Stamp = &parcel.stamp;
    assert_eq!(parcel.to_cbor().unwrap(), hex("82 82616140 82616801"));
}

mod through_token {
    cddl_macro::cddl!(
        ";# import token\n bundle = [token, seal, either: proof / bool]",
        edition = 2,
        include_paths = ["schema"],
        reuse = { "token.cddl" => "cddl_sharing_provider::token" },
    );
}

mod through_both {
    cddl_macro::cddl!(
        ";# import token as t\n;# import seal as s\n bundle = [t.token, s.stamp]",
        edition = 2,
        include_paths = ["schema"],
        reuse = { "token.cddl" => "cddl_sharing_provider::token", "seal.cddl" => "cddl_sharing_provider::seal" },
    );
}

#[test]
fn what_a_reused_file_imports_is_reused_too() {
    let token = token::Token::new("me".try_into().unwrap(), a_seal());
    let bundle = through_token::Bundle::new(token.clone(), a_seal(), a_seal());
    assert_eq!(through_token::Bundle::from_cbor(&bundle.to_cbor().unwrap()).unwrap(), bundle);
    assert_eq!(through_both::Bundle::new(token.clone(), seal::Stamp::new("a", [])).token, token);
}

mod socket_alone {
    cddl_macro::cddl!(
        ";# import seal\n parcel = [kind: $kind]",
        edition = 2,
        include_paths = ["schema"],
        reuse = { "seal.cddl" => "cddl_sharing_provider::seal" },
    );
}

#[test]
fn a_socket_is_found_under_the_rule_that_stands_for_it() {
    assert_eq!(socket_alone::Parcel::new(true).kind, seal::Kind::from(true));
}
