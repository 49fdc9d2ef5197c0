//! A wide type that is nested deeply gives a value or a limit error, on the 2 MiB stack of a new thread.

use cddl_runtime::{Decode, Encode, ErrorKind, Limits, Validate};

use crate::meter::{nested, schema};

schema!(
    r#"
    forty = {
      ? 0: forty,
      ? 1: tstr, ? 2: tstr, ? 3: tstr, ? 4: tstr, ? 5: tstr, ? 6: tstr, ? 7: tstr, ? 8: tstr, ? 9: tstr,
      ? 10: tstr, ? 11: tstr, ? 12: tstr, ? 13: tstr, ? 14: tstr, ? 15: tstr, ? 16: tstr, ? 17: tstr,
      ? 18: tstr, ? 19: tstr, ? 20: tstr, ? 21: tstr, ? 22: tstr, ? 23: tstr, ? 24: tstr, ? 25: tstr,
      ? 26: tstr, ? 27: tstr, ? 28: tstr, ? 29: tstr, ? 30: tstr, ? 31: tstr, ? 32: tstr, ? 33: tstr,
      ? 34: tstr, ? 35: tstr, ? 36: tstr, ? 37: tstr, ? 38: tstr
    }
    eighty = {
      ? 0: eighty, ; @name inner
      ? 1: tstr, ? 2: tstr, ? 3: tstr, ? 4: tstr, ? 5: tstr, ? 6: tstr, ? 7: tstr, ? 8: tstr, ? 9: tstr,
      ? 10: tstr, ? 11: tstr, ? 12: tstr, ? 13: tstr, ? 14: tstr, ? 15: tstr, ? 16: tstr, ? 17: tstr,
      ? 18: tstr, ? 19: tstr, ? 20: tstr, ? 21: tstr, ? 22: tstr, ? 23: tstr, ? 24: tstr, ? 25: tstr,
      ? 26: tstr, ? 27: tstr, ? 28: tstr, ? 29: tstr, ? 30: tstr, ? 31: tstr, ? 32: tstr, ? 33: tstr,
      ? 34: tstr, ? 35: tstr, ? 36: tstr, ? 37: tstr, ? 38: tstr, ? 39: tstr, ? 40: tstr, ? 41: tstr,
      ? 42: tstr, ? 43: tstr, ? 44: tstr, ? 45: tstr, ? 46: tstr, ? 47: tstr, ? 48: tstr, ? 49: tstr,
      ? 50: tstr, ? 51: tstr, ? 52: tstr, ? 53: tstr, ? 54: tstr, ? 55: tstr, ? 56: tstr, ? 57: tstr,
      ? 58: tstr, ? 59: tstr, ? 60: tstr, ? 61: tstr, ? 62: tstr, ? 63: tstr, ? 64: tstr, ? 65: tstr,
      ? 66: tstr, ? 67: tstr, ? 68: tstr, ? 69: tstr, ? 70: tstr, ? 71: tstr, ? 72: tstr, ? 73: tstr,
      ? 74: tstr, ? 75: tstr, ? 76: tstr, ? 77: tstr, ? 78: tstr, ? 79: tstr, ? 80: tstr
    }
    bulky = [? bulky, ? bstr .size 1024]
    "#
);

fn on_stack(bytes: usize, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(bytes).spawn(work).unwrap().join().unwrap();
}

/// Goes deeper until the stack limit refuses, and uses each value on the way.
fn assert_value_or_limit<T: for<'de> Decode<'de> + Encode + Clone + PartialEq>(
    name: &'static str,
    open: &'static str,
    core: &'static str,
) {
    on_stack(2 << 20, move || {
        for depth in [10, 50, 100, 150, 200, 255] {
            let bytes = nested(open, core, "", depth);
            match T::from_cbor(&bytes) {
                Ok(value) => assert!(value.clone() == value && value.to_cbor().unwrap() == bytes),
                Err(error) => assert!(error.kind() == ErrorKind::Limit && depth > 10, "{error}"),
            }
            assert!(rule(name).check_cbor(&bytes).is_ok());
        }
    });
}

#[test]
fn reading_a_wide_type_does_not_overflow_the_stack() {
    assert_value_or_limit::<Forty>("forty", "a100", "a0");
    assert_value_or_limit::<Eighty>("eighty", "a100", "a0");
    assert_value_or_limit::<Bulky>("bulky", "81", "80");
}

#[test]
fn writing_a_wide_type_does_not_overflow_the_stack() {
    on_stack(2 << 20, || {
        let empty = Eighty::from_cbor(&[0xa0]).unwrap();
        let deep = (0..255).fold(empty.clone(), |inner, _| Eighty { inner: Some(Box::new(inner)), ..empty.clone() });
        for verdict in [deep.validate(), deep.to_cbor().map(drop), deep.encoded_len().map(drop)] {
            assert!(verdict.is_ok() || verdict.is_err_and(|error| error.kind() == ErrorKind::Limit));
        }
    });
}

#[test]
fn a_higher_depth_limit_allows_more_stack() {
    on_stack(64 << 20, || {
        let bytes = nested("a100", "a0", "", 255);
        assert!(Eighty::from_cbor(&bytes).unwrap_err().to_string().contains("more stack than the depth limit allows"));
        assert!(Eighty::from_cbor_with(&bytes, Limits::new().depth(8000)).is_ok());
    });
}
