//! Conversions with `jiff`.

use alloc::string::ToString;

use jiff::{SignedDuration, Timestamp};

use crate::{Error, Number, Tdate, Time};

/// In UTC.
impl From<Timestamp> for Tdate {
    fn from(timestamp: Timestamp) -> Self {
        Self(timestamp.to_string())
    }
}

/// Fails if the text is not a date and a time with an offset.
impl TryFrom<Tdate> for Timestamp {
    type Error = Error;

    fn try_from(date: Tdate) -> Result<Self, Error> {
        date.parse().map_err(Error::custom)
    }
}

/// An integer for a whole second, and otherwise the nearest float.
impl From<Timestamp> for Time {
    fn from(timestamp: Timestamp) -> Self {
        let since_epoch = timestamp.duration_since(Timestamp::UNIX_EPOCH);
        Self(if since_epoch.subsec_nanos() == 0 {
            since_epoch.as_secs().into()
        } else {
            since_epoch.as_secs_f64().into()
        })
    }
}

/// Fails if the time is not finite, or is outside the years that a timestamp can have.
impl TryFrom<Time> for Timestamp {
    type Error = Error;

    fn try_from(time: Time) -> Result<Self, Error> {
        let since_epoch = match time.0 {
            Number::Int(seconds) => SignedDuration::from_secs(seconds.try_into().map_err(Error::custom)?),
            Number::Float(seconds) => SignedDuration::try_from_secs_f64(seconds).map_err(Error::custom)?,
        };
        Self::UNIX_EPOCH.checked_add(since_epoch).map_err(Error::custom)
    }
}
