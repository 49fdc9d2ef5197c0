//! The prefixes of the drafts that are no mere digits: `dt'…'` for a time, `ip'…'` for an address, and `e'…'` for a
//! constant of a schema (draft-ietf-cbor-edn-e-ref). In upper case, the first two add their tag.

use std::net::IpAddr;

use cddl_runtime::Value;

use super::error::excerpt;

/// Gives the value of the constant with a name, or says why there is none.
pub type Constants<'a> = &'a dyn Fn(&str) -> Result<Value, String>;

/// Gives the item for the text between the quotes.
type Extension = fn(&str, Constants<'_>) -> Result<Value, String>;

const EPOCH_TIME: u64 = 1;
const IPV4: u64 = 52;
const IPV6: u64 = 54;

pub(super) fn named(prefix: &str) -> Result<Extension, String> {
    Ok(match prefix {
        "dt" => |text, _| time(text),
        "DT" => |text, _| Ok(Value::Tag(EPOCH_TIME, Box::new(time(text)?))),
        "ip" => |text, _| Ok(address(text)?.1),
        "IP" => |text, _| address(text).map(|(tag, content)| Value::Tag(tag, Box::new(content))),
        "e" => |name, constants| constants(name),
        "hash" | "cri" | "CRI" | "ref" | "t1" | "b1" => {
            return Err(format!("the prefix `{prefix}` is not supported; write out the item that it stands for"));
        }
        _ => {
            let known = "`h`, `b32`, `h32`, `b64`, `float`, `dt`, `DT`, `ip`, `IP` or `e`";
            return Err(format!("unknown prefix {}; expected {known}", excerpt(prefix)));
        }
    })
}

/// An address, or a prefix as RFC 9164 section 4.2 has it, with the tag for its family.
fn address(text: &str) -> Result<(u64, Value), String> {
    let (address, length) = text.split_once('/').map_or((text, None), |(address, length)| (address, Some(length)));
    let (tag, mut bytes) = match address.parse() {
        Ok(IpAddr::V4(address)) => (IPV4, address.octets().to_vec()),
        Ok(IpAddr::V6(address)) => (IPV6, address.octets().to_vec()),
        Err(_) => return Err(format!("{} is not an IPv4 or IPv6 address", excerpt(address))),
    };
    let Some(length) = length else { return Ok((tag, bytes.into())) };
    let most = 8 * bytes.len();
    let bits = length.parse::<usize>().ok().filter(|&bits| bits <= most && bits.to_string() == length);
    let bits = bits.ok_or_else(|| format!("the length of this prefix is a number from 0 to {most}"))?;
    for bit in bits..most {
        bytes[bit / 8] &= !(0x80 >> (bit % 8));
    }
    while bytes.pop_if(|last| *last == 0).is_some() {}
    Ok((tag, Value::Array(vec![Value::Int(bits as i128), bytes.into()])))
}

/// The seconds since 1970 for a time of RFC 3339. They are a float if the text has a fraction.
fn time(text: &str) -> Result<Value, String> {
    let (seconds, fraction) = seconds_and_fraction(text).ok_or_else(|| {
        format!("{} is not a valid time of the form `1970-01-01T00:00:00Z` (RFC 3339)", excerpt(text))
    })?;
    if fraction.is_empty() {
        return Ok(Value::Int(seconds.into()));
    }
    // Adding a rounded fraction would round twice, so the sum is written in decimal and then read.
    let digits = fraction.trim_end_matches('0').as_bytes();
    let sum = match digits.split_last() {
        Some((&last, before)) if seconds < 0 => {
            let rest_of_second = before.iter().map(|digit| b'9' - digit).chain([b'9' - last + 1]);
            format!("-{}.{}", -seconds - 1, rest_of_second.map(|digit| char::from(b'0' + digit)).collect::<String>())
        }
        _ => format!("{seconds}.{fraction}"),
    };
    sum.parse().map(Value::Float).map_err(|error| error.to_string())
}

fn seconds_and_fraction(text: &str) -> Option<(i64, &str)> {
    let (date_and_time, rest) = text.split_at_checked("0000-00-00T00:00:00".len())?;
    let [year, month, day, hour, minute, second] = numbers(date_and_time, "0000-00-00T00:00:00")?;
    let (fraction, zone) = match rest.strip_prefix('.') {
        Some(rest) => rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).filter(|&length| length > 0)?),
        None => ("", rest),
    };
    let offset = match zone.split_at_checked(1)? {
        ("Z" | "z", "") => 0,
        (sign @ ("+" | "-"), offset) => {
            let [hours, minutes] = numbers(offset, "00:00").filter(|&[hours, minutes]| hours < 24 && minutes < 60)?;
            (hours * 60 + minutes) * if sign == "+" { 60 } else { -60 }
        }
        _ => return None,
    };
    // A leap second counts as the second after it, as in POSIX.
    (hour < 24 && minute < 60 && second <= 60).then_some(())?;
    Some((((days_since_1970(year, month, day)? * 24 + hour) * 60 + minute) * 60 + second - offset, fraction))
}

/// The numbers in a text that has a digit wherever the pattern has a `0`, and is otherwise the same.
fn numbers<const N: usize>(text: &str, pattern: &str) -> Option<[i64; N]> {
    let fits = |(byte, wanted): (u8, u8)| {
        if wanted == b'0' { byte.is_ascii_digit() } else { byte.to_ascii_uppercase() == wanted }
    };
    (text.len() == pattern.len() && text.bytes().zip(pattern.bytes()).all(fits)).then_some(())?;
    let numbers: Vec<_> = text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect();
    numbers.try_into().ok()
}

fn days_since_1970(year: i64, month: i64, day: i64) -> Option<i64> {
    // The year 0 is a leap year.
    let days_before = |year: i64| 365 * year + (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
    let february = 28 + days_before(year + 1) - days_before(year) - 365;
    let months = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let index = usize::try_from(month - 1).ok()?;
    (1..=*months.get(index)?).contains(&day).then_some(())?;
    Some(days_before(year) - days_before(1970) + months[..index].iter().sum::<i64>() + day - 1)
}
