//! The methods and conversions that come with generated and prelude types.

use cddl_runtime::{Bigint, Decode, Encode, Integer, Tdate, Time, Unsigned};
use jiff::Timestamp;
use num_bigint::{BigInt, BigUint};

use crate::judge::cbor;

#[test]
fn named_bits_are_flags() {
    cddl_macro::cddl!("mode = uint .bits &(read: 0, write: 1, run-as: 4)  wide = bstr .bits &(first: 0, ninth: 8)");
    let mut mode = Mode::READ | Mode::RUN_AS;
    assert_eq!(mode.to_cbor().unwrap(), cbor("17"));
    mode.remove(Mode::READ);
    mode.insert(Mode::WRITE);
    assert!(mode.contains(Mode::WRITE) && !mode.contains(Mode::READ));
    assert_eq!((mode.bits(), mode & Mode::READ), (18, Mode::empty()));
    assert!(Mode::from_cbor(&cbor("4")).is_err());

    let wide = Wide::from_cbor(&cbor("h'0001'")).unwrap();
    assert!(wide.contains(Wide::NINTH) && !wide.contains(Wide::FIRST));
}

#[test]
fn enums_of_constants_convert_to_and_from_them() {
    cddl_macro::cddl!(r#"alg = &(es256: -7, eddsa: -8)  limit = "Infinity" / "-Infinity""#);
    assert_eq!((i64::from(Alg::Es256), Alg::Eddsa.value()), (-7, -8));
    assert_eq!(Alg::try_from(-8).unwrap(), Alg::Eddsa);
    assert!(Alg::try_from(-9).is_err());

    assert_eq!((Limit::MinusInfinity.as_str(), Limit::Infinity.to_string()), ("-Infinity", "Infinity".into()));
    assert_eq!("-Infinity".parse::<Limit>().unwrap(), Limit::MinusInfinity);
    assert!("infinity".parse::<Limit>().is_err());
}

#[test]
fn a_choice_converts_from_its_unambiguous_payloads() {
    cddl_macro::cddl!("shape = circle / tstr  circle = { radius: uint }");
    assert_eq!(Shape::from(Circle { radius: 1 }), Shape::Circle(Circle { radius: 1 }));
    assert_eq!(Shape::from(String::from("dot")), Shape::Text("dot".into()));
}

#[test]
fn constants_and_sockets_give_way_in_a_clash() {
    cddl_macro::cddl!("Role = 33  $role /= 1 / 2  role = [Role, $role]", allow = name_clash);
    assert_eq!(Role { role: RoleSocket::Value2 }.to_cbor().unwrap(), cbor("[33, 2]"));
    assert_eq!(RoleConstant.to_cbor().unwrap(), cbor("33"));
}

#[test]
fn times_convert_with_jiff() {
    let moment: Timestamp = "2013-03-21T20:04:00Z".parse().unwrap();
    assert_eq!(Time::from(moment).to_cbor().unwrap(), cbor("1(1363896240)"));
    assert_eq!(Tdate::from(moment).to_cbor().unwrap(), cbor(r#"0("2013-03-21T20:04:00Z")"#));

    let read_time = |text| Timestamp::try_from(Time::from_cbor(&cbor(text)).unwrap());
    assert_eq!(read_time("1(1363896240.5)").unwrap().as_millisecond(), 1_363_896_240_500);
    assert!(read_time("1(NaN)").is_err() && read_time("1(18446744073709551615)").is_err());
    assert_eq!(Timestamp::try_from(Tdate("2013-03-21T21:04:00+01:00".into())).unwrap(), moment);
    assert!(Timestamp::try_from(Tdate("yesterday".into())).is_err());
}

#[test]
fn bignums_convert_with_num_bigint() {
    let edge: BigInt = BigInt::from(1) << 64u8;
    let cases = [
        (edge.clone() - 1, "18446744073709551615"),
        (edge.clone(), "2(h'010000000000000000')"),
        (-edge.clone(), "-18446744073709551616"),
        (-edge - 1, "3(h'010000000000000000')"),
    ];
    for (number, item) in cases {
        assert_eq!(Integer::from(number.clone()).to_cbor().unwrap(), cbor(item));
        assert_eq!(BigInt::from(Integer::from_cbor(&cbor(item)).unwrap()), number);
    }
    assert_eq!(Bigint::from(BigInt::from(-1)).to_cbor().unwrap(), cbor("3(h'')"));
    assert_eq!(BigUint::from(Unsigned::from_cbor(&cbor("2(h'0100')")).unwrap()), BigUint::from(256u16));
}
