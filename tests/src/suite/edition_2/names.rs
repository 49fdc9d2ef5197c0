//! Each test spells out the names that it expects, so a wrong one does not compile.

use cddl_runtime::{Decode, Encode, IntOrText};

use crate::judge::cbor;

#[test]
fn a_comment_names_a_field_unless_it_is_a_remark_or_is_not_unique() {
    cddl_macro::cddl!(
        "body = {
           1: coin,        ; fee
           2: uint,        ; time to live
           3: slot,        ; new
           4: ttl,         ; seconds
           5: uint,        ; in seconds
           6: uint,        ; amount
           7: uint,        ; amount
           8: uint,        ; key
                           ; that signs
           9: uint, 10: uint, ; either
           ? (11: bstr //  ; IV
              12: bstr)    ; Partial IV
         }
         coin = uint  slot = uint  ttl = uint",
        edition = 2
    );
    let body = Body::from_cbor(&cbor("{1:1, 2:2, 3:3, 4:4, 5:5, 6:6, 7:7, 8:8, 9:9, 10:10, 12:h''}")).unwrap();
    let Body { fee, time_to_live, slot, ttl, key_5, key_6, key_7, key_8, key_9, key_10, iv_or_partial_iv } = body;
    assert_eq!(
        [fee, time_to_live, slot, ttl, key_5, key_6, key_7, key_8, key_9, key_10],
        [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    );
    assert_eq!(
        Body::from_cbor(&cbor("{1:-1, 2:2, 3:3, 4:4, 5:5, 6:6, 7:7, 8:8, 9:9, 10:10}"))
            .map_err(|error| error.path().to_string()),
        Err("fee".into())
    );
    assert!(matches!(iv_or_partial_iv, Some(BodyIvOrPartialIv::PartialIv(_))));
}

#[test]
fn a_field_does_not_repeat_its_parent() {
    cddl_macro::cddl!(
        r#"job_state = [job-state-code: uint, job-id: uint, [* job_entry], job_2d, set<job_box>, owner / null]
           job_entry = uint  job_2d = uint  job_box = uint  owner = uint
           set<t> = #6.258([* t]) / [* t]
           job = {"job-name": tstr, job-size-label => uint, nonce-key => uint}
           job-size-label = 1  nonce-key = 2
           keys = {&(public-key: 1) => uint, &(alg: 2) => uint, &(kid: 3) => uint}"#,
        edition = 2
    );
    let JobState { code, job_id, entries, job_2d, boxes, owner } =
        JobState::from_cbor(&cbor("[1, 2, [3], 4, [5], 6]")).unwrap();
    assert_eq!([code, job_id, entries[0], job_2d, boxes[0], owner.unwrap()], [1, 2, 3, 4, 5, 6]);
    let job = Job { job_name: "a".into(), size: 8, nonce: 9 };
    assert_eq!(job.to_cbor().unwrap(), cbor(r#"{"job-name": "a", 1: 8, 2: 9}"#));
    assert_eq!(Keys::new(7, 8, 9).public_key, 7);
}

#[test]
fn a_variant_does_not_repeat_its_parent() {
    cddl_macro::cddl!(
        r#"Sealed_Messages = Sealed_Note_Message / #6.9(receipt) / [* Sealed_Messages] / [PING, uint] / "sealed-text"
           Sealed_Note_Message = tstr .size 1  receipt = uint  PING = 1
           crc-type = &(crc-none: 0, crc-16bit: 1)
           net = 0 / ; test net
                 1   ; main net
           bundle-start = bundle / #6.55799(bundle)  bundle = uint"#,
        edition = 2
    );
    let read = |text| SealedMessages::from_cbor(&cbor(text)).unwrap();
    assert!(matches!(read(r#""a""#), SealedMessages::Note(_)));
    assert_eq!(read("9(1)"), SealedMessages::Receipt(1));
    assert_eq!(read("[]"), SealedMessages::Array(Vec::new()));
    assert_eq!(read("[1, 2]"), SealedMessages::Ping(2));
    assert_eq!(read(r#""sealed-text""#), SealedMessages::SealedText);
    assert_eq!(
        [CrcType::None.value(), CrcType::Crc16bit.value(), Net::TestNet.value(), Net::MainNet.value()],
        [0, 1, 0, 1]
    );
    assert_eq!(BundleStart::from(1), BundleStart::PlainBundle(1));
}

#[test]
fn nobody_keeps_a_contested_name() {
    cddl_macro::cddl!(
        r#"body = {2: coin, 17: coin, 3: body_size, 4: size, "_id": uint, "id": uint, extra: uint, * tstr => any}
           coin = uint  body_size = uint  size = uint
           pair = [coin, coin]"#,
        edition = 2,
        allow = ["name_clash"]
    );
    let body = Body::new(1, 2, 3, 4, 5, 6, 7);
    let Body { coin_2, coin_17, body_size, size_4, underscore_id, id_key, extra, extra_tstr } = body;
    assert_eq!([coin_2, coin_17, body_size, size_4, underscore_id, id_key, extra], [1, 2, 3, 4, 5, 6, 7]);
    assert!(extra_tstr.is_empty());
    assert_eq!(Pair { coin_0: 1, coin_1: 2 }.to_cbor().unwrap(), cbor("[1, 2]"));
}

mod prefixed {
    cddl_macro::cddl!(
        r#"event = log.Entry / webPage.type.Load
           log.Entry = log.ConsoleLogEntry / id
           log.ConsoleLogEntry = {page: webPage.type.Load, level: "info" / "warn"}
           webPage.type.Load = [id, log.Level]
           log.Level = int / tstr
           log.max-size = 9
           tls-1.3 = [bool]
           id = 1..9"#,
        edition = 2
    );
}

#[test]
fn a_prefix_is_a_module() {
    use prefixed::{Event, Id, Tls13, log, web_page};
    let load = web_page::r#type::Load::new(Id::try_from(1).unwrap(), "loud");
    assert_eq!(load.level, IntOrText::from("loud"));
    let event = Event::from(log::ConsoleLogEntry::new(load, log::ConsoleLogEntryLevel::Warn));
    assert!(matches!(event, Event::Entry(log::Entry::Console(_))));
    assert_eq!(event.to_cbor().unwrap(), cbor(r#"{"page": [1, "loud"], "level": "warn"}"#));
    assert_eq!((log::MAX_SIZE, Tls13::new(true).field_0), (9, true));
}

#[test]
fn an_inline_type_is_generated_once() {
    cddl_macro::cddl!(
        r#"job = [first: {+ $$Job_Options}, second: {+ $$Job_Options}, a: box<uint>, b: box<tstr>]
           $$Job_Options //= (retries: uint)
           $$Job_Options //= (queue: tstr)
           box<t> = [kind: "a" / "b", t]
           eid = $eid .within [uint, any]
           $eid /= [1, tstr]
           owner = entity<bool>
           entity<role> = [name: tstr, role]
           a-rule-with-a-name-that-goes-on-and-on-and-seems-to-have-no-end = [uint]"#,
        edition = 2,
        deny = ["all"]
    );
    let options = JobOptions::new().with_retries(1);
    let kind: BoxTstrKind = BoxUintKind::A;
    let job = Job::new(options.clone(), options, BoxUint::new(kind, 1), BoxTstr::new(kind, "x"));
    assert_eq!(job.to_cbor().unwrap(), cbor(r#"[{"retries": 1}, {"retries": 1}, ["a", 1], ["a", "x"]]"#));
    assert!(Eid::from_cbor(&cbor(r#"[1, "x"]"#)).is_ok() && Owner::new("ada", true).role);
    assert_eq!(ARuleWithANameThatGoesOnAndOnAndSeemsToHaveNoEnd::new(1).field_0, 1);
}

#[test]
fn alternatives_that_start_alike_are_told_apart_by_words() {
    cddl_macro::cddl!(
        "point = {x: int} / {x: int, y: int}  cell = {x: int // x: tstr}
         pair = {public-key => bstr, private-key => bstr, ? 3 => [* child]}  public-key = 1  private-key = 2  child = uint",
        edition = 2
    );
    assert!(matches!(Point::from_json(r#"{"x": 1}"#), Ok(Point::XOnly(1))));
    assert!(matches!(Cell::from_json(r#"{"x": "a"}"#), Ok(Cell::XText { .. })));
    let Pair { public_key, private_key, children } = Pair::new(b"a", b"b");
    assert_eq!((&public_key[..], &private_key[..], children), (&b"a"[..], &b"b"[..], None));
}
